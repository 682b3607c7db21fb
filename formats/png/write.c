/* A page as PNG: drawn in bands on all threads, each band compressed as soon as it is done. */
#include "formats/format.h"
#include "formats/png/encode.h"
#include "render/raster/raster.h"

#include <stdlib.h>
#include <string.h>

#define BAND_PIXELS 131072.0 /* fit in a core's own cache */
#define MOST_BAND_PIXELS 4194304.0
#define FEWEST_ROWS 32.0 /* or skimming the scene would take longer than painting it */

typedef struct {
    bt_workspace_t workspace;
    uint32_t *pixels;
} worker_t;

typedef struct {
    bt_rasteriser_t raster;
    const bt_scene_t *scene;
    const bt_png_source_t *source;
    worker_t *workers;
} picture_t;

/* It depends on the picture alone, never on the threads. Each band filters what lies within reach
 * of it afresh, so the bands are several times as tall as that. */
static int
choose_band_height(double width, double height, double reach)
{
    double rows = bt_max(bt_max(BAND_PIXELS / width, FEWEST_ROWS), bt_min(8 * reach, height / 2));
    rows = bt_clamp(rows, 1, bt_min(MOST_BAND_PIXELS / width, height));
    return (int)ceil(height / ceil(height / ceil(rows)));
}

static batten_status_t
paint_band(void *closure, bt_context_t *context, int number, int top, int count,
           const uint32_t **pixels)
{
    const picture_t *picture = closure;
    worker_t *worker = &picture->workers[number];
    int width = picture->source->width;
    if (worker->pixels)
        memset(worker->pixels, 0, (size_t)width * count * sizeof *worker->pixels);
    else
        worker->pixels = calloc((size_t)width * picture->source->band_height, sizeof(uint32_t));
    if (!worker->pixels)
        return BATTEN_ERROR_MEMORY;
    *pixels = worker->pixels;

    bt_rasteriser_t raster = picture->raster;
    raster.context = context;
    raster.pool = NULL;
    bt_canvas_t band = {worker->pixels, width, {0, top, width, top + count}};
    return bt_scene_paint(&raster, picture->scene, &worker->workspace, band);
}

static batten_status_t
write_scene(const bt_rasteriser_t *raster, const bt_scene_t *scene, const bt_page_t *page,
            bt_output_t *output)
{
    int threads = bt_pool_size(raster->pool);
    bt_png_source_t source = {
        .width = (int)page->width.value,
        .height = (int)page->height.value,
        .band_height =
            choose_band_height(page->width.value, page->height.value, bt_scene_reach(scene)),
        .dpi = page->dpi,
        .rows = paint_band,
    };
    double bands = ceil((double)source.height / source.band_height);
    batten_status_t status =
        bt_spend(raster->context, BT_ON_WORK, bands * bt_scene_skimming_cost(scene), 0);
    if (status)
        return status;
    picture_t picture = {*raster, scene, &source, calloc(threads, sizeof(worker_t))};
    if (!picture.workers)
        return BATTEN_ERROR_MEMORY;
    source.closure = &picture;
    status = bt_png_encode(raster->context, raster->pool, &source, output);
    for (int i = 0; i < threads; i++) {
        bt_workspace_release(&picture.workers[i].workspace);
        free(picture.workers[i].pixels);
    }
    free(picture.workers);
    return status;
}

batten_status_t
bt_png_write(bt_context_t *context, const bt_document_t *document, bt_output_t *output)
{
    const bt_page_t *page = bt_document_page(document, 0);
    double width = page->width.value, height = page->height.value;
    batten_status_t status = bt_check_limit(context, BT_ON_PIXELS, width * height, 0);
    if (status)
        return status;
    if (bt_max(width, height) > BT_LONGEST_SIDE)
        return bt_fail(context, BATTEN_ERROR_UNSUPPORTED, 0,
                       "a PNG can be at most %d pixels on a side", BT_LONGEST_SIDE);

    bt_rasteriser_t raster = {
        .context = context,
        .pool = width * height > BAND_PIXELS ? bt_pool_create(context->options->threads) : NULL,
        .tolerance = bt_picture_tolerance(context->options, BT_TARGET_RASTER),
        .px = 1,
    };
    bt_scene_t *scene;
    status = bt_scene_create(&raster, page->root, bt_page_matrix(page, BT_UNIT_PX), (int)width,
                             (int)height, &scene);
    if (!status)
        status = write_scene(&raster, scene, page, output);
    bt_scene_destroy(scene);
    bt_pool_destroy(raster.pool);
    return status;
}
