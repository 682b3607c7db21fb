/* Strokes on a device: the pen, its dashes, and the area that it covers. */
#ifndef BT_PEN_H
#define BT_PEN_H

#include "flatten/outline.h"

/* The pen is round in a space of its own, whose unit is at most the device's. */
typedef struct {
    const bt_stroke_t *stroke;
    bt_matrix_t to_device, from_device; /* without translation */
    double scale;                       /* from the stroke's lengths to the pen's space */
    double radius;
    double reach;  /* no cap or join is further from the line */
    double period; /* of the dashes, or 0 if the line is to be solid */
    double cover;  /* the share of a solid line that dashes too fine to draw would cover, or 1 */
} bt_pen_t;

/* @px is the size on the device of a px on the page. Returns false if the stroke paints nothing. */
bool bt_pen_init(bt_pen_t *pen, const bt_stroke_t *stroke, bt_matrix_t matrix, double px);

/* The paint of its stroke, faded by its cover. */
static inline bt_paint_t
bt_pen_paint(const bt_pen_t *pen)
{
    bt_paint_t paint = pen->stroke->paint;
    paint.color.alpha *= pen->cover;
    return paint;
}

/* Whether it is round on the device too, so that the two spaces measure alike. */
bool bt_pen_is_round(const bt_pen_t *pen);

/* What a dash counts against the limit: more than one if it is wide, and so slow to paint. */
static inline double
bt_dash_cost(const bt_pen_t *pen)
{
    return bt_clamp(pen->radius / 16, 1, 64);
}

/* How far into the pattern of dashes each contour starts: from 0 to the period. */
double bt_pen_phase(const bt_pen_t *pen);

/* The length of a device's vector in the pen's space. */
static inline double
bt_pen_length(const bt_pen_t *pen, bt_point_t vector)
{
    return bt_norm(bt_matrix_apply(&pen->from_device, vector));
}

/* Adds the dashes of @path that are in the window, as lines, and counts them against the limit.
 * Those outside cost nothing, however many they are. */
void bt_outline_add_dashes(bt_outline_t *outline, const bt_path_t *path,
                           const bt_tracing_t *tracing, const bt_pen_t *pen);

/* Adds the area that @pen covers along @line, which has no cubics, to be filled by the non-zero
 * rule. It overlaps itself only where the line does, or turns sharply between short segments. */
void bt_outline_add_stroke(bt_outline_t *outline, const bt_outline_t *line, const bt_pen_t *pen,
                           double tolerance);

/* Adds the area of @path; or, given a @pen, the line that it follows, cut into any dashes. If
 * cubics are wanted, the fence must be BT_CLIP_MARGIN outside the window. */
void bt_outline_add_path(bt_outline_t *outline, const bt_path_t *path, const bt_tracing_t *tracing,
                         const bt_pen_t *pen);

#endif
