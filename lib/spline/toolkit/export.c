#include "spline/toolkit/export.h"

#include "base/error.h"

batten_status_t
bt_draft_export(bt_draft_t *draft, batten_status_t status, batten_curve_t **result,
                batten_error_t *error)
{
    *result = NULL;
    if (status == BATTEN_OK)
        status = bt_curve_validate(&draft->curve, error);
    if (status == BATTEN_OK) {
        *result = batten_curve_copy(&draft->curve);
        status = *result ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    }
    bt_arena_release(&draft->arena);
    return status == BATTEN_ERROR_MEMORY ? bt_error_plain(error, status) : status;
}

bt_curve_t *
bt_gather_curves(bt_arena_t *arena, const batten_curve_t *const *curves, size_t count)
{
    bt_curve_t *chain = bt_arena_alloc(arena, count, sizeof *chain);
    for (size_t i = 0; chain && i < count; i++)
        chain[i] = *curves[i];
    return chain;
}
