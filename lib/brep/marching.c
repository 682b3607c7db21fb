/* Following a level through the cells of a grid: marching squares.
 *
 * Side k of a cell runs from its corner k to the next. A chain enters by a side that runs from a
 * positive corner to a negative one, so that it has the positive values on its left. */
#include "brep/tracer.h"

#include <string.h>

enum {
    MOST_DIPS = 64,
    DIP_ROUNDS = 4,
};

/* A face whose normals are all so nearly square to the view is seen edge on: its edges are its
 * outline. */
static const double edge_on = 1e-4;

typedef struct {
    bt_tracer_t *tracer;
    bt_surface_grid_t grid;
    double *values;         /* at the vertices; those that count as zero are zero */
    unsigned char *entered; /* a bit for each side of each cell */
    double least, most;
} marcher_t;

static batten_status_t
find_values(marcher_t *m)
{
    const bt_level_set_t *level = m->tracer->level;
    size_t count = m->grid.count[BT_U] * m->grid.count[BT_V];
    m->values = bt_arena_alloc(m->tracer->scratch, count, sizeof *m->values);
    m->entered = bt_arena_alloc(m->tracer->scratch, count, 1);
    if (!m->values || !m->entered)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++) {
        const bt_grid_vertex_t *vertex = &m->grid.vertices[i];
        const float *n = vertex->normal;
        double value = bt_level_value(level, vertex->point, (bt_point_t){n[0], n[1], n[2]});
        m->values[i] = fabs(value) <= level->zero ? 0 : value;
        m->least = bt_min(value, m->least);
        m->most = bt_max(value, m->most);
    }
    return bt_spend(m->tracer->context, BT_ON_WORK, 10 * (double)count, 0);
}

/* Looks between the vertices @first and @last, the ends of a side or of a cell's diagonal, for a
 * point whose sign is not theirs. Each step goes to the lowest point of the parabola through three
 * values along u or v. */
static bool
find_dip(const marcher_t *m, size_t first, size_t last, bt_point_t *dip)
{
    bt_point_t low = bt_grid_parameters(&m->grid, first), high = bt_grid_parameters(&m->grid, last);
    double sign = m->values[first] < 0 ? -1 : 1;
    bt_point_t reach = bt_scale(bt_sub(high, low), 0.5);
    bt_level_point_t best = bt_level_at(m->tracer, bt_add(low, reach));
    for (int i = 0; i < 2 * DIP_ROUNDS && sign * best.value >= 0; i++) {
        bt_point_t step = bt_scale(i % 2 ? bt_xy(0, reach.y) : bt_xy(reach.x, 0), i < 2 ? 1 : 0.02);
        double before = sign * bt_level_at(m->tracer, bt_sub(best.at, step)).value;
        double after = sign * bt_level_at(m->tracer, bt_add(best.at, step)).value;
        double bend = before + after - 2 * sign * best.value;
        double move = bend > 0 ? (before - after) / (2 * bend) : copysign(100, before - after);
        bt_point_t next = bt_add_scaled(best.at, step, move);
        best = bt_level_at(m->tracer,
                           bt_xy(bt_clamp(next.x, low.x, high.x), bt_clamp(next.y, low.y, high.y)));
    }
    *dip = best.at;
    return sign * best.value < -m->tracer->level->zero;
}

/* Whether the @count @corners of @cell are on one side of the plane, but near enough to it for the
 * surface between them to cross it. */
static bool
may_dip(const marcher_t *m, size_t cell, const size_t *corners, size_t count)
{
    size_t negative = 0;
    double nearest = INFINITY;
    for (size_t k = 0; k < count; k++) {
        negative += m->values[corners[k]] < 0;
        nearest = bt_min(fabs(m->values[corners[k]]), nearest);
    }
    return negative % count == 0 && nearest < 1.5 * bt_cell_bulge(&m->grid, cell);
}

/* Where the plane passes through @cell, it may still cross one of the sides twice. */
static bool
find_dip_in_cell(const marcher_t *m, size_t cell, bt_point_t *dip)
{
    size_t c[4];
    bt_cell_corners(&m->grid, cell, c);
    if (may_dip(m, cell, c, 4))
        return find_dip(m, c[0], c[2], dip);
    const size_t sides[][2] = {{c[0], c[1]}, {c[1], c[2]}, {c[3], c[2]}, {c[0], c[3]}};
    for (size_t k = 0; k < BT_COUNT(sides); k++)
        if (may_dip(m, cell, sides[k], 2) && find_dip(m, sides[k][0], sides[k][1], dip))
            return true;
    return false;
}

static batten_status_t
add_lines(marcher_t *m, int d, const double *more, size_t count)
{
    size_t total = m->grid.count[d] + count;
    double *lines = bt_arena_alloc(m->tracer->scratch, total, sizeof *lines);
    if (!lines)
        return BATTEN_ERROR_MEMORY;
    memcpy(lines, more, count * sizeof *more);
    memcpy(lines + count, m->grid.lines[d], m->grid.count[d] * sizeof *lines);
    bt_sort_numbers(lines, total);
    m->grid.lines[d] = lines;
    m->grid.count[d] = 1;
    for (size_t i = 1; i < total; i++)
        if (lines[i] > lines[m->grid.count[d] - 1])
            lines[m->grid.count[d]++] = lines[i];
    return BATTEN_OK;
}

/* A plane may nick a surface between the vertices. Each such place gets a vertex of its own. */
static batten_status_t
add_dips(marcher_t *m)
{
    const bt_face_index_t *face = m->tracer->face;
    double lines[2][MOST_DIPS];
    size_t count = 0;
    for (size_t i = 0; i < face->count && count < MOST_DIPS; i++) {
        bt_point_t dip;
        if (find_dip_in_cell(m, face->cells[i], &dip)) {
            lines[BT_U][count] = dip.x;
            lines[BT_V][count++] = dip.y;
        }
    }
    batten_status_t status = BATTEN_OK;
    if (count == 0 || (status = add_lines(m, BT_U, lines[BT_U], count)) ||
        (status = add_lines(m, BT_V, lines[BT_V], count)) ||
        (status = bt_fill_grid(m->tracer->context, m->tracer->scratch, face->surface, &m->grid)))
        return status;
    return find_values(m);
}

/* Finds the cell beyond @side of @cell, if it has any of the face. */
static bool
find_neighbour(const marcher_t *m, size_t cell, int side, size_t *next)
{
    size_t row = m->grid.count[BT_U], i = cell % row, j = cell / row;
    const bool is_there[] = {j > 0, i + 2 < row, j + 2 < m->grid.count[BT_V], i > 0};
    const size_t cells[] = {cell - row, cell + 1, cell + row, cell - 1};
    *next = cells[side];
    return is_there[side] && m->grid.cells[*next] != BT_CELL_OUTSIDE;
}

static bool
is_entrance(const marcher_t *m, const size_t corners[4], int side)
{
    return m->values[corners[side]] >= 0 && m->values[corners[(side + 1) % 4]] < 0;
}

/* Where the signs alternate, the middle of the cell tells which corners are joined. */
static int
find_exit(const marcher_t *m, const size_t corners[4], int entrance)
{
    int side = (entrance + 1) % 4;
    while (m->values[corners[(side + 1) % 4]] < 0)
        side = (side + 1) % 4;
    if (!is_entrance(m, corners, (entrance + 2) % 4))
        return side;
    bt_point_t middle = bt_lerp(bt_grid_parameters(&m->grid, corners[0]),
                                bt_grid_parameters(&m->grid, corners[2]), 0.5);
    return bt_level_at(m->tracer, middle).value >= 0 ? side : (entrance + 3) % 4;
}

static bt_level_point_t
vertex_at(const marcher_t *m, size_t index)
{
    return (bt_level_point_t){bt_grid_parameters(&m->grid, index), m->grid.vertices[index].point,
                              m->values[index]};
}

/* The result does not depend on which of the side's two cells asks. */
static bt_level_point_t
cross_side(const marcher_t *m, const size_t corners[4], int side)
{
    size_t from = corners[side], to = corners[(side + 1) % 4];
    return m->values[from] < 0 ? bt_level_between(m->tracer, vertex_at(m, to), vertex_at(m, from))
                               : bt_level_between(m->tracer, vertex_at(m, from), vertex_at(m, to));
}

static batten_status_t
follow(const marcher_t *m, size_t cell, int side)
{
    size_t corners[4];
    bt_cell_corners(&m->grid, cell, corners);
    bt_level_point_t from = cross_side(m, corners, side);
    for (bool goes_on = true; goes_on && !(m->entered[cell] & 1 << side); side = (side + 2) % 4) {
        m->entered[cell] |= (unsigned char)(1 << side);
        bt_cell_corners(&m->grid, cell, corners);
        side = find_exit(m, corners, side);
        bt_level_point_t to = cross_side(m, corners, side);
        bt_point_t size =
            bt_sub(bt_grid_parameters(&m->grid, corners[2]), bt_grid_parameters(&m->grid, cell));
        batten_status_t status =
            bt_add_level_spans(m->tracer, from, to, size, m->grid.cells[cell] == BT_CELL_CUT);
        if (status)
            return status;
        from = to;
        goes_on = find_neighbour(m, cell, side, &cell);
    }
    return bt_end_chain(m->tracer);
}

/* Follows the chains that start at the border or, once those are done, the closed ones. */
static batten_status_t
follow_all(const marcher_t *m, bool from_border)
{
    size_t row = m->grid.count[BT_U], corners[4], next;
    batten_status_t status = BATTEN_OK;
    for (size_t j = 0; j + 1 < m->grid.count[BT_V]; j++)
        for (size_t cell = j * row; !status && cell + 1 < (j + 1) * row; cell++) {
            bt_cell_corners(&m->grid, cell, corners);
            for (int side = 0; !status && side < 4 && m->grid.cells[cell] != BT_CELL_OUTSIDE;
                 side++)
                if (is_entrance(m, corners, side) && !(m->entered[cell] & 1 << side) &&
                    !(from_border && find_neighbour(m, cell, side, &next)))
                    status = follow(m, cell, side);
        }
    return status;
}

batten_status_t
bt_march(bt_tracer_t *tracer)
{
    marcher_t m = {tracer, tracer->face->grid, .least = INFINITY, .most = -INFINITY};
    bool is_plane = tracer->level->kind == BT_LEVEL_PLANE;
    batten_status_t status = find_values(&m);
    if (!status && is_plane && !tracer->face->is_flat)
        status = add_dips(&m);
    if (status || m.least >= -tracer->level->zero || m.most < -tracer->level->zero ||
        (!is_plane && bt_max(m.most, -m.least) < edge_on))
        return status;
    return (status = follow_all(&m, true)) ? status : follow_all(&m, false);
}
