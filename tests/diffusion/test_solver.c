/* The solver against closed forms, before its values are rounded to pixels. */
#include "tests/support/support.h"

#include "diffusion/window.h"

typedef struct {
    bt_arena_t arena;
    bt_diffusion_curve_t curves[8];
    bt_diffusion_t diffusion;
    bt_solution_t solution;
} drawing_t;

#define BARRIER (-1.0)
#define LEVEL (1.0 / 255)

static bt_ramp_t
grey(drawing_t *drawing, double value)
{
    bt_stop_t stop = {0, {value, value, value, 1}};
    return (bt_ramp_t){bt_arena_copy(&drawing->arena, &stop, 1, sizeof stop), value != BARRIER};
}

static bt_diffusion_curve_t *
add_curve(drawing_t *drawing, bt_curve_t curve, double left, double right)
{
    bt_diffusion_curve_t *added = &drawing->curves[drawing->diffusion.count++];
    added->contour = (bt_contour_t){bt_arena_copy(&drawing->arena, &curve, 1, sizeof curve), 1, 0};
    added->ramps[BT_RAMP_LEFT] = grey(drawing, left);
    added->ramps[BT_RAMP_RIGHT] = grey(drawing, right);
    return added;
}

static bt_diffusion_curve_t *
add_line(drawing_t *drawing, bt_point_t from, bt_point_t to, double left, double right)
{
    bt_curve_t curve;
    assert_ok(bt_curve_from_points(&drawing->arena, (bt_point_t[]){from, to}, 2, &curve));
    return add_curve(drawing, curve, left, right);
}

static void
add_circle(drawing_t *drawing, bt_point_t center, double radius, double outside, double inside)
{
    bt_arc_t arc = {center, bt_xy(radius, 0), bt_xy(0, radius), 0, 2 * M_PI};
    bt_curve_t curve;
    assert_ok(bt_curve_from_arc(&drawing->arena, &arc, &curve));
    add_curve(drawing, curve, outside, inside);
}

static void
solve_window(drawing_t *drawing, bt_rect_t canvas, bt_sample_grid_t window, int threads)
{
    bt_context_t context;
    bt_context_init(&context, NULL, NULL);
    drawing->diffusion.canvas = canvas;
    drawing->diffusion.curves = drawing->curves;
    bt_setting_t setting = {&context, bt_pool_create(threads), &drawing->diffusion, 0};
    assert_ok(bt_solve_window(&setting, &window, &drawing->solution));
    assert_int_equal(context.warnings.count, 0);
    bt_pool_destroy(setting.pool);
    assert_ok(bt_context_finish(&context, BATTEN_OK, NULL));
}

static void
solve(drawing_t *drawing, int width, int height)
{
    bt_rect_t canvas = {0, 0, width, height};
    solve_window(drawing, canvas, (bt_sample_grid_t){canvas, width, height}, 1);
}

static bt_lanes_t
value_at(const drawing_t *drawing, int x, int y)
{
    const bt_solution_t *solution = &drawing->solution;
    return bt_field_at(&solution->field, solution->left + x, solution->top + y);
}

static void
release(drawing_t *drawing)
{
    bt_solution_release(&drawing->solution);
    bt_arena_release(&drawing->arena);
}

static double
between_rings(double radius, double inner, double outer)
{
    return radius < inner ? 0.2 : radius > outer ? 0.8 : log(outer / radius) / log(outer / inner);
}

static void
concentric_circles_give_a_logarithm(void **state)
{
    (void)state;
    drawing_t drawing = {0};
    bt_point_t center = bt_xy(128.3, 127.6);
    add_circle(&drawing, center, 32, 1, 0.2);
    add_circle(&drawing, center, 112, 0.8, 0);
    solve(&drawing, 257, 255);
    for (int y = 0; y < 255; y++) {
        for (int x = 0; x < 257; x++) {
            double radius = bt_distance(center, bt_xy(x + 0.5, y + 0.5));
            if (fabs(radius - 32) > 0.1 && fabs(radius - 112) > 0.1)
                assert_near(value_at(&drawing, x, y)[0], between_rings(radius, 32, 112),
                            0.3 * LEVEL);
        }
    }
    release(&drawing);
}

static void
parallel_lines_give_a_ramp_at_any_size(void **state)
{
    (void)state;
    static const int sizes[][2] = {{2, 1}, {3, 2}, {5, 70}, {64, 64}, {131, 33}, {1500, 3}};
    for (size_t i = 0; i < BT_COUNT(sizes); i++) {
        int width = sizes[i][0], height = sizes[i][1];
        double from = 0.11 * width, to = 0.87 * width;
        drawing_t drawing = {0};
        add_line(&drawing, bt_xy(from, -5), bt_xy(from, height + 5), 0, 0.3);
        add_line(&drawing, bt_xy(to, -5), bt_xy(to, height + 5), 0.6, 1);
        solve(&drawing, width, height);
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                double part = (x + 0.5 - from) / (to - from);
                double expected = part < 0 ? 0.3 : part > 1 ? 0.6 : part;
                assert_near(value_at(&drawing, x, y)[1], expected, 0.3 * LEVEL);
            }
        }
        release(&drawing);
    }
}

/* A half ring between two barriers, whose ends are black and white, is shaded by its angle. */
static void
barriers_let_nothing_through(void **state)
{
    (void)state;
    drawing_t drawing = {0};
    bt_point_t center = bt_xy(200.2, 0);
    add_circle(&drawing, center, 120, BARRIER, BARRIER);
    add_circle(&drawing, center, 180, 0.5, BARRIER);
    add_line(&drawing, bt_xy(20.2, 0), bt_xy(80.2, 0), 0, 0);
    add_line(&drawing, bt_xy(320.2, 0), bt_xy(380.2, 0), 1, 1);
    solve(&drawing, 400, 200);
    for (int y = 0; y < 200; y++) {
        for (int x = 0; x < 400; x++) {
            bt_point_t ray = bt_sub(bt_xy(x + 0.5, y + 0.5), center);
            bt_lanes_t value = value_at(&drawing, x, y);
            if (bt_norm(ray) < 119.9)
                assert_true(value[0] == 0 && value[3] == 0);
            else if (bt_norm(ray) > 180.1)
                assert_near(value[0], 0.5, 0.1 * LEVEL);
            else if (bt_norm(ray) > 120.1 && bt_norm(ray) < 179.9)
                assert_near(value[0], 1 - atan2(ray.y, ray.x) / M_PI, 1.5 * LEVEL);
        }
    }
    release(&drawing);
}

/* The slowest error of all: a whole canvas that hangs on one short line, through a slit. */
static void
colour_fills_a_room_through_a_slit(void **state)
{
    (void)state;
    drawing_t drawing = {0};
    add_line(&drawing, bt_xy(5, 5), bt_xy(7, 6), 0.7, 0.7);
    add_line(&drawing, bt_xy(100, -1), bt_xy(160, 250), BARRIER, BARRIER);
    add_line(&drawing, bt_xy(160.6, 252.5), bt_xy(220, 501), BARRIER, BARRIER);
    solve(&drawing, 500, 500);
    for (int y = 0; y < 500; y++)
        for (int x = 0; x < 500; x++)
            assert_near(value_at(&drawing, x, y)[2], 0.7, 0.2 * LEVEL);
    release(&drawing);
}

static void
a_window_feels_curves_that_are_far_outside_it(void **state)
{
    (void)state;
    static const double sides[] = {16, 0.25, 1e-4};
    for (size_t i = 0; i < BT_COUNT(sides); i++) {
        drawing_t drawing = {0};
        bt_point_t center = bt_xy(128, 128);
        add_circle(&drawing, center, 32, 1, 0.2);
        add_circle(&drawing, center, 112, 0.8, 0);
        bt_sample_grid_t window = {{170, 160, sides[i], sides[i]}, 64, 64};
        solve_window(&drawing, (bt_rect_t){0, 0, 256, 256}, window, 1);
        for (int y = 0; y < 64; y++) {
            for (int x = 0; x < 64; x++) {
                bt_point_t point =
                    bt_add_scaled(bt_xy(170, 160), bt_xy(x + 0.5, y + 0.5), sides[i] / 64);
                assert_near(value_at(&drawing, x, y)[0],
                            between_rings(bt_distance(center, point), 32, 112), 0.3 * LEVEL);
            }
        }
        release(&drawing);
    }
}

static void
threads_do_not_change_a_bit(void **state)
{
    (void)state;
    drawing_t drawings[2] = {0};
    bt_rect_t canvas = {0, 0, 300, 600};
    for (int i = 0; i < 2; i++) {
        add_circle(&drawings[i], bt_xy(140, 300), 90, 0.1, 0.9);
        add_line(&drawings[i], bt_xy(10, 20), bt_xy(280, 570), 1, BARRIER);
        solve_window(&drawings[i], canvas, (bt_sample_grid_t){canvas, 300, 600}, 1 + 4 * i);
    }
    for (int y = 0; y < 600; y++) {
        for (int x = 0; x < 300; x++) {
            bt_lanes_t one = value_at(&drawings[0], x, y), many = value_at(&drawings[1], x, y);
            assert_memory_equal(&one, &many, sizeof one);
        }
    }
    release(&drawings[0]);
    release(&drawings[1]);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(concentric_circles_give_a_logarithm),
        cmocka_unit_test(parallel_lines_give_a_ramp_at_any_size),
        cmocka_unit_test(barriers_let_nothing_through),
        cmocka_unit_test(colour_fills_a_room_through_a_slit),
        cmocka_unit_test(a_window_feels_curves_that_are_far_outside_it),
        cmocka_unit_test(threads_do_not_change_a_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
