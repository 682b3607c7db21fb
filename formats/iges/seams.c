/* Trim loops for a face that is bounded in model space alone.
 *
 * A closed surface is a plane that repeats. A loop that crosses a seam is drawn in every period
 * that it touches, and one that goes around the surface stands for all that lies on its low side.
 * The even-odd rule then gives either the face or the rest of the surface, and adding the sides of
 * the domain exchanges the two. */
#include "formats/iges/geometry.h"

/* No sound loop reaches further from the domain. */
enum {
    MOST_PERIODS = 3
};

typedef struct {
    bt_builder_t *builder;
    bt_iges_projector_t projector;
    bt_array_t samples, loop, polygon, clipped; /* of points */
    double area;          /* of the loops that do not go around, by the way they turn */
    size_t winding_count; /* of those that do */
    int around;           /* the direction they go in */
    bt_point_t probe;     /* just left of the first */
} trimmer_t;

/* One step of Sutherland and Hodgman: keeps what is on the @sign side of @limit in direction @d. */
static bool
clip_polygon(trimmer_t *trimmer, int d, double limit, double sign)
{
    bt_array_t from = trimmer->polygon, *to = &trimmer->polygon;
    *to = trimmer->clipped;
    trimmer->clipped = from;
    to->count = 0;
    if (!bt_array_reserve(to, 2 * from.count + 1, sizeof(bt_point_t)))
        return false;
    bt_point_t *points = from.items, *kept = to->items;
    for (size_t i = 0; i < from.count; i++) {
        bt_point_t a = points[i], b = points[(i + 1) % from.count];
        double height_a = sign * (*bt_iges_axis(&a, d) - limit);
        double height_b = sign * (*bt_iges_axis(&b, d) - limit);
        if (height_a >= 0)
            kept[to->count++] = a;
        if ((height_a < 0 && height_b > 0) || (height_a > 0 && height_b < 0)) {
            kept[to->count] = bt_lerp(a, b, height_a / (height_a - height_b));
            *bt_iges_axis(&kept[to->count++], d) = limit;
        }
    }
    return true;
}

/* Adds the part of the loop, moved by @shift, that is in the domain. */
static batten_status_t
add_copy(trimmer_t *trimmer, bt_point_t shift)
{
    const bt_iges_projector_t *projector = &trimmer->projector;
    bt_array_t *polygon = &trimmer->polygon;
    polygon->count = 0;
    if (!bt_array_append(polygon, trimmer->loop.items, trimmer->loop.count, sizeof shift))
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < polygon->count; i++)
        ((bt_point_t *)polygon->items)[i] = bt_add(((bt_point_t *)polygon->items)[i], shift);
    for (int d = 0; d < 2; d++)
        if (!clip_polygon(trimmer, d, projector->low[d], 1) ||
            !clip_polygon(trimmer, d, projector->low[d] + projector->length[d], -1))
            return BATTEN_ERROR_MEMORY;
    if (polygon->count < 3)
        return BATTEN_OK;

    const bt_point_t *points = polygon->items;
    bt_builder_move(trimmer->builder, points[0]);
    for (size_t i = 1; i < polygon->count; i++)
        if (!bt_same_point(points[i], points[i - 1]))
            bt_builder_line(trimmer->builder, points[i]);
    bt_builder_close(trimmer->builder);
    return BATTEN_OK;
}

/* The first and last number of periods by which @box can be moved to overlap the domain. */
static void
find_periods(const bt_iges_projector_t *projector, bt_box_t box, int d, int periods[2])
{
    double low = (*bt_iges_axis(&box.low, d) - projector->low[d]) / projector->length[d];
    double high = (*bt_iges_axis(&box.high, d) - projector->low[d]) / projector->length[d];
    double most = projector->is_closed[d] ? MOST_PERIODS : 0;
    periods[0] = (int)bt_clamp(ceil(1e-4 - high), -most, most);
    periods[1] = (int)bt_clamp(floor(1 - 1e-4 - low), periods[0], most);
}

/* Repeats a loop that goes around in direction @d until it spans the domain, and closes it well
 * below. */
static bool
open_out(trimmer_t *trimmer, int d, double step)
{
    const bt_iges_projector_t *projector = &trimmer->projector;
    bt_array_t *loop = &trimmer->loop;
    size_t count = loop->count - 1;
    if (!bt_array_reserve(loop, 4 * count + 2, sizeof(bt_point_t)))
        return false;
    bt_point_t *points = loop->items;
    for (size_t i = 5 * count + 1; i-- > 0;) {
        size_t copy = i / count;
        points[i] = points[i % count];
        *bt_iges_axis(&points[i], d) += ((double)copy - 2) * step;
    }
    points[5 * count + 1] = points[5 * count];
    points[5 * count + 2] = points[0];
    for (size_t i = 5 * count + 1; i <= 5 * count + 2; i++)
        *bt_iges_axis(&points[i], !d) =
            projector->low[!d] - 2 * MOST_PERIODS * projector->length[!d];
    loop->count = 5 * count + 3;
    return true;
}

/* A point of the domain, a little to the left of the longest step of a loop. */
static bt_point_t
left_of(const bt_iges_projector_t *projector, const bt_point_t *points, size_t count, int d)
{
    bt_point_t step = {0}, probe = {0};
    for (size_t i = 1; i < count; i++) {
        bt_point_t other = bt_sub(points[i], points[i - 1]);
        if (fabs(*bt_iges_axis(&other, d)) > fabs(*bt_iges_axis(&step, d))) {
            step = other;
            probe = bt_lerp(points[i - 1], points[i], 0.5);
        }
    }
    double left = d == BT_U ? step.x : -step.y;
    *bt_iges_axis(&probe, !d) += copysign(1e-7 * projector->length[!d], left);
    for (int k = 0; k < 2; k++) {
        double *value = bt_iges_axis(&probe, k), length = projector->length[k];
        if (projector->is_closed[k])
            *value -= length * floor((*value - projector->low[k]) / length);
    }
    return probe;
}

static batten_status_t
add_loop(trimmer_t *trimmer)
{
    const bt_iges_projector_t *projector = &trimmer->projector;
    const bt_point_t *points = trimmer->loop.items;
    size_t count = trimmer->loop.count;
    if (count < 3)
        return BATTEN_OK;
    bt_box_t box = bt_iges_net_box(points, count);
    bt_point_t travel = bt_sub(points[count - 1], points[0]);
    int periods[2][2], d = fabs(travel.x) > projector->length[BT_U] / 2 ? BT_U : BT_V;
    find_periods(projector, box, BT_U, periods[BT_U]);
    find_periods(projector, box, BT_V, periods[BT_V]);

    if (projector->is_closed[d] && fabs(*bt_iges_axis(&travel, d)) > projector->length[d] / 2) {
        if (trimmer->winding_count++ == 0) {
            trimmer->around = d;
            trimmer->probe = left_of(projector, points, count, d);
        }
        periods[d][0] = periods[d][1] = 0;
        if (!open_out(trimmer, d, *bt_iges_axis(&travel, d)))
            return BATTEN_ERROR_MEMORY;
    } else {
        for (size_t i = 1; i < count; i++)
            trimmer->area += bt_cross(points[i - 1], points[i]).z;
    }

    batten_status_t status = BATTEN_OK;
    for (int i = periods[BT_U][0]; i <= periods[BT_U][1]; i++)
        for (int j = periods[BT_V][0]; !status && j <= periods[BT_V][1]; j++)
            status =
                add_copy(trimmer, bt_xy(i * projector->length[BT_U], j * projector->length[BT_V]));
    return status;
}

/* Whether @point is inside the polygons that have been built. */
static bool
is_inside(const bt_builder_t *builder, bt_point_t point)
{
    bool inside = false;
    for (size_t i = 0; !builder->failed && i < builder->contours.count; i++) {
        const bt_curve_t *polygon = ((bt_contour_t *)builder->contours.items)[i].curves;
        for (size_t k = 1; k < polygon->count; k++) {
            bt_point_t a = polygon->points[k - 1], b = polygon->points[k];
            if ((a.y > point.y) != (b.y > point.y))
                inside ^= bt_lerp(a, b, (point.y - a.y) / (b.y - a.y)).x > point.x;
        }
    }
    return inside;
}

static bool
has_no_side(const bt_iges_projector_t *projector, int d)
{
    return projector->is_closed[d] || (projector->has_pole[!d][0] && projector->has_pole[!d][1]);
}

/* The way that a loop turns is relied on only where nothing else can tell. */
static bool
needs_domain(const trimmer_t *trimmer, const bt_iges_bounds_t *bounds)
{
    const bt_iges_projector_t *projector = &trimmer->projector;
    if (trimmer->winding_count > 0)
        return (trimmer->winding_count % 2 || projector->is_closed[!trimmer->around]) &&
               !is_inside(trimmer->builder, trimmer->probe);
    if (bounds->is_oriented && has_no_side(projector, BT_U) && has_no_side(projector, BT_V))
        return trimmer->area < 0;
    return !bounds->has_outer;
}

batten_status_t
bt_iges_project_trim(bt_iges_t *reader, const bt_iges_surface_t *surface,
                     const bt_iges_bounds_t *bounds, bool *is_recut)
{
    trimmer_t trimmer = {.builder = &reader->cad.builder};
    batten_status_t status = bt_iges_projector_init(reader, &surface->nurbs, &trimmer.projector);
    for (size_t i = 0; !status && i < bounds->count; i++) {
        bt_contour_t loop;
        trimmer.samples.count = trimmer.loop.count = 0;
        if (!(status = bt_iges_chain_loop(reader, &bounds->loops[i].model, &loop)) &&
            !(status = bt_iges_sample_loop(&loop, &trimmer.samples)) &&
            !(status = bt_iges_spend(reader, (double)trimmer.samples.count / 16, 0)) &&
            !(status = bt_iges_project_loop(&trimmer.projector, trimmer.samples.items,
                                            trimmer.samples.count, &trimmer.loop)))
            status = add_loop(&trimmer);
    }
    *is_recut = trimmer.winding_count > 0 || trimmer.builder->contours.count != bounds->count;
    if (!status && needs_domain(&trimmer, bounds)) {
        bt_iges_build_rect(trimmer.builder, surface->range);
        *is_recut = true;
    }
    bt_array_release(&trimmer.samples);
    bt_array_release(&trimmer.loop);
    bt_array_release(&trimmer.polygon);
    bt_array_release(&trimmer.clipped);
    return status;
}
