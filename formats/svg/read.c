/* Reading SVG. */
#include "formats/svg/parts.h"

#include "formats/format.h"
#include "model/walk.h"

bool
bt_svg_sniff(const bt_input_t *input)
{
    return bt_xml_root_is(input, "svg");
}

batten_status_t
bt_svg_title(bt_svg_reader_t *reader, const bt_xml_node_t *element, const char **title)
{
    const bt_xml_node_t *child = bt_xml_child(element, "title");
    char *text = child ? bt_xml_content(reader->arena, child) : NULL;
    *title = text && *(text = bt_svg_trim(text)) ? text : NULL;
    return child && !text ? BATTEN_ERROR_MEMORY : BATTEN_OK;
}

static batten_status_t
declare_layer(bt_svg_reader_t *reader, const bt_xml_node_t *element)
{
    const char *name = bt_xml_attribute(element, "name"),
               *color = bt_xml_attribute(element, "color");
    if (!name)
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, element->line, "<layer> has no name");
    bt_layer_t *layer = bt_document_layer(reader->document, name);
    if (layer && color)
        layer->has_color = bt_parse_color(&color, &layer->color);
    return layer ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_svg_read_heading(bt_svg_reader_t *reader)
{
    const bt_xml_node_t *root = reader->xml.root;
    const char *author = bt_svg_own_attribute(reader, root, "author");
    if (author && !(reader->document->author = bt_arena_string(reader->arena, author)))
        return BATTEN_ERROR_MEMORY;
    batten_status_t status = bt_svg_title(reader, root, &reader->document->title);
    for (const bt_xml_node_t *child = root->first; child && !status; child = child->next)
        if (child->tag == BT_SVG_INERT && bt_xml_is(child, "layer"))
            status = declare_layer(reader, child);
    return status;
}

/* The image shares the fonts and the limits of the file that shows it. */
batten_status_t
bt_svg_read_image(bt_svg_reader_t *outer, const bt_input_t *input, bt_page_t *page)
{
    bt_svg_reader_t reader;
    batten_status_t status = bt_svg_open(&reader, outer->context, input, outer->document, false);
    reader.image_depth = outer->image_depth + 1;
    reader.depth = reader.deepest = outer->depth;
    reader.work += outer->work;
    reader.most_work = outer->most_work;
    reader.fonts = outer->fonts;

    bt_svg_scope_t scope = bt_svg_initial_scope();
    if (!status)
        status = bt_svg_read_page(&reader, &scope, reader.xml.root, page);
    outer->deepest = reader.deepest;
    outer->nodes += reader.nodes;
    outer->work = reader.work;
    outer->fonts = reader.fonts;
    reader.fonts = NULL;
    bt_svg_close(&reader);
    return status || outer->image_depth == 0
               ? status
               : bt_spend(outer->context, BT_LIMIT_EXPANSION, reader.nodes, 0);
}

static batten_status_t
copy_node(void *arena, const bt_node_t *node, const bt_place_t *place, bt_group_t *parent)
{
    (void)place;
    return bt_group_add_copy(arena, parent, node) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_svg_add_tree(bt_svg_reader_t *reader, const bt_group_t *tree, bt_group_t *parent)
{
    bt_group_t *copy;
    batten_status_t status =
        bt_rewrite(reader->arena, tree, BT_IDENTITY, copy_node, reader->arena, &copy);
    if (!status)
        bt_group_append(parent, &copy->node);
    return status;
}

/* A file that was written with its exact splines may say where they stood in CAD model space. */
static batten_status_t
restore_model(bt_svg_reader_t *reader, const bt_page_t *page)
{
    double v[6];
    if (bt_svg_numbers(bt_svg_own_attribute(reader, reader->xml.root, "to-model"), v, 6) < 6)
        return BATTEN_OK;
    bt_matrix_t matrix = {v[0], v[1], v[2], v[3], v[4], v[5]}, inverse;
    if (!bt_matrix_invert(matrix, &inverse))
        return BATTEN_OK;
    bt_group_t *model = bt_document_model(reader->document);
    bt_group_t *group = model ? bt_svg_add_viewport(reader, NULL, matrix, model) : NULL;
    return group ? bt_svg_add_tree(reader, page->root, group) : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_svg_read(bt_context_t *context, bt_input_t *input, bt_document_t *document)
{
    bt_page_t *page =
        bt_document_add_page(document, (bt_length_t){0}, (bt_length_t){0}, (bt_rect_t){0});
    if (!page)
        return BATTEN_ERROR_MEMORY;
    bt_svg_reader_t reader;
    bt_svg_scope_t scope = bt_svg_initial_scope();
    batten_status_t status = bt_svg_open(&reader, context, input, document, false);
    if (!status)
        status = bt_svg_read_heading(&reader);
    if (!status)
        status = bt_svg_read_page(&reader, &scope, reader.xml.root, page);
    if (!status)
        status = restore_model(&reader, page);
    bt_svg_close(&reader);
    return status;
}
