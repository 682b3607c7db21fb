/* Writing curves as an AP214 wireframe: one product, with colours, line fonts and layers. */
#include "formats/step/write/entities.h"

#include "base/clock.h"
#include "formats/format.h"
#include "model/text.h"
#include "model/walk.h"
#include "spline/knots.h"

/* In mm: the distance within which CAD programs take two points for one. */
#define RESOLUTION 1e-7

enum {
    MOST_LOOSE_POINTS = 16 /* a polyline with no more is written as lines */
};

typedef struct {
    bt_context_t *context;
    bt_step_sink_t sink;
    bt_arena_t arena;
    bt_map_t styles;          /* the number of each style assignment, by its pen */
    bt_array_t items, styled; /* of entity numbers */
    bt_array_t *layers;       /* the same, for each layer */
} writer_t;

static batten_status_t
list(bt_array_t *numbers, size_t number)
{
    return bt_array_append(numbers, &number, 1, sizeof number) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* The predefined font that has as many dashes in its pattern. */
static size_t
font_of(const bt_stroke_t *stroke)
{
    return stroke->paint.kind == BT_PAINT_NONE ? 0
           : stroke->dash_count < 6            ? (stroke->dash_count + 1) / 2
                                               : 3;
}

/* Sets *@assignment to 0 for plain ink, which is left to the program that reads the file. */
static batten_status_t
find_style(writer_t *writer, const bt_style_t *style, size_t *assignment)
{
    static const char *const fonts[] = {"continuous", "dashed", "chain", "chain double dash"};
    const bt_paint_t *paint =
        style->stroke.paint.kind != BT_PAINT_NONE ? &style->stroke.paint : &style->fill;
    bool has_color = paint->kind == BT_PAINT_COLOR || paint->kind == BT_PAINT_GRADIENT;
    bt_color_t color = !has_color                      ? (bt_color_t){0}
                       : paint->kind == BT_PAINT_COLOR ? paint->color
                                                       : paint->gradient->stops->color;
    size_t font = font_of(&style->stroke);
    *assignment = 0;
    if (!has_color && font == 0)
        return BATTEN_OK;
    const double key[] = {color.red, color.green, color.blue, (double)font};
    void **slot = bt_map_slot(&writer->styles, key, sizeof key);
    if (slot && !*slot) {
        bt_step_sink_t *sink = &writer->sink;
        size_t rgb =
            bt_step_add(sink, "COLOUR_RGB('',%f,%f,%f)", color.red, color.green, color.blue);
        size_t dashes = bt_step_add(sink, "DRAUGHTING_PRE_DEFINED_CURVE_FONT(%s)", fonts[font]);
        size_t pen =
            bt_step_add(sink, "CURVE_STYLE('',%r,POSITIVE_LENGTH_MEASURE(0.25),%r)", dashes, rgb);
        *assignment = bt_step_add(sink, "PRESENTATION_STYLE_ASSIGNMENT((%r))", pen);
        *slot = bt_arena_copy(&writer->arena, assignment, 1, sizeof *assignment);
    }
    if (!slot || !*slot)
        return BATTEN_ERROR_MEMORY;
    *assignment = *(const size_t *)*slot;
    return BATTEN_OK;
}

/* A segment must be bounded, and CAD programs refuse one of no length. */
static batten_status_t
add_segment(writer_t *writer, const bt_curve_t *curve, bt_array_t *curves)
{
    return bt_box_size(bt_curve_control_box(curve)) > 10 * RESOLUTION
               ? list(curves, bt_step_add_curve(&writer->sink, curve))
               : BATTEN_OK;
}

static batten_status_t
add_segments(writer_t *writer, const bt_curve_t *given, const bt_affine_t *map, bt_array_t *curves)
{
    bt_arena_t scratch = {0};
    bt_curve_t curve;
    batten_status_t status = bt_curve_transform(&scratch, given, map, &curve);
    if (!status && !(status = bt_curve_clamp(&scratch, &curve, &curve))) {
        bool is_loose = curve.degree == 1 && curve.count <= MOST_LOOSE_POINTS;
        for (size_t i = 0; !status && i < (is_loose ? curve.count - 1 : 1); i++)
            status = add_segment(
                writer, is_loose ? &(bt_curve_t){1, 2, .points = curve.points + i} : &curve,
                curves);
    }
    bt_arena_release(&scratch);
    return status;
}

/* Only the last segment of an open curve may be marked as not continuing. */
static size_t
add_composite(bt_step_sink_t *sink, bt_array_t *curves, bool is_closed)
{
    size_t *numbers = curves->items;
    for (size_t i = 0; i < curves->count; i++)
        numbers[i] = bt_step_add(sink,
                                 is_closed || i + 1 < curves->count
                                     ? "COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,%r)"
                                     : "COMPOSITE_CURVE_SEGMENT(.DISCONTINUOUS.,.T.,%r)",
                                 numbers[i]);
    return bt_step_add(sink, "COMPOSITE_CURVE('',%l,.U.)", curves);
}

/* A contour of no length is a point. */
static batten_status_t
add_contour(writer_t *writer, const bt_contour_t *contour, const bt_affine_t *map, size_t *item)
{
    bt_array_t curves = {0};
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < contour->count; i++)
        status = add_segments(writer, &contour->curves[i], map, &curves);
    *item = curves.count == 0
                ? bt_step_add_point(&writer->sink,
                                    bt_affine_apply(map, bt_curve_start(contour->curves)))
            : curves.count == 1 ? *(const size_t *)curves.items
                                : add_composite(&writer->sink, &curves, contour->closed);
    bt_array_release(&curves);
    return status;
}

static batten_status_t
put_path(writer_t *writer, const bt_path_t *path, const bt_style_t *style, const bt_place_t *place)
{
    if (style->fill.kind == BT_PAINT_NONE && style->stroke.paint.kind == BT_PAINT_NONE)
        return BATTEN_OK;
    bt_affine_t map = bt_affine_from_matrix(place->matrix);
    size_t assignment, item;
    batten_status_t status = find_style(writer, style, &assignment);
    for (size_t i = 0; !status && i < path->count; i++) {
        if ((status = add_contour(writer, &path->contours[i], &map, &item)) ||
            (status = list(&writer->items, item)) ||
            (place->layer && (status = list(&writer->layers[place->layer->index], item))))
            break;
        if (assignment)
            status = list(&writer->styled,
                          bt_step_add(&writer->sink, "STYLED_ITEM('',(%r),%r)", assignment, item));
    }
    return status ? status : writer->sink.output->status;
}

static batten_status_t
put_text(writer_t *writer, const bt_text_t *text, const bt_place_t *place)
{
    bt_arena_t scratch = {0};
    bt_path_t path;
    batten_status_t status = bt_text_outline(&scratch, text, &path);
    if (!status)
        status = put_path(writer, &path, text->style, place);
    bt_arena_release(&scratch);
    return status;
}

static batten_status_t
put_node(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    writer_t *writer = closure;
    const bt_shape_t *shape = (const bt_shape_t *)node;
    if (place->has_effects)
        bt_warn(writer->context, 0,
                "STEP has no clips, masks or filters; shapes are written whole");
    if (node->kind == BT_NODE_SHAPE)
        return put_path(writer, &shape->path, shape->style, place);
    if (node->kind == BT_NODE_TEXT)
        return put_text(writer, (const bt_text_t *)node, place);
    if (!bt_is_face(node))
        bt_warn(writer->context, 0, "skipped an image, which STEP cannot hold");
    else if (writer->context->options->surfaces == BT_SURFACES_AUTO ||
             writer->context->options->surfaces == BT_SURFACES_SHADED)
        bt_warn(writer->context, 0,
                "STEP is written as curves, so faces give only their lines; IGES keeps them");
    return BATTEN_OK;
}

static void
put_header(writer_t *writer, const char *title, const char *author)
{
    char time[32];
    struct tm date = bt_output_date();
    strftime(time, sizeof time, "%Y-%m-%dT%H:%M:%S", &date);
    bt_step_put(&writer->sink,
                "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('curves'),'2;1');\n"
                "FILE_NAME(%s,%s,(%s),(''),'batten','batten','');\n"
                "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n",
                title, time, author);
}

static size_t
add_context(bt_step_sink_t *sink)
{
    size_t length = bt_step_add(sink, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
    size_t angle = bt_step_add(sink, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    size_t solid = bt_step_add(sink, "(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
    size_t accuracy = bt_step_add(
        sink, "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(%f),%r,'distance_accuracy_value','')",
        RESOLUTION, length);
    return bt_step_add(
        sink,
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((%r))\n"
        "GLOBAL_UNIT_ASSIGNED_CONTEXT((%r,%r,%r))REPRESENTATION_CONTEXT('','3D'))",
        accuracy, length, angle, solid);
}

/* Returns the number of the product's shape. */
static size_t
add_product(bt_step_sink_t *sink, const char *name)
{
    size_t application = bt_step_add(sink, "APPLICATION_CONTEXT('automotive design')");
    bt_step_add(
        sink,
        "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,%r)",
        application);
    size_t discipline = bt_step_add(sink, "PRODUCT_CONTEXT('',%r,'mechanical')", application);
    size_t product = bt_step_add(sink, "PRODUCT(%s,%s,'',(%r))", name, name, discipline);
    bt_step_add(sink, "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(%r))", product);
    size_t version = bt_step_add(sink, "PRODUCT_DEFINITION_FORMATION('','',%r)", product);
    size_t stage =
        bt_step_add(sink, "PRODUCT_DEFINITION_CONTEXT('part definition',%r,'design')", application);
    size_t definition = bt_step_add(sink, "PRODUCT_DEFINITION('design','',%r,%r)", version, stage);
    return bt_step_add(sink, "PRODUCT_DEFINITION_SHAPE('','',%r)", definition);
}

static void
put_structure(writer_t *writer, const bt_document_t *document, const char *title)
{
    bt_step_sink_t *sink = &writer->sink;
    size_t context = add_context(sink), product = add_product(sink, title);
    size_t frame = bt_step_add_frame(sink, bt_xy(0, 0), (bt_point_t){0, 0, 1}, bt_xy(1, 0));
    size_t set = bt_step_add(sink, "GEOMETRIC_CURVE_SET('',%l)", &writer->items);
    size_t shape =
        bt_step_add(sink, "GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION('',(%r,%r),%r)",
                    frame, set, context);
    bt_step_add(sink, "SHAPE_DEFINITION_REPRESENTATION(%r,%r)", product, shape);
    if (writer->styled.count > 0)
        bt_step_add(sink, "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',%l,%r)",
                    &writer->styled, context);
    for (size_t i = 0; i < document->layers.count; i++)
        if (writer->layers[i].count > 0)
            bt_step_add(sink, "PRESENTATION_LAYER_ASSIGNMENT(%s,'',%l)",
                        bt_document_layer_at(document, i)->name, &writer->layers[i]);
    bt_step_put(sink, "ENDSEC;\nEND-ISO-10303-21;\n");
}

batten_status_t
bt_step_write(bt_context_t *context, const bt_document_t *document, bt_output_t *output)
{
    writer_t writer = {context, .sink.output = output};
    const batten_options_t *options = context->options;
    const char *title = options->title    ? options->title
                        : document->title ? document->title
                                          : "drawing";
    writer.layers = bt_arena_alloc(&writer.arena, document->layers.count, sizeof *writer.layers);
    put_header(&writer, title, options->author ? options->author : document->author);
    batten_status_t status = writer.layers
                                 ? bt_walk_geometry(document, BT_SPACE_CAD, put_node, &writer)
                                 : BATTEN_ERROR_MEMORY;
    if (!status && writer.items.count == 0)
        status = bt_fail(context, BATTEN_ERROR_INPUT, 0, "there is nothing that STEP can hold");
    if (!status)
        put_structure(&writer, document, title);
    for (size_t i = 0; writer.layers && i < document->layers.count; i++)
        bt_array_release(&writer.layers[i]);
    bt_array_release(&writer.items);
    bt_array_release(&writer.styled);
    bt_map_release(&writer.styles);
    bt_arena_release(&writer.arena);
    return status;
}
