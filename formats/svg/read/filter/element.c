/* A <filter>: its region, and how its primitives are wired together. */
#include "formats/svg/read/filter/filter.h"

#include <string.h>

enum {
    NOT_MADE = BT_INPUT_NOTHING - 1,
};

typedef struct {
    const bt_svg_filtered_t *filtered;
    bt_rect_t region;
    bool primitives_by_box;
    bt_array_t primitives;
    bt_array_t inputs; /* of int: those of the primitive that is being read */
    bt_map_t results;  /* of int: the index of each, by name */
    int previous;      /* the input that goes without saying */
    int background, background_alpha;
} wiring_t;

static bt_svg_reader_t *
reader_of(const wiring_t *wiring)
{
    return wiring->filtered->reader;
}

/* Regions */

enum {
    FILTER_UNITS = 4,
    PRIMITIVE_UNITS,
};

static const char *const attribute_names[] = {"x",
                                              "y",
                                              "width",
                                              "height",
                                              [FILTER_UNITS] = "filterUnits",
                                              [PRIMITIVE_UNITS] = "primitiveUnits",
                                              NULL};

/* Replaces each number of @region for which one of the four @texts gives a length. */
static bt_rect_t
read_region(const bt_svg_filtered_t *filtered, const char *const texts[4], bool by_box,
            bt_rect_t region)
{
    bt_rect_t given =
        bt_svg_rect(filtered->reader, filtered->scope, texts, by_box ? &filtered->box : NULL);
    const double values[4] = {given.x, given.y, bt_max(given.width, 0), bt_max(given.height, 0)};
    double *numbers[4] = {&region.x, &region.y, &region.width, &region.height};
    for (int i = 0; i < 4; i++)
        if (isfinite(values[i]) &&
            !isnan(bt_svg_length(filtered->reader, filtered->scope, texts[i], BT_AXIS_UNIT, NAN)))
            *numbers[i] = values[i];
    return region;
}

/* The box around the inputs' subregions, if they are all results. */
static bt_rect_t
default_subregion(const wiring_t *wiring, const bt_primitive_t *primitive)
{
    const bt_primitive_t *earlier = wiring->primitives.items;
    bt_box_t box = BT_EMPTY_BOX;
    if (primitive->input_count == 0 || primitive->kind == BT_FE_TILE)
        return wiring->region;
    for (size_t i = 0; i < primitive->input_count; i++) {
        if (primitive->inputs[i] < 0)
            return wiring->region;
        bt_rect_t region = earlier[primitive->inputs[i]].region;
        if (region.x == wiring->region.x && region.y == wiring->region.y &&
            region.width == wiring->region.width && region.height == wiring->region.height)
            return region;
        if (bt_svg_has_area(region))
            bt_box_add_box(&box, bt_matrix_box(BT_IDENTITY, region));
    }
    return bt_box_rect(box);
}

/* Inputs */

static int
add_primitive(wiring_t *wiring, const bt_primitive_t *primitive)
{
    bool added = bt_array_append(&wiring->primitives, primitive, 1, sizeof *primitive);
    bt_svg_filter_check(reader_of(wiring), added);
    return added ? (int)wiring->primitives.count - 1 : BT_INPUT_NOTHING;
}

/* The backdrop becomes a primitive of its own, so that the model need not know of it. */
static int
background(wiring_t *wiring)
{
    if (wiring->background == NOT_MADE) {
        bt_primitive_t image = {BT_FE_IMAGE, wiring->region,
                                .image = bt_svg_background(wiring->filtered)};
        wiring->background = image.image ? add_primitive(wiring, &image) : BT_INPUT_NOTHING;
    }
    return wiring->background;
}

static int
background_alpha(wiring_t *wiring)
{
    if (wiring->background_alpha == NOT_MADE) {
        int image = background(wiring);
        bt_primitive_t alpha = {BT_FE_COLOR_MATRIX, wiring->region, .input_count = 1,
                                .inputs =
                                    bt_svg_filter_keep(reader_of(wiring), &image, 1, sizeof image),
                                .matrix = bt_alpha_only_matrix};
        wiring->background_alpha = add_primitive(wiring, &alpha);
    }
    return wiring->background_alpha;
}

static int
paint(wiring_t *wiring, bt_css_property_t property, long line)
{
    const bt_svg_scope_t *scope = wiring->filtered->scope;
    const char *text = scope->values[property];
    if (bt_svg_is(text, "none") || (!text && property == BT_CSS_STROKE))
        return BT_INPUT_NOTHING;
    bt_primitive_t flood = {BT_FE_FLOOD, wiring->region, .color = {0, 0, 0, 1}};
    if (!text || bt_svg_parse_color(scope, &text, &flood.color))
        return add_primitive(wiring, &flood);
    bt_warn(reader_of(wiring)->context, line,
            "skipped a FillPaint or StrokePaint that is not a plain colour");
    return BT_INPUT_NOTHING;
}

/* A name that means nothing is as good as none. */
static int
find_input(wiring_t *wiring, const bt_xml_node_t *element, const char *attribute)
{
    const char *name = bt_xml_attribute(element, attribute);
    if (!name)
        return wiring->previous;
    if (strcmp(name, "SourceGraphic") == 0)
        return BT_INPUT_GRAPHIC;
    if (strcmp(name, "SourceAlpha") == 0)
        return BT_INPUT_ALPHA;
    if (strcmp(name, "BackgroundImage") == 0)
        return background(wiring);
    if (strcmp(name, "BackgroundAlpha") == 0)
        return background_alpha(wiring);
    if (strcmp(name, "FillPaint") == 0)
        return paint(wiring, BT_CSS_FILL, element->line);
    if (strcmp(name, "StrokePaint") == 0)
        return paint(wiring, BT_CSS_STROKE, element->line);
    const int *index = bt_map_get(&wiring->results, name, strlen(name));
    return index ? *index : wiring->previous;
}

static void
add_input(wiring_t *wiring, const bt_xml_node_t *element, const char *attribute)
{
    int input = find_input(wiring, element, attribute);
    bt_svg_filter_check(reader_of(wiring),
                        bt_array_append(&wiring->inputs, &input, 1, sizeof input));
}

static void
read_inputs(wiring_t *wiring, const bt_xml_node_t *element, bt_primitive_t *primitive)
{
    bt_primitive_kind_t kind = primitive->kind;
    wiring->inputs.count = 0;
    if (kind == BT_FE_MERGE) {
        for (const bt_xml_node_t *child = element->first; child; child = child->next)
            if (bt_xml_is(child, "feMergeNode"))
                add_input(wiring, child, "in");
    } else if (kind != BT_FE_FLOOD && kind != BT_FE_IMAGE && kind != BT_FE_TURBULENCE) {
        add_input(wiring, element, "in");
    }
    if (kind == BT_FE_BLEND || kind == BT_FE_COMPOSITE || kind == BT_FE_DISPLACE)
        add_input(wiring, element, "in2");
    if (wiring->inputs.count > 0)
        primitive->inputs = bt_svg_filter_keep(reader_of(wiring), wiring->inputs.items,
                                               wiring->inputs.count, sizeof(int));
    primitive->input_count = primitive->inputs ? wiring->inputs.count : 0;
}

static void
name_result(wiring_t *wiring, const char *name)
{
    void **slot = bt_map_slot(&wiring->results, name, strlen(name));
    if (slot)
        *slot = bt_arena_copy(&wiring->results.keys, &wiring->previous, 1, sizeof wiring->previous);
    bt_svg_filter_check(reader_of(wiring), slot && *slot);
}

static void
warn_of_ignored(const wiring_t *wiring, const bt_xml_node_t *element, bt_primitive_kind_t kind)
{
    bt_context_t *context = reader_of(wiring)->context;
    const char *edge = bt_xml_attribute(element, "edgeMode");
    if (bt_xml_attribute(element, "kernelUnitLength"))
        bt_warn(context, element->line, "skipped a filter's kernelUnitLength");
    if (kind != BT_FE_CONVOLVE && edge && !bt_svg_is(edge, "none"))
        bt_warn(context, element->line, "skipped the edgeMode of a blur");
}

/* Primitives */

static void
read_primitive(wiring_t *wiring, const bt_svg_scope_t *scope, bt_primitive_kind_t kind)
{
    const bt_svg_filtered_t *filtered = wiring->filtered;
    const bt_xml_node_t *element = scope->element;
    const char *space = scope->values[BT_CSS_COLOR_INTERPOLATION_FILTERS];
    bt_primitive_t primitive = {.kind = kind,
                                .linear = !bt_svg_is(space, "sRGB") && !bt_svg_is(space, "auto")};
    warn_of_ignored(wiring, element, kind);
    read_inputs(wiring, element, &primitive);
    const char *texts[4];
    for (int i = 0; i < 4; i++)
        texts[i] = bt_xml_attribute(element, attribute_names[i]);
    primitive.region = read_region(filtered, texts, wiring->primitives_by_box,
                                   default_subregion(wiring, &primitive));

    bt_svg_primitive_t source = {filtered, scope, BT_IDENTITY};
    if (wiring->primitives_by_box)
        source.units = bt_svg_box_matrix(filtered->box);
    if (!bt_svg_read_primitive(&source, &primitive)) {
        bt_warn(filtered->reader->context, element->line, "an %s is in error, and gives nothing",
                bt_primitive_names[kind]);
        primitive = (bt_primitive_t){.kind = BT_FE_FLOOD, .region = primitive.region};
    }
    wiring->previous = add_primitive(wiring, &primitive);
    if (bt_xml_attribute(element, "result"))
        name_result(wiring, bt_xml_attribute(element, "result"));
}

/* Each use of a filter is a copy, which costs by the length of its text. */
static double
weight_of(const bt_xml_node_t *filter)
{
    double weight = 0;
    for (const bt_xml_node_t *node = filter; node; node = bt_xml_following(node, filter)) {
        weight += node->name ? 1 : 0.1;
        for (uint32_t i = 0; node->name && i < node->attribute_count; i++)
            if (strcmp(node->attributes[i].name, "href") != 0 ||
                !bt_svg_starts(node->attributes[i].value, "data:"))
                weight += (double)(strlen(node->attributes[i].value) + 1) / 64;
    }
    return weight;
}

static void
read_primitives(wiring_t *wiring, const bt_xml_node_t *holder)
{
    bt_svg_reader_t *reader = reader_of(wiring);
    double weight = weight_of(holder);
    reader->nodes += weight;
    bt_spend(reader->context, BT_ON_EFFECTS, weight, holder->line);
    bt_svg_scope_t outer, scope;
    bt_svg_enter_definition(reader, wiring->filtered->scope, holder, &outer);
    for (const bt_xml_node_t *child = holder->first;
         child && reader->context->error.status == BATTEN_OK; child = child->next) {
        if (child->tag != BT_SVG_PRIMITIVE)
            continue;
        int kind = bt_svg_filter_choice(child->name, bt_primitive_names, BT_FE_COUNT, BT_FE_COUNT);
        if (kind == BT_FE_COUNT) {
            bt_warn(reader->context, child->line, "skipped <%s>, which is no filter primitive",
                    child->name);
            continue;
        }
        bt_svg_enter(reader, &outer, child, &scope);
        read_primitive(wiring, &scope, kind);
    }
}

void
bt_svg_read_filter(const bt_svg_filtered_t *filtered, const bt_xml_node_t *element,
                   bt_filter_t *filter)
{
    static const char *const defaults[4] = {"-10%", "-10%", "120%", "120%"};
    bt_svg_reader_t *reader = filtered->reader;
    const bt_svg_template_t *template = bt_svg_template(reader, element, attribute_names);
    if (!bt_svg_filter_check(reader, template))
        return;
    bool by_box = !bt_svg_is(template->values[FILTER_UNITS], "userSpaceOnUse");
    wiring_t wiring = {
        .filtered = filtered,
        .region = read_region(filtered, template->values, by_box,
                              read_region(filtered, defaults, by_box, (bt_rect_t){0})),
        .primitives_by_box = bt_svg_is(template->values[PRIMITIVE_UNITS], "objectBoundingBox"),
        .previous = BT_INPUT_GRAPHIC,
        .background = NOT_MADE,
        .background_alpha = NOT_MADE,
    };
    if (template->content && bt_svg_has_area(wiring.region))
        read_primitives(&wiring, template->content);

    *filter = (bt_filter_t){.region = wiring.region};
    if (wiring.primitives.count > 0)
        filter->primitives = bt_svg_filter_keep(reader, wiring.primitives.items,
                                                wiring.primitives.count, sizeof(bt_primitive_t));
    filter->count = filter->primitives ? wiring.primitives.count : 0;
    bt_array_release(&wiring.primitives);
    bt_array_release(&wiring.inputs);
    bt_map_release(&wiring.results);
}
