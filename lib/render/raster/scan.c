/* Each edge adds, to the pixels that it passes through, the signed area to its right. A running
 * sum along the row then gives every pixel's winding number times its cover. The sums are in
 * integers, so they end at exactly zero and do not depend on where a band starts.
 */
#include "render/raster/scan.h"

#include <stdlib.h>

enum {
    SHIFT = 8,
    ONE = 1 << SHIFT, /* a pixel's side */
    STRIP_ROWS = 64,  /* that are scanned at once */
    MARK_BITS = 64,
    CHAIN_EDGES = 16,
    CHAIN_HEAD = 3, /* its number of edges, its top and its bottom; then x and y of each point */
};

static inline int
lesser(int a, int b)
{
    return a < b ? a : b;
}

static inline int
greater(int a, int b)
{
    return a > b ? a : b;
}

bt_window_t
bt_window_unite(bt_window_t a, bt_window_t b)
{
    if (bt_window_is_empty(a) || bt_window_is_empty(b))
        return bt_window_is_empty(a) ? b : a;
    return (bt_window_t){lesser(a.left, b.left), lesser(a.top, b.top), greater(a.right, b.right),
                         greater(a.bottom, b.bottom)};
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
pack_chain(int32_t *chain, const bt_vertex_t *vertices, size_t edges, bt_window_t *extent)
{
    int32_t *point = chain + CHAIN_HEAD, top = INT32_MAX, bottom = 0;
    for (size_t i = 0; i <= edges; i++, point += 2) {
        point[0] = (int32_t)(vertices[i].x * (2 * ONE) + 1) / 2;
        point[1] = (int32_t)(vertices[i].y * (2 * ONE) + 1) / 2;
        extent->left = lesser(extent->left, point[0]);
        extent->right = greater(extent->right, point[0]);
        top = lesser(top, point[1]);
        bottom = greater(bottom, point[1]);
    }
    extent->top = lesser(extent->top, top);
    extent->bottom = greater(extent->bottom, bottom);
    chain[0] = (int32_t)edges;
    chain[1] = top;
    chain[2] = bottom;
    return point;
}

bool
bt_polygon_pack(bt_arena_t *arena, const bt_outline_t *outline, bt_polygon_t *polygon,
                bt_window_t *bounds)
{
    size_t size = 0, count = outline->vertices.count, edges;
    for (size_t i = 0; i < count; i += edges ? edges : 1) {
        edges = chain_length(outline, i);
        size += edges ? CHAIN_HEAD + 2 * (edges + 1) : 0;
    }
    *bounds = (bt_window_t){0};
    if (size == 0)
        return true;
    int32_t *data = bt_arena_alloc(arena, size, sizeof *data);
    if (!data)
        return false;
    polygon->data = data;
    polygon->size = size;

    bt_window_t extent = {INT32_MAX, INT32_MAX, 0, 0};
    for (size_t i = 0; i < count; i += edges ? edges : 1) {
        edges = chain_length(outline, i);
        if (edges)
            data = pack_chain(data, bt_outline_vertices(outline) + i, edges, &extent);
    }
    if (!bt_window_is_empty(extent))
        *bounds =
            (bt_window_t){extent.left >> SHIFT, extent.top >> SHIFT,
                          (extent.right + ONE - 1) >> SHIFT, (extent.bottom + ONE - 1) >> SHIFT};
    return true;
}

bool
bt_scanner_init(bt_scanner_t *scanner, int width)
{
    /* An odd number of words keeps the rows from crowding into the same sets of the cache. */
    size_t words = (((size_t)width + 2) / MARK_BITS + 1) | 1, stride = words * MARK_BITS;
    *scanner = (bt_scanner_t){
        .cells = calloc(stride * STRIP_ROWS, sizeof *scanner->cells),
        .marks = calloc(words * STRIP_ROWS, sizeof *scanner->marks),
        .runs = calloc(stride, sizeof *scanner->runs),
        .stride = stride,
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
    *scanner = (bt_scanner_t){0};
}

/* Adds a piece of edge that rises by @height within one pixel, at a mean distance of half
 * @twice_x from its left side. A whole pixel counts 2 ONE ONE. */
static inline void
add_cell(const bt_scanner_t *scanner, size_t cell, int height, int twice_x)
{
    uint32_t *cells = (uint32_t *)scanner->cells; /* absurd winding numbers wrap */
    cells[cell] += (uint32_t)(height * (2 * ONE - twice_x));
    cells[cell + 1] += (uint32_t)(height * twice_x);
    scanner->marks[cell / MARK_BITS] |= (uint64_t)1 << cell % MARK_BITS;
}

/* Adds the piece of an edge that is within the row whose first cell is @row. */
static inline void
add_row_piece(const bt_scanner_t *scanner, size_t row, int from, int to, int height)
{
    int left = lesser(from, to), right = greater(from, to);
    int column = left >> SHIFT, side = column << SHIFT;
    if (right > side + ONE) {
        float slope = (float)height / (float)(right - left);
        int start = left, risen = 0;
        for (; right > side + ONE; side += ONE, left = side, column++) {
            int reached = (int)((float)(side + ONE - start) * slope);
            add_cell(scanner, row + column, reached - risen, left - side + ONE);
            risen = reached;
        }
        height -= risen;
    }
    add_cell(scanner, row + column, height, left + right - 2 * side);
}

/* (@x0, @y0) is above (@x1, @y1), and @sign tells which way the edge runs. */
static inline void
add_edge(const bt_scanner_t *scanner, int x0, int y0, int x1, int y1, int sign)
{
    int y = greater(y0, scanner->top << SHIFT), end = lesser(y1, scanner->bottom << SHIFT);
    size_t row = (size_t)((y >> SHIFT) - scanner->top) * scanner->stride;
    double slope = (double)(x1 - x0) / (y1 - y0), origin = x0 + 0.5;
    int x = y == y0 ? x0 : (int)(origin + slope * (y - y0));
    for (; y < end; row += scanner->stride) {
        int next_y = lesser((y | (ONE - 1)) + 1, end);
        int next_x = (int)(origin + slope * (next_y - y0));
        add_row_piece(scanner, row, x, next_x, sign * (next_y - y));
        x = next_x;
        y = next_y;
    }
}

static void
add_crisp_edge(const bt_scanner_t *scanner, int x0, int y0, int x1, int y1, int sign)
{
    int first = greater((y0 + ONE / 2) >> SHIFT, scanner->top);
    int end = lesser((y1 + ONE / 2) >> SHIFT, scanner->bottom);
    double slope = (double)(x1 - x0) / (y1 - y0);
    for (int y = first; y < end; y++) {
        int x = (int)(x0 + slope * (y * ONE + ONE / 2.0 - y0) + 0.5);
        size_t row = (size_t)(y - scanner->top) * scanner->stride;
        add_cell(scanner, row + ((x + ONE / 2) >> SHIFT), sign * ONE, 0);
    }
}

static void
add_polygon(const bt_scanner_t *shared, const bt_polygon_t *polygon)
{
    const bt_scanner_t scanner = *shared; /* which the cells are then known not to overlap */
    int top = scanner.top << SHIFT, bottom = scanner.bottom << SHIFT;
    const int32_t *chain = polygon->data, *end = chain + polygon->size;
    for (; chain < end; chain += CHAIN_HEAD + 2 * (chain[0] + 1)) {
        if (chain[2] <= top || chain[1] >= bottom)
            continue;
        const int32_t *point = chain + CHAIN_HEAD;
        for (int edges = chain[0]; edges > 0; edges--, point += 2) {
            int rising = point[3] < point[1];
            const int32_t *upper = point + 2 * rising, *lower = point + 2 - 2 * rising;
            if (upper[1] == lower[1] || lower[1] <= top || upper[1] >= bottom)
                continue;
            if (polygon->crisp)
                add_crisp_edge(shared, upper[0], upper[1], lower[0], lower[1], 1 - 2 * rising);
            else
                add_edge(&scanner, upper[0], upper[1], lower[0], lower[1], 1 - 2 * rising);
        }
    }
}

static inline unsigned
cover_of(uint32_t sum, bool even_odd)
{
    unsigned cover = (((int32_t)sum < 0 ? -sum : sum) + ONE) >> (SHIFT + 1);
    if (even_odd) {
        cover %= 2 * ONE;
        cover = cover > ONE ? 2 * ONE - cover : cover;
    }
    return cover > 255 ? 255 : cover;
}

/* Turns the cells of a row into runs, and leaves them zero. A mark stands for its own cell and the
 * next. */
static size_t
sweep_row(const bt_scanner_t *scanner, size_t row, bt_window_t bounds, bool even_odd)
{
    uint32_t *cells = (uint32_t *)scanner->cells + row, sum = 0;
    uint64_t *marks = scanner->marks + row / MARK_BITS, carry = 0;
    bt_run_t *run = scanner->runs;
    run->cover = 0;
    for (int word = bounds.left / MARK_BITS; word <= (bounds.right + 1) / MARK_BITS; word++) {
        uint64_t bits = marks[word] | marks[word] << 1 | carry;
        carry = marks[word] >> (MARK_BITS - 1);
        marks[word] = 0;
        for (unsigned cover = run->cover; bits; bits &= bits - 1) {
            int x = word * MARK_BITS + __builtin_ctzll(bits);
            sum += cells[x];
            cells[x] = 0;
            run->end = x;
            run += cover != 0;
            cover = cover_of(sum, even_odd);
            run->start = x;
            run->cover = cover;
        }
    }
    return (size_t)(run - scanner->runs);
}

static size_t
cut_runs(bt_run_t *runs, size_t count, int left, int right)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        bt_run_t run = {greater(runs[i].start, left), lesser(runs[i].end, right), runs[i].cover};
        if (run.start < run.end)
            runs[kept++] = run;
    }
    return kept;
}

void
bt_scan(bt_scanner_t *scanner, const bt_polygon_t *polygon, bt_window_t bounds, bt_window_t window,
        bt_runs_func_t emit, void *closure)
{
    bool must_cut = bounds.left < window.left || bounds.right > window.right;
    for (scanner->top = window.top; scanner->top < window.bottom; scanner->top += STRIP_ROWS) {
        scanner->bottom = lesser(scanner->top + STRIP_ROWS, window.bottom);
        add_polygon(scanner, polygon);
        for (int y = scanner->top; y < scanner->bottom; y++) {
            size_t row = (size_t)(y - scanner->top) * scanner->stride;
            size_t count = sweep_row(scanner, row, bounds, polygon->even_odd);
            if (must_cut)
                count = cut_runs(scanner->runs, count, window.left, window.right);
            if (count > 0)
                emit(closure, y, scanner->runs, count);
        }
    }
}
