#include "render/filters/image.h"

#include <stdlib.h>

enum {
    ROWS_IN_TASK = 16
};

/* Where red, green, blue and alpha are in a packed pixel. */
static const int packed_shifts[4] = {16, 8, 0, 24};

bool
bt_filter_image_alloc(bt_filter_image_t *raster, bool black)
{
    size_t planes = black ? 1 : 4;
    if (bt_area_size(raster->area) >= (double)(SIZE_MAX / 16))
        return false;
    size_t size = (size_t)bt_area_size(raster->area);
    uint16_t *block = malloc((size * planes + 1) * sizeof *block);
    if (!block)
        return false;
    block[size * planes] = 0;
    for (size_t i = 0; i < planes; i++)
        raster->planes[BT_ALPHA - i] = block + i * size;
    return true;
}

void
bt_filter_image_release(bt_filter_image_t *raster)
{
    free(raster->planes[BT_ALPHA]);
    free(raster->packed);
    *raster = (bt_filter_image_t){0};
}

BT_VECTORIZED static void
unpremultiply(bt_pixel_run_t *run)
{
    for (int i = 0; i < BT_RUN; i++) {
        float alpha = run->channels[BT_ALPHA][i];
        float factor = 1 / (alpha > 1e-9F ? alpha : 1e-9F);
        run->channels[0][i] = bt_saturate(run->channels[0][i] * factor, 1);
        run->channels[1][i] = bt_saturate(run->channels[1][i] * factor, 1);
        run->channels[2][i] = bt_saturate(run->channels[2][i] * factor, 1);
    }
}

BT_VECTORIZED static void
premultiply(bt_pixel_run_t *run)
{
    for (int i = 0; i < BT_RUN; i++) {
        float alpha = bt_saturate(run->channels[BT_ALPHA][i], 1);
        run->channels[0][i] = bt_saturate(run->channels[0][i], 1) * alpha;
        run->channels[1][i] = bt_saturate(run->channels[1][i], 1) * alpha;
        run->channels[2][i] = bt_saturate(run->channels[2][i], 1) * alpha;
        run->channels[BT_ALPHA][i] = alpha;
    }
}

void
bt_run_unpremultiply(bt_pixel_run_t *run)
{
    unpremultiply(run);
}

void
bt_run_premultiply(bt_pixel_run_t *run)
{
    premultiply(run);
}

static bool
is_constant(const float *values)
{
    int differs = 0;
    for (int i = 0; i < BT_RUN; i++)
        differs |= values[i] != values[0];
    return !differs;
}

/* Drawings are mostly flat colour, which needs one power for the run and not one a pixel. */
BT_VECTORIZED static void
convert_channel(float *values, bool to_linear)
{
    if (is_constant(values)) {
        float value = to_linear ? bt_linear_from_srgb(values[0]) : bt_srgb_from_linear(values[0]);
        for (int i = 0; i < BT_RUN; i++)
            values[i] = value;
    } else if (to_linear) {
        for (int i = 0; i < BT_RUN; i++)
            values[i] = bt_linear_from_srgb(values[i]);
    } else {
        for (int i = 0; i < BT_RUN; i++)
            values[i] = bt_srgb_from_linear(values[i]);
    }
}

/* Takes premultiplied colours to linear RGB from sRGB, or back. */
static void
convert_run(bt_pixel_run_t *run, bool to_linear)
{
    if (run->channels[BT_ALPHA][0] == 0 && is_constant(run->channels[BT_ALPHA]))
        return;
    unpremultiply(run);
    for (int c = 0; c < BT_ALPHA; c++)
        convert_channel(run->channels[c], to_linear);
    premultiply(run);
}

/* Each reads pixels @from to @to of the run, the first of which is at @index. */

BT_VECTORIZED static void
read_packed(const bt_filter_image_t *raster, size_t index, int from, int to, bt_pixel_run_t *run)
{
    uint32_t pixels[BT_RUN] = {0};
    memcpy(pixels + from, raster->packed + index, (size_t)(to - from) * sizeof *pixels);
    for (int c = 0; c < 4; c++)
        for (int i = 0; i < BT_RUN; i++)
            run->channels[c][i] = (float)(int32_t)(pixels[i] >> packed_shifts[c] & 255) / 255;
}

BT_VECTORIZED static void
read_planes(const bt_filter_image_t *raster, size_t index, int from, int to, bt_pixel_run_t *run)
{
    for (int c = 0; c < 4; c++) {
        uint16_t values[BT_RUN];
        if (raster->planes[c] && to - from == BT_RUN) {
            memcpy(values, raster->planes[c] + index, sizeof values);
        } else {
            memset(values, 0, sizeof values);
            if (raster->planes[c])
                memcpy(values + from, raster->planes[c] + index, (to - from) * sizeof *values);
        }
        for (int i = 0; i < BT_RUN; i++)
            run->channels[c][i] = (float)values[i] * (1.0F / BT_OPAQUE);
    }
}

void
bt_filter_image_read(const bt_filter_image_t *raster, bool linear, int x, int y,
                     bt_pixel_run_t *run)
{
    int from = bt_clamp_int(raster->area.left - x, 0, BT_RUN);
    int to = bt_clamp_int(raster->area.right - x, 0, BT_RUN);
    if (from >= to || y < raster->area.top || y >= raster->area.bottom) {
        memset(run, 0, sizeof *run);
        return;
    }
    size_t index = bt_filter_image_index(raster, x + from, y);
    if (raster->packed)
        read_packed(raster, index, from, to, run);
    else
        read_planes(raster, index, from, to, run);
    if (raster->linear != linear && !bt_filter_image_is_black(raster))
        convert_run(run, linear);
}

BT_VECTORIZED static void
gather(const bt_filter_image_t *raster, const int *restrict x, const int *restrict y,
       bt_pixel_run_t *restrict run)
{
    bt_area_t area = raster->area;
    size_t indices[BT_RUN];
    float weights[BT_RUN];
    for (int i = 0; i < BT_RUN; i++) {
        int inside =
            (x[i] >= area.left) & (x[i] < area.right) & (y[i] >= area.top) & (y[i] < area.bottom);
        indices[i] = inside ? bt_filter_image_index(raster, x[i], y[i]) : 0;
        weights[i] = inside ? 1.0F / BT_OPAQUE : 0;
    }
    for (int c = 0; c < 4; c++) {
        uint16_t values[BT_RUN] = {0};
        for (int i = 0; raster->planes[c] && i < BT_RUN; i++)
            values[i] = raster->planes[c][indices[i]];
        for (int i = 0; i < BT_RUN; i++)
            run->channels[c][i] = (float)values[i] * weights[i];
    }
}

void
bt_filter_image_gather(const bt_filter_image_t *raster, const int x[BT_RUN], const int y[BT_RUN],
                       bt_pixel_run_t *run)
{
    gather(raster, x, y, run);
}

/* Rounds to whole numbers from 0 to @full, with no colour above its alpha. */
static void
quantize(const bt_pixel_run_t *restrict run, float full, int32_t levels[restrict 4][BT_RUN])
{
    for (int i = 0; i < BT_RUN; i++) {
        float alpha = bt_saturate(run->channels[BT_ALPHA][i], 1);
        levels[0][i] = (int32_t)(bt_saturate(run->channels[0][i], alpha) * full + 0.5F);
        levels[1][i] = (int32_t)(bt_saturate(run->channels[1][i], alpha) * full + 0.5F);
        levels[2][i] = (int32_t)(bt_saturate(run->channels[2][i], alpha) * full + 0.5F);
        levels[BT_ALPHA][i] = (int32_t)(alpha * full + 0.5F);
    }
}

/* Each stores the first @count pixels of @run at @index. */

BT_VECTORIZED static void
write_packed(bt_filter_image_t *raster, size_t index, int count, const bt_pixel_run_t *run)
{
    int32_t levels[4][BT_RUN];
    quantize(run, 255, levels);
    uint32_t pixels[BT_RUN];
    for (int i = 0; i < BT_RUN; i++)
        pixels[i] = (uint32_t)levels[BT_ALPHA][i] << 24 | levels[0][i] << 16 | levels[1][i] << 8 |
                    levels[2][i];
    if (count == BT_RUN)
        memcpy(raster->packed + index, pixels, sizeof pixels);
    else
        memcpy(raster->packed + index, pixels, count * sizeof *pixels);
}

BT_VECTORIZED static void
write_planes(bt_filter_image_t *raster, size_t index, int count, const bt_pixel_run_t *run)
{
    int32_t levels[4][BT_RUN];
    quantize(run, BT_OPAQUE, levels);
    for (int c = raster->planes[0] ? 0 : BT_ALPHA; c < 4; c++) {
        uint16_t values[BT_RUN];
        for (int i = 0; i < BT_RUN; i++)
            values[i] = (uint16_t)levels[c][i];
        if (count == BT_RUN)
            memcpy(raster->planes[c] + index, values, sizeof values);
        else
            memcpy(raster->planes[c] + index, values, count * sizeof *values);
    }
}

typedef struct {
    bt_filter_image_t *raster;
    bt_shader_t shader;
    const void *closure;
} shading_t;

static void
shade_rows(void *closure, size_t task, int worker)
{
    (void)worker;
    const shading_t *shading = closure;
    bt_filter_image_t *raster = shading->raster;
    bt_area_t area = raster->area;
    int top = area.top + (int)task * ROWS_IN_TASK;
    for (int y = top; y < top + ROWS_IN_TASK && y < area.bottom; y++)
        for (int x = area.left; x < area.right; x += BT_RUN) {
            _Alignas(32) bt_pixel_run_t run;
            shading->shader(shading->closure, x, y, &run);
            int count = bt_clamp_int(area.right - x, 0, BT_RUN);
            if (raster->packed)
                write_packed(raster, bt_filter_image_index(raster, x, y), count, &run);
            else
                write_planes(raster, bt_filter_image_index(raster, x, y), count, &run);
        }
}

void
bt_filter_image_shade(bt_filter_image_t *raster, bt_pool_t *pool, bt_shader_t shader,
                      const void *closure)
{
    shading_t shading = {raster, shader, closure};
    size_t tasks = (size_t)(bt_area_height(raster->area) + ROWS_IN_TASK - 1) / ROWS_IN_TASK;
    bt_pool_run(pool, tasks, shade_rows, &shading);
}
