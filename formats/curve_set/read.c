/* Reading a curve set. The "nb_" attributes are often wrong, so the elements are counted. */
#include "formats/curve_set/curve_set.h"

#include "base/ascii.h"
#include "base/number.h"
#include "formats/format.h"
#include "formats/xml/xml.h"

#include <stdlib.h>

const bt_curve_set_names_t bt_curve_set_names[BT_RAMP_COUNT] = {
    {"left_colors_set", "left_color", "nb_left_colors"},
    {"right_colors_set", "right_color", "nb_right_colors"},
    {"blur_points_set", "best_scale", "nb_blur_points"},
};

typedef struct {
    bt_stop_t stop;
    size_t place; /* in the file */
} listed_stop_t;

/* The first failure sticks. */
typedef struct {
    bt_context_t *context;
    bt_arena_t *arena;
    bt_array_t stops; /* of listed_stop_t */
    batten_status_t status;
} reader_t;

bool
bt_curve_set_sniff(const bt_input_t *input)
{
    return bt_xml_root_is(input, "curve_set");
}

static double
read_number(reader_t *reader, const bt_xml_node_t *element, const char *name)
{
    const char *text = bt_xml_attribute(element, name);
    const char *cursor = bt_skip_space(text ? text : "");
    double value;
    if (bt_parse_number(&cursor, &value) && !*bt_skip_space(cursor))
        return value;
    if (!reader->status)
        reader->status =
            bt_fail(reader->context, BATTEN_ERROR_INPUT, element->line, "<%s>: \"%s\" is %s",
                    element->name, name, text ? "not a number" : "missing");
    return 0;
}

static void *
allocate(reader_t *reader, size_t count, size_t size)
{
    void *items = reader->status ? NULL : bt_arena_alloc(reader->arena, count, size);
    if (!items && !reader->status)
        reader->status = BATTEN_ERROR_MEMORY;
    return items;
}

/* The next element called @name after @node and under @top, at any depth; or NULL. */
static const bt_xml_node_t *
next_called(const bt_xml_node_t *node, const bt_xml_node_t *top, const char *name)
{
    do
        node = bt_xml_following(node, top);
    while (node && !bt_xml_is(node, name));
    return node;
}

static size_t
count_called(const bt_xml_node_t *top, const char *name)
{
    size_t count = 0;
    for (const bt_xml_node_t *node = top; (node = next_called(node, top, name));)
        count++;
    return count;
}

static void
read_contour(reader_t *reader, const bt_xml_node_t *element, size_t count, bt_contour_t *contour)
{
    bt_curve_t *curve = allocate(reader, 1, sizeof *curve);
    bt_point_t *points = allocate(reader, count, sizeof *points);
    if (!curve || !points)
        return;
    const bt_xml_node_t *node = element;
    for (size_t i = 0; (node = next_called(node, element, "control_point")); i++) {
        points[i].y = read_number(reader, node, "x");
        points[i].x = read_number(reader, node, "y");
    }
    *curve = (bt_curve_t){.degree = 3, .count = count, .points = points};
    *contour = (bt_contour_t){curve, 1, bt_same_point(points[0], points[count - 1])};
}

static bt_color_t
read_value(reader_t *reader, const bt_xml_node_t *element, bt_ramp_kind_t kind)
{
    bt_color_t color = {.alpha = 1};
    if (kind == BT_RAMP_BLUR) {
        color.red = bt_max(read_number(reader, element, "value"), 0);
        return color;
    }
    color.blue = bt_clamp(read_number(reader, element, "R") / 255, 0, 1);
    color.green = bt_clamp(read_number(reader, element, "G") / 255, 0, 1);
    color.red = bt_clamp(read_number(reader, element, "B") / 255, 0, 1);
    return color;
}

static int
compare_stops(const void *first, const void *second)
{
    const listed_stop_t *a = first, *b = second;
    if (a->stop.offset != b->stop.offset)
        return a->stop.offset < b->stop.offset ? -1 : 1;
    return (a->place > b->place) - (a->place < b->place);
}

/* Keeps the sorted stops. Those past an end of the curve give way to the value at that end. */
static void
keep_stops(reader_t *reader, bt_ramp_t *ramp)
{
    size_t count = reader->stops.count;
    bt_stop_t *stops = allocate(reader, count, sizeof *stops);
    if (!stops)
        return;
    for (size_t i = 0; i < count; i++)
        stops[i] = ((const listed_stop_t *)reader->stops.items)[i].stop;
    *ramp = (bt_ramp_t){stops, count};

    bt_stop_t start = {0, bt_ramp_premultiplied(ramp, 0)},
              end = {1, bt_ramp_premultiplied(ramp, 1)};
    start.color.alpha = end.color.alpha = 1;
    for (size_t i = 0; i < count; i++)
        if (stops[i].offset < 0 || stops[i].offset > 1)
            stops[i] = stops[i].offset < 0 ? start : end;
}

static void
read_ramp(reader_t *reader, const bt_xml_node_t *element, bt_ramp_kind_t kind, double last_id,
          bt_ramp_t *ramp)
{
    const bt_curve_set_names_t *names = &bt_curve_set_names[kind];
    const bt_xml_node_t *set = bt_xml_child(element, names->set);
    const char *boundary = set ? bt_xml_attribute(set, "boundary") : NULL;
    if (boundary && bt_equal_caseless(boundary, "Neumann"))
        return;

    reader->stops.count = 0;
    for (const bt_xml_node_t *node = element;
         !reader->status && (node = next_called(node, element, names->stop));) {
        listed_stop_t listed = {.place = reader->stops.count};
        listed.stop.offset = read_number(reader, node, "globalID") / last_id;
        listed.stop.color = read_value(reader, node, kind);
        if (!bt_array_append(&reader->stops, &listed, 1, sizeof listed))
            reader->status = BATTEN_ERROR_MEMORY;
    }
    if (reader->stops.count > 0) {
        qsort(reader->stops.items, reader->stops.count, sizeof(listed_stop_t), compare_stops);
        keep_stops(reader, ramp);
    } else if (kind != BT_RAMP_BLUR) {
        bt_warn(reader->context, element->line, "took a side with no colours as a barrier");
    }
}

/* Returns false if it makes no curve. */
static bool
read_curve(reader_t *reader, const bt_xml_node_t *element, bt_diffusion_curve_t *curve)
{
    size_t count = count_called(element, "control_point"), segments = count / 3;
    if (count <= 1) {
        bt_warn(reader->context, element->line, "skipped a curve with no segments");
        return false;
    }
    if (count % 3 != 1) {
        reader->status = bt_fail(
            reader->context, BATTEN_ERROR_INPUT, element->line,
            "a curve has %zu control points; cubic segments need 4, 7, 10 and so on", count);
        return false;
    }
    curve->by_spans = true;
    read_contour(reader, element, count, &curve->contour);
    for (int kind = 0; !reader->status && kind < BT_RAMP_COUNT; kind++)
        read_ramp(reader, element, kind, (double)segments * BT_IDS_IN_A_SEGMENT,
                  &curve->ramps[kind]);
    return !reader->status;
}

static batten_status_t
read_root(reader_t *reader, const bt_xml_node_t *root, bt_document_t *document)
{
    if (!bt_xml_is(root, "curve_set"))
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, root->line,
                       "the root is <%s>, not <curve_set>", root->name);
    bt_rect_t canvas = {.width = read_number(reader, root, "image_width")};
    canvas.height = read_number(reader, root, "image_height");
    bt_diffusion_curve_t *curves = allocate(reader, count_called(root, "curve"), sizeof *curves);
    if (!curves)
        return reader->status;
    if (canvas.width <= 0 || canvas.height <= 0)
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, root->line,
                       "the image's width and height must be positive");

    bt_page_t *page = bt_document_add_page(document, (bt_length_t){canvas.width, BT_UNIT_PX},
                                           (bt_length_t){canvas.height, BT_UNIT_PX}, canvas);
    bt_diffusion_t *diffusion =
        page ? bt_group_add(reader->arena, page->root, BT_NODE_DIFFUSION) : NULL;
    if (!diffusion)
        return BATTEN_ERROR_MEMORY;
    diffusion->canvas = canvas;
    diffusion->curves = curves;
    for (const bt_xml_node_t *child = root->first; child && !reader->status; child = child->next) {
        if (bt_xml_is(child, "curve"))
            diffusion->count += read_curve(reader, child, &curves[diffusion->count]);
        else if (child->name)
            bt_warn(reader->context, child->line, "skipped <%s>", child->name);
    }
    return reader->status;
}

batten_status_t
bt_curve_set_read(bt_context_t *context, bt_input_t *input, bt_document_t *document)
{
    bt_xml_t xml;
    reader_t reader = {.context = context, .arena = &document->arena};
    batten_status_t status = bt_xml_read(context, input, &xml);
    if (!status)
        status = read_root(&reader, xml.root, document);
    bt_array_release(&reader.stops);
    bt_xml_release(&xml);
    return status;
}
