/* Arrowheads. Each is drawn pointing along x, with its tip at the origin, 1 long and 1 wide. */
#include "formats/cad/cad.h"

static void
build_outline(bt_builder_t *builder, const bt_point_t *corners, size_t count, bool closed)
{
    bt_builder_move(builder, corners[0]);
    for (size_t i = 1; i < count; i++)
        bt_builder_line(builder, corners[i]);
    if (closed)
        bt_builder_close(builder);
}

static void
build_arrow(bt_builder_t *builder, bt_cad_arrow_kind_t kind)
{
    static const bt_point_t wedge[] = {{-1, 0.5, 0}, {0, 0, 0}, {-1, -0.5, 0}};
    static const bt_point_t box[] = {{-.5, -.5, 0}, {.5, -.5, 0}, {.5, .5, 0}, {-.5, .5, 0}};
    static const bt_point_t slash[] = {{-0.5, -0.5, 0}, {0.5, 0.5, 0}};
    static const bt_arc_t circle = {.x_axis.x = 0.5, .y_axis.y = 0.5, .sweep = 2 * M_PI};

    switch (kind) {
    case BT_ARROW_NONE:
        break;
    case BT_ARROW_OPEN:
    case BT_ARROW_TRIANGLE:
    case BT_ARROW_FILLED_TRIANGLE:
        build_outline(builder, wedge, BT_COUNT(wedge), kind != BT_ARROW_OPEN);
        break;
    case BT_ARROW_CIRCLE:
    case BT_ARROW_FILLED_CIRCLE:
        bt_builder_move(builder, circle.x_axis);
        bt_builder_arc(builder, &circle, circle.x_axis);
        bt_builder_close(builder);
        break;
    case BT_ARROW_BOX:
    case BT_ARROW_FILLED_BOX:
        build_outline(builder, box, BT_COUNT(box), true);
        break;
    case BT_ARROW_SLASH:
        build_outline(builder, slash, BT_COUNT(slash), false);
        break;
    case BT_ARROW_INTEGRAL:
        bt_builder_move(builder, slash[0]);
        bt_builder_cubic(builder, bt_xy(0.3, -0.5), bt_xy(-0.3, 0.5), slash[1]);
        break;
    }
}

batten_status_t
bt_cad_add_arrow(bt_cad_t *cad, const bt_cad_place_t *place, const bt_cad_arrow_t *arrow,
                 bt_point_t tip, bt_point_t tail)
{
    bt_cad_arrow_kind_t kind = arrow->kind;
    bool is_round = kind == BT_ARROW_CIRCLE || kind == BT_ARROW_FILLED_CIRCLE;
    bool is_filled = kind == BT_ARROW_FILLED_TRIANGLE || kind == BT_ARROW_FILLED_CIRCLE ||
                     kind == BT_ARROW_FILLED_BOX;
    if (arrow->length == 0 && arrow->width == 0)
        return BATTEN_OK;

    double angle = atan2(tip.y - tail.y, tip.x - tail.x);
    bt_affine_t frame = {
        .x = bt_scale(bt_xy(cos(angle), sin(angle)), arrow->length),
        .y = bt_scale(bt_xy(-sin(angle), cos(angle)), is_round ? arrow->length : arrow->width),
        .origin = tip};
    bt_cad_place_t head = bt_cad_within(place, &frame);
    head.role = BT_ROLE_ANNOTATION;
    head.pen = (bt_cad_pen_t){.paint = place->pen.paint, .weight = place->pen.weight};

    bt_path_t path;
    build_arrow(&cad->builder, kind);
    batten_status_t status = bt_builder_finish(&cad->builder, &path);
    if (status)
        return status;
    return is_filled ? bt_cad_add_fill(cad, &head, &path) : bt_cad_add_path(cad, &head, &path);
}
