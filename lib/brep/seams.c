/* Trim loops for a face that is bounded in model space alone.
 *
 * A closed surface is a plane that repeats. A loop that crosses a seam is drawn in every period
 * that it touches. One that goes around the surface bounds nothing by itself: it is joined to the
 * next such loop or, if there is none, to the side of the domain on its left. */
#include "brep/inversion.h"
#include "brep/trim.h"

/* The crest of a thread may be one face of many turns. The budget ends a loop long before this. */
enum {
    MOST_PERIODS = 1000000,
    STEPS_PER_VERTEX = 20,
};

typedef struct {
    bt_builder_t *builder;
    bt_projector_t projector;
    bt_array_t loop, polygon, clipped; /* of points */
    double area;      /* of the loops that do not go around, by the way they turn */
    bool goes_around; /* some loop does */
    bt_array_t held;  /* such a loop that awaits its partner, opened out */
    int around;       /* the direction that it goes in */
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
        double height_a = sign * (*bt_coordinate(&a, d) - limit);
        double height_b = sign * (*bt_coordinate(&b, d) - limit);
        if (height_a >= 0)
            kept[to->count++] = a;
        if ((height_a < 0 && height_b > 0) || (height_a > 0 && height_b < 0)) {
            kept[to->count] = bt_lerp(a, b, height_a / (height_a - height_b));
            *bt_coordinate(&kept[to->count++], d) = limit;
        }
    }
    return true;
}

/* Adds the part of the loop, moved by @shift, that is in the domain. */
static batten_status_t
add_copy(trimmer_t *trimmer, bt_point_t shift)
{
    const bt_projector_t *projector = &trimmer->projector;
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
    polygon->count = bt_drop_needless_vertices(projector, polygon->items, polygon->count);
    if (polygon->count < 3)
        return BATTEN_OK;

    const bt_point_t *points = polygon->items;
    bt_builder_move(trimmer->builder, points[0]);
    for (size_t i = 1; i < polygon->count; i++)
        bt_builder_line(trimmer->builder, points[i]);
    bt_builder_close(trimmer->builder);
    return BATTEN_OK;
}

/* The first and last number of periods by which @box can be moved to overlap the domain. */
static void
find_periods(const bt_projector_t *projector, bt_box_t box, int d, int periods[2])
{
    double low = (*bt_coordinate(&box.low, d) - projector->low[d]) / projector->length[d];
    double high = (*bt_coordinate(&box.high, d) - projector->low[d]) / projector->length[d];
    double most = projector->is_closed[d] ? MOST_PERIODS : 0;
    periods[0] = (int)bt_clamp(ceil(1e-4 - high), -most, most);
    periods[1] = (int)bt_clamp(floor(1 - 1e-4 - low), periods[0], most);
}

/* Adds the loop in each period that it touches, but not along a direction that it has @spanned. */
static batten_status_t
add_copies(trimmer_t *trimmer, int spanned)
{
    const bt_projector_t *projector = &trimmer->projector;
    bt_box_t box = bt_box_around(trimmer->loop.items, trimmer->loop.count);
    int periods[2][2] = {{0}};
    for (int d = BT_U; d <= BT_V; d++)
        if (d != spanned)
            find_periods(projector, box, d, periods[d]);
    double copies =
        (periods[BT_U][1] - periods[BT_U][0] + 1.) * (periods[BT_V][1] - periods[BT_V][0] + 1.);
    batten_status_t status = bt_spend_on_geometry(
        projector->brep->context, STEPS_PER_VERTEX * copies * (double)trimmer->loop.count);
    for (int i = periods[BT_U][0]; !status && i <= periods[BT_U][1]; i++)
        for (int j = periods[BT_V][0]; !status && j <= periods[BT_V][1]; j++)
            status =
                add_copy(trimmer, bt_xy(i * projector->length[BT_U], j * projector->length[BT_V]));
    return status;
}

/* Repeats a loop that goes around, by @step in direction @d, until it spans the domain. */
static batten_status_t
open_out(trimmer_t *trimmer, int d, double step)
{
    bt_array_t *loop = &trimmer->loop;
    int periods[2];
    find_periods(&trimmer->projector, bt_box_around(loop->items, loop->count), d, periods);
    size_t count = loop->count - 1, each_way = 1 + (size_t)bt_max(-periods[0], periods[1]);
    double more = 2 * (double)each_way * (double)count;
    batten_status_t status = bt_spend(trimmer->projector.brep->context, BT_ON_COPIES, more / 16, 0);
    if (status || !bt_array_reserve(loop, (size_t)more, sizeof(bt_point_t)))
        return status ? status : BATTEN_ERROR_MEMORY;
    bt_point_t *points = loop->items;
    loop->count += (size_t)more;
    for (size_t i = loop->count; i-- > 0;) {
        size_t copy = i / count;
        points[i] = points[i % count];
        *bt_coordinate(&points[i], d) += ((double)copy - (double)each_way) * step;
    }
    return BATTEN_OK;
}

/* 1 if the held loop has the high side of the domain on its left, otherwise -1. */
static double
held_left(const trimmer_t *trimmer)
{
    const bt_point_t *points = trimmer->held.items;
    bt_point_t travel = bt_sub(points[trimmer->held.count - 1], points[0]);
    return copysign(1, trimmer->around == BT_U ? travel.x : -travel.y);
}

/* Closes the loop with the held one. On a torus, the band between them is the one on the left. */
static batten_status_t
add_band(trimmer_t *trimmer)
{
    int d = trimmer->around;
    size_t count = trimmer->held.count;
    bt_point_t *held = trimmer->held.items, *points = trimmer->loop.items;
    bt_point_t gap = bt_sub(points[0], held[0]);
    double left = held_left(trimmer), period = trimmer->projector.length[!d];
    if (trimmer->projector.is_closed[!d]) {
        double turns = ceil(left * *bt_coordinate(&gap, !d) / period - 1e-6) - 1;
        for (size_t i = 0; i < count; i++)
            *bt_coordinate(&held[i], !d) += left * turns * period;
    }

    bt_point_t end = points[trimmer->loop.count - 1];
    bool is_reversed = fabs(*bt_coordinate(&end, d) - *bt_coordinate(&held[0], d)) >
                       fabs(*bt_coordinate(&end, d) - *bt_coordinate(&held[count - 1], d));
    trimmer->held.count = 0;
    for (size_t i = 0; i < count; i++)
        if (!bt_array_append(&trimmer->loop, &held[is_reversed ? count - 1 - i : i], 1,
                             sizeof *held))
            return BATTEN_ERROR_MEMORY;
    return add_copies(trimmer, d);
}

/* Gives the held loop a side as its partner: the only pole, or else the side on its left. */
static batten_status_t
add_cap(trimmer_t *trimmer)
{
    const bt_projector_t *projector = &trimmer->projector;
    const bt_point_t *held = trimmer->held.items;
    bt_point_t side[] = {held[trimmer->held.count - 1], held[0]};
    int d = !trimmer->around;
    const bool *poles = projector->has_pole[trimmer->around];
    bool is_high = poles[0] != poles[1] ? poles[1] : held_left(trimmer) > 0;
    for (size_t i = 0; i < BT_COUNT(side); i++)
        *bt_coordinate(&side[i], d) = projector->low[d] + (is_high ? projector->length[d] : 0);
    trimmer->loop.count = 0;
    return bt_array_append(&trimmer->loop, side, BT_COUNT(side), sizeof *side)
               ? add_band(trimmer)
               : BATTEN_ERROR_MEMORY;
}

static batten_status_t
add_loop(trimmer_t *trimmer)
{
    const bt_projector_t *projector = &trimmer->projector;
    const bt_point_t *points = trimmer->loop.items;
    size_t count = trimmer->loop.count;
    if (count < 2)
        return BATTEN_OK;
    bt_point_t travel = bt_sub(points[count - 1], points[0]);
    int d = fabs(travel.x) > projector->length[BT_U] / 2 ? BT_U : BT_V;
    if (!projector->is_closed[d] ||
        !(fabs(*bt_coordinate(&travel, d)) > projector->length[d] / 2)) {
        for (size_t i = 1; i < count; i++)
            trimmer->area += bt_cross(points[i - 1], points[i]).z;
        return add_copies(trimmer, -1);
    }

    trimmer->goes_around = true;
    batten_status_t status = open_out(trimmer, d, *bt_coordinate(&travel, d));
    if (status || trimmer->held.count > 0)
        return status ? status : add_band(trimmer);
    bt_array_t spare = trimmer->held;
    trimmer->held = trimmer->loop;
    trimmer->loop = spare;
    trimmer->around = d;
    return BATTEN_OK;
}

/* Whether the surface is closed all round, like a sphere or a torus. */
static bool
has_no_border(const bt_projector_t *projector)
{
    for (int d = BT_U; d <= BT_V; d++)
        if (!projector->is_closed[d] && !(projector->has_pole[!d][0] && projector->has_pole[!d][1]))
            return false;
    return projector->is_closed[BT_U] || projector->is_closed[BT_V];
}

/* Whether the loops are all holes. The way they turn is relied on only if nothing else can tell. */
static bool
needs_domain(const trimmer_t *trimmer, const bt_face_bounds_t *bounds)
{
    const bt_projector_t *projector = &trimmer->projector;
    if (trimmer->goes_around || bounds->has_outer)
        return false;
    if (!bounds->is_oriented || trimmer->builder->contours.count == 0)
        return true;
    double whole = 2 * projector->length[BT_U] * projector->length[BT_V];
    return trimmer->area <= 0 && -trimmer->area < 0.999 * whole &&
           (!bounds->is_complete || has_no_border(projector));
}

batten_status_t
bt_project_trim(const bt_brep_t *brep, const bt_basis_surface_t *surface,
                const bt_face_bounds_t *bounds, bool *is_recut)
{
    trimmer_t trimmer = {.builder = brep->builder};
    batten_status_t status = bt_projector_init(brep, surface, &trimmer.projector);
    for (size_t i = 0; !status && i < bounds->count; i++) {
        bt_contour_t loop;
        if (!(status = bt_wire_loop(brep, &bounds->loops[i].model, &loop)) &&
            !(status = bt_project_loop(&trimmer.projector, &loop, &trimmer.loop)))
            status = add_loop(&trimmer);
    }
    if (!status && trimmer.held.count > 0)
        status = add_cap(&trimmer);
    *is_recut = trimmer.goes_around || trimmer.builder->contours.count != bounds->count;
    if (!status && needs_domain(&trimmer, bounds)) {
        bt_builder_rect(trimmer.builder, surface->range);
        *is_recut = true;
    }
    bt_array_release(&trimmer.loop);
    bt_array_release(&trimmer.held);
    bt_array_release(&trimmer.polygon);
    bt_array_release(&trimmer.clipped);
    return status;
}
