/* Coarser copies of a system, which find the smooth part of its error.
 *
 * Each level keeps every second sample of the one before, in both directions. The others are
 * interpolated with weights taken from the matrix, so nothing is carried across a cut, and the
 * coarse matrix is the Galerkin product of the fine one with that interpolation. This is the method
 * known as black box multigrid.
 */
#ifndef BT_MULTIGRID_H
#define BT_MULTIGRID_H

#include "diffusion/system.h"

/* Both tables are indexed [1 + dy][1 + dx]. */
typedef struct {
    float matrix[3][3];
    float inverse;     /* of the diagonal */
    float basis[3][3]; /* its share in the finer samples around it */
} bt_stencil_t;

/* Its arrays have a border of one spare sample. Far from the curves all samples have one stencil,
 * number 0, so the stencils stay in the cache. The border has it too, with values of zero. */
typedef struct {
    int width, height;
    size_t stride;
    uint32_t *numbers;
    bt_stencil_t *stencils;
    bt_lanes_t *load, *values;
} bt_level_t;

enum {
    BT_MOST_LEVELS = 32
};

typedef struct {
    bt_pool_t *pool;
    bt_level_t levels[BT_MOST_LEVELS]; /* the first is half the system's size; the last 1 by 1 */
    int count;
    bt_lanes_t *scratch; /* three rows of the first level for each worker */
} bt_multigrid_t;

static inline size_t
bt_level_index(const bt_level_t *level, int x, int y)
{
    return (size_t)(y + 1) * level->stride + (size_t)(x + 1);
}

static inline const bt_stencil_t *
bt_level_stencil(const bt_level_t *level, size_t index)
{
    return &level->stencils[level->numbers[index]];
}

/* What @level gives the finer sample in the middle of the square whose top left is @index. */
static inline bt_lanes_t
bt_level_in_square(const bt_level_t *level, size_t index)
{
    size_t below = index + level->stride;
    return (bt_level_stencil(level, index)->basis[2][2] * level->values[index] +
            bt_level_stencil(level, index + 1)->basis[2][0] * level->values[index + 1]) +
           (bt_level_stencil(level, below)->basis[0][2] * level->values[below] +
            bt_level_stencil(level, below + 1)->basis[0][0] * level->values[below + 1]);
}

/* Fills @multigrid, which is to be released even after a failure. */
batten_status_t bt_multigrid_build(bt_pool_t *pool, const bt_system_t *system,
                                   bt_multigrid_t *multigrid);
void bt_multigrid_release(bt_multigrid_t *multigrid);

/* Makes the first level's values an approximate solution for its load, by one V-cycle. The map from
 * one to the other is linear and symmetric, as conjugate gradients need. */
void bt_multigrid_cycle(bt_multigrid_t *multigrid);

#endif
