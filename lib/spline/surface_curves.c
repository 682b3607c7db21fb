#include "spline/surface_curves.h"

#include "spline/knots.h"

bt_box_t
bt_surface_net_box(const bt_surface_t *surface)
{
    return bt_box_around(surface->points, surface->count[BT_U] * surface->count[BT_V]);
}

batten_status_t
bt_curve_breaks(bt_arena_t *arena, const bt_curve_t *curve, double **breaks, size_t *count)
{
    *count = 0;
    *breaks = bt_arena_alloc(arena, curve->count, sizeof **breaks);
    if (!*breaks)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = (size_t)curve->degree; i <= curve->count; i++) {
        double knot = bt_curve_knot(curve, i);
        if (*count == 0 || knot > (*breaks)[*count - 1])
            (*breaks)[(*count)++] = knot;
    }
    return BATTEN_OK;
}

batten_status_t
bt_fit_between_knots(bt_arena_t *arena, bt_function_t function, const bt_curve_t *guide,
                     double tolerance, bt_curve_t *result)
{
    double *breaks;
    batten_status_t status = bt_curve_breaks(arena, guide, &breaks, &function.break_count);
    function.breaks = breaks;
    return status ? status : bt_curve_fit_function(arena, &function, tolerance, result, NULL);
}

batten_status_t
bt_surface_breaks(bt_arena_t *arena, const bt_surface_t *surface, bt_direction_t direction,
                  double **breaks, size_t *count)
{
    bt_curve_t basis = {surface->degree[direction], surface->count[direction],
                        .knots = surface->knots[direction]};
    return bt_curve_breaks(arena, &basis, breaks, count);
}

batten_status_t
bt_isoline_between(bt_arena_t *arena, const bt_surface_t *surface, bt_direction_t along, double at,
                   double from, double to, bt_curve_t *curve)
{
    batten_status_t status;
    if ((status = bt_surface_isocurve(arena, surface, along, at, curve)) ||
        (status = bt_curve_trim(arena, curve, bt_min(from, to), bt_max(from, to), curve)))
        return status;
    return from < to ? BATTEN_OK : bt_curve_reverse(arena, curve, curve);
}

batten_status_t
bt_surface_sides(bt_arena_t *arena, const bt_surface_t *surface, bt_rect_t range,
                 bt_curve_t sides[4])
{
    double ends[2][2] = {{range.x, range.x + range.width}, {range.y, range.y + range.height}};
    batten_status_t status = BATTEN_OK;
    for (int i = 0; !status && i < 4; i++) {
        bt_direction_t along = i % 2 ? BT_V : BT_U;
        status = bt_isoline_between(arena, surface, along, ends[!along][i == 1 || i == 2],
                                    ends[along][i >= 2], ends[along][i < 2], &sides[i]);
    }
    return status;
}
