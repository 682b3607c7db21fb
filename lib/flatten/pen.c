#include "flatten/pen.h"

#define FINEST_PERIOD 0.05  /* px */
#define LONGEST_MITER 200.0 /* radii: a longer one is not looked for outside the window */

static double
reach_in_radii(const bt_stroke_t *stroke)
{
    double cap = stroke->cap == BT_CAP_SQUARE ? M_SQRT2 : 1;
    return stroke->join == BT_JOIN_MITER ? bt_clamp(stroke->miter_limit, cap, LONGEST_MITER) : cap;
}

/* Caps fill each gap by up to the width of the line. */
static double
dashed_share(const bt_stroke_t *stroke, double period)
{
    double caps = stroke->cap == BT_CAP_BUTT ? 0 : stroke->width, gaps = 0;
    for (size_t i = 1; i < stroke->dash_count; i += 2)
        gaps += bt_max(stroke->dashes[i] - caps, 0);
    return 1 - gaps / period;
}

bool
bt_pen_init(bt_pen_t *pen, const bt_stroke_t *stroke, bt_matrix_t matrix, double px)
{
    if (stroke->paint.kind == BT_PAINT_NONE)
        return false;
    bt_matrix_t m = stroke->width_kind == BT_WIDTH_USER ? matrix : bt_scaling(px, px);
    double scale = bt_matrix_stretch(m);
    *pen = (bt_pen_t){
        .stroke = stroke,
        .to_device = {m.a / scale, m.b / scale, m.c / scale, m.d / scale, 0, 0},
        .scale = scale,
        .radius = stroke->width * scale / 2,
        .cover = 1,
    };
    pen->reach = pen->radius * reach_in_radii(stroke);

    double period = 0;
    for (size_t i = 0; i < stroke->dash_count; i++)
        period += stroke->dashes[i];
    if (period > 0 && period * scale < FINEST_PERIOD * px)
        pen->cover = dashed_share(stroke, period);
    else if (isfinite(period * scale))
        pen->period = period * scale;
    return pen->radius > 0 && isfinite(pen->reach) &&
           bt_matrix_invert(pen->to_device, &pen->from_device);
}

bool
bt_pen_is_round(const bt_pen_t *pen)
{
    const bt_matrix_t *m = &pen->to_device;
    return fabs(m->a * m->d - m->b * m->c) > 1 - 1e-5;
}

double
bt_pen_phase(const bt_pen_t *pen)
{
    double phase = fmod(pen->stroke->dash_offset * pen->scale, pen->period);
    return bt_clamp(phase < 0 ? phase + pen->period : phase, 0, pen->period);
}
