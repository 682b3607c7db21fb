/* Numbers as text, against the C library in its own locale. */
#include "tests/support/support.h"

#include "base/arena.h"
#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double
random_number(uint64_t *seed)
{
    return random_between(seed, -1, 1) * pow(10, round(random_between(seed, -30, 30)));
}

static void
parsing_rounds_as_strtod_does(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 50000; i++) {
        char text[80];
        snprintf(text, sizeof text, i % 2 ? "%.*e" : "%.*f", i % 23, random_number(&seed));
        const char *cursor = text;
        double value = NAN;
        assert_true(bt_parse_number(&cursor, &value));
        assert_true(value == strtod(text, NULL) && !*cursor);
    }
}

static void
parsing_stops_where_the_number_does(void **state)
{
    (void)state;
    const char *const cases[][2] = {{"2em", "em"}, {"1.5.5", ".5"}, {"5.-3", "-3"}, {"1e+", "e+"}};
    double value;
    for (size_t i = 0; i < BT_COUNT(cases); i++) {
        const char *cursor = cases[i][0];
        assert_true(bt_parse_number(&cursor, &value));
        assert_string_equal(cursor, cases[i][1]);
    }
    const char *const others[] = {"", ".", "-", "e5", "nan", "inf", "1e999"};
    for (size_t i = 0; i < BT_COUNT(others); i++)
        assert_false(bt_parse_number(&(const char *){others[i]}, &value));
}

static void
exact_text_reads_back_the_same(void **state)
{
    (void)state;
    uint64_t seed = 2;
    char text[BT_NUMBER_SIZE];
    for (int i = 0; i < 50000; i++) {
        double value = random_number(&seed);
        bt_format_exact(text, value);
        assert_true(strtod(text, NULL) == value);
    }
    for (int power = -60; power <= 60; power++) {
        bt_format_exact(text, ldexp(1, power));
        assert_true(strtod(text, NULL) == ldexp(1, power));
    }
    bt_format_exact(text, 0.1 + 0.2);
    assert_string_equal(text, "0.30000000000000004");
    bt_format_exact(text, 0.1);
    assert_string_equal(text, "0.1");
}

static void
fixed_text_is_rounded_and_trimmed(void **state)
{
    (void)state;
    char text[BT_NUMBER_SIZE];
    bt_format_fixed(text, -12.3456, 3);
    assert_string_equal(text, "-12.346");
    bt_format_fixed(text, 99.9999, 2);
    assert_string_equal(text, "100");
    bt_format_fixed(text, -0.0001, 2);
    assert_string_equal(text, "0");
    bt_format_fixed(text, 1e300, 5);
    assert_true(strtod(text, NULL) == 1e300);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parsing_rounds_as_strtod_does),
        cmocka_unit_test(parsing_stops_where_the_number_does),
        cmocka_unit_test(exact_text_reads_back_the_same),
        cmocka_unit_test(fixed_text_is_rounded_and_trimmed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
