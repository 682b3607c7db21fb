/* Primitives that move pixels: feOffset, feTile and feDisplacementMap. */
#include "render/filters/primitives.h"

void
bt_shade_offset(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    const bt_job_t *job = closure;
    bt_point_t offset = bt_grid_offset(job->grid, job->primitive->offset);
    bt_job_read(job, 0, x - (int)offset.x, y - (int)offset.y, run);
}

/* The pixel of the tile from @start to @end that is repeated at @place. The period is not rounded,
 * so that far tiles are in the same place at any resolution. */
static int
repeat(int place, double start, double end)
{
    double centre = place + 0.5, period = end - start;
    centre -= period * floor((centre - start) / period);
    /* A pixel that the tile only partly covers would show as a seam. */
    return (int)floor(bt_clamp(bt_clamp(centre, start + 0.5, end - 0.5), -1e9, 1e9));
}

void
bt_shade_tile(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    const bt_job_t *job = closure;
    bt_box_t tile = job->step->inputs[0]->bounds;
    int columns[BT_RUN], rows[BT_RUN], row = repeat(y, tile.low.y, tile.high.y);
    for (int i = 0; i < BT_RUN; i++) {
        columns[i] = repeat(x + i, tile.low.x, tile.high.x);
        rows[i] = row;
    }
    bt_filter_image_gather(job->input, columns, rows, run);
}

/* Moves each of @places by @scale times how far its value in @channel is from a half. */
BT_VECTORIZED static void
displace(int *restrict places, const float *restrict channel, double scale)
{
    float limited = (float)bt_clamp(scale, -1e9, 1e9);
    for (int i = 0; i < BT_RUN; i++) {
        float shift = limited * (channel[i] - 0.5F) + 0.5F;
        places[i] += (int)shift - ((float)(int)shift > shift); /* its floor */
    }
}

void
bt_shade_displacement(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    const bt_job_t *job = closure;
    const bt_displacement_t *displacement = &job->primitive->displacement;
    bt_point_t scale = bt_scale(job->grid->scale, displacement->scale);

    /* The primitive's colour space is that of the map alone. */
    bt_pixel_run_t map;
    bt_filter_image_read(&job->step->inputs[1]->result, job->primitive->linear, x, y, &map);
    bt_run_unpremultiply(&map);
    int columns[BT_RUN], rows[BT_RUN];
    for (int i = 0; i < BT_RUN; i++) {
        columns[i] = x + i;
        rows[i] = y;
    }
    displace(columns, map.channels[displacement->x_channel], scale.x);
    displace(rows, map.channels[displacement->y_channel], scale.y);
    bt_filter_image_gather(job->input, columns, rows, run);
}
