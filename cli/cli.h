/* What the subcommands share. */
#ifndef CLI_H
#define CLI_H

#include <batten/batten.h>

#include <stdio.h>

enum {
    EXIT_DONE,
    EXIT_FAILED,
    EXIT_USAGE,
};

/* A flag of one subcommand. The library's options are accepted beside these. */
typedef struct {
    const char *name;     /* "output", for --output */
    const char *argument; /* "FILE"; NULL for a switch */
    const char *summary;
    char letter; /* 'o', for -o; or 0 */
} flag_t;

#define OUTPUT_FLAG                                                                                \
    {                                                                                              \
        "output", "FILE", "where to write; - is standard output", 'o'                              \
    }

typedef struct {
    const char *name;
    const char *value; /* "" for a switch */
} setting_t;

/* A command line that has been parsed. */
typedef struct {
    const struct command *command;
    const char **inputs;
    size_t input_count;
    setting_t *settings; /* flags and options, in the order given */
    size_t setting_count;
    batten_options_t *options; /* set from them; warnings and progress go to standard error */
} call_t;

typedef struct command {
    const char *name;
    const char *summary;     /* a few words, for the list of commands */
    const char *usage;       /* lines, each ending in a newline */
    const char *description; /* likewise */
    const char *examples;    /* likewise */
    const flag_t *flags;     /* ends with a NULL name */
    const char *groups; /* of the options that its help lists, as "Input Limits"; NULL for all */
    int (*run)(const call_t *call); /* returns the exit status */
} command_t;

extern const command_t convert_command, info_command, eval_command, fit_command, edit_command,
    basis_command;

/* arguments.c */

/* Returns the exit status so far. @call is to be released in any case. */
int call_parse(const command_t *command, int count, char **arguments, call_t *call);
void call_release(call_t *call);

/* The last value given for the flag or option @name, or NULL. */
const char *call_value(const call_t *call, const char *name);

flag_t flag_for_option(const batten_option_info_t *info);

/* help.c */

void print_help(const command_t *command);

/* messages.c: each prints "batten: ..." on standard error. */

#define CLI_PRINTF(string, first) __attribute__((format(printf, string, first)))

/* Returns EXIT_FAILED. */
int fail(const char *format, ...) CLI_PRINTF(1, 2);
/* Points to the help too, and returns EXIT_USAGE. */
int fail_usage(const call_t *call, const char *format, ...) CLI_PRINTF(2, 3);
/* Returns EXIT_USAGE for BATTEN_ERROR_ARGUMENT, otherwise EXIT_FAILED. Whatever cancels a
 * call is to say why itself. */
int fail_with(const batten_error_t *error);

/* Callbacks for the library. Progress shows on a terminal only. */
void print_warning(void *closure, const char *message);
bool print_progress(void *closure, const char *task, double fraction);
void clear_progress(void);

/* files.c: a @path of "-" is standard input or output. */

bool is_standard_stream(const char *path);
/* Whether both name one regular file. */
bool is_same_file(const char *a, const char *b);
bool output_exists(const char *path);

/* Reads all of @path, and adds a NUL. The caller frees *@data. */
batten_status_t load_bytes(const char *path, char **data, size_t *size, batten_error_t *error);
batten_status_t load_document(const call_t *call, const char *path, batten_document_t **document,
                              batten_error_t *error);

/* These report a failure themselves, and return the exit status. */

/* Finds the format that --format, or else the extension of --output, names. */
int find_output_format(const call_t *call, const batten_format_info_t **format);
/* The same, and checks that --output is given and can take the format. */
int check_output(const call_t *call, const batten_format_info_t **format);
/* Writes to --output in that format. */
int save_documents(const call_t *call, const batten_document_t *const *documents, size_t count);
/* Flushes standard output. */
int finish_output(void);

/* A write function whose closure is a FILE. */
batten_status_t write_to_stream(void *closure, const void *data, size_t size);

/* Tunes the allocator for a short run. */
void prepare_heap(void);

#endif
