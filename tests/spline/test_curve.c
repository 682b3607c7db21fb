/* Evaluation, against the Cox-de Boor recurrence and closed forms. */
#include "tests/support/support.h"

#include "spline/conic.h"
#include "spline/span.h"
#include "spline/surface.h"

#include <string.h>

static double
basis(const double *knots, size_t i, int degree, double t)
{
    if (degree == 0)
        return knots[i] <= t && t < knots[i + 1];
    const double *k = knots + i;
    double rising = k[degree] > k[0] ? (t - k[0]) / (k[degree] - k[0]) : 0;
    double falling = k[degree + 1] > k[1] ? (k[degree + 1] - t) / (k[degree + 1] - k[1]) : 0;
    return rising * basis(knots, i, degree - 1, t) + falling * basis(knots, i + 1, degree - 1, t);
}

static bt_point_t
point_by_definition(const bt_curve_t *curve, double t)
{
    bt_point_t sum = {0};
    double total = 0;
    for (size_t i = 0; i < curve->count; i++) {
        double share = basis(curve->knots, i, curve->degree, t) * bt_curve_weight(curve, i);
        sum = bt_add_scaled(sum, curve->points[i], share);
        total += share;
    }
    return bt_scale(sum, 1 / total);
}

static double
random_parameter(uint64_t *seed, const bt_curve_t *curve)
{
    return random_between(seed, bt_curve_first_parameter(curve), bt_curve_last_parameter(curve));
}

static void
points_follow_the_definition(void **state)
{
    (void)state;
    for (uint64_t trial = 0; trial < 200; trial++) {
        uint64_t seed = trial;
        batten_curve_t *curve = random_curve(&seed);
        double t = random_parameter(&seed, curve);
        assert_point_near(batten_curve_point(curve, t), point_by_definition(curve, t), 1e-10);
        batten_curve_destroy(curve);
    }
}

static void
each_derivative_is_the_slope_of_the_last(void **state)
{
    (void)state;
    for (uint64_t trial = 0; trial < 200; trial++) {
        uint64_t seed = trial;
        batten_curve_t *curve = random_curve(&seed);
        size_t span = bt_curve_find_span(curve, random_parameter(&seed, curve));
        double t = (curve->knots[span] + curve->knots[span + 1]) / 2, h = 1e-6;
        bt_point_t at[5], before[5], after[5];
        batten_curve_derivatives(curve, t, 4, at);
        batten_curve_derivatives(curve, t - h, 4, before);
        batten_curve_derivatives(curve, t + h, 4, after);
        for (int k = 1; k <= 4; k++)
            assert_point_near(at[k], bt_scale(bt_sub(after[k - 1], before[k - 1]), 0.5 / h),
                              1e-5 * (1 + bt_norm(at[k]) + bt_norm(at[k - 1])));
        batten_curve_destroy(curve);
    }
}

static void
bounds_touch_the_curve(void **state)
{
    (void)state;
    for (uint64_t trial = 0; trial < 100; trial++) {
        uint64_t seed = trial;
        batten_curve_t *curve = random_curve(&seed);
        bt_box_t box, sampled = BT_EMPTY_BOX;
        batten_curve_bounds(curve, &box.low, &box.high);
        for (size_t span = (size_t)curve->degree; span < curve->count; span++)
            for (int i = 0; i <= 1000; i++)
                bt_box_add(&sampled, bt_curve_point(curve, curve->knots[span] * (1 - i / 1e3) +
                                                               curve->knots[span + 1] * i / 1e3));
        assert_point_near(box.low, sampled.low, 0.02);
        assert_point_near(box.high, sampled.high, 0.02);
        assert_true(box.low.x <= sampled.low.x + 1e-9 && box.high.y >= sampled.high.y - 1e-9);
        batten_curve_destroy(curve);
    }
}

static void
a_circle_keeps_its_radius_and_its_box(void **state)
{
    (void)state;
    bt_arena_t arena = {0};
    bt_curve_t circle;
    bt_arc_t arc = {bt_xy(3, 4), bt_xy(10, 0), bt_xy(0, 10), 0.3, 2 * M_PI};
    assert_ok(bt_curve_from_arc(&arena, &arc, &circle));
    for (int i = 0; i <= 400; i++)
        assert_near(bt_distance(bt_curve_point(&circle, i / 100.0), arc.center), 10, 1e-12);
    assert_true(bt_same_point(bt_curve_start(&circle), bt_curve_end(&circle)));

    bt_box_t box;
    batten_curve_bounds(&circle, &box.low, &box.high);
    assert_point_near(box.low, bt_xy(-7, -6), 1e-11);
    assert_point_near(box.high, bt_xy(13, 14), 1e-11);
    bt_arena_release(&arena);
}

static void
expect_refusal(int degree, size_t count, const double *weights, const double *knots,
               const char *cause)
{
    const batten_point_t points[] = {{0, 0, 0}, {1, 1, 0}, {2, 0, 0}, {NAN, 0, 0}};
    batten_curve_t *curve;
    batten_error_t error;
    assert_int_equal(batten_curve_create(degree, points, count, weights, knots, &curve, &error),
                     BATTEN_ERROR_ARGUMENT);
    assert_null(curve);
    assert_non_null(strstr(error.message, cause));
}

static void
invalid_curves_are_refused_with_the_cause(void **state)
{
    (void)state;
    expect_refusal(0, 3, NULL, NULL, "degree is 0");
    expect_refusal(3, 3, NULL, NULL, "at least 4 control points");
    expect_refusal(2, 4, NULL, NULL, "control point 4 is not finite");
    expect_refusal(2, 3, (double[]){1, 0, 1}, NULL, "weight 2 is not positive");
    expect_refusal(2, 3, NULL, (double[]){0, 0, 1, 0, 1, 1}, "knot 4 is less");
    expect_refusal(2, 3, NULL, (double[]){0, 1, 1, 1, 1, 2}, "no range");
}

/* A quarter of the cylinder x² + y² = 1, with z = 2 v. */
static void
a_cylinder_has_its_points_and_partials(void **state)
{
    (void)state;
    bt_point_t points[] = {{1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {1, 0, 2}, {1, 1, 2}, {0, 1, 2}};
    double weights[] = {1, M_SQRT1_2, 1, 1, M_SQRT1_2, 1};
    double u_knots[] = {0, 0, 0, 1, 1, 1}, v_knots[] = {0, 0, 1, 1};
    bt_surface_t surface = {{2, 1}, {3, 2}, {u_knots, v_knots}, points, weights};
    assert_ok(bt_surface_validate(&surface, NULL));

    bt_point_t partials[2], point = bt_surface_point(&surface, 0.3, 0.25, partials);
    assert_near(hypot(point.x, point.y), 1, 1e-14);
    assert_near(point.z, 0.5, 1e-14);
    assert_point_near(bt_normalize(partials[BT_U]), bt_xy(-point.y, point.x), 1e-14);
    assert_point_near(partials[BT_V], ((bt_point_t){0, 0, 2}), 1e-14);

    bt_arena_t arena = {0};
    bt_curve_t ring, rail;
    assert_ok(bt_surface_isocurve(&arena, &surface, BT_U, 0.25, &ring));
    assert_ok(bt_surface_isocurve(&arena, &surface, BT_V, 0.3, &rail));
    assert_point_near(bt_curve_point(&ring, 0.3), point, 1e-14);
    assert_point_near(bt_curve_point(&rail, 0.25), point, 1e-14);
    bt_arena_release(&arena);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(points_follow_the_definition),
        cmocka_unit_test(each_derivative_is_the_slope_of_the_last),
        cmocka_unit_test(bounds_touch_the_curve),
        cmocka_unit_test(a_circle_keeps_its_radius_and_its_box),
        cmocka_unit_test(invalid_curves_are_refused_with_the_cause),
        cmocka_unit_test(a_cylinder_has_its_points_and_partials),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
