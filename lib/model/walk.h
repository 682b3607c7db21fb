/* Walking and rewriting the tree. */
#ifndef BT_WALK_H
#define BT_WALK_H

#include "model/document.h"

/* Where a node stands, once its groups are accounted for. */
typedef struct {
    bt_matrix_t matrix; /* from the node's space to that of the walk */
    const bt_layer_t *layer;
    bool has_effects;      /* some group above it clips, masks or filters */
    const bt_page_t *page; /* in a walk of a document's geometry; NULL in model space */
    size_t page_index;
    const bt_affine_t *placement; /* of the part that it is in, or NULL; valid during the visit */
} bt_place_t;

/* Any status but BATTEN_OK ends the walk and is passed on. */
typedef batten_status_t (*bt_visit_func_t)(void *closure, const bt_node_t *node,
                                           const bt_place_t *place);

/* Visits, in painting order, each node under @group that is not a group. @matrix maps the space
 * that @group stands in. Clips, masks and patterns are not entered. */
batten_status_t bt_walk(const bt_group_t *group, bt_matrix_t matrix, bt_visit_func_t visit,
                        void *closure);

/* Whether bt_walk() would visit a node of @kind. */
bool bt_group_holds(const bt_group_t *group, bt_node_kind_t kind);

/* About how many lines, cubics and glyphs it takes to write out what is under @group, each copy of
 * a shared path counted afresh. The count stops soon after it passes @most. */
double bt_count_pieces(const bt_group_t *group, double most);

typedef enum {
    BT_SPACE_OWN, /* pages in their user units, y down */
    BT_SPACE_CAD, /* pages in mm from their bottom left corner, y up */
} bt_space_t;

/* Walks the geometry of @document: its model space, with each part in its place, or if it has none,
 * its pages. The nodes of a placed part last only as long as the walk. */
batten_status_t bt_walk_geometry(const bt_document_t *document, bt_space_t space,
                                 bt_visit_func_t visit, void *closure);

/* Appends to @parent whatever is to stand for @node, which is not a group: nothing, a copy, or new
 * nodes. */
typedef batten_status_t (*bt_rewrite_func_t)(void *closure, const bt_node_t *node,
                                             const bt_place_t *place, bt_group_t *parent);

/* Copies the groups of @group to @arena, with every other node passed through @rewrite. */
batten_status_t bt_rewrite(bt_arena_t *arena, const bt_group_t *group, bt_matrix_t matrix,
                           bt_rewrite_func_t rewrite, void *closure, bt_group_t **result);

#endif
