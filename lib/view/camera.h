/* Where a model space is seen from. */
#ifndef BT_CAMERA_H
#define BT_CAMERA_H

#include "base/options.h"
#include "view/projection.h"

typedef struct {
    bt_point_t right, up, toward_eye; /* unit vectors at right angles */
    bt_point_t target;
    double distance; /* from the target to the eye; 0 for a parallel view */
    bool is_plan;    /* the view from above */
} bt_camera_t;

/* A parallel view. The angles are in degrees, as in bt_view_option_t. */
bt_camera_t bt_camera_at(double azimuth, double elevation);

/* A parallel view from the side that the unit vector @normal points to. */
bt_camera_t bt_camera_facing(bt_point_t normal);

/* The camera that "view" and "perspective" ask for. Left to itself it looks square on at a planar
 * model, and isometrically at any other. */
bt_camera_t bt_choose_camera(const batten_options_t *options, const bt_group_t *root);

/* Its images have x right, y down and z towards the eye. */
bt_projection_t bt_camera_projection(bt_arena_t *arena, const bt_camera_t *camera);

#endif
