/* A page: where it lies on the device, and the start of the walk over it. */
#include "arrange/arrange.h"
#include "render/layout.h"
#include "render/vector/walk.h"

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
bt_stand_in_resolution(const bt_context_t *context, const bt_placement_t *placement, bt_box_t box)
{
    bt_rect_t rect = bt_box_rect(box);
    double most = bt_min(LARGEST_IMAGE, bt_limit(context, BT_ON_AREA) / 4);
    double scale = bt_min(sqrt(most / (rect.width * rect.height)), placement->resolution);
    return bt_min(LONGEST_IMAGE / bt_max(rect.width, rect.height), scale);
}

static batten_status_t
draw_root(const void *closure)
{
    const bt_stand_t *paper = closure;
    const bt_page_t *page = paper->plotter->page;
    bt_stand_t stand = *paper;
    stand.matrix = bt_matrix_multiply(paper->matrix, bt_page_matrix(page, BT_UNIT_PX));
    return bt_plot_group(page->root, stand);
}

static batten_status_t
walk_page(bt_easel_t *easel, const bt_page_t *page, const bt_placement_t *placement)
{
    double heavy = HEAVY_SHARE * bt_limit(easel->context, BT_ON_WORK);
    bt_plotter_t plotter = {
        .easel = easel,
        .context = easel->context,
        .page = page,
        .placement = *placement,
        .px = bt_matrix_stretch(placement->matrix),
        .rehearse_at = easel->cairo ? bt_spent(easel->context, BT_ON_WORK) + heavy : INFINITY,
    };
    bt_stand_t paper = {
        .plotter = &plotter, .matrix = placement->matrix, .window = placement->window};
    easel->links.count = 0;
    easel->plots = 0;
    easel->tally = (bt_tally_t){
        .resolution = bt_stand_in_resolution(easel->context, placement, placement->window)};

    batten_status_t status = placement->is_cut ? draw_root(&paper)
                                               : bt_plot_in_rect(bt_page_rect(page), &paper,
                                                                 (bt_content_t){draw_root, &paper});
    bt_outline_release(&plotter.outline);
    bt_pool_destroy(plotter.pool);
    return status;
}

batten_status_t
bt_rehearse_if_heavy(bt_plotter_t *plotter)
{
    if (bt_spent(plotter->context, BT_ON_WORK) < plotter->rehearse_at)
        return BATTEN_OK;
    plotter->rehearse_at = INFINITY;

    bt_context_t trial;
    bt_context_init(&trial, plotter->context->options, plotter->context->name);
    trial.budget.stored_size = plotter->context->budget.stored_size;
    bt_easel_t easel = {.context = &trial, .medium = plotter->easel->medium};
    batten_status_t status = walk_page(&easel, plotter->page, &plotter->placement);
    bt_easel_release(&easel);
    bt_context_end_trial(plotter->context, &trial);
    return status;
}

batten_status_t
bt_vector_draw(bt_easel_t *easel, cairo_t *cairo, const bt_page_t *page,
               const bt_placement_t *placement)
{
    easel->cairo = cairo;
    cairo_save(cairo);
    cairo_identity_matrix(cairo);
    cairo_set_operator(cairo, CAIRO_OPERATOR_OVER);
    cairo_new_path(cairo);
    batten_status_t status = walk_page(easel, page, placement);
    cairo_restore(cairo);
    return bt_easel_verdict(easel, status);
}
