/* Any surface entity as a NURBS, with those that are splines already: 114, 128 and 140. */
#include "formats/iges/read/geometry.h"

enum {
    BLOCK_SIZE = 48, /* coefficients of one patch of a 114 */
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
read_nurbs(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_basis_surface_t *surface)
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

    batten_status_t status =
        bt_alloc_bicubic(&reader->brep, (const double *[]){u, v}, cells, nurbs);
    size_t row = nurbs->count[BT_U];
    for (size_t i = 0; !status && i < cells[0]; i++)
        for (size_t j = 0; j < cells[1]; j++)
            read_spline_patch(entity, blocks + BLOCK_SIZE * (i * (cells[1] + 1) + j),
                              u[i + 1] - u[i], v[j + 1] - v[j], nurbs->points + 3 * (i + j * row),
                              row);
    return status;
}

static batten_status_t
read_placed(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_face_bounds_t *bounds,
            bt_basis_surface_t *surface)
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
        if (!(status = bt_iges_surface_at(reader, entity, 5, bounds, surface)))
            status = bt_offset_surface(&reader->brep, bt_iges_real(entity, 4),
                                       bt_iges_xyz(entity, 1), surface);
        break;
    default:
        return bt_iges_read_analytic(reader, entity, &map, bounds, surface);
    }
    if (status || entity->matrix == 0)
        return status;
    return bt_surface_transform(&reader->cad.scratch, &surface->nurbs, &map, &surface->nurbs);
}

batten_status_t
bt_iges_read_surface(bt_iges_t *reader, bt_iges_entity_t *entity, const bt_face_bounds_t *bounds,
                     bt_basis_surface_t *surface)
{
    *surface = (bt_basis_surface_t){0};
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
    surface->is_flat = bt_surface_is_flat(&surface->nurbs);
    return BATTEN_OK;
}

batten_status_t
bt_iges_surface_at(bt_iges_t *reader, const bt_iges_entity_t *owner, size_t index,
                   const bt_face_bounds_t *bounds, bt_basis_surface_t *surface)
{
    bt_iges_entity_t *entity;
    batten_status_t status = bt_iges_require(reader, owner, index, 0, &entity);
    return status ? status : bt_iges_read_surface(reader, entity, bounds, surface);
}
