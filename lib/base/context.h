/* One call into the library: its options, its failure, its warnings and what it has spent. */
#ifndef BT_CONTEXT_H
#define BT_CONTEXT_H

#include "base/array.h"
#include "base/budget.h"
#include "base/error.h"
#include "base/map.h"

/* A context belongs to one thread; a worker gets its own from bt_context_fork(). */
struct bt_context {
    const batten_options_t *options; /* never NULL */
    const char *name;                /* of the file that messages are about, or NULL */
    batten_error_t error;            /* the first failure */
    bt_budget_t budget;
    bt_array_t warnings; /* of bt_warning_t *, in the order of their first appearance */
    bt_map_t warnings_by_text;
    bt_arena_t arena;
};

typedef struct {
    const char *text;
    long line; /* of the first appearance */
    size_t count;
} bt_warning_t;

/* @options may be NULL. */
void bt_context_init(bt_context_t *context, const batten_options_t *options, const char *name);

/* How work that came to @status has ended, counting any recorded failure and, if the options are
 * strict, any warning. A failure that was returned without bt_fail(), as BATTEN_ERROR_MEMORY
 * usually is, gets its general message here. */
batten_status_t bt_context_verdict(bt_context_t *context, batten_status_t status);

/* Ends the call: delivers the warnings, fills @error, frees the context and returns the verdict. */
batten_status_t bt_context_finish(bt_context_t *context, batten_status_t status,
                                  batten_error_t *error);

/* Starts a worker's context. Joining moves its failure, warnings and spending to the parent, and
 * frees it. */
void bt_context_fork(bt_context_t *parent, bt_context_t *worker);
void bt_context_join(bt_context_t *parent, bt_context_t *worker);

/* Frees @trial, a context of its own in which work was only tried, and keeps nothing but its
 * failure. */
void bt_context_end_trial(bt_context_t *context, bt_context_t *trial);

void bt_record_failure(bt_context_t *context, batten_status_t status, long line, const char *format,
                       ...) BT_PRINTF(4, 5);

/* bt_fail(context, status, line, format, ...) records a failure, unless there already is one, and
 * gives @status. Lines count from 1, and 0 is no line. */
#define bt_fail(context, status, ...)                                                              \
    (bt_record_failure(context, status, __VA_ARGS__), bt_status(status))

/* Fails with "@what: " and the meaning of errno, about the file at @path unless that is NULL. */
batten_status_t bt_fail_errno(bt_context_t *context, const char *path, const char *what);

/* Notes something skipped or guessed. Equal texts become one warning with a count, so the text
 * should name the kind of thing, not the instance. */
void bt_warn(bt_context_t *context, long line, const char *format, ...) BT_PRINTF(3, 4);

/* Tells the caller that the file at @path is being read, from the calling thread only. */
batten_status_t bt_note_input(bt_context_t *context, const char *path);

/* Reports progress, from the calling thread only. Fails if the caller cancels. */
batten_status_t bt_progress(bt_context_t *context, const char *task, double fraction);

/* Stands between two stages of @task. Returns whether to go on: not after a failure, in *@status or
 * in the context, nor if the caller cancels. */
bool bt_next_stage(bt_context_t *context, const char *task, batten_status_t *status);

#endif
