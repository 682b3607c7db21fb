/* Any curve entity as a chain of pieces, with those made of others: 102, 130 and 142. */
#include "formats/iges/read/geometry.h"

#include "spline/knots.h"
#include "spline/toolkit/edit.h"
#include "spline/toolkit/measure.h"

/* Of a curve's size: how closely one with no exact NURBS is followed. */
static const double fitting_share = 1e-7;

/* Each cost is a number of evaluations of the curve that is worked on. */
enum {
    COST_OF_FRAME = 8,
    COST_OF_LENGTH = 100,        /* of one span */
    COST_OF_OFFSET = 500,        /* for each control point, of the base and of the result */
    COST_OF_GIVING_UP = 1000000, /* on an offset */
};

bool
bt_iges_is_curve(int type)
{
    switch (type) {
    case BT_IGES_ARC:
    case BT_IGES_COMPOSITE:
    case BT_IGES_CONIC:
    case BT_IGES_POINTS:
    case BT_IGES_LINE:
    case BT_IGES_SPLINE:
    case BT_IGES_NURBS:
    case BT_IGES_OFFSET:
    case BT_IGES_CURVE_ON_SURFACE:
        return true;
    default:
        return false;
    }
}

static batten_status_t
push_pieces(bt_iges_t *reader, const bt_piece_t *pieces, size_t count)
{
    return bt_array_append(&reader->pieces, pieces, count, sizeof *pieces) ? BATTEN_OK
                                                                           : BATTEN_ERROR_MEMORY;
}

/* Passes on the @status of a fit to @entity. */
static batten_status_t
judge_fit(bt_iges_t *reader, const bt_iges_entity_t *entity, batten_status_t status)
{
    if (reader->context->error.status)
        return reader->context->error.status;
    return status == BATTEN_ERROR_ARGUMENT
               ? bt_iges_fault(reader, entity, "it is not a continuous curve")
               : status;
}

/* An offset whose distance varies. */
typedef struct {
    const bt_iges_entity_t *entity;
    const bt_piece_t *piece;        /* of the base */
    const double *breaks, *lengths; /* its knots, and the length of the base up to each */
    size_t break_count;
    bt_curve_t law; /* that gives the distance, if it has points */
    bt_wire_t law_chain;
} taper_t;

static double
length_to(const taper_t *taper, double t)
{
    size_t low = 0, high = taper->break_count - 1;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(taper->breaks[middle] <= t ? &low : &high) = middle;
    }
    return taper->lengths[low] + batten_curve_length(&taper->piece->curve, taper->breaks[low], t);
}

/* Moves on to @piece, and measures it if the distance goes by length. */
static batten_status_t
start_piece(bt_iges_t *reader, taper_t *taper, const bt_piece_t *piece)
{
    taper->piece = piece;
    if (bt_iges_integer(taper->entity, 2) == 1 || bt_iges_integer(taper->entity, 5) != 1)
        return BATTEN_OK;
    batten_status_t status =
        bt_spend_on_geometry(reader->context, COST_OF_LENGTH * bt_curve_cost(&piece->curve) *
                                                  (double)piece->curve.count);
    if (status)
        return status;
    double *breaks,
        *lengths = bt_arena_alloc(&reader->cad.scratch, piece->curve.count, sizeof *lengths);
    if (!lengths)
        return BATTEN_ERROR_MEMORY;
    lengths[0] = taper->lengths ? taper->lengths[taper->break_count - 1] : 0;
    if (bt_curve_breaks(&reader->cad.scratch, &piece->curve, &breaks, &taper->break_count))
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 1; i < taper->break_count; i++)
        lengths[i] = lengths[i - 1] + batten_curve_length(&piece->curve, breaks[i - 1], breaks[i]);
    taper->breaks = breaks;
    taper->lengths = lengths;
    return BATTEN_OK;
}

static double
taper_distance(const taper_t *taper, double t)
{
    const bt_iges_entity_t *entity = taper->entity;
    const bt_piece_t *piece = taper->piece;
    double s = t;
    if (taper->lengths)
        s = length_to(taper, bt_piece_parameter(piece, t));
    if (taper->law.points) {
        bt_point_t p = bt_curve_point(&taper->law, bt_wire_parameter(&taper->law_chain, s));
        int coordinate = bt_iges_integer(entity, 4);
        return coordinate == 1 ? p.x : coordinate == 3 ? p.z : p.y;
    }
    bt_point_t from = bt_iges_xy(entity, 6, 0), to = bt_iges_xy(entity, 8, 0);
    return to.y == from.y ? from.x : bt_lerp(from, to, (s - from.y) / (to.y - from.y)).x;
}

static bt_point_t
taper_point(const void *closure, double t)
{
    const taper_t *taper = closure;
    batten_frame_t frame =
        batten_curve_frame(&taper->piece->curve, bt_piece_parameter(taper->piece, t));
    bt_point_t side = bt_normalize(bt_cross(bt_iges_xyz(taper->entity, 10), frame.tangent));
    return bt_add_scaled(frame.point, side, taper_distance(taper, t));
}

static batten_status_t
offset_evenly(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_curve_t *base,
              double size, bt_curve_t *curve)
{
    double cost = (base->degree > 1 ? COST_OF_OFFSET : COST_OF_FRAME) * bt_curve_cost(base);
    batten_status_t status = bt_spend_on_geometry(reader->context, cost * (double)base->count);
    if (!status)
        status = bt_curve_offset(&reader->cad.scratch, base, bt_normalize(bt_iges_xyz(entity, 10)),
                                 bt_iges_real(entity, 6), fitting_share * size, curve, NULL);
    if (status != BATTEN_ERROR_ARGUMENT)
        return status ? status
                      : bt_spend_on_geometry(reader->context, cost / 4 * (double)curve->count);
    status = bt_spend_on_geometry(reader->context, COST_OF_GIVING_UP * bt_curve_cost(base));
    return status ? status : bt_iges_fault(reader, entity, "its base curve cannot be offset");
}

/* The offset of the part of one piece of the base from @from to @to. */
static batten_status_t
offset_piece(bt_iges_t *reader, const taper_t *taper, double from, double to, bt_piece_t *piece)
{
    const bt_iges_entity_t *entity = taper->entity;
    bt_arena_t *arena = &reader->cad.scratch;
    *piece = (bt_piece_t){.start = from, .end = to};
    bt_curve_t part;
    batten_status_t status =
        bt_curve_trim(arena, &taper->piece->curve, bt_piece_parameter(taper->piece, from),
                      bt_piece_parameter(taper->piece, to), &part);
    if (status)
        return status;
    double size = bt_box_size(bt_curve_control_box(&part)) + fabs(bt_iges_real(entity, 6));
    if (bt_iges_integer(entity, 2) != 2 && !taper->law.points)
        return offset_evenly(reader, entity, &part, size, &piece->curve);

    double points = COST_OF_FRAME + (taper->lengths ? COST_OF_LENGTH : 0);
    bt_function_t source = {taper_point, taper, .meter.context = reader->context,
                            .meter.point_cost =
                                points * bt_curve_cost(&part) + bt_curve_cost(&taper->law)};
    status = bt_curve_set_domain(arena, &part, from, to, &part);
    return status ? status
                  : judge_fit(reader, entity,
                              bt_fit_between_knots(&reader->cad.scratch, source, &part,
                                                   fitting_share * size, &piece->curve));
}

static batten_status_t
push_offset(bt_iges_t *reader, const bt_iges_entity_t *entity)
{
    taper_t taper = {.entity = entity};
    bt_wire_t base;
    batten_status_t status = bt_iges_chain_at(reader, entity, 1, &base);
    if (!status && bt_iges_integer(entity, 2) == 3 &&
        !(status = bt_iges_chain_at(reader, entity, 3, &taper.law_chain)))
        status = bt_wire_join(&reader->brep, &taper.law_chain, &taper.law);
    if (!status && bt_norm(bt_iges_xyz(entity, 10)) == 0)
        return bt_iges_fault(reader, entity, "it has no normal");

    double first = bt_iges_real(entity, 13), last = bt_iges_real(entity, 14);
    for (size_t i = 0; !status && i < base.count; i++) {
        const bt_piece_t *source = &base.pieces[i];
        double from = first < last ? bt_max(first, source->start) : source->start;
        double to = first < last ? bt_min(last, source->end) : source->end;
        bt_piece_t piece;
        if (!(status = start_piece(reader, &taper, source)) &&
            to - from > 1e-9 * (source->end - source->start) &&
            !(status = offset_piece(reader, &taper, from, to, &piece)))
            status = push_pieces(reader, &piece, 1);
    }
    return status;
}

batten_status_t
bt_iges_lift(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_basis_surface_t *surface,
             const bt_wire_t *parametric, bt_wire_t *model)
{
    model->count = parametric->count;
    model->pieces = bt_arena_copy(&reader->cad.scratch, parametric->pieces, model->count,
                                  sizeof *model->pieces);
    batten_status_t status = model->pieces ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < model->count; i++)
        status = bt_basis_lift(reader->context, &reader->cad.scratch, surface,
                               &parametric->pieces[i].curve, &model->pieces[i].curve);
    return judge_fit(reader, entity, status);
}

static batten_status_t
push_curve_on_surface(bt_iges_t *reader, const bt_iges_entity_t *entity)
{
    bt_loop_t loop = {0};
    bt_basis_surface_t surface;
    batten_status_t status;
    if (bt_iges_find(reader, entity, 4, 0))
        status = bt_iges_chain_at(reader, entity, 4, &loop.model);
    else if (!(status = bt_iges_chain_at(reader, entity, 3, &loop.parametric)) &&
             !(status = bt_iges_surface_at(
                   reader, entity, 2, &(bt_face_bounds_t){.loops = &loop, .count = 1}, &surface)))
        status = bt_iges_lift(reader, entity, &surface, &loop.parametric, &loop.model);
    return status ? status : push_pieces(reader, loop.model.pieces, loop.model.count);
}

static batten_status_t push_entity(bt_iges_t *reader, bt_iges_entity_t *entity);

static batten_status_t
push_composite(bt_iges_t *reader, const bt_iges_entity_t *entity)
{
    size_t first = reader->pieces.count, count = bt_iges_count(entity, 1, 1);
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < count; i++) {
        bt_iges_entity_t *member;
        status = bt_iges_require(reader, entity, 2 + i, 0, &member);
        if (!status && member->type != BT_IGES_POINT && member->type != BT_IGES_CONNECT_POINT)
            status = push_entity(reader, member);
    }
    bt_piece_t *pieces = reader->pieces.items;
    for (size_t i = first; i < reader->pieces.count; i++) {
        double start = i == first ? 0 : pieces[i - 1].end;
        pieces[i].end += start - pieces[i].start;
        pieces[i].start = start;
    }
    return status;
}

static batten_status_t
push_by_type(bt_iges_t *reader, const bt_iges_entity_t *entity)
{
    if (entity->type == BT_IGES_COMPOSITE)
        return push_composite(reader, entity);
    if (entity->type == BT_IGES_OFFSET)
        return push_offset(reader, entity);
    if (entity->type == BT_IGES_CURVE_ON_SURFACE)
        return push_curve_on_surface(reader, entity);
    bt_piece_t piece;
    batten_status_t status = bt_iges_read_piece(reader, entity, &piece);
    piece.is_no_edge = entity->is_no_edge;
    return status ? status : push_pieces(reader, &piece, 1);
}

static batten_status_t
push_entity(bt_iges_t *reader, bt_iges_entity_t *entity)
{
    size_t first = reader->pieces.count;
    batten_status_t status = bt_iges_open(reader, entity);
    if (status)
        return status;
    status = bt_iges_close(reader, entity, push_by_type(reader, entity));
    if (status || entity->matrix == 0)
        return status;

    bt_affine_t map;
    status = bt_iges_matrix(reader, entity, &map);
    for (size_t i = first; !status && i < reader->pieces.count; i++) {
        bt_curve_t *curve = &((bt_piece_t *)reader->pieces.items)[i].curve;
        status = bt_curve_transform(&reader->cad.scratch, curve, &map, curve);
        if (!status && entity->type == BT_IGES_COMPOSITE)
            status =
                bt_spend(reader->context, BT_ON_COPIES, (double)curve->count / 8, entity->line);
    }
    return status;
}

batten_status_t
bt_iges_read_chain(bt_iges_t *reader, bt_iges_entity_t *entity, bt_wire_t *chain)
{
    size_t first = reader->pieces.count;
    batten_status_t status = push_entity(reader, entity);
    size_t count = reader->pieces.count - first;
    reader->pieces.count = first;
    if (status)
        return status;
    if (count == 0)
        return bt_iges_fault(reader, entity, "it holds no curve");

    bt_piece_t *pieces = bt_arena_copy(
        &reader->cad.scratch, (bt_piece_t *)reader->pieces.items + first, count, sizeof *pieces);
    if (!pieces)
        return BATTEN_ERROR_MEMORY;
    pieces[0].shift = 0;
    for (size_t i = 1; i < count; i++)
        pieces[i].shift = pieces[i - 1].shift + bt_curve_last_parameter(&pieces[i - 1].curve) -
                          bt_curve_first_parameter(&pieces[i].curve);
    *chain = (bt_wire_t){pieces, count};
    return BATTEN_OK;
}

batten_status_t
bt_iges_chain_at(bt_iges_t *reader, const bt_iges_entity_t *owner, size_t index, bt_wire_t *chain)
{
    bt_iges_entity_t *entity;
    batten_status_t status = bt_iges_require(reader, owner, index, 0, &entity);
    return status ? status : bt_iges_read_chain(reader, entity, chain);
}
