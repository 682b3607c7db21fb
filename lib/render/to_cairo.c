#include "render/to_cairo.h"

#include "base/encoding.h"
#include "flatten/clip.h"

#define GRADIENT_RANGE 8000.0
#define MOST_REPEATS 30000.0 /* of a gradient in sight: Cairo writes out each one */

cairo_matrix_t
bt_cairo_matrix(bt_matrix_t matrix)
{
    return (cairo_matrix_t){matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f};
}

cairo_operator_t
bt_cairo_operator(bt_blend_t blend)
{
    static const cairo_operator_t operators[BT_BLEND_COUNT] = {
        [BT_BLEND_NORMAL] = CAIRO_OPERATOR_OVER,
        [BT_BLEND_MULTIPLY] = CAIRO_OPERATOR_MULTIPLY,
        [BT_BLEND_SCREEN] = CAIRO_OPERATOR_SCREEN,
        [BT_BLEND_OVERLAY] = CAIRO_OPERATOR_OVERLAY,
        [BT_BLEND_DARKEN] = CAIRO_OPERATOR_DARKEN,
        [BT_BLEND_LIGHTEN] = CAIRO_OPERATOR_LIGHTEN,
        [BT_BLEND_COLOR_DODGE] = CAIRO_OPERATOR_COLOR_DODGE,
        [BT_BLEND_COLOR_BURN] = CAIRO_OPERATOR_COLOR_BURN,
        [BT_BLEND_HARD_LIGHT] = CAIRO_OPERATOR_HARD_LIGHT,
        [BT_BLEND_SOFT_LIGHT] = CAIRO_OPERATOR_SOFT_LIGHT,
        [BT_BLEND_DIFFERENCE] = CAIRO_OPERATOR_DIFFERENCE,
        [BT_BLEND_EXCLUSION] = CAIRO_OPERATOR_EXCLUSION,
        [BT_BLEND_HUE] = CAIRO_OPERATOR_HSL_HUE,
        [BT_BLEND_SATURATION] = CAIRO_OPERATOR_HSL_SATURATION,
        [BT_BLEND_COLOR] = CAIRO_OPERATOR_HSL_COLOR,
        [BT_BLEND_LUMINOSITY] = CAIRO_OPERATOR_HSL_LUMINOSITY,
    };
    return operators[blend];
}

/* The weights are those of CSS Masking. */
bt_color_t
bt_luminance_as_alpha(bt_color_t color)
{
    double luminance = 0.2125 * color.red + 0.7154 * color.green + 0.0721 * color.blue;
    return (bt_color_t){.alpha = color.alpha * bt_min(luminance + 1e-9, 1)};
}

static cairo_pattern_t *
placed(cairo_pattern_t *pattern, bt_matrix_t matrix, cairo_extend_t extend)
{
    bt_matrix_t inverse = BT_IDENTITY;
    bt_matrix_invert(matrix, &inverse);
    cairo_matrix_t to_pattern = bt_cairo_matrix(inverse);
    cairo_pattern_set_matrix(pattern, &to_pattern);
    cairo_pattern_set_extend(pattern, extend);
    return pattern;
}

cairo_pattern_t *
bt_cairo_pattern(cairo_surface_t *surface, bt_matrix_t matrix, cairo_extend_t extend)
{
    return placed(cairo_pattern_create_for_surface(surface), matrix, extend);
}

static double
mix(double from, double to, double share)
{
    return from + (to - from) * share;
}

/* The product of a luminance and an alpha that both change is not linear, and takes more stops. */
static void
add_luminance_stops(cairo_pattern_t *pattern, bt_stop_t from, bt_stop_t to, double opacity)
{
    bt_color_t a = from.color, b = to.color;
    int steps = a.alpha == b.alpha ? 1 : 8;
    for (int i = 1; i <= steps; i++) {
        double t = (double)i / steps;
        bt_color_t color = {mix(a.red, b.red, t), mix(a.green, b.green, t), mix(a.blue, b.blue, t),
                            mix(a.alpha, b.alpha, t)};
        cairo_pattern_add_color_stop_rgba(pattern, mix(from.offset, to.offset, t), 0, 0, 0,
                                          opacity * bt_luminance_as_alpha(color).alpha);
    }
}

/* What a gradient looks like when it repeats too finely to be seen. */
static cairo_pattern_t *
mean_color(const bt_gradient_t *gradient, double opacity, bool as_luminance)
{
    const bt_stop_t *stops = gradient->stops;
    size_t last = gradient->stop_count - 1;
    bt_color_t sum = {0};
    for (size_t i = 0; i <= last; i++) {
        double from = i > 0 ? (stops[i - 1].offset + stops[i].offset) / 2 : 0;
        double to = i < last ? (stops[i].offset + stops[i + 1].offset) / 2 : 1;
        bt_color_t color = as_luminance ? bt_luminance_as_alpha(stops[i].color) : stops[i].color;
        double share = (to - from) * color.alpha;
        sum = (bt_color_t){sum.red + share * color.red, sum.green + share * color.green,
                           sum.blue + share * color.blue, sum.alpha + share};
    }
    double whole = bt_max(sum.alpha, 1e-9);
    return cairo_pattern_create_rgba(sum.red / whole, sum.green / whole, sum.blue / whole,
                                     sum.alpha * opacity);
}

/* The same linear gradient in the device's own space, starting as near to @center as it can. */
static bt_gradient_t
on_device(bt_gradient_t gradient, bt_matrix_t inverse, bt_point_t center)
{
    bt_point_t axis = bt_sub(gradient.to, gradient.from);
    axis = bt_scale(axis, 1 / bt_dot(axis, axis));
    double t = bt_dot(axis, bt_sub(bt_matrix_apply(&inverse, center), gradient.from));
    if (gradient.spread != BT_SPREAD_PAD)
        t = fmod(t, 2);
    bt_point_t slope =
        bt_xy(axis.x * inverse.a + axis.y * inverse.b, axis.x * inverse.c + axis.y * inverse.d);
    axis = bt_scale(slope, 1 / bt_dot(slope, slope));
    gradient.from = bt_add_scaled(center, axis, -t);
    gradient.to = bt_add(gradient.from, axis);
    return gradient;
}

/* Devices hold a gradient's numbers in fixed point. So it is moved to start at the origin, and
 * scaled until both it and all that is @seen of it are within their range. Returns how far that
 * reaches.
 */
static double
bring_into_range(bt_gradient_t *gradient, bt_matrix_t *matrix, bt_box_t seen)
{
    bt_matrix_t inverse = BT_IDENTITY;
    bt_matrix_invert(*matrix, &inverse);
    bt_gradient_t straight = on_device(*gradient, inverse, bt_lerp(seen.low, seen.high, 0.5));
    if (!gradient->radial && bt_is_finite(straight.to)) {
        *gradient = straight;
        *matrix = inverse = BT_IDENTITY;
    }

    bt_point_t from = gradient->from, axis = bt_sub(gradient->to, from);
    bt_box_t box = bt_matrix_box(inverse, bt_box_rect(bt_box_grow(seen, 1)));
    double size = bt_norm(axis) + (gradient->radial ? gradient->to_radius : 0);
    double reach = bt_max(size, bt_max(bt_distance(from, box.low), bt_distance(from, box.high)));
    double scale = bt_min(bt_max(bt_matrix_stretch(*matrix), 100 / size), GRADIENT_RANGE / reach);
    gradient->from = bt_xy(0, 0);
    gradient->to = bt_scale(axis, scale);
    gradient->from_radius *= scale;
    gradient->to_radius *= scale;
    *matrix =
        bt_matrix_multiply(*matrix, (bt_matrix_t){1 / scale, 0, 0, 1 / scale, from.x, from.y});
    return reach * scale;
}

static double
count_repeats(const bt_gradient_t *in_range, double reach)
{
    double period = bt_norm(in_range->to) + fabs(in_range->to_radius - in_range->from_radius);
    return in_range->spread == BT_SPREAD_PAD ? 0 : reach / period;
}

double
bt_gradient_repeats(bt_gradient_t gradient, bt_matrix_t matrix, bt_box_t seen)
{
    if (gradient.spread == BT_SPREAD_PAD)
        return 0;
    double reach = bring_into_range(&gradient, &matrix, seen);
    double repeats = count_repeats(&gradient, reach);
    return repeats < MOST_REPEATS ? repeats : 0;
}

cairo_pattern_t *
bt_cairo_gradient(bt_gradient_t gradient, bt_matrix_t matrix, bt_box_t seen, double opacity,
                  bool as_luminance)
{
    static const cairo_extend_t extends[] = {
        [BT_SPREAD_PAD] = CAIRO_EXTEND_PAD,
        [BT_SPREAD_REFLECT] = CAIRO_EXTEND_REFLECT,
        [BT_SPREAD_REPEAT] = CAIRO_EXTEND_REPEAT,
    };
    double reach = bring_into_range(&gradient, &matrix, seen);
    bt_point_t to = gradient.to;
    if (!(count_repeats(&gradient, reach) < MOST_REPEATS))
        return mean_color(&gradient, opacity, as_luminance);

    cairo_pattern_t *pattern = gradient.radial
                                   ? cairo_pattern_create_radial(0, 0, gradient.from_radius, to.x,
                                                                 to.y, gradient.to_radius)
                                   : cairo_pattern_create_linear(0, 0, to.x, to.y);
    for (size_t i = 0; i < gradient.stop_count; i++) {
        bt_stop_t stop = gradient.stops[i];
        if (i % (1 + gradient.stop_count / BT_MOST_STOPS) != 0 && i + 1 < gradient.stop_count)
            continue;
        if (as_luminance)
            add_luminance_stops(pattern, gradient.stops[i > 0 ? i - 1 : 0], stop, opacity);
        else
            cairo_pattern_add_color_stop_rgba(pattern, stop.offset, stop.color.red,
                                              stop.color.green, stop.color.blue,
                                              stop.color.alpha * opacity);
    }
    return placed(pattern, matrix, extends[gradient.spread]);
}

cairo_surface_t *
bt_cairo_surface(uint32_t *pixels, int width, int height, size_t stride)
{
    return cairo_image_surface_create_for_data((unsigned char *)pixels, CAIRO_FORMAT_ARGB32, width,
                                               height, (int)(stride * sizeof *pixels));
}

batten_status_t
bt_cairo_verdict(bt_context_t *context, cairo_status_t status)
{
    if (status == CAIRO_STATUS_SUCCESS)
        return BATTEN_OK;
    if (status == CAIRO_STATUS_NO_MEMORY)
        return BATTEN_ERROR_MEMORY;
    return bt_fail(context, BATTEN_ERROR_UNSUPPORTED, 0, "Cairo cannot draw this: %s",
                   cairo_status_to_string(status));
}

bool
bt_cairo_takes_text(const char *text, size_t size)
{
    if (!bt_is_utf8(text, size))
        return false;
    for (const char *end = text + size; text < end;) {
        uint32_t character = bt_utf8_next(&text);
        if ((character & 0xfffe) == 0xfffe || (character >= 0xfdd0 && character <= 0xfdef))
            return false;
    }
    return true;
}
