/* Selectors, kept as a row of tests and combinators that is matched from the right. */
#include "formats/svg/read/css/css.h"

#include "base/ascii.h"
#include "base/encoding.h"

#include <stdlib.h>

enum {
    MOST_TESTS = 64,
    TYPE_WEIGHT = 1,
    CLASS_WEIGHT = 1 << 8,
    ID_WEIGHT = 1 << 16,
};

typedef enum {
    ANY,
    NAME,
    ATTRIBUTE,
    NTH,
    NTH_OF_TYPE,
    LAST,
    ONLY,
    ROOT,
    EMPTY,
    LANGUAGE,
    NEVER, /* a state that a still picture is not in */

    DESCENDANT, /* from here on they are combinators */
    CHILD,
    ADJACENT,
    SIBLING,
} test_kind_t;

typedef struct bt_css_test {
    test_kind_t kind;
    const char *name, *value;
    char relation; /* of an attribute to the value: the first character of "=", "~=" and so on */
    bool negated;
    long step, offset; /* the positions are step n + offset */
} test_t;

typedef struct {
    const char *p;
    char *free; /* room for names, which are no longer than twice their spelling */
    uint32_t specificity;
} parser_t;

static void
read_escape(parser_t *parser)
{
    size_t digits = strspn(parser->p, "0123456789abcdefABCDEF");
    if (digits == 0) {
        *parser->free++ = *parser->p++;
        return;
    }
    char hex[7] = "";
    memcpy(hex, parser->p, digits < 6 ? digits : 6);
    uint32_t character = (uint32_t)strtoul(hex, NULL, 16);
    bool is_valid = character > 0 && character <= 0x10ffff;
    parser->free += bt_utf8_put(parser->free, is_valid ? character : BT_REPLACEMENT_CHARACTER);
    parser->p += strlen(hex);
    parser->p += bt_is_space(*parser->p);
}

static bool
is_name_character(char c)
{
    return bt_is_letter(c) || bt_is_digit(c) || c == '-' || c == '_' || c == '\\' || (c & 0x80);
}

/* An identifier, which may be empty; or if @quote is not NUL, the rest of a string. */
static const char *
read_text(parser_t *parser, char quote)
{
    const char *text = parser->free;
    while (*parser->p && (quote ? *parser->p != quote : is_name_character(*parser->p))) {
        char c = *parser->p++;
        if (c == '\\' && *parser->p)
            read_escape(parser);
        else
            *parser->free++ = c;
    }
    parser->p += quote && *parser->p;
    *parser->free++ = '\0';
    return text;
}

static bool
accept(parser_t *parser, char c)
{
    const char *p = bt_skip_space(parser->p);
    if (*p == c)
        parser->p = p + 1;
    return *p == c;
}

/* A namespace prefix is passed over. */
static const char *
read_qualified_name(parser_t *parser)
{
    const char *name = accept(parser, '*') ? "*" : read_text(parser, '\0');
    if (parser->p[0] != '|' || parser->p[1] == '=')
        return name;
    parser->p++;
    return accept(parser, '*') ? "*" : read_text(parser, '\0');
}

static bool
read_attribute(parser_t *parser, test_t *test)
{
    parser->p = bt_skip_space(parser->p);
    *test = (test_t){ATTRIBUTE, .name = read_qualified_name(parser)};
    if (accept(parser, ']'))
        return true;
    parser->p = bt_skip_space(parser->p);
    test->relation = *parser->p;
    parser->p += test->relation && strchr("~|^$*", test->relation);
    if (!accept(parser, '='))
        return false;
    test->value = read_text(parser, accept(parser, '"') ? '"' : accept(parser, '\'') ? '\'' : '\0');
    return accept(parser, ']');
}

/* A sign and digits, either of which may be missing. */
static long
read_integer(parser_t *parser, long fallback)
{
    long sign = accept(parser, '+') || !accept(parser, '-') ? 1 : -1, value = 0;
    parser->p = bt_skip_space(parser->p);
    if (!bt_is_digit(*parser->p))
        return sign * fallback;
    for (; bt_is_digit(*parser->p) && value < 100000000; parser->p++)
        value = 10 * value + (*parser->p - '0');
    return sign * value;
}

static void
read_positions(parser_t *parser, test_t *test)
{
    parser->p = bt_skip_space(parser->p);
    if (bt_svg_starts(parser->p, "odd") || bt_svg_starts(parser->p, "even")) {
        test->step = 2;
        test->offset = bt_svg_is(read_text(parser, '\0'), "odd");
        return;
    }
    test->offset = read_integer(parser, 1);
    if (accept(parser, 'n')) {
        test->step = test->offset;
        test->offset = read_integer(parser, 0);
    }
}

static bool
read_pseudo_class(parser_t *parser, test_t *test)
{
    static const struct {
        const char *name;
        test_t test;
    } classes[] = {
        {"first-child", {NTH, .offset = 1}},
        {"first-of-type", {NTH_OF_TYPE, .offset = 1}},
        {"nth-child", {.kind = NTH}},
        {"nth-of-type", {.kind = NTH_OF_TYPE}},
        {"last-child", {.kind = LAST}},
        {"only-child", {.kind = ONLY}},
        {"root", {.kind = ROOT}},
        {"empty", {.kind = EMPTY}},
        {"lang", {LANGUAGE, .value = "", .relation = '|'}},
        {"link", {ATTRIBUTE, .name = "href"}},
    };
    bool is_element = accept(parser, ':');
    const char *name = read_text(parser, '\0');
    *test = (test_t){.kind = NEVER};
    for (size_t i = 0; i < BT_COUNT(classes); i++)
        if (bt_svg_is(name, classes[i].name))
            *test = classes[i].test;
    if (test->kind == NEVER)
        return is_element || bt_svg_keyword(name, "hover active focus visited target", -1) >= 0;
    if (!accept(parser, '('))
        return true;
    if (test->kind == LANGUAGE)
        test->value = read_text(parser, '\0');
    else
        read_positions(parser, test);
    return accept(parser, ')');
}

static bool
read_simple(parser_t *parser, test_t *test)
{
    char mark = *parser->p;
    if (!mark || !strchr("#.[:", mark)) {
        const char *name = read_qualified_name(parser);
        *test = (test_t){*name == '*' ? ANY : NAME, .name = name};
        parser->specificity += test->kind == NAME ? TYPE_WEIGHT : 0;
        return *name != '\0';
    }
    parser->p++;
    parser->specificity += mark == '#' ? ID_WEIGHT : CLASS_WEIGHT;
    if (mark == '[')
        return read_attribute(parser, test);
    if (mark == ':')
        return read_pseudo_class(parser, test);
    *test = (test_t){ATTRIBUTE, mark == '#' ? "id" : "class", read_text(parser, '\0'),
                     .relation = mark == '#' ? '=' : '~'};
    return *test->value != '\0';
}

static bool
read_test(parser_t *parser, test_t *test)
{
    const char *start = parser->p;
    test_kind_t combinator = accept(parser, '>')   ? CHILD
                             : accept(parser, '+') ? ADJACENT
                             : accept(parser, '~') ? SIBLING
                                                   : DESCENDANT;
    parser->p = bt_skip_space(parser->p);
    if (parser->p > start) {
        *test = (test_t){.kind = combinator};
        return *parser->p != '\0';
    }
    if (!bt_svg_starts(parser->p, ":not("))
        return read_simple(parser, test);
    parser->p = bt_skip_space(parser->p + 5);
    bool is_valid = read_simple(parser, test) && accept(parser, ')');
    test->negated = true;
    return is_valid;
}

/* The rarest thing that the last compound asks for. */
static void
choose_key(bt_css_selector_t *selector)
{
    for (size_t i = selector->count; i-- > 0 && selector->tests[i].kind < DESCENDANT;) {
        const test_t *test = &selector->tests[i];
        if (test->negated || selector->key_kind == '#')
            continue;
        bool is_id = test->relation == '=' && strcmp(test->name, "id") == 0;
        if (is_id || (test->relation == '~' && strcmp(test->name, "class") == 0)) {
            selector->key_kind = is_id ? '#' : '.';
            selector->key = test->value;
        } else if (test->kind == NAME && !selector->key) {
            selector->key_kind = '<';
            selector->key = test->name;
        }
    }
}

batten_status_t
bt_css_parse_selector(bt_arena_t *arena, const char *text, bt_css_selector_t *selector)
{
    parser_t parser = {text, bt_arena_alloc(arena, strlen(text) + 4, 2), 0};
    if (!parser.free)
        return BATTEN_ERROR_MEMORY;
    test_t tests[MOST_TESTS];
    size_t count = 0;
    do {
        if (count == MOST_TESTS || !read_test(&parser, &tests[count++]))
            return BATTEN_ERROR_UNSUPPORTED;
    } while (*parser.p);

    *selector = (bt_css_selector_t){bt_arena_copy(arena, tests, count, sizeof *tests), count,
                                    parser.specificity, '*', NULL};
    if (!selector->tests)
        return BATTEN_ERROR_MEMORY;
    choose_key(selector);
    return BATTEN_OK;
}

static bool
has_word(const char *text, const char *word, size_t length)
{
    for (const char *p = text; length > 0 && (p = strstr(p, word)); p += length)
        if ((p == text || bt_is_space(p[-1])) && (!p[length] || bt_is_space(p[length])))
            return true;
    return false;
}

static bool
value_passes(bt_svg_reader_t *reader, const test_t *test, const char *text)
{
    if (!text || !test->relation)
        return text != NULL;
    size_t wanted = strlen(test->value), length = strlen(text);
    reader->work += (double)(length + wanted) / 4;
    bool starts = strncmp(text, test->value, wanted) == 0;
    switch (test->relation) {
    case '~':
        return has_word(text, test->value, wanted);
    case '|':
        return starts && (!text[wanted] || text[wanted] == '-');
    case '^':
        return wanted > 0 && starts;
    case '$':
        return wanted > 0 && length >= wanted && strcmp(text + length - wanted, test->value) == 0;
    case '*':
        return wanted > 0 && strstr(text, test->value);
    default:
        return starts && length == wanted;
    }
}

/* Finds an attribute by its name, whatever its namespace. */
static const char *
attribute(bt_svg_reader_t *reader, const bt_xml_node_t *element, const char *name)
{
    reader->work += element->attribute_count;
    for (uint32_t i = 0; i < element->attribute_count; i++)
        if (strcmp(element->attributes[i].name, name) == 0)
            return element->attributes[i].value;
    return NULL;
}

static const char *
language(bt_svg_reader_t *reader, const bt_xml_node_t *element)
{
    const char *found = NULL;
    for (; element && !found; element = element->parent, reader->work++)
        found = attribute(reader, element, "lang");
    return found;
}

static long
position_in_type(bt_svg_reader_t *reader, const bt_xml_node_t *element)
{
    long position = 0;
    for (const bt_xml_node_t *other = element; other; other = bt_svg_element(other)->previous) {
        position += bt_xml_is(other, element->name);
        reader->work++;
    }
    return position;
}

static bool
is_at(const test_t *test, long position)
{
    long distance = position - test->offset;
    return test->step ? distance % test->step == 0 && distance / test->step >= 0 : distance == 0;
}

static bool
is_last(const bt_xml_node_t *element)
{
    return !element->next || (!element->next->name && !element->next->next);
}

static bool
passes(bt_svg_reader_t *reader, const test_t *test, const bt_xml_node_t *element)
{
    switch (test->kind) {
    case NAME:
        return bt_xml_is(element, test->name);
    case ATTRIBUTE:
        return value_passes(reader, test, attribute(reader, element, test->name));
    case NTH:
        return is_at(test, bt_svg_element(element)->position);
    case NTH_OF_TYPE:
        return is_at(test, position_in_type(reader, element));
    case LAST:
        return is_last(element);
    case ONLY:
        return is_last(element) && !bt_svg_element(element)->previous;
    case ROOT:
        return !element->parent;
    case EMPTY:
        return !element->first;
    case LANGUAGE:
        return value_passes(reader, test, language(reader, element));
    default:
        return test->kind == ANY;
    }
}

/* Knowing how far a failure reaches keeps the search from trying every set of ancestors. */
typedef enum {
    MATCH,
    NOT_THIS,
    NO_SIBLING,
    NO_ANCESTOR,
} outcome_t;

static outcome_t
match(bt_svg_reader_t *reader, const test_t *tests, size_t count, const bt_xml_node_t *element)
{
    for (; count > 0 && tests[count - 1].kind < DESCENDANT; count--, reader->work++)
        if (passes(reader, &tests[count - 1], element) == tests[count - 1].negated)
            return NOT_THIS;
    if (count == 0)
        return MATCH;

    test_kind_t combinator = tests[--count].kind;
    bool upwards = combinator == DESCENDANT || combinator == CHILD;
    while ((element = upwards ? element->parent : bt_svg_element(element)->previous)) {
        if (bt_svg_work(reader, 1, element->line))
            return NO_ANCESTOR;
        outcome_t outcome = match(reader, tests, count, element);
        if (outcome == MATCH || outcome == NO_ANCESTOR || combinator == ADJACENT)
            return outcome;
        if (combinator == CHILD || (combinator == SIBLING && outcome == NO_SIBLING))
            return NO_SIBLING;
    }
    return upwards ? NO_ANCESTOR : NO_SIBLING;
}

bool
bt_css_matches(bt_svg_reader_t *reader, const bt_css_selector_t *selector,
               const bt_xml_node_t *element)
{
    return match(reader, selector->tests, selector->count, element) == MATCH;
}
