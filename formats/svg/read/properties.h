/* The CSS properties that the reader knows. */
#ifndef BT_SVG_PROPERTIES_H
#define BT_SVG_PROPERTIES_H

#include <stdbool.h>
#include <stddef.h>

/* The shorthands "font", "marker" and "text-decoration-line" arrive as what they stand for.
 * Both halves of the list are in the order of their names. */
typedef enum {
    BT_CSS_CLIP_RULE,
    BT_CSS_COLOR,
    BT_CSS_COLOR_INTERPOLATION,
    BT_CSS_COLOR_INTERPOLATION_FILTERS,
    BT_CSS_DIRECTION,
    BT_CSS_DOMINANT_BASELINE,
    BT_CSS_FILL,
    BT_CSS_FILL_OPACITY,
    BT_CSS_FILL_RULE,
    BT_CSS_FONT_FAMILY,
    BT_CSS_FONT_FEATURE_SETTINGS,
    BT_CSS_FONT_KERNING,
    BT_CSS_FONT_SIZE,
    BT_CSS_FONT_SIZE_ADJUST,
    BT_CSS_FONT_STRETCH,
    BT_CSS_FONT_STYLE,
    BT_CSS_FONT_VARIANT,
    BT_CSS_FONT_VARIANT_CAPS,
    BT_CSS_FONT_VARIANT_LIGATURES,
    BT_CSS_FONT_WEIGHT,
    BT_CSS_GLYPH_ORIENTATION_VERTICAL,
    BT_CSS_IMAGE_RENDERING,
    BT_CSS_KERNING,
    BT_CSS_LETTER_SPACING,
    BT_CSS_MARKER_END,
    BT_CSS_MARKER_MID,
    BT_CSS_MARKER_START,
    BT_CSS_PAINT_ORDER,
    BT_CSS_SHAPE_RENDERING,
    BT_CSS_STROKE,
    BT_CSS_STROKE_DASHARRAY,
    BT_CSS_STROKE_DASHOFFSET,
    BT_CSS_STROKE_LINECAP,
    BT_CSS_STROKE_LINEJOIN,
    BT_CSS_STROKE_MITERLIMIT,
    BT_CSS_STROKE_OPACITY,
    BT_CSS_STROKE_WIDTH,
    BT_CSS_TEXT_ANCHOR,
    BT_CSS_TEXT_ORIENTATION,
    BT_CSS_TEXT_RENDERING,
    BT_CSS_TEXT_TRANSFORM,
    BT_CSS_VISIBILITY,
    BT_CSS_WHITE_SPACE,
    BT_CSS_WORD_SPACING,
    BT_CSS_WRITING_MODE,

    BT_CSS_ALIGNMENT_BASELINE, /* from here on they are not inherited */
    BT_CSS_BACKGROUND_COLOR,
    BT_CSS_BASELINE_SHIFT,
    BT_CSS_CLIP,
    BT_CSS_CLIP_PATH,
    BT_CSS_CX,
    BT_CSS_CY,
    BT_CSS_D,
    BT_CSS_DISPLAY,
    BT_CSS_ENABLE_BACKGROUND,
    BT_CSS_FILTER,
    BT_CSS_FLOOD_COLOR,
    BT_CSS_FLOOD_OPACITY,
    BT_CSS_HEIGHT,
    BT_CSS_ISOLATION,
    BT_CSS_LIGHTING_COLOR,
    BT_CSS_MASK,
    BT_CSS_MASK_TYPE,
    BT_CSS_MIX_BLEND_MODE,
    BT_CSS_OPACITY,
    BT_CSS_OVERFLOW,
    BT_CSS_R,
    BT_CSS_RX,
    BT_CSS_RY,
    BT_CSS_STOP_COLOR,
    BT_CSS_STOP_OPACITY,
    BT_CSS_TEXT_DECORATION,
    BT_CSS_TRANSFORM,
    BT_CSS_TRANSFORM_BOX,
    BT_CSS_TRANSFORM_ORIGIN,
    BT_CSS_UNICODE_BIDI,
    BT_CSS_VECTOR_EFFECT,
    BT_CSS_WIDTH,
    BT_CSS_X,
    BT_CSS_Y,

    BT_CSS_COUNT,
    BT_CSS_INHERITED_COUNT = BT_CSS_ALIGNMENT_BASELINE,
} bt_css_property_t;

/* The property that the @length bytes of @name spell, in lower case; or BT_CSS_COUNT. */
bt_css_property_t bt_css_property(const char *name, size_t length);

const char *bt_css_property_name(bt_css_property_t property);

/* Whether an attribute of the same name sets @property. */
bool bt_css_is_attribute(bt_css_property_t property);

/* Whether @property gives a position or a size, so that its attribute is no more than a length. */
bool bt_css_is_geometry(bt_css_property_t property);

/* False if @value is sure not to suit @property, so that declaring it has no effect. */
bool bt_css_accepts(bt_css_property_t property, const char *value);

#endif
