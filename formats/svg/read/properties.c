#include "formats/svg/read/properties.h"

#include "base/ascii.h"
#include "base/color.h"
#include "base/number.h"
#include "formats/svg/read/values.h"

/* An inherited value is read again by each element that it reaches, so only lists may be long. */
enum {
    LONGEST_VALUE = 2048
};

typedef enum {
    ANY,
    LIST,
    GEOMETRY,
    KEYWORD,
    COLOR,
    PAINT,
    FRACTION,
    LENGTH,
    MITER,
} syntax_t;

static const struct {
    const char *name;
    syntax_t syntax;
    const char *keywords;
} properties[BT_CSS_COUNT] = {
    [BT_CSS_CLIP_RULE] = {"clip-rule", KEYWORD, "nonzero evenodd"},
    [BT_CSS_COLOR] = {"color", COLOR, NULL},
    [BT_CSS_COLOR_INTERPOLATION] = {"color-interpolation", ANY, NULL},
    [BT_CSS_COLOR_INTERPOLATION_FILTERS] = {"color-interpolation-filters", ANY, NULL},
    [BT_CSS_DIRECTION] = {"direction", KEYWORD, "ltr rtl"},
    [BT_CSS_DOMINANT_BASELINE] = {"dominant-baseline", ANY, NULL},
    [BT_CSS_FILL] = {"fill", PAINT, NULL},
    [BT_CSS_FILL_OPACITY] = {"fill-opacity", FRACTION, NULL},
    [BT_CSS_FILL_RULE] = {"fill-rule", KEYWORD, "nonzero evenodd"},
    [BT_CSS_FONT_FAMILY] = {"font-family", ANY, NULL},
    [BT_CSS_FONT_FEATURE_SETTINGS] = {"font-feature-settings", ANY, NULL},
    [BT_CSS_FONT_KERNING] = {"font-kerning", ANY, NULL},
    [BT_CSS_FONT_SIZE] = {"font-size", ANY, NULL},
    [BT_CSS_FONT_SIZE_ADJUST] = {"font-size-adjust", ANY, NULL},
    [BT_CSS_FONT_STRETCH] = {"font-stretch", ANY, NULL},
    [BT_CSS_FONT_STYLE] = {"font-style", ANY, NULL},
    [BT_CSS_FONT_VARIANT] = {"font-variant", ANY, NULL},
    [BT_CSS_FONT_VARIANT_CAPS] = {"font-variant-caps", ANY, NULL},
    [BT_CSS_FONT_VARIANT_LIGATURES] = {"font-variant-ligatures", ANY, NULL},
    [BT_CSS_FONT_WEIGHT] = {"font-weight", ANY, NULL},
    [BT_CSS_GLYPH_ORIENTATION_VERTICAL] = {"glyph-orientation-vertical", ANY, NULL},
    [BT_CSS_IMAGE_RENDERING] = {"image-rendering", ANY, NULL},
    [BT_CSS_KERNING] = {"kerning", ANY, NULL},
    [BT_CSS_LETTER_SPACING] = {"letter-spacing", ANY, NULL},
    [BT_CSS_MARKER_END] = {"marker-end", ANY, NULL},
    [BT_CSS_MARKER_MID] = {"marker-mid", ANY, NULL},
    [BT_CSS_MARKER_START] = {"marker-start", ANY, NULL},
    [BT_CSS_PAINT_ORDER] = {"paint-order", ANY, NULL},
    [BT_CSS_SHAPE_RENDERING] = {"shape-rendering", ANY, NULL},
    [BT_CSS_STROKE] = {"stroke", PAINT, NULL},
    [BT_CSS_STROKE_DASHARRAY] = {"stroke-dasharray", LIST, NULL},
    [BT_CSS_STROKE_DASHOFFSET] = {"stroke-dashoffset", LENGTH, NULL},
    [BT_CSS_STROKE_LINECAP] = {"stroke-linecap", KEYWORD, "butt round square"},
    [BT_CSS_STROKE_LINEJOIN] = {"stroke-linejoin", KEYWORD, "miter round bevel miter-clip arcs"},
    [BT_CSS_STROKE_MITERLIMIT] = {"stroke-miterlimit", MITER, NULL},
    [BT_CSS_STROKE_OPACITY] = {"stroke-opacity", FRACTION, NULL},
    [BT_CSS_STROKE_WIDTH] = {"stroke-width", LENGTH, NULL},
    [BT_CSS_TEXT_ANCHOR] = {"text-anchor", KEYWORD, "start middle end"},
    [BT_CSS_TEXT_ORIENTATION] = {"text-orientation", ANY, NULL},
    [BT_CSS_TEXT_RENDERING] = {"text-rendering", ANY, NULL},
    [BT_CSS_TEXT_TRANSFORM] = {"text-transform", ANY, NULL},
    [BT_CSS_VISIBILITY] = {"visibility", KEYWORD, "visible hidden collapse"},
    [BT_CSS_WHITE_SPACE] = {"white-space", ANY, NULL},
    [BT_CSS_WORD_SPACING] = {"word-spacing", ANY, NULL},
    [BT_CSS_WRITING_MODE] = {"writing-mode", ANY, NULL},
    [BT_CSS_ALIGNMENT_BASELINE] = {"alignment-baseline", ANY, NULL},
    [BT_CSS_BACKGROUND_COLOR] = {"background-color", COLOR, NULL},
    [BT_CSS_BASELINE_SHIFT] = {"baseline-shift", ANY, NULL},
    [BT_CSS_CLIP] = {"clip", ANY, NULL},
    [BT_CSS_CLIP_PATH] = {"clip-path", ANY, NULL},
    [BT_CSS_CX] = {"cx", GEOMETRY, NULL},
    [BT_CSS_CY] = {"cy", GEOMETRY, NULL},
    [BT_CSS_D] = {"d", LIST, NULL},
    [BT_CSS_DISPLAY] = {"display", ANY, NULL},
    [BT_CSS_ENABLE_BACKGROUND] = {"enable-background", ANY, NULL},
    [BT_CSS_FILTER] = {"filter", LIST, NULL},
    [BT_CSS_FLOOD_COLOR] = {"flood-color", COLOR, NULL},
    [BT_CSS_FLOOD_OPACITY] = {"flood-opacity", FRACTION, NULL},
    [BT_CSS_HEIGHT] = {"height", GEOMETRY, NULL},
    [BT_CSS_ISOLATION] = {"isolation", ANY, NULL},
    [BT_CSS_LIGHTING_COLOR] = {"lighting-color", COLOR, NULL},
    [BT_CSS_MASK] = {"mask", ANY, NULL},
    [BT_CSS_MASK_TYPE] = {"mask-type", KEYWORD, "luminance alpha"},
    [BT_CSS_MIX_BLEND_MODE] = {"mix-blend-mode", ANY, NULL},
    [BT_CSS_OPACITY] = {"opacity", FRACTION, NULL},
    [BT_CSS_OVERFLOW] = {"overflow", ANY, NULL},
    [BT_CSS_R] = {"r", GEOMETRY, NULL},
    [BT_CSS_RX] = {"rx", GEOMETRY, NULL},
    [BT_CSS_RY] = {"ry", GEOMETRY, NULL},
    [BT_CSS_STOP_COLOR] = {"stop-color", COLOR, NULL},
    [BT_CSS_STOP_OPACITY] = {"stop-opacity", FRACTION, NULL},
    [BT_CSS_TEXT_DECORATION] = {"text-decoration", ANY, NULL},
    [BT_CSS_TRANSFORM] = {"transform", LIST, NULL},
    [BT_CSS_TRANSFORM_BOX] = {"transform-box", ANY, NULL},
    [BT_CSS_TRANSFORM_ORIGIN] = {"transform-origin", ANY, NULL},
    [BT_CSS_UNICODE_BIDI] = {"unicode-bidi", ANY, NULL},
    [BT_CSS_VECTOR_EFFECT] = {"vector-effect", ANY, NULL},
    [BT_CSS_WIDTH] = {"width", GEOMETRY, NULL},
    [BT_CSS_X] = {"x", GEOMETRY, NULL},
    [BT_CSS_Y] = {"y", GEOMETRY, NULL},
};

static bt_css_property_t
search(const char *name, size_t length, int low, int high)
{
    while (low < high) {
        int middle = (low + high) / 2;
        int order = strncmp(properties[middle].name, name, length);
        if (order == 0 && !properties[middle].name[length])
            return middle;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return BT_CSS_COUNT;
}

bt_css_property_t
bt_css_property(const char *name, size_t length)
{
    bt_css_property_t found = search(name, length, 0, BT_CSS_INHERITED_COUNT);
    return found < BT_CSS_COUNT ? found
                                : search(name, length, BT_CSS_INHERITED_COUNT, BT_CSS_COUNT);
}

const char *
bt_css_property_name(bt_css_property_t property)
{
    return properties[property].name;
}

bool
bt_css_is_attribute(bt_css_property_t property)
{
    switch (property) {
    case BT_CSS_BACKGROUND_COLOR:
    case BT_CSS_FONT_KERNING:
    case BT_CSS_ISOLATION:
    case BT_CSS_MIX_BLEND_MODE:
    case BT_CSS_COUNT:
        return false;
    default:
        return true;
    }
}

bool
bt_css_is_geometry(bt_css_property_t property)
{
    return properties[property].syntax == GEOMETRY;
}

/* SVG 1.1 lets a colour in a profile follow the sRGB one. */
static bool
is_color(const char *value)
{
    bt_color_t color;
    if (!bt_parse_color(&value, &color))
        return bt_svg_is(value, "currentColor");
    value = bt_skip_space(value);
    return !*value || bt_svg_starts(value, "icc-color(") || bt_svg_starts(value, "device-");
}

static bool
is_paint(const char *value)
{
    const char *address;
    size_t length;
    if (bt_svg_parse_url(&value, &address, &length) && !*(value = bt_skip_space(value)))
        return true;
    return bt_svg_keyword(value, "none context-fill context-stroke ink", -1) >= 0 ||
           is_color(value);
}

bool
bt_css_accepts(bt_css_property_t property, const char *value)
{
    syntax_t syntax = properties[property].syntax;
    if (!*value ||
        (syntax != LIST && syntax != GEOMETRY && strnlen(value, LONGEST_VALUE) == LONGEST_VALUE))
        return false;

    double number;
    switch (syntax) {
    case KEYWORD:
        return bt_svg_keyword(value, properties[property].keywords, -1) >= 0;
    case COLOR:
        return is_color(value);
    case PAINT:
        return is_paint(value);
    case FRACTION:
        return bt_svg_fraction(value, -1) >= 0;
    case LENGTH:
        return bt_parse_number(&value, &number);
    case MITER:
        return bt_parse_number(&value, &number) && !*value && number >= 1;
    default:
        return true;
    }
}
