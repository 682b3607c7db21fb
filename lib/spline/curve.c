#include "spline/curve.h"

#include "base/error.h"
#include "spline/de_boor.h"

#include <stdlib.h>
#include <string.h>

batten_status_t
bt_validate_knots(int degree, size_t count, const double *knots, batten_error_t *error)
{
    if (degree < 1 || degree > BATTEN_MAX_DEGREE)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "the degree is %d, but must be from 1 to %d",
                        degree, BATTEN_MAX_DEGREE);
    if (count <= (size_t)degree)
        return bt_error(error, BATTEN_ERROR_ARGUMENT,
                        "degree %d needs at least %d control points, not %zu", degree, degree + 1,
                        count);
    if (!knots)
        return BATTEN_OK;

    for (size_t i = 0; i <= count + (size_t)degree; i++) {
        if (!isfinite(knots[i] - knots[0]))
            return bt_error(error, BATTEN_ERROR_ARGUMENT, "knot %zu is not finite", i + 1);
        if (i > 0 && knots[i] < knots[i - 1])
            return bt_error(error, BATTEN_ERROR_ARGUMENT, "knot %zu is less than the one before it",
                            i + 1);
    }
    if (knots[degree] == knots[count])
        return bt_error(error, BATTEN_ERROR_ARGUMENT,
                        "knots %d to %zu are equal, which leaves no range for the parameter",
                        degree + 1, count + 1);
    return BATTEN_OK;
}

batten_status_t
bt_validate_points(const bt_point_t *points, const double *weights, size_t count,
                   batten_error_t *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!bt_is_finite(points[i]))
            return bt_error(error, BATTEN_ERROR_ARGUMENT, "control point %zu is not finite", i + 1);
        if (weights && !(weights[i] > 0))
            return bt_error(error, BATTEN_ERROR_ARGUMENT, "weight %zu is not positive", i + 1);
        if (weights && !(weights[i] > 1e-100 && weights[i] < 1e100))
            return bt_error(error, BATTEN_ERROR_ARGUMENT,
                            "weight %zu is not between 1e-100 and 1e100", i + 1);
    }
    return BATTEN_OK;
}

batten_status_t
bt_curve_validate(const bt_curve_t *curve, batten_error_t *error)
{
    batten_status_t status = bt_validate_knots(curve->degree, curve->count, curve->knots, error);
    if (status)
        return status;
    if (!curve->knots && (curve->count - 1) % (size_t)curve->degree != 0)
        return bt_error(error, BATTEN_ERROR_ARGUMENT,
                        "%zu control points do not make whole Bézier pieces of degree %d",
                        curve->count, curve->degree);
    return bt_validate_points(curve->points, curve->weights, curve->count, error);
}

batten_status_t
bt_curve_alloc(bt_arena_t *arena, int degree, size_t count, bool rational, bool knots,
               bt_curve_t *curve)
{
    *curve =
        (bt_curve_t){degree, count, .points = bt_arena_alloc(arena, count, sizeof(bt_point_t))};
    if (!curve->points)
        return BATTEN_ERROR_MEMORY;
    if (rational)
        curve->weights = bt_arena_alloc(arena, count, sizeof(double));
    if (knots)
        curve->knots = bt_arena_alloc(arena, count + (size_t)degree + 1, sizeof(double));
    return (rational && !curve->weights) || (knots && !curve->knots) ? BATTEN_ERROR_MEMORY
                                                                     : BATTEN_OK;
}

void
bt_clamped_knots(int degree, size_t count, double *knots)
{
    for (size_t i = 0; i <= count + (size_t)degree; i++)
        knots[i] = bt_clamp(((double)i - degree) / ((double)count - degree), 0, 1);
}

batten_status_t
bt_curve_detach(bt_arena_t *arena, bt_curve_t *curve)
{
    const bt_curve_t source = *curve;
    curve->points = bt_arena_copy(arena, source.points, source.count, sizeof(bt_point_t));
    if (source.weights)
        curve->weights = bt_arena_copy(arena, source.weights, source.count, sizeof(double));
    if (source.knots)
        curve->knots =
            bt_arena_copy(arena, source.knots, source.count + source.degree + 1, sizeof(double));
    bool whole =
        curve->points && (curve->weights || !source.weights) && (curve->knots || !source.knots);
    return whole ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* The copy is one block of memory, and has stored knots. */
batten_curve_t *
batten_curve_copy(const batten_curve_t *curve)
{
    size_t count = curve->count, knot_count = count + (size_t)curve->degree + 1;
    /* The size cannot overflow: it is less than twice that of the points, which exist. */
    size_t numbers = 3 * count + knot_count + (curve->weights ? count : 0);
    batten_curve_t *copy = malloc(sizeof *copy + numbers * sizeof(double));
    if (!copy)
        return NULL;

    *copy = (bt_curve_t){curve->degree, count, .points = (bt_point_t *)(copy + 1)};
    memcpy(copy->points, curve->points, count * sizeof(bt_point_t));
    copy->knots = (double *)(copy->points + count);
    for (size_t i = 0; i < knot_count; i++)
        copy->knots[i] = bt_curve_knot(curve, i);
    if (curve->weights)
        copy->weights = memcpy(copy->knots + knot_count, curve->weights, count * sizeof(double));
    return copy;
}

bool
bt_is_rational(const double *weights, size_t count)
{
    for (size_t i = 0; weights && i < count; i++)
        if (weights[i] != 1)
            return true;
    return false;
}

double
bt_curve_knot(const bt_curve_t *curve, size_t index)
{
    if (curve->knots)
        return curve->knots[index];
    size_t held = index < 1 ? 1 : index > curve->count ? curve->count : index;
    size_t piece = (held - 1) / (size_t)curve->degree;
    return (double)piece;
}

double
bt_curve_first_parameter(const bt_curve_t *curve)
{
    return bt_curve_knot(curve, (size_t)curve->degree);
}

double
bt_curve_last_parameter(const bt_curve_t *curve)
{
    return bt_curve_knot(curve, curve->count);
}

/* Whether the knot at @first is repeated exactly degree + 1 times, @neighbour being the next knot
 * towards the middle. */
static bool
is_clamp(const bt_curve_t *curve, size_t first, size_t neighbour)
{
    const double *knots = curve->knots;
    return !knots || (knots[first] == knots[first + (size_t)curve->degree] &&
                      knots[first] != knots[neighbour]);
}

static bool
starts_clamped(const bt_curve_t *curve)
{
    return is_clamp(curve, 0, (size_t)curve->degree + 1);
}

static bool
ends_clamped(const bt_curve_t *curve)
{
    return is_clamp(curve, curve->count, curve->count - 1);
}

bool
bt_curve_is_clamped(const bt_curve_t *curve)
{
    return starts_clamped(curve) && ends_clamped(curve);
}

size_t
bt_curve_find_span(const bt_curve_t *curve, double t)
{
    double end = bt_curve_last_parameter(curve);
    t = bt_clamp(t, bt_curve_first_parameter(curve), end);

    size_t low = (size_t)curve->degree, high = curve->count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        double knot = bt_curve_knot(curve, middle);
        if (knot <= t && knot < end)
            low = middle;
        else
            high = middle;
    }
    return low;
}

void
bt_curve_derivatives(const bt_curve_t *curve, double t, int order, bt_point_t *result)
{
    t = bt_clamp(t, bt_curve_first_parameter(curve), bt_curve_last_parameter(curve));
    bt_de_boor_window_t window;
    bt_curve_window(curve, bt_curve_find_span(curve, t), &window);
    bt_window_derivatives(&window, t, order, result);
}

bt_point_t
bt_curve_point(const bt_curve_t *curve, double t)
{
    bt_point_t point;
    bt_curve_derivatives(curve, t, 0, &point);
    return point;
}

bt_point_t
bt_curve_start(const bt_curve_t *curve)
{
    return starts_clamped(curve) ? curve->points[0] : bt_curve_point(curve, -INFINITY);
}

bt_point_t
bt_curve_end(const bt_curve_t *curve)
{
    return ends_clamped(curve) ? curve->points[curve->count - 1] : bt_curve_point(curve, INFINITY);
}

void
bt_values_to_bezier(bt_point_t *points, size_t stride)
{
    bt_point_t a = points[0], b = bt_sub(points[stride], a), c = bt_sub(points[2 * stride], a);
    bt_point_t d = bt_sub(points[3 * stride], a);
    points[stride] = bt_add_scaled(bt_add_scaled(bt_add_scaled(a, b, 3), c, -1.5), d, 1. / 3);
    points[2 * stride] = bt_add_scaled(bt_add_scaled(bt_add_scaled(a, b, -1.5), c, 3), d, -5. / 6);
}
