/* Text that has been shaped and placed. */
#ifndef BT_MODEL_TEXT_H
#define BT_MODEL_TEXT_H

#include "model/node.h"

/* The face that was found, which may not be the one that was asked for. */
typedef struct {
    const char *family;
    int weight;  /* 100 to 900, as in CSS */
    int stretch; /* percent of the normal width */
    bool italic;
    double slant;     /* how far upright outlines are leant, where the family has no italic */
    const char *file; /* for embedding in PDF */
    int file_index;
    bool has_color; /* which is not used */
} bt_font_t;

typedef struct {
    uint32_t index;           /* in the font */
    uint32_t cluster;         /* the offset in the run's text of the first byte it stands for */
    double x, y;              /* of its origin */
    double angle;             /* radians about the origin, from x towards y */
    double x_scale;           /* 1, unless it is stretched along its baseline */
    const bt_path_t *outline; /* in ems, y down; no contours for a space */
} bt_glyph_t;

/* A run of glyphs in one font, size, direction and style, in a space where y points down. */
typedef struct {
    bt_node_t node;
    const char *text; /* in logical order */
    const bt_font_t *font;
    double size;
    const bt_glyph_t *glyphs; /* in visual order, so clusters fall if it is right to left */
    size_t glyph_count;
    bool right_to_left;
    bool plain;     /* shaping @text afresh, from the first glyph's origin, gives these glyphs */
    bool separable; /* each cluster is one glyph, which shaping its characters alone gives */
    bt_rect_t cell; /* around the glyphs' advances, from ascent to descent */
    const bt_style_t *style;
    /* In model space, the run's point (x, y) is at z = lift.x x + lift.y y + lift.z. With the
     * transforms of its groups, which give the view from above, that puts it in any plane. */
    bt_point_t lift;
} bt_text_t;

/* From a glyph's outline to the run's space. */
bt_matrix_t bt_glyph_matrix(const bt_text_t *text, const bt_glyph_t *glyph);

/* All of the run's outlines as one path, to be filled by the non-zero rule. */
batten_status_t bt_text_outline(bt_arena_t *arena, const bt_text_t *text, bt_path_t *path);

#endif
