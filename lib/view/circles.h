/* The circles of a drawing or a model, such as the rims of holes. */
#ifndef BT_CIRCLES_H
#define BT_CIRCLES_H

#include "base/array.h"
#include "model/node.h"

typedef struct {
    bt_point_t center, axis; /* the axis is a unit vector, of either sense */
    double radius;
    double share; /* of a whole turn, that arcs cover */
} bt_circle_t;

/* Appends to @circles each circle that curves under @root lie on. Arcs whose centres and radii are
 * within @tolerance are of one circle. */
batten_status_t bt_find_circles(const bt_group_t *root, double tolerance, bt_array_t *circles);

#endif
