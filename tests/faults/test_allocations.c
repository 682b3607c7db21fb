/* Fails the library's allocations one at a time. Each run must end in BATTEN_ERROR_MEMORY or give
 * the usual bytes; under AddressSanitizer it must also leak nothing.
 *
 * The linker sends calls here. Arenas, arrays and planes are wrapped beside malloc(), because most
 * of their calls never reach it. On small inputs every call fails in turn. To reach the rest of the
 * code quickly, each place in it then fails the first, second and tenth time that it is reached,
 * and once over all the files.
 */
#include "tests/support/support.h"

#include "base/array.h"
#include "base/map.h"
#include "diffusion/planes.h"

enum {
    SITES = 1 << 14
};

static struct {
    const void *address;
    int calls;  /* in this run */
    int failed; /* a bit for each count of calls at which it has been made to fail */
} sites[SITES];

static bool is_armed, has_failed;
static const void *last_failure; /* for addr2line */
static bool fails_every_call;
static size_t calls_so_far, doomed_call; /* in this run */

static bool
is_new_at_site(const void *address)
{
    size_t i = (uintptr_t)address % SITES;
    while (sites[i].address && sites[i].address != address)
        i = (i + 1) % SITES;
    sites[i].address = address;
    int calls = ++sites[i].calls;
    if ((calls > 2 && calls != 10) || sites[i].failed & 1 << calls)
        return false;
    sites[i].failed |= 1 << calls;
    return true;
}

static bool
should_fail(const void *address)
{
    if (!is_armed || has_failed)
        return false;
    last_failure = address;
    return has_failed = fails_every_call ? ++calls_so_far == doomed_call : is_new_at_site(address);
}

/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses): the linker's names */
#define WRAP(type, name, parameters, arguments)                                                    \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        return should_fail(__builtin_return_address(0)) ? 0 : __real_##name arguments;             \
    }

/* clang-format off */
WRAP(void *, malloc, (size_t size), (size))
WRAP(void *, calloc, (size_t count, size_t size), (count, size))
WRAP(void *, realloc, (void *old, size_t size), (old, size))
WRAP(void *, bt_arena_alloc, (bt_arena_t *a, size_t n, size_t size), (a, n, size))
WRAP(void *, bt_arena_copy, (bt_arena_t *a, const void *p, size_t n, size_t size), (a, p, n, size))
WRAP(char *, bt_arena_text, (bt_arena_t *a, const char *text, size_t n), (a, text, n))
WRAP(char *, bt_arena_string, (bt_arena_t *a, const char *text), (a, text))
WRAP(bool, bt_array_reserve, (bt_array_t *a, size_t n, size_t size), (a, n, size))
WRAP(bool, bt_array_append, (bt_array_t *a, const void *p, size_t n, size_t size), (a, p, n, size))
WRAP(void **, bt_map_slot, (bt_map_t *map, const void *key, size_t size), (map, key, size))
WRAP(void *, bt_alloc_plane, (size_t count, size_t size), (count, size))
WRAP(void *, bt_arena_plane, (bt_arena_t *a, size_t count, size_t size), (a, count, size))
/* clang-format on */
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */

static int mistakes;

static void
arm(void)
{
    for (size_t i = 0; i < SITES; i++)
        sites[i].calls = 0;
    calls_so_far = 0;
    doomed_call++;
    has_failed = false;
    is_armed = true;
}

static void
fail_in_turn(const char *name, const char *format, const char *option, const char *value)
{
    const char *const settings[] = {"threads", "1", "width", "40", option, value, NULL};
    uint64_t usual, digest;
    batten_status_t expected = convert_testdata(name, format, settings, &usual);
    doomed_call = 0;
    do {
        arm();
        batten_status_t status = convert_testdata(name, format, settings, &digest);
        is_armed = false;
        if (status != BATTEN_ERROR_MEMORY && (status != expected || digest != usual)) {
            print_error("%s to %s: status %d after a failure at %p\n", name, format, status,
                        last_failure);
            mistakes++;
        }
    } while (has_failed);
}

static void
check_file(const char *name)
{
    static const char *const formats[] = {"info", "png", "pdf",  "eps",  "svg", "xml",
                                          "json", "csv", "iges", "step", "dxf", "curve-set"};
    for (size_t i = 0; i < BT_COUNT(formats); i++)
        fail_in_turn(name, formats[i], NULL, NULL);
}

static void
every_call_fails_in_turn_on_small_inputs(void **state)
{
    (void)state;
    static const char *const runs[][2] = {
        {"svg/badge.svg", "png"},         {"svg/badge.svg", "pdf"},    {"svg/badge.svg", "svg"},
        {"iges/cam.igs", "dxf"},          {"dxf/bracket.dxf", "info"}, {"json/saddle.json", "iges"},
        {"diffusion/leaf.curves", "png"}, {"step/stand.step", "step"},
    };
    mistakes = 0;
    fails_every_call = true;
    check_file("splines/circle.xml");
    for (size_t i = 0; i < BT_COUNT(runs); i++)
        fail_in_turn(runs[i][0], runs[i][1], NULL, NULL);
    fails_every_call = false;
    assert_int_equal(mistakes, 0);
}

static void
every_reader_and_writer_survives(void **state)
{
    (void)state;
    mistakes = 0;
    for_each_testdata(check_file);
    assert_int_equal(mistakes, 0);
}

static void
every_stage_survives(void **state)
{
    (void)state;
    static const char *const runs[][4] = {
        {"json/saddle.json", "png", "surfaces", "shaded"},
        {"json/saddle.json", "png", "surfaces", "wire"},
        {"json/saddle.json", "png", "surfaces", "points"},
        {"json/saddle.json", "svg", "perspective", NULL},
        {"json/saddle.json", "svg", "keep-splines", NULL},
        {"json/saddle.json", "svg", "show", "control,hull,knots,comb,frames,deboor=0.5"},
        {"json/saddle.json", "pdf", "tile", NULL},
        {"json/saddle.json", "pdf", "marks", NULL},
        {"step/bearing-block.step", "dxf", "hidden", "dashed"},
        {"step/bearing-block.step", "svg", "section", "x=0"},
        {"step/bearing-block.step", "dxf", "section", "z=7:21:7"},
        {"step/bearing-block.step", "svg", "views", "front,top,iso"},
        {"dxf/bracket.dxf", "svg", "join", "0.1"},
        {"dxf/bracket.dxf", "svg", "layers", "-NOTES"},
        {"dxf/bracket.dxf", "dxf", "dxf-version", "R12"},
        {"svg/badge.svg", "png", "diffuse", NULL},
        {"svg/badge.svg", "pdf", "max-work", "5M"},
        {"svg/badge.svg", "svg", "text-as-paths", NULL},
    };
    mistakes = 0;
    for (size_t i = 0; i < BT_COUNT(runs); i++)
        fail_in_turn(runs[i][0], runs[i][1], runs[i][2], runs[i][3]);
    assert_int_equal(mistakes, 0);
}

static batten_status_t
count_curves(void *closure, const batten_curve_t *const *curves, size_t count, bool closed)
{
    (void)curves;
    *(size_t *)closure += count + closed;
    return BATTEN_OK;
}

/* Passes a curve through each edit in turn, and adds up the sizes of the results. */
static batten_status_t
use_toolkit(size_t *size)
{
    static const char text[] = "x;y\n0;0\n40;-8\n80;12\n66;48\n38;21\n9;44\n0;0\n";
    batten_table_t *table;
    batten_point_t points[7];
    batten_status_t status =
        batten_table_read_memory(text, sizeof text - 1, "table", NULL, &table, NULL);
    for (size_t i = 0; !status && i < BT_COUNT(points); i++)
        points[i] =
            (batten_point_t){batten_table_value(table, i, 0), batten_table_value(table, i, 1), 0};
    batten_table_destroy(table);

    batten_curve_t *c[12] = {0};
    const batten_curve_t *const *chain = (const batten_curve_t *const *)c;
    status = status ? status
                    : batten_curve_interpolate(BATTEN_METHOD_PERIODIC, points, NULL, 7, NULL, NULL,
                                               &c[0], NULL);
    status = status ? status : batten_curve_approximate(points, 7, 0.5, 1.5, &c[1], NULL);
    status =
        status ? status : batten_curves_join(chain, 2, true, BATTEN_CONTINUITY_C2, &c[2], NULL);
    status = status ? status : batten_curve_trim(c[0], 10, 200, &c[3], NULL);
    status = status ? status : batten_curve_extend(c[3], 2, 3, false, &c[4], NULL);
    status = status ? status : batten_curve_elevate(c[4], 6, &c[5], NULL);
    status = status ? status : batten_curve_reduce(c[5], 2, 0.1, &c[6], NULL);
    status = status ? status : batten_curve_refine(c[6], &c[7], NULL);
    status = status ? status : batten_curve_simplify(c[7], 0.5, 1, &c[8], NULL);
    status = status ? status : batten_curve_by_length(c[8], 0.1, &c[9], NULL);
    status = status ? status : batten_curve_remove_knots(c[9], 0.1, &c[10], NULL);
    status = status ? status : batten_curve_beta_spline(points, 6, 2, 1, true, &c[11], NULL);
    status = status ? status
                    : batten_curves_offset(chain + 1, 1, false, 9, 0.1, count_curves, size, NULL);
    for (size_t i = 0; i < BT_COUNT(c); i++) {
        *size += c[i] ? batten_curve_count(c[i]) : 0;
        batten_curve_destroy(c[i]);
    }
    return status;
}

static void
the_toolkit_survives(void **state)
{
    (void)state;
    size_t usual = 0;
    assert_ok(use_toolkit(&usual));
    do {
        size_t size = 0;
        arm();
        batten_status_t status = use_toolkit(&size);
        is_armed = false;
        assert_true(status == BATTEN_ERROR_MEMORY || (status == BATTEN_OK && size == usual));
    } while (has_failed);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_call_fails_in_turn_on_small_inputs),
        cmocka_unit_test(the_toolkit_survives),
        cmocka_unit_test(every_reader_and_writer_survives),
        cmocka_unit_test(every_stage_survives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
