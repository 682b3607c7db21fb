/* The report of a batch: a line of JSON for each input. */
#include "cli/batch.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    INHERITED_FILES = 64 /* descriptors that a shell may have opened for the command */
};

/* A file that is already open, as /dev/stdout is, is written where it stands. */
static int
share_descriptor(const char *path)
{
    struct stat wanted, facts;
    if (is_standard_stream(path))
        return dup(STDOUT_FILENO);
    for (int i = 1; i < INHERITED_FILES && stat(path, &wanted) == 0; i++)
        if (fstat(i, &facts) == 0 && facts.st_ino == wanted.st_ino &&
            facts.st_dev == wanted.st_dev && (fcntl(i, F_GETFL) & O_ACCMODE) != O_RDONLY)
            return dup(i);
    return -1;
}

int
open_report(const call_t *call, int *report)
{
    const char *path = call_value(call, "report");
    if (!path)
        return EXIT_DONE;
    if (is_source(call->sources, path))
        return fail("%s: the report would replace this input", path);
    *report = share_descriptor(path);
    if (*report < 0)
        *report = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_APPEND, 0666);
    return *report < 0 ? fail("%s: cannot write it: %s", path, strerror(errno)) : EXIT_DONE;
}

/* Takes the character at *@text. A file's name need not be UTF-8, so a stray byte gives '?'. */
static unsigned long
next_character(const unsigned char **text)
{
    static const unsigned long least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *byte = (*text)++;
    int more = *byte >= 0xf0 ? 3 : *byte >= 0xe0 ? 2 : *byte >= 0xc0;
    unsigned long code = *byte & 0x3f >> more;
    if (more == 0 || *byte > 0xf4)
        return *byte < 0x80 ? *byte : '?';
    for (int i = 1; i <= more; i++) {
        if ((byte[i] & 0xc0) != 0x80)
            return '?';
        code = code << 6 | (byte[i] & 0x3f);
    }
    if (code < least[more] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
        return '?';
    *text += more;
    return code;
}

static void
print_string(FILE *stream, const char *text)
{
    fputc('"', stream);
    for (const unsigned char *next = (const unsigned char *)text; *next;) {
        unsigned long code = next_character(&next);
        if (code > 0xffff)
            fprintf(stream, "\\u%04lX\\u%04lX", 0xd7c0 + (code >> 10), 0xdc00 + (code & 0x3ff));
        else if (code < ' ' || code > '~')
            fprintf(stream, "\\u%04lX", code);
        else
            fprintf(stream, "%s%c", code == '"' || code == '\\' ? "\\" : "", (int)code);
    }
    fputc('"', stream);
}

void
add_string(strings_t *strings, const char *text)
{
    size_t size = strlen(text) + 1;
    char *longer = realloc(strings->text, strings->size + size);
    strings->is_damaged |= !longer;
    if (!longer)
        return;
    memcpy(longer + strings->size, text, size);
    strings->text = longer;
    strings->size += size;
}

static void
print_list(FILE *stream, const char *key, const strings_t *strings)
{
    fprintf(stream, ", \"%s\": [", key);
    for (size_t at = 0; at < strings->size; at += strlen(strings->text + at) + 1) {
        fputs(at > 0 ? ", " : "", stream);
        print_string(stream, strings->text + at);
    }
    fputc(']', stream);
}

static void
print_outcome(FILE *stream, const outcome_t *o)
{
    fputs("{\"input\": ", stream);
    print_string(stream, o->task->input);
    fprintf(stream, ", \"status\": \"%s\"",
            o->error.status ? "failed"
            : o->is_skipped ? "skipped"
                            : "ok");
    print_list(stream, "outputs", o->error.status ? &(strings_t){0} : &o->outputs);
    print_list(stream, "warnings", &o->warnings);
    fputs(o->error.status ? ", \"error\": " : ", \"error\": null", stream);
    if (o->error.status)
        print_string(stream, o->error.message);
    fputs("}\n", stream);
}

/* A line is one write to a file opened for appending, so the lines of several jobs do not mix. */
int
write_report(int report, const outcome_t *outcome)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return fail("out of memory");
    print_outcome(stream, outcome);
    bool is_whole =
        !ferror(stream) && !outcome->outputs.is_damaged && !outcome->warnings.is_damaged;
    errno = ENOMEM;
    is_whole = fclose(stream) == 0 && is_whole && write(report, text, size) == (ssize_t)size;
    int status = is_whole ? EXIT_DONE : fail("cannot write the report: %s", strerror(errno));
    free(text);
    return status;
}
