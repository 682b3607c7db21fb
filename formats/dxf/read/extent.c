/* What a CAD program sizes by its window, and we by the rest of the drawing: endless lines, and the
 * marks of points. */
#include "formats/dxf/read/reader.h"

#include "model/bounds.h"

/* These lengths are shares of the drawing's size. */
#define DEFAULT_MARK_SIZE 0.02
#define OVERSHOOT 0.05
/* mm, for a drawing that has no size of its own */
#define DEFAULT_SIZE 100

/* These bits make up $PDMODE. */
enum {
    MARK_FIGURE = 7,
    MARK_NONE = 1,
    MARK_PLUS = 2,
    MARK_CROSS = 3,
    MARK_TICK = 4,
    MARK_CIRCLE = 32,
    MARK_SQUARE = 64,
};

typedef enum {
    POINT,
    RAY,
    XLINE,
} deferred_kind_t;

/* Its place has the identity as its map, since the coordinates are final. */
typedef struct {
    deferred_kind_t kind;
    bt_cad_place_t place;
    bt_point_t point, direction;
} deferred_t;

static batten_status_t
defer(const bt_dxf_entity_t *entity, deferred_kind_t kind)
{
    const bt_affine_t *map = &entity->place.map;
    deferred_t item = {kind, entity->place, bt_affine_apply(map, bt_dxf_point(entity->tags, 10)),
                       bt_normalize(bt_affine_vector(map, bt_dxf_point(entity->tags, 11)))};
    item.place.map = BT_AFFINE_IDENTITY;
    if (!bt_array_append(&entity->reader->deferred, &item, 1, sizeof item))
        return BATTEN_ERROR_MEMORY;
    return bt_cad_spend(entity->cad, 4, entity->place.line);
}

batten_status_t
bt_dxf_draw_xline(const bt_dxf_entity_t *entity)
{
    return defer(entity, XLINE);
}

batten_status_t
bt_dxf_draw_ray(const bt_dxf_entity_t *entity)
{
    return defer(entity, RAY);
}

static int
point_mode(bt_dxf_reader_t *reader)
{
    return bt_dxf_int(bt_dxf_variable(reader, "$PDMODE"), 70, 0);
}

batten_status_t
bt_dxf_draw_point(const bt_dxf_entity_t *entity)
{
    int mode = point_mode(entity->reader);
    batten_status_t status = BATTEN_OK;
    if ((mode & MARK_FIGURE) != MARK_NONE)
        status = bt_cad_add_point(entity->cad, &entity->place, bt_dxf_point(entity->tags, 10));
    return status || mode <= MARK_NONE ? status : defer(entity, POINT);
}

static void
build_stroke(bt_builder_t *builder, double x0, double y0, double x1, double y1)
{
    bt_builder_move(builder, bt_xy(x0, y0));
    bt_builder_line(builder, bt_xy(x1, y1));
}

static void
build_mark(bt_builder_t *builder, int mode)
{
    static const bt_arc_t circle = {.x_axis.x = 0.5, .y_axis.y = 0.5, .sweep = 2 * M_PI};
    if ((mode & MARK_FIGURE) == MARK_PLUS) {
        build_stroke(builder, -1, 0, 1, 0);
        build_stroke(builder, 0, -1, 0, 1);
    } else if ((mode & MARK_FIGURE) == MARK_CROSS) {
        build_stroke(builder, -M_SQRT1_2, -M_SQRT1_2, M_SQRT1_2, M_SQRT1_2);
        build_stroke(builder, -M_SQRT1_2, M_SQRT1_2, M_SQRT1_2, -M_SQRT1_2);
    } else if ((mode & MARK_FIGURE) == MARK_TICK) {
        build_stroke(builder, 0, 0, 0, 0.5);
    }
    if (mode & MARK_CIRCLE) {
        bt_builder_move(builder, circle.x_axis);
        bt_builder_arc(builder, &circle, circle.x_axis);
        bt_builder_close(builder);
    }
    if (mode & MARK_SQUARE) {
        build_stroke(builder, -0.5, -0.5, 0.5, -0.5);
        bt_builder_line(builder, bt_xy(0.5, 0.5));
        bt_builder_line(builder, bt_xy(-0.5, 0.5));
        bt_builder_close(builder);
    }
}

/* $PDSIZE is a length, or if negative a percentage of the window. */
static batten_status_t
add_mark(bt_dxf_reader_t *reader, const deferred_t *item, double extent)
{
    double given = bt_dxf_number(bt_dxf_variable(reader, "$PDSIZE"), 40, 0);
    double size =
        given > 0 ? given * reader->unit : extent * (given < 0 ? -given / 100 : DEFAULT_MARK_SIZE);
    bt_cad_place_t place = item->place;
    place.map = bt_dxf_placement(item->point, (bt_point_t){size, size, size}, 0);
    place.pen.dashes.count = 0;
    build_mark(&reader->cad.builder, point_mode(reader));
    return bt_cad_add_built(&reader->cad, &place);
}

static void
narrow(double range[2], double start, double step, double low, double high)
{
    if (step == 0) {
        range[1] = start < low || start > high ? -INFINITY : range[1];
        return;
    }
    double a = (low - start) / step, b = (high - start) / step;
    range[0] = bt_max(range[0], bt_min(a, b));
    range[1] = bt_min(range[1], bt_max(a, b));
}

void
bt_dxf_clip_line(bt_point_t start, bt_point_t step, bt_box_t box, double range[2])
{
    narrow(range, start.x, step.x, box.low.x, box.high.x);
    narrow(range, start.y, step.y, box.low.y, box.high.y);
    narrow(range, start.z, step.z, box.low.z, box.high.z);
}

static batten_status_t
add_endless(bt_dxf_reader_t *reader, const deferred_t *item, bt_box_t box)
{
    bt_point_t start = item->point, direction = item->direction;
    if (!(bt_norm(direction) > 0))
        return BATTEN_OK;
    double range[] = {item->kind == RAY ? 0 : -INFINITY, INFINITY};
    bt_dxf_clip_line(start, direction, box, range);
    return bt_cad_add_line(&reader->cad, &item->place, bt_add_scaled(start, direction, range[0]),
                           bt_add_scaled(start, direction, range[1]));
}

batten_status_t
bt_dxf_draw_deferred(bt_dxf_reader_t *reader, const bt_group_t *root)
{
    const deferred_t *items = reader->deferred.items;
    size_t count = reader->deferred.count;
    if (count == 0)
        return BATTEN_OK;
    bt_box_t box = bt_children_bounds(root, BT_IDENTITY, BT_BOUNDS_OBJECT);
    for (size_t i = 0; i < count; i++)
        bt_box_add(&box, items[i].point);
    double extent = bt_max(box.high.x - box.low.x, box.high.y - box.low.y);
    double margin = extent > 0 ? OVERSHOOT * extent : DEFAULT_SIZE / 2.0;
    box.low = bt_sub(box.low, (bt_point_t){margin, margin, margin});
    box.high = bt_add(box.high, (bt_point_t){margin, margin, margin});

    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < count; i++) {
        bt_cad_sweep(&reader->cad);
        status = items[i].kind == POINT
                     ? add_mark(reader, &items[i], extent > 0 ? extent : DEFAULT_SIZE)
                     : add_endless(reader, &items[i], box);
    }
    reader->deferred.count = 0;
    return status;
}
