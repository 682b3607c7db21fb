/* The attributes of each filter primitive. One that does not parse takes its initial value. */
#include "base/ascii.h"
#include "formats/svg/read/filter/filter.h"

#include <limits.h>

/* No length or coefficient that can matter is larger, and products of a few stay finite. */
#define LARGEST 1e30

static const char *
attribute(const bt_svg_primitive_t *source, const char *name)
{
    return bt_xml_attribute(source->scope->element, name);
}

/* How many numbers make up all of @text; 0 if it is anything else, or they are over @most. */
static size_t
parse_numbers(const char *text, double *values, size_t most)
{
    size_t count = 0;
    for (; text && count < most && bt_svg_next_number(&text, &values[count]); count++)
        values[count] = bt_clamp(values[count], -LARGEST, LARGEST);
    return text && !*bt_skip_space(text) ? count : 0;
}

static double
number_of(const bt_xml_node_t *element, const char *name, double fallback)
{
    double value;
    return parse_numbers(bt_xml_attribute(element, name), &value, 1) ? value : fallback;
}

static double
number(const bt_svg_primitive_t *source, const char *name, double fallback)
{
    return number_of(source->scope->element, name, fallback);
}

static int
whole(double value)
{
    return (int)bt_clamp(value, -INT_MAX, INT_MAX);
}

/* One number for both axes, or one for each. */
static bt_point_t
pair(const bt_svg_primitive_t *source, const char *name, double fallback)
{
    double values[2];
    size_t count = parse_numbers(attribute(source, name), values, 2);
    return count ? bt_xy(values[0], values[count - 1]) : bt_xy(fallback, fallback);
}

/* The same, but a negative number makes both zero. */
static bt_point_t
positive_pair(const bt_svg_primitive_t *source, const char *name, double fallback)
{
    bt_point_t values = pair(source, name, fallback);
    return values.x < 0 || values.y < 0 ? bt_xy(0, 0) : values;
}

static bt_point_t
in_user_space(const bt_svg_primitive_t *source, bt_point_t length)
{
    return bt_xy(length.x * source->units.a, length.y * source->units.d);
}

/* The size of a primitive unit, for a length that is along neither axis. */
static double
diagonal_unit(const bt_svg_primitive_t *source)
{
    double across = source->units.a, down = source->units.d;
    return across == down ? across : hypot(across, down) * M_SQRT1_2;
}

/* A list of numbers in the document, or NULL if it is empty or in error. */
static const double *
number_list(const bt_svg_primitive_t *source, const char *text, size_t *count)
{
    bt_svg_reader_t *reader = source->filtered->reader;
    bt_array_t list = {0};
    batten_status_t status = bt_svg_number_list(text, &list);
    bt_svg_filter_check(reader, status != BATTEN_ERROR_MEMORY);
    const double *values = NULL;
    if (status == BATTEN_OK && list.count > 0)
        values = bt_svg_filter_keep(reader, list.items, list.count, sizeof *values);
    *count = values ? list.count : 0;
    bt_array_release(&list);
    return values;
}

static bt_color_t
color_property(const bt_svg_scope_t *scope, bt_css_property_t property, double grey)
{
    const char *text = scope->values[property];
    bt_color_t color;
    return text && bt_svg_parse_color(scope, &text, &color) ? color
                                                            : (bt_color_t){grey, grey, grey, 1};
}

static bt_color_t
flood_color(const bt_svg_scope_t *scope)
{
    bt_color_t color = color_property(scope, BT_CSS_FLOOD_COLOR, 0);
    color.alpha *= bt_svg_fraction(scope->values[BT_CSS_FLOOD_OPACITY], 1);
    return color;
}

static bt_point_t
read_offset(const bt_svg_primitive_t *source, double fallback)
{
    return in_user_space(source,
                         bt_xy(number(source, "dx", fallback), number(source, "dy", fallback)));
}

static const double *
read_matrix(const bt_svg_primitive_t *source)
{
    const char *type = attribute(source, "type");
    double matrix[20];
    if (bt_svg_is(type, "luminanceToAlpha"))
        return bt_luminance_to_alpha_matrix;
    if (bt_svg_is(type, "saturate"))
        bt_saturation_matrix(bt_max(number(source, "values", 1), 0), matrix);
    else if (bt_svg_is(type, "hueRotate"))
        bt_hue_rotation_matrix(bt_radians(number(source, "values", 0)), matrix);
    else if (parse_numbers(attribute(source, "values"), matrix, 20) != 20)
        return bt_identity_color_matrix;
    return bt_svg_filter_keep(source->filtered->reader, matrix, 20, sizeof *matrix);
}

static bt_transfer_t
read_transfer_function(const bt_svg_primitive_t *source, const bt_xml_node_t *element)
{
    bt_transfer_t transfer = {
        .kind = bt_svg_filter_choice(bt_xml_attribute(element, "type"), bt_transfer_names,
                                     BT_TRANSFER_COUNT, BT_TRANSFER_IDENTITY),
        .exponent = 1,
    };
    if (transfer.kind == BT_TRANSFER_LINEAR) {
        transfer.scale = number_of(element, "slope", 1);
        transfer.offset = number_of(element, "intercept", 0);
    } else if (transfer.kind == BT_TRANSFER_GAMMA) {
        transfer.scale = number_of(element, "amplitude", 1);
        transfer.exponent = number_of(element, "exponent", 1);
        transfer.offset = number_of(element, "offset", 0);
    } else {
        transfer.values =
            number_list(source, bt_xml_attribute(element, "tableValues"), &transfer.count);
        transfer.kind = transfer.values ? transfer.kind : BT_TRANSFER_IDENTITY;
    }
    return transfer;
}

static const bt_transfer_t *
read_transfer(const bt_svg_primitive_t *source)
{
    bt_transfer_t transfers[4] = {{.kind = BT_TRANSFER_IDENTITY}};
    for (const bt_xml_node_t *child = source->scope->element->first; child; child = child->next)
        for (int c = 0; c < 4; c++)
            if (bt_xml_is(child, bt_transfer_element_names[c]))
                transfers[c] = read_transfer_function(source, child);
    return bt_svg_filter_keep(source->filtered->reader, transfers, 4, sizeof *transfers);
}

static bt_composite_t
read_composite(const bt_svg_primitive_t *source)
{
    return (bt_composite_t){
        bt_svg_filter_choice(attribute(source, "operator"), bt_composite_names, BT_COMPOSITE_COUNT,
                             BT_COMPOSITE_OVER),
        {number(source, "k1", 0), number(source, "k2", 0), number(source, "k3", 0),
         number(source, "k4", 0)},
    };
}

static bool
read_convolution(const bt_svg_primitive_t *source, bt_convolution_t *convolution)
{
    bt_point_t order = pair(source, "order", 3);
    int columns = whole(order.x), rows = whole(order.y);
    size_t count;
    const double *kernel = number_list(source, attribute(source, "kernelMatrix"), &count);
    if (columns < 1 || rows < 1 || (double)columns * rows != (double)count)
        return false;

    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += kernel[i];
    *convolution = (bt_convolution_t){
        .columns = columns,
        .rows = rows,
        .target_x = whole(number(source, "targetX", floor(columns / 2.0))),
        .target_y = whole(number(source, "targetY", floor(rows / 2.0))),
        .kernel = kernel,
        .divisor = number(source, "divisor", fabs(sum) > 1e-9 && isfinite(sum) ? sum : 1),
        .bias = number(source, "bias", 0),
        .edge = bt_svg_filter_choice(attribute(source, "edgeMode"), bt_edge_mode_names,
                                     BT_EDGE_COUNT, BT_EDGE_DUPLICATE),
        .preserve_alpha = bt_svg_is(attribute(source, "preserveAlpha"), "true"),
    };
    return convolution->divisor != 0 && convolution->target_x >= 0 && convolution->target_y >= 0 &&
           convolution->target_x < columns && convolution->target_y < rows;
}

static bt_point_t
read_place(const bt_svg_primitive_t *source, const bt_xml_node_t *light, const char *x,
           const char *y, const char *z)
{
    bt_point_t place = {number_of(light, x, 0), number_of(light, y, 0),
                        number_of(light, z, 0) * diagonal_unit(source)};
    return bt_matrix_apply(&source->units, place);
}

/* The first light among the children; false if there is none. */
static bool
read_light(const bt_svg_primitive_t *source, bt_lighting_t *lighting)
{
    for (const bt_xml_node_t *light = source->scope->element->first; light; light = light->next) {
        lighting->light =
            bt_svg_filter_choice(light->name, bt_light_names, BT_LIGHT_COUNT, BT_LIGHT_COUNT);
        if (lighting->light == BT_LIGHT_COUNT)
            continue;
        lighting->azimuth = number_of(light, "azimuth", 0);
        lighting->elevation = number_of(light, "elevation", 0);
        lighting->position = read_place(source, light, "x", "y", "z");
        lighting->target = read_place(source, light, "pointsAtX", "pointsAtY", "pointsAtZ");
        lighting->focus = number_of(light, "specularExponent", 1);
        lighting->cone = bt_min(fabs(number_of(light, "limitingConeAngle", 180)), 180);
        return true;
    }
    return false;
}

static bool
read_lighting(const bt_svg_primitive_t *source, bt_primitive_t *primitive)
{
    bool specular = primitive->kind == BT_FE_SPECULAR;
    bt_lighting_t lighting = {
        .surface_scale = number(source, "surfaceScale", 1),
        .constant = bt_max(number(source, specular ? "specularConstant" : "diffuseConstant", 1), 0),
        .exponent = specular ? bt_min(number(source, "specularExponent", 1), 128) : 1,
    };
    if (lighting.exponent < 1 || !read_light(source, &lighting))
        return false;
    primitive->color = color_property(source->scope, BT_CSS_LIGHTING_COLOR, 1);
    primitive->color.alpha = 1;
    primitive->lighting =
        bt_svg_filter_keep(source->filtered->reader, &lighting, 1, sizeof lighting);
    return primitive->lighting;
}

static bt_displacement_t
read_displacement(const bt_svg_primitive_t *source)
{
    return (bt_displacement_t){
        number(source, "scale", 0) * diagonal_unit(source),
        bt_svg_filter_choice(attribute(source, "xChannelSelector"), bt_channel_names, 4, 3),
        bt_svg_filter_choice(attribute(source, "yChannelSelector"), bt_channel_names, 4, 3),
    };
}

static bt_turbulence_t
read_turbulence(const bt_svg_primitive_t *source)
{
    return (bt_turbulence_t){
        .frequency = positive_pair(source, "baseFrequency", 0),
        .octaves = whole(bt_max(number(source, "numOctaves", 1), 0)),
        .seed = whole(number(source, "seed", 0)),
        .fractal = bt_svg_is(attribute(source, "type"), "fractalNoise"),
        .stitch = bt_svg_is(attribute(source, "stitchTiles"), "stitch"),
    };
}

/* An element is drawn with its origin at the corner of the subregion; a picture is fitted to it. */
static bool
read_image(const bt_svg_primitive_t *source, bt_primitive_t *primitive)
{
    bt_svg_reader_t *reader = source->filtered->reader;
    const bt_xml_node_t *element = source->scope->element;
    const char *href = bt_svg_href(element);
    bt_rect_t region = primitive->region, size;
    if (!href || !bt_svg_has_area(region))
        return false;
    bt_group_t *image = bt_group_create(reader->arena), *picture = NULL;
    bt_group_t *placed = image ? bt_group_add_group(reader->arena, image) : NULL;
    primitive->image = image;

    batten_status_t status = placed ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    const bt_xml_node_t *linked = bt_svg_linked(reader, element);
    if (placed && linked) {
        placed->transform = bt_translation(region.x, region.y);
        status = bt_svg_add_referenced(reader, source->filtered->scope, linked, placed);
    } else if (placed && *bt_skip_space(href) != '#') {
        status = bt_svg_load_image(reader, source->scope, href, &picture, &size);
    }
    if (status == BATTEN_OK && picture) {
        placed->transform = bt_svg_fit(size, region, attribute(source, "preserveAspectRatio"));
        bt_group_append(placed, &picture->node);
    }
    return bt_svg_filter_check(reader, status == BATTEN_OK) && placed && placed->first;
}

bool
bt_svg_read_primitive(const bt_svg_primitive_t *source, bt_primitive_t *primitive)
{
    switch (primitive->kind) {
    case BT_FE_BLEND:
        primitive->blend = bt_svg_filter_choice(attribute(source, "mode"), bt_blend_names,
                                                BT_BLEND_COUNT, BT_BLEND_NORMAL);
        return true;
    case BT_FE_COLOR_MATRIX:
        primitive->matrix = read_matrix(source);
        return primitive->matrix;
    case BT_FE_TRANSFER:
        primitive->transfer = read_transfer(source);
        return primitive->transfer;
    case BT_FE_COMPOSITE:
        primitive->composite = read_composite(source);
        return true;
    case BT_FE_CONVOLVE:
        return read_convolution(source, &primitive->convolution);
    case BT_FE_DIFFUSE:
    case BT_FE_SPECULAR:
        return read_lighting(source, primitive);
    case BT_FE_DISPLACE:
        primitive->displacement = read_displacement(source);
        return true;
    case BT_FE_DROP_SHADOW:
        primitive->color = flood_color(source->scope);
        primitive->offset = read_offset(source, 2);
        primitive->radius = in_user_space(source, positive_pair(source, "stdDeviation", 2));
        return true;
    case BT_FE_FLOOD:
        primitive->color = flood_color(source->scope);
        return true;
    case BT_FE_BLUR:
        primitive->radius = in_user_space(source, positive_pair(source, "stdDeviation", 0));
        return true;
    case BT_FE_IMAGE:
        return read_image(source, primitive);
    case BT_FE_MORPHOLOGY:
        primitive->dilate = bt_svg_is(attribute(source, "operator"), "dilate");
        primitive->radius = in_user_space(source, positive_pair(source, "radius", 0));
        return true;
    case BT_FE_OFFSET:
        primitive->offset = read_offset(source, 0);
        return true;
    case BT_FE_TURBULENCE:
        primitive->turbulence = read_turbulence(source);
        return true;
    default:
        return true;
    }
}
