/* A document: pages, a CAD model space, or both. */
#ifndef BT_DOCUMENT_H
#define BT_DOCUMENT_H

#include <batten/content.h>

#include "base/length.h"
#include "base/map.h"
#include "model/node.h"

typedef struct {
    bt_length_t width, height; /* positive */
    bt_rect_t view; /* the part of user space, y down, that is stretched over the whole page */
    bt_group_t *root;
    const char *title; /* or NULL */
    bool is_sheet;     /* a CAD drawing: as a picture it is on white, and sized for the screen */
    double dpi;        /* once arranged as a raster: its pixels to the inch */
    const bt_affine_t *to_model; /* if it is a parallel view of a model space: the way back */
} bt_page_t;

struct batten_document {
    bt_arena_t arena;
    const char *name;           /* of its source, for messages; or NULL */
    const char *format;         /* of its source; or NULL */
    double stored_size;         /* of its source, as in a context */
    double depth;               /* of nesting in its source, references included */
    const char *title, *author; /* or NULL */

    /* CAD model space, or NULL: three dimensions, in mm, with y and z up. If there are pages too,
     * they are drawing sheets that show it, through viewports. */
    bt_group_t *model;
    bool is_edited, has_edited_edges; /* since it was read */
    const char *source_unit;          /* that the model was converted from, such as "in"; or NULL */

    bt_array_t pages;  /* of bt_page_t * */
    bt_array_t layers; /* of bt_layer_t * */
    bt_map_t layers_by_name;
    bool has_nested_layers; /* in model space too, choosing a layer chooses those inside it */
    bt_array_t skipped;     /* of bt_warning_t: what reading it warned of */
    struct bt_brush *brush; /* what batten_document_set_style() has set, or NULL */
};

typedef batten_document_t bt_document_t;

/* Each returns NULL if memory runs out. */

/* Appends a page with an empty root. */
bt_page_t *bt_document_add_page(bt_document_t *document, bt_length_t width, bt_length_t height,
                                bt_rect_t view);
/* Appends a page that shares all that @page points to. */
bt_page_t *bt_document_add_copy_of_page(bt_document_t *document, const bt_page_t *page);
/* The model space, made if there is none. */
bt_group_t *bt_document_model(bt_document_t *document);
/* The layer of this name, made if there is none. */
bt_layer_t *bt_document_layer(bt_document_t *document, const char *name);

static inline bt_page_t *
bt_document_page(const bt_document_t *document, size_t index)
{
    return ((bt_page_t **)document->pages.items)[index];
}

static inline bt_layer_t *
bt_document_layer_at(const bt_document_t *document, size_t index)
{
    return ((bt_layer_t **)document->layers.items)[index];
}

/* From @page's user space to @unit, measured right and down from its top left corner. */
bt_matrix_t bt_page_matrix(const bt_page_t *page, bt_unit_t unit);

/* @length in @page's user units. A bare number is in them already. */
double bt_page_length(const bt_page_t *page, bt_length_t length);

#endif
