#include "formats/format.h"

#include "base/ascii.h"
#include "base/suggest.h"

/* Input is sniffed in this order. */
static const bt_format_t formats[] = {
    {"svg", "svg", bt_svg_sniff, bt_svg_read, bt_svg_write, BT_TARGET_VECTOR, .one_page = true},
    {"xml", "xml batten", bt_batten_sniff, bt_batten_read, bt_batten_write,
     .target = BT_TARGET_MODEL},
    {"curve-set", "curves", bt_curve_set_sniff, bt_curve_set_read, bt_curve_set_write,
     BT_TARGET_MODEL, .one_page = true},
    {"json", "json", bt_json_sniff, bt_json_read, bt_json_write, .target = BT_TARGET_GEOMETRY},
    {"iges", "igs iges", bt_iges_sniff, bt_iges_read, bt_iges_write, BT_TARGET_GEOMETRY,
     .one_page = true},
    {"dxf", "dxf", bt_dxf_sniff, bt_dxf_read, bt_dxf_write, BT_TARGET_GEOMETRY, .one_page = true},
    {"csv", "csv", .write = bt_csv_write, .target = BT_TARGET_GEOMETRY},
    {"png", "png", .write = bt_png_write, .target = BT_TARGET_RASTER, .one_page = true,
     .binary = true},
    {"pdf", "pdf", .write = bt_pdf_write, .target = BT_TARGET_VECTOR, .binary = true},
    {"eps", "eps", .write = bt_eps_write, .target = BT_TARGET_VECTOR, .one_page = true},
    {"ps", "ps", .write = bt_ps_write, .target = BT_TARGET_VECTOR},
};

/* Files that people mistake for ones we read, by their first bytes. */
static const struct {
    const char *start;
    const char *what;
} strangers[] = {
    {"AC10", "a DWG file; save it as DXF"},
    {"AC2.", "a DWG file; save it as DXF"},
    {"AC1.", "a DWG file; save it as DXF"},
    {"ISO-10303-21", "a STEP file; save it as IGES"},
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
    for (const char *word = format->extensions; *word; word = bt_skip_space(word)) {
        size_t length = strcspn(word, " ");
        if (bt_text_is_caseless(word, length, name))
            return true;
        word += length;
    }
    return bt_equal_caseless(format->name, name);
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
        bt_suggestion_offer(&suggestion, formats[i].name);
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
                   "this is not SVG, IGES, DXF, batten XML, spline JSON or a curve set");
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
