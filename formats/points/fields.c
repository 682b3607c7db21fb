#include "formats/points/fields.h"

#include "base/ascii.h"
#include "base/number.h"

enum {
    LONGEST_NUMBER = 127
};

static bool
separates(const char *text, bt_separator_t separator)
{
    switch (separator) {
    case BT_SEPARATOR_SEMICOLON:
        return *text == ';';
    case BT_SEPARATOR_TAB:
        return *text == '\t';
    case BT_SEPARATOR_COMMA_BLANK:
        return *text == ',' && (!text[1] || bt_is_space(text[1]));
    case BT_SEPARATOR_BLANK:
        return bt_is_space(*text);
    default:
        return *text == ',';
    }
}

static bt_field_t
trimmed(const char *start, const char *end)
{
    while (start < end && (bt_is_space(*start) || *start == '"'))
        start++;
    while (start < end && (bt_is_space(end[-1]) || end[-1] == '"'))
        end--;
    return (bt_field_t){start, (size_t)(end - start)};
}

bool
bt_split_fields(const char *line, bt_separator_t separator, bt_array_t *fields)
{
    /* Tabs and blanks are repeated to line columns up, so they make no empty fields. */
    bool runs = separator == BT_SEPARATOR_TAB || separator == BT_SEPARATOR_BLANK;
    size_t filled = 0;
    fields->count = 0;
    while (*line) {
        const char *end = line;
        for (bool quoted = false; *end && (quoted || !separates(end, separator)); end++)
            quoted ^= *end == '"';
        bt_field_t field = trimmed(line, end);
        if ((field.length || !runs) && !bt_array_append(fields, &field, 1, sizeof field))
            return false;
        filled = field.length ? fields->count : filled;
        line = *end ? end + 1 : end;
    }
    fields->count = filled;
    return true;
}

/* Whether the mark at @index stands between one to three digits and exactly three. */
static bool
parts_thousands(bt_field_t field, size_t index)
{
    const char *text = field.text;
    size_t before = 0, after = 0;
    while (before < index && bt_is_digit(text[index - before - 1]))
        before++;
    while (index + after + 1 < field.length && bt_is_digit(text[index + after + 1]))
        after++;
    bool leads = before == index || text[index - before - 1] != text[index];
    return after == 3 && before >= 1 && before <= 3 && !(leads && text[index - before] == '0');
}

/* Brackets, as in "(1, 2)", are no part of a number. */
static bt_field_t
without_brackets(bt_field_t field)
{
    const char *start = field.text, *end = start + field.length;
    while (start < end && strchr("([{", *start))
        start++;
    while (start < end && strchr(")]}", end[-1]))
        end--;
    return trimmed(start, end);
}

bool
bt_field_number(bt_field_t field, char mark, double *value)
{
    static const char minus_sign[] = "\xe2\x88\x92";
    field = without_brackets(field);
    if (field.length > LONGEST_NUMBER)
        return false;

    char text[LONGEST_NUMBER + 1], *end = text;
    bool past_mark = false;
    for (size_t i = 0; i < field.length; i++) {
        char c = field.text[i];
        if (c == mark) {
            past_mark = true;
            *end++ = '.';
        } else if (c == '.' || c == ',') {
            if (past_mark || !parts_thousands(field, i))
                return false;
        } else if (field.length - i >= 3 && memcmp(field.text + i, minus_sign, 3) == 0) {
            *end++ = '-';
            i += 2;
        } else {
            *end++ = c;
        }
    }
    *end = '\0';
    const char *cursor = text;
    return bt_parse_fortran_number(&cursor, value) && cursor == end;
}

bool
bt_field_is_number(bt_field_t field)
{
    double value;
    return bt_field_number(field, '.', &value) || bt_field_number(field, ',', &value);
}
