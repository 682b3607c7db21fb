#include "model/parts.h"

#include "model/walk.h"

static bool
has_placement(const bt_group_t *group)
{
    for (const bt_node_t *node = group->first; node && !group->placement; node = node->next)
        if (node->kind == BT_NODE_GROUP && has_placement((const bt_group_t *)node))
            return true;
    return group->placement;
}

static batten_status_t
place_mesh(bt_arena_t *arena, const bt_affine_t *placement, bt_mesh_t *mesh)
{
    mesh->points = bt_arena_copy(arena, mesh->points, mesh->point_count, sizeof *mesh->points);
    for (size_t i = 0; mesh->points && i < mesh->point_count; i++)
        mesh->points[i] = bt_affine_apply(placement, mesh->points[i]);
    return mesh->points ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
place_patch(bt_arena_t *arena, const bt_affine_t *placement, bt_patch_t *patch)
{
    batten_status_t status =
        bt_surface_transform(arena, &patch->surface, placement, &patch->surface);
    return status ? status
                  : bt_path_transform(arena, &patch->boundary, placement, &patch->boundary);
}

batten_status_t
bt_place_node(bt_arena_t *arena, const bt_node_t *node, const bt_affine_t *placement,
              bt_group_t *parent)
{
    void *copy = bt_group_add_copy(arena, parent, node);
    if (!copy || !placement)
        return copy ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    if (node->kind == BT_NODE_PATCH)
        return place_patch(arena, placement, copy);
    if (node->kind == BT_NODE_MESH)
        return place_mesh(arena, placement, copy);
    bt_shape_t *shape = copy;
    return bt_path_transform(arena, &shape->path, placement, &shape->path);
}

static batten_status_t
place_copy(void *arena, const bt_node_t *node, const bt_place_t *place, bt_group_t *parent)
{
    return bt_place_node(arena, node, place->placement, parent);
}

void
bt_forget_placements(bt_group_t *group)
{
    group->placement = NULL;
    for (bt_node_t *node = group->first; node; node = node->next)
        if (node->kind == BT_NODE_GROUP)
            bt_forget_placements((bt_group_t *)node);
}

batten_status_t
bt_place_parts(bt_arena_t *arena, bt_group_t *root, bt_group_t **result)
{
    *result = root;
    if (!has_placement(root))
        return BATTEN_OK;
    batten_status_t status = bt_rewrite(arena, root, BT_IDENTITY, place_copy, arena, result);
    if (!status)
        bt_forget_placements(*result);
    return status;
}
