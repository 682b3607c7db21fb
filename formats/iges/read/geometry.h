/* Curve and surface entities as NURBS. Everything is made in the reader's scratch arena, in the
 * file's unit, with the entity's own matrix applied. */
#ifndef BT_IGES_GEOMETRY_H
#define BT_IGES_GEOMETRY_H

#include "brep/trim.h"
#include "formats/iges/read/reader.h"
#include "spline/cost.h"
#include "spline/surface_curves.h"

bool bt_iges_is_curve(int type);

/* Reads the curve entities that have no parts. */
batten_status_t bt_iges_read_piece(bt_iges_t *reader, const bt_iges_entity_t *entity,
                                   bt_piece_t *piece);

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

batten_status_t bt_iges_read_chain(bt_iges_t *reader, bt_iges_entity_t *entity, bt_wire_t *chain);
/* The curve that parameter @index of @owner points to. */
batten_status_t bt_iges_chain_at(bt_iges_t *reader, const bt_iges_entity_t *owner, size_t index,
                                 bt_wire_t *chain);

bool bt_iges_is_surface(int type);

/* A surface without end is made large enough for @bounds. */
batten_status_t bt_iges_read_surface(bt_iges_t *reader, bt_iges_entity_t *entity,
                                     const bt_face_bounds_t *bounds, bt_basis_surface_t *surface);
/* The surface that parameter @index of @owner points to. */
batten_status_t bt_iges_surface_at(bt_iges_t *reader, const bt_iges_entity_t *owner, size_t index,
                                   const bt_face_bounds_t *bounds, bt_basis_surface_t *surface);

/* What bt_iges_read_surface() calls on. The analytic surfaces apply their own matrix, @map. */
batten_status_t bt_iges_read_ruled(bt_iges_t *reader, const bt_iges_entity_t *entity,
                                   bt_basis_surface_t *surface);
batten_status_t bt_iges_read_revolved(bt_iges_t *reader, const bt_iges_entity_t *entity,
                                      bt_basis_surface_t *surface);
batten_status_t bt_iges_read_extruded(bt_iges_t *reader, const bt_iges_entity_t *entity,
                                      bt_basis_surface_t *surface);
batten_status_t bt_iges_read_analytic(bt_iges_t *reader, const bt_iges_entity_t *entity,
                                      const bt_affine_t *map, const bt_face_bounds_t *bounds,
                                      bt_basis_surface_t *surface);

/* The image on @surface of a chain in its parameters. */
batten_status_t bt_iges_lift(bt_iges_t *reader, const bt_iges_entity_t *entity,
                             const bt_basis_surface_t *surface, const bt_wire_t *parametric,
                             bt_wire_t *model);

/* What a curve, a surface or a face looks like, wherever it is put. */
typedef struct bt_iges_figure {
    bt_path_t path;   /* of a curve */
    bt_patch_t patch; /* if it has points */
    bt_wire_t *edges;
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

#endif
