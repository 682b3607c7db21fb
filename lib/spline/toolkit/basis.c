#include "spline/toolkit/measure.h"

/* The Cox-de Boor recurrence, for only the functions that are not zero on the span. */
size_t
batten_curve_basis(const batten_curve_t *curve, double t, double values[BATTEN_MAX_DEGREE + 1])
{
    t = bt_clamp(t, bt_curve_first_parameter(curve), bt_curve_last_parameter(curve));
    size_t degree = (size_t)curve->degree, span = bt_curve_find_span(curve, t);
    double behind[BATTEN_MAX_DEGREE + 1], ahead[BATTEN_MAX_DEGREE + 1];
    values[0] = 1;
    for (size_t order = 1; order <= degree; order++) {
        behind[order] = t - bt_curve_knot(curve, span + 1 - order);
        ahead[order] = bt_curve_knot(curve, span + order) - t;
        double carried = 0;
        for (size_t i = 0; i < order; i++) {
            double share = values[i] / (ahead[i + 1] + behind[order - i]);
            values[i] = carried + ahead[i + 1] * share;
            carried = behind[order - i] * share;
        }
        values[order] = carried;
    }

    if (curve->weights) {
        double sum = 0;
        for (size_t i = 0; i <= degree; i++) {
            values[i] *= curve->weights[span - degree + i];
            sum += values[i];
        }
        for (size_t i = 0; i <= degree; i++)
            values[i] /= sum;
    }
    return span - degree;
}

double
batten_curve_basis_function(const batten_curve_t *curve, size_t index, double t)
{
    size_t degree = (size_t)curve->degree;
    double values[BATTEN_MAX_DEGREE + 1] = {0};
    if (curve->weights ||
        (t >= bt_curve_first_parameter(curve) && t <= bt_curve_last_parameter(curve))) {
        size_t first = batten_curve_basis(curve, t, values);
        return index >= first && index <= first + degree ? values[index - first] : 0;
    }

    double knots[BATTEN_MAX_DEGREE + 2];
    for (size_t i = 0; i <= degree + 1; i++)
        knots[i] = bt_curve_knot(curve, index + i);
    for (size_t i = 0; i <= degree; i++)
        values[i] = t >= knots[i] && t < knots[i + 1];
    for (size_t order = 1; order <= degree; order++) {
        for (size_t i = 0; i + order <= degree; i++) {
            const double *k = &knots[i];
            double rising = values[i] > 0 ? values[i] * (t - k[0]) / (k[order] - k[0]) : 0;
            double falling =
                values[i + 1] > 0 ? values[i + 1] * (k[order + 1] - t) / (k[order + 1] - k[1]) : 0;
            values[i] = rising + falling;
        }
    }
    return values[0];
}
