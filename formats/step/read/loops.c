/* The loops that bound a face. */
#include "formats/step/read/reader.h"

#include "brep/mesh_edges.h"

/* A polygon names no edges, so two that have a side between the same points are given one. */
static batten_status_t
read_side(bt_step_t *reader, const bt_step_entity_t *loop, bt_step_value_t from, bt_step_value_t to,
          bt_piece_t *piece)
{
    bt_point_t ends[] = {bt_step_point(reader, loop, from), bt_step_point(reader, loop, to)};
    *piece = (bt_piece_t){0};
    if (reader->faulty || bt_same_point(ends[0], ends[1]))
        return bt_step_verdict(reader);
    void **slot = bt_side_slot(&reader->sides, ends[0], ends[1], &piece->is_reversed);
    if (slot && !*slot)
        *slot = bt_arena_alloc(&reader->arena, 1, sizeof(bt_step_entity_t));
    if (!slot || !*slot)
        return BATTEN_ERROR_MEMORY;
    piece->edge = *slot;
    return bt_curve_from_points(&reader->cad.scratch, ends, 2, &piece->curve);
}

/* A path, or a loop of edges or of points. */
static batten_status_t
read_path(bt_step_t *reader, const bt_step_entity_t *entity, bool is_reversed, bt_wire_t *wire)
{
    bt_step_value_t list = bt_step_attribute(entity, 1);
    size_t count = bt_step_count(list);
    *wire = (bt_wire_t){bt_arena_alloc(&reader->cad.scratch, count, sizeof *wire->pieces), 0};
    batten_status_t status =
        wire->pieces ? bt_step_spend(reader, entity, 4 * (double)count) : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < count; i++) {
        size_t index = is_reversed ? count - 1 - i : i,
               next = (index + (is_reversed ? count - 1 : 1)) % count;
        bt_piece_t *piece = &wire->pieces[wire->count];
        status = entity->type == BT_STEP_POLY_LOOP
                     ? read_side(reader, entity, list.items[index], list.items[next], piece)
                     : bt_step_read_edge(
                           reader, bt_step_require(reader, entity, list.items[index], BT_STEP_EDGE),
                           is_reversed, piece);
        wire->count += piece->curve.points != NULL;
    }
    return status;
}

/* A lone vertex, at a pole or a tip, bounds nothing. */
static batten_status_t
read_face_bound(bt_step_t *reader, const bt_step_entity_t *bound, bool is_reversed, bt_wire_t *wire)
{
    if (bt_step_peek(reader, bound, 1, BT_STEP_VERTEX_LOOP))
        return BATTEN_OK;
    const bt_step_entity_t *loop = bt_step_peek(reader, bound, 1, BT_STEP_POLY_LOOP);
    loop = loop ? loop : bt_step_follow(reader, bound, 1, BT_STEP_PATH);
    return loop ? read_path(reader, loop, is_reversed != bt_step_is_false(bound, 2), wire)
                : BT_STEP_FAULT;
}

batten_status_t
bt_step_read_bounds(bt_step_t *reader, const bt_step_entity_t *entity, bool is_reversed,
                    bt_face_bounds_t *bounds)
{
    bool is_face = bt_step_is(entity, BT_STEP_FACE);
    bt_step_value_t list = bt_step_attribute(entity, is_face ? 1 : 2);
    size_t count = bt_step_count(list);
    *bounds = (bt_face_bounds_t){
        bt_arena_alloc(&reader->cad.scratch, count, sizeof *bounds->loops), .is_oriented = true,
        .is_complete = is_face || !bt_step_spells(bt_step_attribute(entity, 3), "T")};
    batten_status_t status =
        bounds->loops ? bt_step_spend(reader, entity, 4 * (double)count) : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < count; i++) {
        bt_step_entity_t *bound = bt_step_require(reader, entity, list.items[i],
                                                  is_face ? BT_STEP_FACE_BOUND : BT_STEP_CURVE);
        bt_wire_t *wire = &bounds->loops[bounds->count].model;
        status = !bound    ? BT_STEP_FAULT
                 : is_face ? read_face_bound(reader, bound, is_reversed, wire)
                           : bt_step_read_wire(reader, bound, wire);
        bounds->count += wire->count > 0;
    }
    return status;
}
