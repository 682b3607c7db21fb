/* Point inversion: from points on a surface to its parameters. */
#ifndef BT_INVERSION_H
#define BT_INVERSION_H

#include "brep/surfaces.h"

static inline double *
bt_coordinate(bt_point_t *point, int direction)
{
    return direction == BT_U ? &point->x : &point->y;
}

/* What is needed to find the parameters of points on a surface. */
typedef struct {
    const bt_brep_t *brep;
    const bt_basis_surface_t *surface;
    const bt_surface_t *nurbs;
    double low[2], length[2]; /* of the domain */
    bool is_closed[2];
    bool has_pole[2][2]; /* whether the low and the high side along each direction is one point */
    bt_point_t poles[2][2];
    size_t seed_count[2], seeds_made;
    bt_point_t *seeds;
    double steps; /* of work that has not been paid for yet */
    bool lacks_memory;
} bt_projector_t;

/* The point of a surface that is nearest to another. */
typedef struct {
    bt_point_t at; /* u as x and v as y */
    bt_point_t slopes[2];
    double distance;
    bool has_jumped; /* the guess led nowhere near, and it was found afresh */
} bt_foot_t;

batten_status_t bt_projector_init(const bt_brep_t *brep, const bt_basis_surface_t *surface,
                                  bt_projector_t *projector);

/* Finds the foot of @target to a millionth of @size. It starts from @guess, unless that is NULL,
 * and afresh if that leads nowhere near. */
bt_foot_t bt_invert(bt_projector_t *projector, bt_point_t target, double size,
                    const bt_point_t *guess);

/* Pays for the work since the last call, and reports any failure. */
batten_status_t bt_projector_settle(bt_projector_t *projector);

/* Drops each vertex of a polyline that repeats the last, or is in the middle of a run along an
 * isoline. Returns how many are left. */
size_t bt_drop_needless_vertices(const bt_projector_t *projector, bt_point_t *points, size_t count);

/* Fills an array with the parameters of a polygon that is within 1e-4 of the size of @loop, and
 * those of its first vertex once more. An edge along an isoline is one exact side. The parameters
 * run on across a seam, so that a loop around the surface ends a period further on. */
batten_status_t bt_project_loop(bt_projector_t *projector, const bt_contour_t *loop,
                                bt_array_t *parameters);

#endif
