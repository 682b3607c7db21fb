/* Text in its own font, which Cairo embeds as a subset, with the characters that were typed. */
#include "render/vector/cairo_backend.h"

#include <cairo-ft.h>
#include <stdlib.h>
#include <string.h>

#define FAINTEST (1.0 / 255) /* Cairo drops whatever has less alpha */

enum {
    /* Cairo places glyphs by their exact widths but stores those cut to thousandths of an em, so a
     * line drifts. It starts afresh, at an exact place, whenever the size changes at all. */
    GLYPHS_BETWEEN_FIXES = 8,
};

static void
close_library(void *library)
{
    FT_Done_FreeType(library);
}

/* Cairo would draw the glyphs of a colour font as images. It is given a face that hides its
 * colours, and closes that when it has done. */
static cairo_font_face_t *
open_without_color(const bt_font_t *font)
{
    static const cairo_user_data_key_t key;
    FT_Library library;
    FT_Face source;
    if (FT_Init_FreeType(&library))
        return NULL;
    cairo_font_face_t *face = NULL;
    if (!FT_New_Face(library, font->file, font->file_index, &source)) {
        source->face_flags &= ~FT_FACE_FLAG_COLOR;
        face = cairo_ft_font_face_create_for_ft_face(source, 0);
        if (!cairo_font_face_set_user_data(face, &key, library, close_library))
            return face;
    }
    cairo_font_face_destroy(face);
    FT_Done_FreeType(library);
    return NULL;
}

static cairo_font_face_t *
open_face(const bt_font_t *font)
{
    if (font->has_color)
        return open_without_color(font);
    FcPattern *pattern = FcPatternBuild(NULL, FC_FILE, FcTypeString, font->file, FC_INDEX,
                                        FcTypeInteger, font->file_index, NULL);
    if (!pattern)
        return NULL;
    cairo_font_face_t *face = cairo_ft_font_face_create_for_pattern(pattern);
    FcPatternDestroy(pattern);
    return face;
}

/* Returns NULL if memory runs out. */
static cairo_font_face_t *
find_face(bt_vector_device_t *device, const bt_font_t *font)
{
    uintptr_t key = (uintptr_t)font;
    void **slot = bt_map_slot(&device->known, &key, sizeof key);
    if (slot && !*slot && bt_array_reserve(&device->faces, 1, sizeof *slot)) {
        *slot = open_face(font);
        ((void **)device->faces.items)[device->faces.count++] = *slot;
    }
    return slot ? *slot : NULL;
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
    char *words;
    size_t parts; /* shown so far */
} setter_t;

/* The size of the text that the cluster from glyph @first to @end stands for. */
static size_t
cluster_size(const setter_t *setter, size_t first, size_t end)
{
    const bt_text_t *text = setter->text;
    size_t start = text->glyphs[first].cluster, stop = setter->length;
    if (text->right_to_left ? first > 0 : end < text->glyph_count)
        stop = text->glyphs[text->right_to_left ? first - 1 : end].cluster;
    return stop > start && bt_cairo_takes_text(text->text + start, stop - start) ? stop - start : 0;
}

static void
set_shape(setter_t *setter, const bt_glyph_t *glyph)
{
    cairo_matrix_t shape =
        bt_cairo_matrix(bt_matrix_multiply(setter->matrix, bt_glyph_matrix(setter->text, glyph)));
    shape.x0 = shape.y0 = 0;
    if (setter->parts++ % 2)
        cairo_matrix_scale(&shape, 1 + 1e-12, 1 + 1e-12);
    cairo_set_font_matrix(setter->cairo, &shape);
}

/* Shows a few clusters from glyph @first that are turned and stretched alike, and returns their
 * end. They go from left to right in any script, which is what viewers expect. */
static size_t
show_alike(setter_t *setter, size_t first)
{
    const bt_text_t *text = setter->text;
    const bt_glyph_t *glyphs = text->glyphs;
    cairo_text_cluster_t clusters[GLYPHS_BETWEEN_FIXES];
    size_t end = first, size = 0;
    int count = 0;
    while (end < text->glyph_count && end - first < GLYPHS_BETWEEN_FIXES &&
           glyphs[end].angle == glyphs[first].angle &&
           glyphs[end].x_scale == glyphs[first].x_scale) {
        size_t start = end;
        end = cluster_end(text, start);
        size_t bytes = cluster_size(setter, start, end);
        bytes = size + bytes <= setter->length ? bytes : 0;
        memcpy(setter->words + size, text->text + glyphs[start].cluster, bytes);
        size += bytes;
        clusters[count++] = (cairo_text_cluster_t){(int)bytes, (int)(end - start)};
        if (glyphs[start].index == 0)
            break; /* Cairo stores no width for the glyph of a missing character */
    }
    for (size_t i = first; i < end; i++) {
        bt_point_t at = bt_matrix_apply(&setter->matrix, bt_xy(glyphs[i].x, glyphs[i].y));
        setter->glyphs[i - first] = (cairo_glyph_t){glyphs[i].index, at.x, at.y};
    }
    set_shape(setter, &glyphs[first]);
    cairo_show_text_glyphs(setter->cairo, setter->words, (int)size, setter->glyphs,
                           (int)(end - first), clusters, count, 0);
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
bt_cairo_text(bt_vector_device_t *device, const bt_text_t *text, bt_matrix_t matrix,
              const bt_brush_t *fill)
{
    static const bt_brush_t unseen = {.color = {0.5, 0.5, 0.5, FAINTEST}};
    bt_simplify_region(device);
    setter_t setter = {
        .cairo = device->cairo,
        .text = text,
        .length = strlen(text->text),
        .matrix = matrix,
        .glyphs = calloc(text->glyph_count, sizeof *setter.glyphs),
        .words = malloc(strlen(text->text) + 1),
    };
    batten_status_t status = BATTEN_ERROR_MEMORY;
    cairo_font_face_t *face = find_face(device, text->font);
    if (face && setter.glyphs && setter.words) {
        cairo_save(setter.cairo);
        set_face(setter.cairo, face);
        status = bt_cairo_set_brush(device, fill ? fill : &unseen);
        for (size_t first = 0; first < text->glyph_count && !status;)
            first = show_alike(&setter, first);
        cairo_restore(setter.cairo);
    }
    free(setter.glyphs);
    free(setter.words);
    return bt_backend_verdict(device, status);
}
