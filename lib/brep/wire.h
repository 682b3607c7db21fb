/* Curves in a row, with the parameters that their file gives them. */
#ifndef BT_WIRE_H
#define BT_WIRE_H

#include "base/context.h"
#include "spline/path.h"

/* Where a reader builds its faces. All results are in the builder's arena. */
typedef struct {
    bt_context_t *context;
    bt_arena_t *arena;
    bt_builder_t *builder;
} bt_brep_t;

/* A file gives each curve a parameter of its own, which offsets and pcurves refer to. On a conic it
 * is an angle, and so is not that of the NURBS. */
typedef struct {
    bt_curve_t curve;
    double start, end; /* of the file's parameter */
    double sweep;      /* if positive: the angle that the curve's equal Bézier pieces share */
    double shift;      /* from the curve's parameter to that of the joined wire */

    /* In a loop of a solid: which edge it is, or a part of, and whether it runs against that. */
    const void *edge;
    size_t part;
    bool is_reversed;
    bool is_no_edge; /* it only closes the loop, along a seam */
} bt_piece_t;

/* One or more pieces, whose parameters follow each other. */
typedef struct {
    bt_piece_t *pieces;
    size_t count;
} bt_wire_t;

batten_status_t bt_arc_piece(const bt_brep_t *brep, const bt_arc_t *arc, bt_piece_t *piece);
/* The parameter of its curve that stands for the file's parameter @t. */
double bt_piece_parameter(const bt_piece_t *piece, double t);

batten_status_t bt_wire_of(const bt_brep_t *brep, const bt_piece_t *piece, bt_wire_t *wire);

/* Moves the file's parameter onto 0..1. */
void bt_wire_normalize(bt_wire_t *wire);

/* The wire as one NURBS, and the parameter of that which stands for the file's parameter @t. */
batten_status_t bt_wire_join(const bt_brep_t *brep, const bt_wire_t *wire, bt_curve_t *curve);
double bt_wire_parameter(const bt_wire_t *wire, double t);

/* A new array of its curves, or NULL if memory runs out. */
bt_curve_t *bt_wire_curves(const bt_brep_t *brep, const bt_wire_t *wire);

/* The wire as contours, broken wherever its pieces do not meet. @resolution is the gap that the
 * file allows, which is held between 1e-6 and 1e-4 of the size of the wire. */
batten_status_t bt_wire_path(const bt_brep_t *brep, const bt_wire_t *wire, double resolution,
                             bt_path_t *path);

/* The edges of a loop come in order, but not always in its direction. Each of these turns round
 * those that clearly run the wrong way. */
batten_status_t bt_orient_loop(bt_arena_t *arena, bt_curve_t *curves, size_t count);
batten_status_t bt_wire_loop(const bt_brep_t *brep, const bt_wire_t *wire, bt_contour_t *loop);

#endif
