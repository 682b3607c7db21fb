/* The edges of a shape that is given as triangles. */
#ifndef BT_MESH_EDGES_H
#define BT_MESH_EDGES_H

#include "brep/wire.h"

/* Adds to the builder, as polylines, the border of a mesh and the creases inside it. @corners has
 * three indices of @points for each triangle; points at the same place count as one. @drawn is the
 * set of the sides that other meshes have given already, which are left out. */
batten_status_t bt_trace_mesh_edges(const bt_brep_t *brep, const bt_point_t *points, size_t count,
                                    const bt_array_t *corners, bt_map_t *drawn);

/* The place in @sides of the side between @a and @b, whichever way it runs; or NULL if memory runs
 * out. *@is_reversed says whether that is against the direction that the set gives it. */
void **bt_side_slot(bt_map_t *sides, bt_point_t a, bt_point_t b, bool *is_reversed);

#endif
