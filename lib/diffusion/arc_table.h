/* The offset along a diffusion curve of each point of its spans, and the reverse. */
#ifndef BT_DIFFUSION_ARC_TABLE_H
#define BT_DIFFUSION_ARC_TABLE_H

#include "spline/path.h"

/* Starts as all zeros, and is best kept for many curves. A position counts spans: 2.5 is half way
 * through the parameter of the third. */
typedef struct {
    size_t span_count;
    bt_array_t marks; /* of double: the offsets at even steps of position; none if they are even */
} bt_arc_table_t;

/* Unless the offsets go @by_length, each span has an equal share of them. */
batten_status_t bt_arc_table_measure(bt_arc_table_t *table, const bt_contour_t *contour,
                                     bool by_length);
void bt_arc_table_release(bt_arc_table_t *table);

double bt_arc_table_offset(const bt_arc_table_t *table, double position);
double bt_arc_table_position(const bt_arc_table_t *table, double offset);

#endif
