/* A k-d tree with a box around each branch, for finding whatever is near a place.
 *
 * An entry is a pair of points: the ends of a segment, the corners of a box, or one point twice.
 * Branches are split in all six coordinates, so long segments are told apart as well as short ones.
 */
#ifndef BT_BOX_TREE_H
#define BT_BOX_TREE_H

#include "base/vector.h"

typedef struct {
    bt_point_t a, b;
} bt_pair_t;

/* Sums up the entries of a branch, or one entry. */
typedef struct {
    bt_box_t box;
    bt_pair_t centre;
    double radius; /* each point of a pair is within this of its counterpart in @centre */
    size_t active;
    size_t place; /* of a branch, whose parent is at (place - 1) / 2; past all those, of an entry */
} bt_bundle_t;

typedef struct {
    bt_pair_t pair;
    size_t number;
    size_t leaf; /* the place of its branch */
    bool active;
} bt_tree_entry_t;

typedef struct {
    bt_tree_entry_t *entries;
    size_t *places; /* among the entries, by number */
    bt_bundle_t *branches;
    size_t count, branch_count;
    size_t looks; /* at branches and entries, by all searches */
} bt_box_tree_t;

/* Each returns false if memory runs out; the tree is to be released even so. */

/* Makes room for @count entries, whose pairs the caller sets. They are numbered in order. */
bool bt_box_tree_begin(bt_box_tree_t *tree, size_t count, bool active);
bool bt_box_tree_build(bt_box_tree_t *tree);
void bt_box_tree_release(bt_box_tree_t *tree);

/* Only active entries are found. This may be called during a search. */
void bt_box_tree_toggle(bt_box_tree_t *tree, size_t number);

/* Whether anything in @bundle can be what is looked for. */
typedef bool (*bt_may_match_func_t)(void *closure, const bt_bundle_t *bundle);
/* Returns false to end the search. It may be NULL. */
typedef bool (*bt_found_func_t)(void *closure, const bt_tree_entry_t *entry);

/* Reports the active entries that may match, and returns false if the search was ended. It gives up
 * after opening @patience branches in vain; BT_PATIENCE is enough but for a contrived heap of near
 * misses, and keeps any search quick. */
#define BT_PATIENCE 512
#define BT_ENDLESS_PATIENCE ((size_t)-1)
bool bt_box_tree_search(bt_box_tree_t *tree, size_t patience, bt_may_match_func_t may_match,
                        bt_found_func_t found, void *closure);

/* The same for all entries whose boxes are within @reach of @box. */
bool bt_box_tree_near(bt_box_tree_t *tree, bt_box_t box, double reach, bt_found_func_t found,
                      void *closure);

#endif
