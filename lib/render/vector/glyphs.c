/* Text in its own font, which Cairo embeds as a subset, with the characters that were typed. */
#include "render/common.h"
#include "render/vector/easel.h"

#include <cairo-ft.h>
#include <stdlib.h>
#include <string.h>

#define FAINTEST (1.0 / 255) /* Cairo drops whatever has less alpha */

enum {
    /* Cairo places glyphs by their exact widths but stores those cut to thousandths of an em, so a
     * line drifts. It starts afresh, at an exact place, whenever the size changes at all. */
    GLYPHS_BETWEEN_FIXES = 8,
};

static cairo_font_face_t *
open_face(const bt_font_t *font)
{
    FcPattern *pattern = FcPatternBuild(NULL, FC_FILE, FcTypeString, font->file, FC_INDEX,
                                        FcTypeInteger, font->file_index, NULL);
    if (!pattern)
        return NULL;
    cairo_font_face_t *face = cairo_ft_font_face_create_for_pattern(pattern);
    FcPatternDestroy(pattern);
    return face;
}

/* Returns NULL if it cannot be had. */
static cairo_font_face_t *
find_face(bt_easel_t *easel, const bt_font_t *font)
{
    uintptr_t key = (uintptr_t)font;
    void **slot = font->file ? bt_map_slot(&easel->known, &key, sizeof key) : NULL;
    if (slot && !*slot && bt_array_reserve(&easel->faces, 1, sizeof *slot)) {
        *slot = open_face(font);
        bt_array_append(&easel->faces, slot, 1, sizeof *slot);
    }
    return slot && *slot && !cairo_font_face_status(*slot) ? *slot : NULL;
}

/* Of a variable font, Cairo would embed the default instance in place of the one that is named. */
bool
bt_easel_has_font(bt_easel_t *easel, const bt_text_t *text)
{
    return text->font->file_index >> 16 == 0 && find_face(easel, text->font);
}

/* The end of the cluster that starts at glyph @first. */
static size_t
cluster_end(const bt_text_t *text, size_t first)
{
    size_t end = first + 1;
    while (end < text->glyph_count && text->glyphs[end].cluster == text->glyphs[first].cluster)
        end++;
    return end;
}

typedef struct {
    cairo_t *cairo;
    const bt_text_t *text;
    size_t length; /* of the text */
    bt_matrix_t matrix;
    cairo_glyph_t *glyphs;
    cairo_text_cluster_t *clusters;
    size_t parts; /* shown so far */
} setter_t;

/* The offset in the text at which the glyphs from @first to @end stop. */
static size_t
text_end(const setter_t *setter, size_t first, size_t end)
{
    const bt_text_t *text = setter->text;
    if (text->right_to_left)
        return first > 0 ? text->glyphs[first - 1].cluster : setter->length;
    return end < text->glyph_count ? text->glyphs[end].cluster : setter->length;
}

/* Shows a few clusters from glyph @first that are turned and stretched alike. Returns their end. */
static size_t
show_alike(setter_t *setter, size_t first)
{
    const bt_text_t *text = setter->text;
    const bt_glyph_t *glyphs = text->glyphs;
    size_t end = first, count = 0;
    bool in_order = true;
    while (end < text->glyph_count && end - first < GLYPHS_BETWEEN_FIXES &&
           glyphs[end].angle == glyphs[first].angle &&
           glyphs[end].x_scale == glyphs[first].x_scale) {
        size_t start = end;
        end = cluster_end(text, start);
        int bytes = (int)text_end(setter, start, end) - (int)glyphs[start].cluster;
        setter->clusters[count++] = (cairo_text_cluster_t){bytes, (int)(end - start)};
        in_order = in_order && bytes > 0;
    }
    for (size_t i = first; i < end; i++) {
        bt_point_t at = bt_matrix_apply(&setter->matrix, bt_xy(glyphs[i].x, glyphs[i].y));
        setter->glyphs[i - first] = (cairo_glyph_t){glyphs[i].index, at.x, at.y};
    }

    cairo_matrix_t shape =
        bt_cairo_matrix(bt_matrix_multiply(setter->matrix, bt_glyph_matrix(text, &glyphs[first])));
    shape.x0 = shape.y0 = 0;
    if (setter->parts++ % 2)
        cairo_matrix_scale(&shape, 1 + 1e-12, 1 + 1e-12);
    cairo_set_font_matrix(setter->cairo, &shape);
    if (!in_order) {
        cairo_show_glyphs(setter->cairo, setter->glyphs, (int)(end - first));
        return end;
    }

    /* Cairo takes the clusters in the order of the text. */
    for (size_t i = 0; text->right_to_left && i < count / 2; i++) {
        cairo_text_cluster_t swapped = setter->clusters[i];
        setter->clusters[i] = setter->clusters[count - 1 - i];
        setter->clusters[count - 1 - i] = swapped;
    }
    size_t start = glyphs[text->right_to_left ? end - 1 : first].cluster;
    cairo_show_text_glyphs(setter->cairo, text->text + start,
                           (int)(text_end(setter, first, end) - start), setter->glyphs,
                           (int)(end - first), setter->clusters, (int)count,
                           text->right_to_left ? CAIRO_TEXT_CLUSTER_FLAG_BACKWARD : 0);
    return end;
}

static void
set_face(cairo_t *cairo, cairo_font_face_t *face)
{
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_set_font_options(cairo, options);
    cairo_font_options_destroy(options);
    cairo_set_font_face(cairo, face);
}

batten_status_t
bt_easel_text(bt_easel_t *easel, const bt_text_t *text, bt_matrix_t matrix, const bt_brush_t *fill)
{
    static const bt_brush_t unseen = {.color = {0.5, 0.5, 0.5, FAINTEST}};
    setter_t setter = {
        .cairo = easel->cairo,
        .text = text,
        .length = strlen(text->text),
        .matrix = matrix,
        .glyphs = calloc(text->glyph_count, sizeof *setter.glyphs),
        .clusters = calloc(text->glyph_count, sizeof *setter.clusters),
    };
    batten_status_t status = BATTEN_ERROR_MEMORY;
    if (setter.glyphs && setter.clusters) {
        cairo_save(setter.cairo);
        set_face(setter.cairo, find_face(easel, text->font));
        status = bt_easel_set_brush(easel, fill ? fill : &unseen);
        for (size_t first = 0; first < text->glyph_count && !status;)
            first = show_alike(&setter, first);
        cairo_restore(setter.cairo);
    }
    free(setter.glyphs);
    free(setter.clusters);
    return bt_easel_verdict(easel, status);
}
