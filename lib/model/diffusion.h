/* Diffusion curves: colours set on the sides of curves, which spread over a canvas. */
#ifndef BT_MODEL_DIFFUSION_H
#define BT_MODEL_DIFFUSION_H

#include "model/node.h"

typedef struct {
    bt_node_t node;
    bt_rect_t canvas;
    const struct bt_diffusion_curve *curves;
    size_t count;
} bt_diffusion_t;

#endif
