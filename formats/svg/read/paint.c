/* From the painting properties to a style, and from an outline to shapes. */
#include "formats/svg/read/parts.h"

#include <batten/measure.h>

#include "base/ascii.h"

enum {
    STEPS_PER_DASH = 32,
    STEPS_PER_MEASURED_POINT = 400,
};

static bool
is_reference(const char *paint)
{
    return paint && bt_svg_starts(paint, "url(");
}

bool
bt_svg_style_needs_box(const bt_svg_scope_t *scope)
{
    return is_reference(scope->values[BT_CSS_FILL]) || is_reference(scope->values[BT_CSS_STROKE]);
}

static void
read_plain_paint(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *text,
                 bt_paint_t *paint)
{
    if (bt_svg_parse_color(scope, &text, &paint->color)) {
        paint->kind = BT_PAINT_COLOR;
    } else if (reader->is_batten && bt_svg_is(text, "ink")) {
        paint->kind = BT_PAINT_INK;
        paint->color.alpha = 1;
    }
}

static batten_status_t
read_server(bt_svg_reader_t *reader, const bt_svg_canvas_t *canvas, const char *text,
            bt_paint_t *paint)
{
    const char *address;
    size_t length;
    const bt_xml_node_t *element =
        bt_svg_parse_url(&text, &address, &length) ? bt_svg_find(reader, address, length) : NULL;
    int tag = element ? element->tag : BT_SVG_FOREIGN;
    const char *fallback = bt_skip_space(text);
    batten_status_t status = BATTEN_ERROR_UNSUPPORTED;
    if (tag == BT_SVG_PATTERN)
        status = bt_svg_pattern(reader, canvas, element, paint);
    else if (tag == BT_SVG_LINEAR_GRADIENT || tag == BT_SVG_RADIAL_GRADIENT)
        status = bt_svg_gradient(reader, canvas, element, paint);
    else if (!*fallback)
        bt_warn(reader->context, canvas->scope->element->line,
                "skipped a reference to a missing gradient or pattern");
    if (status != BATTEN_ERROR_UNSUPPORTED)
        return status;
    read_plain_paint(reader, canvas->scope, fallback, paint);
    return reader->context->error.status;
}

/* @paint starts as zeros, and is set field by field so that equal styles have equal bytes. */
static batten_status_t
read_paint(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_css_property_t property,
           bt_rect_t box, bt_paint_t *paint)
{
    const char *opacity =
        scope->values[property == BT_CSS_FILL ? BT_CSS_FILL_OPACITY : BT_CSS_STROKE_OPACITY];
    bt_svg_canvas_t canvas = {scope, box, BT_IDENTITY};
    const char *text = scope->values[property];
    while (text && bt_svg_starts(text, "context-")) {
        const bt_svg_context_paint_t *context = canvas.scope->context_paint;
        if (!context || !bt_matrix_invert(scope->matrix, &canvas.matrix))
            return BATTEN_OK;
        canvas = (bt_svg_canvas_t){context->scope, context->box,
                                   bt_matrix_multiply(canvas.matrix, context->scope->matrix)};
        property = bt_svg_is(text, "context-fill") ? BT_CSS_FILL : BT_CSS_STROKE;
        text = canvas.scope->values[property];
    }

    batten_status_t status = BATTEN_OK;
    if (is_reference(text))
        status = read_server(reader, &canvas, text, paint);
    else if (text ? !bt_svg_is(text, "none") : property == BT_CSS_FILL)
        read_plain_paint(reader, canvas.scope, text ? text : "#000", paint);
    paint->color.alpha *= bt_svg_fraction(opacity, 1);
    return status;
}

typedef struct {
    const double *lengths;
    size_t count;
} dashes_t;

/* Anything wrong makes the line solid. */
static batten_status_t
parse_dashes(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *text, double scale,
             dashes_t *dashes)
{
    bt_array_t lengths = {0};
    double sum = 0;
    bool stored = true, is_valid = true;
    for (int round = 0; round == 0 || (round == 1 && lengths.count % 2 == 1); round++) {
        for (const char *p = text; *p && is_valid && stored;) {
            double length = 0;
            is_valid =
                bt_svg_next_length(reader, scope, &p, BT_AXIS_DIAGONAL, &length) && length >= 0;
            sum += length *= scale;
            stored = bt_array_append(&lengths, &length, 1, sizeof length);
        }
    }
    *dashes = (dashes_t){0};
    if (stored && is_valid && sum > 0) {
        *dashes = (dashes_t){bt_svg_share(reader, lengths.items, lengths.count * sizeof(double)),
                             lengths.count};
        stored = dashes->lengths != NULL;
    }
    batten_status_t status = bt_svg_work(
        reader, STEPS_PER_DASH * (double)lengths.count + bt_svg_excess(text), scope->element->line);
    bt_array_release(&lengths);
    return stored ? status : BATTEN_ERROR_MEMORY;
}

/* @scale is the path's length over the pathLength that it claims. */
static batten_status_t
read_dashes(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, double scale, bt_stroke_t *stroke)
{
    const char *text = scope->values[BT_CSS_STROKE_DASHARRAY];
    if (!text || bt_svg_is(text, "none"))
        return BATTEN_OK;
    bt_svg_key_t key = bt_svg_key(BT_CACHED_DASHES, text, scope);
    const dashes_t *dashes = scale == 1 ? bt_svg_recall(reader, key) : NULL;
    dashes_t fresh;
    if (!dashes) {
        batten_status_t status = parse_dashes(reader, scope, text, scale, &fresh);
        if (status)
            return status;
        dashes = scale == 1 ? bt_svg_remember(reader, key, &fresh, sizeof fresh) : &fresh;
    }
    if (!dashes)
        return BATTEN_ERROR_MEMORY;
    stroke->dashes = dashes->lengths;
    stroke->dash_count = dashes->count;
    if (dashes->count > 0)
        stroke->dash_offset =
            scale * bt_svg_length(reader, scope, scope->values[BT_CSS_STROKE_DASHOFFSET],
                                  BT_AXIS_DIAGONAL, 0);
    return bt_svg_spend_on_list(reader, dashes->count, 1, scope->element->line);
}

static batten_status_t
read_stroke(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_rect_t box, double dash_scale,
            bt_stroke_t *stroke)
{
    const char *const *values = scope->values;
    if (!values[BT_CSS_STROKE] || bt_svg_is(values[BT_CSS_STROKE], "none"))
        return BATTEN_OK;
    double width = bt_svg_length(reader, scope, values[BT_CSS_STROKE_WIDTH], BT_AXIS_DIAGONAL, 1);
    bt_width_kind_t kind = bt_svg_keyword(values[BT_CSS_VECTOR_EFFECT],
                                          reader->is_batten ? "none non-scaling-stroke pen"
                                                            : "none non-scaling-stroke",
                                          BT_WIDTH_USER);
    if (width < 0 || (width == 0 && kind != BT_WIDTH_PEN))
        return BATTEN_OK;

    stroke->width = width;
    stroke->width_kind = kind;
    if (kind == BT_WIDTH_PEN)
        bt_svg_numbers(bt_xml_attribute(scope->element, "dash-unit"), &stroke->dash_unit, 1);
    stroke->cap = bt_svg_keyword(values[BT_CSS_STROKE_LINECAP], "butt round square", BT_CAP_BUTT);
    stroke->join =
        bt_svg_keyword(values[BT_CSS_STROKE_LINEJOIN], "miter round bevel", BT_JOIN_MITER);
    if (bt_svg_keyword(values[BT_CSS_STROKE_LINEJOIN], "miter-clip arcs", -1) >= 0)
        bt_warn(reader->context, scope->element->line,
                "a miter-clip or arcs join is drawn as miter");
    stroke->miter_limit = 4;
    bt_svg_numbers(values[BT_CSS_STROKE_MITERLIMIT], &stroke->miter_limit, 1);
    batten_status_t status = read_paint(reader, scope, BT_CSS_STROKE, box, &stroke->paint);
    return status ? status : read_dashes(reader, scope, dash_scale, stroke);
}

/* The place of a part among the three in the paint-order of @scope. */
typedef enum {
    PART_FILL,
    PART_STROKE,
    PART_MARKERS,
} part_t;

static int
paint_place(const bt_svg_scope_t *scope, part_t part)
{
    static const char *const names[] = {"fill", "stroke", "markers"};
    int places[] = {-1, -1, -1}, count = 0;
    for (const char *p = scope->values[BT_CSS_PAINT_ORDER]; p && *p;) {
        size_t length = strcspn(p, " \t\r\n"), i = 0;
        while (i < BT_COUNT(names) && !bt_text_is_caseless(p, length, names[i]))
            i++;
        if (i == BT_COUNT(names) || places[i] >= 0)
            return (int)part;
        places[i] = count++;
        p = bt_skip_space(p + length);
    }
    for (size_t i = 0; i < BT_COUNT(names); i++)
        if (places[i] < 0)
            places[i] = count++;
    return places[part];
}

static batten_status_t
read_style(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_rect_t box, double dash_scale,
           bt_style_t *style)
{
    const char *const *values = scope->values;
    memset(style, 0, sizeof *style);
    style->even_odd =
        bt_svg_is(values[scope->clipping ? BT_CSS_CLIP_RULE : BT_CSS_FILL_RULE], "evenodd");
    if (scope->element->tag >= BT_SVG_SURFACE)
        style->crisp =
            bt_svg_keyword(values[BT_CSS_SHAPE_RENDERING], "crispEdges optimizeSpeed", -1) >= 0;
    if (scope->clipping) {
        read_plain_paint(reader, scope, "#000", &style->fill);
        return BATTEN_OK;
    }
    style->stroke_first = values[BT_CSS_PAINT_ORDER] &&
                          paint_place(scope, PART_STROKE) < paint_place(scope, PART_FILL);
    batten_status_t status = read_paint(reader, scope, BT_CSS_FILL, box, &style->fill);
    return status ? status : read_stroke(reader, scope, box, dash_scale, &style->stroke);
}

/* Reuses the last style if it is the same, as it mostly is. Returns NULL if memory runs out. */
static const bt_style_t *
share_style(bt_svg_reader_t *reader, const bt_style_t *style)
{
    const void *last = reader->last_style, *bytes = style;
    if (!last || memcmp(last, bytes, sizeof *style) != 0)
        reader->last_style = bt_svg_share(reader, style, sizeof *style);
    return reader->last_style;
}

batten_status_t
bt_svg_style(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_rect_t box,
             const bt_style_t **style)
{
    bt_style_t fresh;
    batten_status_t status = read_style(reader, scope, box, 1, &fresh);
    if (status)
        return status;
    *style = share_style(reader, &fresh);
    return *style ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
add_painted(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const bt_path_t *path,
            const bt_style_t *style, bt_group_t *parent)
{
    const bt_style_t *shared = share_style(reader, style);
    bt_shape_t *shape = shared ? bt_group_add_shape(reader->arena, parent, *path, shared) : NULL;
    if (!shape)
        return BATTEN_ERROR_MEMORY;
    const char *role = bt_svg_own_attribute(reader, scope->element, "role");
    for (int i = 0; role && i < BT_ROLE_COUNT; i++)
        if (strcmp(role, bt_role_names[i]) == 0)
            shape->role = i;
    return BATTEN_OK;
}

/* The fill and the stroke stay one shape unless the markers come between them. */
static batten_status_t
add_with_markers(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const bt_path_t *path,
                 const bt_style_t *style, bt_svg_bounds_t *bounds, bt_group_t *parent)
{
    int place = paint_place(scope, PART_MARKERS);
    bt_style_t under = *style, over = *style;
    if (place == 1) {
        (style->stroke_first ? &under : &over)->fill.kind = BT_PAINT_NONE;
        (style->stroke_first ? &over : &under)->stroke.paint.kind = BT_PAINT_NONE;
    }
    batten_status_t status =
        place > 0 ? add_painted(reader, scope, path, &under, parent) : BATTEN_OK;
    if (!status)
        status = bt_svg_add_markers(reader, scope, path, bounds, parent);
    return status || place == 2 ? status : add_painted(reader, scope, path, &over, parent);
}

/* One paint on its own needs no layer to be faded. */
static void
fold_opacity(bt_svg_scope_t *scope, bt_style_t *style)
{
    bool has_fill = style->fill.kind != BT_PAINT_NONE;
    if (!scope->values[BT_CSS_OPACITY] || scope->values[BT_CSS_FILTER] ||
        (has_fill && style->stroke.paint.kind != BT_PAINT_NONE))
        return;
    bt_paint_t *paint = has_fill ? &style->fill : &style->stroke.paint;
    paint->color.alpha *= bt_svg_fraction(scope->values[BT_CSS_OPACITY], 1);
    scope->values[BT_CSS_OPACITY] = NULL;
}

static double
dash_scale(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const bt_path_t *path)
{
    double claimed, length = 0;
    if (!scope->values[BT_CSS_STROKE_DASHARRAY] ||
        !bt_svg_numbers(bt_xml_attribute(scope->element, "pathLength"), &claimed, 1) ||
        claimed < 1 / BT_SVG_LARGEST ||
        bt_svg_work(reader, STEPS_PER_MEASURED_POINT * bt_svg_path_size(path),
                    scope->element->line))
        return 1;
    for (size_t i = 0; i < path->count; i++) {
        for (size_t j = 0; j < path->contours[i].count; j++) {
            const bt_curve_t *curve = &path->contours[i].curves[j];

            length += batten_curve_length(curve, bt_curve_first_parameter(curve),
                                          bt_curve_last_parameter(curve));
        }
    }
    return length / claimed;
}

batten_status_t
bt_svg_add_shape(bt_svg_reader_t *reader, bt_svg_scope_t *scope, const bt_path_t *path,
                 bt_svg_bounds_t *bounds, bt_group_t *parent)
{
    static const bt_style_t unpainted;
    if (!bt_svg_is_visible(scope)) /* it still counts in a bounding box */
        return scope->measured && !scope->clipping
                   ? add_painted(reader, scope, path, &unpainted, parent)
                   : BATTEN_OK;

    bt_rect_t box = bt_svg_style_needs_box(scope) ? bt_svg_measure(reader, bounds) : (bt_rect_t){0};
    bt_style_t style;
    batten_status_t status =
        read_style(reader, scope, box, dash_scale(reader, scope, path), &style);
    if (status)
        return status;
    if (bt_svg_has_markers(scope))
        return add_with_markers(reader, scope, path, &style, bounds, parent);
    if (!scope->clipping)
        fold_opacity(scope, &style);
    return add_painted(reader, scope, path, &style, parent);
}
