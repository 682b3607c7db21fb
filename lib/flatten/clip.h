/* Finding the parts of lines and spans that matter to a window, however far the rest reaches. */
#ifndef BT_CLIP_H
#define BT_CLIP_H

#include "spline/span.h"

/* How far outside its window a visible piece may reach. */
#define BT_CLIP_MARGIN 1024.0

/* On a device, points this close differ by rounding alone. */
#define BT_SAME_PLACE 1e-5

/* Maps @span by @matrix, drops its z, and makes its parameter run from 0 to 1. */
void bt_span_to_device(bt_span_t *span, const bt_matrix_t *matrix);

/* The box around the control points, which holds the span. */
bt_box_t bt_span_hull(const bt_span_t *span);

/* Finds the parameters, from 0 at @from to 1 at @to, between which a line is inside @window.
 * Returns false if it never is. */
bool bt_clip_line(const bt_box_t *window, bt_point_t from, bt_point_t to, double *enter,
                  double *leave);

/* The parameter of each piece runs from 0 to 1. One that is not @visible lies wholly to one side of
 * the window. */
typedef batten_status_t (*bt_piece_func_t)(void *closure, const bt_span_t *piece, bool visible);

/* Reports @span in order, as few pieces: their number grows with the logarithm of its size. */
batten_status_t bt_clip_span(const bt_box_t *window, const bt_span_t *span, bt_piece_func_t emit,
                             void *closure);

#endif
