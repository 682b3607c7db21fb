/* Gradients, computed for each pixel in doubles: no table blurs a hard stop, at any zoom. */
#include "base/simd.h"
#include "render/raster/pixels.h"

enum {
    BATCH = 64, /* pixels whose positions are found together */
};

/* Between two stops each channel, out of 255, is @base + (t - @from) @slope. */
typedef struct {
    double from, to;
    float base[4], slope[4]; /* red, green, blue and alpha */
} ramp_t;

static void
find_ramp(const bt_gradient_t *gradient, double t, ramp_t *ramp)
{
    const bt_stop_t *stops = gradient->stops;
    size_t low = 0, high = gradient->stop_count; /* the first stop beyond t is between them */
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (stops[middle].offset > t)
            high = middle;
        else
            low = middle + 1;
    }
    bool first = low == 0, last = low == gradient->stop_count;
    const bt_stop_t *before = &stops[first ? 0 : low - 1], *after = last ? before : &stops[low];
    ramp->from = first ? -1 : before->offset;
    ramp->to = last ? 2 : after->offset;

    bt_color_t a = before->color, b = after->color;
    const double start[4] = {a.red, a.green, a.blue, a.alpha};
    const double end[4] = {b.red, b.green, b.blue, b.alpha};
    for (int i = 0; i < 4; i++) {
        ramp->base[i] = (float)(255 * start[i]);
        ramp->slope[i] = (float)(255 * (end[i] - start[i]) / bt_max(ramp->to - ramp->from, 1e-30));
    }
}

BT_VECTORIZED static void
place_linear(const bt_gradient_t *gradient, bt_point_t start, bt_point_t step, double *t)
{
    bt_point_t axis = bt_sub(gradient->to, gradient->from);
    double length2 = bt_dot(axis, axis);
    double first = length2 > 0 ? bt_dot(start, axis) / length2 : 1;
    double rate = length2 > 0 ? bt_dot(step, axis) / length2 : 0;
    for (int i = 0; i < BATCH; i++)
        t[i] = first + rate * i;
}

/* The circle at t has centre t d and radius r + t e, so it passes through p where
 * a t t - 2 b t + c = 0, with a = d.d - e e, b = p.d + r e and c = p.p - r r. The greater root
 * whose radius is not negative counts; where there is none, t is not a number. */
BT_VECTORIZED static void
place_radial(const bt_gradient_t *gradient, bt_point_t start, bt_point_t step, double *t)
{
    bt_point_t d = bt_sub(gradient->to, gradient->from);
    double r = gradient->from_radius, e = gradient->to_radius - r, a = bt_dot(d, d) - e * e;
    bool touching = fabs(a) <= 1e-9 * e * e;
    double inverse = 1 / a, spacing = fabs(inverse);
    for (int i = 0; i < BATCH; i++) {
        double x = start.x + step.x * i, y = start.y + step.y * i;
        double b = x * d.x + y * d.y + r * e, c = x * x + y * y - r * r;
        t[i] = touching ? c / (2 * b) : b * inverse;
        double gap = touching ? 0 : sqrt(b * b - a * c) * spacing;
        double high = t[i] + gap, low = t[i] - gap;
        t[i] = r + high * e >= 0 ? high : r + low * e >= 0 ? low : NAN;
    }
}

static void
spread(bt_spread_t method, double *t)
{
    for (int i = 0; method == BT_SPREAD_REPEAT && i < BATCH; i++)
        t[i] -= floor(t[i]);
    for (int i = 0; method == BT_SPREAD_REFLECT && i < BATCH; i++)
        t[i] = fabs(t[i] - 2 * floor(t[i] / 2 + 0.5));
    for (int i = 0; i < BATCH; i++) {
        t[i] = bt_max(-1, t[i]);
        t[i] = bt_min(1, t[i]);
    }
}

static inline uint32_t
ramp_pixel(const ramp_t *ramp, double t)
{
    float along = (float)(t - ramp->from);
    float alpha = ramp->base[3] + along * ramp->slope[3], share = alpha * (1.0F / 255);
    int red = (int)((ramp->base[0] + along * ramp->slope[0]) * share + 0.499F);
    int green = (int)((ramp->base[1] + along * ramp->slope[1]) * share + 0.499F);
    int blue = (int)((ramp->base[2] + along * ramp->slope[2]) * share + 0.499F);
    return (uint32_t)(int)(alpha + 0.501F) << 24 | (uint32_t)red << 16 | (uint32_t)green << 8 |
           (uint32_t)blue;
}

/* Colours a whole batch, if it is all on @ramp. */
BT_VECTORIZED static bool
color_batch(ramp_t ramp, const double *restrict t, uint32_t *restrict pixels)
{
    int64_t inside = 0;
    for (int i = 0; i < BATCH; i++)
        inside += (t[i] >= ramp.from) & (t[i] < ramp.to);
    if (inside < BATCH)
        return false;
    for (int i = 0; i < BATCH; i++)
        pixels[i] = ramp_pixel(&ramp, t[i]);
    return true;
}

void
bt_gradient_row(const bt_gradient_t *gradient, const bt_matrix_t *inverse, int x, int y,
                size_t count, uint32_t *row)
{
    ramp_t ramp = {0};
    for (size_t done = 0; done < count; done += BATCH) {
        double t[BATCH];
        bt_point_t center = bt_matrix_apply(inverse, bt_xy(x + (double)done + 0.5, y + 0.5));
        bt_point_t start = bt_sub(center, gradient->from), step = bt_xy(inverse->a, inverse->b);
        if (gradient->radial)
            place_radial(gradient, start, step, t);
        else
            place_linear(gradient, start, step, t);
        spread(gradient->spread, t);

        if (count - done >= BATCH && color_batch(ramp, t, row + done))
            continue;
        for (size_t i = 0; i < BATCH && done + i < count; i++) {
            if (t[i] < ramp.from || t[i] >= ramp.to)
                find_ramp(gradient, t[i], &ramp);
            row[done + i] = isnan(t[i]) ? 0 : ramp_pixel(&ramp, t[i]);
        }
    }
}
