/* The tight box around a curve. */
#include "spline/span.h"

/* Halving brings a hull four times closer, so this is ample for the precision of a double. */
enum {
    MOST_HALVINGS = 48
};

/* Stores two parameters in 0..1, among which are the roots there of the quadratic with these Bézier
 * coefficients. These forms of the roots of a t² + 2 b t + c do not cancel. */
static void
find_roots(double c, double middle, double last, double roots[2])
{
    double b = middle - c, a = last - middle - b;
    double q = -(b + copysign(sqrt(bt_max(b * b - a * c, 0)), b));
    roots[0] = bt_clamp(q / a, 0, 1);
    roots[1] = bt_clamp(c / q, 0, 1);
}

/* Widens *@low..*@high, which holds @p0 and @p3, to hold the cubic on these coordinates. */
static void
add_cubic_extrema(double p0, double p1, double p2, double p3, double *low, double *high)
{
    if (bt_min(p1, p2) >= *low && bt_max(p1, p2) <= *high)
        return;
    double roots[2];
    find_roots(p1 - p0, p2 - p1, p3 - p2, roots);
    for (int i = 0; i < 2; i++) {
        double t = roots[i], s = 1 - t;
        double value = p0 + t * (3 * s * (s * (p1 - p0) + t * (p2 - p0)) + t * t * (p3 - p0));
        *low = bt_min(t < 1 ? value : p3, *low);
        *high = bt_max(t < 1 ? value : p3, *high);
    }
}

/* The same for a conic, whose derivative has a quadratic as its numerator. */
static void
add_conic_extrema(double p0, double p1, double p2, const double w[3], double *low, double *high)
{
    if (p1 >= *low && p1 <= *high)
        return;
    double roots[2];
    find_roots(w[0] * w[1] * (p1 - p0), w[0] * w[2] * (p2 - p0) / 2, w[1] * w[2] * (p2 - p1),
               roots);
    for (int i = 0; i < 2; i++) {
        double t = roots[i], s = 1 - t, middle = 2 * s * t * w[1], last = t * t * w[2];
        double value =
            p0 + (middle * (p1 - p0) + last * (p2 - p0)) / (s * s * w[0] + middle + last);
        *low = bt_min(t < 1 ? value : p2, *low);
        *high = bt_max(t < 1 ? value : p2, *high);
    }
}

static void
add_conic(const bt_span_t *span, bt_box_t *box)
{
    const bt_weighted_t *q = span->points;
    const bt_point_t p[] = {bt_unweighted(q[0]), bt_unweighted(q[1]), bt_unweighted(q[2])};
    const double w[] = {q[0].w / q[1].w, 1, q[2].w / q[1].w};
    bt_box_add(box, p[0]);
    bt_box_add(box, p[2]);
    add_conic_extrema(p[0].x, p[1].x, p[2].x, w, &box->low.x, &box->high.x);
    add_conic_extrema(p[0].y, p[1].y, p[2].y, w, &box->low.y, &box->high.y);
    add_conic_extrema(p[0].z, p[1].z, p[2].z, w, &box->low.z, &box->high.z);
}

static void
add_cubic(const bt_point_t p[4], bt_box_t *box)
{
    bt_box_add(box, p[0]);
    bt_box_add(box, p[3]);
    add_cubic_extrema(p[0].x, p[1].x, p[2].x, p[3].x, &box->low.x, &box->high.x);
    add_cubic_extrema(p[0].y, p[1].y, p[2].y, p[3].y, &box->low.y, &box->high.y);
    add_cubic_extrema(p[0].z, p[1].z, p[2].z, p[3].z, &box->low.z, &box->high.z);
}

static double
largest(bt_point_t p)
{
    return bt_max(p.x, bt_max(p.y, p.z));
}

/* How far the control points reach out of @box. */
static double
overhang(const bt_span_t *span, const bt_box_t *box)
{
    double most = 0;
    for (int i = 0; i <= span->degree; i++) {
        bt_point_t p = bt_span_control_point(span, i);
        most = bt_max(bt_max(largest(bt_sub(p, box->high)), largest(bt_sub(box->low, p))), most);
    }
    return most;
}

/* @box holds the ends of @span. Only the few parts that hold an extremum are halved again. */
static void
add_by_halving(const bt_span_t *span, double slack, int depth, bt_box_t *box)
{
    if (depth == 0 || !(overhang(span, box) > slack))
        return;
    bt_span_t left, right;
    bt_span_split(span, 0.5, &left, &right);
    bt_box_add(box, bt_span_control_point(&right, 0));
    add_by_halving(&left, slack, depth - 1, box);
    add_by_halving(&right, slack, depth - 1, box);
}

/* Works from the span's start, so that precision follows its size and not its place. */
static void
add_any_span(bt_span_t *span, bt_box_t *box)
{
    bt_point_t origin = bt_span_control_point(span, 0);
    bt_box_add(box, origin);
    bt_box_add(box, bt_span_control_point(span, span->degree));
    if (!(overhang(span, box) > 0))
        return;

    double size = 0;
    for (int i = 0; i <= span->degree; i++) {
        bt_point_t offset = bt_sub(bt_span_control_point(span, i), origin);
        span->points[i] = bt_weighted(offset, span->points[i].w);
        size = bt_max(bt_norm(offset), size);
    }
    bt_box_t known = {bt_sub(box->low, origin), bt_sub(box->high, origin)};
    add_by_halving(span, 1e-13 * size, MOST_HALVINGS, &known);
    bt_box_add_box(box, (bt_box_t){bt_add(known.low, origin), bt_add(known.high, origin)});
}

void
bt_curve_add_bounds(const bt_curve_t *curve, const bt_matrix_t *matrix, bt_box_t *box)
{
    if (curve->degree == 1 && !curve->knots) {
        for (size_t i = 0; i < curve->count; i++)
            bt_box_add(box, bt_matrix_apply(matrix, curve->points[i]));
        return;
    }
    bt_span_t span;
    for (size_t cursor = 0; bt_curve_next_span(curve, &cursor, &span);) {
        bt_point_t cubic[4];
        bt_span_transform(&span, matrix);
        if (bt_span_as_cubic(&span, cubic))
            add_cubic(cubic, box);
        else if (span.degree == 2)
            add_conic(&span, box);
        else
            add_any_span(&span, box);
    }
}
