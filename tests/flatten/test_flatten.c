/* Lines and cubics stay within the tolerance, and few are spent. */
#include "tests/support/support.h"

#include "base/array.h"
#include "spline/conic.h"
#include "spline/flatten.h"

static batten_status_t
keep_vertex(void *closure, bt_point_t vertex)
{
    return bt_array_append(closure, &vertex, 1, sizeof vertex) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static bt_array_t
flatten(const bt_curve_t *curve, double tolerance)
{
    bt_array_t line = {0};
    assert_ok(batten_curve_flatten(curve, tolerance, keep_vertex, &line, NULL));
    return line;
}

/* Starts where the last point was near, since points come in order. */
static bool
is_near_line(bt_point_t point, const bt_array_t *line, double distance, size_t *hint)
{
    const bt_point_t *p = line->items;
    for (size_t tried = 1; tried < line->count; tried++, *hint = (*hint + 1) % (line->count - 1))
        if (bt_segment_distance2(point, p[*hint], p[*hint + 1]) <= distance * distance)
            return true;
    return false;
}

static void
assert_line_holds_curve(const bt_curve_t *curve, const bt_array_t *line, double tolerance)
{
    bt_span_t span;
    size_t hint = 0;
    for (size_t cursor = 0; bt_curve_next_span(curve, &cursor, &span);)
        for (int i = 0; i <= 1000; i++)
            assert_true(is_near_line(bt_span_point(&span, i / 1e3), line, tolerance, &hint));
}

static void
random_curves_stay_within_the_tolerance(void **state)
{
    (void)state;
    for (uint64_t trial = 0; trial < 150; trial++) {
        uint64_t seed = trial;
        batten_curve_t *curve = random_curve(&seed);
        double tolerance = pow(10, random_between(&seed, -2, 1.5));
        bt_array_t line = flatten(curve, tolerance);
        assert_line_holds_curve(curve, &line, tolerance);
        bt_array_release(&line);
        batten_curve_destroy(curve);
    }
}

static void
awkward_cubics_stay_within_the_tolerance(void **state)
{
    (void)state;
    bt_point_t cubics[][4] = {
        {{0, 0, 0}, {400, 0, 0}, {400, 0, 0}, {100, 0, 0}},       /* overshoots its end */
        {{0, 0, 0}, {1000, 500, 0}, {-1000, 500, 0}, {0, 0, 0}},  /* has no chord */
        {{0, 0, 0}, {300, 300, 0}, {700, -300, 0}, {1000, 0, 0}}, /* crosses its chord */
        {{0, 0, 0}, {1000, 1000, 0}, {0, 1000, 0}, {1000, 0, 0}}, /* has a cusp */
        {{5, 5, 0}, {5, 5, 0}, {5, 5, 0}, {5, 5, 0}},             /* is a point */
    };
    for (size_t i = 0; i < BT_COUNT(cubics); i++) {
        bt_curve_t curve = {3, 4, .points = cubics[i]};
        bt_array_t line = flatten(&curve, 0.25);
        assert_line_holds_curve(&curve, &line, 0.25);
        bt_array_release(&line);
    }
}

static void
a_curve_that_retraces_keeps_its_length(void **state)
{
    (void)state;
    bt_point_t points[] = {{0, 0, 0}, {1000, 0, 0}, {-500, 0, 0}, {500, 0, 0}};
    bt_curve_t curve = {3, 4, .points = points};
    bt_array_t line = flatten(&curve, 0.25);
    double length = 0;
    for (size_t i = 1; i < line.count; i++)
        length += bt_distance(((bt_point_t *)line.items)[i - 1], ((bt_point_t *)line.items)[i]);
    /* It turns at t = 1/2 ± sqrt(5)/10, and runs 100 sqrt(5) backwards. */
    assert_near(length, 500 + 200 * sqrt(5), 2);
    bt_array_release(&line);
}

static void
a_circle_takes_nearly_the_fewest_chords(void **state)
{
    (void)state;
    bt_arena_t arena = {0};
    bt_curve_t circle;
    bt_arc_t arc = {bt_xy(1e9, -1e9), bt_xy(500, 0), bt_xy(0, 500), 0, 2 * M_PI};
    assert_ok(bt_curve_from_arc(&arena, &arc, &circle));
    bt_array_t line = flatten(&circle, 0.01);
    double fewest = M_PI / acos(1 - 0.01 / 500);
    assert_in_range(line.count - 1, fewest, 1.05 * fewest);
    bt_array_release(&line);
    bt_arena_release(&arena);
}

typedef struct {
    bt_array_t line;
    size_t count;
} cubics_t;

static const double fine = 1e-3;

static batten_status_t
keep_cubic(void *closure, const bt_point_t points[4])
{
    cubics_t *cubics = closure;
    cubics->count++;
    bt_curve_t cubic = {3, 4, .points = (bt_point_t *)points};
    return batten_curve_flatten(&cubic, fine, keep_vertex, &cubics->line, NULL);
}

static void
cubics_and_curve_are_near_each_other(void **state)
{
    (void)state;
    for (uint64_t trial = 0; trial < 150; trial++) {
        uint64_t seed = trial;
        batten_curve_t *curve = random_curve(&seed);
        double tolerance = pow(10, random_between(&seed, -2, 1));
        cubics_t cubics = {0};
        assert_ok(batten_curve_to_cubics(curve, tolerance, keep_cubic, &cubics, NULL));
        assert_line_holds_curve(curve, &cubics.line, tolerance + fine);

        bt_array_t line = flatten(curve, fine);
        for (size_t i = 0, hint = 0; i < cubics.line.count; i++)
            assert_true(
                is_near_line(((bt_point_t *)cubics.line.items)[i], &line, tolerance + fine, &hint));
        assert_in_range(cubics.count, 1, 16 * (curve->count - (size_t)curve->degree));
        bt_array_release(&line);
        bt_array_release(&cubics.line);
        batten_curve_destroy(curve);
    }
}

/* A cubic is off by 2.7e-4 of the radius on a quarter turn, and by 4.2e-6 on an eighth. */
static void
a_circle_takes_the_cubics_that_its_size_needs(void **state)
{
    (void)state;
    const double cases[][2] = {{10, 4}, {1000, 8}, {10000, 12}};
    for (size_t i = 0; i < BT_COUNT(cases); i++) {
        bt_arena_t arena = {0};
        bt_curve_t circle;
        bt_arc_t arc = {bt_xy(0, 0), bt_xy(cases[i][0], 0), bt_xy(0, cases[i][0]), 0, 2 * M_PI};
        cubics_t cubics = {0};
        assert_ok(bt_curve_from_arc(&arena, &arc, &circle));
        assert_ok(batten_curve_to_cubics(&circle, 0.01, keep_cubic, &cubics, NULL));
        assert_int_equal(cubics.count, cases[i][1]);
        for (size_t j = 0; j < cubics.line.count; j++)
            assert_near(bt_norm(((bt_point_t *)cubics.line.items)[j]), cases[i][0], 0.01);
        bt_array_release(&cubics.line);
        bt_arena_release(&arena);
    }
}

static void
a_tolerance_must_be_positive(void **state)
{
    (void)state;
    bt_curve_t line = {1, 2, .points = (bt_point_t[]){{0, 0, 0}, {1, 0, 0}}};
    assert_int_equal(batten_curve_flatten(&line, 0, keep_vertex, NULL, NULL),
                     BATTEN_ERROR_ARGUMENT);
    assert_int_equal(batten_curve_to_cubics(&line, NAN, keep_cubic, NULL, NULL),
                     BATTEN_ERROR_ARGUMENT);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_curves_stay_within_the_tolerance),
        cmocka_unit_test(awkward_cubics_stay_within_the_tolerance),
        cmocka_unit_test(a_curve_that_retraces_keeps_its_length),
        cmocka_unit_test(a_circle_takes_nearly_the_fewest_chords),
        cmocka_unit_test(cubics_and_curve_are_near_each_other),
        cmocka_unit_test(a_circle_takes_the_cubics_that_its_size_needs),
        cmocka_unit_test(a_tolerance_must_be_positive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
