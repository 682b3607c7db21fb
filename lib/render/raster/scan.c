/* The scanner goes down a polygon with a table of active edges. For each row, cover.c turns those
 * edges into cells, and a running sum along the cells gives every pixel's cover. The sums are in
 * integers, so they end at exactly zero and do not depend on where a band starts.
 */
#include "render/raster/row.h"

#include <stdlib.h>

enum {
    STRIP_ROWS = 64, /* whose edges are gathered at once */
};

/* The part of a polygon that is being scanned. */
typedef struct {
    bt_scanner_t *scanner;
    int top, bottom;
    int starts[STRIP_ROWS]; /* for each row, 1 + the index of an edge that starts in it, or 0 */
} strip_t;

bool
bt_scanner_init(bt_scanner_t *scanner, int width)
{
    size_t words = ((size_t)width + 2) / BT_MARK_BITS + 1, count = words * BT_MARK_BITS;
    *scanner = (bt_scanner_t){
        .cells = calloc(count, sizeof *scanner->cells),
        .marks = calloc(words, sizeof *scanner->marks),
        .runs = calloc(count, sizeof *scanner->runs),
    };
    if (scanner->cells && scanner->marks && scanner->runs)
        return true;
    bt_scanner_release(scanner);
    return false;
}

void
bt_scanner_release(bt_scanner_t *scanner)
{
    free(scanner->cells);
    free(scanner->marks);
    free(scanner->runs);
    bt_array_release(&scanner->waiting);
    bt_array_release(&scanner->active);
    bt_array_release(&scanner->samples);
    *scanner = (bt_scanner_t){0};
}

static inline int
x_at(const bt_scan_edge_t *edge, int y)
{
    return (int)(edge->x0 + 0.5 + edge->slope * (y - edge->y0));
}

/* Queues the edge between two points, if it is in the strip. A level edge adds no area, but the
 * winding number changes across it, so it counts unless it lies between two rows. */
static inline void
queue_edge(strip_t *strip, const int32_t *from, const int32_t *to)
{
    bool rises = to[1] < from[1], is_level = to[1] == from[1];
    const int32_t *upper = rises ? to : from, *lower = rises ? from : to;
    int top = bt_greater(upper[1], strip->top * BT_PIXEL);
    if (lower[1] <= strip->top * BT_PIXEL || upper[1] >= strip->bottom * BT_PIXEL ||
        (is_level && (top % BT_PIXEL == 0 || to[0] == from[0])))
        return;

    bt_array_t *waiting = &strip->scanner->waiting;
    bt_scan_edge_t *edge = (bt_scan_edge_t *)waiting->items + waiting->count++;
    int *start = &strip->starts[(top >> BT_PIXEL_SHIFT) - strip->top];
    *edge = (bt_scan_edge_t){.x0 = upper[0], .y0 = upper[1], .y1 = lower[1], .next = *start};
    *start = (int)waiting->count;
    edge->top = top & (BT_PIXEL - 1);
    edge->sign = is_level ? 0 : rises ? -1 : 1;
    edge->slope = is_level ? 0 : (double)(lower[0] - upper[0]) / (lower[1] - upper[1]);
    edge->top_x = x_at(edge, top);
    if (is_level)
        edge->x0 = lower[0]; /* where x_at() will put its other end */
}

static bool
queue_edges(strip_t *strip, const bt_polygon_t *polygon)
{
    bt_array_t *waiting = &strip->scanner->waiting;
    const int32_t *chain = polygon->data, *end = chain + polygon->size;
    waiting->count = 0;
    for (; chain < end; chain += BT_CHAIN_HEAD + 2 * (chain[0] + 1)) {
        if (chain[2] <= strip->top * BT_PIXEL || chain[1] >= strip->bottom * BT_PIXEL)
            continue;
        if (waiting->count > INT32_MAX / 2 ||
            (waiting->count + chain[0] > waiting->capacity &&
             !bt_array_reserve(waiting, chain[0], sizeof(bt_scan_edge_t))))
            return false;
        const int32_t *point = chain + BT_CHAIN_HEAD;
        for (int edges = chain[0]; edges > 0; edges--, point += 2)
            queue_edge(strip, point, point + 2);
    }
    strip->scanner->active.count = 0;
    return bt_array_reserve(&strip->scanner->active, waiting->count + 1, sizeof(bt_scan_edge_t));
}

/* Finds where the piece of @edge ends in the row whose top is at @y. */
static inline void
end_piece(bt_scan_edge_t *edge, int y)
{
    edge->bottom = bt_lesser(edge->y1 - y, BT_PIXEL);
    edge->bottom_x = x_at(edge, y + edge->bottom);
    edge->left = bt_lesser(edge->top_x, edge->bottom_x);
}

/* Moves the active edges down to row @y, and returns whether their pieces are as they were. */
static bool
enter_row(strip_t *strip, int y)
{
    bt_array_t *active = &strip->scanner->active;
    bt_scan_edge_t *edges = active->items, *kept = edges;
    int start = strip->starts[y - strip->top];
    bool is_same = start == 0 && y > strip->top;
    for (bt_scan_edge_t *edge = edges; edge < edges + active->count; edge++) {
        is_same &= edge->slope == 0 && edge->top == 0 && edge->y1 >= (y + 1) * BT_PIXEL;
        if (edge->y1 <= y * BT_PIXEL)
            continue;
        if (kept != edge)
            *kept = *edge;
        kept->top = 0;
        kept->top_x = kept->bottom_x;
        end_piece(kept++, y * BT_PIXEL);
    }
    for (; start > 0; start = kept++->next) {
        *kept = ((const bt_scan_edge_t *)strip->scanner->waiting.items)[start - 1];
        end_piece(kept, y * BT_PIXEL);
    }
    active->count = (size_t)(kept - edges);
    return is_same;
}

static inline unsigned
cover_of(uint32_t sum)
{
    return bt_lesser(bt_greater((int32_t)sum + BT_PIXEL, 0) >> (BT_PIXEL_SHIFT + 1), 255);
}

/* Turns the cells into runs, and leaves them zero. A mark stands for its own cell and the next. */
static size_t
sweep_cells(const bt_scanner_t *scanner, bt_pixel_box_t bounds)
{
    uint32_t *cells = scanner->cells, sum = 0;
    uint64_t *marks = scanner->marks, carry = 0;
    bt_cover_run_t *run = scanner->runs;
    run->cover = 0;
    for (int word = bounds.left / BT_MARK_BITS; word <= (bounds.right + 1) / BT_MARK_BITS; word++) {
        uint64_t bits = marks[word] | marks[word] << 1 | carry;
        carry = marks[word] >> (BT_MARK_BITS - 1);
        marks[word] = 0;
        for (unsigned cover = run->cover; bits; bits &= bits - 1) {
            int x = word * BT_MARK_BITS + __builtin_ctzll(bits);
            sum += cells[x];
            cells[x] = 0;
            run->end = x;
            run += cover != 0;
            cover = cover_of(sum);
            run->start = x;
            run->cover = cover;
        }
    }
    return (size_t)(run - scanner->runs);
}

static size_t
cut_runs(bt_cover_run_t *runs, size_t count, int left, int right)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        bt_cover_run_t run = {bt_greater(runs[i].start, left), bt_lesser(runs[i].end, right),
                              runs[i].cover};
        if (run.start < run.end)
            runs[kept++] = run;
    }
    return kept;
}

/* Stores the number of runs that the active edges make in *@count. */
static bool
find_runs(const bt_row_t *row, bool crisp, bt_pixel_box_t bounds, size_t *count)
{
    bt_array_t *active = &row->scanner->active;
    if (crisp)
        bt_cover_centres(row, active->items, active->count);
    else if (!bt_cover_row(row, active->items, active->count))
        return false;
    *count = sweep_cells(row->scanner, bounds);
    if (bounds.left < row->left || bounds.right > row->right)
        *count = cut_runs(row->scanner->runs, *count, row->left, row->right);
    return true;
}

bool
bt_scan(bt_scanner_t *scanner, const bt_polygon_t *polygon, bt_pixel_box_t bounds,
        bt_pixel_box_t window, bt_runs_func_t emit, void *closure)
{
    bt_row_t row = {scanner, polygon->even_odd ? 1 : -1, window.left, window.right};
    for (int top = window.top; top < window.bottom; top += STRIP_ROWS) {
        strip_t strip = {scanner, top, .bottom = bt_lesser(top + STRIP_ROWS, window.bottom)};
        if (!queue_edges(&strip, polygon))
            return false;
        size_t count = 0;
        for (int y = top; y < strip.bottom; y++) {
            if (!enter_row(&strip, y) && !find_runs(&row, polygon->crisp, bounds, &count))
                return false;
            if (count > 0)
                emit(closure, y, scanner->runs, count);
        }
    }
    return true;
}
