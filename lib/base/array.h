/* An array that grows. */
#ifndef BT_ARRAY_H
#define BT_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

/* All zeros is an empty array. Every call on one array passes the same item @size. Growing moves
 * the items; lowering @count drops some and keeps the memory. */
typedef struct {
    void *items;
    size_t count;
    size_t capacity;
} bt_array_t;

/* Makes room for @extra more items. Returns false if memory runs out. */
bool bt_array_reserve(bt_array_t *array, size_t extra, size_t size);

/* Adds one item, not initialised, and returns it; or NULL if memory runs out. */
static inline void *
bt_array_push(bt_array_t *array, size_t size)
{
    if (array->count == array->capacity && !bt_array_reserve(array, 1, size))
        return NULL;
    return (char *)array->items + size * array->count++;
}

/* Adds copies of @count items. Returns false if memory runs out. */
bool bt_array_append(bt_array_t *array, const void *items, size_t count, size_t size);

void bt_array_release(bt_array_t *array);

/* Sorts @numbers into rising order. */
void bt_sort_numbers(double *numbers, size_t count);

/* The same for items whose first member is a double, by that. */
void bt_array_sort(bt_array_t *array, size_t size);

#endif
