/* From the bounds that a file gives a face to trim loops in the parameters of its NURBS. */
#ifndef BT_TRIM_H
#define BT_TRIM_H

#include "brep/surfaces.h"

/* One boundary of a face, in space and as pcurves. Either form may be empty. */
typedef struct {
    bt_wire_t model, parametric;
} bt_loop_t;

typedef struct {
    bt_loop_t *loops;
    size_t count;
    bool has_outer;   /* otherwise all the loops are holes */
    bool is_oriented; /* the face is surely on their left */
    bool is_complete; /* they run along every border of the surface that the face reaches */
} bt_face_bounds_t;

/* All of @bounds must have their form in space. There is one trim loop for each, in order, after
 * the sides of the range if there is no outer one; unless this sets *@is_recut. */
batten_status_t bt_trim_face(const bt_brep_t *brep, const bt_basis_surface_t *surface,
                             const bt_face_bounds_t *bounds, bt_path_t *trim, bool *is_recut);

/* Adds to the builder the trim loops that the form of @bounds in space gives, across any seams. */
batten_status_t bt_project_trim(const bt_brep_t *brep, const bt_basis_surface_t *surface,
                                const bt_face_bounds_t *bounds, bool *is_recut);

#endif
