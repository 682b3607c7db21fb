/* A NURBS surface, and its evaluation. */
#ifndef BT_SURFACE_H
#define BT_SURFACE_H

#include "spline/curve.h"

typedef enum {
    BT_U,
    BT_V,
} bt_direction_t;

/* Each pair is indexed by direction. Point (i, j) is at i + j * count[BT_U]. Like a curve, it is a
 * view of arrays in an arena. */
typedef struct batten_surface {
    int degree[2];
    size_t count[2];
    double *knots[2]; /* count + degree + 1 each, always stored */
    bt_point_t *points;
    double *weights; /* positive; NULL if all are 1 */
} bt_surface_t;

/* Fails with BATTEN_ERROR_ARGUMENT, saying why, unless @surface is as described above. */
batten_status_t bt_surface_validate(const bt_surface_t *surface, batten_error_t *error);

/* Gives @surface, whose degrees and counts are set, zeroed arrays. */
batten_status_t bt_surface_alloc(bt_arena_t *arena, bt_surface_t *surface, bool rational);

/* Copies every array. Where @given has no knots, they are clamped and uniform. */
batten_status_t bt_surface_copy(bt_arena_t *arena, const bt_surface_t *given,
                                bt_surface_t *surface);

/* The domain, with u as x and v as y. */
bt_rect_t bt_surface_domain(const bt_surface_t *surface);

/* The point at (@u, @v), which are held to the domain, and the two first partial derivatives if
 * @partials is not NULL. */
bt_point_t bt_surface_point(const bt_surface_t *surface, double u, double v,
                            bt_point_t partials[2]);

/* The exact curve that runs in direction @along, where the other parameter is @at. */
batten_status_t bt_surface_isocurve(bt_arena_t *arena, const bt_surface_t *surface,
                                    bt_direction_t along, double at, bt_curve_t *curve);

batten_status_t bt_surface_transform(bt_arena_t *arena, const bt_surface_t *surface,
                                     const bt_affine_t *map, bt_surface_t *result);

/* Whether the first and last rows of the net across @d are the same. */
bool bt_surface_is_closed(const bt_surface_t *surface, bt_direction_t d);

#endif
