#include "arrange/drawing.h"

#include "model/contours.h"
#include "model/walk.h"

enum {
    EMBEDDED_DPI = 300,
    FREE_VIEWS = 24, /* times the memory of a document, that its viewports may take unpaid */
};

double
bt_picture_tolerance(const batten_options_t *options, bt_target_t target)
{
    bt_length_t tolerance = options->tolerance;
    bool is_raster = target == BT_TARGET_RASTER;
    if (tolerance.value == 0)
        tolerance.value = is_raster ? 0.1 : 0.01;
    if (tolerance.unit == BT_UNIT_NONE)
        tolerance.unit = is_raster ? BT_UNIT_PX : BT_UNIT_MM;
    if (is_raster && tolerance.unit != BT_UNIT_PX && options->dpi > 0)
        return bt_length_in(tolerance, BT_UNIT_IN) * options->dpi;
    return bt_length_in(tolerance, BT_UNIT_PX);
}

double
bt_geometry_tolerance(const batten_options_t *options, const bt_page_t *page)
{
    bt_length_t tolerance = options->tolerance;
    if (tolerance.value == 0)
        tolerance = (bt_length_t){0.01, BT_UNIT_MM};
    if (page)
        return bt_page_length(page, tolerance);
    return bt_length_in_mm(tolerance);
}

static bool
goes_on(const bt_arranger_t *a, batten_status_t *status)
{
    return bt_next_stage(a->context, "arranging", status);
}

/* The stages that every target shares. */
static batten_status_t
prepare(const bt_arranger_t *a, bt_drawing_t *drawing, bool is_cad)
{
    const batten_options_t *options = a->options;
    bt_page_t *page = &drawing->page;
    batten_status_t status = BATTEN_OK;
    if (a->target != BT_TARGET_MODEL || options->diffuse)
        status =
            bt_resolve_viewports(a->context, a->arena, a->source->model, page->root, &page->root);
    if (goes_on(a, &status))
        status =
            bt_select_layers(a, page->root, !is_cad || a->source->has_nested_layers, &page->root);
    if (goes_on(a, &status))
        status = bt_draw_solids(a, drawing);
    if (goes_on(a, &status) && drawing->is_turned && !bt_is_picture(a->target))
        status = bt_flatten_view(a, drawing);
    if (goes_on(a, &status) && a->target == BT_TARGET_GEOMETRY)
        status = bt_diffusions_as_lines(a->context, a->arena, page->root, &page->root);
    if (goes_on(a, &status) && options->join.value > 0)
        status = bt_join(a->context, a->arena, page->root, bt_page_length(page, options->join),
                         &page->root);
    return !goes_on(a, &status) ? status
                                : bt_add_overlays(a->context, a->arena, page->root, &page->root);
}

/* The pixels that all of the layout's windows together show. */
static bt_pixel_grid_t
find_device(const bt_arranger_t *a, const bt_drawing_t *drawing, const bt_layout_t *layout)
{
    bt_rect_t shown = layout->window;
    shown.width += (layout->columns - 1) * layout->step.x;
    shown.height += (layout->rows - 1) * layout->step.y;
    bool is_raster = a->target == BT_TARGET_RASTER;
    if (!is_raster && drawing->is_view)
        shown = bt_box_rect(bt_box_intersect(bt_matrix_box(BT_IDENTITY, shown),
                                             bt_matrix_box(layout->matrix, drawing->page.view)));
    if (is_raster)
        shown = (bt_rect_t){floor(shown.x), floor(shown.y),
                            ceil(shown.x + shown.width) - floor(shown.x),
                            ceil(shown.y + shown.height) - floor(shown.y)};

    double dpi = a->options->dpi > 0 ? a->options->dpi : EMBEDDED_DPI;
    double density = is_raster ? 1 : dpi / 96;
    bt_rect_t pixels = {0, 0, bt_max(round(shown.width * density), 1),
                        bt_max(round(shown.height * density), 1)};
    shown.width = shown.width > 0 ? shown.width : 1 / density;
    shown.height = shown.height > 0 ? shown.height : 1 / density;
    return (bt_pixel_grid_t){bt_matrix_multiply(bt_matrix_between(shown, pixels), layout->matrix),
                             pixels.width, pixels.height, is_raster};
}

/* Replaces what only batten can draw by images. */
static batten_status_t
paint_pixels(const bt_arranger_t *a, bt_drawing_t *drawing, const bt_layout_t *layout,
             bt_rect_t canvas)
{
    bt_group_t **root = &drawing->page.root;
    bt_pixel_grid_t device = find_device(a, drawing, layout);
    batten_status_t status = BATTEN_OK;
    if (a->options->surfaces == BT_SURFACES_SHADED)
        status = bt_shade_patches(a->context, a->arena, *root, &device,
                                  drawing->is_cut ? &drawing->cut : NULL, root);
    if (goes_on(a, &status) && a->options->diffuse)
        status = bt_diffuse_drawing(a->context, a->arena, *root, canvas, root);
    return !goes_on(a, &status) ? status
                                : bt_solve_diffusions(a->context, a->arena, *root, &device, root);
}

/* Narrows a page to "region": in its user units, or as lengths from its corner. */
static void
crop_to_region(const bt_length_t region[4], bt_drawing_t *drawing)
{
    bt_page_t *page = &drawing->page;
    bt_rect_t whole = page->view;
    bt_rect_t part = {bt_page_length(page, region[0]), bt_page_length(page, region[1]),
                      bt_page_length(page, region[2]), bt_page_length(page, region[3])};
    part.x += region[0].unit == BT_UNIT_NONE ? 0 : whole.x;
    part.y += region[1].unit == BT_UNIT_NONE ? 0 : whole.y;
    page->width.value *= part.width / whole.width;
    page->height.value *= part.height / whole.height;
    page->view = part;
}

/* A page is seen as it is drawn, unless a view from the side is asked for. */
static bool
turns_pages(const batten_options_t *options)
{
    const bt_view_option_t *view = &options->view;
    return options->perspective ||
           (bt_has_direction(view) && (view->azimuth != 0 || view->elevation != 90));
}

static batten_status_t
add_picture(const bt_arranger_t *a, bt_page_t page, bool is_model)
{
    bt_drawing_t drawing = {page, .has_frame = true,
                            .is_turned = is_model || turns_pages(a->options)};
    batten_status_t status = prepare(a, &drawing, is_model || page.is_sheet);
    if (goes_on(a, &status) && drawing.is_turned)
        status = bt_project_drawing(a, &drawing);
    bt_rect_t canvas = drawing.page.view;
    if (!drawing.is_view && a->options->region[2].value > 0)
        crop_to_region(a->options->region, &drawing);

    bt_layout_t layout = {0};
    if (goes_on(a, &status))
        status = bt_plan_layout(a, &drawing, &layout);
    if (goes_on(a, &status))
        status = bt_resolve_pens(a, &layout, &drawing);
    if (goes_on(a, &status))
        status = paint_pixels(a, &drawing, &layout, canvas);
    return !goes_on(a, &status) ? status : bt_add_sheets(a, &drawing, &layout);
}

/* Warns of sheets that hold a copy of the model, as batten XML of the first release does, once the
 * model has changed. Returns whether there are any. */
static bool
has_stale_sheets(const bt_arranger_t *a, const char *consequence)
{
    for (size_t i = 0; a->source->model && a->source->is_edited && i < a->source->pages.count;
         i++) {
        const bt_page_t *page = bt_document_page(a->source, i);
        if (page->is_sheet && !bt_group_holds(page->root, BT_NODE_VIEWPORT)) {
            bt_warn(a->context, 0, "a drawing sheet has no viewport, so %s", consequence);
            return true;
        }
    }
    return false;
}

/* Drawing sheets are what a CAD file is meant to show, unless the options speak of the model. */
static batten_status_t
arrange_pictures(const bt_arranger_t *a)
{
    const bt_document_t *source = a->source;
    bool wants_model = a->options->view.given || a->options->perspective ||
                       a->options->views.given || a->options->sections.count > 0 ||
                       a->options->surfaces == BT_SURFACES_SHADED;
    if (source->model && (wants_model || source->pages.count == 0 ||
                          has_stale_sheets(a, "the edited model is drawn in place of the sheets")))
        return add_picture(a, bt_geometry_page(source), true);

    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < source->pages.count; i++)
        status = add_picture(a, *bt_document_page(source, i), false);
    return status;
}

static batten_status_t
add_exact_page(const bt_arranger_t *a, const bt_page_t *original)
{
    bt_drawing_t drawing = {.page = *original};
    bt_page_t *page = &drawing.page;
    batten_status_t status = prepare(a, &drawing, page->is_sheet);
    if (!status && a->options->diffuse && a->target == BT_TARGET_MODEL)
        status = bt_diffuse_drawing(a->context, a->arena, page->root, page->view, &page->root);
    return status || bt_document_add_copy_of_page(a->result, page) ? status : BATTEN_ERROR_MEMORY;
}

static batten_status_t
find_own_content(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    (void)closure, (void)place;
    return node->kind == BT_NODE_VIEWPORT ? BATTEN_OK : BATTEN_ERROR_CANCELLED;
}

static void
warn_of_pages_left_out(const bt_arranger_t *a)
{
    for (size_t i = 0; i < a->source->pages.count; i++)
        if (bt_walk(bt_document_page(a->source, i)->root, BT_IDENTITY, find_own_content, NULL))
            bt_warn(a->context, 0,
                    "left out what is drawn on a sheet: this format holds only the model");
}

/* Whether the options ask for a drawing of the model, which a format of geometry then gets flat. */
static bool
asks_for_drawing(const batten_options_t *options)
{
    return bt_has_direction(&options->view) || options->views.given ||
           options->sections.count > 0 || options->hidden == BT_HIDDEN_REMOVE ||
           options->hidden == BT_HIDDEN_DASHED;
}

static void
warn_of_idle_view(const bt_arranger_t *a)
{
    if (bt_has_direction(&a->options->view))
        bt_warn(a->context, 0, "--view is for pictures and CAD models, and has no effect here");
    if (a->options->perspective)
        bt_warn(a->context, 0, "--perspective is for pictures, and has no effect on this format");
}

static batten_status_t
arrange_exactly(const bt_arranger_t *a)
{
    const bt_document_t *source = a->source;
    batten_status_t status = BATTEN_OK;
    /* Bare geometry is the model or the pages, not both; an empty model gives way to pages. */
    bool is_flat = source->model && asks_for_drawing(a->options);
    bool is_bare = a->target == BT_TARGET_GEOMETRY || is_flat;
    if (!is_flat)
        warn_of_idle_view(a);
    if (source->model && (!is_bare || source->model->first || source->pages.count == 0)) {
        bt_drawing_t drawing = {bt_geometry_page(source), .is_turned = is_flat};
        status = prepare(a, &drawing, true);
        a->result->model = drawing.page.root;
        if (is_bare) {
            warn_of_pages_left_out(a);
            return status;
        }
        has_stale_sheets(a, "it shows the model as it was before the edit");
    }
    for (size_t i = 0; !status && i < source->pages.count; i++)
        status = add_exact_page(a, bt_document_page(source, i));
    return status;
}

batten_status_t
bt_arrange(bt_context_t *context, const bt_document_t *source, bt_target_t target,
           bt_document_t **result)
{
    *result = NULL;
    if (!source->model && source->pages.count == 0)
        return bt_fail(context, BATTEN_ERROR_INPUT, 0, "the document is empty");
    if (bt_check_stack(context, source->depth, 0))
        return BATTEN_ERROR_LIMIT;
    bt_document_t *made = batten_document_create();
    if (!made)
        return BATTEN_ERROR_MEMORY;

    const batten_options_t *options = context->options;
    made->name = source->name;
    made->format = source->format;
    made->source_unit = source->source_unit;
    made->has_edited_edges = source->has_edited_edges;
    made->title = options->title ? options->title : source->title;
    made->author = options->author ? options->author : source->author;

    bt_arranger_t a = {context, options, target, source, made, &made->arena};
    context->budget.granted[BT_ON_COPIED_BYTES] = FREE_VIEWS * (double)source->arena.total;
    batten_status_t status = BATTEN_ERROR_MEMORY;
    if (bt_array_append(&made->layers, source->layers.items, source->layers.count, sizeof(void *)))
        status = bt_is_picture(target) ? arrange_pictures(&a) : arrange_exactly(&a);
    bt_check_layer_names(&a);
    if (status)
        batten_document_destroy(made);
    else
        *result = made;
    return status;
}
