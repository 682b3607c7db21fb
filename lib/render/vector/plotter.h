/* The operations of a vector device, which turn what the walk gives them into marks. */
#ifndef BT_PLOTTER_H
#define BT_PLOTTER_H

#include "render/vector/marks.h"

extern const bt_device_ops_t bt_vector_ops;

static inline bt_vector_device_t *
bt_vector_of(const bt_state_t *state)
{
    return (bt_vector_device_t *)state->device;
}

/* Once a page has proved heavy, walks it all in a dry run. That is far quicker than drawing, so a
 * page that would pass a limit is refused early. */
batten_status_t bt_dry_run_if_heavy(bt_vector_device_t *device);

/* Counts a mask or a tile against the expansion limit, if it is within another: those multiply. */
static inline batten_status_t
bt_spend_on_nesting(const bt_state_t *state)
{
    return bt_spend(state->device->context, BT_ON_COPIES, state->is_copy ? 200 : 0, 0);
}

batten_status_t bt_plot_painted(const bt_state_t *state, const bt_node_t *node,
                                const bt_paint_t *fill, const bt_pen_t *pen);
batten_status_t bt_plot_image(const bt_state_t *state, const bt_image_t *image, bt_matrix_t matrix);

/* The path of a shape, or all the glyphs of a text. */
typedef struct {
    const bt_path_t *path;
    const bt_text_t *text;
    const bt_style_t *style;
    bt_matrix_t matrix;
    bt_box_t hull; /* on the device */
} bt_leaf_t;

/* Returns false unless @node is a shape or a text. */
bool bt_leaf_init(bt_leaf_t *leaf, const bt_node_t *node, bt_matrix_t matrix);

/* Draws @content within the area of @count @leaves, which do not overlap and share a fill rule. */
batten_status_t bt_plot_clipped(const bt_leaf_t *leaves, size_t count, const bt_state_t *state,
                                bt_content_t content);

/* The same for a rectangle in the space that @state maps. */
batten_status_t bt_plot_in_rect(bt_rect_t rect, const bt_state_t *state, bt_content_t content);

/* Whether drawing @content with as_luminance gives its luminance as alpha. */
bool bt_luminance_can_be_alpha(const bt_group_t *content, const bt_state_t *state);

#endif
