/* What PDF and PostScript share. */
#ifndef BT_PAPER_SURFACE_H
#define BT_PAPER_SURFACE_H

#include "render/vector/vector.h"

#define BT_LONGEST_PAPER 4e6 /* points: Cairo's coordinates end at twice this */
#define BT_DATE_SIZE 80

/* Readies @surface for a page, in points, or fails if that is too large. */
batten_status_t bt_prepare_paper(bt_context_t *context, cairo_surface_t *surface,
                                 const bt_placement_t *placement);

/* Ends the file, frees @surface and @device, and returns the first failure. */
batten_status_t bt_finish_paper(bt_vector_device_t *device, cairo_surface_t *surface,
                                batten_status_t status);

/* The date of the output, in ISO 8601. */
void bt_format_paper_date(char date[BT_DATE_SIZE]);

#endif
