#include "brep/folds.h"

#include <stdlib.h>

/* A side of one triangle, with its ends in order. */
typedef struct {
    const bt_point_t *ends[2], *tip;
} side_t;

static int
compare_points(const bt_point_t *a, const bt_point_t *b)
{
    if (a->x != b->x)
        return a->x < b->x ? -1 : 1;
    if (a->y != b->y)
        return a->y < b->y ? -1 : 1;
    return (a->z > b->z) - (a->z < b->z);
}

static int
compare_sides(const void *first, const void *second)
{
    const side_t *a = first, *b = second;
    int order = compare_points(a->ends[0], b->ends[0]);
    return order ? order : compare_points(a->ends[1], b->ends[1]);
}

static side_t
side_of(const bt_face_index_t *mesh, size_t triangle, size_t k)
{
    const size_t *corners = mesh->corners + 3 * triangle;
    const bt_point_t *a = mesh->points + corners[k], *b = mesh->points + corners[(k + 1) % 3];
    bool is_turned = compare_points(a, b) > 0;
    return (side_t){{is_turned ? b : a, is_turned ? a : b}, mesh->points + corners[(k + 2) % 3]};
}

batten_status_t
bt_find_folds(bt_arena_t *arena, const bt_face_index_t *mesh, bt_folds_t *folds)
{
    size_t count = 3 * mesh->count;
    side_t *sides = calloc(count + 1, sizeof *sides);
    *folds = (bt_folds_t){bt_arena_alloc(arena, count / 2, sizeof *folds->items), 0};
    if (!sides || !folds->items) {
        free(sides);
        return BATTEN_ERROR_MEMORY;
    }
    for (size_t i = 0; i < count; i++)
        sides[i] = side_of(mesh, i / 3, i % 3);
    qsort(sides, count, sizeof *sides, compare_sides);

    const bt_point_t *first = mesh->points;
    for (const side_t *side = sides; side + 1 < sides + count; side++)
        if (compare_sides(side, side + 1) == 0) {
            folds->items[folds->count++] =
                (bt_fold_t){{(size_t)(side->ends[0] - first), (size_t)(side->ends[1] - first)},
                            {(size_t)(side[0].tip - first), (size_t)(side[1].tip - first)}};
            side++;
        }
    free(sides);
    return BATTEN_OK;
}

/* Both triangles are on one side of the fold's image, or one of them is seen edge on. */
bool
bt_fold_is_outline(const bt_face_index_t *mesh, const bt_fold_t *fold, bt_point_t toward)
{
    bt_point_t start = mesh->points[fold->ends[0]];
    bt_point_t along = bt_sub(mesh->points[fold->ends[1]], start);
    bt_point_t across = bt_normalize(bt_cross(along, toward));
    int sum = 0, sides = 0;
    for (int k = 0; k < 2; k++) {
        bt_point_t offset = bt_sub(mesh->points[fold->tips[k]], start);
        double distance = bt_dot(offset, across), least = 1e-7 * bt_norm(offset);
        sum += (distance > least) - (distance < -least);
        sides += fabs(distance) > least;
    }
    return sides > 0 && sum != 0;
}
