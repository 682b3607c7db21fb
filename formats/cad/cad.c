/* Placing geometry and instances. */
#include "formats/cad/cad.h"

#include "spline/knots.h"

enum {
    SCRATCH_KEPT = 256 << 10, /* bytes; freeing less is not worth a call */
};

/* Ends that are this share of a curve's size apart are meant to meet. */
#define CLOSED_GAP 1e-9

void
bt_cad_init(bt_cad_t *cad, bt_context_t *context, bt_document_t *document)
{
    *cad = (bt_cad_t){.context = context, .document = document, .builder.arena = &cad->scratch};
}

void
bt_cad_release(bt_cad_t *cad)
{
    bt_builder_release(&cad->builder);
    bt_arena_release(&cad->scratch);
    bt_fonts_destroy(cad->fonts);
    bt_map_release(&cad->styles);
}

void
bt_cad_sweep(bt_cad_t *cad)
{
    if (cad->scratch.total > SCRATCH_KEPT)
        bt_arena_release(&cad->scratch);
}

bt_cad_place_t
bt_cad_within(const bt_cad_place_t *place, const bt_affine_t *inner)
{
    bt_cad_place_t result = *place;
    result.map = bt_affine_multiply(&place->map, inner);
    return result;
}

batten_status_t
bt_cad_spend(bt_cad_t *cad, double amount, long line)
{
    size_t before = cad->memory;
    cad->memory = cad->document->arena.total;
    if (cad->depth == 0)
        return BATTEN_OK;
    batten_status_t status = bt_spend(cad->context, BT_ON_COPIES, amount, line);
    return status
               ? status
               : bt_spend(cad->context, BT_ON_COPIED_BYTES, (double)(cad->memory - before), line);
}

batten_status_t
bt_cad_enter(bt_cad_t *cad, bt_cad_place_t *place, const char *name, bool *is_open)
{
    if (*is_open)
        return bt_fail(cad->context, BATTEN_ERROR_INPUT, place->line, "\"%s\" contains itself",
                       name ? name : "an instance");
    batten_status_t status = bt_check_limit(cad->context, BT_ON_DEPTH, cad->depth + 1, place->line);
    if (!status)
        status = bt_spend(cad->context, BT_ON_COPIES, 1, place->line);
    if (!status)
        status = bt_cad_spend(cad, 0, place->line);
    if (status)
        return status;

    bt_group_t *group = bt_group_add_group(&cad->document->arena, place->parent);
    if (!group)
        return BATTEN_ERROR_MEMORY;
    group->name = name;
    group->node.layer = place->layer;
    place->instance = place->parent = group;
    *is_open = true;
    cad->depth++;
    return BATTEN_OK;
}

void
bt_cad_leave(bt_cad_t *cad, bool *is_open)
{
    *is_open = false;
    cad->depth--;
}

static batten_status_t
map_points(bt_cad_t *cad, const bt_cad_place_t *place, bt_point_t *points, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        points[i] = bt_affine_apply(&place->map, points[i]);
        if (!bt_is_finite(points[i]))
            return bt_fail(cad->context, BATTEN_ERROR_INPUT, place->line,
                           "a coordinate is too large");
    }
    return BATTEN_OK;
}

/* Gives @curve arrays of its own in the document, with the points mapped. */
static batten_status_t
place_curve(bt_cad_t *cad, const bt_cad_place_t *place, bt_curve_t *curve)
{
    batten_status_t status = bt_curve_detach(&cad->document->arena, curve);
    return status ? status : map_points(cad, place, curve->points, curve->count);
}

static batten_status_t
place_contour(bt_cad_t *cad, const bt_cad_place_t *place, bt_contour_t *contour)
{
    contour->curves =
        bt_arena_copy(&cad->document->arena, contour->curves, contour->count, sizeof(bt_curve_t));
    batten_status_t status = contour->curves ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < contour->count; i++)
        status = place_curve(cad, place, &contour->curves[i]);
    return status;
}

static batten_status_t
place_path(bt_cad_t *cad, const bt_cad_place_t *place, bt_path_t *path)
{
    path->contours =
        bt_arena_copy(&cad->document->arena, path->contours, path->count, sizeof(bt_contour_t));
    batten_status_t status = path->contours ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < path->count; i++)
        status = place_contour(cad, place, &path->contours[i]);
    return status;
}

static batten_status_t
place_surface(bt_cad_t *cad, const bt_cad_place_t *place, bt_surface_t *surface)
{
    const bt_surface_t source = *surface;
    size_t count = source.count[BT_U] * source.count[BT_V];
    batten_status_t status = bt_surface_copy(&cad->document->arena, &source, surface);
    return status ? status : map_points(cad, place, surface->points, count);
}

batten_status_t
bt_cad_add_patch(bt_cad_t *cad, const bt_cad_place_t *place, const bt_patch_t *patch,
                 bt_paint_t fill)
{
    bt_patch_t copy = *patch;
    copy.node = (bt_node_t){.kind = BT_NODE_PATCH, .layer = place->layer};
    copy.style = bt_cad_face_style(cad, &place->pen, fill);
    bt_cad_place_t unmoved = {.map = BT_AFFINE_IDENTITY, .line = place->line};
    batten_status_t status;
    if ((status = place_surface(cad, place, &copy.surface)) ||
        (status = place_path(cad, &unmoved, &copy.trim)) ||
        (status = place_path(cad, place, &copy.boundary)))
        return status;
    return copy.style && bt_group_add_copy(&cad->document->arena, place->parent, &copy.node)
               ? BATTEN_OK
               : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_cad_add_mesh(bt_cad_t *cad, const bt_cad_place_t *place, const bt_point_t *points, size_t count,
                const bt_array_t *corners)
{
    bt_arena_t *arena = &cad->document->arena;
    if (corners->count == 0)
        return BATTEN_OK;
    bt_mesh_t mesh = {{.kind = BT_NODE_MESH, .layer = place->layer},
                      bt_arena_copy(arena, points, count, sizeof *points),
                      count,
                      bt_arena_copy(arena, corners->items, corners->count, sizeof(size_t)),
                      corners->count / 3,
                      bt_cad_fill_style(cad, place->pen.paint, false)};
    if (!mesh.points || !mesh.corners || !mesh.style ||
        !bt_group_add_copy(arena, place->parent, &mesh.node))
        return BATTEN_ERROR_MEMORY;
    return map_points(cad, place, mesh.points, count);
}

batten_status_t
bt_cad_add_shape(bt_cad_t *cad, const bt_cad_place_t *place, const bt_path_t *path,
                 const bt_style_t *style)
{
    if (path->count == 0)
        return BATTEN_OK;
    bt_arena_t *arena = &cad->document->arena;
    bt_path_t copy = *path;
    batten_status_t status = style ? place_path(cad, place, &copy) : BATTEN_ERROR_MEMORY;
    if (status)
        return status;

    bt_shape_t *shape = bt_group_add_shape(arena, place->parent, copy, style);
    if (!shape)
        return BATTEN_ERROR_MEMORY;
    shape->node.layer = place->layer;
    shape->role = place->role;
    return BATTEN_OK;
}

batten_status_t
bt_cad_add_path(bt_cad_t *cad, const bt_cad_place_t *place, const bt_path_t *path)
{
    return bt_cad_add_shape(cad, place, path, bt_cad_stroke_style(cad, &place->pen));
}

batten_status_t
bt_cad_add_built(bt_cad_t *cad, const bt_cad_place_t *place)
{
    bt_path_t path;
    batten_status_t status = bt_builder_finish(&cad->builder, &path);
    return status ? status : bt_cad_add_path(cad, place, &path);
}

static bool
is_closed(const bt_curve_t *curve)
{
    return curve->count > 2 && bt_distance(bt_curve_start(curve), bt_curve_end(curve)) <
                                   CLOSED_GAP * bt_box_size(bt_curve_control_box(curve));
}

batten_status_t
bt_cad_add_curve(bt_cad_t *cad, const bt_cad_place_t *place, const bt_curve_t *curve)
{
    bt_curve_t copy = *curve;
    bt_contour_t contour = {&copy, 1, is_closed(curve)};
    return bt_cad_add_path(cad, place, &(bt_path_t){&contour, 1});
}

batten_status_t
bt_cad_add_arc(bt_cad_t *cad, const bt_cad_place_t *place, const bt_arc_t *arc)
{
    bt_curve_t curve;
    batten_status_t status = bt_curve_from_arc(&cad->scratch, arc, &curve);
    return status ? status : bt_cad_add_curve(cad, place, &curve);
}

static batten_status_t
build_polyline(bt_cad_t *cad, const bt_point_t *points, size_t count, bool closed, bt_path_t *path)
{
    if (count > 1) {
        bt_builder_move(&cad->builder, points[0]);
        for (size_t i = 1; i < count; i++)
            bt_builder_line(&cad->builder, points[i]);
        if (closed)
            bt_builder_close(&cad->builder);
    }
    return bt_builder_finish(&cad->builder, path);
}

batten_status_t
bt_cad_add_polyline(bt_cad_t *cad, const bt_cad_place_t *place, const bt_point_t *points,
                    size_t count, bool closed)
{
    bt_path_t path;
    batten_status_t status = build_polyline(cad, points, count, closed, &path);
    return status ? status : bt_cad_add_path(cad, place, &path);
}

batten_status_t
bt_cad_add_line(bt_cad_t *cad, const bt_cad_place_t *place, bt_point_t from, bt_point_t to)
{
    bt_point_t ends[] = {from, to};
    return bt_cad_add_curve(cad, place, &(bt_curve_t){.degree = 1, .count = 2, .points = ends});
}

batten_status_t
bt_cad_add_point(bt_cad_t *cad, const bt_cad_place_t *place, bt_point_t point)
{
    bt_cad_place_t dot = *place;
    dot.role = BT_ROLE_POINT;
    dot.pen = (bt_cad_pen_t){.paint = place->pen.paint, .weight = place->pen.weight};
    return bt_cad_add_line(cad, &dot, point, point);
}

batten_status_t
bt_cad_add_fill(bt_cad_t *cad, const bt_cad_place_t *place, const bt_path_t *loops)
{
    bt_cad_place_t fill = *place;
    fill.role = BT_ROLE_ANNOTATION;
    return bt_cad_add_shape(cad, &fill, loops, bt_cad_fill_style(cad, place->pen.paint, true));
}

batten_status_t
bt_cad_add_polygon(bt_cad_t *cad, const bt_cad_place_t *place, const bt_point_t *corners,
                   size_t count)
{
    bt_path_t path;
    batten_status_t status = build_polyline(cad, corners, count, true, &path);
    return status ? status : bt_cad_add_fill(cad, place, &path);
}
