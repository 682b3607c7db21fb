/* Makes a business card in memory and writes it: card OUT.pdf
 *
 *     cc card.c $(pkg-config --cflags --libs batten) -o card
 */
#include <batten/batten.h>

#include <stdio.h>

static batten_status_t
draw_flourish(batten_document_t *card, batten_error_t *error)
{
    static const batten_point_t points[] = {
        {8, 22, 0}, {22, 2, 0}, {36, 36, 0}, {58, 6, 0}, {77, 18, 0},
    };
    batten_curve_t *curve;
    batten_status_t status = batten_curve_create(3, points, 5, NULL, NULL, &curve, error);
    if (!status)
        status = batten_document_set_style(card, "stroke", "teal", error);
    if (!status)
        status = batten_document_set_style(card, "stroke-width", "1.2", error);
    if (!status)
        status =
            batten_document_add_contour(card, &(const batten_curve_t *){curve}, 1, false, error);
    batten_curve_destroy(curve);
    return status;
}

int
main(int argc, char **argv)
{
    batten_error_t error = {.message = "usage: card OUT.pdf"};
    batten_document_t *card = argc == 2 ? batten_document_create() : NULL;
    bool failed = !card || batten_document_add_page(card, 85, 55, "mm", &error) ||
                  draw_flourish(card, &error) ||
                  batten_document_add_text(card, 8, 44, "Lofting and fairing", NULL, &error) ||
                  batten_document_write_file(card, argv[1], NULL, &error);
    if (failed)
        fprintf(stderr, "card: %s\n", error.message);
    batten_document_destroy(card);
    return failed;
}
