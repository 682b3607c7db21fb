/* The faces and lines of a tree, made ready for any number of views and sections.
 *
 * What one group holds directly is a part. Groups that share their geometry share their part, so it
 * is indexed once. */
#ifndef BT_ASSEMBLY_H
#define BT_ASSEMBLY_H

#include "brep/folds.h"
#include "brep/wings.h"
#include "model/node.h"

typedef struct {
    bt_shell_t shell;
    bt_folds_t *folds;            /* of each face */
    bt_edge_survey_t *surveys;    /* of each curve; NULL if there is no patch for it to lie on */
    const bt_style_t *edge_style; /* of its first edge, or NULL */
    size_t edge_count, free_edge_count; /* of those that are surveyed */
} bt_part_t;

typedef struct {
    const bt_group_t *group;
    const bt_part_t *part;
    bt_affine_t map, inverse; /* from the part's space to the assembly's, and back */
    double scale;             /* the most that the map stretches an axis */
    double size;              /* that its tolerances are shares of, in the assembly's space */
    /* The nearest group around it that is clipped, as a viewport is; or NULL. Things hide each
     * other only within one window. */
    const bt_group_t *window;
} bt_occurrence_t;

/* A face, or a shape that faces can hide. */
typedef struct {
    const bt_node_t *node;
    const bt_occurrence_t *occurrence;
    size_t index; /* in its part, of the face or of the shape's first curve */
} bt_member_t;

typedef struct {
    bt_context_t *context;
    const bt_group_t *root;
    bt_array_t members;     /* in painting order */
    bt_array_t occurrences; /* of bt_occurrence_t * */
    bt_box_t box;           /* around the faces */

    bt_array_t parts; /* of bt_part_t * */
    bt_map_t parts_by_geometry;
    bt_array_t key;
    bt_arena_t arena;
} bt_assembly_t;

/* @assembly is to be released even after a failure. */
batten_status_t bt_assembly_init(bt_context_t *context, const bt_group_t *root,
                                 bt_assembly_t *assembly);
void bt_assembly_release(bt_assembly_t *assembly);

/* The survey of curve @index of @part. */
const bt_edge_survey_t *bt_part_survey(const bt_part_t *part, size_t index);

#endif
