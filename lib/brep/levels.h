/* The curves on a face where a function is zero: silhouettes, and sections by a plane. */
#ifndef BT_LEVELS_H
#define BT_LEVELS_H

#include "brep/face_index.h"

typedef enum {
    BT_LEVEL_PLANE,       /* the height above the plane through @point with the normal @direction */
    BT_LEVEL_PARALLEL,    /* the cosine between the normal and @direction */
    BT_LEVEL_PERSPECTIVE, /* the same for the direction to @point */
} bt_level_kind_t;

typedef struct {
    bt_level_kind_t kind;
    bt_point_t point, direction;
    double zero;      /* a value that is this small counts as positive */
    double tolerance; /* of the curves */

    /* If not NULL, this may move the end of a curve, by little, to where it must be. */
    bt_point_t (*settle)(void *closure, bt_point_t end);
    void *closure;
} bt_level_set_t;

/* Appends the curves to an array. They are lines and conics where that is exact, and otherwise
 * cubics. What is made on the way is left in @scratch. */
batten_status_t bt_trace_level(bt_context_t *context, bt_arena_t *arena, bt_arena_t *scratch,
                               const bt_face_index_t *face, const bt_level_set_t *level,
                               bt_array_t *curves);

#endif
