/* How a shape or text is painted. All lengths and coordinates are in the user space of the node
 * that is painted: bounding-box units, inheritance and references are gone. */
#ifndef BT_STYLE_H
#define BT_STYLE_H

#include "base/color.h"
#include "base/vector.h"

typedef struct bt_group bt_group_t;

typedef struct {
    double offset; /* 0 to 1, never less than the one before */
    bt_color_t color;
} bt_stop_t;

typedef enum {
    BT_SPREAD_PAD,
    BT_SPREAD_REFLECT,
    BT_SPREAD_REPEAT,
} bt_spread_t;

/* Linear from @from to @to; or radial, from the focal circle at @from to the circle at @to. */
typedef struct {
    bool radial;
    bt_point_t from, to;
    double from_radius, to_radius;
    bt_spread_t spread;
    bt_matrix_t transform; /* from the gradient's space to user space */
    const bt_stop_t *stops;
    size_t stop_count; /* at least 2 */
} bt_gradient_t;

/* @content is drawn with its origin at the corner of @tile, cut to the tile, and repeated. */
typedef struct {
    bt_rect_t tile;
    bt_matrix_t transform; /* from the pattern's space to user space */
    const bt_group_t *content;
} bt_pattern_t;

typedef enum {
    BT_PAINT_NONE,
    BT_PAINT_COLOR,
    BT_PAINT_INK, /* CAD's default colour: black or white, whichever shows on the background */
    BT_PAINT_GRADIENT,
    BT_PAINT_PATTERN,
} bt_paint_kind_t;

typedef struct {
    bt_paint_kind_t kind;
    bt_color_t color; /* its alpha is the opacity of every kind of paint */
    const bt_gradient_t *gradient;
    const bt_pattern_t *pattern;
} bt_paint_t;

typedef enum {
    BT_CAP_BUTT,
    BT_CAP_ROUND,
    BT_CAP_SQUARE,
} bt_cap_t;

typedef enum {
    BT_JOIN_MITER,
    BT_JOIN_ROUND,
    BT_JOIN_BEVEL,
} bt_join_t;

typedef enum {
    BT_WIDTH_USER,        /* width and dashes are in user space */
    BT_WIDTH_NON_SCALING, /* both are in px on the page, whatever the transforms */
    BT_WIDTH_PEN, /* a CAD line weight: mm on paper at any scale, and 0 for the default pen. Its
                   * dashes are in user space. */
} bt_width_kind_t;

typedef struct {
    bt_paint_t paint;
    double width;
    bt_width_kind_t width_kind;
    bt_cap_t cap;
    bt_join_t join;
    bool is_thin; /* its pen is half as wide, whatever that comes to */
    double miter_limit;
    const double *dashes; /* on, off, on, off; none is negative, and their sum is positive */
    size_t dash_count;    /* even; 0 for a solid line */
    double dash_offset;
    double
        dash_unit; /* if positive, the dashes are nominal: a viewport draws this length as 1 mm */
} bt_stroke_t;

/* Nodes share styles freely. */
typedef struct {
    bt_paint_t fill;
    bt_stroke_t stroke;
    bool even_odd;     /* the fill rule; otherwise non-zero */
    bool stroke_first; /* the fill is painted over the stroke */
    bool crisp;        /* no anti-aliasing */
} bt_style_t;

static inline bt_paint_t
bt_solid(bt_color_t color)
{
    return (bt_paint_t){.kind = BT_PAINT_COLOR, .color = color};
}

/* The style of a CAD line that has none of its own: ink, in the default pen, with round ends. */
extern const bt_style_t bt_default_pen;

#endif
