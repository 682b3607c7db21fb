/* Paths in SVG's notation, with absolute coordinates so that rounding does not add up.
 *
 * Lines, quadratics, cubics and elliptic arcs are written as what they are. Any other span becomes
 * cubics within the tolerance.
 */
#include "formats/svg/write/writer.h"

#include "base/number.h"
#include "formats/svg/check.h"
#include "spline/flatten.h"
#include "spline/recognize.h"

#define FITTING_SHARE 0.9      /* of the tolerance; rounding takes the rest */
#define RECOGNIZING_SHARE 0.01 /* so that only a true arc is taken for one */

typedef struct {
    bt_svg_writer_t *writer;
    double scale;   /* makes the last digit of a coordinate worth 1 */
    bt_point_t pen; /* where the text has got to */
    char command;   /* the last, which need not be repeated */
    bool after_number;
    bool holds_line; /* a line to @held is not written yet, as "Z" may draw it */
    bt_point_t held;
} path_writer_t;

/* Returns room for a command, a separator and a number; or NULL. */
static char *
make_room(path_writer_t *out)
{
    bt_array_t *text = &out->writer->path_data;
    if (text->capacity - text->count > BT_NUMBER_SIZE + 2 ||
        bt_array_reserve(text, BT_NUMBER_SIZE + 2, 1))
        return (char *)text->items + text->count;
    bt_xml_writer_fail(&out->writer->xml, BATTEN_ERROR_MEMORY);
    return NULL;
}

static void
add_command(path_writer_t *out, char command)
{
    char *text = make_room(out);
    if (!text || command == out->command)
        return;
    *text = out->command = command;
    out->writer->path_data.count++;
    out->after_number = false;
}

static void
add_number(path_writer_t *out, double value, int decimals)
{
    char *text = make_room(out);
    if (!text)
        return;
    size_t length = out->after_number;
    *text = ' ';
    length += decimals >= BT_SVG_ALL_DECIMALS ? bt_format_exact(text + length, value)
                                              : bt_format_fixed(text + length, value, decimals);
    out->writer->path_data.count += length;
    out->after_number = true;
}

static void
add_point(path_writer_t *out, bt_point_t point)
{
    add_number(out, point.x, out->writer->decimals);
    add_number(out, point.y, out->writer->decimals);
    out->pen = point;
}

static bool
rounds_alike(const path_writer_t *out, double a, double b)
{
    if (a == b || out->writer->decimals >= BT_SVG_ALL_DECIMALS)
        return a == b;
    return fabs(a - b) * out->scale < 1 && rint(a * out->scale) == rint(b * out->scale);
}

static bool
is_same_place(const path_writer_t *out, bt_point_t a, bt_point_t b)
{
    return rounds_alike(out, a.x, b.x) && rounds_alike(out, a.y, b.y);
}

static void
release_line(path_writer_t *out)
{
    if (!out->holds_line)
        return;
    out->holds_line = false;
    if (rounds_alike(out, out->held.y, out->pen.y)) {
        add_command(out, 'H');
        add_number(out, out->held.x, out->writer->decimals);
    } else if (rounds_alike(out, out->held.x, out->pen.x)) {
        add_command(out, 'V');
        add_number(out, out->held.y, out->writer->decimals);
    } else {
        add_command(out, 'L');
        add_point(out, out->held);
    }
    out->pen = out->held;
}

static void
add_line(path_writer_t *out, bt_point_t to)
{
    release_line(out);
    out->holds_line = true;
    out->held = to;
}

/* @points are the @degree, 1 to 3, that follow the pen. */
static void
add_bezier(path_writer_t *out, int degree, const bt_point_t *points)
{
    if (degree == 1) {
        add_line(out, points[0]);
        return;
    }
    release_line(out);
    add_command(out, degree == 2 ? 'Q' : 'C');
    for (int i = 0; i < degree; i++)
        add_point(out, points[i]);
}

/* What @arc is when seen along z: an arc whose first axis is the major one. Its axes are then at
 * right angles, because the distance from the centre is greatest there. */
static bt_arc_t
in_principal_axes(const bt_arc_t *arc)
{
    bt_arc_t flat = {.x_axis = bt_xy(arc->x_axis.x, arc->x_axis.y),
                     .y_axis = bt_xy(arc->y_axis.x, arc->y_axis.y)};
    double xx = bt_dot(flat.x_axis, flat.x_axis), yy = bt_dot(flat.y_axis, flat.y_axis);
    double xy = bt_dot(flat.x_axis, flat.y_axis);
    bool is_round = hypot(2 * xy, xx - yy) < 1e-12 * xx;
    double major = is_round ? 0 : atan2(2 * xy, xx - yy) / 2;
    return (bt_arc_t){arc->center, bt_arc_point(&flat, major), bt_arc_point(&flat, major + M_PI_2),
                      arc->start - major, arc->sweep};
}

static void
add_arc_command(path_writer_t *out, const bt_arc_t *arc, bt_point_t to)
{
    int decimals = out->writer->decimals + 1;
    double major = bt_norm(arc->x_axis), minor = bt_norm(arc->y_axis);
    double tilt = atan2(arc->x_axis.y, arc->x_axis.x) * (180 / M_PI);
    release_line(out);
    out->command = '\0'; /* many cutters' parsers expect each arc to be named */
    add_command(out, 'A');
    add_number(out, major, decimals);
    add_number(out, minor, decimals);
    add_number(out, major - minor < 1e-12 * major ? 0 : tilt,
               (int)bt_clamp(decimals + ceil(log10(major)), 0, BT_SVG_ALL_DECIMALS));
    add_number(out, 0, 0);
    add_number(out, bt_cross(arc->x_axis, arc->y_axis).z > 0, 0);
    add_point(out, to);
}

/* An arc is given by its ends, so their rounding moves it: without bound near a half turn, and much
 * round the tip of a slim ellipse. Such arcs are cut where they cross an axis. Returns false, and
 * adds nothing, if the arc is seen edge on. */
static bool
add_arc(path_writer_t *out, const bt_arc_t *spatial, bt_point_t to)
{
    const double least_piece = 1e-3;
    bt_arc_t arc = in_principal_axes(spatial);
    double major = bt_norm(arc.x_axis), minor = bt_norm(arc.y_axis);
    if (!(minor > out->writer->tolerance && minor > 1e-3 * major))
        return false;
    if (arc.sweep > 2 * M_PI / 3 || major > 2 * minor) {
        double end = arc.start + arc.sweep - least_piece;
        for (int i = (int)ceil((arc.start + least_piece) / M_PI_2); i * M_PI_2 < end; i++)
            add_arc_command(out, &arc, bt_arc_point(&arc, i * M_PI_2));
    }
    add_arc_command(out, &arc, to);
    return true;
}

static batten_status_t
emit_chord(void *closure, bt_point_t to, double t)
{
    (void)t;
    path_writer_t *out = closure;
    add_line(out, to);
    return bt_spend(out->writer->context, BT_ON_SEGMENTS, 1, 0);
}

static batten_status_t
emit_cubic(void *closure, const bt_point_t points[4])
{
    path_writer_t *out = closure;
    add_bezier(out, 3, points + 1);
    return bt_spend(out->writer->context, BT_ON_SEGMENTS, 1, 0);
}

static batten_status_t
add_span(path_writer_t *out, const bt_span_t *span)
{
    double tolerance = out->writer->tolerance;
    if (out->writer->context->options->flatten && span->degree > 1)
        return bt_flatten_span(span, FITTING_SHARE * tolerance, emit_chord, out);

    if (span->degree == 1 || (span->degree <= 3 && !span->rational)) {
        bt_point_t points[3];
        for (int i = 0; i < span->degree; i++)
            points[i] = bt_span_control_point(span, i + 1);
        add_bezier(out, span->degree, points);
        return BATTEN_OK;
    }

    bt_arc_t arc;
    bt_point_t end = bt_span_control_point(span, span->degree);
    if (span->rational &&
        bt_span_recognize(span, RECOGNIZING_SHARE * tolerance, &arc) >= BT_FORM_CIRCLE &&
        add_arc(out, &arc, end))
        return BATTEN_OK;
    return bt_span_to_cubics(span, FITTING_SHARE * tolerance, emit_cubic, out);
}

static batten_status_t
add_curve(path_writer_t *out, const bt_curve_t *curve)
{
    bool flatten = out->writer->context->options->flatten;
    if (!curve->knots && !curve->weights && curve->degree <= (flatten ? 1 : 3)) {
        for (size_t i = 1; i < curve->count; i += (size_t)curve->degree)
            add_bezier(out, curve->degree, &curve->points[i]);
        return BATTEN_OK;
    }

    bt_arc_t arc;
    double tolerance = RECOGNIZING_SHARE * out->writer->tolerance;
    if (curve->weights && !flatten &&
        bt_curve_recognize(curve, tolerance, &arc) >= BT_FORM_CIRCLE &&
        add_arc(out, &arc, bt_curve_end(curve)))
        return BATTEN_OK;

    batten_status_t status = BATTEN_OK;
    bt_span_t span;
    for (size_t cursor = 0; !status && bt_curve_next_span(curve, &cursor, &span);)
        status = add_span(out, &span);
    return status;
}

static void
add_contour(path_writer_t *out, const bt_contour_t *contour)
{
    bt_point_t start = bt_curve_start(&contour->curves[0]);
    add_command(out, 'M');
    add_point(out, start);
    for (size_t i = 0; i < contour->count && !out->writer->xml.status; i++) {
        bt_point_t next = bt_curve_start(&contour->curves[i]);
        if (!is_same_place(out, next, out->holds_line ? out->held : out->pen))
            add_line(out, next);
        bt_xml_writer_fail(&out->writer->xml, add_curve(out, &contour->curves[i]));
    }
    if (contour->closed && is_same_place(out, out->held, start))
        out->holds_line = false;
    release_line(out);
    if (contour->closed)
        add_command(out, 'Z');
}

uint64_t
bt_svg_put_path(bt_svg_writer_t *writer, const bt_path_t *path)
{
    path_writer_t out = {.writer = writer, .scale = pow(10, writer->decimals)};
    writer->path_data.count = 0;
    for (size_t i = 0; i < path->count; i++)
        add_contour(&out, &path->contours[i]);

    char *end = make_room(&out);
    if (!end)
        return 0;
    *end = '\0';
    bt_xml_begin_value(&writer->xml, "d");
    bt_xml_add(&writer->xml, writer->path_data.items);
    bt_xml_end_value(&writer->xml);
    if (!writer->context->options->keep_splines)
        return 0;
    return bt_svg_check(writer->path_data.items, writer->path_data.count);
}
