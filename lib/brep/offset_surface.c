/* Surfaces at a distance from another. */
#include "brep/surfaces.h"

#include "spline/cost.h"
#include "spline/surface_curves.h"

#include <batten/surface.h>

enum {
    OFFSET_CELLS = 16,   /* at least, each way across a curved surface */
    OFFSET_SPAN_CUTS = 2 /* at least, in each span */
};

batten_status_t
bt_alloc_bicubic(const bt_brep_t *brep, const double *const breaks[2], const size_t cells[2],
                 bt_surface_t *nurbs)
{
    *nurbs = (bt_surface_t){.degree = {3, 3}, .count = {3 * cells[0] + 1, 3 * cells[1] + 1}};
    batten_status_t status = bt_surface_alloc(brep->arena, nurbs, false);
    for (int d = 0; !status && d < 2; d++) {
        for (size_t i = 0; i <= 3 * cells[d] + 2; i++)
            nurbs->knots[d][i + 1] = breaks[d][i / 3];
        nurbs->knots[d][0] = breaks[d][0];
        nurbs->knots[d][3 * cells[d] + 4] = breaks[d][cells[d]];
    }
    return status;
}

/* Cuts the spans of @base in direction @d into cells that one cubic can follow. */
static batten_status_t
offset_breaks(const bt_brep_t *brep, const bt_surface_t *base, int d, const double **breaks,
              size_t *cells)
{
    double *ends;
    size_t count;
    batten_status_t status = bt_surface_breaks(brep->arena, base, d, &ends, &count);
    if (status)
        return status;
    size_t cuts = (size_t)bt_max(OFFSET_SPAN_CUTS, ceil(OFFSET_CELLS / ((double)count - 1)));
    *cells = cuts * (count - 1);
    double *all = bt_arena_alloc(brep->arena, *cells + 1, sizeof *all);
    if (!all)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < *cells; i++)
        all[i] = ends[i / cuts] +
                 (ends[i / cuts + 1] - ends[i / cuts]) * (double)(i % cuts) / (double)cuts;
    all[*cells] = ends[count - 1];
    *breaks = all;
    return BATTEN_OK;
}

static double
greville(const bt_surface_t *cubic, int d, size_t index)
{
    const double *knots = cubic->knots[d] + index;
    return (knots[1] + knots[2] + knots[3]) / 3;
}

/* The offset of a NURBS is not one. Each cell gets the bicubic through 16 of its points. */
batten_status_t
bt_offset_surface(const bt_brep_t *brep, double distance, bt_point_t side,
                  bt_basis_surface_t *surface)
{
    bt_surface_t base = surface->nurbs, *nurbs = &surface->nurbs;
    bt_rect_t range = surface->range;
    bt_point_t normal =
        batten_surface_normal(&base, range.x + range.width / 2, range.y + range.height / 2);
    distance *= bt_dot(normal, side) < 0 ? -1 : 1;
    if (surface->is_flat) {
        bt_affine_t shift = BT_AFFINE_IDENTITY;
        shift.origin = bt_scale(normal, distance);
        return bt_surface_transform(brep->arena, &base, &shift, nurbs);
    }

    const double *breaks[2];
    size_t cells[2];
    batten_status_t status;
    if ((status = offset_breaks(brep, &base, BT_U, &breaks[BT_U], &cells[BT_U])) ||
        (status = offset_breaks(brep, &base, BT_V, &breaks[BT_V], &cells[BT_V])) ||
        (status =
             bt_spend(brep->context, BT_ON_COPIES, 2. * (double)cells[0] * (double)cells[1], 0)) ||
        (status = bt_alloc_bicubic(brep, breaks, cells, nurbs)))
        return status;
    size_t row = nurbs->count[BT_U], rows = nurbs->count[BT_V];
    if ((status = bt_spend_on_geometry(brep->context,
                                       2.5 * bt_surface_cost(&base) * (double)(row * rows))))
        return status;
    for (size_t i = 0; i < row * rows; i++) {
        double u = greville(nurbs, BT_U, i % row), v = greville(nurbs, BT_V, i / row);
        nurbs->points[i] = bt_add_scaled(bt_surface_point(&base, u, v, NULL),
                                         batten_surface_normal(&base, u, v), distance);
    }
    for (size_t j = 0; j < rows; j++)
        for (size_t i = 0; i + 1 < row; i += 3)
            bt_values_to_bezier(nurbs->points + i + j * row, 1);
    for (size_t j = 0; j + 1 < rows; j += 3)
        for (size_t i = 0; i < row; i++)
            bt_values_to_bezier(nurbs->points + i + j * row, row);
    return BATTEN_OK;
}
