/* A host program in a decimal-comma locale reads and writes the same bytes. The locale is compiled
 * by make, in the folder that BATTEN_LOCALES names. */
#include "tests/support/support.h"

#include <locale.h>
#include <stdlib.h>

static const char comma_locale[] = "de_DE.ISO-8859-1";

static void
check_file(const char *name)
{
    static const char *const formats[] = {"info", "png",  "pdf",  "eps", "svg", "xml",
                                          "json", "iges", "step", "csv", "dxf", "curve-set"};
    const char *const settings[] = {"width", "60.5", "dpi", "96", NULL};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        uint64_t usual, digest;
        setlocale(LC_ALL, "C");
        batten_status_t expected = convert_testdata(name, formats[i], settings, &usual);
        setlocale(LC_ALL, comma_locale);
        assert_int_equal(convert_testdata(name, formats[i], settings, &digest), expected);
        if (digest != usual)
            fail_msg("%s to %s differs", name, formats[i]);
    }
}

static void
the_locale_does_not_change_the_output(void **state)
{
    (void)state;
    const char *folder = getenv("BATTEN_LOCALES");
    if (folder)
        setenv("LOCPATH", folder, 1);
    if (!setlocale(LC_ALL, comma_locale))
        skip();
    assert_string_equal(localeconv()->decimal_point, ",");
    for_each_testdata(check_file);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_locale_does_not_change_the_output)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
