/* Giving faces their colour and their light. */
#include "view/shading.h"

#include "spline/surface_curves.h"

static const bt_color_t plain_color = {0.66, 0.71, 0.78, 1};

bt_affine_t
bt_device_map(bt_matrix_t matrix)
{
    bt_affine_t map = bt_affine_from_matrix(matrix);
    map.z.z = bt_matrix_stretch(matrix);
    return map;
}

/* A key light from the upper left, a weaker one at the eye, and a broad highlight. */
static void
light_vertex(bt_vertex_light_t *vertex, const float *given)
{
    bt_point_t normal = {given[0], given[1], given[2]};
    static const bt_point_t key = {-0.39, -0.66, 0.642}, halfway = {-0.215, -0.364, 0.906};
    for (int side = 0; side < 2; side++, normal = bt_scale(normal, -1)) {
        double gloss = bt_max(bt_dot(normal, halfway), 0);
        for (int i = 0; i < 4; i++)
            gloss *= gloss;
        double facing = (1 + bt_dot(normal, key)) / 2;
        vertex->light[side] = (float)(0.28 + 0.6 * facing * facing + 0.2 * bt_max(normal.z, 0));
        vertex->shine[side] = (float)(0.28 * gloss);
    }
}

/* Light shows on neither black, white nor a pure hue, so the colour goes a little towards grey. */
static bt_color_t
face_color(const bt_style_t *style)
{
    bt_color_t color = style->fill.color;
    if (style->fill.kind != BT_PAINT_COLOR || color.red + color.green + color.blue == 0)
        return plain_color;
    double gain = 0.8 - 0.18 * bt_min(color.red, bt_min(color.green, color.blue));
    return (bt_color_t){0.14 + gain * color.red, 0.14 + gain * color.green,
                        0.14 + gain * color.blue, 1};
}

/* Each triangle is a cell of its own, with two corners in one place, in a grid one cell wide. */
static batten_status_t
make_strip(bt_context_t *context, bt_arena_t *arena, const bt_mesh_t *mesh, const bt_affine_t *map,
           bt_surface_grid_t *grid)
{
    size_t rows = 2 * mesh->triangle_count;
    if (bt_spend(context, BT_ON_SURFACES, 4 * (double)rows, 0))
        return BATTEN_ERROR_LIMIT;
    *grid = (bt_surface_grid_t){.count = {2, rows},
                                .lines[BT_V] = bt_arena_alloc(arena, rows, sizeof(double)),
                                .vertices = bt_arena_alloc(arena, rows, 2 * sizeof *grid->vertices),
                                .cells = bt_arena_alloc(arena, rows, 2),
                                .box = BT_EMPTY_BOX};
    if (!grid->lines[BT_V] || !grid->vertices || !grid->cells)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        bt_point_t p[3];
        for (size_t k = 0; k < 3; k++)
            bt_box_add(&grid->box,
                       p[k] = bt_affine_apply(map, mesh->points[mesh->corners[3 * i + k]]));
        bt_point_t n = bt_normalize(bt_cross(bt_sub(p[1], p[0]), bt_sub(p[2], p[0])));
        for (size_t k = 0; k < 4; k++)
            grid->vertices[4 * i + k] =
                (bt_grid_vertex_t){p[k < 3 ? k : 2], {(float)n.x, (float)n.y, (float)n.z}, 0};
        grid->cells[4 * i + 2] = BT_CELL_OUTSIDE;
    }
    return BATTEN_OK;
}

/* The lengths are in pixels, and the bend is that of an arc of 5.5 degrees. */
static batten_status_t
make_grid(bt_context_t *context, bt_arena_t *arena, const bt_surface_t *surface,
          const bt_path_t *trim, bt_surface_grid_t *grid)
{
    bt_fineness_t fineness = {.tolerance = 0.15, .least_cell = 1.5, .most_bend = 0.012};
    double size = bt_box_size(bt_surface_net_box(surface));
    fineness.trim_precision = bt_clamp(fineness.tolerance / size, 1e-6, 1e-2);
    return bt_tessellate(context, arena, surface, trim, &fineness, grid);
}

batten_status_t
bt_light_node(bt_context_t *context, bt_arena_t *arena, const bt_node_t *node, bt_matrix_t matrix,
              bt_lit_grid_t *lit)
{
    const bt_patch_t *patch = (const bt_patch_t *)node;
    bt_affine_t map = bt_device_map(matrix);
    bt_surface_t surface;
    batten_status_t status;
    if (node->kind == BT_NODE_MESH)
        status = make_strip(context, arena, (const bt_mesh_t *)node, &map, &lit->grid);
    else if (!(status = bt_surface_transform(arena, &patch->surface, &map, &surface)))
        status = make_grid(context, arena, &surface, &patch->trim, &lit->grid);
    if (status)
        return status;
    size_t count =
        bt_box_is_empty(lit->grid.box) ? 0 : lit->grid.count[BT_U] * lit->grid.count[BT_V];
    lit->color = face_color(bt_style_of(node));
    lit->lights = bt_arena_alloc(arena, count, sizeof *lit->lights);
    for (size_t i = 0; lit->lights && i < count; i++)
        light_vertex(&lit->lights[i], lit->grid.vertices[i].normal);
    return lit->lights ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}
