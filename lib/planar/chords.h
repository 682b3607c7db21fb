/* A chain of curves cut into nearly straight parts, in a box tree. */
#ifndef BT_CHORDS_H
#define BT_CHORDS_H

#include "base/array.h"
#include "planar/box_tree.h"
#include "spline/span.h"

typedef struct {
    const bt_curve_t *curve;
    size_t tag;            /* the caller's */
    double from, to;       /* the curve's parameters, within one span */
    bt_point_t start, end; /* the points there */
    double bulge;          /* the part is no further than this from the chord */
} bt_chord_t;

/* It starts as all zeros but for @most. */
typedef struct {
    bt_array_t chords;  /* of bt_chord_t */
    size_t most;        /* any more fail as if memory had run out */
    bt_box_tree_t tree; /* of their boxes, at z = 0 */
} bt_chords_t;

/* Adds parts of @curve that bulge by at most @flatness. Those at its start and its end are no
 * longer than @end_lengths, if that is not NULL, and so have nearly its direction there. */
batten_status_t bt_chords_add(bt_chords_t *chords, const bt_curve_t *curve, size_t tag,
                              double flatness, const double end_lengths[2]);

/* Builds the tree, once all are added. */
batten_status_t bt_chords_index(bt_chords_t *chords);

bt_box_t bt_chord_box(const bt_chord_t *chord);
void bt_chords_release(bt_chords_t *chords);

#endif
