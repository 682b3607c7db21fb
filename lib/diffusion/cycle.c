/* The V-cycle: on each level a Gauss-Seidel sweep, the correction from the next, and the same sweep
 * backwards. A sweep takes the even rows and then the odd ones, which do not depend on each other,
 * and likewise within a row. */
#include "diffusion/bands.h"
#include "diffusion/multigrid.h"

#include <string.h>

typedef struct {
    const bt_multigrid_t *multigrid;
    const bt_level_t *level; /* the next is its coarser one */
    int parity;              /* of the rows to relax */
} step_t;

/* The load at @index, less what the eight neighbours give. */
static inline bt_lanes_t
remaining_load(const bt_level_t *level, size_t index, const float m[3][3])
{
    const bt_lanes_t *here = &level->values[index];
    const bt_lanes_t *above = here - level->stride, *below = here + level->stride;
    return level->load[index] - (m[1][0] * here[-1] + m[1][2] * here[1]) -
           ((m[0][0] * above[-1] + m[0][1] * above[0] + m[0][2] * above[1]) +
            (m[2][0] * below[-1] + m[2][1] * below[0] + m[2][2] * below[1]));
}

static inline void
relax_row(bt_level_t level, int y, int first_parity)
{
    size_t start = bt_level_index(&level, 0, y), end = start + (size_t)level.width;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = start + (size_t)(pass ^ first_parity); i < end; i += 2) {
            const bt_stencil_t *stencil = bt_level_stencil(&level, i);
            level.values[i] = stencil->inverse * remaining_load(&level, i, stencil->matrix);
        }
    }
}

/* The first half of a sweep that starts from zero. */
BT_VECTORIZED static void
start_band(void *closure, bt_band_t band)
{
    const bt_level_t level = *((const step_t *)closure)->level;
    for (int y = band.top; y < band.bottom; y += 2) {
        size_t start = bt_level_index(&level, 0, y), end = start + (size_t)level.width;
        bt_lanes_t *values = level.values;
        for (size_t i = start; i < end; i += 2)
            values[i] = bt_level_stencil(&level, i)->inverse * level.load[i];
        for (size_t i = start + 1; i < end; i += 2) {
            const bt_stencil_t *stencil = bt_level_stencil(&level, i);
            values[i] = stencil->inverse * (level.load[i] - stencil->matrix[1][0] * values[i - 1] -
                                            stencil->matrix[1][2] * values[i + 1]);
        }
        memset(&values[start + level.stride], 0, (size_t)level.width * sizeof *values);
    }
}

BT_VECTORIZED static void
relax_band_forwards(void *closure, bt_band_t band)
{
    const step_t *step = closure;
    for (int y = band.top + step->parity; y < band.bottom; y += 2)
        relax_row(*step->level, y, 0);
}

BT_VECTORIZED static void
relax_band_backwards(void *closure, bt_band_t band)
{
    const step_t *step = closure;
    for (int y = band.top + step->parity; y < band.bottom; y += 2)
        relax_row(*step->level, y, 1);
}

/* Fills @row from -1 to the width. The samples that were relaxed last have no residual. */
static inline void
find_residuals(bt_level_t level, int y, bt_lanes_t *row)
{
    memset(row - 1, 0, level.stride * sizeof *row);
    if (y < 0 || y >= level.height)
        return;
    size_t start = bt_level_index(&level, 0, y);
    for (int x = 0; x < level.width; x += 1 + (y & 1)) {
        size_t i = start + (size_t)x;
        const bt_stencil_t *stencil = bt_level_stencil(&level, i);
        row[x] =
            remaining_load(&level, i, stencil->matrix) - stencil->matrix[1][1] * level.values[i];
    }
}

/* @band is of the coarser level. */
BT_VECTORIZED static void
restrict_band(void *closure, bt_band_t band)
{
    const step_t *step = closure;
    const bt_level_t fine = step->level[0], coarse = step->level[1];
    size_t stride = step->multigrid->levels[0].stride;
    bt_lanes_t *above = step->multigrid->scratch + 3 * stride * (size_t)band.worker + 1;
    bt_lanes_t *here = above + stride, *below = here + stride;

    find_residuals(fine, 2 * band.top - 1, above);
    for (int y = band.top; y < band.bottom; y++) {
        find_residuals(fine, 2 * y, here);
        find_residuals(fine, 2 * y + 1, below);
        size_t i = bt_level_index(&coarse, 0, y);
        for (int x = 0; x < fine.width; x += 2, i++) {
            const float(*basis)[3] = bt_level_stencil(&coarse, i)->basis;
            coarse.load[i] = here[x] + (basis[1][0] * here[x - 1] + basis[1][2] * here[x + 1]) +
                             (basis[0][1] * above[x] + basis[2][1] * below[x]);
        }
        bt_lanes_t *spare = above;
        above = below;
        below = spare;
    }
}

/* The samples in the middle of four are left out: they are relaxed first, which forgets them. */
BT_VECTORIZED static void
correct_band(void *closure, bt_band_t band)
{
    const step_t *step = closure;
    const bt_level_t fine = step->level[0], coarse = step->level[1];
    for (int y = band.top; y < band.bottom; y++) {
        bt_lanes_t *row = &fine.values[bt_level_index(&fine, 0, y)];
        size_t i = bt_level_index(&coarse, 0, y / 2), next = y & 1 ? coarse.stride : 1;
        for (int x = 0; x < fine.width; x += 2, i++) {
            const bt_stencil_t *first = bt_level_stencil(&coarse, i);
            const bt_stencil_t *second = bt_level_stencil(&coarse, i + next);
            bt_lanes_t from = coarse.values[i], to = coarse.values[i + next];
            if (y & 1) {
                row[x] += first->basis[2][1] * from + second->basis[0][1] * to;
            } else {
                row[x] += from;
                row[x + 1] += first->basis[1][2] * from + second->basis[1][0] * to;
            }
        }
    }
}

void
bt_multigrid_cycle(bt_multigrid_t *multigrid)
{
    bt_pool_t *pool = multigrid->pool;
    for (int i = 0; i < multigrid->count; i++) {
        step_t step = {multigrid, &multigrid->levels[i], 1};
        bt_run_bands(pool, step.level->height, start_band, &step);
        bt_run_bands(pool, step.level->height, relax_band_forwards, &step);
        if (i + 1 < multigrid->count)
            bt_run_bands(pool, step.level[1].height, restrict_band, &step);
    }
    for (int i = multigrid->count - 2; i >= 0; i--) {
        step_t step = {multigrid, &multigrid->levels[i], 1};
        bt_run_bands(pool, step.level->height, correct_band, &step);
        for (; step.parity >= 0; step.parity--)
            bt_run_bands(pool, step.level->height, relax_band_backwards, &step);
    }
}
