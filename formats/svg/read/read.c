/* Reading SVG. */
#include "formats/svg/read/parts.h"

#include "formats/format.h"
#include "model/walk.h"

enum {
    STEPS_PER_POINT = 8
};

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

typedef struct {
    bt_svg_reader_t *reader;
    bt_affine_t to_model;
} way_back_t;

/* Curves go back to their place in space. Anything else lies flat, as it is seen from above. */
static batten_status_t
add_to_model(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    const way_back_t *way = closure;
    bt_svg_reader_t *reader = way->reader;
    bt_affine_t on_page = bt_affine_from_matrix(place->matrix);
    bt_affine_t map = bt_affine_multiply(&way->to_model, &on_page);
    bt_matrix_t flat = bt_affine_to_matrix(&map), inverse;
    bt_group_t *parent = reader->document->model;
    if (node->kind != BT_NODE_SHAPE) {
        if (!bt_matrix_invert(flat, &inverse))
            return BATTEN_OK;
        parent = bt_svg_add_viewport(reader, NULL, flat, parent);
    }
    bt_node_t *copy = parent ? bt_group_add_copy(reader->arena, parent, node) : NULL;
    if (!copy)
        return BATTEN_ERROR_MEMORY;
    copy->layer = place->layer;
    if (node->kind != BT_NODE_SHAPE)
        return BATTEN_OK;
    bt_path_t *path = &((bt_shape_t *)copy)->path;
    batten_status_t status = bt_svg_work(reader, STEPS_PER_POINT * bt_svg_path_size(path), 0);
    return status ? status : bt_path_transform(reader->arena, path, &map, path);
}

/* A file that was written with its exact splines may say where they stood in CAD model space: the
 * images of the page's three axes and of its origin. */
static batten_status_t
restore_model(bt_svg_reader_t *reader, const bt_page_t *page)
{
    double v[12];
    if (bt_svg_numbers(bt_svg_own_attribute(reader, reader->xml.root, "to-model"), v, 12) < 12)
        return BATTEN_OK;
    way_back_t way = {
        reader, {{v[0], v[1], v[2]}, {v[3], v[4], v[5]}, {v[6], v[7], v[8]}, {v[9], v[10], v[11]}}};
    if (!bt_document_model(reader->document))
        return BATTEN_ERROR_MEMORY;
    return bt_walk(page->root, BT_IDENTITY, add_to_model, &way);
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
