/* DIMENSION. Its picture is normally a block; where that is missing, it is drawn from the points
 * that define it, in its own plane. */
#include "formats/dxf/read/dimension_style.h"

#include <string.h>

enum {
    ROTATED,
    ALIGNED,
    ANGLE_OF_LINES,
    DIAMETER,
    RADIUS,
    ANGLE_OF_POINTS,
    ORDINATE,
    TYPE_MASK = 15,
    ORDINATE_IS_X = 64,
};

/* Arrowheads go outside a dimension that is shorter than this many of them. */
#define ROOM_FOR_ARROWS 2.5

typedef struct {
    const bt_dxf_entity_t *entity;
    bt_cad_t *cad;
    bt_dxf_dimension_style_t style;
    bt_affine_t frame;
    bt_cad_place_t lines, extensions;
    /* The text, once it is drawn: lines stay out of the box of these half sizes around it. */
    bt_affine_t text_frame;
    bt_point_t text_reach;
} dimension_t;

static bt_point_t
point_of(const dimension_t *dimension, int code)
{
    bt_point_t point = bt_dxf_point(dimension->entity->tags, code);
    if (code != 11 && code != 16)
        point = bt_affine_into_frame(&dimension->frame, point);
    return bt_xy(point.x, point.y);
}

static bt_point_t
direction_at(double angle)
{
    return bt_xy(cos(angle), sin(angle));
}

static double
angle_of(bt_point_t vector)
{
    return atan2(vector.y, vector.x);
}

/* Draws the text where the file says, or else by @middle, on a line that runs at @angle. */
static batten_status_t
add_text(dimension_t *dimension, const char *prefix, double value, bool is_angle, bt_point_t middle,
         double angle)
{
    const bt_dxf_entity_t *entity = dimension->entity;
    const bt_dxf_dimension_style_t *style = &dimension->style;
    /* The style's own wording is set again for each dimension. */
    batten_status_t status = bt_spend(entity->reader->context, BT_ON_TEXT,
                                      2 * (double)strlen(style->pattern), entity->place.line);
    if (status)
        return status;
    bt_dxf_mtext_t mtext = {.text =
                                bt_dxf_dimension_text(entity, style, bt_dxf_string(entity->tags, 1),
                                                      prefix, value, is_angle),
                            .style = style->text_style,
                            .paint = style->text_paint,
                            .height = style->text_height,
                            .attachment = 5};
    bt_dxf_layout_t layout;
    status = mtext.text ? bt_dxf_lay_out(entity, &mtext, &layout) : BATTEN_ERROR_MEMORY;
    if (status || !(layout.box.width > 0))
        return status;

    /* Text reads from the bottom or from the right. */
    angle = remainder(angle - 1e-6, M_PI) + 1e-6;
    bt_point_t reach = bt_xy(layout.box.width / 2, layout.box.height / 2);
    bt_point_t center = point_of(dimension, 11);
    if (bt_norm(center) == 0)
        center = middle;
    bool is_on_line = fabs(bt_cross(direction_at(angle), bt_sub(center, middle)).z) < reach.y / 2;
    if (is_on_line && style->text_is_above && !style->text_is_level)
        center = bt_add_scaled(center, direction_at(angle + M_PI_2), reach.y + style->text_gap);
    angle = style->text_is_level ? 0 : angle;
    if (bt_dxf_number(entity->tags, 53, 0) != 0)
        angle = bt_radians(bt_dxf_number(entity->tags, 53, 0));

    dimension->text_frame = bt_dxf_placement(center, (bt_point_t){1, 1, 1}, angle);
    dimension->text_reach = bt_xy(reach.x + style->text_gap, reach.y + style->text_gap / 2);
    bt_cad_place_t place = bt_cad_within(&dimension->lines, &dimension->text_frame);
    return bt_dxf_add_layout(entity, &place, &layout);
}

/* Draws what the text leaves of a line. */
static batten_status_t
add_line(const dimension_t *dimension, bt_point_t from, bt_point_t to)
{
    bt_point_t reach = dimension->text_reach, hidden_from = from, hidden_to = from;
    bt_point_t start = bt_affine_into_frame(&dimension->text_frame, from);
    bt_point_t step = bt_sub(bt_affine_into_frame(&dimension->text_frame, to), start);
    double range[] = {0, 1};
    bt_dxf_clip_line(start, step, (bt_box_t){bt_scale(reach, -1), reach}, range);
    if (range[0] < range[1]) {
        hidden_from = bt_lerp(from, to, range[0]);
        hidden_to = bt_lerp(from, to, range[1]);
    }
    batten_status_t status = BATTEN_OK;
    if (!bt_same_point(from, hidden_from))
        status = bt_cad_add_line(dimension->cad, &dimension->lines, from, hidden_from);
    if (!status && !bt_same_point(hidden_to, to))
        status = bt_cad_add_line(dimension->cad, &dimension->lines, hidden_to, to);
    return status;
}

/* Extension line @which, from near the @measured point to just past the dimension line @at. */
static batten_status_t
add_extension(const dimension_t *dimension, int which, bt_point_t measured, bt_point_t at)
{
    const bt_dxf_dimension_style_t *style = &dimension->style;
    bt_point_t away = bt_normalize(bt_sub(at, measured));
    if (!style->has_extension[which] || bt_distance(measured, at) <= style->extension_offset)
        return BATTEN_OK;
    return bt_cad_add_line(dimension->cad, &dimension->extensions,
                           bt_add_scaled(measured, away, style->extension_offset),
                           bt_add_scaled(at, away, style->extension_overshoot));
}

/* The arrowhead at end @which, for a dimension line of @length that arrives along @direction. */
static batten_status_t
add_arrow(const dimension_t *dimension, int which, bt_point_t tip, bt_point_t direction,
          double length)
{
    const bt_dxf_dimension_style_t *style = &dimension->style;
    if (style->tick_size > 0)
        return bt_dxf_add_arrow(dimension->entity, &dimension->lines, "oblique",
                                2 * style->tick_size, tip, bt_sub(tip, direction));
    bool is_outside = length < ROOM_FOR_ARROWS * style->arrow_size;
    bt_point_t tail = bt_add_scaled(tip, direction, (is_outside ? 2 : -2) * style->arrow_size);
    batten_status_t status = is_outside ? add_line(dimension, tip, tail) : BATTEN_OK;
    return status ? status
                  : bt_dxf_add_arrow(dimension->entity, &dimension->lines, style->arrows[which],
                                     style->arrow_size, tip, tail);
}

/* The line between @ends, drawn on to text that stands beyond them, and its arrowheads. */
static batten_status_t
add_span(dimension_t *dimension, const bt_point_t ends[2], const char *prefix, int first_arrow)
{
    bt_point_t along = bt_normalize(bt_sub(ends[1], ends[0]));
    double length = bt_distance(ends[0], ends[1]);
    batten_status_t status =
        add_text(dimension, prefix, length, false, bt_lerp(ends[0], ends[1], 0.5), angle_of(along));

    double reach = dimension->text_reach.x;
    double text = reach > 0 ? bt_dot(bt_sub(dimension->text_frame.origin, ends[0]), along) : 0;
    double from = text < 0 ? text - reach : 0, to = text > length ? text + reach : length;
    if (dimension->style.text_is_level || !dimension->style.text_is_above) {
        from = bt_min(text, 0);
        to = bt_max(text, length);
    }
    if (!status)
        status = add_line(dimension, bt_add_scaled(ends[0], along, from),
                          bt_add_scaled(ends[0], along, to));
    for (int i = first_arrow; !status && i < 2; i++)
        status = add_arrow(dimension, i, ends[i], bt_scale(along, i ? 1 : -1), length);
    return status;
}

static batten_status_t
draw_linear(dimension_t *dimension, bool is_aligned)
{
    bt_point_t measured[] = {point_of(dimension, 13), point_of(dimension, 14)}, ends[2];
    bt_point_t through = point_of(dimension, 10);
    bt_point_t along =
        direction_at(is_aligned ? angle_of(bt_sub(measured[1], measured[0]))
                                : bt_radians(bt_dxf_number(dimension->entity->tags, 50, 0)));
    batten_status_t status = BATTEN_OK;
    for (int i = 0; i < 2; i++) {
        ends[i] = bt_add_scaled(through, along, bt_dot(bt_sub(measured[i], through), along));
        status = status ? status : add_extension(dimension, i, measured[i], ends[i]);
    }
    return status ? status : add_span(dimension, ends, "", 0);
}

/* The angle at @vertex between the legs through @legs, on the side where @on_arc is. */
static batten_status_t
draw_angle(dimension_t *dimension, bt_point_t vertex, const bt_point_t legs[2], bt_point_t on_arc,
           bool is_arc_length)
{
    double radius = bt_distance(vertex, on_arc), turn = 2 * M_PI;
    double angles[] = {angle_of(bt_sub(legs[0], vertex)), angle_of(bt_sub(legs[1], vertex))};
    double sweep = bt_dxf_sweep(angles[0], angles[1], turn);
    if (bt_dxf_sweep(angles[0], angle_of(bt_sub(on_arc, vertex)), turn) > sweep)
        sweep -= turn;
    bt_arc_t arc = {vertex, bt_xy(radius, 0), bt_xy(0, radius), angles[0], sweep};
    double middle = arc.start + sweep / 2, sense = sweep > 0 ? 1 : -1;
    double value = fabs(sweep) * (is_arc_length ? bt_distance(vertex, legs[0]) : 180 / M_PI);

    dimension->style.text_is_above = true; /* the arc is not broken for it */
    dimension->style.text_is_level = false;
    batten_status_t status =
        add_text(dimension, "", value, !is_arc_length, bt_arc_point(&arc, middle), middle + M_PI_2);
    if (!status && radius > 0 && sweep != 0)
        status = bt_cad_add_arc(dimension->cad, &dimension->lines, &arc);
    for (int i = 0; !status && i < 2; i++) {
        bt_point_t end = bt_arc_point(&arc, angles[i]);
        status = add_extension(dimension, i, legs[i], end);
        if (!status)
            status = add_arrow(dimension, i, end,
                               direction_at(angles[i] + (i ? sense : -sense) * M_PI_2),
                               radius * fabs(sweep));
    }
    return status;
}

/* Of the four angles between two lines, the one that holds the arc's point. */
static batten_status_t
draw_angle_of_lines(dimension_t *dimension)
{
    bt_point_t ends[2][2] = {{point_of(dimension, 13), point_of(dimension, 14)},
                             {point_of(dimension, 15), point_of(dimension, 10)}};
    bt_point_t a = bt_sub(ends[0][1], ends[0][0]), b = bt_sub(ends[1][1], ends[1][0]);
    double cross = bt_cross(a, b).z;
    if (!(fabs(cross) > 1e-9 * bt_norm(a) * bt_norm(b)))
        return bt_dxf_skip(dimension->entity, "between parallel lines");
    bt_point_t vertex =
        bt_add_scaled(ends[0][0], a, bt_cross(bt_sub(ends[1][0], ends[0][0]), b).z / cross);
    bt_point_t on_arc = point_of(dimension, 16), offset = bt_sub(on_arc, vertex), legs[2];
    bt_point_t rays[] = {bt_normalize(bt_scale(a, copysign(1, bt_cross(offset, b).z / cross))),
                         bt_normalize(bt_scale(b, copysign(1, bt_cross(a, offset).z / cross)))};
    for (int i = 0; i < 2; i++) {
        double reach = bt_max(bt_dot(bt_sub(ends[i][0], vertex), rays[i]),
                              bt_dot(bt_sub(ends[i][1], vertex), rays[i]));
        legs[i] = bt_add_scaled(vertex, rays[i],
                                bt_clamp(reach, 1e-3 * bt_norm(offset), bt_norm(offset)));
    }
    return draw_angle(dimension, vertex, legs, on_arc, false);
}

static batten_status_t
draw_ordinate(dimension_t *dimension, bool is_x)
{
    bt_point_t feature = point_of(dimension, 13), end = point_of(dimension, 14);
    bt_point_t offset = bt_sub(feature, point_of(dimension, 10)), leader = bt_sub(end, feature);
    bt_point_t run = is_x ? bt_xy(0, leader.y) : bt_xy(leader.x, 0);
    bt_point_t points[] = {
        bt_add_scaled(feature, bt_normalize(run), dimension->style.extension_offset),
        bt_add_scaled(feature, run, 1.0 / 3), bt_add_scaled(end, run, -1.0 / 3), end};
    dimension->style.text_is_above = dimension->style.text_is_level = false;
    batten_status_t status = add_text(
        dimension, "", fabs(is_x ? offset.x : offset.y), false,
        bt_add_scaled(end, bt_normalize(run), 2 * dimension->style.text_height), angle_of(run));
    for (size_t i = 1; !status && i < BT_COUNT(points); i++)
        status = add_line(dimension, points[i - 1], points[i]);
    return status;
}

static batten_status_t
draw_by_type(dimension_t *dimension)
{
    const bt_dxf_entity_t *entity = dimension->entity;
    int flags = bt_dxf_int(entity->tags, 70, 0), type = flags & TYPE_MASK;
    bool is_arc_length = bt_dxf_is(entity->record, "ARC_DIMENSION");
    bt_point_t legs[] = {point_of(dimension, 13), point_of(dimension, 14)};
    bt_point_t ends[] = {point_of(dimension, 10), point_of(dimension, 15)};
    if (type == ANGLE_OF_POINTS || is_arc_length)
        return draw_angle(dimension, ends[1], legs, ends[0], is_arc_length);
    if (type == ROTATED || type == ALIGNED)
        return draw_linear(dimension, type == ALIGNED);
    if (type == ANGLE_OF_LINES)
        return draw_angle_of_lines(dimension);
    if (type == DIAMETER || type == RADIUS)
        return add_span(dimension, ends, type == RADIUS ? "R" : "%%c", type == RADIUS);
    if (type == ORDINATE)
        return draw_ordinate(dimension, flags & ORDINATE_IS_X);
    return bt_dxf_skip(entity, "of this type without a block");
}

static batten_status_t
draw_from_points(const bt_dxf_entity_t *entity)
{
    dimension_t dimension = {.entity = entity,
                             .cad = entity->cad,
                             .style = bt_dxf_dimension_style(entity),
                             .frame = bt_dxf_frame(entity->tags),
                             .text_frame = BT_AFFINE_IDENTITY};
    double elevation = bt_dot(bt_dxf_point(entity->tags, 10), dimension.frame.z);
    bt_cad_place_t place = bt_dxf_object_place(entity, elevation);
    place.parent = bt_group_add_group(&entity->cad->document->arena, place.parent);
    if (!place.parent)
        return BATTEN_ERROR_MEMORY;
    place.parent->node.layer = place.layer;
    place.pen.dashes.count = 0;
    dimension.lines = dimension.extensions = place;
    dimension.lines.pen.paint = dimension.style.line_paint;
    dimension.extensions.pen.paint = dimension.style.extension_paint;
    return draw_by_type(&dimension);
}

/* The block is in world coordinates. Copies of a dimension share it, each with a shift (12). */
batten_status_t
bt_dxf_draw_dimension(const bt_dxf_entity_t *entity)
{
    bt_dxf_block_t *block =
        bt_dxf_look_up(entity->reader, BT_DXF_BLOCKS, bt_dxf_string(entity->tags, 2));
    if (!block || block->entities.count == 0)
        return draw_from_points(entity);
    bt_affine_t frame = bt_dxf_frame(entity->tags), shift = BT_AFFINE_IDENTITY;
    shift.origin = bt_add(bt_affine_vector(&frame, bt_dxf_point(entity->tags, 12)),
                          bt_dxf_point(block->record->tags, 10));
    bt_cad_place_t place = bt_cad_within(&entity->place, &shift);
    return bt_dxf_add_block(entity, &place, block);
}
