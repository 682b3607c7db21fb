#include "base/array.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

bool
bt_array_reserve(bt_array_t *array, size_t extra, size_t size)
{
    if (extra <= array->capacity - array->count)
        return true;
    if (extra > SIZE_MAX / 4 / size - array->count)
        return false;

    size_t capacity = array->capacity ? 2 * array->capacity : 16;
    if (capacity < array->count + extra)
        capacity = array->count + extra;
    void *items = realloc(array->items, capacity * size);
    if (!items)
        return false;
    array->items = items;
    array->capacity = capacity;
    return true;
}

bool
bt_array_append(bt_array_t *array, const void *items, size_t count, size_t size)
{
    if (count == 0)
        return true;
    if (!bt_array_reserve(array, count, size))
        return false;
    memcpy((char *)array->items + array->count * size, items, count * size);
    array->count += count;
    return true;
}

void
bt_array_release(bt_array_t *array)
{
    free(array->items);
    *array = (bt_array_t){0};
}

static int
compare_doubles(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

void
bt_sort_numbers(double *numbers, size_t count)
{
    qsort(numbers, count, sizeof *numbers, compare_doubles);
}

void
bt_array_sort(bt_array_t *array, size_t size)
{
    if (array->count > 1)
        qsort(array->items, array->count, size, compare_doubles);
}
