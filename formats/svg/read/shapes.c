/* The outlines of the basic shapes. */
#include "formats/svg/read/parts.h"

#include "base/ascii.h"
#include "formats/svg/read/css/css.h"

enum {
    POINTS_PER_COPY = 24
};

static void
trace_ellipse(bt_builder_t *builder, bt_point_t center, double rx, double ry)
{
    if (!(rx > 0 && ry > 0))
        return;
    bt_point_t start = bt_xy(center.x + rx, center.y);
    bt_builder_move(builder, start);
    bt_builder_arc(builder, &(bt_arc_t){center, bt_xy(rx, 0), bt_xy(0, ry), 0, 2 * M_PI}, start);
    bt_builder_close(builder);
}

/* A side of a rectangle, and the corner after it. */
static void
build_side(bt_builder_t *builder, bt_point_t center, bt_point_t out, bt_point_t along)
{
    bt_point_t end = bt_add(center, out);
    if (bt_distance(builder->current, end) > 1e-12 * bt_norm(along))
        bt_builder_line(builder, end);
    bt_builder_arc(builder, &(bt_arc_t){center, out, along, 0, M_PI / 2}, bt_add(center, along));
}

static void
trace_rect(bt_builder_t *builder, bt_rect_t rect, double rx, double ry)
{
    if (!bt_svg_has_area(rect))
        return;
    bool is_round = rx > 0 && ry > 0;
    rx = is_round ? bt_min(rx, rect.width / 2) : 0;
    ry = is_round ? bt_min(ry, rect.height / 2) : 0;
    double left = rect.x + rx, right = rect.x + rect.width - rx;
    double top = rect.y + ry, bottom = rect.y + rect.height - ry;
    bt_point_t centers[] = {bt_xy(right, top), bt_xy(right, bottom), bt_xy(left, bottom),
                            bt_xy(left, top)};
    bt_point_t outwards[] = {bt_xy(0, -ry), bt_xy(rx, 0), bt_xy(0, ry), bt_xy(-rx, 0)};

    bt_builder_move(builder, bt_add(centers[3], outwards[0]));
    for (int i = 0; i < 4; i++) {
        if (is_round)
            build_side(builder, centers[i], outwards[i], outwards[(i + 1) % 4]);
        else
            bt_builder_line(builder, centers[i]);
    }
    bt_builder_close(builder);
}

static double
property(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_css_property_t name,
         bt_svg_axis_t axis)
{
    return bt_svg_length(reader, scope, scope->values[name], axis, 0);
}

/* A radius that is missing or negative is the same as the other. */
static bt_point_t
radii(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope)
{
    double rx = bt_svg_length(reader, scope, scope->values[BT_CSS_RX], BT_AXIS_X, -1);
    double ry = bt_svg_length(reader, scope, scope->values[BT_CSS_RY], BT_AXIS_Y, -1);
    return bt_xy(rx < 0 ? ry : rx, ry < 0 ? rx : ry);
}

static void
build_rect(bt_svg_reader_t *reader, const bt_svg_scope_t *scope)
{
    const char *const *v = scope->values;
    const char *texts[] = {v[BT_CSS_X], v[BT_CSS_Y], v[BT_CSS_WIDTH], v[BT_CSS_HEIGHT]};
    bt_point_t r = radii(reader, scope);
    trace_rect(&reader->builder, bt_svg_rect(reader, scope, texts, NULL), r.x, r.y);
}

static void
build_round(bt_svg_reader_t *reader, const bt_svg_scope_t *scope)
{
    bt_point_t center = bt_xy(property(reader, scope, BT_CSS_CX, BT_AXIS_X),
                              property(reader, scope, BT_CSS_CY, BT_AXIS_Y));
    double radius = property(reader, scope, BT_CSS_R, BT_AXIS_DIAGONAL);
    bt_point_t r =
        scope->element->tag == BT_SVG_CIRCLE ? bt_xy(radius, radius) : radii(reader, scope);
    trace_ellipse(&reader->builder, center, r.x, r.y);
}

static bt_point_t
line_end(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *x, const char *y)
{
    return bt_xy(bt_svg_length(reader, scope, bt_xml_attribute(scope->element, x), BT_AXIS_X, 0),
                 bt_svg_length(reader, scope, bt_xml_attribute(scope->element, y), BT_AXIS_Y, 0));
}

static void
build_polyline(bt_svg_reader_t *reader, const bt_xml_node_t *element)
{
    const char *p = bt_xml_attribute(element, "points");
    size_t count = 0;
    for (double x, y; p && *bt_skip_space(p); count++) {
        if (!bt_svg_next_number(&p, &x) || !bt_svg_next_number(&p, &y)) {
            bt_warn(reader->context, element->line,
                    "a list of points has an error, and is drawn only as far as that");
            break;
        }
        if (count == 0)
            bt_builder_move(&reader->builder, bt_xy(x, y));
        else
            bt_builder_line(&reader->builder, bt_xy(x, y));
    }
    if (count > 1 && element->tag == BT_SVG_POLYGON)
        bt_builder_close(&reader->builder);
}

/* CSS spells path data as path("..."). */
static batten_status_t
parse_css_path(bt_svg_reader_t *reader, const char *text, long line, bt_path_t *path)
{
    text += strcspn(text, "\"'");
    text += *text != '\0';
    const char *data = bt_arena_text(&reader->scratch, text, strcspn(text, "\"'"));
    return data ? bt_svg_parse_path(reader, data, line, path) : BATTEN_ERROR_MEMORY;
}

static batten_status_t
read_path(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_path_t *path)
{
    const char *data = scope->values[BT_CSS_D];
    if (!data || bt_svg_is(data, "none"))
        return BATTEN_OK;
    if (bt_svg_starts(data, "path("))
        return parse_css_path(reader, data, scope->element->line, path);
    batten_status_t status = bt_svg_kept_splines(reader, scope->element, data, path);
    return status || path->count > 0 ? status
                                     : bt_svg_parse_path(reader, data, scope->element->line, path);
}

static batten_status_t
make_path(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_path_t *path)
{
    switch (scope->element->tag) {
    case BT_SVG_PATH:
        return read_path(reader, scope, path);
    case BT_SVG_SPLINE:
        return bt_svg_spline_path(reader, scope->element, path);
    case BT_SVG_RECT:
        build_rect(reader, scope);
        break;
    case BT_SVG_CIRCLE:
    case BT_SVG_ELLIPSE:
        build_round(reader, scope);
        break;
    case BT_SVG_LINE:
        bt_builder_move(&reader->builder, line_end(reader, scope, "x1", "y1"));
        bt_builder_line(&reader->builder, line_end(reader, scope, "x2", "y2"));
        break;
    case BT_SVG_POLYGON:
    case BT_SVG_POLYLINE:
        build_polyline(reader, scope->element);
        break;
    default:
        return BATTEN_OK;
    }
    return bt_builder_finish(&reader->builder, path);
}

double
bt_svg_path_size(const bt_path_t *path)
{
    size_t count = 0;
    for (size_t i = 0; i < path->count; i++)
        for (size_t j = 0; j < path->contours[i].count; j++)
            count += path->contours[i].curves[j].count;
    return (double)count;
}

/* The copies of a shape share one path, but each has to be measured and drawn. */
batten_status_t
bt_svg_shape_path(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_path_t *path)
{
    *path = (bt_path_t){0};
    if (!reader->visits)
        return make_path(reader, scope, path);

    int tag = scope->element->tag;
    bool has_lengths = tag == BT_SVG_RECT || tag <= BT_SVG_LINE;
    bt_svg_key_t key = bt_svg_key(BT_CACHED_PATH, scope->element, has_lengths ? scope : NULL);
    const bt_path_t *known = bt_svg_recall(reader, key);
    if (known) {
        *path = *known;
        return BATTEN_OK;
    }
    batten_status_t status = make_path(reader, scope, path);
    if (!status && path->count > 0) {
        bt_svg_element_t *element = bt_svg_element(scope->element);
        double more = bt_max(bt_svg_path_size(path) / POINTS_PER_COPY - element->weight, 0);
        element->weight += (float)more;
        reader->nodes += more;
    }
    return status || bt_svg_remember(reader, key, path, sizeof *path) ? status
                                                                      : BATTEN_ERROR_MEMORY;
}

/* --- The shapes of CSS Shapes 1, section 3.1. Their scope has the reference box as viewport. ---
 */

static void
build_css_ellipse(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *p,
                  bool is_circle)
{
    bt_rect_t box = scope->viewport;
    bt_point_t center = bt_xy(box.x + box.width / 2, box.y + box.height / 2);
    const char *at = strstr(p, "at ");
    if (at) {
        at = bt_skip_space(at + 2);
        bt_svg_parse_position(reader, scope, &at, box, &center);
    }
    double (*choose)(double, double) = strstr(p, "farthest-side") ? bt_max : bt_min;
    double rx = choose(fabs(center.x - box.x), fabs(box.x + box.width - center.x));
    double ry = choose(fabs(center.y - box.y), fabs(box.y + box.height - center.y));
    if (is_circle) {
        rx = choose(rx, ry);
        bt_svg_next_length(reader, scope, &p, BT_AXIS_DIAGONAL, &rx);
    } else if (bt_svg_next_length(reader, scope, &p, BT_AXIS_X, &rx)) {
        bt_svg_next_length(reader, scope, &p, BT_AXIS_Y, &ry);
    }
    trace_ellipse(&reader->builder, center, rx, is_circle ? rx : ry);
}

/* The insets are top, right, bottom and left, with those left out taken from the opposite side. */
static void
build_css_inset(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *p)
{
    const char *texts[4];
    double insets[4] = {0}, rx = 0, ry = 0;
    for (int i = 0; i < 4; i++) {
        texts[i] = p;
        if (!bt_svg_next_length(reader, scope, &p, BT_AXIS_X, &insets[i]) && i > 0)
            texts[i] = texts[i == 3];
        const char *text = texts[i];
        bt_svg_next_length(reader, scope, &text, i % 2 ? BT_AXIS_X : BT_AXIS_Y, &insets[i]);
    }
    if (bt_svg_starts(p, "round")) {
        const char *across = p + 5, *down = across;
        bt_svg_next_length(reader, scope, &across, BT_AXIS_X, &rx);
        bt_svg_next_length(reader, scope, &down, BT_AXIS_Y, &ry);
    }
    bt_rect_t box = scope->viewport;
    bt_rect_t rect = {box.x + insets[3], box.y + insets[0], box.width - insets[1] - insets[3],
                      box.height - insets[0] - insets[2]};
    trace_rect(&reader->builder, rect, rx, ry);
}

static void
build_css_polygon(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *p)
{
    p = bt_skip_space(p);
    p += bt_is_letter(*p) ? strcspn(p, ",") : 0;
    p = bt_svg_skip_separator(p);
    size_t count = 0;
    for (double x, y; bt_svg_next_length(reader, scope, &p, BT_AXIS_X, &x) &&
                      bt_svg_next_length(reader, scope, &p, BT_AXIS_Y, &y);) {
        bt_point_t point = bt_xy(scope->viewport.x + x, scope->viewport.y + y);
        if (count++ == 0)
            bt_builder_move(&reader->builder, point);
        else
            bt_builder_line(&reader->builder, point);
    }
    if (count > 0)
        bt_builder_close(&reader->builder);
}

static bt_rect_t
reference_box(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *text,
              bt_svg_bounds_t *bounds)
{
    if (strstr(text, "view-box"))
        return scope->viewport;
    bt_rect_t box = bt_svg_measure(reader, bounds);
    const char *stroke = scope->values[BT_CSS_STROKE];
    if (strstr(text, "fill-box") || strstr(text, "content-box") || !stroke ||
        bt_svg_is(stroke, "none"))
        return box;
    double width =
        bt_svg_length(reader, scope, scope->values[BT_CSS_STROKE_WIDTH], BT_AXIS_DIAGONAL, 1);
    return bt_rect_grow(box, width / 2, width / 2);
}

batten_status_t
bt_svg_basic_shape(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *text,
                   bt_svg_bounds_t *bounds, bt_path_t *path)
{
    bt_svg_scope_t inside = *scope;
    inside.viewport = reference_box(reader, scope, text, bounds);
    const char *p;
    if ((p = strstr(text, "path(")))
        return parse_css_path(reader, p, scope->element->line, path);
    if ((p = strstr(text, "circle(")))
        build_css_ellipse(reader, &inside, strchr(p, '(') + 1, true);
    else if ((p = strstr(text, "ellipse(")))
        build_css_ellipse(reader, &inside, strchr(p, '(') + 1, false);
    else if ((p = strstr(text, "inset(")))
        build_css_inset(reader, &inside, strchr(p, '(') + 1);
    else if ((p = strstr(text, "polygon(")))
        build_css_polygon(reader, &inside, strchr(p, '(') + 1);
    else
        trace_rect(&reader->builder, inside.viewport, 0, 0);
    return bt_builder_finish(&reader->builder, path);
}
