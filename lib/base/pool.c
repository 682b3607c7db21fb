#include "base/pool.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    MOST_THREADS = 64,
    STACK_SIZE = 8 << 20, /* tasks recurse as deeply as the main thread */
    SPINS = 20000,        /* a solver's rounds follow each other sooner than a thread wakes */
};

struct bt_pool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    pthread_t threads[MOST_THREADS];
    int size;
    atomic_int numbered;

    atomic_size_t rounds_started;
    atomic_size_t helpers_done; /* over all rounds */
    atomic_size_t next_index;
    bt_task_func_t task; /* NULL ends the threads */
    void *closure;
    size_t count;
};

static void
advance(bt_pool_t *pool, atomic_size_t *counter)
{
    pthread_mutex_lock(&pool->lock);
    ++*counter;
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
}

static void
wait_for(bt_pool_t *pool, const atomic_size_t *counter, size_t value)
{
    for (int i = 0; i < SPINS; i++)
        if (*counter >= value)
            return;
    pthread_mutex_lock(&pool->lock);
    while (*counter < value)
        pthread_cond_wait(&pool->changed, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
}

static void
take_tasks(bt_pool_t *pool, int worker)
{
    for (size_t index = pool->next_index++; index < pool->count; index = pool->next_index++)
        pool->task(pool->closure, index, worker);
}

static void *
help(void *argument)
{
    bt_pool_t *pool = argument;
    int worker = ++pool->numbered;
    for (size_t round = 1;; round++) {
        wait_for(pool, &pool->rounds_started, round);
        if (!pool->task)
            return NULL;
        take_tasks(pool, worker);
        advance(pool, &pool->helpers_done);
    }
}

bt_pool_t *
bt_pool_create(int threads)
{
    long wanted = threads > 0 ? threads : sysconf(_SC_NPROCESSORS_ONLN);
    bt_pool_t *pool = wanted > 1 ? malloc(sizeof *pool) : NULL;
    if (!pool)
        return NULL;
    *pool = (bt_pool_t){
        .lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER, .size = 1};

    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return pool;
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    while (pool->size < wanted && pool->size < MOST_THREADS &&
           pthread_create(&pool->threads[pool->size], &attributes, help, pool) == 0)
        pool->size++;
    pthread_attr_destroy(&attributes);
    return pool;
}

void
bt_pool_destroy(bt_pool_t *pool)
{
    if (!pool)
        return;
    pool->task = NULL;
    advance(pool, &pool->rounds_started);
    for (int i = 1; i < pool->size; i++)
        pthread_join(pool->threads[i], NULL);
    pthread_cond_destroy(&pool->changed);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}

int
bt_pool_size(const bt_pool_t *pool)
{
    return pool ? pool->size : 1;
}

void
bt_pool_run(bt_pool_t *pool, size_t count, bt_task_func_t task, void *closure)
{
    if (bt_pool_size(pool) == 1 || count <= 1) {
        for (size_t index = 0; index < count; index++)
            task(closure, index, 0);
        return;
    }
    pool->task = task;
    pool->closure = closure;
    pool->count = count;
    pool->next_index = 0;
    advance(pool, &pool->rounds_started);
    take_tasks(pool, 0);
    wait_for(pool, &pool->helpers_done, pool->rounds_started * (size_t)(pool->size - 1));
}
