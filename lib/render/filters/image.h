/* The pictures that pass between filter primitives.
 *
 * They are held as 16-bit planes, since 8 bits of linear light show bands in the shadows, and are
 * worked on as runs of floats, in loops of constant length that compile to vector instructions.
 */
#ifndef BT_FILTER_IMAGE_H
#define BT_FILTER_IMAGE_H

#include "base/pool.h"
#include "base/simd.h"
#include "base/vector.h"

#include <string.h>

enum {
    BT_RUN = 64, /* pixels in a run */
    BT_ALPHA = 3,
    BT_OPAQUE = 65535,
};

/* The pixels with left <= x < right and top <= y < bottom. An empty area is all zeros. */
typedef struct {
    int left, top, right, bottom;
} bt_area_t;

static inline int
bt_area_width(bt_area_t area)
{
    return area.right - area.left;
}

static inline int
bt_area_height(bt_area_t area)
{
    return area.bottom - area.top;
}

static inline double
bt_area_size(bt_area_t area)
{
    return (double)bt_area_width(area) * bt_area_height(area);
}

static inline int
bt_clamp_int(int value, int low, int high)
{
    return value < low ? low : value > high ? high : value;
}

/* @value modulo @period, never negative. */
static inline int
bt_wrap_int(int value, int period)
{
    int rest = value % period;
    return rest < 0 ? rest + period : rest;
}

/* Transparent outside its area. The colours are multiplied by alpha. */
typedef struct {
    bt_area_t area;
    bool linear;
    uint16_t *planes[4]; /* red, green, blue, alpha. A black picture has only the last. */
    uint32_t *packed;    /* in place of the planes: sRGB as 0xAARRGGBB */
} bt_filter_image_t;

/* Pixels side by side in a row: red, green, blue and alpha, from 0 to 1. */
typedef struct {
    float channels[4][BT_RUN];
} bt_pixel_run_t;

/* Gives @raster, which has its area, planes that are not initialised. One value past the end of
 * each may be read. Returns false if memory runs out. */
bool bt_filter_image_alloc(bt_filter_image_t *raster, bool black);
/* Leaves an empty raster. */
void bt_filter_image_release(bt_filter_image_t *raster);

static inline bool
bt_filter_image_is_black(const bt_filter_image_t *raster)
{
    return !raster->packed && !raster->planes[0];
}

static inline size_t
bt_filter_image_index(const bt_filter_image_t *raster, int x, int y)
{
    return (size_t)(y - raster->area.top) * bt_area_width(raster->area) + (x - raster->area.left);
}

/* One channel of one pixel, anywhere, of a raster in planes. */
static inline float
bt_filter_image_sample(const bt_filter_image_t *raster, int channel, int x, int y)
{
    bt_area_t area = raster->area;
    if (!raster->planes[channel] || x < area.left || x >= area.right || y < area.top ||
        y >= area.bottom)
        return 0;
    return raster->planes[channel][bt_filter_image_index(raster, x, y)] * (1.0F / BT_OPAQUE);
}

/* The run that starts at (@x, @y), anywhere, in linear RGB or in sRGB. */
void bt_filter_image_read(const bt_filter_image_t *raster, bool linear, int x, int y,
                          bt_pixel_run_t *run);

/* The pixels at @x and @y, anywhere, of a raster in planes, in its own colour space. */
void bt_filter_image_gather(const bt_filter_image_t *raster, const int x[BT_RUN],
                            const int y[BT_RUN], bt_pixel_run_t *run);

/* Computes the run that starts at (@x, @y). It may be called from any thread, and its values may be
 * out of range. */
typedef void (*bt_shader_t)(const void *closure, int x, int y, bt_pixel_run_t *run);

/* Sets every pixel of @raster, whether in planes or packed. */
void bt_filter_image_shade(bt_filter_image_t *raster, bt_pool_t *pool, bt_shader_t shader,
                           const void *closure);

void bt_run_unpremultiply(bt_pixel_run_t *run);
/* Brings every channel into range, and then multiplies the colours by alpha. */
void bt_run_premultiply(bt_pixel_run_t *run);

/* Gives 0 for what is not a number. */
static inline float
bt_saturate(float value, float high)
{
    float positive = value > 0 ? value : 0;
    return positive < high ? positive : high;
}

/* @base, which is not negative, to the power @exponent, to five digits. Unlike powf() it
 * vectorises, and is the same on every processor. */
static inline float
bt_power(float base, float exponent)
{
    /* base = m 2^e with m within a factor of sqrt 2 of 1, and ln m = 2 artanh t. */
    const int32_t root_half = 0x3f3504f3, unit = 1 << 23;
    int32_t bits;
    memcpy(&bits, &base, sizeof bits);
    bits &= INT32_MAX;
    int32_t e = (bits - root_half) >> 23;
    bits -= e * unit;
    float m;
    memcpy(&m, &bits, sizeof m);
    float t = (m - 1) / (m + 1), t2 = t * t;
    float ln_m = t * (2 + t2 * (2.0F / 3 + t2 * (2.0F / 5 + t2 * (2.0F / 7))));

    /* The result is 2^z = 2^n exp f, with n whole and f small. */
    float z = exponent * ((float)e + ln_m * (float)M_LOG2E);
    z = z > -40 ? z : -40;
    z = z < 40 ? z : 40;
    int32_t n = (int32_t)(z + 64.5F) - 64;
    float f = (z - (float)n) * (float)M_LN2, whole;
    bits = (n + 127) * unit;
    memcpy(&whole, &bits, sizeof whole);
    return whole * (1 + f * (1 + f * (0.5F + f * (1.0F / 6 + f * (1.0F / 24 + f * (1.0F / 120))))));
}

/* The transfer function of IEC 61966-2-1, and its inverse. */
static inline float
bt_linear_from_srgb(float value)
{
    float curve = bt_power((value + 0.055F) * (1 / 1.055F), 2.4F);
    return value > 0.04045F ? curve : value * (1 / 12.92F);
}

static inline float
bt_srgb_from_linear(float value)
{
    float curve = 1.055F * bt_power(value, 1 / 2.4F) - 0.055F;
    return value > 0.0031308F ? curve : value * 12.92F;
}

#endif
