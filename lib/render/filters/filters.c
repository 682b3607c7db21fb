/* Carrying out a plan, and bringing its result to the output's pixels. */
#include "render/filters/filters.h"

#include "render/filters/primitives.h"
#include "render/filters/resample.h"

#include <stdlib.h>

enum {
    MAX_SIDE = 32767,   /* of what the host draws on */
    TILE_SIDE = 2048,   /* a larger target is filtered in parts, to bound the memory */
    THREADED = 1 << 15, /* fewer pixels are not worth waking a thread for */
};

static const struct {
    bt_shader_t shader;
    bool (*apply)(const bt_job_t *job); /* if there is no shader */
    bool looks_around;                  /* needs its input in planes */
    bool keeps_black;
    bool only_moves; /* so any colour space will do */
} methods[BT_FE_COUNT] = {
    [BT_FE_BLEND] = {.shader = bt_shade_blend},
    [BT_FE_COLOR_MATRIX] = {.shader = bt_shade_color_matrix},
    [BT_FE_TRANSFER] = {.shader = bt_shade_transfer},
    [BT_FE_COMPOSITE] = {.shader = bt_shade_composite},
    [BT_FE_CONVOLVE] = {.shader = bt_shade_convolution, .looks_around = true},
    [BT_FE_DIFFUSE] = {.apply = bt_apply_lighting, .looks_around = true},
    [BT_FE_DISPLACE] = {.shader = bt_shade_displacement, .looks_around = true, .only_moves = true},
    [BT_FE_DROP_SHADOW] = {.apply = bt_apply_drop_shadow, .looks_around = true},
    [BT_FE_FLOOD] = {.shader = bt_shade_flood},
    [BT_FE_BLUR] = {.apply = bt_apply_blur, .looks_around = true, .keeps_black = true},
    [BT_FE_MERGE] = {.shader = bt_shade_merge},
    [BT_FE_MORPHOLOGY] = {.apply = bt_apply_morphology, .looks_around = true, .keeps_black = true},
    [BT_FE_OFFSET] = {.shader = bt_shade_offset, .keeps_black = true, .only_moves = true},
    [BT_FE_SPECULAR] = {.apply = bt_apply_lighting, .looks_around = true},
    [BT_FE_TILE] = {.shader = bt_shade_tile, .looks_around = true, .only_moves = true},
    [BT_FE_TURBULENCE] = {.apply = bt_apply_turbulence},
};

typedef struct {
    const bt_filter_host_t *host;
    const bt_group_t *group;
    bt_plan_t plan;
    double held; /* pixels in the results of steps */
} runner_t;

static bt_pool_t *
pool_for(const runner_t *runner, bt_area_t area)
{
    return bt_area_size(area) >= THREADED ? runner->host->pool : NULL;
}

/* The count is kept in the context too, where it adds up with that of any filter further out. */
static batten_status_t
hold(runner_t *runner, double pixels)
{
    runner->held += pixels;
    return bt_spend(runner->host->context, BT_ON_AREA, pixels, 0);
}

static batten_status_t
draw_group(const runner_t *runner, const bt_group_t *group, bt_filter_image_t *raster)
{
    const bt_filter_host_t *host = runner->host;
    bt_pixels_t target = {NULL, bt_area_width(raster->area), bt_area_height(raster->area)};
    if (target.width > MAX_SIDE || target.height > MAX_SIDE)
        return bt_fail(host->context, BATTEN_ERROR_LIMIT, 0,
                       "a filter needs a picture of more than %d pixels a side", MAX_SIDE);
    target.pixels = raster->packed = calloc((size_t)target.width * target.height, sizeof(uint32_t));
    if (!target.pixels)
        return BATTEN_ERROR_MEMORY;
    bt_matrix_t matrix = bt_grid_matrix(&runner->plan.grid);
    matrix.e -= raster->area.left;
    matrix.f -= raster->area.top;
    return host->draw(host->closure, group, matrix, target);
}

typedef struct {
    const bt_filter_image_t *source;
    bool linear;
} copy_t;

static void
shade_copy(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    const copy_t *copy = closure;
    bt_filter_image_read(copy->source, copy->linear, x, y, run);
}

/* Fills @raster, which has its area and colour space, from @source. */
static bool
copy_to_planes(const runner_t *runner, const bt_filter_image_t *source, bool black,
               bt_filter_image_t *raster)
{
    if (!bt_filter_image_alloc(raster, black || bt_filter_image_is_black(source)))
        return false;
    copy_t copy = {source, black ? source->linear : raster->linear};
    bt_filter_image_shade(raster, pool_for(runner, raster->area), shade_copy, &copy);
    return true;
}

static bool
run_standard_input(runner_t *runner, bt_filter_step_t *step)
{
    bt_filter_step_t *source = step->inputs[0];
    bool whole = memcmp(&source->result.area, &step->needed, sizeof step->needed) == 0;
    if (step->kind == BT_STEP_GRAPHIC && whole && source->readers == 1) {
        step->result = source->result;
        source->result = (bt_filter_image_t){.area = step->needed};
        return true;
    }
    step->result.linear = source->result.linear;
    return copy_to_planes(runner, &source->result, step->kind == BT_STEP_ALPHA, &step->result);
}

static bool
run_primitive(const runner_t *runner, bt_filter_step_t *step)
{
    bt_primitive_kind_t kind = step->primitive->kind;
    bt_filter_image_t converted = {0}, *output = &step->result;
    const bt_filter_image_t *input = step->input_count ? &step->inputs[0]->result : &converted;
    bool black = bt_filter_image_is_black(input);
    output->linear = methods[kind].only_moves ? input->linear : step->primitive->linear;

    if (methods[kind].looks_around && !black &&
        (input->packed || input->linear != output->linear)) {
        converted = (bt_filter_image_t){.area = input->area, .linear = output->linear};
        bool alpha_only = kind == BT_FE_DIFFUSE || kind == BT_FE_SPECULAR;
        if (!copy_to_planes(runner, input, alpha_only, &converted))
            return false;
        input = &converted;
    }

    bt_job_t job = {step->primitive, step,  &runner->plan.grid, pool_for(runner, step->needed),
                    input,           output};
    bool done = bt_filter_image_alloc(output, black && methods[kind].keeps_black);
    if (done && methods[kind].shader)
        bt_filter_image_shade(output, job.pool, methods[kind].shader, &job);
    else if (done)
        done = methods[kind].apply(&job);
    bt_filter_image_release(&converted);
    return done;
}

static batten_status_t
run_step(runner_t *runner, bt_filter_step_t *step)
{
    step->result.area = step->needed;
    batten_status_t status = hold(runner, bt_area_size(step->needed));
    if (status != BATTEN_OK)
        return status;
    if (step->kind == BT_STEP_CHILDREN)
        return draw_group(runner, runner->group, &step->result);
    if (step->primitive && step->primitive->kind == BT_FE_IMAGE)
        return draw_group(runner, step->primitive->image, &step->result);
    if (!(step->primitive ? run_primitive(runner, step) : run_standard_input(runner, step)))
        return BATTEN_ERROR_MEMORY;

    for (size_t k = 0; k < step->input_count; k++)
        if (--step->inputs[k]->readers == 0) {
            hold(runner, -bt_area_size(step->inputs[k]->needed));
            bt_filter_image_release(&step->inputs[k]->result);
        }
    return BATTEN_OK;
}

static bool
is_near_identity(bt_matrix_t m)
{
    return fabs(m.a - 1) + fabs(m.b) + fabs(m.c) + fabs(m.d - 1) < 1e-9 &&
           fabs(m.e) + fabs(m.f) < 1e-3;
}

static batten_status_t
deliver(const runner_t *runner, bt_matrix_t to_grid, bt_filter_image_t *target)
{
    const bt_filter_step_t *last = &runner->plan.steps[runner->plan.count - 1];
    bt_pool_t *pool = pool_for(runner, target->area);
    if (is_near_identity(to_grid)) {
        bt_filter_image_shade(target, pool, shade_copy, &(copy_t){&last->result, false});
        return BATTEN_OK;
    }

    bt_filter_image_t srgb = {.area = last->needed};
    if (!copy_to_planes(runner, &last->result, false, &srgb))
        return BATTEN_ERROR_MEMORY;
    bt_resample(&srgb, last->bounds, to_grid, pool, target);
    bt_filter_image_release(&srgb);
    return BATTEN_OK;
}

static batten_status_t
draw_window(const bt_filter_host_t *host, const bt_group_t *group, bt_matrix_t matrix,
            bt_pixels_t target)
{
    bt_matrix_t to_user;
    if (!bt_matrix_invert(matrix, &to_user))
        return BATTEN_OK;
    runner_t runner = {host, group, {.grid = bt_choose_grid(group->filter, matrix)}, 0};
    bt_plan_t *plan = &runner.plan;

    /* Whole pixels are taken off the grid's coordinates, to keep them small. */
    bt_matrix_t to_grid = bt_matrix_multiply(bt_grid_matrix(&plan->grid), to_user);
    plan->grid.shift = bt_sub(plan->grid.shift, bt_xy(round(to_grid.e), round(to_grid.f)));
    to_grid.e -= round(to_grid.e);
    to_grid.f -= round(to_grid.f);
    bt_box_t window = bt_matrix_box(to_grid, (bt_rect_t){0, 0, target.width, target.height});
    if (!is_near_identity(to_grid))
        window = (bt_box_t){bt_sub(window.low, bt_xy(1, 1)), bt_add(window.high, bt_xy(1, 1))};

    batten_status_t status = bt_plan_filters(group->filter, window, plan);
    if (status == BATTEN_OK)
        status = bt_spend_on_plan(host->context, plan, window);
    for (size_t i = 0; i < plan->count && status == BATTEN_OK; i++)
        if (bt_area_size(plan->steps[i].needed) > 0)
            status = run_step(&runner, &plan->steps[i]);
    if (status == BATTEN_OK && bt_area_size(plan->steps[plan->count - 1].needed) > 0) {
        bt_filter_image_t output = {{0, 0, target.width, target.height}, .packed = target.pixels};
        status = deliver(&runner, to_grid, &output);
    }
    for (size_t i = 0; i < plan->count; i++)
        bt_filter_image_release(&plan->steps[i].result);
    hold(&runner, -runner.held);
    bt_arena_release(&plan->arena);
    return status;
}

static batten_status_t
draw_tile(const bt_filter_host_t *host, const bt_group_t *group, bt_matrix_t matrix,
          bt_pixels_t target, bt_area_t area)
{
    bt_pixels_t tile = {NULL, bt_area_width(area), bt_area_height(area)};
    tile.pixels = calloc((size_t)tile.width * tile.height, sizeof *tile.pixels);
    if (!tile.pixels)
        return BATTEN_ERROR_MEMORY;
    matrix.e -= area.left;
    matrix.f -= area.top;
    batten_status_t status = draw_window(host, group, matrix, tile);
    for (size_t y = 0; y < (size_t)tile.height; y++)
        memcpy(target.pixels + (area.top + y) * target.width + area.left,
               tile.pixels + y * tile.width, tile.width * sizeof *tile.pixels);
    free(tile.pixels);
    return status;
}

batten_status_t
bt_filter_draw(const bt_filter_host_t *host, const bt_group_t *group, bt_matrix_t matrix,
               bt_pixels_t target)
{
    int columns = (target.width + TILE_SIDE - 1) / TILE_SIDE;
    int rows = (target.height + TILE_SIDE - 1) / TILE_SIDE;
    if (columns == 1 && rows == 1)
        return draw_window(host, group, matrix, target);

    batten_status_t status = BATTEN_OK;
    for (int64_t row = 0; row < rows; row++)
        for (int64_t column = 0; column < columns && status == BATTEN_OK; column++) {
            bt_area_t area = {(int)(target.width * column / columns),
                              (int)(target.height * row / rows),
                              (int)(target.width * (column + 1) / columns),
                              (int)(target.height * (row + 1) / rows)};
            status = draw_tile(host, group, matrix, target, area);
        }
    return status;
}
