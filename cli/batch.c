/* Each file of a batch has a process of its own, so nothing that happens to one stops the rest. */
#include "cli/batch.h"
#include "cli/workers.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct batch {
    const call_t *call;
    plan_t plan;
    int report; /* a descriptor, or -1 */
    long jobs;
    size_t done, failed;
} batch_t;

static outcome_t
begin(const batch_t *batch, size_t index)
{
    return (outcome_t){batch, .task = &batch->plan.tasks[index]};
}

static int
conclude(outcome_t *o)
{
    if (o->error.status)
        fail("%s", o->error.message);
    int status = o->batch->report < 0 ? EXIT_DONE : write_report(o->batch->report, o);
    free(o->outputs.text);
    free(o->warnings.text);
    return o->error.status ? EXIT_FAILED : status;
}

static void
note_warning(void *closure, const char *message)
{
    outcome_t *o = closure;
    print_warning(NULL, message);
    add_string(&o->warnings, message);
}

static batten_status_t
approve_output(void *closure, const char *path)
{
    outcome_t *o = closure;
    const char *owner = plan_find_owner(&o->batch->plan, o->task, path);
    if (owner || is_source(o->batch->call->sources, path)) {
        o->error.status = BATTEN_ERROR_IO;
        snprintf(o->error.message, sizeof o->error.message,
                 "%s: its output, %s, would replace %s%s", o->task->input, path,
                 owner ? "that of " : "an input, or a file that one links", owner ? owner : "");
        return BATTEN_ERROR_CANCELLED;
    }
    add_string(&o->outputs, path);
    o->is_skipped = call_value(o->batch->call, "skip-existing") && output_exists(path);
    return o->is_skipped ? BATTEN_ERROR_CANCELLED : BATTEN_OK;
}

static int
convert(void *closure, size_t index)
{
    const batch_t *batch = closure;
    batten_options_t *options = batch->call->options;
    outcome_t o = begin(batch, index);
    batten_options_on_warning(options, note_warning, &o);
    batten_options_on_output(options, approve_output, &o);
    batten_options_on_progress(options, NULL, NULL);

    batten_document_t *document = NULL;
    batten_error_t error;
    if ((load_document(batch->call, o.task->input, &document, &error) ||
         batten_document_write_file(document, o.task->output, options, &error)) &&
        error.status != BATTEN_ERROR_CANCELLED)
        o.error = error;
    batten_document_destroy(document);
    return conclude(&o);
}

static void
count_result(void *closure, size_t index, int status, const char *cause)
{
    batch_t *batch = closure;
    if (cause) {
        outcome_t o = begin(batch, index);
        o.error.status = BATTEN_ERROR_IO;
        snprintf(o.error.message, sizeof o.error.message, "%s: %s", o.task->input, cause);
        status = conclude(&o);
    }
    batch->failed += status != EXIT_DONE;
    print_progress(NULL, "converting", (double)++batch->done / (double)batch->plan.count);
}

/* Returns false if the task is skipped. */
static bool
announce(void *closure, size_t index)
{
    batch_t *batch = closure;
    outcome_t o = begin(batch, index);
    const task_t *task = o.task;
    if (call_value(batch->call, "skip-existing") && !task->rival && output_exists(task->output)) {
        o.is_skipped = true;
        add_string(&o.outputs, task->output);
        count_result(batch, index, conclude(&o), NULL);
    } else if (task->is_renamed && !task->rival) {
        fail("%s: another input has the same name, so this one goes to %s", task->input,
             task->output);
    }
    return !o.is_skipped;
}

static int
choose_jobs(batch_t *batch)
{
    const char *given = call_value(batch->call, "jobs");
    char *end = NULL;
    batch->jobs = given ? strtol(given, &end, 10) : sysconf(_SC_NPROCESSORS_ONLN);
    if (given && (*end || batch->jobs < 1 || batch->jobs > MOST_WORKERS))
        return fail_usage(batch->call, "--jobs takes a number from 1 to %d", MOST_WORKERS);
    batch->jobs = batch->jobs < 1 ? 1 : batch->jobs > MOST_WORKERS ? MOST_WORKERS : batch->jobs;
    if (batch->jobs > 1 && batch->plan.count > 1 && !call_value(batch->call, "threads"))
        batten_options_set(batch->call->options, "threads", "1", NULL);
    return EXIT_DONE;
}

static int
make_folder(const char *path)
{
    char *part = strdup(path);
    if (!part)
        return fail("out of memory");
    for (char *slash = part; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(part, 0777);
        *slash = '/';
    }
    free(part);
    if (mkdir(path, 0777) != 0 && errno != EEXIST)
        return fail("%s: cannot make this folder: %s", path, strerror(errno));
    return EXIT_DONE;
}

static int
find_sources(const batch_t *batch, const batten_format_info_t *format)
{
    for (size_t i = 0; i < batch->plan.count; i++)
        if (note_source(batch->call->sources, batch->plan.tasks[i].input))
            return fail("out of memory");
    return survey_links(batch->call, &batch->plan, format, batch->jobs);
}

static int
run_tasks(batch_t *batch)
{
    run_workers(&(work_t){batch->plan.count, batch, announce, convert, count_result}, batch->jobs);
    if (batch->failed > 0)
        return fail("%zu of %zu files failed", batch->failed, batch->plan.count);
    return EXIT_DONE;
}

int
run_batch(const call_t *call, const char *const *inputs, size_t count)
{
    const char *folder = call_value(call, "out-dir");
    const batten_format_info_t *format = NULL;
    int status = find_output_format(call, &format);
    if (status != EXIT_DONE)
        return status;

    batch_t batch = {call, .report = -1};
    status = plan_create(&batch.plan, inputs, count, folder, format->extension)
                 ? choose_jobs(&batch)
                 : fail("out of memory");
    if (status == EXIT_DONE)
        status = make_folder(folder);
    if (status == EXIT_DONE)
        status = find_sources(&batch, format);
    if (status == EXIT_DONE)
        status = open_report(call, &batch.report);
    if (status == EXIT_DONE)
        status = run_tasks(&batch);
    if (batch.report >= 0)
        close(batch.report);
    plan_release(&batch.plan);
    return status;
}
