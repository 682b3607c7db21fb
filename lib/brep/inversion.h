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
    const bt_surface_t *nurbs;
    double low[2], length[2]; /* of the domain */
    bool is_closed[2];
    bool has_pole[2][2]; /* whether the low and the high side along each direction is one point */
    bt_point_t poles[2][2];
    size_t seed_count[2];
    bt_point_t *seeds;
} bt_projector_t;

batten_status_t bt_projector_init(const bt_brep_t *brep, const bt_surface_t *nurbs,
                                  bt_projector_t *projector);
/* Appends to an array the parameters of a closed loop of @count points, and those of the first once
 * more. They run on across a seam, so that a loop around the surface ends a period further on. */
batten_status_t bt_project_loop(const bt_projector_t *projector, const bt_point_t *points,
                                size_t count, bt_array_t *parameters);

#endif
