/* The calls to Cairo. All that they take is in the device's space and within its range. */
#ifndef BT_EASEL_H
#define BT_EASEL_H

#include "flatten/pen.h"
#include "model/text.h"
#include "render/vector/vector.h"

/* Past this many marks on a page, time and memory matter more than a tidy file. */
#define BT_MANY_PLOTS 5000

/* Something for the easel to have drawn, on itself, once it has got ready for it. */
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

/* The first failure: @status, or Cairo's. */
batten_status_t bt_easel_verdict(const bt_easel_t *easel, batten_status_t status);

/* Comes before each mark that is made. */
void bt_easel_count_plot(bt_easel_t *easel);
batten_status_t bt_easel_set_brush(bt_easel_t *easel, const bt_brush_t *brush);

batten_status_t bt_easel_plot(bt_easel_t *easel, const bt_plot_t *plot);
batten_status_t bt_easel_picture(bt_easel_t *easel, const bt_picture_t *picture);

/* Whether Cairo can set text in @font. */
bool bt_can_embed(const bt_font_t *font);
bool bt_can_fill_text(const bt_brush_t *brush);
/* Without a @fill, the text is there only to be found and copied. */
batten_status_t bt_easel_text(bt_easel_t *easel, const bt_text_t *text, bt_matrix_t matrix,
                              const bt_brush_t *fill);

batten_status_t bt_easel_clip(bt_easel_t *easel, const bt_outline_t *outline, bool even_odd,
                              bt_content_t content);
batten_status_t bt_easel_layer(bt_easel_t *easel, bt_box_t box, double opacity, bt_blend_t blend,
                               bt_content_t content);
/* By the alpha of @mask. */
batten_status_t bt_easel_mask(bt_easel_t *easel, bt_box_t box, bt_content_t mask,
                              bt_content_t content);

#endif
