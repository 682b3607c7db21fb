#include "render/device.h"

#include "model/text.h"

enum {
    MOST_MERGED = 64, /* contours */
};

static batten_status_t
render_styled(const bt_node_t *node, const bt_style_t *style, const bt_state_t *state)
{
    static const bt_paint_t black = {.kind = BT_PAINT_COLOR, .color.alpha = 1},
                            none = {.kind = BT_PAINT_NONE};
    const bt_device_ops_t *ops = state->device->ops;
    bt_pen_t pen;
    if (state->pass != BT_PASS_PAINT)
        return ops->paint(state, node, state->pass == BT_PASS_CLIP ? &black : &none, NULL);
    if (!bt_pen_init(&pen, &style->stroke, state->matrix, state->device->px))
        return ops->paint(state, node, &style->fill, NULL);
    batten_status_t status =
        ops->paint(state, node, style->stroke_first ? NULL : &style->fill, &pen);
    return status || !style->stroke_first ? status : ops->paint(state, node, &style->fill, NULL);
}

static batten_status_t
render_image(const bt_image_t *image, const bt_state_t *state)
{
    bt_rect_t pixels = {0, 0, image->bitmap->width, image->bitmap->height};
    bt_matrix_t inverse,
        matrix = bt_matrix_multiply(state->matrix, bt_matrix_between(pixels, image->place));
    if (state->pass != BT_PASS_PAINT || !bt_matrix_invert(matrix, &inverse))
        return BATTEN_OK;
    return state->device->ops->image(state, image, matrix);
}

/* Whether @style looks the same on several shapes as on one path of them all. */
static bool
is_plain_line(const bt_style_t *style)
{
    return style->fill.kind == BT_PAINT_NONE && style->stroke.paint.kind == BT_PAINT_COLOR &&
           style->stroke.paint.color.alpha >= 1;
}

/* Draws the shape at *@node together with those like it that follow, and moves to the last. */
__attribute__((noinline)) static batten_status_t
render_merged(const bt_node_t **node, const bt_state_t *state)
{
    const bt_shape_t *shape = (const bt_shape_t *)*node;
    bt_contour_t contours[MOST_MERGED];
    bt_shape_t merged = {shape->node, {contours, 0}, .style = shape->style};
    while (shape && shape->node.kind == BT_NODE_SHAPE && shape->style == merged.style &&
           shape->node.layer == merged.node.layer &&
           shape->path.count <= MOST_MERGED - merged.path.count) {
        for (size_t i = 0; i < shape->path.count; i++)
            contours[merged.path.count++] = shape->path.contours[i];
        *node = &shape->node;
        shape = (const bt_shape_t *)shape->node.next;
    }
    return render_styled(merged.path.count > 0 ? &merged.node : *node, merged.style, state);
}

static batten_status_t
render_node(const bt_node_t **cursor, const bt_state_t *state)
{
    const bt_node_t *node = *cursor;
    if (state->is_copy && bt_spend(state->device->context, BT_ON_COPIES, 1, 0))
        return BATTEN_ERROR_LIMIT;
    switch (node->kind) {
    case BT_NODE_GROUP:
        return bt_render_group((const bt_group_t *)node, *state);
    case BT_NODE_IMAGE:
        return render_image((const bt_image_t *)node, state);
    case BT_NODE_TEXT:
        return render_styled(node, bt_style_of(node), state);
    case BT_NODE_SHAPE:
        return state->device->merges_lines && !state->is_copy && is_plain_line(bt_style_of(node))
                   ? render_merged(cursor, state)
                   : render_styled(node, bt_style_of(node), state);
    default:
        return BATTEN_OK;
    }
}

/* Leaves the layer of @state and enters @layer, unless either is the @outer one, which is open. */
static void
change_layer(bt_state_t *state, const bt_layer_t *layer, const bt_layer_t *outer)
{
    const bt_device_ops_t *ops = state->device->ops;
    if (layer == state->layer || state->is_copy || !ops->begin_layer)
        return;
    if (state->layer != outer)
        ops->end_layer(state->device, state->layer);
    if ((state->layer = layer) != outer)
        ops->begin_layer(state->device, layer);
}

static batten_status_t
render_children(const bt_group_t *group, bt_state_t state)
{
    const bt_layer_t *outer = state.layer;
    batten_status_t status = BATTEN_OK;
    state.fills_group = false;
    for (const bt_node_t *node = group->first; node && !status; node = node->next) {
        change_layer(&state, node->layer ? node->layer : outer, outer);
        status = render_node(&node, &state);
    }
    change_layer(&state, outer, outer);
    return status;
}

batten_status_t
bt_render_effects(const bt_effects_t *effects, const bt_state_t *state)
{
    const bt_device_ops_t *ops = state->device->ops;
    bt_effects_t rest = *effects;
    if (bt_box_is_empty(state->window))
        return BATTEN_OK;
    if (effects->clip && state->pass != BT_PASS_WORDS) {
        rest.clip = effects->clip->next;
        return ops->clip(state, effects->clip, &rest);
    }
    if (effects->mask && state->pass == BT_PASS_PAINT) {
        rest.mask = effects->mask->next;
        return ops->mask(state, effects->mask, &rest);
    }
    if (effects->group->filter && state->pass == BT_PASS_PAINT)
        return ops->filter(state, effects->group);
    return render_children(effects->group, *state);
}

batten_status_t
bt_render_group(const bt_group_t *group, bt_state_t state)
{
    const bt_device_ops_t *ops = state.device->ops;
    batten_status_t status =
        group->link && !state.is_copy && ops->link ? ops->link(&state, group) : BATTEN_OK;
    if (status)
        return status;
    state.matrix = bt_matrix_multiply(state.matrix, group->transform);
    bt_effects_t effects = {group, group->clip, group->mask};
    if (state.pass != BT_PASS_PAINT ||
        (group->opacity >= 1 && group->blend == BT_BLEND_NORMAL && !group->isolated))
        return bt_render_effects(&effects, &state);
    state.fills_group = true;
    return group->opacity > 0 ? ops->composite(&state, &effects) : BATTEN_OK;
}
