/* A solid keeps the orientation of its faces, and knows which edges they share. */
#include "tests/support/support.h"

#include "model/walk.h"

#include <stdio.h>
#include <stdlib.h>

static int
count_uses(const bt_face_t *face, const bt_edge_t *edge, bool is_reversed)
{
    int count = 0;
    for (size_t i = 0; i < face->use_count; i++)
        count += face->uses[i].edge == edge && face->uses[i].is_reversed == is_reversed;
    return count;
}

/* Adds the face's share of the volume, by the divergence theorem. */
static batten_status_t
check_face(void *volume, const bt_node_t *node, const bt_place_t *place)
{
    (void)place;
    const bt_patch_t *patch = (const bt_patch_t *)node;
    if (node->kind != BT_NODE_PATCH)
        return BATTEN_OK;
    const bt_face_t *face = patch->face;
    bt_point_t area = {0}, corner = patch->surface.points[0];
    for (const bt_edge_use_t *use = face->uses; use < face->uses + face->use_count; use++) {
        const bt_edge_t *edge = use->edge;
        assert_int_equal(count_uses(edge->faces[edge->faces[0] == face], edge, !use->is_reversed),
                         1);
        bt_point_t swept = bt_cross(bt_curve_start(&edge->curve), bt_curve_end(&edge->curve));
        area = bt_add_scaled(area, swept, use->is_reversed ? -0.5 : 0.5);
    }
    bt_point_t normal = batten_surface_normal(&patch->surface, 0, 0);
    assert_point_near(bt_scale(normal, face->is_reversed ? -1 : 1), bt_normalize(area), 1e-9);
    assert_true(face->body->is_solid);
    *(double *)volume += bt_dot(area, corner) / 3;
    return BATTEN_OK;
}

static void
test_a_tetrahedron_with_two_faces_turned(void **state)
{
    (void)state;
    char path[4096];
    snprintf(path, sizeof path, "%s/testdata/iges/tetrahedron.igs", getenv("BATTEN_SOURCE"));
    batten_document_t *document;
    double volume = 0;
    assert_ok(batten_document_read_file(path, NULL, &document, NULL));
    assert_ok(bt_walk(document->model, BT_IDENTITY, check_face, &volume));
    assert_near(volume, 40 * 30 * 20 / 6., 1e-6);
    batten_document_destroy(document);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_a_tetrahedron_with_two_faces_turned)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
