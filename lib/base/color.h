/* Colours and their CSS notation. */
#ifndef BT_COLOR_H
#define BT_COLOR_H

#include <stdbool.h>

/* sRGB from 0 to 1, not multiplied by alpha. */
typedef struct {
    double red, green, blue, alpha;
} bt_color_t;

/* Reads a CSS colour at *@cursor and moves past it: a name, "transparent", #hex, rgb(), hsl().
 * Returns false, and moves nothing, if there is none. */
bool bt_parse_color(const char **cursor, bt_color_t *color);

#endif
