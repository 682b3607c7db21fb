#include "base/length.h"

#include "base/arena.h"
#include "base/ascii.h"
#include "base/number.h"

/* Sizes are in 1/36 µm, of which the common units are whole numbers, so ratios round once. */
static const struct {
    const char *name;
    double size;
} units[] = {
    [BT_UNIT_NONE] = {"", 9525},     [BT_UNIT_PX] = {"px", 9525},
    [BT_UNIT_PT] = {"pt", 12700},    [BT_UNIT_PC] = {"pc", 152400},
    [BT_UNIT_MM] = {"mm", 36e3},     [BT_UNIT_CM] = {"cm", 36e4},
    [BT_UNIT_IN] = {"in", 914400},   [BT_UNIT_M] = {"m", 36e6},
    [BT_UNIT_KM] = {"km", 36e9},     [BT_UNIT_UM] = {"um", 36},
    [BT_UNIT_MIL] = {"mil", 914.4},  [BT_UNIT_FT] = {"ft", 10972800},
    [BT_UNIT_YD] = {"yd", 32918400},
};

const char *
bt_unit_name(bt_unit_t unit)
{
    return units[unit].name;
}

bool
bt_parse_unit(const char **cursor, bt_unit_t *unit)
{
    size_t length = 0;
    while (bt_is_letter((*cursor)[length]))
        length++;
    for (size_t i = 0; i < BT_COUNT(units); i++) {
        if (bt_text_is_caseless(*cursor, length, units[i].name)) {
            *unit = (bt_unit_t)i;
            *cursor += length;
            return true;
        }
    }
    return false;
}

bool
bt_parse_length(const char **cursor, bt_length_t *length)
{
    return bt_parse_number(cursor, &length->value) && bt_parse_unit(cursor, &length->unit);
}

double
bt_length_in(bt_length_t length, bt_unit_t unit)
{
    double from = units[length.unit].size, to = units[unit].size;
    return from == to ? length.value : length.value * from / to;
}
