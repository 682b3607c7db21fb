#include "text/fonts.h"

#include "base/ascii.h"

#include <stdlib.h>

#define OBLIQUE_SLANT 0.25 /* 14 degrees, as in CSS */

/* What the name of a family stands for. */
typedef struct {
    const bt_family_t *family; /* NULL if it is missing */
    bool generic;
    bt_font_style_t implied; /* by the name of a single face; zeros where it implies nothing */
} meaning_t;

static const struct {
    const char *name, *generic;
    const char *ending; /* of the names of such families */
} generics[] = {
    {"serif", "serif", " Serif"},           {"sans-serif", "sans-serif", " Sans"},
    {"monospace", "monospace", " Mono"},    {"cursive", "cursive", " Sans"},
    {"fantasy", "fantasy", " Sans"},        {"sans", "sans-serif", " Sans"},
    {"mono", "monospace", " Mono"},         {"system-ui", "sans-serif", " Sans"},
    {"ui-serif", "serif", " Serif"},        {"ui-sans-serif", "sans-serif", " Sans"},
    {"ui-monospace", "monospace", " Mono"},
};

bt_fonts_t *
bt_fonts_create(bt_context_t *context, bt_arena_t *arena)
{
    bt_fonts_t *fonts = calloc(1, sizeof *fonts);
    if (fonts) {
        fonts->context = context;
        fonts->builder.arena = arena;
    }
    return fonts;
}

void
bt_fonts_destroy(bt_fonts_t *fonts)
{
    if (!fonts)
        return;
    hb_buffer_destroy(fonts->buffer);
    bt_builder_release(&fonts->builder);
    bt_catalog_release(&fonts->catalog);
    bt_arena_release(&fonts->scratch);
    bt_array_release(&fonts->key);
    bt_array_release(&fonts->codes);
    bt_array_release(&fonts->items);
    bt_map_release(&fonts->choices);
    bt_map_release(&fonts->resolved);
    bt_map_release(&fonts->fallbacks);
    bt_map_release(&fonts->features);
    free(fonts);
}

const char *
bt_fonts_language(const bt_fonts_t *fonts)
{
    return fonts->context->options->language ? fonts->context->options->language : "en";
}

/* --- The face within a family (CSS Fonts 4, 5.2). Less is nearer. --- */

static int
stretch_distance(int wanted, int found)
{
    bool preferred_side = wanted <= 100 ? found <= wanted : found >= wanted;
    return abs(found - wanted) + (preferred_side ? 0 : 1000);
}

static int
weight_distance(int wanted, int found)
{
    int gap = abs(found - wanted);
    if (wanted >= 400 && wanted <= 500)
        return gap + (found > 500 ? 2000 : found < wanted ? 1000 : 0);
    bool preferred_side = wanted < 400 ? found <= wanted : found >= wanted;
    return gap + (preferred_side ? 0 : 1000);
}

/* Width counts before slant, and slant before weight. */
static double
style_distance(bt_font_style_t wanted, const bt_font_t *found)
{
    return 1e5 * stretch_distance(wanted.stretch, found->stretch) +
           1e4 * (wanted.italic != found->italic) + weight_distance(wanted.weight, found->weight);
}

/* Opens @face for drawing: the document gets a description that outlives the catalogue. */
static batten_status_t
use_face(bt_fonts_t *fonts, bt_typeface_t *face)
{
    batten_status_t status = bt_typeface_open(fonts->catalog.library, face);
    if (status || face->unusable || face->font ||
        (status = bt_note_input(fonts->context, face->description.file)))
        return status;

    bt_arena_t *arena = fonts->builder.arena;
    face->description.has_color = FT_HAS_COLOR(face->source);
    if (face->description.has_color)
        bt_warn(fonts->context, 0, "the colour font \"%s\" is drawn in one colour, by its outlines",
                face->description.family);
    bt_font_t *font = bt_arena_copy(arena, &face->description, 1, sizeof *font);
    if (!font || !(font->family = bt_arena_string(arena, font->family)) ||
        !(font->file = bt_arena_string(arena, font->file)))
        return BATTEN_ERROR_MEMORY;

    bt_font_t *italic = font->italic ? font : bt_arena_copy(arena, font, 1, sizeof *font);
    if (!italic)
        return BATTEN_ERROR_MEMORY;
    italic->slant = font->italic ? 0 : OBLIQUE_SLANT;
    italic->italic = true;
    face->font = font;
    face->italic_font = italic;
    return BATTEN_OK;
}

/* *@face is NULL if no file of @family can be read. */
static batten_status_t
use_nearest(bt_fonts_t *fonts, const bt_family_t *family, bt_font_style_t style,
            bt_typeface_t **face)
{
    batten_status_t status = BATTEN_OK;
    do {
        double least = INFINITY;
        *face = NULL;
        for (const bt_family_t *member = family; member; member = member->next) {
            double distance = style_distance(style, &member->face->description);
            if (distance < least && !member->face->unusable) {
                least = distance;
                *face = member->face;
            }
        }
    } while (*face && !(status = use_face(fonts, *face)) && (*face)->unusable);
    return status;
}

/* --- The family that a name stands for. --- */

static bool
drop_ending(char *name, const char *ending)
{
    size_t length = strlen(name), tail = strlen(ending);
    if (length <= tail || strcmp(name + length - tail, ending) != 0)
        return false;
    name[length - tail] = '\0';
    return true;
}

static const bt_family_t *
family_or_equivalent(bt_catalog_t *catalog, const char *name)
{
    const bt_family_t *family = bt_catalog_family(catalog, name);
    return family ? family : bt_catalog_substitute(catalog, name, true);
}

/* Illustrator names faces as PostScript does: "Arial-BoldMT", "TimesNewRomanPS-ItalicMT". */
static meaning_t
read_postscript_name(bt_catalog_t *catalog, const char *name)
{
    char family[BT_FONT_NAME_SIZE] = "";
    size_t length = strcspn(name, "-");
    const char *style = name + length;
    memcpy(family, name, length < sizeof family ? length : sizeof family - 1);
    drop_ending(family, "MT");
    drop_ending(family, "PS");
    if (strcmp(family, name) == 0)
        return (meaning_t){0};
    return (meaning_t){
        .family = family_or_equivalent(catalog, family),
        .implied.weight = strstr(style, "Bold") ? 700 : 0,
        .implied.italic = strstr(style, "It") || strstr(style, "Oblique"),
    };
}

static meaning_t
read_name(bt_catalog_t *catalog, const char *name)
{
    const bt_typeface_t *face = bt_catalog_named_face(catalog, name);
    if (face && !bt_catalog_family(catalog, name)) {
        const bt_font_t *font = &face->description;
        return (meaning_t){
            .family = bt_catalog_family(catalog, font->family),
            .implied = {font->weight == 400 ? 0 : font->weight, font->stretch, font->italic},
        };
    }
    meaning_t meaning = {.family = family_or_equivalent(catalog, name)};
    return meaning.family ? meaning : read_postscript_name(catalog, name);
}

/* What the options put in the place of @name. The last word counts. */
static meaning_t
read_option(bt_fonts_t *fonts, const char *name)
{
    const char *replacement = NULL;
    for (const bt_string_list_t *o = fonts->context->options->font_families; o; o = o->next) {
        const char *equals = strchr(o->string, '=');
        if (equals && bt_text_is_caseless(o->string, equals - o->string, name))
            replacement = equals + 1;
    }
    meaning_t meaning = replacement ? read_name(&fonts->catalog, replacement) : (meaning_t){0};
    if (replacement && !meaning.family)
        bt_warn(fonts->context, 0, "the font \"%s\", given for %s, was not found", replacement,
                name);
    return meaning;
}

static const bt_family_t *
family_ending_in(const bt_catalog_t *catalog, const char *ending)
{
    for (size_t i = 0; i < catalog->faces.count; i++) {
        const char *name = bt_catalog_face(catalog, i)->description.family;
        size_t length = strlen(name), tail = strlen(ending);
        if (length > tail && strcmp(name + length - tail, ending) == 0)
            return bt_catalog_family(catalog, name);
    }
    return NULL;
}

static meaning_t
read_generic(bt_fonts_t *fonts, const char *generic, const char *ending)
{
    meaning_t meaning = read_option(fonts, generic);
    if (!meaning.family)
        meaning.family = bt_catalog_substitute(&fonts->catalog, generic, false);
    if (!meaning.family)
        meaning.family = family_ending_in(&fonts->catalog, ending);
    meaning.generic = true;
    return meaning;
}

static meaning_t
read_any_name(bt_fonts_t *fonts, const char *name)
{
    for (size_t i = 0; i < BT_COUNT(generics); i++)
        if (bt_equal_caseless(name, generics[i].name))
            return read_generic(fonts, generics[i].generic, generics[i].ending);
    meaning_t meaning = read_option(fonts, name);
    return meaning.family ? meaning : read_name(&fonts->catalog, name);
}

/* NULL if memory runs out. */
static const meaning_t *
resolve(bt_fonts_t *fonts, const char *name)
{
    void **slot = bt_map_slot(&fonts->resolved, name, strlen(name));
    if (slot && !*slot) {
        meaning_t meaning = read_any_name(fonts, name);
        *slot = bt_arena_copy(&fonts->scratch, &meaning, 1, sizeof meaning);
    }
    return slot ? *slot : NULL;
}

batten_status_t
bt_fonts_have(bt_fonts_t *fonts, const char *name, bool *is_found)
{
    const meaning_t *meaning = resolve(fonts, name);
    *is_found = meaning && meaning->family;
    return meaning ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* --- Lists of families. --- */

/* Reads one name of a CSS list, without its quotes and escapes. */
static bool
next_name(const char **cursor, char name[BT_FONT_NAME_SIZE])
{
    const char *c = *cursor + strspn(*cursor, ", \t\r\n");
    if (!*c)
        return false;
    char end = (char)(*c == '"' || *c == '\'' ? *c++ : ',');
    size_t length = 0;
    for (; *c && *c != end; c++) {
        c += c[0] == '\\' && c[1];
        if (length + 1 < BT_FONT_NAME_SIZE)
            name[length++] = *c;
    }
    while (length > 0 && bt_is_space(name[length - 1]))
        length--;
    name[length] = '\0';
    *cursor = c + strcspn(c, ",");
    return true;
}

static batten_status_t
add_to_choice(bt_fonts_t *fonts, const meaning_t *meaning, bt_font_choice_t *choice)
{
    bt_font_style_t style = choice->style;
    if (meaning->implied.weight)
        style.weight = meaning->implied.weight;
    if (meaning->implied.stretch)
        style.stretch = meaning->implied.stretch;
    style.italic |= meaning->implied.italic;

    bt_typeface_t *face;
    batten_status_t status = use_nearest(fonts, meaning->family, style, &face);
    if (!status && face)
        choice->faces[choice->count++] = face;
    return status;
}

/* For a list of which nothing is there: the "default" option, then the system's font of the same
 * kind as @missing, which may be empty, then whatever there is. */
static batten_status_t
add_default(bt_fonts_t *fonts, const char *missing, bt_font_choice_t *choice)
{
    bt_catalog_t *catalog = &fonts->catalog;
    meaning_t meaning = read_option(fonts, "default");
    if (!meaning.family && *missing)
        meaning.family = bt_catalog_substitute(catalog, missing, false);
    const meaning_t *found =
        meaning.family ? &meaning : resolve(fonts, *missing ? "sans-serif" : "serif");
    batten_status_t status = found ? add_to_choice(fonts, found, choice) : BATTEN_ERROR_MEMORY;

    for (size_t i = 0; !status && !choice->count && i < catalog->faces.count; i++) {
        const char *name = bt_catalog_face(catalog, i)->description.family;
        meaning = (meaning_t){.family = bt_catalog_family(catalog, name)};
        status = add_to_choice(fonts, &meaning, choice);
    }
    return status;
}

static batten_status_t
fill_choice(bt_fonts_t *fonts, const char *families, long line, bt_font_choice_t *choice)
{
    char name[BT_FONT_NAME_SIZE] = "", missing[BT_FONT_NAME_SIZE] = "";
    bool named_is_found = false;
    batten_status_t status = BATTEN_OK;
    while (!status && choice->count < BT_COUNT(choice->faces) && next_name(&families, name)) {
        const meaning_t *meaning = resolve(fonts, name);
        if (!meaning)
            return BATTEN_ERROR_MEMORY;
        if (!meaning->generic && !choice->count) {
            named_is_found = meaning->family != NULL;
            if (!named_is_found && !*missing)
                memcpy(missing, name, strlen(name) + 1);
        }
        status = add_to_choice(fonts, meaning, choice);
    }
    if (!status && !choice->count)
        status = add_default(fonts, missing, choice);

    if (!status && !choice->count)
        bt_warn(fonts->context, line, "there are no fonts, so text is left out");
    else if (!status && *missing && !named_is_found)
        bt_warn(fonts->context, line, "the font \"%s\" was not found; using \"%s\"", missing,
                choice->faces[0]->font->family);
    return status;
}

batten_status_t
bt_fonts_choose(bt_fonts_t *fonts, const char *families, bt_font_style_t style, long line,
                const bt_font_choice_t **choice)
{
    if (!fonts->loaded) {
        fonts->loaded = true;
        batten_status_t status = bt_catalog_load(&fonts->catalog, fonts->context);
        if (status)
            return status;
    }

    families = families ? families : "";
    int numbers[] = {style.weight, style.stretch, style.italic};
    bt_array_t *key = &fonts->key;
    key->count = 0;
    if (!bt_array_append(key, numbers, sizeof numbers, 1) ||
        !bt_array_append(key, families, strlen(families), 1))
        return BATTEN_ERROR_MEMORY;
    void **slot = bt_map_slot(&fonts->choices, key->items, key->count);
    if (!slot)
        return BATTEN_ERROR_MEMORY;

    if (!*slot) {
        bt_font_choice_t made = {.style = style};
        batten_status_t status = fill_choice(fonts, families, line, &made);
        if (status)
            return status;
        *slot = bt_arena_copy(&fonts->scratch, &made, 1, sizeof made);
    }
    *choice = *slot;
    return *choice ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* --- Fallback. --- */

/* The first face of the catalogue that has @character, or NULL. */
static batten_status_t
search_catalog(bt_fonts_t *fonts, uint32_t character, bt_typeface_t **found)
{
    bt_catalog_t *catalog = &fonts->catalog;
    batten_status_t status = bt_catalog_sort(catalog, bt_fonts_language(fonts));
    *found = NULL;
    for (size_t i = 0; !status && !*found && i < catalog->faces.count; i++) {
        bt_typeface_t *face = bt_catalog_face(catalog, i);
        if (!face->coverage || bt_typeface_has(face, character))
            status = bt_typeface_open(catalog->library, face);
        if (!status && bt_typeface_has(face, character))
            *found = face;
    }
    return status;
}

batten_status_t
bt_fonts_fall_back(bt_fonts_t *fonts, bt_font_style_t style, uint32_t character,
                   bt_typeface_t **face)
{
    /* A character that no face has is remembered as standing for the fonts themselves. */
    void **slot = bt_map_slot(&fonts->fallbacks, &character, sizeof character);
    if (!slot)
        return BATTEN_ERROR_MEMORY;
    *face = NULL;
    if (!*slot) {
        batten_status_t status = search_catalog(fonts, character, face);
        if (status)
            return status;
        *slot = *face ? (void *)*face : fonts;
    }
    if (*slot == fonts)
        return BATTEN_OK;

    bt_typeface_t *first = *slot;
    const bt_family_t *family = bt_catalog_family(&fonts->catalog, first->description.family);
    batten_status_t status = use_nearest(fonts, family, style, face);
    if (status || (*face && bt_typeface_has(*face, character)))
        return status;
    *face = first;
    return use_face(fonts, first);
}
