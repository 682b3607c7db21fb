/* Child processes that end when the command does. */
#ifndef CLI_WORKERS_H
#define CLI_WORKERS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    MOST_WORKERS = 1024
};

/* Work that is numbered from 0. Only @run is called in a child. */
typedef struct {
    size_t count;
    void *closure;
    bool (*begin)(void *closure, size_t index); /* returns whether it is to be run */
    int (*run)(void *closure, size_t index);    /* returns the exit status */
    /* @cause tells why there is no @status, or is NULL. It may itself be NULL. */
    void (*end)(void *closure, size_t index, int status, const char *cause);
} work_t;

/* Does all of @work, each part in a process of its own and at most @jobs at once. */
void run_workers(const work_t *work, long jobs);

#endif
