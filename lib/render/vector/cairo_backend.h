/* What the parts of the Cairo backend share. */
#ifndef BT_CAIRO_BACKEND_H
#define BT_CAIRO_BACKEND_H

#include "render/to_cairo.h"
#include "render/vector/marks.h"

/* The first failure: @status, or Cairo's. */
static inline batten_status_t
bt_backend_verdict(const bt_vector_device_t *device, batten_status_t status)
{
    return status ? status : bt_cairo_verdict(device->base.context, cairo_status(device->cairo));
}

batten_status_t bt_cairo_set_brush(bt_vector_device_t *device, const bt_brush_t *brush);
batten_status_t bt_cairo_text(bt_vector_device_t *device, const bt_text_t *text, bt_matrix_t matrix,
                              const bt_brush_t *fill);

/* Ways round Cairo's faults, in workarounds.c. */
void bt_lengthen_dots(cairo_t *cairo, const bt_outline_t *outline);
void bt_simplify_region(bt_vector_device_t *device);
bool bt_can_embed(const bt_font_t *font);
bool bt_can_fill_text(const bt_brush_t *brush);

#endif
