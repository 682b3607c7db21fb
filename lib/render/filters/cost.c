/* What a plan will take, reckoned before any of it is done. A step of work is about 1 ns. */
#include "render/filters/filters.h"

#include "render/filters/primitives.h"
#include "render/filters/sweep.h"

enum {
    STEPS_PER_COPIED_PIXEL = 3,
    STEPS_PER_PLANNED = 300,
    STEPS_PER_PREPARED = 2000,
    STEPS_PER_LATTICE = 30000,
    STEPS_PER_AREA = 50, /* that a million pixels may take, for each pixel of BT_ON_AREA */
};

/* The steps that a pixel takes. */
static double
cost_of(const bt_primitive_t *primitive)
{
    switch (primitive->kind) {
    case BT_FE_CONVOLVE:
        return 5 + 2.0 * primitive->convolution.columns * primitive->convolution.rows;
    case BT_FE_TURBULENCE:
        return 5 + 15 * bt_min(primitive->turbulence.octaves, BT_MAX_OCTAVES);
    case BT_FE_BLEND:
    case BT_FE_BLUR:
    case BT_FE_DISPLACE:
    case BT_FE_DROP_SHADOW:
    case BT_FE_MORPHOLOGY:
        return 20;
    default:
        return 5 + 5.0 * primitive->input_count;
    }
}

static bool
sweeps(const bt_filter_step_t *step)
{
    return step->primitive &&
           (step->primitive->kind == BT_FE_BLUR || step->primitive->kind == BT_FE_DROP_SHADOW ||
            step->primitive->kind == BT_FE_MORPHOLOGY);
}

/* How far a sweep looks beyond the ends of each line. */
static bt_point_t
reach_of(const bt_plan_t *plan, const bt_filter_step_t *step)
{
    bt_point_t radius = bt_grid_length(&plan->grid, step->primitive->radius);
    if (step->primitive->kind == BT_FE_MORPHOLOGY)
        return bt_morphology_reach(radius, step->inputs[0]->needed, step->needed);
    return bt_xy(bt_blur_reach(radius.x), bt_blur_reach(radius.y));
}

/* The pixels that a sweep goes over, and those that it holds between its passes. Both may be far
 * more than its input and its output have: a tall picture can be spread into a wide one. */
static void
measure_sweep(const bt_plan_t *plan, const bt_filter_step_t *step, double *visited, double *held)
{
    bt_point_t reach = reach_of(plan, step);
    double width = bt_area_width(step->needed), height = bt_area_height(step->needed);
    double row = width + 2 * reach.x, column = height + 2 * reach.y;
    double rows = bt_min(column, bt_area_height(step->inputs[0]->needed));
    *visited = (row * bt_max(rows, BT_LANES) + column * bt_max(width, BT_LANES)) / 2;
    /* A pixel of a result has four planes. The lines are of 32 bits, and come in pairs. */
    *held = width * rows / 4 + BT_LANES * bt_max(row, column);
}

static double
fixed_cost(const bt_primitive_t *primitive)
{
    return primitive && primitive->kind == BT_FE_TURBULENCE ? STEPS_PER_LATTICE
                                                            : STEPS_PER_PREPARED;
}

/* Besides the work itself, a filter is judged by what a million pixels of it take. That does not
 * depend on the window, so one that no artist would write is refused at its first band. */
batten_status_t
bt_spend_on_plan(bt_context_t *context, const bt_plan_t *plan, bt_box_t window)
{
    const double million = 1e6;
    double share = million / bt_max(bt_area_size(bt_area_around(window)), million);
    double work = STEPS_PER_PLANNED * (double)plan->count, sample = 0, most_held = 0;
    for (const bt_filter_step_t *step = plan->steps; step < plan->steps + plan->count; step++) {
        if (bt_area_size(step->needed) == 0)
            continue;
        double pixels = bt_max(bt_area_width(step->needed), BT_RUN) * bt_area_height(step->needed);
        double held = 0;
        if (sweeps(step))
            measure_sweep(plan, step, &pixels, &held);
        most_held = bt_max(held, most_held);

        double cost = step->primitive ? cost_of(step->primitive) : STEPS_PER_COPIED_PIXEL;
        double whole = bt_max(bt_area_width(step->extent), BT_RUN) * bt_area_height(step->extent);
        work += fixed_cost(step->primitive) + cost * pixels;
        if (step->primitive)
            sample += fixed_cost(step->primitive) +
                      cost * bt_max(bt_min(whole, million), share * bt_area_size(step->needed));
    }
    batten_status_t status =
        bt_check_limit(context, BT_ON_AREA, bt_max(sample / STEPS_PER_AREA, most_held), 0);
    return status ? status : bt_spend(context, BT_ON_WORK, work, 0);
}

double
bt_filter_cost(const bt_filter_t *filter, bt_matrix_t matrix)
{
    bt_grid_t grid = bt_choose_grid(filter, matrix);
    double density =
        grid.scale.x * grid.scale.y / (hypot(matrix.a, matrix.b) * hypot(matrix.c, matrix.d));
    double cost = 0;
    for (; filter; filter = filter->next)
        for (size_t i = 0; i < filter->count; i++)
            cost += cost_of(&filter->primitives[i]);
    return STEPS_PER_COPIED_PIXEL + cost * bt_clamp(density, 0, 1);
}
