/* Making chains of loose contours, and removing what lies twice in the same place. */
#ifndef BT_CHAIN_H
#define BT_CHAIN_H

#include "spline/path.h"

/* What some contours belong to, such as a shape, and the ones that it is to have in the end. */
typedef struct {
    bt_matrix_t matrix; /* to the space that distances are measured in */
    bt_path_t path;
} bt_owner_t;

/* A contour or a part of one, in its owner's space. */
typedef struct {
    bt_contour_t contour;
    bt_owner_t *owner;
} bt_strand_t;

typedef struct {
    bt_arena_t *arena;
    double distance;
    bool in_order;      /* a strand may only follow the one before, and no curve is changed */
    bt_array_t strands; /* of bt_strand_t, in painting order */
    bt_array_t results; /* likewise, from all calls so far */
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
