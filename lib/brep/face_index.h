/* A face made ready for questions: what a ray hits, and which point is nearest.
 *
 * A coarse grid only tells where to look. The answers are found on the true surface. */
#ifndef BT_FACE_INDEX_H
#define BT_FACE_INDEX_H

#include "brep/tessellate.h"
#include "planar/box_tree.h"

/* The caller sets either the first two members or the next three, and leaves the rest zero. */
typedef struct {
    const bt_surface_t *surface;
    const bt_path_t *trim;

    const bt_point_t *points;
    const size_t *corners; /* three for each triangle */
    size_t count;          /* of triangles; or, once indexed, of @cells */

    bt_surface_grid_t grid;
    size_t *cells;      /* those of the grid that have some of the face */
    bt_box_tree_t tree; /* of the cells or triangles, unless they are few */
    bt_box_t box;
    bool is_flat;
} bt_face_index_t;

/* A box that is about the size of the face, and takes little time to find. */
bt_box_t bt_face_rough_box(const bt_face_index_t *face);

/* The trim loops are followed to within about @tolerance. @face is to be released even after a
 * failure. */
batten_status_t bt_face_index(bt_context_t *context, bt_arena_t *arena, double tolerance,
                              bt_face_index_t *face);
void bt_face_index_release(bt_face_index_t *face);

/* Whether the point with the parameters @at is on the face. */
bool bt_face_holds(const bt_face_index_t *face, bt_point_t at);

/* A line of sight that passes beside its subject. */
typedef struct {
    bt_point_t origin, direction; /* a unit vector, towards the eye */
    double length;                /* nothing further counts */
    bt_point_t subject;
    double slack; /* a face counts only if the subject is this far behind its tangent plane */
} bt_ray_t;

typedef struct {
    double distance; /* along the ray */
    bt_point_t normal;
} bt_hit_t;

/* Each of these adds the work that it does to *@steps. */

/* Finds any place where @face blocks @ray. */
bool bt_face_blocks(const bt_face_index_t *face, const bt_ray_t *ray, bt_hit_t *hit, double *steps);

typedef struct {
    bt_point_t at; /* the parameters */
    bt_point_t point, slopes[2];
} bt_face_point_t;

/* Finds the nearest point of the surface on or just around @face, if one is within @reach. */
bool bt_face_nearest(const bt_face_index_t *face, bt_point_t point, double reach,
                     bt_face_point_t *foot, double *steps);

/* The step in the parameters that comes nearest to a step of @offset from @foot. */
bt_point_t bt_parameter_step(const bt_face_point_t *foot, bt_point_t offset);

/* For the files that answer those questions. */

/* The corners of a cell, anticlockwise in (u, v) from its first. */
static inline void
bt_cell_corners(const bt_surface_grid_t *grid, size_t cell, size_t corners[4])
{
    size_t row = grid->count[BT_U];
    corners[0] = cell;
    corners[1] = cell + 1;
    corners[2] = cell + 1 + row;
    corners[3] = cell + row;
}

/* Offers @found the number of each cell or triangle whose box @may_match, and perhaps others, until
 * it returns false. Returns false if it did. */
bool bt_face_search(const bt_face_index_t *face, bt_may_match_func_t may_match,
                    bt_found_func_t found, void *closure, double *steps);

#endif
