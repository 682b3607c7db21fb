#include "spline/surface.h"

#include "base/error.h"
#include "spline/de_boor.h"

#include <stdint.h>
#include <string.h>

batten_status_t
bt_surface_validate(const bt_surface_t *surface, batten_error_t *error)
{
    for (int d = BT_U; d <= BT_V; d++) {
        batten_error_t cause;
        if (bt_validate_knots(surface->degree[d], surface->count[d], surface->knots[d], &cause))
            return bt_error(error, BATTEN_ERROR_ARGUMENT, "along %c, %s", "uv"[d], cause.message);
    }
    return bt_validate_points(surface->points, surface->weights,
                              surface->count[BT_U] * surface->count[BT_V], error);
}

batten_status_t
bt_surface_alloc(bt_arena_t *arena, bt_surface_t *surface, bool rational)
{
    if (surface->count[BT_V] && surface->count[BT_U] > SIZE_MAX / surface->count[BT_V])
        return BATTEN_ERROR_MEMORY;
    size_t count = surface->count[BT_U] * surface->count[BT_V];
    surface->points = bt_arena_alloc(arena, count, sizeof(bt_point_t));
    surface->weights = rational ? bt_arena_alloc(arena, count, sizeof(double)) : NULL;
    for (int d = BT_U; d <= BT_V; d++)
        surface->knots[d] = bt_arena_alloc(
            arena, surface->count[d] + (size_t)surface->degree[d] + 1, sizeof(double));
    bool whole = surface->points && (surface->weights || !rational) && surface->knots[BT_U] &&
                 surface->knots[BT_V];
    return whole ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_surface_copy(bt_arena_t *arena, const bt_surface_t *given, bt_surface_t *surface)
{
    *surface = *given;
    if (bt_surface_alloc(arena, surface, given->weights))
        return BATTEN_ERROR_MEMORY;
    size_t total = given->count[BT_U] * given->count[BT_V];
    memcpy(surface->points, given->points, total * sizeof *given->points);
    if (given->weights)
        memcpy(surface->weights, given->weights, total * sizeof *given->weights);
    for (int d = BT_U; d <= BT_V; d++) {
        size_t knot_count = given->count[d] + (size_t)given->degree[d] + 1;
        if (given->knots[d])
            memcpy(surface->knots[d], given->knots[d], knot_count * sizeof(double));
        else
            bt_clamped_knots(given->degree[d], given->count[d], surface->knots[d]);
    }
    return BATTEN_OK;
}

/* A curve with the degree and knots of one direction, but no points. */
static bt_curve_t
basis_along(const bt_surface_t *surface, bt_direction_t d)
{
    return (bt_curve_t){surface->degree[d], surface->count[d], .knots = surface->knots[d]};
}

bt_rect_t
bt_surface_domain(const bt_surface_t *surface)
{
    bt_curve_t u = basis_along(surface, BT_U), v = basis_along(surface, BT_V);
    return bt_box_rect((bt_box_t){bt_xy(bt_curve_first_parameter(&u), bt_curve_first_parameter(&v)),
                                  bt_xy(bt_curve_last_parameter(&u), bt_curve_last_parameter(&v))});
}

/* Gives @window the knots of direction @d around *@t, which it holds to the domain. Returns the
 * index, in that direction, of the first point that the window takes. */
static size_t
open_window(const bt_surface_t *surface, bt_direction_t d, double *t, bt_de_boor_window_t *window)
{
    bt_curve_t basis = basis_along(surface, d);
    *t = bt_clamp(*t, bt_curve_first_parameter(&basis), bt_curve_last_parameter(&basis));
    size_t degree = (size_t)basis.degree, first = bt_curve_find_span(&basis, *t) - degree;
    window->degree = basis.degree;
    memcpy(window->knots, &basis.knots[first + 1], 2 * degree * sizeof(double));
    return first;
}

static void
fill_window(const bt_surface_t *surface, size_t first, size_t stride, bt_de_boor_window_t *window)
{
    for (int i = 0; i <= window->degree; i++, first += stride)
        window->points[i] =
            bt_weighted(surface->points[first], surface->weights ? surface->weights[first] : 1);
}

/* The quotient rule. */
static bt_point_t
partial(bt_weighted_t rate, bt_point_t point, double weight)
{
    bt_point_t numerator = bt_add_scaled((bt_point_t){rate.x, rate.y, rate.z}, point, -rate.w);
    return bt_scale(numerator, 1 / weight);
}

/* The basis functions that are not zero at one parameter, and their derivatives. */
typedef struct {
    size_t first;
    double values[BATTEN_MAX_DEGREE + 1], rates[BATTEN_MAX_DEGREE + 1];
} basis_t;

/* Cox and de Boor's recurrence on the span that starts at @knots (Piegl and Tiller, The NURBS Book,
 * A2.2). The quotients of its last level give the derivatives too (eq. 2.7). */
static inline __attribute__((always_inline)) void
raise_basis(const double *knots, int degree, double t, basis_t *basis)
{
    basis->values[0] = 1;
    basis->rates[0] = 0;
    for (int level = 1; level <= degree; level++) {
        double carried = 0, last = 0;
        for (int i = 0; i < level; i++) {
            double low = knots[i + 1 - level], high = knots[i + 1];
            double quotient = basis->values[i] / (high - low), rising = (t - low) * quotient;
            basis->values[i] = carried + (t == high ? 0 : basis->values[i] - rising);
            basis->rates[i] = degree * (last - quotient);
            carried = rising;
            last = quotient;
        }
        basis->values[level] = carried;
        basis->rates[level] = degree * last;
    }
}

static inline __attribute__((always_inline)) void
find_basis(const bt_surface_t *surface, bt_direction_t d, double t, basis_t *basis)
{
    const double *knots = surface->knots[d];
    int degree = surface->degree[d];
    size_t span = (size_t)degree, past = surface->count[d];
    double end = knots[past];
    t = bt_clamp(t, knots[span], end);
    while (past - span > 1) {
        size_t middle = span + (past - span) / 2;
        *(knots[middle] <= t && knots[middle] < end ? &span : &past) = middle;
    }
    basis->first = span - (size_t)degree;
    /* The usual degrees are spelled out so that the compiler unrolls their loops. */
    if (degree == 1)
        raise_basis(knots + span, 1, t, basis);
    else if (degree == 2)
        raise_basis(knots + span, 2, t, basis);
    else if (degree == 3)
        raise_basis(knots + span, 3, t, basis);
    else
        raise_basis(knots + span, degree, t, basis);
}

static inline void
accumulate(bt_weighted_t *sum, bt_weighted_t term, double factor)
{
    *sum = (bt_weighted_t){sum->x + factor * term.x, sum->y + factor * term.y,
                           sum->z + factor * term.z, sum->w + factor * term.w};
}

bt_point_t
bt_surface_point(const bt_surface_t *surface, double u, double v, bt_point_t partials[2])
{
    basis_t along, across;
    find_basis(surface, BT_U, u, &along);
    find_basis(surface, BT_V, v, &across);

    bt_weighted_t value = {0}, rates[2] = {{0}};
    for (int j = 0; j <= surface->degree[BT_V]; j++) {
        size_t at = along.first + (across.first + (size_t)j) * surface->count[BT_U];
        bt_weighted_t row = {0}, row_rate = {0};
        for (int i = 0; i <= surface->degree[BT_U]; i++, at++) {
            bt_weighted_t point =
                bt_weighted(surface->points[at], surface->weights ? surface->weights[at] : 1);
            accumulate(&row, point, along.values[i]);
            accumulate(&row_rate, point, along.rates[i]);
        }
        accumulate(&value, row, across.values[j]);
        accumulate(&rates[BT_U], row_rate, across.values[j]);
        accumulate(&rates[BT_V], row, across.rates[j]);
    }
    bt_point_t point = bt_unweighted(value);
    for (int d = BT_U; partials && d <= BT_V; d++)
        partials[d] = partial(rates[d], point, value.w);
    return point;
}

batten_status_t
bt_surface_isocurve(bt_arena_t *arena, const bt_surface_t *surface, bt_direction_t along, double at,
                    bt_curve_t *curve)
{
    if (bt_curve_alloc(arena, surface->degree[along], surface->count[along], surface->weights,
                       false, curve))
        return BATTEN_ERROR_MEMORY;
    curve->knots = surface->knots[along];

    bt_direction_t across = along == BT_U ? BT_V : BT_U;
    const size_t strides[] = {[BT_U] = 1, [BT_V] = surface->count[BT_U]};
    bt_de_boor_window_t window;
    size_t first = strides[across] * open_window(surface, across, &at, &window);
    for (size_t i = 0; i < curve->count; i++) {
        bt_weighted_t point;
        fill_window(surface, first + i * strides[along], strides[across], &window);
        bt_window_evaluate(&window, at, 0, &point);
        curve->points[i] = bt_unweighted(point);
        if (curve->weights)
            curve->weights[i] = point.w;
    }
    return BATTEN_OK;
}

batten_status_t
bt_surface_transform(bt_arena_t *arena, const bt_surface_t *surface, const bt_affine_t *map,
                     bt_surface_t *result)
{
    size_t count = surface->count[BT_U] * surface->count[BT_V];
    bt_point_t *points = bt_arena_alloc(arena, count, sizeof *points);
    if (!points)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++)
        points[i] = bt_affine_apply(map, surface->points[i]);
    *result = *surface;
    result->points = points;
    return BATTEN_OK;
}

/* Whether the first and the last points in direction @d are the same. */
bool
bt_surface_is_closed(const bt_surface_t *surface, bt_direction_t d)
{
    const size_t strides[] = {1, surface->count[BT_U]};
    for (size_t i = 0; i < surface->count[!d]; i++) {
        const bt_point_t *line = surface->points + i * strides[!d];
        if (!bt_same_point(line[0], line[(surface->count[d] - 1) * strides[d]]))
            return false;
    }
    return true;
}
