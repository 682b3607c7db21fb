/* Input, whole and in memory. */
#ifndef BT_INPUT_H
#define BT_INPUT_H

#include "base/context.h"

typedef struct {
    char *data; /* followed by a NUL; a reader may overwrite it */
    size_t size;
    bool is_utf8;       /* it had a byte-order mark or was UTF-16, whatever it says of itself */
    const char *folder; /* that its relative references start from; NULL if it is not a file */
    const char *root;   /* that they must stay under; NULL allows none */
    bt_array_t bytes;   /* these two own the memory */
    bt_arena_t arena;
} bt_input_t;

/* Each fills @input, which is to be released even after a failure. Gzip is unpacked, a byte-order
 * mark is dropped and UTF-16 becomes UTF-8. Line ends are left as they are. */

batten_status_t bt_input_from_file(bt_context_t *context, const char *path, bt_input_t *input);
batten_status_t bt_input_from_descriptor(bt_context_t *context, int descriptor, bt_input_t *input);
batten_status_t bt_input_from_memory(bt_context_t *context, const void *data, size_t size,
                                     bt_input_t *input);

/* Loads the regular file that @parent refers to by @path, only if it is under @parent's root once
 * links are followed. Otherwise it warns, sets no data, and still returns BATTEN_OK. */
batten_status_t bt_input_from_reference(bt_context_t *context, const bt_input_t *parent,
                                        const char *path, long line, bt_input_t *input);

void bt_input_release(bt_input_t *input);

#endif
