/* The one curve type, and its evaluation. */
#ifndef BT_CURVE_H
#define BT_CURVE_H

#include <batten/curve.h>

#include "base/arena.h"
#include "base/vector.h"

/* A NURBS. The struct is a view that is cheap to copy; the arrays belong to an arena, may be shared
 * between curves, and do not change once the curve is in use.
 *
 * The domain runs from knot @degree to knot @count. A periodic curve is stored unclamped, with its
 * first @degree points repeated at the end. */
typedef struct batten_curve {
    int degree;
    size_t count;
    bt_point_t *points; /* not multiplied by the weights */
    double *weights;    /* positive; NULL if all are 1 */
    double *knots;      /* count + degree + 1. NULL makes a chain of (count - 1) / degree Bézier
                         * pieces that share their ends, piece i running from i to i + 1. */
} bt_curve_t;

/* Fails with BATTEN_ERROR_ARGUMENT, saying why, unless @curve is as described above. Everything
 * else in the library takes that for granted. */
batten_status_t bt_curve_validate(const bt_curve_t *curve, batten_error_t *error);

/* The two halves of that check, which surfaces share. @knots and @weights may be NULL. */
batten_status_t bt_validate_knots(int degree, size_t count, const double *knots,
                                  batten_error_t *error);
batten_status_t bt_validate_points(const bt_point_t *points, const double *weights, size_t count,
                                   batten_error_t *error);

/* Gives @curve zeroed arrays, with weights if it is @rational and knots if it has @knots. */
batten_status_t bt_curve_alloc(bt_arena_t *arena, int degree, size_t count, bool rational,
                               bool knots, bt_curve_t *curve);

/* Gives @curve arrays of its own in @arena. */
batten_status_t bt_curve_detach(bt_arena_t *arena, bt_curve_t *curve);

/* Fills in the count + degree + 1 clamped uniform knots on 0..1. */
void bt_clamped_knots(int degree, size_t count, double *knots);

static inline double
bt_curve_weight(const bt_curve_t *curve, size_t index)
{
    return curve->weights ? curve->weights[index] : 1;
}

/* Whether any of @count @weights, which may be NULL, is not 1. */
bool bt_is_rational(const double *weights, size_t count);

/* Knot @index, whether the knots are stored or implied. */
double bt_curve_knot(const bt_curve_t *curve, size_t index);
double bt_curve_first_parameter(const bt_curve_t *curve);
double bt_curve_last_parameter(const bt_curve_t *curve);
bool bt_curve_is_clamped(const bt_curve_t *curve);

/* The index i of the non-empty span with knot i <= @t < knot i + 1. Past either end of the domain
 * it is the span at that end. */
size_t bt_curve_find_span(const bt_curve_t *curve, double t);

/* As batten_curve_point() and batten_curve_derivatives(). */
bt_point_t bt_curve_point(const bt_curve_t *curve, double t);
void bt_curve_derivatives(const bt_curve_t *curve, double t, int order, bt_point_t *result);

bt_point_t bt_curve_start(const bt_curve_t *curve);
bt_point_t bt_curve_end(const bt_curve_t *curve);

/* The point that is a @share of the way through the domain. */
static inline bt_point_t
bt_curve_point_at_share(const bt_curve_t *curve, double share)
{
    return bt_curve_point(curve, (1 - share) * bt_curve_first_parameter(curve) +
                                     share * bt_curve_last_parameter(curve));
}

/* The box around the control points, which holds the curve. */
static inline bt_box_t
bt_curve_control_box(const bt_curve_t *curve)
{
    return bt_box_around(curve->points, curve->count);
}

static inline bt_box_t
bt_curves_control_box(const bt_curve_t *curves, size_t count)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        bt_box_add_box(&box, bt_curve_control_box(&curves[i]));
    return box;
}

/* Returns the distance from @point to the nearer end of @curve. */
static inline double
bt_distance_to_ends(bt_point_t point, const bt_curve_t *curve)
{
    return bt_min(bt_distance(point, bt_curve_start(curve)),
                  bt_distance(point, bt_curve_end(curve)));
}

/* From a cubic's values at 0, 1/3, 2/3 and 1, which are @stride apart, to its Bézier points. */
void bt_values_to_bezier(bt_point_t *points, size_t stride);

/* Grows @box to just hold the image of @curve under @matrix. */
void bt_curve_add_bounds(const bt_curve_t *curve, const bt_matrix_t *matrix, bt_box_t *box);

#endif
