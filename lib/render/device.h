/* One walk of the tree, and the devices that it draws on.
 *
 * The walk settles what the tree means: transforms, the order of effects and of paints, what a clip
 * ignores, and which layer is current. A device only makes marks.
 */
#ifndef BT_DEVICE_H
#define BT_DEVICE_H

#include "flatten/pen.h"

typedef struct bt_device bt_device_t;

typedef enum {
    BT_PASS_PAINT,
    BT_PASS_CLIP,  /* shapes and text are filled in black, whatever their paint */
    BT_PASS_WORDS, /* the paint is there as an image: only text, unseen, and links are added */
} bt_pass_t;

/* Where the walk is. A device passes on a changed copy for what is drawn within an effect. */
typedef struct {
    bt_device_t *device;
    bt_matrix_t matrix;
    bt_box_t window; /* nothing outside it can be seen */
    bt_pass_t pass;
    const bt_layer_t *layer;
    bool is_copy; /* in a clip, mask or pattern, which may be shared and holds no words or links */
    bool fills_group; /* what follows is all that the innermost transparency group holds */

    /* Kept by vector devices. */
    int groups, links;  /* around this place */
    bt_box_t group_box; /* of the innermost transparency group */
    bool as_luminance;  /* as in bt_brush_t */
} bt_state_t;

/* The children of a group, and those of its clips and masks that are still to be applied. */
typedef struct {
    const bt_group_t *group;
    const bt_clip_t *clip;
    const bt_mask_t *mask;
} bt_effects_t;

/* An operation that is given @rest draws it with bt_render_effects(). */
typedef struct {
    /* Fills a shape or a text, and then strokes it. Either of @fill and @pen may be NULL. */
    batten_status_t (*paint)(const bt_state_t *state, const bt_node_t *node, const bt_paint_t *fill,
                             const bt_pen_t *pen);
    /* @matrix maps the pixels of @image. */
    batten_status_t (*image)(const bt_state_t *state, const bt_image_t *image, bt_matrix_t matrix);
    batten_status_t (*filter)(const bt_state_t *state, const bt_group_t *group);
    batten_status_t (*clip)(const bt_state_t *state, const bt_clip_t *clip,
                            const bt_effects_t *rest);
    batten_status_t (*mask)(const bt_state_t *state, const bt_mask_t *mask,
                            const bt_effects_t *rest);
    /* A transparency group: @rest is drawn apart, then faded and blended as its group says. */
    batten_status_t (*composite)(const bt_state_t *state, const bt_effects_t *rest);

    /* These may be NULL. Layers nest properly with each other and with the effects. */
    batten_status_t (*link)(bt_state_t *state, const bt_group_t *group);
    void (*begin_layer)(bt_device_t *device, const bt_layer_t *layer);
    void (*end_layer)(bt_device_t *device, const bt_layer_t *layer);
} bt_device_ops_t;

/* The first member of each kind of device. */
struct bt_device {
    const bt_device_ops_t *ops;
    bt_context_t *context;
    double px;         /* of the page, in the device's units */
    bool merges_lines; /* it wants like lines that follow each other as one path */
};

/* The matrix of @state maps the space that @group stands in. */
batten_status_t bt_render_group(const bt_group_t *group, bt_state_t state);
/* Here it maps that of the group's children. */
batten_status_t bt_render_effects(const bt_effects_t *effects, const bt_state_t *state);

/* The state for the content of a clip or a mask. */
static inline bt_state_t
bt_cover_state(bt_state_t state, bt_pass_t pass)
{
    state.pass = pass;
    state.is_copy = true;
    state.fills_group = state.as_luminance = false;
    return state;
}

#endif
