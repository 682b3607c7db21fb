/* Files and standard streams. */
#include "cli/cli.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool
is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

bool
output_exists(const char *path)
{
    file_id_t id;
    return !is_standard_stream(path) && identify_file(path, &id);
}

batten_status_t
load_document(const call_t *call, const char *path, batten_document_t **document,
              batten_error_t *error)
{
    if (is_standard_stream(path))
        return batten_document_read_descriptor(STDIN_FILENO, "standard input", call->options,
                                               document, error);
    return batten_document_read_file(path, call->options, document, error);
}

static batten_status_t
fail_to_load(const char *path, batten_error_t *error)
{
    error->status = errno == ENOMEM ? BATTEN_ERROR_MEMORY : BATTEN_ERROR_IO;
    snprintf(error->message, sizeof error->message, "%s: cannot read it: %s", path,
             strerror(errno));
    return error->status;
}

static bool
read_stream(FILE *stream, char **data, size_t *size)
{
    for (size_t capacity = 1 << 16; capacity <= (size_t)1 << 30; capacity *= 2) {
        char *larger = realloc(*data, capacity);
        if (!larger)
            return false;
        *data = larger;
        *size += fread(*data + *size, 1, capacity - 1 - *size, stream);
        (*data)[*size] = '\0';
        if (*size < capacity - 1)
            return !ferror(stream);
    }
    errno = EFBIG;
    return false;
}

batten_status_t
load_bytes(const char *path, char **data, size_t *size, batten_error_t *error)
{
    *data = NULL;
    *size = 0;
    FILE *stream = is_standard_stream(path) ? stdin : fopen(path, "rb");
    batten_status_t status =
        stream && read_stream(stream, data, size) ? BATTEN_OK : fail_to_load(path, error);
    if (stream && stream != stdin)
        fclose(stream);
    if (status) {
        free(*data);
        *data = NULL;
    }
    return status;
}

int
find_output_format(const call_t *call, const batten_format_info_t **format)
{
    const char *name = call_value(call, "format"), *output = call_value(call, "output");
    *format = NULL;
    const char *dot = output ? strrchr(output, '.') : NULL;
    if (!name && dot && !strchr(dot, '/'))
        name = dot + 1;
    if (!name)
        return fail_usage(call, "the output's format is not known; name it with -f FORMAT");
    batten_error_t error;
    return batten_format_find(name, format, &error) ? fail_with(&error) : EXIT_DONE;
}

batten_status_t
write_to_stream(void *closure, const void *data, size_t size)
{
    return fwrite(data, 1, size, closure) == size ? BATTEN_OK : BATTEN_ERROR_IO;
}

int
finish_output(void)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        return fail("standard output: cannot write it: %s", strerror(errno));
    return EXIT_DONE;
}

int
check_output(const call_t *call, const batten_format_info_t **format)
{
    const char *path = call_value(call, "output");
    if (!path)
        return fail_usage(call, "say where to write, with -o FILE");
    int status = find_output_format(call, format);
    if (*format && is_standard_stream(path) && (*format)->is_binary && isatty(STDOUT_FILENO))
        return fail_usage(call, "%s is not written to a terminal; redirect it", (*format)->name);
    return status;
}

int
save_documents(const call_t *call, const batten_document_t *const *documents, size_t count)
{
    const batten_format_info_t *format = NULL;
    int status = check_output(call, &format);
    if (status != EXIT_DONE || !format)
        return status;

    const char *path = call_value(call, "output");
    batten_error_t error;
    if (!is_standard_stream(path))
        return batten_documents_write_file(documents, count, path, call->options, &error)
                   ? fail_with(&error)
                   : EXIT_DONE;
    if (batten_documents_write(documents, count, format->name, call->options, write_to_stream,
                               stdout, &error) &&
        !ferror(stdout))
        return fail_with(&error);
    return finish_output();
}
