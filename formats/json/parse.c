#include "formats/json/parse.h"

#include "base/ascii.h"
#include "base/encoding.h"
#include "base/number.h"

#include <math.h>

/* Reading. Each of the next three moves past what it reads, or returns false or 0. */

static bool
read_hex(const char **cursor, uint32_t *code)
{
    *code = 0;
    for (int i = 0; i < 4; i++, ++*cursor) {
        char c = bt_lower(**cursor);
        if (!bt_is_digit(c) && !(c >= 'a' && c <= 'f'))
            return false;
        *code = *code << 4 | (uint32_t)(bt_is_digit(c) ? c - '0' : c - 'a' + 10);
    }
    return true;
}

/* What follows "\u": one character, or the first of a pair of surrogates. */
static uint32_t
read_code(const char **cursor)
{
    uint32_t high, low;
    if (!read_hex(cursor, &high))
        return 0;
    if (high < 0xd800 || high > 0xdfff)
        return high;
    if (high > 0xdbff || strncmp(*cursor, "\\u", 2) != 0)
        return 0;
    *cursor += 2;
    if (!read_hex(cursor, &low) || low < 0xdc00 || low > 0xdfff)
        return 0;
    return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
}

static uint32_t
read_character(const char **cursor)
{
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    if (**cursor != '\\')
        return (unsigned char)**cursor < ' ' ? 0 : bt_utf8_next(cursor);
    if (!*++*cursor)
        return 0;
    char letter = *(*cursor)++;
    const char *known = strchr(letters, letter);
    return known ? (uint32_t)meanings[known - letters] : letter == 'u' ? read_code(cursor) : 0;
}

/* Checking */

typedef struct {
    bt_context_t *context;
    const bt_input_t *input;
    const char *cursor;
} checker_t;

long
bt_json_line(const bt_input_t *input, const char *place)
{
    long line = 1;
    for (const char *c = input->data; c < place; c++)
        line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    return line;
}

static batten_status_t
refuse(const checker_t *checker, const char *cause)
{
    const bt_input_t *input = checker->input;
    bool is_cut_off = bt_skip_space(checker->cursor) == input->data + input->size;
    return bt_fail(checker->context, BATTEN_ERROR_INPUT, bt_json_line(input, checker->cursor), "%s",
                   is_cut_off ? "the file is cut off" : cause);
}

static bool
take(checker_t *checker, char mark)
{
    checker->cursor = bt_skip_space(checker->cursor);
    if (*checker->cursor != mark)
        return false;
    checker->cursor++;
    return true;
}

/* Checks a string whose opening quote has been read. */
static batten_status_t
check_string(checker_t *checker)
{
    const char *start = checker->cursor;
    while (*checker->cursor != '"')
        if (!read_character(&checker->cursor))
            return refuse(checker, "a string holds a control character or a bad escape");
    if (!bt_is_utf8(start, (size_t)(checker->cursor - start)))
        return refuse(checker, "a string is not in UTF-8, as JSON must be");
    checker->cursor++;
    return BATTEN_OK;
}

static batten_status_t
check_word(checker_t *checker)
{
    static const char *const words[] = {"true", "false", "null"};
    double number;
    if (bt_parse_number(&checker->cursor, &number))
        return BATTEN_OK;
    for (size_t i = 0; i < BT_COUNT(words); i++) {
        if (strncmp(checker->cursor, words[i], strlen(words[i])) == 0) {
            checker->cursor += strlen(words[i]);
            return BATTEN_OK;
        }
    }
    return refuse(checker, "expected a finite number or another JSON value");
}

static batten_status_t
check_key(checker_t *checker)
{
    if (!take(checker, '"'))
        return refuse(checker, "expected a key in double quotes");
    batten_status_t status = check_string(checker);
    return status || take(checker, ':') ? status : refuse(checker, "expected \":\"");
}

static batten_status_t
check_value(checker_t *checker, int depth)
{
    bool is_object = take(checker, '{');
    if (bt_spend(checker->context, is_object ? BT_ON_ELEMENTS : BT_ON_VALUES, 1, 0))
        return BATTEN_ERROR_LIMIT;
    if (!is_object && take(checker, '"'))
        return check_string(checker);
    if (!is_object && !take(checker, '['))
        return check_word(checker);

    if (depth >= checker->context->budget.depth &&
        bt_check_limit(checker->context, BT_ON_DEPTH, depth + 1,
                       bt_json_line(checker->input, checker->cursor)))
        return BATTEN_ERROR_LIMIT;
    char end = is_object ? '}' : ']';
    if (take(checker, end))
        return BATTEN_OK;
    batten_status_t status;
    do {
        status = is_object ? check_key(checker) : BATTEN_OK;
        if (!status)
            status = check_value(checker, depth + 1);
    } while (!status && take(checker, ','));
    if (status || take(checker, end))
        return status;
    return refuse(checker, is_object ? "expected \",\" or \"}\"" : "expected \",\" or \"]\"");
}

batten_status_t
bt_json_check(bt_context_t *context, const bt_input_t *input)
{
    checker_t checker = {context, input, input->data};
    batten_status_t status = check_value(&checker, 0);
    checker.cursor = bt_skip_space(checker.cursor);
    if (!status && checker.cursor != input->data + input->size)
        return refuse(&checker, "there is more after the end of the JSON");
    return status;
}

/* Walking */

size_t
bt_json_length(const char *value)
{
    const char *c = value;
    if (*c != '"' && *c != '[' && *c != '{') {
        while (*c > ' ' && *c != ',' && *c != ']' && *c != '}')
            c++;
        return (size_t)(c - value);
    }
    size_t depth = 0;
    do {
        if (*c == '"')
            for (c++; *c != '"'; c++)
                c += *c == '\\';
        depth += *c == '[' || *c == '{';
        depth -= *c == ']' || *c == '}';
        c++;
    } while (depth > 0);
    return (size_t)(c - value);
}

const char *
bt_json_first(const char *value, bt_json_kind_t kind)
{
    if (!bt_json_is(value, kind))
        return NULL;
    const char *item = bt_skip_space(value + 1);
    return *item == ']' || *item == '}' ? NULL : item;
}

const char *
bt_json_next(const char *item)
{
    if (!item)
        return NULL;
    const char *mark = bt_skip_space(item + bt_json_length(item));
    return *mark == ',' || *mark == ':' ? bt_skip_space(mark + 1) : NULL;
}

size_t
bt_json_count(const char *list)
{
    size_t count = 0;
    for (const char *item = bt_json_first(list, BT_JSON_LIST); item; item = bt_json_next(item))
        count++;
    return count;
}

double
bt_json_as_number(const char *value)
{
    double number;
    return value && bt_parse_number(&value, &number) ? number : NAN;
}

const char *
bt_json_as_text(const char *value, char *text, size_t size)
{
    size_t used = 0;
    for (const char *c = bt_json_is(value, BT_JSON_STRING) ? value + 1 : "\""; *c != '"';) {
        char bytes[4];
        size_t length = bt_utf8_put(bytes, read_character(&c));
        if (used + length >= size)
            break;
        memcpy(text + used, bytes, length);
        used += length;
    }
    text[used] = '\0';
    return text;
}
