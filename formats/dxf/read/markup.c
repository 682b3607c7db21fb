/* The codes of MTEXT, parsed into words, spaces, stacks and breaks, each with its format. */
#include "formats/dxf/read/text.h"

#include "base/ascii.h"
#include "base/encoding.h"
#include "base/number.h"
#include "formats/dxf/colors.h"

enum {
    NO_BREAK_SPACE = 0xa0,
};

typedef struct {
    const bt_dxf_entity_t *entity;
    const char *cursor;
    char *out;
    double height; /* of the whole text, which is the unit of indents and tabs */
    const bt_dxf_format_t *format;
    bt_dxf_piece_t *first, *last;
    batten_status_t status;
} parser_t;

/* Each piece and format takes far more memory than its code, so they count as expansion. */
static void *
allocate(parser_t *parser, size_t size)
{
    const bt_dxf_entity_t *entity = parser->entity;
    if (!parser->status)
        parser->status = bt_spend(entity->reader->context, BT_ON_TEXT, 1, entity->place.line);
    void *item = parser->status ? NULL : bt_arena_alloc(entity->scratch, 1, size);
    if (!item && !parser->status)
        parser->status = BATTEN_ERROR_MEMORY;
    return item;
}

static void
set_format(parser_t *parser, const bt_dxf_format_t *format)
{
    bt_dxf_format_t *copy = allocate(parser, sizeof *copy);
    if (copy) {
        *copy = *format;
        parser->format = copy;
    }
}

static bt_dxf_piece_t *
add_piece(parser_t *parser, bt_dxf_piece_kind_t kind)
{
    bt_dxf_piece_t *piece = allocate(parser, sizeof *piece), *last = parser->last;
    if (!piece)
        return NULL;
    *piece = (bt_dxf_piece_t){.kind = kind, .format = parser->format, .text = parser->out};
    piece->starts_word = last && (last->kind == BT_DXF_SPACE || last->kind == BT_DXF_TAB);
    *(last ? &last->next : &parser->first) = piece;
    return parser->last = piece;
}

static void
put(parser_t *parser, bt_dxf_piece_t *piece, uint32_t character)
{
    size_t length = bt_utf8_put(parser->out, character);
    parser->out += length;
    piece->length += length;
}

/* Kana and ideographs have no spaces, and may break before any character. */
static bool
is_ideographic(uint32_t character)
{
    return character >= 0x3041 && character <= 0x9fff;
}

static void
add_character(parser_t *parser, uint32_t character)
{
    if (character == '\n' || character == '\t')
        add_piece(parser, character == '\n' ? BT_DXF_PARAGRAPH_END : BT_DXF_TAB);
    if (character < ' ')
        return;
    bt_dxf_piece_kind_t kind = character == ' ' ? BT_DXF_SPACE : BT_DXF_WORD;
    bt_dxf_piece_t *piece = parser->last;
    if (!piece || piece->kind != kind || piece->format != parser->format ||
        is_ideographic(character))
        piece = add_piece(parser, kind);
    if (!piece)
        return;
    piece->starts_word |= is_ideographic(character);
    put(parser, piece, character);
}

/* \Supper/lower; */
static void
parse_stack(parser_t *parser)
{
    bt_dxf_piece_t *piece = add_piece(parser, BT_DXF_STACK);
    if (!piece)
        return;
    while (*parser->cursor && *parser->cursor != ';') {
        if (!piece->bar && strchr("/#^", *parser->cursor)) {
            piece->bar = *parser->cursor++;
            piece->upper_length = piece->length;
            parser->cursor += piece->bar == '^' && *parser->cursor == ' ';
            continue;
        }
        parser->cursor += parser->cursor[0] == '\\' && parser->cursor[1];
        uint32_t character = bt_dxf_next_character(&parser->cursor, parser->format->style.is_gdt);
        if (character >= ' ')
            put(parser, piece, character);
    }
    parser->cursor += *parser->cursor == ';';
    if (!piece->bar)
        piece->kind = BT_DXF_WORD;
}

/* A number, which "x" makes a factor of @current, and perhaps a semicolon. */
static double
parse_value(parser_t *parser, double current)
{
    double value = current;
    if (bt_parse_number(&parser->cursor, &value) && bt_lower(*parser->cursor) == 'x') {
        parser->cursor++;
        value *= current;
    }
    parser->cursor += *parser->cursor == ';';
    return isfinite(value) ? value : current;
}

/* Moves past the next semicolon, and returns where that is. */
static const char *
skip_argument(parser_t *parser)
{
    const char *end = parser->cursor + strcspn(parser->cursor, ";");
    parser->cursor = end + (*end == ';');
    return end;
}

/* \fArial|b1|i0|c0|p34; names a family, and \Ftxt; a file. */
static void
parse_font(parser_t *parser, bool is_family, bt_dxf_style_t *style)
{
    const char *text = parser->cursor, *end = skip_argument(parser);
    size_t length = strcspn(text, "|,;");
    if (length > 0 && !bt_dxf_set_font(parser->entity->scratch, text, length, is_family, style))
        parser->status = BATTEN_ERROR_MEMORY;
    for (; text + 2 < end; text++) {
        if (text[0] == '|' && text[1] == 'b')
            style->bold = text[2] == '1';
        if (text[0] == '|' && text[1] == 'i')
            style->italic = text[2] == '1';
    }
}

/* \pxi-3,l3,r0,qc,t4,c8; where "*" resets a value, and all that follows "t" is a tab stop. */
static void
parse_paragraph(parser_t *parser, bt_dxf_paragraph_t *paragraph)
{
    const char *text = parser->cursor, *end = skip_argument(parser);
    int tab_count = -1;
    while (text < end) {
        char letter = tab_count >= 0 && !bt_is_letter(*text) && *text != ',' ? 't' : *text++;
        double value = 0;
        bool has_value = letter != ',' && bt_parse_number(&text, &value);
        value *= parser->height;
        if (letter == 't' && tab_count < 0) {
            memset(paragraph->tabs, 0, sizeof paragraph->tabs);
            tab_count = 0;
        } else if (letter == 't' && !has_value) {
            text++;
        }
        if (tab_count >= 0 && has_value && tab_count < BT_DXF_MOST_TABS)
            paragraph->tabs[tab_count++] = value;
        else if (letter == 'i')
            paragraph->indent = value;
        else if (letter == 'l')
            paragraph->left = value;
        else if (letter == 'r' && tab_count < 0)
            paragraph->right = value;
        else if (letter == 'q' && text < end)
            paragraph->align = *text == '*' ? -1 : *text == 'c' ? 0.5 : *text == 'r';
        text += letter == 'q';
    }
}

static bt_paint_t
parse_true_color(parser_t *parser)
{
    uint32_t bgr = (uint32_t)bt_clamp(parse_value(parser, 0), 0, UINT32_MAX);
    return bt_solid(bt_dxf_color((bgr & 0xff) << 16 | (bgr & 0xff00) | (bgr >> 16 & 0xff)));
}

static void
skip_tracking(parser_t *parser)
{
    const bt_dxf_entity_t *entity = parser->entity;
    if (parse_value(parser, 1) != 1)
        bt_warn(entity->reader->context, entity->place.line, "the tracking of text is left out");
}

/* Returns false if @code is not one that changes the format. */
static bool
parse_format(parser_t *parser, char code)
{
    bt_dxf_format_t format = *parser->format;
    if (bt_lower(code) == 'l')
        format.underline = code == 'L';
    else if (bt_lower(code) == 'o')
        format.overline = code == 'O';
    else if (bt_lower(code) == 'k')
        format.strike = code == 'K';
    else if (bt_lower(code) == 'f')
        parse_font(parser, code == 'f', &format.style);
    else if (code == 'A')
        format.level = bt_clamp(parse_value(parser, 0), 0, 2) / 2;
    else if (code == 'C')
        format.paint = bt_dxf_indexed_paint(
            parser->entity, (int)bt_clamp(parse_value(parser, 0), 0, BT_DXF_BY_LAYER));
    else if (code == 'c')
        format.paint = parse_true_color(parser);
    else if (code == 'H')
        format.style.height = fabs(parse_value(parser, format.style.height));
    else if (code == 'W')
        format.style.stretch = fabs(parse_value(parser, format.style.stretch));
    else if (code == 'Q')
        format.style.slant = bt_radians(parse_value(parser, 0));
    else if (code == 'T')
        skip_tracking(parser);
    else if (code == 'p')
        parse_paragraph(parser, &format.paragraph);
    else
        return false;
    set_format(parser, &format);
    return true;
}

static void
parse_code(parser_t *parser)
{
    char code = *parser->cursor++;
    if (code == 'P' || code == 'X') {
        add_piece(parser, BT_DXF_PARAGRAPH_END);
    } else if (code == 'N') {
        add_piece(parser, BT_DXF_COLUMN_END);
    } else if (code == '~') {
        add_character(parser, NO_BREAK_SPACE);
    } else if (code == 'S') {
        parse_stack(parser);
    } else if (code == '\\' || code == '{' || code == '}') {
        add_character(parser, (uint32_t)code);
    } else if (!parse_format(parser, code)) {
        add_character(parser, '\\');
        parser->cursor--;
    }
}

/* Braces scope all of the format but the paragraph's. */
static void
parse_brace(parser_t *parser, bool opens)
{
    const bt_dxf_format_t *current = parser->format;
    if (!opens && !current->outer)
        return;
    bt_dxf_format_t format = opens ? *current : *current->outer;
    format.paragraph = current->paragraph;
    if (opens)
        format.outer = current;
    set_format(parser, &format);
}

batten_status_t
bt_dxf_parse_markup(const bt_dxf_entity_t *entity, const char *text, const bt_dxf_format_t *format,
                    bt_dxf_piece_t **pieces)
{
    /* A letter may stand for a symbol of three bytes. */
    parser_t parser = {.entity = entity,
                       .cursor = text,
                       .out = bt_arena_alloc(entity->scratch, strlen(text) + 2, 3),
                       .height = format->style.height};
    if (!parser.out)
        return BATTEN_ERROR_MEMORY;
    set_format(&parser, format);
    while (!parser.status && *parser.cursor) {
        if (parser.cursor[0] == '\\' && parser.cursor[1]) {
            parser.cursor++;
            parse_code(&parser);
        } else if (*parser.cursor == '{' || *parser.cursor == '}') {
            parse_brace(&parser, *parser.cursor++ == '{');
        } else {
            add_character(&parser,
                          bt_dxf_next_character(&parser.cursor, parser.format->style.is_gdt));
        }
    }
    add_piece(&parser, BT_DXF_PARAGRAPH_END);
    *pieces = parser.first;
    return parser.status;
}
