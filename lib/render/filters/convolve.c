/* feConvolveMatrix. One cell of the kernel is one pixel of the grid. */
#include "render/filters/primitives.h"

/* The pixel between @start and @end that stands for the one at @place. */
static int
extend(bt_edge_mode_t edge, int place, int start, int end)
{
    if (edge == BT_EDGE_WRAP)
        return start + bt_wrap_int(place - start, end - start);
    return edge == BT_EDGE_DUPLICATE ? bt_clamp_int(place, start, end - 1) : place;
}

static void
read_extended(const bt_job_t *job, int x, int y, bt_pixel_run_t *run)
{
    bt_edge_mode_t edge = job->primitive->convolution.edge;
    bt_area_t region = job->step->region;
    y = extend(edge, y, region.top, region.bottom);
    if (edge == BT_EDGE_NONE || (x >= region.left && x + BT_RUN <= region.right)) {
        bt_filter_image_read(job->input, job->output->linear, x, y, run);
        return;
    }
    int columns[BT_RUN], rows[BT_RUN];
    for (int i = 0; i < BT_RUN; i++) {
        columns[i] = extend(edge, x + i, region.left, region.right);
        rows[i] = y;
    }
    bt_filter_image_gather(job->input, columns, rows, run);
}

BT_VECTORIZED static void
accumulate(bt_pixel_run_t *restrict sum, const bt_pixel_run_t *restrict run, float weight)
{
    for (int c = 0; c < 4; c++)
        for (int i = 0; i < BT_RUN; i++)
            sum->channels[c][i] += weight * run->channels[c][i];
}

void
bt_shade_convolution(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    const bt_job_t *job = closure;
    const bt_convolution_t *convolution = &job->primitive->convolution;
    const double *cell = convolution->kernel + (size_t)convolution->columns * convolution->rows;
    bt_pixel_run_t in;
    memset(run, 0, sizeof *run);
    for (int row = 0; row < convolution->rows; row++)
        for (int column = 0; column < convolution->columns; column++) {
            double weight = *--cell; /* the kernel is turned half round */
            if (weight == 0)
                continue;
            read_extended(job, x + column - convolution->target_x, y + row - convolution->target_y,
                          &in);
            if (convolution->preserve_alpha)
                bt_run_unpremultiply(&in);
            accumulate(run, &in, (float)(weight / convolution->divisor));
        }

    float bias = (float)convolution->bias, *alpha = run->channels[BT_ALPHA];
    if (convolution->preserve_alpha) {
        read_extended(job, x, y, &in);
        for (int c = 0; c < BT_ALPHA; c++)
            for (int i = 0; i < BT_RUN; i++)
                run->channels[c][i] += bias;
        memcpy(alpha, in.channels[BT_ALPHA], sizeof in.channels[BT_ALPHA]);
        bt_run_premultiply(run);
    } else if (bias != 0) {
        for (int i = 0; i < BT_RUN; i++) {
            alpha[i] = bt_saturate(alpha[i] + bias, 1);
            for (int c = 0; c < BT_ALPHA; c++)
                run->channels[c][i] += bias * alpha[i];
        }
    }
}
