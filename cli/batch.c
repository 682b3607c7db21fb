#include "cli/batch.h"
int
run_batch(const call_t *call, const char *const *inputs, size_t count)
{
    (void)inputs;
    (void)count;
    return fail_usage(call, "batches are not built yet");
}
