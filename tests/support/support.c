#include "tests/support/support.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

/* FNV-1a. */
static batten_status_t
add_to_digest(void *closure, const void *data, size_t size)
{
    uint64_t *digest = closure;
    for (size_t i = 0; i < size; i++)
        *digest = (*digest ^ ((const unsigned char *)data)[i]) * 0x100000001b3U;
    return BATTEN_OK;
}

batten_status_t
convert_testdata(const char *name, const char *format, const char *const *settings,
                 uint64_t *digest)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/testdata/%s", getenv("BATTEN_SOURCE"), name);
    batten_options_t *options = batten_options_create();
    batten_status_t status = options ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (; !status && settings && settings[0]; settings += 2)
        status = batten_options_set(options, settings[0], settings[1], NULL);

    batten_document_t *document = NULL;
    *digest = 0xcbf29ce484222325U;
    if (!status)
        status = batten_document_read_file(path, options, &document, NULL);
    if (!status && strcmp(format, "info") == 0)
        status = batten_document_describe(document, "json", add_to_digest, digest, NULL);
    else if (!status)
        status = batten_document_write(document, format, options, add_to_digest, digest, NULL);
    batten_document_destroy(document);
    batten_options_destroy(options);
    return status;
}

void
for_each_testdata(void (*check)(const char *name))
{
    static const char *const extensions[] = {"svg", "xml", "json", "igs", "step", "dxf", "curves"};
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++) {
        char pattern[4096];
        size_t folder =
            (size_t)snprintf(pattern, sizeof pattern, "%s/testdata/", getenv("BATTEN_SOURCE"));
        snprintf(pattern + folder, sizeof pattern - folder, "*/*.%s", extensions[i]);
        glob_t found;
        assert_int_equal(glob(pattern, 0, NULL, &found), 0);
        for (size_t j = 0; j < found.gl_pathc; j++)
            check(found.gl_pathv[j] + folder);
        globfree(&found);
    }
}
