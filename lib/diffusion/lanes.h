/* The four channels of a sample, which go through every step together in one vector register. */
#ifndef BT_DIFFUSION_LANES_H
#define BT_DIFFUSION_LANES_H

#include "base/simd.h"

/* Red, green, blue and alpha from 0 to 1, multiplied by alpha. */
typedef float bt_lanes_t __attribute__((vector_size(16), aligned(4)));

/* Two samples side by side. */
typedef float bt_lane_pair_t __attribute__((vector_size(32), aligned(4), may_alias));

typedef int32_t bt_whole_lanes_t __attribute__((vector_size(16)));

/* Rounds to a pixel of bt_bitmap_t, with no colour above its alpha. */
static inline uint32_t
bt_lanes_to_pixel(bt_lanes_t value)
{
    bt_whole_lanes_t levels = __builtin_convertvector(value * 255 + 0.5F, bt_whole_lanes_t);
    levels &= levels > 0;
    int32_t alpha = levels[3] < 255 ? levels[3] : 255;
    bt_whole_lanes_t excess = levels - alpha;
    bt_whole_lanes_t held = levels - (excess & (excess > 0));
    return (uint32_t)alpha << 24 | (uint32_t)(held[0] << 16 | held[1] << 8 | held[2]);
}

#endif
