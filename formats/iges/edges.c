/* Each edge once. Trimmed surfaces carry their own copies of the edges that they share, often with
 * other knots or the other way round, so edges are told apart by their shape. */
#include "formats/iges/geometry.h"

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
    const bt_group_t *instance;
    const bt_visibility_t *visibility;
    const bt_layer_t *layer;
    double cell[3];
} place_t;

static place_t
place_of(const bt_cad_place_t *place, bt_point_t point, double cell)
{
    /* The offset keeps round coordinates away from the walls, and makes no negative zero. */
    bt_point_t at = bt_add(bt_scale(point, 1 / cell), (bt_point_t){0.41, 0.41, 0.41});
    return (place_t){place->instance,
                     place->parent->visibility,
                     place->layer,
                     {floor(at.x), floor(at.y), floor(at.z)}};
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
is_drawn(const bt_iges_t *reader, const bt_cad_place_t *place, const edge_t *edge, double cell,
         double *cost)
{
    double tolerance = bt_min(cell / TOLERANCES_IN_CELL, 1e-3 * bt_box_size(edge->box));
    bt_point_t middle = bt_lerp(edge->box.low, edge->box.high, 0.5);
    bt_point_t reach = {tolerance, tolerance, tolerance};
    place_t low = place_of(place, bt_sub(middle, reach), cell);
    place_t high = place_of(place, bt_add(middle, reach), cell);
    for (int corner = 0; corner < 8; corner++) {
        place_t key = low;
        bool is_new = true;
        for (int axis = 0; axis < 3; axis++)
            if (corner >> axis & 1) {
                is_new &= high.cell[axis] != low.cell[axis];
                key.cell[axis] = high.cell[axis];
            }
        const edge_t *rival = is_new ? bt_map_get(&reader->edges, &key, sizeof key) : NULL;
        for (int i = 0; rival && i < MOST_RIVALS; i++, rival = rival->next)
            if (are_alike(edge, rival, tolerance, cost))
                return true;
    }
    return false;
}

static batten_status_t
remember(bt_iges_t *reader, const bt_cad_place_t *place, const edge_t *edge, double cell)
{
    place_t key = place_of(place, bt_lerp(edge->box.low, edge->box.high, 0.5), cell);
    edge_t *copy = bt_arena_copy(&reader->arena, edge, 1, sizeof *edge);
    void **slot = bt_map_slot(&reader->edges, &key, sizeof key);
    if (!copy || !slot || bt_curve_detach(&reader->arena, &copy->curve))
        return BATTEN_ERROR_MEMORY;
    copy->next = *slot;
    *slot = copy;
    return BATTEN_OK;
}

batten_status_t
bt_iges_add_edges(bt_iges_t *reader, const bt_cad_place_t *place, const bt_iges_chain_t *chain)
{
    bt_arena_t *scratch = &reader->cad.scratch;
    bt_iges_chain_t kept = {bt_arena_alloc(scratch, chain->count, sizeof *kept.pieces), 0};
    edge_t *edges = bt_arena_alloc(scratch, chain->count, sizeof *edges);
    if (!kept.pieces || !edges)
        return BATTEN_ERROR_MEMORY;
    double largest = 0;
    for (size_t i = 0; i < chain->count; i++) {
        if (bt_curve_transform(scratch, &chain->pieces[i].curve, &place->map, &edges[i].curve))
            return BATTEN_ERROR_MEMORY;
        edges[i].box = BT_EMPTY_BOX;
        bt_curve_add_bounds(&edges[i].curve, &BT_IDENTITY, &edges[i].box);
        largest = bt_max(largest, bt_box_size(edges[i].box));
    }

    double cell = TOLERANCES_IN_CELL * bt_max(least_tolerance, reader->resolution * reader->unit);
    for (size_t i = 0; i < chain->count; i++) {
        bool is_point = bt_box_size(edges[i].box) < 1e-7 * largest;
        double cost = 0;
        bool is_new = !is_point && !chain->pieces[i].is_no_edge &&
                      !is_drawn(reader, place, &edges[i], cell, &cost);
        batten_status_t status = bt_iges_compute(reader, cost);
        if (status)
            return status;
        if (!is_new)
            continue;
        kept.pieces[kept.count++] = chain->pieces[i];
        if (remember(reader, place, &edges[i], cell))
            return BATTEN_ERROR_MEMORY;
    }

    bt_cad_place_t edge_place = *place;
    if (place->role == BT_ROLE_CURVE)
        edge_place.role = BT_ROLE_EDGE;
    bt_path_t path;
    batten_status_t status = bt_iges_chain_path(reader, &kept, &path);
    return status ? status : bt_cad_add_path(&reader->cad, &edge_place, &path);
}
