/* Marks that show how a drawing's curves and patches are made. */
#include "arrange/overlay/overlay.h"

#include "arrange/stages.h"
#include "model/bounds.h"
#include "model/text.h"
#include "model/walk.h"
#include "spline/toolkit/measure.h"

#define SEGMENTS_PER_PIECE 16.0 /* about, in the marks of a line or a cubic */

/* clang-format off */
#define INK(hex, alpha) \
    {BT_PAINT_COLOR, .color = {((hex) >> 16) / 255.0, ((hex) >> 8 & 255) / 255.0, \
                               ((hex) & 255) / 255.0, alpha}}
#define STROKE(hex, alpha, mm) \
    {INK(hex, alpha), mm, BT_WIDTH_PEN, BT_CAP_ROUND, BT_JOIN_ROUND, .miter_limit = 4}
#define PEN(hex, mm) {.stroke = STROKE(hex, 1, mm)}
#define DOT(hex, mm) PEN(hex, (mm) / BT_DOT_SIZE)
#define ARROW(hex) {.fill = INK(hex, 1), .stroke = STROKE(hex, 1, 0.3)}
/* clang-format on */

/* The hues are Okabe and Ito's, which readers with any colour vision tell apart. */
static const bt_style_t styles[BT_MARK_COUNT] = {
    [BT_MARK_TOOTH] = {.stroke = STROKE(0xb8568d, 0.45, 0.18)},
    [BT_MARK_ENVELOPE] = PEN(0xb8568d, 0.25),
    [BT_MARK_POLYGON] = PEN(0x7d8896, 0.22),
    [BT_MARK_KNOT_LINE] = PEN(0xd55e00, 0.25),
    [BT_MARK_RUNG] = PEN(0x009e73, 0.3),
    [BT_MARK_RUNG + 1] = PEN(0x0072b2, 0.3),
    [BT_MARK_RUNG + 2] = PEN(0xcc79a7, 0.3),
    [BT_MARK_RUNG + 3] = PEN(0xe69f00, 0.3),
    [BT_MARK_BINORMAL] = ARROW(0x0072b2),
    [BT_MARK_NORMAL] = ARROW(0x009e73),
    [BT_MARK_TANGENT] = ARROW(0xd55e00),
    [BT_MARK_HANDLE] = DOT(0x46505c, 1.9),
    [BT_MARK_ANCHOR] = DOT(0x46505c, 1.9),
    [BT_MARK_FOOT] = DOT(0x46505c, 1.0),
    [BT_MARK_KNOT] = DOT(0xd55e00, 1.5),
    [BT_MARK_RUNG_END] = DOT(0x009e73, 1.3),
    [BT_MARK_RUNG_END + 1] = DOT(0x0072b2, 1.3),
    [BT_MARK_RUNG_END + 2] = DOT(0xcc79a7, 1.3),
    [BT_MARK_RUNG_END + 3] = DOT(0xe69f00, 1.3),
    [BT_MARK_POINT] = DOT(0xd55e00, 2.1),
};

/* Drawn over a handle, it leaves a ring. It is off white, since CAD draws a white line in ink. */
static const bt_style_t hollow = PEN(0xf3f5f8, 1.3);

static void
mark_polygon(bt_overlay_t *overlay, const bt_point_t *points, size_t count, size_t stride)
{
    bt_builder_move(&overlay->marks[BT_MARK_POLYGON], points[0]);
    for (size_t i = 1; i < count; i++)
        bt_builder_line(&overlay->marks[BT_MARK_POLYGON], points[i * stride]);
}

static void
mark_control_points(bt_overlay_t *overlay, const bt_curve_t *curve)
{
    if (curve->degree > 1)
        mark_polygon(overlay, curve->points, curve->count, 1);
    for (size_t i = 0; i < curve->count; i++) {
        bool on_curve = bt_curve_knot(curve, i + 1) == bt_curve_knot(curve, i + curve->degree);
        bt_mark_dot(overlay, on_curve ? BT_MARK_ANCHOR : BT_MARK_HANDLE, curve->points[i]);
    }
}

static void
mark_knots(bt_overlay_t *overlay, const bt_curve_t *curve)
{
    bt_span_t span;
    for (size_t cursor = 0; bt_curve_next_span(curve, &cursor, &span);)
        bt_mark_dot(overlay, BT_MARK_KNOT, bt_span_control_point(&span, 0));
    bt_mark_dot(overlay, BT_MARK_KNOT, bt_curve_end(curve));
}

/* De Boor's algorithm on the span at @index, which on a Bézier piece is de Casteljau's. */
static void
mark_levels(bt_overlay_t *overlay, const bt_curve_t *curve, size_t index, double t)
{
    size_t degree = (size_t)curve->degree, first = index - degree;
    bt_weighted_t points[BATTEN_MAX_DEGREE + 1];
    for (size_t i = 0; i <= degree; i++)
        points[i] = bt_weighted(curve->points[first + i], bt_curve_weight(curve, first + i));
    if (!overlay->show.control) {
        mark_polygon(overlay, &curve->points[first], degree + 1, 1);
        for (size_t i = 0; i <= degree; i++)
            bt_mark_dot(overlay, BT_MARK_HANDLE, curve->points[first + i]);
    }

    for (size_t left = degree; left > 0; left--) {
        size_t hue = (degree - left) % 4;
        for (size_t i = 0; i < left; i++) {
            double low = bt_curve_knot(curve, index - left + i + 1);
            double high = bt_curve_knot(curve, index + i + 1);
            points[i] = bt_weighted_lerp(points[i], points[i + 1], (t - low) / (high - low));
            bt_point_t point = bt_unweighted(points[i]);
            bt_mark_dot(overlay, left > 1 ? BT_MARK_RUNG_END + hue : BT_MARK_POINT, point);
            if (i > 0)
                bt_mark_line(overlay, BT_MARK_RUNG + hue, bt_unweighted(points[i - 1]), point);
        }
    }
}

/* A @t from 0 to 1 is taken on each piece of a Bézier chain, such as an SVG path, and as a fraction
 * of any domain that does not hold it. */
static void
mark_construction(bt_overlay_t *overlay, const bt_curve_t *curve, double t)
{
    size_t degree = (size_t)curve->degree;
    double start = bt_curve_first_parameter(curve), end = bt_curve_last_parameter(curve);
    bool is_fraction = t >= 0 && t <= 1;
    if (!curve->knots && is_fraction) {
        for (size_t index = degree; index < curve->count; index += degree)
            mark_levels(overlay, curve, index, bt_curve_knot(curve, index) + t);
        return;
    }
    if (!(t >= start && t <= end) && is_fraction)
        t = bt_clamp(start + t * (end - start), start, end);
    if (t >= start && t <= end)
        mark_levels(overlay, curve, bt_curve_find_span(curve, t), t);
    else
        bt_warn(overlay->context, 0, "a curve's domain does not hold the construction's parameter");
}

/* Each piece of a Bézier chain has a hull of its own. */
static batten_status_t
mark_hulls(bt_overlay_t *overlay, const bt_curve_t *curve)
{
    size_t size = curve->knots ? curve->count : (size_t)curve->degree + 1;
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; size > 2 && i + size <= curve->count && status == BATTEN_OK; i += size - 1)
        status = bt_mark_hull(overlay, &curve->points[i], size);
    return status;
}

static batten_status_t
mark_contour(bt_overlay_t *overlay, const bt_contour_t *contour)
{
    const bt_show_option_t *show = &overlay->show;
    for (size_t i = 0; i < contour->count; i++) {
        const bt_curve_t *curve = &contour->curves[i];
        if (show->control)
            mark_control_points(overlay, curve);
        if (show->knots)
            mark_knots(overlay, curve);
        if (show->construction && curve->degree > 1)
            mark_construction(overlay, curve, show->at);
        if (show->hull && mark_hulls(overlay, curve))
            return BATTEN_ERROR_MEMORY;
    }
    return bt_mark_bending(overlay, contour);
}

static batten_status_t
mark_path(bt_overlay_t *overlay, bt_arena_t *scratch, const bt_path_t *path, const bt_affine_t *map)
{
    bt_path_t placed = {0};
    batten_status_t status = bt_path_transform(scratch, path, map, &placed);
    for (size_t i = 0; status == BATTEN_OK && i < placed.count; i++)
        status = mark_contour(overlay, &placed.contours[i]);
    return status;
}

static void
mark_net(bt_overlay_t *overlay, const bt_surface_t *surface)
{
    size_t width = surface->count[BT_U], height = surface->count[BT_V];
    for (size_t j = 0; j < height; j++)
        mark_polygon(overlay, &surface->points[j * width], width, 1);
    for (size_t i = 0; i < width; i++)
        mark_polygon(overlay, &surface->points[i], height, width);
    for (size_t i = 0; i < width * height; i++)
        bt_mark_dot(overlay, BT_MARK_HANDLE, surface->points[i]);
}

static batten_status_t
mark_knot_lines(bt_overlay_t *overlay, const bt_surface_t *surface, bt_direction_t across)
{
    const double *knots = surface->knots[across];
    size_t first = (size_t)surface->degree[across];
    for (size_t i = first; i <= surface->count[across]; i++) {
        bt_curve_t line;
        if (i > first && knots[i] == knots[i - 1])
            continue;
        if (bt_surface_isocurve(overlay->arena, surface, across == BT_U ? BT_V : BT_U, knots[i],
                                &line))
            return BATTEN_ERROR_MEMORY;
        bt_builder_move(&overlay->marks[BT_MARK_KNOT_LINE], bt_curve_start(&line));
        bt_builder_curve(&overlay->marks[BT_MARK_KNOT_LINE], &line);
    }
    return BATTEN_OK;
}

static batten_status_t
mark_patch(bt_overlay_t *overlay, bt_arena_t *scratch, const bt_patch_t *patch,
           const bt_affine_t *map)
{
    const bt_show_option_t *show = &overlay->show;
    bt_surface_t surface;
    if (bt_surface_transform(scratch, &patch->surface, map, &surface))
        return BATTEN_ERROR_MEMORY;
    if (show->control)
        mark_net(overlay, &surface);
    if (show->knots &&
        (mark_knot_lines(overlay, &surface, BT_U) || mark_knot_lines(overlay, &surface, BT_V)))
        return BATTEN_ERROR_MEMORY;
    if (show->frames)
        bt_mark_normals(overlay, &surface);
    if (!show->hull)
        return BATTEN_OK;
    return bt_mark_hull(overlay, surface.points, surface.count[BT_U] * surface.count[BT_V]);
}

/* A rectangle with no outline that lies behind all else is a background, and no part of the figure.
 */
static bool
is_background(const bt_overlay_t *overlay, const bt_shape_t *shape, const bt_place_t *place)
{
    if (shape->style->stroke.paint.kind != BT_PAINT_NONE || shape->path.count != 1 ||
        !shape->node.next || shape->path.contours->count != 1)
        return false;
    const bt_curve_t *outline = shape->path.contours->curves;
    if (outline->degree != 1 || outline->count != 5)
        return false;
    bt_point_t first = bt_matrix_apply(&place->matrix, outline->points[0]);
    bt_point_t opposite = bt_matrix_apply(&place->matrix, outline->points[2]);
    return bt_distance(first, opposite) >= 0.999 * overlay->size;
}

static batten_status_t
mark_node(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    bt_overlay_t *overlay = closure;
    bt_affine_t map = bt_affine_from_matrix(place->matrix);
    bt_arena_t scratch = {0};
    batten_status_t status = BATTEN_OK;
    overlay->show = overlay->context->options->show;
    if (node->kind == BT_NODE_SHAPE) {
        const bt_shape_t *shape = (const bt_shape_t *)node;
        /* A patch's net and normals speak for its edges, except about their curvature. */
        if (shape->role == BT_ROLE_EDGE && overlay->has_patches)
            overlay->show = (bt_show_option_t){.comb = overlay->show.comb};

        if ((shape->role == BT_ROLE_CURVE || shape->role == BT_ROLE_EDGE) &&
            !is_background(overlay, shape, place))
            status = mark_path(overlay, &scratch, &shape->path, &map);
    } else if (node->kind == BT_NODE_PATCH) {
        status = mark_patch(overlay, &scratch, (const bt_patch_t *)node, &map);
    } else if (node->kind == BT_NODE_TEXT && overlay->context->options->text_as_paths) {
        bt_path_t outline;
        status = bt_text_outline(&scratch, (const bt_text_t *)node, &outline);
        if (status == BATTEN_OK)
            status = mark_path(overlay, &scratch, &outline, &map);
    }
    bt_arena_release(&scratch);
    return status;
}

static batten_status_t
add_marks(bt_overlay_t *overlay, bt_group_t *parent, bt_path_t path, const bt_style_t *style,
          bool are_dots)
{
    bt_shape_t *shape = bt_group_add_shape(overlay->arena, parent, path, style);
    if (!shape)
        return BATTEN_ERROR_MEMORY;
    shape->role = are_dots ? BT_ROLE_POINT : BT_ROLE_ANNOTATION;
    return BATTEN_OK;
}

static batten_status_t
draw_over(bt_overlay_t *overlay, const bt_group_t *root, bt_group_t *whole)
{
    bt_group_t *drawing = bt_arena_copy(overlay->arena, root, 1, sizeof *root);
    if (!drawing)
        return BATTEN_ERROR_MEMORY;
    drawing->node.next = NULL;
    bt_group_append(whole, &drawing->node);
    bt_group_t *marks = bt_group_add_group(overlay->arena, whole);
    if (!marks)
        return BATTEN_ERROR_MEMORY;
    marks->name = "overlays";
    overlay->hulls = marks;

    overlay->has_patches = bt_group_holds(root, BT_NODE_PATCH);
    batten_status_t status = bt_walk(root, BT_IDENTITY, mark_node, overlay);
    for (int mark = 0; mark < BT_MARK_COUNT && status == BATTEN_OK; mark++) {
        bt_path_t path;
        status = bt_builder_finish(&overlay->marks[mark], &path);
        if (status == BATTEN_OK && path.count)
            status = add_marks(overlay, marks, path, &styles[mark], mark >= BT_MARK_HANDLE);
        if (status == BATTEN_OK && path.count && mark == BT_MARK_HANDLE)
            status = add_marks(overlay, marks, path, &hollow, false);
    }
    return status;
}

batten_status_t
bt_add_overlays(bt_context_t *context, bt_arena_t *arena, bt_group_t *root, bt_group_t **result)
{
    const bt_show_option_t *show = &context->options->show;
    *result = root;
    if (!bt_has_overlays(show))
        return BATTEN_OK;
    bt_box_t box = bt_node_bounds(&root->node, BT_IDENTITY, BT_BOUNDS_OBJECT);
    if (bt_box_is_empty(box))
        return BATTEN_OK;

    if (bt_spend(context, BT_ON_OVERLAYS, SEGMENTS_PER_PIECE * bt_count_pieces(root, INFINITY), 0))
        return BATTEN_ERROR_LIMIT;

    bt_overlay_t overlay = {context, arena, .size = bt_distance(box.low, box.high)};
    overlay.is_flat = box.high.z - box.low.z <= 1e-9 * overlay.size;
    for (int mark = 0; mark < BT_MARK_COUNT; mark++)
        overlay.marks[mark].arena = arena;
    *result = bt_group_create(arena);
    batten_status_t status = *result ? draw_over(&overlay, root, *result) : BATTEN_ERROR_MEMORY;
    for (int mark = 0; mark < BT_MARK_COUNT; mark++)
        bt_builder_release(&overlay.marks[mark]);
    return status;
}
