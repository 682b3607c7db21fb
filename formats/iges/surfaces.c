/* Any surface entity as a NURBS, with those that are splines already: 114, 128 and 140. */
#include "formats/iges/geometry.h"

#include <batten/surface.h>

enum {
    BLOCK_SIZE = 48,     /* coefficients of one patch of a 114 */
    OFFSET_CELLS = 16,   /* at least, each way across a curved surface */
    OFFSET_SPAN_CUTS = 2 /* at least, in each span */
};

bool
bt_iges_is_surface(int type)
{
    switch (type) {
    case BT_IGES_PLANE:
    case BT_IGES_SPLINE_SURFACE:
    case BT_IGES_RULED:
    case BT_IGES_REVOLVED:
    case BT_IGES_EXTRUDED:
    case BT_IGES_NURBS_SURFACE:
    case BT_IGES_OFFSET_SURFACE:
    case BT_IGES_PLANE_SURFACE:
    case BT_IGES_CYLINDER:
    case BT_IGES_CONE:
    case BT_IGES_SPHERE:
    case BT_IGES_TORUS:
        return true;
    default:
        return false;
    }
}

bt_point_t
bt_iges_surface_parameters(const bt_iges_surface_t *surface, bt_point_t at)
{
    const bt_iges_chain_t *rails = surface->rails;
    return bt_xy(rails[BT_U].count ? bt_iges_joined_parameter(&rails[BT_U], at.x) : at.x,
                 rails[BT_V].count ? bt_iges_joined_parameter(&rails[BT_V], at.y) : at.y);
}

/* Narrows the range from *@start, of *@length, to what parameter @index and the next say. */
static void
narrow(const bt_iges_entity_t *entity, size_t index, double *start, double *length)
{
    double from = bt_max(bt_iges_real(entity, index), *start);
    double to = bt_min(bt_iges_real(entity, index + 1), *start + *length);
    if (from < to && to - from < (1 - 1e-9) * *length) {
        *start = from;
        *length = to - from;
    }
}

static batten_status_t
read_nurbs(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_iges_surface_t *surface)
{
    bt_surface_t *nurbs = &surface->nurbs;
    size_t knots[3] = {10};
    for (int d = 0; d < 2; d++) {
        int last = bt_iges_integer(entity, 1 + d), degree = bt_iges_integer(entity, 3 + d);
        if (degree < 1 || last < degree)
            return bt_iges_fault(reader, entity,
                                 "its degree must be from 1 to its points less one");
        nurbs->degree[d] = degree;
        nurbs->count[d] = (size_t)last + 1;
        knots[d + 1] = knots[d] + nurbs->count[d] + (size_t)degree + 1;
    }
    if ((double)entity->list.count <
        (double)knots[2] + 4. * (double)nurbs->count[BT_U] * (double)nurbs->count[BT_V])
        return bt_iges_fault(reader, entity, "it has too few parameters for its points");

    batten_status_t status = bt_check_limit(
        reader->context, BT_ON_DEGREE, bt_max(nurbs->degree[0], nurbs->degree[1]), entity->line);
    if (status || (status = bt_surface_alloc(&reader->cad.scratch, nurbs, true)))
        return status;
    size_t count = nurbs->count[BT_U] * nurbs->count[BT_V], points = knots[2] + count;
    for (int d = 0; d < 2; d++)
        bt_iges_read_knots(entity, knots[d], knots[d + 1] - knots[d], nurbs->knots[d]);
    nurbs->weights = bt_iges_read_weights(entity, knots[2], count, bt_iges_integer(entity, 7) == 1,
                                          nurbs->weights);
    for (size_t i = 0; i < count; i++)
        nurbs->points[i] = bt_iges_xyz(entity, points + 3 * i);

    surface->range = bt_surface_domain(nurbs);
    narrow(entity, points + 3 * count, &surface->range.x, &surface->range.width);
    narrow(entity, points + 3 * count + 2, &surface->range.y, &surface->range.height);
    return BATTEN_OK;
}

/* Makes @nurbs a grid of bicubic Bézier patches between @breaks. */
static batten_status_t
alloc_bicubic(bt_iges_t *reader, const double *const breaks[2], const size_t cells[2],
              bt_surface_t *nurbs)
{
    *nurbs = (bt_surface_t){.degree = {3, 3}, .count = {3 * cells[0] + 1, 3 * cells[1] + 1}};
    batten_status_t status = bt_surface_alloc(&reader->cad.scratch, nurbs, false);
    for (int d = 0; !status && d < 2; d++) {
        for (size_t i = 0; i <= 3 * cells[d] + 2; i++)
            nurbs->knots[d][i + 1] = breaks[d][i / 3];
        nurbs->knots[d][0] = breaks[d][0];
        nurbs->knots[d][3 * cells[d] + 4] = breaks[d][cells[d]];
    }
    return status;
}

static void
read_spline_patch(const bt_iges_entity_t *entity, size_t block, double width, double height,
                  bt_point_t *net, size_t row)
{
    for (size_t k = 0; k < 16; k++)
        net[k % 4 + k / 4 * row] =
            (bt_point_t){bt_iges_real(entity, block + k), bt_iges_real(entity, block + 16 + k),
                         bt_iges_real(entity, block + 32 + k)};
    for (size_t k = 0; k < 4; k++)
        bt_iges_power_to_bezier(net + k * row, 1, width);
    for (size_t k = 0; k < 4; k++)
        bt_iges_power_to_bezier(net + k, row, height);
}

static batten_status_t
read_spline(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_surface_t *nurbs)
{
    size_t cells[] = {bt_iges_count(entity, 3, 1), bt_iges_count(entity, 4, 1)};
    size_t blocks = 7 + cells[0] + cells[1];
    if (cells[0] == 0 || cells[1] == 0 ||
        entity->list.count < blocks + BLOCK_SIZE * (cells[0] * (cells[1] + 1) - 1))
        return bt_iges_fault(reader, entity, "it has too few coefficients");
    double *u = bt_arena_alloc(&reader->cad.scratch, blocks, sizeof *u);
    if (!u)
        return BATTEN_ERROR_MEMORY;
    double *v = u + cells[0] + 1;
    bt_iges_read_knots(entity, 5, cells[0] + 1, u);
    bt_iges_read_knots(entity, 6 + cells[0], cells[1] + 1, v);

    batten_status_t status = alloc_bicubic(reader, (const double *[]){u, v}, cells, nurbs);
    size_t row = nurbs->count[BT_U];
    for (size_t i = 0; !status && i < cells[0]; i++)
        for (size_t j = 0; j < cells[1]; j++)
            read_spline_patch(entity, blocks + BLOCK_SIZE * (i * (cells[1] + 1) + j),
                              u[i + 1] - u[i], v[j + 1] - v[j], nurbs->points + 3 * (i + j * row),
                              row);
    return status;
}

/* Cuts the spans of @base in direction @d into cells that one cubic can follow. */
static batten_status_t
offset_breaks(bt_iges_t *reader, const bt_surface_t *base, int d, const double **breaks,
              size_t *cells)
{
    double *ends;
    size_t count;
    batten_status_t status = bt_surface_breaks(&reader->cad.scratch, base, d, &ends, &count);
    if (status)
        return status;
    size_t cuts = (size_t)bt_max(OFFSET_SPAN_CUTS, ceil(OFFSET_CELLS / ((double)count - 1)));
    *cells = cuts * (count - 1);
    double *all = bt_arena_alloc(&reader->cad.scratch, *cells + 1, sizeof *all);
    if (!all)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < *cells; i++)
        all[i] = ends[i / cuts] +
                 (ends[i / cuts + 1] - ends[i / cuts]) * (double)(i % cuts) / (double)cuts;
    all[*cells] = ends[count - 1];
    *breaks = all;
    return BATTEN_OK;
}

/* From a cubic's values at 0, 1/3, 2/3 and 1 to its Bézier points. */
static void
values_to_bezier(bt_point_t *points, size_t stride)
{
    bt_point_t a = points[0], b = bt_sub(points[stride], a), c = bt_sub(points[2 * stride], a);
    bt_point_t d = bt_sub(points[3 * stride], a);
    points[stride] = bt_add_scaled(bt_add_scaled(bt_add_scaled(a, b, 3), c, -1.5), d, 1. / 3);
    points[2 * stride] = bt_add_scaled(bt_add_scaled(bt_add_scaled(a, b, -1.5), c, 3), d, -5. / 6);
}

static double
greville(const bt_surface_t *cubic, int d, size_t index)
{
    const double *knots = cubic->knots[d] + index;
    return (knots[1] + knots[2] + knots[3]) / 3;
}

/* The offset of a NURBS is not one. Each cell gets the bicubic through 16 of its points. */
static batten_status_t
read_offset(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_iges_bounds_t *bounds,
            bt_iges_surface_t *surface)
{
    batten_status_t status = bt_iges_surface_at(reader, entity, 5, bounds, surface);
    if (status)
        return status;
    bt_surface_t base = surface->nurbs, *nurbs = &surface->nurbs;
    bt_rect_t range = surface->range;
    bt_point_t normal =
        batten_surface_normal(&base, range.x + range.width / 2, range.y + range.height / 2);
    double distance =
        bt_iges_real(entity, 4) * (bt_dot(normal, bt_iges_xyz(entity, 1)) < 0 ? -1 : 1);
    if (surface->is_flat) {
        bt_affine_t shift = BT_AFFINE_IDENTITY;
        shift.origin = bt_scale(normal, distance);
        return bt_surface_transform(&reader->cad.scratch, &base, &shift, nurbs);
    }

    const double *breaks[2];
    size_t cells[2];
    if ((status = offset_breaks(reader, &base, BT_U, &breaks[BT_U], &cells[BT_U])) ||
        (status = offset_breaks(reader, &base, BT_V, &breaks[BT_V], &cells[BT_V])) ||
        (status = bt_iges_spend(reader, 2. * (double)cells[0] * (double)cells[1], entity->line)) ||
        (status = alloc_bicubic(reader, breaks, cells, nurbs)))
        return status;
    size_t row = nurbs->count[BT_U], rows = nurbs->count[BT_V];
    if ((status = bt_iges_compute(reader, 2.5 * bt_surface_cost(&base) * (double)(row * rows))))
        return status;
    for (size_t i = 0; i < row * rows; i++) {
        double u = greville(nurbs, BT_U, i % row), v = greville(nurbs, BT_V, i / row);
        nurbs->points[i] = bt_add_scaled(bt_surface_point(&base, u, v, NULL),
                                         batten_surface_normal(&base, u, v), distance);
    }
    for (size_t j = 0; j < rows; j++)
        for (size_t i = 0; i + 1 < row; i += 3)
            values_to_bezier(nurbs->points + i + j * row, 1);
    for (size_t j = 0; j + 1 < rows; j += 3)
        for (size_t i = 0; i < row; i++)
            values_to_bezier(nurbs->points + i + j * row, row);
    return BATTEN_OK;
}

static bool
is_flat(const bt_surface_t *nurbs)
{
    if (nurbs->count[BT_U] != 2 || nurbs->count[BT_V] != 2 || nurbs->weights)
        return false;
    const bt_point_t *p = nurbs->points;
    bt_point_t u = bt_sub(p[1], p[0]), v = bt_sub(p[2], p[0]);
    return bt_norm(bt_cross(u, v)) > 0 &&
           bt_distance(bt_add(p[1], v), p[3]) <= 1e-7 * bt_min(bt_norm(u), bt_norm(v));
}

static batten_status_t
read_placed(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_iges_bounds_t *bounds,
            bt_iges_surface_t *surface)
{
    bt_affine_t map;
    batten_status_t status = bt_iges_matrix(reader, entity, &map);
    if (status)
        return status;
    switch (entity->type) {
    case BT_IGES_SPLINE_SURFACE:
        status = read_spline(reader, entity, &surface->nurbs);
        break;
    case BT_IGES_RULED:
        status = bt_iges_read_ruled(reader, entity, surface);
        break;
    case BT_IGES_REVOLVED:
        status = bt_iges_read_revolved(reader, entity, surface);
        break;
    case BT_IGES_EXTRUDED:
        status = bt_iges_read_extruded(reader, entity, surface);
        break;
    case BT_IGES_NURBS_SURFACE:
        status = read_nurbs(reader, entity, surface);
        break;
    case BT_IGES_OFFSET_SURFACE:
        status = read_offset(reader, entity, bounds, surface);
        break;
    default:
        return bt_iges_read_analytic(reader, entity, &map, bounds, surface);
    }
    if (status || entity->matrix == 0)
        return status;
    return bt_surface_transform(&reader->cad.scratch, &surface->nurbs, &map, &surface->nurbs);
}

batten_status_t
bt_iges_read_surface(bt_iges_t *reader, bt_iges_entity_t *entity, const bt_iges_bounds_t *bounds,
                     bt_iges_surface_t *surface)
{
    *surface = (bt_iges_surface_t){0};
    if (!bt_iges_is_surface(entity->type))
        return bt_iges_fault(reader, entity, "it stands where a surface should");
    batten_status_t status = bt_iges_open(reader, entity);
    if (status ||
        (status = bt_iges_close(reader, entity, read_placed(reader, entity, bounds, surface))))
        return status;

    batten_error_t error;
    if (bt_surface_validate(&surface->nurbs, &error))
        return bt_iges_fault(reader, entity, error.message);
    if (surface->range.width == 0)
        surface->range = bt_surface_domain(&surface->nurbs);
    surface->is_flat = is_flat(&surface->nurbs);
    return BATTEN_OK;
}

batten_status_t
bt_iges_surface_at(bt_iges_t *reader, const bt_iges_entity_t *owner, size_t index,
                   const bt_iges_bounds_t *bounds, bt_iges_surface_t *surface)
{
    bt_iges_entity_t *entity;
    batten_status_t status = bt_iges_require(reader, owner, index, 0, &entity);
    return status ? status : bt_iges_read_surface(reader, entity, bounds, surface);
}
