/* The XML of Orzan et al.'s editor. It has no specification, and three surprises: "x" is the row
 * and "y" the column, "R" is blue and "B" red, and "globalID" is ten times a curve's parameter. */
#ifndef BT_CURVE_SET_H
#define BT_CURVE_SET_H

#include "model/diffusion.h"

enum {
    BT_IDS_IN_A_SEGMENT = 10
};

/* What the file calls each ramp, its stops, and the attribute that counts them. */
typedef struct {
    const char *set, *stop, *count;
} bt_curve_set_names_t;

extern const bt_curve_set_names_t bt_curve_set_names[BT_RAMP_COUNT];

#endif
