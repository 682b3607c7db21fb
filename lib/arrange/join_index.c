#include "arrange/join_index.h"

#include <stdint.h>
#include <stdlib.h>

enum {
    LEAF_SIZE = 8,
    PATIENCE = 512, /* bundles that a search may open between one find and the next */
    AXES = 6,
};

/* A bundle and its entries. The tree is balanced, so its shape follows from the count. */
typedef struct {
    size_t bundle, start, end;
} branch_t;

static bool
is_leaf(branch_t branch)
{
    return branch.end - branch.start <= LEAF_SIZE;
}

static branch_t
child(branch_t branch, bool upper)
{
    size_t middle = branch.start + (branch.end - branch.start) / 2;
    return upper ? (branch_t){2 * branch.bundle + 2, middle, branch.end}
                 : (branch_t){2 * branch.bundle + 1, branch.start, middle};
}

static double
coordinate(const bt_pair_t *pair, int axis)
{
    const bt_point_t *point = axis < 3 ? &pair->a : &pair->b;
    return axis % 3 == 0 ? point->x : axis % 3 == 1 ? point->y : point->z;
}

/* Hoare's selection: no entry before @middle ends up beyond any from @middle on. */
static void
split_at(bt_index_entry_t *entries, ptrdiff_t low, ptrdiff_t high, ptrdiff_t middle, int axis)
{
    for (uint64_t random = (uint64_t)high; low < high;) {
        random = random * 6364136223846793005U + 1442695040888963407U;
        double pivot = coordinate(&entries[low + (random >> 24) % (high - low + 1)].pair, axis);
        ptrdiff_t i = low, k = high;
        while (i <= k) {
            while (coordinate(&entries[i].pair, axis) < pivot)
                i++;
            while (coordinate(&entries[k].pair, axis) > pivot)
                k--;
            if (i <= k) {
                bt_index_entry_t kept = entries[i];
                entries[i++] = entries[k];
                entries[k--] = kept;
            }
        }
        if (k < middle)
            low = i;
        if (middle < i)
            high = k;
    }
}

static void
build(bt_index_t *index, branch_t branch)
{
    bt_box_t a = BT_EMPTY_BOX, b = BT_EMPTY_BOX;
    size_t active = 0;
    for (size_t i = branch.start; i < branch.end; i++) {
        bt_box_add(&a, index->entries[i].pair.a);
        bt_box_add(&b, index->entries[i].pair.b);
        active += index->entries[i].active;
    }
    bt_pair_t size = {bt_sub(a.high, a.low), bt_sub(b.high, b.low)};
    index->bundles[branch.bundle] =
        (bt_bundle_t){{bt_lerp(a.low, a.high, 0.5), bt_lerp(b.low, b.high, 0.5)},
                      bt_max(bt_norm(size.a), bt_norm(size.b)) / 2,
                      active};
    if (is_leaf(branch))
        return;

    int widest = 0;
    for (int axis = 1; axis < AXES; axis++)
        if (coordinate(&size, axis) > coordinate(&size, widest))
            widest = axis;
    split_at(index->entries, (ptrdiff_t)branch.start, (ptrdiff_t)branch.end - 1,
             (ptrdiff_t)child(branch, true).start, widest);
    build(index, child(branch, false));
    build(index, child(branch, true));
}

bool
bt_index_begin(bt_index_t *index, size_t count, bool active)
{
    *index = (bt_index_t){.entries = calloc(count + 1, sizeof *index->entries), .count = count};
    for (size_t i = 0; index->entries && i < count; i++)
        index->entries[i] = (bt_index_entry_t){.number = i, .active = active};
    return index->entries;
}

bool
bt_index_build(bt_index_t *index)
{
    size_t leaves = 1;
    while (leaves * LEAF_SIZE < index->count)
        leaves *= 2;
    index->bundles = calloc(2 * leaves, sizeof *index->bundles);
    index->places = calloc(index->count + 1, sizeof *index->places);
    if (!index->bundles || !index->places)
        return false;
    build(index, (branch_t){0, 0, index->count});
    for (size_t i = 0; i < index->count; i++)
        index->places[index->entries[i].number] = i;
    return true;
}

void
bt_index_release(bt_index_t *index)
{
    free(index->entries);
    free(index->places);
    free(index->bundles);
    *index = (bt_index_t){0};
}

void
bt_index_toggle(bt_index_t *index, size_t number)
{
    size_t place = index->places[number];
    bool active = index->entries[place].active = !index->entries[place].active;
    for (branch_t branch = {0, 0, index->count};;
         branch = child(branch, place >= child(branch, true).start)) {
        index->bundles[branch.bundle].active += active ? 1 : (size_t)-1;
        if (is_leaf(branch))
            return;
    }
}

typedef struct {
    const bt_index_t *index;
    bt_may_match_func_t may_match;
    bt_found_func_t found;
    void *closure;
    int patience;
} search_t;

/* Returns false if the search is over. */
static bool
search_branch(search_t *search, branch_t branch)
{
    const bt_bundle_t *bundle = &search->index->bundles[branch.bundle];
    if (bundle->active == 0 || !search->may_match(search->closure, &bundle->centre, bundle->radius))
        return true;
    if (--search->patience < 0)
        return false;
    if (!is_leaf(branch))
        return search_branch(search, child(branch, false)) &&
               search_branch(search, child(branch, true));

    for (size_t i = branch.start; i < branch.end; i++) {
        const bt_index_entry_t *entry = &search->index->entries[i];
        if (!entry->active || !search->may_match(search->closure, &entry->pair, 0))
            continue;
        if (!search->found(search->closure, entry))
            return false;
        if (!entry->active) /* it cannot be found again, so it has paid for the way to it */
            search->patience = PATIENCE;
    }
    return true;
}

void
bt_index_search(const bt_index_t *index, bt_may_match_func_t may_match, bt_found_func_t found,
                void *closure)
{
    search_t search = {index, may_match, found, closure, PATIENCE};
    search_branch(&search, (branch_t){0, 0, index->count});
}
