/* Curve and surface entities as NURBS. Everything is made in the reader's scratch arena, in the
 * file's unit, with the entity's own matrix applied. */
#ifndef BT_IGES_GEOMETRY_H
#define BT_IGES_GEOMETRY_H

#include "formats/iges/reader.h"
#include "spline/cost.h"
#include "spline/surface_curves.h"

/* IGES gives each curve a parameter of its own, which offsets and trim loops refer to. On a conic
 * it is an angle, and so is not that of the NURBS. */
typedef struct {
    bt_curve_t curve;
    double start, end; /* of the IGES parameter */
    double sweep;      /* if positive: the angle that the curve's equal Bézier pieces share */
    double shift;      /* from the curve's parameter to that of the joined chain */
    bool is_no_edge;
} bt_iges_piece_t;

/* One or more pieces, whose IGES parameters follow each other. */
typedef struct {
    bt_iges_piece_t *pieces;
    size_t count;
} bt_iges_chain_t;

bool bt_iges_is_curve(int type);

/* Reads the curve entities that have no parts. */
batten_status_t bt_iges_read_piece(bt_iges_t *reader, const bt_iges_entity_t *entity,
                                   bt_iges_piece_t *piece);
batten_status_t bt_iges_arc_piece(bt_iges_t *reader, const bt_arc_t *arc, bt_iges_piece_t *piece);

/* Copies @count knots or weights from parameter @index. Weights are NULL if all are the same. */
void bt_iges_read_knots(const bt_iges_entity_t *entity, size_t index, size_t count, double *knots);
double *bt_iges_read_weights(const bt_iges_entity_t *entity, size_t index, size_t count,
                             bool is_polynomial, double *weights);

/* The first @count points of a 106 start at parameter @first, @stride apart. */
typedef struct {
    size_t first, stride, count;
} bt_iges_tuples_t;
bt_iges_tuples_t bt_iges_tuples(const bt_iges_entity_t *entity);
bt_point_t bt_iges_tuple(const bt_iges_entity_t *entity, bt_iges_tuples_t tuples, size_t index);

/* The Bézier points of a + b s + c s^2 + d s^3 for s up to @length, in place of a, b, c and d. */
void bt_iges_power_to_bezier(bt_point_t *points, size_t stride, double length);

batten_status_t bt_iges_read_chain(bt_iges_t *reader, bt_iges_entity_t *entity,
                                   bt_iges_chain_t *chain);
/* The curve that parameter @index of @owner points to. */
batten_status_t bt_iges_chain_at(bt_iges_t *reader, const bt_iges_entity_t *owner, size_t index,
                                 bt_iges_chain_t *chain);
batten_status_t bt_iges_chain_of(bt_iges_t *reader, const bt_iges_piece_t *piece,
                                 bt_iges_chain_t *chain);

/* The chain as one NURBS, and the parameter of that which stands for the IGES parameter @t. */
batten_status_t bt_iges_join(bt_iges_t *reader, const bt_iges_chain_t *chain, bt_curve_t *curve);
double bt_iges_joined_parameter(const bt_iges_chain_t *chain, double t);

/* The chain as contours, broken wherever its pieces do not meet. */
batten_status_t bt_iges_chain_path(bt_iges_t *reader, const bt_iges_chain_t *chain,
                                   bt_path_t *path);
/* The curves of a chain, with any that run the wrong way turned round. */
batten_status_t bt_iges_chain_loop(bt_iges_t *reader, const bt_iges_chain_t *chain,
                                   bt_contour_t *loop);

typedef struct {
    bt_surface_t nurbs;
    bt_rect_t range;          /* the part of the domain that is the entity */
    bt_iges_chain_t rails[2]; /* from IGES's u and v to those of @nurbs; empty if they are equal */
    bool is_flat;             /* a parallelogram, whose points are affine in u and v */
} bt_iges_surface_t;

/* One boundary of a face. Either form may be empty. */
typedef struct {
    bt_iges_chain_t model, parametric;
} bt_iges_loop_t;

typedef struct {
    bt_iges_loop_t *loops;
    size_t count;
    bool has_outer;   /* otherwise all the loops are holes */
    bool is_oriented; /* the face is surely on their left */
} bt_iges_bounds_t;

bool bt_iges_is_surface(int type);

/* A surface without end is made large enough for @bounds. */
batten_status_t bt_iges_read_surface(bt_iges_t *reader, bt_iges_entity_t *entity,
                                     const bt_iges_bounds_t *bounds, bt_iges_surface_t *surface);
/* The surface that parameter @index of @owner points to. */
batten_status_t bt_iges_surface_at(bt_iges_t *reader, const bt_iges_entity_t *owner, size_t index,
                                   const bt_iges_bounds_t *bounds, bt_iges_surface_t *surface);

/* What bt_iges_read_surface() calls on. The analytic surfaces apply their own matrix, @map. */
batten_status_t bt_iges_read_ruled(bt_iges_t *reader, const bt_iges_entity_t *entity,
                                   bt_iges_surface_t *surface);
batten_status_t bt_iges_read_revolved(bt_iges_t *reader, const bt_iges_entity_t *entity,
                                      bt_iges_surface_t *surface);
batten_status_t bt_iges_read_extruded(bt_iges_t *reader, const bt_iges_entity_t *entity,
                                      bt_iges_surface_t *surface);
batten_status_t bt_iges_read_analytic(bt_iges_t *reader, const bt_iges_entity_t *entity,
                                      const bt_affine_t *map, const bt_iges_bounds_t *bounds,
                                      bt_iges_surface_t *surface);

/* Turns the rail that does not run in direction @around about an axis, through the angles of the
 * one that does, which is an arc of the unit circle. */
batten_status_t bt_iges_revolve(bt_iges_t *reader, bt_point_t origin, bt_point_t axis,
                                bt_direction_t around, bt_iges_surface_t *surface);

/* From IGES's parameters, as x and y, to those of the NURBS. */
bt_point_t bt_iges_surface_parameters(const bt_iges_surface_t *surface, bt_point_t at);

/* The image on @surface of a chain in its parameters. */
batten_status_t bt_iges_lift(bt_iges_t *reader, const bt_iges_entity_t *entity,
                             const bt_iges_surface_t *surface, const bt_iges_chain_t *parametric,
                             bt_iges_chain_t *model);

/* The loops of a patch, from @bounds that all have their model-space form. There is one for each of
 * @bounds, in order, after the sides of the range if there is no outer one; unless it sets
 * *@is_recut.
 */
batten_status_t bt_iges_trim(bt_iges_t *reader, const bt_iges_surface_t *surface,
                             const bt_iges_bounds_t *bounds, bt_path_t *trim, bool *is_recut);

/* What is needed to find the parameters of points on a surface. */
typedef struct {
    bt_iges_t *reader;
    const bt_surface_t *nurbs;
    double low[2], length[2]; /* of the domain */
    bool is_closed[2];
    bool has_pole[2][2]; /* whether the low and the high side along each direction is one point */
    bt_point_t poles[2][2];
    size_t seed_count[2];
    bt_point_t *seeds;
} bt_iges_projector_t;

batten_status_t bt_iges_projector_init(bt_iges_t *reader, const bt_surface_t *nurbs,
                                       bt_iges_projector_t *projector);
/* Appends to an array the parameters of a closed loop of @count points, and those of the first once
 * more. They run on across a seam, so that a loop around the surface ends a period further on. */
batten_status_t bt_iges_project_loop(const bt_iges_projector_t *projector, const bt_point_t *points,
                                     size_t count, bt_array_t *parameters);
/* Adds to the reader's builder the trim loops that the model-space form of @bounds gives. */
batten_status_t bt_iges_project_trim(bt_iges_t *reader, const bt_iges_surface_t *surface,
                                     const bt_iges_bounds_t *bounds, bool *is_recut);
void bt_iges_build_rect(bt_builder_t *builder, bt_rect_t rect);

static inline double *
bt_iges_axis(bt_point_t *point, int direction)
{
    return direction == BT_U ? &point->x : &point->y;
}

/* Appends to an array points along @loop, close enough to stand for it. */
batten_status_t bt_iges_sample_loop(bt_iges_t *reader, const bt_contour_t *loop,
                                    bt_array_t *points);

/* What a curve, a surface or a face looks like, wherever it is put. */
typedef struct bt_iges_figure {
    bt_path_t path;   /* of a curve */
    bt_patch_t patch; /* if it has points */
    bt_iges_chain_t *edges;
    size_t edge_count;
    bt_affine_t map; /* that is still to be applied to all these */
    int color;       /* of a face's surface */
} bt_iges_figure_t;

/* Each fills a figure that is empty: for a 143, a 144 or a 510; and for a surface that stands
 * alone.
 */
batten_status_t bt_iges_read_face(bt_iges_t *reader, bt_iges_entity_t *entity,
                                  bt_iges_figure_t *figure);
batten_status_t bt_iges_read_bare_surface(bt_iges_t *reader, bt_iges_entity_t *entity,
                                          bt_iges_figure_t *figure);

/* Draws a curve, a surface or a face. Its attributes are in @state, but its matrix is not. */
batten_status_t bt_iges_draw_figure(bt_iges_t *reader, bt_iges_entity_t *entity,
                                    const bt_iges_state_t *state);

/* Adds those curves of @chain that no neighbouring face has drawn already. */
batten_status_t bt_iges_add_edges(bt_iges_t *reader, const bt_cad_place_t *place,
                                  const bt_iges_chain_t *chain);

#endif
