#include "view/camera.h"

#include "model/walk.h"

/* A model is planar if it is thinner than this share of its diagonal. */
static const double flatness = 1e-3;

/* The eye stands this many diagonals away, which is about the view of a portrait lens. */
static const double eye_distance = 2;

/* What one pass over the control points finds. Offsets from @origin are measured with their parts
 * along @ignored taken out. */
typedef struct {
    bt_point_t origin, ignored[2];
    bt_box_t box;
    bt_point_t furthest;
    size_t level_nodes, nodes, annotations;
} survey_t;

static void
survey_points(survey_t *s, const bt_point_t *points, size_t count, const bt_place_t *place,
              bt_box_t *box)
{
    for (size_t i = 0; i < count; i++) {
        bt_point_t point =
            place->placement ? bt_affine_apply(place->placement, points[i]) : points[i];
        point = bt_matrix_apply(&place->matrix, point);
        if (bt_box_is_empty(s->box) && bt_box_is_empty(*box))
            s->origin = point;
        bt_box_add(box, point);
        bt_point_t offset = bt_sub(point, s->origin);
        for (int k = 0; k < 2; k++)
            offset = bt_add_scaled(offset, s->ignored[k], -bt_dot(offset, s->ignored[k]));
        if (bt_dot(offset, offset) > bt_dot(s->furthest, s->furthest))
            s->furthest = offset;
    }
}

static batten_status_t
survey_node(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    survey_t *s = closure;
    bt_box_t box = BT_EMPTY_BOX;
    if (node->kind == BT_NODE_MESH) {
        const bt_mesh_t *mesh = (const bt_mesh_t *)node;
        survey_points(s, mesh->points, mesh->point_count, place, &box);
    } else if (node->kind == BT_NODE_PATCH) {
        const bt_surface_t *surface = &((const bt_patch_t *)node)->surface;
        survey_points(s, surface->points, surface->count[BT_U] * surface->count[BT_V], place, &box);
    } else if (node->kind == BT_NODE_SHAPE) {
        const bt_shape_t *shape = (const bt_shape_t *)node;
        for (size_t i = 0; i < shape->path.count; i++) {
            const bt_contour_t *contour = &shape->path.contours[i];
            for (size_t j = 0; j < contour->count; j++)
                survey_points(s, contour->curves[j].points, contour->curves[j].count, place, &box);
        }
    }
    bt_box_add_box(&s->box, box);
    s->nodes++;
    s->level_nodes += !(box.high.z - box.low.z > flatness * bt_distance(box.low, box.high));
    s->annotations += node->kind == BT_NODE_TEXT;
    return BATTEN_OK;
}

static survey_t
survey(const bt_group_t *root, bt_point_t first, bt_point_t second)
{
    survey_t s = {.ignored = {first, second}, .box = BT_EMPTY_BOX};
    bt_walk(root, BT_IDENTITY, survey_node, &s);
    return s;
}

/* Rounds a sine or a cosine that is nearly 0, so that the named views are exact. */
static double
snap(double value)
{
    return fabs(value) < 1e-15 ? 0 : value;
}

bt_camera_t
bt_camera_at(double azimuth, double elevation)
{
    double across = snap(sin(bt_radians(azimuth))), back = snap(cos(bt_radians(azimuth)));
    double rise = snap(sin(bt_radians(elevation))), level = snap(cos(bt_radians(elevation)));
    bt_camera_t camera = {.right = bt_xy(back, across),
                          .toward_eye = {across * level, -back * level, rise}};
    camera.up = bt_cross(camera.toward_eye, camera.right);
    camera.is_plan = camera.right.x == 1 && camera.up.y == 1;
    return camera;
}

static bool
is_shallow(bt_point_t normal)
{
    return fabs(normal.z) > M_SQRT1_2;
}

/* On a steep plane z points up; on a shallow one x points right. */
bt_camera_t
bt_camera_facing(bt_point_t normal)
{
    bt_point_t right = is_shallow(normal) ? bt_add_scaled(bt_xy(1, 0), normal, -normal.x)
                                          : bt_cross((bt_point_t){0, 0, 1}, normal);
    right = bt_normalize(right);
    return (bt_camera_t){right, bt_cross(normal, right), .toward_eye = normal};
}

/* From above, or else from the front. */
static bt_camera_t
square_on(bt_point_t normal)
{
    bool is_behind = is_shallow(normal) ? normal.z < 0 : normal.y > 0;
    return bt_camera_facing(bt_scale(normal, is_behind ? -1 : 1));
}

static bt_camera_t
automatic_camera(const bt_group_t *root, const survey_t *whole)
{
    bt_point_t size = bt_sub(whole->box.high, whole->box.low), none = {0};
    double thin = flatness * bt_norm(size);
    /* A plan with notes often has things at several heights, and a few strays. */
    bool is_plan = whole->annotations > 0 && whole->level_nodes >= whole->nodes - whole->nodes / 20;
    if (bt_box_is_empty(whole->box) || size.z <= thin)
        return bt_camera_at(0, 90);
    if (size.y <= thin)
        return bt_camera_at(0, 0);
    if (size.x <= thin)
        return bt_camera_at(90, 0);
    if (is_plan)
        return bt_camera_at(0, 90);

    bt_point_t first = bt_normalize(whole->furthest), second = survey(root, first, none).furthest;
    if (bt_norm(second) <= thin)
        second = bt_cross((bt_point_t){0, 0, 1}, first);
    second = bt_normalize(second);
    if (bt_norm(survey(root, first, second).furthest) <= thin)
        return square_on(bt_normalize(bt_cross(first, second)));
    return bt_camera_at(45, BT_ISOMETRIC_ELEVATION);
}

bt_camera_t
bt_choose_camera(const batten_options_t *options, const bt_group_t *root)
{
    const bt_view_option_t *view = &options->view;
    bool is_chosen = bt_has_direction(view);
    bt_camera_t camera = bt_camera_at(view->azimuth, view->elevation);
    if (is_chosen && !options->perspective)
        return camera;
    survey_t whole = survey(root, bt_xy(0, 0), bt_xy(0, 0));
    if (!is_chosen)
        camera = automatic_camera(root, &whole);
    if (options->perspective && !bt_box_is_empty(whole.box)) {
        camera.target = bt_lerp(whole.box.low, whole.box.high, 0.5);
        camera.distance = eye_distance * bt_distance(whole.box.low, whole.box.high);
        camera.is_plan = false;
    }
    return camera;
}

bt_projection_t
bt_camera_projection(bt_arena_t *arena, const bt_camera_t *camera)
{
    bt_point_t right = camera->right, down = bt_scale(camera->up, -1), out = camera->toward_eye;
    bt_affine_t view = {.x = {right.x, down.x, out.x},
                        .y = {right.y, down.y, out.y},
                        .z = {right.z, down.z, out.z}};
    bt_point_t target = bt_affine_vector(&view, camera->target);
    view.origin = bt_scale(target, -1);
    return (bt_projection_t){arena, view, camera->distance, .shift = bt_xy(target.x, target.y)};
}
