/* Surfaces of every kind, cut to the extent that is needed of them. */
#include "formats/step/read/reader.h"

#include "spline/knots.h"

static batten_status_t
judge(bt_step_t *reader, const bt_step_entity_t *entity, batten_status_t status)
{
    return status == BATTEN_ERROR_ARGUMENT ? bt_step_fault(reader, entity, "has no area") : status;
}

/* Makes an angle of the parameter in direction @d: in @extent, and in what @scale maps. */
static void
make_angular(const bt_step_t *reader, bt_direction_t d, bt_extent_t *extent, bt_affine_t *scale)
{
    double unit = reader->units.angle;
    bt_affine_t map = bt_affine_from_matrix(bt_scaling(d == BT_U ? unit : 1, d == BT_V ? unit : 1));
    extent->parameters = (bt_box_t){bt_affine_apply(&map, extent->parameters.low),
                                    bt_affine_apply(&map, extent->parameters.high)};
    *scale = bt_affine_multiply(&map, scale);
}

static bt_analytic_t
read_shape(bt_step_t *reader, const bt_step_entity_t *entity)
{
    bt_analytic_t shape = {BT_ANALYTIC_PLANE, .frame = bt_step_frame(reader, entity, 1)};
    if (entity->type == BT_STEP_PLANE)
        return shape;
    shape.kind = entity->type == BT_STEP_SPHERICAL_SURFACE      ? BT_ANALYTIC_SPHERE
                 : bt_step_is(entity, BT_STEP_TOROIDAL_SURFACE) ? BT_ANALYTIC_TORUS
                                                                : BT_ANALYTIC_CONE;
    shape.radius = bt_step_real(reader, entity, 2);
    if (entity->type == BT_STEP_CONICAL_SURFACE)
        shape.slope = tan(bt_step_real(reader, entity, 3) * reader->units.angle);
    if (shape.kind != BT_ANALYTIC_TORUS)
        return shape;
    shape.minor_radius = fabs(bt_step_real(reader, entity, 3));
    if (bt_step_is_false(entity, 4))
        shape.radius = -fabs(shape.radius);
    return shape;
}

static batten_status_t
read_analytic(bt_step_t *reader, const bt_step_entity_t *entity, bt_extent_t extent,
              bt_step_surface_t *surface)
{
    bt_analytic_t shape = read_shape(reader, entity);
    if (reader->faulty)
        return BT_STEP_FAULT;
    if (shape.kind != BT_ANALYTIC_PLANE)
        make_angular(reader, BT_U, &extent, &surface->to_rails);
    if (shape.kind == BT_ANALYTIC_SPHERE || shape.kind == BT_ANALYTIC_TORUS)
        make_angular(reader, BT_V, &extent, &surface->to_rails);
    bt_affine_t to_rails;
    batten_status_t status =
        bt_cut_analytic(&reader->brep, shape, extent, &surface->basis, &to_rails);
    if (status)
        return status;
    surface->to_rails = bt_affine_multiply(&to_rails, &surface->to_rails);
    /* On the inner part of a torus that crosses its axis, u cross v points inwards. */
    surface->is_reversed =
        shape.kind == BT_ANALYTIC_TORUS && surface->basis.analytic->radius * shape.radius < 0;
    return BATTEN_OK;
}

/* The surface keeps the parameter of the profile's basis, so a reversed profile turns it over. */
static batten_status_t
read_swept(bt_step_t *reader, const bt_step_entity_t *entity, bt_extent_t extent,
           bt_step_surface_t *surface)
{
    bool is_extruded = entity->type == BT_STEP_SURFACE_OF_LINEAR_EXTRUSION;
    bt_step_curve_t curve;
    batten_status_t status =
        bt_step_read_curve(reader, bt_step_follow(reader, entity, 1, BT_STEP_CURVE), &curve);
    if (status)
        return status;
    bt_profile_t profile = {curve.basis, curve.is_trimmed, curve.from, curve.to};
    surface->is_reversed = curve.is_reversed;
    extent.offset *= curve.is_reversed ? -1 : 1;
    if (curve.basis.kind == BT_BASIS_ELLIPSE)
        make_angular(reader, is_extruded ? BT_U : BT_V, &extent, &surface->to_rails);
    if (is_extruded) {
        bt_point_t vector = bt_step_vector(reader, entity, 2);
        return reader->faulty
                   ? BT_STEP_FAULT
                   : bt_cut_extrusion(&reader->brep, profile, vector, extent, &surface->basis);
    }
    make_angular(reader, BT_U, &extent, &surface->to_rails);
    bt_affine_t frame = bt_step_frame(reader, entity, 2);
    return reader->faulty
               ? BT_STEP_FAULT
               : bt_cut_revolution(&reader->brep, profile, &frame, extent, &surface->basis);
}

static batten_status_t
read_parent(bt_step_t *reader, const bt_step_entity_t *entity, bt_extent_t extent,
            bt_step_surface_t *surface)
{
    bt_step_entity_t *parent = bt_step_follow(reader, entity, 1, BT_STEP_SURFACE);
    return reader->faulty ? BT_STEP_FAULT : bt_step_read_surface(reader, parent, extent, surface);
}

/* The range of one parameter, forwards. One that ends before it starts has passed a seam. */
static void
read_range(bt_step_t *reader, const bt_step_entity_t *entity, bt_direction_t d, double *low,
           double *high)
{
    bool is_reversed = bt_step_is_false(entity, 6 + d);
    double from = bt_step_real(reader, entity, 2 + 2 * d + is_reversed);
    double to = bt_step_real(reader, entity, 3 + 2 * d - is_reversed);
    const bt_step_entity_t *basis = bt_step_peek(reader, entity, 1, BT_STEP_SURFACE);
    bool is_angle =
        bt_step_is(basis, BT_STEP_TOROIDAL_SURFACE) ||
        (d == BT_U &&
         (bt_step_is(basis, BT_STEP_SURFACE_OF_REVOLUTION) ||
          (bt_step_is(basis, BT_STEP_ELEMENTARY_SURFACE) && basis->type != BT_STEP_PLANE)));
    to += is_angle && to <= from ? 2 * M_PI / reader->units.angle : 0;
    *low = bt_min(from, to);
    *high = bt_max(from, to);
}

/* Loops or a pcurve say more exactly than the rectangle what is needed of the surface. */
static batten_status_t
read_rectangle(bt_step_t *reader, const bt_step_entity_t *entity, bt_extent_t extent,
               bt_step_surface_t *surface)
{
    bool is_reversed = bt_step_is_false(entity, 6) != bt_step_is_false(entity, 7);
    bool is_whole = !extent.bounds && bt_box_is_empty(extent.parameters);
    bt_box_t *box = &extent.parameters;
    if (is_whole) {
        *box = (bt_box_t){0};
        read_range(reader, entity, BT_U, &box->low.x, &box->high.x);
        read_range(reader, entity, BT_V, &box->low.y, &box->high.y);
    }
    extent.offset *= is_reversed ? -1 : 1;
    batten_status_t status = read_parent(reader, entity, extent, surface);
    surface->is_reversed ^= is_reversed;
    if (status || !is_whole)
        return status;
    bt_rect_t *range = &surface->basis.range;
    bt_point_t corners[] = {
        bt_basis_parameters(&surface->basis, bt_affine_apply(&surface->to_rails, box->low)),
        bt_basis_parameters(&surface->basis, bt_affine_apply(&surface->to_rails, box->high))};
    *range = bt_box_rect(
        bt_box_intersect(bt_box_around(corners, 2), bt_matrix_box(BT_IDENTITY, *range)));
    return range->width > 0 && range->height > 0 ? BATTEN_OK : BATTEN_ERROR_ARGUMENT;
}

static batten_status_t
move_bounds(bt_arena_t *arena, const bt_affine_t *map, bt_face_bounds_t *bounds)
{
    bounds->loops = bt_arena_copy(arena, bounds->loops, bounds->count, sizeof *bounds->loops);
    batten_status_t status = bounds->loops ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < bounds->count; i++) {
        bt_wire_t *wire = &bounds->loops[i].model;
        wire->pieces = bt_arena_copy(arena, wire->pieces, wire->count, sizeof *wire->pieces);
        status = wire->pieces ? BATTEN_OK : BATTEN_ERROR_MEMORY;
        for (size_t k = 0; !status && k < wire->count; k++)
            status = bt_curve_transform(arena, &wire->pieces[k].curve, map, &wire->pieces[k].curve);
    }
    return status;
}

static batten_status_t
read_replica(bt_step_t *reader, const bt_step_entity_t *entity, bt_extent_t extent,
             bt_step_surface_t *surface)
{
    bt_affine_t map = bt_step_frame(reader, entity, 2), inverse;
    if (!bt_affine_invert(&map, &inverse))
        return BATTEN_ERROR_ARGUMENT;
    bt_face_bounds_t bounds = extent.bounds ? *extent.bounds : (bt_face_bounds_t){0};
    extent.bounds = extent.bounds ? &bounds : NULL;
    extent.offset /= copysign(bt_norm(map.x), bt_dot(bt_cross(map.x, map.y), map.z));
    double size = 0;
    for (size_t i = 0; i < bounds.count; i++)
        for (size_t k = 0; k < bounds.loops[i].model.count; k++)
            size += (double)bounds.loops[i].model.pieces[k].curve.count;
    batten_status_t status;
    if ((status = bt_step_spend(reader, entity, size)) ||
        (status = move_bounds(&reader->cad.scratch, &inverse, &bounds)) ||
        (status = read_parent(reader, entity, extent, surface)))
        return status;
    bt_surface_t *nurbs = &surface->basis.nurbs;
    surface->basis.analytic = NULL;
    if ((status =
             bt_step_spend(reader, entity, (double)(nurbs->count[BT_U] * nurbs->count[BT_V]))) ||
        (status = bt_surface_transform(&reader->cad.scratch, nurbs, &map, nurbs)))
        return status;
    return bt_surface_validate(nurbs, NULL);
}

static batten_status_t
read_by_type(bt_step_t *reader, const bt_step_entity_t *entity, bt_extent_t extent,
             bt_step_surface_t *surface)
{
    if (bt_step_is(entity, BT_STEP_B_SPLINE_SURFACE)) {
        batten_status_t status = bt_step_read_spline_surface(reader, entity, &surface->basis.nurbs);
        return status ? status : bt_finish_surface(&reader->brep, extent.offset, &surface->basis);
    }
    switch (entity->type) {
    case BT_STEP_RECTANGULAR_TRIMMED_SURFACE:
        return read_rectangle(reader, entity, extent, surface);
    case BT_STEP_OFFSET_SURFACE:
        extent.offset += bt_step_real(reader, entity, 2);
        return read_parent(reader, entity, extent, surface);
    case BT_STEP_CURVE_BOUNDED_SURFACE:
        return read_parent(reader, entity, extent, surface);
    case BT_STEP_SURFACE_REPLICA:
        return read_replica(reader, entity, extent, surface);
    default:
        break;
    }
    if (!extent.bounds && bt_box_is_empty(extent.parameters))
        return bt_step_fault(reader, entity, "has no bounds");
    return bt_step_is(entity, BT_STEP_SWEPT_SURFACE) ? read_swept(reader, entity, extent, surface)
           : bt_step_is(entity, BT_STEP_ELEMENTARY_SURFACE)
               ? read_analytic(reader, entity, extent, surface)
               : bt_step_fault(reader, entity, "cannot carry a face");
}

batten_status_t
bt_step_read_surface(bt_step_t *reader, bt_step_entity_t *entity, bt_extent_t extent,
                     bt_step_surface_t *surface)
{
    *surface = (bt_step_surface_t){.to_rails = BT_AFFINE_IDENTITY};
    batten_status_t status = bt_step_open(reader, entity);
    return status ? status
                  : bt_step_close(
                        reader, entity,
                        judge(reader, entity, read_by_type(reader, entity, extent, surface)));
}
