/* A k-d tree of pairs of points, for finding segments that lie along another, or ends that touch.
 */
#ifndef BT_JOIN_INDEX_H
#define BT_JOIN_INDEX_H

#include "base/vector.h"

typedef struct {
    bt_point_t a, b;
} bt_pair_t;

/* Sums up some pairs: each of their points is within @radius of its counterpart in @centre. */
typedef struct {
    bt_pair_t centre;
    double radius;
    size_t active;
} bt_bundle_t;

typedef struct {
    bt_pair_t pair;
    size_t number;
    bool active;
} bt_index_entry_t;

typedef struct {
    bt_index_entry_t *entries;
    size_t *places; /* of each entry, by its number */
    bt_bundle_t *bundles;
    size_t count;
} bt_index_t;

/* Each returns false if memory runs out; the index is to be released even so. */

/* Makes room for @count entries, whose pairs the caller sets. They are numbered in order. */
bool bt_index_begin(bt_index_t *index, size_t count, bool active);
bool bt_index_build(bt_index_t *index);
void bt_index_release(bt_index_t *index);

/* Only active entries are found. This may be called during a search. */
void bt_index_toggle(bt_index_t *index, size_t number);

/* Whether a pair within @radius of @centre can be what is looked for. */
typedef bool (*bt_may_match_func_t)(void *closure, const bt_pair_t *centre, double radius);
/* Returns false to end the search. */
typedef bool (*bt_found_func_t)(void *closure, const bt_index_entry_t *entry);

/* Reports the active entries that may match. It gives up after looking in a fixed number of places
 * in vain, which only a contrived heap of near misses brings about. So no search is slow. */
void bt_index_search(const bt_index_t *index, bt_may_match_func_t may_match, bt_found_func_t found,
                     void *closure);

#endif
