/* Resolving viewports: choosing what each shows, giving it the pens of the sheet, projecting it and
 * cutting it to the window. */
#include "model/bounds.h"
#include "model/text.h"
#include "model/walk.h"
#include "view/projection.h"

#define NODE_STEPS 20.0

typedef struct {
    bt_context_t *context;
    bt_arena_t *arena;
    const bt_group_t *model;
    const bt_viewport_t *viewport;
    bt_map_t styles; /* the restyled ones, by their original and its overrides */
    double steps;
} resolver_t;

/* For each bt_override_t in turn, the pen that gives it, or NULL. */
typedef struct {
    const bt_style_t *color, *width, *dashes;
} overrides_t;

static bool
scale_dashes(bt_arena_t *arena, bt_stroke_t *stroke, double factor)
{
    double *dashes = bt_arena_copy(arena, stroke->dashes, stroke->dash_count, sizeof *dashes);
    for (size_t i = 0; dashes && i < stroke->dash_count; i++)
        dashes[i] *= factor;
    stroke->dashes = dashes;
    stroke->dash_offset *= factor;
    stroke->dash_unit = 0;
    return dashes;
}

static const bt_style_t *
make_style(const resolver_t *r, bt_style_t style, overrides_t overrides)
{
    bt_stroke_t *stroke = &style.stroke;
    if (overrides.color)
        *(stroke->paint.kind == BT_PAINT_NONE ? &style.fill : &stroke->paint) =
            overrides.color->stroke.paint;
    if (overrides.width && stroke->width_kind == overrides.width->stroke.width_kind)
        stroke->width = overrides.width->stroke.width;
    if (overrides.dashes) {
        const bt_stroke_t *dashed = &overrides.dashes->stroke;
        stroke->dashes = dashed->dashes;
        stroke->dash_count = dashed->dash_count;
        stroke->dash_offset = dashed->dash_offset;
        stroke->dash_unit = dashed->dash_unit;
    }
    double scale = bt_norm(r->viewport->camera.x);
    stroke->width *= stroke->width_kind == BT_WIDTH_USER ? scale : 1;
    if (stroke->dash_count > 0 && stroke->width_kind != BT_WIDTH_NON_SCALING &&
        !scale_dashes(r->arena, stroke, stroke->dash_unit > 0 ? 1 / stroke->dash_unit : scale))
        return NULL;
    return bt_arena_copy(r->arena, &style, 1, sizeof style);
}

static bool
restyle(resolver_t *r, const bt_style_t **style, overrides_t overrides)
{
    const void *key[] = {*style, overrides.color, overrides.width, overrides.dashes};
    void **slot = bt_map_slot(&r->styles, key, sizeof key);
    if (slot && !*slot)
        *slot = (void *)make_style(r, **style, overrides);
    *style = slot ? *slot : NULL;
    return *style;
}

/* Returns false if the viewport does not show @group. */
static bool
apply_visibility(resolver_t *r, const bt_group_t *group, overrides_t *overrides)
{
    const bt_visibility_t *visibility = group->visibility;
    if (!visibility || (r->viewport->number == 0 && visibility->count > 0))
        return true;
    r->steps += (double)visibility->count;
    for (size_t i = 0; i < visibility->count; i++) {
        const bt_appearance_t *look = &visibility->appearances[i];
        if (look->viewport != r->viewport->number)
            continue;
        overrides->color = look->overrides & BT_OVERRIDE_COLOR ? look->pen : overrides->color;
        overrides->width = look->overrides & BT_OVERRIDE_WIDTH ? look->pen : overrides->width;
        overrides->dashes = look->overrides & BT_OVERRIDE_DASHES ? look->pen : overrides->dashes;
        return true;
    }
    return false;
}

static batten_status_t
select_children(resolver_t *r, const bt_group_t *group, overrides_t outer, bt_group_t *parent)
{
    for (const bt_node_t *node = group->first; node; node = node->next) {
        const bt_group_t *inner = (const bt_group_t *)node;
        overrides_t overrides = outer;
        r->steps += NODE_STEPS;
        if (node->kind == BT_NODE_GROUP && !apply_visibility(r, inner, &overrides))
            continue;
        bt_node_t *copy = bt_group_add_copy(r->arena, parent, node);
        const bt_style_t **style = copy ? bt_node_style(copy) : NULL;
        if (!copy || (style && !restyle(r, style, overrides)))
            return BATTEN_ERROR_MEMORY;
        if (node->kind != BT_NODE_GROUP)
            continue;
        ((bt_group_t *)copy)->visibility = NULL;
        if (select_children(r, inner, overrides, (bt_group_t *)copy))
            return BATTEN_ERROR_MEMORY;
    }
    return BATTEN_OK;
}

/* There is no clip unless it cuts something. An open side is put well clear of the content. */
static batten_status_t
clip_to_window(bt_arena_t *arena, bt_box_t window, bt_group_t *view)
{
    bt_box_t all = bt_children_bounds(view, BT_IDENTITY, BT_BOUNDS_PAINTED);
    if (bt_box_is_empty(all) || bt_box_holds_box(&window, &all))
        return BATTEN_OK;
    window = bt_box_intersect(window, bt_box_grow(all, bt_box_size(all) + 10));
    view->clip = bt_clip_from_rect(arena, bt_box_rect(window));
    return view->clip ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
resolve(void *closure, const bt_node_t *node, const bt_place_t *place, bt_group_t *parent)
{
    (void)place;
    resolver_t *r = closure;
    if (node->kind != BT_NODE_VIEWPORT)
        return bt_group_add_copy(r->arena, parent, node) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    if (!r->model)
        return BATTEN_OK;

    r->viewport = (const bt_viewport_t *)node;
    r->steps = 0;
    size_t memory = r->arena->total;
    bt_projection_t projection = {r->arena, r->viewport->camera, .distance = 0};
    bt_group_t shown = *r->model, *view;
    shown.first = shown.last = NULL;
    batten_status_t status = select_children(r, r->model, (overrides_t){0}, &shown);
    bt_map_release(&r->styles);
    if (status || (status = bt_project_tree(&projection, &shown, &view)) ||
        (status = bt_spend(r->context, BT_ON_WORK, r->steps, 0)) ||
        (status = bt_spend(r->context, BT_ON_COPIED_BYTES, (double)(r->arena->total - memory), 0)))
        return status;

    bt_group_t *window = bt_group_add_group(r->arena, parent);
    if (!window)
        return BATTEN_ERROR_MEMORY;
    window->node.layer = node->layer;
    bt_group_append(window, &view->node);
    return clip_to_window(r->arena, r->viewport->window, window);
}

batten_status_t
bt_resolve_viewports(bt_context_t *context, bt_arena_t *arena, const bt_group_t *model,
                     bt_group_t *root, bt_group_t **result)
{
    *result = root;
    if (!bt_group_holds(root, BT_NODE_VIEWPORT))
        return BATTEN_OK;
    resolver_t resolver = {context, arena, .model = model};
    return bt_rewrite(arena, root, BT_IDENTITY, resolve, &resolver, result);
}
