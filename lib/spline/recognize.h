/* Telling lines, circles and ellipses from other curves, for formats that have words for them. */
#ifndef BT_RECOGNIZE_H
#define BT_RECOGNIZE_H

#include "spline/conic.h"
#include "spline/span.h"

typedef enum {
    BT_FORM_FREE,
    BT_FORM_LINE, /* straight from its start to its end, never turning back; perhaps of no length */
    BT_FORM_CIRCLE,
    BT_FORM_ELLIPSE,
} bt_form_t;

/* What the whole of @curve is, to within @tolerance, which is widened to the rounding of its
 * coordinates and so may be 0. Circles are found in any degree above 1, ellipses in degree 2.
 *
 * For those two @arc is filled in. Its axes are at right angles, with x the major one; a circle's
 * are those of bt_frame_from_normal(). Its start is in [0, 2 pi) and its sweep is positive, so the
 * cross product of the axes tells which way the curve turns. A whole turn is exactly 2 * M_PI. */
bt_form_t bt_curve_recognize(const bt_curve_t *curve, double tolerance, bt_arc_t *arc);

/* The same for one span. */
bt_form_t bt_span_recognize(const bt_span_t *span, double tolerance, bt_arc_t *arc);

/* A right-handed frame of unit vectors whose z is along @normal, by DXF's "arbitrary axis" rule.
 * It is the identity for +z and for the zero vector, and turns x round for -z. */
bt_affine_t bt_frame_from_normal(bt_point_t normal);

#endif
