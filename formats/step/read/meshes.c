/* The tessellated shapes of AP242. */
#include "formats/step/read/reader.h"

#include "brep/mesh_edges.h"

/* Indices start at 1, and go through @table unless that is empty. */
typedef struct {
    bt_step_t *reader;
    const bt_step_entity_t *entity, *list;
    bt_step_value_t coordinates, table;
    bt_map_t taken; /* for each point of the list that is in use, its index in @points */
    bt_array_t points, corners;
} mesh_t;

static size_t
index_into(mesh_t *mesh, bt_step_value_t index, bt_step_value_t list)
{
    double number = bt_step_number(mesh->reader, mesh->entity, index);
    if (number >= 1 && number <= (double)bt_step_count(list))
        return (size_t)number - 1;
    bt_step_fault(mesh->reader, mesh->entity, "has an index that is out of range");
    return 0;
}

static size_t
resolve(mesh_t *mesh, bt_step_value_t index)
{
    if (bt_step_count(mesh->table) > 0)
        index = mesh->table.items[index_into(mesh, index, mesh->table)];
    return index_into(mesh, index, mesh->coordinates);
}

static bt_point_t
point_at(mesh_t *mesh, size_t index)
{
    return bt_step_triple(mesh->reader, mesh->list, bt_step_item(mesh->coordinates, index));
}

/* Many faces may share one long list, so each takes only the points that it uses. */
static batten_status_t
add_corner(mesh_t *mesh, bt_step_value_t given)
{
    size_t index = resolve(mesh, given);
    void **slot = bt_map_slot(&mesh->taken, &index, sizeof index);
    if (slot && !*slot) {
        bt_point_t point = point_at(mesh, index);
        *slot = bt_arena_copy(&mesh->reader->cad.scratch, &mesh->points.count, 1, sizeof(size_t));
        if (!bt_array_append(&mesh->points, &point, 1, sizeof point))
            return BATTEN_ERROR_MEMORY;
    }
    if (!slot || !*slot || !bt_array_append(&mesh->corners, *slot, 1, sizeof(size_t)))
        return BATTEN_ERROR_MEMORY;
    return bt_step_verdict(mesh->reader);
}

/* A lone triangle is the shortest strip. Every other triangle of a strip runs backwards. */
static batten_status_t
add_rows(mesh_t *mesh, bt_step_value_t rows, bool are_fans)
{
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < bt_step_count(rows); i++) {
        bt_step_value_t row = rows.items[i];
        status = bt_step_spend(mesh->reader, mesh->entity, 1 + 3 * (double)bt_step_count(row));
        for (size_t k = 2; !status && k < bt_step_count(row); k++) {
            const size_t corners[] = {are_fans ? 0 : k - 2 + k % 2,
                                      are_fans ? k - 1 : k - 1 - k % 2, k};
            for (size_t c = 0; !status && c < BT_COUNT(corners); c++)
                status = add_corner(mesh, row.items[corners[c]]);
        }
    }
    return status;
}

static batten_status_t
add_borders(mesh_t *mesh, bt_cad_place_t place)
{
    bt_step_t *reader = mesh->reader;
    bt_path_t path;
    batten_status_t status = bt_trace_mesh_edges(
        &reader->brep, mesh->points.items, mesh->points.count, &mesh->corners, &reader->mesh_sides);
    batten_status_t built = bt_builder_finish(&reader->cad.builder, &path);
    place.role = BT_ROLE_EDGE;
    place.pen = (bt_cad_pen_t){.paint = BT_CAD_INK};
    for (size_t i = 0; !status && !built && i < path.count; i++)
        status = bt_cad_add_path(&reader->cad, &place, &(bt_path_t){&path.contours[i], 1});
    return status ? status : built;
}

static batten_status_t
draw_triangles(mesh_t *mesh, const bt_step_state_t *state)
{
    const bt_step_entity_t *entity = mesh->entity;
    size_t first = bt_step_is(entity, BT_STEP_TESSELLATED_FACE) ? 5 : 4;
    mesh->table = bt_step_attribute(entity, first);
    batten_status_t status;
    if ((status = add_rows(mesh, bt_step_attribute(entity, first + 1), false)) ||
        (status = add_rows(mesh, bt_step_attribute(entity, first + 2), true)))
        return status;
    if (mesh->corners.count == 0)
        return bt_step_fault(mesh->reader, entity, "has no triangles");
    bt_cad_place_t place = state->place;
    place.pen.paint = state->face.kind == BT_PAINT_COLOR ? state->face : BT_CAD_INK;
    status = bt_cad_add_mesh(&mesh->reader->cad, &place, mesh->points.items, mesh->points.count,
                             &mesh->corners);
    return status ? status : add_borders(mesh, place);
}

static batten_status_t
draw_strip(mesh_t *mesh, bt_step_value_t strip, const bt_cad_place_t *place)
{
    size_t count = bt_step_count(strip);
    bt_point_t *points = bt_arena_alloc(&mesh->reader->cad.scratch, count, sizeof *points);
    batten_status_t status =
        points ? bt_step_spend(mesh->reader, mesh->entity, 8 + (double)count) : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < count; i++)
        points[i] = point_at(mesh, resolve(mesh, strip.items[i]));
    if (status || (status = bt_step_verdict(mesh->reader)))
        return status;
    return bt_cad_add_polyline(&mesh->reader->cad, place, points, count, false);
}

static batten_status_t
draw_by_type(mesh_t *mesh, const bt_step_state_t *state)
{
    if (mesh->entity->type == BT_STEP_TESSELLATED_EDGE)
        return draw_strip(mesh, bt_step_attribute(mesh->entity, 3), &state->place);
    if (mesh->entity->type != BT_STEP_TESSELLATED_CURVE_SET)
        return draw_triangles(mesh, state);
    bt_step_value_t strips = bt_step_attribute(mesh->entity, 2);
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < bt_step_count(strips); i++)
        status = draw_strip(mesh, strips.items[i], &state->place);
    return status;
}

batten_status_t
bt_step_draw_tessellated(bt_step_t *reader, const bt_step_entity_t *entity,
                         const bt_step_state_t *state)
{
    mesh_t mesh = {reader, entity,
                   .list = bt_step_follow(reader, entity, 1, BT_STEP_COORDINATES_LIST)};
    mesh.coordinates = bt_step_attribute(mesh.list, 2);
    batten_status_t status = mesh.list ? draw_by_type(&mesh, state) : BT_STEP_FAULT;
    reader->has_drawn |= !status;
    bt_map_release(&mesh.taken);
    bt_array_release(&mesh.points);
    bt_array_release(&mesh.corners);
    return status;
}
