#include "diffusion/window.h"

enum {
    WIDENING = 4,         /* from one window to the next */
    OUTER_SAMPLES = 1024, /* at most, along the longer side of an outer window */
    LEAST_MARGIN = 32,    /* in which the errors of a coarser border die away */
    MARGINS_IN_A_SIDE = 16,

    /* These are steps of work, in addition to those of the iterations. */
    SAMPLE_STEPS = 20,
    CROSSING_STEPS = 60, /* where a chord crosses a row or a column, painting included */
    CUT_STEPS = 400,
    USUAL_ITERATIONS = 5,

    CUT_AREA = 4, /* a sample with a cut link takes the memory of this many more */
};

/* How many samples of @spacing fit in @gap, counting one that is half in. */
static int
samples_in(double gap, double spacing)
{
    return (int)bt_clamp(floor(gap / spacing + 0.5), 0, 1e8);
}

/* For each side of @grid, how many more samples @canvas has room for. */
static void
measure_room(const bt_sample_grid_t *grid, bt_rect_t canvas, int room[BT_LINK_COUNT])
{
    bt_rect_t area = grid->area;
    double across = area.width / grid->width, down = area.height / grid->height;
    room[BT_WEST] = samples_in(area.x - canvas.x, across);
    room[BT_EAST] = samples_in(canvas.x + canvas.width - (area.x + area.width), across);
    room[BT_NORTH] = samples_in(area.y - canvas.y, down);
    room[BT_SOUTH] = samples_in(canvas.y + canvas.height - (area.y + area.height), down);
}

bt_sample_grid_t
bt_grid_grow(const bt_sample_grid_t *grid, int margin, bt_rect_t canvas, int *left, int *top)
{
    int added[BT_LINK_COUNT];
    measure_room(grid, canvas, added);
    for (int side = 0; side < BT_LINK_COUNT; side++)
        if (added[side] > margin)
            added[side] = margin;
    *left = added[BT_WEST];
    *top = added[BT_NORTH];

    bt_rect_t area = grid->area;
    double across = area.width / grid->width, down = area.height / grid->height;
    int width = grid->width + *left + added[BT_EAST];
    int height = grid->height + *top + added[BT_SOUTH];
    return (bt_sample_grid_t){
        {area.x - *left * across, area.y - *top * down, width * across, height * down},
        width,
        height};
}

bt_sample_grid_t
bt_grid_with_spacing(bt_rect_t area, double spacing)
{
    return (bt_sample_grid_t){area, (int)bt_clamp(rint(area.width / spacing), 1, 1e8),
                              (int)bt_clamp(rint(area.height / spacing), 1, 1e8)};
}

static bt_sample_grid_t
outer_window(const bt_sample_grid_t *grid, bt_rect_t canvas)
{
    bt_rect_t area = grid->area;
    double reach = bt_max(area.width, area.height) * (WIDENING - 1) / 2;
    bt_rect_t wider = {area.x - reach, area.y - reach, area.width + 2 * reach,
                       area.height + 2 * reach};
    wider = bt_box_rect(
        bt_box_intersect(bt_matrix_box(BT_IDENTITY, wider), bt_matrix_box(BT_IDENTITY, canvas)));
    double spacing = bt_max(wider.width, wider.height) / OUTER_SAMPLES;
    return bt_grid_with_spacing(wider, bt_max(spacing, bt_grid_spacing(grid)));
}

double
bt_window_cost(const bt_sample_grid_t *window, bt_rect_t canvas)
{
    double samples = (double)window->width * window->height;
    double side = bt_max(window->width, window->height);
    double whole = bt_max(canvas.width, canvas.height) / bt_grid_spacing(window);
    while (side * WIDENING < whole && isfinite(whole)) {
        side *= WIDENING;
        samples += bt_min(side, OUTER_SAMPLES) * bt_min(side, OUTER_SAMPLES);
    }
    return samples * (SAMPLE_STEPS + USUAL_ITERATIONS * BT_ITERATION_STEPS);
}

/* Each crossing cuts the links of two samples. */
static batten_status_t
find_affordable_chords(const bt_setting_t *setting, const bt_sample_grid_t *grid,
                       bt_array_t *chords)
{
    bt_context_t *context = setting->context;
    double samples = (double)grid->width * grid->height, crossings;
    batten_status_t status = bt_find_chords(context, setting->diffusion, grid, chords, &crossings);
    double cuts = bt_min(2 * crossings, samples);
    if (status || (status = bt_check_limit(context, BT_ON_AREA, CUT_AREA * cuts, 0)))
        return status;
    return bt_spend(context, BT_ON_WORK,
                    SAMPLE_STEPS * samples + CROSSING_STEPS * crossings + CUT_STEPS * cuts, 0);
}

static batten_status_t solve_grid(const bt_setting_t *setting, bt_sample_grid_t grid,
                                  bt_solution_t *solution);

static batten_status_t
build_system(const bt_setting_t *setting, bt_solution_t *solution, bt_system_t *system)
{
    bt_rect_t canvas = setting->diffusion->canvas;
    bt_solution_t outer = {0};
    bt_problem_t problem = {solution->field.grid, &solution->chords, setting->blur_unit,
                            .surroundings = &outer.field};
    int room[BT_LINK_COUNT];
    bool is_whole = true;
    measure_room(&problem.grid, canvas, room);
    for (int side = 0; side < BT_LINK_COUNT; side++) {
        problem.is_open[side] = room[side] > 0;
        is_whole &= room[side] == 0;
    }

    batten_status_t status =
        is_whole ? BATTEN_OK : solve_grid(setting, outer_window(&problem.grid, canvas), &outer);
    if (!status)
        status = find_affordable_chords(setting, &problem.grid, &solution->chords);
    if (!status)
        status = bt_system_build(&problem, system);
    solution->has_color = is_whole ? system->has_color : outer.has_color;
    bt_solution_release(&outer);
    return status;
}

static batten_status_t
solve_grid(const bt_setting_t *setting, bt_sample_grid_t grid, bt_solution_t *solution)
{
    bt_system_t system = {0};
    solution->field.grid = grid;
    batten_status_t status = build_system(setting, solution, &system);
    if (!status)
        status = bt_system_solve(setting->context, setting->pool, &system, &solution->field);
    bt_system_release(&system);
    return status;
}

batten_status_t
bt_solve_window(const bt_setting_t *setting, const bt_sample_grid_t *window,
                bt_solution_t *solution)
{
    *solution = (bt_solution_t){0};
    int side = window->width > window->height ? window->width : window->height;
    bt_sample_grid_t grid =
        bt_grid_grow(window, LEAST_MARGIN + side / MARGINS_IN_A_SIDE, setting->diffusion->canvas,
                     &solution->left, &solution->top);
    batten_status_t status =
        bt_check_limit(setting->context, BT_ON_AREA, (double)grid.width * grid.height, 0);
    return status ? status : solve_grid(setting, grid, solution);
}

void
bt_solution_release(bt_solution_t *solution)
{
    bt_field_release(&solution->field);
    bt_array_release(&solution->chords);
}
