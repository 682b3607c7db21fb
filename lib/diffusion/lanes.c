#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise() */

#include "diffusion/lanes.h"

#include <stdlib.h>
#include <sys/mman.h>

void *
bt_alloc_plane(size_t count, size_t size)
{
    char *plane = calloc(count ? count : 1, size);
#ifdef MADV_HUGEPAGE
    const size_t large_page = 2 << 20;
    size_t skip = -(uintptr_t)plane % large_page, total = count * size;
    if (plane && total >= skip + large_page)
        madvise(plane + skip, (total - skip) / large_page * large_page, MADV_HUGEPAGE);
#endif
    return plane;
}
