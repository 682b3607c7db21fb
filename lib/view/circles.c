#include "view/circles.h"

#include "model/walk.h"
#include "spline/recognize.h"

enum {
    SECTORS = 64,
    MOST_NEIGHBOURS = 64, /* that an arc is compared with */
};

/* A spline is an arc if it is within this share of its size of one. */
static const double roundness = 1e-3;

typedef struct {
    double key; /* arcs of one circle have nearly the same */
    bt_circle_t circle;
    bt_arc_t arc;
    bool is_taken;
} arc_t;

static bt_arc_t
arc_in_place(bt_arc_t arc, const bt_place_t *place)
{
    bt_affine_t map = place->placement ? *place->placement : bt_affine_from_matrix(place->matrix);
    return (bt_arc_t){bt_affine_apply(&map, arc.center), bt_affine_vector(&map, arc.x_axis),
                      bt_affine_vector(&map, arc.y_axis), arc.start, arc.sweep};
}

static bool
add_if_arc(bt_array_t *arcs, const bt_curve_t *curve, const bt_place_t *place)
{
    bt_arc_t arc;
    double tolerance = roundness * bt_box_size(bt_curve_control_box(curve));
    if (curve->degree == 1 || bt_curve_recognize(curve, tolerance, &arc) != BT_FORM_CIRCLE)
        return true;
    arc = arc_in_place(arc, place);
    bt_circle_t circle = {arc.center, bt_normalize(bt_cross(arc.x_axis, arc.y_axis)),
                          .radius = bt_norm(arc.x_axis)};
    double key = bt_dot(circle.center, (bt_point_t){0.31, 0.23, 0.17}) + 0.29 * circle.radius;
    return fabs(bt_norm(arc.y_axis) - circle.radius) > roundness * circle.radius ||
           bt_array_append(arcs, &(arc_t){key, circle, .arc = arc}, 1, sizeof(arc_t));
}

static batten_status_t
collect_arcs(void *arcs, const bt_node_t *node, const bt_place_t *place)
{
    const bt_shape_t *shape = (const bt_shape_t *)node;
    if (node->kind != BT_NODE_SHAPE ||
        (shape->role != BT_ROLE_EDGE && shape->role != BT_ROLE_CURVE))
        return BATTEN_OK;
    for (size_t i = 0; i < shape->path.count; i++)
        for (size_t j = 0; j < shape->path.contours[i].count; j++)
            if (!add_if_arc(arcs, &shape->path.contours[i].curves[j], place))
                return BATTEN_ERROR_MEMORY;
    return BATTEN_OK;
}

static bool
is_same_circle(const bt_circle_t *a, const bt_circle_t *b, double tolerance)
{
    return bt_distance(a->center, b->center) <= tolerance &&
           fabs(a->radius - b->radius) <= tolerance &&
           a->radius * bt_norm(bt_cross(a->axis, b->axis)) <= tolerance;
}

/* Marks the sectors of @whole whose middles @arc passes. */
static void
cover(const bt_arc_t *whole, const bt_arc_t *arc, bool covered[SECTORS])
{
    for (int i = 0; i < SECTORS; i++) {
        bt_point_t radius =
            bt_sub(bt_arc_point(whole, (i + 0.5) * 2 * M_PI / SECTORS), whole->center);
        double angle = atan2(bt_dot(radius, arc->y_axis), bt_dot(radius, arc->x_axis)) - arc->start;
        covered[i] |= angle - 2 * M_PI * floor(angle / (2 * M_PI)) <= arc->sweep;
    }
}

/* The circle of @first, which takes its other arcs from those before @end. */
static bt_circle_t
gather(arc_t *first, const arc_t *end, double tolerance)
{
    bool covered[SECTORS] = {false};
    for (arc_t *arc = first;
         arc < end && arc - first < MOST_NEIGHBOURS && arc->key - first->key <= tolerance; arc++)
        if (!arc->is_taken && is_same_circle(&first->circle, &arc->circle, tolerance)) {
            cover(&first->arc, &arc->arc, covered);
            arc->is_taken = true;
        }
    bt_circle_t circle = first->circle;
    for (int i = 0; i < SECTORS; i++)
        circle.share += (double)covered[i] / SECTORS;
    return circle;
}

batten_status_t
bt_find_circles(const bt_group_t *root, double tolerance, bt_array_t *circles)
{
    bt_array_t found = {0};
    batten_status_t status = bt_walk(root, BT_IDENTITY, collect_arcs, &found);
    arc_t *arcs = found.items;
    bt_array_sort(&found, sizeof *arcs);
    for (size_t i = 0; !status && i < found.count; i++) {
        if (arcs[i].is_taken)
            continue;
        bt_circle_t circle = gather(arcs + i, arcs + found.count, tolerance);
        status =
            bt_array_append(circles, &circle, 1, sizeof circle) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    }
    bt_array_release(&found);
    return status;
}
