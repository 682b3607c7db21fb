#include "formats/points/fields.h"

#include "base/arena.h"
#include "base/ascii.h"
#include "base/number.h"

enum {
    LONGEST_NUMBER = 127
};

static const char minus_sign[] = "\xe2\x88\x92";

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

static const char figures[] = "0123456789.,+-eEdD";

/* In columns of fixed width, a sign may take the place of the blank, as in "0.0000-10.0000". This
 * gives the end of the first such number, or @end. The point tells them from a date. */
static const char *
end_of_touching(const char *start, const char *end)
{
    if (start + strspn(start, figures) < end)
        return end;
    for (const char *sign = start + 1; sign < end; sign++)
        if ((*sign == '-' || *sign == '+') && (bt_is_digit(sign[-1]) || sign[-1] == '.'))
            return sign[1 + strspn(sign + 1, "0123456789")] == '.' ? sign : end;
    return end;
}

static bool
add_field(bt_array_t *fields, bt_field_t field, bool may_touch)
{
    const char *start = field.text, *end = start + field.length;
    may_touch &= field.length <= 8 * LONGEST_NUMBER;
    do {
        const char *stop = may_touch ? end_of_touching(start, end) : end;
        if (!bt_array_append(fields, &(bt_field_t){start, (size_t)(stop - start)}, 1, sizeof field))
            return false;
        start = stop;
    } while (start < end);
    return true;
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
        if ((field.length || !runs) && !add_field(fields, field, separator == BT_SEPARATOR_BLANK))
            return false;
        filled = field.length ? fields->count : filled;
        line = *end ? end + 1 : end;
    }
    fields->count = filled;
    return true;
}

/* The length of the blank or apostrophe at @text, as may part thousands; or 0. */
static size_t
space_length(const char *text, size_t room)
{
    /* No-break, narrow and thin spaces, the typographer's apostrophe, and Latin-1's no-break space.
     */
    static const char *const spaces[] = {
        " ", "'", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99", "\xa0"};
    for (size_t i = 0; i < BT_COUNT(spaces) && !bt_is_digit(*text); i++)
        if (strlen(spaces[i]) <= room && memcmp(text, spaces[i], strlen(spaces[i])) == 0)
            return strlen(spaces[i]);
    return 0;
}

/* Whether the @length bytes at @index stand between one to three digits and exactly three. */
static bool
parts_thousands(bt_field_t field, size_t index, size_t length, bool leads)
{
    const char *text = field.text;
    size_t before = 0, after = 0;
    while (before < index && bt_is_digit(text[index - before - 1]))
        before++;
    while (index + length + after < field.length && bt_is_digit(text[index + length + after]))
        after++;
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
bt_field_is_debit(bt_field_t field)
{
    bt_field_t inner = without_brackets(field);
    return inner.length > 0 && field.text[0] == '(' && field.text[field.length - 1] == ')' &&
           (bt_is_digit(*inner.text) || *inner.text == '.' || *inner.text == ',');
}

bool
bt_field_starts_like_number(bt_field_t field)
{
    size_t start = strspn(field.text, "([{+-.$<>~=");
    if (strncmp(field.text + start, minus_sign, 3) == 0)
        start += 3;
    return start < field.length && bt_is_digit(field.text[start]);
}

bool
bt_field_number(bt_field_t field, char mark, double *value)
{
    bool is_debit = bt_field_is_debit(field);
    field = without_brackets(field);
    if (field.length > LONGEST_NUMBER)
        return false;

    char text[LONGEST_NUMBER + 1], *end = text;
    bool past_mark = false, leads = true;
    for (size_t i = 0; i < field.length; i++) {
        char c = field.text[i];
        size_t parting = c == '.' || c == ',' ? 1 : space_length(field.text + i, field.length - i);
        if (c == mark) {
            past_mark = true;
            *end++ = '.';
        } else if (parting) {
            if (past_mark || !parts_thousands(field, i, parting, leads))
                return false;
            leads = false;
            i += parting - 1;
        } else if (field.length - i >= 3 && memcmp(field.text + i, minus_sign, 3) == 0) {
            *end++ = '-';
            i += 2;
        } else {
            *end++ = c;
        }
    }
    *end = '\0';
    const char *cursor = text;
    if (!bt_parse_fortran_number(&cursor, value) || cursor != end)
        return false;
    *value = is_debit ? -*value : *value;
    return true;
}

bool
bt_field_is_number(bt_field_t field)
{
    double value;
    return bt_field_number(field, '.', &value) || bt_field_number(field, ',', &value);
}
