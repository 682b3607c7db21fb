/* Cutting images into legs. A leg never turns back, so it meets another in one stretch at most. */
#include "view/hidden/sight.h"

#include "spline/flatten.h"

enum {
    MOST_CHORDS = 16,
    BISECTIONS = 44,
    MOST_STEPS = 12,
    SEGMENTS_PER_LEG = 5, /* by the memory that it takes */
};

typedef struct {
    bt_sight_t *sight;
    const bt_line_t *line;
    bt_array_t stations; /* of the whole line */
} cutter_t;

static bt_station_t
station_at(const bt_line_t *line, double t)
{
    return (bt_station_t){t, bt_curve_point(&line->image, t)};
}

static bt_point_t
chord_from(const bt_station_t *station)
{
    return bt_flat(bt_sub(station[1].point, station[0].point));
}

static batten_status_t
add_leg(const cutter_t *cutter, const bt_station_t *stations, size_t count)
{
    bt_sight_t *sight = cutter->sight;
    bt_point_t along = bt_normalize(bt_flat(bt_sub(stations[count - 1].point, stations[0].point)));
    if (bt_norm(along) == 0 && cutter->line->kind != BT_LINE_FREE)
        return BATTEN_OK;
    bt_leg_t leg = {cutter->line,
                    bt_arena_copy(&sight->scratch, stations, count, sizeof *stations),
                    count,
                    BT_EMPTY_BOX,
                    bt_xy(-along.y, along.x),
                    INFINITY,
                    -INFINITY,
                    stations[0].t,
                    .to = stations[count - 1].t};
    for (size_t i = 0; i < count; i++) {
        bt_box_add(&leg.box, stations[i].point);
        leg.low = bt_min(bt_dot(leg.normal, stations[i].point), leg.low);
        leg.high = bt_max(bt_dot(leg.normal, stations[i].point), leg.high);
    }
    if (!leg.stations || !bt_array_append(&sight->legs, &leg, 1, sizeof leg))
        return BATTEN_ERROR_MEMORY;
    return bt_spend(sight->context, BT_ON_SURFACES, SEGMENTS_PER_LEG + (double)count, 0);
}

/* Moves @station to the tip at which the image turns back, between its neighbours. */
static void
find_tip(const bt_line_t *line, bt_station_t *station)
{
    bt_point_t out =
        bt_sub(bt_normalize(chord_from(station - 1)), bt_normalize(chord_from(station)));
    double before = station[-1].t, after = station[1].t;
    for (int i = 0; i < BISECTIONS; i++) {
        bt_point_t at[2];
        bt_curve_derivatives(&line->image, (before + after) / 2, 1, at);
        *(bt_dot(at[1], out) > 0 ? &before : &after) = (before + after) / 2;
    }
    bt_station_t tip = station_at(line, after);
    if (after < station[1].t && bt_dot(bt_sub(tip.point, station->point), out) > 0)
        *station = tip;
}

static batten_status_t
add_legs(const cutter_t *cutter, bt_station_t *stations, size_t count)
{
    const bt_line_t *line = cutter->line;
    batten_status_t status = BATTEN_OK;
    for (size_t start = 0, i = 1; !status && i < count; i++) {
        bool ends = i + 1 == count || line->curve.degree == 1;
        if (!ends && bt_dot(chord_from(stations + i - 1), chord_from(stations + i)) < 0) {
            find_tip(line, stations + i);
            ends = true;
        }
        if (ends || (!line->is_edge_on && i - start >= MOST_CHORDS) ||
            bt_dot(bt_normalize(chord_from(stations + start)),
                   bt_normalize(chord_from(stations + i))) < 0.5) {
            status = add_leg(cutter, stations + start, i - start + 1);
            start = i;
        }
    }
    return status;
}

static double
height_of(const cutter_t *cutter, const bt_station_t *station)
{
    return bt_plane_height(cutter->sight->hiding->cut,
                           bt_sight_source(cutter->sight, station->point));
}

/* The last station from @kept towards @lost that is not in front of the cutting plane. */
static bt_station_t
meet_cut(const cutter_t *cutter, bt_station_t kept, bt_station_t lost)
{
    for (int i = height_of(cutter, &kept) < 0 ? 0 : BISECTIONS; i < BISECTIONS; i++) {
        bt_station_t middle = station_at(cutter->line, (kept.t + lost.t) / 2);
        *(height_of(cutter, &middle) < 0 ? &kept : &lost) = middle;
    }
    return kept;
}

/* Each run of stations behind the plane is drawn out to it, over the stations on either side. */
static batten_status_t
add_legs_behind_cut(const cutter_t *cutter)
{
    bt_station_t *stations = cutter->stations.items;
    size_t count = cutter->stations.count;
    double slack = BT_NEARNESS * cutter->line->size;
    batten_status_t status = BATTEN_OK;
    for (size_t start = 0, end; !status && start < count; start = end + 1) {
        for (end = start; end < count && height_of(cutter, stations + end) <= slack;)
            end++;
        if (end == start)
            continue;
        size_t last = end < count ? end : end - 1;
        bt_station_t next = stations[last];
        if (start > 0) {
            stations[start - 1] = meet_cut(cutter, stations[start], stations[start - 1]);
            start -= stations[start - 1].t < stations[start].t;
        }
        if (end < count) {
            stations[end] = meet_cut(cutter, stations[end - 1], stations[end]);
            last -= stations[end].t == stations[end - 1].t;
        }
        status = add_legs(cutter, stations + start, last - start + 1);
        stations[end < count ? end : last] = next;
    }
    return status;
}

/* A chord that is seen end on has no direction, so its station is left out of a curve. */
static batten_status_t
add_station(void *closure, bt_point_t to, double t)
{
    cutter_t *cutter = closure;
    bt_array_t *stations = &cutter->stations;
    const bt_line_t *line = cutter->line;
    if (stations->count > 0 && line->curve.degree > 1 &&
        bt_flat_distance(((bt_station_t *)stations->items)[stations->count - 1].point, to) <
            1e-3 * BT_NEARNESS * line->size) {
        if (t < bt_curve_last_parameter(&line->image))
            return BATTEN_OK;
        stations->count -= stations->count > 1;
    }
    if (!bt_array_append(stations, &(bt_station_t){t, to}, 1, sizeof(bt_station_t)))
        return BATTEN_ERROR_MEMORY;
    return stations->count % 4096 ? BATTEN_OK
                                  : bt_spend(cutter->sight->context, BT_ON_SURFACES, 4096, 0);
}

static batten_status_t
cut_line(cutter_t *cutter)
{
    const bt_line_t *line = cutter->line;
    const bt_curve_t *image = &line->image;
    bt_rect_t box = bt_box_rect(bt_curve_control_box(image));
    if (line->is_clear ||
        (line->kind != BT_LINE_FREE && box.width + box.height < BT_NEARNESS * line->size))
        return BATTEN_OK;
    cutter->stations.count = 0;
    batten_status_t status =
        bt_flatten_curve(image, BT_LEG_FLATNESS * line->size, add_station, cutter);
    if (status)
        return status;
    return cutter->sight->hiding->cut
               ? add_legs_behind_cut(cutter)
               : add_legs(cutter, cutter->stations.items, cutter->stations.count);
}

batten_status_t
bt_make_legs(bt_sight_t *sight)
{
    cutter_t cutter = {.sight = sight};
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < sight->lines.count; i++) {
        bt_line_t *line = (bt_line_t *)sight->lines.items + i;
        cutter.line = line;
        line->first_leg = sight->legs.count;
        status = cut_line(&cutter);
        line->leg_count = sight->legs.count - line->first_leg;
    }
    bt_array_release(&cutter.stations);
    return status;
}

bt_point_t
bt_leg_point(const bt_leg_t *leg, double t)
{
    const bt_station_t *at = leg->stations;
    while (at + 2 < leg->stations + leg->count && at[1].t < t)
        at++;
    bt_point_t step = bt_scale(bt_sub(at[1].point, at[0].point), 1 / (at[1].t - at[0].t));
    return bt_add_scaled(at->point, step, t - at->t);
}

/* Returns the distance from @point to the nearest chord, and about the parameter there. */
static double
locate_roughly(const bt_leg_t *leg, bt_point_t point, double *t)
{
    double least = INFINITY;
    for (const bt_station_t *at = leg->stations; at + 1 < leg->stations + leg->count; at++) {
        bt_point_t chord = chord_from(at), offset = bt_flat(bt_sub(point, at->point));
        double share = bt_clamp(bt_dot(offset, chord) / bt_dot(chord, chord), 0, 1);
        offset = bt_add_scaled(offset, chord, -share);
        if (bt_dot(offset, offset) < least) {
            least = bt_dot(offset, offset);
            *t = (1 - share) * at[0].t + share * at[1].t;
        }
    }
    return sqrt(least);
}

bool
bt_leg_locate(const bt_leg_t *leg, bt_point_t point, double reach, bt_station_t *found)
{
    const bt_station_t *ends[] = {leg->stations, leg->stations + leg->count - 1};
    double size = leg->line->size, precision = 1e-4 * BT_NEARNESS * size, t = ends[0]->t;
    double room = reach + BT_LEG_FLATNESS * size, side = bt_dot(leg->normal, point);
    bt_box_t box = bt_box_grow(leg->box, room);
    if (!bt_box_holds(&box, point) || side < leg->low - room || side > leg->high + room)
        return false;
    for (int k = 0; k < 2; k++)
        if (bt_flat_distance(ends[k]->point, point) <= precision) {
            *found = *ends[k];
            return true;
        }
    if (locate_roughly(leg, point, &t) > room)
        return false;

    /* The method of Gauss and Newton. At a tip it overshoots, so the best point is kept. */
    double least = INFINITY;
    for (int i = 0; i < MOST_STEPS; i++) {
        bt_point_t at[2];
        bt_curve_derivatives(&leg->line->image, t, 1, at);
        bt_point_t miss = bt_flat(bt_sub(point, at[0])), slope = bt_flat(at[1]);
        if (bt_norm(miss) < least) {
            least = bt_norm(miss);
            *found = (bt_station_t){t, at[0]};
        }
        double next =
            bt_clamp(t + bt_dot(miss, slope) / bt_dot(slope, slope), ends[0]->t, ends[1]->t);
        if (fabs(next - t) * bt_norm(slope) <= precision)
            break;
        t = next;
    }
    return least <= reach;
}
