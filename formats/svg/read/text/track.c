/* The path that a <textPath> follows, measured by arc length. */
#include "formats/svg/read/text/text.h"

#include "formats/svg/read/parts.h"
#include "spline/toolkit/measure.h"

#include <string.h>

/* A move between two contours has no length. */
typedef struct bt_track_shape {
    bt_ruler_t ruler;
    double length_scale; /* user units to one of the path's own pathLength */
} shape_t;

static batten_status_t
measure(bt_svg_reader_t *reader, const bt_path_t *path, shape_t *shape)
{
    size_t count = 0;
    for (size_t i = 0; i < path->count; i++)
        count += path->contours[i].count;
    bt_curve_t *curves = bt_arena_alloc(&reader->scratch, count, sizeof *curves);
    if (!curves)
        return BATTEN_ERROR_MEMORY;

    count = 0;
    for (size_t i = 0; i < path->count; i++)
        for (size_t j = 0; j < path->contours[i].count; j++)
            curves[count++] = path->contours[i].curves[j];
    return count ? bt_ruler_init(&reader->scratch, curves, count, &shape->ruler) : BATTEN_OK;
}

/* The element's own transform applies, but not those of the elements around it. */
static batten_status_t
measure_element(bt_svg_reader_t *reader, const bt_svg_scope_t *user, const bt_xml_node_t *element,
                shape_t *shape)
{
    bt_svg_scope_t scope;
    bt_path_t path;
    bt_svg_enter_definition(reader, user, element, &scope);
    batten_status_t status = bt_svg_shape_path(reader, &scope, &path);
    if (status)
        return status;

    bt_box_t box = BT_EMPTY_BOX;
    bt_path_add_bounds(&path, &BT_IDENTITY, &box);
    bt_affine_t map = bt_affine_from_matrix(bt_svg_transform(reader, &scope, bt_box_rect(box)));
    status = bt_path_transform(&reader->scratch, &path, &map, &path);
    if (!status)
        status = measure(reader, &path, shape);

    double stated;
    if (!status && bt_svg_numbers(bt_xml_attribute(element, "pathLength"), &stated, 1) &&
        stated > 0)
        shape->length_scale = shape->ruler.length / stated;
    return status;
}

static batten_status_t
measure_data(bt_svg_reader_t *reader, const char *data, long line, shape_t *shape)
{
    bt_path_t path;
    batten_status_t status = bt_svg_parse_path(reader, data, line, &path);
    return status ? status : measure(reader, &path, shape);
}

/* Each path is measured once: that of @source, or that in its attribute if it is the <textPath>. */
static batten_status_t
find_shape(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const bt_xml_node_t *source,
           shape_t **shape)
{
    bt_svg_key_t key = bt_svg_key(BT_CACHED_TRACK, source, NULL);
    if ((*shape = bt_svg_recall(reader, key)))
        return BATTEN_OK;

    shape_t made = {.length_scale = 1};
    batten_status_t status =
        source == scope->element
            ? measure_data(reader, bt_xml_attribute(source, "path"), source->line, &made)
            : measure_element(reader, scope, source, &made);
    if (status)
        return status;
    *shape = bt_svg_remember(reader, key, &made, sizeof made);
    return *shape ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static bool
has_length(const shape_t *shape)
{
    return shape && shape->ruler.length > 0 && isfinite(shape->ruler.length);
}

static double
read_start(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const shape_t *shape)
{
    const char *offset = bt_xml_attribute(scope->element, "startOffset");
    return bt_svg_length(reader, scope, offset, BT_AXIS_UNIT, 0) *
           (offset && strchr(offset, '%') ? shape->ruler.length : shape->length_scale);
}

batten_status_t
bt_track_read(bt_text_layout_t *text, const bt_svg_scope_t *scope, const bt_track_t **track)
{
    bt_svg_reader_t *reader = text->reader;
    const bt_xml_node_t *element = scope->element, *linked = bt_svg_linked(reader, element);
    shape_t *shape = NULL;
    batten_status_t status = BATTEN_OK;
    *track = NULL;
    if (bt_xml_attribute(element, "path"))
        status = find_shape(reader, scope, element, &shape);
    if (!status && !has_length(shape) && linked && linked->tag >= BT_SVG_CIRCLE)
        status = find_shape(reader, scope, linked, &shape);
    if (status)
        return status;
    if (!has_length(shape)) {
        bt_warn(reader->context, element->line, "a <textPath> with no path is left out");
        return BATTEN_OK;
    }

    bt_track_t made = {shape, read_start(reader, scope, shape),
                       bt_svg_is(bt_xml_attribute(element, "side"), "right")};
    *track = bt_arena_copy(&text->arena, &made, 1, sizeof made);
    return *track ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

bool
bt_track_locate(const bt_track_t *track, double distance, bt_point_t *point, double *angle)
{
    const bt_ruler_t *ruler = &track->shape->ruler;
    if (!(distance >= 0 && distance <= ruler->length))
        return false;
    bt_point_t tangent;
    *point = bt_ruler_point(ruler, track->reversed ? ruler->length - distance : distance, &tangent);
    *angle = atan2(tangent.y, tangent.x) + (track->reversed ? M_PI : 0);
    return true;
}
