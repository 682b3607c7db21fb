/* Points, directions and coordinate systems. */
#include "formats/step/read/reader.h"

bt_point_t
bt_step_triple(bt_step_t *reader, const bt_step_entity_t *owner, bt_step_value_t list)
{
    double xyz[3] = {0};
    for (size_t i = 0; i < 3 && (i < 2 || i < bt_step_count(list)); i++)
        xyz[i] = bt_step_number(reader, owner, bt_step_item(list, i));
    return (bt_point_t){xyz[0], xyz[1], xyz[2]};
}

static bt_point_t
plain_point(bt_step_t *reader, const bt_step_entity_t *owner, bt_step_value_t value)
{
    const bt_step_entity_t *point = bt_step_require(reader, owner, value, BT_STEP_CARTESIAN_POINT);
    return bt_step_triple(reader, point, bt_step_attribute(point, 1));
}

bt_point_t
bt_step_point(bt_step_t *reader, const bt_step_entity_t *owner, bt_step_value_t value)
{
    const bt_step_entity_t *entity = bt_step_find(&reader->file, value);
    if (entity && entity->type == BT_STEP_VERTEX_POINT) {
        owner = entity;
        entity = bt_step_find(&reader->file, value = bt_step_attribute(owner, 1));
    }
    if (!entity || entity->type != BT_STEP_POINT_REPLICA)
        return plain_point(reader, owner, value);
    bt_affine_t map = bt_step_frame(reader, entity, 2);
    return bt_affine_apply(&map, plain_point(reader, entity, bt_step_attribute(entity, 1)));
}

bt_point_t
bt_step_direction(bt_step_t *reader, const bt_step_entity_t *owner, size_t index)
{
    const bt_step_entity_t *entity = bt_step_follow(reader, owner, index, BT_STEP_DIRECTION);
    bt_point_t direction = bt_step_triple(reader, entity, bt_step_attribute(entity, 1));
    if (!(bt_norm(direction) > 0))
        bt_step_fault(reader, entity, "has no length");
    return bt_normalize(direction);
}

bt_point_t
bt_step_vector(bt_step_t *reader, const bt_step_entity_t *owner, size_t index)
{
    const bt_step_entity_t *vector = bt_step_follow(reader, owner, index, BT_STEP_VECTOR);
    return bt_scale(bt_step_direction(reader, vector, 1), bt_step_real(reader, vector, 2));
}

static bt_point_t
direction_or(bt_step_t *reader, const bt_step_entity_t *owner, size_t index, bt_point_t standard)
{
    bool is_given = bt_step_attribute(owner, index).kind != BT_STEP_UNSET;
    return is_given ? bt_step_direction(reader, owner, index) : standard;
}

/* Makes @x square to @z. One that lies along @z gives way to the x axis, and that to the y axis. */
static bt_affine_t
frame_of(bt_point_t origin, bt_point_t z, bt_point_t x)
{
    const bt_point_t choices[] = {x, {1, 0, 0}, {0, 1, 0}};
    bt_point_t y = {0};
    for (size_t i = 0; i < BT_COUNT(choices) && bt_norm(y) < 1e-9; i++)
        y = bt_cross(z, choices[i]);
    y = bt_normalize(y);
    return (bt_affine_t){bt_cross(y, z), y, z, origin};
}

/* Writers differ in how many names come first, so the attributes are counted from the last. */
static bt_affine_t
read_operator(bt_step_t *reader, const bt_step_entity_t *entity)
{
    size_t first = entity->attributes.count - 5;
    bt_point_t none = {0}, y = direction_or(reader, entity, first + 1, none);
    bt_affine_t frame = frame_of(plain_point(reader, entity, bt_step_attribute(entity, first + 2)),
                                 direction_or(reader, entity, first + 4, (bt_point_t){0, 0, 1}),
                                 direction_or(reader, entity, first, none));
    bt_step_value_t given = bt_step_attribute(entity, first + 3);
    double scale = given.kind == BT_STEP_UNSET ? 1 : bt_step_number(reader, entity, given);
    if (!(scale > 0))
        bt_step_fault(reader, entity, "has an impossible scale");
    return (bt_affine_t){bt_scale(frame.x, scale),
                         bt_scale(frame.y, bt_dot(y, frame.y) < 0 ? -scale : scale),
                         bt_scale(frame.z, scale), frame.origin};
}

bt_affine_t
bt_step_frame(bt_step_t *reader, const bt_step_entity_t *owner, size_t index)
{
    const bt_step_entity_t *entity =
        bt_step_peek(reader, owner, index, BT_STEP_CARTESIAN_TRANSFORMATION_OPERATOR_3D);
    if (entity)
        return read_operator(reader, entity);
    entity = bt_step_follow(reader, owner, index, BT_STEP_PLACEMENT);
    bool is_flat = bt_step_is(entity, BT_STEP_AXIS2_PLACEMENT_2D);
    bt_point_t origin = plain_point(reader, entity, bt_step_attribute(entity, 1)), up = {0, 0, 1};
    bt_point_t z = is_flat ? up : direction_or(reader, entity, 2, up);
    return frame_of(origin, z, direction_or(reader, entity, is_flat ? 2 : 3, bt_xy(1, 0)));
}
