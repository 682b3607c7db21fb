#include "brep/isolines.h"

#include "brep/region.h"
#include "brep/surfaces.h"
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

/* What a walk along the middle of a patch, in one direction, has found. */
typedef struct {
    double lengths[STEPS + 1]; /* from the start */
    double turn;               /* of the normal, in radians */
    bool is_closed;
} course_t;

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

/* Returns the number of parts into which isolines cut a course. */
static int
count_intervals(const bt_liner_t *liner, const course_t *course)
{
    double spacing = liner->model_size / LINES_PER_MODEL;
    double by_length = bt_clamp(course->lengths[STEPS] / spacing, 2, MOST_INTERVALS);
    double turn = course->is_closed ? 2 * M_PI : course->turn;
    if (liner->mode == BT_SURFACES_AUTO)
        return (int)bt_clamp(round(turn / bt_radians(30)), 1, bt_max(2 * round(by_length / 2), 4));
    int count = 2 * (int)round(by_length / 2);
    return liner->mode == BT_SURFACES_POINTS ? 2 * count : count;
}

static batten_status_t
build_isoline(bt_liner_t *liner, const bt_surface_t *surface, const bt_region_t *region,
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
        (status = bt_surface_isocurve(liner->builder.arena, surface, along, at, &whole)))
        return status;
    const double *ends = liner->ends.items;
    for (size_t i = 0; i < liner->ends.count; i += 2) {
        if ((status = bt_curve_trim(liner->builder.arena, &whole, ends[i], ends[i + 1], &part)))
            return status == BATTEN_ERROR_ARGUMENT ? BATTEN_OK : status;
        bt_builder_move(&liner->builder, bt_curve_start(&part));
        bt_builder_curve(&liner->builder, &part);
    }
    return BATTEN_OK;
}

static batten_status_t
build_dots(bt_liner_t *liner, const bt_surface_t *surface, const bt_region_t *region,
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
build_within(bt_liner_t *liner, const bt_surface_t *surface, bool lacks_seams,
             const bt_region_t *region)
{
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
        for (int i = !(lacks_seams && courses[across].is_closed); !status && i < count; i++) {
            double share = even_share(&courses[across], (double)i / count);
            status = build_isoline(liner, surface, region, across == BT_U ? BT_V : BT_U,
                                   bt_region_value(region, across, share));
        }
    }
    return status;
}

batten_status_t
bt_build_across(bt_liner_t *liner, const bt_surface_t *surface, const bt_path_t *trim,
                bool lacks_seams)
{
    if (liner->mode == BT_SURFACES_AUTO && surface->count[BT_U] == 2 && surface->count[BT_V] == 2)
        return BATTEN_OK;
    bt_arena_t scratch = {0};
    bt_region_t region;
    batten_status_t status =
        bt_region_init(liner->context, &scratch, surface, trim, trim_precision, &region);
    if (!status && !bt_region_is_empty(&region))
        status = build_within(liner, surface, lacks_seams, &region);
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
build_sides(bt_liner_t *liner, const bt_surface_t *surface)
{
    bt_curve_t sides[4];
    double size = bt_box_size(bt_surface_net_box(surface));
    batten_status_t status =
        bt_surface_sides(liner->builder.arena, surface, bt_surface_domain(surface), sides);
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

batten_status_t
bt_build_edges(bt_liner_t *liner, const bt_surface_t *surface, const bt_path_t *trim)
{
    if (trim->count == 0)
        return build_sides(liner, surface);
    for (size_t i = 0; i < trim->count; i++) {
        const bt_contour_t *loop = &trim->contours[i];
        for (size_t j = 0; j < loop->count; j++) {
            bt_curve_t edge;
            batten_status_t status = bt_surface_lift(liner->context, liner->builder.arena, surface,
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
