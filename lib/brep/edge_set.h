/* The edges that have been drawn, so that each is drawn once. */
#ifndef BT_EDGE_SET_H
#define BT_EDGE_SET_H

#include "brep/wire.h"

/* It starts as all zeros but for @resolution. */
typedef struct {
    double resolution; /* of the file, in mm */
    bt_map_t edges;
    bt_arena_t arena;
} bt_edge_set_t;

/* Edges are only ever the same within one scope, such as a layer of one copy of a part. */
typedef struct {
    const void *owners[3];
} bt_edge_scope_t;

/* Adds the pieces of @wire that are new to @set, as @map places them, and lists them in @kept.
 * @body is the one whose edges they name, or NULL. */
batten_status_t bt_edge_set_add(const bt_brep_t *brep, bt_edge_set_t *set, bt_edge_scope_t scope,
                                const void *body, const bt_affine_t *map, const bt_wire_t *wire,
                                bt_wire_t *kept);
void bt_edge_set_release(bt_edge_set_t *set);

#endif
