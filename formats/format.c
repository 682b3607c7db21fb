#include "formats/format.h"

#include "base/ascii.h"
#include "base/suggest.h"

#define READS(format) bt_##format##_sniff, bt_##format##_read
#define NOT_READ NULL, NULL
#define ONE_PAGE true
#define ALL_PAGES false

/* Input is sniffed in this order. */
static const bt_format_t formats[] = {
    {{"svg", "svg", false}, NULL, READS(svg), bt_svg_write, BT_TARGET_VECTOR, ONE_PAGE},
    {{"xml", "xml", false}, "batten", READS(batten), bt_batten_write, BT_TARGET_MODEL, ALL_PAGES},
    {{"curve-set", "curves", false},
     NULL,
     READS(curve_set),
     bt_curve_set_write,
     BT_TARGET_MODEL,
     ONE_PAGE},
    {{"json", "json", false}, NULL, READS(json), bt_json_write, BT_TARGET_GEOMETRY, ALL_PAGES},
    {{"iges", "igs", false}, NULL, READS(iges), bt_iges_write, BT_TARGET_GEOMETRY, ONE_PAGE},
    {{"step", "stp", false}, NULL, READS(step), bt_step_write, BT_TARGET_GEOMETRY, ONE_PAGE},
    {{"dxf", "dxf", false}, NULL, READS(dxf), bt_dxf_write, BT_TARGET_GEOMETRY, ONE_PAGE},
    {{"csv", "csv", false}, NULL, NOT_READ, bt_csv_write, BT_TARGET_GEOMETRY, ALL_PAGES},
    {{"png", "png", true}, NULL, NOT_READ, bt_png_write, BT_TARGET_RASTER, ONE_PAGE},
    {{"pdf", "pdf", true}, NULL, NOT_READ, bt_pdf_write, BT_TARGET_VECTOR, ALL_PAGES},
    {{"eps", "eps", false}, NULL, NOT_READ, bt_eps_write, BT_TARGET_VECTOR, ONE_PAGE},
    {{"ps", "ps", false}, NULL, NOT_READ, bt_ps_write, BT_TARGET_VECTOR, ALL_PAGES},
};

/* Files that people mistake for ones we read, by their first bytes. */
static const struct {
    const char *start;
    const char *what;
} strangers[] = {
    {"AC10", "a DWG file; save it as DXF"},
    {"AC2.", "a DWG file; save it as DXF"},
    {"AC1.", "a DWG file; save it as DXF"},
    {"%PDF-", "a PDF file; save it as SVG"},
    {"%!PS", "a PostScript file; save it as SVG"},
    {"\x89PNG", "a PNG picture, which has no curves"},
    {"\xff\xd8\xff", "a JPEG picture, which has no curves"},
    {"PK\x03\x04", "a ZIP archive; unpack it"},
    {"version https://git-lfs", "a Git LFS pointer; fetch the file itself"},
    {"<!DOCTYPE html", "a web page"},
    {"<html", "a web page"},
};

static bool
is_called(const bt_format_t *format, const char *name)
{
    return bt_equal_caseless(format->info.name, name) ||
           bt_equal_caseless(format->info.extension, name) ||
           (format->alias && bt_equal_caseless(format->alias, name));
}

static batten_status_t
find_by_name(bt_context_t *context, const char *name, bool to_read, const bt_format_t **format)
{
    bt_suggestion_t suggestion = {.word = name};
    for (size_t i = 0; i < BT_COUNT(formats); i++) {
        *format = &formats[i];
        if (to_read && !formats[i].read)
            continue;
        if (is_called(*format, name))
            return BATTEN_OK;
        bt_suggestion_offer(&suggestion, formats[i].info.name);
    }
    return bt_fail(context, BATTEN_ERROR_ARGUMENT, 0, "\"%s\" is not a format that batten %s%s",
                   name, to_read ? "reads" : "writes", bt_suggestion_text(&suggestion, ""));
}

static batten_status_t
refuse(bt_context_t *context, const bt_input_t *input)
{
    const char *start = bt_skip_space(input->data);
    if (start == input->data + input->size)
        return bt_fail(context, BATTEN_ERROR_INPUT, 0, "the file is empty");
    for (size_t i = 0; i < BT_COUNT(strangers); i++)
        if (bt_text_is_caseless(start, strlen(strangers[i].start), strangers[i].start))
            return bt_fail(context, BATTEN_ERROR_UNSUPPORTED, 0, "this is %s", strangers[i].what);
    return bt_fail(context, BATTEN_ERROR_UNSUPPORTED, 0,
                   "this is not SVG, IGES, STEP, DXF, batten XML, spline JSON or a curve set");
}

batten_status_t
bt_format_for_input(bt_context_t *context, const bt_input_t *input, const bt_format_t **format)
{
    if (context->options->from)
        return find_by_name(context, context->options->from, true, format);
    for (size_t i = 0; i < BT_COUNT(formats); i++) {
        *format = &formats[i];
        if (formats[i].sniff && formats[i].sniff(input))
            return BATTEN_OK;
    }
    return refuse(context, input);
}

batten_status_t
bt_format_for_output(bt_context_t *context, const char *name, const bt_format_t **format)
{
    return find_by_name(context, name, false, format);
}

batten_status_t
batten_format_find(const char *name, const batten_format_info_t **info, batten_error_t *error)
{
    bt_context_t context;
    const bt_format_t *format;
    bt_context_init(&context, NULL, NULL);
    batten_status_t status = bt_format_for_output(&context, name, &format);
    *info = status ? NULL : &format->info;
    return bt_context_finish(&context, status, error);
}
