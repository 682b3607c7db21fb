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
    double z_origin;
    float *depths; /* of each pixel's farthest sample, from @z_origin; minus infinity for none */
} bt_depth_buffer_t;

/* About how many steps it takes to draw @mesh, or to find the visible parts of @path, in @window.
 */
double bt_mesh_cost(const bt_lit_grid_t *mesh, bt_box_t window);
double bt_hiding_cost(const bt_path_t *path, bt_matrix_t matrix, bt_box_t window);

/* Fills the pixels and depths of @frame, which are allocated. */
batten_status_t bt_draw_meshes(bt_context_t *context, const bt_lit_grid_t *meshes, size_t count,
                               bt_depth_buffer_t *frame);

/* The parts of @path that nothing in @frame hides. */
batten_status_t bt_visible_parts(bt_context_t *context, bt_builder_t *builder,
                                 const bt_depth_buffer_t *frame, bt_matrix_t matrix,
                                 const bt_path_t *path, bt_path_t *result);

#endif
