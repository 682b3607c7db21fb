/* The inside of a scene. */
#ifndef BT_RASTER_SCENE_H
#define BT_RASTER_SCENE_H

#include "model/text.h"
#include "render/raster/raster.h"

/* What shows through a polygon, if not a plain colour. Exactly one of the three is set. */
typedef struct {
    const bt_gradient_t *gradient;
    const bt_bitmap_t *bitmap;
    const bt_group_t *filtered;
    bt_matrix_t matrix; /* from its space, or its children's, to the device; not singular */
    bool repeats, pixelated;
} bt_source_t;

typedef enum {
    BT_ITEM_FILL,
    BT_ITEM_LAYER, /* its items are painted apart, then blended in */
    BT_ITEM_MASK,  /* the same, but they fade what the layer that it ends holds */
} bt_item_kind_t;

typedef struct {
    bt_item_kind_t kind;
    uint32_t color; /* a pixel; with a source, or for a layer, only its alpha counts */
    union {
        struct {
            bt_polygon_t polygon;
            const bt_source_t *source;
            float length, area; /* in pixels: of its edges, and about the most that it covers */
        };
        struct {
            size_t inner_count; /* of the items that follow it and are its own */
            bt_blend_t blend;
            bool by_alpha;
            bool is_copy; /* made by a reference, of which there may be very many */
        };
    };
} bt_item_t;

struct bt_scene {
    bt_array_t items;  /* of bt_item_t, in painting order */
    bt_array_t bounds; /* of bt_pixel_box_t, one for each item; apart, so that a band skims them */
    bt_arena_t arena;
    int width;
    double reach;
};

static inline bt_item_t *
bt_scene_item(const bt_scene_t *scene, size_t index)
{
    return (bt_item_t *)scene->items.items + index;
}

static inline bt_pixel_box_t *
bt_scene_bounds(const bt_scene_t *scene, size_t index)
{
    return (bt_pixel_box_t *)scene->bounds.items + index;
}

/* The index after an item and those that are its own. */
static inline size_t
bt_scene_next(const bt_scene_t *scene, size_t index)
{
    const bt_item_t *item = bt_scene_item(scene, index);
    return index + 1 + (item->kind == BT_ITEM_FILL ? 0 : item->inner_count);
}

/* The area of a path or a text, or of its stroke, that is to become the polygon of an item. */
typedef struct {
    bt_path_t path;
    const bt_text_t *text;     /* or NULL */
    const bt_stroke_t *stroke; /* or NULL */
    bt_matrix_t matrix;
    bt_box_t window; /* to which it is cut */
    size_t item;
} bt_figure_t;

/* Makes the polygons and bounds of the items of @count @figures, on all threads. */
batten_status_t bt_trace_figures(const bt_rasteriser_t *raster, bt_scene_t *scene,
                                 const bt_figure_t *figures, size_t count);

/* Gives @item the length and area of @outline, which is the edge of a stroke unless @pen_radius is
 * 0. */
void bt_measure_figure(const bt_outline_t *outline, double pen_radius, bt_item_t *item);

batten_status_t bt_spend_on_scene(bt_context_t *context, const bt_scene_t *scene,
                                  double device_area);

#endif
