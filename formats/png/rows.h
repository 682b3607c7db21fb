/* From pixels to the rows of a PNG file, ready to be compressed. */
#ifndef BT_PNG_ROWS_H
#define BT_PNG_ROWS_H

#include <stddef.h>
#include <stdint.h>

static inline size_t
bt_png_row_size(size_t width)
{
    return 1 + 4 * width;
}

/* Stores @count rows, each a filter type and filtered RGBA, none referring to a row before the
 * first. @scratch has room for two rows of pixels. */
void bt_png_filter_rows(const uint32_t *pixels, size_t width, size_t count, uint32_t *scratch,
                        unsigned char *rows);

#endif
