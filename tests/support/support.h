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

/* Converts the file @name in testdata/ to @format, and stores a hash of the bytes in @digest.
 * @settings is NULL, or option names and values in turn, up to a NULL name. This one asserts
 * nothing, so any thread may call it. */
batten_status_t convert_testdata(const char *name, const char *format, const char *const *settings,
                                 uint64_t *digest);

/* Calls @check with the name, such as "svg/badge.svg", of each document in testdata/. */
void for_each_testdata(void (*check)(const char *name));

#endif
