/* A conversion is short, and much of it goes on the first touch of each page of memory: over half,
 * on a virtual machine. So the command keeps what it frees, and asks for huge pages. A library may
 * not do this to its host. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise() */

#include "cli/cli.h"

#include <stdint.h>
#include <stdlib.h>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__)

enum {
    HEAP_SIZE = 512 << 20, /* of addresses; memory is taken only as they are used */
    LARGEST_IN_HEAP = 16 << 20,
    HUGE_PAGE = 2 << 20,
    USUAL_PADDING = 128 << 10,
};

void
prepare_heap(void)
{
    mallopt(M_MMAP_THRESHOLD, LARGEST_IN_HEAP);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_SIZE);
    mallopt(M_TOP_PAD, HEAP_SIZE);
    char *start = malloc(HUGE_PAGE); /* more than there is, so the heap grows */
    mallopt(M_TOP_PAD, USUAL_PADDING);
    if (start)
        madvise(start + -(uintptr_t)start % HUGE_PAGE, HEAP_SIZE, MADV_HUGEPAGE);
    free(start);
}

#else

void
prepare_heap(void)
{
}

#endif
