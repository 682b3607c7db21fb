/* Adding to each patch the shapes that show it. */
#include "arrange/stages.h"
#include "brep/isolines.h"
#include "model/walk.h"
#include "spline/cost.h"
#include "spline/surface_curves.h"

static const double isoline_pen = 0.1; /* mm: finer than edges */

typedef struct {
    bt_liner_t lines;
    bt_arena_t *arena;
    bt_box_t model;
    size_t patch_count;
    bool has_isolines;
} liner_t;

static bool
has_role(const bt_node_t *node, bt_role_t role)
{
    return node->kind == BT_NODE_SHAPE && ((const bt_shape_t *)node)->role == role;
}

/* Whether faces may get isolines or dots, whose spacing follows the size of the model. */
static bool
draws_across(const liner_t *liner)
{
    return liner->lines.mode != BT_SURFACES_EDGES && liner->lines.mode != BT_SURFACES_SHADED;
}

static batten_status_t
measure_patch(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    (void)place;
    liner_t *liner = closure;
    const bt_patch_t *patch = (const bt_patch_t *)node;
    liner->has_isolines |= has_role(node, BT_ROLE_ISOLINE);
    if (has_role(node, BT_ROLE_EDGE) && draws_across(liner))
        bt_path_add_bounds(&((const bt_shape_t *)node)->path, &BT_IDENTITY, &liner->model);
    if (node->kind != BT_NODE_PATCH)
        return BATTEN_OK;
    liner->patch_count += !patch->has_edges || liner->lines.mode != BT_SURFACES_EDGES;
    if (!draws_across(liner))
        return BATTEN_OK;
    if (!patch->has_seams)
        bt_box_add_box(&liner->model, bt_surface_net_box(&patch->surface));
    return bt_spend(liner->lines.context, BT_ON_WORK,
                    BT_ISOLINE_SURVEY * bt_surface_cost(&patch->surface), 0);
}

/* A patch with no stroke still needs lines, unless it is shaded. */
static const bt_style_t *
line_style(const liner_t *liner, const bt_style_t *style, bt_role_t role)
{
    bt_style_t lines = {.stroke = style->stroke};
    if (lines.stroke.paint.kind == BT_PAINT_NONE && liner->lines.mode != BT_SURFACES_SHADED) {
        lines = bt_default_pen;
        if (style->fill.kind == BT_PAINT_COLOR)
            lines.stroke.paint = style->fill;
    }
    if (role == BT_ROLE_ISOLINE && lines.stroke.width_kind == BT_WIDTH_PEN)
        lines.stroke.width = isoline_pen;
    lines.stroke.cap = BT_CAP_ROUND;
    lines.stroke.join = BT_JOIN_ROUND;
    return bt_arena_copy(liner->arena, &lines, 1, sizeof lines);
}

static batten_status_t
add_built(liner_t *liner, const bt_patch_t *patch, bt_role_t role, bt_group_t *parent)
{
    bt_path_t path;
    batten_status_t status = bt_builder_finish(&liner->lines.builder, &path);
    if (status || path.count == 0)
        return status;
    const bt_style_t *style = line_style(liner, patch->style, role);
    bt_shape_t *shape = style ? bt_group_add_shape(liner->arena, parent, path, style) : NULL;
    if (!shape)
        return BATTEN_ERROR_MEMORY;
    shape->node.layer = patch->node.layer;
    shape->role = role;
    return BATTEN_OK;
}

/* Isolines that an earlier conversion has listed are kept, unless a style is asked for. */
static batten_status_t
add_lines(void *closure, const bt_node_t *node, const bt_place_t *place, bt_group_t *parent)
{
    (void)place;
    liner_t *liner = closure;
    if (has_role(node, BT_ROLE_ISOLINE) && liner->lines.mode != BT_SURFACES_AUTO)
        return BATTEN_OK;
    bt_patch_t *patch = bt_group_add_copy(liner->arena, parent, node);
    if (!patch || node->kind != BT_NODE_PATCH)
        return patch ? BATTEN_OK : BATTEN_ERROR_MEMORY;

    batten_status_t status = BATTEN_OK;
    bool lacks_seams = patch->has_edges && patch->trim.count > 0 && !patch->has_seams;
    bool is_listed =
        liner->lines.mode == BT_SURFACES_AUTO && liner->has_isolines && patch->has_edges;
    if (draws_across(liner) && !is_listed &&
        !(status = bt_build_across(&liner->lines, &patch->surface, &patch->trim, lacks_seams)))
        status = add_built(
            liner, patch, liner->lines.mode == BT_SURFACES_POINTS ? BT_ROLE_POINT : BT_ROLE_ISOLINE,
            parent);
    if (!status && !patch->has_edges &&
        !(status = bt_build_edges(&liner->lines, &patch->surface, &patch->trim)))
        status = add_built(liner, patch, BT_ROLE_EDGE, parent);
    patch->has_edges = true;
    return status;
}

batten_status_t
bt_add_patch_lines(bt_context_t *context, bt_arena_t *arena, bt_group_t *root, bt_surfaces_t mode,
                   bt_group_t **result)
{
    liner_t liner = {{context, mode, .builder.arena = arena}, arena, .model = BT_EMPTY_BOX};
    *result = root;
    if (!bt_group_holds(root, BT_NODE_PATCH))
        return BATTEN_OK;
    batten_status_t status = bt_walk(root, BT_IDENTITY, measure_patch, &liner);
    liner.lines.model_size = bt_box_size(liner.model);
    if (!status && (liner.patch_count > 0 || liner.has_isolines))
        status = bt_rewrite(arena, root, BT_IDENTITY, add_lines, &liner, result);
    bt_builder_release(&liner.lines.builder);
    bt_array_release(&liner.lines.ends);
    return status;
}
