/* The trim loops of a face, in the parameters of its NURBS. */
#include "brep/trim.h"

#include "spline/cost.h"
#include "spline/knots.h"
#include "spline/toolkit/measure.h"

enum {
    CURVE_SAMPLES = 96, /* shared among the spans, each of which gets from 3 to 24 */
    CHECKED_POINTS = 5,
};

static size_t
count_spans(const bt_curve_t *curve)
{
    size_t count = 0;
    for (size_t i = (size_t)curve->degree; i < curve->count; i++)
        count += bt_curve_knot(curve, i) < bt_curve_knot(curve, i + 1);
    return count;
}

static batten_status_t
sample_curve(const bt_brep_t *brep, const bt_curve_t *curve, bt_array_t *points)
{
    size_t spans = count_spans(curve);
    size_t steps = (size_t)bt_clamp(CURVE_SAMPLES / (double)spans, curve->degree > 1 ? 3 : 1, 24);
    double count = (double)(steps * spans);
    batten_status_t status;
    if ((status = bt_spend(brep->context, BT_ON_COPIES, count / 4, 0)) ||
        (status = bt_spend_on_geometry(brep->context, count * bt_curve_cost(curve))))
        return status;
    if (!bt_array_reserve(points, steps * spans + 1, sizeof(bt_point_t)))
        return BATTEN_ERROR_MEMORY;
    bt_point_t *items = points->items;
    items[points->count++] = bt_curve_start(curve);
    bt_span_t span;
    for (size_t cursor = 0; bt_curve_next_span(curve, &cursor, &span);)
        for (size_t i = 1; i <= steps; i++)
            items[points->count++] = bt_span_point(&span, (double)i / (double)steps);
    return BATTEN_OK;
}

/* Whether a curve in the parameters is a line of constant u or v. */
static bool
is_isoline(const bt_curve_t *curve)
{
    bt_box_t box = bt_curve_control_box(curve);
    bt_point_t size = bt_sub(box.high, box.low);
    return bt_min(size.x, size.y) <= 1e-9 * bt_max(size.x, size.y);
}

/* Takes a curve from the file's parameters to those of the NURBS. Isolines stay exact. */
static batten_status_t
convert_curve(const bt_brep_t *brep, const bt_basis_surface_t *surface, bt_curve_t *curve)
{
    bt_arena_t *arena = brep->arena;
    if (surface->rails[BT_U].count == 0 && surface->rails[BT_V].count == 0) {
        static const bt_affine_t drop_z = {.x = {1, 0, 0}, .y = {0, 1, 0}};
        return bt_curve_transform(arena, curve, &drop_z, curve);
    }
    bt_array_t samples = {0};
    batten_status_t status;
    if (is_isoline(curve))
        status = bt_curve_from_points(
            arena, (bt_point_t[]){bt_curve_start(curve), bt_curve_end(curve)}, 2, curve);
    else if (!(status = sample_curve(brep, curve, &samples)))
        status = bt_curve_from_points(arena, samples.items, samples.count, curve);
    for (size_t i = 0; !status && i < curve->count; i++)
        curve->points[i] = bt_basis_parameters(surface, curve->points[i]);
    bt_array_release(&samples);
    return status;
}

static bool
is_near(const bt_wire_t *wire, bt_point_t point, double distance)
{
    for (size_t i = 0; i < wire->count; i++) {
        const bt_curve_t *curve = &wire->pieces[i].curve;
        bt_box_t box = bt_curve_control_box(curve);
        if (bt_distance(point, bt_lerp(box.low, box.high, 0.5)) <=
                bt_box_size(box) / 2 + distance &&
            bt_distance(point, bt_curve_point(curve, batten_curve_nearest(curve, point))) <=
                distance)
            return true;
    }
    return false;
}

/* Some writers measure a surface's parameters in ways of their own. Their loops give themselves
 * away by straying from the model-space loop, or by following little of it. */
static bool
agrees(const bt_basis_surface_t *surface, const bt_contour_t *loop, const bt_wire_t *model)
{
    bt_box_t wanted = BT_EMPTY_BOX, found = BT_EMPTY_BOX;
    for (size_t i = 0; i < model->count; i++)
        bt_box_add_box(&wanted, bt_curve_control_box(&model->pieces[i].curve));
    double size = bt_box_size(wanted);
    for (int i = 0; i < CHECKED_POINTS; i++) {
        double place = (i + 0.3) / CHECKED_POINTS * (double)loop->count,
               share = place - floor(place);
        const bt_curve_t *curve = &loop->curves[(size_t)place];
        bt_point_t at = bt_curve_point(curve, (1 - share) * bt_curve_first_parameter(curve) +
                                                  share * bt_curve_last_parameter(curve));
        bt_point_t point = bt_surface_point(&surface->nurbs, at.x, at.y, NULL);
        if (!is_near(model, point, 0.01 * size))
            return false;
        bt_box_add(&found, point);
    }
    return bt_box_size(found) >= 0.1 * size;
}

/* Leaves *@loop empty if the parameter-space form is missing or wrong. */
static batten_status_t
given_loop(const bt_brep_t *brep, const bt_basis_surface_t *surface, const bt_loop_t *given,
           bt_contour_t *loop)
{
    if (given->parametric.count == 0)
        return BATTEN_OK;
    batten_status_t status = bt_wire_loop(brep, &given->parametric, loop);
    for (size_t i = 0; !status && i < loop->count; i++)
        status = convert_curve(brep, surface, &loop->curves[i]);
    double cost = bt_surface_cost(&surface->nurbs);
    for (size_t i = 0; i < given->model.count; i++)
        cost += bt_nearest_cost(&given->model.pieces[i].curve);
    if (!status && !(status = bt_spend_on_geometry(brep->context, CHECKED_POINTS * cost)) &&
        !agrees(surface, loop, &given->model))
        loop->count = 0;
    return status;
}

/* On a parallelogram the parameters are affine in the point, so the loop stays exact. */
static batten_status_t
flat_loop(const bt_brep_t *brep, const bt_surface_t *nurbs, const bt_wire_t *model,
          bt_contour_t *loop)
{
    bt_rect_t domain = bt_surface_domain(nurbs);
    bt_point_t corner = nurbs->points[0];
    bt_point_t u = bt_sub(nurbs->points[1], corner), v = bt_sub(nurbs->points[2], corner);
    bt_point_t normal = bt_cross(u, v);
    bt_point_t to_u = bt_scale(bt_cross(v, normal), domain.width / bt_dot(normal, normal));
    bt_point_t to_v = bt_scale(bt_cross(normal, u), domain.height / bt_dot(normal, normal));
    bt_affine_t map = {bt_xy(to_u.x, to_v.x), bt_xy(to_u.y, to_v.y), bt_xy(to_u.z, to_v.z),
                       bt_xy(domain.x - bt_dot(to_u, corner), domain.y - bt_dot(to_v, corner))};
    batten_status_t status = bt_wire_loop(brep, model, loop);
    for (size_t i = 0; !status && i < loop->count; i++)
        status = bt_curve_transform(brep->arena, &loop->curves[i], &map, &loop->curves[i]);
    return status;
}

batten_status_t
bt_trim_face(const bt_brep_t *brep, const bt_basis_surface_t *surface,
             const bt_face_bounds_t *bounds, bt_path_t *trim, bool *is_recut)
{
    bt_contour_t *loops = bt_arena_alloc(brep->arena, bounds->count, sizeof *loops);
    batten_status_t status = loops ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    /* The loops of a solid's face that names no outer one may still enclose it, or go around it. */
    bool are_known = bounds->has_outer || !bounds->is_oriented || bounds->count == 0;
    for (size_t i = 0; !status && are_known && i < bounds->count; i++) {
        status = surface->is_flat
                     ? flat_loop(brep, &surface->nurbs, &bounds->loops[i].model, &loops[i])
                     : given_loop(brep, surface, &bounds->loops[i], &loops[i]);
        are_known = loops[i].count > 0;
    }
    if (status)
        return status;

    bt_builder_t *builder = brep->builder;
    bt_rect_t domain = bt_surface_domain(&surface->nurbs), range = surface->range;
    bool is_whole =
        bounds->count == 0 && range.width == domain.width && range.height == domain.height;
    if (!are_known)
        status = bt_project_trim(brep, surface, bounds, is_recut);
    else if (!bounds->has_outer && !is_whole)
        bt_builder_rect(builder, range);
    for (size_t i = 0; are_known && i < bounds->count; i++) {
        for (size_t j = 0; j < loops[i].count; j++)
            bt_builder_curve(builder, &loops[i].curves[j]);
        bt_builder_close(builder);
    }
    batten_status_t built = bt_builder_finish(builder, trim);
    return status ? status : built;
}
