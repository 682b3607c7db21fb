/* Memory that is handed out in small pieces and freed all at once. */
#ifndef BT_ARENA_H
#define BT_ARENA_H

#include <stddef.h>

#define BT_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* All zeros is an empty arena. */
typedef struct {
    struct bt_chunk *chunks;
    char *free;
    size_t room;
    size_t total;
} bt_arena_t;

/* Each returns NULL if memory runs out or the size overflows, and never otherwise. */

/* @count items of @size, set to zero and aligned for doubles and pointers. */
void *bt_arena_alloc(bt_arena_t *arena, size_t count, size_t size);
void *bt_arena_copy(bt_arena_t *arena, const void *items, size_t count, size_t size);
/* Each copies text into the arena, and adds the terminating NUL. */
char *bt_arena_text(bt_arena_t *arena, const char *text, size_t length);
char *bt_arena_string(bt_arena_t *arena, const char *string);

/* Makes @arena the owner of all that @other holds, and empties @other. */
void bt_arena_adopt(bt_arena_t *arena, bt_arena_t *other);

/* Frees everything and leaves an empty arena. */
void bt_arena_release(bt_arena_t *arena);

#endif
