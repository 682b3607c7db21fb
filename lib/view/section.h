/* Sections of an assembly by a plane. */
#ifndef BT_SECTION_H
#define BT_SECTION_H

#include "view/assembly.h"

/* The outline of one part, in the frame of its section. */
typedef struct {
    const bt_occurrence_t *occurrence;
    bool is_shared; /* it goes on over the faces of other parts */
    bt_path_t path; /* the closed contours come first */
    size_t closed_count;
} bt_part_slice_t;

typedef struct {
    const bt_assembly_t *assembly;
    bt_arena_t *arena; /* gets all that is made */
    bt_plane_t plane;
    bt_affine_t frame; /* from the xy plane to @plane */
    bt_array_t slices;
} bt_section_t;

/* section.c: fills in a @section whose first three members are set. Its slices are to be released
 * even after a failure. */
batten_status_t bt_cut_section(bt_section_t *section);

/* section_faces.c: appends a group to @parent for each slice, with its outline. If @hatching is not
 * NULL, a slice of a solid also gets a flat face, and its hatch lines are appended there. */
batten_status_t bt_draw_section(const bt_section_t *section, bt_group_t *parent,
                                bt_group_t *hatching);

#endif
