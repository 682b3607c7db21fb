/* Lines, circles and ellipses as exact curves. */
#ifndef BT_CONIC_H
#define BT_CONIC_H

#include "spline/curve.h"

/* The points center + x_axis cos a + y_axis sin a, for a from @start to @start + @sweep radians.
 * The axes need not be at right angles. */
typedef struct {
    bt_point_t center, x_axis, y_axis;
    double start, sweep;
} bt_arc_t;

static inline bt_point_t
bt_arc_point(const bt_arc_t *arc, double angle)
{
    return bt_add_scaled(bt_add_scaled(arc->center, arc->x_axis, cos(angle)), arc->y_axis,
                         sin(angle));
}

/* The angle at which an @arc whose axes are at right angles passes @point. */
static inline double
bt_arc_angle(const bt_arc_t *arc, bt_point_t point)
{
    bt_point_t offset = bt_sub(point, arc->center);
    return atan2(bt_dot(offset, arc->y_axis) / bt_dot(arc->y_axis, arc->y_axis),
                 bt_dot(offset, arc->x_axis) / bt_dot(arc->x_axis, arc->x_axis));
}

/* A chain of rational quadratics, of at most a quarter turn each. The sweep may be negative, and is
 * held to one turn; a whole turn ends exactly where it starts. */
batten_status_t bt_curve_from_arc(bt_arena_t *arena, const bt_arc_t *arc, bt_curve_t *curve);

/* The polyline through a copy of @count points, at least two. */
batten_status_t bt_curve_from_points(bt_arena_t *arena, const bt_point_t *points, size_t count,
                                     bt_curve_t *curve);

#endif
