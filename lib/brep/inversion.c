/* From points on a surface to its parameters (Piegl and Tiller, The NURBS Book, 6.1). */
#include "brep/inversion.h"

#include "spline/cost.h"
#include "spline/surface_curves.h"

enum {
    MOST_SEEDS = 32, /* each way */
    MOST_STEPS = 20,
    SIDE_SAMPLES = 5,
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
    double gap = 0;
    for (int i = 0; i < SIDE_SAMPLES; i++) {
        bt_point_t *ends = projector->poles[along];
        for (int side = 0; side < 2; side++) {
            ends[side] = point_at(projector, along, i / (SIDE_SAMPLES - 1.), side);
            bt_box_add(&boxes[side], ends[side]);
        }
        gap = bt_max(gap, bt_distance(ends[0], ends[1]));
    }
    projector->is_closed[!along] = gap <= 1e-6 * size;
    for (int side = 0; side < 2; side++)
        projector->has_pole[along][side] = bt_box_size(boxes[side]) <= 1e-6 * size;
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
bt_projector_init(const bt_brep_t *brep, const bt_surface_t *nurbs, bt_projector_t *projector)
{
    bt_rect_t domain = bt_surface_domain(nurbs);
    *projector = (bt_projector_t){.brep = brep,
                                  .nurbs = nurbs,
                                  .low = {domain.x, domain.y},
                                  .length = {domain.width, domain.height}};
    double size = bt_box_size(bt_surface_net_box(nurbs));
    for (int d = 0; d < 2; d++) {
        inspect_sides(projector, d, size);
        projector->seed_count[d] =
            2 * nurbs->count[d] < MOST_SEEDS ? 2 * nurbs->count[d] : MOST_SEEDS;
    }
    size_t count = projector->seed_count[0] * projector->seed_count[1];
    batten_status_t status = bt_spend_on_geometry(
        brep->context, (double)(count + 4 * (size_t)SIDE_SAMPLES) * bt_surface_cost(nurbs));
    if (status)
        return status;
    projector->seeds = bt_arena_alloc(brep->arena, count, sizeof *projector->seeds);
    if (!projector->seeds)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++) {
        bt_point_t at = seed_parameters(projector, i);
        projector->seeds[i] = bt_surface_point(nurbs, at.x, at.y, NULL);
    }
    return BATTEN_OK;
}

static double
stepped(const bt_projector_t *projector, int d, double value, double step)
{
    double low = projector->low[d], length = projector->length[d];
    value += bt_clamp(step, -length / 4, length / 4);
    if (projector->is_closed[d] && (value < low || value > low + length))
        return value - length * floor((value - low) / length);
    return bt_clamp(value, low, low + length);
}

/* Gauss-Newton steps from *@at. Returns the distance that is left. A failure of the limit on work
 * stays in the context. */
static double
descend(const bt_projector_t *projector, bt_point_t target, double tolerance, bt_point_t *at)
{
    double best = INFINITY;
    bt_point_t next = *at;
    double cost = 1.5 * bt_surface_cost(projector->nurbs);
    for (int i = 0; i < MOST_STEPS && !bt_spend_on_geometry(projector->brep->context, cost); i++) {
        bt_point_t slopes[2];
        bt_point_t miss =
            bt_sub(target, bt_surface_point(projector->nurbs, next.x, next.y, slopes));
        double distance = bt_norm(miss);
        if (!(distance < best)) {
            next = bt_lerp(*at, next, 0.5);
            continue;
        }
        bool has_settled = distance <= tolerance || best - distance <= tolerance;
        best = distance;
        *at = next;
        double e = bt_dot(slopes[0], slopes[0]), f = bt_dot(slopes[0], slopes[1]);
        double g = bt_dot(slopes[1], slopes[1]), area = e * g - f * f;
        if (has_settled || !(area > 0))
            break;
        double along_u = bt_dot(miss, slopes[0]), along_v = bt_dot(miss, slopes[1]);
        double du = (g * along_u - f * along_v) / area, dv = (e * along_v - f * along_u) / area;
        if (bt_norm(bt_add_scaled(bt_scale(slopes[0], du), slopes[1], dv)) <= tolerance)
            break;
        next = bt_xy(stepped(projector, BT_U, at->x, du), stepped(projector, BT_V, at->y, dv));
    }
    return best;
}

/* Starts from @guess, if there is one, and afresh if that leads nowhere near. */
static bt_point_t
invert(const bt_projector_t *projector, bt_point_t target, double size, const bt_point_t *guess)
{
    bt_point_t at = guess ? *guess : bt_xy(0, 0);
    double distance = guess ? descend(projector, target, 1e-6 * size, &at) : INFINITY;
    if (distance <= 1e-3 * size)
        return at;

    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < projector->seed_count[0] * projector->seed_count[1]; i++) {
        bt_point_t offset = bt_sub(projector->seeds[i], target);
        if (bt_dot(offset, offset) < least) {
            least = bt_dot(offset, offset);
            nearest = i;
        }
    }
    bt_point_t fresh = seed_parameters(projector, nearest);
    return descend(projector, target, 1e-6 * size, &fresh) < 0.9 * distance ? fresh : at;
}

/* A side of the domain that is one point, where the parameter @along means nothing. */
typedef struct {
    int along, side;
} pole_t;

static bool
find_pole(const bt_projector_t *projector, bt_point_t point, double size, pole_t *pole)
{
    for (int i = 0; i < 4; i++)
        if (projector->has_pole[i / 2][i % 2] &&
            bt_distance(point, projector->poles[i / 2][i % 2]) <= 1e-4 * size) {
            *pole = (pole_t){i / 2, i % 2};
            return true;
        }
    return false;
}

static bt_point_t
unwrap(const bt_projector_t *projector, bt_point_t at, bt_point_t last)
{
    for (int d = 0; d < 2; d++)
        if (projector->is_closed[d])
            *bt_coordinate(&at, d) +=
                projector->length[d] *
                round((*bt_coordinate(&last, d) - *bt_coordinate(&at, d)) / projector->length[d]);
    return at;
}

/* Goes from @last along the side of a pole to *@at, the way that keeps the domain on the left. */
static bool
cross_pole(const bt_projector_t *projector, pole_t pole, bt_point_t last, bt_point_t *at,
           bt_array_t *parameters)
{
    int d = pole.along;
    double forwards = (d == BT_U) == (pole.side == 0) ? 1 : -1;
    if (projector->is_closed[d] && forwards * (*bt_coordinate(at, d) - *bt_coordinate(&last, d)) <=
                                       1e-4 * projector->length[d])
        *bt_coordinate(at, d) += forwards * projector->length[d];
    bt_point_t ends[] = {last, *at};
    for (int i = 0; i < 2; i++)
        *bt_coordinate(&ends[i], !d) = projector->low[!d] + pole.side * projector->length[!d];
    return bt_array_append(parameters, ends, 2, sizeof *ends);
}

/* A loop through a pole does not go around the surface; if it seems to, it was crossed the wrong
 * way. Points from @crossed on come after that. */
static void
cancel_winding(const bt_projector_t *projector, int d, bt_point_t *points, size_t crossed,
               size_t count)
{
    double period = projector->length[d];
    double excess =
        period *
        round((*bt_coordinate(&points[count - 1], d) - *bt_coordinate(points, d)) / period);
    for (size_t i = crossed; projector->is_closed[d] && i < count; i++)
        *bt_coordinate(&points[i], d) -= excess;
}

batten_status_t
bt_project_loop(const bt_projector_t *projector, const bt_point_t *points, size_t count,
                bt_array_t *parameters)
{
    double size = bt_box_size(bt_box_around(points, count));
    pole_t pole = {0};
    size_t start = 0, first = parameters->count, crossed = 0;
    while (start < count && find_pole(projector, points[start], size, &pole))
        start++;

    bt_point_t guess = {0}, last = {0};
    bool is_at_pole = false;
    for (size_t i = 0; start < count && i <= count; i++) {
        bt_point_t point = points[(start + i) % count];
        if (find_pole(projector, point, size, &pole)) {
            is_at_pole = true;
            continue;
        }
        guess = invert(projector, point, size, i == 0 || is_at_pole ? NULL : &guess);
        if (projector->brep->context->error.status)
            return projector->brep->context->error.status;
        bt_point_t at = i == 0 ? guess : unwrap(projector, guess, last);
        if (is_at_pole) {
            crossed = parameters->count - first + 1;
            if (!cross_pole(projector, pole, last, &at, parameters))
                return BATTEN_ERROR_MEMORY;
        }
        if (!bt_array_append(parameters, &at, 1, sizeof at))
            return BATTEN_ERROR_MEMORY;
        last = at;
        is_at_pole = false;
    }
    if (crossed)
        cancel_winding(projector, pole.along, (bt_point_t *)parameters->items + first, crossed,
                       parameters->count - first);
    return BATTEN_OK;
}
