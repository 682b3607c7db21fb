#include <batten/cairo.h>

#include "arrange/arrange.h"
#include "render/layout.h"
#include "render/vector/vector.h"

static bt_medium_t
medium_of(cairo_t *cairo)
{
    switch (cairo_surface_get_type(cairo_get_target(cairo))) {
    case CAIRO_SURFACE_TYPE_PDF:
        return BT_MEDIUM_PDF;
    case CAIRO_SURFACE_TYPE_PS:
        return BT_MEDIUM_POSTSCRIPT;
    case CAIRO_SURFACE_TYPE_SVG:
    case CAIRO_SURFACE_TYPE_RECORDING:
        return BT_MEDIUM_VECTORS;
    default:
        return BT_MEDIUM_PIXELS;
    }
}

static bt_placement_t
place_on(cairo_t *cairo, const batten_options_t *options, const bt_page_t *page)
{
    cairo_matrix_t m;
    cairo_get_matrix(cairo, &m);
    bt_placement_t placement =
        bt_place_on_paper(options, page, (bt_matrix_t){m.xx, m.yx, m.xy, m.yy, m.x0, m.y0});

    bt_box_t seen = BT_EMPTY_BOX;
    cairo_identity_matrix(cairo);
    cairo_clip_extents(cairo, &seen.low.x, &seen.low.y, &seen.high.x, &seen.high.y);
    cairo_set_matrix(cairo, &m);
    placement.window = bt_box_intersect(placement.window, seen);

    if (medium_of(cairo) == BT_MEDIUM_PIXELS) {
        double x_scale, y_scale;
        cairo_surface_get_device_scale(cairo_get_target(cairo), &x_scale, &y_scale);
        placement.resolution = bt_max(x_scale, y_scale);
        placement.tolerance =
            bt_picture_tolerance(options, BT_TARGET_RASTER) / placement.resolution;
    }
    return placement;
}

static batten_status_t
draw_page(bt_context_t *context, const bt_document_t *arranged, size_t index, cairo_t *cairo,
          double *width, double *height)
{
    if (index >= arranged->pages.count)
        return bt_fail(context, BATTEN_ERROR_ARGUMENT, 0, "there is no page %zu: the last is %zu",
                       index, arranged->pages.count - 1);
    const bt_page_t *page = bt_document_page(arranged, index);
    if (width)
        *width = bt_page_rect(page).width;
    if (height)
        *height = bt_page_rect(page).height;
    if (!cairo)
        return BATTEN_OK;
    if (cairo_status(cairo))
        return bt_fail(context, BATTEN_ERROR_ARGUMENT, 0, "the Cairo context has failed: %s",
                       cairo_status_to_string(cairo_status(cairo)));
    bt_placement_t placement = place_on(cairo, context->options, page);
    if (bt_box_is_empty(placement.window))
        return BATTEN_OK;
    bt_vector_device_t device = {.base.context = context, .medium = medium_of(cairo)};
    batten_status_t status = bt_vector_draw(&device, cairo, page, &placement);
    bt_vector_device_release(&device);
    return status;
}

batten_status_t
batten_document_draw(const batten_document_t *document, size_t page,
                     const batten_options_t *options, cairo_t *cairo, double *width, double *height,
                     batten_error_t *error)
{
    bt_context_t context;
    bt_document_t *arranged = NULL;
    bt_context_init(&context, options, document->name);
    context.budget.stored_size = document->stored_size;
    batten_status_t status = bt_arrange(&context, document, BT_TARGET_VECTOR, &arranged);
    if (!status)
        status = draw_page(&context, arranged, page, cairo, width, height);
    batten_document_destroy(arranged);
    return bt_context_finish(&context, status, error);
}
