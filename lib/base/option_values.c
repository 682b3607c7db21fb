#include "base/option_values.h"

#include "base/ascii.h"
#include "base/number.h"

#include <math.h>

/* The index of @text among @count @words, in any case; or -1. */
static int
find_word(const char *text, size_t length, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (bt_text_is_caseless(text, length, words[i]))
            return (int)i;
    return -1;
}

static bool
skip(const char **cursor, char separator)
{
    if (**cursor != separator)
        return false;
    *cursor = bt_skip_space(*cursor + 1);
    return true;
}

static bool
is_positive_number(const char *text, double *value)
{
    return bt_parse_number(&text, value) && !*text && *value > 0;
}

const char *
bt_value_switch(const char *text, void *field)
{
    if (text && strcmp(text, "true") != 0 && strcmp(text, "false") != 0)
        return "true or false";
    *(bool *)field = !text || text[0] == 't';
    return NULL;
}

const char *
bt_value_number(const char *text, void *field)
{
    double value;
    if (!is_positive_number(text, &value))
        return "a positive number";
    *(double *)field = value;
    return NULL;
}

const char *
bt_value_count(const char *text, void *field)
{
    double value;
    if (!is_positive_number(text, &value) || value != floor(value) || value > 1024)
        return "a whole number from 1 to 1024";
    *(int *)field = (int)value;
    return NULL;
}

const char *
bt_value_limit(const char *text, void *field)
{
    static const char *const suffixes[] = {"", "k", "m", "g"};
    double value = 0;
    int power = bt_parse_number(&text, &value)
                    ? find_word(text, strlen(text), suffixes, BT_COUNT(suffixes))
                    : -1;
    if (power < 0 || value <= 0)
        return "a positive number, such as 5000 or 20M";
    *(double *)field = value * pow(1000, power);
    return NULL;
}

const char *
bt_value_length(const char *text, void *field)
{
    bt_length_t length;
    if (!bt_parse_length(&text, &length) || *text || length.value <= 0)
        return "a positive length, such as 10mm, 2in or 300px";
    *(bt_length_t *)field = length;
    return NULL;
}

const char *
bt_value_gap(const char *text, void *field)
{
    bt_length_t length;
    if (!bt_parse_length(&text, &length) || *text || length.value < 0)
        return "a length, such as 0, 10mm or 0.5in";
    *(bt_gap_option_t *)field = (bt_gap_option_t){true, length};
    return NULL;
}

const char *
bt_value_unit(const char *text, void *field)
{
    bt_unit_t unit;
    if (!bt_parse_unit(&text, &unit) || *text || unit == BT_UNIT_NONE)
        return "mm, cm, m, km, um, in, mil, ft, yd, pt, pc or px";
    *(bt_unit_t *)field = unit;
    return NULL;
}

const char *
bt_value_region(const char *text, void *field)
{
    bt_length_t region[4];
    bool good = true;
    for (int i = 0; good && i < 4; i++)
        good = bt_parse_length(&text, &region[i]) && (i < 3 ? skip(&text, ',') : !*text);
    if (!good || region[2].value <= 0 || region[3].value <= 0)
        return "X,Y,W,H with a positive width and height";
    memcpy(field, region, sizeof region);
    return NULL;
}

const char *
bt_value_background(const char *text, void *field)
{
    bt_color_t color = {0};
    if (!bt_equal_caseless(text, "none") && (!bt_parse_color(&text, &color) || *text))
        return "a CSS colour, such as white or #fed, or none";
    *(bt_background_option_t *)field = (bt_background_option_t){true, color};
    return NULL;
}

const char *const bt_view_names[BT_VIEW_COUNT] = {"top",   "bottom", "front", "back",
                                                  "right", "left",   "iso"};

const bt_view_option_t bt_named_views[BT_VIEW_COUNT] = {
    [BT_VIEW_TOP] = {true, .elevation = 90},
    [BT_VIEW_BOTTOM] = {true, .elevation = -90},
    [BT_VIEW_FRONT] = {true, .azimuth = 0},
    [BT_VIEW_BACK] = {true, .azimuth = 180},
    [BT_VIEW_RIGHT] = {true, .azimuth = 90},
    [BT_VIEW_LEFT] = {true, .azimuth = -90},
    [BT_VIEW_ISO] = {true, .azimuth = 45, .elevation = BT_ISOMETRIC_ELEVATION},
};

const char *
bt_value_view(const char *text, void *field)
{
    bt_view_option_t view = {.given = true, .automatic = bt_equal_caseless(text, "auto")};
    int named = find_word(text, strlen(text), bt_view_names, BT_VIEW_COUNT);
    if (named >= 0) {
        view = bt_named_views[named];
    } else if (!view.automatic && !(bt_parse_number(&text, &view.azimuth) && skip(&text, ',') &&
                                    bt_parse_number(&text, &view.elevation) && !*text)) {
        return "auto, top, bottom, front, back, right, left, iso or AZIMUTH,ELEVATION";
    }
    *(bt_view_option_t *)field = view;
    return NULL;
}

const char *
bt_value_views(const char *text, void *field)
{
    bt_views_option_t views = {.given = true};
    do {
        size_t length = strcspn(text, ",");
        int named = find_word(text, length, bt_view_names, BT_VIEW_COUNT);
        if (named < 0)
            return "a list of top, bottom, front, back, right, left and iso";
        views.has[named] = true;
        text += length;
    } while (skip(&text, ','));
    *(bt_views_option_t *)field = views;
    return NULL;
}

const char *
bt_value_projection(const char *text, void *field)
{
    static const char *const names[] = {"first", "third"};
    int index = find_word(text, strlen(text), names, BT_COUNT(names));
    if (index < 0)
        return "first or third";
    *(bt_angle_t *)field = (bt_angle_t)(BT_FIRST_ANGLE + index);
    return NULL;
}

const char *
bt_value_hidden(const char *text, void *field)
{
    static const char *const names[] = {"remove", "dashed", "show"};
    int index = find_word(text, strlen(text), names, BT_COUNT(names));
    if (index < 0)
        return "remove, dashed or show";
    *(bt_hidden_t *)field = (bt_hidden_t)(BT_HIDDEN_REMOVE + index);
    return NULL;
}

/* "x=D" or "x=FROM:TO:STEP". */
static bool
parse_square_planes(const char *text, bt_planes_option_t *planes)
{
    planes->axis = bt_lower(*text++);
    planes->normal[planes->axis - 'x'] = 1;
    if (!skip(&text, '=') || !bt_parse_length(&text, &planes->first))
        return false;
    return !*text ||
           (skip(&text, ':') && bt_parse_length(&text, &planes->last) && skip(&text, ':') &&
            bt_parse_length(&text, &planes->step) && !*text && planes->step.value > 0);
}

/* "A,B,C,D". */
static bool
parse_plane(const char *text, bt_planes_option_t *plane)
{
    for (int i = 0; i < 3; i++)
        if (!bt_parse_number(&text, &plane->normal[i]) || !skip(&text, ','))
            return false;
    return bt_parse_length(&text, &plane->first) && !*text &&
           isnormal(plane->normal[0] * plane->normal[0] + plane->normal[1] * plane->normal[1] +
                    plane->normal[2] * plane->normal[2]);
}

const char *
bt_value_section(const char *text, void *field)
{
    bt_sections_option_t *sections = field;
    bt_planes_option_t planes = {0};
    bool is_square = bt_lower(*text) >= 'x' && bt_lower(*text) <= 'z';
    if (!(is_square ? parse_square_planes : parse_plane)(text, &planes))
        return "a plane such as x=12, a series such as z=0:90:10, or A,B,C,D for Ax + By + Cz = D";
    if (sections->count == BT_MOST_SECTIONS)
        return "up to 8 planes or series in all";
    sections->items[sections->count++] = planes;
    return NULL;
}

const char *
bt_value_surfaces(const char *text, void *field)
{
    static const char *const names[] = {"auto", "edges", "wire", "points", "shaded"};
    int index = find_word(text, strlen(text), names, BT_COUNT(names));
    if (index < 0)
        return "auto, edges, wire, points or shaded";
    *(bt_surfaces_t *)field = (bt_surfaces_t)index;
    return NULL;
}

const char *
bt_value_dxf_version(const char *text, void *field)
{
    static const char *const names[] = {"2000", "r12", "r2000", "12"};
    int index = find_word(text, strlen(text), names, BT_COUNT(names));
    if (index < 0)
        return "2000 or R12";
    *(bt_dxf_version_t *)field = index % 2 ? BT_DXF_R12 : BT_DXF_2000;
    return NULL;
}

/* ISO 216: each size is the one before it halved, and rounded down to a millimetre. */
static bool
find_iso_paper(const char *text, bt_length_t page[2])
{
    static const double largest[][2] = {{841, 1189}, {1000, 1414}, {917, 1297}};
    int series = bt_lower(text[0]) - 'a';
    if (series < 0 || series > 2 || !bt_is_digit(text[1]) ||
        (text[2] && strcmp(text + 1, "10") != 0))
        return false;
    double width = largest[series][0], height = largest[series][1];
    for (int halvings = text[2] ? 10 : text[1] - '0'; halvings > 0; halvings--) {
        double half = floor(height / 2);
        height = width;
        width = half;
    }
    page[0] = (bt_length_t){width, BT_UNIT_MM};
    page[1] = (bt_length_t){height, BT_UNIT_MM};
    return true;
}

static bool
find_american_paper(const char *text, bt_length_t page[2])
{
    static const struct {
        const char *name;
        double width, height;
    } papers[] = {
        {"letter", 8.5, 11}, {"legal", 8.5, 14}, {"tabloid", 11, 17}, {"executive", 7.25, 10.5},
        {"ansi-a", 8.5, 11}, {"ansi-b", 11, 17}, {"ansi-c", 17, 22},  {"ansi-d", 22, 34},
        {"ansi-e", 34, 44},  {"arch-a", 9, 12},  {"arch-b", 12, 18},  {"arch-c", 18, 24},
        {"arch-d", 24, 36},  {"arch-e", 36, 48},
    };
    for (size_t i = 0; i < BT_COUNT(papers); i++) {
        if (bt_equal_caseless(text, papers[i].name)) {
            page[0] = (bt_length_t){papers[i].width, BT_UNIT_IN};
            page[1] = (bt_length_t){papers[i].height, BT_UNIT_IN};
            return true;
        }
    }
    return false;
}

/* "WxH". The x that parts them is the last, since "px" has one too. One unit may serve both. */
static bool
parse_paper_size(const char *text, bt_length_t page[2])
{
    char first[64];
    size_t length = strlen(text);
    while (length > 0 && !(bt_lower(text[length - 1]) == 'x' && text[length]))
        length--;
    if (length == 0 || length > sizeof first)
        return false;
    memcpy(first, text, length - 1);
    first[length - 1] = '\0';
    if (bt_value_length(first, &page[0]) || bt_value_length(text + length, &page[1]))
        return false;
    for (int i = 0; i < 2; i++)
        if (page[i].unit == BT_UNIT_NONE)
            page[i].unit = page[1 - i].unit == BT_UNIT_NONE ? BT_UNIT_MM : page[1 - i].unit;
    return true;
}

const char *
bt_value_page(const char *text, void *field)
{
    bt_page_option_t page = {0};
    page.is_named = find_iso_paper(text, page.size) || find_american_paper(text, page.size);
    if (!page.is_named && !parse_paper_size(text, page.size))
        return "A0 to A10, B0 to B10, C0 to C10, letter, legal, tabloid, executive, ansi-a to "
               "ansi-e, arch-a to arch-e, or WxH such as 85x55mm";
    *(bt_page_option_t *)field = page;
    return NULL;
}

const char *
bt_value_scale(const char *text, void *field)
{
    bt_scale_option_t scale = {.fit = bt_equal_caseless(text, "fit")};
    double paper = 0, world = 1;
    if (!scale.fit) {
        bool good = bt_parse_number(&text, &paper) &&
                    (!*text || (skip(&text, ':') && is_positive_number(text, &world)));
        scale.ratio = paper / world;
        if (!good || !isnormal(scale.ratio) || scale.ratio < 0)
            return "fit, or a ratio such as 1:1, 1:50 or 2:1";
    }
    *(bt_scale_option_t *)field = scale;
    return NULL;
}

const char *
bt_value_show(const char *text, void *field)
{
    static const char *const names[] = {"control", "hull",      "knots", "comb",
                                        "frames",  "casteljau", "deboor"};
    bt_show_option_t show = *(bt_show_option_t *)field;
    bool *const switches[] = {&show.control, &show.hull,         &show.knots,       &show.comb,
                              &show.frames,  &show.construction, &show.construction};
    bool good;
    do {
        size_t length = strcspn(text, ",=");
        int index = find_word(text, length, names, BT_COUNT(names));
        text += length;
        good = index >= 0 && (switches[index] != &show.construction ||
                              (skip(&text, '=') && bt_parse_number(&text, &show.at)));
        if (good)
            *switches[index] = true;
    } while (good && skip(&text, ','));
    if (!good || *text)
        return "a list of control, hull, knots, comb, frames, casteljau=T and deboor=T";
    *(bt_show_option_t *)field = show;
    return NULL;
}
