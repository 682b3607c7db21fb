/* A trimmed surface as a grid of nearly flat cells. */
#ifndef BT_TESSELLATE_H
#define BT_TESSELLATE_H

#include "brep/region.h"

typedef struct {
    bt_point_t point;
    float normal[3];
    float bulge; /* about the most that the two sides which start here stray from their chords */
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

/* A grid line is added while a cell strays from the surface by more than @tolerance, or is longer
 * than @least_cell and bends by more than @most_bend, which is its sag over its length. */
typedef struct {
    double tolerance, least_cell, most_bend;
    double trim_precision; /* as for bt_region_init() */
} bt_fineness_t;

batten_status_t bt_tessellate(bt_context_t *context, bt_arena_t *arena, const bt_surface_t *surface,
                              const bt_path_t *trim, const bt_fineness_t *fineness,
                              bt_surface_grid_t *grid);

/* Makes the vertices and cells of a @grid whose region and lines are set. */
batten_status_t bt_fill_grid(bt_context_t *context, bt_arena_t *arena, const bt_surface_t *surface,
                             bt_surface_grid_t *grid);

/* The parameters of vertex @index, as x and y. */
static inline bt_point_t
bt_grid_parameters(const bt_surface_grid_t *grid, size_t index)
{
    size_t row = grid->count[BT_U];
    return bt_xy(grid->lines[BT_U][index % row], grid->lines[BT_V][index / row]);
}

/* About the most that the surface strays from the flat sides of @cell. */
static inline double
bt_cell_bulge(const bt_surface_grid_t *grid, size_t cell)
{
    const bt_grid_vertex_t *at = &grid->vertices[cell];
    return bt_max(at->bulge, bt_max(at[1].bulge, at[grid->count[BT_U]].bulge));
}

/* The unit normal where @surface has the partial derivatives @slopes, even at a pole. */
bt_point_t bt_normal_at(const bt_surface_t *surface, bt_point_t at, const bt_point_t slopes[2]);

/* Appends to an array the indices of triangles that cover a flat polygon, whose @count @corners are
 * indices of @points. They fan out from the most reflex corner, which is right for any convex
 * polygon and any quadrilateral. Returns false if memory runs out. */
bool bt_triangulate(const bt_point_t *points, const size_t *corners, size_t count,
                    bt_array_t *triangles);

#endif
