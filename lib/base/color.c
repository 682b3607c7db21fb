#include "base/color.h"

#include "base/arena.h"
#include "base/ascii.h"
#include "base/number.h"
#include "base/vector.h"

#include <stdint.h>
#include <stdlib.h>

typedef struct {
    char name[24];
    uint32_t rgb;
} named_t;

/* The named colours of CSS Color 4, in order. */
static const named_t named_colors[] = {
    {"aliceblue", 0xf0f8ff},
    {"antiquewhite", 0xfaebd7},
    {"aqua", 0x00ffff},
    {"aquamarine", 0x7fffd4},
    {"azure", 0xf0ffff},
    {"beige", 0xf5f5dc},
    {"bisque", 0xffe4c4},
    {"black", 0x000000},
    {"blanchedalmond", 0xffebcd},
    {"blue", 0x0000ff},
    {"blueviolet", 0x8a2be2},
    {"brown", 0xa52a2a},
    {"burlywood", 0xdeb887},
    {"cadetblue", 0x5f9ea0},
    {"chartreuse", 0x7fff00},
    {"chocolate", 0xd2691e},
    {"coral", 0xff7f50},
    {"cornflowerblue", 0x6495ed},
    {"cornsilk", 0xfff8dc},
    {"crimson", 0xdc143c},
    {"cyan", 0x00ffff},
    {"darkblue", 0x00008b},
    {"darkcyan", 0x008b8b},
    {"darkgoldenrod", 0xb8860b},
    {"darkgray", 0xa9a9a9},
    {"darkgreen", 0x006400},
    {"darkgrey", 0xa9a9a9},
    {"darkkhaki", 0xbdb76b},
    {"darkmagenta", 0x8b008b},
    {"darkolivegreen", 0x556b2f},
    {"darkorange", 0xff8c00},
    {"darkorchid", 0x9932cc},
    {"darkred", 0x8b0000},
    {"darksalmon", 0xe9967a},
    {"darkseagreen", 0x8fbc8f},
    {"darkslateblue", 0x483d8b},
    {"darkslategray", 0x2f4f4f},
    {"darkslategrey", 0x2f4f4f},
    {"darkturquoise", 0x00ced1},
    {"darkviolet", 0x9400d3},
    {"deeppink", 0xff1493},
    {"deepskyblue", 0x00bfff},
    {"dimgray", 0x696969},
    {"dimgrey", 0x696969},
    {"dodgerblue", 0x1e90ff},
    {"firebrick", 0xb22222},
    {"floralwhite", 0xfffaf0},
    {"forestgreen", 0x228b22},
    {"fuchsia", 0xff00ff},
    {"gainsboro", 0xdcdcdc},
    {"ghostwhite", 0xf8f8ff},
    {"gold", 0xffd700},
    {"goldenrod", 0xdaa520},
    {"gray", 0x808080},
    {"green", 0x008000},
    {"greenyellow", 0xadff2f},
    {"grey", 0x808080},
    {"honeydew", 0xf0fff0},
    {"hotpink", 0xff69b4},
    {"indianred", 0xcd5c5c},
    {"indigo", 0x4b0082},
    {"ivory", 0xfffff0},
    {"khaki", 0xf0e68c},
    {"lavender", 0xe6e6fa},
    {"lavenderblush", 0xfff0f5},
    {"lawngreen", 0x7cfc00},
    {"lemonchiffon", 0xfffacd},
    {"lightblue", 0xadd8e6},
    {"lightcoral", 0xf08080},
    {"lightcyan", 0xe0ffff},
    {"lightgoldenrodyellow", 0xfafad2},
    {"lightgray", 0xd3d3d3},
    {"lightgreen", 0x90ee90},
    {"lightgrey", 0xd3d3d3},
    {"lightpink", 0xffb6c1},
    {"lightsalmon", 0xffa07a},
    {"lightseagreen", 0x20b2aa},
    {"lightskyblue", 0x87cefa},
    {"lightslategray", 0x778899},
    {"lightslategrey", 0x778899},
    {"lightsteelblue", 0xb0c4de},
    {"lightyellow", 0xffffe0},
    {"lime", 0x00ff00},
    {"limegreen", 0x32cd32},
    {"linen", 0xfaf0e6},
    {"magenta", 0xff00ff},
    {"maroon", 0x800000},
    {"mediumaquamarine", 0x66cdaa},
    {"mediumblue", 0x0000cd},
    {"mediumorchid", 0xba55d3},
    {"mediumpurple", 0x9370db},
    {"mediumseagreen", 0x3cb371},
    {"mediumslateblue", 0x7b68ee},
    {"mediumspringgreen", 0x00fa9a},
    {"mediumturquoise", 0x48d1cc},
    {"mediumvioletred", 0xc71585},
    {"midnightblue", 0x191970},
    {"mintcream", 0xf5fffa},
    {"mistyrose", 0xffe4e1},
    {"moccasin", 0xffe4b5},
    {"navajowhite", 0xffdead},
    {"navy", 0x000080},
    {"oldlace", 0xfdf5e6},
    {"olive", 0x808000},
    {"olivedrab", 0x6b8e23},
    {"orange", 0xffa500},
    {"orangered", 0xff4500},
    {"orchid", 0xda70d6},
    {"palegoldenrod", 0xeee8aa},
    {"palegreen", 0x98fb98},
    {"paleturquoise", 0xafeeee},
    {"palevioletred", 0xdb7093},
    {"papayawhip", 0xffefd5},
    {"peachpuff", 0xffdab9},
    {"peru", 0xcd853f},
    {"pink", 0xffc0cb},
    {"plum", 0xdda0dd},
    {"powderblue", 0xb0e0e6},
    {"purple", 0x800080},
    {"rebeccapurple", 0x663399},
    {"red", 0xff0000},
    {"rosybrown", 0xbc8f8f},
    {"royalblue", 0x4169e1},
    {"saddlebrown", 0x8b4513},
    {"salmon", 0xfa8072},
    {"sandybrown", 0xf4a460},
    {"seagreen", 0x2e8b57},
    {"seashell", 0xfff5ee},
    {"sienna", 0xa0522d},
    {"silver", 0xc0c0c0},
    {"skyblue", 0x87ceeb},
    {"slateblue", 0x6a5acd},
    {"slategray", 0x708090},
    {"slategrey", 0x708090},
    {"snow", 0xfffafa},
    {"springgreen", 0x00ff7f},
    {"steelblue", 0x4682b4},
    {"tan", 0xd2b48c},
    {"teal", 0x008080},
    {"thistle", 0xd8bfd8},
    {"tomato", 0xff6347},
    {"turquoise", 0x40e0d0},
    {"violet", 0xee82ee},
    {"wheat", 0xf5deb3},
    {"white", 0xffffff},
    {"whitesmoke", 0xf5f5f5},
    {"yellow", 0xffff00},
    {"yellowgreen", 0x9acd32},
};

static bt_color_t
from_bytes(uint32_t rgba)
{
    return (bt_color_t){(rgba >> 24) / 255.0, (rgba >> 16 & 255) / 255.0, (rgba >> 8 & 255) / 255.0,
                        (rgba & 255) / 255.0};
}

static const char *
read_hex(const char *text, bt_color_t *color)
{
    uint32_t plain = 0, doubled = 0;
    size_t count = 0;
    for (; bt_is_digit(text[count]) || bt_is_letter(text[count]); count++) {
        int digit = bt_hex_digit(text[count]);
        if (digit < 0)
            return NULL;
        plain = plain << 4 | (uint32_t)digit;
        doubled = doubled << 8 | (uint32_t)digit * 17;
    }
    if (count != 3 && count != 4 && count != 6 && count != 8)
        return NULL;
    uint32_t bytes = count < 6 ? doubled : plain;
    *color = from_bytes(count % 3 == 0 ? bytes << 8 | 255 : bytes);
    return text + count;
}

static int
compare_name(const void *name, const void *entry)
{
    return strcmp(name, ((const named_t *)entry)->name);
}

static bool
find_name(const char *name, bt_color_t *color)
{
    const named_t *found =
        bsearch(name, named_colors, BT_COUNT(named_colors), sizeof(named_t), compare_name);
    *color = from_bytes(found ? found->rgb << 8 | 255 : 0);
    return found || strcmp(name, "transparent") == 0;
}

/* A number divided by @whole, a percentage, or an angle in turns. */
static bool
read_component(const char **cursor, double whole, double *value)
{
    static const struct {
        const char *name;
        double whole;
    } units[] = {{"%", 100}, {"deg", 360}, {"grad", 400}, {"rad", 2 * M_PI}, {"turn", 1}};

    if (!bt_parse_number(cursor, value))
        return false;
    for (size_t i = 0; i < BT_COUNT(units); i++) {
        if (bt_text_is_caseless(*cursor, strlen(units[i].name), units[i].name)) {
            *cursor += strlen(units[i].name);
            whole = units[i].whole;
            break;
        }
    }
    *value /= whole;
    return true;
}

/* Three components, an optional alpha and the closing bracket. */
static const char *
read_components(const char *p, const double wholes[3], double values[4])
{
    values[3] = 1;
    for (int i = 0; i < 4; i++) {
        p = bt_skip_space(p);
        if (i == 3 && *p == ')')
            break;
        if (i > 0 && (*p == ',' || (i == 3 && *p == '/')))
            p = bt_skip_space(p + 1);
        if (!read_component(&p, i < 3 ? wholes[i] : 1, &values[i]))
            return NULL;
    }
    p = bt_skip_space(p);
    return *p == ')' ? p + 1 : NULL;
}

/* CSS Color 4, section 7.1. */
static void
hsl_to_rgb(double values[3])
{
    double hue = values[0] - floor(values[0]), light = bt_clamp(values[2], 0, 1);
    double reach = bt_clamp(values[1], 0, 1) * bt_min(light, 1 - light);
    for (int i = 0; i < 3; i++) {
        double k = fmod(12 - 4 * i + 12 * hue, 12);
        values[i] = light - reach * bt_clamp(bt_min(k - 3, 9 - k), -1, 1);
    }
}

/* Ottosson's matrices, as in CSS Color 4, and then the sRGB curve. */
static void
oklab_to_rgb(double values[3])
{
    static const double to_cones[3][2] = {{0.3963377774, 0.2158037573},
                                          {-0.1055613458, -0.0638541728},
                                          {-0.0894841775, -1.291485548}};
    static const double to_linear[3][3] = {{4.0767416621, -3.3077115913, 0.2309699292},
                                           {-1.2684380046, 2.6097574011, -0.3413193965},
                                           {-0.0041960863, -0.7034186147, 1.707614701}};
    double cones[3];
    for (int i = 0; i < 3; i++)
        cones[i] = pow(values[0] + to_cones[i][0] * values[1] + to_cones[i][1] * values[2], 3);
    for (int i = 0; i < 3; i++) {
        const double *row = to_linear[i];
        double light = row[0] * cones[0] + row[1] * cones[1] + row[2] * cones[2];
        values[i] = light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
    }
}

/* A chroma, a or b of 100% is 0.4. */
static const char *
read_oklab(const char *p, bool is_polar, double values[4])
{
    p = read_components(p, (double[]){1, 0.4, is_polar ? 360 : 0.4}, values);
    if (!p)
        return NULL;
    double first = 0.4 * values[1], angle = 2 * M_PI * values[2];
    values[1] = is_polar ? first * cos(angle) : first;
    values[2] = is_polar ? first * sin(angle) : 0.4 * values[2];
    oklab_to_rgb(values);
    return p;
}

/* With commas, red, green and blue are all numbers or all percentages. */
static bool
mixes_kinds(const char *p)
{
    int commas = 0, percentages = 0;
    for (; *p && *p != ')' && commas < 3; p++) {
        commas += *p == ',';
        percentages += *p == '%';
    }
    return commas > 0 && percentages % 3 != 0;
}

static const char *
read_function(const char *name, const char *p, bt_color_t *color)
{
    double values[4];
    if (strcmp(name, "rgb") == 0 || strcmp(name, "rgba") == 0) {
        p = mixes_kinds(p) ? NULL : read_components(p, (double[]){255, 255, 255}, values);
    } else if (strcmp(name, "hsl") == 0 || strcmp(name, "hsla") == 0) {
        p = read_components(p, (double[]){360, 100, 100}, values);
        if (p)
            hsl_to_rgb(values);
    } else if (strcmp(name, "oklab") == 0 || strcmp(name, "oklch") == 0) {
        p = read_oklab(p, name[4] == 'h', values);
    } else if (strcmp(name, "color") == 0 && bt_text_is_caseless(bt_skip_space(p), 5, "srgb ")) {
        p = read_components(bt_skip_space(p) + 5, (double[]){1, 1, 1}, values);
    } else {
        return NULL;
    }
    if (p)
        *color = (bt_color_t){bt_clamp(values[0], 0, 1), bt_clamp(values[1], 0, 1),
                              bt_clamp(values[2], 0, 1), bt_clamp(values[3], 0, 1)};
    return p;
}

static const char *
read_word(const char *p, bt_color_t *color)
{
    char name[sizeof named_colors[0].name] = "";
    for (size_t i = 0; bt_is_letter(*p) && i + 1 < sizeof name; i++)
        name[i] = bt_lower(*p++);
    if (*p == '(')
        return read_function(name, p + 1, color);
    return find_name(name, color) ? p : NULL;
}

static const char *
read_plain(const char *p, bt_color_t *color)
{
    return *p == '#' ? read_hex(p + 1, color) : read_word(p, color);
}

/* A page is light, so of "light-dark(a, b)" the first is taken. */
static const char *
read_light_dark(const char *p, bt_color_t *color)
{
    bt_color_t dark;
    p = read_plain(bt_skip_space(p), color);
    if (!p || *(p = bt_skip_space(p)) != ',')
        return NULL;
    p = read_plain(bt_skip_space(p + 1), &dark);
    return p && *(p = bt_skip_space(p)) == ')' ? p + 1 : NULL;
}

bool
bt_parse_color(const char **cursor, bt_color_t *color)
{
    bt_color_t found;
    size_t prefix = strlen("light-dark(");
    const char *end = bt_text_is_caseless(*cursor, prefix, "light-dark(")
                          ? read_light_dark(*cursor + prefix, &found)
                          : read_plain(*cursor, &found);
    if (!end)
        return false;
    *color = found;
    *cursor = end;
    return true;
}
