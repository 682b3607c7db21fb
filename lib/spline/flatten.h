/* Curves as lines or cubics, within a tolerance. */
#ifndef BT_FLATTEN_H
#define BT_FLATTEN_H

#include "spline/span.h"

/* Receives the end of a chord, and the curve's parameter there. */
typedef batten_status_t (*bt_chord_func_t)(void *closure, bt_point_t to, double t);

/* Reports the chords of @span, but not its start. No point of the span is further than @tolerance
 * from them, and where it turns back on itself, so do they. A tolerance too fine for the
 * coordinates' precision is widened to that. */
batten_status_t bt_flatten_span(const bt_span_t *span, double tolerance, bt_chord_func_t emit,
                                void *closure);

/* The same for a whole curve, whose start is reported first. */
batten_status_t bt_flatten_curve(const bt_curve_t *curve, double tolerance, bt_chord_func_t emit,
                                 void *closure);

/* Reports @span as cubics: one, exactly, for a polynomial of degree 3 or less; otherwise few, which
 * keep its tangents and stay within @tolerance. */
batten_status_t bt_span_to_cubics(const bt_span_t *span, double tolerance, batten_cubic_func_t emit,
                                  void *closure);

#endif
