#include "text/catalog.h"

#include "base/ascii.h"

#include <dirent.h>
#include <hb-ot.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

enum {
    /* Each takes Fontconfig a pass through all its rules, and a file may name any number. */
    MOST_SUBSTITUTIONS = 256
};

static size_t
make_key(const char *name, char key[BT_FONT_NAME_SIZE])
{
    size_t length = 0;
    for (; *name && length < BT_FONT_NAME_SIZE; name++)
        if (*name != ' ' && *name != '-')
            key[length++] = bt_lower(*name);
    return length;
}

static const bt_family_t *
look_up(const bt_map_t *names, const char *name)
{
    char key[BT_FONT_NAME_SIZE];
    return bt_map_get(names, key, make_key(name, key));
}

static bool
add_name(bt_catalog_t *catalog, bt_map_t *names, const char *name, bt_typeface_t *face)
{
    char key[BT_FONT_NAME_SIZE];
    size_t length = make_key(name, key);
    if (length == 0)
        return true;
    bt_family_t *member = bt_arena_alloc(&catalog->arena, 1, sizeof *member);
    void **slot = member ? bt_map_slot(names, key, length) : NULL;
    if (!slot)
        return false;

    member->face = face;
    bt_family_t *last = *slot;
    while (last && last->next)
        last = last->next;
    if (last)
        last->next = member;
    else
        *slot = member;
    return true;
}

static bt_typeface_t *
add_face(bt_catalog_t *catalog, bt_font_t description)
{
    bt_typeface_t *face = bt_arena_alloc(&catalog->arena, 1, sizeof *face);
    if (!face || !bt_array_append(&catalog->faces, &face, 1, sizeof(bt_typeface_t *)))
        return NULL;
    face->description = description;
    return face;
}

/* --- Font directories. Fontconfig would load every glyph of every file to list one, and write a
 * cache; only the names are read here. --- */

static bool
add_stored_name(bt_catalog_t *catalog, bt_map_t *names, const bt_typeface_t *open,
                hb_ot_name_id_t id, bt_typeface_t *face)
{
    char name[BT_FONT_NAME_SIZE] = "";
    unsigned size = sizeof name;
    hb_ot_name_get_utf8(hb_font_get_face(open->shaper), id, HB_LANGUAGE_INVALID, &size, name);
    return add_name(catalog, names, name, face);
}

static bool
add_open_face(bt_catalog_t *catalog, const bt_typeface_t *open)
{
    const char *family = open->source->family_name;
    bt_font_t description = {
        .family = bt_arena_string(&catalog->arena, family ? family : ""),
        .weight = (int)bt_clamp(hb_style_get_value(open->shaper, HB_STYLE_TAG_WEIGHT), 1, 1000),
        .stretch = (int)bt_clamp(hb_style_get_value(open->shaper, HB_STYLE_TAG_WIDTH), 50, 200),
        .italic = open->source->style_flags & FT_STYLE_FLAG_ITALIC,
        .file = bt_arena_string(&catalog->arena, open->description.file),
        .file_index = open->description.file_index,
    };
    bt_typeface_t *face =
        description.family && description.file ? add_face(catalog, description) : NULL;
    return face && add_name(catalog, &catalog->families, description.family, face) &&
           add_stored_name(catalog, &catalog->families, open, HB_OT_NAME_ID_FONT_FAMILY, face) &&
           add_stored_name(catalog, &catalog->full_names, open, HB_OT_NAME_ID_FULL_NAME, face) &&
           add_stored_name(catalog, &catalog->full_names, open, HB_OT_NAME_ID_POSTSCRIPT_NAME,
                           face);
}

/* A file may hold several faces, and a variable face several named instances. */
static batten_status_t
add_file(bt_catalog_t *catalog, const char *path)
{
    for (long index = 0, faces = 1; index < faces; index++) {
        for (long instance = 0, instances = 0; instance <= instances; instance++) {
            bt_typeface_t face = {
                .description = {.file = path, .file_index = instance << 16 | index}};
            batten_status_t status = bt_typeface_open(catalog->library, &face);
            if (status || face.unusable)
                return status;
            faces = face.source->num_faces;
            instances = face.source->style_flags >> 16;
            bool added = add_open_face(catalog, &face);
            bt_typeface_close(&face);
            if (!added)
                return BATTEN_ERROR_MEMORY;
        }
    }
    return BATTEN_OK;
}

static int
compare_strings(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Appends the paths in @directory to @paths, sorted, so that the choice of fonts is repeatable. */
static batten_status_t
list_directory(bt_catalog_t *catalog, bt_context_t *context, const char *directory,
               bt_array_t *paths)
{
    DIR *stream = opendir(directory);
    if (!stream) {
        bt_warn(context, 0, "the font directory %s cannot be read", directory);
        return BATTEN_OK;
    }

    size_t first = paths->count;
    bool listed = true;
    for (const struct dirent *entry; listed && (entry = readdir(stream));) {
        if (entry->d_name[0] == '.')
            continue;
        size_t size = strlen(directory) + strlen(entry->d_name) + 2;
        char *path = bt_arena_alloc(&catalog->arena, size, 1);
        listed = path && snprintf(path, size, "%s/%s", directory, entry->d_name) > 0 &&
                 bt_array_append(paths, &path, 1, sizeof path);
    }
    closedir(stream);
    if (paths->count > first)
        qsort((char **)paths->items + first, paths->count - first, sizeof(char *), compare_strings);
    return listed ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* @seen holds the files and directories visited, since links may lead in a circle. */
static batten_status_t
visit(bt_catalog_t *catalog, bt_context_t *context, const char *path, bt_map_t *seen,
      bt_array_t *paths)
{
    struct stat facts;
    if (stat(path, &facts) != 0) {
        bt_warn(context, 0, "the fonts at %s cannot be read", path);
        return BATTEN_OK;
    }
    uint64_t identity[] = {facts.st_dev, facts.st_ino};
    void **slot = bt_map_slot(seen, identity, sizeof identity);
    if (!slot)
        return BATTEN_ERROR_MEMORY;
    if (*slot)
        return BATTEN_OK;
    *slot = catalog;

    if (S_ISDIR(facts.st_mode))
        return list_directory(catalog, context, path, paths);
    return S_ISREG(facts.st_mode) ? add_file(catalog, path) : BATTEN_OK;
}

static batten_status_t
add_directories(bt_catalog_t *catalog, bt_context_t *context)
{
    bt_map_t seen = {0};
    bt_array_t paths = {0};
    batten_status_t status = BATTEN_OK;
    for (const bt_string_list_t *top = context->options->font_dirs; top && !status;
         top = top->next) {
        paths.count = 0;
        status = visit(catalog, context, top->string, &seen, &paths);
        for (size_t i = 0; i < paths.count && !status; i++)
            status = visit(catalog, context, ((char **)paths.items)[i], &seen, &paths);
    }
    bt_array_release(&paths);
    bt_map_release(&seen);
    return status;
}

/* --- The system's fonts. --- */

static const char *
pattern_string(const FcPattern *pattern, const char *object, int index)
{
    FcChar8 *value;
    bool found = FcPatternGetString(pattern, object, index, &value) == FcResultMatch;
    return found ? (const char *)value : NULL;
}

static int
pattern_integer(const FcPattern *pattern, const char *object, int fallback)
{
    int value;
    return FcPatternGetInteger(pattern, object, 0, &value) == FcResultMatch ? value : fallback;
}

static bool
pattern_flag(const FcPattern *pattern, const char *object)
{
    FcBool value;
    return FcPatternGetBool(pattern, object, 0, &value) == FcResultMatch && value;
}

static bool
add_pattern_names(bt_catalog_t *catalog, bt_map_t *names, const FcPattern *pattern,
                  const char *object, bt_typeface_t *face)
{
    const char *name;
    for (int i = 0; (name = pattern_string(pattern, object, i)); i++)
        if (!add_name(catalog, names, name, face))
            return false;
    return true;
}

/* A variable font is listed once more for each named instance, and those are what is used. */
static bool
is_usable(const FcPattern *pattern)
{
    const char *format = pattern_string(pattern, FC_FONTFORMAT, 0);
    return format && (strcmp(format, "TrueType") == 0 || strcmp(format, "CFF") == 0) &&
           pattern_flag(pattern, FC_OUTLINE) && !pattern_flag(pattern, FC_VARIABLE) &&
           pattern_string(pattern, FC_FAMILY, 0) && pattern_string(pattern, FC_FILE, 0);
}

static bool
add_pattern(bt_catalog_t *catalog, const FcPattern *pattern)
{
    bt_font_t description = {
        .family = pattern_string(pattern, FC_FAMILY, 0),
        .weight = FcWeightToOpenType(pattern_integer(pattern, FC_WEIGHT, FC_WEIGHT_REGULAR)),
        .stretch = pattern_integer(pattern, FC_WIDTH, FC_WIDTH_NORMAL),
        .italic = pattern_integer(pattern, FC_SLANT, FC_SLANT_ROMAN) != FC_SLANT_ROMAN,
        .file = pattern_string(pattern, FC_FILE, 0),
        .file_index = pattern_integer(pattern, FC_INDEX, 0),
    };
    bt_typeface_t *face = add_face(catalog, description);
    if (!face)
        return false;
    FcPatternGetCharSet(pattern, FC_CHARSET, 0, &face->coverage);
    return add_pattern_names(catalog, &catalog->families, pattern, FC_FAMILY, face) &&
           add_pattern_names(catalog, &catalog->full_names, pattern, FC_FULLNAME, face) &&
           add_pattern_names(catalog, &catalog->full_names, pattern, FC_POSTSCRIPT_NAME, face);
}

/* The process's own configuration is shared, so that a batch loads it once. */
static batten_status_t
add_system(bt_catalog_t *catalog)
{
    static const FcSetName sets[] = {FcSetApplication, FcSetSystem};

    catalog->system = FcConfigReference(NULL);
    for (size_t i = 0; catalog->system && i < BT_COUNT(sets); i++) {
        const FcFontSet *set = FcConfigGetFonts(catalog->system, sets[i]);
        for (int j = 0; set && j < set->nfont; j++)
            if (is_usable(set->fonts[j]) && !add_pattern(catalog, set->fonts[j]))
                return BATTEN_ERROR_MEMORY;
    }
    return BATTEN_OK;
}

/* The pattern that the system's rules make of a request, or NULL. */
static FcPattern *
apply_rules(const bt_catalog_t *catalog, const char *family, const char *language)
{
    FcPattern *pattern = FcPatternCreate();
    if (pattern && FcPatternAddString(pattern, FC_FAMILY, (const FcChar8 *)family) &&
        FcPatternAddString(pattern, FC_LANG, (const FcChar8 *)language) &&
        FcConfigSubstitute(catalog->system, pattern, FcMatchPattern))
        return pattern;
    if (pattern)
        FcPatternDestroy(pattern);
    return NULL;
}

const bt_family_t *
bt_catalog_substitute(bt_catalog_t *catalog, const char *name, bool equivalent)
{
    if (!catalog->system || catalog->substitutions >= MOST_SUBSTITUTIONS)
        return NULL;
    catalog->substitutions++;
    FcPattern *pattern = apply_rules(catalog, name, "en");
    if (!pattern)
        return NULL;

    const bt_family_t *family = NULL;
    FcValue value;
    FcValueBinding binding;
    for (int i = 0; !family; i++) {
        if (FcPatternGetWithBinding(pattern, FC_FAMILY, i, &value, &binding) != FcResultMatch)
            break;
        if (value.type == FcTypeString && (!equivalent || binding != FcValueBindingWeak))
            family = bt_catalog_family(catalog, (const char *)value.u.s);
    }
    FcPatternDestroy(pattern);
    return family;
}

/* Moves the faces of @pattern's family that are not yet placed to @order. */
static void
place_family(const bt_catalog_t *catalog, const FcPattern *pattern, bt_map_t *waiting,
             bt_typeface_t **order, size_t *count)
{
    const char *name = pattern_string(pattern, FC_FAMILY, 0);
    for (const bt_family_t *m = name ? bt_catalog_family(catalog, name) : NULL; m; m = m->next) {
        if (!bt_map_get(waiting, &m->face, sizeof(bt_typeface_t *)))
            continue;
        void **slot = bt_map_slot(waiting, &m->face, sizeof(bt_typeface_t *));
        if (slot) {
            *slot = NULL;
            order[(*count)++] = m->face;
        }
    }
}

static batten_status_t
reorder(bt_catalog_t *catalog, const FcFontSet *preferred)
{
    bt_typeface_t **faces = (bt_typeface_t **)catalog->faces.items + catalog->own_count;
    size_t total = catalog->faces.count - catalog->own_count, count = 0;
    bt_typeface_t **order = bt_arena_alloc(&catalog->arena, total, sizeof(bt_typeface_t *));
    bt_map_t waiting = {0};
    for (size_t i = 0; order && i < total; i++) {
        void **slot = bt_map_slot(&waiting, &faces[i], sizeof(bt_typeface_t *));
        if (slot)
            *slot = faces[i];
        else
            order = NULL;
    }
    for (int i = 0; order && i < preferred->nfont; i++)
        place_family(catalog, preferred->fonts[i], &waiting, order, &count);
    if (order && count == total)
        memcpy(faces, order, total * sizeof(bt_typeface_t *));
    bt_map_release(&waiting);
    return order ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_catalog_sort(bt_catalog_t *catalog, const char *language)
{
    if (catalog->sorted || catalog->faces.count == catalog->own_count)
        return BATTEN_OK;
    catalog->sorted = true;
    FcPattern *pattern = apply_rules(catalog, "sans-serif", language);
    if (!pattern)
        return BATTEN_ERROR_MEMORY;

    FcResult result;
    FcDefaultSubstitute(pattern);
    FcFontSet *preferred = FcFontSort(catalog->system, pattern, FcFalse, NULL, &result);
    FcPatternDestroy(pattern);
    if (!preferred)
        return BATTEN_ERROR_MEMORY;
    batten_status_t status = reorder(catalog, preferred);
    FcFontSetDestroy(preferred);
    return status;
}

batten_status_t
bt_catalog_load(bt_catalog_t *catalog, bt_context_t *context)
{
    if (FT_Init_FreeType(&catalog->library))
        return BATTEN_ERROR_MEMORY;
    batten_status_t status = add_directories(catalog, context);
    catalog->own_count = catalog->faces.count;
    return status || context->options->no_system_fonts ? status : add_system(catalog);
}

void
bt_catalog_release(bt_catalog_t *catalog)
{
    for (size_t i = 0; i < catalog->faces.count; i++)
        bt_typeface_close(bt_catalog_face(catalog, i));
    if (catalog->library)
        FT_Done_FreeType(catalog->library);
    if (catalog->system)
        FcConfigDestroy(catalog->system);
    bt_array_release(&catalog->faces);
    bt_map_release(&catalog->families);
    bt_map_release(&catalog->full_names);
    bt_arena_release(&catalog->arena);
    *catalog = (bt_catalog_t){0};
}

const bt_family_t *
bt_catalog_family(const bt_catalog_t *catalog, const char *name)
{
    return look_up(&catalog->families, name);
}

const bt_typeface_t *
bt_catalog_named_face(const bt_catalog_t *catalog, const char *name)
{
    const bt_family_t *named = look_up(&catalog->full_names, name);
    return named ? named->face : NULL;
}
