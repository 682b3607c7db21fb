/* Separate documents on separate threads, and any number of threads on one, give the same bytes. */
#include "tests/support/support.h"

#include <pthread.h>

enum {
    THREADS = 3
};

static const char *const formats[] = {"png", "pdf", "svg", "dxf"};

typedef struct {
    const char *name, *threads;
    uint64_t digests[sizeof formats / sizeof *formats];
    batten_status_t statuses[sizeof formats / sizeof *formats];
} work_t;

static void *
convert_to_all(void *closure)
{
    work_t *work = closure;
    const char *const settings[] = {"threads", work->threads, "width", "300", "dpi", "96", NULL};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        work->statuses[i] = convert_testdata(work->name, formats[i], settings, &work->digests[i]);
    return NULL;
}

static void
check_file(const char *name)
{
    work_t works[THREADS] = {
        {name, .threads = "1"}, {name, .threads = "2"}, {name, .threads = "5"}};
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, convert_to_all, &works[i]), 0);
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);

    assert_ok(works[0].statuses[1]);
    for (int i = 1; i < THREADS; i++) {
        assert_memory_equal(works[i].statuses, works[0].statuses, sizeof works[0].statuses);
        assert_memory_equal(works[i].digests, works[0].digests, sizeof works[0].digests);
    }
}

static void
threads_do_not_change_the_output(void **state)
{
    (void)state;
    for_each_testdata(check_file);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(threads_do_not_change_the_output)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
