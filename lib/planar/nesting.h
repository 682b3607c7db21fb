/* Which side of each contour is outside. */
#ifndef BT_NESTING_H
#define BT_NESTING_H

#include "spline/path.h"

/* Stores for each contour of @path 1 if its outside is on its left, and -1 if on its right. An open
 * one gets 1. With @holes, one that an odd number of larger ones enclose has its outside within. */
batten_status_t bt_find_outsides(const bt_path_t *path, double tolerance, bool holes, int *sides);

#endif
