/* The curve entities that have no parts: 100, 104, 106, 110, 112 and 126. */
#include "formats/iges/read/geometry.h"

#include "spline/knots.h"

static const double turn = 2 * M_PI;

static double
within_turn(double angle)
{
    return angle < 0 ? angle + turn : angle;
}

static double
angle_on(const bt_arc_t *arc, bt_point_t point)
{
    bt_point_t offset = bt_sub(point, arc->center);
    return within_turn(atan2(bt_dot(offset, arc->y_axis) / bt_dot(arc->y_axis, arc->y_axis),
                             bt_dot(offset, arc->x_axis) / bt_dot(arc->x_axis, arc->x_axis)));
}

/* Anticlockwise from @from to @to, and all the way round if only rounding tells them apart. */
static batten_status_t
arc_between(bt_iges_t *reader, bt_arc_t arc, bt_point_t from, bt_point_t to, bt_piece_t *piece)
{
    double rounding = 1e-9 * bt_norm(arc.x_axis) + 1e-14 * bt_norm(arc.center);
    arc.start = angle_on(&arc, from);
    arc.sweep = within_turn(angle_on(&arc, to) - arc.start);
    if (!(arc.sweep > 0) || bt_distance(from, to) <= rounding)
        arc.sweep = turn;
    return bt_arc_piece(&reader->brep, &arc, piece);
}

static batten_status_t
read_line(bt_iges_t *reader, bt_point_t from, bt_point_t to, bt_piece_t *piece)
{
    piece->end = 1;
    return bt_curve_from_points(&reader->cad.scratch, (bt_point_t[]){from, to}, 2, &piece->curve);
}

static batten_status_t
read_arc(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_piece_t *piece)
{
    double z = bt_iges_real(entity, 1);
    bt_point_t center = bt_iges_xy(entity, 2, z), from = bt_iges_xy(entity, 4, z);
    double radius = bt_distance(center, from);
    if (radius == 0)
        return read_line(reader, center, center, piece);
    bt_arc_t arc = {.center = center, .x_axis = bt_xy(radius, 0), .y_axis = bt_xy(0, radius)};
    return arc_between(reader, arc, from, bt_iges_xy(entity, 6, z), piece);
}

/* a x^2 + c y^2 + d x + e y + f = 0, along two axes at right angles. */
typedef struct {
    double a, c, d, e, f;
    bt_point_t x_axis, y_axis;
} conic_t;

static conic_t
conic_along(const bt_iges_entity_t *entity, bt_point_t axis)
{
    double a = bt_iges_real(entity, 1), b = bt_iges_real(entity, 2), c = bt_iges_real(entity, 3);
    bt_point_t linear = bt_iges_xy(entity, 4, 0), other = bt_xy(-axis.y, axis.x);
    return (conic_t){
        .a = a * axis.x * axis.x + b * axis.x * axis.y + c * axis.y * axis.y,
        .c = a * other.x * other.x + b * other.x * other.y + c * other.y * other.y,
        .d = bt_dot(linear, axis),
        .e = bt_dot(linear, other),
        .f = bt_iges_real(entity, 6),
        .x_axis = axis,
        .y_axis = other,
    };
}

static bt_point_t
conic_point(const conic_t *conic, double x, double y, double z)
{
    return bt_add_scaled(bt_add_scaled((bt_point_t){0, 0, z}, conic->x_axis, x), conic->y_axis, y);
}

/* With c = 0, y is a quadratic in x, and the Bézier points are its blossoms. */
static batten_status_t
parabola_between(bt_iges_t *reader, const conic_t *conic, bt_point_t from, bt_point_t to,
                 bt_piece_t *piece)
{
    double ends[] = {bt_dot(from, conic->x_axis), bt_dot(to, conic->x_axis)};
    batten_status_t status =
        bt_curve_alloc(&reader->cad.scratch, 2, 3, false, false, &piece->curve);
    for (int i = 0; !status && i < 3; i++) {
        double s = ends[i / 2], t = ends[(i + 1) / 2], x = (s + t) / 2;
        double y = -(conic->a * s * t + conic->d * x + conic->f) / conic->e;
        piece->curve.points[i] = conic_point(conic, x, y, from.z);
    }
    piece->start = ends[0] < ends[1] ? ends[0] : -ends[0];
    piece->end = piece->start + fabs(ends[1] - ends[0]);
    return status;
}

/* The points center + x_axis sec t + y_axis tan t are a projective image of the unit circle's, so
 * the same rational quadratic serves, with the roles of x and the weight exchanged. */
static batten_status_t
hyperbola_between(bt_iges_t *reader, bt_arc_t axes, bt_point_t from, bt_point_t to,
                  bt_piece_t *piece)
{
    if (bt_dot(bt_sub(from, axes.center), axes.x_axis) < 0)
        axes.x_axis = bt_scale(axes.x_axis, -1);
    if (bt_dot(bt_sub(to, from), axes.y_axis) < 0)
        axes.y_axis = bt_scale(axes.y_axis, -1);
    double square = bt_dot(axes.y_axis, axes.y_axis);
    piece->start = atan(bt_dot(bt_sub(from, axes.center), axes.y_axis) / square);
    piece->end = atan(bt_dot(bt_sub(to, axes.center), axes.y_axis) / square);
    piece->sweep = piece->end - piece->start;

    batten_status_t status = bt_curve_alloc(&reader->cad.scratch, 2, 3, true, false, &piece->curve);
    for (int i = 0; !status && i < 3; i++) {
        double t = piece->start + i * piece->sweep / 2, x = i == 1 ? cos(piece->sweep / 2) : 1;
        piece->curve.weights[i] = cos(t);
        piece->curve.points[i] =
            bt_add_scaled(bt_add_scaled(axes.center, axes.x_axis, x / cos(t)), axes.y_axis, tan(t));
    }
    return status;
}

static batten_status_t
read_conic(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_piece_t *piece)
{
    double z = bt_iges_real(entity, 7), b = bt_iges_real(entity, 2);
    bt_point_t from = bt_iges_xy(entity, 8, z), to = bt_iges_xy(entity, 10, z);
    double tilt = b == 0 ? 0 : atan2(b, bt_iges_real(entity, 1) - bt_iges_real(entity, 3)) / 2;
    conic_t conic = conic_along(entity, bt_xy(cos(tilt), sin(tilt)));

    double ratio = bt_min(fabs(conic.a), fabs(conic.c)) / bt_max(fabs(conic.a), fabs(conic.c));
    if (ratio <= (entity->form == 3 ? 1e-4 : 1e-13)) {
        if (fabs(conic.a) < fabs(conic.c))
            conic = conic_along(entity, conic.y_axis);
        if (conic.e != 0)
            return parabola_between(reader, &conic, from, to, piece);
    }

    double x = -conic.d / (2 * conic.a), y = -conic.e / (2 * conic.c);
    double level = conic.a * x * x + conic.c * y * y - conic.f;
    double x_square = level / conic.a, y_square = level / conic.c;
    if (!isfinite(x_square) || !isfinite(y_square) || (x_square <= 0 && y_square <= 0))
        return bt_iges_fault(reader, entity, "its coefficients describe no conic");
    bt_arc_t axes = {
        .center = conic_point(&conic, x, y, z),
        .x_axis = bt_scale(conic.x_axis, sqrt(fabs(x_square))),
        .y_axis = bt_scale(conic.y_axis, sqrt(fabs(y_square))),
    };
    if (x_square > 0 && y_square > 0)
        return arc_between(reader, axes, from, to, piece);
    if (x_square < 0)
        axes = (bt_arc_t){.center = axes.center, .x_axis = axes.y_axis, .y_axis = axes.x_axis};
    return hyperbola_between(reader, axes, from, to, piece);
}

bt_iges_tuples_t
bt_iges_tuples(const bt_iges_entity_t *entity)
{
    int kind = bt_iges_integer(entity, 1);
    bt_iges_tuples_t tuples = {kind == 1 ? 4 : 3, kind == 1 ? 2 : kind == 2 ? 3 : 6, 0};
    size_t left = entity->list.count > tuples.first ? entity->list.count - tuples.first : 0;
    size_t most = (left + tuples.stride - 1) / tuples.stride;
    tuples.count = (size_t)bt_clamp(bt_iges_real(entity, 2), 0, (double)most);
    return tuples;
}

bt_point_t
bt_iges_tuple(const bt_iges_entity_t *entity, bt_iges_tuples_t tuples, size_t index)
{
    size_t at = tuples.first + index * tuples.stride;
    return bt_iges_xy(entity, at, bt_iges_real(entity, tuples.stride == 2 ? 3 : at + 2));
}

static batten_status_t
read_polyline(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_piece_t *piece)
{
    bt_iges_tuples_t tuples = bt_iges_tuples(entity);
    if (tuples.count < 2 || (double)tuples.count < bt_iges_real(entity, 2))
        return bt_iges_fault(reader, entity, "it has too few points");
    bool needs_closing =
        entity->form == 63 && !bt_same_point(bt_iges_tuple(entity, tuples, 0),
                                             bt_iges_tuple(entity, tuples, tuples.count - 1));
    size_t count = tuples.count + needs_closing;
    batten_status_t status =
        bt_curve_alloc(&reader->cad.scratch, 1, count, false, false, &piece->curve);
    for (size_t i = 0; !status && i < count; i++)
        piece->curve.points[i] = bt_iges_tuple(entity, tuples, i % tuples.count);
    piece->end = (double)(count - 1);
    return status;
}

void
bt_iges_power_to_bezier(bt_point_t *points, size_t stride, double length)
{
    bt_point_t a = points[0], b = bt_scale(points[stride], length);
    bt_point_t c = bt_scale(points[2 * stride], length * length);
    bt_point_t d = bt_scale(points[3 * stride], length * length * length);
    points[stride] = bt_add_scaled(a, b, 1. / 3);
    points[2 * stride] = bt_add_scaled(points[stride], bt_add(b, c), 1. / 3);
    points[3 * stride] = bt_add(bt_add(a, b), bt_add(c, d));
}

/* Where rounded coefficients leave a gap between two segments, they meet half way. */
static batten_status_t
read_spline(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_piece_t *piece)
{
    size_t segments = bt_iges_count(entity, 4, 13), used = 0;
    if (segments == 0 || entity->list.count < 6 + 13 * segments)
        return bt_iges_fault(reader, entity, "it has too few coefficients");
    bt_curve_t *curve = &piece->curve;
    if (bt_curve_alloc(&reader->cad.scratch, 3, 3 * segments + 1, false, true, curve))
        return BATTEN_ERROR_MEMORY;

    piece->start = piece->end = bt_iges_real(entity, 5);
    for (size_t i = 0; i < segments; i++) {
        double from = bt_iges_real(entity, 5 + i), to = bt_iges_real(entity, 6 + i);
        if (to == from)
            continue;
        bt_point_t *points = curve->points + 3 * used, joint = points[0];
        for (size_t k = 0, at = 6 + segments + 12 * i; k < 4; k++, at++) {
            points[k] = (bt_point_t){bt_iges_real(entity, at), bt_iges_real(entity, at + 4),
                                     bt_iges_real(entity, at + 8)};
            curve->knots[3 * used + 4 + k] = piece->end = to;
        }
        bt_iges_power_to_bezier(points, 1, to - from);
        if (used++ > 0)
            points[0] = bt_lerp(joint, points[0], 0.5);
    }
    for (size_t k = 0; k < 4; k++)
        curve->knots[k] = piece->start;
    curve->count = 3 * used + 1;
    return BATTEN_OK;
}

/* Knots that should be equal may have been rounded apart, even into the wrong order. */
void
bt_iges_read_knots(const bt_iges_entity_t *entity, size_t index, size_t count, double *knots)
{
    double rounding =
        1e-9 * fabs(bt_iges_real(entity, index + count - 1) - bt_iges_real(entity, index));
    for (size_t i = 0; i < count; i++) {
        knots[i] = bt_iges_real(entity, index + i);
        if (i > 0 && knots[i] < knots[i - 1] && knots[i] >= knots[i - 1] - rounding)
            knots[i] = knots[i - 1];
    }
}

double *
bt_iges_read_weights(const bt_iges_entity_t *entity, size_t index, size_t count, bool is_polynomial,
                     double *weights)
{
    bool are_equal = true;
    for (size_t i = 0; i < count; i++) {
        weights[i] = bt_iges_real(entity, index + i);
        are_equal &= weights[i] == weights[0];
    }
    return are_equal && (is_polynomial || weights[0] != 0) ? NULL : weights;
}

static batten_status_t
read_nurbs(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_piece_t *piece)
{
    int last = bt_iges_integer(entity, 1), degree = bt_iges_integer(entity, 2);
    if (degree < 1 || last < degree)
        return bt_iges_fault(reader, entity, "its degree must be from 1 to its points less one");
    size_t count = (size_t)last + 1, knot_count = count + (size_t)degree + 1;
    size_t weights = 7 + knot_count, points = weights + count, range = points + 3 * count;
    if (entity->list.count < range)
        return bt_iges_fault(reader, entity, "it has too few parameters for its points");

    bt_curve_t *curve = &piece->curve;
    batten_status_t status = bt_check_limit(reader->context, BT_ON_DEGREE, degree, entity->line);
    if (status || (status = bt_curve_alloc(&reader->cad.scratch, degree, count, true, true, curve)))
        return status;
    bt_iges_read_knots(entity, 7, knot_count, curve->knots);
    curve->weights = bt_iges_read_weights(entity, weights, count, bt_iges_integer(entity, 5) == 1,
                                          curve->weights);
    for (size_t i = 0; i < count; i++)
        curve->points[i] = bt_iges_xyz(entity, points + 3 * i);

    double first = curve->knots[degree], end = curve->knots[count];
    piece->start = bt_max(bt_iges_real(entity, range), first);
    piece->end = bt_min(bt_iges_real(entity, range + 1), end);
    if (!(piece->start < piece->end)) {
        piece->start = first;
        piece->end = end;
    }
    return BATTEN_OK;
}

static batten_status_t
read_by_type(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_piece_t *piece)
{
    switch (entity->type) {
    case BT_IGES_ARC:
        return read_arc(reader, entity, piece);
    case BT_IGES_CONIC:
        return read_conic(reader, entity, piece);
    case BT_IGES_POINTS:
        return read_polyline(reader, entity, piece);
    case BT_IGES_LINE:
        return read_line(reader, bt_iges_xyz(entity, 1), bt_iges_xyz(entity, 4), piece);
    case BT_IGES_SPLINE:
        return read_spline(reader, entity, piece);
    case BT_IGES_NURBS:
        return read_nurbs(reader, entity, piece);
    default:
        return bt_iges_fault(reader, entity, "it stands where a curve should");
    }
}

batten_status_t
bt_iges_read_piece(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_piece_t *piece)
{
    *piece = (bt_piece_t){0};
    batten_status_t status = read_by_type(reader, entity, piece);
    if (status)
        return status;
    bt_curve_t *curve = &piece->curve;
    batten_error_t error;
    if (bt_curve_validate(curve, &error))
        return bt_iges_fault(reader, entity, error.message);
    if (curve->knots &&
        (piece->start > curve->knots[curve->degree] || piece->end < curve->knots[curve->count]))
        return bt_curve_trim(&reader->cad.scratch, curve, piece->start, piece->end, curve);
    return BATTEN_OK;
}
