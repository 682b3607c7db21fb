#include "render/filters/sweep.h"

#include <stdlib.h>

/* Each pass runs down columns, where neighbouring lines are side by side in memory. The first is
 * given its input transposed, a strip at a time, and its output is transposed back. */
typedef struct {
    const bt_sweep_pass_t *pass;
    bool transposed;
    const bt_filter_image_t *input;
    bt_filter_image_t *output;
    int channel;
    bt_slice_t *scratch; /* two lines for each worker */
    size_t length;       /* of a line */
} sweep_t;

static bt_area_t
oriented(const sweep_t *sweep, bt_area_t area)
{
    return sweep->transposed ? (bt_area_t){area.top, area.left, area.bottom, area.right} : area;
}

/* Where a strip of lines is in a plane. */
typedef struct {
    uint16_t *first;
    size_t along, aside; /* steps to the next slice and the next lane */
    int lanes;
} strip_t;

static strip_t
strip_at(const sweep_t *sweep, const bt_filter_image_t *raster, int line, int place, int lanes)
{
    size_t width = bt_area_width(raster->area);
    uint16_t *plane = raster->planes[sweep->channel];
    if (sweep->transposed)
        return (strip_t){plane + bt_filter_image_index(raster, place, line), 1, width, lanes};
    return (strip_t){plane + bt_filter_image_index(raster, line, place), width, 1, lanes};
}

/* Returns whether any value is not zero. */
BT_VECTORIZED static bool
load(strip_t strip, bt_slice_t *restrict slices, size_t count)
{
    const uint16_t *restrict from = strip.first;
    if (strip.lanes == BT_LANES && strip.aside == 1) {
        for (size_t i = 0; i < count; i++)
            for (size_t k = 0; k < BT_LANES; k++)
                slices[i].lanes[k] = from[i * strip.along + k];
    } else if (strip.lanes == BT_LANES) {
        for (size_t i = 0; i < count; i++)
#pragma GCC unroll 16
            for (size_t k = 0; k < BT_LANES; k++)
                slices[i].lanes[k] = from[i * strip.along + k * strip.aside];
    } else {
        memset(slices, 0, count * sizeof *slices);
        for (size_t i = 0; i < count; i++)
            for (int k = 0; k < strip.lanes; k++)
                slices[i].lanes[k] = from[i * strip.along + k * strip.aside];
    }
    static const bt_slice_t zero;
    for (size_t i = 0; i < count; i++)
        if (memcmp(&slices[i], &zero, sizeof zero) != 0)
            return true;
    return false;
}

BT_VECTORIZED static void
store(strip_t strip, const bt_slice_t *restrict slices, size_t count)
{
    uint16_t *restrict to = strip.first;
    if (strip.lanes == BT_LANES && strip.aside == 1) {
        for (size_t i = 0; i < count; i++)
            for (size_t k = 0; k < BT_LANES; k++)
                to[i * strip.along + k] = (uint16_t)slices[i].lanes[k];
        return;
    }
    /* In blocks that stay in the cache while each of their lanes is copied out. */
    for (size_t start = 0; start < count; start += BT_RUN) {
        size_t end = start + BT_RUN < count ? start + BT_RUN : count;
        for (int k = 0; k < strip.lanes; k++)
#pragma GCC unroll 8
            for (size_t i = start; i < end; i++)
                to[i * strip.along + k * strip.aside] = (uint16_t)slices[i].lanes[k];
    }
}

static void
sweep_strip(void *closure, size_t task, int worker)
{
    const sweep_t *sweep = closure;
    bt_area_t in = oriented(sweep, sweep->input->area), out = oriented(sweep, sweep->output->area);
    int first = out.left + (int)task * BT_LANES,
        lanes = bt_clamp_int(out.right - first, 0, BT_LANES);
    int start = out.top - sweep->pass->reach, end = out.bottom + sweep->pass->reach;
    int from = bt_clamp_int(in.top, start, end), to = bt_clamp_int(in.bottom, start, end);

    bt_slice_t *line = sweep->scratch + 2 * sweep->length * worker;
    memset(line, 0, (size_t)(from - start) * sizeof *line);
    memset(line + (to - start), 0, (size_t)(end - to) * sizeof *line);
    const bt_slice_t *result = line;
    if (from < to &&
        load(strip_at(sweep, sweep->input, first, from, lanes), line + (from - start), to - from))
        result =
            sweep->pass->run(sweep->pass->closure, line, line + sweep->length, bt_area_height(out));
    store(strip_at(sweep, sweep->output, first, out.top, lanes), result, bt_area_height(out));
}

/* The input has all the lines that the output has. */
static bool
sweep_plane(sweep_t sweep, bt_pool_t *pool)
{
    bt_area_t out = oriented(&sweep, sweep.output->area);
    sweep.length = bt_area_height(out) + 2 * (size_t)sweep.pass->reach;
    size_t count = 2 * sweep.length * bt_pool_size(pool);
    sweep.scratch =
        count < SIZE_MAX / sizeof(bt_slice_t) ? malloc(count * sizeof(bt_slice_t)) : NULL;
    if (!sweep.scratch)
        return false;
    bt_pool_run(pool, (size_t)(bt_area_width(out) + BT_LANES - 1) / BT_LANES, sweep_strip, &sweep);
    free(sweep.scratch);
    return true;
}

bool
bt_sweep(const bt_filter_image_t *input, bt_filter_image_t *output, bt_pool_t *pool,
         const bt_sweep_pass_t *across, const bt_sweep_pass_t *down)
{
    bt_area_t in = input->area, out = output->area;
    bt_filter_image_t between = {
        .area = {out.left, bt_clamp_int(out.top - down->reach, in.top, in.bottom), out.right,
                 bt_clamp_int(out.bottom + down->reach, in.top, in.bottom)}};
    if (!bt_filter_image_alloc(&between, true))
        return false;
    bool done = true;
    for (int c = 0; c < 4 && done; c++) {
        if (!output->planes[c])
            continue;
        between.planes[c] = between.planes[BT_ALPHA]; /* one plane serves each channel in turn */
        done = sweep_plane((sweep_t){across, true, input, &between, .channel = c}, pool) &&
               sweep_plane((sweep_t){down, false, &between, output, .channel = c}, pool);
    }
    bt_filter_image_release(&between);
    return done;
}
