/* PostScript and EPS, through Cairo. */
#include "base/number.h"
#include "formats/format.h"
#include "formats/pdf/paper.h"

#include <cairo-ps.h>
#include <string.h>

/* Passes Cairo's output on, but for two of its header comments: it takes the date from the clock,
 * and the bounding box of an EPS file from the ink instead of the page. */
typedef struct {
    bt_output_t *output;
    const bt_page_t *eps_page; /* or NULL */
    bool in_header;
    char line[256];
    size_t length;
} filter_t;

static double
points(bt_length_t length)
{
    return bt_length_in(length, BT_UNIT_PT);
}

/* Cairo's pages are whole points. */
static double
whole_points(bt_length_t length)
{
    return bt_max(ceil(points(length) - 1e-6), 1);
}

static bool
line_starts(const filter_t *filter, const char *start)
{
    return filter->length >= strlen(start) && memcmp(filter->line, start, strlen(start)) == 0;
}

static void
write_bounding_box(bt_output_t *output, const bt_page_t *page)
{
    char width[BT_NUMBER_SIZE], height[BT_NUMBER_SIZE];
    bt_format_fixed(width, points(page->width), 4);
    bt_format_fixed(height, points(page->height), 4);
    bt_output_format(output, "%%%%BoundingBox: 0 0 %ld %ld\n%%%%HiResBoundingBox: 0 0 %s %s\n",
                     (long)whole_points(page->width), (long)whole_points(page->height), width,
                     height);
}

static void
pass_line(filter_t *filter)
{
    char date[BT_DATE_SIZE];
    bt_format_paper_date(date);
    if (line_starts(filter, "%%CreationDate:"))
        bt_output_format(filter->output, "%%%%CreationDate: %s\n", date);
    else if (filter->eps_page && line_starts(filter, "%%BoundingBox:"))
        write_bounding_box(filter->output, filter->eps_page);
    else
        bt_output_bytes(filter->output, filter->line, filter->length);
    filter->in_header = !line_starts(filter, "%%EndComments");
    filter->length = 0;
}

static cairo_status_t
pass_on(void *closure, const unsigned char *data, unsigned size)
{
    filter_t *filter = closure;
    for (; size > 0 && filter->in_header; data++, size--) {
        filter->line[filter->length++] = (char)*data;
        if (*data == '\n' || filter->length == sizeof filter->line)
            pass_line(filter);
    }
    bt_output_bytes(filter->output, data, size);
    return CAIRO_STATUS_SUCCESS; /* the output keeps its own failure */
}

/* A comment is one short line of ASCII. */
static void
add_comment(cairo_surface_t *surface, const char *keyword, const char *text)
{
    char comment[200];
    size_t length = strlen(keyword);
    if (!text)
        return;
    memcpy(comment, keyword, length);
    for (const unsigned char *c = (const unsigned char *)text; *c && length + 1 < sizeof comment;
         c++)
        if ((*c & 0xc0) != 0x80)
            comment[length++] = (char)(*c >= ' ' && *c <= '~' ? *c : '?');
    comment[length] = '\0';
    cairo_ps_surface_dsc_comment(surface, comment);
}

static batten_status_t
write_page(bt_vector_device_t *device, cairo_surface_t *surface, const bt_page_t *page)
{
    double width = whole_points(page->width), height = whole_points(page->height);
    bt_matrix_t matrix = {0.75, 0, 0, 0.75, 0, height - points(page->height)};
    bt_placement_t placement = bt_place_on_paper(device->base.context->options, page, matrix);
    batten_status_t status = bt_prepare_paper(device->base.context, surface, &placement);
    if (status)
        return status;
    cairo_ps_surface_set_size(surface, width, height);

    cairo_t *cairo = cairo_create(surface);
    status = bt_vector_draw(device, cairo, page, &placement);
    if (!status)
        cairo_show_page(cairo);
    cairo_destroy(cairo);
    return status;
}

static batten_status_t
write_postscript(bt_context_t *context, const bt_document_t *document, bt_output_t *output,
                 bool eps)
{
    const batten_options_t *options = context->options;
    filter_t filter = {.output = output,
                       .eps_page = eps ? bt_document_page(document, 0) : NULL,
                       .in_header = true};
    cairo_surface_t *surface = cairo_ps_surface_create_for_stream(pass_on, &filter, 1, 1);
    cairo_ps_surface_set_eps(surface, eps);
    add_comment(surface, "%%Title: ", options->title ? options->title : document->title);
    add_comment(surface, "%%For: ", options->author ? options->author : document->author);

    bt_vector_device_t device = {.base.context = context, .medium = BT_MEDIUM_POSTSCRIPT};
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; i < document->pages.count && !status; i++) {
        status = write_page(&device, surface, bt_document_page(document, i));
        if (!status)
            status = bt_progress(context, "drawing", (i + 1.0) / document->pages.count);
    }
    return bt_finish_paper(&device, surface, status);
}

batten_status_t
bt_ps_write(bt_context_t *context, const bt_document_t *document, bt_output_t *output)
{
    return write_postscript(context, document, output, false);
}

batten_status_t
bt_eps_write(bt_context_t *context, const bt_document_t *document, bt_output_t *output)
{
    return write_postscript(context, document, output, true);
}
