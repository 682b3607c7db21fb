#include "spline/de_boor.h"

#include <string.h>

void
bt_curve_window(const bt_curve_t *curve, size_t index, bt_de_boor_window_t *window)
{
    size_t degree = (size_t)curve->degree, first = index - degree;
    window->degree = curve->degree;
    for (size_t i = 0; i <= degree; i++)
        window->points[i] =
            bt_weighted(curve->points[first + i], bt_curve_weight(curve, first + i));
    for (size_t i = 0; i < 2 * degree; i++)
        window->knots[i] = bt_curve_knot(curve, first + 1 + i);
}

/* Puts @t for one more argument of the blossom, @level having been replaced already. The last
 * point of the level stays where it is. */
static void
descend(bt_de_boor_window_t *window, int level, double t)
{
    for (int i = 0; i < window->degree - level; i++) {
        double low = window->knots[i + level], high = window->knots[i + window->degree];
        window->points[i] =
            bt_weighted_lerp(window->points[i], window->points[i + 1], (t - low) / (high - low));
    }
}

/* The derivative whose order is the number of levels left: each is a divided difference. */
static bt_weighted_t
differentiate(const bt_de_boor_window_t *window, int level)
{
    int degree = window->degree;
    bt_weighted_t p[BATTEN_MAX_DEGREE + 1];
    memcpy(p, window->points, (size_t)(degree - level + 1) * sizeof *p);
    for (int factor = degree; level < degree; level++, factor--) {
        for (int i = 0; i < degree - level; i++) {
            double rate = factor / (window->knots[i + degree] - window->knots[i + level]);
            p[i] = (bt_weighted_t){(p[i + 1].x - p[i].x) * rate, (p[i + 1].y - p[i].y) * rate,
                                   (p[i + 1].z - p[i].z) * rate, (p[i + 1].w - p[i].w) * rate};
        }
    }
    return p[0];
}

void
bt_window_evaluate(bt_de_boor_window_t *window, double t, int order, bt_weighted_t *result)
{
    for (int level = 0; level < window->degree; level++) {
        if (window->degree - level <= order)
            result[window->degree - level] = differentiate(window, level);
        descend(window, level, t);
    }
    result[0] = window->points[0];
}

/* Leibniz's rule on w C, solved for C (Piegl and Tiller, The NURBS Book, eq. 4.8). */
void
bt_window_derivatives(bt_de_boor_window_t *window, double t, int order, bt_point_t *result)
{
    int nonzero = order < window->degree ? order : window->degree;
    bt_weighted_t a[BATTEN_MAX_DEGREE + 1];
    bt_window_evaluate(window, t, nonzero, a);

    for (int k = 0; k <= order; k++) {
        bt_point_t sum = k <= nonzero ? (bt_point_t){a[k].x, a[k].y, a[k].z} : bt_xy(0, 0);
        double binomial = 1;
        for (int i = 1; i <= k && i <= nonzero; i++) {
            binomial = binomial * (k - i + 1) / i;
            sum = bt_add_scaled(sum, result[k - i], -binomial * a[i].w);
        }
        result[k] = bt_unweighted((bt_weighted_t){sum.x, sum.y, sum.z, a[0].w});
    }
}

void
bt_window_to_bezier(bt_de_boor_window_t *window)
{
    int degree = window->degree;
    const double *knots = window->knots;
    double start = knots[degree - 1], end = knots[degree];

    for (int level = 0; knots[0] < start && level < degree - 1; level++)
        descend(window, level, start);
    for (int level = 1; knots[2 * degree - 1] > end && level < degree; level++)
        for (int i = degree; i > level; i--)
            window->points[i] =
                bt_weighted_lerp(window->points[i - 1], window->points[i],
                                 (end - start) / (knots[degree + i - level] - start));
}
