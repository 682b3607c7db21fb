/* Primitives that lay pictures on each other: feComposite, feMerge and feBlend. The formulas are
 * those of Compositing and Blending Level 1. */
#include "render/filters/primitives.h"

/* A Porter-Duff operator keeps, of each picture, a share that is linear in the other's alpha. */
static const struct {
    float top, top_by_alpha, bottom, bottom_by_alpha;
} shares[BT_COMPOSITE_ARITHMETIC] = {
    [BT_COMPOSITE_OVER] = {1, 0, 1, -1}, [BT_COMPOSITE_IN] = {0, 1, 0, 0},
    [BT_COMPOSITE_OUT] = {1, -1, 0, 0},  [BT_COMPOSITE_ATOP] = {0, 1, 1, -1},
    [BT_COMPOSITE_XOR] = {1, -1, 1, -1}, [BT_COMPOSITE_LIGHTER] = {1, 0, 1, 0},
};

BT_VECTORIZED static void
porter_duff(bt_composite_kind_t kind, const bt_pixel_run_t *restrict top,
            bt_pixel_run_t *restrict bottom)
{
    float of_top[BT_RUN], of_bottom[BT_RUN];
    for (int i = 0; i < BT_RUN; i++) {
        of_top[i] = shares[kind].top + shares[kind].top_by_alpha * bottom->channels[BT_ALPHA][i];
        of_bottom[i] =
            shares[kind].bottom + shares[kind].bottom_by_alpha * top->channels[BT_ALPHA][i];
    }
    for (int c = 0; c < 4; c++)
        for (int i = 0; i < BT_RUN; i++)
            bottom->channels[c][i] =
                top->channels[c][i] * of_top[i] + bottom->channels[c][i] * of_bottom[i];
}

BT_VECTORIZED static void
arithmetic(const double k[4], const bt_pixel_run_t *restrict top, bt_pixel_run_t *restrict bottom)
{
    float k1 = (float)k[0], k2 = (float)k[1], k3 = (float)k[2], k4 = (float)k[3];
    for (int c = 0; c < 4; c++)
        for (int i = 0; i < BT_RUN; i++) {
            float a = top->channels[c][i], b = bottom->channels[c][i];
            bottom->channels[c][i] = k1 * a * b + k2 * a + k3 * b + k4;
        }
}

void
bt_shade_composite(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    const bt_job_t *job = closure;
    const bt_composite_t *composite = &job->primitive->composite;
    bt_pixel_run_t top;
    bt_job_read(job, 0, x, y, &top);
    bt_job_read(job, 1, x, y, run);
    if (composite->kind == BT_COMPOSITE_ARITHMETIC)
        arithmetic(composite->k, &top, run);
    else
        porter_duff(composite->kind, &top, run);
}

void
bt_shade_merge(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    const bt_job_t *job = closure;
    memset(run, 0, sizeof *run);
    for (size_t k = 0; k < job->step->input_count; k++) {
        bt_pixel_run_t top;
        bt_job_read(job, k, x, y, &top);
        porter_duff(BT_COMPOSITE_OVER, &top, run);
    }
}

static float
lesser(float a, float b)
{
    return a < b ? a : b;
}

static float
greater(float a, float b)
{
    return a > b ? a : b;
}

static float
screen(float bottom, float top)
{
    return bottom + top - bottom * top;
}

static float
hard_light(float bottom, float top)
{
    return top <= 0.5F ? bottom * 2 * top : screen(bottom, 2 * top - 1);
}

static float
soft_light(float bottom, float top)
{
    if (top <= 0.5F)
        return bottom - (1 - 2 * top) * bottom * (1 - bottom);
    float lifted = bottom <= 0.25F ? ((16 * bottom - 12) * bottom + 4) * bottom : sqrtf(bottom);
    return bottom + (2 * top - 1) * (lifted - bottom);
}

static float
color_dodge(float bottom, float top)
{
    return bottom < 1e-5F ? 0 : lesser(1, bottom / greater(1 - top, 1e-9F));
}

static float
blend_channel(bt_blend_t mode, float bottom, float top)
{
    switch (mode) {
    case BT_BLEND_MULTIPLY:
        return bottom * top;
    case BT_BLEND_SCREEN:
        return screen(bottom, top);
    case BT_BLEND_OVERLAY:
        return hard_light(top, bottom);
    case BT_BLEND_DARKEN:
        return lesser(bottom, top);
    case BT_BLEND_LIGHTEN:
        return greater(bottom, top);
    case BT_BLEND_COLOR_DODGE:
        return color_dodge(bottom, top);
    case BT_BLEND_COLOR_BURN:
        return 1 - color_dodge(1 - bottom, 1 - top);
    case BT_BLEND_HARD_LIGHT:
        return hard_light(bottom, top);
    case BT_BLEND_SOFT_LIGHT:
        return soft_light(bottom, top);
    case BT_BLEND_DIFFERENCE:
        return fabsf(bottom - top);
    case BT_BLEND_EXCLUSION:
        return bottom + top - 2 * bottom * top;
    default:
        return top;
    }
}

static float
darkest(const float color[3])
{
    return lesser(color[0], lesser(color[1], color[2]));
}

static float
lightest(const float color[3])
{
    return greater(color[0], greater(color[1], color[2]));
}

static float
luminosity(const float color[3])
{
    return 0.3F * color[0] + 0.59F * color[1] + 0.11F * color[2];
}

/* The colour with the hue of one, the saturation of another and the luminosity of a third, paled as
 * far as it must be to stay in range. */
static void
combine(const float hue[3], const float saturation[3], const float light[3], float result[3])
{
    float range = lightest(hue) - darkest(hue), wanted = lightest(saturation) - darkest(saturation);
    float level = luminosity(light), middle = luminosity(hue);
    float gain = range > 1e-4F ? wanted / range : 0;
    gain = lesser(gain, level / greater(middle - darkest(hue), 1e-9F));
    gain = lesser(gain, (1 - level) / greater(lightest(hue) - middle, 1e-9F));
    for (int c = 0; c < 3; c++)
        result[c] = level + (hue[c] - middle) * gain;
}

static void
blend_color(bt_blend_t mode, const float bottom[3], const float top[3], float result[3])
{
    if (mode == BT_BLEND_HUE)
        combine(top, bottom, bottom, result);
    else if (mode == BT_BLEND_SATURATION)
        combine(bottom, top, bottom, result);
    else if (mode == BT_BLEND_COLOR)
        combine(top, top, bottom, result);
    else if (mode == BT_BLEND_LUMINOSITY)
        combine(bottom, bottom, top, result);
    else
        for (int c = 0; c < 3; c++)
            result[c] = blend_channel(mode, bottom[c], top[c]);
}

/* Moves the colours of @top towards the blended ones, as far as @bottom is opaque. */
static void
blend(bt_blend_t mode, bt_pixel_run_t *top, bt_pixel_run_t bottom)
{
    bt_run_unpremultiply(top);
    bt_run_unpremultiply(&bottom);
    for (int i = 0; i < BT_RUN; i++) {
        float alpha = bottom.channels[BT_ALPHA][i], under[3], over[3], mixed[3];
        if (alpha == 0 || top->channels[BT_ALPHA][i] == 0)
            continue;
        for (int c = 0; c < 3; c++) {
            under[c] = bottom.channels[c][i];
            over[c] = top->channels[c][i];
        }
        blend_color(mode, under, over, mixed);
        for (int c = 0; c < 3; c++)
            top->channels[c][i] += alpha * (mixed[c] - over[c]);
    }
    bt_run_premultiply(top);
}

void
bt_shade_blend(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    const bt_job_t *job = closure;
    bt_pixel_run_t top;
    bt_job_read(job, 0, x, y, &top);
    bt_job_read(job, 1, x, y, run);
    if (job->primitive->blend != BT_BLEND_NORMAL)
        blend(job->primitive->blend, &top, *run);
    porter_duff(BT_COMPOSITE_OVER, &top, run);
}
