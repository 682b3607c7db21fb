/* Finding again which edges a trim loop runs along.
 *
 * A face may come with its loops in parameter space alone, or with loops that were cut open at a
 * seam and no longer match its edges one for one. A format of B-reps wants both forms of each
 * piece.
 */
#ifndef BT_COEDGES_H
#define BT_COEDGES_H

#include "base/context.h"
#include "planar/box_tree.h"
#include "spline/path.h"
#include "spline/surface.h"

/* The use of an edge by a loop, or a piece of the loop that is no edge. */
typedef struct {
    bt_curve_t pcurve; /* with u as x and v as y */
    bt_curve_t curve;  /* in space; it has no points at a pole */
    bool is_drawn;     /* false on a seam, and where other faces account for the edge already */
} bt_coedge_t;

/* The edges that loops may run along. All zeros is none. */
typedef struct {
    bt_array_t edges;
    bt_box_tree_t tree; /* is made for the first search */
    size_t face;        /* the number of the one whose loops are being matched, from 1 */
} bt_edge_pool_t;

/* The pool shares the memory of @path. */
batten_status_t bt_edge_pool_add(bt_edge_pool_t *pool, const bt_path_t *path);
void bt_edge_pool_release(bt_edge_pool_t *pool);

/* Notes that some face has each curve of @boundary as a whole edge. */
batten_status_t bt_edge_pool_claim(bt_context_t *context, bt_edge_pool_t *pool,
                                   const bt_path_t *boundary);

/* Appends the coedges of @loop to an array. Stretches of polyline that stand for one edge become a
 * line or a smooth spline. */
batten_status_t bt_find_coedges(bt_context_t *context, bt_arena_t *arena, bt_edge_pool_t *pool,
                                const bt_surface_t *surface, const bt_contour_t *loop,
                                bt_array_t *coedges);

#endif
