/* Text stays text wherever a reader that has the same font will draw the same glyphs. */
#include "formats/svg/write/writer.h"

#include "base/encoding.h"

#include <stdio.h>
#include <string.h>

enum {
    NAME_SIZE = 256,
    MOST_CLUSTER_BYTES = 63,
};

/* A generic family follows the name, for readers that lack the font. */
static void
put_family(bt_svg_writer_t *writer, const char *family)
{
    char escaped[NAME_SIZE], list[NAME_SIZE + 16];
    size_t length = 0;
    for (const char *c = family; *c && length + 2 < sizeof escaped; c++) {
        if (*c == '\'' || *c == '\\')
            escaped[length++] = '\\';
        escaped[length++] = *c;
    }
    escaped[length] = '\0';
    const char *generic = strstr(family, "Mono")                               ? "monospace"
                          : strstr(family, "Serif") || strstr(family, "Roman") ? "serif"
                                                                               : "sans-serif";
    if (snprintf(list, sizeof list, "'%s', %s", escaped, generic) > 0)
        bt_xml_put(&writer->xml, "font-family", list);
}

static const char *
stretch_name(int percent)
{
    static const struct {
        int below;
        const char *name;
    } names[] = {{57, "ultra-condensed"},
                 {69, "extra-condensed"},
                 {82, "condensed"},
                 {94, "semi-condensed"},
                 {107, NULL},
                 {119, "semi-expanded"},
                 {138, "expanded"},
                 {175, "extra-expanded"}};
    for (size_t i = 0; i < BT_COUNT(names); i++)
        if (percent < names[i].below)
            return names[i].name;
    return "ultra-expanded";
}

/* An error in a size or an angle grows with the text, so the tolerance says nothing of it. */
static double
round_to_seven_digits(const bt_svg_writer_t *writer, double value)
{
    if (writer->dialect->exact || value == 0)
        return value;
    double scale = pow(10, 6 - floor(log10(fabs(value))));
    return isfinite(scale) ? round(value * scale) / scale : value;
}

static void
put_font(bt_svg_writer_t *writer, const bt_text_t *text)
{
    const bt_font_t *font = text->font;
    put_family(writer, font->family);
    bt_xml_put_exact(&writer->xml, "font-size", round_to_seven_digits(writer, text->size));
    if (font->weight != 400)
        bt_xml_put_exact(&writer->xml, "font-weight", font->weight);
    if (font->italic)
        bt_xml_put(&writer->xml, "font-style", "italic");
    if (stretch_name(font->stretch))
        bt_xml_put(&writer->xml, "font-stretch", stretch_name(font->stretch));
}

/* Whether @text has a character from @first to @last. */
static bool
has_character(const char *text, uint32_t first, uint32_t last)
{
    while (*text) {
        uint32_t code = bt_utf8_next(&text);
        if (code >= first && code <= last)
            return true;
    }
    return false;
}

/* The run is already in order, so its direction is forced on whatever might be read otherwise. */
static void
put_direction(bt_svg_writer_t *writer, const bt_text_t *text)
{
    if (text->right_to_left) {
        bt_xml_put(&writer->xml, "direction", "rtl");
        bt_xml_put(&writer->xml, "text-anchor", "end");
    }
    if (text->right_to_left || has_character(text->text, 0x590, 0x8ff) ||
        has_character(text->text, 0xfb1d, 0xfefc))
        bt_xml_put(&writer->xml, "unicode-bidi", "bidi-override");
}

static void
begin_text(bt_svg_writer_t *writer, const bt_text_t *text)
{
    const char *words = text->text;
    bt_xml_begin_text(&writer->xml, "text");
    put_font(writer, text);
    put_direction(writer, text);
    if (writer->dialect->exact && !bt_same_point(text->lift, bt_xy(0, 0)))
        bt_svg_put_numbers(writer, "lift", (double[]){text->lift.x, text->lift.y, text->lift.z}, 3);
    bt_svg_put_style(writer, text->style);
    if (text->style->crisp)
        bt_xml_put(&writer->xml, "text-rendering", "optimizeSpeed");
    if (words[0] == ' ' || words[strlen(words) - 1] == ' ' || strstr(words, "  "))
        bt_xml_put(&writer->xml, "xml:space", "preserve");
}

static void
put_positions(bt_svg_writer_t *writer, const bt_glyph_t *glyphs, size_t count)
{
    bool turned = false;
    bt_xml_begin_value(&writer->xml, "x");
    for (size_t i = 0; i < count; i++) {
        bt_xml_add(&writer->xml, i ? " " : "");
        bt_svg_add_number(writer, glyphs[i].x);
        turned |= glyphs[i].angle != 0;
    }
    bt_xml_end_value(&writer->xml);

    /* The last y and the last angle that are given hold for the rest. */
    size_t needed = count;
    while (needed > 1 && glyphs[needed - 1].y == glyphs[needed - 2].y)
        needed--;
    bt_xml_begin_value(&writer->xml, "y");
    for (size_t i = 0; i < needed; i++) {
        bt_xml_add(&writer->xml, i ? " " : "");
        bt_svg_add_number(writer, glyphs[i].y);
    }
    bt_xml_end_value(&writer->xml);
    if (!turned)
        return;

    for (needed = count; needed > 1 && glyphs[needed - 1].angle == glyphs[needed - 2].angle;)
        needed--;
    bt_xml_begin_value(&writer->xml, "rotate");
    for (size_t i = 0; i < needed; i++) {
        bt_xml_add(&writer->xml, i ? " " : "");
        bt_xml_add_exact(&writer->xml, round_to_seven_digits(writer, glyphs[i].angle * 180 / M_PI));
    }
    bt_xml_end_value(&writer->xml);
}

/* The number of bytes that glyph @index of a separable run stands for. */
static size_t
cluster_size(const bt_text_t *text, size_t index)
{
    const bt_glyph_t *glyph = &text->glyphs[index];
    return index + 1 < text->glyph_count ? glyph[1].cluster - glyph->cluster
                                         : strlen(text->text + glyph->cluster);
}

static bool
can_place_each_glyph(const bt_text_t *text)
{
    for (size_t i = 0; text->separable && i < text->glyph_count; i++)
        if (text->glyphs[i].x_scale != 1 || cluster_size(text, i) > MOST_CLUSTER_BYTES)
            return false;
    return text->separable;
}

/* Readers differ on how many places in a list a character beyond U+FFFF takes. */
static bool
has_one_glyph_for_each_character(const bt_text_t *text)
{
    size_t count = 0;
    for (const char *cursor = text->text; *cursor; count++)
        if (bt_utf8_next(&cursor) > 0xffff)
            return false;
    return count == text->glyph_count;
}

static void
write_clusters(bt_svg_writer_t *writer, const bt_text_t *text)
{
    for (size_t i = 0; i < text->glyph_count; i++) {
        char characters[MOST_CLUSTER_BYTES + 1] = "";
        memcpy(characters, text->text + text->glyphs[i].cluster, cluster_size(text, i));
        bt_xml_begin(&writer->xml, "tspan");
        put_positions(writer, &text->glyphs[i], 1);
        bt_xml_put_text(&writer->xml, characters);
        bt_xml_end(&writer->xml);
    }
}

void
bt_svg_write_text(bt_svg_writer_t *writer, const bt_text_t *text)
{
    if (writer->context->options->text_as_paths || !(text->plain || can_place_each_glyph(text))) {
        bt_svg_write_outlines(writer, text);
        return;
    }
    begin_text(writer, text);
    if (text->plain || has_one_glyph_for_each_character(text)) {
        put_positions(writer, text->glyphs, text->plain ? 1 : text->glyph_count);
        bt_xml_put_text(&writer->xml, text->text);
    } else {
        write_clusters(writer, text);
    }
    bt_xml_end(&writer->xml);
}
