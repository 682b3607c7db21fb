/* The properties of a span of text. */
#include "formats/svg/read/text/text.h"

#include "base/ascii.h"
#include "base/number.h"
#include "formats/svg/read/parts.h"

enum {
    LONGEST_LANGUAGE = 64,
    STEPS_PER_ANCESTOR = 2,
};

/* The OpenType features that the keywords of font-variant and its parts stand for. */
static const struct {
    const char *keyword, *features;
} variants[] = {
    {"small-caps", "smcp,"},
    {"all-small-caps", "smcp,c2sc,"},
    {"petite-caps", "pcap,"},
    {"all-petite-caps", "pcap,c2pc,"},
    {"unicase", "unic,"},
    {"titling-caps", "titl,"},
    {"none", "-liga,-clig,-calt,"},
    {"no-common-ligatures", "-liga,-clig,"},
    {"discretionary-ligatures", "dlig,"},
    {"historical-ligatures", "hlig,"},
    {"no-contextual", "-calt,"},
    {"lining-nums", "lnum,"},
    {"oldstyle-nums", "onum,"},
    {"proportional-nums", "pnum,"},
    {"tabular-nums", "tnum,"},
    {"diagonal-fractions", "frac,"},
    {"slashed-zero", "zero,"},
};

/* Features that do not fit are dropped. */
typedef struct {
    char text[512];
    size_t length;
} settings_t;

static void
add_settings(settings_t *settings, const char *text)
{
    size_t length = strlen(text);
    if (length < sizeof settings->text - settings->length) {
        memcpy(settings->text + settings->length, text, length + 1);
        settings->length += length;
    }
}

/* Whether @word is among the blank-separated words of @list, which may be NULL. */
static bool
has_word(const char *list, const char *word)
{
    while (list && *(list = bt_skip_space(list))) {
        size_t length = strcspn(list, " \t\r\n");
        if (bt_text_is_caseless(list, length, word))
            return true;
        list += length;
    }
    return false;
}

static void
add_variants(settings_t *settings, const char *list)
{
    for (size_t i = 0; list && i < BT_COUNT(variants); i++)
        if (has_word(list, variants[i].keyword))
            add_settings(settings, variants[i].features);
}

static batten_status_t
read_features(bt_text_layout_t *text, const bt_svg_scope_t *scope, bool kerned,
              bt_text_span_t *span)
{
    settings_t settings = {"", 0};
    if (!kerned || bt_svg_is(scope->values[BT_CSS_FONT_KERNING], "none"))
        add_settings(&settings, "-kern,");
    if (span->letter_spacing != 0)
        add_settings(&settings, "-liga,-clig,");
    if (text->vertical && span->orientation != BT_ORIENT_SIDEWAYS)
        add_settings(&settings, "vert,");
    add_variants(&settings, scope->values[BT_CSS_FONT_VARIANT]);
    add_variants(&settings, scope->values[BT_CSS_FONT_VARIANT_CAPS]);
    add_variants(&settings, scope->values[BT_CSS_FONT_VARIANT_LIGATURES]);
    const char *own = scope->values[BT_CSS_FONT_FEATURE_SETTINGS];
    if (own && !bt_svg_is(own, "normal"))
        add_settings(&settings, own);
    return bt_features_get(text->reader->fonts, span->language, settings.text,
                           &span->type.features);
}

static int
read_stretch(const char *value)
{
    static const int percents[] = {100, 50, 63, 75, 87, 113, 125, 150, 200, 87, 113};
    double percent;
    if (value && bt_parse_number(&value, &percent))
        return (int)bt_clamp(round(percent), 50, 200);
    return percents[bt_svg_keyword(
        value,
        "normal ultra-condensed extra-condensed condensed semi-condensed "
        "semi-expanded expanded extra-expanded ultra-expanded narrower wider",
        0)];
}

static batten_status_t
read_font(bt_text_layout_t *text, const bt_svg_scope_t *scope, bt_type_t *type)
{
    const char *slant = scope->values[BT_CSS_FONT_STYLE];
    bt_font_style_t style = {scope->font_weight, read_stretch(scope->values[BT_CSS_FONT_STRETCH]),
                             has_word(slant, "italic") || has_word(slant, "oblique")};
    batten_status_t status = bt_fonts_choose(text->reader->fonts, scope->values[BT_CSS_FONT_FAMILY],
                                             style, scope->element->line, &type->choice);
    if (status)
        return status;

    double x_height;
    type->size = scope->font_size;
    if (type->choice->count && bt_svg_numbers(scope->values[BT_CSS_FONT_SIZE_ADJUST], &x_height, 1))
        type->size *= x_height / type->choice->faces[0]->metrics.x_height;
    if (!type->choice->count || !(type->size > 0))
        type->choice = NULL;
    return BATTEN_OK;
}

static bt_orientation_t
read_orientation(const bt_svg_scope_t *scope)
{
    const char *old = scope->values[BT_CSS_GLYPH_ORIENTATION_VERTICAL];
    double angle;
    if (bt_svg_keyword(scope->values[BT_CSS_WRITING_MODE], "sideways-rl sideways-lr", -1) >= 0)
        return BT_ORIENT_SIDEWAYS;
    if (old && bt_svg_parse_angle(&old, &angle))
        return angle == 0 ? BT_ORIENT_UPRIGHT : BT_ORIENT_SIDEWAYS;
    return (bt_orientation_t)bt_svg_keyword(scope->values[BT_CSS_TEXT_ORIENTATION],
                                            "mixed upright sideways", BT_ORIENT_MIXED);
}

/* A span that names no baseline of its own stays on that of its parent. */
static void
read_baseline(const bt_text_layout_t *text, const bt_svg_scope_t *scope, bt_text_span_t *span)
{
    const char *alignment = scope->values[BT_CSS_ALIGNMENT_BASELINE];
    const char *dominant = scope->values[BT_CSS_DOMINANT_BASELINE];
    if (alignment && bt_svg_keyword(alignment, "auto baseline", -1) < 0)
        span->baseline = alignment;
    else if (!span->parent || (bt_svg_declared(scope->element, BT_CSS_DOMINANT_BASELINE) &&
                               !bt_svg_is(dominant, "no-change")))
        span->baseline = dominant;

    const char *shift = scope->values[BT_CSS_BASELINE_SHIFT];
    if (!span->parent || !shift || !span->type.choice)
        return;
    const bt_text_span_t *base = span->parent->type.choice ? span->parent : span;
    if (bt_svg_is(shift, "sub"))
        span->shift -= bt_text_span_metrics(base)->subscript * base->type.size;
    else if (bt_svg_is(shift, "super"))
        span->shift += bt_text_span_metrics(base)->superscript * base->type.size;
    else
        span->shift += bt_svg_length(text->reader, scope, shift, BT_AXIS_FONT, 0);
}

/* Fonts seldom state their baselines, so they are made from the ascent and descent. */
double
bt_text_span_offset(const bt_text_layout_t *text, const bt_text_span_t *span)
{
    const bt_typeface_metrics_t *m = bt_text_span_metrics(span);
    double central = (m->ascent - m->descent) / 2;
    const double heights[] = {
        0,         central,   m->x_height / 2, 0.8 * m->ascent, m->ascent / 2, m->ascent,
        m->ascent, m->ascent, -m->descent,     -m->descent,     -m->descent,   -m->descent};
    int baseline = bt_svg_keyword(span->baseline,
                                  "alphabetic central middle hanging mathematical "
                                  "before-edge text-before-edge text-top "
                                  "after-edge text-after-edge text-bottom ideographic",
                                  text->vertical ? 1 : 0);
    return heights[baseline] * span->type.size - span->shift;
}

/* A line is painted like the element that asks for it, or like the <text> if that is outside. */
static void
read_decorations(const bt_svg_scope_t *scope, bt_text_span_t *span)
{
    static const char *const names[] = {"underline", "overline", "line-through"};
    for (const bt_xml_node_t *node = scope->element; node && span->type.choice;
         node = span->parent ? NULL : node->parent) {
        const char *list = node == scope->element ? scope->values[BT_CSS_TEXT_DECORATION]
                                                  : bt_svg_declared(node, BT_CSS_TEXT_DECORATION);
        for (int i = 0; list && i < BT_DECORATION_COUNT; i++)
            if (has_word(list, names[i]))
                span->decorators[i] = span;
    }
}

static batten_status_t
read_fit(bt_text_layout_t *text, const bt_svg_scope_t *scope, bt_text_span_t *span)
{
    double length =
        bt_svg_length(text->reader, scope, bt_xml_attribute(scope->element, "textLength"),
                      text->vertical ? BT_AXIS_Y : BT_AXIS_X, -1);
    if (length < 0)
        return BATTEN_OK;
    if (span->fit)
        span->fit->length -= length;
    if (!(span->fit = bt_arena_alloc(&text->arena, 1, sizeof *span->fit)))
        return BATTEN_ERROR_MEMORY;
    span->fit->length = length;
    span->fit->stretches_glyphs =
        bt_svg_is(bt_xml_attribute(scope->element, "lengthAdjust"), "spacingAndGlyphs");
    return BATTEN_OK;
}

/* An attribute in XML's namespace. The <text> also takes it from the elements around it. */
static const char *
xml_attribute(const bt_svg_scope_t *scope, const bt_text_span_t *span, const char *name)
{
    const char *value = NULL;
    for (const bt_xml_node_t *node = scope->element; node && !value;
         node = span->parent ? NULL : node->parent)
        value = bt_xml_attribute_in(node, BT_XML_NAMESPACE, name);
    return value;
}

static void
read_white_space(const bt_svg_scope_t *scope, bt_text_span_t *span)
{
    const char *space = xml_attribute(scope, span, "space");
    const char *css = span->parent ? bt_svg_declared(scope->element, BT_CSS_WHITE_SPACE)
                                   : scope->values[BT_CSS_WHITE_SPACE];
    int mode = bt_svg_keyword(css, "pre pre-wrap break-spaces normal nowrap pre-line", -1);
    /* Inkscape writes "white-space: normal" among its defaults, and goes by xml:space. */
    if (mode >= 0 && mode < 3)
        span->keeps_spaces = true;
    else if (space)
        span->keeps_spaces = bt_svg_is(space, "preserve");
    else if (mode >= 0)
        span->keeps_spaces = false;
}

/* A <text> looks at each element around it for decorations and for XML's attributes. */
static batten_status_t
count_ancestors(bt_svg_reader_t *reader, const bt_xml_node_t *element)
{
    double steps = 0;
    for (const bt_xml_node_t *node = element->parent; node; node = node->parent) {
        const char *lines = bt_svg_declared(node, BT_CSS_TEXT_DECORATION);
        steps += STEPS_PER_ANCESTOR + node->attribute_count + bt_svg_excess(lines);
    }
    return bt_svg_work(reader, steps, element->line);
}

batten_status_t
bt_text_span_read(bt_text_layout_t *text, const bt_svg_scope_t *scope, bt_text_span_t *span)
{
    const bt_svg_reader_t *reader = text->reader;
    const char *const *values = scope->values;
    const char *language = xml_attribute(scope, span, "lang");
    double kerning = bt_svg_length(reader, scope, values[BT_CSS_KERNING], BT_AXIS_DIAGONAL, NAN);

    if (language && strnlen(language, LONGEST_LANGUAGE) < LONGEST_LANGUAGE)
        span->language = language;
    span->letter_spacing =
        bt_svg_length(reader, scope, values[BT_CSS_LETTER_SPACING], BT_AXIS_DIAGONAL, 0) +
        (isnan(kerning) ? 0 : kerning);
    span->word_spacing =
        bt_svg_length(reader, scope, values[BT_CSS_WORD_SPACING], BT_AXIS_DIAGONAL, 0);
    span->anchor = bt_svg_keyword(values[BT_CSS_TEXT_ANCHOR], "start middle end", 0) / 2.0;
    span->right_to_left = bt_svg_is(values[BT_CSS_DIRECTION], "rtl");
    span->visible = bt_svg_is_visible(scope);
    span->orientation = read_orientation(scope);
    read_white_space(scope, span);

    batten_status_t status =
        span->parent ? BATTEN_OK : count_ancestors(text->reader, scope->element);
    if (!status)
        status = read_font(text, scope, &span->type);
    if (!status)
        status = read_features(text, scope, isnan(kerning), span);
    if (status)
        return status;
    read_baseline(text, scope, span);
    read_decorations(scope, span);
    return read_fit(text, scope, span);
}

batten_status_t
bt_text_style(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_rect_t box,
              const bt_style_t **style)
{
    bt_svg_scope_t glyphs = *scope;
    bool crisp = bt_svg_is(scope->values[BT_CSS_TEXT_RENDERING], "optimizeSpeed");
    glyphs.values[BT_CSS_SHAPE_RENDERING] = crisp ? "crispEdges" : NULL;
    glyphs.values[BT_CSS_FILL_RULE] = glyphs.values[BT_CSS_CLIP_RULE] = NULL;
    return bt_svg_style(reader, &glyphs, box, style);
}
