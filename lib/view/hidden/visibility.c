/* What can be seen of each line.
 *
 * A leg is tested at least once between any two crossings. Where two tests differ, the change is
 * put at the crossing between them, unless bisection shows that the line goes through a face. */
#include "view/hidden/sight.h"

enum {
    MOST_TESTS = 200, /* between two crossings */
    MOST_BISECTIONS = 24,
};

/* These are shares of a line's size. */
static const double spacing = 0.025; /* of tests */
static const double longest_glimpse = 0.02;
static const double least_stretch = 2e-4; /* a shorter one is the sum of small errors */
static const double end_room = 5e-4;      /* in which a line is too near a crossing to judge */

typedef struct {
    double t;
    bt_verdict_t verdict;
} test_t;

typedef struct {
    bt_sight_t *sight;
    bt_line_t *line;
    const bt_leg_t *leg;
    bt_array_t crossings, covers;
    double start; /* of the stretch that the last test is in */
    test_t last;
    const bt_leg_t *open_leg; /* that the last range is on, until that is ended; otherwise NULL */
    double open_end;
    bool has_failed;
} walker_t;

static double
length_between(const bt_leg_t *leg, double from, double to)
{
    return bt_flat_distance(bt_leg_point(leg, from), bt_leg_point(leg, to));
}

static test_t
test(const walker_t *walker, double t)
{
    return (test_t){t, bt_test_point(walker->sight, walker->line, t, false)};
}

/* Ends the current stretch at @t. One that goes on from the last is joined to it, except round the
 * tip of a curve that is seen edge on. */
static void
end_stretch(walker_t *walker, double t)
{
    bt_array_t *all = &walker->sight->stretches;
    bt_stretch_t stretch = {walker->start, t, !walker->last.verdict.is_hidden};
    if (!(t > walker->start))
        return;
    walker->start = t;
    bt_stretch_t *last = all->count > walker->line->first_stretch
                             ? (bt_stretch_t *)all->items + all->count - 1
                             : NULL;
    if (last && last->to == stretch.from && last->is_visible == stretch.is_visible &&
        !(walker->line->is_edge_on && stretch.from == walker->leg->stations->t))
        last->to = t;
    else
        walker->has_failed |= !bt_array_append(all, &stretch, 1, sizeof stretch);
}

/* Finds the change between two tests that differ, and returns the test on its hidden side. */
static test_t
bisect(const walker_t *walker, test_t a, test_t b)
{
    double precision = BT_NEARNESS * walker->line->size;
    double length = bt_distance(bt_leg_point(walker->leg, a.t), bt_leg_point(walker->leg, b.t));
    for (int i = 0; i < MOST_BISECTIONS && length > precision; i++, length /= 2) {
        test_t middle = test(walker, (a.t + b.t) / 2);
        *(middle.verdict.is_hidden == a.verdict.is_hidden ? &a : &b) = middle;
    }
    return a.verdict.is_hidden ? a : b;
}

/* Whether the line goes through a face between the test @known and @end, and if so where. */
static bool
pierces_before(const walker_t *walker, test_t known, double end, double *t)
{
    double room = end_room * walker->line->size + 80 * walker->line->gap;
    double share = room / length_between(walker->leg, known.t, end);
    if (!(share < 0.5))
        return false;
    test_t near_end = test(walker, end + share * (known.t - end));
    if (near_end.verdict.is_hidden == known.verdict.is_hidden)
        return false;
    test_t change = bisect(walker, known, near_end);
    *t = change.verdict.is_piercing ? change.t : *t;
    return change.verdict.is_piercing;
}

static void
end_range(walker_t *walker)
{
    const bt_leg_t *current = walker->leg;
    double t = 0;
    if (!walker->open_leg)
        return;
    walker->leg = walker->open_leg;
    if (pierces_before(walker, walker->last, walker->open_end, &t)) {
        end_stretch(walker, t);
        walker->last.verdict.is_hidden ^= true;
    }
    end_stretch(walker, walker->open_end);
    walker->leg = current;
    walker->open_leg = NULL;
}

/* Goes on to the first test of a range that starts at @from. If it follows the last range, and
 * their tests agree, the joint needs no closer look. */
static void
begin_at(walker_t *walker, double from, test_t first)
{
    double t = 0;
    if (walker->open_leg && walker->open_end == from && !walker->line->is_edge_on &&
        first.verdict.is_hidden == walker->last.verdict.is_hidden) {
        walker->last = first;
        return;
    }
    end_range(walker);
    walker->start = from;
    walker->last.verdict.is_hidden = !first.verdict.is_hidden;
    if (pierces_before(walker, first, walker->start, &t))
        end_stretch(walker, t);
    walker->last = first;
}

/* Goes on to the test @next, which is beyond @crossing. */
static void
pass_crossing(walker_t *walker, const bt_crossing_t *crossing, test_t next)
{
    double t = 0;
    if (next.verdict.is_hidden != walker->last.verdict.is_hidden) {
        if (!pierces_before(walker, walker->last, crossing->t, &t) &&
            !pierces_before(walker, next, crossing->t, &t))
            t = bt_clamp(bt_polish_crossing(walker->leg, crossing), walker->last.t, next.t);
        end_stretch(walker, t);
    }
    walker->last = next;
}

/* Goes on to the test @next, with no crossing on the way. A line that parts from an outline at a
 * tangent is too near it to be judged for some way, so a change just after the first test, or just
 * before the last, is moved to the @crossing there, if there is one. */
static void
pass_freely(walker_t *walker, test_t next, const double *crossing)
{
    if (next.verdict.is_hidden != walker->last.verdict.is_hidden) {
        test_t change = bisect(walker, walker->last, next);
        end_stretch(walker, crossing && !change.verdict.is_piercing ? *crossing : change.t);
    }
    walker->last = next;
}

static void
walk_interval(walker_t *walker, const bt_crossing_t *from, double to, bool is_first)
{
    double length = length_between(walker->leg, from->t, to);
    int count = (int)bt_clamp(ceil(length / (spacing * walker->line->size)), 1, MOST_TESTS);
    for (int i = 0; i < count; i++) {
        /* The middle of a line is too often in line with something else. */
        test_t next = test(walker, from->t + (to - from->t) * (i + 0.487) / count);
        if (i == 0 && is_first)
            begin_at(walker, from->t, next);
        else if (i == 0)
            pass_crossing(walker, from, next);
        else
            pass_freely(walker, next, i == 1 ? &from->t : i == count - 1 ? &to : NULL);
    }
}

/* Walks a range of the leg that nothing covers. */
static void
walk_range(walker_t *walker, double from, double to)
{
    const bt_crossing_t *crossings = walker->crossings.items, start = {.t = from}, *last = &start;
    double least = least_stretch / 2 * walker->line->size;
    for (size_t i = 0; i < walker->crossings.count; i++) {
        const bt_crossing_t *c = &crossings[i];
        if (c->t > last->t && c->t < to && length_between(walker->leg, last->t, c->t) > least &&
            length_between(walker->leg, c->t, to) > least) {
            walk_interval(walker, last, c->t, last == &start);
            last = c;
        }
    }
    walk_interval(walker, last, to, last == &start);
    walker->open_leg = walker->leg;
    walker->open_end = to;
}

static bool
list_events(walker_t *walker)
{
    bt_array_t *crossings = &walker->crossings, *covers = &walker->covers;
    crossings->count = covers->count = 0;
    for (const bt_contact_t *c = walker->leg->contacts; c; c = c->next)
        if (c->from < c->to ? !bt_array_append(covers, c, 1, sizeof *c)
                            : !bt_array_append(crossings, &(bt_crossing_t){.t = c->from}, 1,
                                               sizeof(bt_crossing_t)))
            return false;
    if (!bt_find_crossings(walker->sight, walker->leg, crossings))
        return false;
    /* Both a crossing and a contact start with their parameter. */
    bt_array_sort(crossings, sizeof(bt_crossing_t));
    bt_array_sort(covers, sizeof(bt_contact_t));
    return true;
}

static batten_status_t
walk_leg(walker_t *walker)
{
    const bt_leg_t *leg = walker->leg;
    if (!(leg->from < leg->to))
        return BATTEN_OK;
    if (!list_events(walker))
        return BATTEN_ERROR_MEMORY;
    const bt_contact_t *covers = walker->covers.items;
    double from = leg->from, least = 4 * (BT_NEARNESS * walker->line->size + walker->line->gap);
    for (size_t i = 0; i <= walker->covers.count; i++) {
        double to = i < walker->covers.count ? bt_min(covers[i].from, leg->to) : leg->to;
        bool is_whole = from == leg->stations->t && to == leg->stations[leg->count - 1].t;
        if (from < to && (is_whole || length_between(leg, from, to) > least))
            walk_range(walker, from, to);
        from = i < walker->covers.count ? bt_max(covers[i].to, from) : from;
    }
    return walker->has_failed ? BATTEN_ERROR_MEMORY : bt_sight_pay(walker->sight);
}

static double
length_of(const bt_line_t *line, const bt_stretch_t *stretch)
{
    bt_point_t middle = bt_curve_point(&line->image, (stretch->from + stretch->to) / 2);
    return bt_flat_distance(bt_curve_point(&line->image, stretch->from), middle) +
           bt_flat_distance(middle, bt_curve_point(&line->image, stretch->to));
}

/* A line that touches an outline from behind, or passes a crack between faces, seems to show for a
 * short way. */
static bool
is_glimpse(bt_sight_t *sight, const bt_line_t *line, const bt_stretch_t *stretch)
{
    double length = length_of(line, stretch);
    if (length == 0 || length > longest_glimpse * line->size)
        return false;
    return (line->stretch_count > 1 && length < least_stretch * line->size) ||
           bt_test_point(sight, line, (stretch->from + stretch->to) / 2, true).is_hidden;
}

static void
hide_glimpses(bt_sight_t *sight, bt_line_t *line)
{
    bt_stretch_t *stretches = (bt_stretch_t *)sight->stretches.items + line->first_stretch;
    size_t kept = 0;
    for (size_t i = 0; i < line->stretch_count; i++) {
        bt_stretch_t stretch = stretches[i];
        stretch.is_visible = stretch.is_visible && !is_glimpse(sight, line, &stretch);
        if (kept > 0 && stretches[kept - 1].to == stretch.from && !line->is_edge_on &&
            stretches[kept - 1].is_visible == stretch.is_visible)
            stretches[kept - 1].to = stretch.to;
        else
            stretches[kept++] = stretch;
    }
    line->stretch_count = kept;
    sight->stretches.count = line->first_stretch + kept;
}

static batten_status_t
walk_line(walker_t *walker)
{
    bt_sight_t *sight = walker->sight;
    bt_line_t *line = walker->line;
    batten_status_t status = BATTEN_OK;
    line->first_stretch = sight->stretches.count;
    if (line->is_clear) {
        bt_stretch_t whole = {bt_curve_first_parameter(&line->curve),
                              bt_curve_last_parameter(&line->curve), true};
        line->stretch_count = 1;
        return bt_array_append(&sight->stretches, &whole, 1, sizeof whole) ? BATTEN_OK
                                                                           : BATTEN_ERROR_MEMORY;
    }
    for (size_t i = 0; !status && i < line->leg_count; i++) {
        walker->leg = (bt_leg_t *)sight->legs.items + line->first_leg + i;
        status = walk_leg(walker);
    }
    end_range(walker);
    if (walker->has_failed)
        return BATTEN_ERROR_MEMORY;
    line->stretch_count = sight->stretches.count - line->first_stretch;
    if (!status && line->stretch_count > 0)
        hide_glimpses(sight, line);
    return status;
}

batten_status_t
bt_walk_lines(bt_sight_t *sight, bt_line_t *lines, size_t count)
{
    walker_t walker = {.sight = sight};
    batten_status_t status = BATTEN_OK;
    for (walker.line = lines; !status && walker.line < lines + count; walker.line++)
        status = walk_line(&walker);
    bt_array_release(&walker.crossings);
    bt_array_release(&walker.covers);
    return status;
}
