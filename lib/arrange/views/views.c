/* A sheet of views. Each view is drawn at its true size first, since that decides the scale. */
#include "arrange/views/sheet.h"

#include "model/bounds.h"

#include <string.h>

/* Of a hidden line, on paper. */
static const double hidden_dashes[] = {2.5, 0.9};

/* The pictorial view follows "view" and "perspective". */
static void
list_views(bt_sheet_t *sheet, const bt_group_t *model)
{
    const batten_options_t *options = sheet->arranger->options;
    for (int name = 0; name < BT_VIEW_COUNT; name++) {
        batten_options_t own = {.view = bt_named_views[name]};
        if (name == BT_VIEW_ISO) {
            own.view = bt_has_direction(&options->view) ? options->view : own.view;
            own.perspective = options->perspective;
        }
        if (options->views.has[name])
            sheet->views[sheet->count++] =
                (bt_sheet_view_t){(bt_view_name_t)name, .camera = bt_choose_camera(&own, model)};
    }
    if (!options->views.has[BT_VIEW_ISO] && (options->view.given || options->perspective))
        bt_warn(sheet->arranger->context, 0,
                "--view and --perspective have no effect unless --views has iso");
}

static double
facing(const bt_sheet_view_t *view, const bt_plane_t *plane)
{
    return fabs(bt_dot(view->camera.toward_eye, plane->normal));
}

/* The view that looks square on at the plane is cut, or failing that the pictorial one. */
static batten_status_t
choose_cut_view(bt_sheet_t *sheet)
{
    const batten_options_t *options = sheet->arranger->options;
    bt_plane_t plane = bt_section_plane(options, NULL);
    bt_sheet_view_t *view = sheet->views, *end = view + sheet->count;
    while (view < end && view->name != BT_VIEW_ISO && facing(view, &plane) < 1 - 1e-9)
        view++;
    if (view == end)
        return bt_fail(sheet->arranger->context, BATTEN_ERROR_ARGUMENT, 0,
                       "none of --views faces the section; add one that does, or iso");
    view->is_cut = true;
    sheet->cut = bt_section_plane(options, &view->camera);
    for (view = sheet->views; view < end; view++)
        if (view->name != BT_VIEW_ISO && facing(view, &plane) < 1e-9) {
            view->shows_cutting_line = true;
            break;
        }
    return BATTEN_OK;
}

/* Hidden edges are dashed only in the square views that are not cut. */
static bt_hidden_t
hidden_in(const batten_options_t *options, const bt_sheet_view_t *view)
{
    if (options->hidden == BT_HIDDEN_REMOVE || options->hidden == BT_HIDDEN_SHOW)
        return options->hidden;
    return view->name == BT_VIEW_ISO || view->is_cut ? BT_HIDDEN_REMOVE : BT_HIDDEN_DASHED;
}

static batten_status_t
draw_view(bt_sheet_t *sheet, const bt_assembly_t *assembly, const double *dashes,
          bt_sheet_view_t *view)
{
    const bt_arranger_t *a = sheet->arranger;
    bt_hiding_t hiding;
    if (bt_plan_hiding(a, assembly, hidden_in(a->options, view), &view->camera, &hiding) ||
        !(view->group = bt_group_add_group(a->arena, sheet->root)))
        return BATTEN_ERROR_MEMORY;
    hiding.dashes = dashes;
    hiding.keeps_faces &= view->name == BT_VIEW_ISO && a->options->surfaces == BT_SURFACES_SHADED;
    view->is_dashed = hiding.dashed_layer;
    bt_group_t *seen;
    batten_status_t status = view->is_cut
                                 ? bt_hide_behind_section(a, assembly, hiding, &sheet->cut, &seen)
                                 : bt_hide_lines(assembly, &hiding, &seen);
    hiding.projection.is_flat = !hiding.keeps_faces;
    if (status || (status = bt_project_tree(&hiding.projection, seen, &seen)))
        return status;

    view->group->name = bt_view_names[view->name];
    bt_group_append(view->group, &seen->node);
    view->box = bt_node_bounds(&view->group->node, BT_IDENTITY, BT_BOUNDS_PAINTED);
    if (bt_box_is_empty(view->box))
        view->box = (bt_box_t){0};
    return BATTEN_OK;
}

static batten_status_t
draw_views(bt_sheet_t *sheet, const bt_assembly_t *assembly)
{
    const bt_arranger_t *a = sheet->arranger;
    double *dashes = bt_arena_copy(a->arena, hidden_dashes, 2, sizeof *dashes), size = 0;
    batten_status_t status = dashes ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < sheet->count; i++) {
        status = draw_view(sheet, assembly, dashes, &sheet->views[i]);
        size = bt_max(size, bt_box_size(sheet->views[i].box));
    }
    if (!status && size == 0)
        return bt_fail_as_empty(a);
    sheet->tolerance = 1e-4 * size;
    if (status || (status = bt_find_circles(assembly->root, sheet->tolerance, &sheet->circles)))
        return status;
    bt_choose_dimensions(sheet);
    if ((status = bt_place_views(sheet)))
        return status;
    for (int i = 0; i < 2; i++)
        dashes[i] /= sheet->scale;
    return BATTEN_OK;
}

/* Only the pictorial view is shaded, so the cut matters to shading only there. */
static void
pass_on_cut(const bt_sheet_t *sheet, const bt_assembly_t *assembly, bt_drawing_t *drawing)
{
    const bt_sheet_view_t *view = &sheet->views[sheet->count - 1];
    if (!(drawing->is_cut = view->is_cut && view->name == BT_VIEW_ISO))
        return;
    bt_projection_t projection = bt_camera_projection(NULL, &view->camera);
    bt_plane_t plane = bt_cut_for_shading(assembly, sheet->cut);
    plane = bt_project_plane(&projection, &plane);
    bt_affine_t place = bt_affine_from_matrix(view->group->transform);
    place.z.z = sheet->scale;
    drawing->cut = bt_plane_transform(&plane, &place);
}

/* A format of geometry gets the sheet enlarged, so that the views have their true size. */
static void
hand_over(const bt_sheet_t *sheet, bt_drawing_t *drawing)
{
    bt_rect_t paper = sheet->paper;
    drawing->page = (bt_page_t){{paper.width, BT_UNIT_MM},
                                {paper.height, BT_UNIT_MM},
                                paper,
                                sheet->root,
                                .is_sheet = true};
    drawing->is_turned = false;
    drawing->has_paper = true;
    drawing->pen = paper.width * paper.height > 420 * 297 * 1.1 ? 0.5 : 0.35;
    if (!bt_is_picture(sheet->arranger->target))
        sheet->root->transform = (bt_matrix_t){1 / sheet->scale,  0, 0,
                                               -1 / sheet->scale, 0, paper.height / sheet->scale};
}

batten_status_t
bt_draw_sheet_of_views(const bt_arranger_t *a, const bt_assembly_t *assembly, bool is_cut,
                       bt_drawing_t *drawing)
{
    const char *unit = a->source->source_unit;
    bt_sheet_t sheet = {a, .is_first_angle = a->options->projection == BT_FIRST_ANGLE,
                        .is_in_inches = unit && strcmp(unit, "in") == 0,
                        .root = bt_group_create(a->arena),
                        .fonts = bt_fonts_create(a->context, a->arena)};
    list_views(&sheet, assembly->root);
    batten_status_t status =
        sheet.root && sheet.fonts ? bt_choose_paper(&sheet) : BATTEN_ERROR_MEMORY;
    if (!status && is_cut)
        status = choose_cut_view(&sheet);
    if (!status && !(status = draw_views(&sheet, assembly)) &&
        !(status = bt_draw_center_lines(&sheet)) && !(status = bt_draw_dimensions(&sheet)) &&
        !(status = bt_draw_title_block(&sheet))) {
        pass_on_cut(&sheet, assembly, drawing);
        hand_over(&sheet, drawing);
    }
    bt_array_release(&sheet.circles);
    bt_fonts_destroy(sheet.fonts);
    return status;
}
