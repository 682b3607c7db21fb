/* Walking the lines on several threads.
 *
 * Each batch has a copy of the sight, with stretches and counts of its own. The batches do not
 * depend on the number of threads, so neither does the result. Only the calling thread uses the
 * context, between rounds. */
#include "view/hidden/sight.h"

#include "base/pool.h"

enum {
    LINES_PER_BATCH = 16,
    BATCHES_PER_ROUND = 128,
};

typedef struct {
    bt_line_t *lines;
    size_t count;
    bt_array_t stretches;
    batten_status_t status;
} batch_t;

typedef struct {
    bt_sight_t *sight;
    atomic_llong allowance;
    batch_t batches[BATCHES_PER_ROUND];
    size_t count;
} round_t;

static void
walk_batch(void *closure, size_t index, int worker)
{
    (void)worker;
    round_t *round = closure;
    batch_t *batch = &round->batches[index];
    bt_sight_t own = *round->sight;
    own.stretches = (bt_array_t){0};
    own.allowance = &round->allowance;
    batch->status = bt_sight_pay(&own);
    if (!batch->status)
        batch->status = bt_walk_lines(&own, batch->lines, batch->count);
    batch->stretches = own.stretches;
}

static batten_status_t
gather(bt_sight_t *sight, const batch_t *batch)
{
    double segments = 0;
    for (bt_line_t *line = batch->lines; line < batch->lines + batch->count; line++) {
        line->first_stretch += sight->stretches.count;
        segments += line->is_clear ? 0 : (double)line->stretch_count * 4 * (line->curve.degree + 1);
    }
    if (!bt_array_append(&sight->stretches, batch->stretches.items, batch->stretches.count,
                         sizeof(bt_stretch_t)))
        return BATTEN_ERROR_MEMORY;
    return bt_spend(sight->context, BT_ON_SURFACES, segments, 0);
}

/* A batch that runs out of steps overdraws the allowance, so that paying for them fails. */
static batten_status_t
run_round(bt_pool_t *pool, round_t *round)
{
    bt_context_t *context = round->sight->context;
    long long left = (long long)bt_clamp(
        ceil(bt_limit(context, BT_ON_WORK) - bt_spent(context, BT_ON_WORK)), 0, 1e15);
    atomic_init(&round->allowance, left);
    bt_pool_run(pool, round->count, walk_batch, round);
    batten_status_t status =
        bt_spend(context, BT_ON_WORK, (double)(left - atomic_load(&round->allowance)), 0);
    for (batch_t *batch = round->batches; batch < round->batches + round->count; batch++) {
        if (!status)
            status = batch->status ? batch->status : gather(round->sight, batch);
        bt_array_release(&batch->stretches);
    }
    return status;
}

batten_status_t
bt_find_stretches(bt_sight_t *sight)
{
    size_t total = sight->lines.count;
    bt_pool_t *pool =
        total > LINES_PER_BATCH ? bt_pool_create(sight->context->options->threads) : NULL;
    batten_status_t status = bt_sight_pay(sight);
    for (size_t next = 0; next < total && bt_next_stage(sight->context, "arranging", &status);) {
        round_t round = {.sight = sight};
        while (round.count < BATCHES_PER_ROUND && next < total) {
            size_t count = total - next < LINES_PER_BATCH ? total - next : LINES_PER_BATCH;
            round.batches[round.count++] =
                (batch_t){(bt_line_t *)sight->lines.items + next, .count = count};
            next += count;
        }
        status = run_round(pool, &round);
    }
    bt_pool_destroy(pool);
    return status;
}
