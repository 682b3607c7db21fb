/* What nodes refer to: paint servers, clips, masks, filters and shared pictures. */
#include "formats/svg/write/writer.h"

typedef enum {
    GRADIENT,
    PATTERN,
    CLIP,
    MASK,
    FILTER,
    GROUP,
    BITMAP,
    BITMAP_SEEN,
} kind_t;

/* Writes @thing, after whatever it needs, as definition number @id. */
typedef void define_func_t(bt_svg_writer_t *writer, const void *thing, size_t id);

/* The number of @thing, which is 0 if it is new; or NULL if memory runs out. What holds coordinates
 * is defined once for each precision that it is needed at. */
static size_t *
find_id(bt_svg_writer_t *writer, kind_t kind, const void *thing)
{
    bool has_coordinates = kind != GRADIENT && kind < BITMAP;
    uintptr_t key[] = {(uintptr_t)thing, kind, has_coordinates ? writer->decimals : 0};
    void **slot = bt_map_slot(&writer->ids, key, sizeof key);
    if (slot && !*slot)
        *slot = bt_arena_alloc(&writer->arena, 1, sizeof(size_t));
    if (slot && *slot)
        return *slot;
    bt_xml_writer_fail(&writer->xml, BATTEN_ERROR_MEMORY);
    return NULL;
}

static size_t
define(bt_svg_writer_t *writer, kind_t kind, const void *thing, define_func_t *write)
{
    size_t *id = find_id(writer, kind, thing);
    if (!id || *id || writer->xml.status)
        return id ? *id : 0;
    if (!writer->in_defs)
        bt_xml_begin(&writer->xml, "defs");
    writer->in_defs = true;

    double tolerance = writer->tolerance;
    bool clipping = writer->clipping;
    writer->clipping = kind == CLIP;
    bt_svg_set_tolerance(writer, pow(10, 1 - writer->decimals));
    *id = ++writer->last_id;
    write(writer, thing, *id);
    bt_svg_set_tolerance(writer, tolerance);
    writer->clipping = clipping;
    return *id;
}

static void
put_gradient_geometry(bt_svg_writer_t *writer, const bt_gradient_t *gradient)
{
    bool radial = gradient->radial;
    if (!radial || !bt_same_point(gradient->from, gradient->to)) {
        bt_svg_put_number(writer, radial ? "fx" : "x1", gradient->from.x);
        bt_svg_put_number(writer, radial ? "fy" : "y1", gradient->from.y);
    }
    bt_svg_put_number(writer, radial ? "cx" : "x2", gradient->to.x);
    bt_svg_put_number(writer, radial ? "cy" : "y2", gradient->to.y);
    if (radial)
        bt_svg_put_number(writer, "r", gradient->to_radius);
    if (radial && gradient->from_radius != 0)
        bt_svg_put_number(writer, "fr", gradient->from_radius);
}

static void
write_gradient(bt_svg_writer_t *writer, const void *thing, size_t id)
{
    const bt_gradient_t *gradient = thing;
    bt_xml_writer_t *xml = &writer->xml;
    bt_xml_begin(xml, gradient->radial ? "radialGradient" : "linearGradient");
    bt_svg_put_id(writer, id);
    bt_xml_put(xml, "gradientUnits", "userSpaceOnUse");
    bt_svg_put_matrix(writer, "gradientTransform", gradient->transform);
    bt_svg_set_tolerance(writer, writer->tolerance / bt_matrix_stretch(gradient->transform));
    put_gradient_geometry(writer, gradient);
    if (gradient->spread != BT_SPREAD_PAD)
        bt_xml_put(xml, "spreadMethod",
                   gradient->spread == BT_SPREAD_REFLECT ? "reflect" : "repeat");
    for (size_t i = 0; i < gradient->stop_count; i++) {
        bt_xml_begin(xml, "stop");
        bt_svg_put_number(writer, "offset", gradient->stops[i].offset);
        bt_svg_put_color(writer, "stop-color", "stop-opacity", gradient->stops[i].color);
        bt_xml_end(xml);
    }
    bt_xml_end(xml);
}

static void
write_pattern(bt_svg_writer_t *writer, const void *thing, size_t id)
{
    const bt_pattern_t *pattern = thing;
    bt_svg_set_tolerance(writer, writer->tolerance / bt_matrix_stretch(pattern->transform));
    bt_svg_define_all(writer, pattern->content);
    bt_xml_begin(&writer->xml, "pattern");
    bt_svg_put_id(writer, id);
    bt_xml_put(&writer->xml, "patternUnits", "userSpaceOnUse");
    /* The error of the period adds up from tile to tile. */
    bt_svg_put_number(writer, "x", pattern->tile.x);
    bt_svg_put_number(writer, "y", pattern->tile.y);
    bt_xml_put_exact(&writer->xml, "width", pattern->tile.width);
    bt_xml_put_exact(&writer->xml, "height", pattern->tile.height);
    bt_svg_put_matrix(writer, "patternTransform", pattern->transform);
    bt_svg_write_group(writer, pattern->content);
    bt_xml_end(&writer->xml);
}

size_t
bt_svg_define_paint(bt_svg_writer_t *writer, const bt_paint_t *paint)
{
    if (paint->kind == BT_PAINT_GRADIENT)
        return define(writer, GRADIENT, paint->gradient, write_gradient);
    if (paint->kind == BT_PAINT_PATTERN)
        return define(writer, PATTERN, paint->pattern, write_pattern);
    return 0;
}

static void
write_clip(bt_svg_writer_t *writer, const void *thing, size_t id)
{
    const bt_clip_t *clip = thing;
    if (!writer->dialect->exact) {
        bt_svg_write_flat_clip(writer, clip->content, id);
        return;
    }
    bt_svg_define_all(writer, clip->content);
    bt_xml_begin(&writer->xml, "clipPath");
    bt_svg_put_id(writer, id);
    bt_svg_write_group(writer, clip->content);
    bt_xml_end(&writer->xml);
}

size_t
bt_svg_define_clip(bt_svg_writer_t *writer, const bt_clip_t *clip)
{
    return define(writer, CLIP, clip, write_clip);
}

static void
write_mask(bt_svg_writer_t *writer, const void *thing, size_t id)
{
    const bt_mask_t *mask = thing;
    bt_svg_define_all(writer, mask->content);
    bt_xml_begin(&writer->xml, "mask");
    bt_svg_put_id(writer, id);
    bt_xml_put(&writer->xml, "maskUnits", "userSpaceOnUse");
    bt_svg_put_rect(writer, mask->region);
    if (mask->by_alpha)
        bt_xml_put(&writer->xml, "style", "mask-type:alpha");
    bt_svg_write_group(writer, mask->content);
    bt_xml_end(&writer->xml);
}

size_t
bt_svg_define_mask(bt_svg_writer_t *writer, const bt_mask_t *mask)
{
    return define(writer, MASK, mask, write_mask);
}

static void
write_filter(bt_svg_writer_t *writer, const void *filter, size_t id)
{
    bt_svg_write_filter(writer, filter, id);
}

size_t
bt_svg_define_filter(bt_svg_writer_t *writer, const bt_filter_t *filter)
{
    return define(writer, FILTER, filter, write_filter);
}

static void
write_group(bt_svg_writer_t *writer, const void *group, size_t id)
{
    bt_svg_define_all(writer, group);
    bt_xml_begin(&writer->xml, "g");
    bt_svg_put_id(writer, id);
    bt_svg_write_group(writer, group);
    bt_xml_end(&writer->xml);
}

size_t
bt_svg_define_group(bt_svg_writer_t *writer, const bt_group_t *group)
{
    return define(writer, GROUP, group, write_group);
}

static void
write_bitmap(bt_svg_writer_t *writer, const void *thing, size_t id)
{
    const bt_bitmap_t *bitmap = thing;
    bt_xml_begin(&writer->xml, "image");
    bt_svg_put_id(writer, id);
    bt_svg_put_bitmap(writer, bitmap, (bt_rect_t){0, 0, bitmap->width, bitmap->height});
    bt_xml_end(&writer->xml);
}

/* A bitmap is worth a definition from its second use. */
static void
note_bitmap(bt_svg_writer_t *writer, const bt_bitmap_t *bitmap)
{
    size_t *uses = find_id(writer, BITMAP_SEEN, bitmap);
    if (uses && ++*uses == 2)
        define(writer, BITMAP, bitmap, write_bitmap);
}

size_t
bt_svg_bitmap_id(bt_svg_writer_t *writer, const bt_bitmap_t *bitmap)
{
    const size_t *id = find_id(writer, BITMAP, bitmap);
    return id ? *id : 0;
}

static void
define_for_node(bt_svg_writer_t *writer, const bt_node_t *node)
{
    const bt_style_t *style = bt_style_of(node);
    if (node->kind == BT_NODE_GROUP) {
        bt_svg_define_all(writer, (const bt_group_t *)node);
    } else if (node->kind == BT_NODE_IMAGE) {
        note_bitmap(writer, ((const bt_image_t *)node)->bitmap);
    } else if (style && !writer->clipping) {
        bt_svg_define_paint(writer, &style->fill);
        bt_svg_define_paint(writer, &style->stroke.paint);
    }
}

void
bt_svg_define_all(bt_svg_writer_t *writer, const bt_group_t *group)
{
    double tolerance = bt_svg_enter_space(writer, group->transform);
    for (const bt_clip_t *clip = group->clip; clip; clip = clip->next)
        bt_svg_define_clip(writer, clip);
    for (const bt_mask_t *mask = group->mask; mask; mask = mask->next)
        bt_svg_define_mask(writer, mask);
    for (const bt_filter_t *filter = group->filter; filter; filter = filter->next)
        bt_svg_define_filter(writer, filter);
    for (const bt_node_t *node = group->first; node; node = node->next)
        define_for_node(writer, node);
    bt_svg_leave_space(writer, tolerance);
}
