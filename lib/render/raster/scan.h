/* Scan conversion: from polygons to runs of pixels, by the exact area that they cover. */
#ifndef BT_SCAN_H
#define BT_SCAN_H

#include "flatten/outline.h"

#include <stdint.h>

/* Polygons lie within this many pixels of the origin. */
#define BT_LONGEST_SIDE 1000000

/* Pixels from @left and @top up to, but without, @right and @bottom. */
typedef struct {
    int left, top, right, bottom;
} bt_window_t;

static inline bool
bt_window_is_empty(bt_window_t window)
{
    return window.left >= window.right || window.top >= window.bottom;
}

static inline bt_window_t
bt_window_intersect(bt_window_t a, bt_window_t b)
{
    return (bt_window_t){a.left > b.left ? a.left : b.left, a.top > b.top ? a.top : b.top,
                         a.right < b.right ? a.right : b.right,
                         a.bottom < b.bottom ? a.bottom : b.bottom};
}

bt_window_t bt_window_unite(bt_window_t a, bt_window_t b);

/* Edges in 256ths of a pixel, in short chains that a band can pass over one at a time. */
typedef struct {
    const int32_t *data;
    size_t size;
    bool even_odd;
    bool crisp; /* a pixel is in or out, as its centre is */
} bt_polygon_t;

/* Gives @polygon the edges of @outline, which has closed contours of lines and no negative
 * coordinate. Returns false if memory runs out. */
bool bt_polygon_pack(bt_arena_t *arena, const bt_outline_t *outline, bt_polygon_t *polygon,
                     bt_window_t *bounds);

typedef struct {
    int start, end;
    unsigned cover; /* 1 to 255 */
} bt_run_t;

/* Receives the runs of row @y, from left to right. */
typedef void (*bt_runs_func_t)(void *closure, int y, const bt_run_t *runs, size_t count);

/* Working memory for polygons that are at most @width from the origin along x. */
typedef struct {
    int32_t *cells;  /* by how much each pixel's cover exceeds that of the one before it */
    uint64_t *marks; /* a bit for each cell that may not be zero */
    bt_run_t *runs;
    size_t stride; /* of the cells */
    int top, bottom;
} bt_scanner_t;

bool bt_scanner_init(bt_scanner_t *scanner, int width);
void bt_scanner_release(bt_scanner_t *scanner);

/* Reports the part of @polygon, which has these @bounds, that is in @window. */
void bt_scan(bt_scanner_t *scanner, const bt_polygon_t *polygon, bt_window_t bounds,
             bt_window_t window, bt_runs_func_t emit, void *closure);

#endif
