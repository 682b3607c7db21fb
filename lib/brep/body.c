#include "brep/body.h"

#include "spline/knots.h"

/* The edge that @piece names, which is made on its first use; or NULL if memory runs out. */
static bt_edge_t *
find_edge(bt_body_builder_t *builder, const bt_piece_t *piece, const bt_affine_t *map)
{
    const uintptr_t key[] = {(uintptr_t)piece->edge, piece->part};
    void **slot = bt_map_slot(&builder->edges, key, sizeof key);
    if (!slot || *slot)
        return slot ? *slot : NULL;
    bt_edge_t *edge = bt_arena_alloc(builder->arena, 1, sizeof *edge);
    if (!edge || bt_curve_transform(builder->arena, &piece->curve, map, &edge->curve) ||
        (piece->is_reversed ? bt_curve_reverse(builder->arena, &edge->curve, &edge->curve)
                            : bt_curve_detach(builder->arena, &edge->curve)))
        return NULL;
    return *slot = edge;
}

const bt_face_t *
bt_body_add_face(bt_body_builder_t *builder, const bt_wire_t *loops, size_t count, bool is_reversed,
                 const bt_affine_t *map)
{
    size_t most = 0;
    for (size_t i = 0; i < count; i++)
        most += loops[i].count;
    bt_face_t *face = bt_arena_alloc(builder->arena, 1, sizeof *face);
    bt_edge_use_t *uses = bt_arena_alloc(builder->arena, most, sizeof *uses);
    if (!face || !uses)
        return NULL;
    /* In a mirror, u cross v points to the other side. */
    is_reversed ^= bt_dot(bt_cross(map->x, map->y), map->z) < 0;
    *face = (bt_face_t){builder->body, is_reversed, uses, 0, builder->body->faces};

    for (const bt_wire_t *loop = loops; loop < loops + count; loop++)
        for (const bt_piece_t *piece = loop->pieces; piece < loop->pieces + loop->count; piece++) {
            if (!piece->edge)
                continue;
            bt_edge_t *edge = find_edge(builder, piece, map);
            if (!edge)
                return NULL;
            if (!edge->faces[1])
                edge->faces[edge->faces[0] != NULL] = face;
            uses[face->use_count++] = (bt_edge_use_t){edge, piece->is_reversed != is_reversed};
        }
    return builder->body->faces = face;
}
