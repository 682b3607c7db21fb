/* Curves and surfaces as IGES entities. */
#include "formats/iges/write/sections.h"

#include "spline/knots.h"
#include "spline/recognize.h"

/* A polyline of more points is one 126, which is a tenth the size of its lines. In parameter space
 * nobody picks or edits the lines. */
enum {
    MOST_LOOSE_POINTS = 256,
    MOST_LOOSE_PARAMETERS = 13,
};

int
bt_iges_put_matrix(bt_iges_sections_t *sections, const bt_affine_t *map)
{
    if (map->x.x == 1 && map->y.y == 1 && map->z.z == 1 && bt_norm(map->origin) == 0)
        return 0;
    const double rows[] = {map->x.x, map->y.x, map->z.x, map->origin.x,
                           map->x.y, map->y.y, map->z.y, map->origin.y,
                           map->x.z, map->y.z, map->z.z, map->origin.z};
    bt_iges_begin(sections, BT_IGES_MATRIX);
    for (size_t i = 0; i < BT_COUNT(rows); i++)
        bt_iges_put_real(sections, rows[i]);
    return bt_iges_end(sections, &(bt_iges_entry_t){0});
}

static int
put_line(bt_iges_sections_t *sections, bt_point_t from, bt_point_t to, const bt_iges_entry_t *entry)
{
    bt_iges_begin(sections, BT_IGES_LINE);
    bt_iges_put_point(sections, from);
    bt_iges_put_point(sections, to);
    return bt_iges_end(sections, entry);
}

/* An arc runs anticlockwise in a plane of constant z; any other gets a matrix that turns it. */
static int
put_arc(bt_iges_sections_t *sections, const bt_curve_t *curve, const bt_arc_t *arc,
        bt_iges_entry_t entry)
{
    bt_affine_t frame = bt_frame_from_normal(bt_cross(arc->x_axis, arc->y_axis));
    entry.matrix = bt_iges_put_matrix(sections, &frame);
    bt_point_t start = bt_curve_start(curve);
    const bt_point_t points[] = {arc->center, start,
                                 arc->sweep == 2 * M_PI ? start : bt_curve_end(curve)};
    bt_iges_begin(sections, BT_IGES_ARC);
    bt_iges_put_real(sections, bt_dot(start, frame.z));
    for (size_t i = 0; i < BT_COUNT(points); i++) {
        bt_iges_put_real(sections, bt_dot(points[i], frame.x));
        bt_iges_put_real(sections, bt_dot(points[i], frame.y));
    }
    sections->largest = bt_max(bt_norm(arc->center) + bt_norm(arc->x_axis), sections->largest);
    return bt_iges_end(sections, &entry);
}

static int
put_nurbs(bt_iges_sections_t *sections, const bt_curve_t *curve, const bt_iges_entry_t *entry)
{
    bool is_level = true;
    for (size_t i = 1; i < curve->count; i++)
        is_level &= curve->points[i].z == curve->points[0].z;
    const long header[] = {(long)curve->count - 1,
                           curve->degree,
                           is_level,
                           bt_same_point(curve->points[0], curve->points[curve->count - 1]),
                           !curve->weights,
                           0};
    bt_iges_begin(sections, BT_IGES_NURBS);
    for (size_t i = 0; i < BT_COUNT(header); i++)
        bt_iges_put_integer(sections, header[i]);
    for (size_t i = 0; i <= curve->count + (size_t)curve->degree; i++)
        bt_iges_put_real(sections, bt_curve_knot(curve, i));
    for (size_t i = 0; i < curve->count; i++)
        bt_iges_put_real(sections, bt_curve_weight(curve, i));
    for (size_t i = 0; i < curve->count; i++)
        bt_iges_put_point(sections, curve->points[i]);
    bt_iges_put_real(sections, bt_curve_first_parameter(curve));
    bt_iges_put_real(sections, bt_curve_last_parameter(curve));
    for (int i = 0; i < 3; i++)
        bt_iges_put_real(sections, i == 2 && is_level);
    return bt_iges_end(sections, entry);
}

static int
put_curve(bt_iges_sections_t *sections, const bt_curve_t *curve, const bt_iges_entry_t *entry)
{
    bt_arc_t arc;
    bt_form_t form = bt_curve_recognize(curve, 0, &arc);
    if (form == BT_FORM_LINE)
        return put_line(sections, bt_curve_start(curve), bt_curve_end(curve), entry);
    if (form == BT_FORM_CIRCLE && entry->use != BT_IGES_USE_PARAMETRIC)
        return put_arc(sections, curve, &arc, *entry);
    return put_nurbs(sections, curve, entry);
}

/* What is no larger than this has no length. Rounding leaves such scraps at poles and where loops
 * close, and CAD programs refuse a line whose ends are within 1e-7 mm. */
static double
negligible_size(const bt_contour_t *contour, const bt_affine_t *map)
{
    bt_box_t box = bt_curves_control_box(contour->curves, contour->count);
    return bt_min(1e-6, 1e-4 * bt_box_size(box) * bt_norm(map->x));
}

static bool
is_loose(const bt_curve_t *curve, const bt_iges_entry_t *entry)
{
    size_t most = entry->use == BT_IGES_USE_PARAMETRIC ? MOST_LOOSE_PARAMETERS : MOST_LOOSE_POINTS;
    return curve->degree == 1 && curve->count > 2 && curve->count <= most;
}

static void
keep(bt_iges_sections_t *sections, bt_array_t *members, int pointer)
{
    sections->failed |= pointer && !bt_array_append(members, &pointer, 1, sizeof pointer);
}

int
bt_iges_put_contour(bt_iges_sections_t *sections, const bt_contour_t *contour,
                    const bt_affine_t *map, const bt_iges_entry_t *entry, const bool *is_drawn)
{
    bool is_composite =
        contour->count > 1 || (contour->count == 1 && is_loose(contour->curves, entry));
    double negligible = negligible_size(contour, map);
    bt_iges_entry_t member = *entry;
    member.is_part |= is_composite;
    bt_arena_t scratch = {0};
    bt_array_t members = {0};
    for (size_t i = 0; !sections->failed && i < contour->count; i++) {
        bt_curve_t curve;
        member.is_no_edge = is_drawn && !is_drawn[i];
        sections->failed |= bt_curve_transform(&scratch, &contour->curves[i], map, &curve) ||
                            bt_curve_clamp(&scratch, &curve, &curve);
        if (sections->failed || bt_box_size(bt_curve_control_box(&curve)) <= negligible)
            continue;
        if (!is_loose(&curve, entry) || is_drawn)
            keep(sections, &members, put_curve(sections, &curve, &member));
        else
            for (size_t k = 1, last = 0; k < curve.count; k++)
                if (bt_distance(curve.points[last], curve.points[k]) > negligible) {
                    keep(sections, &members,
                         put_line(sections, curve.points[last], curve.points[k], &member));
                    last = k;
                }
    }

    const int *pointers = members.items;
    int result = members.count > 0 ? pointers[0] : 0;
    if (is_composite && result) {
        bt_iges_begin(sections, BT_IGES_COMPOSITE);
        bt_iges_put_integer(sections, (long)members.count);
        for (size_t i = 0; i < members.count; i++)
            bt_iges_put_integer(sections, pointers[i]);
        result = bt_iges_end(sections, entry);
    }
    bt_array_release(&members);
    bt_arena_release(&scratch);
    return result;
}

int
bt_iges_put_surface(bt_iges_sections_t *sections, const bt_surface_t *surface,
                    const bt_iges_entry_t *entry)
{
    const size_t *counts = surface->count, count = counts[BT_U] * counts[BT_V];
    const long header[] = {(long)counts[BT_U] - 1,
                           (long)counts[BT_V] - 1,
                           surface->degree[BT_U],
                           surface->degree[BT_V],
                           bt_surface_is_closed(surface, BT_U),
                           bt_surface_is_closed(surface, BT_V),
                           !surface->weights,
                           0,
                           0};
    bt_iges_begin(sections, BT_IGES_NURBS_SURFACE);
    for (size_t i = 0; i < BT_COUNT(header); i++)
        bt_iges_put_integer(sections, header[i]);
    for (int d = BT_U; d <= BT_V; d++)
        for (size_t i = 0; i <= counts[d] + (size_t)surface->degree[d]; i++)
            bt_iges_put_real(sections, surface->knots[d][i]);
    for (size_t i = 0; i < count; i++)
        bt_iges_put_real(sections, surface->weights ? surface->weights[i] : 1);
    for (size_t i = 0; i < count; i++)
        bt_iges_put_point(sections, surface->points[i]);
    for (int d = BT_U; d <= BT_V; d++) {
        bt_iges_put_real(sections, surface->knots[d][surface->degree[d]]);
        bt_iges_put_real(sections, surface->knots[d][counts[d]]);
    }
    return bt_iges_end(sections, entry);
}
