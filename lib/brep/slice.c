/* Each face is traced on its own. The curves of neighbours meet because both end where the plane
 * crosses their edge, which is known better than their trim loops are. */
#include "brep/slice.h"

#include "brep/levels.h"
#include "spline/cost.h"

#include <batten/measure.h>

enum {
    BISECTIONS = 52,
    COST_OF_LOOK = 10,
    COST_OF_NEAREST = 5000,
};

/* These are shares of the size of the shell. */
static const double precision = 2e-7; /* of the curves */
static const double thickness = 3e-7; /* of the plane */
static const double reach = 1e-3;     /* from the end of a traced curve to its edge */
static const double overlap = 2e-5;   /* within which a traced curve is an edge */

/* A face that leaves the plane at less than this sine is tangent to it. */
static const double grazing = 1e-5;

typedef struct {
    const bt_shell_t *shell;
    const bt_plane_t *plane;
    double zero;
    bt_array_t crossings;   /* of bt_point_t */
    bt_array_t level_edges; /* those that lie in the plane */
    double steps;
} slicer_t;

void
bt_box_heights(const bt_box_t *box, const bt_plane_t *plane, double heights[2])
{
    bt_point_t half = bt_scale(bt_sub(box->high, box->low), 0.5), n = plane->normal;
    double middle = bt_plane_height(plane, bt_add(box->low, half));
    double spread = fabs(half.x * n.x) + fabs(half.y * n.y) + fabs(half.z * n.z);
    heights[0] = middle - spread;
    heights[1] = middle + spread;
}

static double
height_at(const slicer_t *slicer, const bt_curve_t *edge, double share)
{
    return bt_plane_height(slicer->plane, bt_curve_point_at_share(edge, share));
}

static bool
add_crossing(slicer_t *slicer, const bt_curve_t *edge, double share)
{
    bt_point_t point = bt_curve_point_at_share(edge, share);
    point = bt_add_scaled(point, slicer->plane->normal, -bt_plane_height(slicer->plane, point));
    return bt_array_append(&slicer->crossings, &point, 1, sizeof point);
}

static double
find_crossing(slicer_t *slicer, const bt_curve_t *edge, double behind, double in_front)
{
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (behind + in_front) / 2;
        *(height_at(slicer, edge, middle) < 0 ? &behind : &in_front) = middle;
    }
    slicer->steps += BISECTIONS * bt_curve_cost(edge);
    return in_front;
}

static bool
add_crossings(slicer_t *slicer, const bt_curve_t *edge)
{
    size_t count = edge->degree == 1 ? 4 * (edge->count - 1) : 8 * edge->count;
    slicer->steps += (double)count * bt_curve_cost(edge);
    double before = 0, last_height = 0;
    for (size_t i = 0; i <= count; i++) {
        double share = (double)i / (double)count, height = height_at(slicer, edge, share);
        bool is_added = true;
        if (fabs(height) <= slicer->zero)
            is_added = add_crossing(slicer, edge, share);
        else if (fabs(last_height) > slicer->zero && height * last_height < 0)
            is_added = add_crossing(slicer, edge,
                                    height > 0 ? find_crossing(slicer, edge, before, share)
                                               : find_crossing(slicer, edge, share, before));
        if (!is_added)
            return false;
        before = share;
        last_height = height;
    }
    return true;
}

static bool
is_on(slicer_t *slicer, const bt_curve_t *curve, bt_point_t point)
{
    double near = overlap * slicer->shell->size;
    bt_box_t box = bt_box_grow(bt_curve_control_box(curve), near);
    slicer->steps += COST_OF_LOOK * (double)curve->count;
    if (!bt_box_holds(&box, point))
        return false;
    slicer->steps += COST_OF_NEAREST;
    return bt_distance(bt_curve_point(curve, batten_curve_nearest(curve, point)), point) <= near;
}

/* Whether @curve lies on the edges that are in the plane. */
static bool
follows_level_edges(slicer_t *slicer, const bt_curve_t *curve)
{
    static const double shares[] = {0.487, 0.13, 0.89};
    const bt_curve_t *edges = slicer->level_edges.items;
    for (size_t k = 0; k < BT_COUNT(shares); k++) {
        bt_point_t point = bt_curve_point_at_share(curve, shares[k]);
        size_t i = 0;
        while (i < slicer->level_edges.count && !is_on(slicer, &edges[i], point))
            i++;
        if (i == slicer->level_edges.count)
            return false;
    }
    return true;
}

/* An edge in the plane is part of the outline if an odd number of its faces go behind the plane. */
static bool
is_outline(slicer_t *slicer, const bt_curve_t *edge)
{
    double t = 0.513 * bt_curve_first_parameter(edge) + 0.487 * bt_curve_last_parameter(edge);
    bt_wings_t wings;
    bt_find_wings(slicer->shell, edge, t, &wings, &slicer->steps);
    bool is_odd = false;
    for (const bt_wing_t *wing = wings.wings; wing < wings.wings + wings.count; wing++) {
        double rise = bt_dot(wing->direction, slicer->plane->normal);
        double bend = bt_dot(wing->bend, slicer->plane->normal) * slicer->shell->size;
        is_odd ^= fabs(rise) > grazing ? rise < 0 : bend < -1e-3;
    }
    return is_odd;
}

static bool
survey_edge(slicer_t *slicer, const bt_curve_t *edge, bt_array_t *curves)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < edge->count; i++) {
        double height = bt_plane_height(slicer->plane, edge->points[i]);
        low = bt_min(low, height);
        high = bt_max(high, height);
    }
    slicer->steps += COST_OF_LOOK * (double)edge->count;
    if (low > slicer->zero || high < -slicer->zero)
        return true;
    if (low < -slicer->zero || high > slicer->zero)
        return add_crossings(slicer, edge);
    /* Loose faces each bring their own copy of an edge. */
    if (follows_level_edges(slicer, edge))
        return true;
    return add_crossing(slicer, edge, 0) && add_crossing(slicer, edge, 1) &&
           bt_array_append(&slicer->level_edges, edge, 1, sizeof *edge) &&
           (!is_outline(slicer, edge) || bt_array_append(curves, edge, 1, sizeof *edge));
}

static bt_point_t
settle(void *closure, bt_point_t end)
{
    slicer_t *slicer = closure;
    const bt_point_t *crossings = slicer->crossings.items;
    bt_point_t best = end;
    double least = reach * slicer->shell->size;
    for (size_t i = 0; i < slicer->crossings.count; i++)
        if (bt_distance(crossings[i], end) < least) {
            best = crossings[i];
            least = bt_distance(best, end);
        }
    slicer->steps += COST_OF_LOOK * (double)slicer->crossings.count;
    return best;
}

static batten_status_t
slice_patch(bt_context_t *context, bt_arena_t *arena, slicer_t *slicer, const bt_face_index_t *face,
            bt_array_t *curves)
{
    const bt_plane_t *plane = slicer->plane;
    bt_level_set_t level = {BT_LEVEL_PLANE, bt_scale(plane->normal, plane->offset), plane->normal,
                            slicer->zero,   precision * slicer->shell->size,        settle,
                            slicer};
    size_t kept = curves->count;
    bt_arena_t scratch = {0};
    batten_status_t status = bt_trace_level(context, arena, &scratch, face, &level, curves);
    bt_arena_release(&scratch);
    bt_curve_t *traced = curves->items;
    for (size_t i = kept; i < curves->count; i++)
        if (!follows_level_edges(slicer, &traced[i]))
            traced[kept++] = traced[i];
    curves->count = kept;
    return status;
}

/* Both triangles on a side work its crossing out from the corner that is behind. */
static size_t
cross_triangle(const slicer_t *slicer, const bt_face_index_t *mesh, const size_t corners[3],
               bt_point_t ends[2])
{
    size_t count = 0;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            bt_point_t a = mesh->points[corners[i]], b = mesh->points[corners[j]];
            double from = bt_plane_height(slicer->plane, a), to = bt_plane_height(slicer->plane, b);
            if (from < -slicer->zero && to >= -slicer->zero)
                ends[count++] = bt_lerp(a, b, bt_min(from / (from - to), 1));
        }
    return count;
}

static batten_status_t
slice_mesh(bt_arena_t *arena, slicer_t *slicer, const bt_face_index_t *mesh, bt_array_t *curves)
{
    slicer->steps += 6 * COST_OF_LOOK * (double)mesh->count;
    for (size_t i = 0; i < mesh->count; i++) {
        bt_point_t ends[2];
        if (cross_triangle(slicer, mesh, mesh->corners + 3 * i, ends) < 2 ||
            bt_same_point(ends[0], ends[1]))
            continue;
        bt_curve_t *curve = bt_array_push(curves, sizeof *curve);
        if (!curve || bt_curve_from_points(arena, ends, 2, curve))
            return BATTEN_ERROR_MEMORY;
    }
    return BATTEN_OK;
}

static bool
may_cut(const slicer_t *slicer, const bt_box_t *box)
{
    double heights[2];
    bt_box_heights(box, slicer->plane, heights);
    return heights[0] <= slicer->zero && heights[1] >= -slicer->zero;
}

static batten_status_t
pay(bt_context_t *context, slicer_t *slicer)
{
    double steps = slicer->steps + COST_OF_LOOK;
    slicer->steps = 0;
    return bt_spend(context, BT_ON_WORK, steps, 0);
}

batten_status_t
bt_slice_shell(bt_context_t *context, bt_arena_t *arena, const bt_shell_t *shell,
               const bt_array_t *edges, const bt_plane_t *plane, bt_array_t *curves)
{
    slicer_t slicer = {shell, plane, .zero = thickness * shell->size};
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < edges->count; i++)
        status = survey_edge(&slicer, (bt_curve_t *)edges->items + i, curves)
                     ? pay(context, &slicer)
                     : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < shell->count; i++) {
        const bt_face_index_t *face = &shell->faces[i];
        if (face->count > 0 && may_cut(&slicer, &face->box))
            status = face->surface ? slice_patch(context, arena, &slicer, face, curves)
                                   : slice_mesh(arena, &slicer, face, curves);
        status = status ? status : pay(context, &slicer);
    }
    bt_array_release(&slicer.crossings);
    bt_array_release(&slicer.level_edges);
    return status;
}
