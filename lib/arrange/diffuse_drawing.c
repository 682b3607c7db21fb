/* Ordinary shapes as sources of colour.
 *
 * A stroke gives its colour to both sides of its curve, and a fill to both sides of its outline. A
 * shape with both has the fill inside and the stroke outside. All else is drawn over the result.
 */
#include "arrange/stages.h"

#include "model/diffusion.h"
#include "model/walk.h"
#include "spline/span.h"

enum {
    GRADIENT_STOPS = 16 /* in each span */
};

typedef struct {
    bt_context_t *context;
    bt_arena_t *arena;
    bt_array_t curves;
} diffuser_t;

/* The larger t whose circle, on the way from the focal one to the outer, passes through @point. */
static double
radial_offset(const bt_gradient_t *gradient, bt_point_t point)
{
    bt_point_t axis = bt_sub(gradient->to, gradient->from), ray = bt_sub(point, gradient->from);
    double radius = gradient->from_radius, growth = gradient->to_radius - radius;
    double a = bt_dot(axis, axis) - growth * growth, b = bt_dot(ray, axis) + radius * growth;
    double c = bt_dot(ray, ray) - radius * radius, root = sqrt(bt_max(b * b - a * c, 0));
    return a == 0 ? c / (2 * b) : bt_max((b + root) / a, (b - root) / a);
}

static bt_color_t
gradient_color(const bt_gradient_t *gradient, bt_point_t point)
{
    bt_matrix_t inverse = BT_IDENTITY;
    bt_matrix_invert(gradient->transform, &inverse);
    point = bt_matrix_apply(&inverse, bt_xy(point.x, point.y));
    bt_point_t axis = bt_sub(gradient->to, gradient->from);
    double t = gradient->radial ? radial_offset(gradient, point)
                                : bt_dot(bt_sub(point, gradient->from), axis) / bt_dot(axis, axis);
    if (gradient->spread == BT_SPREAD_REPEAT)
        t -= floor(t);
    else if (gradient->spread == BT_SPREAD_REFLECT)
        t = fabs(t - 2 * rint(t / 2));
    return bt_ramp_color(&(bt_ramp_t){gradient->stops, gradient->stop_count}, bt_clamp(t, 0, 1));
}

static bool
sample_gradient(const bt_paint_t *paint, const bt_contour_t *contour, bt_array_t *stops)
{
    for (size_t i = 0; i < contour->count; i++) {
        bt_span_t span;
        for (size_t cursor = 0; bt_curve_next_span(&contour->curves[i], &cursor, &span);) {
            for (int step = stops->count > 0; step <= GRADIENT_STOPS; step++) {
                bt_point_t point = bt_span_point(&span, (double)step / GRADIENT_STOPS);
                bt_stop_t stop = {.color = gradient_color(paint->gradient, point)};
                stop.color.alpha *= paint->color.alpha;
                if (!bt_array_append(stops, &stop, 1, sizeof stop))
                    return false;
            }
        }
    }
    for (size_t i = 1; i < stops->count; i++)
        ((bt_stop_t *)stops->items)[i].offset = (double)i / (double)(stops->count - 1);
    return true;
}

static batten_status_t
make_ramp(diffuser_t *diffuser, const bt_paint_t *paint, const bt_contour_t *contour,
          bt_ramp_t *ramp)
{
    bt_array_t stops = {0};
    bool succeeded =
        paint->kind == BT_PAINT_GRADIENT
            ? sample_gradient(paint, contour, &stops)
            : bt_array_append(&stops, &(bt_stop_t){0, paint->color}, 1, sizeof(bt_stop_t));
    *ramp = (bt_ramp_t){bt_arena_copy(diffuser->arena, stops.items, stops.count, sizeof(bt_stop_t)),
                        stops.count};
    bt_array_release(&stops);
    if (!succeeded || !ramp->stops)
        return BATTEN_ERROR_MEMORY;
    return bt_spend(diffuser->context, BT_ON_SEGMENTS, (double)ramp->count, 0);
}

/* A fill has an edge where an open contour has none. */
static batten_status_t
close_contour(bt_arena_t *arena, bt_contour_t *contour)
{
    bt_point_t ends[] = {bt_curve_end(&contour->curves[contour->count - 1]),
                         bt_curve_start(&contour->curves[0])};
    bt_curve_t *curves = bt_arena_alloc(arena, contour->count + 1, sizeof *curves);
    if (!curves)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < contour->count; i++)
        curves[i] = contour->curves[i];
    *contour = (bt_contour_t){curves, contour->count + 1, true};
    return bt_curve_from_points(arena, ends, 2, &curves[contour->count - 1]);
}

static bt_box_t
contour_box(bt_contour_t *contour)
{
    bt_box_t box = BT_EMPTY_BOX;
    bt_path_add_bounds(&(bt_path_t){contour, 1}, &BT_IDENTITY, &box);
    return box;
}

/* The contour that encloses most is taken as an outer one. */
static bt_contour_t *
largest_contour(const bt_path_t *path)
{
    bt_contour_t *largest = path->contours;
    double most = 0;
    for (size_t i = 0; i < path->count; i++) {
        double area = fabs(bt_contour_turning_area(&path->contours[i]));
        if (area > most) {
            most = area;
            largest = &path->contours[i];
        }
    }
    return largest;
}

static bool
is_inside(bt_box_t inner, bt_box_t outer)
{
    return inner.low.x > outer.low.x && inner.low.y > outer.low.y && inner.high.x < outer.high.x &&
           inner.high.y < outer.high.y;
}

static bool
gives_color(const bt_paint_t *paint)
{
    return paint->kind != BT_PAINT_NONE && paint->kind != BT_PAINT_PATTERN &&
           paint->color.alpha > 0;
}

static batten_status_t
add_source(diffuser_t *diffuser, bt_contour_t contour, const bt_paint_t *left,
           const bt_paint_t *right, bt_matrix_t matrix)
{
    bt_diffusion_curve_t curve = {.contour = contour, .by_spans = true};
    batten_status_t status = make_ramp(diffuser, left, &contour, &curve.ramps[BT_RAMP_LEFT]);
    curve.ramps[BT_RAMP_RIGHT] = curve.ramps[BT_RAMP_LEFT];
    if (!status && right != left)
        status = make_ramp(diffuser, right, &contour, &curve.ramps[BT_RAMP_RIGHT]);
    if (!status)
        status = bt_diffusion_curve_transform(diffuser->arena, &curve, matrix, &curve);
    if (!status && !bt_array_append(&diffuser->curves, &curve, 1, sizeof curve))
        status = BATTEN_ERROR_MEMORY;
    return status;
}

static batten_status_t
add_sources(diffuser_t *diffuser, const bt_shape_t *shape, bt_matrix_t matrix)
{
    const bt_paint_t *fill = &shape->style->fill, *stroke = &shape->style->stroke.paint;
    bt_contour_t *outer = largest_contour(&shape->path);
    bt_box_t outer_box = contour_box(outer);
    bool outer_turns_right = bt_contour_turning_area(outer) > 0;

    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < shape->path.count; i++) {
        bt_contour_t contour = shape->path.contours[i];
        double area = bt_contour_turning_area(&contour);
        /* An open stroke is only a stroke, though SVG fills it by default. */
        bool is_filled = gives_color(fill) && (contour.closed || !gives_color(stroke));
        const bt_paint_t *inside = is_filled ? fill : stroke;
        const bt_paint_t *outside = gives_color(stroke) ? stroke : fill;
        bool is_hole = is_inside(contour_box(&contour), outer_box) &&
                       (shape->style->even_odd || (area > 0) != outer_turns_right);
        bool fills_right = (area > 0) != is_hole;
        if (is_filled && !contour.closed)
            status = close_contour(diffuser->arena, &contour);
        if (!status)
            status = add_source(diffuser, contour, fills_right ? outside : inside,
                                fills_right ? inside : outside, matrix);
    }
    return status;
}

static batten_status_t
take_or_keep(void *closure, const bt_node_t *node, const bt_place_t *place, bt_group_t *parent)
{
    diffuser_t *diffuser = closure;
    const bt_shape_t *shape = node->kind == BT_NODE_SHAPE ? (const bt_shape_t *)node : NULL;
    if (!shape || shape->path.count == 0 ||
        !(gives_color(&shape->style->fill) || gives_color(&shape->style->stroke.paint)))
        return bt_group_add_copy(diffuser->arena, parent, node) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    if (place->has_effects)
        bt_warn(diffuser->context, 0, "diffused shapes without their clips, masks and filters");
    return add_sources(diffuser, shape, place->matrix);
}

static batten_status_t
assemble(diffuser_t *diffuser, bt_rect_t canvas, bt_group_t *rest, bt_group_t **result)
{
    bt_arena_t *arena = diffuser->arena;
    bt_group_t *root = bt_group_create(arena);
    bt_diffusion_t *diffusion = root ? bt_group_add(arena, root, BT_NODE_DIFFUSION) : NULL;
    if (!diffusion)
        return BATTEN_ERROR_MEMORY;
    diffusion->canvas = canvas;
    diffusion->count = diffuser->curves.count;
    diffusion->curves = bt_arena_copy(arena, diffuser->curves.items, diffusion->count,
                                      sizeof(bt_diffusion_curve_t));
    bt_group_append(root, &rest->node);
    *result = root;
    return diffusion->curves ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_diffuse_drawing(bt_context_t *context, bt_arena_t *arena, bt_group_t *root, bt_rect_t canvas,
                   bt_group_t **result)
{
    diffuser_t diffuser = {.context = context, .arena = arena};
    bt_group_t *rest;
    *result = root;
    batten_status_t status = bt_rewrite(arena, root, BT_IDENTITY, take_or_keep, &diffuser, &rest);
    if (!status && diffuser.curves.count > 0)
        status = assemble(&diffuser, canvas, rest, result);
    else if (!status)
        bt_warn(context, 0, "there are no strokes or fills to diffuse");
    bt_array_release(&diffuser.curves);
    return status;
}
