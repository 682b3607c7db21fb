/* Converting many files, each to an output of its own. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "cli/cli.h"

#include <sys/types.h>

typedef struct {
    const char *input;
    char *output;
    bool is_renamed;   /* because another input has the same stem */
    const char *rival; /* an earlier input that has this output too, or NULL */
    dev_t device;      /* these two identify the input, if it exists */
    ino_t inode;
} task_t;

typedef struct {
    task_t *tasks;
    task_t **by_output;
    size_t count;
} plan_t;

/* batch.c: converts @count @inputs into --out-dir, and returns the exit status. */
int run_batch(const call_t *call, const char *const *inputs, size_t count);

/* plan.c */

/* Gives each input an output in @folder. Returns false if memory runs out. */
bool plan_create(plan_t *plan, const char *const *inputs, size_t count, const char *folder,
                 const char *extension);
void plan_release(plan_t *plan);

/* The input that would be harmed if @task wrote to @path, by losing itself or its output; or NULL.
 */
const char *plan_find_victim(const plan_t *plan, const task_t *task, const char *path);

#endif
