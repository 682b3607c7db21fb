/* What the files that shade patches share. Their space is that of the device: pixels with y down,
 * and z, in the same unit, towards the eye. */
#ifndef BT_SHADING_H
#define BT_SHADING_H

#include "brep/tessellate.h"
#include "model/node.h"

enum {
    BT_SAMPLES = 3 /* to a pixel, each way */
};

typedef struct {
    float light[2], shine[2]; /* on the side that the normal leaves, and on the other */
} bt_vertex_light_t;

typedef struct {
    bt_surface_grid_t grid;
    bt_color_t color;
    bt_vertex_light_t *lights; /* one for each vertex */
} bt_lit_grid_t;

/* From the space that @matrix maps to that of the device. */
bt_affine_t bt_device_map(bt_matrix_t matrix);

/* Tessellates and lights a patch or a mesh. */
batten_status_t bt_light_node(bt_context_t *context, bt_arena_t *arena, const bt_node_t *node,
                              bt_matrix_t matrix, bt_lit_grid_t *lit);

/* A rectangle of whole pixels. */
typedef struct {
    int left, top;
    bt_bitmap_t bitmap;
    double z_origin;       /* that depths are measured from */
    const bt_plane_t *cut; /* what is in front of it is left out; or NULL */
} bt_depth_buffer_t;

/* About how many steps it takes to draw @mesh in @window. */
double bt_mesh_cost(const bt_lit_grid_t *mesh, bt_box_t window);

/* Fills the pixels of @frame, which are allocated. */
batten_status_t bt_draw_meshes(bt_context_t *context, const bt_lit_grid_t *meshes, size_t count,
                               bt_depth_buffer_t *frame);

#endif
