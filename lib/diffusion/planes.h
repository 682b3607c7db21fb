/* Memory for large grids, on large pages where the system has them: touching small ones for the
 * first time can cost as much as the solving. */
#ifndef BT_DIFFUSION_PLANES_H
#define BT_DIFFUSION_PLANES_H

#include "base/arena.h"

/* Each gives @count items of @size, set to zero; or NULL if memory runs out. */
void *bt_alloc_plane(size_t count, size_t size);
void *bt_arena_plane(bt_arena_t *arena, size_t count, size_t size);

/* Frees what bt_alloc_plane() gave. NULL is allowed. */
void bt_free_plane(void *plane);

#endif
