/* What the files that trace levels share.
 *
 * Marching squares gives chains of points on the grid (marching.c). Cubics through further points
 * of the level join them (level_spans.c). The trim loops then cut each chain (levels.c). */
#ifndef BT_TRACER_H
#define BT_TRACER_H

#include "brep/levels.h"

typedef struct {
    bt_point_t at; /* the parameters */
    bt_point_t point;
    double value;
} bt_level_point_t;

/* A part of the level, through four points at equal steps. */
typedef struct {
    bt_point_t at[4], points[4];
    bool is_cut; /* a trim loop may cross it */
} bt_level_span_t;

typedef struct {
    bt_context_t *context;
    bt_arena_t *arena, *scratch;
    const bt_face_index_t *face;
    const bt_level_set_t *level;
    bt_array_t *curves;
    bt_array_t spans;          /* of the chain that is being traced */
    bt_array_t shares, points; /* for passing use */
    double evaluations;
} bt_tracer_t;

bt_level_point_t bt_level_at(bt_tracer_t *tracer, bt_point_t at);

/* The point of the level between two whose values have opposite signs. */
bt_level_point_t bt_level_between(bt_tracer_t *tracer, bt_level_point_t a, bt_level_point_t b);

/* Adds to the chain the spans from @from to @to, across a cell of the size @cell. */
batten_status_t bt_add_level_spans(bt_tracer_t *tracer, bt_level_point_t from, bt_level_point_t to,
                                   bt_point_t cell, bool is_cut);

/* The value at @share of the cubic through four @values at equal steps. */
bt_point_t bt_cubic_through(const bt_point_t values[4], double share);

/* Adds the curves of the chain, and empties it. */
batten_status_t bt_end_chain(bt_tracer_t *tracer);

/* Traces every chain. */
batten_status_t bt_march(bt_tracer_t *tracer);

static inline double
bt_level_value(const bt_level_set_t *level, bt_point_t point, bt_point_t normal)
{
    if (level->kind == BT_LEVEL_PLANE)
        return bt_dot(level->direction, bt_sub(point, level->point));
    return bt_dot(normal, level->kind == BT_LEVEL_PARALLEL
                              ? level->direction
                              : bt_normalize(bt_sub(level->point, point)));
}

#endif
