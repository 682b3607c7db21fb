/* What the files that hide lines share.
 *
 * What can be seen of a line changes only where its image passes that of an edge or a silhouette,
 * or where it goes through a face (Appel, 1967). So:
 *
 *   lines.c       lists the edges, silhouettes and other curves of a view
 *   legs.c        cuts their images into short legs, and finds points on those
 *   contacts.c    finds where legs touch, lie on each other, and cross
 *   occluders.c   tells whether a face is in front of a point
 *   visibility.c  asks that between the crossings
 *   batches.c     shares that out among threads
 *   result.c      cuts the curves
 *
 * An image has x and y in the view, and z towards the eye. It has the parameter of its curve. */
#ifndef BT_SIGHT_H
#define BT_SIGHT_H

#include "view/hidden.h"

#include <stdatomic.h>

/* These are shares of the size of an occurrence. */
#define BT_LEG_FLATNESS 5e-5
#define BT_SIDESTEP 2e-5 /* between a point and the lines of sight that test it */
#define BT_NEARNESS 1e-5 /* at which two things are in one place */

/* Of two lines in one place, the later kind is drawn. */
typedef enum {
    BT_LINE_FREE, /* it bounds no face, so it neither hides nor replaces another */
    BT_LINE_SMOOTH,
    BT_LINE_SILHOUETTE,
    BT_LINE_SHARP,
} bt_line_kind_t;

typedef struct {
    const bt_member_t *member;
    const bt_contour_t *contour; /* NULL for a silhouette */
    bt_curve_t curve;            /* in the part's space */
    bt_curve_t image;
    bt_line_kind_t kind;
    double size, gap; /* that of its occurrence; and how far it strays from its faces */
    bool is_edge_on;  /* a curve whose image is straight */
    bool is_clear;    /* it is nowhere near a face */
    size_t first_leg, leg_count;
    size_t first_stretch, stretch_count;
} bt_line_t;

typedef struct {
    double t;
    bt_point_t point; /* of the image */
} bt_station_t;

/* A few chords of an image, which turn by little. */
typedef struct {
    const bt_line_t *line;
    bt_station_t *stations;
    size_t count; /* of stations */
    bt_box_t box;
    bt_point_t normal; /* in the image, the leg has normal . p from @low to @high */
    double low, high;
    double from, to; /* the parameters between which nothing is known to cover it */
    struct bt_contact *contacts;
} bt_leg_t;

/* A stretch of a leg that another line covers; or, if it has no length, where another ends. */
typedef struct bt_contact {
    double from, to;
    struct bt_contact *next;
} bt_contact_t;

/* A place where what is seen of a leg may change. */
typedef struct {
    double t;
    const bt_leg_t *other; /* that crosses there, as far as their chords tell; or NULL */
    double other_t;
} bt_crossing_t;

typedef struct {
    double from, to;
    bool is_visible;
} bt_stretch_t;

typedef struct {
    const bt_face_index_t *face;
    const bt_occurrence_t *occurrence;
    bool is_cap;
} bt_occluder_t;

typedef struct {
    bt_context_t *context;
    const bt_hiding_t *hiding;
    const bt_assembly_t *assemblies[2]; /* the caps, if any, come first */
    size_t assembly_count;
    bt_affine_t from_view;
    bt_array_t lines, legs, stretches, occluders;
    bt_box_tree_t leg_tree;      /* of those that are not free, at z = 0 */
    bt_box_tree_t occluder_tree; /* of their images */
    const bt_occluder_t *last_occluder;
    double steps;            /* of work that is not yet paid for */
    atomic_llong *allowance; /* in a batch, the steps that all threads have left; otherwise NULL */
    bt_arena_t scratch;
} bt_sight_t;

static inline bt_point_t
bt_flat(bt_point_t point)
{
    return bt_xy(point.x, point.y);
}

static inline double
bt_flat_distance(bt_point_t a, bt_point_t b)
{
    return bt_norm(bt_flat(bt_sub(a, b)));
}

/* The point of the assembly that has the image @point. */
static inline bt_point_t
bt_sight_source(const bt_sight_t *sight, bt_point_t point)
{
    return bt_affine_apply(&sight->from_view, bt_unproject(&sight->hiding->projection, point));
}

/* hidden.c: pays for the steps so far. */
batten_status_t bt_sight_pay(bt_sight_t *sight);
/* The direction from @point, in the assembly's space, to the eye; in perspective, all the way. */
bt_point_t bt_toward_eye(const bt_sight_t *sight, bt_point_t point);

/* lines.c */
batten_status_t bt_list_lines(bt_sight_t *sight);

/* legs.c */
batten_status_t bt_make_legs(bt_sight_t *sight);
/* The point of @leg's image at @t, as far as the chords tell. */
bt_point_t bt_leg_point(const bt_leg_t *leg, double t);
/* Finds the point of the true image that is nearest to @point in x and y, if it is in @reach. */
bool bt_leg_locate(const bt_leg_t *leg, bt_point_t point, double reach, bt_station_t *found);

/* contacts.c */
batten_status_t bt_find_contacts(bt_sight_t *sight);
/* Appends a bt_crossing_t for each line that passes in front of @leg. */
bool bt_find_crossings(bt_sight_t *sight, const bt_leg_t *leg, bt_array_t *crossings);
/* The parameter of @leg at which the true images cross. */
double bt_polish_crossing(const bt_leg_t *leg, const bt_crossing_t *crossing);

/* occluders.c */
batten_status_t bt_list_occluders(bt_sight_t *sight);

typedef struct {
    bool is_hidden;
    bool is_piercing; /* if so, the line has only just gone through a face */
} bt_verdict_t;

/* A point is hidden if the lines of sight on both sides of it are blocked. If the test
 * @is_strict, one is enough, by a face that is well in front. */
bt_verdict_t bt_test_point(bt_sight_t *sight, const bt_line_t *line, double t, bool is_strict);

/* visibility.c: gives each of @count @lines its stretches. */
batten_status_t bt_walk_lines(bt_sight_t *sight, bt_line_t *lines, size_t count);

/* batches.c: does so for all lines. */
batten_status_t bt_find_stretches(bt_sight_t *sight);

/* result.c */
batten_status_t bt_make_visible_tree(const bt_sight_t *sight, bt_group_t **result);

#endif
