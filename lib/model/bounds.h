/* Measuring the tree. */
#ifndef BT_BOUNDS_H
#define BT_BOUNDS_H

#include "model/node.h"

typedef enum {
    BT_BOUNDS_OBJECT, /* SVG's bounding box: tight geometry, the cells of text, and the control nets
                         of patches */
    BT_BOUNDS_PAINTED, /* with glyph outlines, half of each user-space stroke and filter regions,
                        * and cut by clips. Mitres may reach further. A patch paints nothing itself.
                        */
} bt_bounds_kind_t;

/* The box around @node, whose parent's space @matrix maps. */
bt_box_t bt_node_bounds(const bt_node_t *node, bt_matrix_t matrix, bt_bounds_kind_t kind);

/* The same for the children of @group, leaving out its own transform and effects. */
bt_box_t bt_children_bounds(const bt_group_t *group, bt_matrix_t matrix, bt_bounds_kind_t kind);

#endif
