/* NURBS surfaces, of which Bézier and B-spline patches are cases. A surface never changes once it
 * is made. */
#ifndef BATTEN_SURFACE_H
#define BATTEN_SURFACE_H

#include <batten/curve.h>

typedef struct batten_surface batten_surface_t;

/** The two parameters. Each indexes the pairs below. */
typedef enum {
    BATTEN_U,
    BATTEN_V,
} batten_direction_t;

/**
 * Makes a surface on a net of control points, where point (i, j) is at i + j * count[BATTEN_U].
 *
 * Each direction follows the rules of batten_curve_create(). @weights may be NULL, and so may
 * either list of knots; with degree + 1 points each way and no knots, it is a Bézier patch.
 */
BATTEN_API batten_status_t batten_surface_create(const int degree[2], const batten_point_t *points,
                                                 const size_t count[2], const double *weights,
                                                 const double *u_knots, const double *v_knots,
                                                 batten_surface_t **surface, batten_error_t *error);

/** Frees @surface. NULL is allowed. */
BATTEN_API void batten_surface_destroy(batten_surface_t *surface);

BATTEN_API int batten_surface_degree(const batten_surface_t *surface, batten_direction_t direction);

/** The number of control points in one direction. There are degree + 1 more knots. */
BATTEN_API size_t batten_surface_count(const batten_surface_t *surface,
                                       batten_direction_t direction);

/** A control point, weight or knot. Each index counts from 0 and must be in range. */
BATTEN_API batten_point_t batten_surface_control_point(const batten_surface_t *surface, size_t i,
                                                       size_t j);
BATTEN_API double batten_surface_weight(const batten_surface_t *surface, size_t i, size_t j);
BATTEN_API double batten_surface_knot(const batten_surface_t *surface, batten_direction_t direction,
                                      size_t index);

/** The range of one parameter. */
BATTEN_API void batten_surface_domain(const batten_surface_t *surface, batten_direction_t direction,
                                      double *start, double *end);

/**
 * The point at (@u, @v), which are held to the domain. If @partials is not NULL it receives the
 * derivatives by u and by v.
 */
BATTEN_API batten_point_t batten_surface_point(const batten_surface_t *surface, double u, double v,
                                               batten_point_t partials[2]);

/**
 * The unit normal, along the cross product of the derivatives by u and by v. At a pole it is the
 * limit from inside the domain, and where the surface has no area it is zero.
 */
BATTEN_API batten_point_t batten_surface_normal(const batten_surface_t *surface, double u,
                                                double v);

/** Makes the exact curve that runs in the direction @along, where the other parameter is @at. */
BATTEN_API batten_status_t batten_surface_isocurve(const batten_surface_t *surface,
                                                   batten_direction_t along, double at,
                                                   batten_curve_t **curve, batten_error_t *error);

#endif
