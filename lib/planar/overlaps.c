/* Removing what would be cut twice.
 *
 * Strands are taken apart into edges: straight segments, Bézier pieces and whole splines. In order
 * of rank, each is compared with those kept so far. A segment loses the stretches that lie along
 * others; a curve goes if all of it does. A closed contour goes whole or stays whole, since an
 * outline with a side missing can be neither nested nor offset.
 */
#include "planar/box_tree.h"
#include "planar/chain.h"

#include <batten/measure.h>

#include <stdlib.h>

/* A curve is judged by samples. The other two keep the work for each sample constant. */
enum {
    LEAST_SAMPLES = 7,
    MOST_COMPARISONS = 8,
    MOST_POINTS = 64, /* of a spline that is searched for the nearest point */
};

/* Segments at a greater angle than this cross, however short they are. */
#define MOST_SLANT 0.1

/* From 0 at the start of a segment to 1 at its end. */
typedef struct {
    double from, to;
} stretch_t;

typedef struct {
    bt_curve_t curve; /* a view of the strand's own */
    const bt_strand_t *strand;
    size_t number; /* in the index of its sort */
    bool cut;      /* only these stretches are left of it: */
    size_t first_rest, rest_count;
} edge_t;

/* Edges that stay or go together. */
typedef struct {
    size_t first, count;
    bool closed;
    double size;
} unit_t;

typedef struct {
    double distance;
    bt_array_t edges, units;
    bt_box_tree_t segments; /* by their ends */
    bt_box_tree_t curves;   /* by the corners of their bounds, whatever their direction or seam */
    bt_array_t curve_edges; /* of size_t: the edge for each number among the curves */
    bt_array_t covered, rests; /* of stretch_t */
    bool failed;
} overlaps_t;

static bt_box_tree_t *
index_of(overlaps_t *overlaps, const edge_t *edge)
{
    return bt_is_polyline(&edge->curve) ? &overlaps->segments : &overlaps->curves;
}

static bt_pair_t
key_of(const edge_t *edge)
{
    const bt_matrix_t *matrix = &edge->strand->owner->matrix;
    if (bt_is_polyline(&edge->curve))
        return (bt_pair_t){bt_matrix_apply(matrix, edge->curve.points[0]),
                           bt_matrix_apply(matrix, edge->curve.points[1])};
    bt_box_t box = BT_EMPTY_BOX;
    bt_curve_add_bounds(&edge->curve, matrix, &box);
    return (bt_pair_t){box.low, box.high};
}

/* Taking strands apart */

static bool
add_edges(overlaps_t *overlaps, const bt_strand_t *strand, const bt_curve_t *curve)
{
    bool whole = curve->knots && !bt_is_polyline(curve);
    size_t step = whole ? curve->count - 1 : (size_t)curve->degree;
    for (size_t i = 0; i + step < curve->count; i += step) {
        edge_t edge = {
            {curve->degree, step + 1, curve->points + i, NULL, NULL}, strand, .cut = false};
        if (!bt_is_polyline(curve)) {
            edge.curve.weights = curve->weights ? curve->weights + i : NULL;
            edge.curve.knots = curve->knots;
        } else if (bt_same_point(curve->points[i], curve->points[i + 1])) {
            continue;
        }
        if (!bt_array_append(&overlaps->edges, &edge, 1, sizeof edge))
            return false;
    }
    return true;
}

static bool
take_apart(overlaps_t *overlaps, const bt_strand_t *strand)
{
    size_t first = overlaps->edges.count;
    for (size_t i = 0; i < strand->contour.count; i++)
        if (!add_edges(overlaps, strand, &strand->contour.curves[i]))
            return false;
    bool closed = strand->contour.closed;
    size_t step = closed ? overlaps->edges.count - first : 1;
    for (size_t i = first; i < overlaps->edges.count; i += step)
        if (!bt_array_append(&overlaps->units, &(unit_t){i, step, closed, 0}, 1, sizeof(unit_t)))
            return false;
    return true;
}

static bool
make_indexes(overlaps_t *overlaps)
{
    edge_t *edges = overlaps->edges.items;
    size_t segments = 0;
    for (size_t i = 0; i < overlaps->edges.count; i++) {
        bool straight = bt_is_polyline(&edges[i].curve);
        edges[i].number = straight ? segments++ : overlaps->curve_edges.count;
        if (!straight && !bt_array_append(&overlaps->curve_edges, &i, 1, sizeof i))
            return false;
    }
    if (!bt_box_tree_begin(&overlaps->segments, segments, false) ||
        !bt_box_tree_begin(&overlaps->curves, overlaps->curve_edges.count, false))
        return false;

    unit_t *units = overlaps->units.items;
    for (unit_t *unit = units; unit < units + overlaps->units.count; unit++)
        for (size_t i = unit->first; i < unit->first + unit->count; i++) {
            bt_pair_t key = key_of(&edges[i]);
            index_of(overlaps, &edges[i])->entries[edges[i].number].pair = key;
            unit->size += bt_distance(key.a, key.b);
        }
    return bt_box_tree_build(&overlaps->segments) && bt_box_tree_build(&overlaps->curves);
}

/* Segments */

typedef struct {
    overlaps_t *overlaps;
    bt_point_t start, direction;
    double length;
} segment_query_t;

/* The part of @pair that is beside the segment or within @margin of its ends: where it starts and
 * ends along the segment, and how far aside it is there. Returns false if there is none. */
static bool
project(const segment_query_t *query, bt_pair_t pair, double margin, stretch_t *along,
        bt_pair_t *aside)
{
    bt_point_t a = bt_sub(pair.a, query->start), b = bt_sub(pair.b, query->start);
    double at_a = bt_dot(a, query->direction), at_b = bt_dot(b, query->direction);
    along->from = bt_max(bt_min(at_a, at_b), -margin);
    along->to = bt_min(bt_max(at_a, at_b), query->length + margin);
    if (!(along->from <= along->to))
        return false;
    a = bt_add_scaled(a, query->direction, -at_a);
    b = bt_add_scaled(b, query->direction, -at_b);
    *aside = (bt_pair_t){a, b};
    if (at_a != at_b)
        *aside = (bt_pair_t){bt_lerp(a, b, (along->from - at_a) / (at_b - at_a)),
                             bt_lerp(a, b, (along->to - at_a) / (at_b - at_a))};
    return true;
}

static bool
may_lie_along(void *closure, const bt_bundle_t *bundle)
{
    const bt_pair_t *centre = &bundle->centre;
    double radius = bundle->radius;
    const segment_query_t *query = closure;
    double distance = query->overlaps->distance, reach = radius + distance;
    stretch_t along;
    bt_pair_t aside;
    if (!project(query, *centre, radius, &along, &aside) ||
        bt_segment_distance2(bt_xy(0, 0), aside.a, aside.b) > reach * reach)
        return false;

    /* The shorter of the two must not stray from the other's line by more than the distance. */
    bt_point_t way = bt_sub(centre->b, centre->a);
    double length = bt_norm(way), shorter = bt_clamp(length - 2 * radius, 0, query->length);
    double slant = bt_min(2 * distance / shorter, MOST_SLANT);
    return bt_norm(bt_cross(query->direction, way)) <= 2 * radius + slant * (length + 2 * radius);
}

static bool
note_cover(void *closure, const bt_tree_entry_t *entry)
{
    const segment_query_t *query = closure;
    overlaps_t *overlaps = query->overlaps;
    stretch_t along;
    bt_pair_t aside;
    if (!project(query, entry->pair, 0, &along, &aside) ||
        bt_max(bt_norm(aside.a), bt_norm(aside.b)) > overlaps->distance)
        return true;
    /* An overlap that is shorter than the distance is ends that touch, unless it is most of the
     * segment. */
    if (along.to - along.from <= bt_min(overlaps->distance, query->length / 2))
        return true;
    along = (stretch_t){along.from / query->length, along.to / query->length};
    overlaps->failed |= !bt_array_append(&overlaps->covered, &along, 1, sizeof along);
    return along.from > 0 || along.to < 1;
}

static int
compare_stretches(const void *a, const void *b)
{
    double first = ((const stretch_t *)a)->from, second = ((const stretch_t *)b)->from;
    return (first > second) - (first < second);
}

/* Leaves the stretches that nothing covers, if they are longer than the distance. */
static void
cut_segment(overlaps_t *overlaps, edge_t *edge)
{
    bt_pair_t ends = key_of(edge);
    segment_query_t query = {overlaps, ends.a, bt_normalize(bt_sub(ends.b, ends.a)),
                             bt_distance(ends.a, ends.b)};
    overlaps->covered.count = 0;
    bt_box_tree_search(&overlaps->segments, BT_PATIENCE, may_lie_along, note_cover, &query);
    size_t count = overlaps->covered.count;
    if (count == 0)
        return;

    const stretch_t *covered = overlaps->covered.items;
    qsort(overlaps->covered.items, count, sizeof *covered, compare_stretches);
    edge->cut = true;
    edge->first_rest = overlaps->rests.count;
    double reached = 0;
    for (size_t i = 0; i <= count; i++) {
        stretch_t rest = {reached, i < count ? covered[i].from : 1};
        if ((rest.to - rest.from) * query.length > overlaps->distance)
            overlaps->failed |= !bt_array_append(&overlaps->rests, &rest, 1, sizeof rest);
        if (i < count)
            reached = bt_max(reached, covered[i].to);
    }
    edge->rest_count = overlaps->rests.count - edge->first_rest;
}

/* Curves */

typedef struct {
    overlaps_t *overlaps;
    const edge_t *edge;
    bt_pair_t bounds;
    bt_point_t point; /* that a curve is to pass through */
    const edge_t *match;
    int comparisons;
} curve_query_t;

static const edge_t *
curve_of(const overlaps_t *overlaps, const bt_tree_entry_t *entry)
{
    const size_t *edge_numbers = overlaps->curve_edges.items;
    return (const edge_t *)overlaps->edges.items + edge_numbers[entry->number];
}

static size_t
sample_count(const edge_t *edge)
{
    return LEAST_SAMPLES + edge->curve.count;
}

static bt_point_t
sample(const edge_t *edge, size_t index, size_t count)
{
    double first = bt_curve_first_parameter(&edge->curve),
           last = bt_curve_last_parameter(&edge->curve);
    double t = first + (last - first) * (double)index / (double)(count - 1);
    return bt_matrix_apply(&edge->strand->owner->matrix, bt_curve_point(&edge->curve, t));
}

static bool
may_have_bounds(void *closure, const bt_bundle_t *bundle)
{
    const bt_pair_t *centre = &bundle->centre;
    double radius = bundle->radius;
    const curve_query_t *query = closure;
    double reach = radius + 2 * query->overlaps->distance;
    return bt_distance(centre->a, query->bounds.a) <= reach &&
           bt_distance(centre->b, query->bounds.b) <= reach;
}

static bool
keeps_step(const curve_query_t *query, const edge_t *other, bool backwards)
{
    size_t count = sample_count(query->edge);
    for (size_t i = 0; i < count; i++) {
        bt_point_t point = sample(other, backwards ? count - 1 - i : i, count);
        if (!(bt_distance(sample(query->edge, i, count), point) <= query->overlaps->distance))
            return false;
    }
    return true;
}

static bool
try_as_copy(void *closure, const bt_tree_entry_t *entry)
{
    curve_query_t *query = closure;
    const edge_t *other = curve_of(query->overlaps, entry);
    if (keeps_step(query, other, false) || keeps_step(query, other, true))
        query->match = other;
    return !query->match && ++query->comparisons < MOST_COMPARISONS;
}

static bool
may_hold_point(void *closure, const bt_bundle_t *bundle)
{
    const bt_pair_t *centre = &bundle->centre;
    double radius = bundle->radius;
    const curve_query_t *query = closure;
    bt_point_t below = bt_sub(centre->a, query->point), above = bt_sub(query->point, centre->b);
    double outside = bt_max(bt_max(below.x, above.x), bt_max(below.y, above.y));
    return outside <= radius + query->overlaps->distance;
}

static bool
passes_through(const edge_t *edge, bt_point_t point, double distance)
{
    const bt_matrix_t *matrix = &edge->strand->owner->matrix;
    bt_matrix_t inverse;
    if (edge->curve.count > MOST_POINTS || !bt_matrix_invert(*matrix, &inverse))
        return false;
    double t = batten_curve_nearest(&edge->curve, bt_matrix_apply(&inverse, point));
    return bt_distance(point, bt_matrix_apply(matrix, bt_curve_point(&edge->curve, t))) <= distance;
}

static bool
try_as_carrier(void *closure, const bt_tree_entry_t *entry)
{
    curve_query_t *query = closure;
    const edge_t *other = curve_of(query->overlaps, entry);
    if (passes_through(other, query->point, query->overlaps->distance))
        query->match = other;
    return !query->match && ++query->comparisons < MOST_COMPARISONS;
}

/* Whether other curves cover this one between them, as a circle does an arc. It starts in the
 * middle, since the ends usually do lie on others. */
static bool
lies_on_others(curve_query_t *query)
{
    size_t count = sample_count(query->edge);
    for (size_t i = 0; i < count; i++) {
        query->point = sample(query->edge, (i + count / 2) % count, count);
        if (query->match && passes_through(query->match, query->point, query->overlaps->distance))
            continue;
        query->match = NULL;
        query->comparisons = 0;
        bt_box_tree_search(&query->overlaps->curves, BT_PATIENCE, may_hold_point, try_as_carrier,
                           query);
        if (!query->match)
            return false;
    }
    return true;
}

static void
cut_curve(overlaps_t *overlaps, edge_t *edge)
{
    bt_box_tree_t *index = &overlaps->curves;
    curve_query_t query = {overlaps, edge, index->entries[index->places[edge->number]].pair,
                           .match = NULL};
    if (bt_distance(query.bounds.a, query.bounds.b) <= 2 * overlaps->distance)
        return; /* a speck would lie on its own neighbours */
    bt_box_tree_search(index, BT_PATIENCE, may_have_bounds, try_as_copy, &query);
    edge->cut = query.match || lies_on_others(&query);
}

/* Deciding */

static bool
is_gone(const edge_t *edge)
{
    return edge->cut && edge->rest_count == 0;
}

static void
judge(overlaps_t *overlaps, const unit_t *unit)
{
    edge_t *edges = (edge_t *)overlaps->edges.items + unit->first;
    bool gone = true;
    for (size_t i = 0; i < unit->count && gone; i++) {
        if (bt_is_polyline(&edges[i].curve))
            cut_segment(overlaps, &edges[i]);
        else
            cut_curve(overlaps, &edges[i]);
        gone = is_gone(&edges[i]);
    }
    for (size_t i = 0; i < unit->count && !gone; i++) {
        edges[i].cut &= !unit->closed;
        bt_box_tree_toggle(index_of(overlaps, &edges[i]), edges[i].number);
    }
}

/* Closed before open, then long before short, then early before late. */
static int
compare_ranks(const void *first, const void *second)
{
    const unit_t *a = first, *b = second;
    if (a->closed != b->closed)
        return a->closed ? -1 : 1;
    /* Sizes that differ only by rounding are equal. */
    float size_a = (float)a->size, size_b = (float)b->size;
    if (size_a > size_b || size_a < size_b)
        return size_a > size_b ? -1 : 1;
    return (a->first > b->first) - (a->first < b->first);
}

/* Putting what is left together */

typedef struct {
    bt_builder_t builder;
    bt_array_t strands;
    bool drawing; /* the pen is at the start of the next edge */
} mender_t;

static void
draw_edge(mender_t *mender, const overlaps_t *overlaps, const edge_t *edge)
{
    const stretch_t whole = {0, 1};
    size_t count = edge->cut ? edge->rest_count : 1;
    mender->drawing &= count > 0;
    for (size_t i = 0; i < count; i++) {
        stretch_t rest =
            edge->cut ? ((const stretch_t *)overlaps->rests.items)[edge->first_rest + i] : whole;
        bt_point_t start = bt_curve_start(&edge->curve), end = bt_curve_end(&edge->curve);
        if (!mender->drawing || rest.from > 0)
            bt_builder_move(&mender->builder, bt_lerp(start, end, rest.from));
        if (bt_is_polyline(&edge->curve))
            bt_builder_line(&mender->builder, bt_lerp(start, end, rest.to));
        else
            bt_builder_curve(&mender->builder, &edge->curve);
        mender->drawing = rest.to == 1;
    }
}

static bool
mend_strand(mender_t *mender, const overlaps_t *overlaps, const bt_strand_t *strand, size_t *cursor)
{
    const edge_t *edges = overlaps->edges.items;
    size_t first = *cursor;
    bool cut = false;
    for (; *cursor < overlaps->edges.count && edges[*cursor].strand == strand; ++*cursor)
        cut |= edges[*cursor].cut;
    if (!cut)
        return bt_array_append(&mender->strands, strand, 1, sizeof *strand);

    mender->drawing = false;
    for (size_t i = first; i < *cursor; i++)
        draw_edge(mender, overlaps, &edges[i]);
    bt_path_t path;
    bool done = bt_builder_finish(&mender->builder, &path) == BATTEN_OK;
    for (size_t i = 0; done && i < path.count; i++)
        done = bt_array_append(&mender->strands, &(bt_strand_t){path.contours[i], strand->owner}, 1,
                               sizeof *strand);
    return done;
}

static bool
mend(bt_joiner_t *joiner, const overlaps_t *overlaps)
{
    mender_t mender = {.builder = {.arena = joiner->arena}};
    const bt_strand_t *strands = joiner->strands.items;
    bool done = true;
    for (size_t i = 0, cursor = 0; done && i < joiner->strands.count; i++)
        done = mend_strand(&mender, overlaps, &strands[i], &cursor);
    bt_builder_release(&mender.builder);
    bt_array_release(&joiner->strands);
    joiner->strands = mender.strands;
    return done;
}

batten_status_t
bt_remove_overlaps(bt_joiner_t *joiner)
{
    overlaps_t overlaps = {.distance = joiner->distance};
    bool done = true;
    for (size_t i = 0; done && i < joiner->strands.count; i++)
        done = take_apart(&overlaps, (const bt_strand_t *)joiner->strands.items + i);
    if (done && overlaps.units.count > 1) {
        done = make_indexes(&overlaps);
        qsort(overlaps.units.items, overlaps.units.count, sizeof(unit_t), compare_ranks);
        for (size_t i = 0; done && i < overlaps.units.count; i++)
            judge(&overlaps, (const unit_t *)overlaps.units.items + i);
        done = done && !overlaps.failed && mend(joiner, &overlaps);
    }

    bt_box_tree_release(&overlaps.segments);
    bt_box_tree_release(&overlaps.curves);
    bt_array_release(&overlaps.edges);
    bt_array_release(&overlaps.units);
    bt_array_release(&overlaps.curve_edges);
    bt_array_release(&overlaps.covered);
    bt_array_release(&overlaps.rests);
    return done ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}
