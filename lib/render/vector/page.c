/* A page: where it lies on the device, and the start of the walk over it. */
#include "arrange/arrange.h"
#include "render/layout.h"
#include "render/vector/cairo_backend.h"
#include "render/vector/plotter.h"

#define PRINT_DPI 300.0
#define FEWEST_PAGE_PIXELS 1024.0 /* along a page, so that a small one bears enlarging */
#define LARGEST_IMAGE 12e6        /* pixels */
#define LONGEST_IMAGE 30000.0

#define HEAVY_SHARE 0.006 /* of the limit on work */

bt_placement_t
bt_place_on_paper(const batten_options_t *options, const bt_page_t *page, bt_matrix_t matrix)
{
    bt_rect_t rect = bt_page_rect(page);
    double px = bt_matrix_stretch(matrix);
    double pixels = bt_max(bt_max(options->dpi, PRINT_DPI) / 96,
                           FEWEST_PAGE_PIXELS / bt_max(rect.width, rect.height));
    return (bt_placement_t){
        .matrix = matrix,
        .window = bt_matrix_box(matrix, rect),
        .tolerance = px * bt_picture_tolerance(options, BT_TARGET_VECTOR),
        .resolution = pixels / px,
    };
}

double
bt_fallback_resolution(const bt_context_t *context, const bt_placement_t *placement, bt_box_t box)
{
    bt_rect_t rect = bt_box_rect(box);
    double most = bt_min(LARGEST_IMAGE, bt_limit(context, BT_ON_AREA) / 4);
    double scale = bt_min(sqrt(most / (rect.width * rect.height)), placement->resolution);
    return bt_min(LONGEST_IMAGE / bt_max(rect.width, rect.height), scale);
}

static batten_status_t
draw_root(const void *closure)
{
    const bt_state_t *paper = closure;
    const bt_page_t *page = bt_vector_of(paper)->page;
    bt_state_t state = *paper;
    state.matrix = bt_matrix_multiply(paper->matrix, bt_page_matrix(page, BT_UNIT_PX));
    return bt_render_group(page->root, state);
}

static batten_status_t
walk_page(bt_vector_device_t *device, const bt_page_t *page, const bt_placement_t *placement)
{
    bt_context_t *context = device->base.context;
    device->base =
        (bt_device_t){&bt_vector_ops, context, .px = bt_matrix_stretch(placement->matrix)};
    device->page = page;
    device->placement = *placement;
    device->links.count = 0;
    device->tally =
        (bt_tally_t){.resolution = bt_fallback_resolution(context, placement, placement->window)};

    bt_state_t paper = {&device->base, placement->matrix, .window = placement->window};
    batten_status_t status = placement->is_cut ? draw_root(&paper)
                                               : bt_plot_in_rect(bt_page_rect(page), &paper,
                                                                 (bt_content_t){draw_root, &paper});
    bt_outline_release(&device->outline);
    bt_pool_destroy(device->pool);
    device->pool = NULL;
    return status;
}

batten_status_t
bt_dry_run_if_heavy(bt_vector_device_t *device)
{
    bt_context_t trial, *context = device->base.context;
    if (bt_spent(context, BT_ON_WORK) < device->dry_run_at)
        return BATTEN_OK;
    device->dry_run_at = INFINITY;

    bt_context_init(&trial, context->options, context->name);
    trial.budget.stored_size = context->budget.stored_size;
    bt_vector_device_t dry_run = {.base.context = &trial,
                                  .medium = device->medium,
                                  .backend = &bt_dry_run_backend,
                                  .dry_run_at = INFINITY};
    batten_status_t status = walk_page(&dry_run, device->page, &device->placement);
    bt_vector_device_release(&dry_run);
    bt_context_end_trial(context, &trial);
    return status;
}

batten_status_t
bt_vector_draw(bt_vector_device_t *device, cairo_t *cairo, const bt_page_t *page,
               const bt_placement_t *placement)
{
    bt_context_t *context = device->base.context;
    device->backend = &bt_cairo_backend;
    device->cairo = cairo;
    device->dry_run_at =
        bt_spent(context, BT_ON_WORK) + HEAVY_SHARE * bt_limit(context, BT_ON_WORK);
    cairo_save(cairo);
    cairo_identity_matrix(cairo);
    cairo_set_operator(cairo, CAIRO_OPERATOR_OVER);
    cairo_new_path(cairo);
    batten_status_t status = walk_page(device, page, placement);
    cairo_restore(cairo);
    return bt_backend_verdict(device, status);
}
