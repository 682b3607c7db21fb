/* Roughly what painting takes, in the steps that the limit on work counts. */
#ifndef BT_RENDER_COST_H
#define BT_RENDER_COST_H

#include "model/node.h"

/* These are the steps for each pixel that is covered. */
#define BT_COLOR_COST 0.15
#define BT_LAYER_COST 1.0
double bt_gradient_cost(const bt_gradient_t *gradient);
double bt_blend_cost(bt_blend_t blend);
/* @matrix maps the bitmap's pixels to the device's. */
double bt_bitmap_cost(bt_matrix_t matrix);

/* These are the steps for each pixel along an edge. */
#define BT_EDGE_COST 25.0

/* These are the steps for each call to Cairo that paints. */
#define BT_CALL_COST 3000.0

#endif
