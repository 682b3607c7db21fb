/* Drawing into a Cairo context of the caller's. <batten/batten.h> leaves this header out, so that
 * only a program that includes it needs Cairo's headers: `pkg-config batten cairo`. */
#ifndef BATTEN_CAIRO_H
#define BATTEN_CAIRO_H

#include <batten/document.h>

#include <cairo.h>

/**
 * Draws a page of @document, counted from 0, on @cairo.
 *
 * The page is arranged by @options as it would be for PDF. Its top left corner goes to the origin
 * of user space, and one px, 1/96 in, is one unit. Curves are as fine as the current matrix needs,
 * and whatever is outside the current clip is skipped. Links are left out.
 *
 * The state of @cairo is kept, except that its path is cleared. If @cairo is NULL nothing is drawn.
 * @width and @height, either of which may be NULL, receive the size of the page in px.
 *
 * Returns BATTEN_ERROR_ARGUMENT if there is no such page, or if @cairo is in an error state.
 */
BATTEN_API batten_status_t batten_document_draw(const batten_document_t *document, size_t page,
                                                const batten_options_t *options, cairo_t *cairo,
                                                double *width, double *height,
                                                batten_error_t *error);

#endif
