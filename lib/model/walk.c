#include "model/walk.h"

#include "model/parts.h"
#include "model/text.h"
#include "spline/cost.h"

/* The result may point to @placement. */
static bt_place_t
enter(bt_place_t place, const bt_node_t *node, bt_affine_t *placement)
{
    if (node->layer)
        place.layer = node->layer;
    if (node->kind == BT_NODE_GROUP) {
        const bt_group_t *group = (const bt_group_t *)node;
        place.matrix = bt_matrix_multiply(place.matrix, group->transform);
        place.has_effects |= group->clip || group->mask || group->filter;
        if (group->placement) {
            *placement = place.placement ? bt_affine_multiply(place.placement, group->placement)
                                         : *group->placement;
            place.placement = placement;
        }
    }
    return place;
}

static batten_status_t
walk(const bt_node_t *node, const bt_place_t *outer, bt_visit_func_t visit, void *closure)
{
    bt_affine_t placement;
    bt_place_t place = enter(*outer, node, &placement);
    if (node->kind != BT_NODE_GROUP)
        return visit(closure, node, &place);

    batten_status_t status = BATTEN_OK;
    for (node = ((const bt_group_t *)node)->first; node && !status; node = node->next)
        status = walk(node, &place, visit, closure);
    return status;
}

batten_status_t
bt_walk(const bt_group_t *group, bt_matrix_t matrix, bt_visit_func_t visit, void *closure)
{
    return walk(&group->node, &(bt_place_t){.matrix = matrix}, visit, closure);
}

bool
bt_group_holds(const bt_group_t *group, bt_node_kind_t kind)
{
    for (const bt_node_t *node = group->first; node; node = node->next)
        if (node->kind == BT_NODE_GROUP ? bt_group_holds((const bt_group_t *)node, kind)
                                        : node->kind == kind)
            return true;
    return false;
}

static double
count_in_path(const bt_path_t *path)
{
    double thirds = 0;
    for (const bt_contour_t *c = path->contours; c < path->contours + path->count; c++)
        for (const bt_curve_t *curve = c->curves; curve < c->curves + c->count; curve++)
            thirds += (double)(curve->count - 1) *
                      (curve->degree == 1 ? 3 : bt_degree_weight(curve->degree));
    return thirds / 3;
}

double
bt_count_pieces(const bt_group_t *group, double most)
{
    double count = 0;
    for (const bt_node_t *node = group->first; node && count <= most; node = node->next) {
        if (node->kind == BT_NODE_GROUP)
            count += bt_count_pieces((const bt_group_t *)node, most - count);
        else if (node->kind == BT_NODE_SHAPE)
            count += count_in_path(&((const bt_shape_t *)node)->path);
        else if (node->kind == BT_NODE_TEXT)
            count += (double)((const bt_text_t *)node)->glyph_count;
    }
    return count;
}

static bt_matrix_t
page_to_cad(const bt_page_t *page)
{
    bt_matrix_t flip = {1, 0, 0, -1, 0, bt_length_in(page->height, BT_UNIT_MM)};
    return bt_matrix_multiply(flip, bt_page_matrix(page, BT_UNIT_MM));
}

static batten_status_t
walk_model(bt_group_t *model, bt_visit_func_t visit, void *closure)
{
    bt_arena_t scratch = {0};
    batten_status_t status = bt_place_parts(&scratch, model, &model);
    if (!status)
        status = bt_walk(model, BT_IDENTITY, visit, closure);
    bt_arena_release(&scratch);
    return status;
}

batten_status_t
bt_walk_geometry(const bt_document_t *document, bt_space_t space, bt_visit_func_t visit,
                 void *closure)
{
    if (document->model)
        return walk_model(document->model, visit, closure);

    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < document->pages.count; i++) {
        const bt_page_t *page = bt_document_page(document, i);
        bt_place_t place = {space == BT_SPACE_CAD ? page_to_cad(page) : BT_IDENTITY, .page = page,
                            .page_index = i};
        status = walk(&page->root->node, &place, visit, closure);
    }
    return status;
}

typedef struct {
    bt_arena_t *arena;
    bt_rewrite_func_t rewrite;
    void *closure;
} rewriter_t;

static batten_status_t
rewrite_node(const rewriter_t *rewriter, const bt_node_t *node, const bt_place_t *outer,
             bt_group_t *parent)
{
    bt_affine_t placement;
    bt_place_t place = enter(*outer, node, &placement);
    if (node->kind != BT_NODE_GROUP)
        return rewriter->rewrite(rewriter->closure, node, &place, parent);

    bt_group_t *copy = bt_group_add_copy(rewriter->arena, parent, node);
    batten_status_t status = copy ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (node = ((const bt_group_t *)node)->first; node && !status; node = node->next)
        status = rewrite_node(rewriter, node, &place, copy);
    return status;
}

batten_status_t
bt_rewrite(bt_arena_t *arena, const bt_group_t *group, bt_matrix_t matrix,
           bt_rewrite_func_t rewrite, void *closure, bt_group_t **result)
{
    bt_group_t holder = {0};
    batten_status_t status = rewrite_node(&(rewriter_t){arena, rewrite, closure}, &group->node,
                                          &(bt_place_t){.matrix = matrix}, &holder);
    *result = (bt_group_t *)holder.first;
    return status;
}
