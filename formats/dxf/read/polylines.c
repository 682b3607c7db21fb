/* LWPOLYLINE and POLYLINE, with their bulges and widths. */
#include "formats/dxf/read/reader.h"

enum {
    POLYLINE_CLOSED = 1,
    POLYLINE_3D = 8,
    POLYLINE_MESH = 16,
    POLYLINE_POLYFACE = 64,
    VERTEX_OF_FRAME = 16, /* a control point of the spline that the other vertices follow */
    STEPS_PER_TURN = 96,  /* of the sides of a tapering arc */
};

/* Below this, an arc is nearer to its chord than its distant centre could be computed. */
#define LEAST_BULGE 1e-8
/* A mitre that reaches further than this many widths is cut off. */
#define MITER_LIMIT 2

/* The bulge and the widths are those of the segment that starts here. */
typedef struct {
    bt_point_t point;
    double bulge, widths[2];
} vertex_t;

typedef struct {
    vertex_t *vertices;
    size_t count;
    bool closed;
} polyline_t;

static size_t
segment_count(const polyline_t *polyline)
{
    return polyline->count < 2 ? 0 : polyline->count - !polyline->closed;
}

static const vertex_t *
vertex_at(const polyline_t *polyline, size_t index)
{
    return &polyline->vertices[index % polyline->count];
}

/* A vertex that repeats the one before takes its place, so no segment is empty. */
static void
add_vertex(polyline_t *polyline, bt_point_t point, bt_dxf_tags_t tags, const double widths[2])
{
    if (polyline->count > 0 && bt_same_point(polyline->vertices[polyline->count - 1].point, point))
        polyline->count--;
    polyline->vertices[polyline->count++] = (vertex_t){
        point,
        bt_dxf_number(tags, 42, 0),
        {fabs(bt_dxf_number(tags, 40, widths[0])), fabs(bt_dxf_number(tags, 41, widths[1]))}};
}

/* An outline that returns to its start is closed, whatever its flag says. */
static void
end_polyline(polyline_t *polyline)
{
    if (polyline->count > 2 &&
        bt_same_point(polyline->vertices[0].point, polyline->vertices[polyline->count - 1].point)) {
        polyline->count--;
        polyline->closed = true;
    }
}

bool
bt_dxf_bulge_arc(bt_point_t from, bt_point_t to, double bulge, bt_arc_t *arc)
{
    if (fabs(bulge) < LEAST_BULGE)
        return false;
    bt_point_t chord = bt_sub(to, from);
    bt_point_t radius =
        bt_add_scaled(bt_scale(chord, -0.5), bt_xy(chord.y, -chord.x), (1 / bulge - bulge) / 4);
    *arc = (bt_arc_t){bt_sub(from, radius), radius, bt_xy(-radius.y, radius.x), 0, 4 * atan(bulge)};
    return true;
}

static void
build_center_line(bt_builder_t *builder, const polyline_t *polyline)
{
    if (polyline->count == 0)
        return;
    bt_builder_move(builder, polyline->vertices[0].point);
    if (polyline->count == 1)
        bt_builder_line(builder, polyline->vertices[0].point);
    for (size_t i = 0; i < segment_count(polyline); i++) {
        const vertex_t *from = vertex_at(polyline, i), *to = vertex_at(polyline, i + 1);
        bt_arc_t arc;
        if (bt_dxf_bulge_arc(from->point, to->point, from->bulge, &arc))
            bt_builder_arc(builder, &arc, to->point);
        else
            bt_builder_line(builder, to->point);
    }
    if (polyline->closed)
        bt_builder_close(builder);
}

/* Widths that a stroke cannot show: each segment and each corner is a filled, anticlockwise
 * outline. */

/* The point at @t of segment @index, half its width to the left if @side is 1, or right if -1. */
static bt_point_t
side_point(const polyline_t *polyline, size_t index, double t, double side)
{
    const vertex_t *from = vertex_at(polyline, index), *to = vertex_at(polyline, index + 1);
    double offset = side * ((1 - t) * from->widths[0] + t * from->widths[1]) / 2;
    bt_arc_t arc;
    if (bt_dxf_bulge_arc(from->point, to->point, from->bulge, &arc)) {
        bt_point_t point = bt_arc_point(&arc, t * arc.sweep);
        return bt_add_scaled(point, bt_normalize(bt_sub(arc.center, point)),
                             arc.sweep > 0 ? offset : -offset);
    }
    bt_point_t along = bt_normalize(bt_sub(to->point, from->point));
    return bt_add_scaled(bt_lerp(from->point, to->point, t), bt_xy(-along.y, along.x), offset);
}

static void
build_band(bt_builder_t *builder, const polyline_t *polyline, size_t index)
{
    int steps =
        1 + (int)(fabs(4 * atan(vertex_at(polyline, index)->bulge)) / (2 * M_PI) * STEPS_PER_TURN);
    bt_builder_move(builder, side_point(polyline, index, 0, -1));
    for (int i = 1; i <= steps; i++)
        bt_builder_line(builder, side_point(polyline, index, (double)i / steps, -1));
    for (int i = steps; i >= 0; i--)
        bt_builder_line(builder, side_point(polyline, index, (double)i / steps, 1));
    bt_builder_close(builder);
}

/* Fills the notch on the outside of the corner where segment @index ends. */
static void
build_corner(bt_builder_t *builder, const polyline_t *polyline, size_t index)
{
    bt_point_t corner = vertex_at(polyline, index + 1)->point;
    bt_point_t before = bt_sub(side_point(polyline, index, 1, -1), corner);
    bt_point_t after = bt_sub(side_point(polyline, index + 1, 0, -1), corner);
    double turn = bt_cross(before, after).z, square = bt_dot(before, before);
    if (!(fabs(turn) > 1e-9 * square) ||
        vertex_at(polyline, index)->widths[1] != vertex_at(polyline, index + 1)->widths[0])
        return;
    bt_point_t first = turn > 0 ? before : bt_scale(after, -1);
    bt_point_t second = turn > 0 ? after : bt_scale(before, -1);
    bt_point_t miter = bt_scale(bt_add(first, second), square / (square + bt_dot(first, second)));
    bt_builder_move(builder, corner);
    bt_builder_line(builder, bt_add(corner, first));
    if (bt_norm(miter) <= 2 * MITER_LIMIT * sqrt(square))
        bt_builder_line(builder, bt_add(corner, miter));
    bt_builder_line(builder, bt_add(corner, second));
    bt_builder_close(builder);
}

static batten_status_t
add_bands(bt_cad_t *cad, bt_cad_place_t place, const polyline_t *polyline)
{
    size_t count = segment_count(polyline);
    for (size_t i = 0; i < count; i++) {
        if (polyline->vertices[i].widths[0] > 0 || polyline->vertices[i].widths[1] > 0)
            build_band(&cad->builder, polyline, i);
        if (i + 1 < count || polyline->closed)
            build_corner(&cad->builder, polyline, i);
    }
    bt_path_t path;
    batten_status_t status = bt_builder_finish(&cad->builder, &path);
    place.role = BT_ROLE_ANNOTATION;
    return status ? status
                  : bt_cad_add_shape(cad, &place, &path,
                                     bt_cad_fill_style(cad, place.pen.paint, false));
}

/* The width that all of @polyline has, or -1 if it varies. */
static double
constant_width(const polyline_t *polyline)
{
    double width = segment_count(polyline) > 0 ? polyline->vertices[0].widths[0] : 0;
    for (size_t i = 0; i < segment_count(polyline); i++)
        if (polyline->vertices[i].widths[0] != width || polyline->vertices[i].widths[1] != width)
            return -1;
    return width;
}

static bool
keeps_circles_round(const bt_affine_t *map)
{
    double x = bt_dot(map->x, map->x), y = bt_dot(map->y, map->y);
    return fabs(x - y) + fabs(bt_dot(map->x, map->y)) < 1e-6 * x;
}

/* The curve is always the centre line. */
static batten_status_t
add_polyline(bt_cad_t *cad, bt_cad_place_t place, polyline_t *polyline)
{
    end_polyline(polyline);
    double width = constant_width(polyline);
    batten_status_t status = BATTEN_OK;
    if (width > 0 && keeps_circles_round(&place.map))
        place.pen.width = width * bt_norm(place.map.x);
    else if (width != 0)
        status = add_bands(cad, place, polyline);
    if (status)
        return status;
    build_center_line(&cad->builder, polyline);
    return bt_cad_add_built(cad, &place);
}

static batten_status_t
read_vertices(bt_arena_t *arena, bt_dxf_tags_t tags, polyline_t *polyline)
{
    double width = bt_dxf_number(tags, 43, 0), widths[] = {width, width};
    polyline->vertices = bt_arena_alloc(arena, bt_dxf_count(tags, 10), sizeof(vertex_t));
    if (!polyline->vertices)
        return BATTEN_ERROR_MEMORY;
    for (bt_dxf_tags_t vertex; bt_dxf_next(&tags, 10, &vertex);)
        add_vertex(polyline, bt_xy(vertex.first->number, bt_dxf_number(vertex, 20, 0)), vertex,
                   widths);
    return BATTEN_OK;
}

batten_status_t
bt_dxf_build_polyline(const bt_dxf_entity_t *entity, bt_dxf_tags_t tags, bool closed)
{
    polyline_t polyline = {.closed = closed};
    batten_status_t status = read_vertices(entity->scratch, tags, &polyline);
    if (!status) {
        end_polyline(&polyline);
        build_center_line(&entity->cad->builder, &polyline);
    }
    return status;
}

batten_status_t
bt_dxf_draw_lwpolyline(const bt_dxf_entity_t *entity)
{
    polyline_t polyline = {.closed = bt_dxf_int(entity->tags, 70, 0) & POLYLINE_CLOSED};
    batten_status_t status = read_vertices(entity->scratch, entity->tags, &polyline);
    bt_cad_place_t place = bt_dxf_object_place(entity, bt_dxf_number(entity->tags, 38, 0));
    return status ? status : add_polyline(entity->cad, place, &polyline);
}

static batten_status_t
draw_vertices(const bt_dxf_entity_t *entity, int flags, size_t count)
{
    bt_dxf_tags_t tags = entity->tags;
    polyline_t polyline = {.vertices = bt_arena_alloc(entity->scratch, count, sizeof(vertex_t)),
                           .closed = flags & POLYLINE_CLOSED};
    if (!polyline.vertices)
        return BATTEN_ERROR_MEMORY;

    /* The vertices of a plane polyline are at its elevation; but some programs give only theirs. */
    double widths[] = {bt_dxf_number(tags, 40, 0), bt_dxf_number(tags, 41, 0)};
    double elevation = bt_dxf_number(tags, 30, bt_dxf_number(tags, 38, 0));
    for (size_t i = 1; i <= count; i++) {
        bt_dxf_tags_t vertex = entity->record[i].tags;
        bt_point_t point = bt_dxf_point(vertex, 10);
        if (bt_dxf_int(vertex, 70, 0) & VERTEX_OF_FRAME)
            continue;
        if (flags & POLYLINE_3D)
            add_vertex(&polyline, point, (bt_dxf_tags_t){vertex.end, vertex.end}, (double[2]){0});
        else
            add_vertex(&polyline, (bt_point_t){point.x, point.y, elevation ? elevation : point.z},
                       vertex, widths);
    }
    return add_polyline(entity->cad,
                        flags & POLYLINE_3D ? entity->place : bt_dxf_object_place(entity, 0),
                        &polyline);
}

batten_status_t
bt_dxf_draw_polyline(const bt_dxf_entity_t *entity)
{
    size_t count = 0;
    bool is_infinite = false;
    batten_status_t status = BATTEN_OK;
    while (!status && bt_dxf_is(&entity->record[count + 1], "VERTEX")) {
        is_infinite |= entity->record[++count].is_infinite;
        status = bt_dxf_spend_on(entity->cad, &entity->record[count]);
    }
    if (status)
        return status;
    if (is_infinite)
        return bt_dxf_skip(entity, "with a number that is not finite");

    int flags = bt_dxf_int(entity->tags, 70, 0);
    if (flags & POLYLINE_POLYFACE)
        return bt_dxf_add_polyface(entity, count);
    if (flags & POLYLINE_MESH)
        return bt_dxf_add_polygon_mesh(entity, count);
    return draw_vertices(entity, flags, count);
}
