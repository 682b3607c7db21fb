/* Lines, circles and ellipses are told from other curves, whatever their parameter. */
#include "tests/support/support.h"

#include "spline/knots.h"
#include "spline/recognize.h"
#include "spline/toolkit/edit.h"

static bt_point_t
random_point(uint64_t *seed, double reach)
{
    double x = random_between(seed, -reach, reach), y = random_between(seed, -reach, reach);
    return (bt_point_t){x, y, random_between(seed, -reach, reach)};
}

static void
check_arc(const bt_curve_t *curve, bt_form_t form, const bt_arc_t *given)
{
    bt_arc_t found;
    assert_int_equal(bt_curve_recognize(curve, 1e-9, &found), form);
    assert_point_near(found.center, given->center, 1e-7);
    assert_near(found.sweep, fabs(given->sweep), 1e-8);
    assert_near(bt_dot(found.x_axis, found.y_axis), 0, 1e-7);
    assert_true(bt_norm(found.x_axis) > bt_norm(found.y_axis) - 1e-9);
    for (int i = 0; i <= 2; i++)
        assert_point_near(bt_arc_point(&found, found.start + found.sweep * i / 2),
                          bt_arc_point(given, given->start + given->sweep * i / 2), 1e-7);
}

static void
test_arcs_in_space(void **state)
{
    (void)state;
    bt_arena_t arena = {0};
    uint64_t seed = 1;
    for (int i = 0; i < 200; i++) {
        bt_affine_t frame = bt_frame_from_normal(random_point(&seed, 1));
        bt_arc_t arc = {random_point(&seed, 100), bt_scale(frame.x, 7), bt_scale(frame.y, 7), i,
                        (i % 2 ? 1 : -1) * bt_min(random_between(&seed, 0.1, 8), 2 * M_PI)};
        bt_curve_t curve;
        assert_ok(bt_curve_from_arc(&arena, &arc, &curve));
        check_arc(&curve, BT_FORM_CIRCLE, &arc);
        assert_ok(bt_curve_elevate(&arena, &curve, 4, &curve));
        check_arc(&curve, BT_FORM_CIRCLE, &arc);

        arc.y_axis = bt_add_scaled(arc.y_axis, arc.x_axis, 0.8);
        assert_ok(bt_curve_from_arc(&arena, &arc, &curve));
        assert_ok(bt_curve_insert_knots(&arena, &curve, (double[]){1e-6, 0.3}, 2, &curve));
        check_arc(&curve, BT_FORM_ELLIPSE, &arc);
    }
    bt_arena_release(&arena);
}

static void
test_a_cubic_quarter_is_a_circle_only_roughly(void **state)
{
    (void)state;
    double k = 4 * (M_SQRT2 - 1) / 3;
    bt_point_t points[] = {bt_xy(1, 0), bt_xy(1, k), bt_xy(k, 1), bt_xy(0, 1)};
    bt_curve_t curve = {.degree = 3, .count = 4, .points = points};
    bt_arc_t arc;
    assert_int_equal(bt_curve_recognize(&curve, 2e-4, &arc), BT_FORM_FREE);
    assert_int_equal(bt_curve_recognize(&curve, 3e-4, &arc), BT_FORM_CIRCLE);
}

static void
test_lines_and_other_conics(void **state)
{
    (void)state;
    bt_point_t points[] = {bt_xy(0, 0), bt_xy(1, 1), bt_xy(3, 3)};
    bt_curve_t curve = {.degree = 2, .count = 3, .points = points};
    bt_arc_t arc;
    assert_int_equal(bt_curve_recognize(&curve, 0, &arc), BT_FORM_LINE);
    points[1] = bt_xy(9, 9); /* it overshoots and turns back */
    assert_int_equal(bt_curve_recognize(&curve, 0, &arc), BT_FORM_FREE);
    points[1] = bt_xy(3, 0);
    assert_int_equal(bt_curve_recognize(&curve, 0, &arc), BT_FORM_FREE);
    curve.weights = (double[]){1, 2, 1};
    assert_int_equal(bt_curve_recognize(&curve, 0, &arc), BT_FORM_FREE);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_arcs_in_space),
        cmocka_unit_test(test_a_cubic_quarter_is_a_circle_only_roughly),
        cmocka_unit_test(test_lines_and_other_conics),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
