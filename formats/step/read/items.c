/* The items of a representation: solids, shells, sets, and what they hold. */
#include "formats/step/read/reader.h"

#include "base/ascii.h"

/* What the items of one group share. */
typedef struct {
    size_t serial;        /* marks the edges that are in the group already; 0 outside any group */
    bt_step_body_t *body; /* that faces go into, or NULL */
    bool is_reversed;
    bool has_meshes; /* whose borders are the edges */
} scope_t;

static batten_status_t draw_item(bt_step_t *reader, bt_step_entity_t *entity, scope_t scope,
                                 bt_step_state_t state);

batten_status_t
bt_step_name(bt_step_t *reader, bt_step_value_t value, const char **name)
{
    *name = NULL;
    if (value.kind != BT_STEP_STRING || value.count == 0 || bt_step_spells(value, "NONE"))
        return BATTEN_OK;
    const char *text = bt_step_text(&reader->document->arena, value);
    *name = text && *bt_skip_space(text) ? text : NULL;
    return text ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* Draws @count references of @owner. */
static batten_status_t
draw_each(bt_step_t *reader, const bt_step_entity_t *owner, const bt_step_value_t *items,
          size_t count, scope_t scope, const bt_step_state_t *state)
{
    batten_status_t status = bt_step_spend(reader, owner, (double)count);
    for (size_t i = 0; !status && i < count; i++) {
        bt_step_entity_t *item = bt_step_require(reader, owner, items[i], BT_STEP_ANY);
        status = item ? draw_item(reader, item, scope, *state) : BT_STEP_FAULT;
        status = bt_step_recover(reader, status,
                                 bt_step_is(item, BT_STEP_FACE) ? "a face"
                                 : bt_step_is(item, BT_STEP_CURVE) || bt_step_is(item, BT_STEP_EDGE)
                                     ? "a curve"
                                     : "an item");
        bt_cad_sweep(&reader->cad);
    }
    return status;
}

/* Draws what attribute @index refers to, or lists. */
static batten_status_t
draw_parts(bt_step_t *reader, const bt_step_entity_t *owner, size_t index, scope_t scope,
           const bt_step_state_t *state)
{
    bt_step_value_t value = bt_step_attribute(owner, index);
    bool is_list = value.kind == BT_STEP_LIST;
    return draw_each(reader, owner, is_list ? value.items : &value, is_list ? value.count : 1,
                     scope, state);
}

static batten_status_t
add_group(bt_step_t *reader, const bt_step_entity_t *entity, scope_t *scope, bt_step_state_t *state)
{
    bt_group_t *group = bt_group_add_group(&reader->document->arena, state->place.parent);
    if (!group)
        return BATTEN_ERROR_MEMORY;
    group->node.layer = state->place.layer;
    state->place.parent = group;
    state->place.layer = NULL;
    *scope = (scope_t){.serial = ++reader->serial};
    bt_map_release(&reader->mesh_sides);
    return bt_step_name(reader, bt_step_attribute(entity, 0), &group->name);
}

static batten_status_t
draw_patches(bt_step_t *reader, const bt_step_entity_t *entity, scope_t scope,
             const bt_step_state_t *state)
{
    bt_step_value_t rows = bt_step_attribute(entity, 1);
    batten_status_t status = bt_step_spend(reader, entity, (double)bt_step_count(rows));
    for (size_t i = 0; !status && i < bt_step_count(rows); i++)
        status = draw_each(reader, entity, rows.items[i].items, bt_step_count(rows.items[i]), scope,
                           state);
    return status;
}

/* Draws a solid, a shell or a face into the body of @scope. */
static batten_status_t
draw_faces(bt_step_t *reader, bt_step_entity_t *entity, scope_t scope, const bt_step_state_t *state)
{
    batten_status_t status;
    switch (entity->type) {
    case BT_STEP_ORIENTED_FACE:
    case BT_STEP_ORIENTED_OPEN_SHELL:
    case BT_STEP_ORIENTED_CLOSED_SHELL:
        scope.is_reversed ^= bt_step_is_false(entity, 3);
        return draw_parts(reader, entity, 2, scope, state);
    case BT_STEP_BREP_WITH_VOIDS:
        status = draw_parts(reader, entity, 1, scope, state);
        return status ? status : draw_parts(reader, entity, 2, scope, state);
    case BT_STEP_MANIFOLD_SOLID_BREP:
    case BT_STEP_CLOSED_SHELL:
    case BT_STEP_CONNECTED_FACE_SET:
        return draw_parts(reader, entity, 1, scope, state);
    case BT_STEP_RECTANGULAR_COMPOSITE_SURFACE:
        return draw_patches(reader, entity, scope, state);
    case BT_STEP_SURFACE_PATCH:
        scope.is_reversed ^= bt_step_is_false(entity, 3) != bt_step_is_false(entity, 4);
        return draw_parts(reader, entity, 0, scope, state);
    default:
        /* A surface is opened again as it is read. */
        entity->is_open =
            !bt_step_is(entity, BT_STEP_SURFACE) || entity->type == BT_STEP_CURVE_BOUNDED_SURFACE;
        return bt_step_draw_face(reader, entity, scope.body, scope.is_reversed, state);
    }
}

/* A solid has a group of its own. Shells and faces share that of their set, since together they may
 * make up one skin. */
static batten_status_t
draw_body(bt_step_t *reader, bt_step_entity_t *entity, scope_t scope, bt_step_state_t state)
{
    if (scope.body)
        return draw_faces(reader, entity, scope, &state);
    bool is_solid = bt_step_is(entity, BT_STEP_MANIFOLD_SOLID_BREP);
    batten_status_t status =
        is_solid || !scope.serial ? add_group(reader, entity, &scope, &state) : BATTEN_OK;
    if (status)
        return status;
    bt_arena_t *arena = &reader->document->arena;
    bt_body_t empty = {.is_solid = is_solid || bt_step_is(entity, BT_STEP_CLOSED_SHELL)};
    bt_step_body_t body = {{arena, .body = bt_arena_copy(arena, &empty, 1, sizeof empty)},
                           scope.serial};
    scope.body = &body;
    status = body.builder.body ? draw_faces(reader, entity, scope, &state) : BATTEN_ERROR_MEMORY;
    bt_map_release(&body.builder.edges);
    return status;
}

static bool
is_mesh(const bt_step_entity_t *entity)
{
    return bt_step_is(entity, BT_STEP_TESSELLATED_FACE) ||
           bt_step_is(entity, BT_STEP_TESSELLATED_SURFACE_SET);
}

static batten_status_t
draw_set(bt_step_t *reader, const bt_step_entity_t *entity, scope_t scope, bt_step_state_t state)
{
    bt_step_value_t list = bt_step_attribute(entity, 1),
                    place = bt_step_record(entity, BT_STEP_REPOSITIONED_TESSELLATED_ITEM);
    if (bt_step_count(place) > 0) {
        bt_step_entity_t holder = *entity;
        holder.attributes = place;
        bt_affine_t frame = bt_step_frame(reader, &holder, 0);
        reader->faulty = reader->faulty == &holder ? entity : reader->faulty;
        state.place = bt_cad_within(&state.place, &frame);
    }
    batten_status_t status = bt_step_verdict(reader);
    if (!status && (!scope.serial || entity->type != BT_STEP_GEOMETRIC_SET))
        status = add_group(reader, entity, &scope, &state);
    for (size_t i = 0; i < bt_step_count(list); i++)
        scope.has_meshes |= is_mesh(bt_step_find(&reader->file, list.items[i]));
    return status ? status : draw_parts(reader, entity, 1, scope, &state);
}

static batten_status_t
draw_curve(bt_step_t *reader, bt_step_entity_t *entity, const bt_step_state_t *state)
{
    bt_wire_t wire;
    batten_status_t status = bt_step_read_wire(reader, entity, &wire);
    if (status)
        return status;
    reader->has_drawn = true;
    bt_path_t path;
    status = bt_wire_path(&reader->brep, &wire, INFINITY, &path);
    return status ? status : bt_cad_add_path(&reader->cad, &state->place, &path);
}

/* An edge that is in no face. */
static batten_status_t
draw_edge(bt_step_t *reader, bt_step_entity_t *entity, size_t serial, const bt_step_state_t *state)
{
    bt_piece_t piece;
    batten_status_t status = bt_step_read_edge(reader, entity, false, &piece);
    bt_step_entity_t *edge = (bt_step_entity_t *)piece.edge;
    if (status || !piece.curve.points || (serial && edge->visit == serial))
        return status;
    edge->visit = serial;
    reader->has_drawn = true;
    return bt_cad_add_curve(&reader->cad, &state->place, &piece.curve);
}

static batten_status_t
draw_point(bt_step_t *reader, const bt_step_entity_t *entity, const bt_step_state_t *state)
{
    bt_point_t point =
        bt_step_point(reader, entity, (bt_step_value_t){BT_STEP_REFERENCE, .id = entity->id});
    reader->has_drawn |= !reader->faulty;
    return reader->faulty ? BT_STEP_FAULT : bt_cad_add_point(&reader->cad, &state->place, point);
}

static batten_status_t
draw_replica(bt_step_t *reader, const bt_step_entity_t *entity, scope_t scope,
             bt_step_state_t state)
{
    bt_affine_t map = bt_step_frame(reader, entity, 2);
    state.place = bt_cad_within(&state.place, &map);
    return reader->faulty ? BT_STEP_FAULT : draw_parts(reader, entity, 1, scope, &state);
}

static bool
has_faces(const bt_step_entity_t *entity)
{
    return bt_step_is(entity, BT_STEP_FACE) || bt_step_is(entity, BT_STEP_CONNECTED_FACE_SET) ||
           bt_step_is(entity, BT_STEP_MANIFOLD_SOLID_BREP) || bt_step_is(entity, BT_STEP_SURFACE) ||
           bt_step_is(entity, BT_STEP_SURFACE_PATCH);
}

static batten_status_t
draw_by_type(bt_step_t *reader, bt_step_entity_t *entity, scope_t scope,
             const bt_step_state_t *state)
{
    if (has_faces(entity))
        return draw_body(reader, entity, scope, *state);
    if (state->is_exact && (is_mesh(entity) || entity->type == BT_STEP_TESSELLATED_SOLID)) {
        bt_warn(reader->context, entity->line,
                "skipped the tessellation of a part whose exact shape is drawn");
        return BATTEN_OK;
    }
    if (is_mesh(entity))
        return bt_step_draw_tessellated(reader, entity, state);
    switch (entity->type) {
    case BT_STEP_GEOMETRIC_SET:
    case BT_STEP_TESSELLATED_SOLID:
    case BT_STEP_TESSELLATED_GEOMETRIC_SET:
        return draw_set(reader, entity, scope, *state);
    case BT_STEP_TESSELLATED_EDGE:
        return scope.has_meshes ? BATTEN_OK : bt_step_draw_tessellated(reader, entity, state);
    case BT_STEP_TESSELLATED_CURVE_SET:
        return bt_step_draw_tessellated(reader, entity, state);
    case BT_STEP_PATH:
        return draw_parts(reader, entity, 1, scope, state);
    case BT_STEP_CARTESIAN_POINT:
    case BT_STEP_POINT_REPLICA:
    case BT_STEP_VERTEX_POINT:
        return draw_point(reader, entity, state);
    case BT_STEP_SOLID_REPLICA:
        return draw_replica(reader, entity, scope, *state);
    case BT_STEP_MAPPED_ITEM:
        return bt_step_draw_mapped(reader, entity, *state);
    default:
        return bt_step_fault(reader, entity, "is not supported");
    }
}

/* Coordinate systems, vertices and styles are listed among the items, but have nothing to draw. */
static bool
is_bare(const bt_step_entity_t *entity)
{
    static const bt_step_type_t types[] = {
        BT_STEP_PLACEMENT,          BT_STEP_CARTESIAN_TRANSFORMATION_OPERATOR,
        BT_STEP_DIRECTION,          BT_STEP_VECTOR,
        BT_STEP_STYLED_ITEM,        BT_STEP_VERTEX_LOOP,
        BT_STEP_TESSELLATED_VERTEX, BT_STEP_COORDINATES_LIST};
    for (size_t i = 0; i < BT_COUNT(types); i++)
        if (bt_step_is(entity, types[i]))
            return true;
    return false;
}

static batten_status_t
draw_item(bt_step_t *reader, bt_step_entity_t *entity, scope_t scope, bt_step_state_t state)
{
    state.place.line = entity->line;
    if (is_bare(entity) || !bt_step_apply_style(reader, entity, &state))
        return reader->context->error.status;
    if (bt_step_is(entity, BT_STEP_CURVE))
        return draw_curve(reader, entity, &state);
    if (bt_step_is(entity, BT_STEP_EDGE))
        return draw_edge(reader, entity, scope.serial, &state);
    batten_status_t status = bt_step_open(reader, entity);
    return status ? status
                  : bt_step_close(reader, entity, draw_by_type(reader, entity, scope, &state));
}

batten_status_t
bt_step_draw_items(bt_step_t *reader, const bt_step_entity_t *shape, bt_step_state_t state)
{
    if (!bt_step_apply_style(reader, shape, &state))
        return BATTEN_OK;
    bt_step_units_t outer = reader->units;
    reader->units = bt_step_units(reader, shape);
    state.place.map = bt_affine_scaling(reader->units.length);
    bt_map_release(&reader->mesh_sides);
    batten_status_t status = draw_parts(reader, shape, 1, (scope_t){0}, &state);
    reader->units = outer;
    return status;
}

bool
bt_step_has_brep(const bt_step_t *reader, const bt_step_entity_t *shape)
{
    bt_step_value_t items = bt_step_attribute(shape, 1);
    for (size_t i = 0; i < bt_step_count(items); i++) {
        const bt_step_entity_t *item = bt_step_find(&reader->file, items.items[i]);
        if (bt_step_is(item, BT_STEP_GEOMETRIC_SET))
            item = bt_step_find(&reader->file, bt_step_item(bt_step_attribute(item, 1), 0));
        if (bt_step_is(item, BT_STEP_MANIFOLD_SOLID_BREP) ||
            bt_step_is(item, BT_STEP_CONNECTED_FACE_SET))
            return true;
    }
    return false;
}
