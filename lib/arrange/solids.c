/* From faces to the lines that show them. */
#include "arrange/solids.h"

#include "model/parts.h"
#include "model/walk.h"

static const char hidden_layer[] = "HIDDEN";

/* The thin line of ISO 128 that goes with a pen of 0.25 mm. */
static const double thin_pen = 0.13;

/* So many dashes of a hidden line would span the model. */
static const double dashes_across = 80;

/* Control points and kept splines are those of whole curves, so they do not go with hiding. */
static bt_hidden_t
choose_hidden(const bt_arranger_t *a, const bt_drawing_t *drawing)
{
    const batten_options_t *options = a->options;
    if (!bt_is_picture(a->target) && !drawing->is_turned)
        return BT_HIDDEN_SHOW;
    if (options->hidden != BT_HIDDEN_AUTO)
        return options->hidden;
    if (options->surfaces == BT_SURFACES_SHADED)
        return BT_HIDDEN_REMOVE;
    bool shows_splines = options->keep_splines || bt_has_overlays(&options->show);
    return options->surfaces == BT_SURFACES_AUTO && !shows_splines ? BT_HIDDEN_REMOVE
                                                                   : BT_HIDDEN_SHOW;
}

static bool
has_use_for(const bt_arranger_t *a, const bt_drawing_t *drawing, bt_node_kind_t kind)
{
    if (bt_is_picture(a->target))
        return a->options->surfaces == BT_SURFACES_SHADED || kind == BT_NODE_PATCH;
    return !drawing->is_turned && (kind == BT_NODE_PATCH || a->target == BT_TARGET_MODEL);
}

typedef struct {
    bt_arena_t *arena;
    bt_node_kind_t kind;
} dropping_t;

static batten_status_t
copy_unless_dropped(void *closure, const bt_node_t *node, const bt_place_t *place,
                    bt_group_t *parent)
{
    (void)place;
    const dropping_t *dropping = closure;
    return node->kind == dropping->kind || bt_group_add_copy(dropping->arena, parent, node)
               ? BATTEN_OK
               : BATTEN_ERROR_MEMORY;
}

static batten_status_t
drop_if_unused(const bt_arranger_t *a, bt_drawing_t *drawing, bt_node_kind_t kind)
{
    bt_group_t **root = &drawing->page.root;
    if (has_use_for(a, drawing, kind) || !bt_group_holds(*root, kind))
        return BATTEN_OK;
    return bt_rewrite(a->arena, *root, BT_IDENTITY, copy_unless_dropped,
                      &(dropping_t){a->arena, kind}, root);
}

static batten_status_t
show_all(const bt_arranger_t *a, bt_drawing_t *drawing)
{
    bt_group_t **root = &drawing->page.root;
    bt_surfaces_t mode = a->options->surfaces;
    batten_status_t status;
    if ((status = bt_place_parts(a->arena, *root, root)) ||
        (status = drop_if_unused(a, drawing, BT_NODE_MESH)))
        return status;
    if (a->target != BT_TARGET_MODEL || mode != BT_SURFACES_AUTO || drawing->is_turned)
        status = bt_add_patch_lines(a->context, a->arena, *root, mode, root);
    return status ? status : drop_if_unused(a, drawing, BT_NODE_PATCH);
}

batten_status_t
bt_plan_hiding(const bt_arranger_t *a, const bt_assembly_t *assembly, bt_hidden_t hidden,
               const bt_camera_t *camera, bt_hiding_t *hiding)
{
    bool is_picture = bt_is_picture(a->target);
    *hiding = (bt_hiding_t){
        .projection = {a->arena, .view = BT_AFFINE_IDENTITY},
        .keeps_faces =
            is_picture && (a->options->surfaces == BT_SURFACES_SHADED || a->options->keep_splines),
        .shows_all = hidden == BT_HIDDEN_SHOW,
        .thin_pen = is_picture ? 0 : thin_pen,
    };
    if (camera)
        hiding->projection = bt_camera_projection(a->arena, camera);
    if (hidden != BT_HIDDEN_DASHED)
        return BATTEN_OK;
    double period = bt_box_size(assembly->box) / dashes_across;
    const double dashes[] = {0.75 * period, 0.25 * period};
    hiding->dashes = bt_arena_copy(a->arena, dashes, BT_COUNT(dashes), sizeof *dashes);
    return hiding->dashes ? bt_make_layer(a, hidden_layer, &hiding->dashed_layer)
                          : BATTEN_ERROR_MEMORY;
}

static batten_status_t
hide(const bt_arranger_t *a, const bt_assembly_t *assembly, bt_hidden_t hidden,
     bt_drawing_t *drawing)
{
    bt_hiding_t hiding;
    const bt_camera_t *camera = drawing->is_turned ? bt_drawing_camera(a, drawing) : NULL;
    if (bt_plan_hiding(a, assembly, hidden, camera, &hiding))
        return BATTEN_ERROR_MEMORY;
    if (a->options->sections.count == 0)
        return bt_hide_lines(assembly, &hiding, &drawing->page.root);

    bt_plane_t plane = bt_section_plane(a->options, camera);
    drawing->cut = bt_cut_for_shading(assembly, plane);
    drawing->is_cut = true;
    return bt_hide_behind_section(a, assembly, hiding, &plane, &drawing->page.root);
}

/* With a series of planes, the views are those of the outlines: a lines plan. */
static batten_status_t
draw_sheet(const bt_arranger_t *a, const bt_assembly_t *assembly, bt_drawing_t *drawing)
{
    if (!bt_has_series(a->options))
        return bt_draw_sheet_of_views(a, assembly, a->options->sections.count > 0, drawing);
    bt_group_t *outlines;
    bt_assembly_t lines = {0};
    batten_status_t status;
    if (!(status = bt_outline_sections(a, assembly, &outlines)) &&
        !(status = bt_assembly_init(a->context, outlines, &lines)))
        status = bt_draw_sheet_of_views(a, &lines, false, drawing);
    bt_assembly_release(&lines);
    return status;
}

static batten_status_t
draw_assembly(const bt_arranger_t *a, const bt_assembly_t *assembly, bt_hidden_t hidden,
              bt_drawing_t *drawing)
{
    const batten_options_t *options = a->options;
    if (options->views.given)
        return draw_sheet(a, assembly, drawing);
    if (options->sections.count == 0)
        return hide(a, assembly, hidden, drawing);
    bt_face_sections(a, drawing);
    if (bt_has_series(options) || (!bt_is_picture(a->target) && options->hidden == BT_HIDDEN_AUTO))
        return bt_outline_sections(a, assembly, &drawing->page.root);
    return hide(a, assembly, hidden, drawing);
}

batten_status_t
bt_draw_solids(const bt_arranger_t *a, bt_drawing_t *drawing)
{
    bt_group_t *root = drawing->page.root;
    bool has_faces = bt_group_holds(root, BT_NODE_PATCH) || bt_group_holds(root, BT_NODE_MESH);
    bool is_cut = a->options->sections.count > 0;
    if (is_cut && !(has_faces && a->source->model))
        return bt_fail(a->context, BATTEN_ERROR_INPUT, 0,
                       "--section needs a model with faces to cut");
    if (a->options->views.given && !a->source->model)
        return bt_fail(a->context, BATTEN_ERROR_INPUT, 0, "--views needs a CAD model");
    bt_hidden_t hidden = choose_hidden(a, drawing);
    if (!a->options->views.given && (!has_faces || (hidden == BT_HIDDEN_SHOW && !is_cut)))
        return show_all(a, drawing);

    bt_surfaces_t mode = a->options->surfaces;
    bt_assembly_t assembly = {0};
    batten_status_t status;
    if (!(status =
              bt_add_patch_lines(a->context, a->arena, root,
                                 mode == BT_SURFACES_AUTO ? BT_SURFACES_EDGES : mode, &root)) &&
        !(status = bt_assembly_init(a->context, root, &assembly)))
        status = draw_assembly(a, &assembly, hidden, drawing);
    bt_assembly_release(&assembly);
    return status;
}
