/* The raster device, which lists what it is given as a scene.
 *
 * A clip to an upright rectangle only narrows the window that polygons are cut to. Any other clip
 * becomes a mask.
 */
#include "render/raster/scene.h"

#include "model/bounds.h"
#include "render/device.h"
#include "render/layout.h"
#include "render/raster/pixels.h"

#include <stdlib.h>

#define OPAQUE 0xffffffffU
#define LARGEST_TILE 4e6 /* pixels */

enum {
    FIGURES_IN_BATCH = 2048,
    FEW_TILES = 4, /* are cheaper to draw each in its place than to copy from a bitmap */
};

typedef struct {
    bt_device_t device;
    bt_rasteriser_t raster;
    bt_scene_t *scene;
    bt_array_t figures; /* of bt_figure_t, still to be traced */
    bt_map_t tiles;     /* of bt_bitmap_t, by tile_key_t */
} builder_t;

static batten_status_t
add_item(builder_t *builder, bt_item_t item)
{
    bt_pixel_box_t none = {0};
    return bt_array_append(&builder->scene->items, &item, 1, sizeof item) &&
                   bt_array_append(&builder->scene->bounds, &none, 1, sizeof none)
               ? BATTEN_OK
               : BATTEN_ERROR_MEMORY;
}

/* Starts a layer or a mask. The items up to end_item() are its own. */
static batten_status_t
begin_item(builder_t *builder, bt_item_t item, size_t *index)
{
    *index = builder->scene->items.count;
    return add_item(builder, item);
}

static batten_status_t
end_item(builder_t *builder, size_t index, batten_status_t status)
{
    if (!status)
        bt_scene_item(builder->scene, index)->inner_count = builder->scene->items.count - index - 1;
    return status;
}

static batten_status_t
trace_batch(builder_t *builder)
{
    size_t count = builder->figures.count;
    builder->figures.count = 0;
    return bt_trace_figures(&builder->raster, builder->scene, builder->figures.items, count);
}

static batten_status_t
add_fill(builder_t *builder, bt_figure_t figure, bt_item_t item)
{
    figure.item = builder->scene->items.count;
    if (add_item(builder, item) || !bt_array_append(&builder->figures, &figure, 1, sizeof figure))
        return BATTEN_ERROR_MEMORY;
    return builder->figures.count == FIGURES_IN_BATCH ? trace_batch(builder) : BATTEN_OK;
}

static batten_status_t
add_source(builder_t *builder, bt_figure_t figure, bt_item_t item, bt_source_t source)
{
    bt_matrix_t inverse;
    if (!bt_matrix_invert(source.matrix, &inverse) ||
        (source.bitmap &&
         bt_matrix_stretch(inverse) > INT16_MAX)) /* far less than a pixel across */
        return BATTEN_OK;
    item.source = bt_arena_copy(&builder->scene->arena, &source, 1, sizeof source);
    return item.source ? add_fill(builder, figure, item) : BATTEN_ERROR_MEMORY;
}

static batten_status_t
add_fill_as_mask(builder_t *builder, bt_figure_t figure, bt_polygon_t rules)
{
    size_t mask;
    batten_status_t status =
        begin_item(builder, (bt_item_t){.kind = BT_ITEM_MASK, .by_alpha = true}, &mask);
    if (!status)
        status = add_fill(builder, figure, (bt_item_t){.color = OPAQUE, .polygon = rules});
    return end_item(builder, mask, status);
}

static batten_status_t
rect_figure(builder_t *builder, bt_rect_t rect, bt_state_t state, bt_figure_t *figure)
{
    *figure = (bt_figure_t){.matrix = state.matrix, .window = state.window};
    return bt_path_from_rect(&builder->scene->arena, rect, &figure->path);
}

/* Neighbouring tiles share each pixel out by its centre, which leaves no seam between them. */
static batten_status_t
add_tile(builder_t *builder, const bt_pattern_t *pattern, bt_state_t state)
{
    bt_figure_t frame;
    bt_rect_t tile = {0, 0, pattern->tile.width, pattern->tile.height};
    size_t layer;
    batten_status_t status = rect_figure(builder, tile, state, &frame);
    state.window =
        bt_box_intersect(state.window, bt_round_outwards(bt_matrix_box(state.matrix, tile)));
    if (!status)
        status = begin_item(builder, (bt_item_t){.kind = BT_ITEM_LAYER, .color = OPAQUE}, &layer);
    if (status)
        return status;
    status = bt_render_group(pattern->content, state);
    if (!status)
        status = add_fill_as_mask(builder, frame, (bt_polygon_t){.crisp = true});
    return end_item(builder, layer, status);
}

static batten_status_t
add_tiles(builder_t *builder, bt_figure_t figure, bt_item_t item, const bt_pattern_t *pattern,
          const bt_tiling_t *tiling)
{
    size_t layer;
    double count = tiling->columns * tiling->rows;
    bt_matrix_t matrix = bt_matrix_multiply(figure.matrix, pattern->transform);
    batten_status_t status = bt_spend(builder->raster.context, BT_ON_COPIES, count, 0);
    if (!status)
        status =
            begin_item(builder, (bt_item_t){.kind = BT_ITEM_LAYER, .color = item.color}, &layer);
    if (status)
        return status;
    for (size_t i = 0; i < (size_t)count && !status; i++)
        status = add_tile(
            builder, pattern,
            (bt_state_t){&builder->device, .matrix = bt_tile_matrix(pattern, matrix, tiling, i),
                         .window = bt_round_outwards(figure.window), .is_copy = true});
    if (!status)
        status = add_fill_as_mask(builder, figure, item.polygon);
    return end_item(builder, layer, status);
}

typedef struct {
    const bt_group_t *content;
    double width, height; /* of the tile */
    double columns, rows; /* of pixels */
} tile_key_t;

static batten_status_t
draw_tile(builder_t *builder, const tile_key_t *key, const bt_bitmap_t **result)
{
    bt_arena_t *arena = &builder->scene->arena;
    void **slot = bt_map_slot(&builder->tiles, key, sizeof *key);
    if (!slot)
        return BATTEN_ERROR_MEMORY;
    if ((*result = *slot))
        return BATTEN_OK;

    bt_bitmap_t *bitmap = bt_arena_alloc(arena, 1, sizeof *bitmap);
    if (!bitmap)
        return BATTEN_ERROR_MEMORY;
    *result = *slot = bitmap;
    bitmap->width = (int)key->columns;
    bitmap->height = (int)key->rows;
    bitmap->pixels =
        bt_arena_alloc(arena, (size_t)bitmap->width * bitmap->height, sizeof(uint32_t));
    if (!bitmap->pixels)
        return BATTEN_ERROR_MEMORY;
    builder->raster.held += key->columns * key->rows;
    return bt_raster_draw(&builder->raster, key->content,
                          bt_scaling(key->columns / key->width, key->rows / key->height),
                          (bt_pixels_t){bitmap->pixels, bitmap->width, bitmap->height});
}

static bt_box_t
figure_bounds(const builder_t *builder, const bt_figure_t *figure)
{
    bt_box_t box = BT_EMPTY_BOX;
    bt_pen_t pen;
    if (figure->text)
        box = bt_node_bounds(&figure->text->node, figure->matrix, BT_BOUNDS_PAINTED);
    bt_path_add_bounds(&figure->path, &figure->matrix, &box);
    if (figure->stroke && bt_pen_init(&pen, figure->stroke, figure->matrix, builder->raster.px))
        box = bt_box_grow(box, pen.reach);
    return bt_box_intersect(box, figure->window);
}

static batten_status_t
add_pattern(builder_t *builder, bt_figure_t figure, bt_item_t item, const bt_pattern_t *pattern)
{
    bt_matrix_t m = bt_matrix_multiply(figure.matrix, pattern->transform);
    bt_tiling_t tiling;
    figure.window = figure_bounds(builder, &figure);
    if (!bt_find_tiling(pattern, m, figure.window, &tiling))
        return BATTEN_OK;

    bt_rect_t tile = pattern->tile;
    tile_key_t key = {pattern->content, tile.width, tile.height,
                      bt_max(round(tile.width * hypot(m.a, m.b)), 1),
                      bt_max(round(tile.height * hypot(m.c, m.d)), 1)};
    double area = key.columns * key.rows;
    if (tiling.columns * tiling.rows <= FEW_TILES || area > LARGEST_TILE ||
        bt_max(key.columns, key.rows) > INT16_MAX ||
        builder->raster.held + area > bt_limit(builder->raster.context, BT_ON_AREA) / 2)
        return add_tiles(builder, figure, item, pattern, &tiling);

    /* Measured from a tile that is in sight, the numbers stay small. */
    tile.x += tiling.first_column * tile.width;
    tile.y += tiling.first_row * tile.height;
    bt_rect_t pixels = {0, 0, key.columns, key.rows};
    bt_source_t source = {.matrix = bt_matrix_multiply(m, bt_matrix_between(pixels, tile)),
                          .repeats = true};
    batten_status_t status = bt_spend(builder->raster.context, BT_ON_COPIES, 1, 0);
    if (!status)
        status = draw_tile(builder, &key, &source.bitmap);
    return status ? status : add_source(builder, figure, item, source);
}

static batten_status_t
add_paint(builder_t *builder, const bt_figure_t *figure, bt_paint_t paint, bt_polygon_t rules)
{
    if (paint.kind == BT_PAINT_NONE || !(paint.color.alpha > 0))
        return BATTEN_OK;
    bt_item_t item = {.color = bt_pixel_from_color(paint.color), .polygon = rules};
    if (paint.kind == BT_PAINT_PATTERN)
        return add_pattern(builder, *figure, item, paint.pattern);
    if (paint.kind != BT_PAINT_GRADIENT)
        return add_fill(builder, *figure, item);

    bt_source_t source = {.gradient = paint.gradient};
    source.matrix = bt_matrix_multiply(figure->matrix, paint.gradient->transform);
    return add_source(builder, *figure, item, source);
}

static batten_status_t
add_painted(const bt_state_t *state, const bt_node_t *node, const bt_paint_t *fill,
            const bt_pen_t *pen)
{
    builder_t *builder = (builder_t *)state->device;
    const bt_style_t *style = bt_style_of(node);
    bt_figure_t figure = {.matrix = state->matrix, .window = state->window};
    if (node->kind == BT_NODE_TEXT)
        figure.text = (const bt_text_t *)node;
    else
        figure.path = ((const bt_shape_t *)node)->path;
    bt_polygon_t rules = {.even_odd = style->even_odd && !figure.text, .crisp = style->crisp};
    batten_status_t status = fill ? add_paint(builder, &figure, *fill, rules) : BATTEN_OK;
    if (status || !pen)
        return status;
    figure.stroke = pen->stroke;
    return add_paint(builder, &figure, bt_pen_paint(pen), (bt_polygon_t){.crisp = style->crisp});
}

static batten_status_t
add_rect_of(bt_source_t source, bt_rect_t rect, bt_state_t state)
{
    builder_t *builder = (builder_t *)state.device;
    bt_figure_t figure;
    batten_status_t status = rect_figure(builder, rect, state, &figure);
    return status ? status : add_source(builder, figure, (bt_item_t){.color = OPAQUE}, source);
}

static batten_status_t
add_image(const bt_state_t *state, const bt_image_t *image, bt_matrix_t matrix)
{
    bt_source_t source = {.bitmap = image->bitmap, .matrix = matrix, .pixelated = image->pixelated};
    return add_rect_of(source, image->place, *state);
}

static batten_status_t
add_filtered(const bt_state_t *state, const bt_group_t *group)
{
    bt_box_t box = bt_filtered_bounds(group, state->matrix, state->device->px);
    box = bt_box_intersect(bt_round_outwards(box), state->window);
    if (bt_box_is_empty(box))
        return BATTEN_OK;
    bt_scene_t *scene = ((builder_t *)state->device)->scene;
    scene->reach = bt_max(bt_filter_reach(group->filter, state->matrix), scene->reach);
    return add_rect_of((bt_source_t){.filtered = group, .matrix = state->matrix}, bt_box_rect(box),
                       (bt_state_t){state->device, BT_IDENTITY, .window = state->window});
}

static batten_status_t
add_layer(const bt_state_t *state, const bt_effects_t *rest)
{
    builder_t *builder = (builder_t *)state->device;
    bt_item_t item = {
        .kind = BT_ITEM_LAYER, .blend = rest->group->blend, .is_copy = state->is_copy};
    item.color = bt_pixel_from_color((bt_color_t){1, 1, 1, rest->group->opacity});
    size_t layer;
    batten_status_t status = begin_item(builder, item, &layer);
    return end_item(builder, layer, status ? status : bt_render_effects(rest, state));
}

static batten_status_t
add_cover(const bt_mask_t *mask, bt_state_t state)
{
    builder_t *builder = (builder_t *)state.device;
    bool has_region = state.pass == BT_PASS_PAINT,
         is_upright = state.matrix.b == 0 && state.matrix.c == 0;
    state.window = bt_round_outwards(state.window); /* the children are cut at its edge already */
    if (has_region && is_upright)
        state.window = bt_box_intersect(state.window, bt_matrix_box(state.matrix, mask->region));
    size_t index;
    bt_figure_t region;
    batten_status_t status =
        begin_item(builder, (bt_item_t){.kind = BT_ITEM_MASK, .by_alpha = mask->by_alpha}, &index);
    status = end_item(builder, index, status ? status : bt_render_group(mask->content, state));
    if (status || !has_region || is_upright ||
        (status = rect_figure(builder, mask->region, state, &region)))
        return status;
    return add_fill_as_mask(builder, region, (bt_polygon_t){0});
}

/* A mask ends a layer, and one layer serves all the effects of a group. */
static batten_status_t
add_covered(bt_state_t state, const bt_mask_t *mask, bt_pass_t pass, const bt_effects_t *rest)
{
    builder_t *builder = (builder_t *)state.device;
    bt_item_t item = {.kind = BT_ITEM_LAYER, .color = OPAQUE, .is_copy = state.is_copy};
    size_t layer = 0;
    bool has_layer = state.fills_group;
    batten_status_t status = has_layer ? BATTEN_OK : begin_item(builder, item, &layer);
    state.fills_group = true;
    if (!status && !(status = bt_render_effects(rest, &state)))
        status = add_cover(mask, bt_cover_state(state, pass));
    return has_layer ? status : end_item(builder, layer, status);
}

static batten_status_t
add_masked(const bt_state_t *state, const bt_mask_t *mask, const bt_effects_t *rest)
{
    return add_covered(*state, mask, BT_PASS_PAINT, rest);
}

static batten_status_t
add_clipped(const bt_state_t *state, const bt_clip_t *clip, const bt_effects_t *rest)
{
    bt_matrix_t matrix = state->matrix;
    const bt_shape_t *shape = bt_only_shape(clip->content, &matrix);
    bt_box_t box;
    if (!shape || !bt_path_is_box(&shape->path, &matrix, &box))
        return add_covered(*state, &(bt_mask_t){clip->content, .by_alpha = true}, BT_PASS_CLIP,
                           rest);
    bt_state_t inside = *state;
    inside.window = bt_box_intersect(state->window, box);
    return bt_render_effects(rest, &inside);
}

static const bt_device_ops_t raster_ops = {
    .paint = add_painted,
    .image = add_image,
    .filter = add_filtered,
    .clip = add_clipped,
    .mask = add_masked,
    .composite = add_layer,
};

/* Gives each layer and mask from @first to @end the bounds of what it shows, and returns theirs. */
static bt_pixel_box_t
settle_bounds(bt_scene_t *scene, size_t first, size_t end)
{
    bt_pixel_box_t all = {0};
    for (size_t i = first; i < end; i = bt_scene_next(scene, i)) {
        bt_item_kind_t kind = bt_scene_item(scene, i)->kind;
        bt_pixel_box_t *bounds = bt_scene_bounds(scene, i);
        if (kind != BT_ITEM_FILL)
            *bounds = settle_bounds(scene, i + 1, bt_scene_next(scene, i));
        all = kind == BT_ITEM_MASK ? bt_pixel_box_intersect(all, *bounds)
                                   : bt_pixel_box_unite(all, *bounds);
    }
    return all;
}

batten_status_t
bt_scene_create(const bt_rasteriser_t *raster, const bt_group_t *group, bt_matrix_t matrix,
                int width, int height, bt_scene_t **scene)
{
    builder_t builder = {{&raster_ops, raster->context, .px = raster->px},
                         *raster,
                         .scene = calloc(1, sizeof *builder.scene)};
    *scene = builder.scene;
    if (!builder.scene)
        return BATTEN_ERROR_MEMORY;
    builder.scene->width = width;

    bt_state_t state = {&builder.device, matrix, .window = {.high = bt_xy(width, height)}};
    state.is_copy = raster->held > 0;
    batten_status_t status = bt_render_group(group, state);
    if (!status)
        status = trace_batch(&builder);
    if (!status) {
        settle_bounds(builder.scene, 0, builder.scene->items.count);
        status = bt_spend_on_scene(raster->context, builder.scene, (double)width * height);
    }
    bt_array_release(&builder.figures);
    bt_map_release(&builder.tiles);
    return status;
}

void
bt_scene_destroy(bt_scene_t *scene)
{
    if (!scene)
        return;
    bt_array_release(&scene->items);
    bt_array_release(&scene->bounds);
    bt_arena_release(&scene->arena);
    free(scene);
}

double
bt_scene_reach(const bt_scene_t *scene)
{
    return scene->reach;
}
