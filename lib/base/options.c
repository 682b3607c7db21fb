/* The table of options, which the command's help and its parser are made from too. */
#include "base/options.h"

#include "base/error.h"
#include "base/option_values.h"
#include "base/suggest.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    batten_option_info_t info;
    size_t offset;
    bt_value_parser_t *parse; /* NULL keeps the text */
    bool repeats;             /* the text joins a list */
} option_t;

#define AT(field) .offset = offsetof(batten_options_t, field)
#define VALUE(field, notation) AT(field), .parse = bt_value_##notation
#define SWITCH(field) VALUE(field, switch)
#define LIMIT(which) VALUE(limits[BT_LIMIT_##which], limit)

static const option_t table[] = {
    {{"from", "FORMAT", "Input", "svg, step, iges, dxf, xml, json or curve-set; else by content"},
     AT(from)},
    {{"unit", "UNIT", "Input", "the unit of a CAD file or a table, whatever the file says"},
     VALUE(unit, unit)},
    {{"resource-root", "DIR", "Input", "the folder that images may come from (the input's)"},
     AT(resource_root)},
    {{"language", "TAG", "Input", "the language that SVG's switch chooses by (en)"}, AT(language)},
    {{"strict", NULL, "Input", "make any warning a failure"}, SWITCH(strict)},

    {{"format", "FORMAT", "Output", "png pdf eps ps svg xml json csv step iges dxf curve-set"},
     AT(format)},
    {{"title", "TEXT", "Output", "the document's title"}, AT(title)},
    {{"author", "TEXT", "Output", "the document's author"}, AT(author)},
    {{"tolerance", "LENGTH", "Output", "how far a curve may move (PNG 0.1px, others 0.01mm)"},
     VALUE(tolerance, length)},
    {{"flatten", NULL, "Output", "write polylines in place of curves"}, SWITCH(flatten)},
    {{"threads", "N", "Output", "threads for one picture (one for each processor)"},
     VALUE(threads, count)},

    {{"width", "LENGTH", "Size", "the picture's width; alone, it keeps the aspect"},
     VALUE(width, length)},
    {{"height", "LENGTH", "Size", "the picture's height; with --width, a box to centre it in"},
     VALUE(height, length)},
    {{"zoom", "FACTOR", "Size", "multiply the size"}, VALUE(zoom, number)},
    {{"dpi", "N", "Size", "pixels to the inch (PNG 96, images in vector formats 300)"},
     VALUE(dpi, number)},
    {{"region", "X,Y,W,H", "Size", "draw only this part, given in the drawing's coordinates"},
     VALUE(region, region)},
    {{"background", "COLOUR", "Size", "a CSS colour, or none"}, VALUE(background, background)},

    {{"view", "VIEW", "CAD", "auto, top, front, right, iso... or AZIMUTH,ELEVATION"},
     VALUE(view, view)},
    {{"perspective", NULL, "CAD", "see the model from a point"}, SWITCH(perspective)},
    {{"hidden", "STYLE", "CAD", "remove, dashed or show: what becomes of lines behind faces"},
     VALUE(hidden, hidden)},
    {{"section", "PLANE", "CAD", "cut at x=12, x=FROM:TO:STEP or A,B,C,D; may be repeated"},
     VALUE(sections, section)},
    {{"views", "LIST", "CAD", "lay out a sheet of views, as front,top,right,iso"},
     VALUE(views, views)},
    {{"projection", "ANGLE", "CAD", "first or third (the default), for --views"},
     VALUE(projection, projection)},
    {{"layers", "LIST", "CAD", "layers to keep, as CUT,HOLE*; or to leave out, as -NOTES"},
     AT(layers)},
    {{"line-width", "LENGTH", "CAD", "draw every line this wide"}, VALUE(line_width, length)},
    {{"monochrome", NULL, "CAD", "draw in black, or in white on a dark background"},
     SWITCH(monochrome)},
    {{"surfaces", "STYLE", "CAD", "auto, edges, wire, points or shaded"},
     VALUE(surfaces, surfaces)},
    {{"join", "LENGTH", "CAD", "chain ends this close, and remove duplicates"},
     VALUE(join, length)},
    {{"keep-splines", NULL, "CAD", "carry the exact splines inside SVG output"},
     SWITCH(keep_splines)},
    {{"dxf-version", "VERSION", "CAD", "2000, or R12 with arcs in place of splines"},
     VALUE(dxf_version, dxf_version)},

    {{"page", "SIZE", "Print", "the paper: A4, letter... or WxH such as 85x55mm"},
     VALUE(page, page)},
    {{"landscape", NULL, "Print", "lay the paper on its long side"}, SWITCH(landscape)},
    {{"portrait", NULL, "Print", "stand the paper on its short side"}, SWITCH(portrait)},
    {{"margin", "LENGTH", "Print", "the space to keep clear on each side"}, VALUE(margin, gap)},
    {{"scale", "RATIO", "Print", "1:1 (the default), 1:50, 2:1 or fit"}, VALUE(scale, scale)},
    {{"tile", NULL, "Print", "spread the drawing over as few sheets as hold it"}, SWITCH(tile)},
    {{"overlap", "LENGTH", "Print", "how much neighbouring tiles share (10mm)"},
     VALUE(overlap, gap)},
    {{"bleed", "LENGTH", "Print", "draw this far past the edges that will be cut"},
     VALUE(bleed, length)},
    {{"marks", NULL, "Print", "add crop marks"}, SWITCH(marks)},

    {{"font-dir", "DIR", "Text", "look for fonts here too; may be repeated"},
     AT(font_dirs),
     .repeats = true},
    {{"no-system-fonts", NULL, "Text", "use only the fonts in --font-dir"},
     SWITCH(no_system_fonts)},
    {{"font-family", "GENERIC=NAME", "Text", "the font for serif, sans-serif...; may be repeated"},
     AT(font_families),
     .repeats = true},
    {{"text-as-paths", NULL, "Text", "write the outlines of text"}, SWITCH(text_as_paths)},

    {{"diffuse", NULL, "Effects", "spread a drawing's colours as diffusion curves"},
     SWITCH(diffuse)},
    {{"no-blur", NULL, "Effects", "leave diffusion curves sharp"}, SWITCH(no_blur)},
    {{"show", "LIST", "Effects", "overlay control, hull, knots, comb, frames, casteljau=T"},
     VALUE(show, show)},

    {{"max-input", "N", "Limits", "bytes of input, once unpacked"}, LIMIT(INPUT)},
    {{"max-elements", "N", "Limits", "elements or entities in the input"}, LIMIT(ELEMENTS)},
    {{"max-depth", "N", "Limits", "levels of nesting"}, LIMIT(DEPTH)},
    {{"max-expansion", "N", "Limits", "copies made by references and patterns"}, LIMIT(EXPANSION)},
    {{"max-entities", "N", "Limits", "bytes that XML entities expand to"}, LIMIT(ENTITIES)},
    {{"max-degree", "N", "Limits", "the degree of a spline"}, LIMIT(DEGREE)},
    {{"max-segments", "N", "Limits", "segments made by flattening"}, LIMIT(SEGMENTS)},
    {{"max-dashes", "N", "Limits", "dashes drawn"}, LIMIT(DASHES)},
    {{"max-pixels", "N", "Limits", "pixels in the output"}, LIMIT(PIXELS)},
    {{"max-area", "N", "Limits", "pixels in one image, filter or diffusion"}, LIMIT(AREA)},
    {{"max-pages", "N", "Limits", "pages in the output"}, LIMIT(PAGES)},
    {{"max-work", "N", "Limits", "steps of drawing, each about a nanosecond"}, LIMIT(WORK)},
};

batten_options_t *
batten_options_create(void)
{
    return calloc(1, sizeof(batten_options_t));
}

void
batten_options_destroy(batten_options_t *options)
{
    if (options)
        bt_arena_release(&options->arena);
    free(options);
}

const batten_option_info_t *
batten_option_info(size_t index)
{
    return index < BT_COUNT(table) ? &table[index].info : NULL;
}

static batten_status_t
keep_text(batten_options_t *options, const option_t *option, const char *value, void *field)
{
    const char *copy = bt_arena_string(&options->arena, value);
    if (!copy)
        return BATTEN_ERROR_MEMORY;
    if (!option->repeats) {
        *(const char **)field = copy;
        return BATTEN_OK;
    }
    bt_string_list_t **end = field;
    while (*end)
        end = &(*end)->next;
    *end = bt_arena_copy(&options->arena, &(bt_string_list_t){copy, NULL}, 1, sizeof **end);
    return *end ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
set_option(batten_options_t *options, const option_t *option, const char *value,
           batten_error_t *error)
{
    const batten_option_info_t *info = &option->info;
    void *field = (char *)options + option->offset;
    if (info->argument && !value)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "--%s needs %s", info->name, info->argument);

    const char *expected = option->parse ? option->parse(value, field) : NULL;
    if (field == &options->font_families && value && !strchr(value, '='))
        expected = "GENERIC=NAME, such as serif=Georgia";
    if (expected)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "--%s takes %s, not \"%s\"", info->name,
                        expected, value);
    if (option->parse || !value)
        return BATTEN_OK;
    return bt_error_plain(error, keep_text(options, option, value, field));
}

batten_status_t
batten_options_set(batten_options_t *options, const char *name, const char *value,
                   batten_error_t *error)
{
    for (size_t i = 0; i < BT_COUNT(table); i++)
        if (strcmp(table[i].info.name, name) == 0)
            return set_option(options, &table[i], value, error);

    bt_suggestion_t suggestion = {.word = name};
    for (size_t i = 0; i < BT_COUNT(table); i++)
        bt_suggestion_offer(&suggestion, table[i].info.name);
    return bt_error(error, BATTEN_ERROR_ARGUMENT, "there is no option --%s%s", name,
                    bt_suggestion_text(&suggestion, "--"));
}

void
batten_options_on_warning(batten_options_t *options, batten_warning_func_t warn, void *closure)
{
    options->warn = warn;
    options->warn_closure = closure;
}

void
batten_options_on_progress(batten_options_t *options, batten_progress_func_t progress,
                           void *closure)
{
    options->progress = progress;
    options->progress_closure = closure;
}

void
batten_options_on_output(batten_options_t *options, batten_output_func_t approve, void *closure)
{
    options->approve = approve;
    options->approve_closure = closure;
}

void
batten_options_on_input(batten_options_t *options, batten_input_func_t note, void *closure)
{
    options->note_input = note;
    options->input_closure = closure;
}
