/* Style sheets: rules, @media and @import. */
#include "formats/svg/read/css/css.h"

#include "base/ascii.h"

enum {
    MOST_LEVELS = 8, /* of @media and @import */
    STEPS_PER_FILE = 20000,
};

typedef struct {
    bt_svg_reader_t *reader;
    const bt_input_t *input; /* that it comes from */
    bt_css_rules_t *rules;
    long line;
    int level;
} sheet_t;

static batten_status_t add_rules(sheet_t sheet, char *text);

static void **
list_for(bt_css_rules_t *rules, const bt_css_selector_t *selector)
{
    if (!selector->key)
        return &rules->universal;
    bt_map_t *map = selector->key_kind == '#'   ? &rules->by_id
                    : selector->key_kind == '.' ? &rules->by_class
                                                : &rules->by_name;
    return bt_map_slot(map, selector->key, strlen(selector->key));
}

static batten_status_t
file_rule(const sheet_t *sheet, const char *selector, bt_css_rule_t rule)
{
    bt_arena_t *arena = &sheet->reader->scratch;
    batten_status_t status = bt_css_parse_selector(arena, selector, &rule.selector);
    if (status == BATTEN_ERROR_UNSUPPORTED) {
        bt_warn(sheet->reader->context, sheet->line,
                "skipped a CSS selector that is not understood");
        return BATTEN_OK;
    }
    void **list = status ? NULL : list_for(sheet->rules, &rule.selector);
    if (!list)
        return BATTEN_ERROR_MEMORY;
    rule.next = *list;
    *list = bt_arena_copy(arena, &rule, 1, sizeof rule);
    return *list ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
add_rule(const sheet_t *sheet, char *selectors, char *body)
{
    bt_css_rule_t rule = {.order = ++sheet->rules->count};
    batten_status_t status = bt_css_parse_block(sheet->reader, body, sheet->line, &rule.block);
    while (!status && rule.block.count > 0 && *selectors) {
        char *selector = selectors;
        selectors = bt_css_scan(selectors, ",");
        if (*selectors)
            *selectors++ = '\0';
        status = file_rule(sheet, bt_svg_trim(selector), rule);
    }
    return status;
}

/* The picture is that on a screen, of which nothing more is known. */
static bool
media_applies(const char *media)
{
    if (!media || !*bt_skip_space(media))
        return true;
    for (const char *p = media; *p; p += *p == ',') {
        p = bt_skip_space(p);
        p += bt_svg_starts(p, "only ") ? 5 : 0;
        size_t length = strcspn(p, ", \t\r\n");
        bool is_screen =
            bt_text_is_caseless(p, length, "all") || bt_text_is_caseless(p, length, "screen");
        p = bt_skip_space(p + length);
        if (is_screen && (!*p || *p == ','))
            return true;
        p += strcspn(p, ",");
    }
    return false;
}

static batten_status_t
add_file(sheet_t sheet, const char *address, size_t length)
{
    bt_svg_reader_t *reader = sheet.reader;
    bt_input_t input = {0};
    const char *href = bt_arena_text(&reader->scratch, address, length);
    batten_status_t status =
        href ? bt_svg_fetch(reader, sheet.input, href, sheet.line, &input) : BATTEN_ERROR_MEMORY;
    if (!status && input.data)
        status = bt_svg_work(reader, STEPS_PER_FILE + 8.0 * (double)input.size, sheet.line);
    if (!status && input.data) {
        char *text = bt_arena_text(&reader->scratch, input.data, input.size);
        sheet.input = &input;
        status = text ? add_rules(sheet, text) : BATTEN_ERROR_MEMORY;
    }
    bt_input_release(&input);
    return status;
}

static bool
parse_string(const char **cursor, const char **text, size_t *length)
{
    const char *end = **cursor == '"' || **cursor == '\'' ? strchr(*cursor + 1, **cursor) : NULL;
    if (!end)
        return false;
    *text = *cursor + 1;
    *length = (size_t)(end - *text);
    *cursor = end + 1;
    return true;
}

/* @body is NULL if the rule has none. */
static batten_status_t
add_at_rule(const sheet_t *sheet, const char *head, char *body)
{
    bool is_media = bt_svg_starts(head, "@media");
    if (body && is_media && media_applies(head + 6))
        return add_rules(*sheet, body);
    /* Rules for another medium, or for a dark screen, are rightly left out. */
    if (body && (!is_media || (strchr(head, '(') && !strstr(head, "dark"))))
        bt_warn(sheet->reader->context, sheet->line, "skipped %.*s",
                (int)strspn(head, "@-abcdefghijklmnopqrstuvwxyz"), head);
    if (!bt_svg_starts(head, "@import"))
        return BATTEN_OK;

    const char *p = bt_skip_space(head + 7), *address;
    size_t length;
    bool found = bt_svg_parse_url(&p, &address, &length) || parse_string(&p, &address, &length);
    return found && media_applies(p) ? add_file(*sheet, address, length) : BATTEN_OK;
}

/* A sheet may be wrapped in the marks of an XML comment. */
static char *
skip_filler(char *text)
{
    for (;;) {
        text += bt_skip_space(text) - text;
        if (!bt_svg_starts(text, "<!--") && !bt_svg_starts(text, "-->"))
            return text;
        text += *text == '<' ? 4 : 3;
    }
}

static batten_status_t
add_rules(sheet_t sheet, char *text)
{
    if (++sheet.level > MOST_LEVELS) {
        bt_warn(sheet.reader->context, sheet.line,
                "skipped a style sheet that is nested too deeply");
        return BATTEN_OK;
    }
    bt_css_blank_comments(text);
    batten_status_t status = BATTEN_OK;
    while (!status && *(text = skip_filler(text))) {
        char *head = text, *body = NULL;
        text = bt_css_scan(text, *head == '@' ? ";{" : "{");
        if (*text == '{') {
            *text = '\0';
            body = text + 1;
            text = bt_css_scan(body, "}");
        }
        if (*text)
            *text++ = '\0';
        if (*head == '@')
            status = add_at_rule(&sheet, head, body);
        else if (body)
            status = add_rule(&sheet, head, body);
    }
    return status;
}

batten_status_t
bt_css_add_style_element(bt_svg_reader_t *reader, const bt_xml_node_t *element,
                         bt_css_rules_t *rules)
{
    const char *type = bt_xml_attribute(element, "type");
    if ((type && *type && !bt_svg_starts(type, "text/css")) ||
        !media_applies(bt_xml_attribute(element, "media")))
        return BATTEN_OK;
    char *text = bt_xml_content(&reader->scratch, element);
    sheet_t sheet = {reader, reader->input, rules, element->line, 0};
    return text ? add_rules(sheet, text) : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_css_add_linked_sheet(bt_svg_reader_t *reader, const char *instruction, bt_css_rules_t *rules)
{
    const char *p = strstr(instruction, "href"), *address;
    size_t length;
    if (!p || strstr(instruction, "text/xsl") || strstr(instruction, "alternate=\"yes"))
        return BATTEN_OK;
    p += 4 + strspn(p + 4, " \t\r\n=");
    if (!parse_string(&p, &address, &length) || *address == '#')
        return BATTEN_OK;
    return add_file((sheet_t){reader, reader->input, rules, 0, 0}, address, length);
}

void
bt_css_rules_release(bt_css_rules_t *rules)
{
    bt_map_release(&rules->by_id);
    bt_map_release(&rules->by_class);
    bt_map_release(&rules->by_name);
}
