#include "tests/support/support.h"

#include <math.h>

void
check_near(double actual, double expected, double tolerance, const char *file, int line)
{
    if (fabs(actual - expected) <= tolerance)
        return;
    print_error("%.17g is not within %g of %.17g\n", actual, tolerance, expected);
    _fail(file, line);
}

void
check_point_near(batten_point_t actual, batten_point_t expected, double tolerance, const char *file,
                 int line)
{
    check_near(actual.x, expected.x, tolerance, file, line);
    check_near(actual.y, expected.y, tolerance, file, line);
    check_near(actual.z, expected.z, tolerance, file, line);
}

double
random_between(uint64_t *seed, double low, double high)
{
    uint64_t z = *seed += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return low + (high - low) * (double)((z ^ (z >> 31)) >> 11) * 0x1p-53;
}

batten_curve_t *
random_curve(uint64_t *seed)
{
    int degree = (int)random_between(seed, 1, 10);
    int count = degree + (int)random_between(seed, 1, 8);
    bool rational = random_between(seed, 0, 1) < 0.5, clamped = random_between(seed, 0, 1) < 0.5;

    batten_point_t points[20];
    double weights[20], knots[32] = {-3};
    for (int i = 0; i < count; i++) {
        points[i].x = random_between(seed, 0, 1000);
        points[i].y = random_between(seed, 0, 1000);
        points[i].z = random_between(seed, 0, 1000);
        weights[i] = exp(random_between(seed, -1.5, 1.5));
    }
    for (int i = 1; i <= count + degree; i++) {
        bool is_outer = i <= degree || i > count;
        bool repeats = is_outer ? clamped : degree > 1 && i < count && i == degree + 2;
        knots[i] = knots[i - 1] + (repeats ? 0 : random_between(seed, 0.1, 2));
    }

    batten_curve_t *curve = NULL;
    assert_ok(batten_curve_create(degree, points, (size_t)count, rational ? weights : NULL, knots,
                                  &curve, NULL));
    return curve;
}
