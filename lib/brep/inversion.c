/* From points on a surface to its parameters (Piegl and Tiller, The NURBS Book, 6.1). */
#include "brep/inversion.h"

#include "spline/cost.h"
#include "spline/surface_curves.h"

enum {
    MOST_SEEDS = 32, /* each way */
    MOST_STEPS = 20,
    SIDE_SAMPLES = 3,
};

static bt_point_t
point_at(const bt_projector_t *projector, int along, double share, double other)
{
    double shares[2];
    shares[along] = share;
    shares[!along] = other;
    return bt_surface_point(projector->nurbs, projector->low[0] + shares[0] * projector->length[0],
                            projector->low[1] + shares[1] * projector->length[1], NULL);
}

/* Looks at the two sides that run @along. If they are one curve, the other direction is closed. */
static void
inspect_sides(bt_projector_t *projector, int along, double size)
{
    bt_box_t boxes[] = {BT_EMPTY_BOX, BT_EMPTY_BOX};
    bt_point_t *ends = projector->poles[along];
    double gap = 0;
    for (int i = 0; i < SIDE_SAMPLES; i++) {
        for (int side = 0; side < 2; side++) {
            ends[side] = point_at(projector, along, (i + 0.25) / (SIDE_SAMPLES - 0.5), side);
            bt_box_add(&boxes[side], ends[side]);
        }
        gap = bt_max(gap, bt_distance(ends[0], ends[1]));
    }
    double girth =
        bt_distance(point_at(projector, along, 0.5, 0), point_at(projector, along, 0.5, 0.5));
    for (int side = 0; side < 2; side++)
        projector->has_pole[along][side] = bt_box_size(boxes[side]) <= 1e-6 * size;
    projector->is_closed[!along] =
        gap <= 1e-4 * girth + 1e-12 * size && !projector->has_pole[along][0];
}

static bt_point_t
seed_parameters(const bt_projector_t *projector, size_t index)
{
    const size_t *count = projector->seed_count;
    size_t cell[] = {index % count[0], index / count[0]};
    bt_point_t at = {0};
    for (int d = 0; d < 2; d++)
        *bt_coordinate(&at, d) =
            projector->low[d] + projector->length[d] * ((double)cell[d] + 0.5) / (double)count[d];
    return at;
}

batten_status_t
bt_projector_init(const bt_brep_t *brep, const bt_basis_surface_t *surface,
                  bt_projector_t *projector)
{
    const bt_surface_t *nurbs = &surface->nurbs;
    bt_rect_t domain = bt_surface_domain(nurbs);
    *projector = (bt_projector_t){.brep = brep,
                                  .surface = surface,
                                  .nurbs = nurbs,
                                  .low = {domain.x, domain.y},
                                  .length = {domain.width, domain.height}};
    double size = bt_box_size(bt_surface_net_box(nurbs));
    for (int d = 0; d < 2; d++) {
        inspect_sides(projector, d, size);
        projector->seed_count[d] =
            2 * nurbs->count[d] < MOST_SEEDS ? 2 * nurbs->count[d] : MOST_SEEDS;
    }
    return bt_spend_on_geometry(brep->context, 4 * (SIDE_SAMPLES + 1) * bt_surface_cost(nurbs));
}

static double
stepped(const bt_projector_t *projector, int d, double value, double step)
{
    double low = projector->low[d], length = projector->length[d];
    value += step;
    if (projector->is_closed[d] && (value < low || value > low + length))
        return value - length * floor((value - low) / length);
    return bt_clamp(value, low, low + length);
}

static bool
is_blocked(const bt_projector_t *projector, int d, double value, double step)
{
    return !projector->is_closed[d] &&
           (step < 0 ? value <= projector->low[d]
                     : value >= projector->low[d] + projector->length[d]);
}

/* The Gauss-Newton step from @foot that covers @miss. It keeps to one direction where a side of the
 * domain blocks the other, or the surface is degenerate. */
static bt_point_t
newton_step(const bt_projector_t *projector, const bt_foot_t *foot, bt_point_t miss)
{
    const bt_point_t *slopes = foot->slopes;
    double e = bt_dot(slopes[0], slopes[0]), f = bt_dot(slopes[0], slopes[1]);
    double g = bt_dot(slopes[1], slopes[1]), area = e * g - f * f;
    double along_u = bt_dot(miss, slopes[0]), along_v = bt_dot(miss, slopes[1]);
    bt_point_t step = bt_xy((g * along_u - f * along_v) / area, (e * along_v - f * along_u) / area);
    bool is_regular = area > 1e-14 * e * g;
    if (is_regular ? is_blocked(projector, BT_V, foot->at.y, step.y) : e > g)
        step = bt_xy(along_u / e, 0);
    else if (!is_regular || is_blocked(projector, BT_U, foot->at.x, step.x))
        step = bt_xy(0, g > 0 ? along_v / g : 0);
    double excess =
        4 * bt_max(fabs(step.x) / projector->length[BT_U], fabs(step.y) / projector->length[BT_V]);
    return excess > 1 ? bt_scale(step, 1 / excess) : step;
}

/* A step that leads no nearer is halved. */
static bt_foot_t
descend(bt_projector_t *projector, bt_point_t target, double tolerance, bt_point_t start)
{
    bt_foot_t best = {.at = start, .distance = INFINITY};
    bt_point_t step = {0};
    for (int i = 0; i < MOST_STEPS; i++) {
        bt_foot_t next = {.at = bt_xy(stepped(projector, BT_U, best.at.x, step.x),
                                      stepped(projector, BT_V, best.at.y, step.y))};
        bt_point_t miss =
            bt_sub(target, bt_surface_point(projector->nurbs, next.at.x, next.at.y, next.slopes));
        next.distance = bt_norm(miss);
        projector->steps += 1.5 * bt_surface_cost(projector->nurbs);
        if (next.distance <= tolerance)
            return next;
        bool is_nearer = next.distance < best.distance;
        best = is_nearer ? next : best;
        step = is_nearer ? newton_step(projector, &best, miss) : bt_scale(step, 0.5);
        if (!(bt_norm(bt_add_scaled(bt_scale(best.slopes[0], step.x), best.slopes[1], step.y)) >
              tolerance))
            break;
    }
    return best;
}

static size_t
nearest_of(bt_projector_t *projector, const bt_point_t *points, size_t count, bt_point_t target)
{
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        bt_point_t offset = bt_sub(points[i], target);
        if (bt_dot(offset, offset) < least) {
            least = bt_dot(offset, offset);
            nearest = i;
        }
    }
    projector->steps += (double)count;
    return nearest;
}

/* The Greville abscissae of the nearest control point. */
static bt_point_t
guess_from_net(bt_projector_t *projector, bt_point_t target)
{
    const bt_surface_t *nurbs = projector->nurbs;
    size_t row = nurbs->count[BT_U];
    size_t nearest = nearest_of(projector, nurbs->points, row * nurbs->count[BT_V], target);
    bt_point_t at = {0};
    for (int d = 0; d < 2; d++) {
        const double *knots = nurbs->knots[d] + (d == BT_U ? nearest % row : nearest / row);
        for (int i = 1; i <= nurbs->degree[d]; i++)
            *bt_coordinate(&at, d) += knots[i] / nurbs->degree[d];
    }
    return at;
}

/* The nearest of a grid of points, which is made when it is first needed. */
static bt_point_t
guess_from_grid(bt_projector_t *projector, bt_point_t target)
{
    size_t count = projector->seed_count[0] * projector->seed_count[1];
    for (; projector->seeds_made < count; projector->seeds_made++) {
        bt_point_t at = seed_parameters(projector, projector->seeds_made);
        projector->seeds[projector->seeds_made] =
            bt_surface_point(projector->nurbs, at.x, at.y, NULL);
        projector->steps += bt_surface_cost(projector->nurbs);
    }
    return seed_parameters(projector, nearest_of(projector, projector->seeds, count, target));
}

/* A search that starts afresh must do clearly better to be believed. */
static void
try_start(bt_projector_t *projector, bt_point_t target, double size, bt_point_t start,
          bt_foot_t *best)
{
    bt_foot_t foot = descend(projector, target, 1e-6 * size, start);
    if (foot.distance < 0.9 * best->distance)
        *best = foot;
}

bt_foot_t
bt_invert(bt_projector_t *projector, bt_point_t target, double size, const bt_point_t *guess)
{
    bt_foot_t best = {.distance = INFINITY};
    if (projector->surface->analytic) {
        best.at = bt_analytic_parameters(projector->surface, target);
        best.distance = bt_distance(
            target, bt_surface_point(projector->nurbs, best.at.x, best.at.y, best.slopes));
        projector->steps += 2 * bt_surface_cost(projector->nurbs);
        return best;
    }
    if (guess)
        try_start(projector, target, size, *guess, &best);
    double guessed = best.distance, near = (guess ? 1e-3 : 1e-5) * size;
    if (!(best.distance <= near))
        try_start(projector, target, size, guess_from_net(projector, target), &best);
    if (!(best.distance <= near)) {
        if (!projector->seeds)
            projector->seeds =
                bt_arena_alloc(projector->brep->arena,
                               projector->seed_count[0] * projector->seed_count[1], sizeof target);
        projector->lacks_memory |= !projector->seeds;
        if (projector->seeds)
            try_start(projector, target, size, guess_from_grid(projector, target), &best);
    }
    best.has_jumped = guess && best.distance < guessed;
    return best;
}

batten_status_t
bt_projector_settle(bt_projector_t *projector)
{
    double steps = projector->steps;
    projector->steps = 0;
    return projector->lacks_memory ? BATTEN_ERROR_MEMORY
                                   : bt_spend_on_geometry(projector->brep->context, steps);
}
