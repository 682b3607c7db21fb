/* What the subcommands share. */
#ifndef CLI_H
#define CLI_H

#include <batten/batten.h>

#include <stdio.h>
#include <sys/types.h>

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

/* A regular file, by whatever name. */
typedef struct {
    dev_t device;
    ino_t inode;
} file_id_t;

/* The files that have been read, which no output may replace. All zeros is none. */
typedef struct {
    file_id_t *files;
    size_t count, capacity;
} sources_t;

/* A command line that has been parsed. */
typedef struct {
    const struct command *command;
    const char **inputs;
    size_t input_count;
    setting_t *settings; /* flags and options, in the order given */
    size_t setting_count;
    batten_options_t *options; /* set from them; warnings and progress go to standard error */
    sources_t *sources;        /* which the options add to, and hold each output against */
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

/* Warns of the library's options for drawing and writing, for a command that does neither. Returns
 * the exit status so far. */
int warn_of_output_options(const call_t *call);
/* The same if @flag is given without @needed. */
int warn_unless_given(const call_t *call, const char *flag, const char *needed);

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

/* Warns about the input. Returns EXIT_FAILED if --strict was given, otherwise EXIT_DONE. */
int warn(const call_t *call, const char *format, ...) CLI_PRINTF(2, 3);

/* Callbacks for the library. Progress shows on a terminal only. */
void print_warning(void *closure, const char *message);
bool print_progress(void *closure, const char *task, double fraction);
void clear_progress(void);

/* files.c: a @path of "-" is standard input or output. */

bool is_standard_stream(const char *path);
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

/* sources.c */

/* Returns false unless @path is a regular file. */
bool identify_file(const char *path, file_id_t *id);
batten_status_t add_source(sources_t *sources, file_id_t id);
bool is_source(const sources_t *sources, const char *path);
/* Lets the file at @path be replaced after all. */
void forget_source(sources_t *sources, const char *path);

/* Callbacks for the library, whose closure is a sources_t. The second says why it refuses. */
batten_status_t note_source(void *closure, const char *path);
batten_status_t spare_sources(void *closure, const char *path);

/* Tunes the allocator for a short run. */
void prepare_heap(void);

#endif
