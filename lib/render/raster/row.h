/* One row of pixels, and the edges that pass through it. */
#ifndef BT_RASTER_ROW_H
#define BT_RASTER_ROW_H

#include "render/raster/scan.h"

enum {
    BT_MARK_BITS = 64,
    BT_FULL_COVER = 2 * BT_PIXEL * BT_PIXEL, /* a whole pixel, in a cell */
};

typedef struct {
    /* The piece that is in the current row. Its top and bottom are measured from the row's top. */
    int top, bottom;
    int top_x, bottom_x;
    int left;

    int sign;       /* what crossing it from left to right adds to the winding number; 0 if level */
    int x0, y0, y1; /* its upper end, and the height of its lower one */
    int next;       /* 1 + the index of another edge that starts in the same row, or 0 */
    double slope;   /* of x against y */
} bt_scan_edge_t;

typedef struct {
    bt_scanner_t *scanner;
    int rule;        /* a point is inside if its winding number has any of these bits */
    int left, right; /* only the pixels between these are wanted */
} bt_row_t;

/* Edges whose pieces overlap no others along x. The winding number just to the left of them is
 * therefore the same from the top of the row to the bottom. */
typedef struct {
    const bt_scan_edge_t *edges;
    size_t count;
    int winding;
} bt_edge_cluster_t;

static inline int
bt_edge_right(const bt_scan_edge_t *edge)
{
    return bt_greater(edge->top_x, edge->bottom_x);
}

static inline void
bt_mark_cell(const bt_scanner_t *scanner, int x)
{
    scanner->marks[(unsigned)x / BT_MARK_BITS] |= (uint64_t)1 << (unsigned)x % BT_MARK_BITS;
}

/* The first marked cell from @x on. If there is none up to @last, it is any place after that. */
static inline int
bt_next_mark(const bt_scanner_t *scanner, int x, int last)
{
    for (; x <= last; x = (x | (BT_MARK_BITS - 1)) + 1) {
        uint64_t bits = scanner->marks[x / BT_MARK_BITS] >> x % BT_MARK_BITS;
        if (bits)
            return x + __builtin_ctzll(bits);
    }
    return x;
}

/* Each adds to the cells the area that the fill rule covers, and returns false if memory runs out.
 * The first takes all the edges of the row, and may reorder them. */
bool bt_cover_row(const bt_row_t *row, bt_scan_edge_t *edges, size_t count);
bool bt_supersample(const bt_row_t *row, bt_edge_cluster_t cluster);

/* Covers the pixels whose centres are inside. */
void bt_cover_centres(const bt_row_t *row, const bt_scan_edge_t *edges, size_t count);

#endif
