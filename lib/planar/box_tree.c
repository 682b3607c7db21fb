#include "planar/box_tree.h"

#include <stdint.h>
#include <stdlib.h>

enum {
    LEAF_SIZE = 8,
    AXES = 6,
};

/* A branch and its entries. The tree is balanced, so its shape follows from the count. */
typedef struct {
    size_t place, start, end;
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
    return upper ? (branch_t){2 * branch.place + 2, middle, branch.end}
                 : (branch_t){2 * branch.place + 1, branch.start, middle};
}

static double
coordinate(const bt_pair_t *pair, int axis)
{
    const bt_point_t *point = axis < 3 ? &pair->a : &pair->b;
    return axis % 3 == 0 ? point->x : axis % 3 == 1 ? point->y : point->z;
}

/* Hoare's selection: no entry before @middle ends up beyond any from @middle on. */
static void
split_at(bt_tree_entry_t *entries, ptrdiff_t low, ptrdiff_t high, ptrdiff_t middle, int axis)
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
                bt_tree_entry_t kept = entries[i];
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
build(bt_box_tree_t *tree, branch_t branch)
{
    bt_box_t a = BT_EMPTY_BOX, b = BT_EMPTY_BOX;
    size_t active = 0;
    for (size_t i = branch.start; i < branch.end; i++) {
        bt_box_add(&a, tree->entries[i].pair.a);
        bt_box_add(&b, tree->entries[i].pair.b);
        active += tree->entries[i].active;
        tree->entries[i].leaf = branch.place;
    }
    bt_pair_t size = {bt_sub(a.high, a.low), bt_sub(b.high, b.low)};
    bt_pair_t centre = {bt_lerp(a.low, a.high, 0.5), bt_lerp(b.low, b.high, 0.5)};
    bt_box_add_box(&a, b);
    tree->branches[branch.place] = (bt_bundle_t){
        a, centre, bt_max(bt_norm(size.a), bt_norm(size.b)) / 2, active, branch.place};
    if (is_leaf(branch))
        return;

    int widest = 0;
    for (int axis = 1; axis < AXES; axis++)
        if (coordinate(&size, axis) > coordinate(&size, widest))
            widest = axis;
    split_at(tree->entries, (ptrdiff_t)branch.start, (ptrdiff_t)branch.end - 1,
             (ptrdiff_t)child(branch, true).start, widest);
    build(tree, child(branch, false));
    build(tree, child(branch, true));
}

bool
bt_box_tree_begin(bt_box_tree_t *tree, size_t count, bool active)
{
    *tree = (bt_box_tree_t){.entries = calloc(count + 1, sizeof *tree->entries), .count = count};
    for (size_t i = 0; tree->entries && i < count; i++)
        tree->entries[i] = (bt_tree_entry_t){.number = i, .active = active};
    return tree->entries;
}

bool
bt_box_tree_build(bt_box_tree_t *tree)
{
    size_t leaves = 1;
    while (leaves * LEAF_SIZE < tree->count)
        leaves *= 2;
    tree->branches = calloc(tree->branch_count = 2 * leaves, sizeof *tree->branches);
    tree->places = calloc(tree->count + 1, sizeof *tree->places);
    if (!tree->branches || !tree->places)
        return false;
    build(tree, (branch_t){0, 0, tree->count});
    for (size_t i = 0; i < tree->count; i++)
        tree->places[tree->entries[i].number] = i;
    return true;
}

void
bt_box_tree_release(bt_box_tree_t *tree)
{
    free(tree->entries);
    free(tree->places);
    free(tree->branches);
    *tree = (bt_box_tree_t){0};
}

void
bt_box_tree_toggle(bt_box_tree_t *tree, size_t number)
{
    bt_tree_entry_t *entry = &tree->entries[tree->places[number]];
    entry->active = !entry->active;
    for (size_t above = entry->leaf + 1; above > 0; above /= 2)
        tree->branches[above - 1].active += entry->active ? 1 : (size_t)-1;
}

typedef struct {
    bt_box_tree_t *tree;
    bt_may_match_func_t may_match;
    bt_found_func_t found;
    void *closure;
    size_t patience, left;
} search_t;

/* Returns false if the search is over. */
static bool
search_branch(search_t *search, branch_t branch)
{
    bt_box_tree_t *tree = search->tree;
    const bt_bundle_t *bundle = &tree->branches[branch.place];
    tree->looks++;
    if (bundle->active == 0 || !search->may_match(search->closure, bundle))
        return true;
    if (search->left-- == 0)
        return false;
    if (!is_leaf(branch))
        return search_branch(search, child(branch, false)) &&
               search_branch(search, child(branch, true));

    for (size_t i = branch.start; i < branch.end; i++) {
        const bt_tree_entry_t *entry = &tree->entries[i];
        bt_bundle_t alone = {
            {entry->pair.a, entry->pair.a}, entry->pair, 0, 1, tree->branch_count + i};
        bt_box_add(&alone.box, entry->pair.b);
        if (!entry->active || !search->may_match(search->closure, &alone))
            continue;
        tree->looks++;
        if (search->found && !search->found(search->closure, entry))
            return false;
        if (!entry->active) /* it cannot be found again, so it has paid for the way to it */
            search->left = search->patience;
    }
    return true;
}

bool
bt_box_tree_search(bt_box_tree_t *tree, size_t patience, bt_may_match_func_t may_match,
                   bt_found_func_t found, void *closure)
{
    search_t search = {tree, may_match, found, closure, patience, patience};
    return search_branch(&search, (branch_t){0, 0, tree->count});
}

typedef struct {
    bt_box_t box;
    double reach;
    bt_found_func_t found;
    void *closure;
} neighbourhood_t;

static bool
is_near(void *closure, const bt_bundle_t *bundle)
{
    const neighbourhood_t *near = closure;
    bt_point_t below = bt_sub(near->box.low, bundle->box.high),
               above = bt_sub(bundle->box.low, near->box.high);
    bt_point_t gap = {bt_max(bt_max(below.x, above.x), 0), bt_max(bt_max(below.y, above.y), 0),
                      bt_max(bt_max(below.z, above.z), 0)};
    return bt_dot(gap, gap) <= near->reach * near->reach;
}

static bool
pass_on(void *closure, const bt_tree_entry_t *entry)
{
    const neighbourhood_t *near = closure;
    return near->found(near->closure, entry);
}

bool
bt_box_tree_near(bt_box_tree_t *tree, bt_box_t box, double reach, bt_found_func_t found,
                 void *closure)
{
    neighbourhood_t near = {box, reach, found, closure};
    return bt_box_tree_search(tree, BT_ENDLESS_PATIENCE, is_near, pass_on, &near);
}
