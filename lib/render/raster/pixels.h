/* Arithmetic on rows of pixels: sRGB as 0xAARRGGBB, multiplied by alpha. Covers run to 255. */
#ifndef BT_PIXELS_H
#define BT_PIXELS_H

#include "model/style.h"
#include "render/raster/scan.h"

uint32_t bt_pixel_from_color(bt_color_t color);

/* Paints @color over the @runs of a @row whose first pixel is at x = @left. */
void bt_fill_runs(uint32_t *row, int left, const bt_run_t *runs, size_t count, uint32_t color);

void bt_blend_row(uint32_t *target, const uint32_t *source, size_t count, unsigned cover);

/* Multiplies @target by the alpha of @mask, or else by its luminance. */
void bt_mask_row(uint32_t *target, const uint32_t *mask, size_t count, bool by_alpha);

/* Replaces each pixel by black, with its luminance as alpha. */
void bt_luminance_to_alpha(uint32_t *pixels, size_t count);

/* Stores the colours of @gradient at the centres of @count pixels, from (@x, @y) to the right.
 * @inverse maps pixels to the gradient's space. */
void bt_gradient_row(const bt_gradient_t *gradient, const bt_matrix_t *inverse, int x, int y,
                     size_t count, uint32_t *row);

/* The product of two covers. */
static inline unsigned
bt_cover_times(unsigned a, unsigned b)
{
    return (a * b + 128) * 257 >> 16;
}

#endif
