/* Standard error: failures, warnings and progress. */
#include "cli/cli.h"

#include <stdarg.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* Quick work shows no progress at all. */
static const double patience = 0.5, refresh = 0.1;

static bool progress_is_shown;
static double next_progress;

void
clear_progress(void)
{
    if (progress_is_shown)
        fputs("\r\033[K", stderr);
    progress_is_shown = false;
}

/* One write, so that the lines of parallel jobs do not mix. A file's name may hold anything, so
 * control characters, those of C1 too, are not passed to the terminal. */
static void print_line(const char *format, va_list arguments) CLI_PRINTF(1, 0);

static void
print_line(const char *format, va_list arguments)
{
    char text[2048];
    vsnprintf(text, sizeof text, format, arguments);
    for (unsigned char *c = (unsigned char *)text; *c; c++) {
        if (c[0] == 0xc2 && c[1] >= 0x80 && c[1] < 0xa0)
            c[0] = c[1] = '?';
        else if (*c < ' ' || *c == 0x7f)
            *c = '?';
    }
    clear_progress();
    fprintf(stderr, "batten: %s\n", text);
}

int
fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(format, arguments);
    va_end(arguments);
    return EXIT_FAILED;
}

int
fail_usage(const call_t *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try \"batten %s%s--help\".\n", call ? call->command->name : "",
            call ? " " : "");
    return EXIT_USAGE;
}

int
fail_with(const batten_error_t *error)
{
    if (error->status != BATTEN_ERROR_CANCELLED)
        fail("%s", error->message);
    return error->status == BATTEN_ERROR_ARGUMENT ? EXIT_USAGE : EXIT_FAILED;
}

int
warn(const call_t *call, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (call->input_count == 1)
        fail("%s: warning: %s", call->inputs[0], text);
    else
        fail("warning: %s", text);
    const char *strict = call_value(call, "strict");
    return strict && strcmp(strict, "false") != 0 ? EXIT_FAILED : EXIT_DONE;
}

void
print_warning(void *closure, const char *message)
{
    (void)closure;
    fail("%s", message);
}

bool
print_progress(void *closure, const char *task, double fraction)
{
    (void)closure;
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    double now = (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
    if (next_progress == 0)
        next_progress = now + patience;
    if (now >= next_progress && isatty(STDERR_FILENO)) {
        fprintf(stderr, "\rbatten: %s %3.0f%%\033[K", task, 100 * fraction);
        progress_is_shown = true;
        next_progress = now + refresh;
    }
    return true;
}
