#include "cli/toolkit/csv.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

void
print_number(FILE *stream, const char *prefix, double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.15g", value == 0 ? 0 : value);
    if (strtod(text, NULL) != value)
        snprintf(text, sizeof text, "%.17g", value);
    fputs(prefix, stream);
    fputs(text, stream);
}

int
open_table(const call_t *call, FILE **stream)
{
    const char *path = call_value(call, "output");
    if (warn_of_output_options(call) || (path && spare_sources(call->sources, path)))
        return EXIT_FAILED;
    *stream = !path || is_standard_stream(path) ? stdout : tmpfile();
    return *stream ? EXIT_DONE : fail("cannot make a temporary file: %s", strerror(errno));
}

static batten_status_t
copy_draft(void *draft, batten_write_func_t write, void *file)
{
    batten_status_t status = BATTEN_OK;
    char block[1 << 16];
    while (!status && !feof(draft)) {
        size_t size = fread(block, 1, sizeof block, draft);
        status = ferror(draft) ? BATTEN_ERROR_IO : write(file, block, size);
    }
    return status;
}

static int
save_draft(FILE *draft, const char *path)
{
    if (ferror(draft) || fseek(draft, 0, SEEK_SET) != 0)
        return fail("%s: cannot write it: %s", path, strerror(errno));
    batten_error_t error;
    return batten_save_file(path, copy_draft, draft, &error) ? fail_with(&error) : EXIT_DONE;
}

int
close_table(const call_t *call, FILE *stream, int status)
{
    if (stream == stdout)
        return status == EXIT_DONE ? finish_output() : status;
    if (status == EXIT_DONE)
        status = save_draft(stream, call_value(call, "output"));
    fclose(stream);
    return status;
}
