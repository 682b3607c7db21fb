/* feGaussianBlur and feDropShadow.
 *
 * Three box blurs in a row come within 3% of a Gaussian, at a cost that does not depend on their
 * width. Each box here has a fraction of a pixel at both ends, so that the deviation is exact and
 * changes smoothly (the extended box filter of Gwosdek and others). The running sums are integers,
 * so a pixel's value does not depend on where its line starts.
 */
#include "render/filters/primitives.h"
#include "render/filters/sweep.h"

enum {
    BOXES = 3
};

/* The grid is chosen so that a wider blur than this is also far wider than its region, where it is
 * all but flat: it is the blur of this deviation, made fainter. */
#define MAX_DEVIATION 2048.0

typedef struct {
    int radius;
    float inner,
        outer; /* the weight of each pixel within the radius, and of the two next to them */
} box_t;

static box_t
box_for(double deviation)
{
    double kept = bt_min(deviation, MAX_DEVIATION), variance = kept * kept / BOXES;
    double r = floor(sqrt(12 * variance + 1) / 2 - 0.5);
    double end = (2 * r + 1) * (variance - r * (r + 1) / 3) / (2 * ((r + 1) * (r + 1) - variance));
    double gain = deviation > kept ? cbrt(kept / deviation) : 1;
    double inner = gain / (2 * r + 1 + 2 * end);
    return (box_t){(int)r, (float)inner, (float)(inner * end)};
}

int
bt_blur_reach(double deviation)
{
    return BOXES * (box_for(deviation).radius + 1);
}

/* @in has the box's radius and one more slice at each end. */
BT_VECTORIZED static void
blur_once(box_t box, const bt_slice_t *restrict in, bt_slice_t *restrict out, int count)
{
    int width = 2 * box.radius + 1;
    int32_t sums[BT_LANES] = {0};
    for (int i = 0; i < width; i++)
        for (int k = 0; k < BT_LANES; k++)
            sums[k] += in[i].lanes[k];
    for (int i = 0; i < count; i++)
#pragma GCC unroll 2 /* both vectors of sums then stay in registers */
        for (int k = 0; k < BT_LANES; k++) {
            sums[k] += in[i + width].lanes[k] - in[i].lanes[k];
            int32_t ends = in[i].lanes[k] + in[i + width + 1].lanes[k];
            out[i].lanes[k] =
                (int32_t)((float)sums[k] * box.inner + (float)ends * box.outer + 0.5F);
        }
}

static const bt_slice_t *
blur_line(const void *closure, bt_slice_t *line, bt_slice_t *spare, int count)
{
    const box_t *box = closure;
    for (int left = BOXES - 1; left >= 0; left--) {
        blur_once(*box, line, spare, count + 2 * left * (box->radius + 1));
        bt_slice_t *blurred = spare;
        spare = line;
        line = blurred;
    }
    return line;
}

static bool
blur_into(const bt_job_t *job, bt_filter_image_t *output)
{
    bt_point_t deviation = bt_grid_length(job->grid, job->primitive->radius);
    box_t across = box_for(deviation.x), down = box_for(deviation.y);
    return bt_sweep(job->input, output, job->pool,
                    &(bt_sweep_pass_t){bt_blur_reach(deviation.x), blur_line, &across},
                    &(bt_sweep_pass_t){bt_blur_reach(deviation.y), blur_line, &down});
}

bool
bt_apply_blur(const bt_job_t *job)
{
    return blur_into(job, job->output);
}

typedef struct {
    const bt_job_t *job;
    bt_filter_image_t blurred;
    int dx, dy;
    float color[4];
} shadow_t;

BT_VECTORIZED static void
shade_shadow(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    const shadow_t *shadow = closure;
    bt_pixel_run_t under;
    bt_filter_image_read(&shadow->blurred, false, x - shadow->dx, y - shadow->dy, &under);
    bt_filter_image_read(shadow->job->input, shadow->job->output->linear, x, y, run);
    float *shown = under.channels[BT_ALPHA], opacity = shadow->color[BT_ALPHA];
    for (int i = 0; i < BT_RUN; i++)
        shown[i] *= opacity * (1 - run->channels[BT_ALPHA][i]);
    for (int c = 0; c < 4; c++) {
        float value = c == BT_ALPHA ? 1 : shadow->color[c];
        for (int i = 0; i < BT_RUN; i++)
            run->channels[c][i] += shown[i] * value;
    }
}

bool
bt_apply_drop_shadow(const bt_job_t *job)
{
    bt_point_t offset = bt_grid_offset(job->grid, job->primitive->offset);
    shadow_t shadow = {job, .dx = (int)offset.x, .dy = (int)offset.y};
    bt_job_color(job, shadow.color);
    bt_area_t area = job->output->area;
    shadow.blurred.area = (bt_area_t){area.left - shadow.dx, area.top - shadow.dy,
                                      area.right - shadow.dx, area.bottom - shadow.dy};
    bool done = bt_filter_image_alloc(&shadow.blurred, true) && blur_into(job, &shadow.blurred);
    if (done)
        bt_filter_image_shade(job->output, job->pool, shade_shadow, &shadow);
    bt_filter_image_release(&shadow.blurred);
    return done;
}
