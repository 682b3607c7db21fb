/* From pcurves to curves in space. */
#include "brep/surfaces.h"

#include "spline/surface_curves.h"

enum {
    NET_POINT_STEPS = 10, /* an isoline, or the box, takes a pass over all of the net */
    ADVANCE_SAMPLES = 60, /* paid first for each point of a curve, to refuse a long one at once */
};

typedef struct {
    const bt_basis_surface_t *surface;
    const bt_curve_t *curve;
} lifting_t;

/* A helix runs on past the end of a rail that is a whole turn. */
static double
wrapped(const bt_wire_t *rail, double t)
{
    if (rail->count != 1 || rail->pieces->sweep < 2 * M_PI)
        return t;
    double period = rail->pieces->end - rail->pieces->start;
    return t - period * floor((t - rail->pieces->start) / period);
}

static bt_point_t
lifted_point(const void *closure, double t)
{
    const lifting_t *lifting = closure;
    const bt_wire_t *rails = lifting->surface->rails;
    bt_point_t at = bt_curve_point(lifting->curve, t);
    at = bt_xy(wrapped(&rails[BT_U], at.x), wrapped(&rails[BT_V], at.y));
    at = bt_basis_parameters(lifting->surface, at);
    return bt_surface_point(&lifting->surface->nurbs, at.x, at.y, NULL);
}

batten_status_t
bt_basis_lift(bt_context_t *context, bt_arena_t *arena, const bt_basis_surface_t *surface,
              const bt_curve_t *pcurve, bt_curve_t *result)
{
    bt_function_t image = {
        lifted_point, &(lifting_t){surface, pcurve},
        .meter = {context, 2 * bt_curve_cost(pcurve) + bt_surface_cost(&surface->nurbs)}};
    return bt_fit_between_knots(arena, image, pcurve,
                                1e-6 * bt_box_size(bt_surface_net_box(&surface->nurbs)), result);
}

batten_status_t
bt_surface_lift(bt_context_t *context, bt_arena_t *arena, const bt_surface_t *surface,
                const bt_curve_t *pcurve, bt_curve_t *result)
{
    bt_point_t from = bt_curve_start(pcurve), to = bt_curve_end(pcurve);
    double net = (double)(surface->count[BT_U] * surface->count[BT_V]);
    double point_cost = bt_curve_cost(pcurve) + bt_surface_cost(surface);
    if (bt_spend_on_geometry(context, NET_POINT_STEPS * net +
                                          ADVANCE_SAMPLES * (double)pcurve->count * point_cost))
        return BATTEN_ERROR_LIMIT;
    batten_status_t status = BATTEN_ERROR_ARGUMENT;
    if (pcurve->count == 2 && from.y == to.y)
        status = bt_isoline_between(arena, surface, BT_U, from.y, from.x, to.x, result);
    else if (pcurve->count == 2 && from.x == to.x)
        status = bt_isoline_between(arena, surface, BT_V, from.x, from.y, to.y, result);
    return status != BATTEN_ERROR_ARGUMENT
               ? status
               : bt_basis_lift(context, arena, &(bt_basis_surface_t){.nurbs = *surface}, pcurve,
                               result);
}
