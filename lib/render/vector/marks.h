/* The marks of a vector device. Each is counted against the limits, and then passed to a backend.
 * All that they hold is in the device's space and within Cairo's range. */
#ifndef BT_VECTOR_MARKS_H
#define BT_VECTOR_MARKS_H

#include "model/text.h"
#include "render/vector/vector.h"

/* Past this many marks on a page, time and memory matter more than a tidy file. */
#define BT_MANY_PLOTS 5000

/* Content that a backend asks for, once it has set up the clip or the group that holds it. */
typedef struct {
    batten_status_t (*draw)(const void *closure);
    const void *closure;
} bt_content_t;

static inline batten_status_t
bt_content_draw(bt_content_t content)
{
    return content.draw(content.closure);
}

/* @content fills the box from the origin to (@width, @height), whole numbers. */
typedef struct {
    double width, height;
    bt_content_t content;
} bt_tile_t;

typedef struct {
    bt_color_t color; /* with a gradient or a tile, only its alpha counts */
    const bt_gradient_t *gradient;
    const bt_tile_t *tile;
    bt_matrix_t matrix; /* from the space of either to the device; not singular */
    bt_box_t box;       /* holds all that is to be painted */
    bool as_luminance;  /* each colour is black, with its luminance in its alpha */
} bt_brush_t;

/* An outline that is filled, then stroked. */
typedef struct {
    const bt_outline_t *outline;
    const bt_brush_t *fill; /* or NULL */
    bool even_odd, crisp;
    const bt_brush_t *stroke; /* or NULL */
    const bt_pen_t *pen;      /* Cairo dashes the line if this has a period */
} bt_plot_t;

typedef struct {
    const bt_bitmap_t *bitmap;
    bt_matrix_t matrix; /* from its pixels to the device; not singular */
    bt_box_t box;       /* the part of the device where it may be seen */
    bool pixelated;
    bool lasting; /* the bitmap is the document's, and may come again */
} bt_picture_t;

batten_status_t bt_mark_plot(bt_vector_device_t *device, const bt_plot_t *plot);
batten_status_t bt_mark_picture(bt_vector_device_t *device, const bt_picture_t *picture);

/* Without a @fill, the text is there only to be found and copied. */
batten_status_t bt_mark_text(bt_vector_device_t *device, const bt_text_t *text, bt_matrix_t matrix,
                             const bt_brush_t *fill);

batten_status_t bt_mark_clip(bt_vector_device_t *device, const bt_outline_t *outline, bool even_odd,
                             bt_content_t content);
batten_status_t bt_mark_group(bt_vector_device_t *device, bt_box_t box, double opacity,
                              bt_blend_t blend, bt_content_t content);
/* Draws @content through the alpha of @mask. */
batten_status_t bt_mark_mask(bt_vector_device_t *device, bt_box_t box, bt_content_t mask,
                             bt_content_t content);

/* Makes the marks above. */
typedef struct bt_backend {
    batten_status_t (*plot)(bt_vector_device_t *device, const bt_plot_t *plot);
    /* *@kept is NULL the first time that a bitmap comes, and the backend must set it. */
    batten_status_t (*picture)(bt_vector_device_t *device, const bt_picture_t *picture,
                               void **kept);
    batten_status_t (*text)(bt_vector_device_t *device, const bt_text_t *text, bt_matrix_t matrix,
                            const bt_brush_t *fill);
    batten_status_t (*clip)(bt_vector_device_t *device, const bt_outline_t *outline, bool even_odd,
                            bt_content_t content);
    batten_status_t (*group)(bt_vector_device_t *device, bt_box_t box, double opacity,
                             bt_blend_t blend, bt_content_t content);
    batten_status_t (*mask)(bt_vector_device_t *device, bt_box_t box, bt_content_t mask,
                            bt_content_t content);
    bool needs_pixels; /* in its fallback images */
} bt_backend_t;

extern const bt_backend_t bt_cairo_backend, bt_dry_run_backend;

#endif
