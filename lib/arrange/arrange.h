/* Arranging: from the document that was read to the one that a writer gets. */
#ifndef BT_ARRANGE_H
#define BT_ARRANGE_H

#include "base/context.h"
#include "model/document.h"

/* What a format holds, and so how far a document is arranged for it.
 *
 * For every target, layers are selected, ends joined and overlays added.
 *
 * The last two are pictures. They get pages alone, at their final size, with any background drawn
 * as a shape. These hold no patch, diffusion, ink or pen: only what SVG can say. */
typedef enum {
    BT_TARGET_MODEL,    /* all that was read */
    BT_TARGET_GEOMETRY, /* curves and patches, through bt_walk_geometry() */
    BT_TARGET_VECTOR,
    BT_TARGET_RASTER, /* a page's width and height are whole numbers of BT_UNIT_PX, and count
                       * pixels */
} bt_target_t;

static inline bool
bt_is_picture(bt_target_t target)
{
    return target == BT_TARGET_VECTOR || target == BT_TARGET_RASTER;
}

/* Makes a new document that shares memory with @source, and so must be destroyed before it. */
batten_status_t bt_arrange(bt_context_t *context, const bt_document_t *source, bt_target_t target,
                           bt_document_t **result);

/* The tolerance for a picture, in px on the page. */
double bt_picture_tolerance(const batten_options_t *options, bt_target_t target);

/* The tolerance for geometry in the user units of @page, or in mm if that is NULL. */
double bt_geometry_tolerance(const batten_options_t *options, const bt_page_t *page);

#endif
