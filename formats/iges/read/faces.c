/* Faces as patches with their edges: bare surfaces, 108, 143, 144, and the 510s of a solid. */
#include "formats/iges/read/geometry.h"

#include "spline/knots.h"

/* Appends @chain to an array of pieces. */
static batten_status_t
extend(bt_iges_t *reader, bt_array_t *pieces, const bt_wire_t *chain, bool is_reversed)
{
    for (size_t i = 0; i < chain->count; i++) {
        size_t part = is_reversed ? chain->count - 1 - i : i;
        bt_piece_t piece = chain->pieces[part];
        piece.part = part;
        piece.is_reversed = is_reversed;
        if ((is_reversed && bt_curve_reverse(&reader->cad.scratch, &piece.curve, &piece.curve)) ||
            !bt_array_append(pieces, &piece, 1, sizeof piece))
            return BATTEN_ERROR_MEMORY;
    }
    return BATTEN_OK;
}

/* A loop that is given edge by edge. */
typedef struct {
    bt_array_t model, parametric; /* of pieces */
    bool lacks_model, lacks_parametric;
} gathering_t;

/* Adds the curve that parameter @index points to, if any. */
static batten_status_t
gather(bt_iges_t *reader, const bt_iges_entity_t *owner, size_t index, bool is_reversed,
       bt_array_t *pieces, bool *is_lacking)
{
    if (!bt_iges_find(reader, owner, index, 0)) {
        *is_lacking = true;
        return BATTEN_OK;
    }
    bt_wire_t chain;
    batten_status_t status = bt_iges_chain_at(reader, owner, index, &chain);
    return status ? status : extend(reader, pieces, &chain, is_reversed);
}

static batten_status_t
gather_boundary(bt_iges_t *reader, const bt_iges_entity_t *entity, gathering_t *loop)
{
    batten_status_t status = BATTEN_OK;
    size_t at = 5;
    for (size_t left = bt_iges_count(entity, 4, 3); !status && left > 0; left--) {
        size_t count = bt_iges_count(entity, at + 2, 1);
        status = gather(reader, entity, at, bt_iges_integer(entity, at + 1) == 2, &loop->model,
                        &loop->lacks_model);
        loop->lacks_parametric |= count == 0;
        for (at += 3; !status && count > 0; count--)
            status =
                gather(reader, entity, at++, false, &loop->parametric, &loop->lacks_parametric);
    }
    return status;
}

static batten_status_t
gather_edges(bt_iges_t *reader, const bt_iges_entity_t *entity, gathering_t *loop)
{
    batten_status_t status = BATTEN_OK;
    size_t at = 2;
    for (size_t left = bt_iges_count(entity, 1, 5); !status && left > 0; left--) {
        size_t count = bt_iges_count(entity, at + 4, 2);
        if (bt_iges_integer(entity, at) == 0) {
            const bt_iges_entity_t *list = bt_iges_find(reader, entity, at + 1, BT_IGES_EDGES);
            size_t index = (size_t)bt_iges_integer(entity, at + 2) - 1;
            if (!list || index >= bt_iges_count(list, 1, 5))
                return bt_iges_fault(reader, entity, "it names an edge that does not exist");
            size_t first = loop->model.count;
            status = gather(reader, list, 2 + 5 * index, bt_iges_integer(entity, at + 3) == 0,
                            &loop->model, &loop->lacks_model);
            for (size_t i = first; i < loop->model.count; i++)
                ((bt_piece_t *)loop->model.items)[i].edge = &list->list.values[1 + 5 * index];
            loop->lacks_parametric |= count == 0;
        }
        for (at += 5; !status && count > 0; count--, at += 2)
            status =
                gather(reader, entity, at + 1, false, &loop->parametric, &loop->lacks_parametric);
    }
    return status;
}

static batten_status_t
gather_by_type(bt_iges_t *reader, const bt_iges_entity_t *entity, gathering_t *loop)
{
    if (entity->type == BT_IGES_BOUNDARY)
        return gather_boundary(reader, entity, loop);
    if (entity->type == BT_IGES_LOOP)
        return gather_edges(reader, entity, loop);
    batten_status_t status = gather(reader, entity, 4, false, &loop->model, &loop->lacks_model);
    return status ? status
                  : gather(reader, entity, 3, false, &loop->parametric, &loop->lacks_parametric);
}

static batten_status_t
take_chain(bt_iges_t *reader, const bt_array_t *pieces, bool is_lacking, bt_wire_t *chain)
{
    chain->count = is_lacking ? 0 : pieces->count;
    chain->pieces =
        bt_arena_copy(&reader->cad.scratch, pieces->items, chain->count, sizeof *chain->pieces);
    return chain->pieces ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* Reads a 141, a 142 or a 508. */
static batten_status_t
read_loop(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_loop_t *loop)
{
    gathering_t parts = {0};
    bt_affine_t map;
    batten_status_t status =
        bt_spend(reader->context, BT_ON_COPIES, (double)entity->list.count / 16, entity->line);
    if (!status && !(status = bt_iges_matrix(reader, entity, &map)) &&
        !(status = gather_by_type(reader, entity, &parts)) &&
        !(status = take_chain(reader, &parts.model, parts.lacks_model, &loop->model)))
        status = take_chain(reader, &parts.parametric, parts.lacks_parametric, &loop->parametric);
    bt_array_release(&parts.model);
    bt_array_release(&parts.parametric);
    if (!status && parts.lacks_model && loop->parametric.count == 0)
        return bt_iges_fault(reader, entity, "it points to no curve");
    for (size_t i = 0; !status && entity->matrix && i < loop->model.count; i++) {
        bt_curve_t *curve = &loop->model.pieces[i].curve;
        status = bt_curve_transform(&reader->cad.scratch, curve, &map, curve);
    }
    return status;
}

/* Reads the loops that @count parameters, from @index on, point to. A lone vertex bounds nothing.
 */
static batten_status_t
read_bounds(bt_iges_t *reader, const bt_iges_entity_t *face, size_t index, size_t count,
            bt_face_bounds_t *bounds)
{
    bounds->loops = bt_arena_alloc(&reader->cad.scratch, count, sizeof *bounds->loops);
    batten_status_t status = bounds->loops ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < count; i++) {
        bt_loop_t *loop = &bounds->loops[bounds->count];
        bt_iges_entity_t *entity;
        if ((status = bt_iges_require(reader, face, index + i, 0, &entity)))
            break;
        bool is_loop = entity->type == BT_IGES_BOUNDARY || entity->type == BT_IGES_LOOP ||
                       entity->type == BT_IGES_CURVE_ON_SURFACE;
        status = is_loop ? read_loop(reader, entity, loop)
                         : bt_iges_read_chain(reader, entity, &loop->model);
        if (loop->model.count > 0 || loop->parametric.count > 0)
            bounds->count++;
        else if (i == 0)
            bounds->has_outer = false;
    }
    return status;
}

/* The four sides of the surface's range, anticlockwise. */
static batten_status_t
make_sides(bt_iges_t *reader, const bt_basis_surface_t *surface, bt_wire_t *sides)
{
    bt_arena_t *arena = &reader->cad.scratch;
    bt_curve_t curves[4];
    *sides = (bt_wire_t){bt_arena_alloc(arena, 4, sizeof *sides->pieces), 4};
    batten_status_t status = sides->pieces
                                 ? bt_surface_sides(arena, &surface->nurbs, surface->range, curves)
                                 : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < BT_COUNT(curves); i++)
        sides->pieces[i].curve = curves[i];
    return status;
}

static batten_status_t
make_boundary(bt_iges_t *reader, bt_iges_figure_t *figure)
{
    bt_path_t *boundary = &figure->patch.boundary;
    boundary->contours =
        bt_arena_alloc(&reader->cad.scratch, figure->edge_count, sizeof *boundary->contours);
    batten_status_t status = boundary->contours ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (; !status && boundary->count < figure->edge_count; boundary->count++)
        status = bt_wire_loop(&reader->brep, &figure->edges[boundary->count],
                              &boundary->contours[boundary->count]);
    return status;
}

static batten_status_t
make_face(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_basis_surface_t *surface,
          const bt_face_bounds_t *bounds, bt_iges_figure_t *figure)
{
    figure->edges = bt_arena_alloc(&reader->cad.scratch, bounds->count + 1, sizeof *figure->edges);
    batten_status_t status = figure->edges ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    if (!status && !bounds->has_outer && !(bounds->is_oriented && bounds->count > 0))
        status = make_sides(reader, surface, &figure->edges[figure->edge_count++]);
    for (size_t i = 0; !status && i < bounds->count; i++) {
        bt_loop_t *loop = &bounds->loops[i];
        if (loop->model.count == 0)
            status = bt_iges_lift(reader, entity, surface, &loop->parametric, &loop->model);
        figure->edges[figure->edge_count++] = loop->model;
    }

    bool is_recut = false, has_seam = false;
    for (size_t i = 0; !status && i < figure->edge_count; i++)
        for (size_t j = 0; j < figure->edges[i].count; j++)
            has_seam |= figure->edges[i].pieces[j].is_no_edge;
    figure->patch = (bt_patch_t){.surface = surface->nurbs, .has_edges = true};
    if (!status)
        status = bt_trim_face(&reader->brep, surface, bounds, &figure->patch.trim, &is_recut);
    if (status || is_recut || has_seam || figure->patch.trim.count == 0)
        return status;
    figure->patch.has_seams = figure->edge_count >= figure->patch.trim.count;
    return make_boundary(reader, figure);
}

/* The matrix of a plane moves its bound too. */
static batten_status_t
read_bounded_plane(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_iges_figure_t *figure)
{
    bt_face_bounds_t bounds = {.has_outer = true};
    bt_iges_entity_t unmoved = *entity;
    unmoved.matrix = 0;
    bt_basis_surface_t surface;
    batten_status_t status;
    if ((status = bt_iges_matrix(reader, entity, &figure->map)) ||
        (status = read_bounds(reader, entity, 5, 1, &bounds)) ||
        (status = bt_iges_read_surface(reader, &unmoved, &bounds, &surface)))
        return status;
    status = make_face(reader, entity, &surface, &bounds, figure);
    bool is_hole = entity->form == -1;
    if (is_hole)
        figure->patch = (bt_patch_t){0};
    return status;
}

batten_status_t
bt_iges_read_bare_surface(bt_iges_t *reader, bt_iges_entity_t *entity, bt_iges_figure_t *figure)
{
    if (entity->type == BT_IGES_PLANE && bt_iges_integer(entity, 5))
        return read_bounded_plane(reader, entity, figure);
    if (entity->type == BT_IGES_PLANE) {
        bt_warn(reader->context, entity->line, "skipped a plane that has no bound");
        return BATTEN_OK;
    }
    bt_face_bounds_t none = {0};
    bt_basis_surface_t surface;
    batten_status_t status = bt_iges_read_surface(reader, entity, &none, &surface);
    return status ? status : make_face(reader, entity, &surface, &none, figure);
}

batten_status_t
bt_iges_read_face(bt_iges_t *reader, bt_iges_entity_t *entity, bt_iges_figure_t *figure)
{
    bt_face_bounds_t bounds = {.has_outer = true};
    size_t surface_index = 1, first = 4, count;
    if (entity->type == BT_IGES_TRIMMED) {
        bounds.has_outer = bt_iges_integer(entity, 4) != 0;
        count = bt_iges_count(entity, 3, 1);
        count += bounds.has_outer;
        first += !bounds.has_outer;
    } else if (entity->type == BT_IGES_BOUNDED) {
        surface_index = 2;
        count = bt_iges_count(entity, 3, 1);
    } else {
        bounds.has_outer = bt_iges_integer(entity, 3) != 0;
        bounds.is_oriented = true;
        count = bt_iges_count(entity, 2, 1);
    }
    bounds.has_outer &= count > 0;

    bt_iges_entity_t *base;
    bt_basis_surface_t surface;
    batten_status_t status;
    if ((status = bt_iges_matrix(reader, entity, &figure->map)) ||
        (status = bt_iges_require(reader, entity, surface_index, 0, &base)) ||
        (status = read_bounds(reader, entity, first, count, &bounds)) ||
        (status = bt_iges_read_surface(reader, base, &bounds, &surface)))
        return status;
    figure->color = base->color;
    bounds.has_outer |= surface.is_flat && bounds.is_oriented && bounds.count > 0;
    return make_face(reader, entity, &surface, &bounds, figure);
}

/* Draws the part that parameter @index points to. The next is 0 if it is turned inside out. */
static batten_status_t
draw_oriented(bt_iges_t *reader, const bt_iges_entity_t *entity, size_t index,
              bt_iges_state_t state)
{
    state.is_reversed ^= bt_iges_integer(entity, index + 1) == 0;
    return bt_iges_draw_parts(reader, entity, index, 1, &state);
}

batten_status_t
bt_iges_draw_body(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_iges_state_t *state)
{
    bool is_solid = entity->type == BT_IGES_SOLID;
    bt_body_builder_t builder = {.arena = &reader->document->arena};
    bt_iges_state_t inner = *state;
    if (!inner.body) {
        inner.body = &builder;
        bt_body_t body = {.is_solid = is_solid || entity->form != 2};
        if (!(builder.body = bt_arena_copy(builder.arena, &body, 1, sizeof body)))
            return BATTEN_ERROR_MEMORY;
    }
    size_t list = is_solid ? 3 : 1;
    batten_status_t status = is_solid ? draw_oriented(reader, entity, 1, inner) : BATTEN_OK;
    for (size_t i = 0, count = bt_iges_count(entity, list, 2); !status && i < count; i++)
        status = draw_oriented(reader, entity, list + 1 + 2 * i, inner);
    bt_map_release(&builder.edges);
    return status;
}
