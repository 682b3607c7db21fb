/* The offset along a diffusion curve of each point of its spans, and the reverse. */
#ifndef BT_DIFFUSION_GAUGE_H
#define BT_DIFFUSION_GAUGE_H

#include "spline/path.h"

/* Starts as all zeros, and is best kept for many curves. A position counts spans: 2.5 is half way
 * through the parameter of the third. */
typedef struct {
    size_t span_count;
    bt_array_t marks; /* of double: the offsets at even steps of position; none if they are even */
} bt_gauge_t;

/* Unless the offsets go @by_length, each span has an equal share of them. */
batten_status_t bt_gauge_measure(bt_gauge_t *gauge, const bt_contour_t *contour, bool by_length);
void bt_gauge_release(bt_gauge_t *gauge);

double bt_gauge_offset(const bt_gauge_t *gauge, double position);
double bt_gauge_position(const bt_gauge_t *gauge, double offset);

#endif
