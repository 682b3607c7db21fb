/* How the public calls hand over a curve. */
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

#endif
