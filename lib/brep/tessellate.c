#include "brep/tessellate.h"

#include "spline/cost.h"
#include "spline/surface_curves.h"

#include <batten/surface.h>

enum {
    MOST_HALVINGS = 8,
    MOST_PROBES = 12,
    MOST_TWISTED_CELLS = 64,
    STEPS_PER_SEGMENT = 50,
};

/* Counts @points of @surface against the limit on segments; the work grows with its degrees. */
static batten_status_t
spend_on_points(bt_context_t *context, const bt_surface_t *surface, double points)
{
    return bt_spend(context, BT_ON_SURFACES, points * bt_surface_cost(surface) / STEPS_PER_SEGMENT,
                    0);
}

typedef struct {
    const bt_surface_t *surface;
    const bt_fineness_t *fineness;
    int along;
    double probes[MOST_PROBES + 1]; /* the isolines on which a step is judged */
    size_t probe_count;
    double longest; /* step */
    bt_array_t lines;
} divider_t;

static bt_point_t
point_on(const divider_t *divider, double t, double probe)
{
    return divider->along == BT_U ? bt_surface_point(divider->surface, t, probe, NULL)
                                  : bt_surface_point(divider->surface, probe, t, NULL);
}

/* Two inner points are tested, so that an S does not pass as straight. */
static bool
is_straight(const divider_t *divider, double from, double to)
{
    const bt_fineness_t *fine = divider->fineness;
    for (size_t i = 0; i < divider->probe_count; i++) {
        bt_point_t a = point_on(divider, from, divider->probes[i]);
        bt_point_t b = point_on(divider, to, divider->probes[i]);
        double length = bt_distance(a, b);
        for (int k = 1; k <= 2; k++) {
            bt_point_t p = point_on(divider, from + (to - from) * k / 3, divider->probes[i]);
            /* The lag behind the chord matters too: trim loops are placed by parameter. */
            if (bt_distance(p, bt_lerp(a, b, k / 3.)) > fine->tolerance ||
                (length > fine->least_cell &&
                 sqrt(bt_segment_distance2(p, a, b)) > fine->most_bend * length))
                return false;
        }
    }
    return true;
}

static bool
divide(divider_t *divider, double from, double to, int halvings)
{
    if (halvings == MOST_HALVINGS ||
        (to - from <= divider->longest && is_straight(divider, from, to)))
        return bt_array_append(&divider->lines, &to, 1, sizeof to);
    return divide(divider, from, (from + to) / 2, halvings + 1) &&
           divide(divider, (from + to) / 2, to, halvings + 1);
}

/* A surface can be straight both ways and still be twisted. This is the number of cells, each way,
 * that its twist at the middle calls for. */
static double
twisted_cells(const bt_surface_t *surface, const bt_region_t *region, double tolerance)
{
    bt_point_t p[4];
    for (int i = 0; i < 4; i++)
        p[i] = bt_surface_point(surface, bt_region_value(region, BT_U, i % 2 ? 0.625 : 0.375),
                                bt_region_value(region, BT_V, i >= 2 ? 0.625 : 0.375), NULL);
    double sag = 4 * bt_distance(bt_add(p[0], p[3]), bt_add(p[1], p[2]));
    return bt_clamp(sqrt(sag / (2 * tolerance)), 1, MOST_TWISTED_CELLS);
}

/* A line where the surface may have a crease is doubled, so that each side has its own normal. */
static bool
is_crease(const bt_surface_t *surface, int d, double knot)
{
    bt_curve_t basis = {surface->degree[d], surface->count[d], .knots = surface->knots[d]};
    return basis.knots[bt_curve_find_span(&basis, knot) + 1 - (size_t)basis.degree] == knot;
}

static batten_status_t
choose_lines(bt_context_t *context, bt_arena_t *arena, const bt_surface_t *surface,
             const bt_fineness_t *fineness, int d, bt_surface_grid_t *grid)
{
    const bt_region_t *region = &grid->region;
    double from = region->low[d], end = region->high[d], *breaks;
    divider_t divider = {surface, fineness, d,
                         .longest = 1.001 * (end - from) /
                                    twisted_cells(surface, region, fineness->tolerance)};
    size_t count, steps = (size_t)bt_min((double)surface->count[!d] - 1, MOST_PROBES);
    for (; divider.probe_count <= steps; divider.probe_count++)
        divider.probes[divider.probe_count] =
            bt_region_value(region, !d, (double)divider.probe_count / (double)steps);
    if (bt_surface_breaks(arena, surface, d, &breaks, &count))
        return BATTEN_ERROR_MEMORY;

    bool has_room = bt_array_append(&divider.lines, &from, 1, sizeof from);
    batten_status_t status = BATTEN_OK;
    for (size_t i = 1; has_room && !status && i < count && from < end; i++) {
        double to = bt_min(breaks[i], end);
        if (to <= from)
            continue;
        size_t before = divider.lines.count;
        has_room = divide(&divider, from, to, 0);
        if (has_room && to < end && is_crease(surface, d, to)) {
            ((double *)divider.lines.items)[divider.lines.count - 1] = nextafter(to, from);
            has_room = bt_array_append(&divider.lines, &to, 1, sizeof to);
        }
        status =
            spend_on_points(context, surface, (double)((divider.lines.count - before) * 4 * steps));
        from = to;
    }
    grid->count[d] = divider.lines.count;
    grid->lines[d] = bt_arena_copy(arena, divider.lines.items, grid->count[d], sizeof(double));
    bt_array_release(&divider.lines);
    return has_room && grid->lines[d] ? status : BATTEN_ERROR_MEMORY;
}

/* The cell that @value is in, along direction @d. */
static size_t
cell_of(const bt_surface_grid_t *grid, int d, double value)
{
    size_t low = 0, high = grid->count[d] - 2;
    while (low < high) {
        size_t middle = (low + high + 1) / 2;
        if (grid->lines[d][middle] <= value)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

/* Row by row, so that a long slanting chord marks only the cells on its way. */
static void
mark_chord(bt_surface_grid_t *grid, const bt_trim_chord_t *chord)
{
    const double *from = chord->from, *to = chord->to, *rows = grid->lines[BT_V];
    size_t last = cell_of(grid, BT_V, bt_max(from[BT_V], to[BT_V]));
    for (size_t j = cell_of(grid, BT_V, bt_min(from[BT_V], to[BT_V])); j <= last; j++) {
        double ends[] = {from[BT_U], to[BT_U]}, rise = to[BT_V] - from[BT_V];
        for (size_t k = 0; rise != 0 && k < 2; k++)
            ends[k] = from[BT_U] +
                      (to[BT_U] - from[BT_U]) * bt_clamp((rows[j + k] - from[BT_V]) / rise, 0, 1);
        size_t right = cell_of(grid, BT_U, bt_max(ends[0], ends[1]));
        for (size_t i = cell_of(grid, BT_U, bt_min(ends[0], ends[1])); i <= right; i++)
            grid->cells[i + j * grid->count[BT_U]] = BT_CELL_CUT;
    }
}

static double
classifying_cost(const bt_surface_grid_t *grid)
{
    const bt_region_t *region = &grid->region;
    const double *v = grid->lines[BT_V];
    double cost = 0;
    for (size_t i = 0; i < region->chord_count; i++)
        for (int d = BT_U; d <= BT_V; d++)
            cost +=
                (d == BT_U ? 1 : 100) * fabs((double)cell_of(grid, d, region->chords[i].to[d]) -
                                             (double)cell_of(grid, d, region->chords[i].from[d]));
    for (size_t j = 0; j + 1 < grid->count[BT_V]; j++) {
        double middle = (v[j] + v[j + 1]) / 2;
        cost += (double)grid->count[BT_U] * bt_region_cost(region, middle, middle);
    }
    return cost;
}

static void
classify_cells(bt_surface_grid_t *grid)
{
    const double *u = grid->lines[BT_U], *v = grid->lines[BT_V];
    for (size_t i = 0; i < grid->region.chord_count; i++)
        mark_chord(grid, &grid->region.chords[i]);
    for (size_t j = 0; j + 1 < grid->count[BT_V]; j++)
        for (size_t i = 0; i + 1 < grid->count[BT_U]; i++) {
            unsigned char *cell = &grid->cells[i + j * grid->count[BT_U]];
            if (*cell != BT_CELL_CUT &&
                !bt_region_contains(&grid->region, (u[i] + u[i + 1]) / 2, (v[j] + v[j + 1]) / 2))
                *cell = BT_CELL_OUTSIDE;
        }
}

bt_point_t
bt_normal_at(const bt_surface_t *surface, bt_point_t at, const bt_point_t slopes[2])
{
    bt_point_t normal = bt_cross(slopes[0], slopes[1]);
    double area = bt_norm(normal);
    bool is_regular = area > 1e-6 * (bt_dot(slopes[0], slopes[0]) + bt_dot(slopes[1], slopes[1]));
    return is_regular ? bt_scale(normal, 1 / area) : batten_surface_normal(surface, at.x, at.y);
}

/* A parabola strays from its chord by a quarter of what its tangent misses the far end by. Twice
 * that allows for other shapes. */
static double
side_bulge(bt_point_t start, bt_point_t slope, double step, bt_point_t end)
{
    return bt_distance(bt_add_scaled(start, slope, step), end) / 2;
}

static void
make_vertices(const bt_surface_t *surface, bt_surface_grid_t *grid)
{
    size_t row = grid->count[BT_U];
    const double *u = grid->lines[BT_U], *v = grid->lines[BT_V];
    for (size_t j = grid->count[BT_V]; j-- > 0;)
        for (size_t i = row; i-- > 0;) {
            bt_grid_vertex_t *vertex = &grid->vertices[i + j * row];
            bt_point_t slopes[2], point = bt_surface_point(surface, u[i], v[j], slopes);
            bt_point_t n = bt_normal_at(surface, bt_xy(u[i], v[j]), slopes);
            double bulge = 0;
            if (i + 1 < row)
                bulge += side_bulge(point, slopes[BT_U], u[i + 1] - u[i], vertex[1].point);
            if (j + 1 < grid->count[BT_V])
                bulge += side_bulge(point, slopes[BT_V], v[j + 1] - v[j], vertex[row].point);
            *vertex = (bt_grid_vertex_t){point, {(float)n.x, (float)n.y, (float)n.z}, (float)bulge};
            bt_box_add(&grid->box, point);
        }
}

batten_status_t
bt_fill_grid(bt_context_t *context, bt_arena_t *arena, const bt_surface_t *surface,
             bt_surface_grid_t *grid)
{
    double count = (double)grid->count[BT_U] * (double)grid->count[BT_V];
    batten_status_t status = spend_on_points(context, surface, 2 * count);
    if (status)
        return status;
    grid->vertices = bt_arena_alloc(arena, (size_t)count, sizeof *grid->vertices);
    grid->cells = bt_arena_alloc(arena, (size_t)count, 1);
    if (!grid->vertices || !grid->cells)
        return BATTEN_ERROR_MEMORY;
    if (grid->count[BT_U] < 2 || grid->count[BT_V] < 2 ||
        (status = bt_spend(context, BT_ON_WORK, classifying_cost(grid), 0)))
        return status;
    classify_cells(grid);
    make_vertices(surface, grid);
    return BATTEN_OK;
}

batten_status_t
bt_tessellate(bt_context_t *context, bt_arena_t *arena, const bt_surface_t *surface,
              const bt_path_t *trim, const bt_fineness_t *fineness, bt_surface_grid_t *grid)
{
    *grid = (bt_surface_grid_t){.box = BT_EMPTY_BOX};
    batten_status_t status = BATTEN_OK;
    if (!isfinite(bt_box_size(bt_surface_net_box(surface))) ||
        (status = bt_region_init(context, arena, surface, trim, fineness->trim_precision,
                                 &grid->region)) ||
        bt_region_is_empty(&grid->region) ||
        (status = bt_spend(context, BT_ON_SURFACES,
                           BT_SEGMENTS_PER_CHORD / 2. * (double)grid->region.chord_count, 0)) ||
        (status = choose_lines(context, arena, surface, fineness, BT_U, grid)) ||
        (status = choose_lines(context, arena, surface, fineness, BT_V, grid)))
        return status;
    return bt_fill_grid(context, arena, surface, grid);
}

bool
bt_triangulate(const bt_point_t *points, const size_t *corners, size_t count, bt_array_t *triangles)
{
    bt_point_t normal = {0};
    for (size_t i = 2; i < count; i++)
        normal = bt_add(normal, bt_cross(bt_sub(points[corners[i - 1]], points[*corners]),
                                         bt_sub(points[corners[i]], points[*corners])));
    size_t hub = 0;
    double least = 0;
    for (size_t i = 0; i < count; i++) {
        bt_point_t at = points[corners[i]];
        double turn = bt_dot(normal, bt_cross(bt_sub(at, points[corners[(i + count - 1) % count]]),
                                              bt_sub(points[corners[(i + 1) % count]], at)));
        hub = turn < least ? i : hub;
        least = bt_min(turn, least);
    }
    for (size_t i = 2; i < count; i++) {
        size_t triangle[] = {corners[hub], corners[(hub + i - 1) % count],
                             corners[(hub + i) % count]};
        if (!bt_array_append(triangles, triangle, BT_COUNT(triangle), sizeof *triangle))
            return false;
    }
    return true;
}
