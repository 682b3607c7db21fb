#include "diffusion/bands.h"

enum {
    FEWEST_SHARED_BANDS = 4 /* less work is done sooner than another thread hears of it */
};

typedef struct {
    int height;
    bt_band_func_t work;
    void *closure;
} job_t;

static void
run_band(void *closure, size_t index, int worker)
{
    const job_t *job = closure;
    int top = (int)index * BT_BAND_HEIGHT;
    int bottom = job->height - top > BT_BAND_HEIGHT ? top + BT_BAND_HEIGHT : job->height;
    job->work(job->closure, (bt_band_t){top, bottom, index, worker});
}

void
bt_run_bands(bt_pool_t *pool, int height, bt_band_func_t work, void *closure)
{
    size_t count = bt_band_count(height);
    bt_pool_run(count < FEWEST_SHARED_BANDS ? NULL : pool, count, run_band,
                &(job_t){height, work, closure});
}
