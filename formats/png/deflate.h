/* Compressing the bands of a picture apart, so that they can be joined into one stream. */
#ifndef BT_PNG_DEFLATE_H
#define BT_PNG_DEFLATE_H

#include "base/array.h"

#include <stdint.h>

typedef struct bt_deflater bt_deflater_t;

/* Returns NULL if memory runs out. */
bt_deflater_t *bt_deflater_create(void);
void bt_deflater_destroy(bt_deflater_t *deflater);

/* Appends to @bytes deflate blocks that refer to nothing before them, end on a whole byte and are
 * not the last. Returns false if memory runs out. */
bool bt_deflate(bt_deflater_t *deflater, const unsigned char *data, size_t size, bt_array_t *bytes);

uint32_t bt_adler32(const unsigned char *data, size_t size);

#endif
