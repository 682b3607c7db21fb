/* Reading batten XML: pages and model space around what the SVG reader reads. */
#include "formats/format.h"
#include "formats/svg/read/parts.h"

#include <string.h>

bool
bt_batten_sniff(const bt_input_t *input)
{
    return bt_xml_root_is(input, "batten");
}

static batten_status_t
read_page(bt_svg_reader_t *reader, const bt_svg_scope_t *root, const bt_xml_node_t *element)
{
    bt_document_t *document = reader->document;
    if (bt_check_limit(reader->context, BT_ON_PAGES, (double)document->pages.count + 1,
                       element->line))
        return BATTEN_ERROR_LIMIT;
    bt_page_t *page =
        bt_document_add_page(document, (bt_length_t){0}, (bt_length_t){0}, (bt_rect_t){0});
    if (!page || bt_svg_title(reader, element, &page->title))
        return BATTEN_ERROR_MEMORY;
    return bt_svg_read_page(reader, root, element, page);
}

static batten_status_t
read_model(bt_svg_reader_t *reader, const bt_svg_scope_t *root, const bt_xml_node_t *element)
{
    bt_document_t *document = reader->document;
    if (document->model)
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, element->line,
                       "there is a second <model>");
    const char *unit = bt_xml_attribute(element, "source-unit");
    if (!bt_document_model(document) ||
        (unit && !(document->source_unit = bt_arena_string(reader->arena, unit))))
        return BATTEN_ERROR_MEMORY;
    return bt_svg_add_element(reader, root, element, document->model);
}

static batten_status_t
read_root(bt_svg_reader_t *reader)
{
    const bt_xml_node_t *root = reader->xml.root;
    const char *version = bt_xml_attribute(root, "version");
    if (version && strcmp(version, "1") != 0)
        return bt_fail(reader->context, BATTEN_ERROR_UNSUPPORTED, root->line,
                       "version %s of batten XML is not known", version);

    bt_svg_scope_t scope = bt_svg_initial_scope();
    bt_svg_enter(reader, &scope, root, &scope);
    batten_status_t status = bt_svg_read_heading(reader);
    for (const bt_xml_node_t *child = root->first; child && !status; child = child->next) {
        if (child->tag == BT_SVG_SVG && bt_xml_is(child, "page"))
            status = read_page(reader, &scope, child);
        else if (child->tag == BT_SVG_G && bt_xml_is(child, "model"))
            status = read_model(reader, &scope, child);
        else if (child->tag == BT_SVG_UNKNOWN || child->tag >= BT_SVG_A)
            bt_warn(reader->context, child->line, "skipped <%s>, which is outside any <page>",
                    child->name);
    }
    if (!status && !reader->document->model && reader->document->pages.count == 0)
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, root->line,
                       "there is no <page> or <model>");
    return status;
}

batten_status_t
bt_batten_read(bt_context_t *context, bt_input_t *input, bt_document_t *document)
{
    bt_svg_reader_t reader;
    batten_status_t status = bt_svg_open(&reader, context, input, document, true);
    if (!status)
        status = read_root(&reader);
    bt_svg_close(&reader);
    return status;
}
