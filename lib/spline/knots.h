/* Exact operations on a curve. Each result is made in @arena, may share arrays with the original,
 * and may be stored over it. Unless more is said, the only failure is BATTEN_ERROR_MEMORY. */
#ifndef BT_KNOTS_H
#define BT_KNOTS_H

#include "spline/curve.h"

/* Inserts @count knots, which are in order and in the domain. One that would be repeated more than
 * @curve's degree times is left out. The result has stored knots. */
batten_status_t bt_curve_insert_knots(bt_arena_t *arena, const bt_curve_t *curve,
                                      const double *knots, size_t count, bt_curve_t *result);

/* The part from @from to @to, with the same parameter and with stored, clamped knots.
 * Returns BATTEN_ERROR_ARGUMENT if nothing of the domain lies between them. */
batten_status_t bt_curve_trim(bt_arena_t *arena, const bt_curve_t *curve, double from, double to,
                              bt_curve_t *result);

/* The same curve with stored, clamped knots. */
batten_status_t bt_curve_clamp(bt_arena_t *arena, const bt_curve_t *curve, bt_curve_t *result);

/* The same curve, clamped, with every inner knot repeated at least degree times. */
batten_status_t bt_curve_to_bezier(bt_arena_t *arena, const bt_curve_t *curve, bt_curve_t *result);

/* The same points in the other direction, on the same domain. */
batten_status_t bt_curve_reverse(bt_arena_t *arena, const bt_curve_t *curve, bt_curve_t *result);

batten_status_t bt_curve_transform(bt_arena_t *arena, const bt_curve_t *curve,
                                   const bt_affine_t *map, bt_curve_t *result);

#endif
