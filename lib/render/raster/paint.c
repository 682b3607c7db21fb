/* Painting a window of a scene. Cairo resamples bitmaps and applies blend modes. */
#include "render/common.h"
#include "render/raster/pixels.h"
#include "render/raster/scene.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_PART = 16384, /* pixels; Cairo and the filters take at most 32,767 */
};

typedef struct {
    bt_raster_t raster;
    const bt_scene_t *scene;
    bt_workspace_t *workspace;
    size_t depth; /* how many of its layers are in use */
} painter_t;

/* One polygon on its way to a canvas. */
typedef struct {
    bt_canvas_t canvas;
    uint32_t color;
    const bt_source_t *source;
    bt_canvas_t drawn; /* the source's pixels, unless it is a gradient */
    uint32_t *row;
} brush_t;

static batten_status_t paint_items(painter_t *painter, size_t first, size_t end,
                                   bt_canvas_t canvas);

static int
width_of(bt_canvas_t canvas)
{
    return canvas.window.right - canvas.window.left;
}

static int
height_of(bt_canvas_t canvas)
{
    return canvas.window.bottom - canvas.window.top;
}

static uint32_t *
pixel_at(const bt_canvas_t *canvas, int x, int y)
{
    return canvas->pixels + (size_t)(y - canvas->window.top) * canvas->stride +
           (x - canvas->window.left);
}

static bt_canvas_t
part_of(bt_canvas_t canvas, bt_window_t window)
{
    return (bt_canvas_t){pixel_at(&canvas, window.left, window.top), canvas.stride, window};
}

/* Takes a transparent canvas from the workspace, until pop_layer(). */
static batten_status_t
push_layer(painter_t *painter, bt_window_t window, bt_canvas_t *layer)
{
    *layer = (bt_canvas_t){.stride = window.right - window.left, .window = window};
    size_t area = layer->stride * height_of(*layer);
    batten_status_t status =
        bt_check_limit(painter->raster.context, BT_LIMIT_AREA, painter->raster.held + area, 0);
    if (status)
        return status;

    bt_array_t *layers = &painter->workspace->layers, empty = {0};
    if (painter->depth == layers->count && !bt_array_append(layers, &empty, 1, sizeof empty))
        return BATTEN_ERROR_MEMORY;
    bt_array_t *memory = (bt_array_t *)layers->items + painter->depth;
    if (!bt_array_reserve(memory, area, sizeof *layer->pixels))
        return BATTEN_ERROR_MEMORY;
    layer->pixels = memset(memory->items, 0, area * sizeof *layer->pixels);
    painter->depth++;
    painter->raster.held += area;
    return BATTEN_OK;
}

static void
pop_layer(painter_t *painter, bt_canvas_t layer)
{
    painter->depth--;
    painter->raster.held -= (double)layer.stride * height_of(layer);
}

/* Paints @pattern, and destroys it. */
static batten_status_t
paint_with_cairo(bt_context_t *context, bt_canvas_t canvas, cairo_pattern_t *pattern,
                 cairo_operator_t operation, double opacity)
{
    cairo_surface_t *surface =
        bt_cairo_surface(canvas.pixels, width_of(canvas), height_of(canvas), canvas.stride);
    cairo_t *cairo = cairo_create(surface);
    cairo_set_operator(cairo, operation);
    cairo_set_source(cairo, pattern);
    cairo_paint_with_alpha(cairo, opacity);
    cairo_status_t status = cairo_status(cairo);
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    cairo_pattern_destroy(pattern);
    return bt_cairo_verdict(context, status);
}

static cairo_pattern_t *
pattern_of(bt_canvas_t canvas)
{
    cairo_surface_t *surface =
        bt_cairo_surface(canvas.pixels, width_of(canvas), height_of(canvas), canvas.stride);
    cairo_pattern_t *pattern = cairo_pattern_create_for_surface(surface);
    cairo_surface_destroy(surface);
    return pattern;
}

static batten_status_t
draw_bitmap(bt_context_t *context, const bt_source_t *source, bt_canvas_t canvas)
{
    const bt_bitmap_t *bitmap = source->bitmap;
    bt_canvas_t whole = {bitmap->pixels, bitmap->width, {0, 0, bitmap->width, bitmap->height}};
    bt_matrix_t m =
        bt_matrix_multiply(source->matrix, bt_translation(canvas.window.left, canvas.window.top));
    if (source->repeats) {
        m.e = fmod(m.e, bitmap->width);
        m.f = fmod(m.f, bitmap->height);
    }
    cairo_matrix_t matrix = bt_cairo_matrix(m);
    cairo_pattern_t *pattern = pattern_of(whole);
    cairo_pattern_set_matrix(pattern, &matrix);
    cairo_pattern_set_extend(pattern, source->repeats ? CAIRO_EXTEND_REPEAT : CAIRO_EXTEND_PAD);
    cairo_pattern_set_filter(pattern, source->pixelated ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_GOOD);
    return paint_with_cairo(context, canvas, pattern, CAIRO_OPERATOR_SOURCE, 1);
}

static batten_status_t
draw_source(const painter_t *painter, const bt_source_t *source, bt_canvas_t canvas)
{
    if (source->bitmap)
        return draw_bitmap(painter->raster.context, source, canvas);
    bt_matrix_t shift = bt_translation(-canvas.window.left, -canvas.window.top);
    return bt_raster_draw_filtered(
        &painter->raster, source->filtered, bt_matrix_multiply(shift, source->matrix),
        (bt_pixels_t){canvas.pixels, width_of(canvas), height_of(canvas)});
}

static void
brush_color(void *closure, int y, const bt_run_t *runs, size_t count)
{
    const brush_t *brush = closure;
    int left = brush->canvas.window.left;
    bt_fill_runs(pixel_at(&brush->canvas, left, y), left, runs, count, brush->color);
}

/* Blends @count runs from @source, which holds the pixels from the start of the first. */
static void
blend_runs(const brush_t *brush, int y, const bt_run_t *runs, size_t count, const uint32_t *source)
{
    for (const bt_run_t *run = runs; run < runs + count; run++)
        bt_blend_row(pixel_at(&brush->canvas, run->start, y), source + (run->start - runs->start),
                     run->end - run->start, bt_cover_times(run->cover, brush->color >> 24));
}

static void
brush_gradient(void *closure, int y, const bt_run_t *runs, size_t count)
{
    const brush_t *brush = closure;
    for (size_t first = 0, end = 0; first < count; first = end) {
        do
            end++;
        while (end < count && runs[end].start == runs[end - 1].end);
        bt_gradient_row(brush->source->gradient, &brush->source->matrix, runs[first].start, y,
                        runs[end - 1].end - runs[first].start, brush->row);
        blend_runs(brush, y, runs + first, end - first, brush->row);
    }
}

static void
brush_drawn(void *closure, int y, const bt_run_t *runs, size_t count)
{
    const brush_t *brush = closure;
    blend_runs(brush, y, runs, count, pixel_at(&brush->drawn, runs->start, y));
}

static batten_status_t
paint_fill(painter_t *painter, size_t index, bt_canvas_t canvas)
{
    const bt_item_t *item = bt_scene_item(painter->scene, index);
    bt_window_t bounds = *bt_scene_bounds(painter->scene, index);
    bt_scanner_t *scanner = &painter->workspace->scanner;
    brush_t brush = {.canvas = canvas, .color = item->color, .source = item->source};
    brush.row = painter->workspace->row;
    if (!item->source || item->source->gradient) {
        bt_scan(scanner, &item->polygon, bounds, canvas.window,
                item->source ? brush_gradient : brush_color, &brush);
        return BATTEN_OK;
    }

    batten_status_t status = push_layer(painter, canvas.window, &brush.drawn);
    if (status)
        return status;
    status = draw_source(painter, item->source, brush.drawn);
    if (!status)
        bt_scan(scanner, &item->polygon, bounds, canvas.window, brush_drawn, &brush);
    pop_layer(painter, brush.drawn);
    return status;
}

static batten_status_t
merge_layer(bt_context_t *context, const bt_item_t *item, bt_canvas_t layer, bt_canvas_t canvas)
{
    if (item->blend != BT_BLEND_NORMAL)
        return paint_with_cairo(context, canvas, pattern_of(layer), bt_cairo_operator(item->blend),
                                (item->color >> 24) / 255.0);
    bt_window_t window = layer.window;
    for (int y = window.top; y < window.bottom; y++) {
        uint32_t *target = pixel_at(&canvas, window.left, y);
        const uint32_t *source = pixel_at(&layer, window.left, y);
        if (item->kind == BT_ITEM_MASK)
            bt_mask_row(target, source, layer.stride, item->by_alpha);
        else
            bt_blend_row(target, source, layer.stride, item->color >> 24);
    }
    return BATTEN_OK;
}

static batten_status_t
paint_layer(painter_t *painter, size_t index, bt_canvas_t canvas)
{
    bt_canvas_t layer;
    batten_status_t status = push_layer(painter, canvas.window, &layer);
    if (status)
        return status;
    status = paint_items(painter, index + 1, bt_scene_next(painter->scene, index), layer);
    if (!status)
        status = merge_layer(painter->raster.context, bt_scene_item(painter->scene, index), layer,
                             canvas);
    pop_layer(painter, layer);
    return status;
}

static batten_status_t
paint_items(painter_t *painter, size_t first, size_t end, bt_canvas_t canvas)
{
    const bt_scene_t *scene = painter->scene;
    batten_status_t status = BATTEN_OK;
    for (size_t i = first; i < end && !status; i = bt_scene_next(scene, i)) {
        bt_window_t window = bt_window_intersect(*bt_scene_bounds(scene, i), canvas.window);
        if (bt_window_is_empty(window))
            continue;
        status = bt_scene_item(scene, i)->kind == BT_ITEM_FILL
                     ? paint_fill(painter, i, part_of(canvas, window))
                     : paint_layer(painter, i, part_of(canvas, window));
    }
    return status;
}

static bool
prepare(bt_workspace_t *workspace, int width)
{
    if (workspace->row)
        return true;
    bt_scanner_release(&workspace->scanner);
    if (bt_scanner_init(&workspace->scanner, width))
        workspace->row = calloc(width, sizeof *workspace->row);
    return workspace->row;
}

void
bt_workspace_release(bt_workspace_t *workspace)
{
    for (size_t i = 0; i < workspace->layers.count; i++)
        bt_array_release((bt_array_t *)workspace->layers.items + i);
    bt_array_release(&workspace->layers);
    bt_scanner_release(&workspace->scanner);
    free(workspace->row);
    workspace->row = NULL;
}

batten_status_t
bt_scene_paint(const bt_raster_t *raster, const bt_scene_t *scene, bt_workspace_t *workspace,
               bt_canvas_t canvas)
{
    if (!prepare(workspace, scene->width))
        return BATTEN_ERROR_MEMORY;
    painter_t painter = {.raster = *raster, .scene = scene, .workspace = workspace};
    batten_status_t status = BATTEN_OK;
    bt_window_t all = canvas.window;
    for (int top = all.top; top < all.bottom; top += LONGEST_PART) {
        for (int left = all.left; left < all.right && !status; left += LONGEST_PART) {
            bt_window_t part = {left, top, left + LONGEST_PART, top + LONGEST_PART};
            status = paint_items(&painter, 0, scene->items.count,
                                 part_of(canvas, bt_window_intersect(part, all)));
        }
    }
    return status;
}

batten_status_t
bt_raster_draw(const bt_raster_t *raster, const bt_group_t *group, bt_matrix_t matrix,
               bt_pixels_t target)
{
    bt_scene_t *scene;
    bt_workspace_t workspace = {0};
    bt_canvas_t canvas = {target.pixels, target.width, {0, 0, target.width, target.height}};
    batten_status_t status =
        bt_scene_create(raster, group, matrix, target.width, target.height, &scene);
    if (!status)
        status = bt_scene_paint(raster, scene, &workspace, canvas);
    bt_workspace_release(&workspace);
    bt_scene_destroy(scene);
    return status;
}

typedef struct {
    const bt_raster_t *raster;
    double stretch; /* of the matrix that the filter was given */
} filtering_t;

/* A filter may work at a resolution of its own. */
static batten_status_t
draw_children(void *closure, const bt_group_t *group, bt_matrix_t matrix, bt_pixels_t target)
{
    const filtering_t *filtering = closure;
    bt_raster_t raster = *filtering->raster;
    raster.px *= bt_matrix_stretch(matrix) / filtering->stretch;
    bt_group_t children = {.first = group->first, .transform = BT_IDENTITY, .opacity = 1};
    return bt_raster_draw(&raster, &children, matrix, target);
}

batten_status_t
bt_raster_draw_filtered(const bt_raster_t *raster, const bt_group_t *group, bt_matrix_t matrix,
                        bt_pixels_t target)
{
    filtering_t filtering = {raster, bt_matrix_stretch(matrix)};
    bt_filter_host_t host = {raster->context, raster->pool, draw_children, &filtering};
    return bt_filter_draw(&host, group, matrix, target);
}
