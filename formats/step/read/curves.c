/* Curves of every kind, and edges. */
#include "formats/step/read/reader.h"

#include "spline/knots.h"

static batten_status_t
read_line(bt_step_t *reader, const bt_step_entity_t *entity, bt_basis_curve_t *basis)
{
    basis->kind = BT_BASIS_LINE;
    basis->origin = bt_step_point(reader, entity, bt_step_attribute(entity, 1));
    basis->x = bt_step_vector(reader, entity, 2);
    if (!(bt_norm(basis->x) > 0))
        basis->x = bt_step_direction(reader, bt_step_follow(reader, entity, 2, BT_STEP_VECTOR), 1);
    return bt_step_verdict(reader);
}

static batten_status_t
read_conic(bt_step_t *reader, const bt_step_entity_t *entity, bt_basis_curve_t *basis)
{
    bt_affine_t frame = bt_step_frame(reader, entity, 1);
    double a = bt_step_real(reader, entity, 2);
    double b = entity->type == BT_STEP_CIRCLE     ? a
               : entity->type == BT_STEP_PARABOLA ? 2 * a
                                                  : bt_step_real(reader, entity, 3);
    *basis = (bt_basis_curve_t){entity->type == BT_STEP_PARABOLA    ? BT_BASIS_PARABOLA
                                : entity->type == BT_STEP_HYPERBOLA ? BT_BASIS_HYPERBOLA
                                                                    : BT_BASIS_ELLIPSE,
                                frame.origin, bt_scale(frame.x, a), .y = bt_scale(frame.y, b)};
    return a * b != 0 ? bt_step_verdict(reader) : bt_step_fault(reader, entity, "has no size");
}

/* A trim lists a parameter, a point or both. */
static batten_status_t
read_trim(bt_step_t *reader, const bt_step_entity_t *entity, size_t index,
          const bt_basis_curve_t *basis, bool is_end, double *t)
{
    bt_step_value_t list = bt_step_attribute(entity, index), number = {0}, point = {0};
    for (size_t i = 0; i < bt_step_count(list) && i < 2; i++)
        *(list.items[i].kind == BT_STEP_NUMBER ? &number : &point) = list.items[i];
    if (number.kind && (!point.kind || bt_step_spells(bt_step_attribute(entity, 5), "PARAMETER"))) {
        *t = number.number * (basis->kind == BT_BASIS_ELLIPSE ? reader->units.angle : 1);
        *t = basis->rail.count > 0 ? bt_wire_parameter(&basis->rail, *t) : *t;
        return BATTEN_OK;
    }
    bt_point_t at = bt_step_point(reader, entity, point);
    return reader->faulty ? BT_STEP_FAULT
                          : bt_basis_curve_locate(&reader->brep, basis, at, is_end, t);
}

static batten_status_t
read_parent(bt_step_t *reader, const bt_step_entity_t *entity, bt_step_curve_t *curve)
{
    return bt_step_read_curve(reader, bt_step_follow(reader, entity, 1, BT_STEP_CURVE), curve);
}

static batten_status_t
read_trimmed(bt_step_t *reader, const bt_step_entity_t *entity, bt_step_curve_t *curve)
{
    batten_status_t status = read_parent(reader, entity, curve);
    curve->is_trimmed = true;
    curve->is_reversed ^= bt_step_is_false(entity, 4);
    if (status || (status = read_trim(reader, entity, 2 + curve->is_reversed, &curve->basis, false,
                                      &curve->from)))
        return status;
    return read_trim(reader, entity, 3 - curve->is_reversed, &curve->basis, true, &curve->to);
}

/* Passes on the @status of geometry that was made for @entity. */
static batten_status_t
judge(bt_step_t *reader, const bt_step_entity_t *entity, batten_status_t status,
      const bt_curve_t *made)
{
    if (status == BATTEN_ERROR_ARGUMENT ||
        (!status && made->points && bt_curve_validate(made, NULL)))
        return bt_step_fault(reader, entity, "is not a continuous curve of some length");
    return status;
}

static batten_status_t
make_piece(bt_step_t *reader, const bt_step_entity_t *entity, const bt_step_curve_t *curve,
           bt_piece_t *piece)
{
    double ends[] = {curve->from, curve->to};
    if (!curve->is_trimmed && !bt_basis_curve_domain(&curve->basis, ends))
        return bt_step_fault(reader, entity, "has no end");
    batten_status_t status =
        bt_basis_curve_part(&reader->brep, &curve->basis, ends[0], ends[1], piece);
    if (!status && curve->is_reversed)
        status = bt_curve_reverse(&reader->cad.scratch, &piece->curve, &piece->curve);
    return judge(reader, entity, status, &piece->curve);
}

static batten_status_t
read_offset(bt_step_t *reader, const bt_step_entity_t *entity, bt_step_curve_t *curve)
{
    double distance = bt_step_real(reader, entity, 2);
    bt_point_t axis = entity->type == BT_STEP_OFFSET_CURVE_3D ? bt_step_direction(reader, entity, 4)
                                                              : (bt_point_t){0, 0, 1};
    batten_status_t status = read_parent(reader, entity, curve);
    if (status)
        return status;
    double ends[] = {curve->from, curve->to};
    status = bt_basis_curve_offset(&reader->brep, axis, curve->is_reversed ? -distance : distance,
                                   curve->is_trimmed ? ends : NULL, &curve->basis);
    return judge(reader, entity, status, &curve->basis.spline);
}

static batten_status_t
read_replica(bt_step_t *reader, const bt_step_entity_t *entity, bt_step_curve_t *curve)
{
    bt_affine_t map = bt_step_frame(reader, entity, 2);
    batten_status_t status = read_parent(reader, entity, curve);
    return status ? status : bt_basis_curve_transform(&reader->brep, &map, &curve->basis);
}

/* The file measures each segment by its own parameter, which for an arc is in the unit of angles.
 */
static batten_status_t
read_joined(bt_step_t *reader, bt_step_entity_t *entity, bt_basis_curve_t *basis)
{
    bt_wire_t wire;
    batten_status_t status = bt_step_read_wire(reader, entity, &wire);
    for (size_t i = 0; !status && i < wire.count; i++)
        if (wire.pieces[i].sweep > 0)
            wire.pieces[i].end = wire.pieces[i].start + wire.pieces[i].sweep / reader->units.angle;
    return status ? status
                  : judge(reader, entity, bt_basis_curve_join(&reader->brep, wire, basis),
                          &basis->spline);
}

/* The box of a line along an isoline is given some width, so that a surface can be cut to it. */
static batten_status_t
read_pcurve(bt_step_t *reader, const bt_step_entity_t *entity, bt_curve_t *curve)
{
    const bt_step_entity_t *holder = bt_step_follow(reader, entity, 2, BT_STEP_REPRESENTATION);
    bt_step_entity_t *flat = bt_step_require(
        reader, holder, bt_step_item(bt_step_attribute(holder, 1), 0), BT_STEP_CURVE);
    bt_basis_curve_t pcurve;
    bt_step_surface_t surface;
    bt_box_t box = BT_EMPTY_BOX;
    batten_status_t status = read_joined(reader, flat, &pcurve);
    if (status)
        return status;
    bt_curve_add_bounds(&pcurve.spline, &BT_IDENTITY, &box);
    box.high = bt_add_scaled(box.high, bt_xy(1, 1), 1e-9 * bt_box_size(box));
    if ((status = bt_step_read_surface(reader, bt_step_follow(reader, entity, 1, BT_STEP_SURFACE),
                                       (bt_extent_t){.parameters = box}, &surface)) ||
        (status = bt_curve_transform(&reader->cad.scratch, &pcurve.spline, &surface.to_rails,
                                     &pcurve.spline)))
        return status;
    return judge(reader, entity,
                 bt_lift_pcurve(&reader->brep, &surface.basis, &pcurve.spline, curve), curve);
}

static batten_status_t
read_by_type(bt_step_t *reader, bt_step_entity_t *entity, bt_step_curve_t *curve)
{
    switch (entity->type) {
    case BT_STEP_LINE:
        return read_line(reader, entity, &curve->basis);
    case BT_STEP_TRIMMED_CURVE:
        return read_trimmed(reader, entity, curve);
    case BT_STEP_SURFACE_CURVE:
        return read_parent(reader, entity, curve);
    case BT_STEP_PCURVE:
        return read_pcurve(reader, entity, &curve->basis.spline);
    case BT_STEP_OFFSET_CURVE_2D:
    case BT_STEP_OFFSET_CURVE_3D:
        return read_offset(reader, entity, curve);
    case BT_STEP_CURVE_REPLICA:
        return read_replica(reader, entity, curve);
    default:
        return bt_step_is(entity, BT_STEP_CONIC)
                   ? read_conic(reader, entity, &curve->basis)
                   : bt_step_read_spline(reader, entity, &curve->basis.spline);
    }
}

batten_status_t
bt_step_read_curve(bt_step_t *reader, bt_step_entity_t *entity, bt_step_curve_t *curve)
{
    *curve = (bt_step_curve_t){0};
    if (bt_step_is(entity, BT_STEP_COMPOSITE_CURVE))
        return read_joined(reader, entity, &curve->basis);
    batten_status_t status = bt_step_open(reader, entity);
    return status ? status : bt_step_close(reader, entity, read_by_type(reader, entity, curve));
}

static batten_status_t gather(bt_step_t *reader, bt_step_entity_t *entity, bool is_reversed,
                              bt_array_t *pieces);

static batten_status_t
gather_segments(bt_step_t *reader, const bt_step_entity_t *entity, bool is_reversed,
                bt_array_t *pieces)
{
    bt_step_value_t list = bt_step_attribute(entity, 1);
    size_t count = bt_step_count(list);
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < count; i++) {
        const bt_step_entity_t *segment =
            bt_step_require(reader, entity, list.items[is_reversed ? count - 1 - i : i],
                            BT_STEP_COMPOSITE_CURVE_SEGMENT);
        status = gather(reader, bt_step_follow(reader, segment, 2, BT_STEP_CURVE),
                        is_reversed != bt_step_is_false(segment, 1), pieces);
    }
    return status;
}

/* Appends the pieces of a curve to an array, but none that has no length. */
static batten_status_t
gather(bt_step_t *reader, bt_step_entity_t *entity, bool is_reversed, bt_array_t *pieces)
{
    batten_status_t status;
    if (bt_step_is(entity, BT_STEP_COMPOSITE_CURVE))
        return (status = bt_step_open(reader, entity))
                   ? status
                   : bt_step_close(reader, entity,
                                   gather_segments(reader, entity, is_reversed, pieces));
    bt_step_curve_t curve;
    bt_piece_t piece = {0};
    if ((status = bt_step_read_curve(reader, entity, &curve)))
        return status;
    curve.is_reversed ^= is_reversed;
    if ((status = make_piece(reader, entity, &curve, &piece)) || !piece.curve.points)
        return status;
    return bt_array_append(pieces, &piece, 1, sizeof piece) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_step_read_wire(bt_step_t *reader, bt_step_entity_t *entity, bt_wire_t *wire)
{
    bt_array_t pieces = {0};
    batten_status_t status = gather(reader, entity, false, &pieces);
    *wire = (bt_wire_t){
        bt_arena_copy(&reader->cad.scratch, pieces.items, pieces.count, sizeof(bt_piece_t)),
        pieces.count};
    bt_array_release(&pieces);
    if (status || !wire->pieces)
        return status ? status : BATTEN_ERROR_MEMORY;
    return wire->count > 0 ? BATTEN_OK : bt_step_fault(reader, entity, "has no length");
}

/* An edge has no range of parameters: its vertices tell which part of the curve it is. A subedge
 * takes the curve of its parent, and an edge with no curve is straight. */
static batten_status_t
make_edge(bt_step_t *reader, const bt_step_entity_t *entity, bt_piece_t *piece)
{
    const bt_step_entity_t *holder = entity->type == BT_STEP_SUBEDGE
                                         ? bt_step_follow(reader, entity, 3, BT_STEP_EDGE_CURVE)
                                         : entity;
    bt_point_t ends[] = {bt_step_point(reader, entity, bt_step_attribute(entity, 1)),
                         bt_step_point(reader, entity, bt_step_attribute(entity, 2))};
    if (reader->faulty)
        return BT_STEP_FAULT;
    if (bt_step_attribute(holder, 3).kind == BT_STEP_UNSET)
        return bt_same_point(ends[0], ends[1])
                   ? BATTEN_OK
                   : bt_curve_from_points(&reader->cad.scratch, ends, 2, &piece->curve);

    bt_step_curve_t curve;
    batten_status_t status =
        bt_step_read_curve(reader, bt_step_follow(reader, holder, 3, BT_STEP_CURVE), &curve);
    curve.is_trimmed = true;
    curve.is_reversed ^= bt_step_is_false(holder, 4);
    if (status ||
        (status = bt_basis_curve_locate(&reader->brep, &curve.basis, ends[curve.is_reversed], false,
                                        &curve.from)) ||
        (status = bt_basis_curve_locate(&reader->brep, &curve.basis, ends[!curve.is_reversed], true,
                                        &curve.to)))
        return status;
    return make_piece(reader, entity, &curve, piece);
}

static batten_status_t
read_open_edge(bt_step_t *reader, bt_step_entity_t *entity, bool is_reversed, bt_piece_t *piece)
{
    if (entity->type == BT_STEP_ORIENTED_EDGE)
        return bt_step_read_edge(reader, bt_step_follow(reader, entity, 3, BT_STEP_EDGE),
                                 is_reversed != bt_step_is_false(entity, 4), piece);
    bt_step_facts_t *facts = bt_step_learn(reader, entity);
    batten_status_t status = facts ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    if (!status && !facts->has_curve && !(status = make_edge(reader, entity, piece))) {
        facts->curve = piece->curve;
        facts->sweep = piece->sweep;
        facts->has_curve = true;
        status = piece->curve.points ? bt_curve_detach(&reader->arena, &facts->curve) : BATTEN_OK;
    }
    if (status || (status = bt_step_spend(reader, entity, (double)facts->curve.count)))
        return status;
    *piece = (bt_piece_t){facts->curve, .sweep = facts->sweep, .edge = entity,
                          .is_reversed = is_reversed};
    return is_reversed && facts->curve.points
               ? bt_curve_reverse(&reader->cad.scratch, &facts->curve, &piece->curve)
               : BATTEN_OK;
}

batten_status_t
bt_step_read_edge(bt_step_t *reader, bt_step_entity_t *entity, bool is_reversed, bt_piece_t *piece)
{
    *piece = (bt_piece_t){0};
    batten_status_t status = bt_step_open(reader, entity);
    return status
               ? status
               : bt_step_close(reader, entity, read_open_edge(reader, entity, is_reversed, piece));
}
