/* Lengths along a chain of curves, and measures of one span.
 *
 * The rest of measuring needs no arena, so the library too calls it by its public names in
 * batten/measure.h: basis functions, nearest points, frames and continuity. A bt_curve_t is a
 * batten_curve_t. */
#ifndef BT_MEASURE_H
#define BT_MEASURE_H

#include <batten/measure.h>

#include "spline/span.h"

/* A place on a chain of curves. */
typedef struct {
    size_t curve;
    double t;
} bt_location_t;

/* A table of arc lengths, good to about 12 digits. A gap between two curves has no length. */
typedef struct {
    const bt_curve_t *curves; /* not copied */
    double length;
    struct bt_stretch *stretches;
    size_t count;
} bt_ruler_t;

/* Measures @count curves, at least one, such as those of a contour. */
batten_status_t bt_ruler_init(bt_arena_t *arena, const bt_curve_t *curves, size_t count,
                              bt_ruler_t *ruler);

/* The place that is @length from the start, held to the ends. It takes logarithmic time. */
bt_location_t bt_ruler_locate(const bt_ruler_t *ruler, double length);

/* The point there and the direction of travel, a unit vector even at a cusp. */
bt_point_t bt_ruler_point(const bt_ruler_t *ruler, double length, bt_point_t *tangent);

/* From the curve's parameter to the span's own, held to 0..1, and back. */
static inline double
bt_span_parameter(const bt_span_t *span, double t)
{
    return bt_clamp((t - span->start) / (span->end - span->start), 0, 1);
}

static inline double
bt_span_curve_parameter(const bt_span_t *span, double t)
{
    return bt_clamp((1 - t) * span->start + t * span->end, span->start, span->end);
}

/* Moves the start of @span to the origin, so that its derivatives keep their digits however far
 * away it is, and returns where that was. */
bt_point_t bt_span_move_to_origin(bt_span_t *span);

double bt_span_length(const bt_span_t *span);
/* Returns the length of the control polygon, which is no less than the span's. */
double bt_span_polygon_length(const bt_span_t *span);

/* No point of @span is further than this from its chord. */
double bt_span_bulge(const bt_span_t *span);

/* Whether @span has stopped at @t, as at a cusp or a handle of no length. */
bool bt_span_is_at_rest(const bt_span_t *span, double t);

/* The closest point found so far. It starts as {.distance = INFINITY}, or the most that matters. */
typedef struct {
    double distance;
    double t; /* the curve's parameter */
} bt_nearest_t;

/* Updates @nearest if @span comes closer to @point. */
void bt_span_approach(const bt_span_t *span, bt_point_t point, bt_nearest_t *nearest);

/* Sorts @points and stores the corners of their convex hull in x and y, anticlockwise, in @corners,
 * which has room for @count + 1. Returns how many there are. */
size_t bt_convex_hull(bt_point_t *points, size_t count, bt_point_t *corners);

/* The Frenet frame at the span's own parameter @t. At 1 it is the frame on arrival. */
batten_frame_t bt_span_frame(const bt_span_t *span, double t);

/* Adds one to @counts, which is indexed by batten_continuity_t, for each joint in a chain of
 * @count curves: inner knots, the places where two curves meet, and the seam if it is @closed. */
void bt_count_joints(const bt_curve_t *curves, size_t count, bool closed,
                     size_t counts[BATTEN_CONTINUITY_C2 + 1]);

#endif
