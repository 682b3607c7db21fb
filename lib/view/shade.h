/* Shaded views. */
#ifndef BT_SHADE_H
#define BT_SHADE_H

#include "base/context.h"
#include "model/node.h"

/* The page that a tree is about to be drawn on. */
typedef struct {
    bt_matrix_t matrix;   /* from the space that the root stands in, to pixels */
    double width, height; /* in pixels: the output's, or for a vector format an embedded image's */
    bool is_raster;
} bt_pixel_grid_t;

/* Replaces all patches and meshes by one lit image. The tree is already projected: z is in the unit
 * of x and y, and grows towards the eye. What is in front of @cut, unless it is NULL, is left out.
 */
batten_status_t bt_shade_patches(bt_context_t *context, bt_arena_t *arena, bt_group_t *root,
                                 const bt_pixel_grid_t *device, const bt_plane_t *cut,
                                 bt_group_t **result);

#endif
