/* The vector walk on a Cairo context. */
#ifndef BT_CAIRO_BACKEND_H
#define BT_CAIRO_BACKEND_H

#include "render/vector/vector.h"

#include <cairo.h>

/* Draws @page on @cairo, whose own matrix is set aside for that of @placement and whose state is
 * left as it was. Text is drawn as outlines. */
batten_status_t bt_cairo_draw(bt_context_t *context, cairo_t *cairo, const bt_page_t *page,
                              const bt_placement_t *placement);

#endif
