/* The orientation that a camera records beside its pixels (EXIF 2.3, tag 274). */
#include "formats/image/decoders.h"

enum {
    ORIENTATION_TAG = 274,
    HEADER_SIZE = 8,
    ENTRY_SIZE = 12,
};

static uint32_t
read_integer(const unsigned char *tiff, size_t offset, int size)
{
    bool little_endian = tiff[0] == 'I';
    uint32_t value = 0;
    for (int i = 0; i < size; i++)
        value = value << 8 | tiff[offset + (little_endian ? size - 1 - i : i)];
    return value;
}

int
bt_exif_orientation(const unsigned char *tiff, size_t size)
{
    size_t directory = size >= HEADER_SIZE ? read_integer(tiff, 4, 4) : 0;
    if (directory == 0 || directory > size - 2)
        return 1;
    size_t entry = directory + 2;
    for (uint32_t n = read_integer(tiff, directory, 2); n > 0 && size - entry >= ENTRY_SIZE; n--) {
        uint32_t value = read_integer(tiff, entry + 8, 2);
        if (read_integer(tiff, entry, 2) == ORIENTATION_TAG)
            return value >= 1 && value <= 8 ? (int)value : 1;
        entry += ENTRY_SIZE;
    }
    return 1;
}

batten_status_t
bt_decoding_orient(bt_decoding_t *decoding, int orientation)
{
    if (orientation == 1)
        return BATTEN_OK;
    bool transposed = orientation >= 5;
    bool from_right = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
    bool from_bottom = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;

    bt_bitmap_t stored = decoding->bitmap, *upright = &decoding->bitmap;
    bt_arena_t arena = {0};
    uint32_t *pixels = bt_arena_alloc(&arena, stored.height, stored.width * sizeof *pixels);
    if (!pixels)
        return BATTEN_ERROR_MEMORY;
    upright->pixels = pixels;
    upright->width = transposed ? stored.height : stored.width;
    upright->height = transposed ? stored.width : stored.height;

    for (int y = 0; y < upright->height; y++) {
        for (int x = 0; x < upright->width; x++) {
            size_t column = transposed ? y : x, row = transposed ? x : y;
            column = from_right ? stored.width - 1 - column : column;
            row = from_bottom ? stored.height - 1 - row : row;
            *pixels++ = stored.pixels[row * stored.width + column];
        }
    }
    bt_arena_release(&decoding->arena);
    decoding->arena = arena;
    decoding->altered = true;
    return BATTEN_OK;
}
