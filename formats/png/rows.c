#include "formats/png/rows.h"

#include "base/simd.h"

#include <stdbool.h>
#include <string.h>

typedef uint32_t block_t __attribute__((vector_size(32)));
typedef int32_t signed_block_t __attribute__((vector_size(32)));
typedef float float_block_t __attribute__((vector_size(32)));

enum {
    BLOCK = sizeof(block_t) / sizeof(uint32_t),
    FILTER_NONE = 0,
};

#define TO_FLOAT(block) __builtin_convertvector((signed_block_t)(block), float_block_t)
#define DIVIDED(channel, factor)                                                                   \
    ((block_t) __builtin_convertvector(TO_FLOAT((channel)&255) * (factor) + 0.5F,                  \
                                       signed_block_t) &                                           \
     255)

/* Divides by alpha, and puts the bytes in the order red, green, blue, alpha. */
static inline void
straighten_block(block_t *pixels)
{
    block_t p = *pixels, alpha = p >> 24;
    block_t partial = (alpha + 1) & 254;
    uint64_t words[4];
    memcpy(words, &partial, sizeof words);
    if (words[0] | words[1] | words[2] | words[3]) {
        float_block_t factor = 255 / TO_FLOAT(alpha - (block_t)(alpha == 0));
        p = alpha << 24 | DIVIDED(p >> 16, factor) << 16 | DIVIDED(p >> 8, factor) << 8 |
            DIVIDED(p, factor);
    }
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    *pixels = (p & 0xff00ff00) | (p >> 16 & 255) | (p & 255) << 16;
#else
    *pixels = p << 8 | alpha;
#endif
}

BT_VECTORIZED static void
straighten_row(const uint32_t *pixels, size_t width, unsigned char *row)
{
    block_t block = {0};
    size_t x = 0;
    for (; x + BLOCK <= width; x += BLOCK) {
        memcpy(&block, pixels + x, sizeof block);
        straighten_block(&block);
        memcpy(row + 4 * x, &block, sizeof block);
    }
    block_t rest = {0};
    memcpy(&rest, pixels + x, 4 * (width - x));
    straighten_block(&rest);
    memcpy(row + 4 * x, &rest, 4 * (width - x));
}

void
bt_png_filter_rows(const uint32_t *pixels, size_t width, size_t count, uint32_t *scratch,
                   unsigned char *rows)
{
    (void)scratch;
    for (size_t y = 0; y < count; y++, rows += bt_png_row_size(width)) {
        rows[0] = FILTER_NONE;
        straighten_row(pixels + y * width, width, rows + 1);
    }
}
