/* Text styles, and the markup and layout of MTEXT. */
#ifndef BT_DXF_TEXT_H
#define BT_DXF_TEXT_H

#include "formats/dxf/read/reader.h"

/* fonts.c */

/* The style of a STYLE record, or NULL if memory runs out. */
const bt_dxf_style_t *bt_dxf_make_style(bt_dxf_reader_t *reader, const bt_dxf_record_t *record);
/* The style called @name, or else the standard one. */
const bt_dxf_style_t *bt_dxf_style(bt_dxf_reader_t *reader, const char *name);
/* Gives @style the font that @length bytes of @name stand for: a family if it @is_family, or else
 * a file. Returns false if memory runs out. */
bool bt_dxf_set_font(bt_arena_t *arena, const char *name, size_t length, bool is_family,
                     bt_dxf_style_t *style);

/* Reads one character of decoded text and moves past it, resolving the codes that start with %% or
 * a caret. Gives 0 for a code that stands for no character. */
uint32_t bt_dxf_next_character(const char **cursor, bool is_gdt);

/* markup.c */

enum {
    BT_DXF_MOST_TABS = 8,
};

/* Lengths are in the text's own units. */
typedef struct {
    double indent, left, right; /* the first line's indent is from @left */
    double align;               /* 0, 0.5 or 1; negative to follow the attachment */
    double tabs[BT_DXF_MOST_TABS];
} bt_dxf_paragraph_t;

typedef struct bt_dxf_format {
    bt_dxf_style_t style; /* with the height in use */
    bt_paint_t paint;
    bool underline, overline, strike;
    double level; /* in a taller line: 0 is on the baseline, 0.5 the middle and 1 the top */
    bt_dxf_paragraph_t paragraph;
    const struct bt_dxf_format *outer; /* in force after the next closing brace */
} bt_dxf_format_t;

typedef enum {
    BT_DXF_WORD,
    BT_DXF_SPACE,
    BT_DXF_TAB,
    BT_DXF_STACK,
    BT_DXF_PARAGRAPH_END, /* the last piece is always one */
    BT_DXF_COLUMN_END,
} bt_dxf_piece_kind_t;

/* The texts of pieces that follow each other do so in memory too, with no NUL between. */
typedef struct bt_dxf_piece {
    bt_dxf_piece_kind_t kind;
    const bt_dxf_format_t *format;
    const char *text;
    size_t length;
    size_t upper_length; /* of a stack, whose lower part is the rest */
    char bar;            /* of a stack: '/' is level, '#' slanted and '^' none */
    bool starts_word;    /* a line may break before it */
    double x, y, width;  /* set by the layout; y is the baseline */
    bool starts_line;
    struct bt_dxf_piece *next;
} bt_dxf_piece_t;

/* Parses decoded @text into a list in the scratch arena. */
batten_status_t bt_dxf_parse_markup(const bt_dxf_entity_t *entity, const char *text,
                                    const bt_dxf_format_t *format, bt_dxf_piece_t **pieces);

/* layout.c */

/* Text with markup, in the xy plane and attached to the origin. */
typedef struct {
    const char *text; /* decoded */
    const bt_dxf_style_t *style;
    bt_paint_t paint;
    double height;
    double width;   /* at which lines wrap; 0 for none */
    double spacing; /* of the lines; 0 stands for 1 */
    int attachment; /* 1 is top left, 2 top centre, and so on to 9, bottom right */
    double gutter;
    const double *column_heights; /* the last one goes for the remaining columns; 0 is no limit */
    size_t column_count;
} bt_dxf_mtext_t;

typedef struct {
    bt_dxf_piece_t *pieces;
    bt_rect_t box; /* from the last baseline to the top of the first line's capitals */
} bt_dxf_layout_t;

batten_status_t bt_dxf_lay_out(const bt_dxf_entity_t *entity, const bt_dxf_mtext_t *mtext,
                               bt_dxf_layout_t *layout);
batten_status_t bt_dxf_add_layout(const bt_dxf_entity_t *entity, const bt_cad_place_t *place,
                                  const bt_dxf_layout_t *layout);
/* Lays out @mtext and draws it. */
batten_status_t bt_dxf_add_mtext(const bt_dxf_entity_t *entity, const bt_cad_place_t *place,
                                 const bt_dxf_mtext_t *mtext);

/* text.c */

/* The frame at @origin whose x is along @direction, unless that is zero, in the plane of @normal.
 */
bt_affine_t bt_dxf_text_frame(bt_point_t origin, bt_point_t direction, bt_point_t normal);
/* Decoded @text with its codes resolved or dropped; or NULL if memory runs out. */
const char *bt_dxf_plain_text(bt_arena_t *arena, const char *text);
/* Draws the attribute or definition in @tags as a part of @entity, with the undecoded @value. */
batten_status_t bt_dxf_add_attribute(const bt_dxf_entity_t *entity, const bt_cad_place_t *place,
                                     bt_dxf_tags_t tags, const char *value);

#endif
