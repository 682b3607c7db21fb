/* The public face of the edits, which checks what the inner ones take for granted. */
#include <batten/edit.h>

#include "base/array.h"
#include "base/error.h"
#include "base/number.h"
#include "spline/knots.h"
#include "spline/toolkit/edit.h"
#include "spline/toolkit/export.h"

static batten_status_t
refuse(batten_curve_t **result, batten_error_t *error, const char *reason)
{
    *result = NULL;
    return bt_error(error, BATTEN_ERROR_ARGUMENT, "%s", reason);
}

static batten_status_t
check_in_domain(const bt_curve_t *curve, double t, batten_error_t *error)
{
    double start = bt_curve_first_parameter(curve), end = bt_curve_last_parameter(curve);
    if (t >= start && t <= end)
        return BATTEN_OK;
    char texts[3][BT_NUMBER_SIZE] = {"the parameter"};
    if (isfinite(t))
        bt_format_exact(texts[0], t);
    bt_format_exact(texts[1], start);
    bt_format_exact(texts[2], end);
    return bt_error(error, BATTEN_ERROR_ARGUMENT, "%s is outside the domain, %s to %s", texts[0],
                    texts[1], texts[2]);
}

static batten_status_t
insert_knots(bt_draft_t *draft, const bt_curve_t *curve, const double *knots, size_t count,
             batten_error_t *error)
{
    double *sorted = bt_arena_alloc(&draft->arena, count, sizeof *sorted);
    if (!sorted)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++) {
        if (check_in_domain(curve, knots[i], error))
            return BATTEN_ERROR_ARGUMENT;
        sorted[i] = knots[i];
    }
    bt_sort_numbers(sorted, count);
    return bt_curve_insert_knots(&draft->arena, curve, sorted, count, &draft->curve);
}

batten_status_t
batten_curve_insert_knots(const batten_curve_t *curve, const double *knots, size_t count,
                          batten_curve_t **result, batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status = insert_knots(&draft, curve, knots, count, error);
    return bt_draft_export(&draft, status, result, error);
}

batten_status_t
batten_curve_refine(const batten_curve_t *curve, batten_curve_t **result, batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status = bt_curve_refine(&draft.arena, curve, &draft.curve);
    return bt_draft_export(&draft, status, result, error);
}

batten_status_t
batten_curve_to_bezier(const batten_curve_t *curve, batten_curve_t **result, batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status = bt_curve_to_bezier(&draft.arena, curve, &draft.curve);
    return bt_draft_export(&draft, status, result, error);
}

batten_status_t
batten_curve_elevate(const batten_curve_t *curve, int degree, batten_curve_t **result,
                     batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status = degree >= curve->degree && degree <= BATTEN_MAX_DEGREE
                                 ? bt_curve_elevate(&draft.arena, curve, degree, &draft.curve)
                                 : bt_error(error, BATTEN_ERROR_ARGUMENT,
                                            "the new degree is %d, but must be from %d to %d",
                                            degree, curve->degree, BATTEN_MAX_DEGREE);
    return bt_draft_export(&draft, status, result, error);
}

batten_status_t
batten_curve_trim(const batten_curve_t *curve, double from, double to, batten_curve_t **result,
                  batten_error_t *error)
{
    *result = NULL;
    if (check_in_domain(curve, from, error) || check_in_domain(curve, to, error))
        return BATTEN_ERROR_ARGUMENT;
    if (from >= to)
        return refuse(result, error, "the part to keep must end after it starts");
    bt_draft_t draft = {0};
    batten_status_t status = bt_curve_trim(&draft.arena, curve, from, to, &draft.curve);
    return bt_draft_export(&draft, status, result, error);
}

batten_status_t
batten_curve_reverse(const batten_curve_t *curve, batten_curve_t **result, batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status = bt_curve_reverse(&draft.arena, curve, &draft.curve);
    return bt_draft_export(&draft, status, result, error);
}

batten_status_t
batten_curve_reparametrize(const batten_curve_t *curve, double start, double end,
                           batten_curve_t **result, batten_error_t *error)
{
    if (!(start < end && isfinite(end - start)))
        return refuse(result, error, "the domain must be finite, and end after it starts");
    bt_draft_t draft = {0};
    batten_status_t status = bt_curve_set_domain(&draft.arena, curve, start, end, &draft.curve);
    return bt_draft_export(&draft, status, result, error);
}

batten_status_t
batten_curve_extend(const batten_curve_t *curve, double before, double after, bool straight,
                    batten_curve_t **result, batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status =
        bt_curve_extend(&draft.arena, curve, before, after, straight, &draft.curve, error);
    return bt_draft_export(&draft, status, result, error);
}

/* Takes for @knot the inner knot that it names to six digits, as a person would type it. */
static batten_status_t
remove_knot(bt_draft_t *draft, const bt_curve_t *curve, double knot, double tolerance,
            batten_error_t *error)
{
    bt_curve_t clamped;
    if (bt_curve_clamp(&draft->arena, curve, &clamped))
        return BATTEN_ERROR_MEMORY;
    size_t span = bt_curve_find_span(&clamped, knot);
    const double *ends = &clamped.knots[span];
    const double *nearest = knot - ends[0] <= ends[1] - knot ? &ends[0] : &ends[1];
    double start = clamped.knots[0], end = clamped.knots[clamped.count];
    if (!(fabs(*nearest - knot) <= 1e-6 * (end - start)) || *nearest == start || *nearest == end)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "the curve has no such inner knot");
    if (bt_curve_remove_knots(&draft->arena, &clamped, nearest, tolerance, &draft->curve))
        return BATTEN_ERROR_MEMORY;
    if (draft->curve.count == clamped.count)
        return bt_error(error, BATTEN_ERROR_ARGUMENT,
                        "removing the knot would move the curve by more than the tolerance");
    return BATTEN_OK;
}

batten_status_t
batten_curve_remove_knot(const batten_curve_t *curve, double knot, double tolerance,
                         batten_curve_t **result, batten_error_t *error)
{
    if (!(tolerance >= 0 && isfinite(tolerance)))
        return refuse(result, error, "the tolerance must be finite and not negative");
    bt_draft_t draft = {0};
    batten_status_t status = remove_knot(&draft, curve, knot, tolerance, error);
    return bt_draft_export(&draft, status, result, error);
}

batten_status_t
batten_curve_remove_knots(const batten_curve_t *curve, double tolerance, batten_curve_t **result,
                          batten_error_t *error)
{
    if (!(tolerance >= 0 && isfinite(tolerance)))
        return refuse(result, error, "the tolerance must be finite and not negative");
    bt_draft_t draft = {0};
    batten_status_t status =
        bt_curve_remove_knots(&draft.arena, curve, NULL, tolerance, &draft.curve);
    return bt_draft_export(&draft, status, result, error);
}

batten_status_t
batten_curve_reduce(const batten_curve_t *curve, int degree, double tolerance,
                    batten_curve_t **result, batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status =
        bt_curve_reduce(&draft.arena, curve, degree, tolerance, &draft.curve, error);
    return bt_draft_export(&draft, status, result, error);
}

batten_status_t
batten_curve_by_length(const batten_curve_t *curve, double tolerance, batten_curve_t **result,
                       batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status =
        bt_curve_by_length(&draft.arena, curve, tolerance, &draft.curve, error);
    return bt_draft_export(&draft, status, result, error);
}

batten_status_t
batten_curve_simplify(const batten_curve_t *curve, double tolerance, double corner_angle,
                      batten_curve_t **result, batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status =
        bt_curve_simplify(&draft.arena, curve, tolerance, corner_angle, &draft.curve, error);
    return bt_draft_export(&draft, status, result, error);
}

batten_status_t
batten_curves_join(const batten_curve_t *const *curves, size_t count, bool closed,
                   batten_continuity_t continuity, batten_curve_t **result, batten_error_t *error)
{
    if (count == 0)
        return refuse(result, error, "there is no curve to join");
    if ((unsigned)continuity > BATTEN_CONTINUITY_C2)
        return refuse(result, error, "there is no such continuity");
    bt_draft_t draft = {0};
    bt_curve_t *chain = bt_gather_curves(&draft.arena, curves, count);
    batten_status_t status =
        chain ? bt_curve_join(&draft.arena, chain, count, closed, continuity, &draft.curve)
              : BATTEN_ERROR_MEMORY;
    return bt_draft_export(&draft, status, result, error);
}
