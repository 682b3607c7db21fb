/* The free format of the Global and Parameter sections. */
#include "formats/iges/file.h"

#include "base/ascii.h"
#include "base/number.h"

typedef struct {
    bt_iges_splitter_t *splitter;
    const char *start, *at, *end;
    size_t width;
    long first_line;
} scan_t;

static long
current_line(const scan_t *scan)
{
    const char *at = scan->at < scan->end || scan->at == scan->start ? scan->at : scan->end - 1;
    return scan->first_line + (long)((size_t)(at - scan->start) / scan->width);
}

static bool
is_delimiter(const scan_t *scan, char c)
{
    return c == scan->splitter->separator || c == scan->splitter->terminator;
}

static bool
ends_parameter(const scan_t *scan, const char *at)
{
    at = bt_skip_space(at);
    return at == scan->end || is_delimiter(scan, *at);
}

/* Where a string ends that claims @length bytes from @text, when no delimiter stands there. The
 * writer has counted characters of UTF-8, or else someone has edited the string: then the nearest
 * delimiter is the best guess. */
static const char *
guess_string_end(const scan_t *scan, const char *text, size_t length)
{
    const char *at = text;
    for (size_t i = 0; i < length && at < scan->end; i++)
        for (at++; (*at & 0xc0) == 0x80;)
            at++;
    if (at < scan->end && ends_parameter(scan, at))
        return at;

    bt_warn(scan->splitter->context, current_line(scan),
            "a string is not as long as it says; it was ended at the nearest delimiter");
    for (size_t step = 0;; step++) {
        if (step <= length && is_delimiter(scan, text[length - step]))
            return text + length - step;
        if (text + length + step <= scan->end && is_delimiter(scan, text[length + step]))
            return text + length + step;
        if (step > length && text + length + step >= scan->end)
            return scan->end;
    }
}

static batten_status_t
scan_string(scan_t *scan, double claimed)
{
    bt_iges_splitter_t *splitter = scan->splitter;
    const char *text = scan->at;
    size_t length = (size_t)bt_clamp(claimed, 0, (double)(scan->end - text));
    if (claimed > (double)length || !ends_parameter(scan, text + length))
        length = (size_t)(guess_string_end(scan, text, length) - text);
    scan->at = text + length;

    bt_iges_string_t string = {splitter->values.count, bt_arena_text(splitter->arena, text, length),
                               length};
    return string.text && bt_array_append(&splitter->strings, &string, 1, sizeof string)
               ? BATTEN_OK
               : BATTEN_ERROR_MEMORY;
}

/* A number must not run from one record into the next, but some do, and Fortran's "1.0E 02" has a
 * blank of its own. Both read well once the blanks are out. */
static bool
scan_spaced_number(scan_t *scan, const char *from, double *value)
{
    char text[BT_IGES_RECORD_WIDTH];
    size_t length = 0;
    for (; from < scan->end && !is_delimiter(scan, *from); from++) {
        if (length == sizeof text - 1)
            return false;
        if (*from != ' ')
            text[length++] = *from;
    }
    text[length] = '\0';
    const char *cursor = text;
    if (!bt_parse_fortran_number(&cursor, value) || cursor != text + length)
        return false;
    scan->at = from;
    return true;
}

static batten_status_t
reject_parameter(scan_t *scan, const char *from)
{
    int length = 0;
    while (length < 24 && from + length < scan->end && !is_delimiter(scan, from[length]))
        length++;
    while (length > 0 && from[length - 1] == ' ')
        length--;
    scan->at = from;
    return bt_fail(scan->splitter->context, BATTEN_ERROR_INPUT, current_line(scan),
                   "the parameter \"%.*s\" is neither a finite number nor a string", length, from);
}

/* Reads one parameter, and stops at the delimiter after it. */
static batten_status_t
scan_parameter(scan_t *scan)
{
    const char *from = scan->at = bt_skip_space(scan->at);
    double value = NAN;
    batten_status_t status = BATTEN_OK;
    if (!ends_parameter(scan, from)) {
        bool is_number = bt_parse_fortran_number(&scan->at, &value);
        if (is_number && bt_lower(*scan->at) == 'h') {
            scan->at++;
            status = scan_string(scan, value);
            value = NAN;
        } else if (!(is_number && ends_parameter(scan, scan->at)) &&
                   !scan_spaced_number(scan, from, &value)) {
            return reject_parameter(scan, from);
        }
    }
    scan->at = bt_skip_space(scan->at);
    double *slot = bt_array_push(&scan->splitter->values, sizeof *slot);
    if (!slot)
        return BATTEN_ERROR_MEMORY;
    *slot = value;
    return status;
}

/* The first two global parameters are each empty, or "1H" and the delimiter. */
static void
learn_delimiters(bt_iges_splitter_t *splitter, const char *text)
{
    text = bt_skip_space(text);
    if (text[0] == '1' && bt_lower(text[1]) == 'h' && text[2]) {
        splitter->separator = text[2];
        text = bt_skip_space(text + 3);
    }
    if (*text == splitter->separator)
        text = bt_skip_space(text + 1);
    if (text[0] == '1' && bt_lower(text[1]) == 'h' && text[2])
        splitter->terminator = text[2];
}

batten_status_t
bt_iges_split(bt_iges_splitter_t *splitter, const char *text, size_t length, size_t width,
              long line, bt_iges_list_t *list)
{
    scan_t scan = {splitter, text, text, text + length, width, line};
    bool is_global = width == BT_IGES_DATA_WIDTH;
    splitter->values.count = splitter->strings.count = 0;
    if (is_global) {
        learn_delimiters(splitter, text);
        if (!bt_array_append(&splitter->values, &(double){NAN}, 1, sizeof(double)))
            return BATTEN_ERROR_MEMORY;
    }

    do {
        batten_status_t status = scan_parameter(&scan);
        if (!status)
            status = bt_spend(splitter->context, BT_ON_VALUES, 1, line);
        if (status)
            return status;
        if (scan.at == scan.end && !is_global)
            return bt_fail(splitter->context, BATTEN_ERROR_INPUT, current_line(&scan),
                           "the parameters of an entity are cut off: they do not end with \"%c\"",
                           splitter->terminator);
    } while (scan.at < scan.end && *scan.at++ != splitter->terminator);

    list->count = splitter->values.count;
    list->values =
        bt_arena_copy(splitter->arena, splitter->values.items, list->count, sizeof(double));
    list->string_count = splitter->strings.count;
    list->strings = bt_arena_copy(splitter->arena, splitter->strings.items, list->string_count,
                                  sizeof(bt_iges_string_t));
    return list->values && list->strings ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

bt_iges_string_t
bt_iges_string(const bt_iges_list_t *list, size_t index)
{
    size_t low = 0, high = list->string_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (list->strings[middle].index == index)
            return list->strings[middle];
        if (list->strings[middle].index < index)
            low = middle + 1;
        else
            high = middle;
    }
    return (bt_iges_string_t){index, "", 0};
}
