/* Changing curves. Each call leaves its original alone and makes a new curve, which the caller
 * frees with batten_curve_destroy(). Each returns BATTEN_ERROR_ARGUMENT, and says why in @error,
 * for a value that is out of range.
 *
 * A tolerance is a distance in the curve's units. One so fine that it would take hundreds of
 * thousands more control points is out of range. */
#ifndef BATTEN_EDIT_H
#define BATTEN_EDIT_H

#include <batten/measure.h>

/* These edits leave the shape as it is. */

/**
 * Inserts @count knots, which lie in the domain, in any order. One that would be repeated more than
 * degree times is left out.
 */
BATTEN_API batten_status_t batten_curve_insert_knots(const batten_curve_t *curve,
                                                     const double *knots, size_t count,
                                                     batten_curve_t **result,
                                                     batten_error_t *error);

/** Inserts a knot in the middle of each span, which brings the polygon about four times closer. */
BATTEN_API batten_status_t batten_curve_refine(const batten_curve_t *curve, batten_curve_t **result,
                                               batten_error_t *error);

/** Repeats each knot degree times, so that the control points are those of Bézier pieces. */
BATTEN_API batten_status_t batten_curve_to_bezier(const batten_curve_t *curve,
                                                  batten_curve_t **result, batten_error_t *error);

/** Raises the degree to @degree, which is at most BATTEN_MAX_DEGREE. */
BATTEN_API batten_status_t batten_curve_elevate(const batten_curve_t *curve, int degree,
                                                batten_curve_t **result, batten_error_t *error);

/** Keeps the part between two parameters, which keep their meaning. Two trims make a split. */
BATTEN_API batten_status_t batten_curve_trim(const batten_curve_t *curve, double from, double to,
                                             batten_curve_t **result, batten_error_t *error);

/** Runs the other way, over the same domain. */
BATTEN_API batten_status_t batten_curve_reverse(const batten_curve_t *curve,
                                                batten_curve_t **result, batten_error_t *error);

/** Moves and scales the parameter so that it runs from @start to @end. */
BATTEN_API batten_status_t batten_curve_reparametrize(const batten_curve_t *curve, double start,
                                                      double end, batten_curve_t **result,
                                                      batten_error_t *error);

/**
 * Adds the length @before at the start and @after at the end; either may be 0. The curve goes on
 * along its tangent if @straight, and otherwise as its end span would, so that a circle stays one.
 */
BATTEN_API batten_status_t batten_curve_extend(const batten_curve_t *curve, double before,
                                               double after, bool straight, batten_curve_t **result,
                                               batten_error_t *error);

/* These edits change the shape by less than a tolerance. */

/** Removes @knot once. Fails if it is no inner knot, or if that would move the curve too far. */
BATTEN_API batten_status_t batten_curve_remove_knot(const batten_curve_t *curve, double knot,
                                                    double tolerance, batten_curve_t **result,
                                                    batten_error_t *error);

/** Removes as many knots as it can. With a @tolerance of 0 those are the ones that do nothing. */
BATTEN_API batten_status_t batten_curve_remove_knots(const batten_curve_t *curve, double tolerance,
                                                     batten_curve_t **result,
                                                     batten_error_t *error);

/**
 * Lowers the degree to @degree, adding knots where they are needed. It undoes an elevation of a
 * curve without weights exactly. A curve of no higher degree is copied.
 */
BATTEN_API batten_status_t batten_curve_reduce(const batten_curve_t *curve, int degree,
                                               double tolerance, batten_curve_t **result,
                                               batten_error_t *error);

/** Makes a curve whose parameter is the length along @curve, so that its speed is about 1. */
BATTEN_API batten_status_t batten_curve_by_length(const batten_curve_t *curve, double tolerance,
                                                  batten_curve_t **result, batten_error_t *error);

/**
 * Makes a cubic of few spans from a dense polyline or spline, keeping the corners that turn by more
 * than @corner_angle radians. A curve that it cannot better comes back less its idle knots.
 */
BATTEN_API batten_status_t batten_curve_simplify(const batten_curve_t *curve, double tolerance,
                                                 double corner_angle, batten_curve_t **result,
                                                 batten_error_t *error);

/* These take a chain: @count curves, each starting where the last ended. If it is @closed, the last
 * ends where the first starts. */

/**
 * Makes one curve of a chain, with @continuity at each joint. Ends that are apart meet half way,
 * and the two sides of a joint that is not smooth enough are bent equally. For C1 and above the
 * parameter of each piece is first scaled to match the speed of the last, and idle knots go.
 */
BATTEN_API batten_status_t batten_curves_join(const batten_curve_t *const *curves, size_t count,
                                              bool closed, batten_continuity_t continuity,
                                              batten_curve_t **result, batten_error_t *error);

/** Receives a chain that lasts for the call. Any status but BATTEN_OK is passed on. */
typedef batten_status_t (*batten_chain_func_t)(void *closure, const batten_curve_t *const *curves,
                                               size_t count, bool closed);

/**
 * Reports the path of a round tool whose centre keeps @distance from a chain in a plane of constant
 * z: to its left, where y is to the left of x, or to its right for a negative distance.
 *
 * Outer corners are passed on arcs. Whatever would come closer to any part of the chain is cut
 * away, so there may be several chains, or none. Lines and circular arcs stay exact.
 *
 * Returns BATTEN_ERROR_ARGUMENT if the path crosses or nears itself too often to be sorted out.
 */
BATTEN_API batten_status_t batten_curves_offset(const batten_curve_t *const *curves, size_t count,
                                                bool closed, double distance, double tolerance,
                                                batten_chain_func_t emit, void *closure,
                                                batten_error_t *error);

typedef struct {
    const batten_curve_t *const *curves;
    size_t count;
    bool closed;
} batten_chain_t;

/** Receives a @chain, which lasts for the call, and the index of the one that it was made from. */
typedef batten_status_t (*batten_outcome_func_t)(void *closure, size_t source,
                                                 const batten_chain_t *chain);

/**
 * Runs together the open @chains that follow each other with their ends within @gap, turning one
 * round where it has to. A run of several curves that comes back to its start is closed.
 */
BATTEN_API batten_status_t batten_chains_link(const batten_chain_t *chains, size_t count,
                                              double gap, batten_outcome_func_t emit, void *closure,
                                              batten_error_t *error);

typedef enum {
    BATTEN_SIDE_OUTSIDE, /* of each closed chain; the left of an open one */
    BATTEN_SIDE_WASTE,   /* outside outlines and inside holes; an open chain stays where it is */
} batten_side_t;

/**
 * As batten_curves_offset(), for all the @chains of a drawing, with a positive @distance towards
 * @side. To allow for a kerf, give the waste side and half its width. After a failure, *@culprit is
 * the index of the chain, unless @culprit is NULL.
 */
BATTEN_API batten_status_t batten_chains_offset(const batten_chain_t *chains, size_t count,
                                                batten_side_t side, double distance,
                                                double tolerance, batten_outcome_func_t emit,
                                                void *closure, size_t *culprit,
                                                batten_error_t *error);

#endif
