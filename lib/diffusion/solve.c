/* Conjugate gradients, with a multigrid cycle as the preconditioner.
 *
 * Let M take each sample's weighted mean of its linked neighbours, which are in the other plane,
 * and let l be the loads. Then x = l + M x, and putting plane 1 into plane 0 leaves
 *
 *     (I - M M) x0 = l0 + M l1,
 *
 * which has half the unknowns and is symmetric in the inner product that the diagonal weights.
 * Each channel has its own step lengths, and all stop together.
 */
#include "diffusion/bands.h"
#include "diffusion/multigrid.h"

#include <stdlib.h>
#include <string.h>

/* The most that the next correction may change any sample. It is then applied, and what remains is
 * some five times less. Barriers enclose errors that the cycle underestimates. */
#define TOLERANCE (0.5 / 255)
#define BARRIER_TOLERANCE (0.02 / 255)

enum {
    MOST_ITERATIONS = 1000,
    HALO = 2,
    WINDOW_ROWS = BT_BAND_HEIGHT + 2 * HALO,
};

/* What a band finds out. */
typedef struct {
    double product[4];
    float largest;
} tally_t;

typedef struct {
    const bt_system_t *system;
    bt_pool_t *pool;
    bt_multigrid_t multigrid;
    size_t stride, pairs; /* in a row of a plane: samples with the spare ones; pairs without */
    bt_lanes_t *solution, *residual, *direction;
    bt_lanes_t *work;    /* the correction, and then the image of the direction */
    bt_lanes_t *windows; /* two for each worker */
    tally_t *tallies;
    bt_lanes_t step, turn; /* alpha and beta */
} solver_t;

#define PAIRS(row) ((bt_lane_pair_t *)(row))

static inline bt_lanes_t *
row_of(const solver_t *solver, bt_lanes_t *plane, int y)
{
    return plane + bt_field_index(solver->stride, 0, y);
}

/* The top row of a band, in rows of scratch that reach above and below it. */
static inline bt_lanes_t *
window_of(const solver_t *solver, int worker, int which)
{
    return row_of(solver, solver->windows, (2 * worker + which) * WINDOW_ROWS);
}

static inline const bt_cut_sample_t *
cuts_from(const solver_t *solver, int y, int plane)
{
    return solver->system->cuts + solver->system->starts[2 * y + plane];
}

/* Row @y of @plane of M v, given the same row of the other plane of v, among its neighbours. */
static inline void
take_means(const solver_t *solver, int y, int plane, const bt_lanes_t *from, bt_lanes_t *to)
{
    int parity = (y + plane) & 1;
    size_t pairs = solver->pairs;
    const bt_lanes_t *west = from + parity - 1, *east = west + 1;
    const bt_lanes_t *north = from - solver->stride, *south = from + solver->stride;
    bt_lane_pair_t *means = PAIRS(to);
    for (size_t i = 0; i < pairs; i++)
        means[i] =
            0.25F * ((PAIRS(west)[i] + PAIRS(east)[i]) + (PAIRS(north)[i] + PAIRS(south)[i]));
    for (size_t i = (size_t)(solver->system->width + 1 - parity) / 2; i < 2 * pairs; i++)
        to[i] = (bt_lanes_t){0};

    const bt_cut_sample_t *end = cuts_from(solver, y, plane + 1);
    for (const bt_cut_sample_t *cut = cuts_from(solver, y, plane); cut < end; cut++) {
        int i = cut->x >> 1;
        bt_lanes_t sum = (cut->weights[BT_WEST] * west[i] + cut->weights[BT_EAST] * east[i]) +
                         (cut->weights[BT_NORTH] * north[i] + cut->weights[BT_SOUTH] * south[i]);
        /* Multiplying by a rounded third would err the same way all along a border. */
        to[i] = sum / cut->diagonal;
    }
}

/* M v on the rows @first to @last of a band, counted from its top row, which @from and @to point
 * at. Rows off the grid are left as they are, as nothing is linked to them. */
static inline void
take_means_in_rows(const solver_t *solver, bt_band_t band, int first, int last, int plane,
                   const bt_lanes_t *from, bt_lanes_t *to)
{
    ptrdiff_t stride = (ptrdiff_t)solver->stride;
    for (int i = first; i <= last; i++)
        if (band.top + i >= 0 && band.top + i < solver->system->height)
            take_means(solver, band.top + i, plane, from + i * stride, to + i * stride);
}

static inline void
add_loads(const solver_t *solver, int y, int plane, bt_lanes_t *row)
{
    const bt_cut_sample_t *end = cuts_from(solver, y, plane + 1);
    for (const bt_cut_sample_t *cut = cuts_from(solver, y, plane); cut < end; cut++)
        row[cut->x >> 1] += cut->load;
}

/* Adds the inner product of row @y of two vectors to @tally. */
static inline void
add_product(const solver_t *solver, int y, const bt_lanes_t *a, const bt_lanes_t *b, tally_t *tally)
{
    bt_lane_pair_t plain = {0};
    for (size_t i = 0; i < solver->pairs; i++)
        plain += PAIRS(a)[i] * PAIRS(b)[i];
    bt_lanes_t extra = {0};
    for (const bt_cut_sample_t *cut = cuts_from(solver, y, 0); cut < cuts_from(solver, y, 1); cut++)
        extra += (cut->diagonal - 4) * a[cut->x >> 1] * b[cut->x >> 1];
    for (int k = 0; k < 4; k++)
        tally->product[k] += 4.0 * (plain[k] + plain[k + 4]) + extra[k];
}

/* The bits of a float's magnitude are in the same order as the magnitudes. */
static inline void
note_largest(const solver_t *solver, const bt_lanes_t *row, tally_t *tally)
{
    typedef int32_t bits_t __attribute__((vector_size(32), aligned(4), may_alias));
    bits_t largest = {0};
    for (size_t i = 0; i < solver->pairs; i++) {
        bits_t excess = (((const bits_t *)row)[i] & INT32_MAX) - largest;
        largest += excess & ~(excess >> 31);
    }
    float magnitudes[8];
    memcpy(magnitudes, &largest, sizeof magnitudes);
    for (int k = 0; k < 8; k++)
        tally->largest = magnitudes[k] > tally->largest ? magnitudes[k] : tally->largest;
}

/* The first residual is the right-hand side. */
static void
start_band(void *closure, bt_band_t band)
{
    const solver_t *solver = closure;
    ptrdiff_t stride = (ptrdiff_t)solver->stride;
    bt_lanes_t *loads = window_of(solver, band.worker, 0);
    for (int y = band.top - 1; y <= band.bottom; y++) {
        memset(loads + (y - band.top) * stride, 0, 2 * solver->pairs * sizeof *loads);
        if (y >= 0 && y < solver->system->height)
            add_loads(solver, y, 1, loads + (y - band.top) * stride);
    }
    for (int y = band.top; y < band.bottom; y++) {
        bt_lanes_t *residual = row_of(solver, solver->residual, y);
        take_means(solver, y, 0, loads + (y - band.top) * stride, residual);
        add_loads(solver, y, 0, residual);
    }
}

/* Relaxing from zero gives the residual r itself, and leaves M M r, which the coarse level gets. */
BT_VECTORIZED static void
restrict_band(void *closure, bt_band_t band)
{
    const solver_t *solver = closure;
    const bt_level_t coarse = solver->multigrid.levels[0];
    ptrdiff_t stride = (ptrdiff_t)solver->stride;
    int rows = band.bottom - band.top;
    bt_lanes_t *between = window_of(solver, band.worker, 0);
    bt_lanes_t *left = window_of(solver, band.worker, 1);
    take_means_in_rows(solver, band, -2, rows, 1, row_of(solver, solver->residual, band.top),
                       between);
    take_means_in_rows(solver, band, -1, rows - 1, 0, between, left);
    for (int y = band.top > 0 ? band.top - 1 : 0; y < band.bottom; y++)
        for (const bt_cut_sample_t *cut = cuts_from(solver, y, 0); cut < cuts_from(solver, y, 1);
             cut++)
            left[(y - band.top) * stride + (cut->x >> 1)] *= cut->diagonal / 4;

    for (int y = band.top; y < band.bottom; y += 2) {
        const bt_lanes_t *here = left + (y - band.top) * stride;
        const bt_lanes_t *above = here - stride, *below = here + stride;
        size_t i = bt_level_index(&coarse, 0, y / 2);
        for (int x = 0; x < coarse.width; x++, i++) {
            const float(*basis)[3] = bt_level_stencil(&coarse, i)->basis;
            coarse.load[i] = 4 * (here[x] + (basis[0][0] * above[x - 1] + basis[0][2] * above[x]) +
                                  (basis[2][0] * below[x - 1] + basis[2][2] * below[x]));
        }
    }
}

/* Row @y of the residual with the coarse level's correction added. */
static inline void
correct_row(const solver_t *solver, int y, bt_lanes_t *to)
{
    const bt_level_t coarse = solver->multigrid.levels[0];
    const bt_lanes_t *residual = row_of(solver, solver->residual, y);
    size_t start = bt_level_index(&coarse, 0, y / 2), count = (size_t)coarse.width;
    if (y & 1)
        for (size_t i = 0; i < count; i++)
            to[i] = residual[i] + bt_level_in_square(&coarse, start + i);
    else
        for (size_t i = 0; i < count; i++)
            to[i] = residual[i] + coarse.values[start + i];
}

/* Ends the cycle with another relaxation, and measures the correction that it has found. */
BT_VECTORIZED static void
correct_band(void *closure, bt_band_t band)
{
    const solver_t *solver = closure;
    ptrdiff_t stride = (ptrdiff_t)solver->stride;
    bt_lanes_t *corrected = window_of(solver, band.worker, 0);
    bt_lanes_t *between = window_of(solver, band.worker, 1);
    for (int y = band.top - HALO; y < band.bottom + HALO; y++)
        if (y >= 0 && y < solver->system->height)
            correct_row(solver, y, corrected + (y - band.top) * stride);
    take_means_in_rows(solver, band, -1, band.bottom - band.top, 1, corrected, between);

    tally_t tally = {0};
    for (int y = band.top; y < band.bottom; y++) {
        bt_lanes_t *correction = row_of(solver, solver->work, y);
        const bt_lanes_t *residual = row_of(solver, solver->residual, y);
        take_means(solver, y, 0, between + (y - band.top) * stride, correction);
        for (size_t i = 0, pairs = solver->pairs; i < pairs; i++)
            PAIRS(correction)[i] += PAIRS(residual)[i];
        add_product(solver, y, residual, correction, &tally);
        note_largest(solver, correction, &tally);
    }
    solver->tallies[band.index] = tally;
}

/* @to = @kept @to + @added @from */
static inline void
mix_row(const solver_t *solver, bt_lanes_t kept, bt_lanes_t *to, bt_lanes_t added,
        const bt_lanes_t *from)
{
    bt_lane_pair_t a = {kept[0], kept[1], kept[2], kept[3], kept[0], kept[1], kept[2], kept[3]};
    bt_lane_pair_t b = {added[0], added[1], added[2], added[3],
                        added[0], added[1], added[2], added[3]};
    for (size_t i = 0, pairs = solver->pairs; i < pairs; i++)
        PAIRS(to)[i] = a * PAIRS(to)[i] + b * PAIRS(from)[i];
}

static const bt_lanes_t one = {1, 1, 1, 1};

/* The solution takes its step along the old direction only now, to save a pass over that. */
BT_VECTORIZED static void
turn_band(void *closure, bt_band_t band)
{
    const solver_t *solver = closure;
    for (int y = band.top; y < band.bottom; y++) {
        bt_lanes_t *direction = row_of(solver, solver->direction, y);
        mix_row(solver, one, row_of(solver, solver->solution, y), solver->step, direction);
        mix_row(solver, solver->turn, direction, one, row_of(solver, solver->work, y));
    }
}

BT_VECTORIZED static void
multiply_band(void *closure, bt_band_t band)
{
    const solver_t *solver = closure;
    bt_lanes_t *between = window_of(solver, band.worker, 0);
    take_means_in_rows(solver, band, -1, band.bottom - band.top, 1,
                       row_of(solver, solver->direction, band.top), between);
    tally_t tally = {0};
    for (int y = band.top; y < band.bottom; y++, between += solver->stride) {
        bt_lanes_t *image = row_of(solver, solver->work, y);
        const bt_lanes_t *direction = row_of(solver, solver->direction, y);
        take_means(solver, y, 0, between, image);
        mix_row(solver, -one, image, one, direction);
        add_product(solver, y, direction, image, &tally);
    }
    solver->tallies[band.index] = tally;
}

BT_VECTORIZED static void
step_band(void *closure, bt_band_t band)
{
    const solver_t *solver = closure;
    for (int y = band.top; y < band.bottom; y++)
        mix_row(solver, one, row_of(solver, solver->residual, y), -solver->step,
                row_of(solver, solver->work, y));
}

/* Takes the step that is owed, and the last correction whole. */
BT_VECTORIZED static void
finish_band(void *closure, bt_band_t band)
{
    const solver_t *solver = closure;
    for (int y = band.top; y < band.bottom; y++) {
        bt_lanes_t *solution = row_of(solver, solver->solution, y);
        mix_row(solver, one, solution, solver->step, row_of(solver, solver->direction, y));
        mix_row(solver, one, solution, one, row_of(solver, solver->work, y));
    }
}

/* Plane 1 of the solution takes the place of the work. */
BT_VECTORIZED static void
fill_in_band(void *closure, bt_band_t band)
{
    const solver_t *solver = closure;
    for (int y = band.top; y < band.bottom; y++) {
        bt_lanes_t *row = row_of(solver, solver->work, y);
        take_means(solver, y, 1, row_of(solver, solver->solution, y), row);
        add_loads(solver, y, 1, row);
    }
}

static void
run(solver_t *solver, bt_band_func_t work)
{
    bt_run_bands(solver->pool, solver->system->height, work, solver);
}

static tally_t
run_and_tally(solver_t *solver, bt_band_func_t work)
{
    run(solver, work);
    tally_t total = {0};
    for (size_t i = 0; i < bt_band_count(solver->system->height); i++) {
        for (int k = 0; k < 4; k++)
            total.product[k] += solver->tallies[i].product[k];
        total.largest = (float)bt_max(total.largest, solver->tallies[i].largest);
    }
    return total;
}

/* 0 in a channel that has nothing left to solve. */
static bt_lanes_t
ratio(const tally_t *above, const tally_t *below)
{
    bt_lanes_t result = {0};
    for (int k = 0; k < 4; k++)
        if (above->product[k] > 1e-20 && below->product[k] > 1e-20)
            result[k] = (float)(above->product[k] / below->product[k]);
    return result;
}

static batten_status_t
iterate(bt_context_t *context, solver_t *solver)
{
    double tolerance = solver->system->has_barriers ? BARRIER_TOLERANCE : TOLERANCE, progress = 0;
    const bt_system_t *system = solver->system;
    double load =
        (double)system->width * system->height + 3 * (double)system->starts[2 * system->height];
    tally_t last = {0};
    run(solver, start_band);
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        if (bt_spend(context, BT_ON_WORK, BT_ITERATION_STEPS * load, 0))
            return BATTEN_ERROR_LIMIT;
        run(solver, restrict_band);
        bt_multigrid_cycle(&solver->multigrid);
        tally_t correction = run_and_tally(solver, correct_band);
        if (correction.largest <= tolerance) {
            run(solver, finish_band);
            return bt_progress(context, "diffusing", 1);
        }
        progress = bt_clamp(log(correction.largest) / log(tolerance), progress, 1);
        batten_status_t status = bt_progress(context, "diffusing", progress);
        if (status)
            return status;

        solver->turn = ratio(&correction, &last);
        run(solver, turn_band);
        tally_t energy = run_and_tally(solver, multiply_band);
        solver->step = ratio(&correction, &energy);
        run(solver, step_band);
        last = correction;
    }
    bt_warn(context, 0, "a diffusion did not converge, so its colours are approximate");
    return BATTEN_OK;
}

static bool
allocate(solver_t *solver)
{
    const bt_system_t *system = solver->system;
    size_t size = solver->stride * ((size_t)system->height + 2 * HALO);
    size_t window_rows = 2 * WINDOW_ROWS * (size_t)bt_pool_size(solver->pool);
    solver->solution = bt_alloc_plane(size, sizeof(bt_lanes_t));
    solver->work = bt_alloc_plane(size, sizeof(bt_lanes_t));
    solver->residual = bt_alloc_plane(2 * size, sizeof(bt_lanes_t));
    solver->direction = solver->residual ? solver->residual + size : NULL;
    solver->windows = bt_alloc_plane(window_rows * solver->stride, sizeof(bt_lanes_t));
    solver->tallies = calloc(bt_band_count(system->height), sizeof(tally_t));
    return solver->solution && solver->work && solver->residual && solver->windows &&
           solver->tallies;
}

batten_status_t
bt_system_solve(bt_context_t *context, bt_pool_t *pool, const bt_system_t *system,
                bt_color_field_t *field)
{
    size_t pairs = ((size_t)system->width + 3) / 4;
    solver_t solver = {.system = system, .pool = pool, .stride = 2 * pairs + 4, .pairs = pairs};
    batten_status_t status = bt_multigrid_build(pool, system, &solver.multigrid);
    if (!status)
        status = allocate(&solver) ? iterate(context, &solver) : BATTEN_ERROR_MEMORY;
    if (!status)
        run(&solver, fill_in_band);

    field->stride = solver.stride;
    field->planes[0] = solver.solution;
    field->planes[1] = solver.work;
    bt_free_plane(solver.residual);
    bt_free_plane(solver.windows);
    free(solver.tallies);
    bt_multigrid_release(&solver.multigrid);
    return status;
}
