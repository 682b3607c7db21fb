/* Colours and their CSS notation. */
#ifndef BT_COLOR_H
#define BT_COLOR_H

#include <stdbool.h>

/* sRGB from 0 to 1, not multiplied by alpha. */
typedef struct {
    double red, green, blue, alpha;
} bt_color_t;

/* How light it looks, from 0 to 1. */
static inline double
bt_color_luma(bt_color_t color)
{
    return 0.299 * color.red + 0.587 * color.green + 0.114 * color.blue;
}

/* Whether white shows on it better than black. */
static inline bool
bt_color_is_dark(bt_color_t color)
{
    return bt_color_luma(color) < 0.5;
}

/* Reads a CSS colour at *@cursor and moves past it: a name, "transparent", #hex, rgb(), hsl().
 * Returns false, and moves nothing, if there is none. */
bool bt_parse_color(const char **cursor, bt_color_t *color);

#endif
