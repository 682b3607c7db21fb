#include "base/context.h"
#include "base/number.h"
#include "base/stack.h"
#include "base/vector.h"

#define MOST_STEPS 1e16 /* at a time, so that their sum does not wrap */
#define SHALLOW 8.0     /* levels of nesting, for which any stack has room */

/* A file that is itself large has earned more than a small one that multiplies its own content: so
 * much for each byte as it is stored. A limit that the caller sets is raised by nothing. */
typedef struct {
    double per_byte, most;
} earning_t;

static const struct {
    const char *option;
    double standard;
    earning_t earning;
    bt_expense_t unit;
} limits[BT_LIMIT_COUNT] = {
    [BT_LIMIT_INPUT] = {"max-input", 250e6, .unit = BT_ON_INPUT},
    [BT_LIMIT_ELEMENTS] = {"max-elements", 10e6, .unit = BT_ON_ELEMENTS},
    [BT_LIMIT_DEPTH] = {"max-depth", 512, .unit = BT_ON_DEPTH},
    [BT_LIMIT_EXPANSION] = {"max-expansion", 2e6, .unit = BT_ON_COPIES},
    [BT_LIMIT_ENTITIES] = {"max-entities", 32e6, .unit = BT_ON_ENTITIES},
    [BT_LIMIT_DEGREE] = {"max-degree", 32, .unit = BT_ON_DEGREE},
    [BT_LIMIT_SEGMENTS] = {"max-segments", 20e6, {2, 80e6}, BT_ON_SEGMENTS},
    [BT_LIMIT_DASHES] = {"max-dashes", 2e6, {1, 18e6}, BT_ON_DASHES},
    [BT_LIMIT_PIXELS] = {"max-pixels", 3e9, .unit = BT_ON_PIXELS},
    [BT_LIMIT_AREA] = {"max-area", 50e6, .unit = BT_ON_AREA},
    [BT_LIMIT_PAGES] = {"max-pages", 10e3, .unit = BT_ON_PAGES},
    [BT_LIMIT_WORK] = {"max-work", 50e9, .unit = BT_ON_WORK},
};

#define COPIES "copies made by references and patterns"

static const struct {
    bt_limit_t limit;
    double price;
    const char *what; /* follows "over the limit of 1000" */
    earning_t free;
} expenses[BT_EXPENSE_COUNT] = {
    [BT_ON_INPUT] = {BT_LIMIT_INPUT, 1, .what = "bytes of input"},
    [BT_ON_ELEMENTS] = {BT_LIMIT_ELEMENTS, 1, .what = "elements in the input"},
    [BT_ON_VALUES] = {BT_LIMIT_ELEMENTS, 0.25, .what = "elements in the input"},
    [BT_ON_ENTITIES] = {BT_LIMIT_ENTITIES, 1, .what = "bytes of XML entity text"},
    [BT_ON_DEPTH] = {BT_LIMIT_DEPTH, 1, .what = "levels of nesting"},
    [BT_ON_DEGREE] = {BT_LIMIT_DEGREE, 1, .what = "as the degree of a spline"},
    [BT_ON_PAGES] = {BT_LIMIT_PAGES, 1, .what = "pages"},
    [BT_ON_COPIES] = {BT_LIMIT_EXPANSION, 1, .what = COPIES},
    [BT_ON_COPIED_BYTES] = {BT_LIMIT_EXPANSION, 1.0 / 320, .what = COPIES},
    [BT_ON_SEARCHES] = {BT_LIMIT_EXPANSION, 1.0 / 48, .what = "for work on styles and references"},
    [BT_ON_EFFECTS] = {BT_LIMIT_EXPANSION,
                       1,
                       "for uses of clips, masks, filters, patterns and markers",
                       {0.25, 6e6}},
    [BT_ON_TEXT] = {BT_LIMIT_EXPANSION, 0.5, "for the setting of text", {1, 8e6}},
    [BT_ON_HATCHING] = {BT_LIMIT_EXPANSION, 0.3, .what = "for hatching"},
    [BT_ON_RECORDING] = {BT_LIMIT_EXPANSION,
                         1,
                         "for the layers, masks, patterns and gradients on one page",
                         {2, 8e6}},
    [BT_ON_SEGMENTS] = {BT_LIMIT_SEGMENTS, 1, .what = "segments"},
    [BT_ON_SURFACES] = {BT_LIMIT_SEGMENTS, 1,
                        .what = "segments in the lines and meshes of surfaces"},
    [BT_ON_OVERLAYS] = {BT_LIMIT_SEGMENTS, 1, .what = "segments in the marks of --show"},
    [BT_ON_DXF_TEXT] = {BT_LIMIT_SEGMENTS, 1.0 / 40, .what = "segments' worth of DXF text"},
    [BT_ON_DASHES] = {BT_LIMIT_DASHES, 1, .what = "dashes"},
    [BT_ON_PIXELS] = {BT_LIMIT_PIXELS, 1, .what = "pixels in the output"},
    [BT_ON_SHADING] = {BT_LIMIT_PIXELS, 16, .what = "for the pixels of shaded images"},
    [BT_ON_AREA] = {BT_LIMIT_AREA, 1, .what = "pixels in one image, filter or diffusion"},
    [BT_ON_WORK] = {BT_LIMIT_WORK, 1, .what = "steps of work"},
    [BT_ON_FITTING] = {BT_LIMIT_WORK, 100, .what = "steps of work on curves and surfaces"},
};

static double
earned(const bt_context_t *context, bt_limit_t limit, earning_t earning)
{
    if (context->options->limits[limit] > 0)
        return 0;
    return bt_min(earning.per_byte * context->budget.stored_size, earning.most);
}

static double
whole_limit(const bt_context_t *context, bt_limit_t limit)
{
    double given = context->options->limits[limit];
    return given > 0 ? given
                     : limits[limit].standard + earned(context, limit, limits[limit].earning);
}

/* What the first @count of @expense cost. */
static double
cost_of(const bt_context_t *context, bt_expense_t expense, double count)
{
    double free = context->budget.granted[expense] +
                  earned(context, expenses[expense].limit, expenses[expense].free);
    return expenses[expense].price * bt_max(0, count - free);
}

static batten_status_t
judge(bt_context_t *context, bt_expense_t expense, double cost, long line)
{
    bt_limit_t limit = expenses[expense].limit;
    if (cost <= whole_limit(context, limit))
        return BATTEN_OK;
    char most[BT_NUMBER_SIZE];
    bt_format_fixed(most, whole_limit(context, limit), 0);
    return bt_fail(context, BATTEN_ERROR_LIMIT, line, "over the limit of %s %s (--%s)", most,
                   expenses[expense].what, limits[limit].option);
}

static atomic_ullong *
work_of(bt_budget_t *budget)
{
    return budget->shared_work ? budget->shared_work : &budget->work;
}

/* Returns the new sum. */
static double
add_cost(bt_budget_t *budget, bt_limit_t limit, double cost)
{
    if (limit != BT_LIMIT_WORK)
        return budget->spent[limit] += cost;
    unsigned long long steps = cost < MOST_STEPS ? bt_max(cost, 0) : MOST_STEPS;
    return (double)(atomic_fetch_add(work_of(budget), steps) + steps);
}

batten_status_t
bt_spend(bt_context_t *context, bt_expense_t expense, double count, long line)
{
    double *sum = &context->budget.counts[expense], before = cost_of(context, expense, *sum);
    double cost = cost_of(context, expense, *sum += count) - before;
    return judge(context, expense, add_cost(&context->budget, expenses[expense].limit, cost), line);
}

batten_status_t
bt_check_stack(bt_context_t *context, double depth, long line)
{
    context->budget.depth = depth;
    double room = depth > SHALLOW ? bt_levels_below(context->budget.stack_top) : INFINITY;
    if (depth <= room)
        return BATTEN_OK;
    return bt_fail(context, BATTEN_ERROR_LIMIT, line,
                   "over the %.0f levels of nesting that this thread's stack has room for",
                   bt_max(room, SHALLOW));
}

batten_status_t
bt_check_limit(bt_context_t *context, bt_expense_t expense, double count, long line)
{
    if (expense == BT_ON_DEPTH && count > context->budget.depth &&
        bt_check_stack(context, count, line))
        return BATTEN_ERROR_LIMIT;
    return judge(context, expense, cost_of(context, expense, count), line);
}

double
bt_limit(const bt_context_t *context, bt_expense_t expense)
{
    return whole_limit(context, expenses[expense].limit) / expenses[expense].price;
}

double
bt_spent(bt_context_t *context, bt_expense_t expense)
{
    return add_cost(&context->budget, expenses[expense].limit, 0) / expenses[expense].price;
}

void
bt_budget_fork(bt_budget_t *parent, bt_budget_t *worker)
{
    worker->stored_size = parent->stored_size;
    worker->shared_work = work_of(parent);
}

void
bt_budget_join(bt_context_t *context, const bt_budget_t *worker)
{
    for (int limit = 0; limit < BT_LIMIT_COUNT; limit++)
        judge(context, limits[limit].unit, add_cost(&context->budget, limit, worker->spent[limit]),
              0);
}

batten_status_t
bt_spend_on_geometry(bt_context_t *context, double steps)
{
    batten_status_t status = bt_spend(context, BT_ON_WORK, steps, 0);
    return status || context->budget.granted[BT_ON_FITTING] == 0
               ? status
               : bt_spend(context, BT_ON_FITTING, steps, 0);
}
