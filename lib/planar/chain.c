/* Chaining strands.
 *
 * Ends that touch become the vertices of a graph whose edges are the strands. One walk takes every
 * loop out of it, and a second strings the trees that remain into open chains.
 */
#include "planar/chain.h"

#include "planar/box_tree.h"
#include "spline/knots.h"

#include <stdint.h>

#define NONE SIZE_MAX

/* Ends are first matched within this share of the distance, and only those left over within all of
 * it. So detail that is finer than the distance survives if it is well drawn. */
#define EXACT_SHARE 1e-3

/* End 2 i is the start of strand i, and 2 i + 1 its finish. A walk is a list of the ends by which
 * it enters strands. A vertex has the number of one of its ends. */
typedef struct {
    bt_point_t point;
    size_t vertex;
    size_t next; /* end at the same vertex */
    bool used;   /* its strand is */

    size_t degree; /* from here on, of the vertex of this number */
    size_t unseen; /* the first of its ends that a walk has yet to try */
    size_t depth;  /* at which the current walk leaves it, or NONE */
} end_t;

typedef struct {
    bt_joiner_t *joiner;
    const bt_strand_t *strands;
    end_t *ends;
    size_t count; /* of ends */
    size_t *walk;
    bt_strand_t *chains; /* each in the place of its first strand */
    bt_array_t curves;   /* of the chain that is being made */
    bt_builder_t builder;
    bt_arena_t scratch;
    batten_status_t status;
} graph_t;

/* Vertices */

typedef struct {
    graph_t *graph;
    bt_box_tree_t index;
    const size_t *members; /* the vertex for each number in the index */
    size_t vertex;
    double distance;
} gathering_t;

static bool
may_touch(void *closure, const bt_bundle_t *bundle)
{
    const bt_pair_t *centre = &bundle->centre;
    double radius = bundle->radius;
    const gathering_t *gathering = closure;
    bt_point_t gap = bt_sub(centre->a, gathering->graph->ends[gathering->vertex].point);
    double reach = radius + gathering->distance;
    return bt_dot(gap, gap) <= reach * reach;
}

static bool
gather(void *closure, const bt_tree_entry_t *entry)
{
    gathering_t *gathering = closure;
    end_t *member = &gathering->graph->ends[gathering->members[entry->number]];
    member->vertex = gathering->vertex;
    gathering->graph->ends[gathering->vertex].degree += member->degree;
    member->degree = 0;
    bt_box_tree_toggle(&gathering->index, entry->number);
    return true;
}

/* Merges the vertices that have a loose end with those like them within @distance. */
static bool
merge_loose_vertices(graph_t *graph, double distance)
{
    size_t *members = graph->walk, count = 0;
    for (size_t i = 0; i < graph->count; i++)
        if (graph->ends[i].degree % 2)
            members[count++] = i;
    gathering_t gathering = {graph, .members = members, .distance = distance};
    bool done = bt_box_tree_begin(&gathering.index, count, true);
    for (size_t i = 0; done && i < count; i++)
        gathering.index.entries[i].pair.a = graph->ends[members[i]].point;
    done = done && bt_box_tree_build(&gathering.index);
    for (size_t i = 0; done && i < count; i++) {
        gathering.vertex = members[i];
        if (graph->ends[members[i]].degree == 0)
            continue;
        bt_box_tree_toggle(&gathering.index, i);
        bt_box_tree_search(&gathering.index, BT_PATIENCE, may_touch, gather, &gathering);
    }
    bt_box_tree_release(&gathering.index);
    for (size_t i = 0; i < graph->count; i++)
        graph->ends[i].vertex = graph->ends[graph->ends[i].vertex].vertex;
    return done;
}

static double
gap_between(const graph_t *graph, size_t end, size_t other)
{
    return bt_distance(graph->ends[end].point, graph->ends[other].point);
}

static bool
merge_if_near(graph_t *graph, size_t end, size_t vertex)
{
    if (graph->strands[end / 2].contour.closed || graph->strands[vertex / 2].contour.closed ||
        !(gap_between(graph, end, vertex) <= graph->joiner->distance))
        return false;
    graph->ends[end].vertex = vertex;
    graph->ends[end].degree = 0;
    graph->ends[vertex].degree = 2;
    return true;
}

/* Merges the end of each run of strands with the nearer end of the next, or else with its start. */
static void
merge_in_order(graph_t *graph)
{
    for (size_t first = 0, last = 1, i = 2; i <= graph->count; i += 2) {
        size_t next =
            i + (i < graph->count && gap_between(graph, last, i + 1) < gap_between(graph, last, i));
        if (i < graph->count && merge_if_near(graph, next, last)) {
            last = next ^ 1;
            continue;
        }
        if (i > first + 2 || graph->strands[first / 2].contour.count > 1)
            merge_if_near(graph, first, last);
        first = i;
        last = i + 1;
    }
}

static bool
is_speck(const bt_strand_t *strand, double distance)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < strand->contour.count; i++)
        bt_curve_add_bounds(&strand->contour.curves[i], &strand->owner->matrix, &box);
    return bt_distance(box.low, box.high) <= 2 * distance;
}

/* A closed strand is a chain already. So is a speck that stands alone, such as a dot; one that lies
 * in the gap between other ends is closed over. */
static void
set_aside_strands(graph_t *graph)
{
    for (size_t i = 0; i < graph->count; i += 2) {
        end_t *ends = graph->ends + i;
        const bt_strand_t *strand = &graph->strands[i / 2];
        bool loop = ends[0].vertex == ends[1].vertex && !graph->joiner->in_order;
        if (!strand->contour.closed && !(loop && is_speck(strand, graph->joiner->distance)))
            continue;
        if (strand->contour.closed || graph->ends[ends->vertex].degree == 2)
            graph->chains[i / 2] = *strand;
        if (!strand->contour.closed)
            graph->ends[ends->vertex].degree -= 2;
        ends[0].used = ends[1].used = true;
    }
}

static bool
find_vertices(graph_t *graph)
{
    for (size_t i = 0; i < graph->count; i++) {
        const bt_strand_t *strand = &graph->strands[i / 2];
        const bt_contour_t *contour = &strand->contour;
        bt_point_t point = i % 2 ? bt_curve_end(&contour->curves[contour->count - 1])
                                 : bt_curve_start(contour->curves);
        graph->ends[i] = (end_t){bt_matrix_apply(&strand->owner->matrix, point), i,
                                 .degree = !contour->closed, .depth = NONE};
    }
    double distance = graph->joiner->distance;
    if (graph->joiner->in_order)
        merge_in_order(graph);
    else if (!merge_loose_vertices(graph, distance * EXACT_SHARE) ||
             !merge_loose_vertices(graph, distance))
        return false;
    set_aside_strands(graph);
    return true;
}

/* Making a chain */

/* Appends a copy of @curve that may be changed. A polyline's is only needed for a while. */
static batten_status_t
copy_curve(graph_t *graph, bt_curve_t curve, bt_matrix_t matrix, bool backwards)
{
    bt_arena_t *arena =
        bt_is_polyline(&curve) && !graph->joiner->in_order ? &graph->scratch : graph->joiner->arena;
    bt_affine_t map = bt_affine_from_matrix(matrix);
    batten_status_t status = backwards ? bt_curve_reverse(arena, &curve, &curve) : BATTEN_OK;
    if (status == BATTEN_OK)
        status = bt_curve_transform(arena, &curve, &map, &curve);
    if (status == BATTEN_OK && !bt_array_append(&graph->curves, &curve, 1, sizeof curve))
        status = BATTEN_ERROR_MEMORY;
    return status;
}

static batten_status_t
copy_strand(graph_t *graph, size_t entry, const bt_owner_t *owner)
{
    const bt_strand_t *strand = &graph->strands[entry / 2];
    const bt_matrix_t *own = &strand->owner->matrix, *wanted = &owner->matrix;
    bool same = own->a == wanted->a && own->b == wanted->b && own->c == wanted->c &&
                own->d == wanted->d && own->e == wanted->e && own->f == wanted->f;
    bt_matrix_t matrix = BT_IDENTITY;
    if (!same && bt_matrix_invert(*wanted, &matrix))
        matrix = bt_matrix_multiply(matrix, *own);

    batten_status_t status = BATTEN_OK;
    size_t count = strand->contour.count;
    for (size_t i = 0; i < count && status == BATTEN_OK; i++)
        status = copy_curve(graph, strand->contour.curves[entry % 2 ? count - 1 - i : i], matrix,
                            entry % 2);
    return status;
}

/* Closes the gap between two curves by moving the end of a line, or else of a plain spline. That
 * would put a circular arc out of true, so between two arcs the gap stays, to be bridged. */
static void
close_gap(bt_curve_t *before, bt_curve_t *after)
{
    bool can_move_start = !after->weights && bt_curve_is_clamped(after);
    bool can_move_end = !before->weights && bt_curve_is_clamped(before);
    if (bt_is_polyline(after) || (!bt_is_polyline(before) && can_move_start))
        after->points[0] = bt_curve_end(before);
    else if (bt_is_polyline(before) || can_move_end)
        before->points[before->count - 1] = bt_curve_start(after);
}

static void
bridge(bt_builder_t *builder, bt_point_t to, double negligible)
{
    if (bt_distance(builder->current, to) > negligible)
        bt_builder_line(builder, to);
}

static batten_status_t
draw_chain(graph_t *graph, bool closed, bt_strand_t *chain)
{
    bt_curve_t *curves = graph->curves.items;
    size_t count = graph->curves.count;
    if (graph->joiner->in_order) {
        curves = bt_arena_copy(graph->joiner->arena, curves, count, sizeof *curves);
        chain->contour = (bt_contour_t){curves, count, closed};
        return curves ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    }
    for (size_t i = 1; i < count; i++)
        close_gap(&curves[i - 1], &curves[i]);
    if (closed)
        close_gap(&curves[count - 1], &curves[0]);

    bt_builder_t *builder = &graph->builder;
    double negligible =
        graph->joiner->distance * EXACT_SHARE / bt_matrix_stretch(chain->owner->matrix);
    bt_builder_move(builder, bt_curve_start(curves));
    for (size_t i = 0; i < count; i++) {
        bridge(builder, bt_curve_start(&curves[i]), negligible);
        if (!bt_is_polyline(&curves[i]))
            bt_builder_curve(builder, &curves[i]);
        for (size_t k = 1; bt_is_polyline(&curves[i]) && k < curves[i].count; k++)
            bt_builder_line(builder, curves[i].points[k]);
    }
    if (closed)
        bridge(builder, bt_curve_start(curves), negligible);

    bt_path_t path;
    batten_status_t status = bt_builder_finish(builder, &path);
    if (status == BATTEN_OK) {
        chain->contour = path.contours[0];
        chain->contour.closed = closed;
    }
    return status;
}

/* The chain takes the place, the owner and the direction of its earliest strand. */
static void
make_chain(graph_t *graph, const size_t *walk, size_t count, bool closed)
{
    size_t earliest = 0;
    for (size_t i = 1; i < count; i++)
        earliest = walk[i] < walk[earliest] ? i : earliest;
    bt_strand_t *chain = &graph->chains[walk[earliest] / 2];
    *chain = graph->strands[walk[earliest] / 2];
    if (count == 1 && !closed)
        return;

    size_t backwards = walk[earliest] % 2;
    size_t start = closed ? earliest : backwards * (count - 1);
    graph->curves.count = 0;
    for (size_t i = 0; i < count && graph->status == BATTEN_OK; i++) {
        size_t step = (backwards ? start + count - i : start + i) % count;
        graph->status = copy_strand(graph, walk[step] ^ backwards, chain->owner);
    }
    if (graph->status == BATTEN_OK)
        graph->status = draw_chain(graph, closed, chain);
}

/* Walking */

/* Lists at each vertex the ends that are not used. */
static void
list_ends(graph_t *graph)
{
    for (size_t i = 0; i < graph->count; i++)
        graph->ends[i].unseen = NONE;
    for (size_t i = graph->count; i-- > 0;) {
        end_t *vertex = &graph->ends[graph->ends[i].vertex];
        if (!graph->ends[i].used) {
            graph->ends[i].next = vertex->unseen;
            vertex->unseen = i;
        }
    }
}

static void
set_used(graph_t *graph, size_t entry, bool used)
{
    graph->ends[entry].used = graph->ends[entry ^ 1].used = used;
}

/* Takes an unused strand from @vertex, and returns the end by which it is entered; or NONE. */
static size_t
leave(graph_t *graph, end_t *vertex)
{
    while (vertex->unseen != NONE && graph->ends[vertex->unseen].used)
        vertex->unseen = graph->ends[vertex->unseen].next;
    if (vertex->unseen != NONE)
        set_used(graph, vertex->unseen, true);
    return vertex->unseen;
}

static end_t *
vertex_at(const graph_t *graph, size_t end)
{
    return &graph->ends[graph->ends[end].vertex];
}

/* A walk that meets itself gives up the loop and goes on. One that is stuck steps back, and the
 * strand that led there, which is in no loop, is listed in @spurs. */
static void
take_loops(graph_t *graph, end_t *here, size_t *spurs, size_t *spur_count)
{
    for (size_t depth = 0;;) {
        size_t entry = leave(graph, here);
        if (entry == NONE) {
            here->depth = NONE;
            if (depth == 0)
                return;
            spurs[(*spur_count)++] = graph->walk[--depth];
            here = vertex_at(graph, graph->walk[depth]);
            continue;
        }
        here->depth = depth;
        graph->walk[depth++] = entry;
        here = vertex_at(graph, entry ^ 1);
        if (here->depth == NONE)
            continue;
        size_t start = here->depth;
        make_chain(graph, graph->walk + start, depth - start, true);
        for (; depth > start; depth--)
            vertex_at(graph, graph->walk[depth - 1])->depth = NONE;
    }
}

/* From a vertex with a loose end to another, which gives the fewest chains. */
static void
take_open_chain(graph_t *graph, end_t *here)
{
    size_t count = 0;
    here->degree--;
    for (size_t entry; (entry = leave(graph, here)) != NONE; here = vertex_at(graph, entry ^ 1))
        graph->walk[count++] = entry;
    here->degree--;
    make_chain(graph, graph->walk, count, false);
}

static void
take_chains(graph_t *graph)
{
    /* A walk has at most one entry for each strand, which leaves half of the array free. */
    size_t *spurs = graph->walk + graph->count / 2, spur_count = 0;
    list_ends(graph);
    for (size_t i = 0; i < graph->count; i += 2)
        if (!graph->ends[i].used)
            take_loops(graph, vertex_at(graph, i), spurs, &spur_count);

    for (size_t i = 0; i < spur_count; i++)
        set_used(graph, spurs[i], false);
    list_ends(graph);
    for (size_t i = 0; i < graph->count; i++)
        if (graph->ends[i].degree % 2)
            take_open_chain(graph, &graph->ends[i]);
}

batten_status_t
bt_chain_strands(bt_joiner_t *joiner)
{
    size_t count = joiner->strands.count;
    graph_t graph = {joiner, joiner->strands.items, .count = 2 * count,
                     .builder = {.arena = joiner->arena}};
    graph.ends = bt_arena_alloc(&graph.scratch, 2 * count, sizeof *graph.ends);
    graph.walk = bt_arena_alloc(&graph.scratch, 2 * count, sizeof *graph.walk);
    graph.chains = bt_arena_alloc(&graph.scratch, count, sizeof *graph.chains);
    if (graph.ends && graph.walk && graph.chains && find_vertices(&graph))
        take_chains(&graph);
    else
        graph.status = BATTEN_ERROR_MEMORY;

    for (size_t i = 0; i < count && graph.status == BATTEN_OK; i++)
        if (graph.chains[i].owner &&
            !bt_array_append(&joiner->results, &graph.chains[i], 1, sizeof(bt_strand_t)))
            graph.status = BATTEN_ERROR_MEMORY;
    bt_array_release(&graph.curves);
    bt_builder_release(&graph.builder);
    bt_arena_release(&graph.scratch);
    return graph.status;
}
