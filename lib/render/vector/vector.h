/* Drawing on a device that takes paths.
 *
 * One walk of the tree brings everything to the device's space and range, and hands it to a back
 * end. What the back end cannot express, a filter above all, reaches it as an image.
 */
#ifndef BT_VECTOR_DRAW_H
#define BT_VECTOR_DRAW_H

#include "base/pool.h"
#include "flatten/pen.h"
#include "model/document.h"
#include "model/text.h"

/* Something for a back end to have drawn, on itself, once it has got ready for it. */
typedef struct {
    batten_status_t (*draw)(const void *closure);
    const void *closure;
} bt_content_t;

static inline batten_status_t
bt_content_draw(bt_content_t content)
{
    return content.draw(content.closure);
}

/* @content fills the box from the origin to (@width, @height), in about the device's units. */
typedef struct {
    const bt_group_t *identity; /* tiles with the same one and the same size are the same */
    double width, height;
    bt_content_t content;
} bt_tile_t;

typedef struct {
    bt_color_t color; /* with a gradient or a tile, only its alpha counts */
    const bt_gradient_t *gradient;
    const bt_tile_t *tile;
    bt_matrix_t matrix; /* from the space of either to the device; not singular */
    bt_box_t box;       /* holds all that the brush is to paint */
} bt_brush_t;

/* An outline that is filled, then stroked. If both, the brushes are colours and the second opaque.
 */
typedef struct {
    const bt_outline_t *outline; /* drawing a tile does not disturb it */
    const bt_brush_t *fill;      /* or NULL */
    bool even_odd, crisp;
    const bt_brush_t *stroke; /* or NULL */
    const bt_pen_t *pen;      /* the back end dashes the line if this has a period */
} bt_plot_t;

typedef struct {
    const bt_bitmap_t *bitmap;
    bt_matrix_t matrix; /* from its pixels to the device; not singular */
    bool pixelated;
    bool lasting; /* the bitmap is the document's, and may come again */
} bt_picture_t;

typedef struct bt_backend bt_backend_t;

typedef struct {
    batten_status_t (*plot)(bt_backend_t *backend, const bt_plot_t *plot);
    batten_status_t (*picture)(bt_backend_t *backend, const bt_picture_t *picture);
    batten_status_t (*clip)(bt_backend_t *backend, const bt_outline_t *outline, bool even_odd,
                            bt_content_t content);
    batten_status_t (*layer)(bt_backend_t *backend, bt_box_t box, double opacity, bt_blend_t blend,
                             bt_content_t content);
    batten_status_t (*mask)(bt_backend_t *backend, bt_box_t box, bt_content_t mask, bool by_alpha,
                            bt_content_t content);
    bool masks_by_luminance;

    /* These two may be NULL. Without a @fill, the text is there only to be found and copied. */
    batten_status_t (*text)(bt_backend_t *backend, const bt_text_t *text, bt_matrix_t matrix,
                            const bt_brush_t *fill);
    batten_status_t (*link)(bt_backend_t *backend, const char *uri, bt_box_t box);
} bt_backend_class_t;

/* The first member of each back end. */
struct bt_backend {
    const bt_backend_class_t *class;
    bt_context_t *context;
    const bt_layer_t *layer; /* of what is being drawn, or NULL; the walk sets it */
};

/* Where a page lies on a device. */
typedef struct {
    bt_matrix_t matrix; /* from px on the page */
    bt_box_t window;    /* what can be seen */
    double tolerance;
    double resolution; /* pixels to the device's unit, for what must be an image */
} bt_placement_t;

/* The placement on paper or the like, given its @matrix. */
bt_placement_t bt_place_on_paper(const batten_options_t *options, const bt_page_t *page,
                                 bt_matrix_t matrix);

batten_status_t bt_vector_draw(bt_backend_t *backend, const bt_page_t *page,
                               const bt_placement_t *placement);

#endif
