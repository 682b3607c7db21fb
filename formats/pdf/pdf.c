/* PDF, through Cairo: pages, links, bookmarks and metadata. */
#include "base/ascii.h"
#include "base/number.h"
#include "formats/format.h"
#include "formats/link.h"
#include "formats/pdf/paper.h"
#include "render/to_cairo.h"

#include <cairo-pdf.h>
#include <stdio.h>
#include <string.h>

#define LONGEST_SIDE 14400.0 /* points: ISO 32000-1, Annex C */
#define LARGEST_RECORDING 32000.0
#define CAIRO_STEP (1.0 / 256) /* of a coordinate */

/* Given a new page size, Cairo 1.16 clips the page to whole points, rounded down. So it is given a
 * larger size, and the two numbers of the media box are corrected on their way out, to text of the
 * same length. The size that the surface was made with needs none of this. */
typedef struct {
    bt_output_t *output;
    bt_point_t size;               /* of the page */
    char given[2][BT_NUMBER_SIZE]; /* the width and height that Cairo has, if they are not true */
    char wanted[2][BT_NUMBER_SIZE];
    int axis;           /* of the number that is due; 2 outside the box */
    double top;         /* of the page, in Cairo's coordinates */
    double last_height; /* of the document's last page */
} sheet_t;

/* Cairo starts a new piece of output with each number. */
static cairo_status_t
pass_on(void *closure, const unsigned char *data, unsigned size)
{
    static const char box[] = "/MediaBox [ 0 0 ";
    sheet_t *sheet = closure;
    size_t replaced = sheet->axis < 2 ? strlen(sheet->given[sheet->axis]) : 0;
    if (replaced > 0 && replaced <= size &&
        memcmp(data, sheet->given[sheet->axis], replaced) == 0) {
        bt_output_bytes(sheet->output, sheet->wanted[sheet->axis++], replaced);
    } else {
        replaced = 0;
        bool opens =
            size >= strlen(box) && memcmp(data + size - strlen(box), box, strlen(box)) == 0;
        sheet->axis = opens ? 0 : 2;
    }
    bt_output_bytes(sheet->output, data + replaced, size - replaced);
    return CAIRO_STATUS_SUCCESS; /* the output keeps its own failure */
}

static double
round_up_side(sheet_t *sheet, int axis, double length)
{
    double larger = ceil(length) + 0.000113; /* which takes every decimal place */
    size_t room = bt_format_fixed(sheet->given[axis], larger, 6);
    size_t used = bt_format_fixed(sheet->wanted[axis], length, 6);
    memset(sheet->wanted[axis] + used, ' ', room > used ? room - used : 0);
    return larger;
}

static void
resize_sheet(sheet_t *sheet, cairo_surface_t *surface, bt_point_t size)
{
    if (bt_same_point(size, sheet->size))
        return;
    *sheet = (sheet_t){
        .output = sheet->output, .size = size, .axis = 2, .last_height = sheet->last_height};
    if (cairo_version() < CAIRO_VERSION_ENCODE(1, 17, 0))
        size = bt_xy(round_up_side(sheet, 0, size.x), round_up_side(sheet, 1, size.y));
    sheet->top = size.y - sheet->size.y;
    cairo_pdf_surface_set_size(surface, size.x, size.y);
}

static cairo_status_t
find_high_link(void *closure, const unsigned char *data, unsigned size)
{
    *(bool *)closure |= size >= 6 && memcmp(data, "777776", 6) == 0;
    return CAIRO_STATUS_SUCCESS;
}

/* Cairo 1.18 measures every link down from the top of the last page. This tries it, since a later
 * version may not: a link at the top of a small page then has the height of a tall one. */
static bool
links_hang_from_last_page(void)
{
    bool hangs = false;
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(find_high_link, &hangs, 9, 9);
    cairo_pdf_surface_restrict_to_version(surface, CAIRO_PDF_VERSION_1_4);
    cairo_t *cairo = cairo_create(surface);
    cairo_tag_begin(cairo, CAIRO_TAG_LINK, "rect=[0 1 1 1] uri='a:'");
    cairo_tag_end(cairo, CAIRO_TAG_LINK);
    cairo_show_page(cairo);
    cairo_pdf_surface_set_size(surface, 9, 777778);
    cairo_show_page(cairo);
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    return hangs;
}

/* Writes a link in the syntax of Cairo's tags. Whatever could end the quoted URI, or is not ASCII,
 * is encoded. */
static void
describe_link(bt_output_t *text, const char *uri, bt_box_t box, double scale)
{
    bt_rect_t rect = bt_box_rect(box);
    const double numbers[] = {rect.x, rect.y, rect.width, rect.height};
    bt_output_string(text, "rect=[");
    for (size_t i = 0; i < BT_COUNT(numbers); i++)
        bt_output_format(text, "%lde-3 ", lrint(1000 * numbers[i] / scale));
    bt_output_string(text, "] uri='");
    for (const unsigned char *c = (const unsigned char *)uri; *c; c++)
        bt_output_format(text, *c > ' ' && *c <= '~' && !strchr("'\\", *c) ? "%c" : "%%%02X", *c);
    bt_output_bytes(text, "'", 2);
}

static batten_status_t
add_link(bt_context_t *context, cairo_t *cairo, const bt_link_t *link, double scale)
{
    const char *uri = bt_skip_space(link->uri);
    if (!bt_link_has_safe_scheme(uri)) {
        if (*uri == '#')
            bt_warn(context, 0, "skipped a link to a place within the drawing");
        else if (*uri != '\0')
            bt_warn(context, 0, "skipped a link that is not http, https, ftp, mailto or tel");
        return BATTEN_OK;
    }
    bt_array_t attributes = {0};
    bt_output_t text;
    bt_output_init(&text, bt_write_to_array, &attributes);
    describe_link(&text, uri, link->box, scale);
    batten_status_t status = bt_output_flush(&text);
    if (!status) {
        cairo_tag_begin(cairo, CAIRO_TAG_LINK, attributes.items);
        cairo_tag_end(cairo, CAIRO_TAG_LINK);
    }
    bt_array_release(&attributes);
    return status;
}

/* Outside a structure tag, Cairo 1.16 leaves a link's entry in the file's table empty. */
static batten_status_t
add_links(bt_vector_device_t *device, cairo_t *cairo, const sheet_t *sheet, double scale)
{
    bt_link_t *links = device->links.items;
    batten_status_t status = BATTEN_OK;
    if (device->links.count == 0)
        return BATTEN_OK;
    double drop = scale * (sheet->last_height - sheet->size.y);
    drop = drop != 0 && links_hang_from_last_page() ? drop : 0;
    cairo_tag_begin(cairo, "Document", "");
    for (size_t i = 0; i < device->links.count && !status; i++) {
        links[i].box.low.y += drop;
        links[i].box.high.y += drop;
        status = add_link(device->base.context, cairo, &links[i], scale);
    }
    cairo_tag_end(cairo, "Document");
    return status;
}

/* By how much a page must be enlarged for Cairo's rounding to be well within the tolerance, and
 * unseen when a small page fills a screen. */
static double
choose_enlargement(const bt_placement_t *placement)
{
    double longest = bt_max(placement->window.high.x, placement->window.high.y);
    double step = bt_min(placement->tolerance / 2, longest / 1e4);
    double most = bt_max(floor(log2(LARGEST_RECORDING / longest)), 0);
    return exp2(bt_clamp(ceil(log2(CAIRO_STEP / step)), 0, bt_min(most, 16)));
}

static bt_placement_t
place_page(const bt_vector_device_t *device, const bt_page_t *page, double top, double scale)
{
    bt_matrix_t matrix = {0.75 * scale, 0, 0, 0.75 * scale, 0, top * scale};
    bt_placement_t placement = bt_place_on_paper(device->base.context->options, page, matrix);
    placement.is_cut = true;
    return placement;
}

/* A recording that is painted smaller stays vector, and keeps its own finer coordinates. */
static batten_status_t
draw_enlarged(bt_vector_device_t *device, cairo_t *cairo, const bt_page_t *page, double top,
              double scale)
{
    bt_placement_t placement = place_page(device, page, top, scale);
    cairo_rectangle_t extent = {0, 0, ceil(placement.window.high.x), ceil(placement.window.high.y)};
    cairo_surface_t *recording = cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &extent);
    cairo_t *recorder = cairo_create(recording);
    batten_status_t status = bt_vector_draw(device, recorder, page, &placement);
    cairo_destroy(recorder);

    cairo_save(cairo);
    cairo_scale(cairo, 1 / scale, 1 / scale);
    cairo_set_source_surface(cairo, recording, 0, 0);
    cairo_paint(cairo);
    cairo_restore(cairo);
    cairo_surface_destroy(recording);
    return status;
}

static batten_status_t
write_page(bt_vector_device_t *device, cairo_surface_t *surface, sheet_t *sheet,
           const bt_page_t *page)
{
    bt_placement_t placement = place_page(device, page, 0, 1);
    bt_point_t size = placement.window.high;
    batten_status_t status = bt_prepare_paper(device->base.context, surface, &placement);
    if (status)
        return status;
    if (bt_max(size.x, size.y) > LONGEST_SIDE + 1e-6)
        bt_warn(device->base.context, 0,
                "the page is longer than 200 inches (5080 mm), which Acrobat and some printers "
                "refuse; --scale, --page or --tile makes it smaller");
    resize_sheet(sheet, surface, size);
    placement = place_page(device, page, sheet->top, 1);

    cairo_t *cairo = cairo_create(surface);
    double scale = choose_enlargement(&placement);
    status = scale > 1 ? draw_enlarged(device, cairo, page, sheet->top, scale)
                       : bt_vector_draw(device, cairo, page, &placement);
    if (!status)
        status = add_links(device, cairo, sheet, scale);
    if (!status) {
        cairo_show_page(cairo);
        status = bt_cairo_verdict(device->base.context, cairo_status(cairo));
    }
    cairo_destroy(cairo);
    return status;
}

static bool
is_readable(const char *text)
{
    return text && *text && bt_cairo_takes_text(text, strlen(text));
}

static void
add_bookmark(cairo_surface_t *surface, const bt_page_t *page, size_t number)
{
    char name[40], target[40];
    snprintf(name, sizeof name, "Page %zu", number);
    snprintf(target, sizeof target, "page=%zu", number);
    cairo_pdf_surface_add_outline(surface, CAIRO_PDF_OUTLINE_ROOT,
                                  is_readable(page->title) ? page->title : name, target, 0);
}

static void
set_metadata(cairo_surface_t *surface, const batten_options_t *options,
             const bt_document_t *document)
{
    const char *title = options->title ? options->title : document->title;
    const char *author = options->author ? options->author : document->author;
    char creator[40], date[BT_DATE_SIZE];
    snprintf(creator, sizeof creator, "batten %s", batten_version());
    bt_format_paper_date(date);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, creator);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, date);
    if (is_readable(title))
        cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, title);
    if (is_readable(author))
        cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_AUTHOR, author);
}

batten_status_t
bt_pdf_write(bt_context_t *context, const bt_document_t *document, bt_output_t *output)
{
    size_t count = document->pages.count;
    bt_vector_device_t device = {.base.context = context, .medium = BT_MEDIUM_PDF};
    sheet_t sheet = {.output = output};
    sheet.size = place_page(&device, bt_document_page(document, 0), 0, 1).window.high;
    sheet.last_height =
        place_page(&device, bt_document_page(document, count - 1), 0, 1).window.high.y;
    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(pass_on, &sheet, bt_min(sheet.size.x, BT_LONGEST_PAPER),
                                            bt_min(sheet.size.y, BT_LONGEST_PAPER));
    set_metadata(surface, context->options, document);

    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; i < count && !status; i++) {
        status = write_page(&device, surface, &sheet, bt_document_page(document, i));
        if (!status && count > 1)
            add_bookmark(surface, bt_document_page(document, i), i + 1);
        if (!status)
            status = bt_progress(context, "drawing", (i + 1.0) / count);
    }
    return bt_finish_paper(&device, surface, status);
}
