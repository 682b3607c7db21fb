/* The public face of the constructions. */
#include "base/error.h"
#include "spline/conic.h"
#include "spline/toolkit/construct.h"
#include "spline/toolkit/export.h"

batten_status_t
batten_curve_hermite(const batten_point_t *points, const batten_point_t *tangents,
                     const double *parameters, size_t count, batten_curve_t **curve,
                     batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status =
        bt_curve_hermite(&draft.arena, points, tangents, parameters, count, &draft.curve, error);
    return bt_draft_export(&draft, status, curve, error);
}

batten_status_t
batten_curve_uniform(int degree, const batten_point_t *points, size_t count, const double *weights,
                     bool closed, batten_curve_t **curve, batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status = closed ? bt_curve_periodic(&draft.arena, degree, points, count,
                                                        weights, NULL, &draft.curve, error)
                                    : bt_curve_uniform(&draft.arena, degree, points, count, weights,
                                                       &draft.curve, error);
    return bt_draft_export(&draft, status, curve, error);
}

batten_status_t
batten_curve_beta_spline(const batten_point_t *points, size_t count, double bias, double tension,
                         bool closed, batten_curve_t **curve, batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status = bt_curve_beta_spline(&draft.arena, points, count, bias, tension,
                                                  closed, &draft.curve, error);
    return bt_draft_export(&draft, status, curve, error);
}

batten_status_t
batten_curve_arc(batten_point_t center, batten_point_t x_axis, batten_point_t y_axis, double start,
                 double sweep, batten_curve_t **curve, batten_error_t *error)
{
    bt_arc_t arc = {center, x_axis, y_axis, start, sweep};
    bt_draft_t draft = {0};
    batten_status_t status =
        isfinite(start) && isfinite(sweep) && sweep != 0
            ? bt_curve_from_arc(&draft.arena, &arc, &draft.curve)
            : bt_error(error, BATTEN_ERROR_ARGUMENT,
                       "an arc needs finite angles, and a sweep that is not 0");
    return bt_draft_export(&draft, status, curve, error);
}

batten_status_t
batten_curve_conic(batten_point_t start, batten_point_t apex, batten_point_t end, double rho,
                   batten_curve_t **curve, batten_error_t *error)
{
    const bt_point_t points[3] = {start, apex, end};
    bt_draft_t draft = {0};
    batten_status_t status = bt_curve_conic(&draft.arena, points, rho, &draft.curve, error);
    return bt_draft_export(&draft, status, curve, error);
}

batten_status_t
batten_curve_interpolate(batten_method_t method, const batten_point_t *points,
                         const double *parameters, size_t count,
                         const batten_point_t *start_tangent, const batten_point_t *end_tangent,
                         batten_curve_t **curve, batten_error_t *error)
{
    bt_interpolation_t how = {.method = method,
                              .parameters = parameters,
                              .start_tangent = start_tangent,
                              .end_tangent = end_tangent};
    bt_draft_t draft = {0};
    batten_status_t status =
        bt_curve_interpolate(&draft.arena, &how, points, count, &draft.curve, error);
    return bt_draft_export(&draft, status, curve, error);
}

batten_status_t
batten_curve_approximate(const batten_point_t *points, size_t count, double tolerance,
                         double corner_angle, batten_curve_t **curve, batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status = bt_curve_approximate(&draft.arena, points, count, tolerance,
                                                  corner_angle, &draft.curve, error);
    return bt_draft_export(&draft, status, curve, error);
}
