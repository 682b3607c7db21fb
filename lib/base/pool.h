/* Threads that share out numbered tasks. */
#ifndef BT_POOL_H
#define BT_POOL_H

#include <stddef.h>

/* NULL is a pool of one: the calling thread. */
typedef struct bt_pool bt_pool_t;

/* @worker, below bt_pool_size(), tells which thread this is; the calling thread is 0. It may
 * choose scratch memory, but must not change the result. */
typedef void (*bt_task_func_t)(void *closure, size_t index, int worker);

/* A pool of @threads, counting the caller, or of one for each processor if that is 0. It cannot
 * fail: what threads can be had do the work. */
bt_pool_t *bt_pool_create(int threads);
void bt_pool_destroy(bt_pool_t *pool);

int bt_pool_size(const bt_pool_t *pool);

/* Runs @task for each index below @count, starting them in order, and waits for all. A task must
 * not use the same pool. */
void bt_pool_run(bt_pool_t *pool, size_t count, bt_task_func_t task, void *closure);

#endif
