/* Contours of curves, and a builder that makes them with pen movements. */
#ifndef BT_PATH_H
#define BT_PATH_H

#include "base/array.h"
#include "spline/conic.h"

/* One or more curves, each starting where the last ended. A closed contour also ends where it
 * starts: its closing line is one of its curves. Where CAD data leaves small gaps instead, they are
 * drawn as lines. A dot is a line of no length. */
typedef struct {
    bt_curve_t *curves;
    size_t count;
    bool closed;
} bt_contour_t;

typedef struct {
    bt_contour_t *contours;
    size_t count;
} bt_path_t;

/* Makes @contour from the images of @count curves, at least one, sharing none of their memory. If
 * it is @closed and they do not meet, a line closes it. */
batten_status_t bt_contour_copy(bt_arena_t *arena, const bt_curve_t *const *curves, size_t count,
                                bool closed, bt_matrix_t matrix, bt_contour_t *contour);

/* Makes @path a single contour of a copy of @count curves. */
batten_status_t bt_path_from_curves(bt_arena_t *arena, const bt_curve_t *curves, size_t count,
                                    bool closed, bt_path_t *path);

batten_status_t bt_path_from_rect(bt_arena_t *arena, bt_rect_t rect, bt_path_t *path);

/* @result may be @path. */
batten_status_t bt_path_transform(bt_arena_t *arena, const bt_path_t *path, const bt_affine_t *map,
                                  bt_path_t *result);

/* The same curves the other way round. @result may be @contour. */
batten_status_t bt_contour_reverse(bt_arena_t *arena, const bt_contour_t *contour,
                                   bt_contour_t *result);

/* Roughly the area that @contour encloses in the xy plane: positive if it turns x towards y. */
double bt_contour_area(const bt_contour_t *contour);

/* The box around the control points, which holds the path. */
bt_box_t bt_path_control_box(const bt_path_t *path);

/* Grows @box to just hold the image of @path under @matrix. */
void bt_path_add_bounds(const bt_path_t *path, const bt_matrix_t *matrix, bt_box_t *box);

/* Starts as {.arena = arena}, and is best kept for many paths. Pieces of one degree in a row become
 * one Bézier chain. A failed allocation sticks, and bt_builder_finish() reports it. */
typedef struct {
    bt_arena_t *arena;
    bt_point_t start;   /* of the contour */
    bt_point_t current; /* the pen */
    int chain_degree;
    bt_array_t chain, curves, contours;
    bool failed;
} bt_builder_t;

/* Ends the contour. One that was only a move is dropped. */
void bt_builder_move(bt_builder_t *builder, bt_point_t to);
void bt_builder_line(bt_builder_t *builder, bt_point_t to);
void bt_builder_quadratic(bt_builder_t *builder, bt_point_t control, bt_point_t to);
void bt_builder_cubic(bt_builder_t *builder, bt_point_t first, bt_point_t second, bt_point_t to);
/* Adds @arc, with its ends put exactly at the pen and at @to. */
void bt_builder_arc(bt_builder_t *builder, const bt_arc_t *arc, bt_point_t to);
/* Adds a curve that is already in the arena, as it is. If it is the first, the contour starts where
 * it does. */
void bt_builder_curve(bt_builder_t *builder, const bt_curve_t *curve);
/* Draws a line back to the start, unless the pen is there to within rounding, and ends the contour
 * as closed. */
void bt_builder_close(bt_builder_t *builder);
void bt_builder_rect(bt_builder_t *builder, bt_rect_t rect);

/* Hands over the path, which may have no contour, and is ready for the next. */
batten_status_t bt_builder_finish(bt_builder_t *builder, bt_path_t *path);
void bt_builder_release(bt_builder_t *builder);

#endif
