/* Plane curves as chains of circular arcs, for machines that know nothing else. */
#ifndef BT_BIARC_H
#define BT_BIARC_H

#include "base/context.h"
#include "spline/curve.h"

/* Receives the end of an arc, and its bulge: tan(sweep / 4), which is 0 for a line. */
typedef batten_status_t (*bt_bulge_func_t)(void *closure, bt_point_t to, double bulge);

/* Reports arcs from the start of @curve, which lies across the unit vector @normal. They stay
 * within @tolerance of it, as far as dense samples show, and meet without a kink wherever it has
 * none. Working memory comes from @arena. */
batten_status_t bt_curve_to_biarcs(bt_context_t *context, bt_arena_t *arena,
                                   const bt_curve_t *curve, bt_point_t normal, double tolerance,
                                   bt_bulge_func_t emit, void *closure);

#endif
