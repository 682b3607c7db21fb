#include "text/shape.h"

#include <limits.h>
#include <string.h>

enum {
    MOST_FEATURES = 32,
    /* HarfBuzz searches a list of all the languages and sets of features that it has seen. */
    MOST_FEATURE_SETS = 256,
    /* Its time can grow with the square of an item's length, so long items are cut. */
    LONG_ITEM = 256,
    MOST_MARKS = 64,
    ZERO_WIDTH_JOINER = 0x200d,
};

struct bt_features {
    hb_language_t language;
    unsigned count;
    hb_feature_t list[MOST_FEATURES];
};

/* Characters that are shaped together: they have one type, face, script and level. */
typedef struct {
    size_t first, count; /* within the line */
    bt_typeface_t *face;
    hb_script_t script;
    int level;
} item_t;

typedef struct {
    bt_fonts_t *fonts;
    bt_shaped_t *shaped;
    bt_character_t *characters;
    size_t first, count;
    long source_line;
    double pen;
} line_t;

static void
parse_features(const char *settings, bt_features_t *features)
{
    while (*settings && features->count < MOST_FEATURES) {
        size_t length = strcspn(settings, ",");
        if (length < INT_MAX &&
            hb_feature_from_string(settings, (int)length, &features->list[features->count]))
            features->count++;
        settings += length + (settings[length] == ',');
    }
}

batten_status_t
bt_features_get(bt_fonts_t *fonts, const char *language, const char *settings,
                const bt_features_t **features)
{
    *features = NULL;
    if (!language && !*settings)
        return BATTEN_OK;
    language = language ? language : bt_fonts_language(fonts);

    bt_array_t *key = &fonts->key;
    key->count = 0;
    if (!bt_array_append(key, language, strlen(language) + 1, 1) ||
        !bt_array_append(key, settings, strlen(settings), 1))
        return BATTEN_ERROR_MEMORY;
    if ((*features = bt_map_get(&fonts->features, key->items, key->count)))
        return BATTEN_OK;
    if (fonts->features.count >= MOST_FEATURE_SETS) {
        bt_warn(fonts->context, 0, "more than %d languages and sets of font features are ignored",
                MOST_FEATURE_SETS);
        return BATTEN_OK;
    }

    bt_features_t *made = bt_arena_alloc(&fonts->scratch, 1, sizeof *made);
    void **slot = made ? bt_map_slot(&fonts->features, key->items, key->count) : NULL;
    if (!slot)
        return BATTEN_ERROR_MEMORY;
    made->language = hb_language_from_string(language, -1);
    parse_features(settings, made);
    *features = *slot = made;
    return BATTEN_OK;
}

void
bt_shaped_release(bt_shaped_t *shaped)
{
    bt_array_release(&shaped->characters);
    bt_array_release(&shaped->clusters);
    bt_array_release(&shaped->glyphs);
}

/* --- Faces. --- */

static hb_unicode_general_category_t
category(uint32_t code)
{
    return hb_unicode_general_category(hb_unicode_funcs_get_default(), code);
}

/* HarfBuzz hides these, or makes a space of the right width, where a font lacks them. */
static bool
needs_no_glyph(uint32_t code)
{
    return (code >= 0xfe00 && code <= 0xfe0f) || (code >= 0xe0100 && code <= 0xe01ef) ||
           category(code) == HB_UNICODE_GENERAL_CATEGORY_FORMAT ||
           category(code) == HB_UNICODE_GENERAL_CATEGORY_SPACE_SEPARATOR;
}

bool
bt_extends_letter(uint32_t code)
{
    if (code < 0x300)
        return false;
    hb_unicode_general_category_t kind = category(code);
    return kind == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK ||
           kind == HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK ||
           kind == HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK || code == ZERO_WIDTH_JOINER ||
           code == ZERO_WIDTH_JOINER - 1;
}

/* How many of the first @count @characters @face can show, as they are or composed. */
static size_t
count_shown(const bt_typeface_t *face, const bt_character_t *characters, size_t count)
{
    hb_codepoint_t composed;
    size_t shown = 0;
    if (count > 1 &&
        hb_unicode_compose(hb_unicode_funcs_get_default(), characters[0].code, characters[1].code,
                           &composed) &&
        bt_typeface_has(face, composed))
        shown = 2;
    while (shown < count && (bt_typeface_has(face, characters[shown].code) ||
                             needs_no_glyph(characters[shown].code)))
        shown++;
    return shown;
}

/* The face for a letter and its marks: the first that has them all, or else the most of them. */
static batten_status_t
pick_face(line_t *line, const bt_character_t *letter, size_t count, bt_typeface_t **face)
{
    bt_fonts_t *fonts = line->fonts;
    const bt_font_choice_t *choice = letter->type->choice;
    size_t most = 0;
    *face = choice->faces[0];
    for (size_t i = 0; most < count; i++) {
        bt_typeface_t *other = i < choice->count ? choice->faces[i] : NULL;
        batten_status_t status =
            other ? BATTEN_OK : bt_fonts_fall_back(fonts, choice->style, letter[most].code, &other);
        if (status)
            return status;
        size_t shown = other ? count_shown(other, letter, count) : 0;
        if (shown > most) {
            most = shown;
            *face = other;
        } else if (i >= choice->count) {
            break;
        }
    }
    if (most < count) {
        if (!fonts->first_missing)
            fonts->first_missing = letter[most].code;
        bt_warn(fonts->context, line->source_line,
                "some characters, such as U+%04X, are in no font", (unsigned)fonts->first_missing);
    }
    return BATTEN_OK;
}

/* --- Items. --- */

/* HB_SCRIPT_COMMON for a character that goes with any script. */
static hb_script_t
script_of(uint32_t code)
{
    hb_script_t script = hb_unicode_script(hb_unicode_funcs_get_default(), code);
    return script == HB_SCRIPT_INHERITED || script == HB_SCRIPT_UNKNOWN ? HB_SCRIPT_COMMON : script;
}

static bool
is_cursive(hb_script_t script)
{
    return script == HB_SCRIPT_ARABIC || script == HB_SCRIPT_SYRIAC || script == HB_SCRIPT_NKO ||
           script == HB_SCRIPT_MANDAIC || script == HB_SCRIPT_MONGOLIAN ||
           script == HB_SCRIPT_PHAGS_PA || script == HB_SCRIPT_HANIFI_ROHINGYA;
}

static bool
same_type(const bt_type_t *a, const bt_type_t *b)
{
    return a->choice == b->choice && a->features == b->features;
}

static bool
extend_item(const line_t *line, item_t *item, const item_t *next)
{
    size_t longest = line->characters[next->first].code == ' ' ? LONG_ITEM : 2 * LONG_ITEM;
    if (item->count >= longest || item->face != next->face || item->level != next->level ||
        !same_type(line->characters[item->first].type, line->characters[next->first].type))
        return false;
    if (item->script == HB_SCRIPT_COMMON)
        item->script = next->script;
    if (item->script != next->script && next->script != HB_SCRIPT_COMMON)
        return false;
    item->count += next->count;
    return true;
}

static batten_status_t
itemize(line_t *line)
{
    bt_array_t *items = &line->fonts->items;
    item_t *last = NULL;
    items->count = 0;
    for (size_t i = 0; i < line->count;) {
        const bt_character_t *letter = &line->characters[i];
        item_t item = {i, 1, NULL, script_of(letter->code), letter->level};
        while (i + item.count < line->count && item.count <= MOST_MARKS &&
               bt_extends_letter(letter[item.count].code))
            item.count++;
        batten_status_t status = pick_face(line, letter, item.count, &item.face);
        if (status)
            return status;
        if (!last || !extend_item(line, last, &item)) {
            if (!(last = bt_array_push(items, sizeof item)))
                return BATTEN_ERROR_MEMORY;
            *last = item;
        }
        i += item.count;
    }
    return BATTEN_OK;
}

static void
reverse_items(item_t *items, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        item_t kept = items[i];
        items[i] = items[count - 1 - i];
        items[count - 1 - i] = kept;
    }
}

/* Rule L2 of UAX 9: from the highest level down, reverse each stretch at that level or above. */
static void
put_in_visual_order(item_t *items, size_t count)
{
    int highest = 0;
    for (size_t i = 0; i < count; i++)
        highest = items[i].level > highest ? items[i].level : highest;
    for (int level = highest; level > 0; level--) {
        for (size_t i = 0; i < count; i++) {
            size_t start = i;
            while (i < count && items[i].level >= level)
                i++;
            reverse_items(items + start, i - start);
        }
    }
}

/* --- Shaping. --- */

static bool
is_independent(const bt_cluster_t *cluster, const bt_character_t *character,
               const bt_shaped_glyph_t *glyph)
{
    hb_codepoint_t nominal;
    if (cluster->glyph_count != 1 || glyph->x != 0 || glyph->y != 0 || character->level % 2)
        return false;
    if (cluster->count > 1)
        return !character->type->features && !cluster->cursive;
    return hb_font_get_nominal_glyph(cluster->face->shaper, character->code, &nominal) &&
           nominal == glyph->index;
}

/* Adds the cluster that the buffer's glyphs from @start to @end make. Room has been reserved. */
static void
add_cluster(line_t *line, const item_t *item, unsigned start, unsigned end)
{
    unsigned total;
    const hb_glyph_info_t *infos = hb_buffer_get_glyph_infos(line->fonts->buffer, &total);
    const hb_glyph_position_t *places = hb_buffer_get_glyph_positions(line->fonts->buffer, NULL);
    bt_character_t *character = &line->characters[infos[start].cluster];
    double scale = item->face->unit * character->type->size;

    size_t following = item->first + item->count;
    if (item->level % 2 ? start > 0 : end < total)
        following = infos[item->level % 2 ? start - 1 : end].cluster;

    bt_shaped_t *shaped = line->shaped;
    bt_cluster_t *cluster = (bt_cluster_t *)shaped->clusters.items + shaped->clusters.count++;
    *cluster = (bt_cluster_t){
        .face = item->face,
        .first = line->first + infos[start].cluster,
        .count = following - infos[start].cluster,
        .first_glyph = shaped->glyphs.count,
        .glyph_count = end - start,
        .cursive = is_cursive(item->script),
        .origin = bt_xy(line->pen, 0),
        .x_scale = 1,
    };
    bt_shaped_glyph_t *glyphs = shaped->glyphs.items;
    for (unsigned i = start; i < end; i++) {
        glyphs[shaped->glyphs.count++] =
            (bt_shaped_glyph_t){infos[i].codepoint, cluster->advance + places[i].x_offset * scale,
                                -places[i].y_offset * scale};
        cluster->advance += places[i].x_advance * scale;
    }
    cluster->independent = is_independent(cluster, character, &glyphs[cluster->first_glyph]);
    line->pen += cluster->advance;

    character->tied = hb_glyph_info_get_glyph_flags(&infos[start]) & HB_GLYPH_FLAG_UNSAFE_TO_BREAK;
    if (cluster->cursive && infos[start].cluster == item->first && item->first > 0)
        character->tied = script_of(character[-1].code) == script_of(character->code);
}

/* The whole line is the context, so that letters join across a change of font. */
static batten_status_t
shape_item(line_t *line, const item_t *item)
{
    hb_buffer_t *buffer = line->fonts->buffer;
    const bt_features_t *features = line->characters[item->first].type->features;
    hb_buffer_clear_contents(buffer);
    hb_buffer_add_codepoints(buffer, line->fonts->codes.items, (int)line->count, item->first,
                             (int)item->count);
    hb_buffer_set_direction(buffer, item->level % 2 ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_set_script(buffer, item->script);
    hb_buffer_set_language(buffer,
                           features ? features->language
                                    : hb_language_from_string(bt_fonts_language(line->fonts), -1));
    if (!hb_buffer_allocation_successful(buffer))
        return BATTEN_ERROR_MEMORY;
    hb_shape(item->face->shaper, buffer, features ? features->list : NULL,
             features ? features->count : 0);

    unsigned count;
    const hb_glyph_info_t *infos = hb_buffer_get_glyph_infos(buffer, &count);
    if (!hb_buffer_allocation_successful(buffer) ||
        (count && hb_buffer_get_content_type(buffer) != HB_BUFFER_CONTENT_TYPE_GLYPHS) ||
        !bt_array_reserve(&line->shaped->clusters, count, sizeof(bt_cluster_t)) ||
        !bt_array_reserve(&line->shaped->glyphs, count, sizeof(bt_shaped_glyph_t)))
        return BATTEN_ERROR_MEMORY;
    for (unsigned start = 0, end = 0; start < count; start = end) {
        while (end < count && infos[end].cluster == infos[start].cluster)
            end++;
        add_cluster(line, item, start, end);
    }
    return BATTEN_OK;
}

batten_status_t
bt_shape_line(bt_fonts_t *fonts, bt_shaped_t *shaped, size_t first, size_t count, long line)
{
    if (count == 0)
        return BATTEN_OK;
    if (!fonts->buffer)
        fonts->buffer = hb_buffer_create();
    if (count > INT_MAX || !bt_array_reserve(&fonts->codes, count, sizeof(uint32_t)))
        return BATTEN_ERROR_MEMORY;

    bt_character_t *characters = (bt_character_t *)shaped->characters.items + first;
    for (size_t i = 0; i < count; i++)
        ((uint32_t *)fonts->codes.items)[i] = characters[i].code;
    line_t state = {fonts, shaped, characters, first, count, line, 0};
    batten_status_t status = itemize(&state);

    item_t *items = fonts->items.items;
    put_in_visual_order(items, fonts->items.count);
    for (size_t i = 0; !status && i < fonts->items.count; i++)
        status = shape_item(&state, &items[i]);
    return status;
}
