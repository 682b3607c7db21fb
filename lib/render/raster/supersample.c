/* The cover of a row in which edges are too many to follow exactly.
 *
 * As in Cairo, the fill rule is applied along sub-scanlines. Each of the 16 has 16 samples in a
 * pixel. An edge adds its sign to the first sample to its right, and a running sum then gives every
 * sample's winding number, so nothing has to be sorted.
 */
#include "base/simd.h"
#include "render/raster/row.h"

#include <string.h>

enum {
    LINES = 16,
    COLUMNS = 16,
    SPACING = BT_PIXEL / COLUMNS,
};

/* A number for each sub-scanline. Winding numbers wrap, which only a multiple of 65,536 shows. */
typedef uint16_t lanes_t __attribute__((vector_size(2 * LINES)));

typedef struct {
    uint16_t changes[COLUMNS][LINES];
} pixel_t;

/* Each sub-scanline stands for the band between two limits, and runs along its middle. */
typedef struct {
    int limits[LINES + 1];
    unsigned pinned; /* a bit for each limit that may not move */
} bands_t;

/* Moves the nearest free limit to @y. */
static void
pin_limit(bands_t *bands, int y)
{
    int above = 0;
    while (bands->limits[above + 1] <= y)
        above++;
    int nearer = above + (bands->limits[above + 1] - y < y - bands->limits[above]);
    int chosen = bands->pinned >> nearer & 1 ? 2 * above + 1 - nearer : nearer;
    if (bands->limits[above] == y)
        chosen = above;
    else if (bands->pinned >> chosen & 1)
        return;
    bands->limits[chosen] = y;
    bands->pinned |= 1U << chosen;
}

/* Long level edges get limits of their own, so that the thin lines of a grid keep their weight. */
static bands_t
choose_bands(const bt_edge_cluster_t *cluster)
{
    bands_t bands = {.pinned = 1 | 1U << LINES};
    for (int i = 0; i <= LINES; i++)
        bands.limits[i] = i * BT_PIXEL / LINES;
    for (const bt_scan_edge_t *edge = cluster->edges; edge < cluster->edges + cluster->count;
         edge++)
        if (edge->sign == 0 && bt_edge_right(edge) - edge->left >= BT_PIXEL)
            pin_limit(&bands, edge->top);
    return bands;
}

/* The pixels from @first to @last, both included, of which @pixels holds the samples. */
typedef struct {
    pixel_t *pixels;
    int first, last;
    int middles[LINES];
} grid_t;

/* Each sub-scanline has its samples at another offset, so an upright edge is placed exactly. */
static inline void
add_crossings(const grid_t *grid, const bt_scanner_t *scanner, const bt_scan_edge_t *edge)
{
    static const int offsets[LINES] = {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};
    int low = grid->first * BT_PIXEL, high = grid->last * BT_PIXEL;
    int columns[LINES], from = 0, to = 0;
    float slope = (float)edge->slope;
    for (int i = 0; i < LINES; i++) {
        int down = bt_lesser(bt_greater(grid->middles[i], edge->top), edge->bottom) - edge->top;
        int x = edge->top_x + (int)(slope * (float)down);
        columns[i] = (bt_lesser(bt_greater(x, low), high) - low + offsets[i]) / SPACING;
        from += grid->middles[i] < edge->top;
        to += grid->middles[i] < edge->bottom;
    }
    for (int i = from, marked = -1; i < to; i++) {
        int pixel = (unsigned)columns[i] / COLUMNS;
        grid->pixels[pixel].changes[(unsigned)columns[i] % COLUMNS][i] += (uint16_t)edge->sign;
        if (pixel != marked)
            bt_mark_cell(scanner, grid->first + pixel);
        marked = pixel;
    }
}

/* The area of @counts samples on each sub-scanline, as a cell holds it. */
static inline uint32_t
area_of(const lanes_t *counts, const lanes_t *heights)
{
    lanes_t areas = *counts * *heights;
    uint16_t sum = 0;
    for (int i = 0; i < LINES; i++)
        sum += areas[i];
    return sum * (2U * SPACING);
}

/* Turns the samples into cells, and leaves them zero. */
static inline void
sweep_samples(const bt_row_t *row, const grid_t *grid, const lanes_t *heights, int winding)
{
    lanes_t windings = (lanes_t){0} + (uint16_t)winding;
    uint32_t *cells = row->scanner->cells, before = winding & row->rule ? BT_FULL_COVER : 0;
    for (int x = grid->first; (x = bt_next_mark(row->scanner, x, grid->last)) <= grid->last; x++) {
        pixel_t *pixel = &grid->pixels[x - grid->first];
        lanes_t counts = {0}, inside, changes;
        for (int i = 0; i < COLUMNS; i++) {
            memcpy(&changes, pixel->changes[i], sizeof changes);
            memset(pixel->changes[i], 0, sizeof changes);
            windings += changes;
            inside = windings & (uint16_t)row->rule;
            inside = (inside | -inside) >> 15;
            counts += inside;
        }
        uint32_t within = area_of(&counts, heights), after = COLUMNS * area_of(&inside, heights);
        cells[x] += within - before;
        cells[x + 1] += after - within;
        before = after;
    }
}

BT_VECTORIZED static void
sample(const bt_row_t *row, const bt_edge_cluster_t *cluster, grid_t *grid)
{
    bands_t bands = choose_bands(cluster);
    lanes_t heights;
    for (int i = 0; i < LINES; i++) {
        grid->middles[i] = (bands.limits[i] + bands.limits[i + 1]) / 2;
        heights[i] = (uint16_t)(bands.limits[i + 1] - bands.limits[i]);
    }
    for (size_t i = 0; i < cluster->count; i++)
        if (cluster->edges[i].sign != 0)
            add_crossings(grid, row->scanner, &cluster->edges[i]);
    sweep_samples(row, grid, &heights, cluster->winding);
}

bool
bt_supersample(const bt_row_t *row, bt_edge_cluster_t cluster)
{
    int left = INT32_MAX, right = 0;
    for (size_t i = 0; i < cluster.count; i++) {
        left = bt_lesser(left, cluster.edges[i].left);
        right = bt_greater(right, bt_edge_right(&cluster.edges[i]));
    }
    /* Whatever is outside the wanted pixels is pressed onto their ends. */
    grid_t grid = {
        .first = bt_lesser(bt_greater(left / BT_PIXEL, row->left), row->right),
        .last = bt_lesser(bt_greater(right / BT_PIXEL + 1, row->left), row->right),
    };
    bt_array_t *samples = &row->scanner->samples;
    size_t count = (size_t)(grid.last - grid.first) + 1;
    if (count > samples->count) {
        size_t extra = count - samples->count;
        if (!bt_array_reserve(samples, extra, sizeof(pixel_t)))
            return false;
        memset((pixel_t *)samples->items + samples->count, 0, extra * sizeof(pixel_t));
        samples->count = count;
    }
    grid.pixels = samples->items;
    sample(row, &cluster, &grid);
    return true;
}
