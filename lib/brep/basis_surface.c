#include "brep/basis_surface.h"

#include "spline/knots.h"

/* A surface reaches beyond its face by this share of the face's size. */
#define MARGIN 1e-4

/* The box around the control points of @bounds, as @map places them. */
static bt_box_t
box_of(const bt_face_bounds_t *bounds, const bt_affine_t *map)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (const bt_loop_t *loop = bounds->loops; loop < bounds->loops + bounds->count; loop++)
        for (size_t i = 0; i < loop->model.count; i++) {
            const bt_curve_t *curve = &loop->model.pieces[i].curve;
            for (size_t k = 0; k < curve->count; k++)
                bt_box_add(&box, bt_affine_apply(map, curve->points[k]));
        }
    return box;
}

/* The same, in the coordinates of @frame. It is empty if the axes lie in a plane. */
static bt_box_t
box_in(const bt_face_bounds_t *bounds, const bt_affine_t *frame)
{
    bt_affine_t inverse;
    return bt_affine_invert(frame, &inverse) ? box_of(bounds, &inverse) : BT_EMPTY_BOX;
}

batten_status_t
bt_finish_surface(const bt_brep_t *brep, double offset, bt_basis_surface_t *surface)
{
    if (bt_surface_validate(&surface->nurbs, NULL))
        return BATTEN_ERROR_ARGUMENT;
    surface->range = bt_surface_domain(&surface->nurbs);
    surface->is_flat = bt_surface_is_flat(&surface->nurbs);
    return offset == 0 ? BATTEN_OK : bt_offset_surface(brep, offset, (bt_point_t){0}, surface);
}

/* The angles that a loop passes through, counted on past a turn. */
typedef struct {
    double first, last, low, high;
    size_t count;
} angles_t;

static void
add_angle(angles_t *angles, bt_point_t direction, double least)
{
    if (!(bt_dot(direction, direction) > least * least))
        return;
    double angle = atan2(direction.y, direction.x);
    if (angles->count++ == 0)
        *angles = (angles_t){angle, angle, angle, angle, 1};
    angles->last = angle + 2 * M_PI * round((angles->last - angle) / (2 * M_PI));
    angles->low = bt_min(angles->low, angles->last);
    angles->high = bt_max(angles->high, angles->last);
}

/* The ends of an arc's pieces tell its angles better than the points between them. */
static angles_t
angles_of(const bt_wire_t *loop, const bt_analytic_t *shape, bool around_tube)
{
    angles_t angles = {0};
    double least = 1e-6 * bt_box_size(shape->reach);
    for (const bt_piece_t *piece = loop->pieces; piece < loop->pieces + loop->count; piece++)
        for (size_t i = 0; i<piece->curve.count; i += piece->sweep> 0 ? 2 : 1) {
            bt_point_t p = bt_affine_into_frame(&shape->frame, piece->curve.points[i]);
            double radius = sqrt(p.x * p.x + p.y * p.y);
            add_angle(&angles, around_tube ? bt_xy(radius - shape->radius, p.z) : bt_xy(p.x, p.y),
                      least);
        }
    return angles;
}

/* The angle at which the widest loop starts. A seam there seldom cuts the face in two; where it
 * does, the trim loops are still right. */
static double
choose_seam(const bt_face_bounds_t *bounds, const bt_analytic_t *shape, bool around_tube)
{
    angles_t widest = {0};
    for (size_t i = 0; i < bounds->count; i++) {
        angles_t angles = angles_of(&bounds->loops[i].model, shape, around_tube);
        if (angles.high - angles.low > widest.high - widest.low)
            widest = angles;
    }
    double spare = 2 * M_PI - (widest.high - widest.low);
    return spare > M_PI_2 && widest.count > 0 && shape->kind != BT_ANALYTIC_CONE
               ? widest.low - M_PI / 8
               : widest.low;
}

/* A torus that crosses its axis has an outer part, and an inner one, which is the outer part of the
 * torus with the opposite major radius. */
static void
choose_torus_part(const bt_face_bounds_t *bounds, bt_analytic_t *shape)
{
    double misses[2] = {0};
    for (const bt_loop_t *loop = bounds->loops; loop < bounds->loops + bounds->count; loop++)
        for (size_t i = 0; i < loop->model.count; i++) {
            bt_point_t p = bt_affine_into_frame(
                &shape->frame, bt_curve_point_at_share(&loop->model.pieces[i].curve, 0.4));
            for (int k = 0; k < 2; k++)
                misses[k] +=
                    fabs(hypot(hypot(p.x, p.y) - (k ? -shape->radius : shape->radius), p.z) -
                         shape->minor_radius);
        }
    shape->radius *= misses[1] < misses[0] ? -1 : 1;
}

static void
fit_to_loops(const bt_face_bounds_t *bounds, bt_analytic_t *shape)
{
    shape->reach = box_in(bounds, &shape->frame);
    if (shape->kind == BT_ANALYTIC_PLANE)
        return;
    double middle = (shape->reach.low.z + shape->reach.high.z) / 2;
    if (shape->kind == BT_ANALYTIC_CONE && shape->radius + shape->slope * middle < 0) {
        shape->radius *= -1; /* the face is beyond the tip */
        shape->slope *= -1;
    }
    if (shape->kind == BT_ANALYTIC_TORUS && shape->radius < shape->minor_radius)
        choose_torus_part(bounds, shape);
    shape->seam = choose_seam(bounds, shape, false);
    if (shape->kind == BT_ANALYTIC_TORUS)
        shape->tube_seam = choose_seam(bounds, shape, true);
}

static void
fit_to_parameters(bt_box_t box, bt_analytic_t *shape)
{
    shape->reach = shape->kind == BT_ANALYTIC_PLANE
                       ? box
                       : (bt_box_t){{0, 0, box.low.y}, {fabs(shape->radius), 0, box.high.y}};
    shape->seam = box.low.x;
    shape->tube_seam = box.low.y;
}

/* The offset of an analytic surface is one of the same kind, with the same parameters. */
static void
offset_analytic(double distance, bt_analytic_t *shape)
{
    bool is_plane = shape->kind == BT_ANALYTIC_PLANE;
    double cosine = 1 / hypot(1, shape->slope);
    shape->frame.origin = bt_add_scaled(shape->frame.origin, shape->frame.z,
                                        distance * (is_plane ? 1 : -shape->slope * cosine));
    *(shape->kind == BT_ANALYTIC_TORUS ? &shape->minor_radius : &shape->radius) +=
        distance * cosine;
}

batten_status_t
bt_cut_analytic(const bt_brep_t *brep, bt_analytic_t shape, bt_extent_t extent,
                bt_basis_surface_t *surface, bt_affine_t *to_rails)
{
    offset_analytic(extent.offset, &shape);
    if (extent.bounds)
        fit_to_loops(extent.bounds, &shape);
    else
        fit_to_parameters(extent.parameters, &shape);
    *to_rails = BT_AFFINE_IDENTITY;
    if (shape.kind == BT_ANALYTIC_TORUS)
        *to_rails = (bt_affine_t){{0, -1, 0}, {1, 0, 0}, .origin = {0, 2 * M_PI, 0}};
    shape.is_one_sheet = true;
    *surface =
        (bt_basis_surface_t){.analytic = bt_arena_copy(brep->arena, &shape, 1, sizeof shape)};
    batten_status_t status =
        surface->analytic ? bt_make_analytic(brep, &shape, surface) : BATTEN_ERROR_MEMORY;
    return status ? status : bt_finish_surface(brep, 0, surface);
}

static void
set_range(bt_profile_t *profile, double from, double to)
{
    double margin = MARGIN * fabs(to - from);
    profile->from = bt_min(from, to) - margin;
    profile->to = bt_max(from, to) + margin;
}

/* Sets the range of a curve that has no end from that of its coordinate along x, if it is a line,
 * or else along y. */
static void
set_open_range(bt_profile_t *profile, double low, double high)
{
    bool is_hyperbola = profile->basis.kind == BT_BASIS_HYPERBOLA;
    set_range(profile, is_hyperbola ? asinh(low) : low, is_hyperbola ? asinh(high) : high);
}

/* Returns false if the loops must tell which part of @profile is needed. */
static bool
find_range(bt_profile_t *profile, bt_extent_t extent, double low, double high)
{
    double ends[2];
    bool is_bounded = bt_basis_curve_domain(&profile->basis, ends);
    if (!extent.bounds && profile->basis.kind != BT_BASIS_SPLINE) {
        profile->from = low;
        profile->to = is_bounded ? bt_min(high, low + 2 * M_PI) : high;
    } else if (!profile->is_trimmed) {
        profile->from = ends[0];
        profile->to = ends[1];
    }
    return is_bounded || profile->is_trimmed || !extent.bounds;
}

static batten_status_t
make_rail(const bt_brep_t *brep, const bt_profile_t *profile, bt_wire_t *rail)
{
    bt_piece_t piece;
    batten_status_t status =
        bt_basis_curve_part(brep, &profile->basis, profile->from, profile->to, &piece);
    if (status || !piece.curve.points || bt_curve_validate(&piece.curve, NULL))
        return status ? status : BATTEN_ERROR_ARGUMENT;
    return bt_wire_of(brep, &piece, rail);
}

static void
cover_extruded(bt_profile_t *profile, bt_point_t vector, bt_extent_t extent)
{
    const bt_basis_curve_t *basis = &profile->basis;
    bool is_line = basis->kind == BT_BASIS_LINE;
    bt_point_t along = is_line ? basis->x : basis->y,
               across = is_line ? bt_cross(vector, along) : basis->x;
    bt_box_t box = box_in(extent.bounds, &(bt_affine_t){along, across, vector, basis->origin});
    double slack = fabs(extent.offset) / bt_norm(along);
    set_open_range(profile, box.low.x - slack, box.high.x + slack);
}

/* The values of v that are needed, as a part of the line through the origin along @vector. */
static bt_profile_t
extrusion_path(const bt_curve_t *curve, bt_point_t vector, bt_extent_t extent)
{
    bt_profile_t path = {.basis = {BT_BASIS_LINE, .x = vector}};
    if (!extent.bounds) {
        set_range(&path, extent.parameters.low.y, extent.parameters.high.y);
        return path;
    }
    bt_point_t unit = bt_scale(vector, 1 / bt_dot(vector, vector));
    bt_affine_t height = {{unit.x, 0, 0}, {unit.y, 0, 0}, .z = {unit.z, 0, 0}};
    bt_box_t face = box_of(extent.bounds, &height), rail = BT_EMPTY_BOX;
    for (size_t i = 0; i < curve->count; i++)
        bt_box_add(&rail, bt_affine_apply(&height, curve->points[i]));
    set_range(&path, face.low.x - rail.high.x, face.high.x - rail.low.x);
    return path;
}

batten_status_t
bt_cut_extrusion(const bt_brep_t *brep, bt_profile_t profile, bt_point_t vector, bt_extent_t extent,
                 bt_basis_surface_t *surface)
{
    *surface = (bt_basis_surface_t){0};
    if (!find_range(&profile, extent, extent.parameters.low.x, extent.parameters.high.x))
        cover_extruded(&profile, vector, extent);
    batten_status_t status = make_rail(brep, &profile, &surface->rails[BT_U]);
    if (status)
        return status;
    bt_piece_t *rail = surface->rails[BT_U].pieces, given = *rail;
    bt_profile_t path = extrusion_path(&rail->curve, vector, extent);
    bt_affine_t shift = BT_AFFINE_IDENTITY;
    shift.origin = bt_scale(vector, path.from);
    if ((status = make_rail(brep, &path, &surface->rails[BT_V])) ||
        (status = bt_curve_transform(brep->arena, &rail->curve, &shift, &rail->curve)) ||
        (status = bt_extrude(brep, bt_add_scaled(bt_curve_start(&given.curve), vector, path.to),
                             surface)))
        return status;
    *rail = given;
    return bt_finish_surface(brep, extent.offset, surface);
}

/* A line that meets the axis is taken from there, since a face may end at the tip with no edge. */
static void
cover_revolved_line(bt_profile_t *profile, const bt_affine_t *frame, bt_box_t box)
{
    bt_point_t start = bt_affine_into_frame(frame, profile->basis.origin);
    bt_point_t step =
        bt_sub(bt_affine_into_frame(frame, bt_add(profile->basis.origin, profile->basis.x)), start);
    double spread = hypot(step.x, step.y),
           nearest = -(start.x * step.x + start.y * step.y) / (spread * spread);
    if (fabs(step.z) <= 1e-9 * spread) {
        double reach =
            hypot(bt_max(-box.low.x, box.high.x), bt_max(-box.low.y, box.high.y)) / spread;
        profile->from = nearest > 0 ? nearest - reach : nearest;
        profile->to = profile->from + reach;
        return;
    }
    double margin = MARGIN * bt_box_size(box);
    set_range(profile, (box.low.z - margin - start.z) / step.z,
              (box.high.z + margin - start.z) / step.z);
    bt_point_t tip = bt_add_scaled(start, step, nearest);
    if (spread > 1e-6 * fabs(step.z) && hypot(tip.x, tip.y) <= 1e-6 * bt_box_size(box))
        *(2 * nearest < profile->from + profile->to ? &profile->from : &profile->to) = nearest;
}

/* Turning keeps the distance of a point from the origin of the axis. A conic that is symmetric
 * about the axis would cover its surface twice, so half of it is taken. */
static void
cover_revolved(bt_profile_t *profile, const bt_affine_t *frame, bt_extent_t extent)
{
    const bt_basis_curve_t *basis = &profile->basis;
    bt_box_t box = bt_box_grow(box_in(extent.bounds, frame), fabs(extent.offset));
    box.low.z -= fabs(extent.offset);
    box.high.z += fabs(extent.offset);
    if (basis->kind == BT_BASIS_LINE) {
        cover_revolved_line(profile, frame, box);
        return;
    }
    bt_point_t center = bt_affine_into_frame(frame, basis->origin);
    bt_box_add(&box, (bt_point_t){0, 0, center.z});
    double reach = (bt_box_size(box) + hypot(center.x, center.y)) / bt_norm(basis->y);
    set_open_range(profile, -reach, reach);
    if (hypot(center.x, center.y) + bt_norm(bt_cross(basis->x, frame->z)) <=
        1e-6 * bt_norm(basis->x))
        profile->from = 0;
}

/* Of an ellipse that crosses the axis, keeps the side that the centre is on. */
static void
stop_at_axis(bt_profile_t *profile, const bt_affine_t *frame)
{
    const bt_basis_curve_t *basis = &profile->basis;
    bt_point_t normal = bt_normalize(bt_cross(basis->x, basis->y)),
               out = bt_cross(normal, frame->z);
    bt_point_t center = bt_sub(basis->origin, frame->origin);
    out = bt_scale(out, bt_dot(center, out) < -1e-9 * bt_norm(basis->x) ? -1 : 1);
    double x = bt_dot(basis->x, out), y = bt_dot(basis->y, out), reach = hypot(x, y);
    if (fabs(bt_dot(normal, frame->z)) > 1e-9 || fabs(bt_dot(normal, center)) > 1e-6 * reach ||
        bt_dot(center, out) > 1e-6 * reach)
        return;
    profile->from = atan2(y, x) - M_PI_2;
    profile->to = profile->from + M_PI;
}

batten_status_t
bt_cut_revolution(const bt_brep_t *brep, bt_profile_t profile, const bt_affine_t *frame,
                  bt_extent_t extent, bt_basis_surface_t *surface)
{
    *surface = (bt_basis_surface_t){0};
    if (!find_range(&profile, extent, extent.parameters.low.y, extent.parameters.high.y))
        cover_revolved(&profile, frame, extent);
    else if (extent.bounds && !profile.is_trimmed && profile.basis.kind == BT_BASIS_ELLIPSE)
        stop_at_axis(&profile, frame);
    double seam = extent.bounds ? 0 : extent.parameters.low.x;
    bt_profile_t turn = {{BT_BASIS_ELLIPSE, .x = {1, 0, 0}, .y = {0, 1, 0}}, true, seam, seam};
    batten_status_t status;
    if ((status = make_rail(brep, &turn, &surface->rails[BT_U])) ||
        (status = make_rail(brep, &profile, &surface->rails[BT_V])) ||
        (status = bt_revolve(brep, frame->origin, frame->z, BT_U, surface)))
        return status;
    return bt_finish_surface(brep, extent.offset, surface);
}

batten_status_t
bt_lift_pcurve(const bt_brep_t *brep, const bt_basis_surface_t *surface, const bt_curve_t *pcurve,
               bt_curve_t *curve)
{
    bt_point_t start = bt_curve_start(pcurve), end = bt_curve_end(pcurve);
    bt_point_t ends[] = {bt_basis_parameters(surface, start), bt_basis_parameters(surface, end)};
    if (surface->is_flat && surface->rails[BT_U].count == 0) {
        bt_point_t slopes[2], point = bt_surface_point(&surface->nurbs, start.x, start.y, slopes);
        bt_affine_t map = {slopes[BT_U], .y = slopes[BT_V]};
        map.origin = bt_sub(point, bt_affine_vector(&map, start));
        return bt_curve_transform(brep->arena, pcurve, &map, curve);
    }
    if (pcurve->count > 2 || (start.x != end.x && start.y != end.y))
        return bt_basis_lift(brep->context, brep->arena, surface, pcurve, curve);
    bt_curve_t line = {.degree = 1, .count = 2, .points = ends};
    return bt_surface_lift(brep->context, brep->arena, &surface->nurbs, &line, curve);
}

/* Newell's method. */
bool
bt_plane_of_loop(const bt_wire_t *loop, bt_affine_t *frame)
{
    bt_point_t origin = loop->pieces->curve.points[0], last = {0}, normal = {0}, furthest = {0};
    for (const bt_piece_t *piece = loop->pieces; piece < loop->pieces + loop->count; piece++)
        for (size_t i = 0; i < piece->curve.count; i++) {
            bt_point_t next = bt_sub(piece->curve.points[i], origin);
            normal = bt_add(normal, bt_cross(last, next));
            furthest = bt_dot(next, next) > bt_dot(furthest, furthest) ? next : furthest;
            last = next;
        }
    bt_point_t z = bt_normalize(normal), y = bt_normalize(bt_cross(z, furthest));
    *frame = (bt_affine_t){bt_cross(y, z), y, z, origin};
    return bt_norm(y) > 0;
}
