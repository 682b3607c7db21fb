/* Fill and stroke as presentation attributes. Initial values are left out. */
#include "formats/svg/write/writer.h"

static bool
same_paint(const bt_paint_t *a, const bt_paint_t *b)
{
    return a->kind == b->kind && a->gradient == b->gradient && a->pattern == b->pattern &&
           a->color.red == b->color.red && a->color.green == b->color.green &&
           a->color.blue == b->color.blue && a->color.alpha == b->color.alpha;
}

static bool
same_stroke(const bt_stroke_t *a, const bt_stroke_t *b)
{
    if (a->dash_count != b->dash_count)
        return false;
    for (size_t i = 0; a->dashes != b->dashes && i < a->dash_count; i++)
        if (a->dashes[i] != b->dashes[i])
            return false;
    return same_paint(&a->paint, &b->paint) && a->width == b->width &&
           a->width_kind == b->width_kind && a->cap == b->cap && a->join == b->join &&
           a->miter_limit == b->miter_limit && a->dash_offset == b->dash_offset;
}

bool
bt_svg_same_style(const bt_style_t *a, const bt_style_t *b)
{
    return a == b || (same_paint(&a->fill, &b->fill) && same_stroke(&a->stroke, &b->stroke) &&
                      a->even_odd == b->even_odd && a->stroke_first == b->stroke_first &&
                      a->crisp == b->crisp);
}

static void
put_paint(bt_svg_writer_t *writer, const char *name, const char *opacity_name,
          const bt_paint_t *paint)
{
    if (paint->kind == BT_PAINT_NONE) {
        bt_xml_put(&writer->xml, name, "none");
        return;
    }
    if (paint->kind == BT_PAINT_COLOR)
        bt_svg_put_color(writer, name, NULL, paint->color);
    else if (paint->kind == BT_PAINT_INK)
        bt_xml_put(&writer->xml, name, "ink");
    else
        bt_svg_put_url(writer, name, bt_svg_define_paint(writer, paint));
    if (paint->color.alpha < 1)
        bt_svg_put_number(writer, opacity_name, paint->color.alpha);
}

static void
put_stroke(bt_svg_writer_t *writer, const bt_stroke_t *stroke)
{
    bt_xml_writer_t *xml = &writer->xml;
    put_paint(writer, "stroke", "stroke-opacity", &stroke->paint);
    if (stroke->width != 1)
        bt_svg_put_number(writer, "stroke-width", stroke->width);
    if (stroke->cap != BT_CAP_BUTT)
        bt_xml_put(xml, "stroke-linecap", stroke->cap == BT_CAP_ROUND ? "round" : "square");
    if (stroke->join != BT_JOIN_MITER)
        bt_xml_put(xml, "stroke-linejoin", stroke->join == BT_JOIN_ROUND ? "round" : "bevel");
    else if (stroke->miter_limit != 4)
        bt_svg_put_number(writer, "stroke-miterlimit", stroke->miter_limit);
    if (stroke->dash_count == 0)
        return;
    bt_svg_put_numbers(writer, "stroke-dasharray", stroke->dashes, stroke->dash_count);
    if (stroke->dash_offset != 0)
        bt_svg_put_number(writer, "stroke-dashoffset", stroke->dash_offset);
}

void
bt_svg_put_inheritable_style(bt_svg_writer_t *writer, const bt_style_t *style)
{
    static const bt_paint_t black = {.kind = BT_PAINT_COLOR, .color = {.alpha = 1}};
    bt_xml_writer_t *xml = &writer->xml;
    if (style->crisp)
        bt_xml_put(xml, "shape-rendering", "crispEdges");
    if (style->even_odd)
        bt_xml_put(xml, writer->clipping ? "clip-rule" : "fill-rule", "evenodd");
    if (writer->clipping)
        return;
    if (!same_paint(&style->fill, &black))
        put_paint(writer, "fill", "fill-opacity", &style->fill);
    if (style->stroke.paint.kind == BT_PAINT_NONE)
        return;
    put_stroke(writer, &style->stroke);
    if (style->stroke_first)
        bt_xml_put(xml, "paint-order", "stroke");
}

void
bt_svg_put_style(bt_svg_writer_t *writer, const bt_style_t *style)
{
    const bt_stroke_t *stroke = &style->stroke;
    if (!writer->inherited)
        bt_svg_put_inheritable_style(writer, style);
    if (!writer->clipping && stroke->paint.kind != BT_PAINT_NONE &&
        stroke->width_kind != BT_WIDTH_USER)
        bt_xml_put(&writer->xml, "vector-effect",
                   stroke->width_kind == BT_WIDTH_PEN ? "pen" : "non-scaling-stroke");
    if (writer->dialect->exact && stroke->dash_unit > 0)
        bt_svg_put_number(writer, "dash-unit", stroke->dash_unit);
}
