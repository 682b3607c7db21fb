/* Each file of a batch has a process of its own, so nothing that happens to one stops the rest. */
#include "cli/batch.h"

#include <errno.h>
#include <fcntl.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_JOBS = 1024
};

typedef struct {
    const call_t *call;
    plan_t plan;
    int report; /* a descriptor, or -1 */
    long jobs;
    struct {
        pid_t process;
        const task_t *task;
    } running[MOST_JOBS];
    long running_count;
    size_t done, failed;
} batch_t;

/* What becomes of one task. */
typedef struct {
    const batch_t *batch;
    const task_t *task;
    json_t *outputs, *warnings;
    bool is_skipped;
    batten_error_t error;
} outcome_t;

/* A file's name need not be UTF-8, but JSON must be. */
static json_t *
text_value(const char *text)
{
    json_t *value = json_string(text);
    char *plain = value ? NULL : strdup(text);
    for (char *c = plain; c && *c; c++)
        *c = *c & 0x80 ? '?' : *c;
    if (plain)
        value = json_string(plain);
    free(plain);
    return value;
}

/* A line is one write to a file opened for appending, so the lines of several jobs do not mix. */
static int
report(const outcome_t *o)
{
    if (o->batch->report < 0)
        return EXIT_DONE;
    const char *status = o->error.status ? "failed" : o->is_skipped ? "skipped" : "ok";
    json_t *line = json_pack("{so ss sO? sO? so?}", "input", text_value(o->task->input), "status",
                             status, "outputs", o->outputs, "warnings", o->warnings, "error",
                             o->error.status ? text_value(o->error.message) : NULL);
    char *text = line ? json_dumps(line, JSON_ENSURE_ASCII) : NULL;
    size_t size = text ? strlen(text) + 1 : 0;
    if (text)
        text[size - 1] = '\n';
    bool written = text && write(o->batch->report, text, size) == (ssize_t)size;
    free(text);
    json_decref(line);
    return written ? EXIT_DONE : fail("cannot write the report: %s", strerror(errno));
}

static int
conclude(outcome_t *o)
{
    if (o->error.status) {
        fail("%s", o->error.message);
        json_array_clear(o->outputs);
    }
    int status = report(o);
    json_decref(o->outputs);
    json_decref(o->warnings);
    return o->error.status ? EXIT_FAILED : status;
}

static outcome_t
begin(const batch_t *batch, const task_t *task)
{
    return (outcome_t){batch, task, json_array(), .warnings = json_array()};
}

static void
note_warning(void *closure, const char *message)
{
    const outcome_t *o = closure;
    print_warning(NULL, message);
    json_array_append_new(o->warnings, text_value(message));
}

static batten_status_t
approve_output(void *closure, const char *path)
{
    outcome_t *o = closure;
    const char *victim = plan_find_victim(&o->batch->plan, o->task, path);
    if (victim) {
        o->error.status = BATTEN_ERROR_IO;
        snprintf(o->error.message, sizeof o->error.message,
                 "%s: its output, %s, would replace the input %s or what that makes",
                 o->task->input, path, victim);
        return BATTEN_ERROR_CANCELLED;
    }
    json_array_append_new(o->outputs, text_value(path));
    o->is_skipped = call_value(o->batch->call, "skip-existing") && output_exists(path);
    return o->is_skipped ? BATTEN_ERROR_CANCELLED : BATTEN_OK;
}

static int
convert(const batch_t *batch, const task_t *task)
{
    batten_options_t *options = batch->call->options;
    outcome_t o = begin(batch, task);
    batten_options_on_warning(options, note_warning, &o);
    batten_options_on_output(options, approve_output, &o);
    batten_options_on_progress(options, NULL, NULL);

    batten_document_t *document = NULL;
    batten_error_t error;
    if ((load_document(batch->call, task->input, &document, &error) ||
         batten_document_write_file(document, task->output, options, &error)) &&
        error.status != BATTEN_ERROR_CANCELLED)
        o.error = error;
    batten_document_destroy(document);
    return conclude(&o);
}

static int
give_up(const batch_t *batch, const task_t *task, const char *cause)
{
    outcome_t o = begin(batch, task);
    o.error.status = BATTEN_ERROR_IO;
    snprintf(o.error.message, sizeof o.error.message, "%s: %s", task->input, cause);
    return conclude(&o);
}

static void
count_result(batch_t *batch, int status)
{
    batch->failed += status != EXIT_DONE;
    print_progress(NULL, "converting", (double)++batch->done / (double)batch->plan.count);
}

static void
wait_for_one(batch_t *batch)
{
    int how = 0;
    pid_t process = wait(&how);
    for (long i = 0; i < batch->running_count; i++) {
        if (batch->running[i].process != process && (process >= 0 || errno == EINTR))
            continue;
        const task_t *task = batch->running[i].task;
        batch->running[i] = batch->running[--batch->running_count];
        count_result(batch, WIFSIGNALED(how) ? give_up(batch, task, strsignal(WTERMSIG(how)))
                                             : WEXITSTATUS(how));
        return;
    }
}

static void
start(batch_t *batch, const task_t *task)
{
    if (call_value(batch->call, "skip-existing") && !task->rival && output_exists(task->output)) {
        outcome_t o = begin(batch, task);
        o.is_skipped = true;
        json_array_append_new(o.outputs, text_value(task->output));
        count_result(batch, conclude(&o));
        return;
    }
    if (task->is_renamed && !task->rival)
        fail("%s: another input has the same name, so this one goes to %s", task->input,
             task->output);

    pid_t process = fork();
    if (process == 0)
        _exit(convert(batch, task));
    if (process < 0) {
        count_result(batch, give_up(batch, task, strerror(errno)));
        return;
    }
    batch->running[batch->running_count].process = process;
    batch->running[batch->running_count++].task = task;
}

static int
choose_jobs(batch_t *batch)
{
    const char *given = call_value(batch->call, "jobs");
    char *end = NULL;
    batch->jobs = given ? strtol(given, &end, 10) : sysconf(_SC_NPROCESSORS_ONLN);
    if (given && (*end || batch->jobs < 1 || batch->jobs > MOST_JOBS))
        return fail_usage(batch->call, "--jobs takes a number from 1 to %d", MOST_JOBS);
    batch->jobs = batch->jobs < 1 ? 1 : batch->jobs > MOST_JOBS ? MOST_JOBS : batch->jobs;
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
open_report(batch_t *batch)
{
    const char *path = call_value(batch->call, "report");
    if (!path)
        return EXIT_DONE;
    for (size_t i = 0; i < batch->plan.count; i++)
        if (is_same_file(path, batch->plan.tasks[i].input))
            return fail("%s: the report would replace this input", path);
    batch->report = is_standard_stream(path)
                        ? dup(STDOUT_FILENO)
                        : open(path, O_WRONLY | O_CREAT | O_TRUNC | O_APPEND, 0666);
    return batch->report < 0 ? fail("%s: cannot write it: %s", path, strerror(errno)) : EXIT_DONE;
}

static int
run_tasks(batch_t *batch)
{
    for (size_t i = 0; i < batch->plan.count; i++) {
        while (batch->running_count == batch->jobs)
            wait_for_one(batch);
        start(batch, &batch->plan.tasks[i]);
    }
    while (batch->running_count > 0)
        wait_for_one(batch);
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
        status = open_report(&batch);
    if (status == EXIT_DONE)
        status = run_tasks(&batch);
    if (batch.report >= 0)
        close(batch.report);
    plan_release(&batch.plan);
    return status;
}
