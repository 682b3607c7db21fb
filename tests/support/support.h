/* What the cmocka tests share. Whatever goes wrong in here fails the test. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <batten/batten.h>

/* cmocka's own comparison is in single precision. */
#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, __FILE__, __LINE__)
#define assert_point_near(actual, expected, tolerance)                                             \
    check_point_near(actual, expected, tolerance, __FILE__, __LINE__)
#define assert_ok(status) assert_int_equal(status, BATTEN_OK)

void check_near(double actual, double expected, double tolerance, const char *file, int line);
void check_point_near(batten_point_t actual, batten_point_t expected, double tolerance,
                      const char *file, int line);

/* Uniform from @low to @high, by splitmix64 on *@seed. */
double random_between(uint64_t *seed, double low, double high);

/* A curve in a box of 1000, of degree 1 to 9: rational or not, clamped or not, with uneven and
 * repeated knots. The caller destroys it. */
batten_curve_t *random_curve(uint64_t *seed);

#endif
