/* Labels, against the numbers of Liberation Mono: an advance of 1229 units in an em of 2048. */
#include "tests/support/support.h"

#include "text/label.h"

#include <pthread.h>

#define ADVANCE (1229.0 / 2048)

typedef struct {
    bt_arena_t arena;
    bt_group_t *group;
    bt_label_t label;
    bt_label_metrics_t metrics;
    batten_status_t status;
} job_t;

/* The fonts are gone when this returns; what they made must not be. */
static void *
set_label(void *closure)
{
    job_t *job = closure;
    bt_context_t context;
    bt_context_init(&context, NULL, NULL);
    bt_fonts_t *fonts = bt_fonts_create(&context, &job->arena);
    job->group = bt_group_create(&job->arena);
    job->label.style = &bt_default_pen;
    job->status = fonts && job->group ? bt_label_add(fonts, &job->label, job->group, &job->metrics)
                                      : BATTEN_ERROR_MEMORY;
    bt_fonts_destroy(fonts);
    job->status = bt_context_finish(&context, job->status, NULL);
    return NULL;
}

static void
test_capitals_are_as_high_as_asked(void **state)
{
    (void)state;
    job_t job = {
        .label = {"HH", "Liberation Mono", .size = 2.5, .size_is_cap_height = true},
    };
    set_label(&job);
    assert_ok(job.status);

    const bt_text_t *run = (const bt_text_t *)job.group->first;
    bt_path_t outline;
    bt_box_t box = BT_EMPTY_BOX;
    assert_ok(bt_text_outline(&job.arena, run, &outline));
    bt_path_add_bounds(&outline, &BT_IDENTITY, &box);
    assert_near(box.low.y, -2.5, 0.01);
    assert_near(box.high.y, 0, 1e-12);
    assert_near(job.metrics.advance, 2 * ADVANCE * run->size, 1e-12);
    assert_string_equal(run->font->family, "Liberation Mono");
    assert_true(run->plain && outline.contours[0].closed);
    bt_arena_release(&job.arena);
}

static void
test_runs_are_in_visual_order_and_their_text_in_logical_order(void **state)
{
    (void)state;
    job_t job = {.label = {"\u05d0\u05d1ab", "DejaVu Sans", .size = 10}};
    set_label(&job);
    assert_ok(job.status);

    const bt_text_t *left = (const bt_text_t *)job.group->first;
    const bt_text_t *right = (const bt_text_t *)job.group->last;
    assert_string_equal(left->text, "ab");
    assert_string_equal(right->text, "\u05d0\u05d1");
    assert_true(right->right_to_left && right->glyphs[0].x > left->glyphs[1].x);
    assert_int_equal(right->glyphs[0].cluster, 2);
    assert_int_equal(right->glyphs[1].cluster, 0);
    bt_arena_release(&job.arena);
}

static void
test_threads_set_labels_at_once(void **state)
{
    (void)state;
    job_t jobs[8];
    pthread_t threads[BT_COUNT(jobs)];
    for (size_t i = 0; i < BT_COUNT(jobs); i++) {
        jobs[i] = (job_t){.label = {"batten", "Liberation Mono", .size = 1.0 + i}};
        assert_int_equal(pthread_create(&threads[i], NULL, set_label, &jobs[i]), 0);
    }
    for (size_t i = 0; i < BT_COUNT(jobs); i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        assert_ok(jobs[i].status);
        assert_near(jobs[i].metrics.advance, 6 * ADVANCE * (1.0 + i), 1e-12);
        bt_arena_release(&jobs[i].arena);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_threads_set_labels_at_once),
        cmocka_unit_test(test_capitals_are_as_high_as_asked),
        cmocka_unit_test(test_runs_are_in_visual_order_and_their_text_in_logical_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
