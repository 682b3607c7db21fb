#include "formats/dxf/read/dimension_style.h"

#include "base/ascii.h"
#include "base/number.h"

#include <stdio.h>

enum {
    MOST_DECIMALS = 8,
    VALUE_SIZE = 8 * BT_NUMBER_SIZE,
    ZERO_LEADING = 4, /* of DIMZIN */
    ZERO_TRAILING = 8,
    UNITS_ENGINEERING = 3, /* of DIMLUNIT */
    UNITS_ARCHITECTURAL = 4,
};

typedef struct {
    bt_dxf_reader_t *reader;
    bt_dxf_tags_t overrides; /* pairs: a 1070 with a variable's code, and its value */
    const bt_dxf_record_t *record;
} sources_t;

static const bt_dxf_tag_t *
find_variable(const sources_t *sources, int code, bool is_string)
{
    for (const bt_dxf_tag_t *tag = sources->overrides.first; sources->overrides.end - tag > 1;
         tag += 2)
        if (tag->code == 1070 && tag->number == code &&
            (is_string ? tag[1].code == 1000 || tag[1].code == 1005
                       : tag[1].code == 1040 || tag[1].code == 1070))
            return &tag[1];
    return sources->record ? bt_dxf_find(sources->record->tags, code) : NULL;
}

/* A style leaves out the variables that have their standard values. */
static double
number(const sources_t *sources, int code, const char *name, double standard)
{
    const bt_dxf_tag_t *tag = find_variable(sources, code, false);
    if (tag || sources->record)
        return tag ? tag->number : standard;
    bt_dxf_tags_t header = bt_dxf_variable(sources->reader, name);
    return bt_dxf_number(header, 40, bt_dxf_number(header, 70, standard));
}

static int
integer(const sources_t *sources, int code, const char *name, int standard)
{
    return (int)bt_clamp(number(sources, code, name, standard), -1, 256);
}

static const char *
string(const sources_t *sources, int code)
{
    const bt_dxf_tag_t *tag = find_variable(sources, code, true);
    return tag ? tag->string : "";
}

/* The name of the record whose handle a variable holds. */
static const char *
name_by_handle(const sources_t *sources, int code)
{
    return bt_dxf_string(bt_dxf_object(sources->reader, string(sources, code)), 2);
}

/* Up to R14 a style names its arrowheads, with codes from 5; since then it has their handles. */
static const char *
arrow_name(const sources_t *sources, int which)
{
    const char *name = name_by_handle(sources, 342 + which);
    return *name ? name : string(sources, 5 + which);
}

static void
read_number_format(const sources_t *sources, bt_dxf_dimension_style_t *style)
{
    int zeros = integer(sources, 78, "$DIMZIN", 0), units = integer(sources, 277, "$DIMLUNIT", 2);
    int separator = integer(sources, 278, "$DIMDSEP", '.');
    style->pattern = string(sources, 3);
    style->factor = fabs(number(sources, 144, "$DIMLFAC", 1));
    style->rounding = number(sources, 45, "$DIMRND", 0);
    style->decimals = (int)bt_clamp(integer(sources, 271, "$DIMDEC", 4), 0, MOST_DECIMALS);
    int decimals = integer(sources, 179, "$DIMADEC", 0);
    style->angle_decimals = decimals < 0 ? style->decimals : (int)bt_min(decimals, MOST_DECIMALS);
    style->drops_leading_zero = zeros & ZERO_LEADING;
    style->drops_trailing_zeros = zeros & ZERO_TRAILING || !sources->record;
    style->in_feet_and_inches = units == UNITS_ENGINEERING || units == UNITS_ARCHITECTURAL;
    style->separator = separator == ',' ? ',' : '.';
    style->has_tolerance = integer(sources, 71, "$DIMTOL", 0);
    style->plus = number(sources, 47, "$DIMTP", 0);
    style->minus = number(sources, 48, "$DIMTM", 0);
}

bt_dxf_dimension_style_t
bt_dxf_dimension_style(const bt_dxf_entity_t *entity)
{
    bt_dxf_reader_t *reader = entity->reader;
    const char *name = bt_dxf_string(entity->tags, 3);
    bt_dxf_tags_t data = bt_dxf_after(bt_dxf_extended(entity->record, "ACAD"), 1000, "DSTYLE");
    sources_t all = {reader, bt_dxf_after(data, 1002, "{"),
                     bt_dxf_look_up(reader, BT_DXF_DIMENSION_STYLES, *name ? name : "standard")};

    bt_dxf_consult(reader, all.record);
    double scale = number(&all, 40, "$DIMSCALE", 1);
    scale = scale > 0 ? scale : 1;
    /* The standard sizes are those of ISO-25, or in inches of AutoCAD's own style. */
    double size = reader->unit == 25.4 ? 0.18 : 2.5;
    bool arrows_differ = integer(&all, 173, "$DIMSAH", 0);
    bt_dxf_dimension_style_t style = {
        .arrow_size = scale * number(&all, 41, "$DIMASZ", size),
        .tick_size = scale * number(&all, 142, "$DIMTSZ", 0),
        .arrows = {arrow_name(&all, arrows_differ), arrow_name(&all, 2 * arrows_differ)},
        .leader_arrow = name_by_handle(&all, 341),
        .extension_offset = scale * number(&all, 42, "$DIMEXO", size / 4),
        .extension_overshoot = scale * number(&all, 44, "$DIMEXE", size / 2),
        .has_extension = {!integer(&all, 75, "$DIMSE1", 0), !integer(&all, 76, "$DIMSE2", 0)},
        .line_paint = bt_dxf_indexed_paint(entity, integer(&all, 176, "$DIMCLRD", 0)),
        .extension_paint = bt_dxf_indexed_paint(entity, integer(&all, 177, "$DIMCLRE", 0)),
        .text_paint = bt_dxf_indexed_paint(entity, integer(&all, 178, "$DIMCLRT", 0)),
        .text_style = bt_dxf_style(reader, name_by_handle(&all, 340)),
        .text_height = scale * number(&all, 140, "$DIMTXT", size),
        .text_gap = scale * fabs(number(&all, 147, "$DIMGAP", size / 4)),
        .text_is_above = integer(&all, 77, "$DIMTAD", !all.record),
        .text_is_level = integer(&all, 73, "$DIMTIH", all.record != NULL),
    };
    if (style.text_style->height > 0)
        style.text_height = style.text_style->height;
    read_number_format(&all, &style);
    return style;
}

static void
format_decimal(char text[2 * BT_NUMBER_SIZE], const bt_dxf_dimension_style_t *style, double value,
               int decimals)
{
    size_t length = bt_format_fixed(text, value, decimals), whole = strcspn(text, ".");
    if (!style->drops_trailing_zeros && decimals > 0 && !strchr(text, 'e')) {
        length += length == whole;
        while (length <= whole + (size_t)decimals)
            text[length++] = '0';
    }
    text[whole] = style->separator;
    text[length] = '\0';
    if (style->drops_leading_zero && text[0] == '0' && length > 1)
        memmove(text, text + 1, length);
}

/* Formats a length as 4'-6 1/2", to a 2^decimals-th of an inch. */
static void
format_feet(char text[VALUE_SIZE], double inches, int decimals)
{
    long long parts = 1 << decimals, total = llround(bt_clamp(inches, 0, 1e12) * (double)parts);
    long long whole = total / parts, rest = total % parts;
    while (rest > 0 && rest % 2 == 0) {
        rest /= 2;
        parts /= 2;
    }
    int length = whole >= 12 ? snprintf(text, VALUE_SIZE, "%lld'-", whole / 12) : 0;
    snprintf(text + length, VALUE_SIZE - (size_t)length, rest ? "%lld %lld/%lld\"" : "%lld\"",
             whole % 12, rest, parts);
}

static void
format_tolerance(char text[VALUE_SIZE], const bt_dxf_dimension_style_t *style)
{
    char plus[2 * BT_NUMBER_SIZE], minus[2 * BT_NUMBER_SIZE];
    format_decimal(plus, style, fabs(style->plus), style->decimals);
    format_decimal(minus, style, fabs(style->minus), style->decimals);
    if (style->plus == style->minus)
        snprintf(text, VALUE_SIZE, "%%%%p%s", plus);
    else
        snprintf(text, VALUE_SIZE, "{\\A1;\\H0.7x;\\S%c%s^ %c%s;}", style->plus < 0 ? '-' : '+',
                 plus, style->minus < 0 ? '+' : '-', minus);
}

/* @pattern with its first "<>" replaced by @value, or else with @absent put before it. */
static const char *
substitute(bt_arena_t *arena, const char *pattern, const char *value, const char *absent)
{
    const char *mark = strstr(pattern, "<>");
    char *text = bt_arena_alloc(arena, strlen(pattern) + strlen(value) + strlen(absent) + 1, 1);
    if (text && mark)
        stpcpy(stpcpy(stpncpy(text, pattern, (size_t)(mark - pattern)), value), mark + 2);
    else if (text)
        stpcpy(stpcpy(text, absent), pattern);
    return text;
}

const char *
bt_dxf_dimension_text(const bt_dxf_entity_t *entity, const bt_dxf_dimension_style_t *style,
                      const char *wording, const char *prefix, double value, bool is_angle)
{
    char digits[VALUE_SIZE], tolerance[VALUE_SIZE] = "", measure[3 * VALUE_SIZE];
    value *= is_angle ? 1 : style->factor;
    if (!is_angle && style->rounding > 0)
        value = round(value / style->rounding) * style->rounding;
    value = isfinite(value) ? value : 0;
    if (!is_angle && style->in_feet_and_inches)
        format_feet(digits, value, style->decimals);
    else
        format_decimal(digits, style, value, is_angle ? style->angle_decimals : style->decimals);
    if (style->has_tolerance)
        format_tolerance(tolerance, style);
    snprintf(measure, sizeof measure, "%s%s%s%s", prefix, digits, is_angle ? "%%d" : "", tolerance);

    const char *text =
        substitute(entity->scratch, is_angle ? "" : style->pattern, measure, measure);
    if (text && *wording)
        text = substitute(entity->scratch, wording, text, "");
    return text ? bt_dxf_decode(entity->reader, entity->scratch, text) : NULL;
}

/* An arrowhead is a block of unit size that points along x. The standard ones need not be defined.
 */
batten_status_t
bt_dxf_add_arrow(const bt_dxf_entity_t *entity, const bt_cad_place_t *place, const char *name,
                 double size, bt_point_t tip, bt_point_t tail)
{
    static const struct {
        const char *name;
        bt_cad_arrow_t arrow;
    } standard[] = {
        {"none", {BT_ARROW_NONE, 1, 1}},
        {"open", {BT_ARROW_OPEN, 1, 1.0 / 3}},
        {"open30", {BT_ARROW_OPEN, 1, 0.536}},
        {"open90", {BT_ARROW_OPEN, 0.5, 1}},
        {"closed", {BT_ARROW_TRIANGLE, 1, 1.0 / 3}},
        {"closedblank", {BT_ARROW_TRIANGLE, 1, 1.0 / 3}},
        {"dot", {BT_ARROW_FILLED_CIRCLE, 1, 1}},
        {"dotsmall", {BT_ARROW_FILLED_CIRCLE, 0.25, 0.25}},
        {"dotblank", {BT_ARROW_CIRCLE, 1, 1}},
        {"origin", {BT_ARROW_CIRCLE, 1, 1}},
        {"small", {BT_ARROW_CIRCLE, 0.5, 0.5}},
        {"boxblank", {BT_ARROW_BOX, 1, 1}},
        {"boxfilled", {BT_ARROW_FILLED_BOX, 1, 1}},
        {"oblique", {BT_ARROW_SLASH, 1, 1}},
        {"archtick", {BT_ARROW_SLASH, 1, 1}},
        {"integral", {BT_ARROW_INTEGRAL, 1, 1}},
    };
    if (!(size > 0))
        return BATTEN_OK;
    bt_affine_t map = bt_dxf_placement(tip, (bt_point_t){size, size, size},
                                       atan2(tip.y - tail.y, tip.x - tail.x));
    bt_cad_place_t head = bt_cad_within(place, &map);
    bt_dxf_block_t *block = bt_dxf_look_up(entity->reader, BT_DXF_BLOCKS, name);
    if (block && block->entities.count > 0)
        return bt_dxf_add_block(entity, &head, block);

    bt_cad_arrow_t arrow = {BT_ARROW_FILLED_TRIANGLE, 1, 1.0 / 3};
    for (size_t i = 0; i < BT_COUNT(standard); i++)
        if (bt_equal_caseless(name + (*name == '_'), standard[i].name))
            arrow = standard[i].arrow;
    return bt_cad_add_arrow(entity->cad, &head, &arrow, bt_xy(0, 0), bt_xy(-1, 0));
}
