/* Spline JSON out, a curve or a surface on each line. */
#include "formats/format.h"
#include "formats/json/emit.h"
#include "model/contours.h"
#include "model/walk.h"
#include "spline/knots.h"

typedef struct {
    bt_context_t *context;
    bt_output_t *output;
    size_t count; /* of the items in the open list */
} writer_t;

/* A transform can carry finite coordinates past the largest number. */
static batten_status_t
write_points(const writer_t *w, const bt_point_t *points, size_t count)
{
    bt_output_string(w->output, "[");
    for (size_t i = 0; i < count; i++) {
        if (!bt_is_finite(points[i]))
            return bt_fail(w->context, BATTEN_ERROR_INPUT, 0, "a coordinate is too large");
        bt_output_string(w->output, i > 0 ? ", " : "");
        bt_json_point(w->output, points[i]);
    }
    bt_output_string(w->output, "]");
    return w->output->status;
}

/* Leaves the object open. */
static batten_status_t
begin_curve(const writer_t *w, const bt_curve_t *original)
{
    bt_arena_t scratch = {0};
    bt_curve_t curve;
    batten_status_t status = bt_curve_clamp(&scratch, original, &curve);
    if (!status) {
        bt_output_format(w->output, "{\"degree\": %d, \"knots\": ", curve.degree);
        bt_json_numbers(w->output, curve.knots, curve.count + (size_t)curve.degree + 1);
        bt_output_string(w->output, ", \"points\": ");
        status = write_points(w, curve.points, curve.count);
    }
    if (!status && bt_is_rational(curve.weights, curve.count)) {
        bt_output_string(w->output, ", \"weights\": ");
        bt_json_numbers(w->output, curve.weights, curve.count);
    }
    bt_arena_release(&scratch);
    return status;
}

static void
write_layer(const writer_t *w, const bt_layer_t *layer)
{
    bt_output_string(w->output, ", \"layer\": ");
    bt_json_string(w->output, layer ? layer->name : "0");
}

static batten_status_t
write_contour(void *closure, const batten_contour_t *contour)
{
    writer_t *w = closure;
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < contour->chain.count; i++) {
        bt_output_string(w->output, w->count++ > 0 ? ",\n  " : "\n  ");
        status = begin_curve(w, &contour->chain.curves[i]);
        write_layer(w, contour->place.layer);
        bt_output_format(w->output, ", \"role\": \"%s\"}", bt_role_names[contour->role]);
    }
    return status;
}

static batten_status_t
write_trim(const writer_t *w, const bt_path_t *trim)
{
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < trim->count; i++) {
        bt_output_string(w->output, i > 0 ? ", [" : ", \"trim\": [[");
        for (size_t j = 0; !status && j < trim->contours[i].count; j++) {
            bt_output_string(w->output, j > 0 ? ", " : "");
            status = begin_curve(w, &trim->contours[i].curves[j]);
            bt_output_string(w->output, "}");
        }
        bt_output_string(w->output, i + 1 < trim->count ? "]" : "]]");
    }
    return status;
}

static batten_status_t
write_net(const writer_t *w, const bt_surface_t *s)
{
    size_t width = s->count[BT_U], rows = s->count[BT_V];
    bt_output_format(w->output, "{\"degree\": [%d, %d]", s->degree[BT_U], s->degree[BT_V]);
    for (int d = BT_U; d <= BT_V; d++) {
        bt_output_string(w->output, d == BT_U ? ", \"knots\": [" : ", ");
        bt_json_numbers(w->output, s->knots[d], s->count[d] + (size_t)s->degree[d] + 1);
    }
    batten_status_t status = BATTEN_OK;
    for (size_t j = 0; !status && j < rows; j++) {
        bt_output_string(w->output, j > 0 ? ", " : "], \"points\": [");
        status = write_points(w, &s->points[j * width], width);
    }
    bool rational = bt_is_rational(s->weights, width * rows);
    for (size_t j = 0; rational && j < rows; j++) {
        bt_output_string(w->output, j > 0 ? ", " : "], \"weights\": [");
        bt_json_numbers(w->output, &s->weights[j * width], width);
    }
    bt_output_string(w->output, "]");
    return status;
}

static batten_status_t
write_patch(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    writer_t *w = closure;
    if (node->kind != BT_NODE_PATCH)
        return BATTEN_OK;
    const bt_patch_t *patch = (const bt_patch_t *)node;
    bt_output_string(w->output, w->count++ > 0 ? ",\n  " : "\n ],\n \"surfaces\": [\n  ");

    bt_arena_t scratch = {0};
    bt_affine_t map = bt_affine_from_matrix(place->matrix);
    bt_surface_t surface;
    batten_status_t status = bt_surface_transform(&scratch, &patch->surface, &map, &surface);
    if (!status)
        status = write_net(w, &surface);
    bt_arena_release(&scratch);
    if (!status)
        status = write_trim(w, &patch->trim);
    write_layer(w, place->layer);
    bt_output_string(w->output, patch->has_edges ? ", \"edges_listed\": true}" : "}");
    return status;
}

batten_status_t
bt_json_write(bt_context_t *context, const bt_document_t *document, bt_output_t *output)
{
    writer_t w = {context, output, 0};
    bt_output_format(output,
                     "{\"format\": \"batten-splines\", \"version\": 1, \"unit\": \"%s\",\n"
                     " \"curves\": [",
                     document->model ? "mm" : "px");
    batten_status_t status = bt_warn_of_losses(context, document);
    if (!status)
        status = bt_visit_contours(document, write_contour, &w);
    w.count = 0;
    if (!status)
        status = bt_walk_geometry(document, BT_SPACE_OWN, write_patch, &w);
    bt_output_string(output, "\n ]}\n");
    return status;
}
