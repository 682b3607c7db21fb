/* Primitives that make or change colours: feFlood, feColorMatrix and feComponentTransfer. */
#include "render/filters/primitives.h"

void
bt_job_color(const bt_job_t *job, float color[4])
{
    bt_color_t given = job->primitive->color;
    const double channels[3] = {given.red, given.green, given.blue};
    for (int c = 0; c < BT_ALPHA; c++)
        color[c] =
            job->output->linear ? bt_linear_from_srgb((float)channels[c]) : (float)channels[c];
    color[BT_ALPHA] = (float)given.alpha;
}

void
bt_shade_flood(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    (void)x, (void)y;
    float color[4];
    bt_job_color(closure, color);
    for (int c = 0; c < 4; c++) {
        float value = c == BT_ALPHA ? color[c] : color[c] * color[BT_ALPHA];
        for (int i = 0; i < BT_RUN; i++)
            run->channels[c][i] = value;
    }
}

BT_VECTORIZED static void
multiply_matrix(const double *matrix, const bt_pixel_run_t *restrict in,
                bt_pixel_run_t *restrict out)
{
    for (int c = 0; c < 4; c++) {
        float row[5];
        for (int k = 0; k < 5; k++)
            row[k] = (float)matrix[5 * c + k];
        for (int i = 0; i < BT_RUN; i++)
            out->channels[c][i] = row[0] * in->channels[0][i] + row[1] * in->channels[1][i] +
                                  row[2] * in->channels[2][i] + row[3] * in->channels[3][i] +
                                  row[4];
    }
}

void
bt_shade_color_matrix(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    const bt_job_t *job = closure;
    bt_pixel_run_t in;
    bt_job_read(job, 0, x, y, &in);
    bt_run_unpremultiply(&in);
    multiply_matrix(job->primitive->matrix, &in, run);
    bt_run_premultiply(run);
}

static float
look_up(const bt_transfer_t *transfer, float value)
{
    size_t last = transfer->count - 1;
    if (transfer->kind == BT_TRANSFER_DISCRETE) {
        /* The nudge keeps a value that is on a step from falling short of it by rounding. */
        size_t k = (size_t)((value + 1e-5) * (double)transfer->count);
        return (float)transfer->values[k < last ? k : last];
    }
    double place = value * (double)last;
    size_t k = (size_t)place;
    if (k >= last)
        return (float)transfer->values[last];
    const double *pair = transfer->values + k;
    return (float)(pair[0] + (place - (double)k) * (pair[1] - pair[0]));
}

BT_VECTORIZED static void
transfer_channel(const bt_transfer_t *transfer, float *values)
{
    float scale = (float)transfer->scale, offset = (float)transfer->offset;
    float exponent = (float)transfer->exponent;
    if (transfer->kind == BT_TRANSFER_LINEAR) {
        for (int i = 0; i < BT_RUN; i++)
            values[i] = scale * values[i] + offset;
    } else if (transfer->kind == BT_TRANSFER_GAMMA) {
        float at_zero = exponent > 0 ? 0 : bt_power(0, exponent);
        for (int i = 0; i < BT_RUN; i++)
            values[i] = scale * (values[i] > 0 ? bt_power(values[i], exponent) : at_zero) + offset;
    } else if (transfer->kind != BT_TRANSFER_IDENTITY) {
        for (int i = 0; i < BT_RUN; i++)
            values[i] = look_up(transfer, values[i]);
    }
}

void
bt_shade_transfer(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    const bt_job_t *job = closure;
    bt_job_read(job, 0, x, y, run);
    bt_run_unpremultiply(run);
    for (int c = 0; c < 4; c++)
        transfer_channel(&job->primitive->transfer[c], run->channels[c]);
    bt_run_premultiply(run);
}
