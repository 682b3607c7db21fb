/* Where a ray meets a face.
 *
 * Everything is seen along the ray, which is then the z axis of a frame of its own. Cells that come
 * near the axis give Newton's method its start. */
#include "brep/face_index.h"

#include "spline/cost.h"

enum {
    MOST_STEPS = 16,
};

/* A cell that is seen at less than this sine may hold a silhouette. */
static const double grazing = 0.3;

typedef struct {
    const bt_face_index_t *face;
    const bt_ray_t *ray;
    bt_affine_t frame;
    bt_point_t reciprocal; /* of each part of the direction */
    bt_hit_t *hit;
    double *steps;
} caster_t;

static void
clip_to_slab(double low, double high, double reciprocal, double range[2])
{
    double a = low * reciprocal, b = high * reciprocal;
    range[0] = bt_max(bt_min(a, b), range[0]);
    range[1] = bt_min(bt_max(a, b), range[1]);
}

static bool
meets_box(const caster_t *caster, const bt_box_t *box)
{
    double slack = caster->ray->slack, range[] = {0, caster->ray->length};
    bt_point_t low = bt_sub(box->low, caster->ray->origin);
    bt_point_t high = bt_sub(box->high, caster->ray->origin);
    clip_to_slab(low.x - slack, high.x + slack, caster->reciprocal.x, range);
    clip_to_slab(low.y - slack, high.y + slack, caster->reciprocal.y, range);
    clip_to_slab(low.z - slack, high.z + slack, caster->reciprocal.z, range);
    return range[0] <= range[1];
}

static bool
may_block(void *closure, const bt_bundle_t *bundle)
{
    return meets_box(closure, &bundle->box);
}

/* Whether a face that the ray meets at @point, where it has the unit @normal, is in the way. */
static bool
is_in_front(const caster_t *caster, bt_point_t point, bt_point_t normal)
{
    const bt_ray_t *ray = caster->ray;
    double distance = bt_dot(bt_sub(point, ray->origin), ray->direction);
    double clearance = bt_dot(bt_sub(point, ray->subject), normal);
    *caster->hit = (bt_hit_t){distance, normal};
    return distance > 0 && distance <= ray->length &&
           (bt_dot(normal, ray->direction) > 0 ? clearance : -clearance) > ray->slack;
}

/* The step in (u, v) that takes the tangent plane's point to the axis, with the Jacobian as z. */
static bt_point_t
step_to_axis(bt_point_t point, bt_point_t along_u, bt_point_t along_v)
{
    double jacobian = bt_cross(along_u, along_v).z;
    return (bt_point_t){bt_cross(along_v, point).z / jacobian,
                        bt_cross(point, along_u).z / jacobian, jacobian};
}

static bt_point_t
seen_vector(const caster_t *caster, bt_point_t vector)
{
    return bt_xy(bt_dot(vector, caster->frame.x), bt_dot(vector, caster->frame.y));
}

/* Near a silhouette the image of a surface is folded like a parabola, so Newton's method closes in
 * on a root from its own side. To cross the fold shows that there is none. */
static bool
blocks_from(const caster_t *caster, bt_point_t at, bt_point_t cell_size)
{
    const bt_face_index_t *face = caster->face;
    const bt_region_t *region = &face->grid.region;
    double side = 0, precision = 0.05 * caster->ray->slack;
    for (int i = 0; i < MOST_STEPS; i++) {
        bt_point_t slopes[2], point = bt_surface_point(face->surface, at.x, at.y, slopes);
        bt_point_t miss = seen_vector(caster, bt_sub(point, caster->ray->origin));
        *caster->steps += bt_surface_cost(face->surface);
        if (bt_dot(miss, miss) <= precision * precision)
            return is_in_front(caster, point, bt_normal_at(face->surface, at, slopes)) &&
                   bt_face_holds(face, at);

        bt_point_t step =
            step_to_axis(miss, seen_vector(caster, slopes[0]), seen_vector(caster, slopes[1]));
        if (side * step.z < 0 || !bt_is_finite(step))
            return false;
        side = step.z;
        double cells = bt_max(fabs(step.x) / cell_size.x, fabs(step.y) / cell_size.y);
        bt_point_t next = bt_add_scaled(at, step, 1 / bt_max(cells, 1));
        next = bt_xy(bt_clamp(next.x, region->low[BT_U], region->high[BT_U]),
                     bt_clamp(next.y, region->low[BT_V], region->high[BT_V]));
        bool is_stuck = fabs(next.x - at.x) / cell_size.x + fabs(next.y - at.y) / cell_size.y <
                        1e-3 * bt_min(cells, 1);
        if (is_stuck)
            return false;
        at = next;
    }
    return false;
}

/* The weights of the corners at the point where the axis meets a triangle, if it does. */
static bool
pierces(bt_point_t a, bt_point_t b, bt_point_t c, bt_point_t *weights)
{
    bt_point_t areas = {bt_cross(b, c).z, bt_cross(c, a).z, bt_cross(a, b).z};
    double sum = areas.x + areas.y + areas.z;
    *weights = bt_scale(areas, 1 / sum);
    return sum != 0 && weights->x >= 0 && weights->y >= 0 && weights->z >= 0;
}

/* Finds the place in a cell, from (0, 0) to (1, 1), that is nearest to the axis, if it is within
 * @reach. The corners @p are seen along the axis. */
static bool
find_seed(const bt_point_t p[4], double reach, bt_point_t *seed)
{
    static const bt_point_t square[] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}};
    bt_point_t weights;
    for (int k = 1; k <= 2; k++)
        if (pierces(p[0], p[k], p[k + 1], &weights)) {
            *seed = bt_add_scaled(bt_scale(square[k], weights.y), square[k + 1], weights.z);
            return true;
        }
    double least = INFINITY;
    for (int k = 0; k < 4; k++) {
        bt_point_t side = bt_sub(p[(k + 1) % 4], p[k]);
        double share = bt_clamp(-bt_dot(p[k], side) / bt_dot(side, side), 0, 1);
        bt_point_t nearest = bt_add_scaled(p[k], side, share);
        if (bt_dot(nearest, nearest) < least) {
            least = bt_dot(nearest, nearest);
            *seed = bt_lerp(square[k], square[(k + 1) % 4], share);
        }
    }
    return least <= reach * reach;
}

/* A grazing cell is entered from the corners that face the eye most and least, too. */
static bool
blocks_from_corners(const caster_t *caster, const size_t corners[4], bt_point_t low,
                    bt_point_t size)
{
    double facing[4];
    size_t least = 0, most = 0;
    for (size_t k = 0; k < 4; k++) {
        const float *n = caster->face->grid.vertices[corners[k]].normal;
        facing[k] = bt_dot((bt_point_t){n[0], n[1], n[2]}, caster->ray->direction);
        least = facing[k] < facing[least] ? k : least;
        most = facing[k] > facing[most] ? k : most;
    }
    const size_t starts[] = {facing[least] < -1e-6 && facing[most] > -grazing ? least : 4,
                             facing[most] > 1e-6 && facing[least] < grazing ? most : 4};
    for (size_t i = 0; i < 2; i++) {
        /* A corner may be a pole, so the start is a little way in. */
        double s = starts[i] == 1 || starts[i] == 2 ? 0.99 : 0.01, t = starts[i] > 1 ? 0.99 : 0.01;
        if (starts[i] < 4 && blocks_from(caster, bt_add(low, bt_xy(s * size.x, t * size.y)), size))
            return true;
    }
    return false;
}

static bool
passes_cell(void *closure, const bt_tree_entry_t *entry)
{
    const caster_t *caster = closure;
    const bt_surface_grid_t *grid = &caster->face->grid;
    size_t corners[4];
    bt_point_t p[4], seed = {0};
    bt_cell_corners(grid, caster->face->cells[entry->number], corners);
    double bulge = bt_cell_bulge(grid, corners[0]), front = -INFINITY;
    for (size_t k = 0; k < 4; k++) {
        p[k] = bt_affine_into_frame(&caster->frame, grid->vertices[corners[k]].point);
        front = bt_max(p[k].z, front);
        p[k].z = 0;
    }
    if (front + bulge <= 0 || !find_seed(p, bulge + caster->ray->slack, &seed))
        return true;

    bt_point_t low = bt_grid_parameters(grid, corners[0]);
    bt_point_t size = bt_sub(bt_grid_parameters(grid, corners[2]), low);
    seed =
        bt_xy(bt_clamp(seed.x, 1e-3, 1 - 1e-3) * size.x, bt_clamp(seed.y, 1e-3, 1 - 1e-3) * size.y);
    return !blocks_from(caster, bt_add(low, seed), size) &&
           !blocks_from_corners(caster, corners, low, size);
}

static bool
passes_triangle(void *closure, const bt_tree_entry_t *entry)
{
    const caster_t *caster = closure;
    const bt_face_index_t *face = caster->face;
    bt_point_t p[3], seen[3], weights;
    for (size_t k = 0; k < 3; k++) {
        p[k] = face->points[face->corners[3 * entry->number + k]];
        seen[k] = seen_vector(caster, bt_sub(p[k], caster->ray->origin));
    }
    if (!pierces(seen[0], seen[1], seen[2], &weights))
        return true;
    bt_point_t u = bt_sub(p[1], p[0]), v = bt_sub(p[2], p[0]);
    return !is_in_front(caster, bt_add_scaled(bt_add_scaled(p[0], u, weights.y), v, weights.z),
                        bt_normalize(bt_cross(u, v)));
}

static bool
plane_blocks(const caster_t *caster)
{
    const bt_surface_t *surface = caster->face->surface;
    const bt_point_t *p = surface->points;
    bt_point_t u = bt_sub(p[1], p[0]), v = bt_sub(p[2], p[0]);
    bt_point_t share = step_to_axis(seen_vector(caster, bt_sub(p[0], caster->ray->origin)),
                                    seen_vector(caster, u), seen_vector(caster, v));
    const double *across = surface->knots[BT_U], *up = surface->knots[BT_V];
    bt_point_t at =
        bt_xy(across[1] + share.x * (across[2] - across[1]), up[1] + share.y * (up[2] - up[1]));
    *caster->steps += 50 + bt_region_cost(&caster->face->grid.region, at.y, at.y);
    return is_in_front(caster, bt_add_scaled(bt_add_scaled(p[0], u, share.x), v, share.y),
                       bt_normalize(bt_cross(u, v))) &&
           bt_face_holds(caster->face, at);
}

bool
bt_face_blocks(const bt_face_index_t *face, const bt_ray_t *ray, bt_hit_t *hit, double *steps)
{
    bt_point_t z = ray->direction;
    caster_t caster = {face, ray, .reciprocal = {1 / z.x, 1 / z.y, 1 / z.z}, hit, steps};
    if (!meets_box(&caster, &face->box))
        return false;
    bt_point_t x = bt_normalize(fabs(z.z) < 0.9 ? bt_xy(-z.y, z.x) : (bt_point_t){0, -z.z, z.y});
    caster.frame = (bt_affine_t){x, bt_cross(z, x), z, ray->origin};
    if (face->is_flat)
        return plane_blocks(&caster);
    return !bt_face_search(face, may_block, face->surface ? passes_cell : passes_triangle, &caster,
                           steps);
}
