/* Seeded properties: the exact operations leave a curve's points where they were. */
#include "tests/support/support.h"

#include "spline/knots.h"
#include "spline/span.h"

typedef struct {
    uint64_t seed;
    bt_arena_t arena;
    const bt_curve_t *curve;
    double start, end;
} trial_t;

static void
for_random_curves(void (*check)(trial_t *))
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        trial_t trial = {.seed = seed};
        batten_curve_t *curve = random_curve(&trial.seed);
        trial.curve = curve;
        batten_curve_domain(curve, &trial.start, &trial.end);
        check(&trial);
        bt_arena_release(&trial.arena);
        batten_curve_destroy(curve);
    }
}

static void
assert_same_between(const trial_t *trial, const bt_curve_t *other, double from, double to)
{
    assert_ok(bt_curve_validate(other, NULL));
    assert_true(bt_curve_first_parameter(other) == from && bt_curve_last_parameter(other) == to);
    for (int i = 0; i <= 40; i++) {
        double t = from + (to - from) * i / 40;
        assert_point_near(bt_curve_point(other, t), bt_curve_point(trial->curve, t), 1e-9);
    }
}

static void
check_insertion(trial_t *t)
{
    double middle = random_between(&t->seed, t->start, t->end);
    double knots[] = {t->start, middle, middle, random_between(&t->seed, middle, t->end), t->end};
    bt_curve_t result;
    assert_ok(bt_curve_insert_knots(&t->arena, t->curve, knots, BT_COUNT(knots), &result));
    assert_true(result.count >= t->curve->count + 2);
    assert_same_between(t, &result, t->start, t->end);
}

static void
check_split_at(trial_t *t, double at)
{
    bt_curve_t left, right;
    assert_ok(bt_curve_trim(&t->arena, t->curve, t->start, at, &left));
    assert_ok(bt_curve_trim(&t->arena, t->curve, at, t->end, &right));
    assert_true(bt_curve_is_clamped(&left) && bt_curve_is_clamped(&right));
    assert_same_between(t, &left, t->start, at);
    assert_same_between(t, &right, at, t->end);
}

static void
check_splitting(trial_t *t)
{
    check_split_at(t, random_between(&t->seed, t->start, t->end));
    for (size_t i = (size_t)t->curve->degree + 1; i < t->curve->count; i++)
        check_split_at(t, t->curve->knots[i]);
}

static void
check_extraction(trial_t *t)
{
    bt_span_t span, part;
    size_t spans = 0;
    for (size_t cursor = 0; bt_curve_next_span(t->curve, &cursor, &span); spans++) {
        bt_point_t expected = bt_curve_point(t->curve, 0.7 * span.start + 0.3 * span.end);
        assert_point_near(bt_span_point(&span, 0.3), expected, 1e-9);
        bt_span_part(&span, 0.2, 0.6, &part);
        assert_point_near(bt_span_point(&part, 0.25), expected, 1e-9);
    }
    bt_curve_t result;
    assert_ok(bt_curve_to_bezier(&t->arena, t->curve, &result));
    assert_int_equal(result.count, spans * (size_t)result.degree + 1);
    assert_same_between(t, &result, t->start, t->end);
}

static void
check_reversal_and_maps(trial_t *t)
{
    bt_affine_t map = {{1, 2, 0}, {0, -1, 3}, {2, 0, 1}, {5, 6, 7}};
    bt_curve_t result;
    assert_ok(bt_curve_reverse(&t->arena, t->curve, &result));
    assert_ok(bt_curve_transform(&t->arena, &result, &map, &result));
    double at = random_between(&t->seed, t->start, t->end);
    assert_point_near(bt_curve_point(&result, t->start + t->end - at),
                      bt_affine_apply(&map, bt_curve_point(t->curve, at)), 1e-8);
}

static void
insertion_keeps_the_curve(void **state)
{
    (void)state;
    for_random_curves(check_insertion);
}

static void
splitting_keeps_the_curve(void **state)
{
    (void)state;
    for_random_curves(check_splitting);
}

static void
extraction_keeps_the_curve(void **state)
{
    (void)state;
    for_random_curves(check_extraction);
}

static void
reversal_and_maps_commute_with_evaluation(void **state)
{
    (void)state;
    for_random_curves(check_reversal_and_maps);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(insertion_keeps_the_curve),
        cmocka_unit_test(splitting_keeps_the_curve),
        cmocka_unit_test(extraction_keeps_the_curve),
        cmocka_unit_test(reversal_and_maps_commute_with_evaluation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
