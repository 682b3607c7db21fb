/* Surfaces that curves sweep out: revolved, extruded and ruled. */
#include "brep/surfaces.h"

#include "spline/cost.h"
#include "spline/knots.h"
#include "spline/surface_curves.h"
#include "spline/toolkit/measure.h"

enum {
    /* Where the NURBS's parameter is not the one that rulings go by, so many are put exactly. */
    EXACT_RULINGS = 24,
    /* In points of a side, to find the share of one knot: of the parameter, and of the length. */
    COST_OF_SHARE = 60,
    COST_OF_LENGTH_SHARE = 2000,
};

/* Gives @nurbs the degrees and knots of two clamped curves. */
static batten_status_t
alloc_product(const bt_brep_t *brep, const bt_curve_t curves[2], bt_surface_t *nurbs)
{
    *nurbs = (bt_surface_t){.degree = {curves[0].degree, curves[1].degree},
                            .count = {curves[0].count, curves[1].count}};
    batten_status_t status = bt_spend(brep->context, BT_ON_COPIES,
                                      (double)curves[0].count * (double)curves[1].count / 8, 0);
    if (status ||
        (status = bt_surface_alloc(brep->arena, nurbs, curves[0].weights || curves[1].weights)))
        return status;
    for (int d = 0; d < 2; d++)
        for (size_t i = 0; i <= curves[d].count + (size_t)curves[d].degree; i++)
            nurbs->knots[d][i] = bt_curve_knot(&curves[d], i);
    for (size_t i = 0, row = curves[0].count; nurbs->weights && i < row * curves[1].count; i++)
        nurbs->weights[i] =
            bt_curve_weight(&curves[0], i % row) * bt_curve_weight(&curves[1], i / row);
    return BATTEN_OK;
}

batten_status_t
bt_revolve(const bt_brep_t *brep, bt_point_t origin, bt_point_t axis, bt_direction_t around,
           bt_basis_surface_t *surface)
{
    bt_curve_t curves[2];
    batten_status_t status;
    if ((status = bt_wire_join(brep, &surface->rails[BT_U], &curves[BT_U])) ||
        (status = bt_wire_join(brep, &surface->rails[BT_V], &curves[BT_V])) ||
        (status = alloc_product(brep, curves, &surface->nurbs)))
        return status;

    for (size_t i = 0, row = curves[BT_U].count; i < row * curves[BT_V].count; i++) {
        size_t index[] = {i % row, i / row};
        bt_point_t point = curves[!around].points[index[!around]];
        bt_point_t turn = curves[around].points[index[around]];
        bt_point_t foot = bt_add_scaled(origin, axis, bt_dot(bt_sub(point, origin), axis));
        bt_point_t radius = bt_sub(point, foot);
        surface->nurbs.points[i] =
            bt_add_scaled(bt_add_scaled(foot, radius, turn.x), bt_cross(axis, radius), turn.y);
    }
    return BATTEN_OK;
}

batten_status_t
bt_extrude(const bt_brep_t *brep, bt_point_t end, bt_basis_surface_t *surface)
{
    bt_curve_t curves[] = {[BT_V] = {.degree = 1, .count = 2}};
    batten_status_t status;
    if ((status = bt_wire_join(brep, &surface->rails[BT_U], &curves[BT_U])) ||
        (status = alloc_product(brep, curves, &surface->nurbs)))
        return status;
    bt_wire_normalize(&surface->rails[BT_U]);

    bt_point_t shift = bt_sub(end, curves->points[0]);
    for (size_t i = 0; i < curves->count; i++) {
        surface->nurbs.points[i] = curves->points[i];
        surface->nurbs.points[i + curves->count] = bt_add(curves->points[i], shift);
    }
    return BATTEN_OK;
}

/* One side of a ruled surface, whose points are found by their share of its length or parameter. */
typedef struct {
    bt_wire_t wire;
    bt_curve_t curve;
    bt_ruler_t ruler; /* if it has stretches, shares are of length */
    bool is_reversed;
} side_t;

static double
parameter_at(const side_t *side, double share)
{
    share = side->is_reversed ? 1 - share : share;
    if (side->ruler.stretches)
        return bt_ruler_locate(&side->ruler, share * side->ruler.length).t;
    return bt_wire_parameter(&side->wire, share);
}

/* Finds the share at @t by bisection, which works for shares of length and of parameter. */
static double
share_at(const side_t *side, double t)
{
    double low = 0, high = 1;
    while (high - low > 1e-13) {
        double middle = (low + high) / 2;
        *((parameter_at(side, middle) < t) != side->is_reversed ? &low : &high) = middle;
    }
    return low;
}

/* The shares at which either side has a knot, and more unless both are straight. */
static batten_status_t
find_rulings(const bt_brep_t *brep, const side_t sides[2], double **shares, size_t *count)
{
    size_t even = sides[0].curve.degree > 1 || sides[1].curve.degree > 1 ? EXACT_RULINGS : 1;
    size_t total = 0, most = even + 1 + sides[0].curve.count + sides[1].curve.count;
    double *all = *shares = bt_arena_alloc(brep->arena, most, sizeof *all);
    if (!all)
        return BATTEN_ERROR_MEMORY;
    for (; total <= even; total++)
        all[total] = (double)total / (double)even;
    for (int s = 0; s < 2; s++) {
        double *breaks;
        size_t break_count;
        if (bt_curve_breaks(brep->arena, &sides[s].curve, &breaks, &break_count))
            return BATTEN_ERROR_MEMORY;
        for (size_t i = 1; i + 1 < break_count; i++)
            all[total++] = share_at(&sides[s], breaks[i]);
    }
    bt_sort_numbers(all, total);
    *count = 1;
    for (size_t i = 1; i < total; i++)
        if (all[i] > all[*count - 1] + 1e-9)
            all[(*count)++] = all[i];
    all[*count - 1] = 1;
    return BATTEN_OK;
}

/* Stores, at @degree, the part of @side between two shares that have no knot between them. Its
 * weights are scaled to be 1 at both ends, which leaves its shape as it is. */
static void
put_part(const side_t *side, double from, double to, int degree, bt_point_t *points,
         double *weights)
{
    double a = parameter_at(side, from), b = parameter_at(side, to);
    bt_span_t span, part;
    bt_curve_span(&side->curve, bt_curve_find_span(&side->curve, (a + b) / 2), &span);
    double low = bt_clamp((bt_min(a, b) - span.start) / (span.end - span.start), 0, 1 - 1e-15);
    double high = bt_clamp((bt_max(a, b) - span.start) / (span.end - span.start), low + 1e-15, 1);
    bt_span_part(&span, low, high, &part);

    for (int n = part.degree + 1; n <= degree; n++) {
        part.points[n] = part.points[n - 1];
        for (int i = n - 1; i > 0; i--)
            part.points[i] = bt_weighted_lerp(part.points[i], part.points[i - 1], (double)i / n);
    }
    double first = part.points[0].w, ratio = first / part.points[degree].w;
    for (int i = 0; i <= degree; i++) {
        int at = side->is_reversed ? degree - i : i;
        points[at] = bt_unweighted(part.points[i]);
        if (weights)
            weights[at] = part.points[i].w / first * pow(ratio, (double)i / degree);
    }
}

static batten_status_t
measure_side(const bt_brep_t *brep, bool by_length, side_t *side)
{
    batten_status_t status;
    if ((status = bt_wire_join(brep, &side->wire, &side->curve)) ||
        (status = bt_spend_on_geometry(
             brep->context, (by_length ? COST_OF_LENGTH_SHARE : COST_OF_SHARE) *
                                bt_curve_cost(&side->curve) *
                                (double)(side->curve.count - (size_t)side->curve.degree))))
        return status;
    bt_wire_normalize(&side->wire);
    if (by_length)
        status = bt_ruler_init(brep->arena, &side->curve, 1, &side->ruler);
    if (!(side->ruler.length > 0))
        side->ruler.stretches = NULL;
    return status;
}

batten_status_t
bt_make_ruled(const bt_brep_t *brep, const bt_wire_t wires[2], bool by_length, bool is_reversed,
              bt_surface_t *nurbs)
{
    side_t sides[2] = {{.wire = wires[0]}, {wires[1], .is_reversed = is_reversed}};
    double *shares;
    size_t count;
    batten_status_t status;
    if ((status = measure_side(brep, by_length, &sides[0])) ||
        (status = measure_side(brep, by_length, &sides[1])) ||
        (status = find_rulings(brep, sides, &shares, &count)))
        return status;

    int degree = (int)bt_max(sides[0].curve.degree, sides[1].curve.degree);
    size_t step = (size_t)degree, row = step * (count - 1) + 1;
    *nurbs = (bt_surface_t){.degree = {degree, 1}, .count = {row, 2}};
    if ((status = bt_spend(brep->context, BT_ON_COPIES, (double)row / 4, 0)) ||
        (status = bt_surface_alloc(brep->arena, nurbs,
                                   sides[0].curve.weights || sides[1].curve.weights)))
        return status;
    for (size_t i = 0; i < step * count; i++)
        nurbs->knots[BT_U][i + 1] = shares[i / step];
    nurbs->knots[BT_U][row + step] = nurbs->knots[BT_V][2] = nurbs->knots[BT_V][3] = 1;
    for (size_t s = 0; s < 2; s++)
        for (size_t i = 0, at = s * row; i + 1 < count; i++, at += step)
            put_part(&sides[s], shares[i], shares[i + 1], degree, nurbs->points + at,
                     nurbs->weights ? nurbs->weights + at : NULL);
    return BATTEN_OK;
}
