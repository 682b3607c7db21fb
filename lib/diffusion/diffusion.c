/* The three steps: spread the blur, spread the colours, and blur the one by the other. */
#include "diffusion/diffusion.h"

#include "diffusion/paint.h"
#include "flatten/clip.h"

#define LEAST_BLUR 0.05    /* in pixels: less changes no level */
#define BLUR_REACH 3.0     /* in deviations */
#define SOFT_DEVIATION 8.0 /* in pixels: what is blurred this much can be enlarged unseen */
#define FULL_MAP_AREA 3e5  /* a larger picture's blur, being continuous, is spread at half size */

typedef struct {
    double least, largest;
} range_t;

static bool
is_opaque(const bt_diffusion_t *diffusion)
{
    for (size_t i = 0; i < diffusion->count; i++) {
        for (int side = BT_RAMP_LEFT; side <= BT_RAMP_RIGHT; side++) {
            const bt_ramp_t *ramp = &diffusion->curves[i].ramps[side];
            for (size_t j = 0; j < ramp->count; j++)
                if (ramp->stops[j].color.alpha < 1)
                    return false;
        }
    }
    return true;
}

static double
largest_blur(const bt_diffusion_t *diffusion)
{
    double largest = 0;
    for (size_t i = 0; i < diffusion->count; i++) {
        const bt_ramp_t *ramp = &diffusion->curves[i].ramps[BT_RAMP_BLUR];
        for (size_t j = 0; j < ramp->count; j++)
            largest = bt_max(largest, ramp->stops[j].color.red);
    }
    /* A wider blur would show nothing but the mean of the canvas. */
    return bt_min(largest, bt_max(diffusion->canvas.width, diffusion->canvas.height));
}

/* Returns the range of the blur's standard deviation, in user units. */
static range_t
measure_map(const bt_color_field_t *map, double unit)
{
    range_t range = {1, 0};
    for (int y = 0; y < map->grid.height; y++) {
        for (int x = 0; x < map->grid.width; x++) {
            double value = bt_field_at(map, x, y)[0];
            range = (range_t){bt_min(range.least, value), bt_max(range.largest, value)};
        }
    }
    return (range_t){range.least * unit, range.largest * unit};
}

static batten_status_t
allocate_bitmap(bt_arena_t *arena, const bt_sample_grid_t *grid, bt_bitmap_t *bitmap)
{
    *bitmap = (bt_bitmap_t){.width = grid->width, .height = grid->height};
    bitmap->pixels =
        bt_arena_plane(arena, (size_t)grid->width * (size_t)grid->height, sizeof(uint32_t));
    return bitmap->pixels ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
render_sharp(const bt_setting_t *setting, bt_arena_t *arena, const bt_sample_grid_t *window,
             bt_bitmap_t *bitmap)
{
    bt_solution_t solution;
    batten_status_t status = bt_solve_window(setting, window, &solution);
    if (!status)
        status = allocate_bitmap(arena, window, bitmap);
    if (!status)
        status = bt_paint_solution(setting->pool, &solution, is_opaque(setting->diffusion), bitmap);
    if (!status && !solution.has_color)
        bt_warn(setting->context, 0,
                "no curve with a colour crosses the canvas of a diffusion, so it is transparent");
    bt_solution_release(&solution);
    return status;
}

/* The most that is added around a window for the blur to draw on. */
static double
widest_margin(const bt_sample_grid_t *window)
{
    return bt_max(bt_max(window->width, window->height), 512);
}

/* In a deep zoom the blur may draw on far more than the window; but then it has no detail. */
static void
coarsen_if_soft(bt_sample_grid_t *window, range_t blur, bt_rect_t canvas)
{
    double spacing = blur.least / SOFT_DEVIATION;
    if (BLUR_REACH * blur.largest <= widest_margin(window) * bt_grid_spacing(window) ||
        spacing <= bt_grid_spacing(window))
        return;
    bt_box_t box = bt_box_grow(bt_matrix_box(BT_IDENTITY, window->area), spacing);
    *window = bt_grid_with_spacing(
        bt_box_rect(bt_box_intersect(box, bt_matrix_box(BT_IDENTITY, canvas))), spacing);
}

static batten_status_t
render_blurred(const bt_setting_t *setting, bt_arena_t *arena, bt_sample_grid_t *window,
               const bt_color_field_t *map, double unit, bt_bitmap_t *bitmap)
{
    range_t range = measure_map(map, unit);
    coarsen_if_soft(window, range, setting->diffusion->canvas);
    double spacing = bt_grid_spacing(window);
    bt_bitmap_t sharp;
    bt_reblur_t reblur = {&sharp, .map = map, .unit = unit / spacing,
                          .largest = range.largest / spacing};
    int margin = (int)bt_clamp(ceil(BLUR_REACH * reblur.largest), 0, widest_margin(window));
    bt_sample_grid_t wider =
        bt_grid_grow(window, margin, setting->diffusion->canvas, &reblur.left, &reblur.top);
    bt_rect_t pixels = {-0.5, -0.5, window->width, window->height};
    reblur.to_map =
        bt_matrix_multiply(bt_grid_matrix(&map->grid), bt_matrix_between(pixels, window->area));

    bt_arena_t scratch = {0};
    batten_status_t status = render_sharp(setting, &scratch, &wider, &sharp);
    if (!status)
        status = allocate_bitmap(arena, window, bitmap);
    if (!status)
        status = bt_reblur(setting->pool, &reblur, bitmap);
    bt_arena_release(&scratch);
    return status;
}

batten_status_t
bt_diffusion_render(bt_context_t *context, bt_pool_t *pool, bt_arena_t *arena,
                    const bt_diffusion_t *diffusion, bt_sample_grid_t *window, bt_bitmap_t *bitmap)
{
    bt_setting_t colors = {context, pool, diffusion, 0}, blur = colors;
    double spacing = bt_grid_spacing(window), area = (double)window->width * window->height;
    batten_status_t status = bt_check_limit(context, BT_ON_AREA, area, 0);
    if (status)
        return status;
    blur.blur_unit = context->options->no_blur ? 0 : largest_blur(diffusion);
    if (blur.blur_unit < LEAST_BLUR * spacing)
        return render_sharp(&colors, arena, window, bitmap);

    bt_sample_grid_t map_grid =
        area > FULL_MAP_AREA ? bt_grid_with_spacing(window->area, 2 * spacing) : *window;
    bt_solution_t map;
    status = bt_solve_window(&blur, &map_grid, &map);
    if (!status)
        status = render_blurred(&colors, arena, window, &map.field, blur.blur_unit, bitmap);
    bt_solution_release(&map);
    return status;
}
