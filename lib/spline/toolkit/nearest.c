/* What the control points tell of where a curve lies: its hull, and its nearest point. */
#include "spline/toolkit/measure.h"

#include "base/error.h"

#include <stdlib.h>
#include <string.h>

enum {
    HALVINGS = 10,
    MAX_NEWTON_STEPS = 60,
};

double
bt_span_bulge(const bt_span_t *span)
{
    bt_point_t start = bt_span_control_point(span, 0);
    bt_point_t end = bt_span_control_point(span, span->degree);
    double most = 0;
    for (int i = 1; i < span->degree; i++)
        most = bt_max(most, bt_segment_distance2(bt_span_control_point(span, i), start, end));
    return sqrt(most);
}

static void
consider(const bt_span_t *span, double t, bt_point_t point, bt_nearest_t *nearest)
{
    double distance = bt_distance(bt_span_point(span, t), point);
    if (distance < nearest->distance)
        *nearest = (bt_nearest_t){distance, bt_span_curve_parameter(span, t)};
}

/* The foot of the perpendicular from @point on a span so short that it has at most one, or else
 * the nearer end: Newton's method, with bisection wherever it would leave the bracket. */
static double
foot(const bt_span_t *span, bt_point_t point)
{
    double low = 0, high = 1, t = 0.5;
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
        bt_point_t d[3];
        bt_span_derivatives(span, t, 2, d);
        bt_point_t offset = bt_sub(d[0], point);
        double receding = bt_dot(offset, d[1]);
        double next = t - receding / (bt_dot(d[1], d[1]) + bt_dot(offset, d[2]));
        *(receding > 0 ? &high : &low) = t;
        if (fabs(next - t) < 1e-10)
            return bt_clamp(next, 0, 1);
        t = next > low && next < high ? next : (low + high) / 2;
        if (high - low < 1e-12)
            break;
    }
    return t < 1e-11 ? 0 : t > 1 - 1e-11 ? 1 : t;
}

static double
least_distance(const bt_span_t *span, bt_point_t point)
{
    return sqrt(bt_segment_distance2(point, bt_span_control_point(span, 0),
                                     bt_span_control_point(span, span->degree))) -
           bt_span_bulge(span);
}

/* Branch and bound, trying the more promising half first. */
static void
approach(const bt_span_t *span, bt_point_t point, int depth, bt_nearest_t *nearest)
{
    if (depth == 0 || span->degree == 1) {
        consider(span, foot(span, point), point, nearest);
        return;
    }
    bt_span_t halves[2];
    bt_span_split(span, 0.5, &halves[0], &halves[1]);
    double bounds[2] = {least_distance(&halves[0], point), least_distance(&halves[1], point)};
    for (int i = 0, first = bounds[1] < bounds[0]; i < 2; i++)
        if (bounds[i ^ first] < nearest->distance)
            approach(&halves[i ^ first], point, depth - 1, nearest);
}

void
bt_span_approach(const bt_span_t *span, bt_point_t point, bt_nearest_t *nearest)
{
    if (least_distance(span, point) < nearest->distance)
        approach(span, point, HALVINGS, nearest);
}

double
batten_curve_nearest(const batten_curve_t *curve, batten_point_t point)
{
    /* The spans' ends give a bound that rules out most spans at a glance. */
    double bound = INFINITY;
    bt_span_t span;
    for (size_t cursor = 0; bt_curve_next_span(curve, &cursor, &span);)
        bound = bt_min(bt_distance(bt_span_control_point(&span, 0), point), bound);

    bt_nearest_t nearest = {INFINITY, bt_curve_first_parameter(curve)};
    for (size_t cursor = 0; bt_curve_next_span(curve, &cursor, &span);)
        if (least_distance(&span, point) <= bound * (1 + 1e-9))
            bt_span_approach(&span, point, &nearest);
    return nearest.t;
}

static int
compare_points(const void *first, const void *second)
{
    const bt_point_t *a = first, *b = second;
    if (a->x != b->x)
        return a->x < b->x ? -1 : 1;
    if (a->y != b->y)
        return a->y < b->y ? -1 : 1;
    return (a->z > b->z) - (a->z < b->z);
}

static bool
turns_left(bt_point_t a, bt_point_t b, bt_point_t c)
{
    return bt_cross(bt_sub(b, a), bt_sub(c, a)).z > 0;
}

/* Andrew's monotone chain: the lower hull from the left, then the upper from the right. */
size_t
bt_convex_hull(bt_point_t *points, size_t count, bt_point_t *corners)
{
    qsort(points, count, sizeof *points, compare_points);
    size_t size = 0, kept = 1;
    for (size_t i = 0; i + 1 < 2 * count; i++) {
        bt_point_t point = points[i < count ? i : 2 * count - 2 - i];
        if (i == count)
            kept = size;
        while (size > kept && !turns_left(corners[size - 2], corners[size - 1], point))
            size--;
        if (size <= count)
            corners[size++] = point;
    }
    if (size == 3 && corners[0].x == corners[1].x && corners[0].y == corners[1].y)
        return 1;
    return size > 1 ? size - 1 : size;
}

batten_status_t
batten_curve_hull(const batten_curve_t *curve, batten_point_t *corners, size_t *count,
                  batten_error_t *error)
{
    bt_point_t *work = calloc(2 * curve->count + 1, sizeof *work);
    if (!work)
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);
    memcpy(work, curve->points, curve->count * sizeof *work);
    *count = bt_convex_hull(work, curve->count, work + curve->count);
    memcpy(corners, work + curve->count, *count * sizeof *work);
    free(work);
    return BATTEN_OK;
}
