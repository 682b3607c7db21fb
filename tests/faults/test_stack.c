/* Deep nesting on a small stack gives a result or an error. */
#include "tests/support/support.h"

#include "base/arena.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *text;
    size_t size;
    const char *format;
    batten_document_t *document; /* is read first, if there is none */
    batten_status_t status;
    batten_error_t error;
} job_t;

static batten_status_t
discard(void *closure, const void *data, size_t size)
{
    (void)closure, (void)data, (void)size;
    return BATTEN_OK;
}

static void *
convert(void *closure)
{
    job_t *job = closure;
    job->status = job->document ? BATTEN_OK
                                : batten_document_read_memory(job->text, job->size, "deep", NULL,
                                                              &job->document, &job->error);
    if (!job->status)
        job->status =
            batten_document_write(job->document, job->format, NULL, discard, NULL, &job->error);
    return NULL;
}

static void
run_on_stack(job_t *job, size_t kilobytes)
{
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    assert_int_equal(pthread_attr_setstacksize(&attributes, kilobytes << 10), 0);
    assert_int_equal(pthread_create(&thread, &attributes, convert, job), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
}

static job_t
nest(int depth, const char *format)
{
    job_t job = {.format = format};
    FILE *file = open_memstream(&job.text, &job.size);
    assert_non_null(file);
    fputs("<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'>"
          "<clipPath id='c'><circle r='8'/></clipPath>"
          "<mask id='m'><circle r='8' fill='white'/></mask>",
          file);
    for (int i = 0; i < depth; i++)
        fputs("<g opacity='.99' clip-path='url(#c)' mask='url(#m)'><circle r='5'/>", file);
    for (int i = 0; i < depth; i++)
        fputs("</g>", file);
    fputs("</svg>", file);
    fclose(file);
    return job;
}

static void
release(job_t *job)
{
    batten_document_destroy(job->document);
    free(job->text);
}

static void
test_any_depth_on_any_stack(void **state)
{
    (void)state;
    static const char *const formats[] = {"png", "pdf", "svg", "dxf"};
    for (size_t i = 0; i < BT_COUNT(formats); i++)
        for (size_t kilobytes = 128; kilobytes <= 512; kilobytes *= 2)
            for (int depth = 2; depth < 500; depth += depth / 2) {
                job_t job = nest(depth, formats[i]);
                run_on_stack(&job, kilobytes);
                assert_true(job.status ? depth > 4 && strstr(job.error.message, "stack")
                                       : depth < 100);
                release(&job);
            }
}

static void
test_a_document_from_a_larger_stack(void **state)
{
    (void)state;
    job_t job = nest(400, "svg");
    run_on_stack(&job, 8192);
    assert_ok(job.status);
    run_on_stack(&job, 512);
    assert_int_equal(job.status, BATTEN_ERROR_LIMIT);
    release(&job);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_any_depth_on_any_stack),
        cmocka_unit_test(test_a_document_from_a_larger_stack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
