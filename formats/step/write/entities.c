#include "formats/step/write/entities.h"

#include "base/encoding.h"
#include "base/number.h"
#include "spline/recognize.h"

#include <stdarg.h>
#include <string.h>

enum {
    ITEMS_PER_LINE = 8
};

/* A real must have a point, and a capital for its exponent. */
static void
put_real(bt_output_t *output, double value)
{
    char text[BT_NUMBER_SIZE];
    size_t length = bt_format_exact(text, value + 0.0), mantissa = strcspn(text, "e");
    bt_output_bytes(output, text, mantissa);
    bt_output_string(output, memchr(text, '.', mantissa) ? "" : ".");
    if (mantissa < length)
        bt_output_format(output, "E%s", text + mantissa + 1);
}

static void
put_string(bt_output_t *output, const char *text)
{
    bt_output_string(output, "'");
    while (text && *text) {
        unsigned code = bt_utf8_next(&text);
        if (code >= ' ' && code <= '~')
            bt_output_bytes(output, (char[]){(char)code, (char)code},
                            code == '\'' || code == '\\' ? 2 : 1);
        else
            bt_output_format(output, code > 0xffff ? "\\X4\\%08X\\X0\\" : "\\X2\\%04X\\X0\\", code);
    }
    bt_output_string(output, "'");
}

static const char *
separator(size_t index)
{
    return index == 0 ? "" : index % ITEMS_PER_LINE ? "," : ",\n";
}

static void
put_list(bt_output_t *output, const bt_array_t *list)
{
    bt_output_string(output, "(");
    for (size_t i = 0; i < list->count; i++)
        bt_output_format(output, "%s#%zu", separator(i), ((const size_t *)list->items)[i]);
    bt_output_string(output, ")");
}

static void
put_triple(bt_output_t *output, bt_point_t point)
{
    const double values[] = {point.x, point.y, point.z};
    for (size_t i = 0; i < BT_COUNT(values); i++) {
        bt_output_string(output, i ? "," : "(");
        put_real(output, values[i]);
    }
    bt_output_string(output, ")");
}

static void
put_pattern(bt_output_t *output, const char *pattern, va_list arguments)
{
    for (const char *mark; (mark = strchr(pattern, '%')); pattern = mark + 2) {
        bt_output_bytes(output, pattern, (size_t)(mark - pattern));
        if (mark[1] == 'f')
            put_real(output, va_arg(arguments, double));
        else if (mark[1] == 'p')
            put_triple(output, va_arg(arguments, bt_point_t));
        else if (mark[1] == 's')
            put_string(output, va_arg(arguments, const char *));
        else if (mark[1] == 'l')
            put_list(output, va_arg(arguments, const bt_array_t *));
        else
            bt_output_format(output, mark[1] == 'r' ? "#%zu" : "%zu", va_arg(arguments, size_t));
    }
    bt_output_string(output, pattern);
}

void
bt_step_put(bt_step_sink_t *sink, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    put_pattern(sink->output, pattern, arguments);
    va_end(arguments);
}

size_t
bt_step_begin(bt_step_sink_t *sink)
{
    bt_output_format(sink->output, "#%zu=", ++sink->last);
    return sink->last;
}

size_t
bt_step_add(bt_step_sink_t *sink, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    bt_step_begin(sink);
    put_pattern(sink->output, pattern, arguments);
    bt_output_string(sink->output, ";\n");
    va_end(arguments);
    return sink->last;
}

size_t
bt_step_add_point(bt_step_sink_t *sink, bt_point_t point)
{
    return bt_step_add(sink, "CARTESIAN_POINT('',%p)", point);
}

static size_t
add_direction(bt_step_sink_t *sink, bt_point_t vector)
{
    return bt_step_add(sink, "DIRECTION('',%p)", bt_normalize(vector));
}

size_t
bt_step_add_frame(bt_step_sink_t *sink, bt_point_t origin, bt_point_t z, bt_point_t x)
{
    size_t point = bt_step_add_point(sink, origin), axis = add_direction(sink, z),
           reference = add_direction(sink, x);
    return bt_step_add(sink, "AXIS2_PLACEMENT_3D('',%r,%r,%r)", point, axis, reference);
}

static size_t
add_trimmed(bt_step_sink_t *sink, size_t basis, double from, double to)
{
    return bt_step_add(
        sink, "TRIMMED_CURVE('',%r,(PARAMETER_VALUE(%f)),(PARAMETER_VALUE(%f)),.T.,.PARAMETER.)",
        basis, from, to);
}

static size_t
add_line(bt_step_sink_t *sink, bt_point_t from, bt_point_t to)
{
    size_t point = bt_step_add_point(sink, from);
    size_t vector = bt_step_add(sink, "VECTOR('',%r,1.)", add_direction(sink, bt_sub(to, from)));
    return add_trimmed(sink, bt_step_add(sink, "LINE('',%r,%r)", point, vector), 0,
                       bt_distance(from, to));
}

/* A circle's x axis is put at the start of the arc, so that its range never passes a whole turn. */
static size_t
add_arc(bt_step_sink_t *sink, bt_arc_t arc, bool is_circle)
{
    bt_point_t x = is_circle ? bt_sub(bt_arc_point(&arc, arc.start), arc.center) : arc.x_axis;
    size_t frame = bt_step_add_frame(sink, arc.center, bt_cross(arc.x_axis, arc.y_axis), x);
    if (is_circle)
        return add_trimmed(sink, bt_step_add(sink, "CIRCLE('',%r,%f)", frame, bt_norm(arc.x_axis)),
                           0, arc.sweep);
    size_t basis =
        bt_step_add(sink, "ELLIPSE('',%r,%f,%f)", frame, bt_norm(arc.x_axis), bt_norm(arc.y_axis));
    return add_trimmed(sink, basis, arc.start, arc.start + arc.sweep);
}

/* Lists the multiplicities of the knots, or else their values. */
static void
put_knots(bt_step_sink_t *sink, const bt_curve_t *curve, bool are_values)
{
    size_t total = curve->count + (size_t)curve->degree + 1, listed = 0;
    for (size_t first = 0, end = 0; first < total; first = end) {
        while (end < total && bt_curve_knot(curve, end) == bt_curve_knot(curve, first))
            end++;
        bt_output_string(sink->output, separator(listed++));
        if (are_values)
            bt_step_put(sink, "%f", bt_curve_knot(curve, first));
        else
            bt_step_put(sink, "%d", end - first);
    }
}

/* A rational spline is a complex instance, whose records must be in the order of their names. */
static size_t
add_spline(bt_step_sink_t *sink, const bt_curve_t *curve)
{
    size_t first = sink->last + 1;
    for (size_t i = 0; i < curve->count; i++)
        bt_step_add_point(sink, curve->points[i]);
    bt_step_begin(sink);
    bt_step_put(sink,
                curve->weights ? "(BOUNDED_CURVE()B_SPLINE_CURVE(%d,("
                               : "B_SPLINE_CURVE_WITH_KNOTS('',%d,(",
                (size_t)curve->degree);
    for (size_t i = 0; i < curve->count; i++)
        bt_output_format(sink->output, "%s#%zu", separator(i), first + i);
    bt_step_put(sink, curve->weights ? "),.UNSPECIFIED.,.F.,.U.)\nB_SPLINE_CURVE_WITH_KNOTS(("
                                     : "),.UNSPECIFIED.,.F.,.U.,\n(");
    put_knots(sink, curve, false);
    bt_step_put(sink, "),\n(");
    put_knots(sink, curve, true);
    bt_step_put(
        sink,
        curve->weights
            ? "),.UNSPECIFIED.)\nCURVE()GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE(("
            : "),.UNSPECIFIED.)");
    for (size_t i = 0; curve->weights && i < curve->count; i++) {
        bt_output_string(sink->output, separator(i));
        put_real(sink->output, curve->weights[i]);
    }
    bt_step_put(sink, curve->weights ? "))REPRESENTATION_ITEM(''));\n" : ";\n");
    return sink->last;
}

size_t
bt_step_add_curve(bt_step_sink_t *sink, const bt_curve_t *curve)
{
    bt_arc_t arc;
    bt_form_t form = bt_curve_recognize(curve, 0, &arc);
    if (form == BT_FORM_LINE)
        return add_line(sink, bt_curve_start(curve), bt_curve_end(curve));
    return form == BT_FORM_FREE ? add_spline(sink, curve)
                                : add_arc(sink, arc, form == BT_FORM_CIRCLE);
}
