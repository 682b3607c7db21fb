#include "formats/dxf/colors.h"

#include "base/vector.h"

#include <limits.h>
#include <stdlib.h>

/* How much of the primary at @peak there is in @hue, from 0 to 4. A turn has 24 hues. */
static int
quarters_of(int hue, int peak)
{
    int distance = abs(hue - peak);
    distance = distance > 12 ? 24 - distance : distance;
    return distance <= 4 ? 4 : distance >= 8 ? 0 : 8 - distance;
}

/* From 10 to 249, each ten is a hue in five shades, every one first pure and then half white. */
uint32_t
bt_dxf_palette(int index)
{
    static const uint32_t first[] = {0x000000, 0xff0000, 0xffff00, 0x00ff00, 0x00ffff,
                                     0x0000ff, 0xff00ff, 0xffffff, 0x808080, 0xc0c0c0};
    static const uint32_t greys[] = {0x33, 0x5b, 0x84, 0xad, 0xd6, 0xff};
    static const int shades[] = {255, 165, 127, 76, 38};
    if (index < 10)
        return first[index];
    if (index >= 250)
        return greys[index - 250] * 0x010101;

    uint32_t rgb = 0;
    for (int peak = 0; peak < 24; peak += 8) {
        int quarters = quarters_of(index / 10 - 1, peak);
        int eighths = index % 2 ? 4 + quarters : 2 * quarters;
        rgb = rgb << 8 | (uint32_t)(shades[index % 10 / 2] * eighths / 8);
    }
    return rgb;
}

int
bt_dxf_nearest_index(uint32_t rgb)
{
    int nearest = BT_DXF_INK, least = INT_MAX;
    for (int index = 1; index <= BT_DXF_WHITE && least > 0; index++) {
        uint32_t other = index == BT_DXF_INK ? 0 : bt_dxf_palette(index);
        int distance = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int step = (int)(rgb >> shift & 0xff) - (int)(other >> shift & 0xff);
            distance += step * step;
        }
        if (distance < least) {
            least = distance;
            nearest = index;
        }
    }
    return nearest;
}

bt_color_t
bt_dxf_color(uint32_t rgb)
{
    return (bt_color_t){(rgb >> 16 & 0xff) / 255.0, (rgb >> 8 & 0xff) / 255.0, (rgb & 0xff) / 255.0,
                        1};
}

static uint32_t
to_byte(double level)
{
    return (uint32_t)lround(255 * bt_clamp(level, 0, 1));
}

uint32_t
bt_dxf_rgb(bt_color_t color)
{
    return to_byte(color.red) << 16 | to_byte(color.green) << 8 | to_byte(color.blue);
}
