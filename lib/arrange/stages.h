/* The stages of arranging that live in files of their own.
 *
 * Each makes *@result in @arena from the tree at @root, which it leaves alone. If there is nothing
 * for it to do, the result is @root itself.
 */
#ifndef BT_STAGES_H
#define BT_STAGES_H

#include "view/shade.h"

/* Chains open contours of one layer and style whose ends are within @distance, in the space that
 * @root stands in; closes those that meet themselves; and removes duplicates. */
batten_status_t bt_join(bt_context_t *context, bt_arena_t *arena, bt_group_t *root, double distance,
                        bt_group_t **result);

/* Adds what "show" asks for, over the drawing. The marks are in three dimensions, and are drawn
 * with pens and dots, so that they keep their size at any scale. */
batten_status_t bt_add_overlays(bt_context_t *context, bt_arena_t *arena, bt_group_t *root,
                                bt_group_t **result);

/* Adds the shapes that @mode asks for to each patch: edges, if it has none yet, and isolines
 * or dots. The patches stay, marked as having edges. */
batten_status_t bt_add_patch_lines(bt_context_t *context, bt_arena_t *arena, bt_group_t *root,
                                   bt_surfaces_t mode, bt_group_t **result);

/* Turns the strokes and fills of an ordinary drawing into one diffusion over @canvas. */
batten_status_t bt_diffuse_drawing(bt_context_t *context, bt_arena_t *arena, bt_group_t *root,
                                   bt_rect_t canvas, bt_group_t **result);

/* Replaces each diffusion by its curves, in the default pen. */
batten_status_t bt_diffusions_as_lines(bt_context_t *context, bt_arena_t *arena, bt_group_t *root,
                                       bt_group_t **result);

/* Replaces each diffusion by an image of the part of it that is on @device. */
batten_status_t bt_solve_diffusions(bt_context_t *context, bt_arena_t *arena, bt_group_t *root,
                                    const bt_pixel_grid_t *device, bt_group_t **result);

#endif
