/* Where a plane cuts a shell. */
#ifndef BT_SLICE_H
#define BT_SLICE_H

#include "brep/wings.h"

/* Appends to @curves, in no order, the outline of what is just behind @plane. So a face that lies
 * in the plane is outlined if the solid goes on behind it. @edges holds the bt_curve_t of the
 * shell.
 */
batten_status_t bt_slice_shell(bt_context_t *context, bt_arena_t *arena, const bt_shell_t *shell,
                               const bt_array_t *edges, const bt_plane_t *plane,
                               bt_array_t *curves);

/* The least and the greatest height of @box above @plane. */
void bt_box_heights(const bt_box_t *box, const bt_plane_t *plane, double heights[2]);

#endif
