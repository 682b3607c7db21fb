/* Points of a level, and the cubics that join them. */
#include "brep/tracer.h"

enum {
    MOST_STEPS = 40,
    MOST_SECANTS = 10,
    MOST_HALVINGS = 9,
};

/* A root is found to this share of a cell, which lets a conic be told by its points. */
static const double precision = 1e-10;

bt_level_point_t
bt_level_at(bt_tracer_t *tracer, bt_point_t at)
{
    const bt_surface_t *surface = tracer->face->surface;
    bt_point_t slopes[2], point = bt_surface_point(surface, at.x, at.y, slopes), normal = {0};
    if (tracer->level->kind != BT_LEVEL_PLANE)
        normal = bt_normal_at(surface, at, slopes);
    tracer->evaluations++;
    return (bt_level_point_t){at, point, bt_level_value(tracer->level, point, normal)};
}

/* False position, with the correction of Anderson and Björck for an end that stays. */
bt_level_point_t
bt_level_between(bt_tracer_t *tracer, bt_level_point_t a, bt_level_point_t b)
{
    bt_level_point_t root = a;
    double shares[] = {0, 1}, values[] = {a.value, b.value};
    for (int i = 0; i < MOST_STEPS && root.value != 0; i++) {
        double share = shares[1] - values[1] * (shares[1] - shares[0]) / (values[1] - values[0]);
        if (i > 0 && fabs(share - shares[1]) < precision)
            break;
        root = bt_level_at(tracer, bt_add_scaled(a.at, bt_sub(b.at, a.at), share));
        if ((root.value < 0) == (values[1] < 0)) {
            double factor = 1 - root.value / values[1];
            values[0] *= factor > 0 ? factor : 0.5;
        } else {
            shares[0] = shares[1];
            values[0] = values[1];
        }
        shares[1] = share;
        values[1] = root.value;
    }
    return root;
}

bt_point_t
bt_cubic_through(const bt_point_t values[4], double share)
{
    double s = 3 * share;
    const double weights[] = {-(s - 1) * (s - 2) * (s - 3) / 6, s * (s - 2) * (s - 3) / 2,
                              -s * (s - 1) * (s - 3) / 2, s * (s - 1) * (s - 2) / 6};
    bt_point_t sum = values[0];
    for (int i = 1; i < 4; i++)
        sum = bt_add_scaled(sum, bt_sub(values[i], values[0]), weights[i]);
    return sum;
}

/* The point of the level that is reached from @start along @across, by the secant method. Where
 * that fails, as along a crease, @start itself will do. */
static bt_level_point_t
move_onto_level(bt_tracer_t *tracer, bt_point_t start, bt_point_t across)
{
    const bt_region_t *region = &tracer->face->grid.region;
    bt_level_point_t first = bt_level_at(tracer, start), last = first;
    bt_point_t middle =
        bt_xy(bt_region_value(region, BT_U, 0.5), bt_region_value(region, BT_V, 0.5));
    double share = 0, step = copysign(1e-3, bt_dot(across, bt_sub(middle, start)));
    for (int i = 0; i < MOST_SECANTS && fabs(share + step) <= 1; i++) {
        if (fabs(step) < precision || fabs(last.value) < 1e-7 * tracer->level->zero)
            return last;
        bt_level_point_t next = bt_level_at(tracer, bt_add_scaled(start, across, share += step));
        step *= next.value / (last.value - next.value);
        last = next;
    }
    return fabs(step) < 1e-5 ? last : first;
}

static bool
is_near_chord(const bt_level_span_t *span, double tolerance)
{
    const bt_point_t *p = span->points;
    return bt_distance(p[1], bt_lerp(p[0], p[3], 1. / 3)) <= tolerance &&
           bt_distance(p[2], bt_lerp(p[0], p[3], 2. / 3)) <= tolerance;
}

static batten_status_t
add_spans(bt_tracer_t *tracer, const bt_level_point_t ends[2], bt_point_t cell, bool is_cut,
          int halvings)
{
    bt_point_t start = ends[0].at, chord = bt_sub(ends[1].at, start);
    bt_point_t across = bt_xy(-chord.y / cell.y * cell.x, chord.x / cell.x * cell.y);
    bt_level_span_t span = {
        {start, [3] = ends[1].at}, {ends[0].point, [3] = ends[1].point}, is_cut};
    for (int i = 1; i < 3; i++) {
        bt_level_point_t inner =
            move_onto_level(tracer, bt_add_scaled(start, chord, i / 3.), across);
        span.at[i] = inner.at;
        span.points[i] = inner.point;
    }

    /* Such a cubic errs most at an eighth of the way from an end, by 1.8 times as much as in the
     * middle. */
    double tolerance = tracer->level->tolerance;
    if (halvings < MOST_HALVINGS && !is_near_chord(&span, tolerance)) {
        bt_level_point_t middle = move_onto_level(tracer, bt_add_scaled(start, chord, 0.5), across);
        if (bt_distance(middle.point, bt_cubic_through(span.points, 0.5)) > tolerance / 2) {
            const bt_level_point_t halves[] = {ends[0], middle, ends[1]};
            batten_status_t status = add_spans(tracer, halves, cell, is_cut, halvings + 1);
            return status ? status : add_spans(tracer, halves + 1, cell, is_cut, halvings + 1);
        }
    }
    return bt_array_append(&tracer->spans, &span, 1, sizeof span) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* At a pole one parameter means nothing, so an @end there takes that of the @other end. Returns
 * whether it did. */
static bool
leave_pole(bt_tracer_t *tracer, bt_level_point_t *end, bt_point_t other)
{
    const bt_region_t *region = &tracer->face->grid.region;
    const double at[] = {end->at.x, end->at.y};
    const bt_point_t moved[] = {bt_xy(at[BT_U], other.y), bt_xy(other.x, at[BT_V])};
    for (int d = BT_U; d <= BT_V; d++) {
        double span = region->high[!d] - region->low[!d];
        if ((at[d] == region->low[d] || at[d] == region->high[d]) &&
            bt_distance(moved[d], end->at) > 1e-6 * span &&
            bt_distance(bt_level_at(tracer, moved[d]).point, end->point) <
                1e-3 * tracer->level->tolerance) {
            end->at = moved[d];
            return true;
        }
    }
    return false;
}

batten_status_t
bt_add_level_spans(bt_tracer_t *tracer, bt_level_point_t from, bt_level_point_t to, bt_point_t cell,
                   bool is_cut)
{
    if (bt_distance(from.point, to.point) < 1e-3 * tracer->level->tolerance)
        return BATTEN_OK;
    /* A level may have a corner at a pole, as at the tip of a cone. */
    batten_status_t status = leave_pole(tracer, &from, to.at) ? bt_end_chain(tracer) : BATTEN_OK;
    bool ends_at_pole = leave_pole(tracer, &to, from.at);
    if (!status)
        status = add_spans(tracer, (bt_level_point_t[]){from, to}, cell, is_cut, 0);
    return status || !ends_at_pole ? status : bt_end_chain(tracer);
}
