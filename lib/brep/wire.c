#include "brep/wire.h"

#include "spline/cost.h"
#include "spline/knots.h"
#include "spline/toolkit/edit.h"

/* On a rational quadratic arc of half angle h, the angle a from its middle is reached where
 * tan(a / 2) = (2 t - 1) tan(h / 2). */
double
bt_piece_parameter(const bt_piece_t *piece, double t)
{
    double share = bt_clamp((t - piece->start) / (piece->end - piece->start), 0, 1);
    double first = bt_curve_first_parameter(&piece->curve);
    double last = bt_curve_last_parameter(&piece->curve);
    if (!(piece->sweep > 0) || share == 0 || share == 1)
        return (1 - share) * first + share * last;
    double half = piece->sweep / (2 * last), middle = floor(share * last) + 0.5;
    return middle + tan((share * last - middle) * half) / (2 * tan(half / 2));
}

double
bt_wire_parameter(const bt_wire_t *wire, double t)
{
    size_t low = 0, high = wire->count - 1;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (t > wire->pieces[middle].end)
            low = middle + 1;
        else
            high = middle;
    }
    return bt_piece_parameter(&wire->pieces[low], t) + wire->pieces[low].shift;
}

bt_curve_t *
bt_wire_curves(const bt_brep_t *brep, const bt_wire_t *wire)
{
    bt_curve_t *curves = bt_arena_alloc(brep->arena, wire->count, sizeof *curves);
    for (size_t i = 0; curves && i < wire->count; i++)
        curves[i] = wire->pieces[i].curve;
    return curves;
}

batten_status_t
bt_wire_join(const bt_brep_t *brep, const bt_wire_t *wire, bt_curve_t *curve)
{
    if (wire->count == 1)
        return bt_curve_clamp(brep->arena, &wire->pieces->curve, curve);
    bt_curve_t *curves = bt_wire_curves(brep, wire), highest = {0};
    if (!curves)
        return BATTEN_ERROR_MEMORY;

    /* Every span is raised to the highest degree. */
    double spans = 0;
    for (size_t i = 0; i < wire->count; i++) {
        highest = curves[i].degree > highest.degree ? curves[i] : highest;
        spans += (double)curves[i].count - curves[i].degree;
    }
    batten_status_t status;
    if ((status = bt_spend(brep->context, BT_ON_COPIES, spans * highest.degree / 8, 0)) ||
        (status = bt_spend_on_geometry(brep->context,
                                       spans * highest.degree * bt_curve_cost(&highest))) ||
        (status = bt_curve_concatenate(brep->arena, curves, wire->count, curve)))
        return status;
    return bt_curve_clamp(brep->arena, curve, curve);
}

batten_status_t
bt_wire_loop(const bt_brep_t *brep, const bt_wire_t *wire, bt_contour_t *loop)
{
    *loop = (bt_contour_t){bt_wire_curves(brep, wire), wire->count, true};
    return loop->curves ? bt_orient_loop(brep->arena, loop->curves, loop->count)
                        : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_wire_path(const bt_brep_t *brep, const bt_wire_t *wire, double resolution, bt_path_t *path)
{
    bt_curve_t *curves = bt_wire_curves(brep, wire);
    *path = (bt_path_t){bt_arena_alloc(brep->arena, wire->count, sizeof(bt_contour_t)), 0};
    if (!curves || !path->contours)
        return BATTEN_ERROR_MEMORY;

    bt_box_t box = bt_curves_control_box(curves, wire->count);
    double size = bt_box_size(box);
    double gap = bt_clamp(resolution, 1e-6 * size, 1e-4 * size);

    for (size_t i = 0; i < wire->count; i++) {
        if (i == 0 || bt_distance(bt_curve_end(&curves[i - 1]), bt_curve_start(&curves[i])) > gap)
            path->contours[path->count++].curves = &curves[i];
        bt_contour_t *contour = &path->contours[path->count - 1];
        contour->count++;
        contour->closed = size > 0 && bt_distance(bt_curve_end(&curves[i]),
                                                  bt_curve_start(contour->curves)) <= gap;
    }
    return BATTEN_OK;
}

batten_status_t
bt_wire_of(const bt_brep_t *brep, const bt_piece_t *piece, bt_wire_t *wire)
{
    *wire = (bt_wire_t){bt_arena_copy(brep->arena, piece, 1, sizeof *piece), 1};
    return wire->pieces ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_arc_piece(const bt_brep_t *brep, const bt_arc_t *arc, bt_piece_t *piece)
{
    *piece = (bt_piece_t){.start = arc->start, .end = arc->start + arc->sweep, .sweep = arc->sweep};
    return bt_curve_from_arc(brep->arena, arc, &piece->curve);
}

void
bt_wire_normalize(bt_wire_t *wire)
{
    double start = wire->pieces[0].start, length = wire->pieces[wire->count - 1].end - start;
    for (size_t i = 0; i < wire->count; i++) {
        wire->pieces[i].start = (wire->pieces[i].start - start) / length;
        wire->pieces[i].end = (wire->pieces[i].end - start) / length;
    }
}

/* Only a clear gain counts, so that rounding cannot turn a closed curve. */
static bool
runs_backwards(const bt_curve_t *curves, size_t count, size_t index)
{
    bt_point_t start = bt_curve_start(&curves[index]), end = bt_curve_end(&curves[index]);
    double gap, gap_if_turned;
    if (index > 0) {
        bt_point_t pen = bt_curve_end(&curves[index - 1]);
        gap = bt_distance(pen, start);
        gap_if_turned = bt_distance(pen, end);
    } else {
        gap = bt_distance_to_ends(end, &curves[count > 1]);
        gap_if_turned = bt_distance_to_ends(start, &curves[count > 1]);
    }
    return gap > 4 * gap_if_turned + 1e-3 * bt_box_size(bt_curve_control_box(&curves[index]));
}

batten_status_t
bt_orient_loop(bt_arena_t *arena, bt_curve_t *curves, size_t count)
{
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < count; i++)
        if (runs_backwards(curves, count, i))
            status = bt_curve_reverse(arena, &curves[i], &curves[i]);
    return status;
}
