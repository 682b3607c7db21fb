/* Few spans near many points, with their corners kept. */
#include "spline/toolkit/construct.h"

#include "base/error.h"
#include "spline/toolkit/edit.h"
#include "spline/toolkit/measure.h"
#include "spline/toolkit/squares.h"

enum {
    /* A turn is measured between chords of this many tolerances, so that noise hardly counts. */
    REACH = 8,
    MAX_STEPS = 256,
    SAMPLES_PER_SPAN = 8,
};

/* Points in order, no two in a row the same, on the parameter of chord length. */
typedef struct {
    bt_sample_t *samples;
    size_t count;
    bool closed;
    double tolerance, corner_angle;
    const bt_curve_t *source; /* what lies between the samples; NULL if that is not known */
} trail_t;

static void
add_point(trail_t *trail, bt_point_t point, double source)
{
    bt_sample_t sample = {point, source, .t = 0};
    if (trail->count) {
        const bt_sample_t *last = &trail->samples[trail->count - 1];
        sample.t = last->t + bt_distance(last->point, point);
        if (!(sample.t > last->t * (1 + 1e-14)))
            return;
    }
    if (!trail->source)
        sample.source = sample.t;
    trail->samples[trail->count++] = sample;
}

/* Finds the first sample that is @reach from @index, going the way of @direction in strides that
 * grow. It is the last one tried if an open trail ends sooner. */
static size_t
look(const trail_t *trail, size_t index, int direction, double reach)
{
    size_t last = trail->count - 1, found = index;
    size_t room = trail->closed ? last / 2 : direction > 0 ? last - index : index;
    for (size_t away = 0, step = 0; away < room && step < MAX_STEPS; step++) {
        away += 1 + away / 4;
        away = away < room ? away : room;
        found = direction > 0 ? index + away : index + (trail->closed ? last : 0) - away;
        found = trail->closed ? found % last : found;
        if (bt_distance(trail->samples[found].point, trail->samples[index].point) >= reach)
            break;
    }
    return found;
}

static double
turn_at(const trail_t *trail, size_t index, double reach)
{
    bt_point_t point = trail->samples[index].point;
    bt_point_t in = bt_sub(point, trail->samples[look(trail, index, -1, reach)].point);
    bt_point_t out = bt_sub(trail->samples[look(trail, index, 1, reach)].point, point);
    if (bt_min(bt_norm(in), bt_norm(out)) < trail->tolerance)
        return 0;
    return atan2(bt_norm(bt_cross(in, out)), bt_dot(in, out));
}

/* Where samples are too sparse for a closer look, as round the nose of an aerofoil, a bend shows in
 * that both neighbours take a good share of its @turn, without being corners themselves. */
static bool
is_sparse_bend(const trail_t *trail, size_t index, double turn)
{
    double reach = REACH * trail->tolerance;
    for (int direction = -1; direction <= 1; direction += 2) {
        size_t neighbour = look(trail, index, direction, 0);
        double share = turn_at(trail, neighbour, reach);
        if (neighbour != look(trail, index, direction, reach / 2) || share < 0.22 * turn ||
            share > trail->corner_angle)
            return false;
    }
    return true;
}

/* The turn at @index if it is that of a corner, and otherwise 0. A corner turns as much however
 * closely one looks, whereas a tight bend turns by half as much over half the reach. */
static double
sharpness(const trail_t *trail, size_t index)
{
    double turn = turn_at(trail, index, REACH * trail->tolerance);
    if (turn <= trail->corner_angle || is_sparse_bend(trail, index, turn))
        return 0;
    return turn_at(trail, index, REACH * trail->tolerance / 2) > 0.75 * turn ? turn : 0;
}

/* The next corner after @start, or else the last sample. Of sharp turns close together, which are
 * one corner seen from near by, it is the sharpest. */
static size_t
next_corner(const trail_t *trail, size_t start, bool start_is_corner)
{
    const bt_sample_t *samples = trail->samples;
    size_t last = trail->count - 1, best = last;
    double near = REACH * trail->tolerance / 2, sharpest = 0;
    for (size_t i = start + 1; i < last; i++) {
        if (best < last && bt_distance(samples[i].point, samples[best].point) > near)
            break;
        if (start_is_corner && (samples[i].t - samples[start].t < near ||
                                (trail->closed && samples[last].t - samples[i].t < near)))
            continue;
        double turn = sharpness(trail, i);
        if (turn > sharpest) {
            sharpest = turn;
            best = i;
        }
    }
    return best;
}

static bool
is_straight(const bt_sample_t *samples, size_t count, double tolerance)
{
    bt_point_t start = samples[0].point, end = samples[count - 1].point;
    bt_point_t along = bt_normalize(bt_sub(end, start));
    double furthest = 0;
    for (size_t i = 1; i + 1 < count; i++) {
        double reached = bt_dot(bt_sub(samples[i].point, start), along);
        furthest = bt_max(furthest, reached);
        if (reached < furthest - 2 * tolerance ||
            bt_segment_distance2(samples[i].point, start, end) > tolerance * tolerance)
            return false;
    }
    return true;
}

static batten_status_t
pass_through(bt_arena_t *arena, batten_method_t method, const bt_sample_t *samples, size_t count,
             bt_curve_t *curve, batten_error_t *error)
{
    bt_point_t *points = bt_arena_alloc(arena, count, sizeof *points);
    double *parameters = bt_arena_alloc(arena, count, sizeof *parameters);
    if (!points || !parameters)
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);
    for (size_t i = 0; i < count; i++) {
        points[i] = samples[i].point;
        parameters[i] = samples[i].t;
    }
    bt_interpolation_t how = {method, .parameters = parameters};
    return bt_curve_interpolate(arena, &how, points, count, curve, error);
}

/* Guesses that between the samples lies their Catmull-Rom spline. Where the tolerance is so fine
 * that a fit takes more spans than there are samples, the spline through them is the better. */
static batten_status_t
fit_points(bt_sections_t *sections, bt_squares_t problem, batten_error_t *error)
{
    bt_curve_t guess, curve;
    bt_arena_t *arena = &sections->arena;
    size_t count = problem.sample_count;
    problem.closure = &guess;
    problem.source_is_guess = true;
    batten_status_t status =
        pass_through(arena, BATTEN_METHOD_CATMULL_ROM, problem.samples, count, &guess, error);
    if (status == BATTEN_OK)
        status = bt_least_squares(arena, &problem, &curve, error);
    if (status == BATTEN_OK && curve.count > count + 2 && !problem.arrival)
        status =
            pass_through(arena, problem.closed ? BATTEN_METHOD_PERIODIC : BATTEN_METHOD_CLAMPED,
                         problem.samples, count, &curve, error);
    return status == BATTEN_OK ? bt_sections_add(sections, &curve, error) : status;
}

static batten_status_t
fit_section(bt_sections_t *sections, const trail_t *trail, size_t start, size_t end,
            bool ends_smoothly, batten_error_t *error)
{
    const bt_sample_t *samples = &trail->samples[start];
    size_t count = end + 1 - start;
    bt_squares_t problem = {
        .point = bt_curve_source,
        .closure = trail->source,
        .samples = samples,
        .sample_count = count,
        .shape_only = true,
        .degree = is_straight(samples, count, trail->tolerance / 2) ? 1 : 3,
        .tolerance = trail->tolerance,
    };
    bt_point_t departure;
    if (ends_smoothly && problem.degree == 3 && start > 0) {
        departure = batten_curve_frame(sections->curves.items, -INFINITY).tangent;
        problem.arrival = &departure;
    }
    problem.closed = ends_smoothly && problem.degree == 3 && start == 0;
    return trail->source ? bt_sections_fit(sections, &problem, error)
                         : fit_points(sections, problem, error);
}

/* The seam of a closed trail is no corner unless it turns like one. */
static batten_status_t
fit_trail(bt_sections_t *sections, trail_t *trail, batten_error_t *error)
{
    if (!(trail->corner_angle >= 0))
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "the corner angle must not be negative");
    size_t last = trail->count - 1;
    trail->closed = last > 2 && bt_distance(trail->samples[0].point, trail->samples[last].point) <=
                                    1e-12 * trail->samples[last].t;
    bool smooth_seam = trail->closed && sharpness(trail, 0) == 0;
    batten_status_t status = bt_check_tolerance(trail->tolerance, error);
    for (size_t start = 0, end; start < last && status == BATTEN_OK; start = end) {
        end = next_corner(trail, start, start > 0 || (trail->closed && !smooth_seam));
        status = fit_section(sections, trail, start, end, smooth_seam && end == last, error);
    }
    return status;
}

static batten_status_t
trail_of_points(bt_arena_t *arena, const bt_point_t *points, size_t count, trail_t *trail,
                batten_error_t *error)
{
    trail->samples = bt_arena_alloc(arena, count, sizeof *trail->samples);
    if (!trail->samples)
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);
    for (size_t i = 0; i < count; i++) {
        if (!bt_is_finite(points[i]))
            return bt_error(error, BATTEN_ERROR_ARGUMENT, "point %zu is not finite", i + 1);
        add_point(trail, points[i], 0);
    }
    if (trail->count < 2)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "a curve needs at least 2 different points");
    return BATTEN_OK;
}

batten_status_t
bt_curve_approximate(bt_arena_t *arena, const bt_point_t *points, size_t count, double tolerance,
                     double corner_angle, bt_curve_t *curve, batten_error_t *error)
{
    bt_sections_t sections = {0};
    trail_t trail = {.tolerance = tolerance, .corner_angle = corner_angle};
    batten_status_t status = trail_of_points(&sections.arena, points, count, &trail, error);
    if (status == BATTEN_OK)
        status = fit_trail(&sections, &trail, error);
    return bt_sections_finish(&sections, status, arena, curve, error);
}

static batten_status_t
trail_of_curve(bt_arena_t *arena, const bt_curve_t *curve, trail_t *trail)
{
    int steps = curve->degree == 1 ? 1 : SAMPLES_PER_SPAN * ((curve->degree + 2) / 3);
    trail->samples = bt_arena_alloc(arena, curve->count, (size_t)steps * sizeof *trail->samples);
    if (!trail->samples)
        return BATTEN_ERROR_MEMORY;
    add_point(trail, bt_curve_start(curve), bt_curve_first_parameter(curve));
    bt_span_t span;
    for (size_t cursor = 0; bt_curve_next_span(curve, &cursor, &span);)
        for (int i = 1; i <= steps; i++)
            add_point(trail, bt_span_point(&span, (double)i / steps),
                      bt_span_curve_parameter(&span, (double)i / steps));
    return BATTEN_OK;
}

batten_status_t
bt_curve_simplify(bt_arena_t *arena, const bt_curve_t *curve, double tolerance, double corner_angle,
                  bt_curve_t *result, batten_error_t *error)
{
    bt_sections_t sections = {0};
    trail_t trail = {.tolerance = tolerance, .corner_angle = corner_angle, .source = curve};
    batten_status_t status = bt_error_plain(error, trail_of_curve(&sections.arena, curve, &trail));
    if (status == BATTEN_OK)
        status = trail.count > 1 ? fit_trail(&sections, &trail, error)
                                 : bt_sections_add(&sections, curve, error);

    bt_curve_t fitted, thinned;
    status = bt_sections_finish(&sections, status, arena, &fitted, error);
    if (status == BATTEN_OK)
        status = bt_error_plain(error, bt_curve_remove_knots(arena, curve, NULL, 0, &thinned));
    if (status == BATTEN_OK)
        *result = fitted.count < thinned.count ? fitted : thinned;
    return status;
}
