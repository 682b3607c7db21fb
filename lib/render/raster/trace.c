/* From figures to polygons. */
#include "flatten/pen.h"
#include "render/raster/scene.h"

#include <stdatomic.h>
#include <stdlib.h>

#define RIM_TOLERANCE 0.1  /* px: a coarse tolerance is for curves, not for the pen's round ends */
#define STROKE_WEIGHT 0.25 /* of a stroke's own edges in the segments limit */

enum {
    FIGURES_IN_TASK = 8,
};

typedef struct {
    bt_context_t context;
    bt_arena_t arena;
    bt_outline_t line, area;
    batten_status_t status;
} worker_t;

typedef struct {
    const bt_rasteriser_t *raster;
    bt_scene_t *scene;
    const bt_figure_t *figures;
    size_t count;
    worker_t *workers;
    atomic_size_t segments; /* of all workers, so that together they stop at the limit */
} batch_t;

/* Makes @outline the figure's area, or with a @pen the line that it follows. */
static batten_status_t
trace(bt_context_t *context, bt_outline_t *outline, const bt_figure_t *figure, double tolerance,
      const bt_pen_t *pen)
{
    bt_tracing_t tracing = {
        .matrix = figure->matrix,
        .window = pen ? bt_box_grow(figure->window, pen->reach + 1) : figure->window,
        .tolerance = tolerance,
        .flatten = true,
    };
    bt_outline_begin(outline, context, tracing.window);
    bt_outline_add_path(outline, &figure->path, &tracing, pen);
    for (size_t i = 0; figure->text && i < figure->text->glyph_count; i++) {
        const bt_glyph_t *glyph = &figure->text->glyphs[i];
        tracing.matrix = bt_matrix_multiply(figure->matrix, bt_glyph_matrix(figure->text, glyph));
        bt_outline_add_path(outline, glyph->outline, &tracing, pen);
    }
    return bt_outline_end(outline);
}

static batten_status_t
trace_stroke(const bt_rasteriser_t *raster, worker_t *worker, const bt_figure_t *figure,
             const bt_pen_t *pen)
{
    bt_outline_begin(&worker->area, &worker->context, figure->window);
    batten_status_t status = trace(&worker->context, &worker->line, figure, raster->tolerance, pen);
    if (status)
        return status;
    bt_outline_add_stroke(&worker->area, &worker->line, pen,
                          bt_min(raster->tolerance, RIM_TOLERANCE));
    if (worker->area.status)
        return worker->area.status;
    return bt_spend(&worker->context, BT_ON_SEGMENTS, STROKE_WEIGHT * worker->area.vertices.count,
                    0);
}

static batten_status_t
trace_figure(const batch_t *batch, worker_t *worker, const bt_figure_t *figure)
{
    bt_pen_t pen = {0};
    if (figure->stroke && !bt_pen_init(&pen, figure->stroke, figure->matrix, batch->raster->px))
        return BATTEN_OK;
    batten_status_t status = figure->stroke ? trace_stroke(batch->raster, worker, figure, &pen)
                                            : trace(&worker->context, &worker->area, figure,
                                                    batch->raster->tolerance, NULL);
    if (status)
        return status;
    bt_item_t *item = bt_scene_item(batch->scene, figure->item);
    bt_measure_figure(&worker->area, pen.radius, item);
    bt_pixel_box_t *bounds = bt_scene_bounds(batch->scene, figure->item);
    return bt_polygon_pack(&worker->arena, &worker->area, &item->polygon, bounds)
               ? BATTEN_OK
               : BATTEN_ERROR_MEMORY;
}

static void
trace_task(void *closure, size_t task, int number)
{
    batch_t *batch = closure;
    worker_t *worker = &batch->workers[number];
    const double *spent = &worker->context.budget.counts[BT_ON_SEGMENTS];
    if (batch->segments > bt_limit(&worker->context, BT_ON_SEGMENTS))
        return;

    double before = *spent;
    size_t first = task * FIGURES_IN_TASK;
    for (size_t i = first; i < first + FIGURES_IN_TASK && i < batch->count && !worker->status; i++)
        worker->status = trace_figure(batch, worker, &batch->figures[i]);
    batch->segments += (size_t)(*spent - before);
}

batten_status_t
bt_trace_figures(const bt_rasteriser_t *raster, bt_scene_t *scene, const bt_figure_t *figures,
                 size_t count)
{
    int threads = bt_pool_size(raster->pool);
    batch_t batch = {.raster = raster, .scene = scene, .figures = figures, .count = count};
    batch.workers = calloc(threads, sizeof *batch.workers);
    if (!batch.workers)
        return BATTEN_ERROR_MEMORY;
    for (int i = 0; i < threads; i++)
        bt_context_fork(raster->context, &batch.workers[i].context);

    bt_pool_run(raster->pool, (count + FIGURES_IN_TASK - 1) / FIGURES_IN_TASK, trace_task, &batch);

    batten_status_t status = BATTEN_OK;
    for (worker_t *worker = batch.workers; worker < batch.workers + threads; worker++) {
        status = status ? status : worker->status;
        bt_context_join(raster->context, &worker->context);
        bt_arena_adopt(&scene->arena, &worker->arena);
        bt_outline_release(&worker->line);
        bt_outline_release(&worker->area);
    }
    free(batch.workers);
    return status ? status : raster->context->error.status;
}
