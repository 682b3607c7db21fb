/* The AutoCAD Color Index, and colours as 0xRRGGBB. */
#ifndef BT_DXF_COLORS_H
#define BT_DXF_COLORS_H

#include "base/color.h"

#include <stdint.h>

enum {
    BT_DXF_BY_BLOCK = 0,
    BT_DXF_INK = 7, /* black or white, whichever shows */
    BT_DXF_WHITE = 255,
    BT_DXF_BY_LAYER = 256,
};

/* The colour of @index, 1 to 255. */
uint32_t bt_dxf_palette(int index);

/* The index whose colour is nearest to @rgb, with BT_DXF_INK standing for black. */
int bt_dxf_nearest_index(uint32_t rgb);

bt_color_t bt_dxf_color(uint32_t rgb);
uint32_t bt_dxf_rgb(bt_color_t color);

#endif
