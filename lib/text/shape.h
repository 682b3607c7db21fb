/* From characters to clusters of glyphs, and from placed clusters to the runs of the model. */
#ifndef BT_SHAPE_H
#define BT_SHAPE_H

#include "text/fonts.h"

/* A language and a set of OpenType features. */
typedef struct bt_features bt_features_t;

/* @settings is as CSS's font-feature-settings, and may be empty; @language may be NULL. The result
 * lasts as long as @fonts, and is NULL for the defaults. */
batten_status_t bt_features_get(bt_fonts_t *fonts, const char *language, const char *settings,
                                const bt_features_t **features);

/* How characters are set. Neighbours are shaped together unless their fonts or features differ. */
typedef struct {
    const bt_font_choice_t *choice; /* has at least one face */
    const bt_features_t *features;
    double size;
} bt_type_t;

typedef struct {
    const bt_type_t *type;
    uint32_t code;
    uint8_t level; /* of bidirectional embedding: odd is right to left */
    bool tied;     /* set by shaping: it and the character before it depend on each other */
} bt_character_t;

typedef struct {
    uint32_t index;
    double x, y; /* from the origin of its cluster */
} bt_shaped_glyph_t;

/* The least that can be placed alone: a letter with its marks, or a ligature. */
typedef struct {
    bt_typeface_t *face;
    size_t first, count; /* of its characters */
    size_t first_glyph, glyph_count;
    double advance;
    bool cursive;     /* its script joins letters, so they must not be spaced */
    bool independent; /* its characters alone are shaped as this same single glyph */

    /* The caller may change these. */
    bt_point_t origin; /* the left end of its baseline */
    double angle, x_scale;
} bt_cluster_t;

/* All zeros is empty. */
typedef struct {
    bt_array_t characters; /* in logical order */
    bt_array_t clusters;   /* in visual order within each line */
    bt_array_t glyphs;
} bt_shaped_t;

void bt_shaped_release(bt_shaped_t *shaped);

/* Whether @code is a mark or a joiner, which stays with the letter before it. */
bool bt_extends_letter(uint32_t code);

/* Shapes @count characters from @first as one line, and appends its clusters, set side by side
 * from the origin. @line is for warnings. */
batten_status_t bt_shape_line(bt_fonts_t *fonts, bt_shaped_t *shaped, size_t first, size_t count,
                              long line);

/* Whether the cluster at @index can be in one run with the one before it. */
bool bt_cluster_continues_run(const bt_shaped_t *shaped, size_t index);

/* Grows @box around a cluster's advance, from ascent to descent. */
void bt_cluster_add_cell(const bt_shaped_t *shaped, const bt_cluster_t *cluster, bt_box_t *box);

/* Appends to @parent the run that @count clusters from @first make. */
batten_status_t bt_add_run(bt_fonts_t *fonts, const bt_shaped_t *shaped, size_t first, size_t count,
                           const bt_style_t *style, bt_group_t *parent);

#endif
