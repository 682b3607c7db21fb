/* What the overlays share: marks of a few kinds, gathered into one shape a kind. */
#ifndef BT_OVERLAY_H
#define BT_OVERLAY_H

#include "base/context.h"
#include "model/node.h"

/* The kinds of mark are in painting order. */
typedef enum {
    BT_MARK_TOOTH,
    BT_MARK_ENVELOPE,
    BT_MARK_POLYGON,
    BT_MARK_KNOT_LINE,
    BT_MARK_RUNG, /* of the construction; the next three too, for its levels in turn */
    BT_MARK_BINORMAL = BT_MARK_RUNG + 4,
    BT_MARK_NORMAL,
    BT_MARK_TANGENT,
    BT_MARK_HANDLE, /* a control point that is off the curve; this and the rest are dots */
    BT_MARK_ANCHOR, /* one that is on it */
    BT_MARK_FOOT,   /* of a frame */
    BT_MARK_KNOT,
    BT_MARK_RUNG_END,
    BT_MARK_POINT = BT_MARK_RUNG_END + 4, /* on the curve */
    BT_MARK_COUNT,
} bt_mark_t;

typedef struct {
    bt_context_t *context;
    bt_arena_t *arena;
    bt_show_option_t show; /* for the node that is being marked */
    bool has_patches;
    double size;       /* of the whole drawing */
    bool is_flat;      /* it lies in a plane of constant z */
    bt_group_t *hulls; /* under the other marks */
    bt_builder_t marks[BT_MARK_COUNT];
} bt_overlay_t;

static inline void
bt_mark_line(bt_overlay_t *overlay, bt_mark_t mark, bt_point_t from, bt_point_t to)
{
    bt_builder_move(&overlay->marks[mark], from);
    bt_builder_line(&overlay->marks[mark], to);
}

static inline void
bt_mark_dot(bt_overlay_t *overlay, bt_mark_t mark, bt_point_t point)
{
    bt_mark_line(overlay, mark, point, point);
}

/* Adds the faces of the convex hull of @points, in the plane or in space, to the hulls. */
batten_status_t bt_mark_hull(bt_overlay_t *overlay, const bt_point_t *points, size_t count);

/* Adds the curvature comb and the frames of @contour, if they are asked for. */
batten_status_t bt_mark_bending(bt_overlay_t *overlay, const bt_contour_t *contour);

/* Adds a few normals to @surface. */
void bt_mark_normals(bt_overlay_t *overlay, const bt_surface_t *surface);

#endif
