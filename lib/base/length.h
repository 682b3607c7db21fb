/* Physical lengths and their units. */
#ifndef BT_LENGTH_H
#define BT_LENGTH_H

#include <stdbool.h>

typedef enum {
    BT_UNIT_NONE, /* a bare number; it converts as px */
    BT_UNIT_PX,   /* 1/96 in */
    BT_UNIT_PT,
    BT_UNIT_PC,
    BT_UNIT_MM,
    BT_UNIT_CM,
    BT_UNIT_IN,
    BT_UNIT_M,
    BT_UNIT_KM,
    BT_UNIT_UM,
    BT_UNIT_MIL,
    BT_UNIT_FT,
    BT_UNIT_YD,
} bt_unit_t;

typedef struct {
    double value;
    bt_unit_t unit;
} bt_length_t;

/* "mm", and "" for BT_UNIT_NONE. */
const char *bt_unit_name(bt_unit_t unit);

/* Reads the letters at *@cursor as a unit, in any case, and moves past them. No letters is
 * BT_UNIT_NONE. Returns false if they name no unit. */
bool bt_parse_unit(const char **cursor, bt_unit_t *unit);

/* Reads a number and its unit, and moves past them. */
bool bt_parse_length(const char **cursor, bt_length_t *length);

/* @length as a number of @unit; unchanged if that is its own. */
double bt_length_in(bt_length_t length, bt_unit_t unit);

/* A length of a model or of paper, where a bare number is in mm. */
static inline double
bt_length_in_mm(bt_length_t length)
{
    return length.unit == BT_UNIT_NONE ? length.value : bt_length_in(length, BT_UNIT_MM);
}

#endif
