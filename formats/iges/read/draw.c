/* Drawing an entity, whatever its type. */
#include "formats/iges/read/geometry.h"

enum {
    FIRST_POLYLINE_FORM = 11,
    FIRST_SEGMENTS_FORM = 20,
    WITNESS_FORM = 40,
};

/* The forms of a 106 that are no curve: loose points, centre lines, hatching and witness lines. */
static batten_status_t
draw_tuples(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_iges_state_t *state)
{
    bt_iges_tuples_t tuples = bt_iges_tuples(entity);
    bt_cad_place_t place = state->place;
    if (entity->form < FIRST_POLYLINE_FORM) {
        batten_status_t status = BATTEN_OK;
        for (size_t i = 0; !status && i < tuples.count; i++)
            status = bt_cad_add_point(&reader->cad, &place, bt_iges_tuple(entity, tuples, i));
        return status;
    }
    for (size_t i = entity->form == WITNESS_FORM; i + 1 < tuples.count; i += 2) {
        bt_builder_move(&reader->cad.builder, bt_iges_tuple(entity, tuples, i));
        bt_builder_line(&reader->cad.builder, bt_iges_tuple(entity, tuples, i + 1));
    }
    place.role = BT_ROLE_ANNOTATION;
    return bt_cad_add_built(&reader->cad, &place);
}

static batten_status_t
draw_members(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_iges_state_t *state)
{
    return bt_iges_draw_parts(reader, entity, 2, bt_iges_count(entity, 1, 1), state);
}

static bool
have_same_looks(const bt_iges_entity_t *a, const bt_iges_entity_t *b)
{
    return a->color == b->color && a->font == b->font && a->weight == b->weight &&
           a->level == b->level;
}

/* Members that keep looks of their own are drawn one by one, unless all look the same. Then @state
 * takes on those looks. */
static batten_status_t
inspect_members(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_iges_state_t *state,
                bool *are_mixed)
{
    const bt_iges_entity_t *first = NULL;
    for (size_t i = 0, count = bt_iges_count(entity, 1, 1); i < count; i++) {
        const bt_iges_entity_t *member = bt_iges_find(reader, entity, 2 + i, 0);
        if (!member || !bt_iges_is_curve(member->type))
            continue;
        first = first ? first : member;
        *are_mixed |= entity->hierarchy != 0 && !have_same_looks(first, member);
    }
    return first && !*are_mixed ? bt_iges_apply_attributes(reader, first, state) : BATTEN_OK;
}

static bt_iges_draw_func_t *
drawer_of(const bt_iges_entity_t *entity)
{
    switch (entity->type) {
    case BT_IGES_POINTS:
        return entity->form < FIRST_POLYLINE_FORM ||
                       (entity->form >= FIRST_SEGMENTS_FORM && entity->form <= WITNESS_FORM)
                   ? draw_tuples
                   : NULL;
    case BT_IGES_POINT:
        return bt_iges_draw_point;
    case BT_IGES_SHELL:
    case BT_IGES_SOLID:
        return bt_iges_draw_body;
    case BT_IGES_ASSEMBLY:
        return bt_iges_draw_assembly;
    case BT_IGES_INSTANCE:
    case BT_IGES_NETWORK_INSTANCE:
    case BT_IGES_SOLID_INSTANCE:
        return bt_iges_draw_instance;
    case BT_IGES_GRID:
    case BT_IGES_RING:
        return bt_iges_draw_array;
    case BT_IGES_NOTE:
    case BT_IGES_NEW_NOTE:
        return bt_iges_draw_note;
    case BT_IGES_LEADER:
        return bt_iges_draw_leader;
    case BT_IGES_ANGULAR_DIMENSION:
        return bt_iges_draw_angular;
    case BT_IGES_FLAG_NOTE:
        return bt_iges_draw_flag;
    case BT_IGES_LABEL:
    case BT_IGES_SYMBOL:
        return bt_iges_draw_symbol;
    case BT_IGES_HATCH:
        return bt_iges_draw_hatch;
    default:
        return bt_iges_dimension_parts(entity) > 0 ? bt_iges_draw_dimension : NULL;
    }
}

/* Entities that only define, group or describe others. */
static bool
has_no_picture(int type)
{
    return type == 0 || type == BT_IGES_DIRECTION || type == BT_IGES_MATRIX ||
           type == BT_IGES_CONNECT_POINT || (type >= 300 && type < 400) ||
           type == BT_IGES_ASSOCIATION || type == BT_IGES_DRAWING || type == BT_IGES_PROPERTY ||
           type == BT_IGES_VIEW || type == 422 ||
           (type >= BT_IGES_VERTICES && type <= BT_IGES_LOOP);
}

static batten_status_t
draw_opened(bt_iges_t *reader, bt_iges_entity_t *entity, bt_iges_draw_func_t *draw,
            bt_iges_state_t *state)
{
    bt_affine_t map;
    batten_status_t status;
    if ((status = bt_iges_matrix(reader, entity, &map)) || (status = bt_iges_open(reader, entity)))
        return status;
    state->outer = state->place.map;
    state->place = bt_cad_within(&state->place, &map);
    if (entity->type >= BT_IGES_ANGULAR_DIMENSION && entity->type <= BT_IGES_HATCH)
        state->place.role = BT_ROLE_ANNOTATION;
    return bt_iges_close(reader, entity, draw(reader, entity, state));
}

static batten_status_t
draw_shown(bt_iges_t *reader, bt_iges_entity_t *entity, bt_iges_state_t *state)
{
    bool is_mixed = false;
    batten_status_t status = bt_iges_apply_attributes(reader, entity, state);
    if (!status && entity->type == BT_IGES_COMPOSITE &&
        !(status = bt_spend(reader->context, BT_ON_COPIES, (double)entity->list.count / 16,
                            entity->line)))
        status = inspect_members(reader, entity, state, &is_mixed);
    if (status)
        return status;

    bt_iges_draw_func_t *draw = is_mixed ? draw_members : drawer_of(entity);
    if (draw)
        return draw_opened(reader, entity, draw, state);
    int type = entity->type;
    if (bt_iges_is_curve(type) || bt_iges_is_surface(type) || type == BT_IGES_BOUNDED ||
        type == BT_IGES_TRIMMED || type == BT_IGES_FACE)
        return bt_iges_draw_figure(reader, entity, state);
    bt_warn(reader->context, entity->line, "skipped entity %d, which is not supported",
            entity->type);
    return BATTEN_OK;
}

batten_status_t
bt_iges_draw_always(bt_iges_t *reader, bt_iges_entity_t *entity, const bt_iges_state_t *parent)
{
    if (has_no_picture(entity->type))
        return BATTEN_OK;
    bt_iges_state_t state = *parent;
    batten_status_t status = draw_shown(reader, entity, &state);
    bt_cad_sweep(&reader->cad);
    return status == BT_IGES_FAULT ? BATTEN_OK : status;
}

batten_status_t
bt_iges_draw(bt_iges_t *reader, bt_iges_entity_t *entity, const bt_iges_state_t *parent)
{
    if (entity->blanked || has_no_picture(entity->type))
        return BATTEN_OK;
    bt_iges_state_t state = *parent;
    batten_status_t status = bt_iges_enter_views(reader, entity, &state);
    return status ? status : bt_iges_draw_always(reader, entity, &state);
}

batten_status_t
bt_iges_draw_parts(bt_iges_t *reader, const bt_iges_entity_t *owner, size_t index, size_t count,
                   const bt_iges_state_t *state)
{
    bool is_one_thing = owner->type == BT_IGES_COMPOSITE || owner->type == BT_IGES_SOLID ||
                        owner->type == BT_IGES_SHELL;
    batten_status_t status =
        bt_spend(reader->context, BT_ON_COPIES, (double)count / 4, owner->line);
    for (size_t i = index; !status && i < index + count; i++) {
        bt_iges_entity_t *part = bt_iges_find(reader, owner, i, 0);
        if (part)
            status = (is_one_thing ? bt_iges_draw_always : bt_iges_draw)(reader, part, state);
        else if (bt_iges_integer(owner, i) != 0)
            bt_iges_note_fault(reader, owner, "a part of it is missing");
    }
    return status;
}
