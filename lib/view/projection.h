/* Projecting a tree: its control points are mapped, so curves stay exact. */
#ifndef BT_PROJECTION_H
#define BT_PROJECTION_H

#include "base/context.h"
#include "model/viewport.h"

typedef struct {
    bt_arena_t *arena;
    bt_affine_t view; /* from the model to the view, with the target at the origin */
    double distance;  /* from the target to the eye; 0 for a parallel view */
    bt_point_t shift; /* is added last */
    bool is_flat;     /* every image has z = 0 */
} bt_projection_t;

bt_point_t bt_project_point(const bt_projection_t *projection, bt_point_t point);
/* The point of the view, before perspective, that has the image @image. */
bt_point_t bt_unproject(const bt_projection_t *projection, bt_point_t image);

bt_plane_t bt_project_plane(const bt_projection_t *projection, const bt_plane_t *plane);

/* The image of @curve, which @map takes to the model. Both have the same parameter at each point.
 */
batten_status_t bt_project_curve(const bt_projection_t *projection, const bt_affine_t *map,
                                 const bt_curve_t *curve, bt_curve_t *image);

batten_status_t bt_project_tree(const bt_projection_t *projection, const bt_group_t *root,
                                bt_group_t **result);

/* Replaces each viewport under @root by what it shows of @model, which may be NULL. If there is
 * none, the result is @root itself. */
batten_status_t bt_resolve_viewports(bt_context_t *context, bt_arena_t *arena,
                                     const bt_group_t *model, bt_group_t *root,
                                     bt_group_t **result);

#endif
