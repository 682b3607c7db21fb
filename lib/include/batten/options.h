/* Options for reading, arranging and writing documents. */
#ifndef BATTEN_OPTIONS_H
#define BATTEN_OPTIONS_H

#include <batten/core.h>

/** Every function that takes options accepts NULL for the defaults. */
typedef struct batten_options batten_options_t;

/** Receives one line, as "FILE:LINE: what was skipped (3 times)". */
typedef void (*batten_warning_func_t)(void *closure, const char *message);

/** Told how far a long @task has come, from 0 to 1, and called with 0 between the stages of
 * reading, arranging and writing. Returns false to cancel. */
typedef bool (*batten_progress_func_t)(void *closure, const char *task, double fraction);

/** Told the @path of a file about to be written. Any status but BATTEN_OK leaves all unwritten. */
typedef batten_status_t (*batten_output_func_t)(void *closure, const char *path);

/** Told the @path of a file that is being read. Any status but BATTEN_OK ends the reading. */
typedef batten_status_t (*batten_input_func_t)(void *closure, const char *path);

typedef struct {
    const char *name;     /* "width" */
    const char *argument; /* "LENGTH"; NULL for a switch */
    const char *group;    /* "Size" */
    const char *summary;
} batten_option_info_t;

/** Returns the defaults, or NULL if there is no memory. */
BATTEN_API batten_options_t *batten_options_create(void);

/** Frees @options. NULL is allowed. */
BATTEN_API void batten_options_destroy(batten_options_t *options);

/**
 * Sets an option by the name and in the notation of the command line: ("width", "100mm").
 * A switch takes NULL or "true" to turn it on, and "false" to turn it off.
 *
 * Returns BATTEN_ERROR_ARGUMENT for an unknown name or a bad value.
 */
BATTEN_API batten_status_t batten_options_set(batten_options_t *options, const char *name,
                                              const char *value, batten_error_t *error);

/** Warnings are discarded until this is called. They arrive on the calling thread. */
BATTEN_API void batten_options_on_warning(batten_options_t *options, batten_warning_func_t warn,
                                          void *closure);

/** Progress arrives on the calling thread. */
BATTEN_API void batten_options_on_progress(batten_options_t *options,
                                           batten_progress_func_t progress, void *closure);

/** For a caller that must know, or approve, the names of numbered files. */
BATTEN_API void batten_options_on_output(batten_options_t *options, batten_output_func_t approve,
                                         void *closure);

/** For a caller that must know each file that is read by name: inputs, what they link, and fonts.
 */
BATTEN_API void batten_options_on_input(batten_options_t *options, batten_input_func_t note,
                                        void *closure);

/** Describes the option at @index, counting from 0. Returns NULL past the last. */
BATTEN_API const batten_option_info_t *batten_option_info(size_t index);

/** The one of @count @names that @word is most likely a misspelling of; NULL if none is close. */
BATTEN_API const char *batten_suggest(const char *word, const char *const *names, size_t count);

#endif
