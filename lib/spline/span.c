#include "spline/span.h"

#include "spline/de_boor.h"

static void
copy_points(bt_weighted_t *to, const bt_weighted_t *from, int degree)
{
    for (int i = 0; i <= degree; i++)
        to[i] = from[i];
}

/* Piece @piece of a chain, which needs no arithmetic. */
static void
chain_span(const bt_curve_t *curve, size_t piece, bt_span_t *span)
{
    size_t first = piece * (size_t)curve->degree;
    span->degree = curve->degree;
    span->rational = false;
    span->start = (double)piece;
    span->end = span->start + 1;
    for (int i = 0; i <= curve->degree; i++) {
        double weight = bt_curve_weight(curve, first + (size_t)i);
        span->points[i] = bt_weighted(curve->points[first + (size_t)i], weight);
        span->rational |= weight != 1;
    }
}

void
bt_curve_span(const bt_curve_t *curve, size_t index, bt_span_t *span)
{
    if (!curve->knots) {
        chain_span(curve, index / (size_t)curve->degree - 1, span);
        return;
    }
    bt_de_boor_window_t window;
    bt_curve_window(curve, index, &window);
    bt_window_to_bezier(&window);
    span->degree = curve->degree;
    span->rational = false;
    span->start = curve->knots[index];
    span->end = curve->knots[index + 1];
    for (int i = 0; i <= curve->degree; i++) {
        span->points[i] = window.points[i];
        span->rational |= window.points[i].w != 1;
    }
}

bool
bt_curve_next_span(const bt_curve_t *curve, size_t *cursor, bt_span_t *span)
{
    size_t degree = (size_t)curve->degree;
    if (!curve->knots) {
        if ((*cursor + 1) * degree >= curve->count)
            return false;
        chain_span(curve, (*cursor)++, span);
        return true;
    }
    while (*cursor + degree < curve->count) {
        size_t index = (*cursor)++ + degree;
        if (curve->knots[index] < curve->knots[index + 1]) {
            bt_curve_span(curve, index, span);
            return true;
        }
    }
    return false;
}

bt_point_t
bt_span_point(const bt_span_t *span, double t)
{
    bt_weighted_t p[BATTEN_MAX_DEGREE + 1];
    p[0] = span->points[0];
    copy_points(p, span->points, span->degree);
    for (int left = span->degree; left > 0; left--)
        for (int i = 0; i < left; i++)
            p[i] = bt_weighted_lerp(p[i], p[i + 1], t);
    return bt_unweighted(p[0]);
}

void
bt_span_derivatives(const bt_span_t *span, double t, int order, bt_point_t *result)
{
    bt_de_boor_window_t window;
    window.degree = span->degree;
    copy_points(window.points, span->points, span->degree);
    for (int i = 0; i < 2 * span->degree; i++)
        window.knots[i] = i >= span->degree;
    bt_window_derivatives(&window, t, order, result);
}

/* The halves are the two sides of de Casteljau's triangle. */
void
bt_span_split(const bt_span_t *span, double t, bt_span_t *left, bt_span_t *right)
{
    int degree = span->degree;
    double start = span->start, end = span->end;
    left->degree = right->degree = degree;
    left->rational = right->rational = span->rational;
    left->start = start;
    left->end = right->start = (1 - t) * start + t * end;
    right->end = end;

    bt_weighted_t *p = right->points;
    copy_points(p, span->points, degree);
    left->points[0] = p[0];
    for (int level = 1; level <= degree; level++) {
        for (int i = 0; i <= degree - level; i++)
            p[i] = bt_weighted_lerp(p[i], p[i + 1], t);
        left->points[level] = p[0];
    }
}

void
bt_span_part(const bt_span_t *span, double from, double to, bt_span_t *part)
{
    bt_span_t rest;
    bt_span_split(span, to, part, &rest);
    if (from > 0)
        bt_span_split(part, from / to, &rest, part);
}

void
bt_span_transform(bt_span_t *span, const bt_matrix_t *m)
{
    for (int i = 0; i <= span->degree; i++) {
        bt_weighted_t p = span->points[i];
        span->points[i].x = m->a * p.x + m->c * p.y + m->e * p.w;
        span->points[i].y = m->b * p.x + m->d * p.y + m->f * p.w;
    }
}

bool
bt_span_as_cubic(const bt_span_t *span, bt_point_t cubic[4])
{
    int degree = span->degree;
    if (degree > 3 || (span->rational && degree > 1))
        return false;
    cubic[0] = bt_span_control_point(span, 0);
    cubic[1] = bt_span_control_point(span, 1);
    cubic[2] = bt_span_control_point(span, degree - 1);
    cubic[3] = bt_span_control_point(span, degree);
    if (degree < 3) {
        cubic[1] = bt_add_scaled(cubic[0], bt_sub(cubic[1], cubic[0]), degree / 3.0);
        cubic[2] = bt_add_scaled(cubic[3], bt_sub(cubic[2], cubic[3]), degree / 3.0);
    }
    return true;
}

double
bt_span_resolution(const bt_span_t *span)
{
    double magnitude = 0;
    for (int i = 0; i <= span->degree; i++) {
        bt_point_t p = bt_span_control_point(span, i);
        magnitude = bt_max(fabs(p.x) + fabs(p.y) + fabs(p.z), magnitude);
    }
    /* Past this, the fourth powers in a curvature overflow. */
    return magnitude < 1e60 ? 1e-13 * magnitude : INFINITY;
}
