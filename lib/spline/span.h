/* One polynomial or rational Bézier piece of a curve. */
#ifndef BT_SPAN_H
#define BT_SPAN_H

#include "spline/curve.h"

/* A point multiplied by its weight, and the weight. */
typedef struct {
    double x, y, z, w;
} bt_weighted_t;

static inline bt_weighted_t
bt_weighted(bt_point_t point, double weight)
{
    return (bt_weighted_t){point.x * weight, point.y * weight, point.z * weight, weight};
}

static inline bt_point_t
bt_unweighted(bt_weighted_t a)
{
    return (bt_point_t){a.x / a.w, a.y / a.w, a.z / a.w};
}

static inline bt_weighted_t
bt_weighted_lerp(bt_weighted_t a, bt_weighted_t b, double t)
{
    double s = 1 - t;
    return (bt_weighted_t){s * a.x + t * b.x, s * a.y + t * b.y, s * a.z + t * b.z,
                           s * a.w + t * b.w};
}

/* Its own parameter runs from 0 to 1. It is large, so pass it by pointer. */
typedef struct {
    int degree;
    bool rational;     /* if not, every weight is exactly 1 */
    double start, end; /* the curve's parameter at its ends */
    bt_weighted_t points[BATTEN_MAX_DEGREE + 1];
} bt_span_t;

/* Walks the non-empty spans in order; *@cursor starts at 0. Returns false after the last.
 *
 *     bt_span_t span;
 *     for (size_t cursor = 0; bt_curve_next_span(curve, &cursor, &span);)
 */
bool bt_curve_next_span(const bt_curve_t *curve, size_t *cursor, bt_span_t *span);

/* The span at an @index from bt_curve_find_span(). */
void bt_curve_span(const bt_curve_t *curve, size_t index, bt_span_t *span);

static inline bt_point_t
bt_span_control_point(const bt_span_t *span, int index)
{
    bt_weighted_t p = span->points[index];
    return span->rational ? bt_unweighted(p) : (bt_point_t){p.x, p.y, p.z};
}

/* Evaluates @span by de Casteljau's algorithm. */
bt_point_t bt_span_point(const bt_span_t *span, double t);

/* The point and its first @order derivatives by the span's own parameter. */
void bt_span_derivatives(const bt_span_t *span, double t, int order, bt_point_t *result);

/* Either half may be @span itself. */
void bt_span_split(const bt_span_t *span, double t, bt_span_t *left, bt_span_t *right);

/* The part from @from to @to, where 0 <= from < to <= 1. */
void bt_span_part(const bt_span_t *span, double from, double to, bt_span_t *part);

void bt_span_transform(bt_span_t *span, const bt_matrix_t *matrix);

/* Stores the cubic that is the same curve, if @span is a line or a polynomial of degree 3 or less.
 */
bool bt_span_as_cubic(const bt_span_t *span, bt_point_t cubic[4]);

/* The least distance that arithmetic on the span's coordinates can be trusted to resolve. */
double bt_span_resolution(const bt_span_t *span);

#endif
