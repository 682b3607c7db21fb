/* Contours are taken not to cross, so one point of each, its probe, tells what encloses it. From
 * the largest contour down, each edge flips all the probes that are to its left, a branch of the
 * box tree at a time. Those that the contour encloses are left flipped. */
#include "planar/nesting.h"

#include "planar/box_tree.h"
#include "spline/flatten.h"

#include <stdlib.h>

/* No curve is flattened to less than this share of its size, which bounds the number of edges. */
#define FINEST 1e-6

typedef struct {
    const bt_contour_t *contour;
    int *side;
    bt_point_t probe;
    double left; /* its least x */
    double area; /* positive if its inside is on its left */
} loop_t;

/* A walk round a loop measures it or, if there is a tree of @probes, flips those. */
typedef struct {
    loop_t *loop;
    double tolerance;
    bt_point_t from, to;
    bt_box_tree_t *probes;
    bool *flips; /* by the place of a bundle */
} walk_t;

/* Returns true if the edge flips only some of @bundle. An edge has its lower end but not its upper.
 * What is to the left of the whole loop would be flipped an even number of times, and is passed
 * over. */
static bool
flip_bundle(void *closure, const bt_bundle_t *bundle)
{
    const walk_t *walk = closure;
    bt_box_t box = bundle->box;
    bt_point_t a = walk->from, b = walk->to;
    double bottom = bt_min(a.y, b.y), top = bt_max(a.y, b.y);
    if (box.high.y < bottom || box.low.y >= top || box.high.x < walk->loop->left)
        return false;
    double first = a.x + (b.x - a.x) * ((bt_max(box.low.y, bottom) - a.y) / (b.y - a.y));
    double last = a.x + (b.x - a.x) * ((bt_min(box.high.y, top) - a.y) / (b.y - a.y));
    bool flips_all = box.low.y >= bottom && box.high.y < top && box.low.x >= walk->loop->left &&
                     box.high.x < bt_min(first, last);
    walk->flips[bundle->place] ^= flips_all;
    return !flips_all && box.low.x < bt_max(first, last);
}

static batten_status_t
take_edge(void *closure, bt_point_t to, double t)
{
    (void)t;
    walk_t *walk = closure;
    loop_t *loop = walk->loop;
    walk->from = walk->to;
    walk->to = to;
    if (!walk->probes) {
        loop->area += bt_cross(bt_sub(walk->from, loop->probe), bt_sub(to, loop->probe)).z / 2;
        loop->left = bt_min(loop->left, to.x);
    } else if (walk->from.y != to.y) {
        bt_box_tree_search(walk->probes, BT_ENDLESS_PATIENCE, flip_bundle, NULL, walk);
    }
    return BATTEN_OK;
}

static void
walk_round(walk_t walk, loop_t *loop)
{
    walk.loop = loop;
    walk.to = loop->probe;
    for (size_t i = 0; i < loop->contour->count; i++) {
        const bt_curve_t *curve = &loop->contour->curves[i];
        double finest = FINEST * bt_box_size(bt_curve_control_box(curve));
        bt_flatten_curve(curve, bt_max(walk.tolerance, finest), take_edge, &walk);
    }
    take_edge(&walk, loop->probe, 0);
}

static bool
is_flipped(const walk_t *walk, size_t number)
{
    size_t place = walk->probes->places[number];
    bool flipped = walk->flips[walk->probes->branch_count + place];
    for (size_t above = walk->probes->entries[place].leaf + 1; above > 0; above /= 2)
        flipped ^= walk->flips[above - 1];
    return flipped;
}

static int
largest_first(const void *a, const void *b)
{
    double first = fabs(((const loop_t *)a)->area), second = fabs(((const loop_t *)b)->area);
    return (first < second) - (first > second);
}

/* Loops of one size, such as copies, do not enclose each other. */
static batten_status_t
turn_holes(loop_t *loops, size_t count, double tolerance)
{
    qsort(loops, count, sizeof *loops, largest_first);
    bt_box_tree_t probes;
    walk_t walk = {.tolerance = tolerance, .probes = &probes};
    bool has_room = bt_box_tree_begin(&probes, count, true);
    for (size_t i = 0; has_room && i < count; i++)
        probes.entries[i].pair = (bt_pair_t){loops[i].probe, loops[i].probe};
    has_room = has_room && bt_box_tree_build(&probes) &&
               (walk.flips = calloc(probes.branch_count + count, sizeof *walk.flips));
    for (size_t i = 0, walked = 0; has_room && i < count; i++) {
        for (; fabs(loops[walked].area) > fabs(loops[i].area); walked++)
            walk_round(walk, &loops[walked]);
        *loops[i].side *= is_flipped(&walk, i) ? -1 : 1;
    }
    free(walk.flips);
    bt_box_tree_release(&probes);
    return has_room ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_find_outsides(const bt_path_t *path, double tolerance, bool holes, int *sides)
{
    loop_t *loops = calloc(path->count + 1, sizeof *loops), *loop = loops;
    if (!loops)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < path->count; i++) {
        const bt_contour_t *contour = &path->contours[i];
        sides[i] = 1;
        if (!contour->closed)
            continue;
        *loop = (loop_t){contour, &sides[i], bt_curve_start(contour->curves), .left = INFINITY};
        walk_round((walk_t){.tolerance = tolerance}, loop);
        sides[i] = loop->area > 0 ? -1 : 1;
        loop += isfinite(loop->area) != 0;
    }
    batten_status_t status = holes ? turn_holes(loops, loop - loops, tolerance) : BATTEN_OK;
    free(loops);
    return status;
}
