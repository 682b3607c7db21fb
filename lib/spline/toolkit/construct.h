/* The classical ways to make a curve, as batten/construct.h describes them.
 *
 * Each copies what it is given into @arena and makes a valid curve, or fails and says why in
 * @error, which may be NULL. */
#ifndef BT_CONSTRUCT_H
#define BT_CONSTRUCT_H

#include <batten/construct.h>

#include "spline/curve.h"

/* @parameters may be NULL, for 0, 1, 2 and so on. */
batten_status_t bt_curve_hermite(bt_arena_t *arena, const bt_point_t *points,
                                 const bt_point_t *tangents, const double *parameters, size_t count,
                                 bt_curve_t *curve, batten_error_t *error);

/* Makes an unclamped B-spline on 0..1. @weights may be NULL. */
batten_status_t bt_curve_uniform(bt_arena_t *arena, int degree, const bt_point_t *points,
                                 size_t count, const double *weights, bt_curve_t *curve,
                                 batten_error_t *error);

/* Closed, on @count points of which none is repeated for the purpose. @breaks are the count + 1
 * knots of one period, or NULL for even steps on 0..1. @weights may be NULL. */
batten_status_t bt_curve_periodic(bt_arena_t *arena, int degree, const bt_point_t *points,
                                  size_t count, const double *weights, const double *breaks,
                                  bt_curve_t *curve, batten_error_t *error);

batten_status_t bt_curve_beta_spline(bt_arena_t *arena, const bt_point_t *points, size_t count,
                                     double bias, double tension, bool closed, bt_curve_t *curve,
                                     batten_error_t *error);

/* From points[0] to points[2], with the apex between them. For arcs by angle see spline/conic.h. */
batten_status_t bt_curve_conic(bt_arena_t *arena, const bt_point_t points[3], double rho,
                               bt_curve_t *curve, batten_error_t *error);

/* All zeros asks for a natural cubic on chord lengths. */
typedef struct {
    batten_method_t method;
    batten_step_t step;
    const double *parameters; /* one for each point, in place of @step; or NULL */
    bool closed; /* return to the first point, if the last is not there. A natural or clamped
                  * cubic without tangents is then periodic; a periodic one is always closed. */
    /* Derivatives, or NULL. On chord lengths the speed is about 1, so unit vectors suit. */
    const bt_point_t *start_tangent, *end_tangent;
} bt_interpolation_t;

batten_status_t bt_curve_interpolate(bt_arena_t *arena, const bt_interpolation_t *how,
                                     const bt_point_t *points, size_t count, bt_curve_t *curve,
                                     batten_error_t *error);

batten_status_t bt_curve_approximate(bt_arena_t *arena, const bt_point_t *points, size_t count,
                                     double tolerance, double corner_angle, bt_curve_t *curve,
                                     batten_error_t *error);

/* As XML and the command line spell them, in the order of their enumerations, and then NULL. */
extern const char *const bt_method_names[];
extern const char *const bt_step_names[];

#endif
