/* The toolkit on curves of every kind: unclamped, rational, with repeated knots. */
#include "tests/support/support.h"

#include "spline/toolkit/edit.h"
#include "spline/toolkit/measure.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CURVES = 60,
    SAMPLES = 50,
};

static void
assert_follows(const batten_curve_t *actual, const batten_curve_t *expected, double tolerance)
{
    double start, end;
    batten_curve_domain(expected, &start, &end);
    for (int i = 0; i <= SAMPLES; i++) {
        double t = start + (end - start) * i / SAMPLES;
        assert_point_near(batten_curve_point(actual, t), batten_curve_point(expected, t),
                          tolerance);
    }
}

static void
test_edits_keep_the_shape(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < CURVES; i++) {
        batten_curve_t *curve = random_curve(&seed), *results[6];
        int degree = batten_curve_degree(curve);
        assert_ok(batten_curve_refine(curve, &results[0], NULL));
        assert_ok(batten_curve_to_bezier(curve, &results[1], NULL));
        assert_ok(batten_curve_elevate(curve, degree + 2, &results[2], NULL));
        assert_ok(batten_curve_remove_knots(results[0], 0, &results[3], NULL));
        assert_ok(batten_curve_extend(curve, 5, 7, true, &results[4], NULL));
        assert_ok(batten_curve_reduce(curve, 3, 0.01, &results[5], NULL));
        assert_true(batten_curve_count(results[3]) <= batten_curve_count(curve));
        for (size_t k = 0; k < BT_COUNT(results); k++) {
            assert_follows(results[k], curve, k == 5 ? 0.01 : 1e-7);
            batten_curve_destroy(results[k]);
        }
        batten_curve_destroy(curve);
    }
}

static void
test_basis_functions_weigh_the_control_points(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < CURVES; i++) {
        batten_curve_t *curve = random_curve(&seed);
        double start, end;
        batten_curve_domain(curve, &start, &end);
        double t = random_between(&seed, start, end);
        bt_point_t sum = {0};
        for (size_t k = 0; k < batten_curve_count(curve); k++)
            sum = bt_add_scaled(sum, batten_curve_control_point(curve, k),
                                batten_curve_basis_function(curve, k, t));
        assert_point_near(sum, batten_curve_point(curve, t), 1e-9);
        batten_curve_destroy(curve);
    }
}

static void
test_locating_inverts_length(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int i = 0; i < CURVES; i++) {
        batten_curve_t *curve = random_curve(&seed);
        double length = random_between(&seed, 0, batten_curve_length(curve, -INFINITY, INFINITY)),
               t;
        assert_ok(batten_curve_locate(curve, &length, 1, &t, NULL));
        assert_near(batten_curve_length(curve, -INFINITY, t), length, 1e-8);

        bt_point_t point = batten_curve_point(curve, t);
        assert_point_near(batten_curve_point(curve, batten_curve_nearest(curve, point)), point,
                          1e-7);
        batten_curve_destroy(curve);
    }
}

static void
test_ruler_runs_over_a_chain(void **state)
{
    (void)state;
    bt_point_t points[] = {{0, 0, 0}, {0, 0, 0}, {3, 0, 0}, {3, 4, 0}, {3, 4, 0}}, tangent;
    const bt_curve_t curves[] = {{1, 3, .points = points}, {1, 3, .points = points + 2}};
    bt_arena_t arena = {0};
    bt_ruler_t ruler;
    assert_ok(bt_ruler_init(&arena, curves, 2, &ruler));
    assert_near(ruler.length, 7, 0);
    assert_int_equal(bt_ruler_locate(&ruler, 4).curve, 1);
    assert_near(bt_ruler_locate(&ruler, 4).t, 0.25, 1e-15);
    assert_point_near(bt_ruler_point(&ruler, -1, &tangent), bt_xy(0, 0), 0);
    assert_point_near(tangent, bt_xy(1, 0), 0);
    assert_point_near(bt_ruler_point(&ruler, 9, &tangent), bt_xy(3, 4), 0);
    assert_point_near(tangent, bt_xy(0, 1), 0);
    bt_arena_release(&arena);
}

static bt_point_t
helix(const void *closure, double t)
{
    (void)closure;
    return (bt_point_t){cos(t), sin(t), t / 10};
}

static void
test_a_function_is_followed(void **state)
{
    (void)state;
    const double breaks[] = {0, 16 * M_PI};
    bt_arena_t arena = {0};
    bt_curve_t curve;
    assert_ok(bt_curve_fit_function(
        &arena, &(bt_function_t){helix, .breaks = breaks, .break_count = 2}, 1e-6, &curve, NULL));
    for (int i = 0; i <= 5000; i++)
        assert_point_near(bt_curve_point(&curve, i / 100.0), helix(NULL, i / 100.0), 1e-6);
    assert_true(curve.count < 600);
    bt_arena_release(&arena);
}

static void
test_a_circle_is_offset_about_any_axis(void **state)
{
    (void)state;
    batten_curve_t *circle;
    assert_ok(batten_curve_arc(bt_xy(0, 0), bt_xy(0, 5), (bt_point_t){0, 0, 5}, 0, 2 * M_PI,
                               &circle, NULL));
    bt_arena_t arena = {0};
    bt_curve_t inner;
    assert_ok(bt_curve_offset(&arena, circle, bt_xy(1, 0), 2, 1e-3, &inner, NULL));
    for (int i = 0; i <= SAMPLES; i++)
        assert_near(bt_norm(bt_curve_point(&inner, 4.0 * i / SAMPLES)), 3, 1e-12);
    bt_arena_release(&arena);
    batten_curve_destroy(circle);
}

static batten_status_t
check_octant(void *closure, const batten_surface_t *surface)
{
    ++*(int *)closure;
    for (int i = 0; i <= 4; i++) {
        for (int j = 0; j <= 4; j++) {
            bt_point_t point = batten_surface_point(surface, i / 4.0, j / 4.0, NULL);
            assert_near(bt_norm(point), 1, 1e-12);
            assert_point_near(batten_surface_normal(surface, i / 4.0, j / 4.0), point, 1e-9);
        }
    }
    return BATTEN_OK;
}

static void
test_an_octant_of_a_sphere(void **state)
{
    (void)state;
    const bt_point_t points[] = {{1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {1, 0, 1}, {1, 1, 1},
                                 {0, 1, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}};
    const double w = sqrt(0.5), weights[] = {1, w, 1, w, 0.5, w, 1, w, 1};
    const size_t count[] = {3, 3};
    batten_surface_t *surface;
    batten_error_t error;
    assert_int_equal(
        batten_surface_create((int[]){2, 3}, points, count, weights, NULL, NULL, &surface, &error),
        BATTEN_ERROR_ARGUMENT);
    assert_ok(
        batten_surface_create((int[]){2, 2}, points, count, weights, NULL, NULL, &surface, NULL));
    assert_point_near(batten_surface_control_point(surface, 2, 1), points[5], 0);
    assert_near(batten_surface_weight(surface, 1, 1), 0.5, 0);
    assert_int_equal(batten_surface_degree(surface, BATTEN_V), 2);
    assert_int_equal(batten_surface_count(surface, BATTEN_U), 3);
    assert_near(batten_surface_knot(surface, BATTEN_U, 2), 0, 0);
    assert_near(batten_surface_knot(surface, BATTEN_U, 3), 1, 0);

    batten_curve_t *meridian;
    assert_ok(batten_surface_isocurve(surface, BATTEN_V, 0.3, &meridian, NULL));
    assert_near(batten_curve_length(meridian, 0, 1), M_PI / 2, 1e-12);
    batten_curve_destroy(meridian);

    batten_document_t *document = batten_document_create();
    assert_ok(batten_document_add_surface(document, surface, NULL));
    batten_surface_destroy(surface);
    int visits = 0;
    assert_ok(batten_document_visit_surfaces(document, check_octant, &visits, NULL));
    assert_int_equal(visits, 1);
    batten_document_destroy(document);
}

static batten_status_t
count_cuts(void *count, const batten_contour_t *contour)
{
    const char *layer = batten_contour_layer(contour);
    *(int *)count += layer && strcmp(layer, "cut") == 0;
    return BATTEN_OK;
}

static void
test_a_contour_tells_its_layer(void **state)
{
    (void)state;
    static const char text[] = "{\"format\": \"batten-splines\", \"version\": 1, \"curves\": ["
                               "{\"degree\": 1, \"points\": [[0, 0], [1, 1]], \"layer\": \"cut\"},"
                               "{\"degree\": 1, \"points\": [[0, 1], [1, 0]]}]}";
    batten_document_t *document;
    int count = 0;
    assert_ok(batten_document_read_memory(text, sizeof text - 1, "text", NULL, &document, NULL));
    assert_ok(batten_document_visit(document, count_cuts, &count, NULL));
    assert_int_equal(count, 1);
    batten_document_destroy(document);
}

static batten_status_t
count_contours(void *closure, const batten_contour_t *contour)
{
    (void)contour;
    ++*(int *)closure;
    return BATTEN_OK;
}

static void
test_a_contour_is_added_to_a_drawing_with_sheets(void **state)
{
    (void)state;
    char path[4096];
    snprintf(path, sizeof path, "%s/testdata/iges/flange.igs", getenv("BATTEN_SOURCE"));
    batten_document_t *document;
    uint64_t seed = 1;
    batten_curve_t *curve = random_curve(&seed);
    int before = 0, after = 0;
    assert_ok(batten_document_read_file(path, NULL, &document, NULL));
    assert_ok(batten_document_visit(document, count_contours, &before, NULL));
    assert_ok(
        batten_document_add_contour(document, (const batten_curve_t *[]){curve}, 1, false, NULL));
    assert_ok(batten_document_visit(document, count_contours, &after, NULL));
    assert_int_equal(after, before + 1);
    batten_curve_destroy(curve);
    batten_document_destroy(document);
}

static void
test_bad_values_are_refused(void **state)
{
    (void)state;
    const bt_point_t points[] = {{0, 0, 0}, {1, 2, 0}, {3, 1, 0}, {NAN, 0, 0}};
    batten_curve_t *curve, *result;
    assert_ok(batten_curve_conic(points[0], points[1], points[2], 0.7, &curve, NULL));
    const batten_status_t statuses[] = {
        batten_curve_conic(points[0], points[1], points[2], 1, &result, NULL),
        batten_curve_arc(points[0], points[1], points[2], 0, NAN, &result, NULL),
        batten_curve_hermite(points, points, NULL, 1, &result, NULL),
        batten_curve_uniform(3, points, 3, NULL, false, &result, NULL),
        batten_curve_uniform(2, points, 4, NULL, true, &result, NULL),
        batten_curve_beta_spline(points, 3, 1, -4, true, &result, NULL),
        batten_curve_interpolate(BATTEN_METHOD_NATURAL, points, NULL, 4, NULL, NULL, &result, NULL),
        batten_curve_interpolate(BATTEN_METHOD_NATURAL, points, NULL, 0, NULL, NULL, &result, NULL),
        batten_curve_approximate(points, 3, 0, 1, &result, NULL),
        batten_curve_insert_knots(curve, (double[]){NAN}, 1, &result, NULL),
        batten_curve_elevate(curve, 1, &result, NULL),
        batten_curve_reduce(curve, 0, 1, &result, NULL),
        batten_curve_reparametrize(curve, 1, 1, &result, NULL),
        batten_curve_extend(curve, -1, 0, false, &result, NULL),
        batten_curve_simplify(curve, NAN, 1, &result, NULL),
        batten_curves_join(NULL, 0, false, BATTEN_CONTINUITY_C0, &result, NULL),
    };
    for (size_t i = 0; i < BT_COUNT(statuses); i++)
        assert_int_equal(statuses[i], BATTEN_ERROR_ARGUMENT);
    assert_null(result);
    batten_curve_destroy(curve);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_edits_keep_the_shape),
        cmocka_unit_test(test_basis_functions_weigh_the_control_points),
        cmocka_unit_test(test_locating_inverts_length),
        cmocka_unit_test(test_ruler_runs_over_a_chain),
        cmocka_unit_test(test_a_function_is_followed),
        cmocka_unit_test(test_a_circle_is_offset_about_any_axis),
        cmocka_unit_test(test_an_octant_of_a_sphere),
        cmocka_unit_test(test_a_contour_tells_its_layer),
        cmocka_unit_test(test_a_contour_is_added_to_a_drawing_with_sheets),
        cmocka_unit_test(test_bad_values_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
