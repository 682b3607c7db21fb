/* A biarc is two arcs that share a tangent, and that match a curve's ends and its tangents there.
 * Each is made as long as the tolerance allows. Places on the curve are counted in spans, so that
 * uneven knots do not thin the samples. */
#include "planar/biarc.h"

#include "spline/cost.h"
#include "spline/surface_curves.h"

#include <float.h>

/* The share of the tolerance that a sample may use; the rest is for what lies between them. */
#define SAMPLED_SHARE 0.95
/* Between samples, as a share of half an arc's chord. */
#define WIDEST_GAP 0.15
/* In spans: how far inside a stretch its end tangent is taken, and the shortest stretch. */
#define NUDGE 1e-8
#define SHORTEST 1e-6
/* Tangents that differ by more than this many radians make a corner. */
#define SMOOTH_ANGLE 1e-3
/* A tangent this far from the chord would make an arc of nearly half a turn. */
#define STEEPEST 1.4

enum {
    LEAST_SAMPLES = 16,
    MOST_HALVINGS = 20,
    BISECTIONS = 4,

    POINTS_PER_BIARC = 500, /* that are looked at, about */
    USUAL_BIARCS = 16,      /* to a span */
    STEPS_PER_SEGMENT = 80,
};

typedef struct {
    const bt_curve_t *curve;
    bt_point_t normal;
    double tolerance;
    double *breaks;
    size_t span_count;
} fitter_t;

typedef struct {
    bt_point_t points[3]; /* start, joint, end */
    double half_sweeps[2];
} biarc_t;

static double
parameter_at(const fitter_t *fitter, double place)
{
    size_t span = (size_t)bt_clamp(place, 0, (double)fitter->span_count - 1);
    double share = place - (double)span;
    return (1 - share) * fitter->breaks[span] + share * fitter->breaks[span + 1];
}

static bt_point_t
point_at(const fitter_t *fitter, double place)
{
    return bt_curve_point(fitter->curve, parameter_at(fitter, place));
}

static bt_point_t
tangent_at(const fitter_t *fitter, double place)
{
    bt_point_t derivatives[2];
    bt_curve_derivatives(fitter->curve, parameter_at(fitter, place), 1, derivatives);
    return derivatives[1];
}

static double
angle_between(const fitter_t *fitter, bt_point_t from, bt_point_t to)
{
    return atan2(bt_dot(bt_cross(from, to), fitter->normal), bt_dot(from, to));
}

/* One arc, in the frame of its chord. */
typedef struct {
    bt_point_t middle, along, left;
    double half_chord, sine, cosine; /* of half the sweep */
} arc_t;

static arc_t
arc_of(const fitter_t *fitter, const biarc_t *biarc, int which)
{
    bt_point_t from = biarc->points[which], to = biarc->points[which + 1];
    bt_point_t along = bt_normalize(bt_sub(to, from));
    return (arc_t){bt_lerp(from, to, 0.5),          along,
                   bt_cross(fitter->normal, along), bt_distance(from, to) / 2,
                   sin(biarc->half_sweeps[which]),  cos(biarc->half_sweeps[which])};
}

/* With curvature k the circle is f = k (x^2 + y^2 - c^2) / 2 - y cos = 0, and the distance from it
 * is 2 f / (1 + sqrt(1 + 2 k f)). Neither needs the centre, so both hold for a line too. */
static double
distance_to_arc(const arc_t *arc, bt_point_t point)
{
    bt_point_t offset = bt_sub(point, arc->middle);
    if (arc->half_chord == 0)
        return bt_norm(offset);
    double x = fabs(bt_dot(offset, arc->along)), y = bt_dot(offset, arc->left), c = arc->half_chord;
    if ((x - c) * arc->cosine + y * arc->sine > 0)
        return hypot(x - c, y);
    double k = arc->sine / c, f = k * (x * x + y * y - c * c) / 2 - y * arc->cosine;
    return fabs(2 * f) / (1 + sqrt(bt_max(1 + 2 * k * f, 0)));
}

typedef struct {
    double place;
    bt_point_t point;
} sample_t;

/* Tries points between two samples until no gap is wide, however unevenly the curve moves, and more
 * closely where the error is high. */
static bool
is_near_between(const fitter_t *fitter, const arc_t arcs[2], sample_t from, sample_t to, int depth)
{
    double place = (from.place + to.place) / 2;
    sample_t middle = {place, point_at(fitter, place)};
    double error =
        bt_min(distance_to_arc(&arcs[0], middle.point), distance_to_arc(&arcs[1], middle.point));
    if (!(error <= fitter->tolerance))
        return false;
    double gap = bt_distance(from.point, middle.point) + bt_distance(middle.point, to.point);
    double widest = bt_max(WIDEST_GAP * arcs[0].half_chord, fitter->tolerance);
    if (depth == 0 || gap <= (2 * error < fitter->tolerance ? widest : widest / 4))
        return true;
    return is_near_between(fitter, arcs, from, middle, depth - 1) &&
           is_near_between(fitter, arcs, middle, to, depth - 1);
}

static bool
follows_curve(const fitter_t *fitter, const biarc_t *biarc, double from, double to)
{
    arc_t arcs[] = {arc_of(fitter, biarc, 0), arc_of(fitter, biarc, 1)};
    size_t count = LEAST_SAMPLES + (size_t)(4 * fitter->curve->degree * (to - from));
    sample_t last = {from, biarc->points[0]};
    for (size_t i = 1; i <= count; i++) {
        double place = from + (to - from) * (double)i / (double)count;
        sample_t next = {place, point_at(fitter, place)};
        if (!is_near_between(fitter, arcs, last, next, MOST_HALVINGS))
            return false;
        last = next;
    }
    return true;
}

/* The joint is equally far from both ends, which works for S-shapes too. Where the tangents allow
 * no biarc, as at a cusp, the chord is tried. */
static bool
fit(const fitter_t *fitter, double from, double to, biarc_t *biarc)
{
    bt_point_t start = point_at(fitter, from), end = point_at(fitter, to);
    bt_point_t chord = bt_sub(end, start);
    double first = angle_between(fitter, chord, tangent_at(fitter, from + NUDGE));
    double last = angle_between(fitter, chord, tangent_at(fitter, to - NUDGE));
    if (!(bt_max(fabs(first), fabs(last)) < STEEPEST) || to - from <= SHORTEST)
        first = last = 0;
    double lean = (first - last) / 4;
    bt_point_t joint =
        bt_add_scaled(bt_lerp(start, end, 0.5), bt_cross(fitter->normal, chord), tan(lean) / 2);
    *biarc = (biarc_t){{start, joint, end}, {lean - first, last + lean}};
    return to - from <= SHORTEST || follows_curve(fitter, biarc, from, to);
}

/* Finds a long biarc from @from, by doubling or halving @step and then bisecting, and returns where
 * it ends. */
static double
fit_longest(const fitter_t *fitter, double from, double limit, double step, biarc_t *best)
{
    double good = from, bad = INFINITY;
    for (int bisections = 0; bisections < BISECTIONS && good < limit;) {
        double to = (good + bad) / 2;
        if (isinf(bad))
            to = bt_min(good > from ? 2 * good - from : from + bt_max(step, SHORTEST), limit);
        bisections += good > from && isfinite(bad);
        biarc_t biarc;
        if (fit(fitter, from, to, &biarc)) {
            *best = biarc;
            good = to;
        } else {
            bad = to;
        }
    }
    return good;
}

static batten_status_t
emit_biarc(const biarc_t *biarc, bt_bulge_func_t emit, void *closure)
{
    const double *half = biarc->half_sweeps;
    if (fabs(half[0] - half[1]) < 1e-7) /* they are one circle, or one line */
        return emit(closure, biarc->points[2], tan((half[0] + half[1]) / 2));
    batten_status_t status = emit(closure, biarc->points[1], tan(half[0] / 2));
    return status ? status : emit(closure, biarc->points[2], tan(half[1] / 2));
}

static size_t
next_corner(const fitter_t *fitter, size_t span)
{
    for (span++; span < fitter->span_count; span++) {
        bt_point_t before = tangent_at(fitter, (double)span - NUDGE);
        if (fabs(angle_between(fitter, before, tangent_at(fitter, (double)span + NUDGE))) >
            SMOOTH_ANGLE)
            break;
    }
    return span;
}

batten_status_t
bt_curve_to_biarcs(bt_context_t *context, bt_arena_t *arena, const bt_curve_t *curve,
                   bt_point_t normal, double tolerance, bt_bulge_func_t emit, void *closure)
{
    fitter_t fitter = {curve, normal, .tolerance = SAMPLED_SHARE * tolerance};
    if (bt_curve_breaks(arena, curve, &fitter.breaks, &fitter.span_count))
        return BATTEN_ERROR_MEMORY;
    fitter.span_count--;
    for (size_t i = 0; i < curve->count; i++)
        fitter.tolerance = bt_max(fitter.tolerance, 4096 * DBL_EPSILON * bt_norm(curve->points[i]));

    /* A biarc takes hundreds of times as long as a chord. A curve that needs many to a span is
     * huge, and those count as the chords that could be made in the time. */
    double cost = POINTS_PER_BIARC * bt_curve_cost(curve), usual = USUAL_BIARCS;
    batten_status_t status = bt_spend(context, BT_ON_WORK, cost * (double)fitter.span_count / 4, 0);
    double place = 0, step = 1;
    for (size_t corner = 0; !status && place < (double)fitter.span_count;) {
        corner = place < (double)corner ? corner : next_corner(&fitter, corner);
        biarc_t biarc = {0};
        double end = fit_longest(&fitter, place, (double)corner, step, &biarc);
        step = end < (double)corner ? end - place : 1;
        usual += USUAL_BIARCS * (end - place) - 1;
        place = end;
        status = usual < 0 ? bt_spend(context, BT_ON_SEGMENTS, cost / STEPS_PER_SEGMENT, 0)
                           : bt_spend(context, BT_ON_WORK, cost, 0);
        usual = bt_max(usual, 0);
        if (!status)
            status = emit_biarc(&biarc, emit, closure);
    }
    return status;
}
