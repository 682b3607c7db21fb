/* Finding the line or conic that points lie on. */
#ifndef BT_CONIC_FIT_H
#define BT_CONIC_FIT_H

#include "spline/conic.h"

/* Makes @curve the line, circle, ellipse, parabola or hyperbola that passes within @tolerance of
 * @count @points in their order, from the first to the last. There are at least two, and no two in
 * a row are half a turn apart. If there is no such curve, @curve is left with no points. */
batten_status_t bt_fit_conic(bt_arena_t *arena, const bt_point_t *points, size_t count,
                             double tolerance, bt_curve_t *curve);

/* Makes @first go on along @second, if that starts at its end and both are parts of one line,
 * circle or ellipse, to within @tolerance. Sets *@is_united if so. */
batten_status_t bt_unite_conics(bt_arena_t *arena, bt_curve_t *first, const bt_curve_t *second,
                                double tolerance, bool *is_united);

#endif
