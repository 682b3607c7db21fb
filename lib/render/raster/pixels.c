#include "render/raster/pixels.h"

#include "base/simd.h"

#include <string.h>

/* Eight pixels, and the same bytes as pairs of channels. The compiler maps them to whatever vector
 * registers there are. */
typedef uint32_t block_t __attribute__((vector_size(32)));
typedef uint16_t halves_t __attribute__((vector_size(32)));

enum {
    BLOCK = sizeof(block_t) / sizeof(uint32_t),
};

static uint32_t
channel(double value)
{
    return (uint32_t)lrint(255 * bt_clamp(value, 0, 1));
}

uint32_t
bt_pixel_from_color(bt_color_t color)
{
    double alpha = bt_clamp(color.alpha, 0, 1);
    return channel(alpha) << 24 | channel(bt_min(color.red, 1) * alpha) << 16 |
           channel(bt_min(color.green, 1) * alpha) << 8 | channel(bt_min(color.blue, 1) * alpha);
}

/* Each channel times @cover / 255, correctly rounded: with t = a b + 128, that is
 * (t + t / 256) / 256 (Blinn, "Three wrongs make a right"). */
static inline uint32_t
scaled(uint32_t pixel, unsigned cover)
{
    const uint64_t lanes = 0x00ff00ff00ff00ff;
    uint64_t t = ((pixel | (uint64_t)pixel << 24) & lanes) * cover + 0x0080008000800080;
    t = (t + (t >> 8 & lanes)) >> 8 & lanes;
    return (uint32_t)(t | t >> 24);
}

static inline uint32_t
over(uint32_t source, uint32_t target)
{
    return source + scaled(target, 255 - (source >> 24));
}

/* As scaled(), with a cover for each pixel. Blocks go by pointer, since how they would be passed by
 * value depends on the processor. */
static inline void
scale_block(block_t *pixels, const block_t *covers)
{
    halves_t factors = (halves_t)(*covers | *covers << 16);
    halves_t low = ((halves_t)*pixels & 255) * factors + 128;
    halves_t high = ((halves_t)*pixels >> 8) * factors + 128;
    *pixels = (block_t)((low + (low >> 8)) >> 8 | ((high + (high >> 8)) & 0xff00));
}

static inline void
put_block_over(const block_t *source, uint32_t *target)
{
    block_t pixels, rest = 255 - (*source >> 24);
    memcpy(&pixels, target, sizeof pixels);
    scale_block(&pixels, &rest);
    pixels += *source;
    memcpy(target, &pixels, sizeof pixels);
}

BT_VECTORIZED static void
fill_runs(uint32_t *row, int left, const bt_cover_run_t *runs, size_t count, uint32_t color)
{
    for (const bt_cover_run_t *run = runs; run < runs + count; run++) {
        uint32_t *pixel = row + (run->start - left), *end = row + (run->end - left);
        uint32_t source = scaled(color, run->cover);
        if (end - pixel == 1) {
            *pixel = over(source, *pixel);
            continue;
        }
        block_t block = (block_t){0} + source;
        if (source >> 24 < 255) {
            for (; end - pixel >= BLOCK; pixel += BLOCK)
                put_block_over(&block, pixel);
            for (; pixel < end; pixel++)
                *pixel = over(source, *pixel);
        } else if (end - pixel >= BLOCK) {
            for (; end - pixel > BLOCK; pixel += BLOCK)
                memcpy(pixel, &block, sizeof block);
            memcpy(end - BLOCK, &block, sizeof block);
        } else {
            for (; pixel < end; pixel++)
                *pixel = source;
        }
    }
}

void
bt_fill_runs(uint32_t *row, int left, const bt_cover_run_t *runs, size_t count, uint32_t color)
{
    fill_runs(row, left, runs, count, color);
}

/* The weights are those of bt_luminance_as_alpha(), in 65536ths. */
void
bt_luminance_to_alpha(uint32_t *pixels, size_t count)
{
    for (uint32_t *p = pixels; p < pixels + count; p++)
        *p = ((*p >> 16 & 255) * 13926 + (*p >> 8 & 255) * 46885 + (*p & 255) * 4725 + 32768) >>
             16 << 24;
}
