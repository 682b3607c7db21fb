#include "spline/recognize.h"

#include <float.h>

#define TURN (2 * M_PI)

/* An arc this much flatter than its own length has a centre that doubles cannot place well. */
#define GREATEST_RADIUS 1e6

bt_affine_t
bt_frame_from_normal(bt_point_t normal)
{
    bt_point_t z = bt_normalize(normal);
    if (!(bt_dot(z, z) > 0.5))
        return BT_AFFINE_IDENTITY;
    bool near_pole = fabs(z.x) < 1.0 / 64 && fabs(z.y) < 1.0 / 64;
    bt_point_t x = bt_normalize(bt_cross(near_pole ? bt_xy(0, 1) : (bt_point_t){0, 0, 1}, z));
    return (bt_affine_t){.x = x, .y = bt_cross(z, x), .z = z};
}

/* A curve crosses a plane no more often than its control polygon does, so it is enough that the
 * control points advance along the chord. */
static bool
is_line(const bt_curve_t *curve, double tolerance)
{
    bt_point_t start = bt_curve_start(curve), end = bt_curve_end(curve);
    bt_point_t direction = bt_normalize(bt_sub(end, start));
    double reached = -INFINITY;
    for (size_t i = 0; i < curve->count; i++) {
        bt_point_t offset = bt_sub(curve->points[i], start);
        double along = bt_dot(offset, direction);
        if (bt_norm(bt_add_scaled(offset, direction, -along)) > tolerance ||
            along < reached - tolerance)
            return false;
        reached = bt_max(reached, along);
    }
    return true;
}

/* The circle that runs through three points of @curve in their order. */
static bool
guess_circle(const bt_curve_t *curve, double size, bt_arc_t *arc)
{
    double first = bt_curve_first_parameter(curve), last = bt_curve_last_parameter(curve);
    bt_point_t start = bt_curve_start(curve), end = bt_curve_end(curve);
    bool nearly_closed = bt_distance(start, end) < size / 4;
    double step = (last - first) / (nearly_closed ? 3 : 2);
    bt_point_t a = bt_sub(bt_curve_point(curve, first + step), start);
    bt_point_t b = bt_sub(nearly_closed ? bt_curve_point(curve, last - step) : end, start);

    bt_point_t normal = bt_cross(a, b);
    bt_point_t sum = bt_sub(bt_scale(b, bt_dot(a, a)), bt_scale(a, bt_dot(b, b)));
    bt_point_t offset = bt_scale(bt_cross(sum, normal), 0.5 / bt_dot(normal, normal));
    double radius = bt_norm(offset);
    bt_affine_t frame = bt_frame_from_normal(normal);
    *arc = (bt_arc_t){.center = bt_add(start, offset),
                      .x_axis = bt_scale(frame.x, radius),
                      .y_axis = bt_scale(frame.y, radius)};
    return radius > 0 && radius < GREATEST_RADIUS * size;
}

/* Turns two conjugate half-diameters into the major and the minor axis, keeping their sense. */
static void
find_principal_axes(bt_arc_t *arc)
{
    bt_point_t x = arc->x_axis, y = arc->y_axis;
    double angle = atan2(2 * bt_dot(x, y), bt_dot(x, x) - bt_dot(y, y)) / 2;
    arc->x_axis = bt_add_scaled(bt_scale(x, cos(angle)), y, sin(angle));
    arc->y_axis = bt_add_scaled(bt_scale(y, cos(angle)), x, -sin(angle));
}

/* The ellipse of the span that turns most. A rational quadratic whose end weights are scaled to 1
 * is the affine image of a circular arc, and its middle weight is the cosine of half the sweep. */
static bool
guess_ellipse(const bt_curve_t *curve, double size, bt_arc_t *arc)
{
    double least = 1;
    bt_span_t span;
    for (size_t cursor = 0; bt_curve_next_span(curve, &cursor, &span);) {
        double cosine = span.points[1].w / sqrt(span.points[0].w * span.points[2].w);
        if (!(cosine < least))
            continue;
        least = cosine;
        bt_point_t from = bt_span_control_point(&span, 0), to = bt_span_control_point(&span, 2);
        bt_point_t middle = bt_lerp(from, to, 0.5);
        double sine2 = (1 - cosine) * (1 + cosine);
        arc->x_axis = bt_scale(bt_sub(bt_span_control_point(&span, 1), middle), cosine / sine2);
        arc->y_axis = bt_scale(bt_sub(to, middle), 1 / sqrt(sine2));
        arc->center = bt_add_scaled(middle, arc->x_axis, -cosine);
    }
    if (least == 1)
        return false;
    find_principal_axes(arc);
    return bt_norm(arc->x_axis) < GREATEST_RADIUS * size &&
           bt_norm(arc->y_axis) > bt_norm(arc->x_axis) / GREATEST_RADIUS;
}

/* Whether @curve runs forwards along @arc, whose start and sweep it sets. A span of degree n that
 * meets a conic at more than 2n points lies on it. Unless it may be a conic itself,
 * twice as many are tried, for the sake of spans that only come close. */
static bool
follow_arc(const bt_curve_t *curve, double tolerance, bt_arc_t *arc)
{
    double slack = tolerance / bt_norm(arc->x_axis);
    double start = bt_arc_angle(arc, bt_curve_start(curve)), angle = start, sweep = 0;
    int samples = curve->degree == 2 && curve->weights ? 4 : 4 * curve->degree;
    bt_span_t span;
    for (size_t cursor = 0; bt_curve_next_span(curve, &cursor, &span);) {
        for (int i = 0; i <= samples; i++) {
            bt_point_t point = bt_span_point(&span, (double)i / samples);
            double next = bt_arc_angle(arc, point), step = remainder(next - angle, TURN);
            if (!(bt_distance(point, bt_arc_point(arc, next)) <= tolerance) || step < -slack)
                return false;
            sweep += step;
            angle = next;
        }
    }
    arc->start = start < -4 * DBL_EPSILON ? start + TURN : bt_max(start, 0);
    arc->sweep = sweep > TURN - slack ? TURN : sweep;
    return sweep > 0 && sweep <= TURN + slack;
}

bt_form_t
bt_curve_recognize(const bt_curve_t *curve, double tolerance, bt_arc_t *arc)
{
    bt_box_t box = bt_curve_control_box(curve);
    double size = bt_distance(box.low, box.high);
    tolerance = bt_max(tolerance, 1e-11 * size + 64 * DBL_EPSILON * bt_norm(curve->points[0]));

    if (is_line(curve, tolerance))
        return BT_FORM_LINE;
    if (curve->degree > 1 && guess_circle(curve, size, arc) && follow_arc(curve, tolerance, arc))
        return BT_FORM_CIRCLE;
    if (curve->degree == 2 && curve->weights && guess_ellipse(curve, size, arc) &&
        follow_arc(curve, tolerance, arc))
        return BT_FORM_ELLIPSE;
    return BT_FORM_FREE;
}

bt_form_t
bt_span_recognize(const bt_span_t *span, double tolerance, bt_arc_t *arc)
{
    bt_point_t points[BATTEN_MAX_DEGREE + 1];
    double weights[BATTEN_MAX_DEGREE + 1];
    for (int i = 0; i <= span->degree; i++) {
        points[i] = bt_span_control_point(span, i);
        weights[i] = span->points[i].w;
    }
    bt_curve_t curve = {.degree = span->degree,
                        .count = (size_t)span->degree + 1,
                        .points = points,
                        .weights = span->rational ? weights : NULL};
    return bt_curve_recognize(&curve, tolerance, arc);
}
