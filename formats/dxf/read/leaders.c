/* LEADER, MULTILEADER and TOLERANCE. */
#include "formats/dxf/read/dimension_style.h"

#include "base/ascii.h"

enum {
    LEADER_HAS_TEXT = 0,
    MULTILEADER_INVISIBLE = 0,
    MULTILEADER_SPLINE = 2,
};

typedef struct {
    bt_point_t *points; /* from the tip, in the world */
    size_t count;
    bool is_spline;
    bt_point_t end_tangent; /* of a spline; or zero */
    const char *arrow;
    double arrow_size;
    bt_point_t normal;
} leader_t;

/* An arrowhead that would take up most of the first segment is left out, as in AutoCAD. */
static batten_status_t
add_leader(const bt_dxf_entity_t *entity, const bt_cad_place_t *place, const leader_t *leader)
{
    if (leader->count < 2)
        return BATTEN_OK;
    bt_point_t tip = leader->points[0], step = bt_sub(leader->points[1], tip);
    bt_curve_t curve = {0};
    batten_status_t status =
        leader->is_spline
            ? bt_dxf_fit(entity->scratch, leader->points, leader->count, false,
                         (bt_point_t[]){step, leader->end_tangent}, &curve)
            : bt_curve_from_points(entity->scratch, leader->points, leader->count, &curve);
    if (!status && curve.count > 0)
        status = bt_cad_add_curve(entity->cad, place, &curve);
    if (status || bt_norm(step) < leader->arrow_size)
        return status;

    bt_affine_t frame = bt_dxf_text_frame(tip, step, leader->normal);
    bt_cad_place_t head = bt_cad_within(place, &frame);
    return bt_dxf_add_arrow(entity, &head, leader->arrow, leader->arrow_size, bt_xy(0, 0),
                            bt_xy(1, 0));
}

/* Text that stands above its leader is underlined by it. The text is an entity of its own. */
static batten_status_t
add_underline(const bt_dxf_entity_t *entity, const bt_cad_place_t *place,
              const bt_dxf_dimension_style_t *style, bt_point_t end, bt_point_t along)
{
    double width = bt_dxf_number(entity->tags, 41, 0);
    if (bt_dxf_int(entity->tags, 73, 3) != LEADER_HAS_TEXT || !style->text_is_above || width <= 0)
        return BATTEN_OK;
    return bt_cad_add_line(entity->cad, place, end,
                           bt_add_scaled(end, along, width + style->text_gap));
}

batten_status_t
bt_dxf_draw_leader(const bt_dxf_entity_t *entity)
{
    bt_dxf_tags_t tags = entity->tags;
    bt_dxf_dimension_style_t style = bt_dxf_dimension_style(entity);
    leader_t leader = {.is_spline = bt_dxf_int(tags, 72, 0),
                       .arrow = style.leader_arrow,
                       .arrow_size = bt_dxf_int(tags, 71, 1) ? style.arrow_size : 0,
                       .normal = bt_dxf_point(tags, 210)};
    leader.points = bt_dxf_points(entity->scratch, tags, 10, &leader.count);
    if (!leader.points || leader.count < 2)
        return leader.points ? BATTEN_OK : BATTEN_ERROR_MEMORY;

    bt_cad_place_t place = entity->place;
    place.pen.paint = style.line_paint;
    bt_point_t end = leader.points[leader.count - 1];
    bt_point_t along = bt_dxf_text_frame(end, bt_dxf_point(tags, 211), leader.normal).x;
    along =
        bt_scale(along, copysign(1, bt_dot(along, bt_sub(end, leader.points[leader.count - 2]))));
    batten_status_t status = add_underline(entity, &place, &style, end, along);
    return status ? status : add_leader(entity, &place, &leader);
}

/* A MULTILEADER nests: its context holds the content and the leaders, and each leader its lines.
 * The same codes mean other things at each level. */

typedef struct {
    const bt_dxf_entity_t *entity;
    bt_dxf_tags_t content;  /* the context, up to the first leader */
    bt_dxf_tags_t settings; /* after the context */
    bt_cad_place_t lines;
    leader_t look; /* what all its lines share */
    bool has_doglegs;
} multileader_t;

static batten_status_t
add_leader_line(const multileader_t *multileader, bt_dxf_tags_t line, bt_point_t landing,
                bt_point_t dogleg)
{
    const bt_dxf_entity_t *entity = multileader->entity;
    leader_t leader = multileader->look;
    leader.end_tangent = dogleg;
    batten_status_t status =
        bt_spend(entity->reader->context, BT_ON_COPIES, 0.25 + (double)strlen(leader.arrow) / 256,
                 entity->place.line);
    if (status)
        return status;
    leader.points = bt_arena_alloc(entity->scratch, bt_dxf_count(line, 10) + 1, sizeof(bt_point_t));
    if (!leader.points)
        return BATTEN_ERROR_MEMORY;
    for (bt_dxf_tags_t vertex; bt_dxf_next(&line, 10, &vertex);)
        leader.points[leader.count++] = bt_dxf_point(vertex, 10);
    leader.points[leader.count++] = landing;
    return add_leader(entity, &multileader->lines, &leader);
}

static batten_status_t
add_branch(const multileader_t *multileader, bt_dxf_tags_t branch)
{
    bt_dxf_tags_t own = bt_dxf_before(branch, 304, NULL);
    bt_point_t landing = bt_dxf_point(own, 10), dogleg = bt_xy(0, 0);
    if (multileader->has_doglegs)
        dogleg = bt_scale(bt_dxf_point(own, 11), bt_dxf_number(own, 40, 0));
    batten_status_t status = BATTEN_OK;
    if (bt_norm(dogleg) > 0)
        status = bt_cad_add_line(multileader->entity->cad, &multileader->lines, landing,
                                 bt_add(landing, dogleg));
    for (bt_dxf_tags_t line; !status && bt_dxf_next(&branch, 304, &line);)
        status = add_leader_line(multileader, line, landing, dogleg);
    return status;
}

static batten_status_t
add_text_content(const multileader_t *multileader)
{
    const bt_dxf_entity_t *entity = multileader->entity;
    bt_dxf_tags_t tags = bt_dxf_after(multileader->content, 304, NULL);
    bt_dxf_tags_t style = bt_dxf_object(entity->reader, bt_dxf_string(tags, 340));
    bt_dxf_mtext_t mtext = {
        .text = bt_dxf_decode(entity->reader, entity->scratch,
                              bt_dxf_string(multileader->content, 304)),
        .style = bt_dxf_style(entity->reader, bt_dxf_string(style, 2)),
        .paint = bt_dxf_packed_paint(entity, bt_dxf_int(tags, 90, 0)),
        .height = fabs(bt_dxf_number(multileader->content, 41, 0)),
        .width = fabs(bt_dxf_number(tags, 43, 0)),
        .spacing = bt_dxf_number(tags, 45, 1),
        .attachment = bt_dxf_int(tags, 171, 1),
    };
    bt_affine_t frame =
        bt_dxf_text_frame(bt_dxf_point(tags, 12), bt_dxf_point(tags, 13), bt_dxf_point(tags, 11));
    bt_cad_place_t place = bt_cad_within(&entity->place, &frame);
    return mtext.text ? bt_dxf_add_mtext(entity, &place, &mtext) : BATTEN_ERROR_MEMORY;
}

/* The values of the block's attributes are settings, each after the handle of its definition. */
static batten_status_t
add_block_content(const multileader_t *multileader)
{
    const bt_dxf_entity_t *entity = multileader->entity;
    bt_dxf_tags_t tags = multileader->content, settings = multileader->settings;
    bt_dxf_block_t *block = bt_dxf_block_by_handle(entity->reader, bt_dxf_string(tags, 341));
    if (!block)
        return BATTEN_OK;
    bt_affine_t frame =
        bt_dxf_text_frame(bt_dxf_point(tags, 15), bt_xy(0, 0), bt_dxf_point(tags, 14));
    bt_affine_t map =
        bt_dxf_placement(bt_xy(0, 0), bt_dxf_point(tags, 16), bt_dxf_number(tags, 46, 0));
    map = bt_affine_multiply(&frame, &map);
    bt_cad_place_t place = bt_cad_within(&entity->place, &map);
    place.pen.paint = bt_dxf_packed_paint(entity, bt_dxf_int(tags, 93, 0));
    batten_status_t status = bt_dxf_add_block(entity, &place, block);

    place.map.origin =
        bt_affine_apply(&place.map, bt_scale(bt_dxf_point(block->record->tags, 10), -1));
    for (bt_dxf_tags_t value; !status && bt_dxf_next(&settings, 330, &value);)
        status =
            bt_dxf_add_attribute(entity, &place, bt_dxf_object(entity->reader, value.first->string),
                                 bt_dxf_string(value, 302));
    return status;
}

batten_status_t
bt_dxf_draw_multileader(const bt_dxf_entity_t *entity)
{
    bt_dxf_tags_t context = bt_dxf_before(bt_dxf_after(entity->tags, 300, NULL), 301, NULL);
    bt_dxf_tags_t content = bt_dxf_before(context, 302, NULL);
    bt_dxf_tags_t settings = bt_dxf_after(entity->tags, 301, NULL);
    bt_dxf_tags_t arrow = bt_dxf_object(entity->reader, bt_dxf_string(settings, 342));
    int kind = bt_dxf_int(settings, 170, 1);
    multileader_t multileader = {
        .entity = entity,
        .content = content,
        .settings = settings,
        .lines = entity->place,
        .look = {.is_spline = kind == MULTILEADER_SPLINE,
                 .arrow = bt_dxf_string(arrow, 2),
                 .arrow_size = bt_dxf_number(content, 140, 0),
                 .normal = bt_dxf_point(content, 11)},
        .has_doglegs = bt_dxf_int(settings, 291, 1),
    };
    multileader.lines.pen.paint = bt_dxf_packed_paint(entity, bt_dxf_int(settings, 91, 0));
    batten_status_t status = BATTEN_OK;
    bool has_lines = kind != MULTILEADER_INVISIBLE;
    for (bt_dxf_tags_t branch; !status && has_lines && bt_dxf_next(&context, 302, &branch);)
        status = add_branch(&multileader, branch);
    if (status)
        return status;
    return bt_dxf_find(multileader.content, 304) ? add_text_content(&multileader)
                                                 : add_block_content(&multileader);
}

/* A TOLERANCE is rows of framed cells, with "%%v" between the cells and "^J" between the rows. */

/* Draws a cell whose left side has its middle at *@at, and moves on to the next. */
static batten_status_t
add_cell(const bt_dxf_entity_t *entity, const bt_cad_place_t *place,
         const bt_dxf_dimension_style_t *style, const char *text, bt_point_t *at)
{
    double height = style->text_height;
    bt_dxf_mtext_t mtext = {text, style->text_style, style->text_paint, height, .attachment = 5};
    bt_dxf_layout_t layout;
    batten_status_t status = bt_dxf_lay_out(entity, &mtext, &layout);
    if (status || !(layout.box.width > 0))
        return status;

    double width = bt_max(layout.box.width, height) + height;
    bt_path_t frame;
    status = bt_path_from_rect(entity->scratch,
                               (bt_rect_t){at->x, at->y - height, width, 2 * height}, &frame);
    bt_cad_place_t center = *place;
    center.map.origin = bt_affine_apply(&place->map, bt_xy(at->x + width / 2, at->y));
    at->x += width;
    if (!status)
        status = bt_cad_add_path(entity->cad, place, &frame);
    return status ? status : bt_dxf_add_layout(entity, &center, &layout);
}

batten_status_t
bt_dxf_draw_tolerance(const bt_dxf_entity_t *entity)
{
    bt_dxf_tags_t tags = entity->tags;
    bt_dxf_dimension_style_t style = bt_dxf_dimension_style(entity);
    bt_affine_t frame =
        bt_dxf_text_frame(bt_dxf_point(tags, 10), bt_dxf_point(tags, 11), bt_dxf_point(tags, 210));
    bt_cad_place_t place = bt_cad_within(&entity->place, &frame);
    place.pen.paint = style.line_paint;
    char *cell = bt_dxf_decode(entity->reader, entity->scratch, bt_dxf_string(tags, 1));
    batten_status_t status = cell ? BATTEN_OK : BATTEN_ERROR_MEMORY;

    bt_point_t at = bt_xy(0, 0);
    for (char *end = cell; !status && *cell;) {
        bool ends_row = end[0] == '^' && end[1] == 'J';
        bool ends_cell = end[0] == '%' && end[1] == '%' && bt_lower(end[2]) == 'v';
        if (*end && !ends_row && !ends_cell) {
            end++;
            continue;
        }
        *end = '\0';
        status = add_cell(entity, &place, &style, cell, &at);
        cell = end += ends_cell ? 3 : ends_row ? 2 : 0;
        if (ends_row && at.x > 0)
            at = bt_xy(0, at.y - 2 * style.text_height);
    }
    return status;
}
