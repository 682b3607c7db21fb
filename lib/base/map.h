/* A hash map from byte strings to pointers. */
#ifndef BT_MAP_H
#define BT_MAP_H

#include "base/arena.h"

/* All zeros is an empty map. It keeps its own copies of the keys. */
typedef struct {
    struct bt_map_entry *entries;
    size_t count;
    size_t capacity;
    bt_arena_t keys;
} bt_map_t;

/* The value stored under @key, or NULL. */
void *bt_map_get(const bt_map_t *map, const void *key, size_t size);

/* The place of @key's value, which holds NULL if the key is new. It is valid until the next call.
 * Returns NULL if memory runs out. */
void **bt_map_slot(bt_map_t *map, const void *key, size_t size);

void bt_map_release(bt_map_t *map);

#endif
