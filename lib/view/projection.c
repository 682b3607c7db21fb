#include "view/projection.h"

#include "model/text.h"

/* The share of the distance to the eye that is left at a point of the view. Dividing by it is a
 * linear map of weighted points, so a NURBS in perspective is again a NURBS. */
static double
foreshortening(const bt_projection_t *p, bt_point_t seen)
{
    return p->distance > 0 ? bt_max(1 - seen.z / p->distance, 1e-3) : 1;
}

static bt_point_t
project_point(const bt_projection_t *p, bt_point_t seen)
{
    bt_point_t image = bt_add_scaled(p->shift, seen, 1 / foreshortening(p, seen));
    return p->is_flat ? bt_xy(image.x, image.y) : image;
}

bt_point_t
bt_project_point(const bt_projection_t *p, bt_point_t point)
{
    return project_point(p, bt_affine_apply(&p->view, point));
}

bt_point_t
bt_unproject(const bt_projection_t *p, bt_point_t image)
{
    bt_point_t offset = bt_sub(image, p->shift);
    return p->distance > 0 ? bt_scale(offset, 1 / (1 + offset.z / p->distance)) : offset;
}

/* Putting the formula of bt_unproject() into the plane's equation gives that of another plane. */
bt_plane_t
bt_project_plane(const bt_projection_t *p, const bt_plane_t *plane)
{
    bt_plane_t seen = bt_plane_transform(plane, &p->view);
    seen.normal.z -= p->distance > 0 ? seen.offset / p->distance : 0;
    return (bt_plane_t){bt_normalize(seen.normal),
                        (seen.offset + bt_dot(seen.normal, p->shift)) / bt_norm(seen.normal)};
}

/* Replaces *@points and, if @weighted, *@weights by their images. */
static batten_status_t
project_points(const bt_projection_t *p, const bt_affine_t *map, size_t count, bool weighted,
               bt_point_t **points, double **weights)
{
    weighted &= p->distance > 0;
    bt_point_t *new_points = bt_arena_alloc(p->arena, count, sizeof *new_points);
    double *new_weights = weighted ? bt_arena_alloc(p->arena, count, sizeof(double)) : *weights;
    if (!new_points || (weighted && !new_weights))
        return BATTEN_ERROR_MEMORY;

    for (size_t i = 0; i < count; i++) {
        bt_point_t seen = bt_affine_apply(map, (*points)[i]);
        new_points[i] = project_point(p, seen);
        if (weighted)
            new_weights[i] = (*weights ? (*weights)[i] : 1) * foreshortening(p, seen);
    }
    *points = new_points;
    *weights = new_weights;
    return BATTEN_OK;
}

batten_status_t
bt_project_curve(const bt_projection_t *p, const bt_affine_t *map, const bt_curve_t *curve,
                 bt_curve_t *image)
{
    bt_affine_t whole = bt_affine_multiply(&p->view, map);
    *image = *curve;
    return project_points(p, &whole, image->count, true, &image->points, &image->weights);
}

static batten_status_t
project_path(const bt_projection_t *p, const bt_affine_t *map, bt_path_t *path)
{
    path->contours = bt_arena_copy(p->arena, path->contours, path->count, sizeof(bt_contour_t));
    batten_status_t status = path->contours ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < path->count; i++) {
        bt_contour_t *contour = &path->contours[i];
        contour->curves =
            bt_arena_copy(p->arena, contour->curves, contour->count, sizeof(bt_curve_t));
        status = contour->curves ? BATTEN_OK : BATTEN_ERROR_MEMORY;
        for (size_t j = 0; !status && j < contour->count; j++) {
            bt_curve_t *curve = &contour->curves[j];
            status = project_points(p, map, curve->count, curve->degree > 1, &curve->points,
                                    &curve->weights);
        }
    }
    return status;
}

/* Whether mapping the geometry alone keeps the look of @style, in a space that @matrix maps. */
static bool
is_portable(const bt_style_t *style, bt_matrix_t matrix)
{
    const bt_stroke_t *stroke = &style->stroke;
    bool has_lengths = stroke->paint.kind != BT_PAINT_NONE &&
                       (stroke->width_kind == BT_WIDTH_USER || stroke->dash_count > 0);
    return style->fill.kind < BT_PAINT_GRADIENT && stroke->paint.kind < BT_PAINT_GRADIENT &&
           (!has_lengths || fabs(bt_matrix_stretch(matrix) - 1) < 1e-9);
}

/* Adds @node unchanged, in a group that shows its plane as the view does. In perspective that is
 * right at its origin only. What is seen edge on is left out. */
static batten_status_t
lay_flat(const bt_projection_t *p, const bt_affine_t *map, const bt_node_t *node,
         bt_group_t *parent)
{
    bt_affine_t plane = BT_AFFINE_IDENTITY;
    if (node->kind == BT_NODE_TEXT) {
        bt_point_t lift = ((const bt_text_t *)node)->lift;
        plane.x.z = lift.x;
        plane.y.z = lift.y;
        plane.origin.z = lift.z;
    }
    plane = bt_affine_multiply(map, &plane);
    double nearness = 1 / foreshortening(p, plane.origin);
    plane = (bt_affine_t){bt_scale(plane.x, nearness), bt_scale(plane.y, nearness), plane.z,
                          project_point(p, plane.origin)};
    if (fabs(bt_cross(plane.x, plane.y).z) <= 1e-9 * bt_norm(plane.x) * bt_norm(plane.y))
        return BATTEN_OK;

    bt_group_t *group = bt_group_add_group(p->arena, parent);
    bt_node_t *copy = group ? bt_group_add_copy(p->arena, group, node) : NULL;
    if (!copy)
        return BATTEN_ERROR_MEMORY;
    group->transform = bt_affine_to_matrix(&plane);
    if (node->kind == BT_NODE_TEXT)
        ((bt_text_t *)copy)->lift =
            bt_scale((bt_point_t){plane.x.z, plane.y.z, plane.origin.z}, !p->is_flat);
    if (node->kind == BT_NODE_GROUP)
        bt_group_share_children((bt_group_t *)copy, (const bt_group_t *)node);
    return BATTEN_OK;
}

static batten_status_t project_node(const bt_projection_t *p, const bt_node_t *node,
                                    bt_matrix_t matrix, bt_group_t *parent);

static batten_status_t
project_clips(const bt_projection_t *p, bt_matrix_t matrix, const bt_clip_t **link)
{
    while (*link) {
        bt_clip_t *clip = bt_arena_copy(p->arena, *link, 1, sizeof *clip);
        bt_group_t *content = bt_group_create(p->arena);
        if (!clip || !content || project_node(p, &clip->content->node, matrix, content))
            return BATTEN_ERROR_MEMORY;
        clip->content = content;
        *link = clip;
        link = &clip->next;
    }
    return BATTEN_OK;
}

static batten_status_t
project_group(const bt_projection_t *p, const bt_group_t *group, bt_matrix_t matrix,
              bt_group_t *parent)
{
    bt_group_t *copy = bt_group_add_copy(p->arena, parent, &group->node);
    if (!copy)
        return BATTEN_ERROR_MEMORY;
    copy->transform = BT_IDENTITY;
    matrix = bt_matrix_multiply(matrix, group->transform);
    batten_status_t status = project_clips(p, matrix, &copy->clip);
    for (const bt_node_t *node = group->first; node && !status; node = node->next)
        status = project_node(p, node, matrix, copy);
    return status;
}

static batten_status_t
project_node(const bt_projection_t *p, const bt_node_t *node, bt_matrix_t matrix,
             bt_group_t *parent)
{
    const bt_group_t *group = (const bt_group_t *)node;
    if (node->kind == BT_NODE_GROUP && !group->mask && !group->filter)
        return project_group(p, group, matrix, parent);

    bt_affine_t map = bt_affine_from_matrix(matrix);
    map = bt_affine_multiply(&p->view, &map);
    if (node->kind == BT_NODE_SHAPE && is_portable(((const bt_shape_t *)node)->style, matrix)) {
        bt_shape_t *shape = bt_group_add_copy(p->arena, parent, node);
        return shape ? project_path(p, &map, &shape->path) : BATTEN_ERROR_MEMORY;
    }
    if (node->kind == BT_NODE_MESH) {
        bt_mesh_t *mesh = bt_group_add_copy(p->arena, parent, node);
        return mesh ? project_points(p, &map, mesh->point_count, false, &mesh->points,
                                     &(double *){NULL})
                    : BATTEN_ERROR_MEMORY;
    }
    if (node->kind != BT_NODE_PATCH)
        return lay_flat(p, &map, node, parent);

    bt_patch_t *patch = bt_group_add_copy(p->arena, parent, node);
    if (!patch)
        return BATTEN_ERROR_MEMORY;
    bt_surface_t *surface = &patch->surface;
    if (project_path(p, &map, &patch->boundary))
        return BATTEN_ERROR_MEMORY;
    return project_points(p, &map, surface->count[BT_U] * surface->count[BT_V], true,
                          &surface->points, &surface->weights);
}

batten_status_t
bt_project_tree(const bt_projection_t *p, const bt_group_t *root, bt_group_t **result)
{
    bt_group_t *holder = bt_group_create(p->arena);
    batten_status_t status =
        holder ? project_node(p, &root->node, BT_IDENTITY, holder) : BATTEN_ERROR_MEMORY;
    if (!status)
        *result = holder->first ? (bt_group_t *)holder->first : holder;
    return status;
}
