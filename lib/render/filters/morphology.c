/* feMorphology, at a cost that does not depend on the radius (van Herk; Gil and Werman). */
#include "render/filters/primitives.h"
#include "render/filters/sweep.h"

typedef struct {
    int radius;
    bool dilate;
} window_t;

static inline bt_slice_t
extreme(bool dilate, bt_slice_t a, bt_slice_t b)
{
    /* Complementing reverses the order, so one comparison serves both operators. */
    int32_t flip = dilate ? 0 : -1;
    for (int k = 0; k < BT_LANES; k++) {
        int32_t p = a.lanes[k] ^ flip, q = b.lanes[k] ^ flip;
        a.lanes[k] = (p > q ? p : q) ^ flip;
    }
    return a;
}

/* With the line cut into blocks as wide as the window, any window is the end of one block and the
 * start of the next. */
BT_VECTORIZED static const bt_slice_t *
slide(const void *closure, bt_slice_t *line, bt_slice_t *spare, int count)
{
    window_t window = *(const window_t *)closure;
    int width = 2 * window.radius + 1, length = count + width - 1;
    bt_slice_t *from_start = spare, *to_end = line;
    for (int start = 0; start < length; start += width) {
        int end = bt_clamp_int(start + width, 0, length);
        from_start[start] = line[start];
        for (int i = start + 1; i < end; i++)
            from_start[i] = extreme(window.dilate, from_start[i - 1], line[i]);
        for (int i = end - 2; i >= start; i--)
            to_end[i] = extreme(window.dilate, to_end[i + 1], line[i]);
    }
    for (int i = 0; i < count; i++)
        line[i] = extreme(window.dilate, to_end[i], from_start[i + width - 1]);
    return line;
}

/* A window that reaches past the input from every pixel of the output need grow no further. */
static int
useful_radius(double radius, int in_start, int in_end, int out_start, int out_end)
{
    return (int)bt_min(round(radius), bt_max(bt_max(out_end - in_start, in_end - out_start), 1));
}

bt_point_t
bt_morphology_reach(bt_point_t radius, bt_area_t in, bt_area_t out)
{
    if (bt_area_size(in) == 0)
        in = out;
    return bt_xy(useful_radius(radius.x, in.left, in.right, out.left, out.right),
                 useful_radius(radius.y, in.top, in.bottom, out.top, out.bottom));
}

bool
bt_apply_morphology(const bt_job_t *job)
{
    bt_point_t radius = bt_grid_length(job->grid, job->primitive->radius);
    bt_point_t reach = bt_morphology_reach(radius, job->input->area, job->output->area);
    bool dilate = job->primitive->dilate;
    window_t across = {(int)reach.x, dilate}, down = {(int)reach.y, dilate};
    return bt_sweep(job->input, job->output, job->pool,
                    &(bt_sweep_pass_t){across.radius, slide, &across},
                    &(bt_sweep_pass_t){down.radius, slide, &down});
}
