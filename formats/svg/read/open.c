/* Opening a file: tags, ids and style sheets. */
#include "formats/svg/read/parts.h"

#include "formats/svg/read/css/css.h"
#include "text/label.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_SETTING = 1024,
    STEPS_PER_BYTE = 8, /* of searching that the first file pays for itself */
};

typedef struct {
    const char *name;
    bt_svg_tag_t tag;
    bool is_own; /* batten's rather than SVG's */
} named_tag_t;

static const named_tag_t named_tags[] = {
    {"a", BT_SVG_A, false},
    {"batten", BT_SVG_INERT, true},
    {"beta-spline", BT_SVG_SPLINE, true},
    {"bezier", BT_SVG_SPLINE, true},
    {"bspline", BT_SVG_SPLINE, true},
    {"circle", BT_SVG_CIRCLE, false},
    {"clipPath", BT_SVG_CLIP_PATH, false},
    {"color-profile", BT_SVG_INERT, false},
    {"conic", BT_SVG_SPLINE, true},
    {"cursor", BT_SVG_INERT, false},
    {"defs", BT_SVG_INERT, false},
    {"desc", BT_SVG_INERT, false},
    {"diffusion", BT_SVG_DIFFUSION, true},
    {"ellipse", BT_SVG_ELLIPSE, false},
    {"filter", BT_SVG_FILTER, false},
    {"g", BT_SVG_G, false},
    {"hermite", BT_SVG_SPLINE, true},
    {"image", BT_SVG_IMAGE, false},
    {"interpolate", BT_SVG_SPLINE, true},
    {"layer", BT_SVG_INERT, true},
    {"line", BT_SVG_LINE, false},
    {"linearGradient", BT_SVG_LINEAR_GRADIENT, false},
    {"marker", BT_SVG_MARKER, false},
    {"mask", BT_SVG_MASK, false},
    {"mesh", BT_SVG_MESH, true},
    {"metadata", BT_SVG_INERT, false},
    {"model", BT_SVG_G, true},
    {"nurbs", BT_SVG_SPLINE, true},
    {"page", BT_SVG_SVG, true},
    {"path", BT_SVG_PATH, false},
    {"pattern", BT_SVG_PATTERN, false},
    {"polygon", BT_SVG_POLYGON, false},
    {"polyline", BT_SVG_POLYLINE, false},
    {"radialGradient", BT_SVG_RADIAL_GRADIENT, false},
    {"rect", BT_SVG_RECT, false},
    {"shape", BT_SVG_SPLINE, true},
    {"shown-in", BT_SVG_INERT, true},
    {"stop", BT_SVG_STOP, false},
    {"style", BT_SVG_STYLE, false},
    {"surface", BT_SVG_SURFACE, true},
    {"svg", BT_SVG_SVG, false},
    {"switch", BT_SVG_SWITCH, false},
    {"symbol", BT_SVG_SYMBOL, false},
    {"text", BT_SVG_TEXT, false},
    {"textPath", BT_SVG_TEXT_PATH, false},
    {"title", BT_SVG_INERT, false},
    {"tref", BT_SVG_TREF, false},
    {"tspan", BT_SVG_TSPAN, false},
    {"use", BT_SVG_USE, false},
    {"view", BT_SVG_INERT, false},
    {"viewport", BT_SVG_VIEWPORT, true},
};

static int
compare_name(const void *name, const void *entry)
{
    return strcmp(name, ((const named_tag_t *)entry)->name);
}

/* A root with no namespace is taken for a mistake, and read as SVG. */
static bt_svg_tag_t
tag_of(const bt_svg_reader_t *reader, const bt_xml_node_t *node)
{
    bool in_own = node->space && strcmp(node->space, BT_BATTEN_NAMESPACE) == 0;
    bool in_svg = node->space ? strcmp(node->space, BT_SVG_NAMESPACE) == 0
                              : reader->is_batten || !reader->xml.root->space;
    if (!in_own && !in_svg)
        return BT_SVG_FOREIGN;

    const named_tag_t *found =
        bsearch(node->name, named_tags, BT_COUNT(named_tags), sizeof *found, compare_name);
    if (found && (reader->is_batten || found->is_own == in_own))
        return found->tag;
    return strncmp(node->name, "fe", 2) == 0 ? BT_SVG_PRIMITIVE : BT_SVG_UNKNOWN;
}

static batten_status_t
note_id(bt_svg_reader_t *reader, bt_xml_node_t *node, const char *id)
{
    void **slot = bt_map_slot(&reader->ids, id, strlen(id));
    if (slot && !*slot)
        *slot = node;
    return slot ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* The attributes of a gradient, a marker or the like are read again for each element that uses it.
 */
static void
drop_long_setting(bt_svg_reader_t *reader, const bt_xml_node_t *node,
                  const bt_xml_attribute_t *attribute)
{
    if (node->tag < BT_SVG_CLIP_PATH || node->tag > BT_SVG_RADIAL_GRADIENT || attribute->space ||
        strlen(attribute->value) <= LONGEST_SETTING || strcmp(attribute->name, "style") == 0)
        return;
    bt_warn(reader->context, node->line, "skipped an attribute of <%s> that is too long",
            node->name);
    attribute->value[0] = '\0';
}

/* An image is decoded only once, so its data adds no weight. */
static bool
is_image_data(const bt_xml_node_t *node, const bt_xml_attribute_t *attribute)
{
    return node->tag == BT_SVG_IMAGE && strcmp(attribute->name, "href") == 0;
}

static batten_status_t
note_attributes(bt_svg_reader_t *reader, bt_xml_node_t *node)
{
    size_t bytes = 0;
    for (uint32_t i = 0; i < node->attribute_count; i++) {
        const bt_xml_attribute_t *attribute = &node->attributes[i];
        drop_long_setting(reader, node, attribute);
        if (!is_image_data(node, attribute))
            bytes += strlen(attribute->value) + 8;
        if (attribute->name[0] == 'i' && strcmp(attribute->name, "id") == 0 &&
            (!attribute->space || strcmp(attribute->space, BT_XML_NAMESPACE) == 0) &&
            note_id(reader, node, attribute->value))
            return BATTEN_ERROR_MEMORY;
    }
    bt_svg_element(node)->weight = bt_max(1, (double)bytes / BT_SVG_BYTES_PER_COPY);
    return BATTEN_OK;
}

/* Gives each element among @first and its siblings its data. */
static batten_status_t
number_siblings(bt_svg_reader_t *reader, bt_xml_node_t *first)
{
    bt_svg_element_t element = {.position = 1};
    for (bt_xml_node_t *node = first; node; node = node->next) {
        if (!node->name)
            continue;
        node->data = bt_arena_copy(&reader->scratch, &element, 1, sizeof element);
        if (!node->data)
            return BATTEN_ERROR_MEMORY;
        const bt_xml_node_t *before = element.previous;
        bool is_like = before && before->name == node->name && before->space == node->space;
        node->tag = is_like ? before->tag : (int)tag_of(reader, node);
        element.previous = node;
        element.position++;
    }
    return BATTEN_OK;
}

/* Its text is then part of the outer sheet. */
static bool
is_in_style(const bt_xml_node_t *node)
{
    while (node->parent && node->parent->tag != BT_SVG_STYLE)
        node = node->parent;
    return node->parent != NULL;
}

static batten_status_t
index_elements(bt_svg_reader_t *reader, bt_css_rules_t *rules)
{
    bt_xml_node_t *root = reader->xml.root;
    batten_status_t status = number_siblings(reader, root);
    for (bt_xml_node_t *node = root; node && !status; node = bt_xml_following(node, root)) {
        status = number_siblings(reader, node->first);
        if (!status && node->tag != BT_SVG_FOREIGN)
            status = note_attributes(reader, node);
        if (!status && node->tag == BT_SVG_STYLE && !is_in_style(node))
            status = bt_css_add_style_element(reader, node, rules);
    }
    return status;
}

static batten_status_t
check_root(const bt_svg_reader_t *reader)
{
    const bt_xml_node_t *root = reader->xml.root;
    const char *wanted = reader->is_batten ? "batten" : "svg";
    if (!bt_xml_is(root, wanted))
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, root->line,
                       "the root element is <%s>, not <%s>", root->name, wanted);
    if (tag_of(reader, root) <= BT_SVG_UNKNOWN)
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, root->line,
                       "<%s> is in the unknown namespace \"%s\"", wanted, root->space);
    return BATTEN_OK;
}

batten_status_t
bt_svg_open(bt_svg_reader_t *reader, bt_context_t *context, const bt_input_t *input,
            bt_document_t *document, bool is_batten)
{
    *reader = (bt_svg_reader_t){
        .context = context,
        .input = input,
        .document = document,
        .arena = &document->arena,
        .builder.arena = &document->arena,
        .is_batten = is_batten,
        .root_font_size = bt_svg_initial_scope().font_size,
    };
    double *granted = &context->budget.granted[BT_ON_SEARCHES];
    *granted = *granted > 0 ? *granted : STEPS_PER_BYTE * (double)input->size;
    batten_status_t status = bt_xml_read(context, input, &reader->xml);
    if (!status)
        status = check_root(reader);

    bt_css_rules_t rules = {0};
    const char *const *instructions = reader->xml.style_sheets.items;
    for (size_t i = 0; !status && i < reader->xml.style_sheets.count; i++)
        status = bt_css_add_linked_sheet(reader, instructions[i], &rules);
    if (!status)
        status = index_elements(reader, &rules);
    if (!status)
        status = bt_css_cascade(reader, &rules);
    bt_css_rules_release(&rules);
    return status;
}

void
bt_svg_close(bt_svg_reader_t *reader)
{
    bt_svg_close_files(reader);
    bt_fonts_destroy(reader->fonts);
    bt_array_release(&reader->side_colors);
    bt_builder_release(&reader->builder);
    bt_map_release(&reader->ids);
    bt_map_release(&reader->shared);
    bt_map_release(&reader->cache);
    bt_xml_release(&reader->xml);
    bt_arena_release(&reader->scratch);
}
