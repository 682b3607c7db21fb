/* Numbers, colours and references as attributes. */
#include "formats/svg/write/writer.h"

enum {
    NUMBER_DIGITS = 7,  /* significant ones, for whatever is not a coordinate of a path */
    MATRIX_DIGITS = 12, /* a matrix multiplies its errors by the coordinates */
};

void
bt_svg_set_tolerance(bt_svg_writer_t *writer, double tolerance)
{
    if (writer->dialect->exact)
        tolerance = 0;
    writer->tolerance = tolerance;
    /* The last digit is worth a tenth of the tolerance at most. */
    writer->decimals = (int)bt_clamp(ceil(0.999 - log10(tolerance)), 0, BT_SVG_ALL_DECIMALS);
}

static void
add_significant(bt_svg_writer_t *writer, double value, int digits)
{
    double decimals = value == 0 ? 0 : digits - 1 - floor(log10(fabs(value)));
    decimals = bt_max(decimals, writer->decimals);
    if (decimals >= BT_SVG_ALL_DECIMALS)
        bt_xml_add_exact(&writer->xml, value);
    else
        bt_xml_add_fixed(&writer->xml, value, (int)decimals);
}

void
bt_svg_add_number(bt_svg_writer_t *writer, double value)
{
    add_significant(writer, value, NUMBER_DIGITS);
}

static void
add_list(bt_svg_writer_t *writer, const double *values, size_t count, int digits)
{
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            bt_xml_add_char(&writer->xml, ' ');
        add_significant(writer, values[i], digits);
    }
}

void
bt_svg_put_numbers(bt_svg_writer_t *writer, const char *name, const double *values, size_t count)
{
    bt_xml_begin_value(&writer->xml, name);
    add_list(writer, values, count, NUMBER_DIGITS);
    bt_xml_end_value(&writer->xml);
}

void
bt_svg_put_number(bt_svg_writer_t *writer, const char *name, double value)
{
    bt_svg_put_numbers(writer, name, &value, 1);
}

void
bt_svg_put_rect(bt_svg_writer_t *writer, bt_rect_t rect)
{
    bt_svg_put_number(writer, "x", rect.x);
    bt_svg_put_number(writer, "y", rect.y);
    bt_svg_put_number(writer, "width", rect.width);
    bt_svg_put_number(writer, "height", rect.height);
}

void
bt_svg_put_matrix(bt_svg_writer_t *writer, const char *name, bt_matrix_t m)
{
    if (bt_matrix_is_identity(m))
        return;
    double values[] = {m.a, m.b, m.c, m.d, m.e, m.f};
    /* What a quarter turn leaves in place of its zeros. */
    double noise = writer->dialect->exact ? 0 : 1e-15 * bt_matrix_stretch(m);
    for (int i = 0; i < 4; i++)
        if (fabs(values[i]) < noise && fabs(values[i]) < 1e-15)
            values[i] = 0;

    bool moves_only = m.a == 1 && m.b == 0 && m.c == 0 && m.d == 1;
    bt_xml_begin_value(&writer->xml, name);
    bt_xml_add(&writer->xml, moves_only ? "translate(" : "matrix(");
    add_list(writer, moves_only ? values + 4 : values, moves_only ? 2 : 6, MATRIX_DIGITS);
    bt_xml_add_char(&writer->xml, ')');
    bt_xml_end_value(&writer->xml);
}

static void
add_hex(bt_xml_writer_t *xml, const int levels[3])
{
    static const char digits[] = "0123456789abcdef";
    bool is_short = levels[0] % 17 == 0 && levels[1] % 17 == 0 && levels[2] % 17 == 0;
    bt_xml_add_char(xml, '#');
    for (int i = 0; i < 3; i++) {
        bt_xml_add_char(xml, digits[levels[i] >> 4]);
        if (!is_short)
            bt_xml_add_char(xml, digits[levels[i] & 15]);
    }
}

void
bt_svg_add_color(bt_svg_writer_t *writer, bt_color_t color)
{
    double channels[] = {color.red, color.green, color.blue};
    int levels[3];
    bool is_whole = true;
    for (int i = 0; i < 3; i++) {
        levels[i] = (int)(bt_clamp(channels[i], 0, 1) * 255 + 0.5);
        is_whole &= levels[i] / 255.0 == channels[i];
    }
    if (is_whole || !writer->dialect->exact) {
        add_hex(&writer->xml, levels);
        return;
    }
    bt_xml_add(&writer->xml, "color(srgb ");
    add_list(writer, channels, 3, NUMBER_DIGITS);
    bt_xml_add_char(&writer->xml, ')');
}

void
bt_svg_put_color(bt_svg_writer_t *writer, const char *name, const char *opacity_name,
                 bt_color_t color)
{
    bt_xml_begin_value(&writer->xml, name);
    bt_svg_add_color(writer, color);
    bt_xml_end_value(&writer->xml);
    if (opacity_name && color.alpha < 1)
        bt_svg_put_number(writer, opacity_name, color.alpha);
}

/* No group is given an id that starts with "_". */
static void
put_id_between(bt_xml_writer_t *xml, const char *name, const char *before, size_t id,
               const char *after)
{
    bt_xml_begin_value(xml, name);
    bt_xml_add(xml, before);
    bt_xml_add_char(xml, '_');
    bt_xml_add_fixed(xml, (double)id, 0);
    bt_xml_add(xml, after);
    bt_xml_end_value(xml);
}

void
bt_svg_put_id(bt_svg_writer_t *writer, size_t id)
{
    put_id_between(&writer->xml, "id", "", id, "");
}

void
bt_svg_put_url(bt_svg_writer_t *writer, const char *name, size_t id)
{
    put_id_between(&writer->xml, name, "url(#", id, ")");
}

void
bt_svg_put_href(bt_svg_writer_t *writer, size_t id)
{
    put_id_between(&writer->xml, writer->dialect->href, "#", id, "");
}

double
bt_svg_enter_space(bt_svg_writer_t *writer, bt_matrix_t transform)
{
    double outer = writer->tolerance;
    if (!bt_matrix_is_identity(transform))
        bt_svg_set_tolerance(writer, outer / bt_matrix_stretch(transform));
    return outer;
}

void
bt_svg_leave_space(bt_svg_writer_t *writer, double outer)
{
    if (outer != writer->tolerance)
        bt_svg_set_tolerance(writer, outer);
}

int
bt_svg_dimension(const bt_point_t *points, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (points[i].z != 0)
            return 3;
    return 2;
}
