/* A summary for people: a fact on each line, and nothing of what the document does not have. */
#include "base/encoding.h"
#include "formats/info/summary.h"

#include <stdio.h>

static void
write_heading(bt_output_t *output, const char *heading)
{
    bt_output_format(output, "%-12s", heading);
}

/* Text from a file must not steer the terminal. */
static void
write_name(bt_output_t *output, const char *name)
{
    char safe[512];
    snprintf(safe, sizeof safe, "%s", name);
    bt_make_printable(safe);
    bt_output_string(output, safe);
}

static void
write_fact(bt_output_t *output, const char *heading, const char *value)
{
    if (!value)
        return;
    write_heading(output, heading);
    write_name(output, value);
    bt_output_string(output, "\n");
}

/* Writes a value to the precision that gives @largest about six digits. */
static void
write_measure(bt_output_t *output, double value, double largest)
{
    bt_output_fixed(output, value, (int)bt_clamp(5 - floor(log10(largest)), 2, 17));
}

static void
write_coordinates(bt_output_t *output, bt_point_t p, const char *separator, bool with_z,
                  double largest)
{
    const double values[] = {p.x, p.y, p.z};
    for (int i = 0; i < 2 + with_z; i++) {
        bt_output_string(output, i > 0 ? separator : "");
        write_measure(output, values[i], largest);
    }
}

static void
write_pages(const bt_document_t *document, bt_output_t *output)
{
    for (size_t i = 0; i < document->pages.count; i++) {
        const bt_page_t *page = bt_document_page(document, i);
        bt_unit_t unit = page->width.unit == BT_UNIT_NONE ? BT_UNIT_PX : page->width.unit;
        bt_point_t size = bt_xy(bt_length_in(page->width, unit), bt_length_in(page->height, unit));
        write_heading(output, i > 0 ? "" : document->pages.count > 1 ? "pages" : "page");
        write_coordinates(output, size, " x ", false, bt_norm(size));
        bt_output_format(output, " %s%s", bt_unit_name(unit), page->title ? "  " : "");
        write_name(output, page->title ? page->title : "");
        bt_output_string(output, "\n");
    }
}

static void
write_extent(const bt_summary_t *s, bt_output_t *output)
{
    if (bt_box_is_empty(s->bounds))
        return;
    bt_point_t size = bt_sub(s->bounds.high, s->bounds.low);
    bool with_z = size.z > 0 || s->bounds.low.z != 0;
    const char *unit = s->document->model ? "mm" : "user units";
    write_heading(output, "size");
    write_coordinates(output, size, " x ", with_z, bt_norm(size));
    bt_output_format(output, " %s, from (", unit);
    write_coordinates(output, s->bounds.low, ", ", with_z, bt_norm(size));
    bt_output_string(output, ")\n");
    write_heading(output, "length");
    write_measure(output, s->length, s->length);
    bt_output_format(output, " %s\n", unit);
}

/* "12 C0, 3 G1", leaving out the zeros; or nothing if all are. */
static void
write_tally(bt_output_t *output, const char *heading, const size_t *counts,
            const char *const *names, size_t length)
{
    size_t listed = 0;
    for (size_t i = 0; i < length; i++) {
        if (counts[i] == 0)
            continue;
        if (listed++ == 0)
            write_heading(output, heading);
        bt_output_format(output, "%s%zu %s", listed > 1 ? ", " : "", counts[i], names[i]);
    }
    bt_output_string(output, listed > 0 ? "\n" : "");
}

static void
write_curves(const bt_summary_t *s, bt_output_t *output)
{
    write_heading(output, "curves");
    bt_output_format(output, "%zu", s->curves);
    for (int degree = 1, listed = 0; degree <= BATTEN_MAX_DEGREE; degree++)
        if (s->by_degree[degree] > 0)
            bt_output_format(output, "%s %zu of degree %d", listed++ ? "," : ":",
                             s->by_degree[degree], degree);
    if (s->rational > 0)
        bt_output_format(output, "; %zu rational", s->rational);
    bt_output_string(output, "\n");

    write_tally(output, "contours", (size_t[]){s->closed, s->contours - s->closed},
                (const char *[]){"closed", "open"}, 2);
    if (s->by_role[BT_ROLE_CURVE] < s->curves)
        write_tally(output, "roles", s->by_role, bt_role_names, BT_COUNT(s->by_role));
    const char *joints[BT_COUNT(s->joints)] = {"with a gap"};
    for (size_t kind = 1; kind < BT_COUNT(joints); kind++)
        joints[kind] = batten_continuity_name((batten_continuity_t)kind);
    write_tally(output, "continuity", s->joints, joints, BT_COUNT(joints));

    static const char *const others[] = {"texts", "images", "surfaces", "diffusions"};
    for (size_t i = 0; i < BT_COUNT(others); i++)
        if (s->nodes[BT_NODE_TEXT + i] > 0)
            bt_output_format(output, "%-12s%zu\n", others[i], s->nodes[BT_NODE_TEXT + i]);
}

void
bt_summary_write_text(const bt_summary_t *s, bt_output_t *output)
{
    const bt_document_t *document = s->document;
    write_fact(output, "file", document->name);
    write_fact(output, "format", document->format);
    write_fact(output, "title", document->title);
    write_fact(output, "author", document->author);
    write_fact(output, "file's unit", document->source_unit);
    write_pages(document, output);
    write_extent(s, output);
    write_curves(s, output);

    for (size_t i = 0; i < document->layers.count; i++) {
        write_heading(output, i > 0 ? "" : "layers");
        write_name(output, bt_document_layer_at(document, i)->name);
        bt_output_format(output, " (%zu curve%s)\n", s->by_layer[i],
                         s->by_layer[i] == 1 ? "" : "s");
    }
    const bt_warning_t *skipped = document->skipped.items;
    for (size_t i = 0; i < document->skipped.count; i++) {
        write_heading(output, i > 0 ? "" : "warnings");
        if (skipped[i].line > 0)
            bt_output_format(output, "line %ld: ", skipped[i].line);
        write_name(output, skipped[i].text);
        if (skipped[i].count > 1)
            bt_output_format(output, " (%zu times)", skipped[i].count);
        bt_output_string(output, "\n");
    }
}
