/* Polygons in fixed point, packed for the scanner. */
#ifndef BT_POLYGON_H
#define BT_POLYGON_H

#include "flatten/outline.h"

#include <stdint.h>

/* Polygons lie within this many pixels of the origin. */
#define BT_LONGEST_SIDE 1000000

enum {
    BT_PIXEL_SHIFT = 8,
    BT_PIXEL = 1 << BT_PIXEL_SHIFT, /* a pixel's side, in a polygon's coordinates */
    BT_CHAIN_HEAD = 3,
};

static inline int
bt_lesser(int a, int b)
{
    return a < b ? a : b;
}

static inline int
bt_greater(int a, int b)
{
    return a > b ? a : b;
}

/* Pixels from @left and @top up to, but without, @right and @bottom. */
typedef struct {
    int left, top, right, bottom;
} bt_pixel_box_t;

static inline bool
bt_pixel_box_is_empty(bt_pixel_box_t window)
{
    return window.left >= window.right || window.top >= window.bottom;
}

static inline bt_pixel_box_t
bt_pixel_box_intersect(bt_pixel_box_t a, bt_pixel_box_t b)
{
    return (bt_pixel_box_t){bt_greater(a.left, b.left), bt_greater(a.top, b.top),
                            bt_lesser(a.right, b.right), bt_lesser(a.bottom, b.bottom)};
}

bt_pixel_box_t bt_pixel_box_unite(bt_pixel_box_t a, bt_pixel_box_t b);

/* Edges in 256ths of a pixel, in short chains that a band can pass over one at a time. The
 * head of a chain is its number of edges, its top and its bottom; x and y of each point follow. */
typedef struct {
    const int32_t *data;
    size_t size;
    bool even_odd;
    bool crisp; /* a pixel is in or out, as its centre is */
} bt_polygon_t;

/* Gives @polygon the edges of @outline, which has closed contours of lines and no negative
 * coordinate. Returns false if memory runs out. */
bool bt_polygon_pack(bt_arena_t *arena, const bt_outline_t *outline, bt_polygon_t *polygon,
                     bt_pixel_box_t *bounds);

#endif
