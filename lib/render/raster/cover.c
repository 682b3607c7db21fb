/* The exact area that a polygon covers in each pixel of a row.
 *
 * An edge can add, to the pixels that it passes through, the signed area to its right. The sum over
 * all edges is the mean winding number, which is not the cover wherever contours overlap or turn
 * opposite ways. So only the edges that lead into the filled region or out of it are added, and
 * which those are is found from their order along the row.
 */
#include "render/raster/row.h"

enum {
    MOST_SORTED = 96, /* edges in a row; with more, supersampling is quicker than sorting */
    MOST_CUT = 12,    /* edges in a cluster; with more, it is quicker than cutting trapezoids */
    THINNEST_SLAB = BT_PIXEL / 64,
};

/* Adds a piece of edge that rises by @height within pixel @x, at a mean distance of half @twice_x
 * from its left side. */
static inline void
add_cell(const bt_scanner_t *scanner, int x, int height, int twice_x)
{
    scanner->cells[x] += (uint32_t)(height * (2 * BT_PIXEL - twice_x));
    scanner->cells[x + 1] += (uint32_t)(height * twice_x);
    bt_mark_cell(scanner, x);
}

/* Adds the area to the right of a line, or with a negative @height takes it away. */
static inline void
add_line(const bt_scanner_t *scanner, int from, int to, int height)
{
    int left = bt_lesser(from, to), right = bt_greater(from, to);
    int x = left >> BT_PIXEL_SHIFT, side = x << BT_PIXEL_SHIFT;
    if (right > side + BT_PIXEL) {
        float slope = (float)height / (float)(right - left);
        int start = left, risen = 0;
        for (; right > side + BT_PIXEL; side += BT_PIXEL, left = side, x++) {
            int reached = (int)((float)(side + BT_PIXEL - start) * slope);
            add_cell(scanner, x, reached - risen, left - side + BT_PIXEL);
            risen = reached;
        }
        height -= risen;
    }
    add_cell(scanner, x, height, left + right - 2 * side);
}

/* 1 if a change of the winding number leads into the region, -1 if it leads out, and otherwise 0.
 */
static inline int
step_in(const bt_row_t *row, int before, int after)
{
    return ((after & row->rule) != 0) - ((before & row->rule) != 0);
}

/* The part of an edge that spans a slab: a part of the row in which no edge starts or ends. */
typedef struct {
    int top_x, bottom_x, sign;
} side_t;

static inline int
x_within(const bt_scan_edge_t *edge, int y)
{
    if (y == edge->top || y == edge->bottom)
        return y == edge->top ? edge->top_x : edge->bottom_x;
    int x = edge->top_x + (int)(edge->slope * (y - edge->top));
    return bt_lesser(bt_greater(x, edge->left), bt_edge_right(edge));
}

/* Lists the sides in the order that they have at the slab's middle. */
static inline size_t
find_sides(const bt_edge_cluster_t *cluster, int top, int bottom, side_t *sides)
{
    size_t count = 0;
    for (size_t i = 0; i < cluster->count; i++) {
        const bt_scan_edge_t *edge = &cluster->edges[i];
        if (edge->top > top || edge->bottom < bottom)
            continue;
        side_t side = {x_within(edge, top), x_within(edge, bottom), edge->sign};
        side_t *place = sides + count++;
        for (; place > sides && place[-1].top_x + place[-1].bottom_x > side.top_x + side.bottom_x;
             place--)
            *place = place[-1];
        *place = side;
    }
    return count;
}

/* Whether any two cross by more than rounding can explain. */
static inline bool
sides_cross(const side_t *sides, size_t count)
{
    bool cross = false;
    for (size_t i = 1; i < count; i++)
        cross |= sides[i - 1].top_x > sides[i].top_x + 2 ||
                 sides[i - 1].bottom_x > sides[i].bottom_x + 2;
    return cross;
}

/* Between sides that do not cross lie trapezoids, each of one winding number. A slab in which they
 * do cross is halved until the crossing no longer shows. */
static void
add_slab(const bt_row_t *row, const bt_edge_cluster_t *cluster, int top, int bottom)
{
    side_t sides[MOST_CUT];
    size_t count = find_sides(cluster, top, bottom, sides);
    if (bottom - top > THINNEST_SLAB && sides_cross(sides, count)) {
        add_slab(row, cluster, top, (top + bottom) / 2);
        add_slab(row, cluster, (top + bottom) / 2, bottom);
        return;
    }
    int winding = cluster->winding;
    for (const side_t *side = sides; side < sides + count; winding += side++->sign) {
        int step = step_in(row, winding, winding + side->sign);
        if (step != 0)
            add_line(row->scanner, side->top_x, side->bottom_x, step * (bottom - top));
    }
}

static void
add_slabs(const bt_row_t *row, const bt_edge_cluster_t *cluster)
{
    for (int top = 0, bottom; top < BT_PIXEL; top = bottom) {
        bottom = BT_PIXEL;
        for (size_t i = 0; i < cluster->count; i++) {
            const bt_scan_edge_t *edge = &cluster->edges[i];
            int end = edge->top > top ? edge->top : edge->bottom;
            bottom = end > top && end < bottom ? end : bottom;
        }
        add_slab(row, cluster, top, bottom);
    }
}

/* The edges all run one way, and cross each height of the row once. */
static inline void
add_strand(const bt_row_t *row, const bt_edge_cluster_t *cluster, int sign)
{
    int step = step_in(row, cluster->winding, cluster->winding + sign);
    const bt_scan_edge_t *edge = cluster->edges;
    for (; step != 0 && edge < cluster->edges + cluster->count; edge++)
        if (edge->sign != 0)
            add_line(row->scanner, edge->top_x, edge->bottom_x, step * (edge->bottom - edge->top));
}

/* By insertion, since the order changes little from one row to the next. */
static inline void
sort_edges(bt_scan_edge_t *edges, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        if (edges[i - 1].left <= edges[i].left)
            continue;
        bt_scan_edge_t edge = edges[i], *place = edges + i;
        for (; place > edges && place[-1].left > edge.left; place--)
            *place = place[-1];
        *place = edge;
    }
}

bool
bt_cover_row(const bt_row_t *row, bt_scan_edge_t *edges, size_t count)
{
    if (count > MOST_SORTED)
        return bt_supersample(row, (bt_edge_cluster_t){edges, count, 0});
    sort_edges(edges, count);
    int winding = 0;
    for (const bt_scan_edge_t *edge = edges, *end = edges + count; edge < end;) {
        bt_edge_cluster_t cluster = {edge, 0, winding};
        int height = 0, signed_height = 0;
        for (int right = edge->left; edge < end && edge->left <= right; edge++, cluster.count++) {
            right = bt_greater(right, bt_edge_right(edge));
            height += edge->bottom - edge->top;
            signed_height += edge->sign * (edge->bottom - edge->top);
        }
        int change = signed_height / BT_PIXEL;
        winding += change;
        if (height == BT_PIXEL && change != 0)
            add_strand(row, &cluster, change);
        else if (cluster.count <= MOST_CUT)
            add_slabs(row, &cluster);
        else if (!bt_supersample(row, cluster))
            return false;
    }
    return true;
}

/* The cells first gather the changes of the winding number, and then those of the cover. */
void
bt_cover_centres(const bt_row_t *row, const bt_scan_edge_t *edges, size_t count)
{
    const bt_scanner_t *scanner = row->scanner;
    int first = INT32_MAX, last = 0, winding = 0;
    for (const bt_scan_edge_t *edge = edges; edge < edges + count; edge++) {
        if (edge->top >= BT_PIXEL / 2 || edge->bottom < BT_PIXEL / 2)
            continue;
        int x = (x_within(edge, BT_PIXEL / 2) + BT_PIXEL / 2) >> BT_PIXEL_SHIFT;
        scanner->cells[x] += (uint32_t)edge->sign;
        bt_mark_cell(scanner, x);
        first = bt_lesser(first, x);
        last = bt_greater(last, x);
    }
    for (int x = first; x <= last; x = bt_next_mark(scanner, x + 1, last)) {
        int after = winding + (int32_t)scanner->cells[x];
        scanner->cells[x] = (uint32_t)(step_in(row, winding, after) * BT_FULL_COVER);
        winding = after;
    }
}
