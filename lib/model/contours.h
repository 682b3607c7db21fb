/* A document's geometry as scripts see it: contours with every transform applied. */
#ifndef BT_CONTOURS_H
#define BT_CONTOURS_H

#include <batten/content.h>

#include "base/context.h"
#include "model/walk.h"

struct batten_contour {
    bt_contour_t chain;
    bt_place_t place;
    const bt_style_t *style;
    bt_role_t role; /* a point counts as an annotation */
    struct bt_editor *editor;
};

/* As batten_document_visit(). */
batten_status_t bt_visit_contours(const bt_document_t *document, batten_visit_func_t visit,
                                  void *closure);

/* What gives those coordinates their size: the first page, or for a model space a page of one unit
 * to the millimetre. */
bt_page_t bt_geometry_page(const bt_document_t *document);

/* Warns of the images and pages that a list of curves leaves out. */
batten_status_t bt_warn_of_losses(bt_context_t *context, const bt_document_t *document);

#endif
