#include "render/raster/polygon.h"

enum {
    CHAIN_EDGES = 16,
};

bt_pixel_box_t
bt_pixel_box_unite(bt_pixel_box_t a, bt_pixel_box_t b)
{
    if (bt_pixel_box_is_empty(a) || bt_pixel_box_is_empty(b))
        return bt_pixel_box_is_empty(a) ? b : a;
    return (bt_pixel_box_t){bt_lesser(a.left, b.left), bt_lesser(a.top, b.top),
                            bt_greater(a.right, b.right), bt_greater(a.bottom, b.bottom)};
}

/* The number of edges in the chain that starts at vertex @first. */
static size_t
chain_length(const bt_outline_t *outline, size_t first)
{
    const bt_vertex_t *vertices = bt_outline_vertices(outline);
    size_t last = first;
    while (last - first < CHAIN_EDGES && last + 1 < outline->vertices.count &&
           vertices[last + 1].verb != BT_VERB_MOVE)
        last++;
    return last - first;
}

static int32_t *
pack_chain(int32_t *chain, const bt_vertex_t *vertices, size_t edges, bt_pixel_box_t *extent)
{
    int32_t *point = chain + BT_CHAIN_HEAD, top = INT32_MAX, bottom = 0;
    for (size_t i = 0; i <= edges; i++, point += 2) {
        point[0] = (int32_t)(vertices[i].x * (2 * BT_PIXEL) + 1) / 2;
        point[1] = (int32_t)(vertices[i].y * (2 * BT_PIXEL) + 1) / 2;
        extent->left = bt_lesser(extent->left, point[0]);
        extent->right = bt_greater(extent->right, point[0]);
        top = bt_lesser(top, point[1]);
        bottom = bt_greater(bottom, point[1]);
    }
    extent->top = bt_lesser(extent->top, top);
    extent->bottom = bt_greater(extent->bottom, bottom);
    chain[0] = (int32_t)edges;
    chain[1] = top;
    chain[2] = bottom;
    return point;
}

bool
bt_polygon_pack(bt_arena_t *arena, const bt_outline_t *outline, bt_polygon_t *polygon,
                bt_pixel_box_t *bounds)
{
    size_t size = 0, count = outline->vertices.count, edges;
    for (size_t i = 0; i < count; i += edges ? edges : 1) {
        edges = chain_length(outline, i);
        size += edges ? BT_CHAIN_HEAD + 2 * (edges + 1) : 0;
    }
    *bounds = (bt_pixel_box_t){0};
    if (size == 0)
        return true;
    int32_t *data = bt_arena_alloc(arena, size, sizeof *data);
    if (!data)
        return false;
    polygon->data = data;
    polygon->size = size;

    bt_pixel_box_t extent = {INT32_MAX, INT32_MAX, 0, 0};
    for (size_t i = 0; i < count; i += edges ? edges : 1) {
        edges = chain_length(outline, i);
        if (edges)
            data = pack_chain(data, bt_outline_vertices(outline) + i, edges, &extent);
    }
    if (!bt_pixel_box_is_empty(extent))
        *bounds = (bt_pixel_box_t){extent.left >> BT_PIXEL_SHIFT, extent.top >> BT_PIXEL_SHIFT,
                                   (extent.right + BT_PIXEL - 1) >> BT_PIXEL_SHIFT,
                                   (extent.bottom + BT_PIXEL - 1) >> BT_PIXEL_SHIFT};
    return true;
}
