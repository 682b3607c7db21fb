/* Writing the diffusion curves of a page as a curve set, in px, as cubics. */
#include "formats/curve_set/curve_set.h"

#include "diffusion/arc_table.h"
#include "formats/format.h"
#include "formats/xml/writer.h"
#include "model/walk.h"
#include "spline/flatten.h"

enum {
    DECIMALS = 6, /* of what is not a coordinate */
    /* The file's colours follow the parameter. This many stops make them follow another measure. */
    STOPS_IN_A_SEGMENT = 5,
};

typedef struct {
    bt_context_t *context;
    bt_xml_writer_t xml;
    bt_arena_t arena;
    bt_array_t curves; /* of bt_diffusion_curve_t, on the page */
    bool has_diffusion;

    /* These describe the curve that is being written. */
    bt_array_t points;
    bt_arc_table_t offsets, lengths; /* along the curve itself */
    bt_arc_table_t cubics;           /* lengths along the points */
    bool keeps_parameter;            /* its offsets are the file's, but for a factor */
    bt_array_t stops[BT_RAMP_COUNT]; /* whose offsets are the file's */
} writer_t;

static batten_status_t
gather(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    writer_t *writer = closure;
    if (node->kind != BT_NODE_DIFFUSION) {
        bt_warn(writer->context, 0, "left out what is not a diffusion curve");
        return BATTEN_OK;
    }
    if (writer->has_diffusion)
        bt_warn(writer->context, 0, "merged several diffusions into one");
    if (place->has_effects)
        bt_warn(writer->context, 0, "left out the clip, mask or filter of a diffusion");
    writer->has_diffusion = true;

    const bt_diffusion_t *diffusion = (const bt_diffusion_t *)node;
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < diffusion->count; i++) {
        bt_diffusion_curve_t *curve = bt_array_push(&writer->curves, sizeof *curve);
        status = curve ? bt_diffusion_curve_transform(&writer->arena, &diffusion->curves[i],
                                                      place->matrix, curve)
                       : BATTEN_ERROR_MEMORY;
    }
    return status;
}

static batten_status_t
add_cubic(void *closure, const bt_point_t points[4])
{
    writer_t *writer = closure;
    size_t shared = writer->points.count > 0;
    if (!bt_array_append(&writer->points, points + shared, 4 - shared, sizeof *points))
        return BATTEN_ERROR_MEMORY;
    return bt_spend(writer->context, BT_ON_SEGMENTS, 1, 0);
}

static batten_status_t
make_cubics(writer_t *writer, const bt_contour_t *contour)
{
    double tolerance = bt_picture_tolerance(writer->context->options, BT_TARGET_VECTOR);
    batten_status_t status = BATTEN_OK;
    writer->points.count = 0;
    for (size_t i = 0; i < contour->count; i++) {
        bt_span_t span;
        for (size_t at = 0; !status && bt_curve_next_span(&contour->curves[i], &at, &span);)
            status = bt_span_to_cubics(&span, tolerance, add_cubic, writer);
    }
    if (status || !contour->closed)
        return status;
    bt_point_t *points = writer->points.items;
    points[writer->points.count - 1] = points[0];
    return BATTEN_OK;
}

/* The cubics have a parameter of their own, so points of the two are matched by length. */
static batten_status_t
measure(writer_t *writer, const bt_diffusion_curve_t *curve)
{
    bt_curve_t chain = {.degree = 3, .count = writer->points.count, .points = writer->points.items};
    if (bt_arc_table_measure(&writer->offsets, &curve->contour, !curve->by_spans) ||
        bt_arc_table_measure(&writer->lengths, &curve->contour, true) ||
        bt_arc_table_measure(&writer->cubics, &(bt_contour_t){&chain, 1, false}, true))
        return BATTEN_ERROR_MEMORY;
    writer->keeps_parameter = curve->by_spans;
    for (size_t i = 0; i < curve->contour.count; i++)
        writer->keeps_parameter &=
            curve->contour.curves[i].degree <= 3 && !curve->contour.curves[i].weights;
    return BATTEN_OK;
}

/* A position counts segments. */
static double
position_of(const writer_t *writer, double offset)
{
    double own = bt_arc_table_position(&writer->offsets, offset);
    return writer->keeps_parameter
               ? own
               : bt_arc_table_position(&writer->cubics, bt_arc_table_offset(&writer->lengths, own));
}

static double
offset_at(const writer_t *writer, double position)
{
    double own =
        bt_arc_table_position(&writer->lengths, bt_arc_table_offset(&writer->cubics, position));
    return bt_arc_table_offset(&writer->offsets, own);
}

static void
add_stop(writer_t *writer, bt_ramp_kind_t kind, double position, bt_color_t color)
{
    bt_stop_t stop = {position * BT_IDS_IN_A_SEGMENT, color};
    if (!bt_array_append(&writer->stops[kind], &stop, 1, sizeof stop))
        bt_xml_writer_fail(&writer->xml, BATTEN_ERROR_MEMORY);
}

/* Other readers need a stop at each end, and a blur. */
static void
make_stops(writer_t *writer, const bt_diffusion_curve_t *curve, bt_ramp_kind_t kind)
{
    const bt_ramp_t *ramp = &curve->ramps[kind];
    double end = (double)writer->cubics.span_count;
    bool needs_more = !writer->keeps_parameter && ramp->count > 1;
    writer->stops[kind].count = 0;
    if (ramp->count == 0 || ramp->stops[0].offset > 0)
        add_stop(writer, kind, 0, bt_ramp_color(ramp, 0));

    size_t extra = 1;
    for (size_t i = 0; i < ramp->count; i++) {
        double position = position_of(writer, ramp->stops[i].offset);
        for (; needs_more && (double)extra / STOPS_IN_A_SEGMENT <= position; extra++) {
            double at = (double)extra / STOPS_IN_A_SEGMENT;
            if (at < position)
                add_stop(writer, kind, at, bt_ramp_color(ramp, offset_at(writer, at)));
        }
        add_stop(writer, kind, position, ramp->stops[i].color);
        if (ramp->stops[i].color.alpha < 1)
            bt_warn(writer->context, 0, "made colours opaque: a curve set has no alpha");
    }
    if (ramp->count == 0 || ramp->stops[ramp->count - 1].offset < 1)
        add_stop(writer, kind, end, bt_ramp_color(ramp, 1));
}

static void
put_rounded(bt_xml_writer_t *xml, const char *name, double value, int decimals)
{
    bt_xml_begin_value(xml, name);
    bt_xml_add_fixed(xml, value, decimals);
    bt_xml_end_value(xml);
}

static void
write_stops(writer_t *writer, bt_ramp_kind_t kind, bool is_barrier)
{
    bt_xml_writer_t *xml = &writer->xml;
    const bt_stop_t *stops = writer->stops[kind].items;
    bt_xml_begin(xml, bt_curve_set_names[kind].set);
    if (is_barrier)
        bt_xml_put(xml, "boundary", "Neumann");
    for (size_t i = 0; i < writer->stops[kind].count; i++) {
        bt_xml_begin(xml, bt_curve_set_names[kind].stop);
        if (kind == BT_RAMP_BLUR) {
            put_rounded(xml, "value", stops[i].color.red, DECIMALS);
        } else {
            put_rounded(xml, "R", 255 * stops[i].color.blue, 0);
            put_rounded(xml, "G", 255 * stops[i].color.green, 0);
            put_rounded(xml, "B", 255 * stops[i].color.red, 0);
        }
        put_rounded(xml, "globalID", stops[i].offset, DECIMALS);
        bt_xml_end(xml);
    }
    bt_xml_end(xml);
}

static void
write_curve(writer_t *writer, const bt_diffusion_curve_t *curve)
{
    bt_xml_writer_t *xml = &writer->xml;
    bt_xml_writer_fail(xml, make_cubics(writer, &curve->contour));
    if (!xml->status)
        bt_xml_writer_fail(xml, measure(writer, curve));
    if (xml->status)
        return;

    bt_xml_begin(xml, "curve");
    bt_xml_put_exact(xml, "nb_control_points", (double)writer->points.count);
    for (int kind = 0; kind < BT_RAMP_COUNT; kind++) {
        make_stops(writer, curve, kind);
        bt_xml_put_exact(xml, bt_curve_set_names[kind].count, (double)writer->stops[kind].count);
    }
    bt_xml_put(xml, "lifetime", "32");

    const bt_point_t *points = writer->points.items;
    bt_xml_begin(xml, "control_points_set");
    for (size_t i = 0; i < writer->points.count; i++) {
        bt_xml_begin(xml, "control_point");
        bt_xml_put_exact(xml, "x", points[i].y);
        bt_xml_put_exact(xml, "y", points[i].x);
        bt_xml_end(xml);
    }
    bt_xml_end(xml);
    for (int kind = 0; kind < BT_RAMP_COUNT; kind++)
        write_stops(writer, kind, kind != BT_RAMP_BLUR && curve->ramps[kind].count == 0);
    bt_xml_end(xml);
}

static batten_status_t
write_set(writer_t *writer, const bt_page_t *page, bt_output_t *output)
{
    bt_xml_writer_t *xml = &writer->xml;
    bt_xml_writer_open(xml, output);
    bt_xml_put_prolog(xml, "<!DOCTYPE CurveSetXML>");
    bt_xml_begin(xml, "curve_set");
    put_rounded(xml, "image_width", bt_max(bt_length_in(page->width, BT_UNIT_PX), 1), 0);
    put_rounded(xml, "image_height", bt_max(bt_length_in(page->height, BT_UNIT_PX), 1), 0);
    bt_xml_put_exact(xml, "nb_curves", (double)writer->curves.count);
    for (size_t i = 0; i < writer->curves.count; i++)
        write_curve(writer, (const bt_diffusion_curve_t *)writer->curves.items + i);
    bt_xml_end(xml);
    return bt_xml_writer_close(xml);
}

batten_status_t
bt_curve_set_write(bt_context_t *context, const bt_document_t *document, bt_output_t *output)
{
    writer_t writer = {.context = context};
    const bt_page_t *page = document->pages.count > 0 ? bt_document_page(document, 0) : NULL;
    batten_status_t status =
        page ? bt_walk(page->root, bt_page_matrix(page, BT_UNIT_PX), gather, &writer) : BATTEN_OK;
    if (!status && !writer.has_diffusion)
        status = bt_fail(context, BATTEN_ERROR_INPUT, 0,
                         "there are no diffusion curves; --diffuse makes them from a drawing");
    if (!status)
        status = write_set(&writer, page, output);

    bt_arena_release(&writer.arena);
    bt_arc_table_release(&writer.offsets);
    bt_arc_table_release(&writer.lengths);
    bt_arc_table_release(&writer.cubics);
    bt_array_release(&writer.curves);
    bt_array_release(&writer.points);
    for (int kind = 0; kind < BT_RAMP_COUNT; kind++)
        bt_array_release(&writer.stops[kind]);
    return status;
}
