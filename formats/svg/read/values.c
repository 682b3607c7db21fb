#include "formats/svg/read/values.h"

#include "base/arena.h"
#include "base/ascii.h"
#include "base/length.h"
#include "base/number.h"

const char *
bt_svg_skip_separator(const char *text)
{
    text = bt_skip_space(text);
    return *text == ',' ? bt_skip_space(text + 1) : text;
}

bool
bt_svg_next_number(const char **cursor, double *value)
{
    const char *p = bt_skip_space(*cursor);
    if (!bt_parse_number(&p, value) || fabs(*value) > BT_SVG_LARGEST)
        return false;
    *cursor = bt_svg_skip_separator(p);
    return true;
}

size_t
bt_svg_numbers(const char *text, double *values, size_t most)
{
    size_t count = 0;
    for (double value; text && count < most && bt_svg_next_number(&text, &value);)
        values[count++] = value;
    return count;
}

batten_status_t
bt_svg_number_list(const char *text, bt_array_t *values)
{
    for (double value; text && bt_svg_next_number(&text, &value);)
        if (!bt_array_append(values, &value, 1, sizeof value))
            return BATTEN_ERROR_MEMORY;
    return text && *bt_skip_space(text) ? BATTEN_ERROR_INPUT : BATTEN_OK;
}

double
bt_svg_fraction(const char *text, double fallback)
{
    double value;
    if (!text || !bt_svg_next_number(&text, &value))
        return fallback;
    if (*text == '%') {
        value /= 100;
        text = bt_skip_space(text + 1);
    }
    return *text ? fallback : bt_clamp(value, 0, 1);
}

bool
bt_svg_parse_angle(const char **cursor, double *radians)
{
    static const struct {
        const char *name;
        double turn;
    } units[] = {{"deg", 360}, {"grad", 400}, {"rad", 2 * M_PI}, {"turn", 1}, {"", 360}};

    double value;
    if (!bt_parse_number(cursor, &value))
        return false;
    size_t i = 0;
    while (!bt_svg_starts(*cursor, units[i].name))
        i++;
    *cursor += strlen(units[i].name);
    *radians = fmod(value, units[i].turn) / units[i].turn * (2 * M_PI);
    return true;
}

int
bt_svg_keyword(const char *text, const char *words, int fallback)
{
    for (int place = 0; text && *words; place++) {
        const char *p = text;
        for (; *p && *words != ' ' && bt_lower(*p) == bt_lower(*words); p++)
            words++;
        if (!*p && (!*words || *words == ' '))
            return place;
        while (*words && *words++ != ' ')
            continue;
    }
    return fallback;
}

bool
bt_svg_starts(const char *text, const char *prefix)
{
    for (; *prefix; prefix++, text++)
        if (bt_lower(*text) != bt_lower(*prefix))
            return false;
    return true;
}

bool
bt_svg_is(const char *text, const char *word)
{
    return text && bt_svg_starts(text, word) && !text[strlen(word)];
}

char *
bt_svg_trim(char *text)
{
    text += bt_skip_space(text) - text;
    char *end = text + strlen(text);
    while (end > text && bt_is_space(end[-1]))
        *--end = '\0';
    return text;
}

size_t
bt_svg_unescape(const char *text, size_t length, char *result)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++) {
        char c = text[i];
        if (c == '%' && i + 2 < length && bt_hex_digit(text[i + 1]) >= 0 &&
            bt_hex_digit(text[i + 2]) >= 0) {
            c = (char)(16 * bt_hex_digit(text[i + 1]) + bt_hex_digit(text[i + 2]));
            i += 2;
        }
        result[count++] = c;
    }
    return count;
}

bool
bt_svg_parse_url(const char **cursor, const char **address, size_t *length)
{
    if (!bt_svg_starts(*cursor, "url("))
        return false;
    const char *start = bt_skip_space(*cursor + 4);
    bool quoted = *start == '"' || *start == '\'';
    const char *end = quoted ? strchr(start + 1, *start) : strchr(start, ')');
    const char *close = end && quoted ? bt_skip_space(end + 1) : end;
    if (!close || *close != ')')
        return false;

    start = bt_skip_space(start + quoted);
    while (end > start && bt_is_space(end[-1]))
        end--;
    *address = start;
    *length = (size_t)(end - start);
    *cursor = close + 1;
    return true;
}

typedef enum {
    MATRIX,
    TRANSLATE,
    TRANSLATE_X,
    TRANSLATE_Y,
    SCALE,
    SCALE_X,
    SCALE_Y,
    ROTATE,
    SKEW,
    SKEW_X,
    SKEW_Y,
    FUNCTION_COUNT,
} function_t;

static const struct {
    const char *name;
    const char *counts; /* of arguments, that it may have */
} functions[FUNCTION_COUNT] = {
    {"matrix", "6"}, {"translate", "12"}, {"translateX", "1"}, {"translateY", "1"},
    {"scale", "12"}, {"scaleX", "1"},     {"scaleY", "1"},     {"rotate", "13"},
    {"skew", "12"},  {"skewX", "1"},      {"skewY", "1"},
};

static bool
read_argument(const char **cursor, function_t function, int index, bt_rect_t box, double *value)
{
    if (function >= ROTATE && (index == 0 || function == SKEW))
        return bt_svg_parse_angle(cursor, value);
    if (!bt_parse_number(cursor, value) || fabs(*value) > BT_SVG_LARGEST)
        return false;

    bt_unit_t unit;
    if (**cursor == '%') {
        double side = index > 0 || function == TRANSLATE_Y ? box.height : box.width;
        *value *= (function >= SCALE ? 1 : side) / 100;
        ++*cursor;
    } else if (bt_is_letter(**cursor) && bt_parse_unit(cursor, &unit)) {
        *value = bt_length_in((bt_length_t){*value, unit}, BT_UNIT_PX);
    }
    return true;
}

static bt_matrix_t
function_matrix(function_t function, const double v[6], int count)
{
    switch (function) {
    case MATRIX:
        return (bt_matrix_t){v[0], v[1], v[2], v[3], v[4], v[5]};
    case TRANSLATE:
    case TRANSLATE_X:
        return bt_translation(v[0], v[1]);
    case TRANSLATE_Y:
        return bt_translation(0, v[0]);
    case SCALE:
        return bt_scaling(v[0], v[count - 1]);
    case SCALE_X:
        return bt_scaling(v[0], 1);
    case SCALE_Y:
        return bt_scaling(1, v[0]);
    case ROTATE:
        return bt_matrix_multiply(bt_matrix_multiply(bt_translation(v[1], v[2]), bt_rotation(v[0])),
                                  bt_translation(-v[1], -v[2]));
    case SKEW_Y:
        return (bt_matrix_t){1, tan(v[0]), 0, 1, 0, 0};
    default:
        return (bt_matrix_t){1, tan(v[1]), tan(v[0]), 1, 0, 0};
    }
}

/* Returns the end of the function at @p, or NULL. */
static const char *
read_function(const char *p, bt_rect_t box, bt_matrix_t *matrix)
{
    size_t length = 0;
    while (bt_is_letter(p[length]))
        length++;
    function_t function = 0;
    while (function < FUNCTION_COUNT && !bt_text_is_caseless(p, length, functions[function].name))
        function++;
    p = bt_skip_space(p + length);
    if (function == FUNCTION_COUNT || *p != '(')
        return NULL;

    double values[6] = {0};
    int count = 0;
    for (p = bt_skip_space(p + 1); *p != ')'; p = bt_svg_skip_separator(p), count++)
        if (count == 6 || !read_argument(&p, function, count, box, &values[count]))
            return NULL;
    if (count == 0 || !strchr(functions[function].counts, '0' + count))
        return NULL;
    *matrix = function_matrix(function, values, count);
    return p + 1;
}

bool
bt_svg_parse_transform(const char *text, bt_rect_t box, bt_matrix_t *matrix)
{
    bt_matrix_t product = BT_IDENTITY, factor;
    for (text = bt_skip_space(text); *text; text = bt_svg_skip_separator(text)) {
        text = read_function(text, box, &factor);
        if (!text)
            return false;
        product = bt_matrix_multiply(product, factor);
    }
    *matrix = product;
    return true;
}

bool
bt_svg_parse_view_box(const char *text, bt_rect_t *box)
{
    double v[4];
    if (bt_svg_numbers(text, v, 4) < 4 || bt_min(v[2], v[3]) < 1 / BT_SVG_LARGEST)
        return false;
    *box = (bt_rect_t){v[0], v[1], v[2], v[3]};
    return true;
}

bt_matrix_t
bt_svg_fit(bt_rect_t content, bt_rect_t frame, const char *aspect)
{
    aspect = aspect ? aspect : "";
    if (strstr(aspect, "none"))
        return bt_matrix_between(content, frame);

    double across = frame.width / content.width, down = frame.height / content.height;
    double scale = strstr(aspect, "slice") ? bt_max(across, down) : bt_min(across, down);
    double x = strstr(aspect, "xMin") ? 0 : strstr(aspect, "xMax") ? 1 : 0.5;
    double y = strstr(aspect, "YMin") ? 0 : strstr(aspect, "YMax") ? 1 : 0.5;
    double left = frame.x + x * (across - scale) * content.width;
    double top = frame.y + y * (down - scale) * content.height;
    return (bt_matrix_t){scale, 0, 0, scale, left - scale * content.x, top - scale * content.y};
}
