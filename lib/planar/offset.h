/* Curves at a distance from a chain. */
#ifndef BT_OFFSET_H
#define BT_OFFSET_H

#include <batten/edit.h>

#include "base/array.h"
#include "spline/span.h"

typedef struct {
    const bt_curve_t *curves;
    size_t count;
    bool closed;
    bt_point_t axis; /* a unit vector; a positive distance is to the left, seen from its tip */
    double distance, tolerance;
} bt_offset_t;

/* Each runs from 0 to 1, and starts exactly where the last ended. */
typedef struct {
    bt_curve_t curve;
    bool is_exact;
    bool is_inner; /* it passes the inside of a corner, where no tool can go */
} bt_offset_piece_t;

/* Appends to @pieces the offset of each span and an arc for each corner, loops and all. */
batten_status_t bt_offset_raw(bt_arena_t *arena, const bt_offset_t *offset, bt_array_t *pieces,
                              batten_error_t *error);

/* As batten_curves_offset(). The axis is z. */
batten_status_t bt_offset_trimmed(const bt_offset_t *offset, batten_chain_func_t emit,
                                  void *closure, batten_error_t *error);

#endif
