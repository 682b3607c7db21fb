/* Draws any file into a cairo_t of its own, tilted on a desk: canvas IN OUT.png
 *
 *     cc canvas.c $(pkg-config --cflags --libs batten cairo) -o canvas
 */
#include <batten/batten.h>
#include <batten/cairo.h>

#include <stdio.h>

enum {
    SIDE = 600
};

static batten_status_t
draw_on_desk(cairo_t *cairo, const batten_document_t *document, batten_error_t *error)
{
    double width, height;
    batten_status_t status = batten_document_draw(document, 0, NULL, NULL, &width, &height, error);
    if (status)
        return status;

    cairo_set_source_rgb(cairo, 0.35, 0.45, 0.4);
    cairo_paint(cairo);

    double scale = 0.8 * SIDE / (width > height ? width : height);
    cairo_translate(cairo, SIDE / 2.0, SIDE / 2.0);
    cairo_rotate(cairo, -0.1);
    cairo_scale(cairo, scale, scale);
    cairo_translate(cairo, -width / 2, -height / 2);
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_rectangle(cairo, 0, 0, width, height);
    cairo_fill(cairo);
    return batten_document_draw(document, 0, NULL, cairo, NULL, NULL, error);
}

int
main(int argc, char **argv)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, SIDE, SIDE);
    cairo_t *cairo = cairo_create(surface);
    batten_document_t *document = NULL;
    batten_error_t error = {.message = "usage: canvas IN OUT.png"};

    bool failed = argc != 3 || batten_document_read_file(argv[1], NULL, &document, &error) ||
                  draw_on_desk(cairo, document, &error);
    cairo_status_t saved =
        failed ? CAIRO_STATUS_SUCCESS : cairo_surface_write_to_png(surface, argv[2]);
    if (failed || saved)
        fprintf(stderr, "canvas: %s\n", failed ? error.message : cairo_status_to_string(saved));

    batten_document_destroy(document);
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    return failed || saved;
}
