/* A span as few cubics. Each keeps the span's tangents at its ends, and only the lengths of its two
 * handles are chosen, which makes the error fall with the sixth power of the length. */
#include "spline/flatten.h"

enum {
    MOST_SAMPLES = 12 + 4 * BATTEN_MAX_DEGREE,
    FITTING_ROUNDS = 6,
    MOST_HALVINGS = 48,
};

/* The error is sampled, so it must stay this far inside the tolerance. */
static const double safety = 0.8;

typedef struct {
    double tolerance;
    batten_cubic_func_t emit;
    void *closure;
} converter_t;

/* The middle weight of a rational quadratic whose end weights are made 1. Below 1 it is an arc of
 * an ellipse, and this is the cosine of half its angle. */
static double
conic_weight(const bt_span_t *span)
{
    return span->points[1].w / sqrt(span->points[0].w * span->points[2].w);
}

/* The cubic that shares the conic's ends, tangents and middle. */
static batten_status_t
emit_conic(const converter_t *c, const bt_span_t *span)
{
    double weight = conic_weight(span), handle = 4 * weight / (3 * (1 + weight));
    bt_point_t from = bt_span_control_point(span, 0), corner = bt_span_control_point(span, 1),
               to = bt_span_control_point(span, 2);
    const bt_point_t cubic[] = {from, bt_add_scaled(from, bt_sub(corner, from), handle),
                                bt_add_scaled(to, bt_sub(corner, to), handle), to};
    return c->emit(c->closure, cubic);
}

/* The longest radius of the ellipse, from two conjugate ones. */
static double
major_radius(const bt_span_t *span, double cosine)
{
    bt_point_t from = bt_span_control_point(span, 0), to = bt_span_control_point(span, 2);
    bt_point_t rise = bt_sub(bt_span_control_point(span, 1), bt_lerp(from, to, 0.5));
    double sine2 = 1 - cosine * cosine;
    bt_point_t u = bt_scale(bt_sub(to, from), 0.5 / sqrt(sine2)),
               v = bt_scale(rise, cosine / sine2);
    double uu = bt_dot(u, u), vv = bt_dot(v, v);
    return sqrt((uu + vv) / 2 + hypot((uu - vv) / 2, bt_dot(u, v)));
}

/* On an arc of angle 4 a, that cubic is off by at most (2/27) sin⁶ a / cos² a of the radius. */
static int
count_arc_pieces(double half_angle, double relative_tolerance)
{
    int pieces = 1;
    for (;; pieces++) {
        double sine = sin(half_angle / (2 * pieces)), s2 = sine * sine;
        if (!(2.0 / 27 * s2 * s2 * s2 / (1 - s2) > relative_tolerance))
            return pieces;
    }
}

static batten_status_t
convert_arc(const converter_t *c, const bt_span_t *span)
{
    double cosine = conic_weight(span), half_angle = acos(cosine);
    int pieces = count_arc_pieces(half_angle, c->tolerance / major_radius(span, cosine));
    double skew = sqrt(span->points[0].w / span->points[2].w), from = 0;

    batten_status_t status = BATTEN_OK;
    for (int i = 1; !status && i <= pieces; i++) {
        /* With equal end weights, the parameter is linear in the tangent of half the angle. */
        double even = (1 + tan(half_angle * ((double)i / pieces - 0.5)) / tan(half_angle / 2)) / 2;
        double to = i < pieces ? skew * even / (1 - even + skew * even) : 1;
        bt_span_t part;
        bt_span_part(span, from, to, &part);
        status = emit_conic(c, &part);
        from = to;
    }
    return status;
}

/* A cubic from the origin to @end, being fitted to samples of a span. */
typedef struct {
    bt_point_t end, tangents[2]; /* unit vectors, pointing inwards */
    double handles[2];
    int count;
    bt_point_t samples[MOST_SAMPLES];
    double at[MOST_SAMPLES]; /* the cubic's parameter nearest to each sample */
} fit_t;

/* The unit vector from one end towards the first control point that is apart from it. */
static bt_point_t
inward_tangent(const bt_span_t *span, int end, int step)
{
    double least = bt_span_resolution(span);
    bt_point_t from = bt_span_control_point(span, end), leg = {0};
    for (int i = 1; i <= span->degree && !(bt_norm(leg) > least); i++)
        leg = bt_sub(bt_span_control_point(span, end + i * step), from);
    return bt_normalize(leg);
}

/* Samples crowd towards the ends, where a span can hide a hook. Their first parameters go by
 * length. */
static void
start_fit(const bt_span_t *span, fit_t *fit)
{
    bt_point_t origin = bt_span_control_point(span, 0), last = {0};
    fit->end = bt_sub(bt_span_control_point(span, span->degree), origin);
    fit->tangents[0] = inward_tangent(span, 0, 1);
    fit->tangents[1] = inward_tangent(span, span->degree, -1);
    fit->count = 12 + 4 * span->degree;

    double length = 0;
    for (int i = 0; i < fit->count; i++) {
        double even = (i + 1.0) / (fit->count + 1);
        fit->samples[i] = bt_sub(bt_span_point(span, even * even * (3 - 2 * even)), origin);
        fit->at[i] = length += bt_distance(fit->samples[i], last);
        last = fit->samples[i];
    }
    length += bt_distance(fit->end, last);
    for (int i = 0; i < fit->count; i++)
        fit->at[i] = bt_clamp(fit->at[i] / length, 0, 1);
    fit->handles[0] = fit->handles[1] = length / 3;
}

/* The point of the cubic at @t, and its @velocity. */
static bt_point_t
fit_point(const fit_t *fit, double t, bt_point_t *velocity)
{
    bt_point_t first = bt_scale(fit->tangents[0], fit->handles[0]);
    bt_point_t second = bt_add_scaled(fit->end, fit->tangents[1], fit->handles[1]);
    bt_point_t middle = bt_lerp(first, second, t);
    bt_point_t from = bt_lerp(bt_scale(first, t), middle, t);
    bt_point_t to = bt_lerp(middle, bt_lerp(second, fit->end, t), t);
    *velocity = bt_scale(bt_sub(to, from), 3);
    return bt_lerp(from, to, t);
}

/* Moves each parameter towards its sample's foot on the cubic. Returns the largest distance, or
 * infinity if a stretch of the cubic is left without samples: it could hold a loop. */
static double
project_samples(fit_t *fit)
{
    double worst = 0, before = 0, longest_gap = 5.0 / fit->count;
    for (int i = 0; i < fit->count; i++) {
        bt_point_t velocity, miss;
        for (int step = 0; step < 2; step++) {
            miss = bt_sub(fit->samples[i], fit_point(fit, fit->at[i], &velocity));
            double move = bt_dot(miss, velocity) / (bt_dot(velocity, velocity) + 1e-300);
            fit->at[i] = bt_clamp(fit->at[i] + move, before, 1);
        }
        miss = bt_sub(fit->samples[i], fit_point(fit, fit->at[i], &velocity));
        worst = fit->at[i] - before > longest_gap ? INFINITY : bt_max(worst, bt_norm(miss));
        before = fit->at[i];
    }
    return 1 - before > longest_gap ? INFINITY : worst;
}

static bt_point_t
part_across(bt_point_t vector, bt_point_t unit)
{
    return bt_add_scaled(vector, unit, -bt_dot(vector, unit));
}

/* One Gauss-Newton step on the distances across the cubic. No handle may reverse. */
static void
improve_handles(fit_t *fit)
{
    double aa = 1e-12, ab = 0, bb = 1e-12, am = 0, bm = 0;
    for (int i = 0; i < fit->count; i++) {
        double t = fit->at[i], s = 1 - t;
        bt_point_t velocity, miss = bt_sub(fit->samples[i], fit_point(fit, t, &velocity));
        bt_point_t along = bt_normalize(velocity);
        bt_point_t a = bt_scale(part_across(fit->tangents[0], along), 3 * s * s * t);
        bt_point_t b = bt_scale(part_across(fit->tangents[1], along), 3 * s * t * t);
        aa += bt_dot(a, a);
        ab += bt_dot(a, b);
        bb += bt_dot(b, b);
        am += bt_dot(a, miss);
        bm += bt_dot(b, miss);
    }
    double determinant = aa * bb - ab * ab;
    const double changes[] = {(am * bb - bm * ab) / determinant, (bm * aa - am * ab) / determinant};
    for (int i = 0; i < 2; i++)
        fit->handles[i] =
            bt_clamp(fit->handles[i] + changes[i], fit->handles[i] / 3, fit->handles[i] * 2);
}

/* Stores a fit in @cubic, and returns whether it is within @tolerance. */
static bool
fit_cubic(const bt_span_t *span, double tolerance, bt_point_t cubic[4])
{
    fit_t fit;
    start_fit(span, &fit);
    bool fits = project_samples(&fit) <= safety * tolerance;
    for (int round = 0; !fits && round < FITTING_ROUNDS; round++) {
        improve_handles(&fit);
        fits = project_samples(&fit) <= safety * tolerance;
    }
    cubic[0] = bt_span_control_point(span, 0);
    cubic[3] = bt_span_control_point(span, span->degree);
    cubic[1] = bt_add_scaled(cubic[0], fit.tangents[0], fit.handles[0]);
    cubic[2] = bt_add_scaled(cubic[3], fit.tangents[1], fit.handles[1]);
    return fits;
}

/* Whether the control points crowd so close that any cubic among them will do. */
static bool
is_speck(const bt_span_t *span, double tolerance)
{
    for (int i = 1; i <= span->degree; i++)
        if (bt_distance(bt_span_control_point(span, i), bt_span_control_point(span, 0)) >
            tolerance / 2)
            return false;
    return true;
}

/* Uneven weights crowd a span into a short stretch of its parameter, between samples. */
static bool
has_even_weights(const bt_span_t *span)
{
    double low = INFINITY, high = 0;
    for (int i = 0; i <= span->degree; i++) {
        low = bt_min(span->points[i].w, low);
        high = bt_max(span->points[i].w, high);
    }
    return high <= 16 * low;
}

/* Makes the end weights 1, which changes the parameter but not the shape. */
static void
balance_weights(bt_span_t *span)
{
    double ratio = pow(span->points[0].w / span->points[span->degree].w, 1.0 / span->degree);
    double factor = 1 / span->points[0].w;
    for (int i = 0; span->rational && i <= span->degree; i++) {
        span->points[i] = bt_weighted(bt_unweighted(span->points[i]), span->points[i].w * factor);
        factor *= ratio;
    }
}

static batten_status_t
convert_by_fitting(const converter_t *c, bt_span_t *span, int depth)
{
    bt_point_t cubic[4];
    balance_weights(span);
    bool fits = fit_cubic(span, c->tolerance, cubic) && has_even_weights(span);
    if (fits || depth == 0 || is_speck(span, c->tolerance))
        return c->emit(c->closure, cubic);

    bt_span_t left;
    bt_span_split(span, 0.5, &left, span);
    batten_status_t status = convert_by_fitting(c, &left, depth - 1);
    return status ? status : convert_by_fitting(c, span, depth - 1);
}

batten_status_t
bt_span_to_cubics(const bt_span_t *span, double tolerance, batten_cubic_func_t emit, void *closure)
{
    bt_point_t cubic[4];
    if (bt_span_as_cubic(span, cubic))
        return emit(closure, cubic);

    converter_t c = {bt_max(tolerance, 10 * bt_span_resolution(span)), emit, closure};
    if (span->degree == 2 && conic_weight(span) > 1e-3 && conic_weight(span) < 1 - 1e-9)
        return convert_arc(&c, span);
    bt_span_t copy = *span;
    return convert_by_fitting(&c, &copy, MOST_HALVINGS);
}
