#include "brep/mesh_edges.h"

#include <stdlib.h>

/* Cosines: triangles that meet at more than 40 degrees make a crease, and an edge that turns by
 * more than that has a corner. */
#define CREASE 0.766

typedef struct side {
    size_t from, to;
    bt_point_t normal; /* of the first triangle that has it, taken as running from @from to @to */
    bool is_edge;
    struct side *next[2]; /* of those at @from, and of those at @to */
} side_t;

typedef struct {
    const bt_brep_t *brep;
    const bt_point_t *points;
    side_t *sides, **heads; /* a list for each point */
    size_t side_count;
    double steps;
} tracer_t;

/* Adding zero makes its two signs the same bytes. */
static bt_point_t
as_key(bt_point_t point)
{
    return bt_add(point, (bt_point_t){0});
}

void **
bt_side_slot(bt_map_t *sides, bt_point_t a, bt_point_t b, bool *is_reversed)
{
    *is_reversed = a.x != b.x ? a.x > b.x : a.y != b.y ? a.y > b.y : a.z > b.z;
    const bt_point_t key[] = {as_key(*is_reversed ? b : a), as_key(*is_reversed ? a : b)};
    return bt_map_slot(sides, key, sizeof key);
}

/* Gives each point the index of the first at its place. Returns NULL if memory runs out. */
static size_t *
weld(bt_arena_t *arena, const bt_point_t *points, size_t count)
{
    bt_map_t places = {0};
    size_t *firsts = bt_arena_alloc(arena, count, sizeof *firsts);
    for (size_t i = 0; firsts && i < count; i++) {
        bt_point_t key = as_key(points[i]);
        void **slot = bt_map_slot(&places, &key, sizeof key);
        if (!slot) {
            firsts = NULL;
            break;
        }
        *slot = *slot ? *slot : &firsts[i];
        firsts[i] = (size_t)((size_t *)*slot - firsts);
    }
    bt_map_release(&places);
    return firsts;
}

static side_t *
next_at(const side_t *side, size_t point)
{
    return side->next[side->to == point];
}

/* Walks the lists of both ends together, so that the hub of a fan costs no more than its rim. */
static side_t *
find_side(tracer_t *tracer, size_t a, size_t b)
{
    for (side_t *p = tracer->heads[a], *q = tracer->heads[b]; p && q;
         p = next_at(p, a), q = next_at(q, b)) {
        tracer->steps += 4;
        if (p->from == b || p->to == b)
            return p;
        if (q->from == a || q->to == a)
            return q;
    }
    return NULL;
}

static void
add_side(tracer_t *tracer, size_t from, size_t to, bt_point_t normal)
{
    side_t *side = find_side(tracer, from, to);
    if (side) {
        side->is_edge = bt_dot(side->normal, normal) * (side->from == to ? 1 : -1) < CREASE &&
                        bt_norm(side->normal) * bt_norm(normal) > 0;
        return;
    }
    side = &tracer->sides[tracer->side_count++];
    *side = (side_t){from, to, normal, true, {tracer->heads[from], tracer->heads[to]}};
    tracer->heads[from] = tracer->heads[to] = side;
}

/* A triangle with no area has no normal. */
static void
add_triangle(tracer_t *tracer, size_t a, size_t b, size_t c)
{
    if (a == b || b == c || c == a)
        return;
    const bt_point_t *points = tracer->points;
    bt_point_t u = bt_sub(points[b], points[a]), v = bt_sub(points[c], points[a]),
               normal = bt_cross(u, v);
    normal = bt_norm(normal) > 1e-6 * (bt_dot(u, u) + bt_dot(v, v)) ? bt_normalize(normal)
                                                                    : (bt_point_t){0};
    add_side(tracer, a, b, normal);
    add_side(tracer, b, c, normal);
    add_side(tracer, c, a, normal);
}

/* Takes the edge that goes on from @point without a corner, and returns its far end; or @point. */
static size_t
take_next(tracer_t *tracer, size_t last, size_t point)
{
    const bt_point_t *points = tracer->points;
    bt_point_t in = bt_normalize(bt_sub(points[point], points[last]));
    for (side_t *side = tracer->heads[point]; side; side = next_at(side, point)) {
        size_t end = side->from == point ? side->to : side->from;
        tracer->steps += 10;
        if (side->is_edge &&
            bt_dot(in, bt_normalize(bt_sub(points[end], points[point]))) > CREASE) {
            side->is_edge = false;
            return end;
        }
    }
    return point;
}

/* Appends to an array the points that follow @point, on an edge that has come from @last. */
static bool
follow(tracer_t *tracer, size_t last, size_t point, bt_array_t *chain)
{
    while (point != last) {
        if (!bt_array_append(chain, &tracer->points[point], 1, sizeof(bt_point_t)))
            return false;
        size_t next = take_next(tracer, last, point);
        last = point;
        point = next;
    }
    return true;
}

static batten_status_t
add_chain(tracer_t *tracer, side_t *side, bt_array_t *chain)
{
    side->is_edge = false;
    chain->count = 0;
    bool has_room = follow(tracer, side->to, side->from, chain);
    size_t behind = chain->count;
    if (!has_room || !follow(tracer, side->from, side->to, chain))
        return BATTEN_ERROR_MEMORY;
    const bt_point_t *points = chain->items;
    bt_builder_move(tracer->brep->builder, points[behind - 1]);
    for (size_t i = 1; i < chain->count; i++)
        bt_builder_line(tracer->brep->builder, points[i < behind ? behind - 1 - i : i]);
    return BATTEN_OK;
}

static batten_status_t
pay(tracer_t *tracer)
{
    double steps = tracer->steps;
    if (steps < 1e5)
        return BATTEN_OK;
    tracer->steps = 0;
    return bt_spend_on_geometry(tracer->brep->context, steps);
}

static batten_status_t
add_chains(tracer_t *tracer, bt_map_t *drawn)
{
    side_t *end = tracer->sides + tracer->side_count;
    for (side_t *side = tracer->sides; side < end; side++) {
        if (!side->is_edge)
            continue;
        bool is_reversed;
        void **slot =
            bt_side_slot(drawn, tracer->points[side->from], tracer->points[side->to], &is_reversed);
        if (!slot)
            return BATTEN_ERROR_MEMORY;
        side->is_edge = !*slot;
        *slot = drawn;
    }
    bt_array_t chain = {0};
    batten_status_t status = BATTEN_OK;
    for (side_t *side = tracer->sides; !status && side < end; side++)
        if (side->is_edge && !(status = add_chain(tracer, side, &chain)))
            status = pay(tracer);
    bt_array_release(&chain);
    return status;
}

batten_status_t
bt_trace_mesh_edges(const bt_brep_t *brep, const bt_point_t *points, size_t count,
                    const bt_array_t *corners, bt_map_t *drawn)
{
    tracer_t tracer = {brep, points, bt_arena_alloc(brep->arena, corners->count, sizeof(side_t)),
                       .heads = bt_arena_alloc(brep->arena, count, sizeof(side_t *))};
    const size_t *firsts = weld(brep->arena, points, count), *index = corners->items;
    batten_status_t status =
        firsts && tracer.sides && tracer.heads ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i + 2 < corners->count; i += 3) {
        add_triangle(&tracer, firsts[index[i]], firsts[index[i + 1]], firsts[index[i + 2]]);
        status = pay(&tracer);
    }
    return status ? status : add_chains(&tracer, drawn);
}
