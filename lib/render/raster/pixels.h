/* Arithmetic on rows of pixels: sRGB as 0xAARRGGBB, multiplied by alpha. Covers run to 255. */
#ifndef BT_PIXELS_H
#define BT_PIXELS_H

#include "model/style.h"
#include "render/raster/scan.h"

uint32_t bt_pixel_from_color(bt_color_t color);

/* Paints @color over the @runs of a @row whose first pixel is at x = @left. */
void bt_fill_runs(uint32_t *row, int left, const bt_cover_run_t *runs, size_t count,
                  uint32_t color);

/* Replaces each pixel by black, with its luminance as alpha. */
void bt_luminance_to_alpha(uint32_t *pixels, size_t count);

#endif
