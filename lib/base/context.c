#include "base/context.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    TEXT_SIZE = 512,
    MOST_WARNINGS = 200, /* kinds; any more are counted together */
};

static const batten_options_t default_options;

void
bt_context_init(bt_context_t *context, const batten_options_t *options, const char *name)
{
    *context = (bt_context_t){.options = options ? options : &default_options, .name = name};
    context->budget.stack_top = __builtin_frame_address(0);
}

static void
release(bt_context_t *context)
{
    bt_array_release(&context->warnings);
    bt_map_release(&context->warnings_by_text);
    bt_arena_release(&context->arena);
}

static void
place_message(const bt_context_t *context, batten_status_t status, long line, const char *text,
              batten_error_t *message)
{
    if (context->name && line > 0)
        bt_error_format(message, status, "%s:%ld: %s", context->name, line, text);
    else if (context->name)
        bt_error_format(message, status, "%s: %s", context->name, text);
    else
        bt_error_format(message, status, "%s", text);
}

void
bt_record_failure(bt_context_t *context, batten_status_t status, long line, const char *format, ...)
{
    if (context->error.status != BATTEN_OK)
        return;
    char text[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    place_message(context, status, line, text, &context->error);
}

batten_status_t
bt_fail_errno(bt_context_t *context, const char *path, const char *what)
{
    char meaning[128] = "unknown error";
    strerror_r(errno, meaning, sizeof meaning);
    const char *name = context->name;
    context->name = path ? path : name;
    bt_fail(context, BATTEN_ERROR_IO, 0, "%s: %s", what, meaning);
    context->name = name;
    return BATTEN_ERROR_IO;
}

static bt_warning_t *
find_or_add_warning(bt_context_t *context, const char *text, long line)
{
    if (context->warnings.count >= MOST_WARNINGS &&
        !bt_map_get(&context->warnings_by_text, text, strlen(text)))
        text = "warnings of other kinds are not listed";

    void **slot = bt_map_slot(&context->warnings_by_text, text, strlen(text));
    if (!slot || *slot)
        return slot ? *slot : NULL;

    bt_warning_t fresh = {bt_arena_string(&context->arena, text), line, 0};
    void *warning = bt_arena_copy(&context->arena, &fresh, 1, sizeof fresh);
    if (!fresh.text || !warning ||
        !bt_array_append(&context->warnings, &warning, 1, sizeof warning))
        return NULL;
    return *slot = warning;
}

/* A warning that cannot be kept fails the call, so that nothing is skipped in silence. */
static void
count_warning(bt_context_t *context, const char *text, long line, size_t count)
{
    bt_warning_t *warning = find_or_add_warning(context, text, line);
    if (warning)
        warning->count += count;
    else
        bt_fail(context, BATTEN_ERROR_MEMORY, 0, "out of memory");
}

void
bt_warn(bt_context_t *context, long line, const char *format, ...)
{
    char text[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    count_warning(context, text, line, 1);
}

static void
deliver_warnings(const bt_context_t *context)
{
    bt_warning_t *const *warnings = context->warnings.items;
    for (size_t i = 0; i < context->warnings.count; i++) {
        char text[TEXT_SIZE + 64];
        if (warnings[i]->count > 1)
            snprintf(text, sizeof text, "warning: %s (%zu times)", warnings[i]->text,
                     warnings[i]->count);
        else
            snprintf(text, sizeof text, "warning: %s", warnings[i]->text);

        batten_error_t message;
        place_message(context, BATTEN_OK, warnings[i]->line, text, &message);
        context->options->warn(context->options->warn_closure, message.message);
    }
}

batten_status_t
bt_context_verdict(bt_context_t *context, batten_status_t status)
{
    batten_error_t plain;
    if (bt_error_plain(&plain, status) != BATTEN_OK)
        bt_fail(context, status, 0, "%s", plain.message);
    if (context->options->strict && context->warnings.count > 0)
        bt_fail(context, BATTEN_ERROR_INPUT, 0, "stopped by a warning, because of --strict");
    return context->error.status;
}

batten_status_t
bt_context_finish(bt_context_t *context, batten_status_t status, batten_error_t *error)
{
    status = bt_context_verdict(context, status);
    if (context->options->warn)
        deliver_warnings(context);
    if (status != BATTEN_OK && error)
        *error = context->error;
    release(context);
    return status;
}

void
bt_context_fork(bt_context_t *parent, bt_context_t *worker)
{
    bt_context_init(worker, parent->options, parent->name);
    bt_budget_fork(&parent->budget, &worker->budget);
}

void
bt_context_join(bt_context_t *parent, bt_context_t *worker)
{
    if (parent->error.status == BATTEN_OK)
        parent->error = worker->error;
    bt_warning_t *const *warnings = worker->warnings.items;
    for (size_t i = 0; i < worker->warnings.count; i++)
        count_warning(parent, warnings[i]->text, warnings[i]->line, warnings[i]->count);
    bt_budget_join(parent, &worker->budget);
    release(worker);
}

void
bt_context_end_trial(bt_context_t *context, bt_context_t *trial)
{
    if (context->error.status == BATTEN_OK)
        context->error = trial->error;
    release(trial);
}

batten_status_t
bt_note_input(bt_context_t *context, const char *path)
{
    const batten_options_t *options = context->options;
    return options->note_input ? options->note_input(options->input_closure, path) : BATTEN_OK;
}

batten_status_t
bt_progress(bt_context_t *context, const char *task, double fraction)
{
    const batten_options_t *options = context->options;
    if (options->progress && !options->progress(options->progress_closure, task, fraction))
        return bt_fail(context, BATTEN_ERROR_CANCELLED, 0, "cancelled");
    return BATTEN_OK;
}

bool
bt_next_stage(bt_context_t *context, const char *task, batten_status_t *status)
{
    if (!*status && !(*status = context->error.status))
        *status = bt_progress(context, task, 0);
    return !*status;
}
