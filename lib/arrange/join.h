/* What the parts of bt_join() share. They work on one kind of contour at a time: those that are
 * alike enough to be joined. */
#ifndef BT_JOIN_H
#define BT_JOIN_H

#include "model/node.h"

/* A shape of the input, and the contours that it is to have. */
typedef struct {
    const bt_shape_t *shape;
    const bt_style_t *style;
    bt_matrix_t matrix; /* to the space that distances are measured in */
    bt_contour_t *contours;
    size_t count;
} bt_owner_t;

/* A contour or a part of one, in its owner's space. */
typedef struct {
    bt_contour_t contour;
    bt_owner_t *owner;
} bt_strand_t;

typedef struct {
    bt_arena_t *arena;
    double distance;
    bt_array_t strands; /* of bt_strand_t, in painting order */
    bt_array_t results; /* likewise, of every kind so far */
} bt_joiner_t;

static inline bool
bt_is_polyline(const bt_curve_t *curve)
{
    return curve->degree == 1;
}

/* Cuts out of the strands whatever lies on others. */
batten_status_t bt_remove_overlaps(bt_joiner_t *joiner);

/* Chains the strands, and appends the chains to the results. */
batten_status_t bt_chain_strands(bt_joiner_t *joiner);

#endif
