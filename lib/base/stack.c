#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for pthread_getattr_np() */
#include "base/stack.h"

#include <math.h>
#include <pthread.h>
#include <stdint.h>

/* Measured at their worst: in setting text, and in Cairo's pass over masks within layers. */
#define BYTES_AT_LEAF 73000.0
#ifdef __SANITIZE_ADDRESS__
#define BYTES_PER_LEVEL 14000.0
#else
#define BYTES_PER_LEVEL 5600.0
#endif

double
bt_levels_below(const void *top)
{
    static _Thread_local void *bottom;
    static _Thread_local size_t size;
#ifdef __linux__
    pthread_attr_t attributes;
    if (!size && pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &bottom, &size);
        pthread_attr_destroy(&attributes);
    }
#endif
    /* A coroutine has a stack somewhere else. */
    uintptr_t room = (uintptr_t)top - (uintptr_t)bottom;
    return room < size ? floor(((double)room - BYTES_AT_LEAF) / BYTES_PER_LEVEL) : INFINITY;
}
