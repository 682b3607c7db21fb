/* Polyline CSV: the curves of spline JSON, flattened. */
#include "formats/format.h"
#include "model/contours.h"
#include "spline/flatten.h"

typedef struct {
    bt_context_t *context;
    bt_output_t *output;
    double tolerance;
    int decimals;
    size_t curve;
} writer_t;

static batten_status_t
write_vertex(void *closure, bt_point_t point, double t)
{
    (void)t;
    writer_t *w = closure;
    if (!bt_is_finite(point))
        return bt_fail(w->context, BATTEN_ERROR_INPUT, 0, "a coordinate is too large");
    const double coordinates[] = {point.x, point.y, point.z};
    bt_output_fixed(w->output, (double)w->curve, 0);
    for (size_t i = 0; i < BT_COUNT(coordinates); i++) {
        bt_output_string(w->output, ",");
        bt_output_fixed(w->output, coordinates[i], w->decimals);
    }
    bt_output_string(w->output, "\n");
    return w->output->status ? w->output->status : bt_spend(w->context, BT_ON_SEGMENTS, 1, 0);
}

static batten_status_t
write_contour(void *closure, const batten_contour_t *contour)
{
    writer_t *w = closure;
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < contour->chain.count; i++, w->curve++)
        status = bt_flatten_curve(&contour->chain.curves[i], w->tolerance, write_vertex, w);
    return status;
}

batten_status_t
bt_csv_write(bt_context_t *context, const bt_document_t *document, bt_output_t *output)
{
    bt_page_t page = bt_geometry_page(document);
    double tolerance = bt_geometry_tolerance(context->options, &page);

    /* Rounding takes a millionth of the tolerance, which the flattening leaves for it. */
    writer_t w = {context, output, tolerance * (1 - 1e-6),
                  .decimals = (int)bt_clamp(ceil(6 - log10(tolerance)), 10, 17)};
    bt_output_string(output, "curve,x,y,z\n");
    batten_status_t status = bt_warn_of_losses(context, document);
    return status ? status : bt_visit_contours(document, write_contour, &w);
}
