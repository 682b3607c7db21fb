/* What a scene will take to paint, counted against the limits before any of it is. */
#include "render/cost.h"
#include "render/raster/scene.h"

#define FULL_LAYER_COST 2000.0 /* in copies */
#define ITEM_COST 200.0
#define SWEEP_COST (1.0 / 64) /* for each pixel of an item's bounds */

static double
area_of(bt_pixel_box_t box)
{
    return bt_pixel_box_is_empty(box) ? 0 : (double)(box.right - box.left) * (box.bottom - box.top);
}

/* The triangles from the start of a contour to its edges cover all that it encloses. */
void
bt_measure_figure(const bt_outline_t *outline, double pen_radius, bt_item_t *item)
{
    const bt_vertex_t *v = bt_outline_vertices(outline), *start = v;
    double length = 0, twice_area = 0;
    for (const bt_vertex_t *end = v + outline->vertices.count; v < end; v++) {
        if (v->verb == BT_VERB_MOVE) {
            start = v;
            continue;
        }
        double dx = v->x - v[-1].x, dy = v->y - v[-1].y;
        length += fabs(dx) + fabs(dy);
        twice_area += fabs(dx * (v->y - start->y) - dy * (v->x - start->x));
    }
    item->length = (float)length;
    item->area = (float)(pen_radius > 0 ? length * pen_radius : twice_area / 2);
}

/* A filter spends its own work as it is drawn. */
static double
source_cost(const bt_source_t *source)
{
    if (source->gradient)
        return bt_gradient_cost(source->gradient);
    return source->bitmap ? bt_bitmap_cost(source->matrix) : BT_LAYER_COST;
}

static double
item_cost(const bt_item_t *item, double box)
{
    if (item->kind != BT_ITEM_FILL)
        return BT_CALL_COST + box * bt_blend_cost(item->blend);
    double covered = bt_min(item->area + item->length, box);
    double scanning = ITEM_COST + BT_EDGE_COST * item->length + SWEEP_COST * box;
    if (!item->source)
        return scanning + BT_COLOR_COST * covered;
    return scanning + BT_CALL_COST + BT_LAYER_COST * box + source_cost(item->source) * covered;
}

batten_status_t
bt_spend_on_scene(bt_context_t *context, const bt_scene_t *scene, double device_area)
{
    double work = ITEM_COST * (double)scene->items.count, filtering = 0, copied_layers = 0;
    for (size_t i = 0; i < scene->items.count; i++) {
        const bt_item_t *item = bt_scene_item(scene, i);
        double box = area_of(*bt_scene_bounds(scene, i));
        if (box == 0)
            continue;
        work += item_cost(item, box);
        if (item->kind == BT_ITEM_LAYER && item->is_copy)
            copied_layers += box / bt_max(device_area, 1e6);
        if (item->kind == BT_ITEM_FILL && item->source && item->source->filtered)
            filtering += box * bt_filter_cost(item->source->filtered->filter, item->source->matrix);
    }
    /* Masks within masks multiply, so they count against the limit on expansion. */
    batten_status_t status = bt_spend(context, BT_ON_COPIES, FULL_LAYER_COST * copied_layers, 0);
    if (!status)
        status = bt_check_limit(context, BT_ON_WORK, work + filtering, 0);
    return status ? status : bt_spend(context, BT_ON_WORK, work, 0);
}

double
bt_scene_skimming_cost(const bt_scene_t *scene)
{
    return 2 * (double)scene->items.count;
}
