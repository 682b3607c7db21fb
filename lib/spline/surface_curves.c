#include "spline/surface_curves.h"

#include "spline/knots.h"
#include "spline/toolkit/edit.h"

enum {
    NET_POINT_STEPS = 10, /* an isoline, or the box, takes a pass over all of the net */
    ADVANCE_SAMPLES = 60, /* paid first for each point of a curve, to refuse a long one at once */
};

bt_box_t
bt_surface_net_box(const bt_surface_t *surface)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < surface->count[BT_U] * surface->count[BT_V]; i++)
        bt_box_add(&box, surface->points[i]);
    return box;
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
bt_surface_breaks(bt_arena_t *arena, const bt_surface_t *surface, bt_direction_t direction,
                  double **breaks, size_t *count)
{
    bt_curve_t basis = {surface->degree[direction], surface->count[direction],
                        .knots = surface->knots[direction]};
    return bt_curve_breaks(arena, &basis, breaks, count);
}

static batten_status_t
isoline_between(bt_arena_t *arena, const bt_surface_t *surface, bt_direction_t along, double at,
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
        status = isoline_between(arena, surface, along, ends[!along][i == 1 || i == 2],
                                 ends[along][i >= 2], ends[along][i < 2], &sides[i]);
    }
    return status;
}

typedef struct {
    const bt_surface_t *surface;
    const bt_curve_t *curve;
} lifting_t;

static bt_point_t
lifted_point(const void *closure, double t)
{
    const lifting_t *lifting = closure;
    bt_point_t at = bt_curve_point(lifting->curve, t);
    return bt_surface_point(lifting->surface, at.x, at.y, NULL);
}

static batten_status_t
spend_work(void *context, double steps)
{
    return bt_spend(context, BT_ON_WORK, steps, 0);
}

batten_status_t
bt_surface_lift(bt_context_t *context, bt_arena_t *arena, const bt_surface_t *surface,
                const bt_curve_t *curve, bt_curve_t *result)
{
    bt_point_t from = bt_curve_start(curve), to = bt_curve_end(curve);
    bt_meter_t meter = {spend_work, context, bt_curve_cost(curve) + bt_surface_cost(surface)};
    double net = (double)(surface->count[BT_U] * surface->count[BT_V]);
    if (bt_spend(context, BT_ON_WORK,
                 NET_POINT_STEPS * net + ADVANCE_SAMPLES * (double)curve->count * meter.point_cost,
                 0))
        return BATTEN_ERROR_LIMIT;
    batten_status_t status = BATTEN_ERROR_ARGUMENT;
    if (curve->count == 2 && from.y == to.y)
        status = isoline_between(arena, surface, BT_U, from.y, from.x, to.x, result);
    else if (curve->count == 2 && from.x == to.x)
        status = isoline_between(arena, surface, BT_V, from.x, from.y, to.y, result);
    if (status != BATTEN_ERROR_ARGUMENT)
        return status;

    double *breaks;
    bt_function_t function = {
        .point = lifted_point, .closure = &(lifting_t){surface, curve}, .meter = meter};
    if (bt_curve_breaks(arena, curve, &breaks, &function.break_count))
        return BATTEN_ERROR_MEMORY;
    function.breaks = breaks;
    bt_box_t box = bt_surface_net_box(surface);
    return bt_curve_fit_function(arena, &function, 1e-6 * bt_distance(box.low, box.high), result,
                                 NULL);
}
