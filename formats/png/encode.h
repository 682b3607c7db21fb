/* Encoding pixels as PNG: 8-bit RGBA, made a band of rows at a time. */
#ifndef BT_PNG_ENCODE_H
#define BT_PNG_ENCODE_H

#include "base/context.h"
#include "base/output.h"
#include "base/pool.h"
#include "model/node.h"

/* Sets *@pixels to @count rows from row @top, laid out as in bt_bitmap_t. They must last until the
 * next call for the same @worker, whose context @context is. */
typedef batten_status_t (*bt_rows_func_t)(void *closure, bt_context_t *context, int worker, int top,
                                          int count, const uint32_t **pixels);

typedef struct {
    int width, height;
    int band_height;
    double dpi; /* 0 if there is none to record */
    bt_rows_func_t rows;
    void *closure;
} bt_png_source_t;

/* Fetches and compresses the bands on @pool. The bytes do not depend on its size. */
batten_status_t bt_png_encode(bt_context_t *context, bt_pool_t *pool, const bt_png_source_t *source,
                              bt_output_t *output);

/* Appends a PNG file of @bitmap to @bytes. */
batten_status_t bt_png_encode_bitmap(bt_context_t *context, const bt_bitmap_t *bitmap,
                                     bt_array_t *bytes);

#endif
