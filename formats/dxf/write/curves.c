/* A contour as the simplest entities that are exactly it; in R12, as lines and arcs. */
#include "formats/dxf/write/writer.h"

#include "spline/flatten.h"
#include "spline/knots.h"
#include "spline/recognize.h"
#include "spline/toolkit/edit.h"

/* As a share of a contour's size: the rounding of a file with seven digits. */
#define ROUNDING 3e-7

enum {
    HIGHEST_DEGREE = 11, /* that all programs read */

    POLYLINE_CLOSED = 1,
    POLYLINE_3D = 8,
    POLYLINE_DASHES_RUN_ON = 128,
    VERTEX_3D = 32,

    SPLINE_CLOSED = 1,
    SPLINE_RATIONAL = 4,
    SPLINE_PLANAR = 8,
};

double
bt_dxf_slack(const bt_dxf_writer_t *writer, const bt_contour_t *contour)
{
    bt_box_t box = bt_curves_control_box(contour->curves, contour->count);
    return bt_min(ROUNDING * bt_box_size(box), writer->tolerance / 10);
}

static void
put_line(bt_dxf_writer_t *writer, bt_point_t from, bt_point_t to)
{
    bt_dxf_start_entity(writer, "LINE", "AcDbLine");
    bt_dxf_put_point(writer, 10, from);
    bt_dxf_put_point(writer, 11, to);
}

/* The frame of @arc, after it has been made to turn anticlockwise seen from above: many programs
 * ignore an extrusion of -z. */
static bt_affine_t
face_up(bt_arc_t *arc)
{
    bt_point_t normal = bt_normalize(bt_cross(arc->x_axis, arc->y_axis));
    if (normal.z < 0) {
        normal = bt_scale(normal, -1);
        arc->y_axis = bt_scale(arc->y_axis, -1);
        arc->start = -arc->start - arc->sweep;
    }
    return hypot(normal.x, normal.y) < 1e-12 ? BT_AFFINE_IDENTITY : bt_frame_from_normal(normal);
}

/* Returns an angle from 0 up to a @turn, with tiny rounding errors removed. */
static double
wrap(double angle, double turn)
{
    angle -= floor(angle / turn) * turn;
    double nearest = round(angle / turn * 360) * turn / 360;
    angle = fabs(angle - nearest) < 1e-14 * turn ? nearest : angle;
    return angle < turn ? angle : 0;
}

static void
put_circular(bt_dxf_writer_t *writer, bt_arc_t arc)
{
    bool is_whole = arc.sweep == 2 * M_PI;
    bt_affine_t frame = face_up(&arc);
    bt_dxf_start_entity(writer, is_whole ? "CIRCLE" : "ARC", "AcDbCircle");
    bt_dxf_put_point(writer, 10, bt_affine_into_frame(&frame, arc.center));
    bt_dxf_put_real(writer, 40, bt_norm(arc.x_axis));
    bt_dxf_put_normal(writer, &frame);
    if (is_whole)
        return;
    double start = arc.start + atan2(bt_dot(arc.x_axis, frame.y), bt_dot(arc.x_axis, frame.x));
    bt_dxf_put_class(writer, "AcDbArc");
    bt_dxf_put_real(writer, 50, wrap(start * (180 / M_PI), 360));
    bt_dxf_put_real(writer, 51, wrap((start + arc.sweep) * (180 / M_PI), 360));
}

static void
put_ellipse(bt_dxf_writer_t *writer, bt_arc_t arc)
{
    bool is_whole = arc.sweep == 2 * M_PI;
    bt_affine_t frame = face_up(&arc);
    bt_dxf_start_entity(writer, "ELLIPSE", "AcDbEllipse");
    bt_dxf_put_point(writer, 10, arc.center);
    bt_dxf_put_point(writer, 11, arc.x_axis);
    bt_dxf_put_point(writer, 210, frame.z);
    bt_dxf_put_real(writer, 40, bt_min(bt_norm(arc.y_axis) / bt_norm(arc.x_axis), 1));
    bt_dxf_put_real(writer, 41, is_whole ? 0 : wrap(arc.start, 2 * M_PI));
    bt_dxf_put_real(writer, 42, is_whole ? 2 * M_PI : wrap(arc.start + arc.sweep, 2 * M_PI));
}

/* Polylines, from the writer's vertices */

static long
polyline_flags(const bt_dxf_writer_t *writer, bool closed)
{
    return (closed ? POLYLINE_CLOSED : 0) | (writer->look.line_type ? POLYLINE_DASHES_RUN_ON : 0);
}

static void
put_lightweight(bt_dxf_writer_t *writer, size_t count, bool closed, const bt_affine_t *plane)
{
    const bt_dxf_vertex_t *vertices = writer->vertices.items;
    double elevation = bt_dot(vertices[0].point, plane->z);
    bt_dxf_start_entity(writer, "LWPOLYLINE", "AcDbPolyline");
    bt_dxf_put_int(writer, 90, (long)count);
    bt_dxf_put_int(writer, 70, polyline_flags(writer, closed));
    if (writer->look.width > 0)
        bt_dxf_put_real(writer, 43, writer->look.width);
    if (elevation != 0)
        bt_dxf_put_real(writer, 38, elevation);
    for (size_t i = 0; i < count; i++) {
        bt_dxf_put_xy(writer, 10, bt_affine_into_frame(plane, vertices[i].point));
        if (vertices[i].bulge != 0)
            bt_dxf_put_real(writer, 42, vertices[i].bulge);
    }
    bt_dxf_put_normal(writer, plane);
}

static void
put_heavy(bt_dxf_writer_t *writer, size_t count, bool closed, const bt_affine_t *plane)
{
    const bt_dxf_vertex_t *vertices = writer->vertices.items;
    double elevation = plane ? bt_dot(vertices[0].point, plane->z) : 0;
    unsigned long handle =
        bt_dxf_start_entity(writer, "POLYLINE", plane ? "AcDb2dPolyline" : "AcDb3dPolyline");
    bt_dxf_put_int(writer, 66, 1);
    bt_dxf_put_point(writer, 10, (bt_point_t){0, 0, elevation});
    bt_dxf_put_int(writer, 70, polyline_flags(writer, closed) | (plane ? 0 : POLYLINE_3D));
    for (int code = 40; plane && writer->look.width > 0 && code <= 41; code++)
        bt_dxf_put_real(writer, code, writer->look.width);
    if (plane)
        bt_dxf_put_normal(writer, plane);

    for (size_t i = 0; i < count; i++) {
        bt_point_t point =
            plane ? bt_affine_into_frame(plane, vertices[i].point) : vertices[i].point;
        point.z = plane ? elevation : point.z;
        bt_dxf_start_part(writer, "VERTEX", handle);
        bt_dxf_put_class(writer, "AcDbVertex");
        bt_dxf_put_class(writer, plane ? "AcDb2dVertex" : "AcDb3dPolylineVertex");
        bt_dxf_put_point(writer, 10, point);
        if (vertices[i].bulge != 0)
            bt_dxf_put_real(writer, 42, vertices[i].bulge);
        if (!plane)
            bt_dxf_put_int(writer, 70, VERTEX_3D);
    }
    bt_dxf_start_part(writer, "SEQEND", handle);
}

static void
put_polyline(bt_dxf_writer_t *writer, bool closed, const bt_affine_t *plane)
{
    const bt_dxf_vertex_t *vertices = writer->vertices.items;
    size_t count = writer->vertices.count;
    closed = closed && count > 2;
    if (count == 1 || (count == 2 && vertices[0].bulge == 0 && writer->look.width == 0))
        put_line(writer, vertices[0].point, vertices[count - 1].point);
    else if (plane && !writer->is_r12)
        put_lightweight(writer, count - closed, closed, plane);
    else
        put_heavy(writer, count - closed, closed, plane);
}

/* Splines */

static batten_status_t
add_cubic(void *closure, const batten_point_t points[4])
{
    bt_builder_cubic(closure, points[1], points[2], points[3]);
    return BATTEN_OK;
}

static batten_status_t
lower_to_cubics(bt_dxf_writer_t *writer, double tolerance, bt_curve_t *curve)
{
    bt_builder_t builder = {.arena = &writer->scratch};
    bt_builder_move(&builder, bt_curve_start(curve));
    batten_status_t status = BATTEN_OK;
    bt_span_t span;
    for (size_t cursor = 0; !status && bt_curve_next_span(curve, &cursor, &span);) {
        size_t before = builder.chain.count;
        status = bt_span_to_cubics(&span, tolerance, add_cubic, &builder);
        double points = builder.failed ? 0 : (double)(builder.chain.count - before);
        if (!status)
            status = bt_spend(writer->context, BT_ON_SEGMENTS,
                              points * span.degree * span.degree / 2, 0);
    }
    bt_path_t path;
    if (!status)
        status = bt_builder_finish(&builder, &path);
    if (!status && path.count > 0)
        *curve = path.contours[0].curves[0];
    bt_builder_release(&builder);
    return status;
}

/* AutoCAD refuses an inner knot that is repeated more often than the degree. The curve has two
 * points there, of which the second is dropped once the weights after it are scaled to match. */
static batten_status_t
weld(bt_arena_t *arena, bt_curve_t *curve)
{
    const bt_curve_t source = *curve;
    size_t degree = (size_t)source.degree, count = 0;
    batten_status_t status =
        bt_curve_alloc(arena, source.degree, source.count, source.weights, true, curve);
    double scale = 1;
    for (size_t i = 0; !status && i < source.count; i++) {
        if (i > degree && source.knots[i] == source.knots[i + degree]) {
            scale *= bt_curve_weight(&source, i - 1) / bt_curve_weight(&source, i);
            continue;
        }
        if (source.weights)
            curve->weights[count] = scale * source.weights[i];
        curve->points[count] = source.points[i];
        curve->knots[count++] = source.knots[i];
    }
    curve->count = count;
    for (size_t i = 0; !status && i <= degree; i++)
        curve->knots[count + i] = source.knots[source.count + i];
    return status;
}

static batten_status_t
put_spline(bt_dxf_writer_t *writer, bt_curve_t curve, bool closed, const bt_dxf_tracing_t *tracing)
{
    batten_status_t status = BATTEN_OK;
    if (curve.degree > HIGHEST_DEGREE)
        status = lower_to_cubics(writer, tracing->slack, &curve);
    if (!status)
        status = bt_curve_clamp(&writer->scratch, &curve, &curve);
    if (!status)
        status = weld(&writer->scratch, &curve);
    if (status)
        return status;

    size_t knot_count = curve.count + (size_t)curve.degree + 1;
    bt_dxf_start_entity(writer, "SPLINE", "AcDbSpline");
    if (tracing->plane)
        bt_dxf_put_point(writer, 210, tracing->plane->z);
    bt_dxf_put_int(writer, 70,
                   (closed ? SPLINE_CLOSED : 0) | (curve.weights ? SPLINE_RATIONAL : 0) |
                       (tracing->plane ? SPLINE_PLANAR : 0));
    bt_dxf_put_int(writer, 71, curve.degree);
    bt_dxf_put_int(writer, 72, (long)knot_count);
    bt_dxf_put_int(writer, 73, (long)curve.count);
    bt_dxf_put_tags(writer, "74 0|42 0.0000000001|43 0.0000000001");
    for (size_t i = 0; i < knot_count; i++)
        bt_dxf_put_real(writer, 40, curve.knots[i] - curve.knots[0]);
    for (size_t i = 0; i < curve.count; i++) {
        bt_dxf_put_point(writer, 10, curve.points[i]);
        if (curve.weights)
            bt_dxf_put_real(writer, 41, curve.weights[i]);
    }
    return BATTEN_OK;
}

/* Contours */

/* One curve for all of @contour, or none if it has gaps. */
static batten_status_t
concatenate(bt_arena_t *arena, const bt_contour_t *contour, double slack, bt_curve_t *whole)
{
    *whole = contour->count == 1 ? contour->curves[0] : (bt_curve_t){0};
    bt_curve_t *curves = bt_arena_copy(arena, contour->curves, contour->count, sizeof *curves);
    batten_status_t status = curves ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 1; !status && i < contour->count; i++)
        if (bt_distance(bt_curve_end(&curves[i - 1]), bt_curve_start(&curves[i])) > slack)
            return BATTEN_OK;
    if (status || contour->count == 1)
        return status;
    /* Domains of very different lengths would leave knots that a reader takes for equal. */
    for (size_t i = 0; !status && i < contour->count; i++)
        if (curves[i].knots)
            status = bt_curve_set_domain(arena, &curves[i], 0,
                                         (double)(curves[i].count - (size_t)curves[i].degree),
                                         &curves[i]);
    return status ? status : bt_curve_concatenate(arena, curves, contour->count, whole);
}

/* Writes @whole if it is one circle, ellipse or arc of either. */
static bool
put_conic(bt_dxf_writer_t *writer, const bt_curve_t *whole, double slack)
{
    bt_arc_t arc;
    if (whole->degree < 2 || writer->look.width > 0)
        return false;
    bt_form_t form = bt_curve_recognize(whole, slack, &arc);
    if (form == BT_FORM_CIRCLE)
        put_circular(writer, arc);
    else if (form == BT_FORM_ELLIPSE && !writer->is_r12)
        put_ellipse(writer, arc);
    else
        return false;
    return true;
}

static batten_status_t
put_each_curve(bt_dxf_writer_t *writer, const bt_contour_t *contour, double slack)
{
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < contour->count; i++) {
        bt_point_t end = bt_curve_end(&contour->curves[i]);
        bt_point_t next = bt_curve_start(&contour->curves[(i + 1) % contour->count]);
        status = bt_dxf_put_contour(writer, &(bt_contour_t){&contour->curves[i], 1, false});
        if ((i + 1 < contour->count || contour->closed) && bt_distance(end, next) > slack)
            put_line(writer, end, next);
    }
    return status;
}

/* A closed outline stays in one piece, which cutters need. An open one that is not all lines and
 * arcs is better as its parts, each of which keeps its kind. */
batten_status_t
bt_dxf_put_contour(bt_dxf_writer_t *writer, const bt_contour_t *contour)
{
    bt_affine_t plane;
    bt_dxf_tracing_t tracing = {.slack = bt_dxf_slack(writer, contour),
                                .approximates = writer->is_r12};
    tracing.plane = bt_dxf_find_plane(contour, 1, tracing.slack, &plane) ? &plane : NULL;
    bt_curve_t whole;
    batten_status_t status = concatenate(&writer->scratch, contour, tracing.slack, &whole);
    if (status || put_conic(writer, &whole, tracing.slack))
        return status;

    status = bt_dxf_trace(writer, contour, &tracing);
    if (!status)
        put_polyline(writer, contour->closed, tracing.plane);
    if (status != BATTEN_ERROR_UNSUPPORTED)
        return status;
    if (whole.count > 0 && (contour->closed || contour->count == 1))
        return put_spline(writer, whole, contour->closed, &tracing);
    return put_each_curve(writer, contour, tracing.slack);
}
