#include "text/face.h"

#include <hb-ft.h>
#include <hb-ot.h>
#include <stdlib.h>

#include FT_OUTLINE_H

/* A metric of the font, or @fallback where it is missing or zero. */
static double
metric(const bt_typeface_t *face, hb_ot_metrics_tag_t tag, double fallback)
{
    hb_position_t value;
    return hb_ot_metrics_get_position(face->shaper, tag, &value) && value ? value * face->unit
                                                                          : fallback;
}

/* Older fonts do not state the heights of their letters. */
static double
letter_height(const bt_typeface_t *face, char letter, double fallback)
{
    hb_codepoint_t glyph;
    hb_glyph_extents_t extents;
    if (hb_font_get_nominal_glyph(face->shaper, letter, &glyph) &&
        hb_font_get_glyph_extents(face->shaper, glyph, &extents) && extents.y_bearing > 0)
        return extents.y_bearing * face->unit;
    return fallback;
}

static void
measure(bt_typeface_t *face)
{
    bt_typeface_metrics_t *m = &face->metrics;
    m->ascent = metric(face, HB_OT_METRICS_TAG_HORIZONTAL_ASCENDER, 0.8);
    m->descent = -metric(face, HB_OT_METRICS_TAG_HORIZONTAL_DESCENDER, -0.2);
    m->line_gap = metric(face, HB_OT_METRICS_TAG_HORIZONTAL_LINE_GAP, 0);
    m->x_height = fabs(metric(face, HB_OT_METRICS_TAG_X_HEIGHT, letter_height(face, 'x', 0.5)));
    m->cap_height = fabs(metric(face, HB_OT_METRICS_TAG_CAP_HEIGHT, letter_height(face, 'H', 0.7)));
    m->subscript = metric(face, HB_OT_METRICS_TAG_SUBSCRIPT_EM_Y_OFFSET, 0.2);
    m->superscript = metric(face, HB_OT_METRICS_TAG_SUPERSCRIPT_EM_Y_OFFSET, 0.4);
    m->underline = metric(face, HB_OT_METRICS_TAG_UNDERLINE_OFFSET, -0.1);
    m->strikeout = metric(face, HB_OT_METRICS_TAG_STRIKEOUT_OFFSET, m->x_height / 2);
    m->line_thickness = fabs(metric(face, HB_OT_METRICS_TAG_UNDERLINE_SIZE, 0.05));
}

/* HarfBuzz reads the tables itself, in font units, so nothing is hinted or rounded. */
static bool
create_shaper(bt_typeface_t *face)
{
    hb_face_t *tables = hb_ft_face_create(face->source, NULL);
    bool has_tables = tables != hb_face_get_empty();
    face->shaper = hb_font_create(tables);
    hb_face_destroy(tables);

    int instance = face->description.file_index >> 16;
    if (instance > 0)
        hb_font_set_var_named_instance(face->shaper, instance - 1);
    face->unit = 1.0 / face->source->units_per_EM;
    return has_tables && face->shaper != hb_font_get_empty();
}

batten_status_t
bt_typeface_open(FT_Library library, bt_typeface_t *face)
{
    if (face->source || face->unusable)
        return BATTEN_OK;

    FT_Face source;
    FT_Error error =
        FT_New_Face(library, face->description.file, face->description.file_index, &source);
    if (error == FT_Err_Out_Of_Memory)
        return BATTEN_ERROR_MEMORY;
    face->source = error ? NULL : source;
    face->unusable = error || !FT_IS_SFNT(source) || !FT_IS_SCALABLE(source) ||
                     !source->units_per_EM || source->num_glyphs < 1;
    if (face->unusable) {
        bt_typeface_close(face);
        return BATTEN_OK;
    }

    face->outlines = calloc(source->num_glyphs, sizeof(const bt_path_t *));
    if (!face->outlines || !create_shaper(face)) {
        bt_typeface_close(face);
        return BATTEN_ERROR_MEMORY;
    }
    measure(face);
    return BATTEN_OK;
}

void
bt_typeface_close(bt_typeface_t *face)
{
    free(face->outlines);
    hb_font_destroy(face->shaper);
    if (face->source)
        FT_Done_Face(face->source);
    face->outlines = NULL;
    face->shaper = NULL;
    face->source = NULL;
}

bool
bt_typeface_has(const bt_typeface_t *face, uint32_t character)
{
    hb_codepoint_t glyph;
    if (face->shaper)
        return hb_font_get_nominal_glyph(face->shaper, character, &glyph);
    return !face->unusable && face->coverage && FcCharSetHasChar(face->coverage, character);
}

typedef struct {
    bt_builder_t *builder;
    double unit;
    bool drawing;
} pen_t;

static bt_point_t
in_ems(const pen_t *pen, const FT_Vector *point)
{
    return bt_xy(point->x * pen->unit, -point->y * pen->unit);
}

static void
end_contour(pen_t *pen)
{
    if (pen->drawing)
        bt_builder_close(pen->builder);
    pen->drawing = false;
}

static int
move_to(const FT_Vector *to, void *closure)
{
    pen_t *pen = closure;
    end_contour(pen);
    bt_builder_move(pen->builder, in_ems(pen, to));
    return 0;
}

static int
line_to(const FT_Vector *to, void *closure)
{
    pen_t *pen = closure;
    if (bt_same_point(pen->builder->current, in_ems(pen, to)))
        return 0; /* a lone anchor point, which a stroke would show as a dot */
    bt_builder_line(pen->builder, in_ems(pen, to));
    pen->drawing = true;
    return 0;
}

static int
quadratic_to(const FT_Vector *control, const FT_Vector *to, void *closure)
{
    pen_t *pen = closure;
    bt_builder_quadratic(pen->builder, in_ems(pen, control), in_ems(pen, to));
    pen->drawing = true;
    return 0;
}

static int
cubic_to(const FT_Vector *first, const FT_Vector *second, const FT_Vector *to, void *closure)
{
    pen_t *pen = closure;
    bt_builder_cubic(pen->builder, in_ems(pen, first), in_ems(pen, second), in_ems(pen, to));
    pen->drawing = true;
    return 0;
}

const bt_path_t *
bt_typeface_outline(bt_typeface_t *face, bt_builder_t *builder, uint32_t glyph)
{
    /* Doubled coordinates keep exact the midpoints that TrueType leaves implied. */
    static const FT_Outline_Funcs moves = {move_to, line_to, quadratic_to, cubic_to, .shift = 1};

    if (glyph >= face->source->num_glyphs)
        glyph = 0;
    if (face->outlines[glyph])
        return face->outlines[glyph];

    bt_path_t *path = bt_arena_alloc(builder->arena, 1, sizeof *path);
    FT_Error error = FT_Load_Glyph(face->source, glyph, FT_LOAD_NO_SCALE);
    if (!path || error == FT_Err_Out_Of_Memory)
        return NULL;
    if (!error) {
        pen_t pen = {builder, face->unit / 2, false};
        FT_Outline_Decompose(&face->source->glyph->outline, &moves, &pen);
        end_contour(&pen);
        if (bt_builder_finish(builder, path))
            return NULL;
    }
    return face->outlines[glyph] = path;
}
