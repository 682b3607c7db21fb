/* The surfaces that faces lie on, as NURBS: analytic, swept and offset. */
#ifndef BT_BREP_SURFACES_H
#define BT_BREP_SURFACES_H

#include "brep/wire.h"
#include "spline/surface.h"

typedef struct bt_analytic bt_analytic_t;

typedef struct {
    bt_surface_t nurbs;
    bt_rect_t range;    /* the part of the domain that the file means */
    bt_wire_t rails[2]; /* from the file's u and v to those of @nurbs; empty if they are equal */
    bool is_flat;       /* a parallelogram, whose points are affine in u and v */
    const bt_analytic_t *analytic; /* what it was made from, if it has not moved since; or NULL */
} bt_basis_surface_t;

/* From the file's parameters, as x and y, to those of the NURBS. */
static inline bt_point_t
bt_basis_parameters(const bt_basis_surface_t *surface, bt_point_t at)
{
    const bt_wire_t *rails = surface->rails;
    return bt_xy(rails[BT_U].count ? bt_wire_parameter(&rails[BT_U], at.x) : at.x,
                 rails[BT_V].count ? bt_wire_parameter(&rails[BT_V], at.y) : at.y);
}

/* The image of @pcurve, within a millionth of the surface's size. The second is exact for a line of
 * constant u or v. Both return BATTEN_ERROR_ARGUMENT if the image is not continuous. */
batten_status_t bt_basis_lift(bt_context_t *context, bt_arena_t *arena,
                              const bt_basis_surface_t *surface, const bt_curve_t *pcurve,
                              bt_curve_t *result);
batten_status_t bt_surface_lift(bt_context_t *context, bt_arena_t *arena,
                                const bt_surface_t *surface, const bt_curve_t *pcurve,
                                bt_curve_t *result);

bool bt_surface_is_flat(const bt_surface_t *nurbs);

struct bt_analytic {
    enum {
        BT_ANALYTIC_PLANE,
        BT_ANALYTIC_CONE, /* or a cylinder */
        BT_ANALYTIC_SPHERE,
        BT_ANALYTIC_TORUS,
    } kind;
    bt_affine_t frame;
    double radius, minor_radius;
    double slope;           /* of a cone: the growth of its radius along z */
    bt_box_t reach;         /* in the frame: what a plane or a cone must cover */
    double seam, tube_seam; /* the angles at which it starts: about z, and around a torus's tube */
    bool is_one_sheet;      /* a torus stops where it meets its axis */
};

/* Grows the reach of @shape to hold @curve. */
void bt_analytic_cover(bt_analytic_t *shape, const bt_curve_t *curve);

/* The rails are in radians, with u about the axis; but a torus has u around its tube, and v
 * clockwise about its axis. */
batten_status_t bt_make_analytic(const bt_brep_t *brep, const bt_analytic_t *shape,
                                 bt_basis_surface_t *surface);

/* The parameters of the NURBS of an analytic surface, other than a plane, at @point. */
bt_point_t bt_analytic_parameters(const bt_basis_surface_t *surface, bt_point_t point);

/* Turns the rail that does not run in direction @around about an axis, through the angles of the
 * one that does, which is an arc of the unit circle. */
batten_status_t bt_revolve(const bt_brep_t *brep, bt_point_t origin, bt_point_t axis,
                           bt_direction_t around, bt_basis_surface_t *surface);

/* Moves the rail along u in a straight line, until its start is at @end. */
batten_status_t bt_extrude(const bt_brep_t *brep, bt_point_t end, bt_basis_surface_t *surface);

/* Joins points at equal shares of two wires' lengths, or else of their parameters. The second may
 * be taken backwards. */
batten_status_t bt_make_ruled(const bt_brep_t *brep, const bt_wire_t wires[2], bool by_length,
                              bool is_reversed, bt_surface_t *nurbs);

/* Makes @nurbs a grid of bicubic Bézier patches between @breaks, whose points are still to be set.
 */
batten_status_t bt_alloc_bicubic(const bt_brep_t *brep, const double *const breaks[2],
                                 const size_t cells[2], bt_surface_t *nurbs);

/* Moves @surface along its normal, or against it if that points away from @side at the middle. */
batten_status_t bt_offset_surface(const bt_brep_t *brep, double distance, bt_point_t side,
                                  bt_basis_surface_t *surface);

#endif
