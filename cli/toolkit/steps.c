#include "cli/toolkit/steps.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static batten_status_t
refuse(step_t *step, const char *reason)
{
    snprintf(step->error.message, sizeof step->error.message, "%s", reason);
    return BATTEN_ERROR_ARGUMENT;
}

/* Puts @next, which an edit with this @status has just made, in the place of *@curve. */
static batten_status_t
advance(batten_status_t status, batten_curve_t *const *next, batten_curve_t **curve)
{
    batten_curve_destroy(*curve);
    *curve = *next;
    return status;
}

static batten_status_t
insert_knots(step_t *step, const batten_curve_t *curve, batten_curve_t **result)
{
    double *knots = calloc(step->numbers.count, sizeof *knots);
    if (!knots)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < step->numbers.count; i++)
        knots[i] = parameter_on(curve, step->numbers.items[i]);
    batten_status_t status =
        batten_curve_insert_knots(curve, knots, step->numbers.count, result, &step->error);
    free(knots);
    return status;
}

static batten_status_t
remove_knots(step_t *step, const batten_curve_t *curve, batten_curve_t **result)
{
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; i < step->numbers.count && status == BATTEN_OK; i++) {
        batten_curve_t *next;
        status = advance(batten_curve_remove_knot(i ? *result : curve,
                                                  parameter_on(curve, step->numbers.items[i]),
                                                  step->tolerance, &next, &step->error),
                         &next, result);
    }
    return status;
}

static batten_status_t
remove_idle_knots(step_t *step, const batten_curve_t *curve, batten_curve_t **result)
{
    return batten_curve_remove_knots(curve, step->tolerance, result, &step->error);
}

static batten_status_t
refine(step_t *step, const batten_curve_t *curve, batten_curve_t **result)
{
    size_t spans = batten_curve_count(curve) - (size_t)batten_curve_degree(curve);
    step->points += ldexp((double)spans, (int)step->count);
    if (step->points > MAX_ASKED / 10.0)
        return refuse(step, "that would make more than ten million control points");
    *result = batten_curve_copy(curve);
    batten_status_t status = *result ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < step->count && status == BATTEN_OK; i++) {
        batten_curve_t *next;
        status = advance(batten_curve_refine(*result, &next, &step->error), &next, result);
    }
    return status;
}

static batten_status_t
elevate(step_t *step, const batten_curve_t *curve, batten_curve_t **result)
{
    return batten_curve_elevate(curve, batten_curve_degree(curve) + (int)step->count, result,
                                &step->error);
}

static batten_status_t
reduce(step_t *step, const batten_curve_t *curve, batten_curve_t **result)
{
    int degree = batten_curve_degree(curve) - (int)step->count;
    return batten_curve_reduce(curve, degree < 1 ? 1 : degree, step->tolerance, result,
                               &step->error);
}

static batten_status_t
set_degree(step_t *step, const batten_curve_t *curve, batten_curve_t **result)
{
    if ((int)step->count > batten_curve_degree(curve))
        return batten_curve_elevate(curve, (int)step->count, result, &step->error);
    return batten_curve_reduce(curve, (int)step->count, step->tolerance, result, &step->error);
}

static batten_status_t
reparametrize(step_t *step, const batten_curve_t *curve, batten_curve_t **result)
{
    const number_t *range = step->numbers.items;
    if (step->numbers.count == 0)
        return batten_curve_by_length(curve, step->tolerance, result, &step->error);
    return batten_curve_reparametrize(curve, range[0].value, range[1].value, result, &step->error);
}

static batten_status_t
add_part(step_t *step, chain_t *chain, const batten_curve_t *curve, double from, double to)
{
    batten_curve_t *part;
    if (!chain)
        return BATTEN_ERROR_MEMORY;
    batten_status_t status = batten_curve_trim(curve, from, to, &part, &step->error);
    return status == BATTEN_OK ? chain_take(chain, part) : status;
}

static batten_status_t
trim(step_t *step, const chain_t *chain, chains_t *result)
{
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; i < chain->count && status == BATTEN_OK; i++) {
        const batten_curve_t *curve = chain->curves[i];
        step->curve = chain->first_curve + i;
        status = add_part(step, chains_add(result, chain, false), curve,
                          parameter_on(curve, step->numbers.items[0]),
                          parameter_on(curve, step->numbers.items[1]));
    }
    return status;
}

/* The parts stay in one chain, so that a filled shape keeps its fill. */
static batten_status_t
split(step_t *step, const chain_t *chain, chains_t *result)
{
    chain_t *parts = chains_add(result, chain, chain->closed);
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; i < chain->count && status == BATTEN_OK; i++) {
        double from, end;
        batten_curve_domain(chain->curves[i], &from, &end);
        step->curve = chain->first_curve + i;
        for (size_t k = 0; k <= step->numbers.count && status == BATTEN_OK; k++) {
            double to = k < step->numbers.count
                            ? parameter_on(chain->curves[i], step->numbers.items[k])
                            : end;
            if (to != from)
                status = add_part(step, parts, chain->curves[i], from, to);
            from = to;
        }
    }
    return status;
}

static batten_status_t
to_bezier(step_t *step, const chain_t *chain, chains_t *result)
{
    chain_t *pieces = chains_add(result, chain, chain->closed);
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; i < chain->count; i++) {
        const batten_curve_t *curve = chain->curves[i];
        for (size_t k = (size_t)batten_curve_degree(curve); k < batten_curve_count(curve); k++) {
            double from = batten_curve_knot(curve, k), to = batten_curve_knot(curve, k + 1);
            if (from < to && status == BATTEN_OK)
                status = add_part(step, pieces, curve, from, to);
        }
    }
    return status;
}

static batten_status_t
append_chain(chain_t *target, const chain_t *chain, bool backwards)
{
    batten_status_t status = target ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < chain->count && status == BATTEN_OK; i++) {
        batten_curve_t *reversed;
        if (!backwards)
            status = chain_copy(target, chain->curves[i]);
        else if ((status = batten_curve_reverse(chain->curves[chain->count - 1 - i], &reversed,
                                                NULL)) == BATTEN_OK)
            status = chain_take(target, reversed);
    }
    return status;
}

static batten_status_t
reverse(step_t *step, const chain_t *chain, chains_t *result)
{
    (void)step;
    return append_chain(chains_add(result, chain, chain->closed), chain, true);
}

static batten_status_t
extend(step_t *step, const chain_t *chain, chains_t *result)
{
    chain_t *longer = chains_add(result, chain, chain->closed);
    if (!longer || chain->closed)
        return append_chain(longer, chain, false);
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; i < chain->count && status == BATTEN_OK; i++) {
        batten_curve_t *curve;
        step->curve = chain->first_curve + i;
        status = batten_curve_extend(chain->curves[i], i == 0 ? step->lengths[0] : 0,
                                     i + 1 == chain->count ? step->lengths[1] : 0, step->straight,
                                     &curve, &step->error);
        if (status == BATTEN_OK)
            status = chain_take(longer, curve);
    }
    return status;
}

static size_t
count_points(const chain_t *chain)
{
    size_t count = 1;
    for (size_t i = 0; i < chain->count; i++)
        count += batten_curve_count(chain->curves[i]) - 1;
    return count;
}

/* A chain that is simple already, such as a few lines and arcs, is left as it is. */
static batten_status_t
simplify(step_t *step, const chain_t *chain, chains_t *result)
{
    chain_t *simple = chains_add(result, chain, chain->closed);
    if (!simple)
        return BATTEN_ERROR_MEMORY;
    batten_curve_t *curve, *next;
    batten_status_t status = batten_curves_join(chain_curves(chain), chain->count, chain->closed,
                                                BATTEN_CONTINUITY_C0, &curve, &step->error);
    if (status == BATTEN_OK)
        status = advance(
            batten_curve_simplify(curve, step->tolerance, step->corner_angle, &next, &step->error),
            &next, &curve);
    if (status != BATTEN_OK)
        return status;
    if (batten_curve_count(curve) < count_points(chain))
        return chain_take(simple, curve);
    batten_curve_destroy(curve);
    return append_chain(simple, chain, false);
}

/* All the chains of a page, as the library takes them. */
typedef struct {
    step_t *step;
    batten_chain_t *views;
    const chain_t **origins;
    size_t count;
    chains_t *result;
    size_t outcomes; /* the number of chains that have had one */
    const chain_t *last_origin;
} listing_t;

static batten_status_t
list_chains(listing_t *list, const chains_t *chains)
{
    size_t room = 1;
    for (const chain_t *chain = chains->first; chain; chain = chain->next)
        room++;
    list->views = calloc(room, sizeof *list->views);
    list->origins = calloc(room, sizeof(const chain_t *));
    if (!list->views || !list->origins)
        return BATTEN_ERROR_MEMORY;
    for (const chain_t *chain = chains->first; chain; chain = chain->next) {
        list->origins[list->count] = chain;
        list->views[list->count++] =
            (batten_chain_t){chain_curves(chain), chain->count, chain->closed};
    }
    return BATTEN_OK;
}

static batten_status_t
join_run(void *closure, size_t source, const batten_chain_t *run)
{
    const listing_t *list = closure;
    chain_t *joined = chains_add(list->result, list->origins[source], run->closed);
    if (!joined)
        return BATTEN_ERROR_MEMORY;
    batten_curve_t *curve;
    list->step->curve = joined->first_curve;
    batten_status_t status =
        batten_curves_join(run->curves, run->count, run->closed,
                           BATTEN_CONTINUITY_C0 + list->step->choice, &curve, &list->step->error);
    return status == BATTEN_OK ? chain_take(joined, curve) : status;
}

static batten_status_t
join(step_t *step, const chains_t *chains, chains_t *result)
{
    listing_t list = {step, .result = result};
    batten_status_t status = list_chains(&list, chains);
    for (size_t first = 0, end = 0; status == BATTEN_OK && first < list.count; first = end) {
        while (end < list.count && list.origins[end]->kind == list.origins[first]->kind)
            end++;
        listing_t alike = {step, .origins = list.origins + first, .result = result};
        status = batten_chains_link(list.views + first, end - first, step->gap, join_run, &alike,
                                    &step->error);
    }
    free(list.views);
    free((void *)list.origins);
    return status;
}

static batten_status_t
keep_offset(void *closure, size_t source, const batten_chain_t *chain)
{
    listing_t *list = closure;
    list->outcomes += list->origins[source] != list->last_origin;
    list->last_origin = list->origins[source];
    const chain_t given = {.curves = (batten_curve_t **)chain->curves, .count = chain->count};
    return append_chain(chains_add(list->result, list->last_origin, chain->closed), &given, false);
}

static batten_status_t
offset_chains(step_t *step, const chains_t *chains, batten_side_t side, double distance,
              chains_t *result)
{
    listing_t list = {step, .result = result};
    size_t culprit = 0;
    batten_status_t status = list_chains(&list, chains);
    if (status == BATTEN_OK)
        status = batten_chains_offset(list.views, list.count, side, distance, step->tolerance,
                                      keep_offset, &list, &culprit, &step->error);
    step->curve = list.count > 0 ? list.origins[culprit]->first_curve : 0;
    step->vanished += list.count - list.outcomes;
    free(list.views);
    free((void *)list.origins);
    return status;
}

static batten_status_t
offset(step_t *step, const chains_t *chains, chains_t *result)
{
    return offset_chains(step, chains, BATTEN_SIDE_OUTSIDE, step->lengths[0], result);
}

static batten_status_t
kerf(step_t *step, const chains_t *chains, chains_t *result)
{
    for (const chain_t *chain = chains->first; chain; chain = chain->next)
        step->uncompensated += !chain->closed;
    return offset_chains(step, chains, BATTEN_SIDE_WASTE, step->lengths[0] / 2, result);
}

static const action_t actions[] = {
    {"insert-knot", TAKES_PARAMETERS, .on_curve = insert_knots},
    {"remove-knot", TAKES_PARAMETERS, .on_curve = remove_knots},
    {"remove-knots", TAKES_NOTHING, .on_curve = remove_idle_knots},
    {"refine", TAKES_COUNT, .on_curve = refine},
    {"elevate", TAKES_COUNT, .on_curve = elevate},
    {"reduce", TAKES_COUNT, .on_curve = reduce},
    {"degree", TAKES_COUNT, .on_curve = set_degree},
    {"reparametrize", TAKES_DOMAIN, .on_curve = reparametrize},
    {"split", TAKES_PARAMETERS, .on_chain = split},
    {"trim", TAKES_RANGE, .on_chain = trim},
    {"bezier", TAKES_NOTHING, .on_chain = to_bezier},
    {"reverse", TAKES_NOTHING, .on_chain = reverse},
    {"extend", TAKES_LENGTHS, .on_chain = extend},
    {"simplify", TAKES_NOTHING, .on_chain = simplify},
    {"join", TAKES_CONTINUITY, .on_all = join},
    {"offset", TAKES_LENGTH, .on_all = offset},
    {"kerf", TAKES_LENGTH, .on_all = kerf},
};

const action_t *
find_action(const char *flag)
{
    for (size_t i = 0; i < COUNT(actions); i++)
        if (strcmp(actions[i].flag, flag) == 0)
            return &actions[i];
    return NULL;
}

static batten_status_t
change_curves(const action_t *action, step_t *step, chain_t *chain)
{
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; i < chain->count && status == BATTEN_OK; i++) {
        batten_curve_t *next = NULL;
        step->curve = chain->first_curve + i;
        status = advance(action->on_curve(step, chain->curves[i], &next), &next, &chain->curves[i]);
    }
    return status;
}

batten_status_t
take_step(const action_t *action, step_t *step, chains_t *chains)
{
    chains_t result = {0};
    batten_status_t status = action->on_all ? action->on_all(step, chains, &result) : BATTEN_OK;
    for (chain_t *chain = chains->first; chain && status == BATTEN_OK; chain = chain->next) {
        step->curve = chain->first_curve;
        if (action->on_curve)
            status = change_curves(action, step, chain);
        else if (action->on_chain)
            status = action->on_chain(step, chain, &result);
    }
    if (!action->on_curve) {
        chains_release(chains);
        *chains = result;
    }
    return status;
}
