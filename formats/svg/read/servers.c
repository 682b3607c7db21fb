/* Paint servers: gradients and patterns. */
#include "formats/svg/read/parts.h"

#include <string.h>

enum {
    UNITS,
    TRANSFORM,
    SPREAD,
    X1,
    Y1,
    X2,
    Y2,
    R1,
    R2,
};

static const char *const linear_names[] = {
    "gradientUnits", "gradientTransform", "spreadMethod", "x1", "y1", "x2", "y2", NULL};
static const char *const radial_names[] = {
    "gradientUnits", "gradientTransform", "spreadMethod", "fx", "fy", "cx", "cy", "fr", "r", NULL};

enum {
    CONTENT_UNITS = TRANSFORM + 1,
    VIEW_BOX,
    ASPECT,
    TILE,
};

static const char *const pattern_names[] = {"patternUnits",
                                            "patternTransform",
                                            "patternContentUnits",
                                            "viewBox",
                                            "preserveAspectRatio",
                                            "x",
                                            "y",
                                            "width",
                                            "height",
                                            NULL};

enum {
    TILE_WEIGHT = 4 /* what making a tile counts for, beside its content */
};

typedef struct {
    const bt_stop_t *items;
    size_t count;
} stops_t;

static bt_stop_t
read_stop(bt_svg_reader_t *reader, const bt_svg_scope_t *outer, const bt_xml_node_t *element,
          double least_offset)
{
    bt_svg_scope_t scope;
    bt_svg_enter(reader, outer, element, &scope);
    bt_stop_t stop = {bt_max(bt_svg_fraction(bt_xml_attribute(element, "offset"), 0), least_offset),
                      {.alpha = 1}};
    const char *color = scope.values[BT_CSS_STOP_COLOR];
    if (color)
        bt_svg_parse_color(&scope, &color, &stop.color);
    stop.color.alpha *= bt_svg_fraction(scope.values[BT_CSS_STOP_OPACITY], 1);
    return stop;
}

/* NULL if memory runs out. */
static const stops_t *
read_stops(bt_svg_reader_t *reader, const bt_svg_scope_t *user, const bt_xml_node_t *element)
{
    bt_svg_key_t key = bt_svg_key(BT_CACHED_STOPS, element, NULL);
    const stops_t *known = bt_svg_recall(reader, key);
    if (known)
        return known;

    size_t count = 0;
    for (const bt_xml_node_t *child = element->first; child; child = child->next)
        count += child->tag == BT_SVG_STOP;
    bt_stop_t *stops = bt_arena_alloc(reader->arena, count, sizeof *stops), *stop = stops;
    if (!stops)
        return NULL;
    bt_svg_scope_t scope;
    bt_svg_enter_definition(reader, user, element, &scope);
    for (const bt_xml_node_t *child = element->first; child; child = child->next) {
        if (child->tag == BT_SVG_STOP) {
            *stop = read_stop(reader, &scope, child, stop > stops ? stop[-1].offset : 0);
            stop++;
        }
    }
    return bt_svg_remember(reader, key, &(stops_t){stops, count}, sizeof(stops_t));
}

/* The server's own transform, which CSS may set too. */
static bt_matrix_t
server_transform(bt_svg_reader_t *reader, const bt_svg_scope_t *user, const bt_xml_node_t *element,
                 const bt_svg_template_t *template)
{
    bt_svg_scope_t scope;
    bt_svg_enter(reader, user, element, &scope);
    const char *styled = scope.values[BT_CSS_TRANSFORM];
    const char *text = styled && styled != bt_xml_attribute(element, "transform")
                           ? styled
                           : template->values[TRANSFORM];
    bt_svg_work(reader, text ? (double)strlen(text) : 0, element->line);
    return bt_svg_transform_of(reader, &scope, text, scope.viewport);
}

static void
place_gradient(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *const *values,
               bool in_box, bt_gradient_t *gradient)
{
    static const char *const defaults[2][R2 + 1] = {
        {[X2] = "100%"},
        {[X2] = "50%", [Y2] = "50%", [R2] = "50%"},
    };
    double v[R2 + 1];
    for (int i = R2; i >= X1; i--) {
        bt_svg_axis_t axis = in_box               ? BT_AXIS_UNIT
                             : i >= R1            ? BT_AXIS_DIAGONAL
                             : i == X1 || i == X2 ? BT_AXIS_X
                                                  : BT_AXIS_Y;
        double fallback =
            gradient->radial && i <= Y1
                ? v[i + X2 - X1]
                : bt_svg_length(reader, scope, defaults[gradient->radial][i], axis, 0);
        v[i] = bt_svg_length(reader, scope, values[i], axis, fallback);
    }
    gradient->from = bt_xy(v[X1], v[Y1]);
    gradient->to = bt_xy(v[X2], v[Y2]);
    gradient->from_radius = bt_max(v[R1], 0);
    gradient->to_radius = v[R2];
}

batten_status_t
bt_svg_gradient(bt_svg_reader_t *reader, const bt_svg_canvas_t *canvas,
                const bt_xml_node_t *element, bt_paint_t *paint)
{
    bt_gradient_t gradient;
    memset(&gradient, 0, sizeof gradient);
    gradient.radial = element->tag == BT_SVG_RADIAL_GRADIENT;
    const bt_svg_template_t *template =
        bt_svg_template(reader, element, gradient.radial ? radial_names : linear_names);
    if (!template || !template->content)
        return template ? BATTEN_ERROR_UNSUPPORTED : BATTEN_ERROR_MEMORY;
    const stops_t *stops = read_stops(reader, canvas->scope, template->content);
    if (!stops)
        return BATTEN_ERROR_MEMORY;

    bool in_box = !bt_svg_is(template->values[UNITS], "userSpaceOnUse");
    place_gradient(reader, canvas->scope, template->values, in_box, &gradient);
    if (stops->count == 1 ||
        (gradient.radial ? gradient.to_radius <= 0 : bt_same_point(gradient.from, gradient.to))) {
        paint->kind = BT_PAINT_COLOR;
        paint->color = stops->items[stops->count - 1].color;
        return BATTEN_OK;
    }

    bt_matrix_t space = in_box ? bt_matrix_multiply(canvas->matrix, bt_svg_box_matrix(canvas->box))
                               : canvas->matrix;
    gradient.transform =
        bt_matrix_multiply(space, server_transform(reader, canvas->scope, element, template));
    if (!bt_matrix_invert(gradient.transform, &space))
        return BATTEN_ERROR_UNSUPPORTED;
    gradient.spread = bt_svg_keyword(template->values[SPREAD], "pad reflect repeat", BT_SPREAD_PAD);
    gradient.stops = stops->items;
    gradient.stop_count = stops->count;
    paint->kind = BT_PAINT_GRADIENT;
    paint->color.alpha = 1;
    paint->gradient = bt_svg_share(reader, &gradient, sizeof gradient);
    return paint->gradient ? bt_svg_spend_on_list(reader, stops->count, 1, element->line)
                           : BATTEN_ERROR_MEMORY;
}

static batten_status_t
draw_tile(bt_svg_reader_t *reader, const bt_svg_scope_t *user, const bt_xml_node_t *element,
          bt_matrix_t matrix, bt_svg_content_t *content)
{
    if (bt_spend(reader->context, BT_ON_EFFECTS, TILE_WEIGHT, element->line))
        return BATTEN_ERROR_LIMIT;
    bt_svg_visit_t visit;
    if (!bt_svg_begin_visit(reader, element, &visit))
        return BATTEN_ERROR_UNSUPPORTED;
    bt_svg_scope_t scope;
    bt_svg_enter_definition(reader, user, element, &scope);
    scope.matrix = BT_IDENTITY;

    *content = bt_svg_begin_content(reader);
    bt_group_t *group = bt_group_create(reader->arena);
    bt_group_t *inner =
        !group || bt_matrix_is_identity(matrix) ? group : bt_group_add_group(reader->arena, group);
    batten_status_t status =
        inner ? bt_svg_add_children(reader, &scope, inner) : BATTEN_ERROR_MEMORY;
    if (inner)
        inner->transform = matrix;
    content->value = group;
    bt_svg_end_content(reader, content);
    bt_svg_end_visit(reader, &visit);
    return status;
}

typedef struct {
    bt_svg_content_t content;
    bt_matrix_t matrix;
} tile_t;

/* The last tile that was drawn from each element is kept. */
static batten_status_t
find_tile(bt_svg_reader_t *reader, const bt_svg_scope_t *user, const bt_xml_node_t *element,
          bt_matrix_t matrix, const bt_group_t **group)
{
    bt_svg_key_t key = bt_svg_key(BT_CACHED_CONTENT, element, user);
    const tile_t *known = bt_svg_recall(reader, key);
    if (known && known->matrix.a == matrix.a && known->matrix.d == matrix.d &&
        known->matrix.e == matrix.e && known->matrix.f == matrix.f) {
        *group = known->content.value;
        return bt_svg_reuse_content(reader, &known->content, user->element->line);
    }
    tile_t tile = {.matrix = matrix};
    batten_status_t status = draw_tile(reader, user, element, matrix, &tile.content);
    *group = tile.content.value;
    return status || bt_svg_remember(reader, key, &tile, sizeof tile) ? status
                                                                      : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_svg_pattern(bt_svg_reader_t *reader, const bt_svg_canvas_t *canvas, const bt_xml_node_t *element,
               bt_paint_t *paint)
{
    const bt_svg_template_t *template = bt_svg_template(reader, element, pattern_names);
    if (!template || !template->content)
        return template ? BATTEN_ERROR_UNSUPPORTED : BATTEN_ERROR_MEMORY;
    const char *const *values = template->values;
    bool in_box = !bt_svg_is(values[UNITS], "userSpaceOnUse");
    bt_pattern_t pattern = {
        .tile = bt_svg_rect(reader, canvas->scope, &values[TILE], in_box ? &canvas->box : NULL),
        .transform = bt_matrix_multiply(canvas->matrix,
                                        server_transform(reader, canvas->scope, element, template)),
    };

    bt_rect_t view;
    bt_matrix_t matrix = BT_IDENTITY, inverse;
    if (bt_svg_parse_view_box(values[VIEW_BOX], &view))
        matrix = bt_svg_fit(view, (bt_rect_t){0, 0, pattern.tile.width, pattern.tile.height},
                            values[ASPECT]);
    else if (bt_svg_is(values[CONTENT_UNITS], "objectBoundingBox"))
        matrix = bt_scaling(canvas->box.width, canvas->box.height);
    if (!bt_svg_has_area(pattern.tile) || !bt_matrix_invert(matrix, &inverse) ||
        !bt_matrix_invert(pattern.transform, &inverse))
        return BATTEN_ERROR_UNSUPPORTED;

    batten_status_t status =
        find_tile(reader, canvas->scope, template->content, matrix, &pattern.content);
    if (status)
        return status;
    paint->kind = BT_PAINT_PATTERN;
    paint->color.alpha = 1;
    paint->pattern = bt_svg_share(reader, &pattern, sizeof pattern);
    return paint->pattern ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}
