/* Where the images of legs touch, lie on each other, and cross. */
#include "view/hidden/sight.h"

enum {
    MOST_STEPS = 8,
    COST_OF_LOOK = 25,
    COST_OF_PAIR = 300,
};

typedef struct {
    bt_sight_t *sight;
    bt_leg_t *leg;
    bt_point_t end;
    bt_array_t *crossings;
    bool has_failed;
} search_t;

static bt_leg_t *
leg_numbered(const bt_sight_t *sight, size_t number)
{
    return (bt_leg_t *)sight->legs.items + number;
}

static bool
is_covered(const bt_leg_t *leg)
{
    return leg->from >= leg->to;
}

static bool
share_a_window(const bt_leg_t *a, const bt_leg_t *b)
{
    return a->line->member->occurrence->window == b->line->member->occurrence->window;
}

/* The distance within which two lines are in one place. */
static double
reach_of(const bt_line_t *a, const bt_line_t *b)
{
    return BT_NEARNESS * bt_min(a->size, b->size) + 1.5 * (a->gap + b->gap);
}

static void
add_contact(search_t *search, bt_leg_t *leg, double from, double to)
{
    bt_contact_t contact = {from, to, leg->contacts};
    bt_contact_t *kept = bt_arena_copy(&search->sight->scratch, &contact, 1, sizeof contact);
    search->has_failed |= !kept;
    leg->contacts = kept ? kept : leg->contacts;
    search->sight->steps += COST_OF_PAIR;
}

/* A leg that is wholly covered is out of the search, so a pile of them takes linear time. */
static void
cover(search_t *search, bt_leg_t *leg, double from, double to)
{
    if (from <= leg->from)
        leg->from = bt_max(leg->from, to);
    else if (to >= leg->to)
        leg->to = bt_min(leg->to, from);
    else
        add_contact(search, leg, from, to);
    if (is_covered(leg))
        bt_box_tree_toggle(&search->sight->leg_tree,
                           (size_t)(leg - leg_numbered(search->sight, 0)));
}

/* The stretch that two legs share, as the parameters of each at its two ends. */
typedef struct {
    bt_leg_t *legs[2];
    double reach;
    double from[2], to[2];
    bt_box_t box; /* around its ends */
} overlap_t;

/* A shared stretch ends where one of the legs does. */
static void
find_ends(overlap_t *overlap)
{
    for (int i = 0; i < 4; i++) {
        int own = i % 2;
        const bt_leg_t *leg = overlap->legs[own];
        bt_station_t at[2];
        at[own] = leg->stations[i < 2 ? 0 : leg->count - 1];
        if (!bt_leg_locate(overlap->legs[!own], at[own].point, overlap->reach, &at[!own]))
            continue;
        bt_box_add(&overlap->box, bt_flat(at[own].point));
        for (int k = 0; k < 2; k++) {
            overlap->from[k] = bt_min(at[k].t, overlap->from[k]);
            overlap->to[k] = bt_max(at[k].t, overlap->to[k]);
        }
    }
}

/* Whether the legs are together between those ends too. *@lead is how far the first is in front. */
static bool
stay_together(const overlap_t *overlap, double *lead)
{
    static const double shares[] = {0.25, 0.75, 0.5};
    const bt_line_t *lines[] = {overlap->legs[0]->line, overlap->legs[1]->line};
    bool are_straight = (lines[0]->curve.degree == 1 || lines[0]->is_edge_on) &&
                        (lines[1]->curve.degree == 1 || lines[1]->is_edge_on);
    for (size_t i = are_straight ? 2 : 0; i < BT_COUNT(shares); i++) {
        double t = (1 - shares[i]) * overlap->from[0] + shares[i] * overlap->to[0];
        bt_point_t point = bt_curve_point(&lines[0]->image, t);
        bt_station_t other;
        if (!bt_leg_locate(overlap->legs[1], point, overlap->reach, &other))
            return false;
        *lead = point.z - other.point.z;
    }
    return true;
}

/* The line in front covers the other. In one place, the stronger kind does, or else the first. */
static void
resolve_overlap(search_t *search, bt_leg_t *first, bt_leg_t *second)
{
    overlap_t overlap = {{first, second},
                         reach_of(first->line, second->line),
                         {INFINITY, INFINITY},
                         {-INFINITY, -INFINITY},
                         BT_EMPTY_BOX};
    double lead = 0;
    find_ends(&overlap);
    if (bt_box_size(overlap.box) <= 2 * overlap.reach || !stay_together(&overlap, &lead))
        return;
    int loser = fabs(lead) > 4 * overlap.reach ? lead > 0 : first->line->kind >= second->line->kind;
    cover(search, overlap.legs[loser], overlap.from[loser], overlap.to[loser]);
}

static bool
touch(void *closure, const bt_tree_entry_t *entry)
{
    search_t *search = closure;
    bt_leg_t *leg = search->leg, *other = leg_numbered(search->sight, entry->number);
    double reach = reach_of(leg->line, other->line) + 2 * BT_LEG_FLATNESS * leg->line->size;
    bt_station_t at;
    search->sight->steps += COST_OF_PAIR;
    if (other == leg || !share_a_window(leg, other) ||
        !bt_leg_locate(other, search->end, reach, &at))
        return true;
    resolve_overlap(search, leg < other ? leg : other, leg < other ? other : leg);
    if (at.t > other->from && at.t < other->to && search->end.z >= at.point.z - 4 * reach)
        add_contact(search, other, at.t, at.t);
    return !is_covered(leg);
}

static bool
index_legs(bt_sight_t *sight)
{
    if (!bt_box_tree_begin(&sight->leg_tree, sight->legs.count, false))
        return false;
    for (size_t i = 0; i < sight->legs.count; i++) {
        const bt_leg_t *leg = leg_numbered(sight, i);
        bt_box_t box = bt_box_grow(leg->box, BT_LEG_FLATNESS * leg->line->size + leg->line->gap);
        sight->leg_tree.entries[i].pair = (bt_pair_t){bt_flat(box.low), bt_flat(box.high)};
        sight->leg_tree.entries[i].active = leg->line->kind != BT_LINE_FREE && !is_covered(leg);
    }
    return bt_box_tree_build(&sight->leg_tree);
}

batten_status_t
bt_find_contacts(bt_sight_t *sight)
{
    batten_status_t status = index_legs(sight) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < 2 * sight->legs.count; i++) {
        bt_leg_t *leg = leg_numbered(sight, i / 2);
        if (leg->line->kind == BT_LINE_FREE || is_covered(leg))
            continue;
        search_t search = {sight, leg, .end = leg->stations[i % 2 * (leg->count - 1)].point};
        bt_point_t end = bt_flat(search.end);
        sight->leg_tree.looks = 0;
        bt_box_tree_near(&sight->leg_tree, (bt_box_t){end, end},
                         2 * (BT_LEG_FLATNESS * leg->line->size + leg->line->gap), touch, &search);
        sight->steps += COST_OF_LOOK * (double)sight->leg_tree.looks;
        status = search.has_failed ? BATTEN_ERROR_MEMORY : bt_sight_pay(sight);
    }
    return status;
}

/* Whether @box reaches into the strip that holds @leg. */
static bool
meets_strip(const bt_leg_t *leg, const bt_box_t *box)
{
    bt_point_t n = leg->normal, size = bt_sub(box->high, box->low);
    double middle = bt_dot(n, bt_add(box->low, box->high)) / 2;
    double radius = (fabs(n.x) * size.x + fabs(n.y) * size.y) / 2;
    return middle + radius >= leg->low && middle - radius <= leg->high;
}

static bool
may_cross(void *closure, const bt_bundle_t *bundle)
{
    const bt_leg_t *leg = ((const search_t *)closure)->leg;
    return bt_box_meets(&leg->box, &bundle->box) && meets_strip(leg, &bundle->box);
}

/* Adds the crossings of the leg by the chord of @other that starts at @b. */
static void
cross_chord(search_t *search, const bt_leg_t *other, const bt_station_t *b)
{
    const bt_leg_t *leg = search->leg;
    bt_point_t chord = bt_sub(b[1].point, b[0].point);
    double depth = 4 * BT_LEG_FLATNESS * bt_max(leg->line->size, other->line->size) +
                   8 * (leg->line->gap + other->line->gap);
    double after = bt_cross(chord, bt_sub(leg->stations->point, b->point)).z;
    for (const bt_station_t *a = leg->stations; a + 1 < leg->stations + leg->count; a++) {
        double before = after;
        after = bt_cross(chord, bt_sub(a[1].point, b->point)).z;
        if ((before < 0) == (after < 0))
            continue;
        double s = before / (before - after);
        bt_point_t offset = bt_sub(bt_lerp(a[0].point, a[1].point, s), b->point);
        double u = bt_dot(offset, bt_flat(chord)) / bt_dot(chord, bt_flat(chord));
        bt_crossing_t crossing = {(1 - s) * a[0].t + s * a[1].t, other,
                                  (1 - u) * b[0].t + u * b[1].t};
        if (u >= -1e-9 && u <= 1 + 1e-9 && u * chord.z >= offset.z - depth)
            search->has_failed |=
                !bt_array_append(search->crossings, &crossing, 1, sizeof crossing);
    }
    search->sight->steps += 5 * (double)leg->count;
}

static bool
cross(void *closure, const bt_tree_entry_t *entry)
{
    search_t *search = closure;
    const bt_leg_t *leg = search->leg, *other = leg_numbered(search->sight, entry->number);
    if (other == leg || !share_a_window(leg, other) || !meets_strip(other, &leg->box) ||
        other->box.high.z < leg->box.low.z - 4 * BT_LEG_FLATNESS * other->line->size)
        return true;
    for (const bt_station_t *b = other->stations; b + 1 < other->stations + other->count; b++) {
        double from = bt_dot(leg->normal, b[0].point), to = bt_dot(leg->normal, b[1].point);
        if (bt_max(from, to) >= leg->low && bt_min(from, to) <= leg->high)
            cross_chord(search, other, b);
    }
    return !search->has_failed;
}

bool
bt_find_crossings(bt_sight_t *sight, const bt_leg_t *leg, bt_array_t *crossings)
{
    search_t search = {sight, (bt_leg_t *)leg, .crossings = crossings};
    sight->leg_tree.looks = 0;
    bt_box_tree_search(&sight->leg_tree, BT_ENDLESS_PATIENCE, may_cross, cross, &search);
    sight->steps += COST_OF_LOOK * (double)sight->leg_tree.looks;
    return !search.has_failed;
}

/* Newton's method. Where the images only touch, it fails, and the chords' crossing will do. */
double
bt_polish_crossing(const bt_leg_t *leg, const bt_crossing_t *crossing)
{
    double t = crossing->t, u = crossing->other_t;
    for (int i = 0; crossing->other && i < MOST_STEPS; i++) {
        bt_point_t a[2], b[2];
        bt_curve_derivatives(&leg->line->image, t, 1, a);
        bt_curve_derivatives(&crossing->other->line->image, u, 1, b);
        bt_point_t miss = bt_flat(bt_sub(b[0], a[0]));
        if (bt_norm(miss) <= 1e-7 * BT_NEARNESS * leg->line->size)
            return t;
        double jacobian = bt_cross(a[1], b[1]).z;
        const bt_station_t *others = crossing->other->stations;
        t = bt_clamp(t + bt_cross(miss, b[1]).z / jacobian, leg->from, leg->to);
        u = bt_clamp(u + bt_cross(miss, a[1]).z / jacobian, others[0].t,
                     others[crossing->other->count - 1].t);
    }
    return crossing->t;
}
