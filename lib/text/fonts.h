/* Choosing faces as CSS does, and falling back on others for the characters that they lack. */
#ifndef BT_FONTS_H
#define BT_FONTS_H

#include "text/catalog.h"
#include "text/label.h"

struct bt_fonts {
    bt_context_t *context;
    bt_builder_t builder; /* of outlines, in the document's arena */
    bt_catalog_t catalog;
    bool loaded;
    bt_arena_t scratch;
    bt_array_t key;
    bt_map_t choices;   /* by request */
    bt_map_t resolved;  /* what each name of a family stands for */
    bt_map_t fallbacks; /* by character */
    bt_map_t features;
    uint32_t first_missing; /* character that no face has, or 0 */
    hb_buffer_t *buffer;
    bt_array_t codes, items; /* of the line that is being shaped */
};

typedef struct {
    int weight;  /* 1 to 1000 */
    int stretch; /* percent */
    bool italic;
} bt_font_style_t;

/* The open faces that a list of families stands for. There is none only if there are no fonts. */
typedef struct {
    bt_font_style_t style;
    size_t count;
    bt_typeface_t *faces[8];
} bt_font_choice_t;

/* @families is a CSS list, or NULL for the default. The choice lasts as long as @fonts. A warning
 * at @line names the font if none that the list names is there. */
batten_status_t bt_fonts_choose(bt_fonts_t *fonts, const char *families, bt_font_style_t style,
                                long line, const bt_font_choice_t **choice);

/* An open face that has @character, as near to @style as its family allows; or NULL. */
batten_status_t bt_fonts_fall_back(bt_fonts_t *fonts, bt_font_style_t style, uint32_t character,
                                   bt_typeface_t **face);

/* The language of text that does not state one. */
const char *bt_fonts_language(const bt_fonts_t *fonts);

#endif
