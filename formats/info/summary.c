#include "formats/info/summary.h"

#include "model/bounds.h"
#include "model/contours.h"
#include "model/walk.h"

#include <stdlib.h>
#include <string.h>

static batten_status_t
count_contour(void *closure, const batten_contour_t *contour)
{
    bt_summary_t *s = closure;
    const bt_contour_t *chain = &contour->chain;
    s->contours++;
    s->closed += chain->closed;
    s->curves += chain->count;
    s->by_role[contour->role] += chain->count;
    if (contour->place.layer)
        s->by_layer[contour->place.layer->index] += chain->count;
    bt_count_joints(chain->curves, chain->count, chain->closed, s->joints);

    for (size_t i = 0; i < chain->count; i++) {
        const bt_curve_t *curve = &chain->curves[i];
        s->by_degree[curve->degree]++;
        s->rational += bt_is_rational(curve->weights, curve->count);
        s->control_points += curve->count;
        s->length += batten_curve_length(curve, bt_curve_first_parameter(curve),
                                         bt_curve_last_parameter(curve));
        bt_curve_add_bounds(curve, &BT_IDENTITY, &s->bounds);
    }
    return BATTEN_OK;
}

/* A patch whose edges are not among the curves counts as its control net. */
static batten_status_t
count_node(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    bt_summary_t *s = closure;
    s->nodes[node->kind]++;
    if (node->kind == BT_NODE_PATCH && !((const bt_patch_t *)node)->has_edges)
        bt_box_add_box(&s->bounds, bt_node_bounds(node, place->matrix, BT_BOUNDS_OBJECT));
    return BATTEN_OK;
}

batten_status_t
batten_document_describe(const batten_document_t *document, const char *notation,
                         batten_write_func_t write, void *closure, batten_error_t *error)
{
    bool as_json = strcmp(notation, "json") == 0;
    if (!as_json && strcmp(notation, "text") != 0)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "the notation must be text or json");
    bt_summary_t summary = {document, BT_EMPTY_BOX,
                            .by_layer = calloc(document->layers.count + 1, sizeof(size_t))};
    batten_status_t status = summary.by_layer ? bt_visit_contours(document, count_contour, &summary)
                                              : BATTEN_ERROR_MEMORY;
    if (!status && !(status = bt_walk_geometry(document, BT_SPACE_OWN, count_node, &summary))) {
        bt_output_t output;
        bt_output_init(&output, write, closure);
        (as_json ? bt_summary_write_json : bt_summary_write_text)(&summary, &output);
        status = bt_output_flush(&output);
    }
    free(summary.by_layer);
    return bt_error_plain(error, status);
}
