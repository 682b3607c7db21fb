/* Convex hulls in space, by wrapping: a plane that rests on a face is turned about each of its
 * edges until it rests on the next. Points that are coplanar, as control points often are, make one
 * face.
 */
#include "arrange/overlay/overlay.h"

#include "spline/recognize.h"
#include "spline/toolkit/measure.h"

enum {
    /* The gift-wrapping algorithm takes time in proportion to points times faces. */
    MAX_POINTS_IN_SPACE = 512
};

static const bt_style_t face_style = {
    .fill = {BT_PAINT_COLOR, .color = {0.337, 0.706, 0.914, 0.13}},
    .stroke = {.paint = {BT_PAINT_COLOR, .color = {0.337, 0.706, 0.914, 1}},
               .width = 0.2,
               .width_kind = BT_WIDTH_PEN,
               .cap = BT_CAP_ROUND,
               .join = BT_JOIN_ROUND,
               .miter_limit = 4},
};

/* An edge of a face, anticlockwise about its outward normal. */
typedef struct {
    size_t from, to;
    bt_point_t normal;
} edge_t;

typedef struct {
    bt_overlay_t *overlay;
    const bt_point_t *points;
    size_t count;
    double slack;
    bt_point_t *flat, *corners; /* in a face's own plane, with the point's index as z */
    bt_array_t edges;           /* of edge_t */
    bool *has_edge;             /* count by count */
} wrapping_t;

/* Finds the corners of the points that are within @slack of the plane through @origin, as seen from
 * the tip of its @normal. */
static size_t
find_corners(wrapping_t *work, bt_point_t origin, bt_point_t normal, double slack)
{
    bt_affine_t frame = bt_frame_from_normal(normal);
    size_t count = 0;
    for (size_t i = 0; i < work->count; i++) {
        bt_point_t offset = bt_sub(work->points[i], origin);
        if (fabs(bt_dot(offset, normal)) <= slack)
            work->flat[count++] =
                (bt_point_t){bt_dot(offset, frame.x), bt_dot(offset, frame.y), (double)i};
    }
    return bt_convex_hull(work->flat, count, work->corners);
}

static size_t
corner(const wrapping_t *work, size_t index)
{
    return (size_t)work->corners[index].z;
}

static batten_status_t
draw_face(wrapping_t *work, size_t corners)
{
    if (corners < 3)
        return BATTEN_OK;
    for (size_t i = 0; i <= corners; i++)
        work->flat[i] = work->points[corner(work, i % corners)];
    bt_arena_t *arena = work->overlay->arena;
    bt_curve_t outline;
    bt_path_t path;
    if (bt_curve_from_points(arena, work->flat, corners + 1, &outline) ||
        bt_path_from_curves(arena, &outline, 1, true, &path))
        return BATTEN_ERROR_MEMORY;
    bt_shape_t *shape = bt_group_add_shape(arena, work->overlay->hulls, path, &face_style);
    if (!shape)
        return BATTEN_ERROR_MEMORY;
    shape->role = BT_ROLE_ANNOTATION;
    return BATTEN_OK;
}

/* Draws the face on a plane that the points rest on, unless it is drawn already, and lists its
 * edges. A face may be no more than an edge. */
static batten_status_t
add_face(wrapping_t *work, bt_point_t origin, bt_point_t normal)
{
    size_t corners = find_corners(work, origin, normal, work->slack), listed = work->edges.count;
    for (size_t i = 0; i < corners; i++) {
        edge_t edge = {corner(work, i), corner(work, (i + 1) % corners), normal};
        bool *known = &work->has_edge[edge.from * work->count + edge.to];
        if (!*known && !bt_array_append(&work->edges, &edge, 1, sizeof edge))
            return BATTEN_ERROR_MEMORY;
        *known = corners > 2;
    }
    return work->edges.count > listed ? draw_face(work, corners) : BATTEN_OK;
}

/* The outward normal of the face on the other side of @edge. */
static bt_point_t
turn_about(const wrapping_t *work, edge_t edge)
{
    bt_point_t origin = work->points[edge.from];
    bt_point_t along = bt_normalize(bt_sub(work->points[edge.to], origin));
    bt_point_t inwards = bt_cross(edge.normal, along), furthest = inwards;
    double least = INFINITY;
    for (size_t i = 0; i < work->count; i++) {
        bt_point_t offset = bt_sub(work->points[i], origin);
        offset = bt_add_scaled(offset, along, -bt_dot(offset, along));
        double angle = atan2(fabs(bt_dot(offset, edge.normal)), -bt_dot(offset, inwards));
        if (bt_norm(offset) > work->slack && angle < least) {
            least = angle;
            furthest = offset;
        }
    }
    return bt_normalize(bt_cross(furthest, along));
}

/* The normal of a plane that holds all of the points, or else zero. */
static bt_point_t
common_plane(const wrapping_t *work)
{
    bt_point_t origin = work->points[0], along = {0}, normal = {0};
    for (size_t i = 0; i < work->count; i++)
        if (bt_distance(work->points[i], origin) > bt_norm(along))
            along = bt_sub(work->points[i], origin);
    for (size_t i = 0; i < work->count; i++) {
        bt_point_t across = bt_cross(along, bt_sub(work->points[i], origin));
        normal = bt_norm(across) > bt_norm(normal) ? across : normal;
    }
    normal = bt_norm(normal) > 0 ? bt_normalize(normal) : (bt_point_t){0, 0, 1};
    for (size_t i = 0; i < work->count; i++)
        if (fabs(bt_dot(bt_sub(work->points[i], origin), normal)) > 1000 * work->slack)
            return bt_xy(0, 0);
    return normal;
}

static batten_status_t
wrap(wrapping_t *work, bt_arena_t *scratch)
{
    bt_point_t normal = common_plane(work);
    if (bt_norm(normal) > 0)
        return draw_face(work, find_corners(work, work->points[0], normal, INFINITY));
    if (work->count > MAX_POINTS_IN_SPACE) {
        bt_warn(work->overlay->context, 0, "a hull of more than %d points in space was left out",
                MAX_POINTS_IN_SPACE);
        return BATTEN_OK;
    }
    work->has_edge = bt_arena_alloc(scratch, work->count, work->count * sizeof(bool));
    if (!work->has_edge)
        return BATTEN_ERROR_MEMORY;

    /* A side of the hull as seen from above is an upright plane to start from. */
    const bt_point_t up = {0, 0, 1};
    find_corners(work, work->points[0], up, INFINITY);
    bt_point_t start = work->points[corner(work, 0)];
    normal = bt_normalize(bt_cross(bt_sub(work->points[corner(work, 1)], start), up));
    batten_status_t status = add_face(work, start, normal);
    for (size_t i = 0; status == BATTEN_OK && i < work->edges.count && i < 12 * work->count; i++) {
        edge_t edge = ((const edge_t *)work->edges.items)[i];
        if (!work->has_edge[edge.to * work->count + edge.from])
            status = add_face(work, work->points[edge.from], turn_about(work, edge));
    }
    return status;
}

batten_status_t
bt_mark_hull(bt_overlay_t *overlay, const bt_point_t *points, size_t count)
{
    bt_arena_t scratch = {0};
    wrapping_t work = {overlay,
                       points,
                       count,
                       1e-9 * overlay->size,
                       .flat = bt_arena_alloc(&scratch, count + 1, sizeof(bt_point_t)),
                       .corners = bt_arena_alloc(&scratch, count + 1, sizeof(bt_point_t))};
    batten_status_t status =
        work.flat && work.corners ? wrap(&work, &scratch) : BATTEN_ERROR_MEMORY;
    bt_array_release(&work.edges);
    bt_arena_release(&scratch);
    return status;
}
