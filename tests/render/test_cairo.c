/* Drawing into a caller's own context. */
#include "tests/support/support.h"

#include <batten/cairo.h>
#include <string.h>

static const char source[] =
    "<svg xmlns='http://www.w3.org/2000/svg' width='40' height='20'>"
    "<rect x='10' y='5' width='100' height='10' fill='red'/>"
    "<filter id='f' x='0' y='0' width='1' height='1'><feFlood flood-color='blue'/></filter>"
    "<rect width='5' height='5' filter='url(#f)'/></svg>";

static int
read_document(void **state)
{
    batten_document_t *document;
    assert_ok(batten_document_read_memory(source, strlen(source), "test", NULL, &document, NULL));
    *state = document;
    return 0;
}

static int
destroy_document(void **state)
{
    batten_document_destroy(*state);
    return 0;
}

static cairo_t *
create_context(void)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 100, 100);
    cairo_t *cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    return cairo;
}

static uint32_t
pixel_at(cairo_t *cairo, int x, int y)
{
    cairo_surface_t *surface = cairo_get_target(cairo);
    uint32_t pixel;
    cairo_surface_flush(surface);
    memcpy(&pixel, cairo_image_surface_get_data(surface) + 4 * (100 * y + x), sizeof pixel);
    return pixel;
}

static void
follows_the_matrix_and_keeps_the_state(void **state)
{
    cairo_t *cairo = create_context();
    cairo_translate(cairo, 10, 20);
    cairo_scale(cairo, 2, 2);
    cairo_set_line_width(cairo, 7);
    assert_ok(batten_document_draw(*state, 0, NULL, cairo, NULL, NULL, NULL));

    assert_int_equal(pixel_at(cairo, 30, 30), 0xffff0000);
    assert_int_equal(pixel_at(cairo, 29, 30), 0);
    assert_int_equal(pixel_at(cairo, 89, 49), 0xffff0000);
    assert_int_equal(pixel_at(cairo, 90, 49), 0); /* past the page */
    assert_int_equal(pixel_at(cairo, 19, 29), 0xff0000ff);
    assert_int_equal(pixel_at(cairo, 20, 29), 0);

    cairo_matrix_t matrix;
    cairo_get_matrix(cairo, &matrix);
    assert_true(matrix.xx == 2 && matrix.y0 == 20 && cairo_get_line_width(cairo) == 7);
    cairo_destroy(cairo);
}

static void
zooms_past_the_range_of_cairo(void **state)
{
    cairo_t *cairo = create_context();
    cairo_translate(cairo, 50, 50);
    cairo_scale(cairo, 1e7, 1e7);
    cairo_translate(cairo, -10, -15);
    assert_ok(batten_document_draw(*state, 0, NULL, cairo, NULL, NULL, NULL));
    assert_int_equal(pixel_at(cairo, 50, 49), 0xffff0000);
    assert_int_equal(pixel_at(cairo, 49, 49), 0);
    assert_int_equal(pixel_at(cairo, 50, 50), 0);
    cairo_destroy(cairo);
}

static void
measures_without_a_context(void **state)
{
    double width, height;
    assert_ok(batten_document_draw(*state, 0, NULL, NULL, &width, &height, NULL));
    assert_near(width, 40, 1e-9);
    assert_near(height, 20, 1e-9);
}

static void
refuses_a_missing_page_and_a_failed_context(void **state)
{
    cairo_t *cairo = create_context();
    assert_int_equal(batten_document_draw(*state, 1, NULL, cairo, NULL, NULL, NULL),
                     BATTEN_ERROR_ARGUMENT);
    cairo_scale(cairo, 0, 0);
    assert_int_equal(batten_document_draw(*state, 0, NULL, cairo, NULL, NULL, NULL),
                     BATTEN_ERROR_ARGUMENT);
    cairo_destroy(cairo);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(follows_the_matrix_and_keeps_the_state),
        cmocka_unit_test(zooms_past_the_range_of_cairo),
        cmocka_unit_test(measures_without_a_context),
        cmocka_unit_test(refuses_a_missing_page_and_a_failed_context),
    };
    return cmocka_run_group_tests(tests, read_document, destroy_document);
}
