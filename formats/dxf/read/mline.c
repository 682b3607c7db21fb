/* MLINE: parallel lines along a path, with the fill, joints and caps of their MLINESTYLE. */
#include "formats/dxf/read/reader.h"

#include "formats/dxf/colors.h"

enum {
    MOST_ELEMENTS = 16,

    MLINE_CLOSED = 2,
    MLINE_NO_START_CAP = 4,
    MLINE_NO_END_CAP = 8,

    STYLE_FILLED = 1,
    STYLE_JOINTS = 2,
    STYLE_START_CAPS = 4, /* the shifts that bring the flags of each end down to those below */
    STYLE_END_CAPS = 8,
    CAP_LINE = 1,
    CAP_ARC = 4,
};

typedef struct {
    bt_point_t direction; /* of the segment that starts here */
    bt_point_t points[MOST_ELEMENTS];
    /* Each element's 41s: its offset along the mitre, and then the distances along the segment at
     * which it starts, stops, starts and so on. */
    bt_dxf_tags_t parameters[MOST_ELEMENTS];
} joint_t;

typedef struct {
    const bt_dxf_entity_t *entity;
    bt_dxf_tags_t style;
    joint_t *joints;
    size_t count;
    int elements, lowest, highest; /* the last two are the outer elements */
    bool closed;
} mline_t;

static void
read_joint(mline_t *mline, bt_dxf_tags_t tags)
{
    joint_t *joint = &mline->joints[mline->count++];
    bt_point_t vertex = bt_dxf_point(tags, 11), miter = bt_dxf_point(tags, 13);
    double offsets[MOST_ELEMENTS];
    joint->direction = bt_dxf_point(tags, 12);
    int count = 0;
    for (bt_dxf_tags_t element; count < mline->elements && bt_dxf_next(&tags, 74, &element);
         count++) {
        offsets[count] = bt_dxf_number(element, 41, 0);
        joint->points[count] = bt_add_scaled(vertex, miter, offsets[count]);
        joint->parameters[count] = bt_dxf_after(element, 41, NULL);
    }
    mline->elements = count;
    mline->lowest = mline->highest = 0;
    for (int i = 1; i < count; i++) {
        mline->lowest = offsets[i] < offsets[mline->lowest] ? i : mline->lowest;
        mline->highest = offsets[i] > offsets[mline->highest] ? i : mline->highest;
    }
}

static void
build_side(bt_builder_t *builder, const mline_t *mline, int element, bool backwards, bool moves)
{
    for (size_t i = 0; i < mline->count; i++) {
        bt_point_t point = mline->joints[backwards ? mline->count - 1 - i : i].points[element];
        (i == 0 && moves ? bt_builder_move : bt_builder_line)(builder, point);
    }
}

static batten_status_t
add_fill(const mline_t *mline)
{
    const bt_dxf_entity_t *entity = mline->entity;
    bt_builder_t *builder = &entity->cad->builder;
    build_side(builder, mline, mline->lowest, false, true);
    if (mline->closed)
        bt_builder_close(builder);
    build_side(builder, mline, mline->highest, true, mline->closed);
    bt_builder_close(builder);

    bt_cad_place_t place = entity->place;
    place.pen.paint = bt_dxf_indexed_paint(entity, bt_dxf_int(mline->style, 62, BT_DXF_BY_LAYER));
    bt_path_t path;
    batten_status_t status = bt_builder_finish(builder, &path);
    return status ? status : bt_cad_add_fill(entity->cad, &place, &path);
}

static void
build_segment(bt_builder_t *builder, const joint_t *joint, int element, bt_point_t end)
{
    bt_dxf_tags_t tags = joint->parameters[element];
    bool is_down = !bt_dxf_find(tags, 41);
    bt_point_t start = joint->points[element];
    if (is_down && !bt_same_point(builder->current, start))
        bt_builder_move(builder, start);
    for (bt_dxf_tags_t item; bt_dxf_next(&tags, 41, &item); is_down = !is_down) {
        bt_point_t point = bt_add_scaled(start, joint->direction, item.first->number);
        if (is_down)
            bt_builder_line(builder, point);
        else if (!bt_same_point(builder->current, point))
            bt_builder_move(builder, point);
    }
    if (is_down)
        bt_builder_line(builder, end);
}

/* @look is the element's part of the style. */
static batten_status_t
add_element(const mline_t *mline, int element, bt_dxf_tags_t look)
{
    const bt_dxf_entity_t *entity = mline->entity;
    bt_builder_t *builder = &entity->cad->builder;
    for (size_t i = 0; i + !mline->closed < mline->count; i++)
        build_segment(builder, &mline->joints[i], element,
                      mline->joints[i + 1 < mline->count ? i + 1 : 0].points[element]);
    if (mline->closed && bt_same_point(builder->current, builder->start))
        bt_builder_close(builder);

    bt_cad_place_t place = entity->place;
    int color = bt_dxf_int(look, 62, BT_DXF_BY_LAYER);
    if (color != BT_DXF_BY_LAYER)
        place.pen.paint = bt_dxf_indexed_paint(entity, color);
    bt_dash_pattern_t dashes = bt_dxf_named_dashes(entity, bt_dxf_string(look, 6));
    place.pen.dashes = dashes.count > 0 ? dashes : place.pen.dashes;
    return bt_cad_add_built(entity->cad, &place);
}

/* The @caps across the line at @joint, where the way out is @outward. */
static void
build_caps(const mline_t *mline, const joint_t *joint, int caps, bt_point_t outward)
{
    bt_builder_t *builder = &mline->entity->cad->builder;
    bt_point_t from = joint->points[mline->lowest], to = joint->points[mline->highest];
    if (caps & CAP_LINE) {
        bt_builder_move(builder, from);
        bt_builder_line(builder, to);
    }
    if (caps & CAP_ARC) {
        bt_point_t radius = bt_scale(bt_sub(from, to), 0.5);
        bt_point_t across = bt_normalize(bt_cross(bt_cross(radius, outward), radius));
        bt_arc_t arc = {bt_sub(from, radius), radius, bt_scale(across, bt_norm(radius)), 0, M_PI};
        bt_builder_move(builder, from);
        bt_builder_arc(builder, &arc, to);
    }
}

static batten_status_t
add_crossings(const mline_t *mline, int flags, int style_flags)
{
    for (size_t i = 0; i < mline->count; i++) {
        const joint_t *joint = &mline->joints[i];
        if (!mline->closed && i == 0)
            build_caps(mline, joint,
                       flags & MLINE_NO_START_CAP ? 0 : style_flags >> STYLE_START_CAPS,
                       bt_scale(joint->direction, -1));
        else if (!mline->closed && i == mline->count - 1)
            build_caps(mline, joint, flags & MLINE_NO_END_CAP ? 0 : style_flags >> STYLE_END_CAPS,
                       joint[-1].direction);
        else if (style_flags & STYLE_JOINTS)
            build_caps(mline, joint, CAP_LINE, joint->direction);
    }
    return bt_cad_add_built(mline->entity->cad, &mline->entity->place);
}

batten_status_t
bt_dxf_draw_mline(const bt_dxf_entity_t *entity)
{
    bt_dxf_tags_t tags = entity->tags;
    int flags = bt_dxf_int(tags, 71, 0);
    size_t count = bt_dxf_count(tags, 11);
    if (count < 2 || bt_dxf_count(tags, 74) < count)
        return bt_dxf_skip(entity, "without their lines");
    mline_t mline = {.entity = entity,
                     .style = bt_dxf_object(entity->reader, bt_dxf_string(tags, 340)),
                     .elements = MOST_ELEMENTS,
                     .closed = flags & MLINE_CLOSED};
    batten_status_t status =
        bt_spend(entity->reader->context, BT_ON_COPIES, 2.0 * (double)count, entity->place.line);
    if (status)
        return status;
    mline.joints = bt_arena_alloc(entity->scratch, count, sizeof(joint_t));
    if (!mline.joints)
        return BATTEN_ERROR_MEMORY;
    for (bt_dxf_tags_t joint; bt_dxf_next(&tags, 11, &joint);)
        read_joint(&mline, joint);

    int style_flags = bt_dxf_int(mline.style, 70, 0);
    if (style_flags & STYLE_FILLED)
        status = add_fill(&mline);
    bt_dxf_tags_t looks = mline.style, look = {looks.end, looks.end};
    for (int i = 0; !status && i < mline.elements; i++) {
        bt_dxf_next(&looks, 49, &look);
        status = add_element(&mline, i, look);
    }
    return status ? status : add_crossings(&mline, flags, style_flags);
}
