/* Sharing out the rows of a grid. */
#ifndef BT_DIFFUSION_BANDS_H
#define BT_DIFFUSION_BANDS_H

#include "base/pool.h"

/* The bands are the same for any number of threads, and so are sums that are taken band by band. */
enum {
    BT_BAND_HEIGHT = 32
};

typedef struct {
    int top, bottom; /* the first row, which is even, and one past the last */
    size_t index;
    int worker;
} bt_band_t;

typedef void (*bt_band_func_t)(void *closure, bt_band_t band);

static inline size_t
bt_band_count(int height)
{
    return ((size_t)height + BT_BAND_HEIGHT - 1) / BT_BAND_HEIGHT;
}

void bt_run_bands(bt_pool_t *pool, int height, bt_band_func_t work, void *closure);

#endif
