/* How the public calls take and hand over curves. */
#ifndef BT_EXPORT_H
#define BT_EXPORT_H

#include "spline/curve.h"

/* A curve in the making. All zeros is a fresh one. */
typedef struct {
    bt_arena_t arena;
    bt_curve_t curve;
} bt_draft_t;

/* Frees @draft, and if the work came to a good @status and a valid curve, copies that to *@result.
 * Any failure but for memory has been explained in @error already. */
batten_status_t bt_draft_export(bt_draft_t *draft, batten_status_t status, batten_curve_t **result,
                                batten_error_t *error);

/* The caller's @curves side by side, sharing their arrays; or NULL if memory runs out. */
bt_curve_t *bt_gather_curves(bt_arena_t *arena, const batten_curve_t *const *curves, size_t count);

#endif
