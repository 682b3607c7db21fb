/* Curves on a surface. */
#ifndef BT_SURFACE_CURVES_H
#define BT_SURFACE_CURVES_H

#include "spline/surface.h"
#include "spline/toolkit/edit.h"

/* The exact sides of the part @range of the domain, anticlockwise from its low corner. */
batten_status_t bt_surface_sides(bt_arena_t *arena, const bt_surface_t *surface, bt_rect_t range,
                                 bt_curve_t sides[4]);

batten_status_t bt_isoline_between(bt_arena_t *arena, const bt_surface_t *surface,
                                   bt_direction_t along, double at, double from, double to,
                                   bt_curve_t *curve);

/* Fits @function, which is smooth between the knots of @guide. Returns BATTEN_ERROR_ARGUMENT if it
 * is not continuous. */
batten_status_t bt_fit_between_knots(bt_arena_t *arena, bt_function_t function,
                                     const bt_curve_t *guide, double tolerance, bt_curve_t *result);

/* The box around the control points. */
bt_box_t bt_surface_net_box(const bt_surface_t *surface);

/* The ends of the spans of @curve, in order. Only its knots are read. */
batten_status_t bt_curve_breaks(bt_arena_t *arena, const bt_curve_t *curve, double **breaks,
                                size_t *count);
batten_status_t bt_surface_breaks(bt_arena_t *arena, const bt_surface_t *surface,
                                  bt_direction_t direction, double **breaks, size_t *count);

#endif
