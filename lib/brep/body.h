/* The topology of a solid or a shell: which way its faces face, and which edges they share.
 *
 * The surface of each face is in the patch that points to it. A body stays in model space, even
 * where its patches have been projected.
 */
#ifndef BT_BODY_H
#define BT_BODY_H

#include "brep/wire.h"

#include <stdint.h>

typedef struct bt_face bt_face_t;

typedef struct {
    bt_curve_t curve;
    const bt_face_t
        *faces[2]; /* the first two to use it: the same on a seam; the second may be NULL */
} bt_edge_t;

/* Seen from outside the body, a face is on the left of each of its uses. */
typedef struct {
    const bt_edge_t *edge;
    bool is_reversed;
} bt_edge_use_t;

typedef struct {
    const bt_face_t *faces; /* a list, from the last that was added */
    bool is_solid;          /* its shells are closed */
} bt_body_t;

struct bt_face {
    const bt_body_t *body;
    bool is_reversed; /* the normal of its surface, u cross v, points into the body */
    const bt_edge_use_t *uses;
    size_t use_count;
    const bt_face_t *next;
};

/* A body in the making. @edges starts empty, and is the caller's to release. */
typedef struct {
    bt_arena_t *arena;
    bt_body_t *body;
    bt_map_t edges;
} bt_body_builder_t;

/* Adds a face that is on the left of @count @loops, seen from where its surface's normal points,
 * before @map places it. Returns NULL if memory runs out. */
const bt_face_t *bt_body_add_face(bt_body_builder_t *builder, const bt_wire_t *loops, size_t count,
                                  bool is_reversed, const bt_affine_t *map);

#endif
