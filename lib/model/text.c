#include "model/text.h"

bt_matrix_t
bt_glyph_matrix(const bt_text_t *text, const bt_glyph_t *glyph)
{
    double width = text->size * glyph->x_scale;
    bt_matrix_t shape = {width, 0, -width * text->font->slant, text->size, 0, 0};
    bt_matrix_t matrix = bt_matrix_multiply(bt_rotation(glyph->angle), shape);
    matrix.e = glyph->x;
    matrix.f = glyph->y;
    return matrix;
}

batten_status_t
bt_text_outline(bt_arena_t *arena, const bt_text_t *text, bt_path_t *path)
{
    size_t count = 0;
    for (size_t i = 0; i < text->glyph_count; i++)
        count += text->glyphs[i].outline->count;
    *path = (bt_path_t){bt_arena_alloc(arena, count, sizeof(bt_contour_t)), 0};
    if (!path->contours)
        return BATTEN_ERROR_MEMORY;

    for (size_t i = 0; i < text->glyph_count; i++) {
        bt_affine_t map = bt_affine_from_matrix(bt_glyph_matrix(text, &text->glyphs[i]));
        bt_path_t placed;
        batten_status_t status = bt_path_transform(arena, text->glyphs[i].outline, &map, &placed);
        if (status)
            return status;
        for (size_t j = 0; j < placed.count; j++)
            path->contours[path->count++] = placed.contours[j];
    }
    return BATTEN_OK;
}
