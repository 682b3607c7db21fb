/* Repeated parts.
 *
 * A part is stored once, in its own coordinates, and each group that shows it has a placement. It
 * holds only groups, shapes, patches and meshes. Views and hidden lines follow placements; all else
 * works on the tree that bt_place_parts() makes. */
#ifndef BT_PARTS_H
#define BT_PARTS_H

#include "model/node.h"

/* Makes a tree with a copy of each part in its place. If @root has no placement, it is the result.
 */
batten_status_t bt_place_parts(bt_arena_t *arena, bt_group_t *root, bt_group_t **result);

/* Appends to @parent a copy of @node, which is not a group, mapped by @placement unless that is
 * NULL. */
batten_status_t bt_place_node(bt_arena_t *arena, const bt_node_t *node,
                              const bt_affine_t *placement, bt_group_t *parent);

/* Finishes a tree that bt_rewrite() has made of placed nodes. */
void bt_forget_placements(bt_group_t *group);

#endif
