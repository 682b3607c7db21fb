#include "brep/face_index.h"

#include "brep/surfaces.h"
#include "spline/cost.h"

enum {
    FEW_CELLS = 4, /* are quicker to try than to search */
    MOST_STEPS = 8,
    COST_OF_LOOK = 25,
};

/* A cell turns by about 25 degrees at most, so that Newton's method is safe from anywhere in it. */
static const double most_bend = 0.05;

static bt_box_t
trim_box(const bt_face_index_t *face)
{
    bt_box_t box = bt_path_control_box(face->trim);
    bt_box_t domain = bt_matrix_box(BT_IDENTITY, bt_surface_domain(face->surface));
    return face->trim->count > 0 ? bt_box_intersect(box, domain) : domain;
}

bt_box_t
bt_face_rough_box(const bt_face_index_t *face)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; !face->surface && i < 3 * face->count; i++)
        bt_box_add(&box, face->points[face->corners[i]]);
    if (!face->surface)
        return box;

    bt_rect_t range = bt_box_rect(trim_box(face));
    int steps[2];
    for (int d = BT_U; d <= BT_V; d++)
        steps[d] = face->surface->count[d] > 2 ? 3 : 1;
    for (int j = 0; j <= steps[BT_V]; j++)
        for (int i = 0; i <= steps[BT_U]; i++)
            bt_box_add(&box,
                       bt_surface_point(face->surface, range.x + range.width * i / steps[BT_U],
                                        range.y + range.height * j / steps[BT_V], NULL));
    return box;
}

static bt_box_t
cell_box(const bt_face_index_t *face, size_t number)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t k = 0; !face->surface && k < 3; k++)
        bt_box_add(&box, face->points[face->corners[3 * number + k]]);
    if (!face->surface)
        return box;

    size_t corners[4];
    bt_cell_corners(&face->grid, face->cells[number], corners);
    for (size_t k = 0; k < 4; k++)
        bt_box_add(&box, face->grid.vertices[corners[k]].point);
    double bulge = bt_cell_bulge(&face->grid, corners[0]);
    bt_point_t margin = {bulge, bulge, bulge};
    return (bt_box_t){bt_sub(box.low, margin), bt_add(box.high, margin)};
}

/* The two lines on either side of a crease have a cell of no width between them. */
static bool
is_sliver(const double *lines)
{
    return nextafter(lines[0], INFINITY) >= lines[1];
}

static batten_status_t
list_cells(bt_arena_t *arena, bt_face_index_t *face)
{
    const bt_surface_grid_t *grid = &face->grid;
    size_t row = grid->count[BT_U];
    if (!(face->cells = bt_arena_alloc(arena, row * grid->count[BT_V], sizeof *face->cells)))
        return BATTEN_ERROR_MEMORY;
    for (size_t j = 0; j + 1 < grid->count[BT_V]; j++)
        for (size_t i = 0, end = is_sliver(grid->lines[BT_V] + j) ? 0 : row; i + 1 < end; i++)
            if (grid->cells[i + j * row] != BT_CELL_OUTSIDE && !is_sliver(grid->lines[BT_U] + i))
                face->cells[face->count++] = i + j * row;
    return BATTEN_OK;
}

static batten_status_t
make_cells(bt_context_t *context, bt_arena_t *arena, double tolerance, bt_face_index_t *face)
{
    double size = bt_box_size(bt_face_rough_box(face));
    bt_fineness_t fineness = {bt_max(0.02 * size, tolerance), 4 * tolerance, most_bend,
                              bt_clamp(tolerance / size, 1e-6, 1e-2)};
    face->is_flat = bt_surface_is_flat(face->surface);
    batten_status_t status =
        bt_tessellate(context, arena, face->surface, face->trim, &fineness, &face->grid);
    return status ? status : list_cells(arena, face);
}

batten_status_t
bt_face_index(bt_context_t *context, bt_arena_t *arena, double tolerance, bt_face_index_t *face)
{
    batten_status_t status = face->surface
                                 ? make_cells(context, arena, tolerance, face)
                                 : bt_spend(context, BT_ON_SURFACES, (double)face->count, 0);
    if (status)
        return status;
    bool has_tree = face->count > FEW_CELLS;
    if (has_tree && !bt_box_tree_begin(&face->tree, face->count, true))
        return BATTEN_ERROR_MEMORY;
    face->box = BT_EMPTY_BOX;
    for (size_t i = 0; i < face->count; i++) {
        bt_box_t box = cell_box(face, i);
        bt_box_add_box(&face->box, box);
        if (has_tree)
            face->tree.entries[i].pair = (bt_pair_t){box.low, box.high};
    }
    return !has_tree || bt_box_tree_build(&face->tree) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

void
bt_face_index_release(bt_face_index_t *face)
{
    bt_box_tree_release(&face->tree);
}

bool
bt_face_holds(const bt_face_index_t *face, bt_point_t at)
{
    const bt_region_t *region = &face->grid.region;
    if (!(at.x >= region->low[BT_U] && at.x <= region->high[BT_U] && at.y >= region->low[BT_V] &&
          at.y <= region->high[BT_V]))
        return false;
    /* A loop may run along the side of the box, where a point could count as either. */
    double u = bt_clamp(at.x, bt_region_value(region, BT_U, 1e-9),
                        bt_region_value(region, BT_U, 1 - 1e-9));
    double v = bt_clamp(at.y, bt_region_value(region, BT_V, 1e-9),
                        bt_region_value(region, BT_V, 1 - 1e-9));
    return bt_region_contains(region, u, v);
}

bool
bt_face_search(const bt_face_index_t *face, bt_may_match_func_t may_match, bt_found_func_t found,
               void *closure, double *steps)
{
    if (face->count > FEW_CELLS) {
        /* Threads share the tree, so each counts its looks in a copy. */
        bt_box_tree_t tree = face->tree;
        bool goes_on = bt_box_tree_search(&tree, BT_ENDLESS_PATIENCE, may_match, found, closure);
        *steps += COST_OF_LOOK * (double)tree.looks;
        return goes_on;
    }
    *steps += COST_OF_LOOK * (double)face->count;
    for (size_t i = 0; i < face->count; i++)
        if (!found(closure, &(bt_tree_entry_t){.number = i}))
            return false;
    return true;
}

bt_point_t
bt_parameter_step(const bt_face_point_t *foot, bt_point_t offset)
{
    const bt_point_t *slopes = foot->slopes;
    double e = bt_dot(slopes[0], slopes[0]), f = bt_dot(slopes[0], slopes[1]);
    double g = bt_dot(slopes[1], slopes[1]), area = e * g - f * f;
    double u = bt_dot(offset, slopes[0]), v = bt_dot(offset, slopes[1]);
    return area > 0 ? bt_xy((g * u - f * v) / area, (e * v - f * u) / area) : bt_xy(0, 0);
}

typedef struct {
    const bt_face_index_t *face;
    bt_point_t point;
    double reach;
    double least; /* the distance to the best seed so far */
    bt_point_t seed;
} seeker_t;

static bool
is_in_reach(void *closure, const bt_bundle_t *bundle)
{
    const seeker_t *seeker = closure;
    bt_point_t below = bt_sub(bundle->box.low, seeker->point);
    bt_point_t above = bt_sub(seeker->point, bundle->box.high);
    return bt_max(bt_max(bt_max(below.x, above.x), bt_max(below.y, above.y)),
                  bt_max(below.z, above.z)) <= seeker->reach;
}

/* Takes the cell as a bilinear patch, and makes one step of Gauss and Newton from its middle. */
static bool
try_seed(void *closure, const bt_tree_entry_t *entry)
{
    seeker_t *seeker = closure;
    const bt_surface_grid_t *grid = &seeker->face->grid;
    size_t corners[4];
    bt_point_t p[4];
    bt_cell_corners(grid, seeker->face->cells[entry->number], corners);
    for (size_t k = 0; k < 4; k++)
        p[k] = grid->vertices[corners[k]].point;
    bt_point_t low = bt_lerp(p[0], p[1], 0.5), high = bt_lerp(p[3], p[2], 0.5);
    bt_face_point_t middle = {
        .point = bt_lerp(low, high, 0.5),
        .slopes = {bt_sub(bt_lerp(p[1], p[2], 0.5), bt_lerp(p[0], p[3], 0.5)), bt_sub(high, low)}};
    bt_point_t step = bt_parameter_step(&middle, bt_sub(seeker->point, middle.point));
    double s = bt_clamp(0.5 + step.x, 0, 1), t = bt_clamp(0.5 + step.y, 0, 1);
    double distance =
        bt_distance(bt_lerp(bt_lerp(p[0], p[1], s), bt_lerp(p[3], p[2], s), t), seeker->point);
    if (distance < seeker->least &&
        distance <= seeker->reach + 2 * bt_cell_bulge(grid, corners[0])) {
        bt_point_t from = bt_grid_parameters(grid, corners[0]);
        bt_point_t to = bt_grid_parameters(grid, corners[2]);
        seeker->least = distance;
        seeker->seed = bt_xy(from.x + s * (to.x - from.x), from.y + t * (to.y - from.y));
    }
    return true;
}

bool
bt_face_nearest(const bt_face_index_t *face, bt_point_t point, double reach, bt_face_point_t *foot,
                double *steps)
{
    seeker_t seeker = {face, point, reach, .least = INFINITY};
    if (face->surface)
        bt_face_search(face, is_in_reach, try_seed, &seeker, steps);
    if (!face->surface || seeker.least == INFINITY)
        return false;

    bt_rect_t domain = bt_surface_domain(face->surface);
    bt_point_t next = seeker.seed;
    for (int i = 0; i < MOST_STEPS; i++) {
        foot->at = next;
        foot->point = bt_surface_point(face->surface, next.x, next.y, foot->slopes);
        *steps += bt_surface_cost(face->surface);
        next = bt_add(next, bt_parameter_step(foot, bt_sub(point, foot->point)));
        next = bt_xy(bt_clamp(next.x, domain.x, domain.x + domain.width),
                     bt_clamp(next.y, domain.y, domain.y + domain.height));
        bt_point_t move = bt_add_scaled(bt_scale(foot->slopes[BT_U], next.x - foot->at.x),
                                        foot->slopes[BT_V], next.y - foot->at.y);
        if (bt_norm(move) <= 1e-4 * reach)
            break;
    }
    return bt_distance(point, foot->point) <= reach;
}
