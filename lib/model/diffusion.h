/* Diffusion curves: colours set on the sides of curves, which spread over a canvas. */
#ifndef BT_MODEL_DIFFUSION_H
#define BT_MODEL_DIFFUSION_H

#include "model/node.h"

/* Left is the traveller's left in a space where y points down: (dy, -dx). */
typedef enum {
    BT_RAMP_LEFT,
    BT_RAMP_RIGHT,
    BT_RAMP_BLUR, /* the red of its stops is the deviation of the blur, in user units */
    BT_RAMP_COUNT,
} bt_ramp_kind_t;

/* "left", "right" and "blur". */
extern const char *const bt_ramp_names[BT_RAMP_COUNT];

/* Values along a curve: linear between the stops, and constant beyond them. A side with no stops is
 * a barrier, which gives no colour and lets none through. */
typedef struct {
    const bt_stop_t *stops;
    size_t count;
} bt_ramp_t;

typedef struct {
    bt_contour_t contour;
    bt_ramp_t ramps[BT_RAMP_COUNT];
    bool by_spans; /* each span has an equal share of the offsets; otherwise they measure length */
} bt_diffusion_curve_t;

/* Paints the whole of @canvas, but for regions that no colour reaches. */
typedef struct {
    bt_node_t node;
    bt_rect_t canvas;
    const bt_diffusion_curve_t *curves;
    size_t count;
} bt_diffusion_t;

/* The value at @offset; transparent black if there are no stops. Colours are mixed as they are
 * drawn, multiplied by alpha, and so is the result. */
bt_color_t bt_ramp_premultiplied(const bt_ramp_t *ramp, double offset);
/* The same, with the result divided by its alpha again. */
bt_color_t bt_ramp_color(const bt_ramp_t *ramp, double offset);

/* The area that @contour would enclose, roughly. It is positive if the inside is on the right. */
double bt_contour_turning_area(const bt_contour_t *contour);

/* Makes *@result the image of @curve under @matrix. Each colour stays on the side that it is on. */
batten_status_t bt_diffusion_curve_transform(bt_arena_t *arena, const bt_diffusion_curve_t *curve,
                                             bt_matrix_t matrix, bt_diffusion_curve_t *result);

#endif
