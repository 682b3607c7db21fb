/* One face of a font file: its metrics, and its outlines as splines. */
#ifndef BT_FACE_H
#define BT_FACE_H

#include "model/text.h"

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include <hb.h>

#include FT_FREETYPE_H

/* The metrics are in ems. The descent and the subscript are measured down from the baseline, the
 * others up. */
typedef struct {
    double ascent, descent, line_gap;
    double x_height, cap_height;
    double subscript, superscript;
    double underline, strikeout, line_thickness;
} bt_typeface_metrics_t;

typedef struct {
    bt_font_t description;
    FcCharSet *coverage; /* where Fontconfig knows it without opening the file */
    bool unusable;

    /* The rest is set once it is open. */
    const bt_font_t *font;        /* the description, in the document */
    const bt_font_t *italic_font; /* the same, or else the same leant over */
    bt_typeface_metrics_t metrics;
    FT_Face source;
    hb_font_t *shaper;
    double unit; /* ems to one of the shaper's units */
    const bt_path_t **outlines;
} bt_typeface_t;

/* Opens the file, unless it is open. One that is not an OpenType or TrueType font with outlines
 * becomes unusable, which is no failure. */
batten_status_t bt_typeface_open(FT_Library library, bt_typeface_t *face);
void bt_typeface_close(bt_typeface_t *face);

/* The face must be open, unless it has a coverage. */
bool bt_typeface_has(const bt_typeface_t *face, uint32_t character);

/* The outline of a glyph, in ems with y down, made once by @builder; or NULL if memory runs out. */
const bt_path_t *bt_typeface_outline(bt_typeface_t *face, bt_builder_t *builder, uint32_t glyph);

#endif
