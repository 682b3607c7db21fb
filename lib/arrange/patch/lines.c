/* A patch as lines: its edges, and isolines or dots across it. */
#include "arrange/patch/region.h"
#include "arrange/stages.h"
#include "model/walk.h"
#include "spline/cost.h"
#include "spline/knots.h"
#include "spline/surface_curves.h"

#include <batten/surface.h>

enum {
    STEPS = 24,           /* in which a patch is measured */
    LINES_PER_MODEL = 24, /* across its diagonal */
    MOST_INTERVALS = 16,  /* between the isolines of one patch */
    SEGMENTS_PER_DOT = 6, /* by the memory that it takes; a line takes its points besides */
};

static const double trim_precision = 1e-5;
static const double isoline_pen = 0.1; /* mm: finer than edges */

typedef struct {
    bt_context_t *context;
    bt_arena_t *arena;
    bt_surfaces_t mode;
    bt_box_t model;
    size_t patch_count;
    bool has_patches, has_isolines;
    bt_builder_t builder;
    bt_array_t ends;
} liner_t;

/* What a walk along the middle of a patch, in one direction, has found. */
typedef struct {
    double lengths[STEPS + 1]; /* from the start */
    double turn;               /* of the normal, in radians */
    bool is_closed;
} course_t;

static bool
has_role(const bt_node_t *node, bt_role_t role)
{
    return node->kind == BT_NODE_SHAPE && ((const bt_shape_t *)node)->role == role;
}

static batten_status_t
measure_patch(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    (void)place;
    liner_t *liner = closure;
    const bt_patch_t *patch = (const bt_patch_t *)node;
    liner->has_isolines |= has_role(node, BT_ROLE_ISOLINE);
    if (has_role(node, BT_ROLE_EDGE) && liner->mode != BT_SURFACES_EDGES)
        bt_path_add_bounds(&((const bt_shape_t *)node)->path, &BT_IDENTITY, &liner->model);
    if (node->kind != BT_NODE_PATCH)
        return BATTEN_OK;
    liner->has_patches = true;
    liner->patch_count += !patch->has_edges || liner->mode != BT_SURFACES_EDGES;
    if (liner->mode == BT_SURFACES_EDGES || liner->mode == BT_SURFACES_SHADED)
        return BATTEN_OK;
    if (!patch->has_seams)
        bt_box_add_box(&liner->model, bt_surface_net_box(&patch->surface));
    return bt_spend(liner->context, BT_ON_WORK, 5 * STEPS * bt_surface_cost(&patch->surface), 0);
}

static void
walk_course(const bt_surface_t *surface, const bt_region_t *region, int along, course_t *course)
{
    bt_point_t first = {0}, last = {0}, last_normal = {0};
    *course = (course_t){0};
    for (int i = 0; i <= STEPS; i++) {
        double at[2];
        at[along] = bt_region_value(region, along, (double)i / STEPS);
        at[!along] = bt_region_value(region, !along, 0.5);
        bt_point_t point = bt_surface_point(surface, at[BT_U], at[BT_V], NULL);
        bt_point_t normal = batten_surface_normal(surface, at[BT_U], at[BT_V]);
        if (i > 0) {
            course->lengths[i] = course->lengths[i - 1] + bt_distance(last, point);
            course->turn +=
                atan2(bt_norm(bt_cross(last_normal, normal)), bt_dot(last_normal, normal));
        }
        first = i == 0 ? point : first;
        last = point;
        last_normal = normal;
    }
    course->is_closed = bt_distance(first, last) < 1e-6 * course->lengths[STEPS];
}

/* The share of the parameter at which a @share of the course's length is reached. */
static double
even_share(const course_t *course, double share)
{
    const double *lengths = course->lengths;
    double length = share * lengths[STEPS];
    int i = 0;
    while (i < STEPS - 1 && lengths[i + 1] < length)
        i++;
    double step = lengths[i + 1] - lengths[i];
    return step > 0 ? (i + (length - lengths[i]) / step) / STEPS : share;
}

/* Edges alone do not tell the shape of a face that closes on itself, or of a dome. */
static bool
needs_isolines(const course_t courses[2])
{
    double most = bt_max(courses[0].turn, courses[1].turn),
           least = bt_min(courses[0].turn, courses[1].turn);
    return most > bt_radians(280) || (most > bt_radians(150) && least > bt_radians(60));
}

/* Into how many parts the isolines cut a course. */
static int
count_intervals(const liner_t *liner, const course_t *course)
{
    double spacing = bt_box_size(liner->model) / LINES_PER_MODEL;
    double by_length = bt_clamp(course->lengths[STEPS] / spacing, 2, MOST_INTERVALS);
    double turn = course->is_closed ? 2 * M_PI : course->turn;
    if (liner->mode == BT_SURFACES_AUTO)
        return (int)bt_clamp(round(turn / bt_radians(30)), 1, bt_max(2 * round(by_length / 2), 4));
    int count = 2 * (int)round(by_length / 2);
    return liner->mode == BT_SURFACES_POINTS ? 2 * count : count;
}

static batten_status_t
build_isoline(liner_t *liner, const bt_surface_t *surface, const bt_region_t *region,
              bt_direction_t along, double at)
{
    bt_curve_t whole, part;
    batten_status_t status;
    double points = (double)surface->count[along];
    if ((status = bt_region_cut(region, along, at, &liner->ends)) ||
        (status = bt_spend(liner->context, BT_ON_SURFACES,
                           2 * points + (double)liner->ends.count / 2 *
                                            (SEGMENTS_PER_DOT + 3 * surface->degree[along]),
                           0)) ||
        (status = bt_surface_isocurve(liner->arena, surface, along, at, &whole)))
        return status;
    const double *ends = liner->ends.items;
    for (size_t i = 0; i < liner->ends.count; i += 2) {
        if ((status = bt_curve_trim(liner->arena, &whole, ends[i], ends[i + 1], &part)))
            return status == BATTEN_ERROR_ARGUMENT ? BATTEN_OK : status;
        bt_builder_move(&liner->builder, bt_curve_start(&part));
        bt_builder_curve(&liner->builder, &part);
    }
    return BATTEN_OK;
}

static batten_status_t
build_dots(liner_t *liner, const bt_surface_t *surface, const bt_region_t *region,
           const course_t courses[2])
{
    int counts[] = {count_intervals(liner, &courses[BT_U]), count_intervals(liner, &courses[BT_V])};
    double dots = (counts[BT_U] + 1) * (counts[BT_V] + 1);
    double cost =
        bt_surface_cost(surface) + bt_region_cost(region, region->low[BT_V], region->high[BT_V]);
    batten_status_t status = bt_spend(liner->context, BT_ON_SURFACES, SEGMENTS_PER_DOT * dots, 0);
    if (!status)
        status = bt_spend(liner->context, BT_ON_WORK, dots * cost, 0);
    for (int j = 0; !status && j <= counts[BT_V]; j++)
        for (int i = 0; i <= counts[BT_U]; i++) {
            double u =
                bt_region_value(region, BT_U, even_share(&courses[BT_U], (double)i / counts[BT_U]));
            double v =
                bt_region_value(region, BT_V, even_share(&courses[BT_V], (double)j / counts[BT_V]));
            if (!bt_region_contains(region, u, v))
                continue;
            bt_point_t point = bt_surface_point(surface, u, v, NULL);
            bt_builder_move(&liner->builder, point);
            bt_builder_line(&liner->builder, point);
        }
    return status;
}

static batten_status_t
build_within(liner_t *liner, const bt_patch_t *patch, const bt_region_t *region)
{
    const bt_surface_t *surface = &patch->surface;
    course_t courses[2];
    walk_course(surface, region, BT_U, &courses[BT_U]);
    walk_course(surface, region, BT_V, &courses[BT_V]);
    if (liner->mode == BT_SURFACES_POINTS)
        return build_dots(liner, surface, region, courses);
    if (liner->mode == BT_SURFACES_AUTO && !needs_isolines(courses))
        return BATTEN_OK;

    batten_status_t status = BATTEN_OK;
    for (int across = BT_U; across <= BT_V; across++) {
        int count = count_intervals(liner, &courses[across]);
        /* A face that was cut open to fit the domain has no edge along the cut. */
        bool lacks_seam = courses[across].is_closed && patch->has_edges && patch->trim.count > 0 &&
                          !patch->has_seams;
        for (int i = !lacks_seam; !status && i < count; i++) {
            double share = even_share(&courses[across], (double)i / count);
            status = build_isoline(liner, surface, region, across == BT_U ? BT_V : BT_U,
                                   bt_region_value(region, across, share));
        }
    }
    return status;
}

static batten_status_t
build_across(liner_t *liner, const bt_patch_t *patch)
{
    const bt_surface_t *surface = &patch->surface;
    if (liner->mode == BT_SURFACES_AUTO && surface->count[BT_U] == 2 && surface->count[BT_V] == 2)
        return BATTEN_OK;
    bt_arena_t scratch = {0};
    bt_region_t region;
    batten_status_t status =
        bt_region_init(liner->context, &scratch, patch, trim_precision, &region);
    if (!status && !bt_region_is_empty(&region))
        status = build_within(liner, patch, &region);
    bt_arena_release(&scratch);
    return status;
}

static bool
is_point(const bt_curve_t *curve, double size)
{
    for (size_t i = 1; i < curve->count; i++)
        if (bt_distance(curve->points[0], curve->points[i]) > 1e-9 * size)
            return false;
    return true;
}

static batten_status_t
build_sides(liner_t *liner, const bt_surface_t *surface)
{
    bt_curve_t sides[4];
    double size = bt_box_size(bt_surface_net_box(surface));
    batten_status_t status =
        bt_surface_sides(liner->arena, surface, bt_surface_domain(surface), sides);
    size_t count = 0;
    for (size_t i = 0; !status && i < BT_COUNT(sides); i++)
        if (!is_point(&sides[i], size)) {
            bt_builder_curve(&liner->builder, &sides[i]);
            count++;
        }
    if (count > 0)
        bt_builder_close(&liner->builder);
    return status;
}

static batten_status_t
build_edges(liner_t *liner, const bt_patch_t *patch)
{
    if (patch->trim.count == 0)
        return build_sides(liner, &patch->surface);
    for (size_t i = 0; i < patch->trim.count; i++) {
        const bt_contour_t *loop = &patch->trim.contours[i];
        for (size_t j = 0; j < loop->count; j++) {
            bt_curve_t edge;
            batten_status_t status = bt_surface_lift(liner->context, liner->arena, &patch->surface,
                                                     &loop->curves[j], &edge);
            if (status == BATTEN_ERROR_ARGUMENT)
                return bt_fail(liner->context, BATTEN_ERROR_INPUT, 0,
                               "a trim loop cannot be followed across its surface");
            if (status ||
                (status = bt_spend(liner->context, BT_ON_SURFACES, (double)edge.count, 0)))
                return status;
            bt_builder_curve(&liner->builder, &edge);
        }
        bt_builder_close(&liner->builder);
    }
    return BATTEN_OK;
}

/* A patch with no stroke still needs lines, unless it is shaded. */
static const bt_style_t *
line_style(const liner_t *liner, const bt_style_t *style, bt_role_t role)
{
    bt_style_t lines = {.stroke = style->stroke};
    if (lines.stroke.paint.kind == BT_PAINT_NONE && liner->mode != BT_SURFACES_SHADED) {
        lines = bt_default_pen;
        if (style->fill.kind == BT_PAINT_COLOR)
            lines.stroke.paint = style->fill;
    }
    if (role == BT_ROLE_ISOLINE && lines.stroke.width_kind == BT_WIDTH_PEN)
        lines.stroke.width = isoline_pen;
    lines.stroke.cap = BT_CAP_ROUND;
    lines.stroke.join = BT_JOIN_ROUND;
    return bt_arena_copy(liner->arena, &lines, 1, sizeof lines);
}

static batten_status_t
add_built(liner_t *liner, const bt_patch_t *patch, bt_role_t role, bt_group_t *parent)
{
    bt_path_t path;
    batten_status_t status = bt_builder_finish(&liner->builder, &path);
    if (status || path.count == 0)
        return status;
    const bt_style_t *style = line_style(liner, patch->style, role);
    bt_shape_t *shape = style ? bt_group_add_shape(liner->arena, parent, path, style) : NULL;
    if (!shape)
        return BATTEN_ERROR_MEMORY;
    shape->node.layer = patch->node.layer;
    shape->role = role;
    return BATTEN_OK;
}

/* Isolines that an earlier conversion has listed are kept, unless a style is asked for. */
static batten_status_t
add_lines(void *closure, const bt_node_t *node, const bt_place_t *place, bt_group_t *parent)
{
    (void)place;
    liner_t *liner = closure;
    if (has_role(node, BT_ROLE_ISOLINE) && liner->mode != BT_SURFACES_AUTO)
        return BATTEN_OK;
    bt_patch_t *patch = bt_group_add_copy(liner->arena, parent, node);
    if (!patch || node->kind != BT_NODE_PATCH)
        return patch ? BATTEN_OK : BATTEN_ERROR_MEMORY;

    batten_status_t status = BATTEN_OK;
    bool is_listed = liner->mode == BT_SURFACES_AUTO && liner->has_isolines && patch->has_edges;
    if (liner->mode != BT_SURFACES_EDGES && liner->mode != BT_SURFACES_SHADED && !is_listed &&
        !(status = build_across(liner, patch)))
        status =
            add_built(liner, patch,
                      liner->mode == BT_SURFACES_POINTS ? BT_ROLE_POINT : BT_ROLE_ISOLINE, parent);
    if (!status && !patch->has_edges && !(status = build_edges(liner, patch)))
        status = add_built(liner, patch, BT_ROLE_EDGE, parent);
    patch->has_edges = true;
    return status;
}

batten_status_t
bt_add_patch_lines(bt_context_t *context, bt_arena_t *arena, bt_group_t *root, bt_group_t **result)
{
    liner_t liner = {context, arena, context->options->surfaces, BT_EMPTY_BOX,
                     .builder.arena = arena};
    *result = root;
    batten_status_t status = bt_walk(root, BT_IDENTITY, measure_patch, &liner);
    if (!status && (liner.patch_count > 0 || (liner.has_patches && liner.has_isolines)))
        status = bt_rewrite(arena, root, BT_IDENTITY, add_lines, &liner, result);
    bt_builder_release(&liner.builder);
    bt_array_release(&liner.ends);
    return status;
}
