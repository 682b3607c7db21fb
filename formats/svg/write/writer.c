/* What frames the nodes: the writer itself, layer lists and pages. */
#include "formats/svg/write/writer.h"

void
bt_svg_writer_open(bt_svg_writer_t *writer, bt_context_t *context, const bt_svg_dialect_t *dialect,
                   bt_output_t *output)
{
    *writer = (bt_svg_writer_t){.context = context, .dialect = dialect};
    bt_svg_set_tolerance(writer, 0);
    bt_xml_writer_open(&writer->xml, output);
    bt_xml_put_prolog(&writer->xml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
}

batten_status_t
bt_svg_writer_close(bt_svg_writer_t *writer)
{
    bt_array_release(&writer->path_data);
    bt_map_release(&writer->ids);
    bt_map_release(&writer->names);
    bt_arena_release(&writer->arena);
    return bt_xml_writer_close(&writer->xml);
}

static void
put_length(bt_svg_writer_t *writer, const char *name, bt_length_t length)
{
    if (length.unit > BT_UNIT_IN) /* CSS has none of those */
        length = (bt_length_t){bt_length_in(length, BT_UNIT_MM), BT_UNIT_MM};
    bt_xml_begin_value(&writer->xml, name);
    bt_svg_add_number(writer, length.value);
    bt_xml_add(&writer->xml, length.unit == BT_UNIT_PX ? "" : bt_unit_name(length.unit));
    bt_xml_end_value(&writer->xml);
}

void
bt_svg_put_page_size(bt_svg_writer_t *writer, const bt_page_t *page)
{
    bt_rect_t view = page->view;
    put_length(writer, "width", page->width);
    put_length(writer, "height", page->height);
    bt_svg_put_numbers(writer, "viewBox", (double[]){view.x, view.y, view.width, view.height}, 4);

    bt_matrix_t matrix = bt_page_matrix(page, BT_UNIT_PX);
    if (writer->dialect->exact || fabs(matrix.a - matrix.d) > 1e-9 * matrix.a)
        bt_xml_put(&writer->xml, "preserveAspectRatio", "none");
}

void
bt_svg_write_title(bt_svg_writer_t *writer, const char *title)
{
    if (!title)
        return;
    bt_xml_begin_text(&writer->xml, "title");
    bt_xml_put_text(&writer->xml, title);
    bt_xml_end(&writer->xml);
}

void
bt_svg_write_layer_list(bt_svg_writer_t *writer, const bt_document_t *document, const char *element)
{
    for (size_t i = 0; i < document->layers.count; i++) {
        const bt_layer_t *layer = bt_document_layer_at(document, i);
        bt_xml_begin(&writer->xml, element);
        bt_xml_put(&writer->xml, "name", layer->name);
        if (layer->has_color)
            bt_svg_put_color(writer, "color", NULL, layer->color);
        bt_xml_end(&writer->xml);
    }
}

void
bt_svg_write_tree(bt_svg_writer_t *writer, const bt_group_t *root)
{
    bt_svg_define_all(writer, root);
    if (writer->in_defs)
        bt_xml_end(&writer->xml);
    writer->in_defs = false;
    bt_svg_write_group(writer, root);
}
