/* The public calls that work on whole chains. */
#include "base/error.h"
#include "planar/chain.h"
#include "planar/nesting.h"
#include "planar/offset.h"
#include "spline/toolkit/export.h"

typedef struct {
    bt_arena_t arena;
    bt_path_t path; /* the caller's chains */
    size_t source;
    batten_outcome_func_t emit;
    void *closure;
} job_t;

static batten_status_t
begin(job_t *job, const batten_chain_t *chains, size_t count, batten_error_t *error)
{
    bt_contour_t *contours = bt_arena_alloc(&job->arena, count, sizeof *contours);
    job->path = (bt_path_t){contours, count};
    for (size_t i = 0; contours && i < count; i++) {
        if (chains[i].count == 0)
            return bt_error(error, BATTEN_ERROR_ARGUMENT, "chain %zu has no curve", i);
        contours[i] =
            (bt_contour_t){bt_gather_curves(&job->arena, chains[i].curves, chains[i].count),
                           chains[i].count, chains[i].closed};
        if (!contours[i].curves)
            return BATTEN_ERROR_MEMORY;
    }
    return contours ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
finish(job_t *job, batten_status_t status, batten_error_t *error)
{
    bt_arena_release(&job->arena);
    return status == BATTEN_ERROR_MEMORY ? bt_error_plain(error, status) : status;
}

static batten_status_t
report(void *closure, const batten_curve_t *const *curves, size_t count, bool closed)
{
    const job_t *job = closure;
    return job->emit(job->closure, job->source, &(batten_chain_t){curves, count, closed});
}

static batten_status_t
report_contour(job_t *job, const bt_contour_t *contour)
{
    const batten_curve_t **curves = bt_arena_alloc(&job->arena, contour->count, sizeof(void *));
    for (size_t i = 0; curves && i < contour->count; i++)
        curves[i] = &contour->curves[i];
    return curves ? report(job, curves, contour->count, contour->closed) : BATTEN_ERROR_MEMORY;
}

batten_status_t
batten_chains_link(const batten_chain_t *chains, size_t count, double gap,
                   batten_outcome_func_t emit, void *closure, batten_error_t *error)
{
    job_t job = {.emit = emit, .closure = closure};
    bt_joiner_t joiner = {&job.arena, gap, .in_order = true};
    bt_owner_t *owners = bt_arena_alloc(&job.arena, count, sizeof *owners);
    batten_status_t status = owners ? begin(&job, chains, count, error) : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < count; i++) {
        owners[i].matrix = BT_IDENTITY;
        bt_strand_t strand = {job.path.contours[i], &owners[i]};
        if (!bt_array_append(&joiner.strands, &strand, 1, sizeof strand))
            status = BATTEN_ERROR_MEMORY;
    }
    if (!status)
        status = bt_chain_strands(&joiner);
    for (size_t i = 0; !status && i < joiner.results.count; i++) {
        const bt_strand_t *linked = (const bt_strand_t *)joiner.results.items + i;
        job.source = (size_t)(linked->owner - owners);
        status = report_contour(&job, &linked->contour);
    }
    bt_array_release(&joiner.strands);
    bt_array_release(&joiner.results);
    return finish(&job, status, error);
}

batten_status_t
batten_chains_offset(const batten_chain_t *chains, size_t count, batten_side_t side,
                     double distance, double tolerance, batten_outcome_func_t emit, void *closure,
                     size_t *culprit, batten_error_t *error)
{
    if (!(tolerance > 0))
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "the tolerance must be positive");
    job_t job = {.emit = emit, .closure = closure};
    int *sides = bt_arena_alloc(&job.arena, count, sizeof *sides);
    batten_status_t status = sides ? begin(&job, chains, count, error) : BATTEN_ERROR_MEMORY;
    if (!status)
        status = bt_find_outsides(&job.path, tolerance, side == BATTEN_SIDE_WASTE, sides);
    for (size_t i = 0; !status && i < count; i++) {
        const batten_chain_t *chain = &chains[job.source = i];
        status = distance == 0 || (side == BATTEN_SIDE_WASTE && !chain->closed)
                     ? emit(closure, i, chain)
                     : batten_curves_offset(chain->curves, chain->count, chain->closed,
                                            sides[i] * distance, tolerance, report, &job, error);
    }
    if (status && culprit)
        *culprit = job.source;
    return finish(&job, status, error);
}

batten_status_t
batten_curves_offset(const batten_curve_t *const *curves, size_t count, bool closed,
                     double distance, double tolerance, batten_chain_func_t emit, void *closure,
                     batten_error_t *error)
{
    job_t job = {0};
    bt_offset_t offset = {
        bt_gather_curves(&job.arena, curves, count), count, closed, {0, 0, 1}, distance, tolerance};
    return finish(&job,
                  offset.curves ? bt_offset_trimmed(&offset, emit, closure, error)
                                : BATTEN_ERROR_MEMORY,
                  error);
}
