/* A trimmed surface as triangles, in a space whose unit is a pixel. */
#ifndef BT_TESSELLATE_H
#define BT_TESSELLATE_H

#include "brep/region.h"

typedef struct {
    bt_point_t point;
    float normal[3];
} bt_grid_vertex_t;

typedef enum {
    BT_CELL_INSIDE,
    BT_CELL_OUTSIDE,
    BT_CELL_CUT, /* by a trim loop, which is then tested at each sample */
} bt_cell_t;

/* A grid over a surface, whose cells are two triangles each. Having no loose joints, it has no
 * cracks. */
typedef struct {
    bt_region_t region;
    size_t count[2];            /* of grid lines; 0 if there is nothing to show */
    double *lines[2];           /* their parameters */
    bt_grid_vertex_t *vertices; /* with u running fastest */
    unsigned char *cells;       /* bt_cell_t, each at the index of its first vertex */
    bt_box_t box;
} bt_surface_grid_t;

batten_status_t bt_tessellate(bt_context_t *context, bt_arena_t *arena, const bt_surface_t *surface,
                              const bt_path_t *trim, bt_surface_grid_t *grid);

/* Appends to an array the indices of triangles that cover a flat polygon, whose @count @corners are
 * indices of @points. They fan out from the most reflex corner, which is right for any convex
 * polygon and any quadrilateral. Returns false if memory runs out. */
bool bt_triangulate(const bt_point_t *points, const size_t *corners, size_t count,
                    bt_array_t *triangles);

#endif
