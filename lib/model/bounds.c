#include "model/bounds.h"

#include "model/diffusion.h"
#include "model/text.h"

/* A round pen of radius r reaches r |(a, c)| along x, and r |(b, d)| along y. */
static bt_box_t
add_stroke(bt_box_t box, const bt_stroke_t *stroke, const bt_matrix_t *m)
{
    if (stroke->paint.kind == BT_PAINT_NONE || stroke->width_kind != BT_WIDTH_USER)
        return box;
    bt_point_t reach = bt_xy(bt_norm(bt_xy(m->a, m->c)), bt_norm(bt_xy(m->b, m->d)));
    return (bt_box_t){bt_add_scaled(box.low, reach, -stroke->width / 2),
                      bt_add_scaled(box.high, reach, stroke->width / 2)};
}

static bt_box_t
shape_bounds(const bt_shape_t *shape, const bt_matrix_t *matrix, bt_bounds_kind_t kind)
{
    bt_box_t box = BT_EMPTY_BOX;
    bt_path_add_bounds(&shape->path, matrix, &box);
    return kind == BT_BOUNDS_PAINTED ? add_stroke(box, &shape->style->stroke, matrix) : box;
}

static bt_box_t
text_bounds(const bt_text_t *text, const bt_matrix_t *matrix, bt_bounds_kind_t kind)
{
    if (kind == BT_BOUNDS_OBJECT)
        return bt_matrix_box(*matrix, text->cell);

    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < text->glyph_count; i++) {
        bt_matrix_t placed = bt_matrix_multiply(*matrix, bt_glyph_matrix(text, &text->glyphs[i]));
        bt_path_add_bounds(text->glyphs[i].outline, &placed, &box);
    }
    return add_stroke(box, &text->style->stroke, matrix);
}

static bt_box_t
patch_bounds(const bt_surface_t *surface, const bt_matrix_t *matrix)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < surface->count[BT_U] * surface->count[BT_V]; i++)
        bt_box_add(&box, bt_matrix_apply(matrix, surface->points[i]));
    return box;
}

static bt_box_t
group_bounds(const bt_group_t *group, bt_matrix_t matrix, bt_bounds_kind_t kind)
{
    matrix = bt_matrix_multiply(matrix, group->transform);
    if (kind == BT_BOUNDS_OBJECT)
        return bt_children_bounds(group, matrix, kind);

    const bt_filter_t *last = group->filter;
    while (last && last->next)
        last = last->next;
    bt_box_t box =
        last ? bt_matrix_box(matrix, last->region) : bt_children_bounds(group, matrix, kind);
    for (const bt_clip_t *clip = group->clip; clip; clip = clip->next)
        box = bt_box_intersect(box, group_bounds(clip->content, matrix, BT_BOUNDS_OBJECT));
    return box;
}

static bt_box_t
mesh_bounds(const bt_mesh_t *mesh, const bt_matrix_t *matrix)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        bt_box_add(&box, bt_matrix_apply(matrix, mesh->points[mesh->corners[i]]));
    return box;
}

bt_box_t
bt_node_bounds(const bt_node_t *node, bt_matrix_t matrix, bt_bounds_kind_t kind)
{
    switch (node->kind) {
    case BT_NODE_GROUP:
        return group_bounds((const bt_group_t *)node, matrix, kind);
    case BT_NODE_SHAPE:
        return shape_bounds((const bt_shape_t *)node, &matrix, kind);
    case BT_NODE_TEXT:
        return text_bounds((const bt_text_t *)node, &matrix, kind);
    case BT_NODE_IMAGE:
        return bt_matrix_box(matrix, ((const bt_image_t *)node)->place);
    case BT_NODE_PATCH:
        if (kind == BT_BOUNDS_PAINTED)
            return BT_EMPTY_BOX;
        return patch_bounds(&((const bt_patch_t *)node)->surface, &matrix);
    case BT_NODE_MESH:
        return mesh_bounds((const bt_mesh_t *)node, &matrix);
    case BT_NODE_DIFFUSION:
        return bt_matrix_box(matrix, ((const bt_diffusion_t *)node)->canvas);
    case BT_NODE_VIEWPORT:
        break;
    }
    return BT_EMPTY_BOX;
}

bt_box_t
bt_children_bounds(const bt_group_t *group, bt_matrix_t matrix, bt_bounds_kind_t kind)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (const bt_node_t *node = group->first; node; node = node->next)
        bt_box_add_box(&box, bt_node_bounds(node, matrix, kind));
    return box;
}
