/* Surfaces that are given by a rule: analytic (108, 190 to 198) and swept (118, 120, 122). */
#include "formats/iges/read/geometry.h"

#include "spline/recognize.h"

/* A 116 or a 123, which turns with its matrix but does not move. */
static batten_status_t
read_vector(bt_iges_t *reader, const bt_iges_entity_t *owner, size_t index, int type,
            bt_point_t *vector)
{
    bt_iges_entity_t *entity;
    bt_affine_t map;
    batten_status_t status = bt_iges_require(reader, owner, index, type, &entity);
    if (status || (status = bt_iges_matrix(reader, entity, &map)))
        return status;
    *vector =
        (type == BT_IGES_POINT ? bt_affine_apply : bt_affine_vector)(&map, bt_iges_xyz(entity, 1));
    return BATTEN_OK;
}

static batten_status_t
read_frame(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_affine_t *frame)
{
    size_t axis_index = entity->type == BT_IGES_SPHERE ? 3 : 2;
    size_t x_index = entity->type == BT_IGES_PLANE_SURFACE                                ? 3
                     : entity->type == BT_IGES_CYLINDER || entity->type == BT_IGES_SPHERE ? 4
                                                                                          : 5;
    bt_point_t origin = {0}, axis = {0, 0, 1}, x = {0};
    batten_status_t status = BATTEN_OK;
    if (entity->type == BT_IGES_PLANE) {
        axis = bt_iges_xyz(entity, 1);
        origin = bt_scale(axis, bt_iges_real(entity, 4) / bt_dot(axis, axis));
    } else {
        status = read_vector(reader, entity, 1, BT_IGES_POINT, &origin);
        if (!status && (entity->type != BT_IGES_SPHERE || entity->form == 1))
            status = read_vector(reader, entity, axis_index, BT_IGES_DIRECTION, &axis);
        if (!status && entity->form == 1)
            status = read_vector(reader, entity, x_index, BT_IGES_DIRECTION, &x);
    }
    if (status)
        return status;
    if (bt_norm(axis) == 0)
        return bt_iges_fault(reader, entity, "it has no direction");

    *frame = bt_frame_from_normal(axis);
    frame->origin = origin;
    bt_point_t y = bt_normalize(bt_cross(frame->z, x));
    if (bt_norm(y) > 0)
        *frame = (bt_affine_t){bt_cross(y, frame->z), y, frame->z, origin};
    return BATTEN_OK;
}

/* A pcurve gives x and y on a plane, and z as its v on the other surfaces. */
static void
cover_loop(bt_analytic_t *shape, const bt_loop_t *loop)
{
    for (size_t i = 0; i < loop->model.count; i++)
        bt_analytic_cover(shape, &loop->model.pieces[i].curve);
    for (size_t i = 0; loop->model.count == 0 && i < loop->parametric.count; i++) {
        bt_box_t box = bt_curve_control_box(&loop->parametric.pieces[i].curve);
        box.low.z = box.low.y;
        box.high.z = box.high.y;
        bt_box_add_box(&shape->reach, box);
    }
}

batten_status_t
bt_iges_read_analytic(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_affine_t *map,
                      const bt_face_bounds_t *bounds, bt_basis_surface_t *surface)
{
    int type = entity->type;
    bt_analytic_t shape = {
        .kind = type < BT_IGES_CYLINDER  ? BT_ANALYTIC_PLANE
                : type < BT_IGES_SPHERE  ? BT_ANALYTIC_CONE
                : type == BT_IGES_SPHERE ? BT_ANALYTIC_SPHERE
                                         : BT_ANALYTIC_TORUS,
        .radius = bt_iges_real(entity, type == BT_IGES_SPHERE ? 2 : 3),
        .minor_radius = bt_iges_real(entity, 4),
        .slope = type == BT_IGES_CONE ? tan(bt_radians(bt_iges_real(entity, 4))) : 0,
        .reach = BT_EMPTY_BOX,
    };
    batten_status_t status = read_frame(reader, entity, &shape.frame);
    if (status)
        return status;
    shape.frame = bt_affine_multiply(map, &shape.frame);
    for (size_t i = 0; i < bounds->count; i++)
        cover_loop(&shape, &bounds->loops[i]);
    if (type < BT_IGES_SPHERE && !(bt_box_size(shape.reach) > 0))
        return bt_iges_fault(reader, entity, "nothing bounds it");

    /* The angles of these surfaces are in degrees. */
    status = bt_make_analytic(&reader->brep, &shape, surface);
    for (bt_wire_t *rail = surface->rails; !status && rail < surface->rails + 2; rail++)
        if (rail->count > 0 && rail->pieces->sweep > 0) {
            rail->pieces->start *= 180 / M_PI;
            rail->pieces->end *= 180 / M_PI;
        }
    return status;
}

batten_status_t
bt_iges_read_revolved(bt_iges_t *reader, const bt_iges_entity_t *entity,
                      bt_basis_surface_t *surface)
{
    bt_arc_t arc = {.x_axis = {1, 0, 0}, .y_axis = {0, 1, 0}, .start = bt_iges_real(entity, 3)};
    arc.sweep = bt_iges_real(entity, 4) - arc.start;
    arc.sweep += arc.sweep <= 0 ? 2 * M_PI : 0;
    if (!(arc.sweep > 0) || arc.sweep > 2 * M_PI - 1e-5)
        arc.sweep = 2 * M_PI;

    bt_wire_t line;
    bt_piece_t piece;
    batten_status_t status;
    if ((status = bt_iges_chain_at(reader, entity, 1, &line)) ||
        (status = bt_iges_chain_at(reader, entity, 2, &surface->rails[BT_U])) ||
        (status = bt_arc_piece(&reader->brep, &arc, &piece)) ||
        (status = bt_wire_of(&reader->brep, &piece, &surface->rails[BT_V])))
        return status;
    bt_point_t origin = bt_curve_start(&line.pieces->curve);
    bt_point_t axis = bt_normalize(bt_sub(bt_curve_end(&line.pieces->curve), origin));
    if (bt_norm(axis) == 0)
        return bt_iges_fault(reader, entity, "its axis has no length");
    return bt_revolve(&reader->brep, origin, axis, BT_V, surface);
}

batten_status_t
bt_iges_read_extruded(bt_iges_t *reader, const bt_iges_entity_t *entity,
                      bt_basis_surface_t *surface)
{
    batten_status_t status = bt_iges_chain_at(reader, entity, 1, &surface->rails[BT_U]);
    return status ? status : bt_extrude(&reader->brep, bt_iges_xyz(entity, 2), surface);
}

batten_status_t
bt_iges_read_ruled(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_basis_surface_t *surface)
{
    bt_wire_t wires[2];
    batten_status_t status;
    if ((status = bt_iges_chain_at(reader, entity, 1, &wires[0])) ||
        (status = bt_iges_chain_at(reader, entity, 2, &wires[1])))
        return status;
    return bt_make_ruled(&reader->brep, wires, entity->form == 0, bt_iges_integer(entity, 3) == 1,
                         &surface->nurbs);
}
