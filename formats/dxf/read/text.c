/* TEXT, ATTRIB, ATTDEF and MTEXT. */
#include "formats/dxf/read/text.h"

#include "base/ascii.h"
#include "base/encoding.h"
#include "formats/dxf/colors.h"
#include "spline/recognize.h"

#define DEFAULT_HEIGHT 2.5
/* The depth of a descender, in capital heights. */
#define DESCENT (1.0 / 3)
/* The default colour on a dark ground is a little off white. Pure white text would be taken
 * to be invisible on white paper, and made black. */
#define PALE 0.9

enum {
    TEXT_BACKWARDS = 2,
    TEXT_UPSIDE_DOWN = 4,

    ALIGN_CENTER = 1,
    ALIGN_RIGHT = 2,
    ALIGN_BETWEEN = 3, /* scaled to run between the two points */
    ALIGN_MIDDLE = 4,
    ALIGN_FIT = 5, /* stretched to */

    ATTRIBUTE_INVISIBLE = 1,
    ATTRIBUTE_CONSTANT = 2,

    BACKGROUND_COLOR = 1,
    BACKGROUND_PAPER = 2,
    BACKGROUND_FRAME = 16,
};

static double
height_in(bt_dxf_reader_t *reader, bt_dxf_tags_t tags, const bt_dxf_style_t *style)
{
    double height = fabs(bt_dxf_number(tags, 40, 0));
    height = height > 0 ? height : style->height;
    height = height > 0 ? height : bt_dxf_number(bt_dxf_variable(reader, "$TEXTSIZE"), 40, 0);
    return height > 0 ? height : DEFAULT_HEIGHT;
}

/* One line */

/* Copies the characters up to the next code that turns a rule on or off, and returns them. */
static const char *
take_span(const char **cursor, char **out, bool is_gdt)
{
    const char *span = *out;
    while (**cursor && !((*cursor)[0] == '%' && (*cursor)[1] == '%' && (*cursor)[2] &&
                         strchr("uok", bt_lower((*cursor)[2])))) {
        uint32_t character = bt_dxf_next_character(cursor, is_gdt);
        if (character)
            *out += bt_utf8_put(*out, character < ' ' ? ' ' : character);
    }
    *(*out)++ = '\0';
    return span;
}

const char *
bt_dxf_plain_text(bt_arena_t *arena, const char *text)
{
    char *plain = bt_arena_alloc(arena, strlen(text) + 2, 3);
    for (char *out = plain; plain && *text;) {
        uint32_t character = bt_dxf_next_character(&text, false);
        out += character < ' ' ? 0 : bt_utf8_put(out, character);
    }
    return plain;
}

/* Cuts @string into copies of @look, and gives their number; or NULL if memory runs out. */
static bt_cad_text_t *
split_spans(bt_arena_t *arena, const char *string, bt_cad_text_t look, bool is_gdt, size_t *count)
{
    size_t most = 1;
    for (const char *code = string; (code = strstr(code, "%%")); code += 2)
        most++;
    bt_cad_text_t *spans = bt_arena_alloc(arena, most, sizeof *spans);
    char *out = bt_arena_alloc(arena, strlen(string) + 2, 3);
    if (!spans || !out)
        return NULL;
    for (*count = 0;; string += 3) {
        look.text = take_span(&string, &out, is_gdt);
        if (*look.text)
            spans[(*count)++] = look;
        if (!*string)
            return spans;
        char code = bt_lower(string[2]);
        look.underline ^= code == 'u';
        look.overline ^= code == 'o';
        look.strike ^= code == 'k';
    }
}

/* From a space in which the text starts at the origin and has its natural @width. */
static bt_affine_t
justify(bt_dxf_tags_t tags, int vertical, double width, double height)
{
    static const double rises[] = {0, -DESCENT, 0.5, 1};
    int horizontal = bt_dxf_int(tags, 72, 0), flags = bt_dxf_int(tags, 71, 0);
    bt_point_t first = bt_dxf_point(tags, 10);
    bt_point_t second = bt_dxf_find(tags, 11) ? bt_dxf_point(tags, 11) : first;
    bt_point_t scale = {flags & TEXT_BACKWARDS ? -1 : 1, flags & TEXT_UPSIDE_DOWN ? -1 : 1, 1};
    double angle = bt_radians(bt_dxf_number(tags, 50, 0));

    if (horizontal == ALIGN_BETWEEN || horizontal == ALIGN_FIT) {
        bt_point_t line = bt_xy(second.x - first.x, second.y - first.y);
        double factor = bt_norm(line) / width;
        if (!(factor > 0 && isfinite(factor)))
            return bt_dxf_placement(first, scale, angle);
        scale = (bt_point_t){scale.x * factor, scale.y * (horizontal == ALIGN_FIT ? 1 : factor), 1};
        return bt_dxf_placement(scale.x < 0 ? second : first, scale, atan2(line.y, line.x));
    }

    double share = horizontal == ALIGN_RIGHT                                  ? 1
                   : horizontal == ALIGN_CENTER || horizontal == ALIGN_MIDDLE ? 0.5
                                                                              : 0;
    double rise = horizontal == ALIGN_MIDDLE ? 0.5 : rises[vertical & 3];
    bt_affine_t map = bt_dxf_placement(horizontal || vertical ? second : first, scale, angle);
    map.origin = bt_affine_apply(&map, bt_xy(-share * width, -rise * height));
    return map;
}

static batten_status_t
add_line(const bt_dxf_entity_t *entity, const bt_cad_place_t *place, bt_dxf_tags_t tags,
         const char *raw, int vertical)
{
    const bt_dxf_style_t *style = bt_dxf_style(entity->reader, bt_dxf_string(tags, 7));
    bt_cad_text_t look = {.family = style->family,
                          .font = style->font,
                          .bold = style->bold,
                          .italic = style->italic,
                          .height = height_in(entity->reader, tags, style),
                          .stretch = fabs(bt_dxf_number(tags, 41, 1)),
                          .slant = bt_radians(bt_dxf_number(tags, 51, 0))};
    size_t count = 0;
    const char *string = bt_dxf_decode(entity->reader, entity->scratch, raw);
    bt_cad_text_t *spans =
        string ? split_spans(entity->scratch, string, look, style->is_gdt, &count) : NULL;
    batten_status_t status = spans ? BATTEN_OK : BATTEN_ERROR_MEMORY;

    double width = 0;
    bool needs_width = count > 1 || bt_dxf_int(tags, 72, 0) != 0;
    for (size_t i = 0; !status && needs_width && i < count; i++) {
        double advance = 0;
        spans[i].anchor.x = width;
        status = bt_cad_measure_text(entity->cad, &spans[i], place->line, &advance);
        width += advance;
    }
    bt_affine_t frame = bt_dxf_frame(tags), map = justify(tags, vertical, width, look.height);
    map = bt_affine_multiply(&frame, &map);
    bt_cad_place_t justified = bt_cad_within(place, &map);
    for (size_t i = 0; !status && i < count; i++)
        status = bt_cad_add_text(entity->cad, &justified, &spans[i]);
    return status;
}

batten_status_t
bt_dxf_draw_text(const bt_dxf_entity_t *entity)
{
    bt_dxf_tags_t tags = entity->tags;
    return add_line(entity, &entity->place, tags, bt_dxf_string(tags, 1), bt_dxf_int(tags, 73, 0));
}

batten_status_t
bt_dxf_add_attribute(const bt_dxf_entity_t *entity, const bt_cad_place_t *place, bt_dxf_tags_t tags,
                     const char *value)
{
    if (bt_dxf_int(tags, 70, 0) & ATTRIBUTE_INVISIBLE)
        return BATTEN_OK;
    /* From 2018 on, codes 11, 71 and 72 come again after a 280, with other meanings. */
    return add_line(entity, place, bt_dxf_before(tags, 280, NULL), value, bt_dxf_int(tags, 74, 0));
}

/* Paragraphs */

bt_affine_t
bt_dxf_text_frame(bt_point_t origin, bt_point_t direction, bt_point_t normal)
{
    bt_affine_t frame = bt_frame_from_normal(normal);
    bt_point_t up = bt_normalize(bt_cross(frame.z, direction));
    if (bt_norm(up) > 0) {
        frame.y = up;
        frame.x = bt_cross(up, frame.z);
    }
    frame.origin = origin;
    return frame;
}

/* Every 3 and then the 1, joined before they are decoded, as a character may straddle two. */
static const char *
join_text(const bt_dxf_entity_t *entity, bt_dxf_tags_t tags)
{
    size_t size = 1;
    for (const bt_dxf_tag_t *tag = tags.first; tag < tags.end; tag++)
        size += tag->code == 1 || tag->code == 3 ? strlen(tag->string) : 0;
    char *raw = bt_arena_alloc(entity->scratch, size, 1), *end = raw;
    if (!raw)
        return NULL;
    for (int code = 3; code >= 1; code -= 2)
        for (const bt_dxf_tag_t *tag = tags.first; tag < tags.end; tag++)
            end = tag->code == code ? stpcpy(end, tag->string) : end;
    return bt_dxf_decode(entity->reader, entity->scratch, raw);
}

/* Before 2018 each column is an MTEXT of its own; since then they are in an embedded object. */
static bool
read_columns(const bt_dxf_entity_t *entity, bt_dxf_mtext_t *mtext)
{
    bt_dxf_tags_t tags = bt_dxf_before(entity->record->extra, 1001, NULL);
    if (!bt_dxf_is(entity->record, "MTEXT") || bt_dxf_int(tags, 71, 0) == 0)
        return true;
    mtext->width = fabs(bt_dxf_number(tags, 44, mtext->width));
    mtext->gutter = bt_dxf_number(tags, 45, 0);
    mtext->column_heights = bt_dxf_numbers(entity->scratch, tags, bt_dxf_find(tags, 46) ? 46 : 41,
                                           &mtext->column_count);
    return mtext->column_heights;
}

static bt_paint_t
background_of(const bt_dxf_entity_t *entity, bt_dxf_tags_t tags)
{
    bt_paint_t paint = bt_dxf_find(tags, 421)
                           ? bt_solid(bt_dxf_color((uint32_t)bt_dxf_int(tags, 421, 0)))
                           : bt_dxf_indexed_paint(entity, bt_dxf_int(tags, 63, BT_DXF_WHITE));
    bool is_paper = bt_dxf_int(tags, 90, 0) & BACKGROUND_PAPER || paint.kind == BT_PAINT_INK;
    return is_paper ? bt_dxf_paper(entity) : paint;
}

/* The default colour must contrast with the text's own background, if it has one. */
static bt_paint_t
paint_of(const bt_dxf_entity_t *entity, bt_dxf_tags_t tags)
{
    int flags = bt_dxf_int(tags, 90, 0) & (BACKGROUND_COLOR | BACKGROUND_PAPER);
    if (flags != BACKGROUND_COLOR || entity->place.pen.paint.kind != BT_PAINT_INK)
        return entity->place.pen.paint;
    double level = bt_color_is_dark(background_of(entity, tags).color) ? PALE : 0;
    return bt_solid((bt_color_t){level, level, level, 1});
}

static batten_status_t
add_background(const bt_dxf_entity_t *entity, bt_cad_place_t place, bt_dxf_tags_t tags,
               bt_rect_t box, double height)
{
    int flags = bt_dxf_int(tags, 90, 0);
    if (!(box.width > 0))
        return BATTEN_OK;
    double margin = (bt_dxf_number(tags, 45, 1.5) - 1) * height;
    bt_path_t path;
    batten_status_t status =
        bt_path_from_rect(entity->scratch,
                          (bt_rect_t){box.x - margin, box.y - margin, box.width + 2 * margin,
                                      box.height + 2 * margin},
                          &path);

    bt_cad_place_t fill = place;
    fill.pen.paint = background_of(entity, tags);
    if (!status && flags & (BACKGROUND_COLOR | BACKGROUND_PAPER))
        status = bt_cad_add_fill(entity->cad, &fill, &path);
    if (!status && flags & BACKGROUND_FRAME)
        status = bt_cad_add_path(entity->cad, &place, &path);
    return status;
}

static batten_status_t
add_paragraphs(const bt_dxf_entity_t *entity, bt_dxf_tags_t tags)
{
    const bt_dxf_style_t *style = bt_dxf_style(entity->reader, bt_dxf_string(tags, 7));
    bt_dxf_mtext_t mtext = {.text = join_text(entity, tags),
                            .style = style,
                            .paint = paint_of(entity, tags),
                            .height = height_in(entity->reader, tags, style),
                            .width = fabs(bt_dxf_number(tags, 41, 0)),
                            .spacing = bt_dxf_number(tags, 44, 1),
                            .attachment = bt_dxf_int(tags, 71, 1)};
    if (!mtext.text || !read_columns(entity, &mtext))
        return BATTEN_ERROR_MEMORY;

    bt_point_t direction = bt_dxf_point(tags, 11);
    if (bt_norm(direction) == 0) {
        double angle = bt_radians(bt_dxf_number(tags, 50, 0));
        bt_affine_t object = bt_dxf_frame(tags);
        direction = bt_affine_vector(&object, bt_xy(cos(angle), sin(angle)));
    }
    bt_affine_t frame =
        bt_dxf_text_frame(bt_dxf_point(tags, 10), direction, bt_dxf_point(tags, 210));
    bt_cad_place_t place = bt_cad_within(&entity->place, &frame);
    bt_dxf_layout_t layout;
    batten_status_t status = bt_dxf_lay_out(entity, &mtext, &layout);
    if (!status && bt_dxf_int(tags, 90, 0))
        status = add_background(entity, place, tags, layout.box, mtext.height);
    return status ? status : bt_dxf_add_layout(entity, &place, &layout);
}

batten_status_t
bt_dxf_draw_mtext(const bt_dxf_entity_t *entity)
{
    return add_paragraphs(entity, entity->tags);
}

/* An attribute of several lines has them in an embedded MTEXT. */
batten_status_t
bt_dxf_draw_attribute(const bt_dxf_entity_t *entity)
{
    bt_dxf_tags_t embedded = bt_dxf_before(entity->record->extra, 1001, NULL);
    if (*bt_dxf_string(embedded, 1) && !(bt_dxf_int(entity->tags, 70, 0) & ATTRIBUTE_INVISIBLE))
        return add_paragraphs(entity, embedded);
    return bt_dxf_add_attribute(entity, &entity->place, entity->tags,
                                bt_dxf_string(entity->tags, 1));
}

/* In a block only a constant one shows, as no ATTRIB stands for it. Elsewhere it shows its tag. */
batten_status_t
bt_dxf_draw_attribute_definition(const bt_dxf_entity_t *entity)
{
    if (entity->cad->depth == 0)
        return bt_dxf_add_attribute(entity, &entity->place, entity->tags,
                                    bt_dxf_string(entity->tags, 2));
    bool is_constant = bt_dxf_int(entity->tags, 70, 0) & ATTRIBUTE_CONSTANT;
    return is_constant ? bt_dxf_draw_attribute(entity) : BATTEN_OK;
}
