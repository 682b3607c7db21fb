/* The curves that edges lie on, which may have no end, with the parameters of ISO 10303-42. */
#ifndef BT_BASIS_CURVE_H
#define BT_BASIS_CURVE_H

#include "brep/wire.h"

typedef struct {
    enum {
        BT_BASIS_SPLINE,
        BT_BASIS_LINE,      /* origin + x t */
        BT_BASIS_ELLIPSE,   /* origin + x cos t + y sin t */
        BT_BASIS_PARABOLA,  /* origin + x t² + y t */
        BT_BASIS_HYPERBOLA, /* origin + x cosh t + y sinh t */
    } kind;
    bt_point_t origin, x, y; /* the axes are at right angles */
    bt_curve_t spline;
    bt_wire_t rail; /* from the file's parameter to that of @spline; empty if they are equal */
} bt_basis_curve_t;

/* Returns false if @basis has no end. */
bool bt_basis_curve_domain(const bt_basis_curve_t *basis, double ends[2]);

/* The parameter of the point of @basis at @point. Where a closed spline meets itself, it is the
 * last if @is_end and otherwise the first. */
batten_status_t bt_basis_curve_locate(const bt_brep_t *brep, const bt_basis_curve_t *basis,
                                      bt_point_t point, bool is_end, double *t);

/* The part that runs from @from to @to. On a closed curve it runs forwards, past the join if it
 * must, and equal parameters mean a whole turn. On an open one they leave @piece with no points. */
batten_status_t bt_basis_curve_part(const bt_brep_t *brep, const bt_basis_curve_t *basis,
                                    double from, double to, bt_piece_t *piece);

/* Makes one spline of @wire. Its parameter in the file starts at 0, and runs through the range of
 * each piece in turn. */
batten_status_t bt_basis_curve_join(const bt_brep_t *brep, bt_wire_t wire, bt_basis_curve_t *basis);

/* Moves @basis by @distance along @axis cross its tangent, and keeps its parameter. A parabola or a
 * hyperbola needs @ends. Returns BATTEN_ERROR_ARGUMENT if the result is not continuous. */
batten_status_t bt_basis_curve_offset(const bt_brep_t *brep, bt_point_t axis, double distance,
                                      const double *ends, bt_basis_curve_t *basis);

/* @map must keep right angles. */
batten_status_t bt_basis_curve_transform(const bt_brep_t *brep, const bt_affine_t *map,
                                         bt_basis_curve_t *basis);

#endif
