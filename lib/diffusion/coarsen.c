/* Making the levels of a multigrid. */
#include "diffusion/bands.h"
#include "diffusion/multigrid.h"

#include <stdlib.h>

typedef struct {
    const bt_level_t *fine;
    bt_level_t *coarse;
    size_t *firsts; /* for each band, the number of its first stencil; before that, their count */
} coarsening_t;

static bool
holds(const bt_level_t *level, int x, int y)
{
    return x >= 0 && y >= 0 && x < level->width && y < level->height;
}

static const bt_stencil_t *
stencil_at(const bt_level_t *level, int x, int y)
{
    static const bt_stencil_t nothing;
    return holds(level, x, y) ? bt_level_stencil(level, bt_level_index(level, x, y)) : &nothing;
}

/* How strongly a sample is tied to the side that (@dx, @dy) points to, one of them being 0. */
static float
pull(const float matrix[3][3], int dx, int dy)
{
    float direct = matrix[1 + dy][1 + dx];
    float slanting =
        matrix[1 + dy - dx * dx][1 + dx - dy * dy] + matrix[1 + dy + dx * dx][1 + dx + dy * dy];
    return direct != 0 && direct + slanting < 0 ? -(direct + slanting) : 0;
}

/* What a sample between two coarse ones takes from that at (@dx, @dy). Its equation is solved as if
 * the error did not vary across that line. The sum of its row is its tie to the curves, where there
 * is no error. */
static float
edge_share(const bt_stencil_t *stencil, int dx, int dy)
{
    float toward = pull(stencil->matrix, dx, dy), away = pull(stencil->matrix, -dx, -dy);
    double sum = 0;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            sum += stencil->matrix[row][column];
    return toward > 0 ? (float)(toward / (toward + away + bt_max(sum, 0))) : 0;
}

static void
find_basis(const bt_level_t *fine, int x, int y, float basis[3][3])
{
    basis[1][1] = 1;
    for (int step = -1; step <= 1; step += 2) {
        basis[1][1 + step] = edge_share(stencil_at(fine, x + step, y), -step, 0);
        basis[1 + step][1] = edge_share(stencil_at(fine, x, y + step), 0, -step);
    }
    /* A sample in the middle of four satisfies its own equation. */
    for (int dy = -1; dy <= 1; dy += 2) {
        for (int dx = -1; dx <= 1; dx += 2) {
            const bt_stencil_t *middle = stencil_at(fine, x + dx, y + dy);
            float sum = middle->matrix[1 - dy][1 - dx] +
                        middle->matrix[1][1 - dx] * basis[1 + dy][1] +
                        middle->matrix[1 - dy][1] * basis[1][1 + dx];
            basis[1 + dy][1 + dx] = (float)bt_clamp(-sum / middle->matrix[1][1], 0, 1);
        }
    }
}

/* The product of the fine matrix with the @basis that is centred on (@x, @y), on 5 by 5 samples
 * with a border of zeros. */
static void
apply_to_basis(const bt_level_t *fine, int x, int y, const float basis[3][3], double product[7][7])
{
    for (int j = 0; j < 3; j++) {
        for (int i = 0; i < 3; i++) {
            const bt_stencil_t *stencil = stencil_at(fine, x + i - 1, y + j - 1);
            for (int row = 0; row < 3 && basis[j][i] != 0; row++)
                for (int column = 0; column < 3; column++)
                    product[1 + j + row][1 + i + column] +=
                        (double)basis[j][i] * stencil->matrix[row][column];
        }
    }
}

static void
find_matrix(const bt_level_t *fine, const bt_level_t *coarse, int x, int y, bt_stencil_t *stencil)
{
    double product[7][7] = {{0}};
    apply_to_basis(fine, 2 * x, 2 * y, ((const bt_stencil_t *)stencil)->basis, product);
    for (int j = 0; j < 3; j++) {
        for (int i = 0; i < 3; i++) {
            const bt_stencil_t *other = stencil_at(coarse, x + i - 1, y + j - 1);
            double sum = 0;
            for (int row = 0; row < 3; row++)
                for (int column = 0; column < 3; column++)
                    sum += other->basis[row][column] * product[2 * j + row][2 * i + column];
            stencil->matrix[j][i] = (float)sum;
        }
    }
    /* A region that no colour reaches ends as one sample with no equation. */
    stencil->inverse = stencil->matrix[1][1] > 1e-6F ? 1 / stencil->matrix[1][1] : 0;
}

/* Works out stencil 0 in the middle of a small level that has no other. */
static void
find_plain_stencil(const bt_level_t *fine, bt_level_t *coarse)
{
    uint32_t zeros[7 * 7] = {0};
    bt_level_t plain_fine = {5, 5, 7, zeros, .stencils = fine->stencils};
    bt_level_t plain_coarse = {3, 3, 5, zeros, .stencils = coarse->stencils};
    find_basis(&plain_fine, 2, 2, coarse->stencils->basis);
    find_matrix(&plain_fine, &plain_coarse, 1, 1, coarse->stencils);
}

/* A coarse stencil depends on the 5 by 5 fine ones around it. */
static void
mark_band(void *closure, bt_band_t band)
{
    coarsening_t *job = closure;
    const bt_level_t *fine = job->fine;
    size_t count = 0;
    for (int y = band.top; y < band.bottom; y++) {
        uint32_t *marks = &job->coarse->numbers[bt_level_index(job->coarse, 0, y)];
        for (int row = 2 * y - 2; row <= 2 * y + 2; row++) {
            if (!holds(fine, 0, row))
                continue;
            const uint32_t *numbers = &fine->numbers[bt_level_index(fine, 0, row)];
            for (int x = 0; x < fine->width; x += 2)
                if (numbers[x] | numbers[x + 1])
                    marks[x / 2 - 1] |= numbers[x], marks[x / 2] = marks[x / 2 + 1] = 1;
        }
        marks[-1] = marks[job->coarse->width] = 0;
        for (int x = 0; x < job->coarse->width; x++)
            count += marks[x] != 0;
    }
    job->firsts[band.index] = count;
}

static void
find_bases_in_band(void *closure, bt_band_t band)
{
    coarsening_t *job = closure;
    bt_level_t *coarse = job->coarse;
    uint32_t number = (uint32_t)job->firsts[band.index];
    for (int y = band.top; y < band.bottom; y++) {
        uint32_t *numbers = &coarse->numbers[bt_level_index(coarse, 0, y)];
        for (int x = 0; x < coarse->width; x++) {
            if (numbers[x]) {
                numbers[x] = number++;
                find_basis(job->fine, 2 * x, 2 * y, coarse->stencils[numbers[x]].basis);
            }
        }
    }
}

static void
find_matrices_in_band(void *closure, bt_band_t band)
{
    coarsening_t *job = closure;
    bt_level_t *coarse = job->coarse;
    for (int y = band.top; y < band.bottom; y++) {
        const uint32_t *numbers = &coarse->numbers[bt_level_index(coarse, 0, y)];
        for (int x = 0; x < coarse->width; x++)
            if (numbers[x])
                find_matrix(job->fine, coarse, x, y, &coarse->stencils[numbers[x]]);
    }
}

static size_t
level_size(const bt_level_t *level)
{
    return level->stride * ((size_t)level->height + 2);
}

static bool
start_level(bt_level_t *level, int width, int height)
{
    *level = (bt_level_t){.width = width, .height = height, .stride = (size_t)width + 2};
    level->numbers = bt_alloc_plane(level_size(level), sizeof *level->numbers);
    return level->numbers != NULL;
}

static void
release_level(bt_level_t *level)
{
    bt_free_plane(level->numbers);
    bt_free_plane(level->stencils);
    bt_free_plane(level->load);
}

static bool
find_stencils(bt_pool_t *pool, coarsening_t *job)
{
    bt_level_t *coarse = job->coarse;
    bt_run_bands(pool, coarse->height, mark_band, job);
    size_t total = 1;
    for (size_t i = 0; i < bt_band_count(coarse->height); i++) {
        size_t count = job->firsts[i];
        job->firsts[i] = total;
        total += count;
    }
    coarse->stencils = bt_alloc_plane(total, sizeof *coarse->stencils);
    if (!coarse->stencils)
        return false;
    find_plain_stencil(job->fine, coarse);
    bt_run_bands(pool, coarse->height, find_bases_in_band, job);
    bt_run_bands(pool, coarse->height, find_matrices_in_band, job);
    return true;
}

static bool
coarsen(bt_pool_t *pool, const bt_level_t *fine, bt_level_t *coarse)
{
    if (!start_level(coarse, (fine->width + 1) / 2, (fine->height + 1) / 2))
        return false;
    coarsening_t job = {fine, coarse, calloc(bt_band_count(coarse->height), sizeof(size_t))};
    bool succeeded = job.firsts && find_stencils(pool, &job);
    free(job.firsts);
    coarse->load = bt_alloc_plane(2 * level_size(coarse), sizeof *coarse->load);
    if (!succeeded || !coarse->load)
        return false;
    coarse->values = coarse->load + level_size(coarse);
    return true;
}

static bt_stencil_t
stencil_of_cut(const bt_cut_sample_t *cut)
{
    const float *weights = cut->weights;
    return (bt_stencil_t){.matrix = {{0, -weights[BT_NORTH], 0},
                                     {-weights[BT_WEST], cut->diagonal, -weights[BT_EAST]},
                                     {0, -weights[BT_SOUTH], 0}}};
}

/* The matrix of @system in the form of a level, with no values. */
static bool
describe_system(const bt_system_t *system, bt_level_t *level)
{
    if (!start_level(level, system->width, system->height))
        return false;
    level->stencils = bt_alloc_plane(system->starts[2 * system->height] + 1, sizeof(bt_stencil_t));
    if (!level->stencils)
        return false;
    level->stencils[0] = stencil_of_cut(&(bt_cut_sample_t){.diagonal = 4, .weights = {1, 1, 1, 1}});
    for (int y = 0; y < system->height; y++) {
        for (size_t i = system->starts[2 * y]; i < system->starts[2 * y + 2]; i++) {
            level->numbers[bt_level_index(level, system->cuts[i].x, y)] = (uint32_t)i + 1;
            level->stencils[i + 1] = stencil_of_cut(&system->cuts[i]);
        }
    }
    return true;
}

batten_status_t
bt_multigrid_build(bt_pool_t *pool, const bt_system_t *system, bt_multigrid_t *multigrid)
{
    *multigrid = (bt_multigrid_t){.pool = pool, .count = 1};
    bt_level_t finest, *level = multigrid->levels;
    bool succeeded = describe_system(system, &finest) && coarsen(pool, &finest, level);
    release_level(&finest);
    for (; succeeded && (level->width > 1 || level->height > 1); level++, multigrid->count++)
        succeeded = coarsen(pool, level, level + 1);
    if (!succeeded)
        return BATTEN_ERROR_MEMORY;

    size_t rows = 3 * (size_t)bt_pool_size(pool);
    multigrid->scratch = calloc(rows * multigrid->levels[0].stride, sizeof *multigrid->scratch);
    return multigrid->scratch ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

void
bt_multigrid_release(bt_multigrid_t *multigrid)
{
    for (int i = 0; i < multigrid->count; i++)
        release_level(&multigrid->levels[i]);
    free(multigrid->scratch);
}
