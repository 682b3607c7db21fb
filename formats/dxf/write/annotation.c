/* Annotation, as entities that a cutter will not take for outlines: LEADER, HATCH and TEXT. */
#include "formats/dxf/write/writer.h"

#include "base/ascii.h"
#include "base/encoding.h"
#include "spline/recognize.h"

#include <stdio.h>

/* These sizes, in ems, serve for a font that cannot be measured. */
#define USUAL_CAP_HEIGHT 0.7

enum {
    LONGEST_TEXT = 250, /* characters */
    TEXT_BACKWARDS = 2,
};

/* A leader with no arrowhead and no text is a plain polyline. */
batten_status_t
bt_dxf_put_leaders(bt_dxf_writer_t *writer, const bt_path_t *path)
{
    for (const bt_contour_t *contour = path->contours; contour < path->contours + path->count;
         contour++) {
        bt_dxf_tracing_t tracing = {.slack = bt_dxf_slack(writer, contour), .approximates = true};
        batten_status_t status = bt_dxf_trace(writer, contour, &tracing);
        if (status)
            return status;
        const bt_dxf_vertex_t *vertices = writer->vertices.items;
        size_t count = writer->vertices.count;
        if (count == 1) {
            bt_dxf_start_entity(writer, "POINT", "AcDbPoint");
            bt_dxf_put_point(writer, 10, vertices[0].point);
            continue;
        }
        bt_affine_t plane;
        bt_dxf_find_plane(contour, 1, tracing.slack, &plane);
        bt_dxf_start_entity(writer, "LEADER", "AcDbLeader");
        bt_dxf_put_tags(writer, "3 STANDARD|71 0|72 0|73 3|74 0|75 0");
        bt_dxf_put_int(writer, 76, (long)count);
        for (size_t i = 0; i < count; i++)
            bt_dxf_put_point(writer, 10, vertices[i].point);
        bt_dxf_put_normal(writer, &plane);
    }
    return BATTEN_OK;
}

static batten_status_t
put_loop(bt_dxf_writer_t *writer, const bt_contour_t *loop, const bt_affine_t *plane)
{
    bt_contour_t closed = {loop->curves, loop->count, true};
    bt_dxf_tracing_t tracing = {plane, bt_dxf_slack(writer, loop), true};
    batten_status_t status = bt_dxf_trace(writer, &closed, &tracing);
    if (status)
        return status;
    const bt_dxf_vertex_t *vertices = writer->vertices.items;
    size_t count = writer->vertices.count - (writer->vertices.count > 1);
    bt_dxf_put_tags(writer, "92 2|72 1|73 1");
    bt_dxf_put_int(writer, 93, (long)count);
    for (size_t i = 0; i < count; i++) {
        bt_dxf_put_xy(writer, 10, bt_affine_into_frame(plane, vertices[i].point));
        bt_dxf_put_real(writer, 42, vertices[i].bulge);
    }
    bt_dxf_put_int(writer, 97, 0);
    return BATTEN_OK;
}

static batten_status_t
put_hatch(bt_dxf_writer_t *writer, const bt_contour_t *loops, size_t count)
{
    bt_affine_t plane;
    bt_dxf_find_plane(loops, count, writer->tolerance, &plane);
    bt_dxf_start_entity(writer, "HATCH", "AcDbHatch");
    bt_dxf_put_point(writer, 10, (bt_point_t){0, 0, bt_dot(loops->curves[0].points[0], plane.z)});
    bt_dxf_put_point(writer, 210, plane.z);
    bt_dxf_put_tags(writer, "2 SOLID|70 1|71 0");
    bt_dxf_put_int(writer, 91, (long)count);
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < count; i++)
        status = put_loop(writer, &loops[i], &plane);
    bt_dxf_put_tags(writer, "75 0|76 1|98 0");
    return status;
}

/* A hatch has only the even-odd rule. Annotation that is filled by the other is a union of parts.
 */
batten_status_t
bt_dxf_put_fill(bt_dxf_writer_t *writer, const bt_path_t *path, bool even_odd)
{
    size_t step = even_odd ? path->count : 1;
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < path->count; i += step)
        status = put_hatch(writer, &path->contours[i], step);
    return status;
}

/* Text */

/* DXF gives text the height of its capitals. */
static batten_status_t
measure_capitals(bt_dxf_writer_t *writer, bt_dxf_font_t *style)
{
    if (!writer->shaper)
        writer->shaper = bt_fonts_create(writer->context, &writer->arena);
    if (!writer->shaper)
        return BATTEN_ERROR_MEMORY;
    bt_label_t label = {.text = " ",
                        .family = style->font->family,
                        .bold = style->font->weight >= 600,
                        .italic = style->font->italic,
                        .size = 1,
                        .style = &bt_default_pen};
    bt_label_metrics_t metrics = {0};
    batten_status_t status = bt_label_add(writer->shaper, &label, NULL, &metrics);
    style->cap_height = metrics.cap_height > 0 ? metrics.cap_height : USUAL_CAP_HEIGHT;
    return status;
}

static batten_status_t
find_style(bt_dxf_writer_t *writer, const bt_font_t *font, const bt_dxf_font_t **result)
{
    uintptr_t key = (uintptr_t)font;
    void **slot = bt_map_slot(&writer->fonts_by_face, &key, sizeof key);
    *result = slot ? *slot : NULL;
    if (!slot || *slot)
        return slot ? BATTEN_OK : BATTEN_ERROR_MEMORY;

    bt_dxf_font_t *style = bt_arena_alloc(&writer->arena, 1, sizeof *style);
    if (!style || !bt_array_append(&writer->fonts, &style, 1, sizeof(void *)))
        return BATTEN_ERROR_MEMORY;
    snprintf(style->name, sizeof style->name, "FONT%zu", writer->fonts.count);
    style->font = font;
    *result = *slot = style;
    return measure_capitals(writer, style);
}

/* Takes up to a TEXT's worth of *@cursor, with the characters that would start a code made plain.
 */
static void
escape(const char **cursor, char text[LONGEST_TEXT * 7 + 1])
{
    for (int count = 0; **cursor && count < LONGEST_TEXT; count++) {
        uint32_t character = bt_utf8_next(cursor);
        char next = bt_lower(**cursor);
        if (character == '%' && next == '%')
            text = stpcpy(text, "%%%");
        else if (character == '^')
            text = stpcpy(text, "^ ");
        else if (character == '\\' && (next == 'u' || next == 'm') && (*cursor)[1] == '+')
            text = stpcpy(text, "%%092");
        else
            text += bt_utf8_put(text, character);
    }
    *text = '\0';
}

/* The axes of the text's plane are @along its baseline and @up its strokes, each one em long. */
static void
put_line_of_text(bt_dxf_writer_t *writer, const char *string, const bt_dxf_font_t *style,
                 bt_point_t origin, bt_point_t along, bt_point_t up)
{
    bt_point_t normal = bt_cross(along, up);
    bool is_mirrored = normal.z < 0;
    bt_affine_t frame = bt_frame_from_normal(bt_scale(normal, is_mirrored ? -1 : 1));
    double width = bt_norm(along), height = bt_norm(normal) / width;
    bt_point_t baseline = bt_affine_into_frame(&frame, bt_scale(along, is_mirrored ? -1 : 1));
    double slant = atan2(bt_dot(along, up) / width, height);

    bt_dxf_start_entity(writer, "TEXT", "AcDbText");
    bt_dxf_put_point(writer, 10, bt_affine_into_frame(&frame, origin));
    bt_dxf_put_real(writer, 40, height * style->cap_height);
    bt_dxf_put_string(writer, 1, string);
    if (baseline.y != 0 || baseline.x < 0)
        bt_dxf_put_real(writer, 50, atan2(baseline.y, baseline.x) * (180 / M_PI));
    if (fabs(width / height - 1) > 1e-9)
        bt_dxf_put_real(writer, 41, width / height);
    if (fabs(slant) > 1e-9)
        bt_dxf_put_real(writer, 51, slant * (180 / M_PI));
    bt_dxf_put_string(writer, 7, style->name);
    if (is_mirrored)
        bt_dxf_put_int(writer, 71, TEXT_BACKWARDS);
    bt_dxf_put_normal(writer, &frame);
    bt_dxf_put_class(writer, "AcDbText");
}

batten_status_t
bt_dxf_put_text(bt_dxf_writer_t *writer, const bt_text_t *text, const bt_affine_t *map)
{
    bt_point_t along = bt_scale(map->x, text->size), up = bt_scale(map->y, -text->size);
    if (text->glyph_count == 0 || !(bt_norm(bt_cross(along, up)) > 0))
        return BATTEN_OK;
    const bt_dxf_font_t *style;
    batten_status_t status = find_style(writer, text->font, &style);
    const bt_glyph_t *glyph = text->glyphs, *last = glyph + text->glyph_count - 1;
    for (const char *cursor = text->text; !status && *cursor;) {
        while (!text->right_to_left && glyph < last &&
               glyph->cluster < (size_t)(cursor - text->text))
            glyph++;
        char string[LONGEST_TEXT * 7 + 1];
        escape(&cursor, string);
        bt_point_t origin = bt_affine_apply(map, bt_xy(glyph->x, glyph->y));
        bt_box_add(&writer->extent, origin);
        put_line_of_text(writer, string, style, origin, along, up);
    }
    return status;
}
