/* What the files that draw solids share. */
#ifndef BT_SOLIDS_H
#define BT_SOLIDS_H

#include "arrange/drawing.h"
#include "view/hidden.h"

/* solids.c: sets @hiding up for the style @hidden, as seen by @camera; or, if that is NULL, as the
 * assembly is drawn. */
batten_status_t bt_plan_hiding(const bt_arranger_t *arranger, const bt_assembly_t *assembly,
                               bt_hidden_t hidden, const bt_camera_t *camera, bt_hiding_t *hiding);

/* sections.c: whether "section" names more than one plane. */
bool bt_has_series(const batten_options_t *options);
/* The first plane of "section", with its front towards @camera unless that is NULL. */
bt_plane_t bt_section_plane(const batten_options_t *options, const bt_camera_t *camera);
/* Gives @drawing a camera that suits the planes, unless "view" has chosen one. */
void bt_face_sections(const bt_arranger_t *arranger, bt_drawing_t *drawing);
/* Makes a tree of the outlines alone, with a layer for each plane. */
batten_status_t bt_outline_sections(const bt_arranger_t *arranger, const bt_assembly_t *assembly,
                                    bt_group_t **result);
/* As bt_hide_lines(), for the assembly cut by @plane, with the cut hatched. */
batten_status_t bt_hide_behind_section(const bt_arranger_t *arranger, const bt_assembly_t *assembly,
                                       bt_hiding_t hiding, const bt_plane_t *plane,
                                       bt_group_t **result);

/* The faces that close a cut lie in its plane and are to be shaded, so this is just in front. */
static inline bt_plane_t
bt_cut_for_shading(const bt_assembly_t *assembly, bt_plane_t plane)
{
    return (bt_plane_t){plane.normal, plane.offset + 1e-6 * bt_box_size(assembly->box)};
}

/* views/views.c: makes @drawing the sheet that "views" asks for. */
batten_status_t bt_draw_sheet_of_views(const bt_arranger_t *arranger, const bt_assembly_t *assembly,
                                       bool is_cut, bt_drawing_t *drawing);

#endif
