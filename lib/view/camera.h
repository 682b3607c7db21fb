/* Where a model space is seen from. */
#ifndef BT_CAMERA_H
#define BT_CAMERA_H

#include "base/options.h"
#include "model/node.h"

typedef struct {
    bt_point_t right, up, toward_eye; /* unit vectors at right angles */
    bt_point_t target;
    double distance; /* from the target to the eye; 0 for a parallel view */
    bool is_plan;    /* the view from above */
} bt_camera_t;

/* The camera that "view" and "perspective" ask for. Left to itself it looks square on at a planar
 * model, and isometrically at any other. */
bt_camera_t bt_choose_camera(const batten_options_t *options, const bt_group_t *root);

#endif
