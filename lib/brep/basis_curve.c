#include "brep/basis_curve.h"

#include "spline/knots.h"
#include "spline/surface_curves.h"

/* As shares of a spline's size: the gap between ends that are meant to meet, and the distance of a
 * vertex that is meant to be at an end. */
#define JOIN_GAP 1e-3
#define END_GAP 1e-7

/* In radians: angles this close are the same, and a turn that is given to few digits may be this
 * much too long. */
#define SAME_ANGLE 1e-7
#define TURN_EXCESS 1e-3

bool
bt_basis_curve_domain(const bt_basis_curve_t *basis, double ends[2])
{
    bool is_spline = basis->kind == BT_BASIS_SPLINE;
    ends[0] = is_spline ? bt_curve_first_parameter(&basis->spline) : 0;
    ends[1] = is_spline ? bt_curve_last_parameter(&basis->spline) : 2 * M_PI;
    return is_spline || basis->kind == BT_BASIS_ELLIPSE;
}

static double
size_of(const bt_curve_t *curve)
{
    return bt_box_size(bt_curve_control_box(curve));
}

/* Most vertices are at an end, and need no search. */
static batten_status_t
locate_on_spline(const bt_brep_t *brep, const bt_curve_t *curve, bt_point_t point, bool is_end,
                 double *t)
{
    const double ends[] = {bt_curve_first_parameter(curve), bt_curve_last_parameter(curve)};
    const double gaps[] = {bt_distance(point, bt_curve_start(curve)),
                           bt_distance(point, bt_curve_end(curve))};
    double slack = END_GAP * size_of(curve);
    *t = ends[is_end];
    if (gaps[is_end] <= slack)
        return BATTEN_OK;
    batten_status_t status = bt_spend_on_geometry(brep->context, bt_nearest_cost(curve));
    if (status)
        return status;
    double nearest = batten_curve_nearest(curve, point);
    double gap = bt_distance(point, bt_curve_point(curve, nearest));
    if (gaps[is_end] > 2 * gap + slack)
        *t = gaps[!is_end] <= slack ? ends[!is_end] : nearest;
    return BATTEN_OK;
}

batten_status_t
bt_basis_curve_locate(const bt_brep_t *brep, const bt_basis_curve_t *basis, bt_point_t point,
                      bool is_end, double *t)
{
    if (basis->kind == BT_BASIS_SPLINE)
        return locate_on_spline(brep, &basis->spline, point, is_end, t);
    bt_point_t offset = bt_sub(point, basis->origin);
    double x = bt_dot(offset, basis->x) / bt_dot(basis->x, basis->x);
    double y =
        basis->kind == BT_BASIS_LINE ? x : bt_dot(offset, basis->y) / bt_dot(basis->y, basis->y);
    *t = basis->kind == BT_BASIS_ELLIPSE     ? atan2(y, x)
         : basis->kind == BT_BASIS_HYPERBOLA ? asinh(y)
                                             : y;
    return BATTEN_OK;
}

/* The point at @t, and its derivative. */
static void
evaluate(const bt_basis_curve_t *basis, double t, bt_point_t result[2])
{
    bt_point_t at = bt_xy(t, 0), slope = bt_xy(1, 0);
    if (basis->kind == BT_BASIS_SPLINE) {
        bt_curve_derivatives(&basis->spline, t, 1, result);
        return;
    }
    if (basis->kind == BT_BASIS_ELLIPSE) {
        at = bt_xy(cos(t), sin(t));
        slope = bt_xy(-at.y, at.x);
    } else if (basis->kind == BT_BASIS_PARABOLA) {
        at = bt_xy(t * t, t);
        slope = bt_xy(2 * t, 1);
    } else if (basis->kind == BT_BASIS_HYPERBOLA) {
        at = bt_xy(cosh(t), sinh(t));
        slope = bt_xy(at.y, at.x);
    }
    bt_affine_t frame = {basis->x, basis->y, .origin = basis->origin};
    result[0] = bt_affine_apply(&frame, at);
    result[1] = bt_affine_vector(&frame, slope);
}

/* One Bézier piece, whose middle point is where the tangents at its ends meet. On a hyperbola that
 * point has the weight cosh h, for a range of 2 h. */
static batten_status_t
open_part(const bt_brep_t *brep, const bt_basis_curve_t *basis, double from, double to,
          bt_curve_t *curve)
{
    bt_point_t start[2], end[2];
    evaluate(basis, from, start);
    evaluate(basis, to, end);
    if (basis->kind == BT_BASIS_LINE)
        return bt_curve_from_points(brep->arena, (bt_point_t[]){start[0], end[0]}, 2, curve);
    bool is_hyperbola = basis->kind == BT_BASIS_HYPERBOLA;
    double half = (to - from) / 2;
    if (bt_curve_alloc(brep->arena, 2, 3, is_hyperbola, false, curve))
        return BATTEN_ERROR_MEMORY;
    curve->points[0] = start[0];
    curve->points[1] = bt_add_scaled(start[0], start[1], is_hyperbola ? tanh(half) : half);
    curve->points[2] = end[0];
    for (int i = 0; is_hyperbola && i < 3; i++)
        curve->weights[i] = i == 1 ? cosh(half) : 1;
    return BATTEN_OK;
}

static batten_status_t
ellipse_part(const bt_brep_t *brep, const bt_basis_curve_t *basis, double from, double to,
             bt_piece_t *piece)
{
    double sweep = to - from;
    if (sweep < 0 || sweep > 2 * M_PI + TURN_EXCESS)
        sweep -= 2 * M_PI * floor(sweep / (2 * M_PI));
    if (!(sweep > SAME_ANGLE && sweep < 2 * M_PI - SAME_ANGLE))
        sweep = 2 * M_PI;
    return bt_arc_piece(brep, &(bt_arc_t){basis->origin, basis->x, basis->y, from, sweep}, piece);
}

/* The part of a closed @curve that runs from @from, over its join, to @to. */
static batten_status_t
part_over_join(bt_arena_t *arena, const bt_curve_t *curve, double from, double to, bt_curve_t *part)
{
    double first = bt_curve_first_parameter(curve), last = bt_curve_last_parameter(curve);
    double slack = 1e-9 * (last - first);
    if (from >= last - slack)
        return bt_curve_trim(arena, curve, first, to > first + slack ? to : last, part);
    if (to <= first + slack)
        return bt_curve_trim(arena, curve, from, last, part);
    bt_curve_t parts[2];
    batten_status_t status;
    if ((status = bt_curve_trim(arena, curve, from, last, &parts[0])) ||
        (status = bt_curve_trim(arena, curve, first, to, &parts[1])))
        return status;
    return bt_curve_concatenate(arena, parts, BT_COUNT(parts), part);
}

/* Brings @t into the domain, by whole periods if it is clearly outside that of a closed curve. */
static double
into_domain(double t, const double ends[2], bool is_closed)
{
    double period = ends[1] - ends[0];
    if (is_closed && (t < ends[0] - 1e-6 * period || t > ends[1] + 1e-6 * period))
        t -= period * floor((t - ends[0]) / period);
    return bt_clamp(t, ends[0], ends[1]);
}

static batten_status_t
spline_part(const bt_brep_t *brep, const bt_basis_curve_t *basis, double from, double to,
            bt_curve_t *part)
{
    const bt_curve_t *curve = &basis->spline;
    double ends[2];
    bt_basis_curve_domain(basis, ends);
    if (from == ends[0] && to == ends[1])
        return bt_curve_clamp(brep->arena, curve, part);
    bool is_closed =
        bt_distance(bt_curve_start(curve), bt_curve_end(curve)) <= JOIN_GAP * size_of(curve);
    from = into_domain(from, ends, is_closed);
    to = into_domain(to, ends, is_closed);
    if (from < to)
        return bt_curve_trim(brep->arena, curve, from, to, part);
    if (is_closed)
        return part_over_join(brep->arena, curve, from, to, part);
    if (from == to)
        return BATTEN_OK;
    batten_status_t status = bt_curve_trim(brep->arena, curve, to, from, part);
    return status ? status : bt_curve_reverse(brep->arena, part, part);
}

batten_status_t
bt_basis_curve_part(const bt_brep_t *brep, const bt_basis_curve_t *basis, double from, double to,
                    bt_piece_t *piece)
{
    if (basis->kind == BT_BASIS_ELLIPSE)
        return ellipse_part(brep, basis, from, to, piece);
    *piece = (bt_piece_t){.start = from, .end = to};
    if (basis->kind != BT_BASIS_SPLINE)
        return from == to ? BATTEN_OK : open_part(brep, basis, from, to, &piece->curve);
    batten_status_t status = spline_part(brep, basis, from, to, &piece->curve);
    if (!status && piece->curve.points) {
        piece->start = bt_curve_first_parameter(&piece->curve);
        piece->end = bt_curve_last_parameter(&piece->curve);
    }
    return status;
}

batten_status_t
bt_basis_curve_join(const bt_brep_t *brep, bt_wire_t wire, bt_basis_curve_t *basis)
{
    double given = 0, joined = bt_curve_first_parameter(&wire.pieces->curve);
    for (bt_piece_t *piece = wire.pieces; piece < wire.pieces + wire.count; piece++) {
        double length = fabs(piece->end - piece->start);
        piece->start = given;
        piece->end = given += length;
        piece->shift = joined - bt_curve_first_parameter(&piece->curve);
        joined = bt_curve_last_parameter(&piece->curve) + piece->shift;
    }
    *basis = (bt_basis_curve_t){.rail = wire};
    return bt_wire_join(brep, &wire, &basis->spline);
}

typedef struct {
    bt_basis_curve_t basis;
    bt_point_t axis;
    double distance;
} offset_t;

static bt_point_t
offset_point(const void *closure, double t)
{
    const offset_t *offset = closure;
    bt_point_t at[2];
    evaluate(&offset->basis, t, at);
    return bt_add_scaled(at[0], bt_normalize(bt_cross(offset->axis, at[1])), offset->distance);
}

static bool
is_circle_about(const bt_basis_curve_t *basis, bt_point_t axis)
{
    double radius = bt_norm(basis->x);
    return basis->kind == BT_BASIS_ELLIPSE && fabs(bt_norm(basis->y) - radius) <= 1e-12 * radius &&
           fabs(bt_dot(axis, basis->x)) + fabs(bt_dot(axis, basis->y)) <= 1e-9 * radius;
}

static batten_status_t
fit_offset(const bt_brep_t *brep, const offset_t *offset, const double *ends, bt_curve_t *result)
{
    const bt_basis_curve_t *basis = &offset->basis;
    bt_function_t function = {offset_point, offset,
                              .meter = {brep->context, 3 * bt_curve_cost(&basis->spline)}};
    if (basis->kind == BT_BASIS_SPLINE)
        return bt_fit_between_knots(brep->arena, function, &basis->spline,
                                    1e-7 * (size_of(&basis->spline) + fabs(offset->distance)),
                                    result);
    double breaks[2];
    if (!bt_basis_curve_domain(basis, breaks)) {
        if (!ends || ends[0] == ends[1])
            return BATTEN_ERROR_ARGUMENT;
        breaks[0] = bt_min(ends[0], ends[1]);
        breaks[1] = bt_max(ends[0], ends[1]);
    }
    function.breaks = breaks;
    function.break_count = BT_COUNT(breaks);
    double size = bt_distance(offset_point(offset, breaks[0]),
                              offset_point(offset, (breaks[0] + breaks[1]) / 2));
    return bt_curve_fit_function(brep->arena, &function, 1e-7 * size, result, NULL);
}

batten_status_t
bt_basis_curve_offset(const bt_brep_t *brep, bt_point_t axis, double distance, const double *ends,
                      bt_basis_curve_t *basis)
{
    offset_t offset = {*basis, axis, distance};
    if (basis->kind == BT_BASIS_LINE) {
        basis->origin = offset_point(&offset, 0);
    } else if (is_circle_about(basis, axis)) {
        basis->x = bt_sub(offset_point(&offset, 0), basis->origin);
        basis->y = bt_sub(offset_point(&offset, M_PI_2), basis->origin);
    } else {
        basis->kind = BT_BASIS_SPLINE;
        return fit_offset(brep, &offset, ends, &basis->spline);
    }
    return BATTEN_OK;
}

batten_status_t
bt_basis_curve_transform(const bt_brep_t *brep, const bt_affine_t *map, bt_basis_curve_t *basis)
{
    basis->origin = bt_affine_apply(map, basis->origin);
    basis->x = bt_affine_vector(map, basis->x);
    basis->y = bt_affine_vector(map, basis->y);
    return basis->kind == BT_BASIS_SPLINE
               ? bt_curve_transform(brep->arena, &basis->spline, map, &basis->spline)
               : BATTEN_OK;
}
