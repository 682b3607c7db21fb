/* Markers, which become ordinary groups. */
#include "formats/svg/read/parts.h"

#include "base/ascii.h"
#include "formats/svg/read/css/css.h"
#include "spline/knots.h"

typedef enum {
    START,
    MID,
    END,
    KIND_COUNT,
} kind_t;

static const bt_css_property_t properties[KIND_COUNT] = {BT_CSS_MARKER_START, BT_CSS_MARKER_MID,
                                                         BT_CSS_MARKER_END};

/* The directions are zero where the path has none. */
typedef struct {
    bt_point_t point, in, out;
} vertex_t;

/* From @points[0] towards the first of the next @count, @step apart, that lies elsewhere. */
static bt_point_t
direction(const bt_point_t *points, size_t count, ptrdiff_t step)
{
    const bt_point_t *other = points;
    for (size_t i = 0; i < count && bt_same_point(*other, *points); i++)
        other += step;
    return bt_scale(bt_sub(*other, *points), (double)step);
}

/* An arc in path data is one segment, however many pieces it has. */
static bool
add_curve(const bt_curve_t *curve, bool whole_arcs, bt_array_t *vertices)
{
    size_t span =
        curve->knots || (curve->weights && whole_arcs) ? curve->count - 1 : (size_t)curve->degree;
    for (const bt_point_t *p = curve->points; p + 1 < curve->points + curve->count; p += span) {
        vertex_t *next = bt_array_push(vertices, sizeof *next);
        if (!next)
            return false;
        next[-1].out = direction(p, span, 1);
        *next = (vertex_t){.point = p[span], .in = direction(p + span, span, -1)};
    }
    return true;
}

/* A segment of no length takes the direction of the one before it, or failing that, after it. */
static void
fill_directions(vertex_t *vertices, size_t count)
{
    for (size_t i = 1; i + 1 < count; i++)
        if (bt_norm(vertices[i].out) == 0)
            vertices[i].out = vertices[i + 1].in = vertices[i].in;
    for (size_t i = count - 1; i-- > 1;)
        if (bt_norm(vertices[i].in) == 0)
            vertices[i].in = vertices[i - 1].out = vertices[i].out;
    vertex_t *first = vertices, *last = &vertices[count - 1];
    first->in = first->out;
    last->out = last->in;
}

static batten_status_t
find_vertices(bt_arena_t *scratch, const bt_path_t *path, int tag, bt_array_t *vertices)
{
    for (const bt_contour_t *contour = path->contours; contour < path->contours + path->count;
         contour++) {
        size_t first = vertices->count;
        vertex_t start = {.point = bt_curve_start(contour->curves)};
        if (!bt_array_append(vertices, &start, 1, sizeof start))
            return BATTEN_ERROR_MEMORY;
        for (size_t i = 0; i < contour->count; i++) {
            bt_curve_t curve = contour->curves[i];
            if ((curve.knots && bt_curve_clamp(scratch, &curve, &curve)) ||
                !add_curve(&curve, tag == BT_SVG_PATH, vertices))
                return BATTEN_ERROR_MEMORY;
        }
        /* Where a curve has come back to the start, closing is a segment of its own. */
        bool has_empty_close = contour->closed && contour->curves[contour->count - 1].degree > 1 &&
                               (tag == BT_SVG_PATH || tag == BT_SVG_RECT);
        if (has_empty_close && !bt_array_append(vertices, &start, 1, sizeof start))
            return BATTEN_ERROR_MEMORY;
        fill_directions((vertex_t *)vertices->items + first, vertices->count - first);
    }
    return BATTEN_OK;
}

static double
orientation(const char *orient, const vertex_t *vertex, kind_t kind)
{
    double angle = 0;
    orient = bt_skip_space(orient ? orient : "");
    if (!bt_svg_starts(orient, "auto")) {
        bt_svg_parse_angle(&orient, &angle);
        return angle;
    }
    double in = atan2(vertex->in.y, vertex->in.x), out = atan2(vertex->out.y, vertex->out.x);
    angle = in + remainder(out - in, 2 * M_PI) / 2;
    return kind == START && bt_svg_starts(orient, "auto-start-reverse") ? angle + M_PI : angle;
}

/* A marker as one shape uses it. */
typedef struct {
    bt_svg_scope_t scope;
    bt_rect_t frame;    /* its viewport, in its content's space */
    bt_matrix_t matrix; /* from there to where its reference point is the origin */
    const bt_clip_t *clip;
} marker_t;

static double
marker_length(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *name,
              bt_svg_axis_t axis, double fallback)
{
    static const char *const shares[] = {"0%", "50%", "100%"};
    const char *text = bt_xml_attribute(scope->element, name);
    int word =
        bt_svg_keyword(text, axis == BT_AXIS_X ? "left center right" : "top center bottom", -1);
    return bt_svg_length(reader, scope, word >= 0 ? shares[word] : text, axis, fallback);
}

/* Returns false if the marker has no size. */
static bool
measure_marker(bt_svg_reader_t *reader, const bt_svg_scope_t *user, marker_t *marker)
{
    bt_svg_scope_t *scope = &marker->scope;
    const bt_xml_node_t *element = scope->element;
    bt_rect_t frame = {0, 0, marker_length(reader, scope, "markerWidth", BT_AXIS_X, 3),
                       marker_length(reader, scope, "markerHeight", BT_AXIS_Y, 3)};
    bt_point_t reference = bt_xy(marker_length(reader, scope, "refX", BT_AXIS_X, 0),
                                 marker_length(reader, scope, "refY", BT_AXIS_Y, 0));
    double scale =
        bt_svg_is(bt_xml_attribute(element, "markerUnits"), "userSpaceOnUse")
            ? 1
            : bt_svg_length(reader, user, user->values[BT_CSS_STROKE_WIDTH], BT_AXIS_DIAGONAL, 1);
    bt_rect_t view = frame;
    bt_svg_parse_view_box(bt_xml_attribute(element, "viewBox"), &view);
    bt_matrix_t fit = bt_svg_fit(view, frame, bt_xml_attribute(element, "preserveAspectRatio")),
                inverse;
    if (!bt_svg_has_area(frame) || scale <= 0 || !bt_matrix_invert(fit, &inverse))
        return false;
    marker->frame = bt_box_rect(bt_matrix_box(inverse, frame));
    marker->matrix = bt_matrix_multiply(bt_scaling(scale * fit.a, scale * fit.d),
                                        bt_translation(-reference.x, -reference.y));
    return true;
}

static batten_status_t
add_marker(bt_svg_reader_t *reader, const bt_svg_scope_t *user, marker_t *marker,
           const vertex_t *vertex, kind_t kind, bt_group_t *parent)
{
    const bt_xml_node_t *element = marker->scope.element;
    bt_matrix_t place = bt_rotation(orientation(bt_xml_attribute(element, "orient"), vertex, kind));
    place.e = vertex->point.x;
    place.f = vertex->point.y;
    bt_group_t *group = bt_group_add_group(reader->arena, parent);
    if (!group)
        return BATTEN_ERROR_MEMORY;
    group->transform = bt_matrix_multiply(place, marker->matrix);
    group->clip = marker->clip;
    marker->scope.matrix = bt_matrix_multiply(user->matrix, group->transform);
    batten_status_t status = bt_spend(reader->context, BT_ON_EFFECTS,
                                      bt_svg_element(element)->weight, user->element->line);
    return status ? status : bt_svg_add_children(reader, &marker->scope, group);
}

static batten_status_t
add_kind(bt_svg_reader_t *reader, const bt_svg_context_paint_t *context, kind_t kind,
         const bt_array_t *vertices, bt_group_t *parent)
{
    const bt_svg_scope_t *user = context->scope;
    const bt_xml_node_t *element =
        bt_svg_target(reader, user, user->values[properties[kind]], BT_SVG_MARKER);
    size_t first = kind == END ? vertices->count - 1 : kind == MID;
    size_t end = kind == MID ? vertices->count - 1 : first + 1;
    if (!element || first >= end)
        return BATTEN_OK;

    marker_t marker = {0};
    bt_svg_enter_definition(reader, user, element, &marker.scope);
    marker.scope.context_paint = context;
    if (!measure_marker(reader, user, &marker))
        return BATTEN_OK;
    if (bt_svg_cuts_overflow(&marker.scope) &&
        !(marker.clip = bt_svg_rect_clip(reader, marker.frame)))
        return BATTEN_ERROR_MEMORY;

    bt_svg_visit_t visit;
    if (!bt_svg_begin_visit(reader, element, &visit))
        return reader->context->error.status;
    batten_status_t status = BATTEN_OK;
    for (size_t i = first; !status && i < end; i++)
        status =
            add_marker(reader, user, &marker, (const vertex_t *)vertices->items + i, kind, parent);
    bt_svg_end_visit(reader, &visit);
    return status;
}

bool
bt_svg_has_markers(const bt_svg_scope_t *scope)
{
    for (kind_t kind = START; kind < KIND_COUNT && !scope->clipping; kind++)
        if (scope->values[properties[kind]] && !bt_svg_is(scope->values[properties[kind]], "none"))
            return true;
    return false;
}

batten_status_t
bt_svg_add_markers(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const bt_path_t *path,
                   bt_svg_bounds_t *bounds, bt_group_t *parent)
{
    bt_svg_context_paint_t context = {.scope = scope};
    if (reader->has_context_paint)
        context.box = bt_svg_measure(reader, bounds);
    bt_array_t vertices = {0};
    bt_arena_t scratch = {0};
    batten_status_t status = find_vertices(&scratch, path, scope->element->tag, &vertices);
    bt_arena_release(&scratch);
    for (kind_t kind = START; !status && kind < KIND_COUNT; kind++)
        status = add_kind(reader, &context, kind, &vertices, parent);
    bt_array_release(&vertices);
    return status;
}
