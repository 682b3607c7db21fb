/* Converting many files, each to an output of its own. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "cli/cli.h"

typedef struct {
    const char *input;
    char *output;
    bool is_renamed;   /* because another input has the same stem */
    const char *rival; /* an earlier input that has this output too, or NULL */
} task_t;

typedef struct {
    task_t *tasks;
    task_t **by_output;
    size_t count;
} plan_t;

/* Strings one after another, each with its NUL. All zeros is none. */
typedef struct {
    char *text;
    size_t size;
    bool is_damaged; /* memory ran out */
} strings_t;

/* What becomes of one task. */
typedef struct {
    const struct batch *batch;
    const task_t *task;
    strings_t outputs, warnings;
    bool is_skipped;
    batten_error_t error;
} outcome_t;

/* batch.c: converts @count @inputs into --out-dir, and returns the exit status. */
int run_batch(const call_t *call, const char *const *inputs, size_t count);

/* plan.c */

/* Gives each input an output in @folder. Returns false if memory runs out. */
bool plan_create(plan_t *plan, const char *const *inputs, size_t count, const char *folder,
                 const char *extension);
void plan_release(plan_t *plan);

/* The other input that @path is the output of, though @task would write there; or NULL. */
const char *plan_find_owner(const plan_t *plan, const task_t *task, const char *path);

/* survey.c: adds to the sources of @call what its inputs link. Returns the exit status so far. */
int survey_links(const call_t *call, const plan_t *plan, const batten_format_info_t *format,
                 long jobs);

/* report.c: the first two return the exit status so far. */

/* Sets *@report to a descriptor, if --report is given. */
int open_report(const call_t *call, int *report);
int write_report(int report, const outcome_t *outcome);
void add_string(strings_t *strings, const char *text);

#endif
