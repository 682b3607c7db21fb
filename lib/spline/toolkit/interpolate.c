/* Curves through given points. */
#include "spline/toolkit/construct.h"

#include "base/error.h"

const char *const bt_method_names[] = {"natural",  "clamped",    "periodic", "catmull-rom",
                                       "lagrange", "four-point", NULL};
const char *const bt_step_names[] = {"chord", "centripetal", "uniform", NULL};

/* The points to pass through, at increasing parameters. If closed, the last is the first again. */
typedef struct {
    bt_point_t *points;
    double *t;
    size_t spans; /* one less than the number of points */
    bool closed;
    const bt_point_t *start_tangent, *end_tangent;
} nodes_t;

static double
step_between(batten_step_t step, bt_point_t from, bt_point_t to)
{
    if (step == BATTEN_STEP_UNIFORM)
        return 1;
    return step == BATTEN_STEP_CHORD ? bt_distance(from, to) : sqrt(bt_distance(from, to));
}

void
batten_points_parameters(const batten_point_t *points, size_t count, batten_step_t step,
                         double *parameters)
{
    for (size_t i = 0; i < count; i++)
        parameters[i] = i ? parameters[i - 1] + step_between(step, points[i - 1], points[i]) : 0;
}

static double
width(const nodes_t *nodes, size_t span)
{
    return nodes->t[span + 1] - nodes->t[span];
}

static bt_point_t
slope(const nodes_t *nodes, size_t span)
{
    return bt_scale(bt_sub(nodes->points[span + 1], nodes->points[span]), 1 / width(nodes, span));
}

/* The derivative at a node of the parabola through it and its neighbours, or at an open end,
 * through the next two. */
static bt_point_t
parabola_tangent(const nodes_t *nodes, size_t node)
{
    size_t spans = nodes->spans;
    if (spans == 1)
        return slope(nodes, 0);
    if (!nodes->closed && (node == 0 || node == spans)) {
        size_t outer = node ? spans - 1 : 0, inner = node ? spans - 2 : 1;
        double share = width(nodes, outer) / (width(nodes, outer) + width(nodes, inner));
        return bt_lerp(slope(nodes, outer), slope(nodes, inner), -share);
    }
    size_t before = (node + spans - 1) % spans, after = node % spans;
    double share = width(nodes, before) / (width(nodes, before) + width(nodes, after));
    return bt_lerp(slope(nodes, before), slope(nodes, after), share);
}

static batten_status_t
catmull_rom(bt_arena_t *arena, bt_arena_t *scratch, const nodes_t *nodes, bt_curve_t *curve)
{
    bt_point_t *tangents = bt_arena_alloc(scratch, nodes->spans + 1, sizeof *tangents);
    if (!tangents)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i <= nodes->spans; i++)
        tangents[i] = parabola_tangent(nodes, i);
    if (nodes->start_tangent)
        tangents[0] = *nodes->start_tangent;
    if (nodes->end_tangent)
        tangents[nodes->spans] = *nodes->end_tangent;
    return bt_curve_hermite(arena, nodes->points, tangents, nodes->t, nodes->spans + 1, curve,
                            NULL);
}

/* One equation: below x[i - 1] + diagonal x[i] + above x[i + 1] + seam x[0] = value. */
typedef struct {
    double below, diagonal, above, seam;
    bt_point_t value;
} row_t;

/* Thomas's algorithm, which leaves each row as x[i] + seam x[0] = value. The rows are diagonally
 * dominant, so it needs no pivots. */
static void
solve_rows(row_t *rows, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        double factor = rows[i].below / rows[i - 1].diagonal;
        rows[i].diagonal -= factor * rows[i - 1].above;
        rows[i].seam -= factor * rows[i - 1].seam;
        rows[i].value = bt_add_scaled(rows[i].value, rows[i - 1].value, -factor);
    }
    for (size_t i = count; i-- > 0;) {
        row_t *row = &rows[i];
        if (i + 1 < count) {
            row->seam -= row->above * row[1].seam;
            row->value = bt_add_scaled(row->value, row[1].value, -row->above);
        }
        row->seam /= row->diagonal;
        row->value = bt_scale(row->value, 1 / row->diagonal);
    }
}

/* What the second derivatives must satisfy for the first to be continuous at a node that is
 * reached with the mean velocity @from, over a span @before wide, and left with @to. */
static row_t
smooth_row(double before, bt_point_t from, double after, bt_point_t to)
{
    return (row_t){before, 2 * (before + after), after, 0, bt_scale(bt_sub(to, from), 6)};
}

static void
solve_open(const nodes_t *nodes, row_t *rows)
{
    size_t last = nodes->spans;
    rows[0] = rows[last] = (row_t){.diagonal = 1};
    if (nodes->start_tangent)
        rows[0] = smooth_row(0, *nodes->start_tangent, width(nodes, 0), slope(nodes, 0));
    if (nodes->end_tangent)
        rows[last] =
            smooth_row(width(nodes, last - 1), slope(nodes, last - 1), 0, *nodes->end_tangent);
    solve_rows(rows, last + 1);
}

/* Solves the inner rows in terms of the unknown at the seam, and then the seam's own row. */
static void
solve_closed(const nodes_t *nodes, row_t *rows)
{
    size_t last = nodes->spans - 1;
    rows[1].seam += rows[1].below;
    rows[last].seam += rows[last].above;
    solve_rows(rows + 1, last);

    row_t row =
        smooth_row(width(nodes, last), slope(nodes, last), width(nodes, 0), slope(nodes, 0));
    double diagonal = row.diagonal - row.below * rows[last].seam - row.above * rows[1].seam;
    bt_point_t known =
        bt_add(bt_scale(rows[last].value, row.below), bt_scale(rows[1].value, row.above));
    rows[0].value = rows[last + 1].value = bt_scale(bt_sub(row.value, known), 1 / diagonal);
    for (size_t i = 1; i <= last; i++)
        rows[i].value = bt_add_scaled(rows[i].value, rows[0].value, -rows[i].seam);
}

/* The blossom of a C2 cubic at t + a, t, t + b, where t is the parameter of @node: that is the
 * control point whose knots those are. */
static bt_point_t
blossom(const nodes_t *nodes, const row_t *rows, size_t node, double a, double b)
{
    size_t span = node < nodes->spans ? node : node - 1, other = span == node ? node + 1 : span;
    bt_point_t second = rows[node].value;
    bt_point_t first =
        bt_add_scaled(slope(nodes, span), bt_add_scaled(rows[other].value, second, 2),
                      (nodes->t[node] - nodes->t[other]) / 6);
    return bt_add_scaled(bt_add_scaled(nodes->points[node], first, (a + b) / 3), second, a * b / 6);
}

static batten_status_t
open_cubic(bt_arena_t *arena, const nodes_t *nodes, const row_t *rows, bt_curve_t *curve)
{
    size_t spans = nodes->spans;
    if (bt_curve_alloc(arena, 3, spans + 3, false, true, curve) != BATTEN_OK)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < spans + 7; i++)
        curve->knots[i] = nodes->t[i < 3 ? 0 : i - 3 > spans ? spans : i - 3];
    curve->points[0] = nodes->points[0];
    for (size_t i = 0; i <= spans; i++) {
        const double *t = &curve->knots[i + 3];
        curve->points[i + 1] = blossom(nodes, rows, i, t[-1] - t[0], t[1] - t[0]);
    }
    curve->points[spans + 2] = nodes->points[spans];
    return BATTEN_OK;
}

static batten_status_t
c2_cubic(bt_arena_t *arena, bt_arena_t *scratch, const nodes_t *nodes, bt_curve_t *curve)
{
    size_t spans = nodes->spans;
    row_t *rows = bt_arena_alloc(scratch, spans + 1, sizeof *rows);
    if (!rows)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 1; i < spans; i++)
        rows[i] =
            smooth_row(width(nodes, i - 1), slope(nodes, i - 1), width(nodes, i), slope(nodes, i));
    if (!nodes->closed) {
        solve_open(nodes, rows);
        return open_cubic(arena, nodes, rows, curve);
    }

    bt_point_t *points = bt_arena_alloc(scratch, spans, sizeof *points);
    if (!points)
        return BATTEN_ERROR_MEMORY;
    solve_closed(nodes, rows);
    for (size_t i = 0; i < spans; i++)
        points[(i + 1) % spans] =
            blossom(nodes, rows, i, -width(nodes, (i + spans - 1) % spans), width(nodes, i));
    return bt_curve_periodic(arena, 3, points, spans, NULL, nodes->t, curve, NULL);
}

/* The Bézier points over @from..@to of the polynomial through degree + 1 @points: Newton's divided
 * differences, multiplied out by Horner's rule in the Bernstein basis. */
static void
polynomial_through(const bt_point_t *points, const double *t, int degree, double from, double to,
                   bt_point_t *bezier)
{
    bt_point_t newton[BATTEN_MAX_DEGREE + 1] = {{0}};
    double at[BATTEN_MAX_DEGREE + 1];
    for (int i = 0; i <= degree; i++) {
        newton[i] = points[i];
        at[i] = (t[i] - from) / (to - from);
    }
    for (int order = 1; order <= degree; order++)
        for (int i = degree; i >= order; i--)
            newton[i] = bt_scale(bt_sub(newton[i], newton[i - 1]), 1 / (at[i] - at[i - order]));

    bezier[0] = newton[degree];
    for (int n = 1; n <= degree; n++) {
        double root = at[degree - n];
        for (int i = n; i >= 0; i--) {
            bt_point_t sum = newton[degree - n];
            if (i < n)
                sum = bt_add_scaled(sum, bezier[i], -root * (n - i) / n);
            if (i > 0)
                sum = bt_add_scaled(sum, bezier[i - 1], (1 - root) * i / n);
            bezier[i] = sum;
        }
    }
}

static batten_status_t
lagrange(bt_arena_t *arena, const nodes_t *nodes, bt_curve_t *curve)
{
    int degree = (int)nodes->spans;
    if (bt_curve_alloc(arena, degree, nodes->spans + 1, false, true, curve) != BATTEN_OK)
        return BATTEN_ERROR_MEMORY;
    polynomial_through(nodes->points, nodes->t, degree, nodes->t[0], nodes->t[degree],
                       curve->points);
    curve->points[degree] = nodes->points[degree];
    for (int i = 0; i <= degree; i++) {
        curve->knots[i] = nodes->t[0];
        curve->knots[degree + 1 + i] = nodes->t[degree];
    }
    return BATTEN_OK;
}

/* The four nodes around @span: round the seam if there is one, otherwise held within the ends. */
static void
nodes_around(const nodes_t *nodes, size_t span, bt_point_t points[4], double t[4])
{
    ptrdiff_t spans = (ptrdiff_t)nodes->spans, first = (ptrdiff_t)span - 1;
    if (!nodes->closed)
        first = first < 0 ? 0 : first > spans - 3 ? spans - 3 : first;
    for (ptrdiff_t i = 0; i < 4; i++) {
        ptrdiff_t turn = first + i < 0 ? -1 : first + i > spans;
        points[i] = nodes->points[first + i - turn * spans];
        t[i] = nodes->t[first + i - turn * spans] + (double)turn * (nodes->t[spans] - nodes->t[0]);
    }
}

static batten_status_t
four_point(bt_arena_t *arena, const nodes_t *nodes, bt_curve_t *curve)
{
    size_t spans = nodes->spans;
    if (spans < 3 && !nodes->closed)
        return lagrange(arena, nodes, curve);
    if (bt_curve_alloc(arena, 3, 3 * spans + 1, false, true, curve) != BATTEN_OK)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < spans; i++) {
        bt_point_t points[4];
        double t[4];
        nodes_around(nodes, i, points, t);
        polynomial_through(points, t, 3, nodes->t[i], nodes->t[i + 1], &curve->points[3 * i]);
    }
    for (size_t i = 0; i <= spans; i++) {
        curve->points[3 * i] = nodes->points[i];
        curve->knots[3 * i + 1] = curve->knots[3 * i + 2] = curve->knots[3 * i + 3] = nodes->t[i];
    }
    curve->knots[0] = nodes->t[0];
    curve->knots[3 * spans + 4] = nodes->t[spans];
    return BATTEN_OK;
}

static double
extent(const bt_point_t *points, size_t count)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        bt_box_add(&box, points[i]);
    return bt_distance(box.low, box.high);
}

/* Copies the points, less those that only repeat the one before, and gives each its parameter. */
static batten_status_t
gather_nodes(const bt_interpolation_t *how, const bt_point_t *points, size_t count, nodes_t *nodes,
             batten_error_t *error)
{
    double rounding = 1e-12 * extent(points, count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        double t = how->parameters ? how->parameters[i] : 0;
        if (kept && !how->parameters)
            t = nodes->t[kept - 1] + step_between(how->step, nodes->points[kept - 1], points[i]);
        if (!bt_is_finite(points[i]) || !isfinite(t))
            return bt_error(error, BATTEN_ERROR_ARGUMENT,
                            "point %zu or its parameter is not a finite number", i + 1);
        if (kept && bt_distance(points[i], nodes->points[kept - 1]) <= rounding &&
            (how->parameters ? t == nodes->t[kept - 1] : how->step != BATTEN_STEP_UNIFORM))
            continue;
        if (kept && !(t > nodes->t[kept - 1]))
            return bt_error(error, BATTEN_ERROR_ARGUMENT,
                            "parameter %zu is not greater than the one before it", i + 1);
        nodes->points[kept] = points[i];
        nodes->t[kept++] = t;
    }
    if (kept < 2)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "a curve needs at least 2 different points");
    nodes->spans = kept - 1;
    nodes->closed = kept > 2 && bt_distance(nodes->points[0], nodes->points[kept - 1]) <= rounding;
    return BATTEN_OK;
}

static batten_status_t
close_nodes(const bt_interpolation_t *how, nodes_t *nodes, batten_error_t *error)
{
    if (!nodes->closed && (how->closed || how->method == BATTEN_METHOD_PERIODIC)) {
        if (how->parameters)
            return bt_error(error, BATTEN_ERROR_ARGUMENT,
                            "a closed curve with given parameters must end on its first point");
        size_t last = nodes->spans++;
        nodes->t[last + 1] =
            nodes->t[last] + step_between(how->step, nodes->points[last], nodes->points[0]);
        nodes->closed = true;
    }
    if (nodes->closed)
        nodes->points[nodes->spans] = nodes->points[0];
    return BATTEN_OK;
}

static batten_status_t
check_method(const bt_interpolation_t *how, const nodes_t *nodes, batten_error_t *error)
{
    batten_method_t method = how->method;
    if ((unsigned)method > BATTEN_METHOD_FOUR_POINT)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "there is no such method");
    if ((how->start_tangent || how->end_tangent) && method != BATTEN_METHOD_NATURAL &&
        method != BATTEN_METHOD_CLAMPED && method != BATTEN_METHOD_CATMULL_ROM)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "a %s curve takes no end tangents",
                        bt_method_names[method]);
    if (method == BATTEN_METHOD_LAGRANGE && nodes->spans > BATTEN_MAX_DEGREE)
        return bt_error(error, BATTEN_ERROR_ARGUMENT,
                        "one polynomial can pass through at most %d points, not %zu",
                        BATTEN_MAX_DEGREE + 1, nodes->spans + 1);
    return BATTEN_OK;
}

static batten_status_t
pass_through(bt_arena_t *arena, bt_arena_t *scratch, const bt_interpolation_t *how, nodes_t nodes,
             bt_curve_t *curve)
{
    if (how->method == BATTEN_METHOD_CATMULL_ROM)
        return catmull_rom(arena, scratch, &nodes, curve);
    if (how->method == BATTEN_METHOD_LAGRANGE)
        return lagrange(arena, &nodes, curve);
    if (how->method == BATTEN_METHOD_FOUR_POINT)
        return four_point(arena, &nodes, curve);

    nodes.closed = how->method == BATTEN_METHOD_PERIODIC ||
                   (how->closed && !nodes.start_tangent && !nodes.end_tangent);
    bt_point_t ends[2] = {parabola_tangent(&nodes, 0), parabola_tangent(&nodes, nodes.spans)};
    if (how->method == BATTEN_METHOD_CLAMPED && !nodes.start_tangent)
        nodes.start_tangent = &ends[0];
    if (how->method == BATTEN_METHOD_CLAMPED && !nodes.end_tangent)
        nodes.end_tangent = &ends[1];
    return c2_cubic(arena, scratch, &nodes, curve);
}

/* A polynomial of high degree can swing so far that a double no longer finds the points. */
static batten_status_t
check_passes(const bt_curve_t *curve, const nodes_t *nodes, batten_error_t *error)
{
    double slack = 1e-6 * extent(nodes->points, nodes->spans + 1);
    for (size_t i = 0; i <= nodes->spans; i++)
        if (!(bt_distance(bt_curve_point(curve, nodes->t[i]), nodes->points[i]) <= slack))
            return bt_error(error, BATTEN_ERROR_ARGUMENT,
                            "one polynomial through these %zu points swings too far to compute; "
                            "use a cubic method",
                            nodes->spans + 1);
    return BATTEN_OK;
}

static batten_status_t
interpolate(bt_arena_t *arena, bt_arena_t *scratch, const bt_interpolation_t *how,
            const bt_point_t *points, size_t count, bt_curve_t *curve, batten_error_t *error)
{
    nodes_t nodes = {.points = bt_arena_alloc(scratch, count + 1, sizeof *nodes.points),
                     .t = bt_arena_alloc(scratch, count + 1, sizeof *nodes.t),
                     .start_tangent = how->start_tangent,
                     .end_tangent = how->end_tangent};
    if (!nodes.points || !nodes.t)
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);
    batten_status_t status = gather_nodes(how, points, count, &nodes, error);
    if (status == BATTEN_OK)
        status = close_nodes(how, &nodes, error);
    if (status == BATTEN_OK)
        status = check_method(how, &nodes, error);
    if (status == BATTEN_OK)
        status = bt_error_plain(error, pass_through(arena, scratch, how, nodes, curve));
    if (status == BATTEN_OK)
        status = bt_curve_validate(curve, error);
    if (status == BATTEN_OK && how->method == BATTEN_METHOD_LAGRANGE)
        status = check_passes(curve, &nodes, error);
    return status;
}

batten_status_t
bt_curve_interpolate(bt_arena_t *arena, const bt_interpolation_t *how, const bt_point_t *points,
                     size_t count, bt_curve_t *curve, batten_error_t *error)
{
    bt_arena_t scratch = {0};
    batten_status_t status = interpolate(arena, &scratch, how, points, count, curve, error);
    bt_arena_release(&scratch);
    return status;
}
