/* The faces that can be used: those in the font directories, then those of the system. */
#ifndef BT_CATALOG_H
#define BT_CATALOG_H

#include "base/context.h"
#include "text/face.h"

enum {
    BT_FONT_NAME_SIZE = 128
};

/* The faces that go by one name, in the order in which they were found. */
typedef struct bt_family {
    bt_typeface_t *face;
    struct bt_family *next;
} bt_family_t;

/* All zeros is an empty catalogue. Names are compared without case, blanks or hyphens. */
typedef struct {
    bt_arena_t arena;
    FT_Library library;
    FcConfig *system; /* NULL if its fonts are not wanted */
    bt_array_t faces; /* of bt_typeface_t * */
    size_t own_count; /* the first faces come from the font directories */
    bt_map_t families;
    bt_map_t full_names; /* and PostScript names */
    int substitutions;
    bool sorted;
} bt_catalog_t;

batten_status_t bt_catalog_load(bt_catalog_t *catalog, bt_context_t *context);
void bt_catalog_release(bt_catalog_t *catalog);

static inline bt_typeface_t *
bt_catalog_face(const bt_catalog_t *catalog, size_t index)
{
    return ((bt_typeface_t **)catalog->faces.items)[index];
}

/* Each returns NULL if there is none. */

const bt_family_t *bt_catalog_family(const bt_catalog_t *catalog, const char *name);
/* Finds a typeface by its full name or its PostScript name. */
const bt_typeface_t *bt_catalog_named_face(const bt_catalog_t *catalog, const char *name);

/* The family that the system puts in the place of @name. An @equivalent one has the same metrics,
 * as Liberation Sans has for Arial; any other is only of the same kind. */
const bt_family_t *bt_catalog_substitute(bt_catalog_t *catalog, const char *name, bool equivalent);

/* Puts the system's faces in its order of preference for @language, the first time it is called. */
batten_status_t bt_catalog_sort(bt_catalog_t *catalog, const char *language);

#endif
