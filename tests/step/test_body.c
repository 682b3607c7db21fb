/* The tree that a STEP assembly becomes: oriented faces, shared edges and shared parts. */
#include "tests/support/support.h"

#include "brep/region.h"
#include "model/walk.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    STEPS = 200
};

/* The face's share of the volume, by the divergence theorem and the midpoint rule. */
static double
volume_under(const bt_patch_t *patch)
{
    bt_context_t context;
    bt_arena_t arena = {0};
    bt_region_t region;
    bt_context_init(&context, NULL, NULL);
    assert_ok(bt_region_init(&context, &arena, &patch->surface, &patch->trim, 1e-5, &region));
    double sum = 0;
    for (int i = 0; i < STEPS; i++)
        for (int j = 0; j < STEPS; j++) {
            double u = bt_region_value(&region, BT_U, (i + 0.5) / STEPS),
                   v = bt_region_value(&region, BT_V, (j + 0.5) / STEPS);
            bt_point_t slopes[2], point = bt_surface_point(&patch->surface, u, v, slopes);
            sum += bt_region_contains(&region, u, v) ? bt_dot(point, bt_cross(slopes[0], slopes[1]))
                                                     : 0;
        }
    bt_arena_release(&arena);
    assert_ok(bt_context_finish(&context, BATTEN_OK, NULL));
    double cell = (region.high[BT_U] - region.low[BT_U]) * (region.high[BT_V] - region.low[BT_V]) /
                  (STEPS * STEPS);
    return sum * cell / (patch->face->is_reversed ? -3 : 3);
}

/* Each edge of a solid is used once each way. */
static void
check_uses(const bt_face_t *face)
{
    assert_true(face->body->is_solid);
    for (const bt_edge_use_t *use = face->uses; use < face->uses + face->use_count; use++) {
        const bt_face_t *other = use->edge->faces[use->edge->faces[0] == face];
        int count = 0;
        for (size_t i = 0; i < other->use_count; i++)
            count +=
                other->uses[i].edge == use->edge && other->uses[i].is_reversed != use->is_reversed;
        assert_int_equal(count, 1);
    }
}

static void
check_solid(const bt_node_t *solid, double volume, int edge_count)
{
    double sum = 0;
    for (const bt_node_t *node = ((const bt_group_t *)solid)->first; node; node = node->next) {
        if (node->kind == BT_NODE_PATCH) {
            check_uses(((const bt_patch_t *)node)->face);
            sum += volume_under((const bt_patch_t *)node);
        } else {
            assert_int_equal(((const bt_shape_t *)node)->role, BT_ROLE_EDGE);
            edge_count--;
        }
    }
    assert_near(sum / volume, 1, 3e-3);
    assert_int_equal(edge_count, 0);
}

static void
test_the_stand(void **state)
{
    (void)state;
    char path[4096];
    snprintf(path, sizeof path, "%s/testdata/step/stand.step", getenv("BATTEN_SOURCE"));
    batten_document_t *document;
    assert_ok(batten_document_read_file(path, NULL, &document, NULL));
    assert_string_equal(document->title, "stand");
    assert_string_equal(document->source_unit, "mm");

    const bt_group_t *plate =
        (const bt_group_t *)((const bt_group_t *)document->model->first)->first;
    const bt_group_t *left = (const bt_group_t *)plate->node.next,
                     *right = (const bt_group_t *)left->node.next;
    assert_string_equal(right->name, "foot");
    assert_ptr_equal(left->first, right->first);
    assert_point_near(right->placement->origin, bt_xy(52, 20), 1e-12);

    check_solid(plate->first, 5 * (60 * 40 - M_PI * 36), 14);
    check_solid(left->first, M_PI * 16 * 10 / 3, 1);
    check_solid(right->node.next, 4 * M_PI * 343 / 3, 0);
    check_solid(right->node.next->next, 2 * M_PI * M_PI * 9 * 4, 0);
    batten_document_destroy(document);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_the_stand)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
