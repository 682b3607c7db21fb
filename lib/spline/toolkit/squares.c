/* After Piegl and Tiller, The NURBS Book, section 9.4: fix the ends, solve the banded normal
 * equations, slide the samples, halve the worst spans, and repeat until the greatest error passes.
 */
#include "spline/toolkit/squares.h"

#include "base/error.h"
#include "spline/toolkit/edit.h"

#include <float.h>
#include <string.h>

enum {
    MAX_ROUNDS = 400,
    MAX_EXTRA_SPANS = 100000,
    PATIENCE = 1000000, /* samples, summed over the rounds, for which knots are added sparingly */
    MAX_EXTRA_POINTS = 500000, /* in all the sections */
    POINTS_PER_SAMPLE = 16,
    SLIDES = 3,
    SAMPLE_STEPS = 300, /* of work, for each sample in each round */
    HOPELESS = 32,      /* times its slack: more than one halving will mend */
};

/* What a sample of the source may use of the tolerance; the rest is for the gaps between them. */
#define SAMPLED_SHARE 0.9
/* How far the spline may stray from a guess, against the distance between the data on each side. */
#define GUESS_SLACK 0.05
/* Sliding leaves each gap at least this share of its width, so more knots can always part two
 * samples. */
#define CLOSEST 0.25

typedef struct {
    const bt_squares_t *problem;
    double tolerance;
    bt_point_t origin;  /* of the samples and the curve, to keep their digits */
    bt_array_t samples; /* of bt_sample_t */
    bt_array_t knots;   /* of double */
    bt_arena_t round;   /* holds the rest */
    bt_curve_t curve;
    double *band;   /* row i has the entries in columns i - degree to i */
    double *errors; /* for each span, the worst distance over its slack */
    size_t effort;  /* the samples of all rounds so far */
} fit_t;

batten_status_t
bt_check_tolerance(double tolerance, batten_error_t *error)
{
    if (tolerance > 0 && isfinite(tolerance))
        return BATTEN_OK;
    return bt_error(error, BATTEN_ERROR_ARGUMENT, "the tolerance must be a positive number");
}

bt_point_t
bt_curve_source(const void *curve, double t)
{
    return bt_curve_point(curve, t);
}

static batten_status_t
pay(const fit_t *fit, double steps)
{
    bt_context_t *context = fit->problem->meter.context;
    return context ? bt_spend_on_geometry(context, steps) : BATTEN_OK;
}

static double *
entry(const fit_t *fit, size_t row, size_t column)
{
    return &fit->band[(row + 1) * (size_t)fit->curve.degree + column];
}

static bool
is_wide_gap(const fit_t *fit, double from, double to)
{
    const double *knots = fit->curve.knots;
    size_t first = bt_curve_find_span(&fit->curve, from), last = first;
    double narrowest = knots[first + 1] - knots[first];
    while (knots[last + 1] < to && ++last < fit->curve.count)
        if (knots[last + 1] > knots[last])
            narrowest = bt_min(narrowest, knots[last + 1] - knots[last]);
    return (to - from) * (2 * fit->curve.degree + 8) > narrowest;
}

/* Appends to @filled as many samples as are needed after @from, and then @to. */
static batten_status_t
fill_gap(const fit_t *fit, const bt_sample_t *from, const bt_sample_t *to, bt_array_t *filled)
{
    const bt_squares_t *problem = fit->problem;
    bt_sample_t middle = {.source = (from->source + to->source) / 2,
                          .t = (from->t + to->t) / 2,
                          .home = (from->home + to->home) / 2};
    if (!(middle.t > from->t && middle.t < to->t) || !is_wide_gap(fit, from->t, to->t))
        return bt_array_append(filled, to, 1, sizeof *to) ? BATTEN_OK : BATTEN_ERROR_MEMORY;

    batten_status_t status = pay(fit, problem->meter.point_cost);
    if (status)
        return status;
    middle.point = bt_sub(problem->point(problem->closure, middle.source), fit->origin);
    middle.slack = SAMPLED_SHARE * fit->tolerance;
    if (problem->source_is_guess)
        middle.slack = bt_max(fit->tolerance + GUESS_SLACK * bt_distance(from->point, to->point),
                              bt_max(from->slack, to->slack));
    status = fill_gap(fit, from, &middle, filled);
    return status ? status : fill_gap(fit, &middle, to, filled);
}

static batten_status_t
fill_gaps(fit_t *fit)
{
    const bt_sample_t *samples = fit->samples.items;
    bt_array_t filled = {0};
    batten_status_t status =
        bt_array_append(&filled, samples, 1, sizeof *samples) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 1; !status && i < fit->samples.count; i++)
        status = fill_gap(fit, &samples[i - 1], &samples[i], &filled);
    bt_array_release(&fit->samples);
    fit->samples = filled;
    return status ? status : pay(fit, SAMPLE_STEPS * (double)filled.count);
}

/* Adds @sample to the normal equations for the control points from @low up to @high, whose right
 * side is kept in those points. */
static void
add_equation(fit_t *fit, const bt_sample_t *sample, size_t low, size_t high)
{
    double basis[BATTEN_MAX_DEGREE + 1];
    size_t first = batten_curve_basis(&fit->curve, sample->t, basis);
    size_t end = first + (size_t)fit->curve.degree + 1;
    bt_point_t *points = fit->curve.points, target = sample->point;
    for (size_t i = first; i < end; i++)
        if (i < low || i >= high)
            target = bt_add_scaled(target, points[i], -basis[i - first]);

    double trust = fit->tolerance / sample->slack, weight = bt_max(trust * trust, 1e-8);
    size_t start = first > low ? first : low;
    for (size_t i = start; i < end && i < high; i++) {
        points[i] = bt_add_scaled(points[i], target, weight * basis[i - first]);
        for (size_t j = start; j <= i; j++)
            *entry(fit, i, j) += weight * basis[i - first] * basis[j - first];
    }
}

/* Cholesky's factorisation, with both substitutions. */
static void
solve_band(fit_t *fit, size_t low, size_t high)
{
    size_t degree = (size_t)fit->curve.degree;
    bt_point_t *points = fit->curve.points;
    for (size_t i = low; i < high; i++) {
        size_t start = i > low + degree ? i - degree : low;
        for (size_t j = start; j <= i; j++) {
            double whole = *entry(fit, i, j), rest = whole;
            for (size_t k = start; k < j; k++)
                rest -= *entry(fit, i, k) * *entry(fit, j, k);
            if (j < i) {
                *entry(fit, i, j) = rest / *entry(fit, j, j);
                points[i] = bt_add_scaled(points[i], points[j], -*entry(fit, i, j));
            } else {
                *entry(fit, i, i) = sqrt(bt_max(rest, DBL_EPSILON * whole + DBL_MIN));
            }
        }
        points[i] = bt_scale(points[i], 1 / *entry(fit, i, i));
    }
    for (size_t i = high; i-- > low;) {
        for (size_t j = i + 1; j < high && j <= i + degree; j++)
            points[i] = bt_add_scaled(points[i], points[j], -*entry(fit, j, i));
        points[i] = bt_scale(points[i], 1 / *entry(fit, i, i));
    }
}

static void
solve_with(fit_t *fit, const bt_point_t *tangents)
{
    bt_curve_t *curve = &fit->curve;
    const bt_sample_t *samples = fit->samples.items;
    size_t degree = (size_t)curve->degree, last = curve->count - 1, fixed = tangents ? 2 : 1;
    memset(curve->points, 0, curve->count * sizeof *curve->points);
    memset(fit->band, 0, curve->count * (degree + 1) * sizeof *fit->band);
    curve->points[0] = samples[0].point;
    curve->points[last] = samples[fit->samples.count - 1].point;
    if (tangents) {
        const double *knots = curve->knots;
        curve->points[1] = bt_add_scaled(curve->points[0], tangents[0],
                                         (knots[degree + 1] - knots[0]) / curve->degree);
        curve->points[last - 1] = bt_add_scaled(curve->points[last], tangents[1],
                                                (knots[last] - knots[last + 1]) / curve->degree);
    }
    for (size_t i = 0; i < fit->samples.count; i++)
        add_equation(fit, &samples[i], fixed, curve->count - fixed);
    solve_band(fit, fixed, curve->count - fixed);
}

static void
solve(fit_t *fit)
{
    solve_with(fit, fit->problem->tangents);
    const bt_point_t *arrival = fit->problem->arrival;
    if (fit->problem->closed || arrival) {
        bt_point_t start[2], end[2];
        bt_curve_derivatives(&fit->curve, -INFINITY, 1, start);
        bt_curve_derivatives(&fit->curve, INFINITY, 1, end);
        bt_point_t direction = arrival ? *arrival : bt_normalize(bt_add(start[1], end[1]));
        const bt_point_t tangents[2] = {arrival ? start[1] : bt_scale(direction, bt_norm(start[1])),
                                        bt_scale(direction, bt_norm(end[1]))};
        solve_with(fit, tangents);
    }
}

/* Moves each sample one Gauss-Newton step towards its nearest point, keeping their order. */
static void
slide(fit_t *fit)
{
    bt_sample_t *samples = fit->samples.items;
    size_t last = fit->samples.count - 1;
    for (size_t i = 1; i < last; i++) {
        bt_point_t d[2];
        bt_curve_derivatives(&fit->curve, samples[i].t, 1, d);
        size_t span = bt_curve_find_span(&fit->curve, samples[i].t);
        double reach = (fit->curve.knots[span + 1] - fit->curve.knots[span]) / 8;
        double step = bt_dot(bt_sub(samples[i].point, d[0]), d[1]) / (bt_dot(d[1], d[1]) + DBL_MIN);
        double low = samples[i - 1].t + CLOSEST * (samples[i].home - samples[i - 1].home);
        double high = samples[last].t - CLOSEST * (samples[last].home - samples[i].home);
        samples[i].t = bt_clamp(samples[i].t + bt_clamp(step, -reach, reach), low, high);
    }
}

/* Returns the worst error, which is not a number if any is not. */
static double
measure_errors(fit_t *fit)
{
    const bt_sample_t *samples = fit->samples.items;
    double worst = 0;
    for (size_t i = 0; i < fit->samples.count; i++) {
        double error = bt_distance(bt_curve_point(&fit->curve, samples[i].t), samples[i].point) /
                       samples[i].slack;
        if (isnan(error))
            return error;
        size_t span = bt_curve_find_span(&fit->curve, samples[i].t);
        fit->errors[span] = bt_max(fit->errors[span], error);
        worst = bt_max(worst, error);
    }
    /* A polyline is furthest off at its vertices, which the samples would miss. */
    const bt_squares_t *problem = fit->problem;
    for (size_t i = 1; problem->degree == 1 && !problem->shape_only && i < fit->curve.count; i++) {
        bt_point_t point = problem->point(problem->closure, fit->curve.knots[i]);
        double error =
            bt_distance(bt_sub(point, fit->origin), fit->curve.points[i - 1]) / fit->tolerance;
        fit->errors[i - 1] = bt_max(fit->errors[i - 1], error);
        fit->errors[i] = bt_max(fit->errors[i], error);
        worst = bt_max(worst, error);
    }
    return worst;
}

/* Halves each failing span that is the worst of its neighbours, which often mends those too.
 * One that is far off need only be near the worst. That can take a round for each knot, so in a
 * long fit all that fail are halved. */
static batten_status_t
add_knots(fit_t *fit)
{
    const double *knots = fit->knots.items, *errors = fit->errors;
    bt_array_t more = {0};
    if (!bt_array_reserve(&more, 2 * fit->knots.count, sizeof *knots))
        return BATTEN_ERROR_MEMORY;
    double *added = more.items;
    for (size_t i = 0; i < fit->knots.count; i++) {
        added[more.count++] = knots[i];
        double share = fit->effort > PATIENCE ? 0 : errors[i] > HOPELESS ? 0.25 : 1;
        if (errors[i] > 1 && errors[i] >= share * bt_max(errors[i - 1], errors[i + 1])) {
            added[more.count] = (knots[i] + knots[i + 1]) / 2;
            more.count += added[more.count] > knots[i] && added[more.count] < knots[i + 1];
        }
    }
    bt_array_release(&fit->knots);
    fit->knots = more;
    return BATTEN_OK;
}

/* Fits on the present knots, and stores the @worst error. */
static batten_status_t
fit_round(fit_t *fit, double *worst)
{
    int degree = fit->problem->degree;
    size_t count = fit->knots.count - (size_t)degree - 1;
    bt_arena_release(&fit->round);
    fit->band = bt_arena_alloc(&fit->round, count, ((size_t)degree + 1) * sizeof(double));
    fit->errors = bt_arena_alloc(&fit->round, fit->knots.count, sizeof(double));
    if (!fit->band || !fit->errors ||
        bt_curve_alloc(&fit->round, degree, count, false, false, &fit->curve))
        return BATTEN_ERROR_MEMORY;
    fit->curve.knots = fit->knots.items;

    batten_status_t status = fill_gaps(fit);
    for (int i = 0; !status && i < SLIDES; i++) {
        solve(fit);
        if (!fit->problem->shape_only)
            break;
        slide(fit);
        status = fill_gaps(fit);
    }
    if (status)
        return status;
    *worst = measure_errors(fit);
    fit->effort += fit->samples.count;
    return BATTEN_OK;
}

static batten_status_t
start_fit(fit_t *fit)
{
    const bt_squares_t *problem = fit->problem;
    size_t count = problem->sample_count, clamp = (size_t)problem->degree + 1;
    if (!bt_array_append(&fit->samples, problem->samples, count, sizeof(bt_sample_t)) ||
        !bt_array_reserve(&fit->knots, problem->knot_count + 2 * clamp, sizeof(double)))
        return BATTEN_ERROR_MEMORY;

    bt_sample_t *samples = fit->samples.items;
    double size = 0;
    fit->origin = samples[0].point;
    for (size_t i = 0; i < count; i++) {
        samples[i].point = bt_sub(samples[i].point, fit->origin);
        samples[i].home = samples[i].t;
        size = bt_max(bt_norm(samples[i].point), size);
    }
    fit->tolerance =
        bt_max(problem->tolerance, 1e-11 * size + 64 * DBL_EPSILON * bt_norm(fit->origin));
    for (size_t i = 0; i < count; i++)
        samples[i].slack = fit->tolerance * (problem->source_is_guess ? 1 : SAMPLED_SHARE);

    double *knots = fit->knots.items;
    fit->knots.count = problem->knot_count + 2 * clamp;
    for (size_t i = 0; i < fit->knots.count; i++)
        knots[i] = i < clamp                         ? samples[0].t
                   : i - clamp < problem->knot_count ? problem->knots[i - clamp]
                                                     : samples[count - 1].t;
    return BATTEN_OK;
}

static batten_status_t
finish_fit(bt_arena_t *arena, const fit_t *fit, bt_curve_t *curve)
{
    if (bt_curve_alloc(arena, fit->curve.degree, fit->curve.count, false, true, curve))
        return BATTEN_ERROR_MEMORY;
    memcpy(curve->knots, fit->knots.items, fit->knots.count * sizeof(double));
    for (size_t i = 0; i < curve->count; i++)
        curve->points[i] = bt_add(fit->curve.points[i], fit->origin);
    curve->points[curve->count - 1] = fit->problem->samples[fit->problem->sample_count - 1].point;
    return BATTEN_OK;
}

static batten_status_t
run_fit(bt_arena_t *arena, fit_t *fit, bt_curve_t *curve, batten_error_t *error)
{
    size_t most = 8 * (fit->problem->sample_count + fit->problem->knot_count) + MAX_EXTRA_SPANS;
    if (start_fit(fit))
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);
    for (int round = 0; round < MAX_ROUNDS && fit->knots.count < most; round++) {
        double worst;
        size_t count = fit->knots.count;
        batten_status_t status = fit_round(fit, &worst);
        if (status)
            return bt_error_plain(error, status);
        if (!isfinite(worst))
            return bt_error(error, BATTEN_ERROR_ARGUMENT, "the points to fit are not all finite");
        if (worst <= 1)
            return bt_error_plain(error, finish_fit(arena, fit, curve));
        if (add_knots(fit))
            return bt_error_plain(error, BATTEN_ERROR_MEMORY);
        if (fit->knots.count == count)
            break;
    }
    return bt_error(error, BATTEN_ERROR_ARGUMENT,
                    "no spline of degree %d was found within the tolerance; try a larger one",
                    fit->problem->degree);
}

batten_status_t
bt_least_squares(bt_arena_t *arena, const bt_squares_t *problem, bt_curve_t *curve,
                 batten_error_t *error)
{
    fit_t fit = {.problem = problem};
    batten_status_t status = bt_check_tolerance(problem->tolerance, error);
    if (status == BATTEN_OK)
        status = run_fit(arena, &fit, curve, error);
    bt_array_release(&fit.samples);
    bt_array_release(&fit.knots);
    bt_arena_release(&fit.round);
    return status;
}

batten_status_t
bt_check_growth(double *excess, const bt_squares_t *problem, const bt_curve_t *curve,
                batten_error_t *error)
{
    *excess += (double)curve->count -
               POINTS_PER_SAMPLE * (double)(problem->sample_count + problem->knot_count);
    if (*excess <= MAX_EXTRA_POINTS)
        return BATTEN_OK;
    return bt_error(error, BATTEN_ERROR_ARGUMENT,
                    "the tolerance takes over %d more control points; try a larger one",
                    MAX_EXTRA_POINTS);
}

batten_status_t
bt_sections_fit(bt_sections_t *sections, const bt_squares_t *problem, batten_error_t *error)
{
    bt_curve_t *curve = bt_array_push(&sections->curves, sizeof *curve);
    if (!curve)
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);
    batten_status_t status = bt_least_squares(&sections->arena, problem, curve, error);
    return status ? status : bt_check_growth(&sections->excess, problem, curve, error);
}

batten_status_t
bt_sections_add(bt_sections_t *sections, const bt_curve_t *curve, batten_error_t *error)
{
    bool added = bt_array_append(&sections->curves, curve, 1, sizeof *curve);
    return bt_error_plain(error, added ? BATTEN_OK : BATTEN_ERROR_MEMORY);
}

batten_status_t
bt_sections_finish(bt_sections_t *sections, batten_status_t status, bt_arena_t *arena,
                   bt_curve_t *result, batten_error_t *error)
{
    if (status == BATTEN_OK)
        status = bt_error_plain(error, bt_curve_concatenate(arena, sections->curves.items,
                                                            sections->curves.count, result));
    bt_array_release(&sections->curves);
    bt_arena_release(&sections->arena);
    return status;
}
