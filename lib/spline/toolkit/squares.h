/* Least squares with as many knots as it takes: the one engine behind every approximation. */
#ifndef BT_SQUARES_H
#define BT_SQUARES_H

#include "base/array.h"
#include "spline/cost.h"

/* A point to pass near. */
typedef struct {
    bt_point_t point;
    double source; /* where the source has it */
    double t;      /* where the spline should have it */
                   /* The engine sets the rest. */
    double home;   /* @t before it slid */
    double slack;  /* how near the spline must come */
} bt_sample_t;

typedef struct {
    /* The source, which is sampled further wherever a span of the spline has too few samples. */
    bt_point_t (*point)(const void *closure, double source);
    const void *closure;
    bool source_is_guess; /* only the given samples are data; the source just keeps off wobbles */

    const bt_sample_t *samples; /* at least 2, in order; the spline ends on the first and last */
    size_t sample_count;
    bool shape_only; /* the samples may slide along the spline to where it is nearest */

    int degree;
    double tolerance;
    const double *knots; /* inner knots to start from */
    size_t knot_count;
    const bt_point_t *tangents; /* the derivatives at both ends, or NULL; the degree is 3 or more */
    bool closed;                /* it is to end in the direction that it starts in */
    const bt_point_t *arrival;  /* or else in this one; or NULL */

    bt_meter_t meter;
} bt_squares_t;

/* Fails with BATTEN_ERROR_ARGUMENT if the tolerance is not positive or cannot be met. One that is
 * too fine for the coordinates' precision is widened to that. */
batten_status_t bt_least_squares(bt_arena_t *arena, const bt_squares_t *problem, bt_curve_t *curve,
                                 batten_error_t *error);

/* Adds to *@excess, which starts at 0, what @curve has beyond a generous number of control points
 * for its @problem. Fails once many fits have made far more than they were given. */
batten_status_t bt_check_growth(double *excess, const bt_squares_t *problem,
                                const bt_curve_t *curve, batten_error_t *error);

/* Curves that are fitted one after another, and then made one. All zeros is none. */
typedef struct {
    bt_arena_t arena;
    bt_array_t curves; /* of bt_curve_t */
    double excess;     /* for bt_check_growth() */
} bt_sections_t;

batten_status_t bt_sections_fit(bt_sections_t *sections, const bt_squares_t *problem,
                                batten_error_t *error);

/* Adds @curve as it is. */
batten_status_t bt_sections_add(bt_sections_t *sections, const bt_curve_t *curve,
                                batten_error_t *error);

/* Concatenates the sections, if the work so far has come to a good @status, and frees them. */
batten_status_t bt_sections_finish(bt_sections_t *sections, batten_status_t status,
                                   bt_arena_t *arena, bt_curve_t *result, batten_error_t *error);

/* Fails with BATTEN_ERROR_ARGUMENT unless @tolerance is finite and positive. */
batten_status_t bt_check_tolerance(double tolerance, batten_error_t *error);

/* Calls bt_curve_point(), with the signature that a fit asks of its source. */
bt_point_t bt_curve_source(const void *curve, double t);

#endif
