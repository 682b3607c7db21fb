/* Measuring a curve. A parameter outside the domain is held to it. */
#ifndef BATTEN_MEASURE_H
#define BATTEN_MEASURE_H

#include <batten/curve.h>

/**
 * Stores in @values the degree + 1 basis functions that may be other than 0 at @t, and returns the
 * index of the control point that the first belongs to. They include the weights, and add up to 1.
 */
BATTEN_API size_t batten_curve_basis(const batten_curve_t *curve, double t,
                                     double values[BATTEN_MAX_DEGREE + 1]);

/**
 * The basis function of the control point at @index, which must be in range. Here @t is not held to
 * the domain, since the functions of an unclamped curve reach past it, except where there are
 * weights.
 */
BATTEN_API double batten_curve_basis_function(const batten_curve_t *curve, size_t index, double t);

/** The length of @curve between two parameters, to about 12 digits. */
BATTEN_API double batten_curve_length(const batten_curve_t *curve, double from, double to);

/**
 * Stores in @parameters, which may be @lengths, where @curve has run each of @count @lengths from
 * its start. Equal steps of length give motion at constant speed.
 */
BATTEN_API batten_status_t batten_curve_locate(const batten_curve_t *curve, const double *lengths,
                                               size_t count, double *parameters,
                                               batten_error_t *error);

/** The parameter of the point that is nearest to @point, over the whole of @curve. */
BATTEN_API double batten_curve_nearest(const batten_curve_t *curve, batten_point_t point);

/** Three unit vectors at right angles, with binormal = tangent x normal. */
typedef struct {
    batten_point_t point, tangent, normal, binormal;
    double curvature; /* 1 / radius, never negative; 0 where the curve is at rest */
    double torsion;
} batten_frame_t;

/**
 * The Frenet frame at @t, whose normal points to the centre of curvature, and so flips at an
 * inflection. Where the curve is straight the normal points to its left, seen from above.
 */
BATTEN_API batten_frame_t batten_curve_frame(const batten_curve_t *curve, double t);

/**
 * Stores the rotation-minimising frame at each of @count @parameters, which is quickest if they are
 * in order. It is the Frenet frame at the start of the curve, and never turns about the tangent.
 */
BATTEN_API void batten_curve_steady_frames(const batten_curve_t *curve, const double *parameters,
                                           size_t count, batten_frame_t *frames);

/**
 * Finds the convex hull of the control points as seen from above, which holds the curve. Stores its
 * corners anticlockwise in @corners, which has room for every control point, and their number in
 * @count.
 */
BATTEN_API batten_status_t batten_curve_hull(const batten_curve_t *curve, batten_point_t *corners,
                                             size_t *count, batten_error_t *error);

/** How smoothly two pieces meet. Each implies those before it, except that G2 may not be C1. */
typedef enum {
    BATTEN_CONTINUITY_NONE, /* there is a gap */
    BATTEN_CONTINUITY_C0,   /* a corner */
    BATTEN_CONTINUITY_G1,   /* the same direction */
    BATTEN_CONTINUITY_C1,   /* the same velocity */
    BATTEN_CONTINUITY_G2,   /* the same direction and centre of curvature */
    BATTEN_CONTINUITY_C2,   /* the same velocity and acceleration */
} batten_continuity_t;

/** "none", "C0", "G1", "C1", "G2" or "C2". */
BATTEN_API const char *batten_continuity_name(batten_continuity_t continuity);

/** The best continuity that holds, to one part in a million, at the parameter @t. */
BATTEN_API batten_continuity_t batten_curve_continuity(const batten_curve_t *curve, double t);

/** The same where @before ends and @after starts. They may be one closed curve. */
BATTEN_API batten_continuity_t batten_joint_continuity(const batten_curve_t *before,
                                                       const batten_curve_t *after);

#endif
