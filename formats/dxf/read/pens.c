/* Colours, weights and line types: an entity's own, its layer's or its block's. */
#include "formats/dxf/read/reader.h"

#include "base/ascii.h"
#include "formats/dxf/colors.h"

enum {
    WEIGHT_BY_LAYER = -1,
    WEIGHT_BY_BLOCK = -2,
    WEIGHT_DEFAULT = -3,
    THINNEST_WEIGHT = 5, /* hundredths of a mm */
    THICKEST_WEIGHT = 211,

    OPACITY_BY_BLOCK = 1 << 24,
    OPACITY_GIVEN = 2 << 24,

    PACKED_BY_LAYER = 0xc0,
    PACKED_RGB = 0xc2,
    PACKED_INDEX = 0xc3,
};

static bt_paint_t
palette_paint(int index)
{
    if (index < 1 || index > BT_DXF_WHITE || index == BT_DXF_INK)
        return BT_CAD_INK;
    return bt_solid(bt_dxf_color(bt_dxf_palette(index)));
}

/* Some programs spell out colour 7 as the white that it was on their dark screen. */
static bt_paint_t
true_paint(int rgb, int index)
{
    if (index == BT_DXF_INK && (rgb & 0xffffff) == 0xffffff)
        return BT_CAD_INK;
    return bt_solid(bt_dxf_color((uint32_t)rgb));
}

static double
weight_of(int code)
{
    return code < 0 ? 0 : bt_clamp(code, THINNEST_WEIGHT, THICKEST_WEIGHT) / 100;
}

static double
opacity_of(int code, double otherwise)
{
    return code & OPACITY_GIVEN ? (code & 0xff) / 255.0 : otherwise;
}

void
bt_dxf_describe_layer(bt_dxf_reader_t *reader, bt_dxf_layer_t *layer)
{
    layer->paint = BT_CAD_INK;
    if (!layer->record)
        return;
    bt_dxf_tags_t tags = layer->record->tags;
    int index = bt_dxf_int(tags, 62, BT_DXF_INK);
    layer->is_off = index < 0;
    layer->is_frozen = bt_dxf_int(tags, 70, 0) & 1;
    layer->paint =
        bt_dxf_find(tags, 420) ? true_paint(bt_dxf_int(tags, 420, 0), index) : palette_paint(index);
    layer->paint.color.alpha =
        opacity_of(bt_dxf_int(bt_dxf_extended(layer->record, "AcCmTransparency"), 1071, 0), 1);
    layer->weight = weight_of(bt_dxf_int(tags, 370, WEIGHT_DEFAULT));
    layer->line_type = bt_dxf_look_up(reader, BT_DXF_LINE_TYPES, bt_dxf_string(tags, 6));
}

bt_paint_t
bt_dxf_indexed_paint(const bt_dxf_entity_t *entity, int index)
{
    if (index == BT_DXF_BY_BLOCK)
        return entity->place.pen.paint;
    bt_paint_t paint = index == BT_DXF_BY_LAYER ? entity->layer->paint : palette_paint(index);
    paint.color.alpha = entity->place.pen.paint.color.alpha;
    return paint;
}

bt_paint_t
bt_dxf_packed_paint(const bt_dxf_entity_t *entity, int packed)
{
    uint32_t kind = (uint32_t)packed >> 24;
    if (kind == PACKED_RGB)
        return true_paint(packed, 0);
    if (kind == PACKED_INDEX)
        return bt_dxf_indexed_paint(entity, packed & 0xff);
    return bt_dxf_indexed_paint(entity,
                                kind == PACKED_BY_LAYER ? BT_DXF_BY_LAYER : BT_DXF_BY_BLOCK);
}

bt_paint_t
bt_dxf_paper(const bt_dxf_entity_t *entity)
{
    const batten_options_t *options = entity->reader->context->options;
    bool is_given = options->background.given && options->background.color.alpha == 1;
    return bt_solid(is_given ? options->background.color : (bt_color_t){1, 1, 1, 1});
}

bt_dash_pattern_t
bt_dxf_named_dashes(const bt_dxf_entity_t *entity, const char *name)
{
    if (bt_equal_caseless(name, "BYBLOCK"))
        return entity->place.pen.dashes;
    const bt_dxf_line_type_t *type = !*name || bt_equal_caseless(name, "BYLAYER")
                                         ? entity->layer->line_type
                                         : bt_dxf_look_up(entity->reader, BT_DXF_LINE_TYPES, name);
    if (type && type->has_symbols)
        bt_warn(entity->reader->context, entity->place.line,
                "the letters and symbols in a line type are left out");
    return type ? type->dashes : (bt_dash_pattern_t){0};
}

void
bt_dxf_choose_pen(bt_dxf_entity_t *entity)
{
    bt_dxf_tags_t tags = entity->tags;
    const bt_cad_pen_t block = entity->place.pen;
    int index = bt_dxf_int(tags, 62, BT_DXF_BY_LAYER);
    int weight = bt_dxf_int(tags, 370, WEIGHT_BY_LAYER), opacity = bt_dxf_int(tags, 440, 0);

    bt_cad_pen_t pen = {
        .paint = bt_dxf_find(tags, 420) ? true_paint(bt_dxf_int(tags, 420, 0), index)
                                        : bt_dxf_indexed_paint(entity, index),
        .weight = weight == WEIGHT_BY_LAYER   ? entity->layer->weight
                  : weight == WEIGHT_BY_BLOCK ? block.weight
                                              : weight_of(weight),
        .dashes = bt_dxf_named_dashes(entity, bt_dxf_string(tags, 6)),
        .dash_scale = entity->reader->dash_scale * bt_dxf_number(tags, 48, 1),
    };
    const bt_paint_t *inherited = opacity & OPACITY_BY_BLOCK ? &block.paint : &entity->layer->paint;
    pen.paint.color.alpha = opacity_of(opacity, inherited->color.alpha);
    entity->place.pen = pen;
}
