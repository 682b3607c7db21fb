/* Options that were given, but that a format or another option leaves with nothing to do. One whose
 * promise is kept anyway, as "flatten" is by CSV, is not idle. */
#include "formats/format.h"

#include <string.h>

#define PICTURES "pictures", "png pdf eps ps svg"

typedef struct {
    const char *name;
    bool is_given;
    const char *purpose;
    const char *formats; /* that take it, with blanks between them */
} use_t;

static bool
is_listed(const char *list, const char *name)
{
    size_t length = strlen(name);
    for (const char *at = list; (at = strstr(at, name)); at += length)
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

static void
warn_of_uses(bt_context_t *context, const char *format, const use_t *uses, size_t count)
{
    for (const use_t *use = uses; use < uses + count; use++)
        if (use->is_given && !is_listed(use->formats, format))
            bt_warn(context, 0, "--%s is for %s, and has no effect on this format", use->name,
                    use->purpose);
}

void
bt_warn_of_idle_input_options(bt_context_t *context, const char *format)
{
    const batten_options_t *o = context->options;
    const use_t uses[] = {
        {"unit", o->unit != BT_UNIT_NONE, "CAD files and tables", "iges step dxf json table"},
        {"from", o->from, "drawings", "svg xml curve-set json iges step dxf"},
    };
    warn_of_uses(context, format, uses, BT_COUNT(uses));
}

static void
warn_of_overruled(bt_context_t *context)
{
    const batten_options_t *o = context->options;
    bool has_size = o->width.value > 0 || o->height.value > 0;
    bool has_paper = o->page.size[0].value > 0 || o->tile || o->landscape || o->portrait;
    if (o->overlap.given && !o->tile)
        bt_warn(context, 0, "--overlap has no effect without --tile");
    if (o->landscape && o->portrait)
        bt_warn(context, 0, "--portrait has no effect with --landscape");
    if (has_size && o->scale.ratio > 0 && !o->views.given)
        bt_warn(context, 0, "--scale has no effect with --width or --height");
    if (has_size && o->scale.fit && has_paper)
        bt_warn(context, 0, "--width and --height have no effect on paper with --scale fit");
}

void
bt_warn_of_idle_output_options(bt_context_t *context, const bt_format_t *format)
{
    const batten_options_t *o = context->options;
    bool is_loose = !o->views.given; /* a sheet of views has paper in any format */
    const use_t uses[] = {
        {"width", o->width.value > 0, PICTURES},
        {"height", o->height.value > 0, PICTURES},
        {"zoom", o->zoom > 0, PICTURES},
        {"dpi", o->dpi > 0, PICTURES},
        {"region", o->region[2].value > 0, PICTURES},
        {"background", o->background.given, PICTURES},
        {"line-width", o->line_width.value > 0, PICTURES},
        {"monochrome", o->monochrome, PICTURES},
        {"surfaces shaded", o->surfaces == BT_SURFACES_SHADED, PICTURES},
        {"no-blur", o->no_blur, PICTURES},
        {"page", is_loose && o->page.size[0].value > 0, PICTURES},
        {"landscape", is_loose && o->landscape, PICTURES},
        {"portrait", is_loose && o->portrait, PICTURES},
        {"margin", is_loose && o->margin.given, PICTURES},
        {"scale", is_loose && (o->scale.fit || (o->scale.ratio > 0 && o->scale.ratio != 1)),
         PICTURES},
        {"tile", o->tile, PICTURES},
        {"overlap", o->overlap.given, PICTURES},
        {"bleed", o->bleed.value > 0, PICTURES},
        {"marks", o->marks, PICTURES},
        {"flatten", o->flatten, "pictures", "png pdf eps ps svg csv"},
        {"diffuse", o->diffuse, "pictures and diffusions", "png pdf eps ps svg xml curve-set"},
        {"text-as-paths", o->text_as_paths, "formats with text",
         "png pdf eps ps svg xml iges step dxf"},
        {"title", o->title, "formats with a title", "pdf eps ps svg xml iges step"},
        {"author", o->author, "formats with an author", "pdf eps ps svg xml iges step"},
        {"keep-splines", o->keep_splines, "SVG", "svg xml json iges step dxf"},
        {"dxf-version", o->dxf_version != BT_DXF_2000, "DXF", "dxf"},
    };
    warn_of_uses(context, format->info.name, uses, BT_COUNT(uses));
    if (o->projection != BT_ANGLE_UNSTATED && !o->views.given)
        bt_warn(context, 0, "--projection has no effect without --views");
    if (bt_is_picture(format->target))
        warn_of_overruled(context);
}
