/* About how long it takes to find one point, in the steps that the limit on work counts. */
#ifndef BT_COST_H
#define BT_COST_H

#include "base/budget.h"
#include "spline/surface.h"

static inline double
bt_curve_cost(const bt_curve_t *curve)
{
    return 40 + 1.5 * curve->degree * curve->degree;
}

/* Returns the cost of finding the nearest point on @curve. */
static inline double
bt_nearest_cost(const bt_curve_t *curve)
{
    return (100 + 2 * (double)curve->count) * bt_curve_cost(curve);
}

static inline double
bt_surface_cost(const bt_surface_t *surface)
{
    double u = surface->degree[BT_U], v = surface->degree[BT_V];
    return 100 + 1.5 * (u * u * (v + 1) + v * v);
}

/* For how many a control point counts: the work of drawing it grows with the square of @degree. */
static inline double
bt_degree_weight(int degree)
{
    return bt_max(degree * degree / 16.0, 1);
}

/* Who pays for a fit as it goes. A refusal ends the fit with the same status. */
typedef struct {
    bt_context_t *context; /* NULL if it is free */
    double point_cost;     /* of the source */
} bt_meter_t;

#endif
