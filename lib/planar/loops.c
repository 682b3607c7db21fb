/* Cutting the loops out of a raw offset.
 *
 * The raw offset is sliced wherever it crosses itself. A slice is then either clear of the source
 * all along or too close all along, and the clear ones link up by changing branch at each crossing.
 * An open source is offset there and back, since the far side and the ends may be what cuts it.
 *
 * A position on the raw offset is the index of a piece plus the piece's parameter. */
#include "planar/offset.h"

#include "base/error.h"
#include "planar/chords.h"
#include "spline/knots.h"
#include "spline/toolkit/measure.h"

#include <stdint.h>
#include <stdlib.h>

enum {
    /* The work is counted in looks at a box. It may grow with the square of the source, so it is
     * held to the first number, and the second for each control point. */
    MAX_EFFORT = 100000000,
    EFFORT_PER_POINT = 2000,
    CROSSING_EFFORT = 150,
    CHORD_EFFORT = 100,
    APPROACH_EFFORT = 100, /* for each degree above 1 */
    NEWTON_STEPS = 8,
};

#define NONE SIZE_MAX

/* Where a slice starts. It runs to the next cut. */
typedef struct {
    double at;
    size_t crossing; /* shared with the cut on the other branch; NONE at the start and the end */
    size_t partner;  /* the index of that cut, or NONE */
    size_t next;     /* the slice that follows, or NONE */
    double length;   /* roughly */
    bool is_clear, is_followed, is_traced, is_passed;
} cut_t;

typedef struct {
    size_t first;
    double length;
    bool closed, is_kept;
} route_t;

typedef struct {
    bt_offset_t offset;
    batten_error_t *error;
    bt_arena_t arena;
    bt_array_t pieces; /* of bt_offset_piece_t */
    size_t wanted;     /* how many are on the side that was asked for */
    double clearance;  /* the distance, less what the pieces may be off by */
    bt_chords_t source, raw;
    bt_array_t cuts, routes;
    size_t crossings;
    double effort, most_effort; /* the first is beside that of the searches */
    const bt_chord_t *chord;    /* whose crossings are being sought */
    bt_point_t probe;           /* whose clearance is being tested */
} trimming_t;

static const bt_offset_piece_t *
piece_at(const trimming_t *work, size_t index)
{
    return (const bt_offset_piece_t *)work->pieces.items + index % work->pieces.count;
}

static bt_point_t
point_at(const trimming_t *work, double at)
{
    size_t index = at < (double)work->wanted ? (size_t)at : work->wanted - 1;
    return bt_curve_point(&piece_at(work, index)->curve, at - (double)index);
}

static batten_status_t
check_effort(const trimming_t *work)
{
    size_t chords = work->source.chords.count + work->raw.chords.count;
    size_t steps = work->source.tree.looks + work->raw.tree.looks + CHORD_EFFORT * chords +
                   CROSSING_EFFORT * work->crossings;
    if (work->effort + (double)steps <= work->most_effort)
        return BATTEN_OK;
    return bt_error(work->error, BATTEN_ERROR_ARGUMENT,
                    "the offset is too intricate; simplify the curve first, or try a larger "
                    "tolerance");
}

static batten_status_t
make_raw_offset(trimming_t *work)
{
    bt_offset_t offset = work->offset;
    batten_status_t status = bt_offset_raw(&work->arena, &offset, &work->pieces, work->error);
    work->wanted = work->pieces.count;
    if (status != BATTEN_OK || offset.closed || work->wanted == 0)
        return status;

    bt_curve_t *both = bt_arena_alloc(&work->arena, 2 * offset.count, sizeof *both);
    if (!both)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < offset.count; i++) {
        both[i] = offset.curves[i];
        if (bt_curve_reverse(&work->arena, &both[i], &both[2 * offset.count - 1 - i]))
            return BATTEN_ERROR_MEMORY;
    }
    offset.curves = both;
    offset.count *= 2;
    offset.closed = true;
    work->pieces.count = 0;
    return bt_offset_raw(&work->arena, &offset, &work->pieces, work->error);
}

/* At a slight inner corner the two sides cross at a slight angle, close to their ends. */
static double
end_length(const bt_offset_piece_t *neighbour)
{
    if (!neighbour->is_inner)
        return INFINITY;
    return bt_distance(bt_curve_start(&neighbour->curve), bt_curve_end(&neighbour->curve)) / 4;
}

static batten_status_t
index_chords(trimming_t *work)
{
    const bt_offset_t *offset = &work->offset;
    double distance = fabs(offset->distance), slack = 1e-9 * distance;
    work->source.most = work->raw.most = (size_t)(work->most_effort / CHORD_EFFORT) + 1;
    for (size_t i = 0; i < offset->count; i++)
        if (bt_chords_add(&work->source, &offset->curves[i], i, distance / 16, NULL))
            return check_effort(work) ? BATTEN_ERROR_ARGUMENT : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < work->pieces.count; i++) {
        const bt_offset_piece_t *piece = piece_at(work, i);
        const double ends[2] = {end_length(piece_at(work, i + work->pieces.count - 1)),
                                end_length(piece_at(work, i + 1))};
        slack = bt_max(slack, piece->is_exact ? 1e-13 * bt_norm(piece->curve.points[0])
                                              : 1.25 * offset->tolerance);
        if (!piece->is_inner &&
            bt_chords_add(&work->raw, &piece->curve, i, offset->tolerance, ends))
            return check_effort(work) ? BATTEN_ERROR_ARGUMENT : BATTEN_ERROR_MEMORY;
    }
    work->clearance = distance - slack - 1e-8 * distance;
    return bt_chords_index(&work->source) ? BATTEN_ERROR_MEMORY : bt_chords_index(&work->raw);
}

static double
side_of(const bt_chord_t *chord, bt_point_t point)
{
    return bt_cross(bt_sub(chord->end, chord->start), bt_sub(point, chord->start)).z;
}

/* Whether @b passes the line of @a, and if so at which parameter. A point on the line counts as
 * being on one side, so a crossing at the end of a chord is found once. */
static bool
passes(const bt_chord_t *a, const bt_chord_t *b, double *t)
{
    double start = side_of(a, b->start), end = side_of(a, b->end);
    if ((start > 0) == (end > 0))
        return false;
    *t = b->from + (b->to - b->from) * start / (start - end);
    return true;
}

/* Newton's method, from where the chords cross to where the curves do. */
static void
polish(const bt_curve_t *a, const bt_curve_t *b, double t[2])
{
    double trial[2] = {t[0], t[1]}, best = INFINITY;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        bt_point_t p[2], q[2];
        bt_curve_derivatives(a, trial[0], 1, p);
        bt_curve_derivatives(b, trial[1], 1, q);
        bt_point_t gap = bt_sub(q[0], p[0]);
        if (!(bt_norm(gap) < best))
            return;
        best = bt_norm(gap);
        t[0] = trial[0];
        t[1] = trial[1];
        double turn = bt_cross(p[1], q[1]).z;
        trial[0] = bt_clamp(t[0] + bt_cross(gap, q[1]).z / turn, 0, 1);
        trial[1] = bt_clamp(t[1] + bt_cross(gap, p[1]).z / turn, 0, 1);
    }
}

static bool
add_cut(trimming_t *work, double at, size_t crossing)
{
    cut_t cut = {at, crossing, NONE, .next = NONE};
    return bt_array_append(&work->cuts, &cut, 1, sizeof cut);
}

static bool
cross_chord(void *closure, const bt_tree_entry_t *entry)
{
    trimming_t *work = closure;
    const bt_chord_t *other = (const bt_chord_t *)work->raw.chords.items + entry->number;
    const bt_chord_t *chord = work->chord;
    double t[2];
    if (other <= chord || bt_same_point(chord->end, other->start) ||
        bt_same_point(chord->start, other->end) || !passes(other, chord, &t[0]) ||
        !passes(chord, other, &t[1]))
        return true;
    polish(chord->curve, other->curve, t);
    size_t crossing = work->crossings++;
    return add_cut(work, (double)chord->tag + t[0], crossing) &&
           (other->tag >= work->wanted || add_cut(work, (double)other->tag + t[1], crossing));
}

static int
compare_cuts(const void *first, const void *second)
{
    const cut_t *a = first, *b = second;
    if (a->at != b->at)
        return a->at < b->at ? -1 : 1;
    return (a->crossing > b->crossing) - (a->crossing < b->crossing);
}

static batten_status_t
find_cuts(trimming_t *work)
{
    const bt_chord_t *chords = work->raw.chords.items;
    bool done = add_cut(work, 0, NONE);
    for (size_t i = 0; done && i < work->raw.chords.count && chords[i].tag < work->wanted; i++) {
        work->chord = &chords[i];
        done = bt_box_tree_near(&work->raw.tree, bt_chord_box(&chords[i]), 0, cross_chord, work);
        if (check_effort(work))
            return BATTEN_ERROR_ARGUMENT;
    }
    done = done && add_cut(work, (double)work->wanted, NONE);

    size_t *seen = bt_arena_alloc(&work->arena, work->crossings, sizeof *seen);
    if (!done || !seen)
        return BATTEN_ERROR_MEMORY;

    cut_t *cuts = work->cuts.items;
    qsort(cuts + 1, work->cuts.count - 2, sizeof *cuts, compare_cuts);
    for (size_t i = 1; i + 1 < work->cuts.count; i++) {
        size_t *first = &seen[cuts[i].crossing];
        if (*first) {
            cuts[i].partner = *first;
            cuts[*first].partner = i;
        }
        *first = i;
    }
    return BATTEN_OK;
}

static bool
keeps_off(void *closure, const bt_tree_entry_t *entry)
{
    trimming_t *work = closure;
    const bt_chord_t *chord = (const bt_chord_t *)work->source.chords.items + entry->number;
    double distance = sqrt(bt_segment_distance2(work->probe, chord->start, chord->end));
    if (distance - chord->bulge >= work->clearance)
        return true;
    if (distance + chord->bulge < work->clearance)
        return false;
    work->effort += APPROACH_EFFORT * (chord->curve->degree - 1);
    bt_span_t span, part;
    bt_curve_span(chord->curve, bt_curve_find_span(chord->curve, chord->from), &span);
    bt_span_part(&span, bt_span_parameter(&span, chord->from), bt_span_parameter(&span, chord->to),
                 &part);
    bt_nearest_t nearest = {work->clearance, 0};
    bt_span_approach(&part, work->probe, &nearest);
    return nearest.distance == work->clearance;
}

static void
judge_slice(trimming_t *work, cut_t *cut)
{
    static const double probes[] = {0.21, 0.5, 0.83};
    bt_point_t last = point_at(work, cut->at);
    cut->is_clear = true;
    for (size_t i = 0; i < BT_COUNT(probes) && cut->is_clear; i++) {
        work->probe = point_at(work, cut->at + probes[i] * (cut[1].at - cut->at));
        bt_point_t place = bt_xy(work->probe.x, work->probe.y);
        cut->is_clear = bt_box_tree_near(&work->source.tree, (bt_box_t){place, place},
                                         work->clearance, keeps_off, work);
        cut->length += bt_distance(last, work->probe);
        last = work->probe;
    }
}

/* A slice goes on along the other branch if it can. It keeps to its own only if no slice will
 * change onto that, so none is followed twice. */
static batten_status_t
link_slices(trimming_t *work)
{
    cut_t *cuts = work->cuts.items;
    size_t count = work->cuts.count - 1;
    for (size_t i = 0; i < count; i++) {
        judge_slice(work, &cuts[i]);
        if (check_effort(work))
            return BATTEN_ERROR_ARGUMENT;
    }
    for (size_t i = 0; i < count; i++) {
        size_t own = i + 1 == count && work->offset.closed ? 0 : i + 1, other = cuts[i + 1].partner;
        if (!cuts[i].is_clear)
            continue;
        if (other != NONE && cuts[other].is_clear)
            cuts[i].next = other;
        else if (cuts[own].is_clear && (other == NONE || !cuts[other - 1].is_clear))
            cuts[i].next = own;
        if (cuts[i].next != NONE)
            cuts[cuts[i].next].is_followed = true;
    }
    return BATTEN_OK;
}

/* The slice after @index on @route, or NONE. */
static size_t
step(const trimming_t *work, const route_t *route, size_t index)
{
    size_t next = ((const cut_t *)work->cuts.items)[index].next;
    return next == route->first ? NONE : next;
}

/* Traces the routes that have a start, and then those that are loops. */
static batten_status_t
trace_routes(trimming_t *work)
{
    cut_t *cuts = work->cuts.items;
    for (int loops = 0; loops < 2; loops++) {
        for (size_t first = 0; first < work->cuts.count; first++) {
            if (!cuts[first].is_clear || cuts[first].is_traced ||
                (!loops && cuts[first].is_followed))
                continue;
            route_t route = {first, .closed = loops};
            for (size_t i = first; i != NONE; i = step(work, &route, i)) {
                cuts[i].is_traced = true;
                route.length += cuts[i].length;
            }
            if (!bt_array_append(&work->routes, &route, 1, sizeof route))
                return BATTEN_ERROR_MEMORY;
        }
    }
    return BATTEN_OK;
}

static int
longest_first(const void *first, const void *second)
{
    const route_t *a = first, *b = second;
    if (a->length != b->length)
        return a->length > b->length ? -1 : 1;
    return a->first < b->first ? -1 : 1;
}

/* A loop that is too shallow to be told from the true offset hangs on a crossing that a longer
 * route passes, or is no more than a scrap. Returns whether a closed source gave only loops. */
static bool
choose_routes(trimming_t *work)
{
    cut_t *cuts = work->cuts.items;
    route_t *routes = work->routes.items;
    double distance = fabs(work->offset.distance);
    double scrap = 4 * sqrt(distance * (distance - work->clearance));
    bool sound = true;
    if (work->routes.count > 1)
        qsort(routes, work->routes.count, sizeof *routes, longest_first);
    for (route_t *route = routes; route && route < routes + work->routes.count; route++) {
        route->is_kept = route->length > (route->closed || work->cuts.count == 2 ? 0 : scrap);
        for (size_t i = route->first; i != NONE; i = step(work, route, i))
            route->is_kept = route->is_kept && !cuts[i].is_passed && !cuts[i + 1].is_passed;
        for (size_t i = route->first; route->is_kept && i != NONE; i = step(work, route, i))
            if (cuts[i + 1].partner != NONE)
                cuts[i + 1].is_passed = cuts[cuts[i + 1].partner].is_passed = true;
        sound = sound && (!route->is_kept || route->closed || !work->offset.closed);
    }
    return sound;
}

/* Appends the curves from the position @from to @to, less any of no length. */
static batten_status_t
add_slice(trimming_t *work, double from, double to, bt_array_t *chain)
{
    for (size_t i = (size_t)from; (double)i < to; i++) {
        double start = bt_max(from - (double)i, 0), end = bt_min(to - (double)i, 1);
        if (end - start < 1e-9)
            continue;
        bt_curve_t *part = bt_arena_alloc(&work->arena, 1, sizeof *part);
        if (!part || bt_curve_trim(&work->arena, &piece_at(work, i)->curve, start, end, part))
            return BATTEN_ERROR_MEMORY;
        bt_box_t box = BT_EMPTY_BOX;
        bt_curve_add_bounds(part, &BT_IDENTITY, &box);
        if (bt_distance(box.low, box.high) <= 1e-9 * fabs(work->offset.distance))
            continue;
        if (chain->count)
            part->points[0] = bt_curve_end(((bt_curve_t **)chain->items)[chain->count - 1]);
        if (!bt_array_append(chain, &part, 1, sizeof(bt_curve_t *)))
            return BATTEN_ERROR_MEMORY;
    }
    return BATTEN_OK;
}

static batten_status_t
emit_route(trimming_t *work, const route_t *route, batten_chain_func_t emit, void *closure)
{
    const cut_t *cuts = work->cuts.items;
    bt_array_t chain = {0};
    batten_status_t status = BATTEN_OK;
    for (size_t i = route->first; i != NONE && status == BATTEN_OK; i = step(work, route, i))
        status = add_slice(work, cuts[i].at, cuts[i + 1].at, &chain);
    if (status == BATTEN_OK && chain.count) {
        bt_curve_t **curves = chain.items;
        if (route->closed)
            curves[0]->points[0] = bt_curve_end(curves[chain.count - 1]);
        status = emit(closure, chain.items, chain.count, route->closed);
    }
    bt_array_release(&chain);
    return bt_error_plain(work->error, status);
}

static batten_status_t
find_routes(trimming_t *work)
{
    work->most_effort = MAX_EFFORT;
    for (size_t i = 0; i < work->offset.count; i++)
        work->most_effort += EFFORT_PER_POINT * (double)work->offset.curves[i].count;
    batten_status_t status = make_raw_offset(work);
    if (status == BATTEN_OK && work->wanted > 0)
        status = index_chords(work);
    if (status == BATTEN_OK && work->wanted > 0)
        status = find_cuts(work);
    if (status == BATTEN_OK && work->wanted > 0)
        status = link_slices(work);
    if (status == BATTEN_OK && work->wanted > 0)
        status = trace_routes(work);
    return status == BATTEN_ERROR_MEMORY ? bt_error_plain(work->error, status) : status;
}

static void
release(trimming_t *work)
{
    bt_arena_release(&work->arena);
    bt_array_release(&work->pieces);
    bt_chords_release(&work->source);
    bt_chords_release(&work->raw);
    bt_array_release(&work->cuts);
    bt_array_release(&work->routes);
}

static bool
is_level(const bt_offset_t *offset)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < offset->count; i++)
        for (size_t k = 0; k < offset->curves[i].count; k++)
            bt_box_add(&box, offset->curves[i].points[k]);
    return box.high.z - box.low.z <= bt_max(offset->tolerance, 0) + 1e-12 * bt_norm(box.high);
}

batten_status_t
bt_offset_trimmed(const bt_offset_t *offset, batten_chain_func_t emit, void *closure,
                  batten_error_t *error)
{
    if (offset->distance == 0)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "the distance must not be 0");
    if (!is_level(offset))
        return bt_error(error, BATTEN_ERROR_ARGUMENT,
                        "only a curve in a plane of constant z can be offset");

    /* Where branches touch rather than cross, as in a slot that is just as wide as the tool, the
     * loops may not close. A distance that is off by a share of the tolerance parts them. */
    static const double nudges[] = {0, 1e-3, 0.4, -0.4, 0};
    double tolerance = bt_min(offset->tolerance, fabs(offset->distance) / 64);
    for (size_t attempt = 0;; attempt++) {
        trimming_t work = {*offset, .error = error};
        work.offset.tolerance = offset->tolerance > 0 ? tolerance / 2 : 0;
        work.offset.distance += nudges[attempt] * copysign(tolerance, offset->distance);
        batten_status_t status = find_routes(&work);
        bool done = status != BATTEN_OK || choose_routes(&work) || attempt + 1 == BT_COUNT(nudges);
        const route_t *routes = work.routes.items;
        for (size_t i = 0; done && status == BATTEN_OK && i < work.routes.count; i++)
            if (routes[i].is_kept)
                status = emit_route(&work, &routes[i], emit, closure);
        release(&work);
        if (done)
            return status;
    }
}
