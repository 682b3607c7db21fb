/* A solid says which edges its faces share. Trimmed surfaces carry their own copies instead, often
 * with other knots or the other way round, so those are told apart by their shape. */
#include "brep/edge_set.h"

#include "spline/cost.h"
#include "spline/knots.h"
#include "spline/toolkit/measure.h"

/* In mm: two edges are one if they are closer than this, or than the file's resolution. */
static const double least_tolerance = 0.005;

enum {
    TOLERANCES_IN_CELL = 16,
    MOST_RIVALS = 32, /* in one cell; comparing with more would take quadratic time */
};

typedef struct edge {
    bt_curve_t curve;
    bt_box_t box;
    struct edge *next;
} edge_t;

/* Where the middle of an edge's box is. */
typedef struct {
    bt_edge_scope_t scope;
    double cell[3];
} place_t;

static place_t
place_of(bt_edge_scope_t scope, bt_point_t point, double cell)
{
    /* The offset keeps round coordinates away from the walls, and makes no negative zero. */
    bt_point_t at = bt_add(bt_scale(point, 1 / cell), (bt_point_t){0.41, 0.41, 0.41});
    return (place_t){scope, {floor(at.x), floor(at.y), floor(at.z)}};
}

/* Adds the steps that it takes to *@cost. */
static bool
are_alike(const edge_t *a, const edge_t *b, double tolerance, double *cost)
{
    if (bt_distance(a->box.low, b->box.low) > tolerance ||
        bt_distance(a->box.high, b->box.high) > tolerance)
        return false;
    double first = bt_curve_first_parameter(&a->curve), last = bt_curve_last_parameter(&a->curve);
    for (int i = 1; i <= 2; i++) {
        double share = 0.3 * i;
        bt_point_t point = bt_curve_point(&a->curve, first + share * (last - first));
        double from = bt_curve_first_parameter(&b->curve), to = bt_curve_last_parameter(&b->curve);
        *cost += bt_curve_cost(&a->curve) + 2 * bt_curve_cost(&b->curve);
        if (bt_distance(point, bt_curve_point(&b->curve, to - share * (to - from))) <= tolerance ||
            bt_distance(point, bt_curve_point(&b->curve, from + share * (to - from))) <= tolerance)
            continue;
        *cost += bt_nearest_cost(&b->curve);
        if (bt_distance(point, bt_curve_point(&b->curve, batten_curve_nearest(&b->curve, point))) >
            tolerance)
            return false;
    }
    return true;
}

static bool
is_drawn(const bt_edge_set_t *set, bt_edge_scope_t scope, const edge_t *edge, double cell,
         double *cost)
{
    double tolerance = bt_min(cell / TOLERANCES_IN_CELL, 1e-3 * bt_box_size(edge->box));
    bt_point_t middle = bt_lerp(edge->box.low, edge->box.high, 0.5);
    bt_point_t reach = {tolerance, tolerance, tolerance};
    place_t low = place_of(scope, bt_sub(middle, reach), cell);
    place_t high = place_of(scope, bt_add(middle, reach), cell);
    for (int corner = 0; corner < 8; corner++) {
        place_t key = low;
        bool is_new = true;
        for (int axis = 0; axis < 3; axis++)
            if (corner >> axis & 1) {
                is_new &= high.cell[axis] != low.cell[axis];
                key.cell[axis] = high.cell[axis];
            }
        const edge_t *rival = is_new ? bt_map_get(&set->edges, &key, sizeof key) : NULL;
        for (int i = 0; rival && i < MOST_RIVALS; i++, rival = rival->next)
            if (are_alike(edge, rival, tolerance, cost))
                return true;
    }
    return false;
}

static batten_status_t
remember(bt_edge_set_t *set, bt_edge_scope_t scope, const edge_t *edge, double cell)
{
    place_t key = place_of(scope, bt_lerp(edge->box.low, edge->box.high, 0.5), cell);
    edge_t *copy = bt_arena_copy(&set->arena, edge, 1, sizeof *edge);
    void **slot = bt_map_slot(&set->edges, &key, sizeof key);
    if (!copy || !slot || bt_curve_detach(&set->arena, &copy->curve))
        return BATTEN_ERROR_MEMORY;
    copy->next = *slot;
    *slot = copy;
    return BATTEN_OK;
}

/* Sets *@is_new to whether this is the first use in @body of the edge that @piece names. */
static bool
note_use(bt_edge_set_t *set, bt_edge_scope_t scope, const void *body, const bt_piece_t *piece,
         bool *is_new)
{
    struct {
        bt_edge_scope_t scope;
        const void *body, *edge;
        size_t part, unused; /* which makes it longer than the key of a place */
    } key = {scope, body, piece->edge, piece->part, 0};
    void **slot = bt_map_slot(&set->edges, &key, sizeof key);
    *is_new = slot && !*slot;
    return slot && (*slot = set);
}

batten_status_t
bt_edge_set_add(const bt_brep_t *brep, bt_edge_set_t *set, bt_edge_scope_t scope, const void *body,
                const bt_affine_t *map, const bt_wire_t *wire, bt_wire_t *kept)
{
    *kept = (bt_wire_t){bt_arena_alloc(brep->arena, wire->count, sizeof *kept->pieces), 0};
    edge_t *edges = bt_arena_alloc(brep->arena, wire->count, sizeof *edges);
    if (!kept->pieces || !edges)
        return BATTEN_ERROR_MEMORY;
    double largest = 0;
    for (size_t i = 0; i < wire->count; i++) {
        if (bt_curve_transform(brep->arena, &wire->pieces[i].curve, map, &edges[i].curve))
            return BATTEN_ERROR_MEMORY;
        edges[i].box = BT_EMPTY_BOX;
        bt_curve_add_bounds(&edges[i].curve, &BT_IDENTITY, &edges[i].box);
        largest = bt_max(largest, bt_box_size(edges[i].box));
    }

    double cell = TOLERANCES_IN_CELL * bt_max(least_tolerance, set->resolution);
    for (size_t i = 0; i < wire->count; i++) {
        const bt_piece_t *piece = &wire->pieces[i];
        bool is_new = !piece->is_no_edge && !(bt_box_size(edges[i].box) < 1e-7 * largest);
        if (is_new && body && piece->edge && !note_use(set, scope, body, piece, &is_new))
            return BATTEN_ERROR_MEMORY;
        double cost = 0;
        is_new = is_new && !is_drawn(set, scope, &edges[i], cell, &cost);
        if (bt_spend_on_geometry(brep->context, cost))
            return BATTEN_ERROR_LIMIT;
        if (is_new && remember(set, scope, &edges[i], cell))
            return BATTEN_ERROR_MEMORY;
        if (is_new)
            kept->pieces[kept->count++] = *piece;
    }
    return BATTEN_OK;
}

void
bt_edge_set_release(bt_edge_set_t *set)
{
    bt_map_release(&set->edges);
    bt_arena_release(&set->arena);
}
