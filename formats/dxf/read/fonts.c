/* Text styles, the fonts that stand in for AutoCAD's, and special characters. */
#include "formats/dxf/read/text.h"

#include "base/ascii.h"
#include "base/encoding.h"

#include <stdio.h>

#define PLAIN "Liberation Sans, Arial, Helvetica, sans-serif"
#define NARROW "Liberation Sans Narrow, Arial Narrow, " PLAIN
#define SERIF "Liberation Serif, Times New Roman, serif"
#define MONO "Liberation Mono, Courier New, monospace"

enum {
    LONGEST_NAME = 64,
    STYLE_IS_VERTICAL = 4,
    FONT_IS_ITALIC = 1 << 24,
    FONT_IS_BOLD = 1 << 25,
};

/* Fonts are matched by the start of the file's name. The stroke fonts (SHX) are drawn with outline
 * fonts of about their width. */
static const struct {
    const char *start, *family;
} font_files[] = {
    {"arialn", NARROW},
    {"arial", PLAIN},
    {"times", SERIF},
    {"cour", MONO},
    {"mono", MONO},
    {"isocp", "ISOCPEUR, " NARROW},
    {"isoct", MONO},
    {"txt", PLAIN},
    {"simplex", PLAIN},
    {"romans", PLAIN},
    {"romand", PLAIN},
    {"romanc", SERIF},
    {"romant", SERIF},
    {"complex", SERIF},
    {"italic", SERIF},
    {"simsun", "SimSun, " PLAIN},
    {"msgothic", "MS Gothic, " PLAIN},
    {"gothic.", "Century Gothic, " PLAIN},
    {"dejavusans.", "DejaVu Sans, " PLAIN},
    {"liberationsans", PLAIN},
    {"liberationserif", SERIF},
    {"liberationmono", MONO},
};

static bool
ends_with(const char *text, size_t length, const char *end)
{
    return length >= strlen(end) &&
           bt_text_is_caseless(text + length - strlen(end), strlen(end), end);
}

static bool
starts_with(const char *text, size_t length, const char *start)
{
    return length >= strlen(start) && bt_text_is_caseless(text, strlen(start), start);
}

/* Gives @style a font that may be installed, with the plain one to stand in. */
static bool
ask_for_font(bt_arena_t *arena, const char *name, size_t length, bool is_true_type,
             bt_dxf_style_t *style)
{
    char list[LONGEST_NAME + sizeof PLAIN + 8];
    snprintf(list, sizeof list, "\"%.*s\", " PLAIN, (int)length, name);
    style->family = bt_arena_string(arena, list);
    style->font = is_true_type ? bt_arena_text(arena, name, length) : NULL;
    return style->family && (style->font || !is_true_type);
}

bool
bt_dxf_set_font(bt_arena_t *arena, const char *name, size_t length, bool is_family,
                bt_dxf_style_t *style)
{
    for (size_t i = length; i-- > 0;) {
        if (name[i] == '/' || name[i] == '\\') {
            length -= i + 1;
            name += i + 1;
            break;
        }
    }
    bool is_file = length > 4 && name[length - 4] == '.';
    size_t stem = is_file ? length - 4 : length;
    style->is_gdt = bt_text_is_caseless(name, stem, "gdt") || starts_with(name, stem, "amgdt");
    style->bold = ends_with(name, stem, "bd") || ends_with(name, stem, "-bold");
    style->italic = starts_with(name, stem, "italic") || ends_with(name, stem, "-italic");

    style->family = style->font = NULL;
    for (size_t i = 0; !style->family && i < BT_COUNT(font_files); i++)
        if (is_file ? starts_with(name, length, font_files[i].start)
                    : bt_text_is_caseless(name, length, font_files[i].start))
            style->family = font_files[i].family;
    if (style->family)
        return true;
    style->family = PLAIN;
    if (ends_with(name, length, ".shx") || stem == 0 || stem > LONGEST_NAME ||
        memchr(name, '"', stem))
        return true;
    /* A file with no extension is a stroke font. */
    return ask_for_font(arena, name, stem, (is_family || is_file) && !style->is_gdt, style);
}

/* A TrueType font has its family in the extended data, besides or in place of a file's name. */
const bt_dxf_style_t *
bt_dxf_make_style(bt_dxf_reader_t *reader, const bt_dxf_record_t *record)
{
    bt_dxf_tags_t data = bt_dxf_extended(record, "ACAD");
    bt_dxf_style_t style = {.height = fabs(bt_dxf_number(record->tags, 40, 0)),
                            .stretch = fabs(bt_dxf_number(record->tags, 41, 1)),
                            .slant = bt_radians(bt_dxf_number(record->tags, 50, 0))};
    const char *family = bt_dxf_string(data, 1000);
    const char *name =
        bt_dxf_decode(reader, &reader->arena, *family ? family : bt_dxf_string(record->tags, 3));
    if (!name || !bt_dxf_set_font(&reader->arena, name, strlen(name), *family, &style))
        return NULL;
    style.is_vertical = bt_dxf_int(record->tags, 70, 0) & STYLE_IS_VERTICAL;
    style.bold |= (bt_dxf_int(data, 1071, 0) & FONT_IS_BOLD) != 0;
    style.italic |= (bt_dxf_int(data, 1071, 0) & FONT_IS_ITALIC) != 0;
    return bt_arena_copy(&reader->arena, &style, 1, sizeof style);
}

const bt_dxf_style_t *
bt_dxf_style(bt_dxf_reader_t *reader, const char *name)
{
    static const bt_dxf_style_t plain = {.family = PLAIN, .stretch = 1};
    const bt_dxf_style_t *style = bt_dxf_look_up(reader, BT_DXF_STYLES, name);
    style = style ? style : bt_dxf_look_up(reader, BT_DXF_STYLES, "standard");
    if (style && style->is_vertical)
        bt_warn(reader->context, 0, "vertical text is drawn across");
    return style ? style : &plain;
}

/* The code that follows "%%" at *@cursor: a letter, or a number of three digits. */
static uint32_t
read_percent_code(const char **cursor)
{
    const char *code = *cursor + 2;
    if (bt_is_digit(code[0]) && bt_is_digit(code[1]) && bt_is_digit(code[2])) {
        static const uint32_t from_127[] = {0xb0, 0xb1, 0xd8};
        uint32_t number = (uint32_t)((code[0] - '0') * 100 + (code[1] - '0') * 10 + code[2] - '0');
        *cursor += 5;
        return number >= 127 && number <= 129 ? from_127[number - 127] : number < ' ' ? 0 : number;
    }
    static const char letters[] = "cdp%uok";
    static const uint32_t characters[] = {0xd8, 0xb0, 0xb1, '%', 0, 0, 0};
    const char *letter = *code ? strchr(letters, bt_lower(*code)) : NULL;
    *cursor += letter ? 3 : 1;
    return letter ? characters[letter - letters] : '%';
}

uint32_t
bt_dxf_next_character(const char **cursor, bool is_gdt)
{
    /* The signs for the letters from "a", angularity, to "z", slope. */
    static const uint16_t gdt[] = {0x2220, 0x27c2, 0x25b1, 0x2313, 0x25cb, 0x2225, 0x232d,
                                   0x2197, 0x232f, 0x2316, 0x2312, 0x24c1, 0x24c2, 0xd8,
                                   0x25a1, 0x24c5, 0x2104, 0x25ce, 0x24c8, 0x2330, 0x2014,
                                   0x2334, 0x2335, 0x21a7, 0x2332, 0x2333};
    const char *text = *cursor;
    if (text[0] == '%' && text[1] == '%')
        return read_percent_code(cursor);
    if (text[0] == '^' && (text[1] == ' ' || text[1] == 'I' || text[1] == 'J' || text[1] == 'M')) {
        *cursor += 2;
        return text[1] == ' ' ? '^' : text[1] == 'I' ? '\t' : text[1] == 'J' ? '\n' : 0;
    }
    uint32_t character = bt_utf8_next(cursor);
    if (character < ' ' && character != '\t' && character != '\n')
        return 0;
    return is_gdt && character >= 'a' && character <= 'z' ? gdt[character - 'a'] : character;
}
