/* A drawing (404) as a page, with its views (410) of the model. */
#include "formats/iges/read/reader.h"

#include "model/bounds.h"
#include "model/walk.h"
#include "view/projection.h"

enum {
    PROPERTY_NAME = 15,
    PROPERTY_SHEET_SIZE = 16,
    PROPERTY_SHEET_UNIT = 17,
};

/* A perspective view is taken as a parallel one from the same side. */
static batten_status_t
read_view_map(bt_iges_t *reader, const bt_iges_entity_t *view, bt_affine_t *map)
{
    if (view->form != 1)
        return bt_iges_matrix(reader, view, map);
    bt_warn(reader->context, view->line, "a perspective view is drawn in parallel projection");
    bt_point_t z = bt_normalize(bt_iges_xyz(view, 3));
    bt_point_t x = bt_normalize(bt_cross(bt_iges_xyz(view, 12), z)), y = bt_cross(z, x);
    *map = (bt_affine_t){{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}, {0, 0, 0}};
    map->origin = bt_scale(bt_affine_vector(map, bt_iges_xyz(view, 6)), -1);
    return BATTEN_OK;
}

/* Where the clipping plane at parameter @index cuts the x or y axis of the space that @map leads
 * to; or @otherwise, if there is none or it does not stand across that axis. */
static double
clip_side(const bt_iges_t *reader, const bt_iges_entity_t *view, size_t index,
          const bt_affine_t *map, double otherwise)
{
    const bt_iges_entity_t *plane = bt_iges_find(reader, view, index, BT_IGES_PLANE);
    if (!plane)
        return otherwise;
    bt_point_t normal = bt_iges_xyz(plane, 1);
    bt_point_t point =
        bt_affine_apply(map, bt_scale(normal, bt_iges_real(plane, 4) / bt_dot(normal, normal)));
    normal = bt_normalize(bt_affine_vector(map, normal));
    double across = index > 6 ? normal.z : index % 2 ? normal.x : normal.y;
    double side = bt_dot(point, normal) / across;
    return fabs(across) > 0.9 && isfinite(side) ? side : otherwise;
}

/* The box that the clipping planes of @view leave, in the space that @map leads to. */
static bt_box_t
view_volume(const bt_iges_t *reader, const bt_iges_entity_t *view, const bt_affine_t *map)
{
    static const double open[] = {-INFINITY, INFINITY, INFINITY, -INFINITY, -INFINITY, INFINITY};
    double sides[6]; /* left, top, right, bottom, back and front */
    for (size_t i = 0; i < BT_COUNT(sides); i++)
        sides[i] = view->form == 1 ? open[i] : clip_side(reader, view, 3 + i, map, open[i]);
    const bt_point_t corners[] = {{sides[0], sides[1], sides[4]}, {sides[2], sides[3], sides[5]}};
    return bt_box_around(corners, BT_COUNT(corners));
}

/* Appends a viewport that shows the file's coordinates as @map places them. */
static bt_viewport_t *
add_viewport(bt_iges_t *reader, bt_group_t *parent, const bt_affine_t *map)
{
    bt_viewport_t *viewport = bt_group_add(&reader->document->arena, parent, BT_NODE_VIEWPORT);
    bt_affine_t from_model = bt_affine_scaling(1 / reader->model_unit);
    if (viewport) {
        viewport->camera = bt_affine_multiply(map, &from_model);
        viewport->window = BT_WHOLE_BOX;
    }
    return viewport;
}

static batten_status_t
warn_if_cut_in_depth(bt_iges_t *reader, bt_group_t *group, bt_box_t volume, long line)
{
    if (isinf(volume.low.z) && isinf(volume.high.z))
        return BATTEN_OK;
    batten_status_t status = bt_resolve_viewports(reader->context, &reader->cad.scratch,
                                                  reader->document->model, group, &group);
    bt_box_t all =
        status ? BT_EMPTY_BOX : bt_children_bounds(group, BT_IDENTITY, BT_BOUNDS_PAINTED);
    double slack = 1e-6 * (bt_box_size(all) + 10);
    if (all.low.z < volume.low.z - slack || all.high.z > volume.high.z + slack)
        bt_warn(reader->context, line, "a view is not cut at its front and back planes");
    bt_cad_sweep(&reader->cad);
    return status;
}

/* Adds the view that parameter @index of @drawing points to. */
static batten_status_t
add_view(bt_iges_t *reader, const bt_iges_entity_t *drawing, size_t index, double unit,
         bt_group_t *sheet)
{
    const bt_iges_entity_t *view = bt_iges_find(reader, drawing, index, BT_IGES_VIEW);
    if (!view || view->blanked)
        return BATTEN_OK;
    bt_affine_t map;
    batten_status_t status = read_view_map(reader, view, &map);
    if (status)
        return status == BT_IGES_FAULT ? BATTEN_OK : status;
    bt_affine_t to_mm =
        bt_affine_scaling(unit * (bt_iges_real(view, 2) > 0 ? bt_iges_real(view, 2) : 1));
    map = bt_affine_multiply(&to_mm, &map);

    bt_group_t *group = bt_group_add_group(&reader->document->arena, sheet);
    if (!group)
        return BATTEN_ERROR_MEMORY;
    bt_point_t origin = bt_scale(bt_iges_xy(drawing, index + 1, 0), unit);
    double angle = drawing->form == 1 ? bt_iges_real(drawing, index + 3) : 0;
    if (!bt_is_finite(origin))
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, drawing->line,
                       "a view is too far away");
    group->transform = bt_matrix_multiply(bt_translation(origin.x, origin.y), bt_rotation(angle));
    const bt_iges_entity_t *name =
        view->form == 0 ? bt_iges_property(reader, view, 9, PROPERTY_NAME) : NULL;
    if (name && (status = bt_iges_name(reader, &name->list, 2, &group->name)))
        return status;

    bt_viewport_t *viewport = add_viewport(reader, group, &map);
    if (!viewport)
        return BATTEN_ERROR_MEMORY;
    viewport->number = bt_iges_integer(drawing, index);
    viewport->window = view_volume(reader, view, &map);
    return warn_if_cut_in_depth(reader, group, viewport->window, view->line);
}

/* A whole surface, such as a sphere, reaches beyond its edges. */
static batten_status_t
add_bulge(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    if (node->kind == BT_NODE_PATCH && !place->has_effects &&
        !((const bt_patch_t *)node)->has_seams)
        bt_box_add_box(closure, bt_node_bounds(node, place->matrix, BT_BOUNDS_OBJECT));
    return BATTEN_OK;
}

/* The paper, in mm with y up. It grows to hold what would fall off it. */
static bt_box_t
find_paper(const bt_group_t *sheet, bt_point_t size)
{
    bool has_size = size.x > 0 && size.y > 0 && bt_is_finite(size);
    bt_box_t content = bt_children_bounds(sheet, BT_IDENTITY, BT_BOUNDS_PAINTED);
    if (!has_size)
        bt_walk(sheet, BT_IDENTITY, add_bulge, &content);
    if (bt_box_is_empty(content))
        return content;
    bt_box_t paper = {bt_xy(0, 0), size};
    double slack = 0.005 * bt_max(size.x, size.y);
    if (has_size && content.low.x >= -slack && content.low.y >= -slack &&
        content.high.x <= size.x + slack && content.high.y <= size.y + slack)
        return paper;

    bt_rect_t rect = bt_box_rect(content);
    double margin = bt_max(0.02 * bt_max(rect.width, rect.height), 1);
    bt_box_t roomy = {bt_sub(content.low, bt_xy(margin, margin)),
                      bt_add(content.high, bt_xy(margin, margin))};
    if (has_size && !bt_box_is_empty(bt_box_intersect(content, paper)))
        bt_box_add_box(&roomy, paper);
    return roomy;
}

static batten_status_t
add_page(bt_iges_t *reader, const bt_iges_entity_t *drawing, bt_group_t *sheet, bt_box_t paper,
         const bt_iges_entity_t *name)
{
    bt_rect_t view = bt_box_rect(paper);
    if (!isfinite(view.width + view.height) || !(view.width > 0 && view.height > 0))
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, drawing->line,
                       "a drawing is too large");
    sheet->transform = (bt_matrix_t){1, 0, 0, -1, -paper.low.x, paper.high.y};
    view.x = view.y = 0;
    bt_page_t *page = bt_document_add_page(reader->document, (bt_length_t){view.width, BT_UNIT_MM},
                                           (bt_length_t){view.height, BT_UNIT_MM}, view);
    if (!page)
        return BATTEN_ERROR_MEMORY;
    page->is_sheet = true;
    bt_group_append(page->root, &sheet->node);
    return name ? bt_iges_name(reader, &name->list, 2, &page->title) : BATTEN_OK;
}

batten_status_t
bt_iges_draw_sheet(bt_iges_t *reader, const bt_iges_entity_t *drawing)
{
    size_t list = bt_iges_sheet_list(drawing), listed = bt_iges_count(drawing, list, 1);
    size_t end = list + 1 + listed;
    const bt_iges_entity_t *size = bt_iges_property(reader, drawing, end, PROPERTY_SHEET_SIZE);
    const bt_iges_entity_t *units = bt_iges_property(reader, drawing, end, PROPERTY_SHEET_UNIT);
    double unit =
        units ? bt_iges_unit(bt_iges_integer(units, 2), bt_iges_string(&units->list, 3), NULL) : 0;
    unit = unit > 0 ? unit : reader->unit;

    bt_group_t *sheet = bt_group_create(&reader->document->arena);
    if (!sheet)
        return BATTEN_ERROR_MEMORY;
    bt_iges_state_t state = bt_iges_root_state(sheet, bt_affine_scaling(unit));
    batten_status_t status = bt_spend(reader->context, BT_ON_PAGES, 1, drawing->line);
    for (size_t at = 2; !status && at < list; at += drawing->form == 1 ? 4 : 3)
        status = add_view(reader, drawing, at, unit, sheet);

    /* With no view at all, the model would be lost. */
    if (!status && !sheet->first && !add_viewport(reader, sheet, &state.place.map))
        return BATTEN_ERROR_MEMORY;
    bt_group_t *shown;
    if (status || (status = bt_iges_draw_parts(reader, drawing, list + 1, listed, &state)) ||
        (status = bt_resolve_viewports(reader->context, &reader->cad.scratch,
                                       reader->document->model, sheet, &shown)))
        return status;

    bt_box_t paper = find_paper(shown, size ? bt_scale(bt_iges_xy(size, 2, 0), unit) : bt_xy(0, 0));
    bt_cad_sweep(&reader->cad);
    if (bt_box_is_empty(paper))
        return BATTEN_OK;
    return add_page(reader, drawing, sheet, paper,
                    bt_iges_property(reader, drawing, end, PROPERTY_NAME));
}
