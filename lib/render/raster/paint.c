/* Painting a window of a scene.
 *
 * Cairo paints gradients, images and patterns, through the cover that the scanner finds, and it
 * composites layers and masks. Plain colours go straight from the scanner to the pixels.
 */
#include "render/raster/pixels.h"
#include "render/raster/scene.h"
#include "render/to_cairo.h"

#include <stdlib.h>
#include <string.h>

enum {
    DEEP = 24,
    FEW_ROWS = 8,
    LONGEST_PART = 16384, /* pixels; Cairo and the filters take at most 32,767 */
};

typedef struct {
    bt_rasteriser_t raster;
    const bt_scene_t *scene;
    bt_workspace_t *workspace;
    size_t depth; /* how many of its layers are in use */
} painter_t;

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
part_of(bt_canvas_t canvas, bt_pixel_box_t window)
{
    return (bt_canvas_t){pixel_at(&canvas, window.left, window.top), canvas.stride, window};
}

/* Takes a transparent canvas from the workspace, until pop_layer(). */
static batten_status_t
push_layer(painter_t *painter, bt_pixel_box_t window, bt_canvas_t *layer)
{
    *layer = (bt_canvas_t){.stride = window.right - window.left, .window = window};
    size_t area = layer->stride * height_of(*layer);
    batten_status_t status =
        bt_check_limit(painter->raster.context, BT_ON_AREA, painter->raster.held + area, 0);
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

static cairo_surface_t *
surface_of(bt_canvas_t canvas)
{
    return bt_cairo_surface(canvas.pixels, width_of(canvas), height_of(canvas), canvas.stride);
}

/* Paints @source through @mask, and destroys both. */
static batten_status_t
composite(const painter_t *painter, bt_canvas_t canvas, cairo_operator_t operation,
          cairo_pattern_t *source, cairo_pattern_t *mask)
{
    cairo_surface_t *surface = surface_of(canvas);
    cairo_t *cairo = cairo_create(surface);
    cairo_set_operator(cairo, operation);
    cairo_set_source(cairo, source);
    cairo_mask(cairo, mask);
    cairo_status_t status = cairo_status(cairo);
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    cairo_pattern_destroy(source);
    cairo_pattern_destroy(mask);
    return bt_cairo_verdict(painter->raster.context, status);
}

/* Takes over the reference to @surface. */
static cairo_pattern_t *
pattern_of(cairo_surface_t *surface, bt_matrix_t matrix, cairo_extend_t extend)
{
    cairo_pattern_t *pattern = bt_cairo_pattern(surface, matrix, extend);
    cairo_surface_destroy(surface);
    return pattern;
}

static cairo_pattern_t *
bitmap_pattern(const bt_source_t *source, bt_matrix_t matrix)
{
    const bt_bitmap_t *bitmap = source->bitmap;
    bt_matrix_t inverse;
    if (source->repeats && bt_matrix_invert(matrix, &inverse)) {
        /* Cairo's offsets have 16 whole bits, so they are taken from the nearest tile. */
        double x = inverse.e - fmod(inverse.e, bitmap->width);
        double y = inverse.f - fmod(inverse.f, bitmap->height);
        matrix = bt_matrix_multiply(matrix, bt_translation(x, y));
    }
    cairo_pattern_t *pattern =
        pattern_of(bt_cairo_surface(bitmap->pixels, bitmap->width, bitmap->height, bitmap->width),
                   matrix, source->repeats ? CAIRO_EXTEND_REPEAT : CAIRO_EXTEND_PAD);
    cairo_pattern_set_filter(pattern, source->pixelated ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_GOOD);
    return pattern;
}

/* One polygon on its way to a canvas. */
typedef struct {
    bt_canvas_t canvas;
    uint32_t color;
} brush_t;

static void
brush_color(void *closure, int y, const bt_cover_run_t *runs, size_t count)
{
    const brush_t *brush = closure;
    int left = brush->canvas.window.left;
    bt_fill_runs(pixel_at(&brush->canvas, left, y), left, runs, count, brush->color);
}

/* The canvas holds a byte for each pixel, four to the word. */
static void
brush_cover(void *closure, int y, const bt_cover_run_t *runs, size_t count)
{
    const brush_t *brush = closure;
    int left = brush->canvas.window.left;
    unsigned char *row = (unsigned char *)pixel_at(&brush->canvas, left, y);
    for (const bt_cover_run_t *run = runs; run < runs + count; run++)
        memset(row + (run->start - left), (int)((run->cover * (brush->color >> 24) + 127) / 255),
               run->end - run->start);
}

static batten_status_t
scan_item(const painter_t *painter, size_t index, bt_pixel_box_t window, bt_runs_func_t emit,
          bt_canvas_t canvas)
{
    const bt_item_t *item = bt_scene_item(painter->scene, index);
    brush_t brush = {canvas, item->color};
    bt_pixel_box_t bounds = *bt_scene_bounds(painter->scene, index);
    return bt_scan(&painter->workspace->scanner, &item->polygon, bounds, window, emit, &brush)
               ? BATTEN_OK
               : BATTEN_ERROR_MEMORY;
}

/* Paints @source through the polygon of an item, and destroys it. */
static batten_status_t
paint_through(painter_t *painter, size_t index, bt_canvas_t canvas, cairo_pattern_t *source)
{
    bt_canvas_t cover;
    bt_pixel_box_t words = canvas.window;
    words.right = words.left + (width_of(canvas) + 3) / 4;
    batten_status_t status = push_layer(painter, words, &cover);
    if (!status && (status = scan_item(painter, index, canvas.window, brush_cover, cover)))
        pop_layer(painter, cover);
    if (status) {
        cairo_pattern_destroy(source);
        return status;
    }
    cairo_surface_t *mask = cairo_image_surface_create_for_data(
        (unsigned char *)cover.pixels, CAIRO_FORMAT_A8, width_of(canvas), height_of(canvas),
        4 * width_of(cover));
    status = composite(painter, canvas, CAIRO_OPERATOR_OVER, source,
                       pattern_of(mask, BT_IDENTITY, CAIRO_EXTEND_NONE));
    pop_layer(painter, cover);
    return status;
}

static batten_status_t
paint_filtered(painter_t *painter, size_t index, bt_canvas_t canvas, bt_matrix_t matrix)
{
    bt_canvas_t result;
    batten_status_t status = push_layer(painter, canvas.window, &result);
    if (status)
        return status;
    status = bt_raster_draw_filtered(
        &painter->raster, bt_scene_item(painter->scene, index)->source->filtered, matrix,
        (bt_pixels_t){result.pixels, width_of(result), height_of(result)});
    if (!status)
        status = paint_through(painter, index, canvas,
                               pattern_of(surface_of(result), BT_IDENTITY, CAIRO_EXTEND_NONE));
    pop_layer(painter, result);
    return status;
}

static batten_status_t
paint_fill(painter_t *painter, size_t index, bt_canvas_t canvas)
{
    const bt_source_t *source = bt_scene_item(painter->scene, index)->source;
    if (!source)
        return scan_item(painter, index, canvas.window, brush_color, canvas);
    bt_matrix_t matrix =
        bt_matrix_multiply(bt_translation(-canvas.window.left, -canvas.window.top), source->matrix);
    if (source->filtered)
        return paint_filtered(painter, index, canvas, matrix);
    bt_box_t seen = {.high = bt_xy(width_of(canvas), height_of(canvas))};
    return paint_through(painter, index, canvas,
                         source->bitmap
                             ? bitmap_pattern(source, matrix)
                             : bt_cairo_gradient(*source->gradient, matrix, seen, 1, false));
}

static batten_status_t
merge_layer(const painter_t *painter, const bt_item_t *item, bt_canvas_t layer, bt_canvas_t canvas)
{
    bool is_mask = item->kind == BT_ITEM_MASK;
    if (is_mask && !item->by_alpha)
        bt_luminance_to_alpha(layer.pixels, layer.stride * height_of(layer));
    return composite(painter, canvas,
                     is_mask ? CAIRO_OPERATOR_DEST_IN : bt_cairo_operator(item->blend),
                     pattern_of(surface_of(layer), BT_IDENTITY, CAIRO_EXTEND_NONE),
                     cairo_pattern_create_rgba(0, 0, 0, is_mask ? 1 : (item->color >> 24) / 255.0));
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
        status = merge_layer(painter, bt_scene_item(painter->scene, index), layer, canvas);
    pop_layer(painter, layer);
    return status;
}

/* Deep among other layers, one is painted a few rows at a time, to bound the memory of them all. */
static batten_status_t
paint_layer_in_parts(painter_t *painter, size_t index, bt_canvas_t canvas)
{
    if (painter->depth < DEEP)
        return paint_layer(painter, index, canvas);
    batten_status_t status = BATTEN_OK;
    bt_pixel_box_t part = canvas.window;
    for (; part.top < canvas.window.bottom && !status; part.top += FEW_ROWS) {
        part.bottom = part.top + FEW_ROWS;
        status = paint_layer(painter, index,
                             part_of(canvas, bt_pixel_box_intersect(part, canvas.window)));
    }
    return status;
}

static batten_status_t
paint_items(painter_t *painter, size_t first, size_t end, bt_canvas_t canvas)
{
    const bt_scene_t *scene = painter->scene;
    batten_status_t status = BATTEN_OK;
    for (size_t i = first; i < end && !status; i = bt_scene_next(scene, i)) {
        bt_pixel_box_t window = bt_pixel_box_intersect(*bt_scene_bounds(scene, i), canvas.window);
        if (bt_pixel_box_is_empty(window))
            continue;
        status = bt_scene_item(scene, i)->kind == BT_ITEM_FILL
                     ? paint_fill(painter, i, part_of(canvas, window))
                     : paint_layer_in_parts(painter, i, part_of(canvas, window));
    }
    return status;
}

void
bt_workspace_release(bt_workspace_t *workspace)
{
    for (size_t i = 0; i < workspace->layers.count; i++)
        bt_array_release((bt_array_t *)workspace->layers.items + i);
    bt_array_release(&workspace->layers);
    bt_scanner_release(&workspace->scanner);
}

batten_status_t
bt_scene_paint(const bt_rasteriser_t *raster, const bt_scene_t *scene, bt_workspace_t *workspace,
               bt_canvas_t canvas)
{
    if (!workspace->scanner.cells && !bt_scanner_init(&workspace->scanner, scene->width))
        return BATTEN_ERROR_MEMORY;
    painter_t painter = {.raster = *raster, .scene = scene, .workspace = workspace};
    batten_status_t status = BATTEN_OK;
    bt_pixel_box_t all = canvas.window;
    for (int top = all.top; top < all.bottom; top += LONGEST_PART) {
        for (int left = all.left; left < all.right && !status; left += LONGEST_PART) {
            bt_pixel_box_t part = {left, top, left + LONGEST_PART, top + LONGEST_PART};
            status = paint_items(&painter, 0, scene->items.count,
                                 part_of(canvas, bt_pixel_box_intersect(part, all)));
        }
    }
    return status;
}

batten_status_t
bt_raster_draw(const bt_rasteriser_t *raster, const bt_group_t *group, bt_matrix_t matrix,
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
    const bt_rasteriser_t *raster;
    double stretch; /* of the matrix that the filter was given */
} filtering_t;

/* A filter may work at a resolution of its own. */
static batten_status_t
draw_children(void *closure, const bt_group_t *group, bt_matrix_t matrix, bt_pixels_t target)
{
    const filtering_t *filtering = closure;
    bt_rasteriser_t raster = *filtering->raster;
    raster.px *= bt_matrix_stretch(matrix) / filtering->stretch;
    bt_group_t children = {.first = group->first, .transform = BT_IDENTITY, .opacity = 1};
    return bt_raster_draw(&raster, &children, matrix, target);
}

batten_status_t
bt_raster_draw_filtered(const bt_rasteriser_t *raster, const bt_group_t *group, bt_matrix_t matrix,
                        bt_pixels_t target)
{
    filtering_t filtering = {raster, bt_matrix_stretch(matrix)};
    bt_filter_host_t host = {raster->context, raster->pool, draw_children, &filtering};
    return bt_filter_draw(&host, group, matrix, target);
}
