/* Filled quadrilaterals, faces and meshes. */
#include "formats/dxf/read/reader.h"

#include "brep/tessellate.h"

enum {
    CLOSED_IN_M = 1,
    MESH_IS_SMOOTHED = 4,
    CLOSED_IN_N = 32,
    VERTEX_OF_FRAME = 16,
    VERTEX_OF_MESH = 64,
    VERTEX_OF_POLYFACE = 128, /* alone, it marks a face */
};

/* Returns how many corners differ: the fourth is the third if it is left out. */
static size_t
read_corners(bt_dxf_tags_t tags, bt_point_t corners[4])
{
    for (int i = 0; i < 4; i++)
        corners[i] = bt_dxf_point(tags, i == 3 && !bt_dxf_find(tags, 13) ? 12 : 10 + i);
    return bt_same_point(corners[2], corners[3]) ? 3 : 4;
}

/* Its corners zigzag: 1, 2, 4, 3 is the way round. */
batten_status_t
bt_dxf_draw_solid(const bt_dxf_entity_t *entity)
{
    bt_point_t corners[4];
    size_t count = read_corners(entity->tags, corners);
    bt_point_t outline[] = {corners[0], corners[1], corners[3], corners[2]};
    bt_cad_place_t place = bt_dxf_object_place(entity, 0);
    return bt_cad_add_polygon(entity->cad, &place, outline, count);
}

/* Goes on with the contour if the pen is at @from already. */
static void
build_edge(bt_builder_t *builder, bt_point_t from, bt_point_t to)
{
    if (bt_same_point(from, to))
        return;
    if (!bt_same_point(builder->current, from))
        bt_builder_move(builder, from);
    bt_builder_line(builder, to);
}

typedef struct {
    bt_builder_t *builder;
    bt_point_t *points;
    size_t count;
    bt_map_t drawn;       /* so that an edge between two faces is drawn once */
    bt_array_t corners;   /* of the face that is being read */
    bt_array_t triangles; /* their corners */
    bool failed, has_bad_index;
} mesh_t;

static void
add_corner(mesh_t *mesh, double index)
{
    if (index >= 0 && index < (double)mesh->count)
        mesh->failed |=
            !bt_array_append(&mesh->corners, &(size_t){(size_t)index}, 1, sizeof(size_t));
}

static void
end_face(mesh_t *mesh)
{
    mesh->failed |=
        !bt_triangulate(mesh->points, mesh->corners.items, mesh->corners.count, &mesh->triangles);
    mesh->corners.count = 0;
}

static void
build_shared_edge(mesh_t *mesh, double from, double to)
{
    if (!(from >= 0 && to >= 0 && bt_max(from, to) < (double)mesh->count)) {
        mesh->has_bad_index = true;
        return;
    }
    size_t key[] = {(size_t)bt_min(from, to), (size_t)bt_max(from, to)};
    void **slot = bt_map_slot(&mesh->drawn, key, sizeof key);
    mesh->failed |= !slot;
    if (!slot || *slot)
        return;
    *slot = mesh;
    build_edge(mesh->builder, mesh->points[(size_t)from], mesh->points[(size_t)to]);
}

/* Adds the edges that are in the builder, and the faces. */
static batten_status_t
finish_mesh(const bt_dxf_entity_t *entity, mesh_t *mesh)
{
    if (mesh->has_bad_index)
        bt_warn(entity->reader->context, entity->place.line,
                "mesh edges to a vertex that does not exist are skipped");
    bt_cad_place_t place = entity->place;
    place.role = place.role == BT_ROLE_CURVE ? BT_ROLE_EDGE : place.role;
    batten_status_t status =
        mesh->failed ? BATTEN_ERROR_MEMORY : bt_cad_add_built(entity->cad, &place);
    if (!status)
        status = bt_cad_add_mesh(entity->cad, &place, mesh->points, mesh->count, &mesh->triangles);
    bt_map_release(&mesh->drawn);
    bt_array_release(&mesh->corners);
    bt_array_release(&mesh->triangles);
    return status;
}

batten_status_t
bt_dxf_draw_face(const bt_dxf_entity_t *entity)
{
    bt_point_t corners[4];
    mesh_t mesh = {.points = corners, .count = read_corners(entity->tags, corners)};
    for (int i = 0; i < 4; i++)
        add_corner(&mesh, i);
    end_face(&mesh);
    int hidden = bt_dxf_int(entity->tags, 70, 0) & 15;
    for (int i = 0; i < 4; i++)
        if (!(hidden >> i & 1))
            build_edge(&entity->cad->builder, corners[i], corners[(i + 1) % 4]);
    if (!hidden)
        bt_builder_close(&entity->cad->builder);
    return finish_mesh(entity, &mesh);
}

/* Corners count from 1, and a negative one starts a hidden edge. */
static void
build_polyface_face(mesh_t *mesh, bt_dxf_tags_t tags)
{
    int corners[4], count = 0;
    for (int code = 71; code <= 74; code++)
        if (bt_dxf_int(tags, code, 0) != 0)
            corners[count++] = bt_dxf_int(tags, code, 0);
    for (int i = 0; i < count; i++) {
        add_corner(mesh, fabs((double)corners[i]) - 1);
        if (corners[i] > 0)
            build_shared_edge(mesh, corners[i] - 1, fabs((double)corners[(i + 1) % count]) - 1);
    }
    end_face(mesh);
}

static bool
is_face(const bt_dxf_record_t *vertex)
{
    int flags = bt_dxf_int(vertex->tags, 70, 0);
    return (flags & (VERTEX_OF_MESH | VERTEX_OF_POLYFACE)) == VERTEX_OF_POLYFACE;
}

batten_status_t
bt_dxf_add_polyface(const bt_dxf_entity_t *entity, size_t count)
{
    const bt_dxf_record_t *vertices = entity->record + 1;
    mesh_t mesh = {.builder = &entity->cad->builder,
                   .points = bt_arena_alloc(entity->scratch, count, sizeof(bt_point_t))};
    if (!mesh.points)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++)
        if (!is_face(&vertices[i]))
            mesh.points[mesh.count++] = bt_dxf_point(vertices[i].tags, 10);
    for (size_t i = 0; i < count; i++)
        if (is_face(&vertices[i]))
            build_polyface_face(&mesh, vertices[i].tags);
    return finish_mesh(entity, &mesh);
}

/* Each face is the number of its corners and then the corners, which count from 0. A mesh that
 * asks to be subdivided is drawn as it is stored. */
batten_status_t
bt_dxf_draw_mesh(const bt_dxf_entity_t *entity)
{
    bt_dxf_tags_t tags = bt_dxf_after(entity->tags, 100, "AcDbSubDMesh");
    bt_dxf_tags_t faces = bt_dxf_before(bt_dxf_after(tags, 93, NULL), 94, NULL);
    mesh_t mesh = {.builder = &entity->cad->builder};
    size_t count;
    const double *list = bt_dxf_numbers(entity->scratch, faces, 90, &count);
    mesh.points = bt_dxf_points(entity->scratch, bt_dxf_before(tags, 93, NULL), 10, &mesh.count);
    if (!list || !mesh.points)
        return BATTEN_ERROR_MEMORY;
    if (bt_dxf_int(bt_dxf_before(tags, 92, NULL), 91, 0) > 0)
        bt_warn(entity->reader->context, entity->place.line, "a smooth MESH is drawn as its cage");

    for (size_t at = 0; at < count && list[at] >= 0 && list[at] < (double)(count - at);) {
        size_t corners = (size_t)list[at++];
        for (size_t i = 0; i < corners; i++) {
            add_corner(&mesh, list[at + i]);
            build_shared_edge(&mesh, list[at + i], list[at + (i + 1) % corners]);
        }
        end_face(&mesh);
        at += corners;
    }
    return finish_mesh(entity, &mesh);
}

/* A grid of M by N vertices */

static void
build_grid_line(bt_builder_t *builder, const bt_point_t *first, size_t count, size_t stride,
                bool closed)
{
    bt_builder_move(builder, *first);
    for (size_t i = 1; i < count; i++)
        bt_builder_line(builder, first[i * stride]);
    if (closed)
        bt_builder_close(builder);
}

batten_status_t
bt_dxf_add_polygon_mesh(const bt_dxf_entity_t *entity, size_t count)
{
    bt_point_t *points = bt_arena_alloc(entity->scratch, count, sizeof *points);
    if (!points)
        return BATTEN_ERROR_MEMORY;
    size_t kept = 0;
    for (size_t i = 1; i <= count; i++)
        if (!(bt_dxf_int(entity->record[i].tags, 70, 0) & VERTEX_OF_FRAME))
            points[kept++] = bt_dxf_point(entity->record[i].tags, 10);

    int flags = bt_dxf_int(entity->tags, 70, 0), code = flags & MESH_IS_SMOOTHED ? 73 : 71;
    int m = bt_dxf_int(entity->tags, code, 0), n = bt_dxf_int(entity->tags, code + 1, 0);
    if (m < 1 || n < 1 || (double)m * n > (double)kept)
        return bt_dxf_skip(entity, "with too few vertices for their mesh");
    bt_builder_t *builder = &entity->cad->builder;
    for (size_t i = 0; i < (size_t)m; i++)
        build_grid_line(builder, &points[i * (size_t)n], (size_t)n, 1, flags & CLOSED_IN_N);
    for (size_t j = 0; j < (size_t)n; j++)
        build_grid_line(builder, &points[j], (size_t)m, (size_t)n, flags & CLOSED_IN_M);
    mesh_t mesh = {.points = points, .count = kept};
    for (int i = !(flags & CLOSED_IN_M); i < m; i++)
        for (int j = !(flags & CLOSED_IN_N); j < n; j++) {
            for (int k = 0; k < 4; k++)
                add_corner(&mesh, (double)((i + m - (k < 2)) % m) * n + (j + n - (k % 3 == 0)) % n);
            end_face(&mesh);
        }
    return finish_mesh(entity, &mesh);
}
