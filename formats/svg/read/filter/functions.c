/* The CSS filter functions, each as the primitive that defines it. */
#include "base/ascii.h"
#include "base/number.h"
#include "formats/svg/read/filter/filter.h"

typedef enum {
    BLUR,
    DROP_SHADOW,
    HUE_ROTATE,
    BRIGHTNESS, /* from here on they take an amount */
    CONTRAST,
    SATURATE,
    GRAYSCALE, /* from here on it is at most 1 */
    INVERT,
    OPACITY,
    SEPIA,
    FUNCTION_COUNT,
} function_t;

static const char *const function_names[FUNCTION_COUNT] = {
    "blur",     "drop-shadow", "hue-rotate", "brightness", "contrast",
    "saturate", "grayscale",   "invert",     "opacity",    "sepia",
};

/* Neither a percentage nor a comma is allowed. */
static bool
parse_length(const bt_svg_filtered_t *filtered, const char **cursor, double *length)
{
    const char *end = *cursor;
    double value;
    if (!bt_svg_next_length(filtered->reader, filtered->scope, &end, BT_AXIS_DIAGONAL, &value) ||
        memchr(*cursor, '%', end - *cursor) || memchr(*cursor, ',', end - *cursor))
        return false;
    *cursor = end;
    *length = value;
    return true;
}

static bool
parse_shadow(const bt_svg_filtered_t *filtered, const char **cursor, bt_primitive_t *shadow)
{
    const char *standard = "currentColor";
    bt_svg_parse_color(filtered->scope, &standard, &shadow->color);
    bool has_color = bt_svg_parse_color(filtered->scope, cursor, &shadow->color);
    if (!parse_length(filtered, cursor, &shadow->offset.x) ||
        !parse_length(filtered, cursor, &shadow->offset.y))
        return false;
    parse_length(filtered, cursor, &shadow->radius.x);
    if (!has_color)
        bt_svg_parse_color(filtered->scope, cursor, &shadow->color);
    return true;
}

/* A number or a percentage; 1 if there is none. */
static double
parse_amount(const char **cursor)
{
    double amount;
    if (!bt_parse_number(cursor, &amount))
        return 1;
    if (**cursor != '%')
        return amount;
    ++*cursor;
    return amount / 100;
}

/* Only zero may go without a unit. */
static bool
parse_angle(const char **cursor, double *radians)
{
    *radians = 0;
    return !bt_svg_parse_angle(cursor, radians) || *radians == 0 || bt_is_letter((*cursor)[-1]);
}

static void
set_levels(double matrix[20], double slope, double intercept)
{
    for (int row = 0; row < 3; row++) {
        matrix[5 * row + row] = slope;
        matrix[5 * row + 4] = intercept;
    }
}

static bool
parse_matrix(function_t function, const char **cursor, double matrix[20])
{
    double amount;
    if (function == HUE_ROTATE) {
        bool valid = parse_angle(cursor, &amount);
        bt_hue_rotation_matrix(amount, matrix);
        return valid;
    }
    amount = bt_min(parse_amount(cursor), function >= GRAYSCALE ? 1 : 1e9);
    memcpy(matrix, bt_identity_color_matrix, sizeof bt_identity_color_matrix);
    if (function == BRIGHTNESS)
        set_levels(matrix, amount, 0);
    else if (function == CONTRAST)
        set_levels(matrix, amount, (1 - amount) / 2);
    else if (function == INVERT)
        set_levels(matrix, 1 - 2 * amount, amount);
    else if (function == OPACITY)
        matrix[18] = amount;
    else if (function == SEPIA)
        bt_sepia_matrix(amount, matrix);
    else
        bt_saturation_matrix(function == GRAYSCALE ? 1 - amount : amount, matrix);
    return amount >= 0;
}

static bool
parse_arguments(const bt_svg_filtered_t *filtered, function_t function, const char **cursor,
                bt_primitive_t *primitive)
{
    if (function == BLUR || function == DROP_SHADOW) {
        primitive->kind = function == BLUR ? BT_FE_BLUR : BT_FE_DROP_SHADOW;
        if (function == BLUR)
            parse_length(filtered, cursor, &primitive->radius.x);
        else if (!parse_shadow(filtered, cursor, primitive))
            return false;
        primitive->radius.y = primitive->radius.x;
        return primitive->radius.x >= 0;
    }
    double matrix[20];
    if (!parse_matrix(function, cursor, matrix))
        return false;
    primitive->kind = BT_FE_COLOR_MATRIX;
    primitive->matrix = bt_svg_filter_keep(filtered->reader, matrix, 20, sizeof *matrix);
    return primitive->matrix;
}

bool
bt_svg_parse_filter_function(const bt_svg_filtered_t *filtered, const char **cursor,
                             bt_primitive_t *primitive)
{
    size_t length = strcspn(*cursor, "(");
    function_t function = 0;
    while (function < FUNCTION_COUNT &&
           !bt_text_is_caseless(*cursor, length, function_names[function]))
        function++;
    if (function == FUNCTION_COUNT || !(*cursor)[length])
        return false;

    const char *text = bt_skip_space(*cursor + length + 1);
    *primitive = (bt_primitive_t){0};
    if (!parse_arguments(filtered, function, &text, primitive))
        return false;
    text = bt_skip_space(text);
    if (*text != ')')
        return false;
    *cursor = text + 1;
    return true;
}
