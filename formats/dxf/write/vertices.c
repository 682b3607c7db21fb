/* Contours as vertices and bulges. */
#include "formats/dxf/write/writer.h"

#include "planar/biarc.h"
#include "spline/flatten.h"
#include "spline/recognize.h"

/* An arc that is flatter has a centre that a reader cannot place well. */
#define LEAST_BULGE 1e-7

/* The longest offset of a control point from @origin, leaving out its parts along two vectors that
 * are orthonormal or zero. */
static bt_point_t
find_furthest(const bt_contour_t *contours, size_t count, bt_point_t origin, bt_point_t skip_first,
              bt_point_t skip_second)
{
    bt_point_t furthest = {0};
    for (const bt_contour_t *contour = contours; contour < contours + count; contour++) {
        for (const bt_curve_t *curve = contour->curves; curve < contour->curves + contour->count;
             curve++) {
            for (size_t i = 0; i < curve->count; i++) {
                bt_point_t offset = bt_sub(curve->points[i], origin);
                offset = bt_add_scaled(offset, skip_first, -bt_dot(offset, skip_first));
                offset = bt_add_scaled(offset, skip_second, -bt_dot(offset, skip_second));
                furthest = bt_dot(offset, offset) > bt_dot(furthest, furthest) ? offset : furthest;
            }
        }
    }
    return furthest;
}

bool
bt_dxf_find_plane(const bt_contour_t *contours, size_t count, double tolerance, bt_affine_t *frame)
{
    bt_point_t origin = contours[0].curves[0].points[0], none = {0};
    *frame = BT_AFFINE_IDENTITY;
    if (bt_norm(find_furthest(contours, count, origin, frame->x, frame->y)) <= tolerance)
        return true;

    bt_point_t x = bt_normalize(find_furthest(contours, count, origin, none, none));
    bt_point_t across = find_furthest(contours, count, origin, x, none);
    bt_point_t y = bt_norm(across) > tolerance ? bt_normalize(across) : bt_frame_from_normal(x).x;
    bt_point_t normal = bt_cross(x, y);
    *frame = bt_frame_from_normal(bt_scale(normal, normal.z < 0 ? -1 : 1));
    return bt_norm(find_furthest(contours, count, origin, x, y)) <= tolerance;
}

static bt_dxf_vertex_t *
last_vertex(const bt_dxf_writer_t *writer)
{
    return (bt_dxf_vertex_t *)writer->vertices.items + writer->vertices.count - 1;
}

static batten_status_t
add_segment(void *closure, bt_point_t to, double bulge)
{
    bt_dxf_writer_t *writer = closure;
    if (writer->vertices.count > 0) {
        if (bt_same_point(last_vertex(writer)->point, to))
            return BATTEN_OK;
        last_vertex(writer)->bulge = fabs(bulge) < LEAST_BULGE ? 0 : bulge;
    }
    if (!bt_array_append(&writer->vertices, &(bt_dxf_vertex_t){to, 0}, 1, sizeof(bt_dxf_vertex_t)))
        return BATTEN_ERROR_MEMORY;
    return bt_spend(writer->context, BT_ON_SEGMENTS, 1, 0);
}

static batten_status_t
add_chord(void *closure, bt_point_t to, double t)
{
    (void)t;
    return add_segment(closure, to, 0);
}

/* The bulge of nearly a whole turn is too large to be exact, so a long arc is cut in two. */
static batten_status_t
add_arc(bt_dxf_writer_t *writer, const bt_arc_t *arc, bt_point_t end, const bt_affine_t *plane)
{
    double sweep = copysign(arc->sweep, bt_dot(bt_cross(arc->x_axis, arc->y_axis), plane->z));
    if (arc->sweep < 1.6 * M_PI)
        return add_segment(writer, end, tan(sweep / 4));
    batten_status_t status =
        add_segment(writer, bt_arc_point(arc, arc->start + arc->sweep / 2), tan(sweep / 8));
    return status ? status : add_segment(writer, end, tan(sweep / 8));
}

/* Adds @curve if it is one line or arc. */
static batten_status_t
trace_whole(bt_dxf_writer_t *writer, const bt_curve_t *curve, const bt_dxf_tracing_t *tracing)
{
    bt_arc_t arc;
    bt_form_t form = bt_curve_recognize(curve, tracing->slack, &arc);
    if (form == BT_FORM_LINE)
        return add_segment(writer, bt_curve_end(curve), 0);
    if (form == BT_FORM_CIRCLE && tracing->plane)
        return add_arc(writer, &arc, bt_curve_end(curve), tracing->plane);
    return BATTEN_ERROR_UNSUPPORTED;
}

/* Adds @curve if each of its spans is a line or an arc, and otherwise nothing. */
static batten_status_t
trace_spans(bt_dxf_writer_t *writer, const bt_curve_t *curve, const bt_dxf_tracing_t *tracing)
{
    size_t count = writer->vertices.count;
    batten_status_t status = BATTEN_OK;
    bt_span_t span;
    for (size_t cursor = 0; !status && bt_curve_next_span(curve, &cursor, &span);) {
        bt_arc_t arc;
        bt_point_t end = bt_span_control_point(&span, span.degree);
        bt_form_t form =
            span.degree == 1 ? BT_FORM_LINE : bt_span_recognize(&span, tracing->slack, &arc);
        if (form == BT_FORM_LINE)
            status = add_segment(writer, end, 0);
        else if (form == BT_FORM_CIRCLE && tracing->plane)
            status = add_arc(writer, &arc, end, tracing->plane);
        else
            status = BATTEN_ERROR_UNSUPPORTED;
    }
    if (status) {
        writer->vertices.count = count;
        last_vertex(writer)->bulge = 0;
    }
    return status;
}

/* So large that the products in an arc's curvature overflow, and no arc would ever fit. */
static bool
is_astronomical(const bt_curve_t *curve)
{
    bt_box_t box = bt_curve_control_box(curve);
    return !(bt_norm(box.low) + bt_norm(box.high) < 1e60);
}

static batten_status_t
trace_curve(bt_dxf_writer_t *writer, const bt_curve_t *curve, const bt_dxf_tracing_t *tracing)
{
    batten_status_t status =
        curve->degree > 1 ? trace_whole(writer, curve, tracing) : BATTEN_ERROR_UNSUPPORTED;
    if (status == BATTEN_ERROR_UNSUPPORTED)
        status = trace_spans(writer, curve, tracing);
    if (status != BATTEN_ERROR_UNSUPPORTED || !tracing->approximates)
        return status;
    if (!tracing->plane || is_astronomical(curve))
        return bt_flatten_curve(curve, writer->tolerance, add_chord, writer);
    return bt_curve_to_biarcs(writer->context, &writer->scratch, curve, tracing->plane->z,
                              writer->tolerance, add_segment, writer);
}

batten_status_t
bt_dxf_trace(bt_dxf_writer_t *writer, const bt_contour_t *contour, const bt_dxf_tracing_t *tracing)
{
    bt_point_t start = bt_curve_start(&contour->curves[0]);
    writer->vertices.count = 0;
    batten_status_t status = add_segment(writer, start, 0);
    for (size_t i = 0; !status && i < contour->count; i++) {
        bt_point_t from = bt_curve_start(&contour->curves[i]);
        if (bt_distance(last_vertex(writer)->point, from) > tracing->slack)
            status = add_segment(writer, from, 0);
        if (!status)
            status = trace_curve(writer, &contour->curves[i], tracing);
    }
    if (!status && contour->closed &&
        bt_distance(last_vertex(writer)->point, start) > tracing->slack)
        status = add_segment(writer, start, 0);
    return status;
}
