/* Filling a region with lines. */
#ifndef BT_HATCH_H
#define BT_HATCH_H

#include "base/context.h"
#include "spline/path.h"

/* A repeating pattern: a positive length is a dash, a negative one a gap, and 0 a dot. */
typedef struct {
    const double *lengths;
    size_t count; /* 0 for a solid line */
} bt_dash_pattern_t;

/* A family of parallel lines in the xy plane. Line i passes through origin + i step, where its
 * dashes start. */
typedef struct {
    bt_point_t origin, step;
    double angle; /* radians */
    bt_dash_pattern_t dashes;
} bt_hatch_family_t;

typedef struct {
    bt_point_t from, to;
} bt_segment_t;

/* Appends a bt_segment_t to @strokes for each part of @count families that is inside @loops, by the
 * even-odd rule. The loops lie in one plane of constant z, and are taken as closed. If the pattern
 * @is_too_dense for the limits, the strokes are of no use. @line is for a message. */
batten_status_t bt_hatch(bt_context_t *context, const bt_path_t *loops,
                         const bt_hatch_family_t *families, size_t count, long line,
                         bt_array_t *strokes, bool *is_too_dense);

#endif
