/* The filter primitives. Each family has a file. */
#ifndef BT_PRIMITIVES_H
#define BT_PRIMITIVES_H

#include "render/filters/plan.h"

/* One primitive at work. */
typedef struct {
    const bt_primitive_t *primitive;
    const bt_filter_step_t *step;
    const bt_grid_t *grid;
    bt_pool_t *pool;
    /* The first input. For a primitive that looks beyond the pixel it makes, this is in planes and
     * in the colour space of the output. */
    const bt_filter_image_t *input;
    bt_filter_image_t *output; /* has its area and planes */
} bt_job_t;

/* A run of input @index, in the colour space of the output. */
static inline void
bt_job_read(const bt_job_t *job, size_t index, int x, int y, bt_pixel_run_t *run)
{
    bt_filter_image_read(&job->step->inputs[index]->result, job->output->linear, x, y, run);
}

/* The primitive's colour in the colour space of the output, not multiplied by alpha. */
void bt_job_color(const bt_job_t *job, float color[4]);

/* Each of these shades a run of pixels, and takes the job as its closure. */
void bt_shade_blend(const void *closure, int x, int y, bt_pixel_run_t *run);
void bt_shade_color_matrix(const void *closure, int x, int y, bt_pixel_run_t *run);
void bt_shade_composite(const void *closure, int x, int y, bt_pixel_run_t *run);
void bt_shade_convolution(const void *closure, int x, int y, bt_pixel_run_t *run);
void bt_shade_displacement(const void *closure, int x, int y, bt_pixel_run_t *run);
void bt_shade_flood(const void *closure, int x, int y, bt_pixel_run_t *run);
void bt_shade_merge(const void *closure, int x, int y, bt_pixel_run_t *run);
void bt_shade_offset(const void *closure, int x, int y, bt_pixel_run_t *run);
void bt_shade_tile(const void *closure, int x, int y, bt_pixel_run_t *run);
void bt_shade_transfer(const void *closure, int x, int y, bt_pixel_run_t *run);

/* Those that have something to prepare. They return false if memory runs out. */
bool bt_apply_blur(const bt_job_t *job);
bool bt_apply_drop_shadow(const bt_job_t *job);
bool bt_apply_lighting(const bt_job_t *job);
bool bt_apply_morphology(const bt_job_t *job);
bool bt_apply_turbulence(const bt_job_t *job);

/* How many pixels a blur with a @deviation in pixels looks to each side. */
int bt_blur_reach(double deviation);
/* The same for morphology with a @radius in pixels, from the area @in to @out. */
bt_point_t bt_morphology_reach(bt_point_t radius, bt_area_t in, bt_area_t out);

/* Further octaves of turbulence would change no 8-bit value. */
enum {
    BT_MAX_OCTAVES = 12
};

#endif
