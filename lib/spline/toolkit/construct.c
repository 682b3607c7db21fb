/* Curves from control points. */
#include "spline/toolkit/construct.h"

#include "base/error.h"

#include <string.h>

static batten_status_t
check_count(const char *what, size_t count, size_t least, batten_error_t *error)
{
    if (count >= least)
        return BATTEN_OK;
    return bt_error(error, BATTEN_ERROR_ARGUMENT, "%s needs at least %zu points, not %zu", what,
                    least, count);
}

static batten_status_t
check_degree(int degree, batten_error_t *error)
{
    if (degree >= 1 && degree <= BATTEN_MAX_DEGREE)
        return BATTEN_OK;
    return bt_error(error, BATTEN_ERROR_ARGUMENT, "the degree is %d, but must be from 1 to %d",
                    degree, BATTEN_MAX_DEGREE);
}

/* The Bézier handles lie a third of each step along the tangents. With double knots the inner
 * points follow from the handles on either side, so they are not stored. */
batten_status_t
bt_curve_hermite(bt_arena_t *arena, const bt_point_t *points, const bt_point_t *tangents,
                 const double *parameters, size_t count, bt_curve_t *curve, batten_error_t *error)
{
    batten_status_t status = check_count("a Hermite curve", count, 2, error);
    if (status != BATTEN_OK)
        return status;
    for (size_t i = 1; parameters && i < count; i++)
        if (!(parameters[i] > parameters[i - 1]))
            return bt_error(error, BATTEN_ERROR_ARGUMENT,
                            "parameter %zu is not greater than the one before it", i + 1);
    if (bt_curve_alloc(arena, 3, 2 * count, false, true, curve) != BATTEN_OK)
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);

    double *knots = curve->knots;
    for (size_t i = 0; i < count; i++)
        knots[2 * i + 2] = knots[2 * i + 3] = parameters ? parameters[i] : (double)i;
    knots[0] = knots[1] = knots[2];
    knots[2 * count + 3] = knots[2 * count + 2] = knots[2 * count + 1];
    for (size_t i = 0; i < count; i++) {
        const double *t = &knots[2 * i + 2];
        curve->points[2 * i] = bt_add_scaled(points[i], tangents[i], (t[-1] - t[0]) / 3);
        curve->points[2 * i + 1] = bt_add_scaled(points[i], tangents[i], (t[2] - t[0]) / 3);
    }
    return bt_curve_validate(curve, error);
}

/* Makes a B-spline on even knots whose control points go on round @points for @extra more. */
static batten_status_t
wrap_points(bt_arena_t *arena, int degree, const bt_point_t *points, size_t count,
            const double *weights, size_t extra, bt_curve_t *curve)
{
    if (bt_curve_alloc(arena, degree, count + extra, weights != NULL, true, curve) != BATTEN_OK)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < curve->count; i++) {
        curve->points[i] = points[i % count];
        if (weights)
            curve->weights[i] = weights[i % count];
    }
    for (size_t i = 0; i <= curve->count + degree; i++)
        curve->knots[i] = ((double)i - degree) / (double)(curve->count - degree);
    return BATTEN_OK;
}

batten_status_t
bt_curve_uniform(bt_arena_t *arena, int degree, const bt_point_t *points, size_t count,
                 const double *weights, bt_curve_t *curve, batten_error_t *error)
{
    batten_status_t status = check_degree(degree, error);
    if (status == BATTEN_OK)
        status = check_count("a B-spline of this degree", count, (size_t)degree + 1, error);
    if (status == BATTEN_OK)
        status =
            bt_error_plain(error, wrap_points(arena, degree, points, count, weights, 0, curve));
    return status == BATTEN_OK ? bt_curve_validate(curve, error) : status;
}

batten_status_t
bt_curve_periodic(bt_arena_t *arena, int degree, const bt_point_t *points, size_t count,
                  const double *weights, const double *breaks, bt_curve_t *curve,
                  batten_error_t *error)
{
    batten_status_t status = check_degree(degree, error);
    if (status == BATTEN_OK)
        status = check_count("a periodic B-spline", count, 2, error);
    if (status != BATTEN_OK)
        return status;
    if (wrap_points(arena, degree, points, count, weights, degree, curve) != BATTEN_OK)
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);

    if (breaks) {
        double period = breaks[count] - breaks[0];
        memcpy(curve->knots + degree, breaks, (count + 1) * sizeof *breaks);
        for (int i = 1; i <= degree; i++) {
            curve->knots[degree - i] =
                bt_min(curve->knots[degree - i + count] - period, curve->knots[degree - i + 1]);
            curve->knots[degree + count + i] =
                bt_max(curve->knots[degree + i] + period, curve->knots[degree + count + i - 1]);
        }
    }
    return bt_curve_validate(curve, error);
}

/* Farin's construction: each leg of the polygon carries two Bézier handles, which divide it as
 * gamma : 1 : bias² gamma, and each joint divides the line between two handles as 1 : bias. */
batten_status_t
bt_curve_beta_spline(bt_arena_t *arena, const bt_point_t *points, size_t count, double bias,
                     double tension, bool closed, bt_curve_t *curve, batten_error_t *error)
{
    batten_status_t status = check_count("a beta-spline", count, closed ? 3 : 4, error);
    if (status != BATTEN_OK)
        return status;
    if (!(bias > 0 && isfinite(bias)))
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "the bias must be a positive number");
    double gamma = 2 * (1 + bias) / (tension + 2 * bias * (1 + bias));
    if (!(gamma > 0 && isfinite(gamma)))
        return bt_error(error, BATTEN_ERROR_ARGUMENT,
                        "the tension must be a number above -2 bias (1 + bias)");

    size_t pieces = closed ? count : count - 3;
    if (bt_curve_alloc(arena, 3, 3 * pieces + 1, false, true, curve) != BATTEN_OK)
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);
    double whole = gamma + 1 + bias * bias * gamma;
    double near = gamma / whole, far = (gamma + 1) / whole;
    for (size_t i = 0; i <= pieces; i++) {
        bt_point_t vertex = points[(i + 1) % count], next = points[(i + 2) % count];
        bt_point_t arrival = bt_lerp(points[i % count], vertex, far);
        bt_point_t departure = bt_lerp(vertex, next, near);
        curve->points[3 * i] = bt_lerp(arrival, departure, 1 / (1 + bias));
        if (i < pieces) {
            curve->points[3 * i + 1] = departure;
            curve->points[3 * i + 2] = bt_lerp(vertex, next, far);
        }
        for (size_t k = 1; k <= 3; k++)
            curve->knots[3 * i + k] = (double)i / (double)pieces;
    }
    curve->knots[3 * pieces + 4] = 1;
    return bt_curve_validate(curve, error);
}

batten_status_t
bt_curve_conic(bt_arena_t *arena, const bt_point_t points[3], double rho, bt_curve_t *curve,
               batten_error_t *error)
{
    if (!(rho > 0 && rho < 1))
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "rho must be between 0 and 1");
    const double weights[3] = {1, rho / (1 - rho), 1};
    if (wrap_points(arena, 2, points, 3, rho == 0.5 ? NULL : weights, 0, curve) != BATTEN_OK)
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);
    bt_clamped_knots(2, 3, curve->knots);
    return bt_curve_validate(curve, error);
}
