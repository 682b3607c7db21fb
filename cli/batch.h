/* Converting many files, each to an output of its own. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "cli/cli.h"

/* Converts @count @inputs into --out-dir, and returns the exit status. */
int run_batch(const call_t *call, const char *const *inputs, size_t count);

#endif
