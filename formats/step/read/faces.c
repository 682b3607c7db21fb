/* Faces as patches, with their edges. */
#include "formats/step/read/reader.h"

#include "spline/knots.h"
#include "spline/surface_curves.h"

/* The face is on the left of its loops, seen from where the normal of its NURBS points. */
typedef struct {
    bt_face_bounds_t bounds;
    bt_step_surface_t surface;
    bool is_reversed; /* the face's own normal points the other way */
} face_t;

/* An edge has the plain pen, unless it has a style of its own. */
static batten_status_t
draw_edge(bt_step_t *reader, const bt_piece_t *piece, size_t serial, bt_step_state_t state)
{
    bt_step_entity_t *edge = (bt_step_entity_t *)piece->edge;
    if (edge && edge->visit == serial)
        return BATTEN_OK;
    if (edge)
        edge->visit = serial;
    state.place.role = BT_ROLE_EDGE;
    state.place.pen = (bt_cad_pen_t){.paint = BT_CAD_INK};
    if (edge && !bt_step_apply_style(reader, edge, &state))
        return BATTEN_OK;
    reader->has_drawn = true;
    const bt_step_facts_t *facts = bt_step_facts(edge);
    return bt_cad_add_curve(&reader->cad, &state.place,
                            facts->has_curve ? &facts->curve : &piece->curve);
}

static batten_status_t
draw_edges(bt_step_t *reader, const bt_face_bounds_t *bounds, size_t serial,
           const bt_step_state_t *state)
{
    batten_status_t status = BATTEN_OK;
    for (const bt_loop_t *loop = bounds->loops; loop < bounds->loops + bounds->count; loop++)
        for (size_t i = 0; !status && i < loop->model.count; i++)
            status = draw_edge(reader, &loop->model.pieces[i], serial, *state);
    return status;
}

/* Draws the border of the surface's range, but not where it is a seam or a pole. */
static batten_status_t
draw_sides(bt_step_t *reader, const bt_basis_surface_t *surface, const bt_step_state_t *state)
{
    bt_curve_t sides[4];
    batten_status_t status =
        bt_surface_sides(&reader->cad.scratch, &surface->nurbs, surface->range, sides);
    double least = 1e-6 * bt_box_size(bt_surface_net_box(&surface->nurbs));
    for (size_t i = 0; !status && i < BT_COUNT(sides); i++) {
        bool is_seam = bt_distance(bt_curve_point_at_share(&sides[i], 0.3),
                                   bt_curve_point_at_share(&sides[i ^ 2], 0.7)) <= least;
        if (!is_seam && bt_box_size(bt_curve_control_box(&sides[i])) > least)
            status = draw_edge(reader, &(bt_piece_t){.curve = sides[i]}, 0, *state);
    }
    return status;
}

static batten_status_t
reverse_loop(bt_arena_t *arena, bt_wire_t *loop)
{
    for (size_t i = 0; i < loop->count / 2; i++) {
        bt_piece_t piece = loop->pieces[i];
        loop->pieces[i] = loop->pieces[loop->count - 1 - i];
        loop->pieces[loop->count - 1 - i] = piece;
    }
    batten_status_t status = BATTEN_OK;
    for (bt_piece_t *piece = loop->pieces; !status && piece < loop->pieces + loop->count; piece++) {
        piece->is_reversed ^= true;
        status = bt_curve_reverse(arena, &piece->curve, &piece->curve);
    }
    return status;
}

/* A face that names no surface is flat. Its largest loop is the outer one, and tells its normal. */
static batten_status_t
find_plane(bt_step_t *reader, const bt_step_entity_t *entity, face_t *face)
{
    const bt_wire_t *outer = NULL;
    double largest = 0;
    for (const bt_loop_t *loop = face->bounds.loops; loop < face->bounds.loops + face->bounds.count;
         loop++) {
        bt_box_t box = BT_EMPTY_BOX;
        for (size_t i = 0; i < loop->model.count; i++)
            bt_box_add_box(&box, bt_curve_control_box(&loop->model.pieces[i].curve));
        outer = bt_box_size(box) > largest ? &loop->model : outer;
        largest = bt_max(largest, bt_box_size(box));
    }
    bt_analytic_t plane = {.kind = BT_ANALYTIC_PLANE};
    batten_status_t status =
        outer && bt_plane_of_loop(outer, &plane.frame)
            ? bt_cut_analytic(&reader->brep, plane, (bt_extent_t){.bounds = &face->bounds},
                              &face->surface.basis, &face->surface.to_rails)
            : BATTEN_ERROR_ARGUMENT;
    return status == BATTEN_ERROR_ARGUMENT ? bt_step_fault(reader, entity, "has no area") : status;
}

static batten_status_t
read_surface(bt_step_t *reader, bt_step_entity_t *entity, face_t *face)
{
    if (entity->type == BT_STEP_FACE)
        return find_plane(reader, entity, face);
    bool is_face = bt_step_is(entity, BT_STEP_FACE),
         has_loops = is_face || entity->type == BT_STEP_CURVE_BOUNDED_SURFACE;
    bt_step_entity_t *surface =
        has_loops ? bt_step_follow(reader, entity, is_face ? 2 : 1, BT_STEP_SURFACE) : entity;
    bt_extent_t extent = {face->bounds.is_complete ? &face->bounds : NULL,
                          .parameters = BT_EMPTY_BOX};
    batten_status_t status = bt_step_read_surface(reader, surface, extent, &face->surface);
    face->is_reversed ^= face->surface.is_reversed;
    for (size_t i = 0; !status && face->surface.is_reversed && i < face->bounds.count; i++)
        status = reverse_loop(&reader->cad.scratch, &face->bounds.loops[i].model);
    return status;
}

static batten_status_t
add_patch(bt_step_t *reader, face_t *face, bt_step_body_t *body, const bt_step_state_t *state)
{
    bt_face_bounds_t *bounds = &face->bounds;
    const bt_basis_surface_t *surface = &face->surface.basis;
    bt_wire_t *loops = bt_arena_alloc(&reader->cad.scratch, bounds->count, sizeof *loops);
    if (!loops)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < bounds->count; i++)
        loops[i] = bounds->loops[i].model;
    bounds->is_oriented = bounds->is_complete;
    bounds->has_outer = surface->is_flat && bounds->is_complete && bounds->count > 0;

    bt_patch_t patch = {.surface = surface->nurbs, .has_edges = true};
    bool is_recut = false;
    batten_status_t status = bt_trim_face(&reader->brep, surface, bounds, &patch.trim, &is_recut);
    if (status)
        return status;
    if (patch.trim.count == 0 && bounds->count > 0)
        return BATTEN_ERROR_ARGUMENT;
    patch.has_seams = !is_recut && bounds->count > 0;
    if (!(patch.face = bt_body_add_face(&body->builder, loops, bounds->count, face->is_reversed,
                                        &state->place.map)))
        return BATTEN_ERROR_MEMORY;
    bt_cad_place_t place = state->place;
    place.pen = (bt_cad_pen_t){.paint = BT_CAD_INK};
    reader->has_drawn = true;
    return bt_cad_add_patch(&reader->cad, &place, &patch, state->face);
}

/* The edges of a face are drawn even if its surface is faulty. */
batten_status_t
bt_step_draw_face(bt_step_t *reader, bt_step_entity_t *entity, bt_step_body_t *body,
                  bool is_reversed, const bt_step_state_t *state)
{
    face_t face = {.is_reversed =
                       entity->type == BT_STEP_FACE_SURFACE && bt_step_is_false(entity, 3)};
    batten_status_t status = BATTEN_OK;
    if (bt_step_is(entity, BT_STEP_FACE) || entity->type == BT_STEP_CURVE_BOUNDED_SURFACE)
        status = bt_step_read_bounds(reader, entity, face.is_reversed, &face.bounds);
    face.is_reversed ^= is_reversed;
    if (status || (status = draw_edges(reader, &face.bounds, body->serial, state)) ||
        (status = read_surface(reader, entity, &face)))
        return status;
    if (!face.bounds.is_complete || face.bounds.count == 0)
        status = draw_sides(reader, &face.surface.basis, state);
    if (!status)
        status = add_patch(reader, &face, body, state);
    return status == BATTEN_ERROR_ARGUMENT ? bt_step_fault(reader, entity, "has no area") : status;
}
