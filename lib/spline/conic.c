#include "spline/conic.h"

/* The unit vector at @angle, exact at the quarter turns. */
static bt_point_t
direction(double angle)
{
    double c = cos(angle), s = sin(angle);
    return bt_xy(fabs(c) < 1e-15 ? 0 : c, fabs(s) < 1e-15 ? 0 : s);
}

/* Between the unit vectors u and v, the tangents meet at (u + v) / (1 + u·v), and that point's
 * weight is the cosine of half the angle (Piegl and Tiller, The NURBS Book, 7.5). */
batten_status_t
bt_curve_from_arc(bt_arena_t *arena, const bt_arc_t *arc, bt_curve_t *curve)
{
    double sweep = bt_clamp(arc->sweep, -2 * M_PI, 2 * M_PI);
    size_t pieces = (size_t)bt_max(ceil(fabs(sweep) / M_PI_2 - 1e-9), 1);
    if (bt_curve_alloc(arena, 2, 2 * pieces + 1, true, false, curve))
        return BATTEN_ERROR_MEMORY;

    bt_point_t *p = curve->points;
    for (size_t i = 0; i <= pieces; i++) {
        p[2 * i] = direction(arc->start + sweep * (double)i / (double)pieces);
        curve->weights[2 * i] = 1;
    }
    if (fabs(sweep) >= 2 * M_PI * (1 - 1e-15))
        p[2 * pieces] = p[0];
    for (size_t i = 1; i < curve->count; i += 2) {
        double spread = 1 + bt_dot(p[i - 1], p[i + 1]);
        p[i] = bt_scale(bt_add(p[i - 1], p[i + 1]), 1 / spread);
        curve->weights[i] = sqrt(spread / 2);
    }

    bt_affine_t frame = {.x = arc->x_axis, .y = arc->y_axis, .origin = arc->center};
    for (size_t i = 0; i < curve->count; i++)
        p[i] = bt_affine_apply(&frame, p[i]);
    return BATTEN_OK;
}

batten_status_t
bt_curve_from_points(bt_arena_t *arena, const bt_point_t *points, size_t count, bt_curve_t *curve)
{
    *curve = (bt_curve_t){1, count, .points = bt_arena_copy(arena, points, count, sizeof *points)};
    return curve->points ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}
