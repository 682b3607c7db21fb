#include "render/common.h"

#include "flatten/pen.h"
#include "model/bounds.h"
#include "model/text.h"
#include "model/walk.h"
#include "render/filters/filters.h"

#define GRADIENT_RANGE 8000.0

bool
bt_find_tiling(const bt_pattern_t *pattern, bt_matrix_t matrix, bt_box_t window,
               bt_tiling_t *tiling)
{
    bt_matrix_t inverse;
    bt_rect_t tile = pattern->tile;
    if (bt_box_is_empty(window) || !(tile.width > 0 && tile.height > 0) ||
        !bt_matrix_invert(matrix, &inverse))
        return false;
    bt_box_t box = bt_matrix_box(inverse, bt_box_rect(window));
    tiling->first_column = floor((box.low.x - tile.x) / tile.width + 1e-9);
    tiling->first_row = floor((box.low.y - tile.y) / tile.height + 1e-9);
    tiling->columns = ceil((box.high.x - tile.x) / tile.width - 1e-9) - tiling->first_column;
    tiling->rows = ceil((box.high.y - tile.y) / tile.height - 1e-9) - tiling->first_row;
    tiling->columns = bt_max(tiling->columns, 1);
    tiling->rows = bt_max(tiling->rows, 1);
    return isfinite(tiling->first_column) && isfinite(tiling->first_row);
}

bt_matrix_t
bt_tile_matrix(const bt_pattern_t *pattern, bt_matrix_t matrix, const bt_tiling_t *tiling,
               size_t index)
{
    bt_rect_t tile = pattern->tile;
    double column = tiling->first_column + fmod(index, tiling->columns);
    double row = tiling->first_row + floor(index / tiling->columns);
    return bt_matrix_multiply(
        matrix, bt_translation(tile.x + column * tile.width, tile.y + row * tile.height));
}

/* Stores the vertices of a contour of few lines, without repeats. Returns how many, or 0. */
static size_t
list_corners(const bt_contour_t *contour, const bt_matrix_t *matrix, bt_point_t corners[5])
{
    size_t count = 0;
    for (const bt_curve_t *curve = contour->curves; curve < contour->curves + contour->count;
         curve++) {
        if (curve->degree != 1 || curve->knots)
            return 0;
        for (size_t i = 0; i < curve->count; i++) {
            bt_point_t point =
                bt_matrix_apply(matrix, bt_xy(curve->points[i].x, curve->points[i].y));
            if (count > 0 && bt_distance(point, corners[count - 1]) <= BT_SAME_PLACE)
                continue;
            if (count == 5)
                return 0;
            corners[count++] = point;
        }
    }
    return count == 5 && bt_distance(corners[0], corners[4]) <= BT_SAME_PLACE ? 4 : count;
}

bool
bt_path_is_box(const bt_path_t *path, const bt_matrix_t *matrix, bt_box_t *box)
{
    bt_point_t corners[5];
    if (path->count != 1 || list_corners(path->contours, matrix, corners) != 4)
        return false;
    bool level = fabs(corners[0].y - corners[1].y) <= BT_SAME_PLACE;
    *box = BT_EMPTY_BOX;
    for (int i = 0; i < 4; i++, level = !level) {
        bt_point_t side = bt_sub(corners[(i + 1) % 4], corners[i]);
        if (!(fabs(level ? side.y : side.x) <= BT_SAME_PLACE))
            return false;
        bt_box_add(box, corners[i]);
    }
    return true;
}

const bt_shape_t *
bt_only_shape(const bt_group_t *content, bt_matrix_t *matrix)
{
    const bt_node_t *node = &content->node;
    while (node->kind == BT_NODE_GROUP) {
        const bt_group_t *group = (const bt_group_t *)node;
        if (group->clip || !group->first || group->first->next)
            return NULL;
        *matrix = bt_matrix_multiply(*matrix, group->transform);
        node = group->first;
    }
    return node->kind == BT_NODE_SHAPE ? (const bt_shape_t *)node : NULL;
}

typedef struct {
    double px;
    double reach;
} reach_t;

static batten_status_t
note_reach(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    reach_t *furthest = closure;
    const bt_style_t *style = node->kind == BT_NODE_SHAPE  ? ((const bt_shape_t *)node)->style
                              : node->kind == BT_NODE_TEXT ? ((const bt_text_t *)node)->style
                                                           : NULL;
    bt_pen_t pen;
    if (style && bt_pen_init(&pen, &style->stroke, place->matrix, furthest->px))
        furthest->reach = bt_max(furthest->reach, pen.reach);
    return BATTEN_OK;
}

/* The model's bounds leave out mitres and strokes that do not scale. */
bt_box_t
bt_painted_bounds(const bt_group_t *group, bt_matrix_t matrix, double px)
{
    reach_t furthest = {.px = px};
    bt_group_t children = {.first = group->first, .transform = BT_IDENTITY, .opacity = 1};
    bt_walk(&children, matrix, note_reach, &furthest);
    return bt_box_grow(bt_children_bounds(group, matrix, BT_BOUNDS_PAINTED), furthest.reach);
}

bt_box_t
bt_filtered_bounds(const bt_group_t *group, bt_matrix_t matrix, double px)
{
    bt_matrix_t inverse;
    if (!bt_matrix_invert(matrix, &inverse))
        return BT_EMPTY_BOX;
    double pixel = bt_matrix_stretch(inverse);
    bt_box_t painted = bt_box_grow(bt_painted_bounds(group, BT_IDENTITY, px * pixel), pixel);
    bt_box_t box = bt_filter_bounds(group->filter, painted);
    return bt_box_is_empty(box) ? BT_EMPTY_BOX : bt_matrix_box(matrix, bt_box_rect(box));
}

bt_rect_t
bt_page_rect(const bt_page_t *page)
{
    return (bt_rect_t){0, 0, bt_length_in(page->width, BT_UNIT_PX),
                       bt_length_in(page->height, BT_UNIT_PX)};
}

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

/* With the weights of CSS Masking. */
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
 * scaled until both it and all that is @seen of it are within their range. Returns its new matrix.
 */
static bt_matrix_t
bring_into_range(bt_gradient_t *gradient, bt_matrix_t matrix, bt_box_t seen)
{
    bt_matrix_t inverse = BT_IDENTITY;
    bt_matrix_invert(matrix, &inverse);
    bt_gradient_t straight = on_device(*gradient, inverse, bt_lerp(seen.low, seen.high, 0.5));
    if (!gradient->radial && bt_is_finite(straight.to)) {
        *gradient = straight;
        matrix = inverse = BT_IDENTITY;
    }

    bt_point_t from = gradient->from, axis = bt_sub(gradient->to, from);
    bt_box_t box = bt_matrix_box(inverse, bt_box_rect(bt_box_grow(seen, 1)));
    double size = bt_norm(axis) + (gradient->radial ? gradient->to_radius : 0);
    double reach = bt_max(size, bt_max(bt_distance(from, box.low), bt_distance(from, box.high)));
    double scale = bt_min(bt_max(bt_matrix_stretch(matrix), 100 / size), GRADIENT_RANGE / reach);
    gradient->from = bt_xy(0, 0);
    gradient->to = bt_scale(axis, scale);
    gradient->from_radius *= scale;
    gradient->to_radius *= scale;
    return bt_matrix_multiply(matrix, (bt_matrix_t){1 / scale, 0, 0, 1 / scale, from.x, from.y});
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
    matrix = bring_into_range(&gradient, matrix, seen);
    bt_point_t to = gradient.to;
    cairo_pattern_t *pattern = gradient.radial
                                   ? cairo_pattern_create_radial(0, 0, gradient.from_radius, to.x,
                                                                 to.y, gradient.to_radius)
                                   : cairo_pattern_create_linear(0, 0, to.x, to.y);
    for (size_t i = 0; i < gradient.stop_count; i++) {
        bt_stop_t stop = gradient.stops[i];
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
