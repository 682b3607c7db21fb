#include "formats/png/rows.h"

#include "base/simd.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef uint32_t block_t __attribute__((vector_size(32)));
typedef int32_t signed_block_t __attribute__((vector_size(32)));
typedef float float_block_t __attribute__((vector_size(32)));

enum {
    BLOCK = sizeof(block_t) / sizeof(uint32_t),
    FILTER_NONE = 0,
    FILTER_SUB = 1,
    FILTER_UP = 2,
    FILTER_PAETH = 4,
};

/* 1 where a lane is not zero. A comparison of whole blocks is slow without AVX2. */
#define DIFFERS(block) ((signed_block_t)(((block) | -(block)) >> 31))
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

/* How often something changes along a row. */
typedef struct {
    size_t color;
    size_t gently; /* the colour, by a few levels at most */
    size_t rise;   /* the difference from the row above */
} changes_t;

/* The first and last few pixels are left out. */
BT_VECTORIZED static changes_t
count_changes(const uint32_t *row, const uint32_t *above, size_t width)
{
    signed_block_t color = {0}, gently = {0}, rise = {0};
    for (size_t x = 1; x + BLOCK <= width; x += BLOCK) {
        block_t here, left, over, corner;
        memcpy(&here, row + x, sizeof here);
        memcpy(&left, row + x - 1, sizeof left);
        memcpy(&over, above + x, sizeof over);
        memcpy(&corner, above + x - 1, sizeof corner);
        color += DIFFERS(here - left);
        gently += DIFFERS(here - left) - DIFFERS((here - left + 0x08080808) & 0xf0f0f0f0);
        rise += DIFFERS(here - over - left + corner);
    }
    changes_t changes = {0};
    for (int i = 0; i < BLOCK; i++) {
        changes.color += color[i];
        changes.gently += gently[i];
        changes.rise += rise[i];
    }
    return changes;
}

BT_VECTORIZED static void
subtract_row(unsigned char *restrict row, const unsigned char *restrict here,
             const unsigned char *restrict other, size_t size)
{
    size_t i = 0;
    for (; i + sizeof(block_t) <= size; i += sizeof(block_t))
        for (size_t j = 0; j < sizeof(block_t); j++)
            row[i + j] = (unsigned char)(here[i + j] - other[i + j]);
    for (; i < size; i++)
        row[i] = (unsigned char)(here[i] - other[i]);
}

static inline unsigned char
paeth_residual(const unsigned char *here, const unsigned char *above)
{
    int16_t a = here[-4], b = above[0], c = above[-4];
    int16_t from_a = (int16_t)abs(b - c), from_b = (int16_t)abs(a - c);
    int16_t from_c = (int16_t)abs(a + b - 2 * c);
    int16_t nearer = (int16_t)(from_b <= from_c ? b : c);
    return (unsigned char)(here[0] - (((from_a <= from_b) & (from_a <= from_c)) ? a : nearer));
}

BT_VECTORIZED static void
paeth_row(unsigned char *restrict row, const unsigned char *restrict here,
          const unsigned char *restrict above, size_t size)
{
    size_t i = 4;
    subtract_row(row, here, above, i);
    for (; i + sizeof(block_t) <= size; i += sizeof(block_t))
        for (size_t j = 0; j < sizeof(block_t); j++)
            row[i + j] = paeth_residual(here + i + j, above + i + j);
    for (; i < size; i++)
        row[i] = paeth_residual(here + i, above + i);
}

/* Flat colour compresses best as it is, since the row above then gives long matches. The
 * thresholds were measured on maps, line drawings and shaded illustrations. */
static unsigned char
choose_filter(const uint32_t *pixels, size_t width, bool has_above)
{
    changes_t changes = count_changes(pixels, has_above ? pixels - width : pixels, width);
    bool is_shaded = 20 * changes.gently > width && 3 * changes.gently > 2 * changes.color;
    if (!has_above)
        return is_shaded ? FILTER_SUB : FILTER_NONE;
    if (is_shaded && changes.rise > 0)
        return FILTER_PAETH;
    return 5 * changes.rise < changes.color ? FILTER_UP : FILTER_NONE;
}

void
bt_png_filter_rows(const uint32_t *pixels, size_t width, size_t count, uint32_t *scratch,
                   unsigned char *rows)
{
    size_t size = 4 * width;
    const unsigned char *above = NULL;
    for (size_t y = 0; y < count; y++, pixels += width, rows += bt_png_row_size(width)) {
        unsigned char filter = rows[0] = choose_filter(pixels, width, y > 0), *row = rows + 1;
        unsigned char *here = filter == FILTER_NONE ? row : (unsigned char *)scratch + y % 2 * size;
        straighten_row(pixels, width, here);
        if (filter == FILTER_SUB)
            subtract_row((unsigned char *)memcpy(row, here, 4) + 4, here + 4, here, size - 4);
        else if (filter == FILTER_UP)
            subtract_row(row, here, above, size);
        else if (filter == FILTER_PAETH)
            paeth_row(row, here, above, size);
        above = here;
    }
}
