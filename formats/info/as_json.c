/* A summary as one line of JSON. */
#include "formats/info/summary.h"
#include "formats/json/emit.h"

static void
write_text_field(bt_output_t *output, const char *before, const char *key, const char *value)
{
    bt_output_format(output, "%s\"%s\": ", before, key);
    bt_json_string(output, value);
}

static void
write_pages(const bt_document_t *document, bt_output_t *output)
{
    bt_output_string(output, ", \"pages\": [");
    for (size_t i = 0; i < document->pages.count; i++) {
        const bt_page_t *page = bt_document_page(document, i);
        write_text_field(output, i > 0 ? ", {" : "{", "title", page->title);
        bt_output_string(output, ", \"width_mm\": ");
        bt_json_number(output, bt_length_in(page->width, BT_UNIT_MM));
        bt_output_string(output, ", \"height_mm\": ");
        bt_json_number(output, bt_length_in(page->height, BT_UNIT_MM));
        bt_output_string(output, ", \"view_box\": ");
        bt_rect_t view = page->view;
        bt_json_numbers(output, (double[]){view.x, view.y, view.width, view.height}, 4);
        bt_output_string(output, "}");
    }
    bt_output_string(output, "]");
}

static void
write_bounds(bt_box_t box, bt_output_t *output)
{
    if (bt_box_is_empty(box)) {
        bt_output_string(output, ", \"bounds\": null, \"size\": null");
        return;
    }
    bt_output_string(output, ", \"bounds\": {\"min\": ");
    bt_json_point(output, box.low);
    bt_output_string(output, ", \"max\": ");
    bt_json_point(output, box.high);
    bt_output_string(output, "}, \"size\": ");
    bt_json_point(output, bt_sub(box.high, box.low));
}

static void
write_counts(const bt_summary_t *s, bt_output_t *output)
{
    bt_output_format(output, ", \"curves\": %zu, \"rational_curves\": %zu, \"control_points\": %zu",
                     s->curves, s->rational, s->control_points);
    bt_output_format(output, ", \"contours\": %zu, \"closed_contours\": %zu", s->contours,
                     s->closed);
    bt_output_format(output,
                     ", \"surfaces\": %zu, \"texts\": %zu, \"images\": %zu, \"diffusions\": %zu",
                     s->nodes[BT_NODE_PATCH], s->nodes[BT_NODE_TEXT], s->nodes[BT_NODE_IMAGE],
                     s->nodes[BT_NODE_DIFFUSION]);

    bt_output_string(output, ", \"degrees\": {");
    for (int degree = 1, listed = 0; degree <= BATTEN_MAX_DEGREE; degree++)
        if (s->by_degree[degree] > 0)
            bt_output_format(output, "%s\"%d\": %zu", listed++ ? ", " : "", degree,
                             s->by_degree[degree]);
    for (size_t role = 0; role < BT_COUNT(s->by_role); role++)
        bt_output_format(output, "%s\"%s\": %zu", role > 0 ? ", " : "}, \"roles\": {",
                         bt_role_names[role], s->by_role[role]);
    for (size_t kind = 0; kind < BT_COUNT(s->joints); kind++)
        bt_output_format(output, "%s\"%s\": %zu", kind > 0 ? ", " : "}, \"continuity\": {",
                         batten_continuity_name((batten_continuity_t)kind), s->joints[kind]);
    bt_output_string(output, "}");
}

static void
write_lists(const bt_summary_t *s, bt_output_t *output)
{
    const bt_document_t *document = s->document;
    bt_output_string(output, ", \"layers\": [");
    for (size_t i = 0; i < document->layers.count; i++) {
        write_text_field(output, i > 0 ? ", {" : "{", "name",
                         bt_document_layer_at(document, i)->name);
        bt_output_format(output, ", \"curves\": %zu}", s->by_layer[i]);
    }
    bt_output_string(output, "], \"skipped\": [");
    const bt_warning_t *skipped = document->skipped.items;
    for (size_t i = 0; i < document->skipped.count; i++) {
        write_text_field(output, i > 0 ? ", {" : "{", "message", skipped[i].text);
        bt_output_format(output, ", \"line\": %ld, \"count\": %zu}", skipped[i].line,
                         skipped[i].count);
    }
    bt_output_string(output, "]");
}

void
bt_summary_write_json(const bt_summary_t *s, bt_output_t *output)
{
    const bt_document_t *document = s->document;
    write_text_field(output, "{", "file", document->name);
    write_text_field(output, ", ", "format", document->format);
    write_text_field(output, ", ", "title", document->title);
    write_text_field(output, ", ", "author", document->author);
    write_text_field(output, ", ", "unit", document->model ? "mm" : "px");
    write_text_field(output, ", ", "source_unit", document->source_unit);
    write_pages(document, output);
    write_bounds(s->bounds, output);
    bt_output_string(output, ", \"length\": ");
    bt_json_number(output, s->length);
    write_counts(s, output);
    write_lists(s, output);
    bt_output_string(output, "}\n");
}
