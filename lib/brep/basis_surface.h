/* The surfaces of ISO 10303-42 that have no end or no natural seam, cut to suit one face. */
#ifndef BT_BASIS_SURFACE_H
#define BT_BASIS_SURFACE_H

#include "brep/basis_curve.h"
#include "brep/trim.h"

/* What a surface must cover: loops in space, or else a box of the standard's parameters. */
typedef struct {
    const bt_face_bounds_t *bounds;
    bt_box_t parameters;
    double offset; /* by which the surface is to be moved along its normal */
} bt_extent_t;

/* In each of these, u cross v points the way that the standard's normal does. */

/* The standard's u is the angle about the axis. @to_rails takes its parameters to the rails'. A
 * torus that crosses its axis gives the part that the loops are on, with its normal outwards. */
batten_status_t bt_cut_analytic(const bt_brep_t *brep, bt_analytic_t shape, bt_extent_t extent,
                                bt_basis_surface_t *surface, bt_affine_t *to_rails);

/* A curve that is swept, and the part of it if that is known. */
typedef struct {
    bt_basis_curve_t basis;
    bool is_trimmed;
    double from, to;
} bt_profile_t;

/* Both return BATTEN_ERROR_ARGUMENT if the surface has no area. */

/* profile(u) + v vector */
batten_status_t bt_cut_extrusion(const bt_brep_t *brep, bt_profile_t profile, bt_point_t vector,
                                 bt_extent_t extent, bt_basis_surface_t *surface);
/* profile(v), turned by u about the z axis of @frame */
batten_status_t bt_cut_revolution(const bt_brep_t *brep, bt_profile_t profile,
                                  const bt_affine_t *frame, bt_extent_t extent,
                                  bt_basis_surface_t *surface);

/* Gives a surface that has just been made its whole domain as range, and moves it by @offset. */
batten_status_t bt_finish_surface(const bt_brep_t *brep, double offset,
                                  bt_basis_surface_t *surface);

/* The image of @pcurve, which is in the parameters of the rails. It is exact on a plane and along
 * an isoline. Returns BATTEN_ERROR_ARGUMENT if it is not continuous. */
batten_status_t bt_lift_pcurve(const bt_brep_t *brep, const bt_basis_surface_t *surface,
                               const bt_curve_t *pcurve, bt_curve_t *curve);

/* The plane of a polygon, whose normal has it on the left. Returns false if it has no area. */
bool bt_plane_of_loop(const bt_wire_t *loop, bt_affine_t *frame);

#endif
