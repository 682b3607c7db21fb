#include "view/assembly.h"

/* Trim loops are followed to this share of a part's size. */
static const double trim_share = 1e-5;

/* A small part of a large assembly is treated as if the assembly were this many times its size. */
static const double most_surroundings = 8;

/* Whether @node is a shape that is a line in space, and not a note or a fill. */
static bool
may_be_hidden(const bt_node_t *node)
{
    const bt_shape_t *shape = (const bt_shape_t *)node;
    return node->kind == BT_NODE_SHAPE && shape->role != BT_ROLE_ANNOTATION &&
           shape->style->fill.kind == BT_PAINT_NONE;
}

const bt_edge_survey_t *
bt_part_survey(const bt_part_t *part, size_t index)
{
    static const bt_edge_survey_t loose = {.kind = BT_EDGE_SHARP};
    return part->surveys ? &part->surveys[index] : &loose;
}

static bool
is_edge(const bt_node_t *node)
{
    return may_be_hidden(node) && ((const bt_shape_t *)node)->role == BT_ROLE_EDGE;
}

static size_t
count_curves(const bt_node_t *node)
{
    const bt_path_t *path = &((const bt_shape_t *)node)->path;
    size_t count = 0;
    for (size_t i = 0; may_be_hidden(node) && i < path->count; i++)
        count += path->contours[i].count;
    return count;
}

static bt_face_index_t
face_of(const bt_node_t *node)
{
    const bt_patch_t *patch = (const bt_patch_t *)node;
    const bt_mesh_t *mesh = (const bt_mesh_t *)node;
    if (node->kind == BT_NODE_PATCH)
        return (bt_face_index_t){.surface = &patch->surface, .trim = &patch->trim};
    return (bt_face_index_t){
        .points = mesh->points, .corners = mesh->corners, .count = mesh->triangle_count};
}

static batten_status_t
index_faces(bt_assembly_t *assembly, const bt_group_t *group, size_t count, bt_part_t *part)
{
    bt_shell_t *shell = &part->shell;
    shell->faces = bt_arena_alloc(&assembly->arena, count, sizeof *shell->faces);
    part->folds = bt_arena_alloc(&assembly->arena, count, sizeof *part->folds);
    if (!shell->faces || !part->folds)
        return BATTEN_ERROR_MEMORY;
    bt_box_t box = BT_EMPTY_BOX;
    for (const bt_node_t *node = group->first; node; node = node->next)
        if (bt_is_face(node)) {
            shell->faces[shell->count] = face_of(node);
            bt_box_add_box(&box, bt_face_rough_box(&shell->faces[shell->count++]));
        }

    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < count; i++) {
        bt_face_index_t *face = &shell->faces[i];
        status =
            bt_face_index(assembly->context, &assembly->arena, trim_share * bt_box_size(box), face);
        if (!status && !face->surface && face->count > 2)
            status = bt_find_folds(&assembly->arena, face, &part->folds[i]);
    }
    return status ? status : bt_shell_index(shell);
}

static batten_status_t
survey_curves(bt_assembly_t *assembly, const bt_group_t *group, size_t count, bt_part_t *part)
{
    bt_edge_survey_t *survey = bt_arena_alloc(&assembly->arena, count, sizeof *survey);
    batten_status_t status = (part->surveys = survey) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (const bt_node_t *node = group->first; !status && node; node = node->next) {
        const bt_path_t *path = &((const bt_shape_t *)node)->path;
        for (size_t i = 0; may_be_hidden(node) && i < path->count; i++)
            for (size_t j = 0; !status && j < path->contours[i].count; j++) {
                double steps = 0;
                *survey = bt_survey_edge(&part->shell, &path->contours[i].curves[j], &steps);
                part->edge_count += is_edge(node);
                part->free_edge_count += survey++->is_free && is_edge(node);
                status = bt_spend(assembly->context, BT_ON_WORK, steps, 0);
            }
    }
    return status;
}

static batten_status_t
make_part(bt_assembly_t *assembly, const bt_group_t *group, bt_part_t *part)
{
    size_t faces = 0, patches = 0, curves = 0;
    for (const bt_node_t *node = group->first; node; node = node->next) {
        faces += bt_is_face(node);
        patches += node->kind == BT_NODE_PATCH;
        curves += count_curves(node);
        if (!part->edge_style && is_edge(node))
            part->edge_style = bt_style_of(node);
    }
    batten_status_t status = faces > 0 ? index_faces(assembly, group, faces, part) : BATTEN_OK;
    return status || patches == 0 ? status : survey_curves(assembly, group, curves, part);
}

/* Stages copy nodes, but not the arrays that those point to. */
static bool
add_to_key(bt_array_t *key, const bt_node_t *node)
{
    const void *arrays[2] = {NULL};
    if (node->kind == BT_NODE_PATCH) {
        arrays[0] = ((const bt_patch_t *)node)->surface.points;
        arrays[1] = ((const bt_patch_t *)node)->trim.contours;
    } else if (node->kind == BT_NODE_MESH) {
        arrays[0] = ((const bt_mesh_t *)node)->points;
        arrays[1] = ((const bt_mesh_t *)node)->corners;
    } else if (may_be_hidden(node)) {
        arrays[0] = ((const bt_shape_t *)node)->path.contours;
    } else {
        return true;
    }
    return bt_array_append(key, arrays, BT_COUNT(arrays), sizeof *arrays);
}

/* *@part is left NULL if @group holds no member. */
static batten_status_t
find_part(bt_assembly_t *assembly, const bt_group_t *group, const bt_part_t **part)
{
    bt_array_t *key = &assembly->key;
    key->count = 0;
    for (const bt_node_t *node = group->first; node; node = node->next)
        if (!add_to_key(key, node))
            return BATTEN_ERROR_MEMORY;
    if (key->count == 0)
        return BATTEN_OK;
    void **slot =
        bt_map_slot(&assembly->parts_by_geometry, key->items, key->count * sizeof(void *));
    if (slot && (*part = *slot))
        return BATTEN_OK;
    if (!slot || !(*slot = bt_arena_alloc(&assembly->arena, 1, sizeof **part)) ||
        !bt_array_append(&assembly->parts, slot, 1, sizeof *slot))
        return BATTEN_ERROR_MEMORY;
    *part = *slot;
    return make_part(assembly, group, *slot);
}

/* Returns the occurrence of @group within @outer, but for its part. */
static bt_occurrence_t
enter(const bt_occurrence_t *outer, const bt_group_t *group)
{
    bt_affine_t own =
        group->placement ? *group->placement : bt_affine_from_matrix(group->transform);
    bt_occurrence_t inner = {group, .map = bt_affine_multiply(&outer->map, &own),
                             .window = group->clip ? group : outer->window};
    inner.scale = bt_max(bt_max(bt_norm(inner.map.x), bt_norm(inner.map.y)), bt_norm(inner.map.z));
    return inner;
}

static batten_status_t
gather(bt_assembly_t *assembly, const bt_group_t *group, const bt_occurrence_t *outer)
{
    bt_occurrence_t found = enter(outer, group), *kept = NULL;
    if (!bt_affine_invert(&found.map, &found.inverse))
        return BATTEN_OK;
    batten_status_t status = find_part(assembly, group, &found.part);
    if (!status && found.part &&
        !((kept = bt_arena_copy(&assembly->arena, &found, 1, sizeof found)) &&
          bt_array_append(&assembly->occurrences, &kept, 1, sizeof(void *))))
        return BATTEN_ERROR_MEMORY;

    size_t faces = 0, curves = 0;
    for (const bt_node_t *node = group->first; !status && node; node = node->next) {
        bt_member_t member = {node, kept, bt_is_face(node) ? faces++ : curves};
        curves += count_curves(node);
        if (node->kind == BT_NODE_GROUP)
            status = gather(assembly, (const bt_group_t *)node, &found);
        else if ((bt_is_face(node) || may_be_hidden(node)) &&
                 !bt_array_append(&assembly->members, &member, 1, sizeof member))
            status = BATTEN_ERROR_MEMORY;
    }
    return status;
}

static void
measure(bt_assembly_t *assembly)
{
    bt_occurrence_t **occurrences = assembly->occurrences.items;
    for (size_t i = 0; i < assembly->occurrences.count; i++)
        if (occurrences[i]->part->shell.size > 0)
            bt_box_add_box(&assembly->box,
                           bt_affine_box(&occurrences[i]->map, occurrences[i]->part->shell.box));
    double whole = bt_box_size(assembly->box);
    for (size_t i = 0; i < assembly->occurrences.count; i++) {
        double own = occurrences[i]->part->shell.size * occurrences[i]->scale;
        occurrences[i]->size = own > 0 ? bt_min(most_surroundings * own, whole) : whole;
    }
}

batten_status_t
bt_assembly_init(bt_context_t *context, const bt_group_t *root, bt_assembly_t *assembly)
{
    *assembly = (bt_assembly_t){context, root, .box = BT_EMPTY_BOX};
    batten_status_t status = gather(assembly, root, &(bt_occurrence_t){.map = BT_AFFINE_IDENTITY});
    if (!status)
        measure(assembly);
    return status;
}

void
bt_assembly_release(bt_assembly_t *assembly)
{
    for (size_t i = 0; i < assembly->parts.count; i++)
        bt_shell_release(&((bt_part_t **)assembly->parts.items)[i]->shell);
    bt_array_release(&assembly->members);
    bt_array_release(&assembly->occurrences);
    bt_array_release(&assembly->parts);
    bt_map_release(&assembly->parts_by_geometry);
    bt_array_release(&assembly->key);
    bt_arena_release(&assembly->arena);
}
