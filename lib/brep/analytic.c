/* Planes, cylinders, cones, spheres and tori. */
#include "brep/surfaces.h"

bool
bt_surface_is_flat(const bt_surface_t *nurbs)
{
    if (nurbs->count[BT_U] != 2 || nurbs->count[BT_V] != 2 || nurbs->weights)
        return false;
    const bt_point_t *p = nurbs->points;
    bt_point_t u = bt_sub(p[1], p[0]), v = bt_sub(p[2], p[0]);
    return bt_norm(bt_cross(u, v)) > 0 &&
           bt_distance(bt_add(p[1], v), p[3]) <= 1e-7 * bt_min(bt_norm(u), bt_norm(v));
}

static double
coordinate(bt_point_t offset, bt_point_t axis)
{
    return bt_dot(offset, axis) / bt_dot(axis, axis);
}

void
bt_analytic_cover(bt_analytic_t *shape, const bt_curve_t *curve)
{
    const bt_affine_t *frame = &shape->frame;
    for (size_t i = 0; i < curve->count; i++) {
        bt_point_t offset = bt_sub(curve->points[i], frame->origin);
        bt_box_add(&shape->reach,
                   (bt_point_t){coordinate(offset, frame->x), coordinate(offset, frame->y),
                                coordinate(offset, frame->z)});
    }
}

static batten_status_t
make_plane(const bt_brep_t *brep, bt_box_t reach, bt_surface_t *nurbs)
{
    *nurbs = (bt_surface_t){.degree = {1, 1}, .count = {2, 2}};
    batten_status_t status = bt_surface_alloc(brep->arena, nurbs, false);
    for (int i = 0; !status && i < 4; i++) {
        nurbs->knots[BT_U][i] = i < 2 ? reach.low.x : reach.high.x;
        nurbs->knots[BT_V][i] = i < 2 ? reach.low.y : reach.high.y;
        nurbs->points[i] = bt_xy(i % 2 ? reach.high.x : reach.low.x, nurbs->knots[BT_V][i]);
    }
    return status;
}

/* The section of a surface of revolution with the half plane through x and z. */
static batten_status_t
make_profile(const bt_brep_t *brep, const bt_analytic_t *shape, bt_box_t reach, bt_piece_t *piece)
{
    double radius = shape->radius, slope = shape->slope;
    if (shape->kind != BT_ANALYTIC_CONE) {
        bool is_torus = shape->kind == BT_ANALYTIC_TORUS;
        double section = is_torus ? shape->minor_radius : radius;
        bt_arc_t arc = {.center = bt_xy(is_torus ? radius : 0, 0),
                        .x_axis = {section, 0, 0},
                        .y_axis = {0, 0, section},
                        .start = is_torus ? shape->tube_seam : -M_PI / 2,
                        .sweep = is_torus ? 2 * M_PI : M_PI};
        if (is_torus && shape->is_one_sheet && fabs(radius) <= section * (1 + 1e-9)) {
            arc.start = -acos(bt_clamp(-radius / section, -1, 1));
            arc.sweep = -2 * arc.start;
        }
        return bt_arc_piece(brep, &arc, piece);
    }

    /* A cone runs to its tip, where a face may end without an edge. */
    *piece = (bt_piece_t){.start = slope > 1e-6 ? -radius / slope : reach.low.z,
                          .end = slope < -1e-6 ? -radius / slope : reach.high.z};
    bt_point_t ends[] = {{radius + slope * piece->start, 0, piece->start},
                         {radius + slope * piece->end, 0, piece->end}};
    return bt_curve_from_points(brep->arena, ends, 2, &piece->curve);
}

static batten_status_t
make_revolved(const bt_brep_t *brep, const bt_analytic_t *shape, bt_box_t reach,
              bt_basis_surface_t *surface)
{
    bool is_torus = shape->kind == BT_ANALYTIC_TORUS;
    bt_arc_t circle = {.x_axis = {1, 0, 0},
                       .y_axis = {0, 1, 0},
                       .start = is_torus ? 0 - shape->seam : shape->seam,
                       .sweep = 2 * M_PI};
    bt_direction_t around = is_torus ? BT_V : BT_U;
    bt_piece_t turn, profile;
    batten_status_t status;
    if ((status = bt_arc_piece(brep, &circle, &turn)) ||
        (status = make_profile(brep, shape, reach, &profile)) ||
        (status = bt_wire_of(brep, &turn, &surface->rails[around])) ||
        (status = bt_wire_of(brep, &profile, &surface->rails[!around])))
        return status;
    return bt_revolve(brep, bt_xy(0, 0), (bt_point_t){0, 0, is_torus ? -1 : 1}, around, surface);
}

batten_status_t
bt_make_analytic(const bt_brep_t *brep, const bt_analytic_t *shape, bt_basis_surface_t *surface)
{
    bt_point_t margin = bt_scale((bt_point_t){1, 1, 1}, 1e-4 * bt_box_size(shape->reach));
    bt_box_t reach = {bt_sub(shape->reach.low, margin), bt_add(shape->reach.high, margin)};
    batten_status_t status = shape->kind == BT_ANALYTIC_PLANE
                                 ? make_plane(brep, reach, &surface->nurbs)
                                 : make_revolved(brep, shape, reach, surface);
    return status
               ? status
               : bt_surface_transform(brep->arena, &surface->nurbs, &shape->frame, &surface->nurbs);
}

/* The angle of (@x, @y), within half a turn of the middle of @rail. */
static double
angle_on(const bt_wire_t *rail, double x, double y)
{
    double angle = atan2(y, x), middle = (rail->pieces->start + rail->pieces->end) / 2;
    return angle + 2 * M_PI * round((middle - angle) / (2 * M_PI));
}

bt_point_t
bt_analytic_parameters(const bt_basis_surface_t *surface, bt_point_t point)
{
    const bt_analytic_t *shape = surface->analytic;
    const bt_wire_t *u = &surface->rails[BT_U], *v = &surface->rails[BT_V];
    bt_point_t p = bt_affine_into_frame(&shape->frame, point);
    double radius = sqrt(p.x * p.x + p.y * p.y), slope = shape->slope;
    if (shape->kind == BT_ANALYTIC_TORUS)
        return bt_basis_parameters(
            surface, bt_xy(angle_on(u, radius - shape->radius, p.z), angle_on(v, p.x, -p.y)));
    double along = shape->kind == BT_ANALYTIC_SPHERE
                       ? atan2(p.z, radius)
                       : (p.z + slope * (radius - shape->radius)) / (1 + slope * slope);
    return bt_basis_parameters(surface, bt_xy(angle_on(u, p.x, p.y), along));
}
