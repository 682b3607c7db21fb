/* De Boor's algorithm on the points that shape one span. */
#ifndef BT_DE_BOOR_H
#define BT_DE_BOOR_H

#include "spline/span.h"

/* In terms of the blossom f, point i is f(knots[i], ..., knots[i + degree - 1]), and the span runs
 * from knots[degree - 1] to knots[degree]. */
typedef struct {
    int degree;
    double knots[2 * BATTEN_MAX_DEGREE];
    bt_weighted_t points[BATTEN_MAX_DEGREE + 1];
} bt_de_boor_window_t;

/* The window on the span at an @index from bt_curve_find_span(). */
void bt_curve_window(const bt_curve_t *curve, size_t index, bt_de_boor_window_t *window);

/* Stores the weighted point at @t and its first @order derivatives, at most the degree, in @result.
 * This overwrites the window's points. */
void bt_window_evaluate(bt_de_boor_window_t *window, double t, int order, bt_weighted_t *result);

/* The same for the point itself, to any order. */
void bt_window_derivatives(bt_de_boor_window_t *window, double t, int order, bt_point_t *result);

/* Turns the points into the span's Bézier points. */
void bt_window_to_bezier(bt_de_boor_window_t *window);

#endif
