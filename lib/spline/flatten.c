/* Flattening by equal error, verified.
 *
 * A chord of length s on curvature k errs by about k s² / 8, so a curve needs sqrt(k / (8 tol))
 * chords to the unit of length (Levien and Uguray, GPU-friendly Stroke Expansion, 2024). Vertices
 * go at equal steps of the integral of that density. This is only an estimate: the guarantee comes
 * from testing each chord, and halving the rare one that fails.
 */
#include "spline/flatten.h"

#include <assert.h>

enum {
    CUBIC_SAMPLES = 32, /* for a span of about 40 chords */
    SAMPLES_PER_DEGREE = 16,
    MOST_SAMPLES = 256,
    HULL_HALVINGS = 4,
    CHORD_HALVINGS = 48,
};

/* Chords aim this much short of the longest, so that few fail. */
static const double margin = 1.02;

typedef struct {
    const bt_span_t *span;
    double tolerance;
    bt_chord_func_t emit;
    void *closure;
} flattener_t;

static batten_status_t
emit_vertex(const flattener_t *f, bt_point_t point, double t)
{
    return f->emit(f->closure, point, (1 - t) * f->span->start + t * f->span->end);
}

/* Whether the control points are within @tolerance of the chord, and go no further than that
 * backwards along it: distance alone cannot see a curve that retraces its steps. */
static bool
hull_follows_chord(const bt_span_t *span, bt_point_t from, bt_point_t to, double tolerance)
{
    bt_point_t along = bt_sub(to, from);
    double allowed = tolerance * bt_norm(along), furthest = -INFINITY;
    for (int i = 0; i <= span->degree; i++) {
        bt_point_t point = bt_span_control_point(span, i);
        double advance = bt_dot(bt_sub(point, from), along);
        furthest = bt_max(advance, furthest);
        if (furthest - advance > allowed ||
            bt_segment_distance2(point, from, to) > tolerance * tolerance)
            return false;
    }
    return true;
}

/* True only if all of @span lies within @tolerance of the chord.
 *
 * With positive weights a span lies in the convex hull of its control points, and the points near a
 * segment form a convex set. Each halving brings the hull about four times closer to the curve;
 * when @depth runs out the answer is "no", which costs a vertex but never the guarantee. */
static bool
span_follows_chord(const bt_span_t *span, bt_point_t from, bt_point_t to, double tolerance,
                   int depth)
{
    if (hull_follows_chord(span, from, to, tolerance))
        return true;
    if (depth == 0)
        return false;

    bt_span_t left, right;
    bt_span_split(span, 0.5, &left, &right);
    return span_follows_chord(&left, from, to, tolerance, depth - 1) &&
           span_follows_chord(&right, from, to, tolerance, depth - 1);
}

/* Reports the chord from @t0 to @t1 if it passes the test, and otherwise its halves. */
static batten_status_t
emit_verified(const flattener_t *f, double t0, double t1, int depth)
{
    bt_span_t part;
    bt_span_part(f->span, t0, t1, &part);
    bt_point_t from = bt_span_control_point(&part, 0);
    bt_point_t to = bt_span_control_point(&part, part.degree);
    double middle = (t0 + t1) / 2;
    if (depth == 0 || middle <= t0 || middle >= t1 ||
        span_follows_chord(&part, from, to, f->tolerance, HULL_HALVINGS))
        return emit_vertex(f, to, t1);

    batten_status_t status = emit_verified(f, t0, middle, depth - 1);
    return status ? status : emit_verified(f, middle, t1, depth - 1);
}

/* Hands out the parameters that cut the integral of a sampled density into equal steps. */
typedef struct {
    const double *density; /* at the middles of equal cells of the parameter */
    int cells, cell;
    double step, wanted; /* wanted: how far into the current cell the last vertex is */
    long left;
} spacing_t;

/* Returns sqrt(curvature) times the speed, from the first two derivatives. */
static inline double
density_at(bt_point_t velocity, bt_point_t acceleration)
{
    bt_point_t turn = bt_cross(velocity, acceleration);
    return sqrt(sqrt(bt_dot(turn, turn) / (bt_dot(velocity, velocity) + 1e-300)));
}

static spacing_t
plan_spacing(const double *density, int cells, double tolerance)
{
    assert(cells > 0);
    double sum = 0;
    for (int i = 0; i < cells; i++)
        sum += density[i];
    long chords = 1 + (long)bt_clamp(margin * sum / (cells * sqrt(8 * tolerance)), 0, 1e7);
    return (spacing_t){density, cells, .step = sum / (double)chords, .left = chords};
}

/* The last parameter is exactly 1. */
static inline double
next_parameter(spacing_t *s)
{
    if (--s->left <= 0)
        return 1;
    s->wanted += s->step;
    while (s->cell < s->cells - 1 && s->wanted >= s->density[s->cell])
        s->wanted -= s->density[s->cell++];
    return bt_min((s->cell + s->wanted / s->density[s->cell]) / s->cells, 1);
}

static batten_status_t
flatten_any(const flattener_t *f)
{
    const bt_span_t *span = f->span;
    bt_point_t end = bt_span_control_point(span, span->degree);
    if (span_follows_chord(span, bt_span_control_point(span, 0), end, f->tolerance, 1))
        return emit_vertex(f, end, 1);

    double density[MOST_SAMPLES];
    int cells = (int)bt_clamp(SAMPLES_PER_DEGREE * span->degree, 1, MOST_SAMPLES);
    for (int i = 0; i < cells; i++) {
        bt_point_t d[3];
        bt_span_derivatives(span, (i + 0.5) / cells, 2, d);
        density[i] = density_at(d[1], d[2]);
    }

    spacing_t spacing = plan_spacing(density, cells, f->tolerance);
    batten_status_t status = BATTEN_OK;
    double t0 = 0;
    while (!status && t0 < 1) {
        double t1 = next_parameter(&spacing);
        status = emit_verified(f, t0, t1, CHORD_HALVINGS);
        t0 = t1;
    }
    return status;
}

/* A cubic as a t³ + b t² + c t, from its start. */
typedef struct {
    bt_point_t a, b, c;
} powers_t;

static inline bt_point_t
cubic_offset(const powers_t *p, double t)
{
    return bt_scale(bt_add_scaled(p->c, bt_add_scaled(p->b, p->a, t), t), t);
}

/* Returns half of the second derivative. */
static inline bt_point_t
cubic_bend(const powers_t *p, double t)
{
    return bt_add_scaled(p->b, p->a, 3 * t);
}

static inline bt_point_t
cubic_velocity(const powers_t *p, double t)
{
    return bt_add_scaled(p->c, bt_add(p->b, cubic_bend(p, t)), t);
}

/* A quick test, which may say "no" to a good chord.
 *
 * With u from -1 to 1, the cubic is off its chord by (u² - 1) h² (bend + a h u), where h is half
 * the step and the bend is taken in the middle. If x and y are the parts of those two terms across
 * the chord, then by Cauchy and Schwarz the distance is at most |(x, y)| (1 - u²) sqrt(1 + u²), and
 * so at most |(x, y)|. The cubic advances along the chord if their parts along it are small. */
static inline bool
cubic_follows_chord(const powers_t *p, double t0, double t1, bt_point_t chord, double tolerance)
{
    double h = (t1 - t0) / 2, length2 = bt_dot(chord, chord);
    bt_point_t even = bt_scale(cubic_bend(p, t0 + h), h * h), odd = bt_scale(p->a, h * h * h);
    bt_point_t x = bt_cross(even, chord), y = bt_cross(odd, chord);
    return 4 * (fabs(bt_dot(even, chord)) + fabs(bt_dot(odd, chord))) < length2 &&
           bt_dot(x, x) + bt_dot(y, y) <= tolerance * tolerance * length2;
}

static batten_status_t
flatten_cubic(const flattener_t *f, const bt_point_t q[4])
{
    powers_t p = {.c = bt_scale(bt_sub(q[1], q[0]), 3)};
    p.b = bt_sub(bt_scale(bt_sub(q[2], q[1]), 3), p.c);
    p.a = bt_sub(bt_sub(bt_sub(q[3], q[0]), p.b), p.c);

    /* Wang's bound on the number of chords tells how many samples are worth taking. */
    double bend = bt_max(bt_norm(p.b), bt_norm(cubic_bend(&p, 1)));
    if (!(bend > 4 * f->tolerance))
        return emit_vertex(f, q[3], 1);
    double chords = sqrt(bend / (4 * f->tolerance));
    int cells =
        (int)bt_clamp(bt_min(2 + 2 * chords, CUBIC_SAMPLES - 8 + chords / 5), 1, MOST_SAMPLES);
    double density[MOST_SAMPLES], width = 1.0 / cells;
    for (int i = 0; i < cells; i++) {
        double t = (i + 0.5) * width;
        density[i] = density_at(cubic_velocity(&p, t), bt_scale(cubic_bend(&p, t), 2));
    }

    spacing_t spacing = plan_spacing(density, cells, f->tolerance);
    batten_status_t status = BATTEN_OK;
    bt_point_t from = {0};
    double t0 = 0;
    while (!status && t0 < 1) {
        double t1 = next_parameter(&spacing);
        bt_point_t to = cubic_offset(&p, t1);
        if (cubic_follows_chord(&p, t0, t1, bt_sub(to, from), f->tolerance))
            status = emit_vertex(f, t1 < 1 ? bt_add(q[0], to) : q[3], t1);
        else
            status = emit_verified(f, t0, t1, CHORD_HALVINGS);
        from = to;
        t0 = t1;
    }
    return status;
}

/* The polar form of a quadratic: with @s = @t a point of it, and otherwise the control point of
 * the arc between those two. */
static inline bt_weighted_t
conic_blossom(const bt_weighted_t p[3], double s, double t)
{
    return bt_weighted_lerp(bt_weighted_lerp(p[0], p[1], s), bt_weighted_lerp(p[1], p[2], s), t);
}

/* A quick test, which may say "no" to a good chord. An arc whose ends have the weight 1 and whose
 * control point has w is furthest from its chord at w / (1 + w) of that point's distance. */
static inline bool
conic_follows_chord(bt_weighted_t control, double end_weights, bt_point_t from, bt_point_t to,
                    double tolerance)
{
    bt_point_t chord = bt_sub(to, from), offset = bt_sub(bt_unweighted(control), from);
    bt_point_t across = bt_cross(offset, chord);
    double length2 = bt_dot(chord, chord), along = bt_dot(offset, chord);
    double allowed = tolerance * (1 + sqrt(end_weights) / control.w);
    return along > 0 && along < length2 && bt_dot(across, across) <= allowed * allowed * length2;
}

/* With W the weight at t, a conic's velocity is 2 V / W², where V blends the sides of its triangle,
 * and the cross product of velocity and acceleration is a constant over W³. */
static int
sample_conic(const bt_weighted_t p[3], double tolerance, double density[CUBIC_SAMPLES])
{
    bt_point_t first = bt_sub(bt_unweighted(p[1]), bt_unweighted(p[0]));
    bt_point_t second = bt_sub(bt_unweighted(p[2]), bt_unweighted(p[1]));
    bt_point_t base = bt_scale(bt_add(first, second), p[0].w * p[2].w);
    double turn = 2 * p[0].w * p[1].w * p[2].w * bt_norm(bt_cross(first, second));
    double unevenness =
        bt_max(bt_max(p[0].w, p[1].w), p[2].w) / bt_min(bt_min(p[0].w, p[1].w), p[2].w);
    int cells = (int)bt_clamp(unevenness * sqrt(bt_distance(first, second) / (4 * tolerance)), 2,
                              CUBIC_SAMPLES);
    first = bt_scale(first, p[0].w * p[1].w);
    second = bt_scale(second, p[1].w * p[2].w);
    for (int i = 0; i < cells; i++) {
        double t = (i + 0.5) / cells, s = 1 - t;
        double weight = s * s * p[0].w + 2 * s * t * p[1].w + t * t * p[2].w;
        bt_point_t v =
            bt_add_scaled(bt_add_scaled(bt_scale(first, s * s), base, s * t), second, t * t);
        density[i] = sqrt(turn / (weight * bt_norm(v) + 1e-300));
    }
    return cells;
}

static batten_status_t
flatten_conic(const flattener_t *f)
{
    const bt_weighted_t *p = f->span->points;
    bt_point_t from = bt_unweighted(p[0]);
    if (conic_follows_chord(p[1], p[0].w * p[2].w, from, bt_unweighted(p[2]), f->tolerance))
        return emit_vertex(f, bt_unweighted(p[2]), 1);

    double density[CUBIC_SAMPLES], t0 = 0, weight = p[0].w;
    spacing_t spacing = plan_spacing(density, sample_conic(p, f->tolerance, density), f->tolerance);
    batten_status_t status = BATTEN_OK;
    while (!status && t0 < 1) {
        double t1 = next_parameter(&spacing);
        bt_weighted_t end = conic_blossom(p, t1, t1);
        bt_point_t to = bt_unweighted(end);
        if (conic_follows_chord(conic_blossom(p, t0, t1), weight * end.w, from, to, f->tolerance))
            status = emit_vertex(f, to, t1);
        else
            status = emit_verified(f, t0, t1, CHORD_HALVINGS);
        from = to;
        weight = end.w;
        t0 = t1;
    }
    return status;
}

batten_status_t
bt_flatten_span(const bt_span_t *span, double tolerance, bt_chord_func_t emit, void *closure)
{
    if (span->degree == 1)
        return emit(closure, bt_span_control_point(span, 1), span->end);

    flattener_t f = {span, bt_max(tolerance, bt_span_resolution(span)), emit, closure};
    bt_point_t cubic[4];
    if (bt_span_as_cubic(span, cubic))
        return flatten_cubic(&f, cubic);
    return span->degree == 2 ? flatten_conic(&f) : flatten_any(&f);
}

batten_status_t
bt_flatten_curve(const bt_curve_t *curve, double tolerance, bt_chord_func_t emit, void *closure)
{
    bt_point_t pen = bt_curve_start(curve);
    batten_status_t status = emit(closure, pen, bt_curve_first_parameter(curve));
    bt_span_t span;
    for (size_t cursor = 0; !status && bt_curve_next_span(curve, &cursor, &span);) {
        /* A knot that is repeated more than degree times may leave a gap. */
        bt_point_t start = bt_span_control_point(&span, 0);
        if (curve->knots && bt_distance(pen, start) > bt_span_resolution(&span))
            status = emit(closure, start, span.start);
        if (!status)
            status = bt_flatten_span(&span, tolerance, emit, closure);
        pen = bt_span_control_point(&span, span.degree);
    }
    return status;
}
