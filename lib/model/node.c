#include "model/node.h"

#include "model/diffusion.h"
#include "model/text.h"
#include "model/viewport.h"

const bt_style_t bt_default_pen = {
    .stroke = {.paint = {.kind = BT_PAINT_INK, .color = {.alpha = 1}},
               .width_kind = BT_WIDTH_PEN,
               .cap = BT_CAP_ROUND,
               .join = BT_JOIN_ROUND,
               .miter_limit = 4},
};

const char *const bt_blend_names[BT_BLEND_COUNT] = {
    "normal",      "multiply",   "screen",     "overlay",    "darken",     "lighten",
    "color-dodge", "color-burn", "hard-light", "soft-light", "difference", "exclusion",
    "hue",         "saturation", "color",      "luminosity",
};

const char *const bt_role_names[BT_ROLE_COUNT] = {"curve", "edge", "isoline", "annotation",
                                                  "point"};

const char *const bt_override_names[BT_OVERRIDE_COUNT] = {"color", "width", "dashes"};

static const size_t node_sizes[] = {
    [BT_NODE_GROUP] = sizeof(bt_group_t), [BT_NODE_SHAPE] = sizeof(bt_shape_t),
    [BT_NODE_TEXT] = sizeof(bt_text_t),   [BT_NODE_IMAGE] = sizeof(bt_image_t),
    [BT_NODE_PATCH] = sizeof(bt_patch_t), [BT_NODE_DIFFUSION] = sizeof(bt_diffusion_t),
    [BT_NODE_MESH] = sizeof(bt_mesh_t),   [BT_NODE_VIEWPORT] = sizeof(bt_viewport_t),
};

bt_group_t *
bt_group_create(bt_arena_t *arena)
{
    bt_group_t group = {.node.kind = BT_NODE_GROUP, .transform = BT_IDENTITY, .opacity = 1};
    return bt_arena_copy(arena, &group, 1, sizeof group);
}

void
bt_group_append(bt_group_t *group, bt_node_t *node)
{
    node->next = NULL;
    if (group->last)
        group->last->next = node;
    else
        group->first = node;
    group->last = node;
}

void *
bt_group_add(bt_arena_t *arena, bt_group_t *parent, bt_node_kind_t kind)
{
    bt_node_t *node = bt_arena_alloc(arena, 1, node_sizes[kind]);
    if (!node)
        return NULL;
    node->kind = kind;
    bt_group_append(parent, node);
    return node;
}

bt_group_t *
bt_group_add_group(bt_arena_t *arena, bt_group_t *parent)
{
    bt_group_t *group = bt_group_create(arena);
    if (group)
        bt_group_append(parent, &group->node);
    return group;
}

bt_shape_t *
bt_group_add_shape(bt_arena_t *arena, bt_group_t *parent, bt_path_t path, const bt_style_t *style)
{
    bt_shape_t *shape = bt_group_add(arena, parent, BT_NODE_SHAPE);
    if (!shape)
        return NULL;
    shape->path = path;
    shape->style = style;
    return shape;
}

void *
bt_group_add_copy(bt_arena_t *arena, bt_group_t *parent, const bt_node_t *node)
{
    bt_node_t *copy = bt_arena_copy(arena, node, 1, node_sizes[node->kind]);
    if (!copy)
        return NULL;
    if (copy->kind == BT_NODE_GROUP)
        ((bt_group_t *)copy)->first = ((bt_group_t *)copy)->last = NULL;
    bt_group_append(parent, copy);
    return copy;
}

const bt_style_t **
bt_node_style(bt_node_t *node)
{
    switch (node->kind) {
    case BT_NODE_SHAPE:
        return &((bt_shape_t *)node)->style;
    case BT_NODE_TEXT:
        return &((bt_text_t *)node)->style;
    case BT_NODE_PATCH:
        return &((bt_patch_t *)node)->style;
    case BT_NODE_MESH:
        return &((bt_mesh_t *)node)->style;
    default:
        return NULL;
    }
}

const bt_style_t *
bt_style_of(const bt_node_t *node)
{
    const bt_style_t **style = bt_node_style((bt_node_t *)node);
    return style ? *style : NULL;
}

bool
bt_group_needs_layer(const bt_group_t *group)
{
    return group->opacity < 1 || group->blend != BT_BLEND_NORMAL || group->isolated ||
           group->filter || group->mask;
}

bt_clip_t *
bt_clip_from_rect(bt_arena_t *arena, bt_rect_t rect)
{
    static const bt_style_t black = {.fill = {.kind = BT_PAINT_COLOR, .color = {.alpha = 1}}};
    bt_group_t *content = bt_group_create(arena);
    bt_path_t path;
    if (!content || bt_path_from_rect(arena, rect, &path) != BATTEN_OK ||
        !bt_group_add_shape(arena, content, path, &black))
        return NULL;
    return bt_arena_copy(arena, &(bt_clip_t){.content = content}, 1, sizeof(bt_clip_t));
}
