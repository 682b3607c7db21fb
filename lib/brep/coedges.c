#include "brep/coedges.h"

#include "brep/surfaces.h"
#include "spline/cost.h"
#include "spline/knots.h"
#include "spline/surface_curves.h"
#include "spline/toolkit/construct.h"
#include "spline/toolkit/edit.h"

#include <batten/measure.h>

/* As shares of a loop's size: how far it may be from its edges, and how far it is from its true
 * place because of rounding and of point inversion. */
#define GAP 2e-3
#define NOISE 1e-5
#define SAG 0.1     /* how far a chord may be from its arc, as a share of its length */
#define CORNER 0.35 /* radians */

typedef struct {
    bt_curve_t curve;
    bool has_whole_use;
    size_t divider; /* the face that was the first to use it, and only in parts; or 0 */
} edge_t;

batten_status_t
bt_edge_pool_add(bt_edge_pool_t *pool, const bt_path_t *path)
{
    for (const bt_contour_t *c = path->contours; c < path->contours + path->count; c++)
        for (size_t i = 0; i < c->count; i++)
            if (!bt_array_append(&pool->edges, &(edge_t){.curve = c->curves[i]}, 1, sizeof(edge_t)))
                return BATTEN_ERROR_MEMORY;
    return BATTEN_OK;
}

void
bt_edge_pool_release(bt_edge_pool_t *pool)
{
    bt_array_release(&pool->edges);
    bt_box_tree_release(&pool->tree);
}

static batten_status_t
index_edges(bt_edge_pool_t *pool)
{
    if (pool->tree.branches)
        return BATTEN_OK;
    if (!bt_box_tree_begin(&pool->tree, pool->edges.count, true))
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < pool->edges.count; i++) {
        bt_box_t box = bt_curve_control_box(&((const edge_t *)pool->edges.items)[i].curve);
        pool->tree.entries[i].pair = (bt_pair_t){box.low, box.high};
    }
    return bt_box_tree_build(&pool->tree) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* A failure of the limit on work stays in the context. */
static double
nearest(bt_context_t *context, const bt_curve_t *curve, bt_point_t point)
{
    if (bt_spend(context, BT_ON_WORK, bt_nearest_cost(curve), 0))
        return bt_curve_first_parameter(curve);
    return batten_curve_nearest(curve, point);
}

static double
distance_to(bt_context_t *context, const bt_curve_t *curve, bt_point_t point)
{
    return bt_distance(point, bt_curve_point(curve, nearest(context, curve, point)));
}

/* The search for the edge that three points lie on. */
typedef struct {
    bt_context_t *context;
    bt_edge_pool_t *pool;
    bt_point_t start, middle, end;
    double sag;      /* by which the middle may miss */
    double distance; /* of the best so far, or the most that will do */
    edge_t *best;
} match_t;

static void
try_edge(match_t *match, edge_t *edge)
{
    double distance = distance_to(match->context, &edge->curve, match->middle) - match->sag;
    for (int i = 0; i < 2 && distance < match->distance; i++)
        distance = bt_max(distance,
                          distance_to(match->context, &edge->curve, i ? match->end : match->start));
    if (distance < match->distance) {
        match->distance = distance;
        match->best = edge;
    }
}

static bool
try_entry(void *closure, const bt_tree_entry_t *entry)
{
    match_t *match = closure;
    try_edge(match, (edge_t *)match->pool->edges.items + entry->number);
    return !match->context->error.status;
}

static edge_t *
find_edge(match_t match)
{
    bt_box_tree_near(&match.pool->tree, (bt_box_t){match.middle, match.middle},
                     match.distance + match.sag, try_entry, &match);
    return match.best;
}

batten_status_t
bt_edge_pool_claim(bt_context_t *context, bt_edge_pool_t *pool, const bt_path_t *boundary)
{
    if (index_edges(pool))
        return BATTEN_ERROR_MEMORY;
    for (const bt_contour_t *c = boundary->contours; c < boundary->contours + boundary->count; c++)
        for (const bt_curve_t *curve = c->curves; curve < c->curves + c->count; curve++) {
            edge_t *edge = find_edge((match_t){
                context, pool, bt_curve_start(curve), bt_curve_point_at_share(curve, 0.5),
                bt_curve_end(curve), .distance = GAP * bt_box_size(bt_curve_control_box(curve))});
            if (edge)
                edge->has_whole_use = true;
        }
    return context->error.status;
}

typedef struct {
    bt_context_t *context;
    bt_arena_t *arena;
    bt_edge_pool_t *pool;
    const bt_surface_t *surface;
    bt_array_t *coedges;
    bt_point_t extent; /* of the loop, in u and in v */
    double size;       /* of the loop, in space */
} tracer_t;

static bt_point_t
lift(const tracer_t *tracer, bt_point_t at)
{
    return bt_surface_point(tracer->surface, at.x, at.y, NULL);
}

static bt_point_t
lift_share(const tracer_t *tracer, const bt_curve_t *pcurve, double share)
{
    return lift(tracer, bt_curve_point_at_share(pcurve, share));
}

static match_t
match_for(const tracer_t *tracer, const bt_curve_t *pcurve)
{
    match_t match = {tracer->context, tracer->pool, lift_share(tracer, pcurve, 0),
                     lift_share(tracer, pcurve, 0.5), .end = lift_share(tracer, pcurve, 1)};
    double length = bt_distance(match.start, match.middle) + bt_distance(match.middle, match.end);
    match.sag = pcurve->degree == 1 ? bt_min(SAG * length, 5 * GAP * tracer->size) : 0;
    match.distance = bt_min(GAP * tracer->size, 2 * SAG * length);
    return match;
}

/* Stores the part of a closed @curve from @from on to @to, which may lie past its end. */
static batten_status_t
cut_round(bt_arena_t *arena, const bt_curve_t *curve, double from, double to, bt_curve_t *part)
{
    double first = bt_curve_first_parameter(curve), last = bt_curve_last_parameter(curve);
    if (to <= last)
        return bt_curve_trim(arena, curve, from, to, part);
    bt_curve_t parts[2];
    batten_status_t status = bt_curve_trim(arena, curve, from, last, &parts[0]);
    if (!status)
        status = bt_curve_trim(arena, curve, first, first + (to - last), &parts[1]);
    return status ? status : bt_curve_concatenate(arena, parts, BT_COUNT(parts), part);
}

/* Gives @coedge the part of @edge that its pcurve runs along, the same way round. */
static batten_status_t
take_part(const tracer_t *tracer, edge_t *edge, bt_coedge_t *coedge)
{
    const bt_curve_t *curve = &edge->curve;
    double first = bt_curve_first_parameter(curve), last = bt_curve_last_parameter(curve), t[4];
    double slack = GAP * bt_min(tracer->size, bt_box_size(bt_curve_control_box(curve)));
    bt_point_t start = bt_curve_start(curve), end = bt_curve_end(curve), points[4];
    bool is_closed = bt_distance(start, end) <= slack;
    for (int i = 0; i < 4; i++) {
        points[i] = lift_share(tracer, &coedge->pcurve, i / 3.0);
        t[i] = i % 3 == 0 && bt_distance(points[i], start) <= slack ? first
               : i % 3 == 0 && bt_distance(points[i], end) <= slack
                   ? last
                   : nearest(tracer->context, curve, points[i]);
    }
    bool goes_round = is_closed && bt_distance(points[0], points[3]) <= slack;
    bool is_reversed = is_closed && (t[1] < t[0]) != (t[2] < t[0]) ? t[1] < t[0] : t[2] < t[1];
    double from = t[is_reversed ? 3 : 0], to = goes_round ? from : t[is_reversed ? 0 : 3];
    bool is_whole = goes_round || (from == first && to == last);

    if (!is_whole && !edge->has_whole_use && !edge->divider)
        edge->divider = tracer->pool->face;
    edge->has_whole_use |= is_whole && !edge->divider;
    coedge->is_drawn =
        is_whole ? !edge->divider : edge->divider > 0 && edge->divider == tracer->pool->face;

    to = to > from || !is_closed ? to : to == first ? last : to + (last - first);
    batten_status_t status = cut_round(tracer->arena, curve, from, to, &coedge->curve);
    return status || !is_reversed ? status
                                  : bt_curve_reverse(tracer->arena, &coedge->curve, &coedge->curve);
}

/* Scales a point to the unit square, since the scales of u and v may be far apart. */
static bt_point_t
in_square(const tracer_t *tracer, bt_point_t at)
{
    return bt_xy(at.x / tracer->extent.x, at.y / tracer->extent.y);
}

static bool
is_straight(const tracer_t *tracer, const bt_curve_t *pcurve)
{
    bt_point_t start = in_square(tracer, bt_curve_start(pcurve)),
               end = in_square(tracer, bt_curve_end(pcurve));
    for (size_t i = 0; i < pcurve->count; i++)
        if (!(bt_segment_distance2(in_square(tracer, pcurve->points[i]), start, end) <=
              NOISE * NOISE))
            return false;
    return true;
}

/* Whether the vertices of a polyline are on @edge but its sides are not, as when it was sampled. */
static bool
is_sampled(const tracer_t *tracer, const bt_curve_t *polyline, const edge_t *edge)
{
    for (size_t i = 1; edge && polyline->count > 3 && i < polyline->count;
         i += 1 + polyline->count / 4) {
        bt_point_t middle =
            lift(tracer, bt_lerp(polyline->points[i - 1], polyline->points[i], 0.5));
        if (distance_to(tracer->context, &edge->curve, middle) > NOISE / 4 * tracer->size)
            return true;
    }
    return false;
}

static batten_status_t
smooth_polyline(const tracer_t *tracer, const edge_t *edge, bt_curve_t *pcurve)
{
    bt_point_t ends[] = {bt_curve_start(pcurve), bt_curve_end(pcurve)};
    if (is_straight(tracer, pcurve)) {
        bt_point_t step = in_square(tracer, bt_sub(ends[1], ends[0]));
        ends[1].x = fabs(step.x) <= NOISE * bt_min(1, 10 * fabs(step.y)) ? ends[0].x : ends[1].x;
        ends[1].y = fabs(step.y) <= NOISE * bt_min(1, 10 * fabs(step.x)) ? ends[0].y : ends[1].y;
        return bt_curve_from_points(tracer->arena, ends, 2, pcurve);
    }
    if (!is_sampled(tracer, pcurve, edge))
        return BATTEN_OK;

    bt_affine_t back = bt_affine_from_matrix(bt_scaling(tracer->extent.x, tracer->extent.y));
    bt_point_t *points = bt_arena_alloc(tracer->arena, pcurve->count, sizeof *points);
    for (size_t i = 0; points && i < pcurve->count; i++)
        points[i] = in_square(tracer, pcurve->points[i]);
    bt_curve_t fit;
    batten_status_t status = points ? bt_curve_approximate(tracer->arena, points, pcurve->count,
                                                           2 * NOISE, CORNER, &fit, NULL)
                                    : BATTEN_ERROR_MEMORY;
    if (status || fit.count > pcurve->count)
        return status == BATTEN_ERROR_MEMORY ? status : BATTEN_OK;
    return bt_curve_transform(tracer->arena, &fit, &back, pcurve);
}

/* Whether @pcurve lies along a side of the domain where the surface meets itself. */
static bool
is_seam(const tracer_t *tracer, const bt_curve_t *pcurve)
{
    bt_rect_t domain = bt_surface_domain(tracer->surface);
    bt_point_t at = bt_curve_point_at_share(pcurve, 0.5);
    const bt_point_t opposite[] = {bt_xy(2 * domain.x + domain.width - at.x, at.y),
                                   bt_xy(at.x, 2 * domain.y + domain.height - at.y)};
    for (int d = BT_U; d <= BT_V && pcurve->count == 2; d++)
        if (bt_distance(at, opposite[d]) >
                (1 - 10 * NOISE) * (d == BT_U ? domain.width : domain.height) &&
            bt_distance(lift(tracer, at), lift(tracer, opposite[d])) <= GAP * tracer->size)
            return true;
    return false;
}

static bool
is_point(const tracer_t *tracer, const bt_curve_t *pcurve)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (int i = 0; i < 4; i++)
        bt_box_add(&box, lift_share(tracer, pcurve, i / 3.0));
    return bt_box_size(box) <= NOISE * tracer->size;
}

/* @edge is the one that @pcurve runs along, or NULL. */
static batten_status_t
add_coedge(const tracer_t *tracer, bt_curve_t pcurve, edge_t *edge)
{
    bt_coedge_t coedge = {.pcurve = pcurve};
    batten_status_t status =
        pcurve.degree == 1 ? smooth_polyline(tracer, edge, &coedge.pcurve) : BATTEN_OK;
    if (!status && !is_point(tracer, &coedge.pcurve)) {
        status = edge ? take_part(tracer, edge, &coedge) : BATTEN_ERROR_ARGUMENT;
        if (status == BATTEN_ERROR_ARGUMENT) {
            coedge.is_drawn = !is_seam(tracer, &coedge.pcurve);
            status = bt_surface_lift(tracer->context, tracer->arena, tracer->surface,
                                     &coedge.pcurve, &coedge.curve);
        }
    }
    if (status || (status = tracer->context->error.status))
        return status;
    return bt_array_append(tracer->coedges, &coedge, 1, sizeof coedge) ? BATTEN_OK
                                                                       : BATTEN_ERROR_MEMORY;
}

static bt_curve_t
polyline_at(bt_point_t *points, size_t count)
{
    return (bt_curve_t){.degree = 1, .count = count, .points = points};
}

static bool
is_corner(const tracer_t *tracer, const bt_point_t *vertex)
{
    bt_point_t in = in_square(tracer, bt_sub(vertex[0], vertex[-1])),
               out = in_square(tracer, bt_sub(vertex[1], vertex[0]));
    return bt_dot(in, out) < cos(CORNER) * bt_norm(in) * bt_norm(out);
}

/* Whether a polyline that has followed @edge from @start leaves it at @vertex. It can do so only at
 * an end or at a corner. A closed edge is followed through its own end until it has gone round. */
static bool
leaves_edge(const tracer_t *tracer, edge_t *edge, bt_point_t *start, bt_point_t *vertex)
{
    bt_curve_t next = polyline_at(vertex, 2);
    if (!edge)
        return is_corner(tracer, vertex) || find_edge(match_for(tracer, &next));
    bt_point_t point = lift(tracer, *vertex);
    double near = bt_min(GAP * tracer->size, bt_distance(point, lift(tracer, vertex[1])) / 4) +
                  NOISE * tracer->size;
    bool is_at_end = bt_distance_to_ends(point, &edge->curve) <= near;
    if (!is_at_end && !is_corner(tracer, vertex))
        return false;
    bool is_closed = bt_distance(bt_curve_start(&edge->curve), bt_curve_end(&edge->curve)) <= near;
    if (is_at_end && (!is_closed || bt_distance(point, lift(tracer, *start)) <= near))
        return true;
    match_t match = match_for(tracer, &next);
    try_edge(&match, edge);
    return !match.best;
}

/* Copies the vertices of @polyline, but for those that repeat the one before. */
static bt_point_t *
distinct_vertices(const tracer_t *tracer, const bt_curve_t *polyline, size_t *count)
{
    bt_point_t *points =
        bt_arena_copy(tracer->arena, polyline->points, polyline->count, sizeof *points);
    *count = 1;
    for (size_t i = 1; points && i < polyline->count; i++)
        if (bt_norm(in_square(tracer, bt_sub(points[i], points[*count - 1]))) > NOISE)
            points[(*count)++] = points[i];
    return points;
}

static batten_status_t
add_polyline(const tracer_t *tracer, const bt_curve_t *polyline)
{
    size_t count;
    bt_point_t *points = distinct_vertices(tracer, polyline, &count);
    batten_status_t status = points
                                 ? bt_spend(tracer->context, BT_ON_WORK,
                                            3 * (double)count * bt_surface_cost(tracer->surface), 0)
                                 : BATTEN_ERROR_MEMORY;
    for (size_t first = 0, last; !status && first + 1 < count; first = last) {
        bt_curve_t side = polyline_at(points + first, 2);
        edge_t *edge = find_edge(match_for(tracer, &side));
        for (last = first + 1;
             last + 1 < count && !leaves_edge(tracer, edge, points + first, points + last);)
            last++;
        status = add_coedge(tracer, polyline_at(points + first, last - first + 1), edge);
    }
    return status;
}

/* A polygon may start in the middle of an edge. This gives it a start where it has a corner. */
static batten_status_t
start_at_corner(const tracer_t *tracer, bt_curve_t *polygon)
{
    size_t count, corner = 1;
    bt_point_t *points = distinct_vertices(tracer, polygon, &count);
    bt_point_t *turned = bt_arena_alloc(tracer->arena, count, sizeof *turned);
    if (!points || !turned)
        return BATTEN_ERROR_MEMORY;
    while (corner + 1 < count && !is_corner(tracer, points + corner))
        corner++;
    if (corner + 1 >= count ||
        bt_norm(in_square(tracer, bt_sub(points[0], points[count - 1]))) > NOISE)
        return BATTEN_OK;
    for (size_t i = 0; i < count; i++)
        turned[i] = points[(corner + i) % (count - 1)];
    *polygon = polyline_at(turned, count);
    return BATTEN_OK;
}

static void
measure_loop(tracer_t *tracer, const bt_contour_t *loop)
{
    enum {
        SAMPLES = 16
    };
    bt_box_t flat = BT_EMPTY_BOX, lifted = BT_EMPTY_BOX;
    for (const bt_curve_t *curve = loop->curves; curve < loop->curves + loop->count; curve++) {
        bt_box_add_box(&flat, bt_curve_control_box(curve));
        for (int i = 0; i < SAMPLES; i++)
            bt_box_add(&lifted, lift_share(tracer, curve, (double)i / SAMPLES));
    }
    tracer->extent = bt_sub(flat.high, flat.low);
    tracer->size = bt_box_size(lifted);
}

batten_status_t
bt_find_coedges(bt_context_t *context, bt_arena_t *arena, bt_edge_pool_t *pool,
                const bt_surface_t *surface, const bt_contour_t *loop, bt_array_t *coedges)
{
    tracer_t tracer = {context, arena, pool, surface, .coedges = coedges};
    measure_loop(&tracer, loop);
    if (!(tracer.extent.x > 0 && tracer.extent.y > 0))
        return BATTEN_OK;
    batten_status_t status = index_edges(pool);
    for (size_t i = 0; !status && i < loop->count; i++) {
        bt_curve_t pcurve = loop->curves[i];
        if (pcurve.degree > 1)
            status = add_coedge(&tracer, pcurve, find_edge(match_for(&tracer, &pcurve)));
        else if (loop->count > 1 || !(status = start_at_corner(&tracer, &pcurve)))
            status = add_polyline(&tracer, &pcurve);
    }
    return status;
}
