/* Blocks of declarations, with shorthands spelled out. */
#include "formats/svg/read/css/css.h"

#include "base/ascii.h"

/* The last character of the string that starts at @p. */
static char *
string_end(char *p)
{
    char quote = *p;
    while (p[1] && *++p != quote && *p != '\n')
        p += *p == '\\' && p[1];
    return p;
}

void
bt_css_blank_comments(char *text)
{
    for (char *p = text; *(p += strcspn(p, "/\"'")); p++) {
        if (*p != '/') {
            p = string_end(p);
        } else if (p[1] == '*') {
            const char *end = strstr(p + 2, "*/");
            memset(p, ' ', end ? (size_t)(end + 2 - p) : strlen(p));
        }
    }
}

char *
bt_css_scan(char *text, const char *stops)
{
    size_t depth = 0;
    for (; *text; text++) {
        if (bt_is_letter(*text) || bt_is_digit(*text))
            continue;
        if (depth == 0 && strchr(stops, *text))
            break;
        if (*text == '"' || *text == '\'')
            text = string_end(text);
        else if (*text == '\\' && text[1])
            text++;
        else if (*text == '(' || *text == '[' || *text == '{')
            depth++;
        else if (depth > 0 && (*text == ')' || *text == ']' || *text == '}'))
            depth--;
    }
    return text;
}

static bt_css_kind_t
kind_of(bt_css_property_t property, const char *value)
{
    bool is_unset = bt_svg_is(value, "unset") || bt_svg_is(value, "revert");
    if (is_unset)
        return property < BT_CSS_INHERITED_COUNT ? BT_VALUE_INHERIT : BT_VALUE_INITIAL;
    if (bt_svg_is(value, "inherit") ||
        (property == BT_CSS_COLOR && bt_svg_is(value, "currentColor")))
        return BT_VALUE_INHERIT;
    if (bt_svg_is(value, "initial"))
        return BT_VALUE_INITIAL;
    return property != BT_CSS_D && strstr(value, "var(") ? BT_VALUE_COMPUTED : BT_VALUE_PLAIN;
}

bool
bt_css_declare(bt_css_property_t property, const char *value, bt_css_declaration_t *declaration)
{
    *declaration = (bt_css_declaration_t){value, property, kind_of(property, value), false};
    return declaration->kind != BT_VALUE_PLAIN || bt_css_accepts(property, value);
}

void
bt_css_warn_of_value(bt_svg_reader_t *reader, bt_css_property_t property, const char *value,
                     long line)
{
    if (*value)
        bt_warn(reader->context, line, "skipped a value of %s that is not understood",
                bt_css_property_name(property));
}

typedef struct {
    bt_svg_reader_t *reader;
    long line;
    bt_array_t items;
    bool important; /* the declaration that is being read */
    bool failed;
} parser_t;

static void
push(parser_t *parser, bt_css_declaration_t declaration)
{
    declaration.important = parser->important;
    parser->failed |= !bt_array_append(&parser->items, &declaration, 1, sizeof declaration);
}

/* Authors put a plain value just before one that not every reader knows. */
static bool
has_fallback(const parser_t *parser, bt_css_property_t property)
{
    const bt_css_declaration_t *items = parser->items.items;
    return parser->items.count > 0 && items[parser->items.count - 1].property == property;
}

static void
add(parser_t *parser, bt_css_property_t property, const char *value)
{
    bt_css_declaration_t declaration;
    if (bt_css_declare(property, value, &declaration))
        push(parser, declaration);
    else if (!has_fallback(parser, property))
        bt_css_warn_of_value(parser->reader, property, value, parser->line);
}

/* Cuts the first word off *@text. */
static char *
take_word(char **text, char *ending)
{
    char *word = *text, *end = word + strcspn(word, " \t\r\n/");
    *text += bt_skip_space(end) - word;
    *ending = **text;
    if (*ending == '/')
        *text += bt_skip_space(*text + 1) - *text;
    *end = '\0';
    return word;
}

enum {
    FONT_STYLE,
    FONT_VARIANT,
    FONT_WEIGHT,
    FONT_STRETCH,
    FONT_SIZE,
    FONT_FAMILY,
    FONT_PARTS = 9,
};

static int
font_part(const char *word)
{
    if (bt_svg_keyword(word, "italic oblique", -1) >= 0)
        return FONT_STYLE;
    if (bt_svg_is(word, "small-caps"))
        return FONT_VARIANT;
    if (bt_svg_keyword(word, "bold bolder lighter 100 200 300 400 500 600 700 800 900", -1) >= 0)
        return FONT_WEIGHT;
    return strstr(word, "condensed") || strstr(word, "expanded") ? FONT_STRETCH : FONT_SIZE;
}

/* [style variant weight stretch] size [/ line-height] family. What is left out is reset. */
static void
add_font(parser_t *parser, char *text)
{
    static const bt_css_property_t properties[FONT_PARTS] = {
        BT_CSS_FONT_STYLE,   BT_CSS_FONT_VARIANT,     BT_CSS_FONT_WEIGHT,
        BT_CSS_FONT_STRETCH, BT_CSS_FONT_SIZE,        BT_CSS_FONT_FAMILY,
        BT_CSS_FONT_KERNING, BT_CSS_FONT_SIZE_ADJUST, BT_CSS_FONT_VARIANT_CAPS,
    };
    const char *values[FONT_PARTS] = {0};
    bool inherits = bt_svg_is(text, "inherit");
    char ending = '\0';
    while (*text && !values[FONT_SIZE]) {
        const char *word = take_word(&text, &ending);
        if (!bt_svg_is(word, "normal"))
            values[font_part(word)] = word;
    }
    if (ending == '/')
        take_word(&text, &ending);
    values[FONT_FAMILY] = text;
    for (int i = 0; i < FONT_PARTS && (*text || inherits); i++)
        add(parser, properties[i], inherits ? "inherit" : values[i] ? values[i] : "initial");
}

static void
add_named(parser_t *parser, char *name, char *value)
{
    if (name[0] == '-' && name[1] == '-') {
        memmove(name + strlen(name) + 1, value, strlen(value) + 1);
        push(parser, (bt_css_declaration_t){name, BT_CSS_COUNT, BT_VALUE_CUSTOM, false});
        return;
    }
    for (char *p = name; *p; p++)
        *p = bt_lower(*p);

    bt_css_property_t property = bt_css_property(name, strlen(name));
    if (property < BT_CSS_COUNT) {
        add(parser, property, value);
    } else if (strcmp(name, "font") == 0) {
        add_font(parser, value);
    } else if (strcmp(name, "marker") == 0) {
        add(parser, BT_CSS_MARKER_START, value);
        add(parser, BT_CSS_MARKER_MID, value);
        add(parser, BT_CSS_MARKER_END, value);
    } else if (strcmp(name, "text-decoration-line") == 0) {
        add(parser, BT_CSS_TEXT_DECORATION, value);
    } else if (strcmp(name, "background") == 0) {
        add(parser, BT_CSS_BACKGROUND_COLOR, value);
    } else if (strcmp(name, "mask-image") == 0) {
        add(parser, BT_CSS_MASK, value);
    }
}

static void
add_declaration(parser_t *parser, char *text)
{
    char *colon = strchr(text, ':');
    if (!colon)
        return;
    *colon = '\0';
    char *value = bt_svg_trim(colon + 1), *mark = strrchr(value, '!');
    parser->important = mark && bt_svg_is(bt_skip_space(mark + 1), "important");
    if (parser->important)
        *mark = '\0';
    add_named(parser, bt_svg_trim(text), bt_svg_trim(value));
}

batten_status_t
bt_css_parse_block(bt_svg_reader_t *reader, char *text, long line, bt_css_block_t *block)
{
    parser_t parser = {.reader = reader, .line = line};
    while (*text) {
        char *start = text;
        text = bt_css_scan(text, ";");
        if (*text)
            *text++ = '\0';
        add_declaration(&parser, start);
    }
    block->count = parser.items.count;
    block->items =
        bt_arena_copy(&reader->scratch, parser.items.items, block->count, sizeof *block->items);
    bt_array_release(&parser.items);
    return block->items && !parser.failed ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}
