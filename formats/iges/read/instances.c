/* Copies of other entities: subfigures, arrays, assemblies, and the symbols of points. */
#include "formats/iges/read/reader.h"

static batten_status_t
draw_definition(bt_iges_t *reader, const bt_iges_entity_t *definition, bt_iges_state_t *state)
{
    const char *name;
    bt_affine_t map;
    bool is_open = false;
    batten_status_t status;
    if ((status = bt_iges_name(reader, &definition->list, 2, &name)) ||
        (status = bt_iges_matrix(reader, definition, &map)) ||
        (status = bt_cad_enter(&reader->cad, &state->place, name, &is_open)))
        return status;
    state->place = bt_cad_within(&state->place, &map);

    /* Writers fill in a definition's entry with any defaults, so only its colour is taken, and only
     * for the parts that have none. */
    if (state->face.kind != BT_PAINT_COLOR)
        bt_iges_apply_color(reader, definition->color, state);
    status = bt_iges_draw_parts(reader, definition, 4, bt_iges_count(definition, 3, 1), state);
    bt_cad_leave(&reader->cad, &is_open);
    return status;
}

/* Draws a definition, a group or a single entity, moved by @map. */
static batten_status_t
draw_copy(bt_iges_t *reader, bt_iges_entity_t *base, const bt_affine_t *map,
          const bt_iges_state_t *parent)
{
    bt_iges_state_t state = *parent;
    state.place = bt_cad_within(&parent->place, map);
    bool is_definition = base->type == BT_IGES_SUBFIGURE || base->type == BT_IGES_NETWORK;
    if (!is_definition && base->type != BT_IGES_ASSOCIATION)
        return bt_iges_draw_always(reader, base, &state);

    batten_status_t status = bt_iges_open(reader, base);
    if (status)
        return status;
    status = is_definition ? draw_definition(reader, base, &state)
                           : bt_iges_draw_parts(reader, base, 2, bt_iges_count(base, 1, 1), &state);
    return bt_iges_close(reader, base, status);
}

static bt_affine_t
scaled_at(bt_point_t scale, bt_point_t origin)
{
    return (bt_affine_t){{scale.x, 0, 0}, {0, scale.y, 0}, {0, 0, scale.z}, origin};
}

static double
scale_at(const bt_iges_entity_t *entity, size_t index, double standard)
{
    return bt_iges_real(entity, index) != 0 ? bt_iges_real(entity, index) : standard;
}

/* The offset is added after the instance's own matrix, which is in @state already. */
batten_status_t
bt_iges_draw_instance(bt_iges_t *reader, const bt_iges_entity_t *entity,
                      const bt_iges_state_t *state)
{
    bt_iges_entity_t *base;
    batten_status_t status = bt_iges_require(reader, entity, 1, 0, &base);
    if (status || entity->type == BT_IGES_SOLID_INSTANCE)
        return status ? status : draw_copy(reader, base, &BT_AFFINE_IDENTITY, state);

    double scale = scale_at(entity, 5, 1);
    bt_point_t scales = {scale, scale, scale};
    if (entity->type == BT_IGES_NETWORK_INSTANCE) {
        scales = (bt_point_t){scale, scale_at(entity, 6, scale), scale_at(entity, 7, scale)};
        if (bt_iges_find(reader, entity, 10, 0))
            bt_warn(reader->context, entity->line, "a reference designator is left out");
    }
    bt_iges_state_t moved = *state;
    moved.place.map.origin =
        bt_add(moved.place.map.origin, bt_affine_vector(&state->outer, bt_iges_xyz(entity, 2)));
    bt_affine_t map = scaled_at(scales, bt_xy(0, 0));
    return draw_copy(reader, base, &map, &moved);
}

/* The place of the copy that is @index from the first. */
static bt_affine_t
array_place(const bt_iges_entity_t *entity, size_t index)
{
    if (entity->type == BT_IGES_RING) {
        double angle = bt_iges_real(entity, 7) + (double)index * bt_iges_real(entity, 8);
        return scaled_at((bt_point_t){1, 1, 1},
                         bt_add_scaled(bt_iges_xyz(entity, 3), bt_xy(cos(angle), sin(angle)),
                                       bt_iges_real(entity, 6)));
    }
    size_t rows = (size_t)bt_iges_integer(entity, 7), column = index / rows, row = index % rows;
    double scale = scale_at(entity, 2, 1);
    bt_matrix_t turn = bt_rotation(bt_iges_real(entity, 10));
    bt_point_t step =
        bt_xy((double)column * bt_iges_real(entity, 8), (double)row * bt_iges_real(entity, 9));
    return scaled_at((bt_point_t){scale, scale, scale},
                     bt_add(bt_iges_xyz(entity, 3), bt_matrix_apply(&turn, step)));
}

batten_status_t
bt_iges_draw_array(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_iges_state_t *state)
{
    bool is_ring = entity->type == BT_IGES_RING;
    double copies =
        is_ring ? bt_max(bt_iges_integer(entity, 2), 0)
                : bt_max(bt_iges_integer(entity, 6), 0) * bt_max(bt_iges_integer(entity, 7), 0);
    bt_iges_entity_t *base;
    batten_status_t status;
    if ((status = bt_iges_require(reader, entity, 1, 0, &base)) ||
        (status = bt_spend(reader->context, BT_ON_COPIES, copies, entity->line)))
        return status;

    size_t count = (size_t)copies, list = is_ring ? 9 : 11, listed = bt_iges_count(entity, list, 1);
    bool *is_listed = bt_arena_alloc(&reader->arena, count, sizeof *is_listed);
    if (!is_listed)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < listed; i++) {
        size_t index = (size_t)bt_iges_integer(entity, list + 2 + i) - 1;
        if (index < count)
            is_listed[index] = true;
    }
    bool shows_listed = listed > 0 && bt_iges_integer(entity, list + 1) == 0;
    for (size_t i = 0; !status && i < count; i++) {
        bt_affine_t map = array_place(entity, i);
        if (is_listed[i] == shows_listed)
            status = draw_copy(reader, base, &map, state);
    }
    return status;
}

batten_status_t
bt_iges_draw_assembly(bt_iges_t *reader, const bt_iges_entity_t *entity,
                      const bt_iges_state_t *state)
{
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0, count = bt_iges_count(entity, 1, 2); !status && i < count; i++) {
        bt_iges_entity_t *item, placement = *entity;
        placement.matrix = bt_iges_integer(entity, 2 + count + i);
        bt_affine_t map;
        if (!(status = bt_iges_require(reader, entity, 2 + i, 0, &item)) &&
            !(status = bt_iges_matrix(reader, &placement, &map)))
            status = draw_copy(reader, item, &map, state);
    }
    return status;
}

batten_status_t
bt_iges_draw_point(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_iges_state_t *state)
{
    bt_iges_entity_t *symbol = bt_iges_find(reader, entity, 4, BT_IGES_SUBFIGURE);
    if (!symbol)
        return bt_cad_add_point(&reader->cad, &state->place, bt_iges_xyz(entity, 1));
    bt_iges_state_t marked = *state;
    marked.place.role = BT_ROLE_ANNOTATION;
    bt_affine_t map = scaled_at((bt_point_t){1, 1, 1}, bt_iges_xyz(entity, 1));
    return draw_copy(reader, symbol, &map, &marked);
}
