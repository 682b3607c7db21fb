/* Writing DXF: which entities stand for each node, and how they look. */
#include "formats/dxf/write/writer.h"

#include "formats/format.h"

#include <stdio.h>

#define MM_PER_PX (25.4 / 96)

enum {
    SCRATCH_KEPT = 256 << 10,
};

static batten_status_t
choose_line_type(bt_dxf_writer_t *writer, const bt_stroke_t *stroke, double scale)
{
    bt_dxf_pattern_t fresh = {
        .count = stroke->dash_count < BT_DXF_MOST_DASHES ? stroke->dash_count : BT_DXF_MOST_DASHES};
    for (size_t i = 0; i < fresh.count; i++)
        fresh.lengths[i] = stroke->dashes[i] * (i % 2 ? -scale : scale);
    void **slot = bt_map_slot(&writer->patterns_by_lengths, fresh.lengths, sizeof fresh.lengths);
    if (slot && !*slot) {
        snprintf(fresh.name, sizeof fresh.name, "DASHES%zu", writer->patterns.count + 1);
        void *pattern = bt_arena_copy(&writer->arena, &fresh, 1, sizeof fresh);
        if (pattern && bt_array_append(&writer->patterns, &pattern, 1, sizeof pattern))
            *slot = pattern;
    }
    if (!slot || !*slot)
        return BATTEN_ERROR_MEMORY;
    writer->look.line_type = ((const bt_dxf_pattern_t *)*slot)->name;
    return BATTEN_OK;
}

/* A true width stays one in a CAD model. An illustration's strokes become line weights, so that
 * its circles stay circles. */
static batten_status_t
choose_look(bt_dxf_writer_t *writer, const bt_style_t *style, const bt_place_t *place)
{
    const bt_stroke_t *stroke = &style->stroke;
    bool is_stroked = stroke->paint.kind != BT_PAINT_NONE;
    writer->look = (bt_dxf_look_t){place->layer, .paint = is_stroked ? stroke->paint : style->fill};
    if (!is_stroked)
        return BATTEN_OK;

    double scale =
        stroke->width_kind == BT_WIDTH_NON_SCALING ? MM_PER_PX : bt_matrix_stretch(place->matrix);
    if (stroke->width_kind == BT_WIDTH_USER && writer->document->model)
        writer->look.width = stroke->width * scale;
    else
        writer->look.weight = stroke->width * (stroke->width_kind == BT_WIDTH_PEN ? 1 : scale);
    return stroke->dash_count > 0 && scale > 0 ? choose_line_type(writer, stroke, scale)
                                               : BATTEN_OK;
}

static batten_status_t
put_annotation(bt_dxf_writer_t *writer, const bt_path_t *path, const bt_style_t *style)
{
    if (writer->is_r12) {
        bt_warn(writer->context, 0, "the lines and fills of annotation are left out of R12");
        return BATTEN_OK;
    }
    if (style->stroke.paint.kind != BT_PAINT_NONE)
        return bt_dxf_put_leaders(writer, path);
    return bt_dxf_put_fill(writer, path, style->even_odd);
}

static batten_status_t
put_path(bt_dxf_writer_t *writer, const bt_path_t *source, const bt_affine_t *map,
         const bt_style_t *style, bt_role_t role)
{
    bt_path_t path;
    batten_status_t status = bt_path_transform(&writer->scratch, source, map, &path);
    if (status || path.count == 0)
        return status;
    bt_path_add_bounds(&path, &BT_IDENTITY, &writer->extent);
    if (role == BT_ROLE_ANNOTATION)
        return put_annotation(writer, &path, style);

    for (size_t i = 0; !status && i < path.count; i++) {
        if (role == BT_ROLE_POINT) {
            bt_dxf_start_entity(writer, "POINT", "AcDbPoint");
            bt_dxf_put_point(writer, 10, bt_curve_start(path.contours[i].curves));
        } else {
            status = bt_dxf_put_contour(writer, &path.contours[i]);
        }
    }
    return status;
}

/* The lettering of an illustration is part of its shape, and is cut; a CAD note is read. */
static batten_status_t
put_text(bt_dxf_writer_t *writer, const bt_text_t *text, bt_affine_t map)
{
    map.x.z = text->lift.x;
    map.y.z = text->lift.y;
    map.origin.z = text->lift.z;
    if (writer->document->model && !writer->context->options->text_as_paths)
        return bt_dxf_put_text(writer, text, &map);
    bt_path_t outline;
    batten_status_t status = bt_text_outline(&writer->scratch, text, &outline);
    return status ? status : put_path(writer, &outline, &map, text->style, BT_ROLE_CURVE);
}

static const char *
what_is_lost(const bt_node_t *node)
{
    return node->kind == BT_NODE_PATCH ? "surfaces are written to DXF as their lines alone"
                                       : "images are left out of DXF";
}

static batten_status_t
put_node(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    bt_dxf_writer_t *writer = closure;
    const bt_shape_t *shape = node->kind == BT_NODE_SHAPE ? (const bt_shape_t *)node : NULL;
    const bt_text_t *text = node->kind == BT_NODE_TEXT ? (const bt_text_t *)node : NULL;
    if (!shape && !text) {
        bt_warn(writer->context, 0, "%s", what_is_lost(node));
        return BATTEN_OK;
    }
    if (place->has_effects)
        bt_warn(writer->context, 0, "clips, masks and filters are left out of DXF");
    if (writer->scratch.total > SCRATCH_KEPT)
        bt_arena_release(&writer->scratch);

    bt_affine_t map = bt_affine_from_matrix(place->matrix);
    batten_status_t status = choose_look(writer, shape ? shape->style : text->style, place);
    if (!status)
        status = shape ? put_path(writer, &shape->path, &map, shape->style, shape->role)
                       : put_text(writer, text, map);
    return status ? status : writer->output->status;
}

static batten_status_t
hold_entities(void *closure, const void *data, size_t size)
{
    bt_dxf_writer_t *writer = closure;
    double held = (double)writer->entities.count;
    batten_status_t status = bt_check_limit(writer->context, BT_ON_DXF_TEXT, held, 0);
    return status ? status : bt_write_to_array(&writer->entities, data, size);
}

static batten_status_t
put_entities(bt_dxf_writer_t *writer)
{
    writer->output = bt_arena_alloc(&writer->arena, 1, sizeof *writer->output);
    if (!writer->output)
        return BATTEN_ERROR_MEMORY;
    bt_output_init(writer->output, hold_entities, writer);
    batten_status_t status = bt_walk_geometry(writer->document, BT_SPACE_CAD, put_node, writer);
    return status ? status : bt_output_flush(writer->output);
}

batten_status_t
bt_dxf_write(bt_context_t *context, const bt_document_t *document, bt_output_t *output)
{
    bt_dxf_writer_t writer = {.context = context,
                              .document = document,
                              .is_r12 = context->options->dxf_version == BT_DXF_R12,
                              .tolerance = bt_geometry_tolerance(context->options, NULL),
                              .next_handle = BT_DXF_FIRST_FREE_HANDLE,
                              .extent = BT_EMPTY_BOX};
    batten_status_t status = bt_dxf_choose_names(&writer);
    if (!status)
        status = put_entities(&writer);
    if (!status && writer.entities.count == 0)
        status = bt_fail(context, BATTEN_ERROR_INPUT, 0, "there is nothing that DXF can hold");
    writer.output = output;
    if (!status)
        bt_dxf_put_file(&writer, &writer.entities);

    if (writer.has_encoder)
        iconv_close(writer.encoder);
    bt_fonts_destroy(writer.shaper);
    bt_array_release(&writer.entities);
    bt_array_release(&writer.patterns);
    bt_array_release(&writer.fonts);
    bt_array_release(&writer.vertices);
    bt_map_release(&writer.patterns_by_lengths);
    bt_map_release(&writer.fonts_by_face);
    bt_arena_release(&writer.scratch);
    bt_arena_release(&writer.arena);
    return status;
}
