/* Hatching by scan lines. Each edge of the flattened loops notes where it crosses the lines of a
 * family; once sorted, the crossings pair off into the stretches that are inside. */
#include "planar/hatch.h"

#include "spline/cost.h"
#include "spline/flatten.h"

#include <stdlib.h>

/* The loops are flattened to this share of their size. */
#define FLATNESS 3e-5
/* In strokes: making an edge, looking at one, and starting a pattern at all. */
#define COST_OF_VERTEX 0.8
#define COST_OF_EDGE 0.03
#define COST_OF_HATCH 24

typedef struct {
    double line;  /* its index in the family */
    double along; /* from the family's origin */
} crossing_t;

typedef struct {
    bt_array_t edges, crossings, *strokes;
    bt_point_t pen;
    bool pen_is_down;
    double z;
    double vertex_cost;  /* on the curve that is being flattened */
    double work, budget; /* in strokes */
    bool is_too_dense;
} hatcher_t;

static bool
afford(hatcher_t *hatcher, double work)
{
    hatcher->is_too_dense |= !(hatcher->work + work <= hatcher->budget);
    hatcher->work += hatcher->is_too_dense ? 0 : work;
    return !hatcher->is_too_dense;
}

/* A family in its own coordinates. */
typedef struct {
    bt_point_t origin, along, across;
    double spacing, shift, period;
    bt_dash_pattern_t dashes;
} family_t;

/* Stops the flattening with BATTEN_ERROR_LIMIT once the pattern is too dense. */
static batten_status_t
add_vertex(void *closure, bt_point_t to, double t)
{
    (void)t;
    hatcher_t *hatcher = closure;
    bt_segment_t edge = {hatcher->pen, to};
    bool is_edge = hatcher->pen_is_down;
    hatcher->pen = to;
    hatcher->pen_is_down = true;
    if (!afford(hatcher, hatcher->vertex_cost))
        return BATTEN_ERROR_LIMIT;
    return !is_edge || bt_array_append(&hatcher->edges, &edge, 1, sizeof edge)
               ? BATTEN_OK
               : BATTEN_ERROR_MEMORY;
}

static batten_status_t
flatten_loop(hatcher_t *hatcher, const bt_contour_t *loop, double tolerance)
{
    bt_point_t start = bt_curve_start(&loop->curves[0]);
    hatcher->pen_is_down = false;
    hatcher->z = start.z;
    batten_status_t status = add_vertex(hatcher, start, 0);
    for (size_t i = 0; !status && i < loop->count; i++) {
        hatcher->vertex_cost = COST_OF_VERTEX * bt_degree_weight(loop->curves[i].degree);
        status = bt_flatten_curve(&loop->curves[i], tolerance, add_vertex, hatcher);
    }
    if (!status)
        status = add_vertex(hatcher, start, 0);
    return hatcher->is_too_dense ? BATTEN_OK : status;
}

static family_t
family_of(const bt_hatch_family_t *hatch, double z)
{
    family_t family = {.origin = {hatch->origin.x, hatch->origin.y, z},
                       .along = bt_xy(cos(hatch->angle), sin(hatch->angle)),
                       .across = bt_xy(-sin(hatch->angle), cos(hatch->angle)),
                       .dashes = hatch->dashes};
    family.spacing = bt_dot(hatch->step, family.across);
    family.shift = bt_dot(hatch->step, family.along);
    for (size_t i = 0; i < hatch->dashes.count; i++)
        family.period += fabs(hatch->dashes.lengths[i]);
    return family;
}

/* An edge holds its lower end but not its upper one, so a line through a vertex still crosses each
 * loop an even number of times. */
static bool
cross_edge(hatcher_t *hatcher, const family_t *family, const bt_segment_t *edge)
{
    bt_point_t from = bt_sub(edge->from, family->origin), to = bt_sub(edge->to, family->origin);
    double a = bt_dot(from, family->across) / family->spacing;
    double b = bt_dot(to, family->across) / family->spacing;
    double first = ceil(bt_min(a, b)), count = ceil(bt_max(a, b)) - first;
    if (!afford(hatcher, count / 2 + COST_OF_EDGE))
        return true;
    for (size_t i = 0; (double)i < count; i++) {
        crossing_t *crossing = bt_array_push(&hatcher->crossings, sizeof *crossing);
        if (!crossing)
            return false;
        crossing->line = first + (double)i;
        crossing->along = bt_dot(bt_lerp(from, to, (crossing->line - a) / (b - a)), family->along);
    }
    return true;
}

static int
compare_crossings(const void *first, const void *second)
{
    const crossing_t *a = first, *b = second;
    if (a->line != b->line)
        return a->line < b->line ? -1 : 1;
    return (a->along > b->along) - (a->along < b->along);
}

static bool
add_stroke(hatcher_t *hatcher, const family_t *family, double line, double from, double to)
{
    bt_point_t base = bt_add_scaled(family->origin, family->across, line * family->spacing);
    bt_segment_t stroke = {bt_add_scaled(base, family->along, from),
                           bt_add_scaled(base, family->along, to)};
    return bt_array_append(hatcher->strokes, &stroke, 1, sizeof stroke);
}

static bool
add_stretch(hatcher_t *hatcher, const family_t *family, double line, double from, double to)
{
    if (!(from < to))
        return true;
    if (!(family->period > 0))
        return add_stroke(hatcher, family, line, from, to);

    double phase = line * family->shift;
    double at = phase + floor((from - phase) / family->period) * family->period;
    for (size_t i = 0; at <= to && !hatcher->is_too_dense; i = (i + 1) % family->dashes.count) {
        double length = family->dashes.lengths[i], end = at + fabs(length);
        bool is_inside = length > 0 ? end > from && at < to : length == 0 && at >= from;
        if (is_inside && !add_stroke(hatcher, family, line, bt_max(at, from), bt_min(end, to)))
            return false;
        afford(hatcher, length >= 0 ? 1 : COST_OF_EDGE);
        at = end;
    }
    return true;
}

static batten_status_t
hatch_family(hatcher_t *hatcher, const bt_hatch_family_t *hatch)
{
    family_t family = family_of(hatch, hatcher->z);
    const bt_segment_t *edges = hatcher->edges.items;
    hatcher->crossings.count = 0;
    for (size_t i = 0; !hatcher->is_too_dense && i < hatcher->edges.count; i++)
        if (!cross_edge(hatcher, &family, &edges[i]))
            return BATTEN_ERROR_MEMORY;
    if (hatcher->is_too_dense || hatcher->crossings.count == 0)
        return BATTEN_OK;

    crossing_t *crossings = hatcher->crossings.items;
    qsort(crossings, hatcher->crossings.count, sizeof *crossings, compare_crossings);

    /* Dashes are counted before they are made, so that too many use up nothing. */
    double length = 0;
    for (size_t i = 0; i + 1 < hatcher->crossings.count; i += 2)
        length += crossings[i + 1].along - crossings[i].along;
    double dashes =
        family.period > 0 ? length / family.period * (double)family.dashes.count / 2 : 0;
    hatcher->is_too_dense = !(hatcher->work + dashes <= hatcher->budget);
    for (size_t i = 0; !hatcher->is_too_dense && i + 1 < hatcher->crossings.count; i += 2)
        if (!add_stretch(hatcher, &family, crossings[i].line, crossings[i].along,
                         crossings[i + 1].along))
            return BATTEN_ERROR_MEMORY;
    return BATTEN_OK;
}

batten_status_t
bt_hatch(bt_context_t *context, const bt_path_t *loops, const bt_hatch_family_t *families,
         size_t count, long line, bt_array_t *strokes, bool *is_too_dense)
{
    *is_too_dense = false;
    double size = bt_box_size(bt_path_control_box(loops));
    if (!(size > 0 && isfinite(size)))
        return BATTEN_OK;

    /* Patterns never use the second half of the limit, which is left to the geometry. */
    hatcher_t hatcher = {.strokes = strokes,
                         .budget = bt_limit(context, BT_ON_HATCHING) / 2 -
                                   bt_spent(context, BT_ON_HATCHING)};
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && !hatcher.is_too_dense && i < loops->count; i++)
        status = flatten_loop(&hatcher, &loops->contours[i], FLATNESS * size);
    for (size_t i = 0; !status && !hatcher.is_too_dense && i < count; i++)
        status = hatch_family(&hatcher, &families[i]);

    if (!status)
        status = bt_spend(context, BT_ON_HATCHING, COST_OF_HATCH + hatcher.work, line);
    *is_too_dense = hatcher.is_too_dense;
    bt_array_release(&hatcher.edges);
    bt_array_release(&hatcher.crossings);
    return status;
}
