#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise(), MAP_ANONYMOUS */

#include "diffusion/planes.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
    HEADER_SIZE = 64, /* keeps a plane on a cache line */
    LARGE_PAGE = 2 << 20,
    LEAST_FOR_LARGE_PAGES = 400 << 10,
};

/* This header comes before each plane in memory. */
typedef struct {
    void *block;
    size_t mapped; /* 0 if the block is not mapped by itself */
} header_t;

typedef struct {
    size_t alignment, length; /* of the header and the plane together */
} extent_t;

/* An overflow gives a length that cannot be allocated. */
static extent_t
measure(size_t count, size_t size)
{
    size_t bytes = count < SIZE_MAX / 2 / size ? HEADER_SIZE + count * size : SIZE_MAX / 2;
    if (bytes < LEAST_FOR_LARGE_PAGES)
        return (extent_t){HEADER_SIZE, bytes};
    return (extent_t){LARGE_PAGE, bytes + -bytes % LARGE_PAGE};
}

static void *
place_in(header_t header, extent_t extent)
{
    if (!header.block)
        return NULL;
    char *start = (char *)header.block + -(uintptr_t)header.block % extent.alignment;
#ifdef MADV_HUGEPAGE
    if (extent.alignment == LARGE_PAGE)
        madvise(start, extent.length, MADV_HUGEPAGE);
#endif
    *(header_t *)start = header;
    return start + HEADER_SIZE;
}

/* calloc() might clear a large block itself, on small pages and in one thread. */
void *
bt_alloc_plane(size_t count, size_t size)
{
    extent_t extent = measure(count, size);
    size_t total = extent.alignment + extent.length;
    if (extent.alignment != LARGE_PAGE)
        return place_in((header_t){calloc(1, total), 0}, extent);
    void *block = mmap(NULL, total, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return block == MAP_FAILED ? NULL : place_in((header_t){block, total}, extent);
}

void *
bt_arena_plane(bt_arena_t *arena, size_t count, size_t size)
{
    extent_t extent = measure(count, size);
    void *block = bt_arena_alloc(arena, 1, extent.alignment + extent.length);
    return place_in((header_t){block, 0}, extent);
}

void
bt_free_plane(void *plane)
{
    if (!plane)
        return;
    header_t header = *(header_t *)((char *)plane - HEADER_SIZE);
    if (header.mapped)
        munmap(header.block, header.mapped);
    else
        free(header.block);
}
