/* From three dimensions to a view: x right, y down and z towards the eye, with the top left corner
 * of the drawing at the origin. Control points are mapped in doubles, so a survey's coordinates
 * reach a writer as small numbers. */
#include "arrange/drawing.h"
#include "model/bounds.h"

/* The box around what the view shows of @root. A patch counts by its lines, because its control net
 * may reach far outside its trim; one that will be shaded with no silhouette is given isolines to
 * stand for it. */
static batten_status_t
measure(const bt_arranger_t *a, bt_projection_t p, bool is_plan, bt_group_t *root, bt_box_t *box)
{
    bt_arena_t scratch = {0};
    batten_status_t status = BATTEN_OK;
    p.arena = &scratch;
    if (a->options->surfaces == BT_SURFACES_SHADED && a->options->hidden == BT_HIDDEN_SHOW)
        status = bt_add_patch_lines(a->context, &scratch, root, BT_SURFACES_WIRE, &root);
    if (!status && !is_plan)
        status = bt_project_tree(&p, root, &root);
    if (!status)
        *box = bt_node_bounds(&root->node, is_plan ? bt_scaling(1, -1) : BT_IDENTITY,
                              BT_BOUNDS_PAINTED);
    bt_arena_release(&scratch);
    return status;
}

/* "region" is given with y up, as the model is. */
static bt_rect_t
region_in_view(const bt_length_t region[4], const bt_page_t *page)
{
    double height = bt_page_length(page, region[3]);
    return (bt_rect_t){bt_page_length(page, region[0]), -bt_page_length(page, region[1]) - height,
                       bt_page_length(page, region[2]), height};
}

batten_status_t
bt_fail_as_empty(const bt_arranger_t *a)
{
    return bt_fail(a->context, BATTEN_ERROR_INPUT, 0, "there is nothing to draw%s",
                   a->options->layers ? " on the layers chosen" : "");
}

static batten_status_t
find_frame(const bt_arranger_t *a, const bt_projection_t *p, const bt_camera_t *camera,
           const bt_drawing_t *drawing, bt_rect_t *frame)
{
    if (drawing->has_frame) {
        *frame = region_in_view(a->options->region, &drawing->page);
        return BATTEN_OK;
    }
    bt_box_t box = BT_EMPTY_BOX;
    batten_status_t status = measure(a, *p, camera->is_plan, drawing->page.root, &box);
    if (status)
        return status;
    if (bt_box_is_empty(box))
        return bt_fail_as_empty(a);

    /* A lone line or point still needs a page with two sides. */
    *frame = bt_box_rect(box);
    double longest = bt_max(frame->width, frame->height), least = longest > 0 ? longest * 1e-6 : 1;
    double spare = a->options->surfaces == BT_SURFACES_SHADED ? 0.02 * longest : 0;
    *frame = bt_rect_grow(*frame, spare + bt_max(least - frame->width, 0) / 2,
                          spare + bt_max(least - frame->height, 0) / 2);
    return BATTEN_OK;
}

const bt_camera_t *
bt_drawing_camera(const bt_arranger_t *a, bt_drawing_t *drawing)
{
    if (!drawing->has_camera)
        drawing->camera = bt_choose_camera(a->options, drawing->page.root);
    drawing->has_camera = true;
    return &drawing->camera;
}

batten_status_t
bt_flatten_view(const bt_arranger_t *a, bt_drawing_t *drawing)
{
    bt_camera_t upside_down = *bt_drawing_camera(a, drawing);
    upside_down.up = bt_scale(upside_down.up, -1);
    bt_projection_t p = bt_camera_projection(a->arena, &upside_down);
    p.is_flat = true;
    return bt_project_tree(&p, drawing->page.root, &drawing->page.root);
}

batten_status_t
bt_project_drawing(const bt_arranger_t *a, bt_drawing_t *drawing)
{
    bt_page_t *page = &drawing->page;
    bt_camera_t camera = *bt_drawing_camera(a, drawing);
    bt_projection_t p = bt_camera_projection(a->arena, &camera);
    drawing->is_view = true;
    drawing->has_frame = a->options->region[2].value > 0;
    bt_rect_t frame;
    batten_status_t status = find_frame(a, &p, &camera, drawing, &frame);
    if (status)
        return status;

    p.shift = bt_sub(p.shift, bt_xy(frame.x, frame.y));
    double unit = page->width.value / page->view.width;
    page->height = (bt_length_t){frame.height * unit, page->width.unit};
    page->width.value = frame.width * unit;
    page->view = (bt_rect_t){0, 0, frame.width, frame.height};
    page->is_sheet = true;
    if (camera.distance == 0 && a->source->model) {
        bt_affine_t back = {camera.right, bt_scale(camera.up, -1), .z = camera.toward_eye};
        back.origin = bt_affine_vector(&back, bt_xy(frame.x, frame.y));
        page->to_model = bt_arena_copy(a->arena, &back, 1, sizeof back);
        if (!page->to_model)
            return BATTEN_ERROR_MEMORY;
    }
    if (drawing->is_cut)
        drawing->cut = bt_project_plane(&p, &drawing->cut);
    return bt_project_tree(&p, page->root, &page->root);
}
