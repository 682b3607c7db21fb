/* The public face of a surface. */
#include <batten/surface.h>

#include "base/error.h"
#include "spline/surface.h"
#include "spline/toolkit/export.h"

#include <stdlib.h>

/* What batten_surface_create() hands out the first member of. */
typedef struct {
    bt_surface_t surface;
    bt_arena_t arena;
} owned_surface_t;

batten_status_t
batten_surface_create(const int degree[2], const batten_point_t *points, const size_t count[2],
                      const double *weights, const double *u_knots, const double *v_knots,
                      batten_surface_t **surface, batten_error_t *error)
{
    *surface = NULL;
    bt_surface_t given = {{degree[0], degree[1]},
                          {count[0], count[1]},
                          {(double *)u_knots, (double *)v_knots},
                          (bt_point_t *)points,
                          (double *)weights};
    batten_status_t status = bt_surface_validate(&given, error);
    if (status != BATTEN_OK)
        return status;
    owned_surface_t *owned = calloc(1, sizeof *owned);
    if (!owned || bt_surface_copy(&owned->arena, &given, &owned->surface)) {
        batten_surface_destroy((batten_surface_t *)owned);
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);
    }
    *surface = (batten_surface_t *)owned;
    return BATTEN_OK;
}

void
batten_surface_destroy(batten_surface_t *surface)
{
    owned_surface_t *owned = (owned_surface_t *)surface;
    if (owned)
        bt_arena_release(&owned->arena);
    free(owned);
}

int
batten_surface_degree(const batten_surface_t *surface, batten_direction_t direction)
{
    return surface->degree[direction];
}

size_t
batten_surface_count(const batten_surface_t *surface, batten_direction_t direction)
{
    return surface->count[direction];
}

batten_point_t
batten_surface_control_point(const batten_surface_t *surface, size_t i, size_t j)
{
    return surface->points[i + j * surface->count[BT_U]];
}

double
batten_surface_weight(const batten_surface_t *surface, size_t i, size_t j)
{
    return surface->weights ? surface->weights[i + j * surface->count[BT_U]] : 1;
}

double
batten_surface_knot(const batten_surface_t *surface, batten_direction_t direction, size_t index)
{
    return surface->knots[direction][index];
}

void
batten_surface_domain(const batten_surface_t *surface, batten_direction_t direction, double *start,
                      double *end)
{
    *start = surface->knots[direction][surface->degree[direction]];
    *end = surface->knots[direction][surface->count[direction]];
}

batten_point_t
batten_surface_point(const batten_surface_t *surface, double u, double v,
                     batten_point_t partials[2])
{
    return bt_surface_point(surface, u, v, partials);
}

/* The normal a fraction @inwards of the way to the middle of the domain; zero if one derivative is
 * negligible there, or they are parallel. */
static bt_point_t
normal_near(const bt_surface_t *surface, double u, double v, double inwards)
{
    bt_rect_t domain = bt_surface_domain(surface);
    bt_point_t at =
        bt_lerp(bt_xy(bt_clamp(u, domain.x, domain.x + domain.width),
                      bt_clamp(v, domain.y, domain.y + domain.height)),
                bt_xy(domain.x + domain.width / 2, domain.y + domain.height / 2), inwards);
    bt_point_t partials[2];
    bt_surface_point(surface, at.x, at.y, partials);
    bt_point_t a = bt_scale(partials[BT_U], domain.width);
    bt_point_t b = bt_scale(partials[BT_V], domain.height);
    bt_point_t normal = bt_cross(a, b);
    return bt_norm(normal) > 1e-11 * (bt_dot(a, a) + bt_dot(b, b)) ? bt_normalize(normal)
                                                                   : bt_xy(0, 0);
}

batten_point_t
batten_surface_normal(const batten_surface_t *surface, double u, double v)
{
    bt_point_t normal = normal_near(surface, u, v, 0);
    if (bt_norm(normal) > 0)
        return normal;
    /* Richardson's extrapolation to the pole from two places near it. */
    const double step = 1e-5;
    return bt_normalize(bt_sub(bt_scale(normal_near(surface, u, v, step), 2),
                               normal_near(surface, u, v, 2 * step)));
}

batten_status_t
batten_surface_isocurve(const batten_surface_t *surface, batten_direction_t along, double at,
                        batten_curve_t **curve, batten_error_t *error)
{
    bt_draft_t draft = {0};
    batten_status_t status = bt_surface_isocurve(&draft.arena, surface,
                                                 along == BATTEN_U ? BT_U : BT_V, at, &draft.curve);
    return bt_draft_export(&draft, status, curve, error);
}
