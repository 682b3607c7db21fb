/* Writing IGES 5.3: shapes, patches and text, with their layers and pens. */
#include "formats/iges/write/sections.h"

#include "base/ascii.h"
#include "formats/format.h"
#include "model/text.h"
#include "model/walk.h"
#include "spline/recognize.h"

/* The height of a capital as a share of the em, in the usual fonts. */
static const double cap_height = 0.72;

typedef struct {
    bt_context_t *context;
    bt_iges_sections_t sections;
    bt_arena_t arena;
    bt_map_t definitions; /* the pointer to each colour and line font, by its parameters */
    bool *has_level_name; /* for each layer */
    int first_free_level;
    bool has_patches, draws_patches;
    bt_edge_pool_t edges; /* those that are listed, for the patches that do not know their own */
    bool needs_edges;
} writer_t;

/* The level that a layer's name spells, or -1. */
static int
level_number(const char *name)
{
    int level = 0;
    for (size_t i = 0; name[i]; i++) {
        if (!bt_is_digit(name[i]) || i >= 6 || (i > 0 && level == 0))
            return -1;
        level = 10 * level + (name[i] - '0');
    }
    return *name ? level : -1;
}

/* A level is a number; any other name goes into a property. */
static int
level_of(writer_t *writer, const bt_layer_t *layer)
{
    int level = layer ? level_number(layer->name) : 0;
    if (level >= 0)
        return level;
    level = writer->first_free_level + (int)layer->index;
    if (!writer->has_level_name[layer->index]) {
        writer->has_level_name[layer->index] = true;
        bt_iges_begin(&writer->sections, BT_IGES_PROPERTY);
        bt_iges_put_integer(&writer->sections, 2);
        bt_iges_put_integer(&writer->sections, level);
        bt_iges_put_string(&writer->sections, layer->name);
        bt_iges_end(&writer->sections,
                    &(bt_iges_entry_t){.form = 3, .level = level, .use = BT_IGES_USE_DEFINITION});
    }
    return level;
}

/* Where the pointer is kept to the definition with these values: 0 until it is written. A colour
 * has three, and dashes come in pairs. */
static int *
definition_of(writer_t *writer, const double *values, size_t count)
{
    void **slot = bt_map_slot(&writer->definitions, values, count * sizeof *values);
    if (slot && !*slot)
        *slot = bt_arena_alloc(&writer->arena, 1, sizeof(int));
    writer->sections.failed |= !slot || !*slot;
    return slot ? *slot : NULL;
}

static int
color_of(writer_t *writer, const bt_paint_t *paint)
{
    static const int named[] = {1, 2, 3, 5, 4, 6, 7, 8}; /* by the bits of red, green and blue */
    if (paint->kind != BT_PAINT_COLOR && paint->kind != BT_PAINT_GRADIENT)
        return 0;
    bt_color_t color = paint->kind == BT_PAINT_COLOR ? paint->color : paint->gradient->stops->color;
    const double percents[] = {100 * color.red, 100 * color.green, 100 * color.blue};
    unsigned bits = 0;
    bool is_named = true;
    for (unsigned i = 0; i < 3; i++) {
        is_named &= percents[i] == 0 || percents[i] == 100;
        bits |= (unsigned)(percents[i] == 100) << i;
    }
    if (is_named)
        return named[bits];

    int *pointer = definition_of(writer, percents, BT_COUNT(percents));
    if (pointer && *pointer == 0) {
        bt_iges_begin(&writer->sections, BT_IGES_COLOR);
        for (size_t i = 0; i < BT_COUNT(percents); i++)
            bt_iges_put_real(&writer->sections, percents[i]);
        *pointer =
            bt_iges_end(&writer->sections, &(bt_iges_entry_t){.use = BT_IGES_USE_DEFINITION});
    }
    return pointer ? -*pointer : 0;
}

/* Dashes and gaps take turns, so the pattern's bits are 10, over and over. */
static int
font_of(writer_t *writer, const bt_stroke_t *stroke, double scale)
{
    enum {
        MOST_LENGTHS = 64
    };
    size_t count = stroke->dash_count < MOST_LENGTHS ? stroke->dash_count : MOST_LENGTHS;
    if (count == 0)
        return 1;
    double lengths[MOST_LENGTHS];
    for (size_t i = 0; i < count; i++)
        lengths[i] = stroke->dashes[i] * scale;
    int *pointer = definition_of(writer, lengths, count);
    if (pointer && *pointer == 0) {
        char bits[MOST_LENGTHS / 4 + 1] = "";
        memset(bits, 'A', (count + 3) / 4);
        bits[0] = count % 4 ? '2' : 'A';
        bt_iges_begin(&writer->sections, BT_IGES_LINE_FONT);
        bt_iges_put_integer(&writer->sections, (long)count);
        for (size_t i = 0; i < count; i++)
            bt_iges_put_real(&writer->sections, lengths[i]);
        bt_iges_put_string(&writer->sections, bits);
        *pointer =
            bt_iges_end(&writer->sections,
                        &(bt_iges_entry_t){.form = 2, .font = 2, .use = BT_IGES_USE_DEFINITION});
    }
    return pointer ? -*pointer : 0;
}

static bt_iges_entry_t
entry_of(writer_t *writer, const bt_style_t *style, const bt_place_t *place, bool prefers_fill)
{
    const bt_stroke_t *stroke = &style->stroke;
    bool is_stroked = stroke->paint.kind != BT_PAINT_NONE;
    bool by_fill = !is_stroked || (prefers_fill && style->fill.kind != BT_PAINT_NONE);
    double scale =
        stroke->width_kind == BT_WIDTH_NON_SCALING ? 25.4 / 96 : bt_matrix_stretch(place->matrix);
    double width = stroke->width * (stroke->width_kind == BT_WIDTH_PEN ? 1 : scale);
    bt_iges_entry_t entry = {.level = level_of(writer, place->layer)};
    entry.color = color_of(writer, by_fill ? &style->fill : &stroke->paint);
    entry.font = is_stroked ? font_of(writer, stroke, scale) : 1;
    entry.weight = is_stroked ? (int)bt_clamp(round(100 * width), 0, BT_IGES_HEAVIEST_WEIGHT) : 0;
    return entry;
}

/* A face brings its own edges, and isolines are only a way of showing it. */
static void
put_shape(writer_t *writer, const bt_shape_t *shape, const bt_place_t *place)
{
    bool is_painted = shape->style->fill.kind != BT_PAINT_NONE ||
                      shape->style->stroke.paint.kind != BT_PAINT_NONE;
    if (!is_painted || (writer->has_patches && writer->draws_patches &&
                        (shape->role == BT_ROLE_EDGE || shape->role == BT_ROLE_ISOLINE)))
        return;
    bt_affine_t map = bt_affine_from_matrix(place->matrix);
    bt_iges_entry_t entry = entry_of(writer, shape->style, place, false);
    entry.use = shape->role == BT_ROLE_ANNOTATION ? BT_IGES_USE_ANNOTATION : BT_IGES_USE_GEOMETRY;
    for (size_t i = 0; i < shape->path.count; i++) {
        const bt_contour_t *contour = &shape->path.contours[i];
        if (bt_iges_put_contour(&writer->sections, contour, &map, &entry, NULL))
            continue;
        bt_iges_begin(&writer->sections, BT_IGES_POINT);
        bt_iges_put_point(&writer->sections,
                          bt_affine_apply(&map, bt_curve_start(contour->curves)));
        bt_iges_put_integer(&writer->sections, 0);
        bt_iges_end(&writer->sections, &entry);
    }
}

static batten_status_t
put_patch(writer_t *writer, const bt_patch_t *patch, const bt_place_t *place)
{
    bt_affine_t map = bt_affine_from_matrix(place->matrix);
    bt_iges_entry_t entry = entry_of(writer, patch->style, place, true);
    return bt_iges_put_patch(writer->context, &writer->sections, &writer->edges, patch, &map,
                             &entry);
}

/* A note lies in the xy plane, so a run that is tilted or mirrored gets a matrix. */
static void
put_note(writer_t *writer, const bt_text_t *text, const bt_place_t *place)
{
    bt_affine_t map = bt_affine_from_matrix(place->matrix);
    map.x.z = text->lift.x;
    map.y.z = text->lift.y;
    map.origin.z = text->lift.z;
    double angle = text->glyphs->angle;
    bt_point_t origin = bt_affine_apply(&map, bt_xy(text->glyphs->x, text->glyphs->y));
    bt_point_t along = bt_affine_vector(&map, bt_xy(cos(angle), sin(angle)));
    bt_point_t up = bt_affine_vector(&map, bt_xy(sin(angle), -cos(angle)));
    if (!(bt_norm(bt_cross(along, up)) > 0))
        return;
    bt_affine_t frame = bt_frame_from_normal(bt_cross(along, up));
    double height = bt_norm(bt_cross(bt_normalize(along), up));

    bt_iges_sections_t *sections = &writer->sections;
    bt_iges_entry_t entry = entry_of(writer, text->style, place, true);
    entry.use = BT_IGES_USE_ANNOTATION;
    entry.matrix = bt_iges_put_matrix(sections, &frame);
    bt_iges_begin(sections, BT_IGES_NOTE);
    bt_iges_put_integer(sections, 1);
    bt_iges_put_integer(sections, (long)strlen(text->text));
    bt_iges_put_real(sections, text->cell.width * bt_norm(along));
    bt_iges_put_real(sections, cap_height * text->size * height);
    bt_iges_put_integer(sections, 1);
    bt_iges_put_real(sections, atan2(height, bt_dot(bt_normalize(along), up)));
    bt_iges_put_real(sections, atan2(bt_dot(along, frame.y), bt_dot(along, frame.x)));
    bt_iges_put_integer(sections, 0);
    bt_iges_put_integer(sections, 0);
    bt_iges_put_point(sections, (bt_point_t){bt_dot(origin, frame.x), bt_dot(origin, frame.y),
                                             bt_dot(origin, frame.z)});
    bt_iges_put_string(sections, text->text);
    bt_iges_end(sections, &entry);
}

static batten_status_t
put_text(writer_t *writer, const bt_text_t *text, const bt_place_t *place)
{
    if (!writer->context->options->text_as_paths) {
        if (text->glyph_count > 0 && *text->text)
            put_note(writer, text, place);
        return BATTEN_OK;
    }
    bt_arena_t scratch = {0};
    bt_shape_t shape = {.style = text->style};
    batten_status_t status = bt_text_outline(&scratch, text, &shape.path);
    if (!status)
        put_shape(writer, &shape, place);
    bt_arena_release(&scratch);
    return status;
}

static batten_status_t
put_node(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    writer_t *writer = closure;
    if (writer->sections.failed)
        return BATTEN_ERROR_MEMORY;
    if (place->has_effects)
        bt_warn(writer->context, 0,
                "IGES has no clips, masks or filters; shapes are written whole");
    switch (node->kind) {
    case BT_NODE_SHAPE:
        put_shape(writer, (const bt_shape_t *)node, place);
        return BATTEN_OK;
    case BT_NODE_PATCH:
        return writer->draws_patches ? put_patch(writer, (const bt_patch_t *)node, place)
                                     : BATTEN_OK;
    case BT_NODE_TEXT:
        return put_text(writer, (const bt_text_t *)node, place);
    default:
        bt_warn(writer->context, 0, "skipped an image, which IGES cannot hold");
        return BATTEN_OK;
    }
}

static batten_status_t
find_patch(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    (void)place;
    writer_t *writer = closure;
    const bt_patch_t *patch = (const bt_patch_t *)node;
    writer->has_patches |= node->kind == BT_NODE_PATCH;
    writer->needs_edges |=
        node->kind == BT_NODE_PATCH && patch->boundary.count != patch->trim.count;
    return BATTEN_OK;
}

static batten_status_t
list_edges(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    writer_t *writer = closure;
    const bt_shape_t *shape = (const bt_shape_t *)node;
    if (node->kind != BT_NODE_SHAPE || shape->role != BT_ROLE_EDGE)
        return BATTEN_OK;
    bt_affine_t map = bt_affine_from_matrix(place->matrix);
    bt_path_t path;
    batten_status_t status = bt_path_transform(&writer->arena, &shape->path, &map, &path);
    return status ? status : bt_edge_pool_add(&writer->edges, &path);
}

static batten_status_t
claim_edges(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    writer_t *writer = closure;
    if (node->kind != BT_NODE_PATCH || !bt_matrix_is_identity(place->matrix))
        return BATTEN_OK;
    return bt_edge_pool_claim(writer->context, &writer->edges,
                              &((const bt_patch_t *)node)->boundary);
}

static batten_status_t
survey_patches(writer_t *writer, const bt_document_t *document)
{
    batten_status_t status = bt_walk_geometry(document, BT_SPACE_CAD, find_patch, writer);
    if (status || !writer->has_patches || !writer->draws_patches)
        return status;
    if (document->has_edited_edges)
        bt_warn(writer->context, 0,
                "faces bring their own edges, so edits to those are left out; --surfaces edges "
                "writes the curves alone");
    if (writer->needs_edges &&
        !(status = bt_walk_geometry(document, BT_SPACE_CAD, list_edges, writer)))
        status = bt_walk_geometry(document, BT_SPACE_CAD, claim_edges, writer);
    return status;
}

batten_status_t
bt_iges_write(bt_context_t *context, const bt_document_t *document, bt_output_t *output)
{
    bt_surfaces_t mode = context->options->surfaces;
    writer_t writer = {.context = context,
                       .first_free_level = 1,
                       .draws_patches = mode == BT_SURFACES_AUTO || mode == BT_SURFACES_SHADED};
    for (size_t i = 0; i < document->layers.count; i++)
        writer.first_free_level = (int)bt_max(
            writer.first_free_level, level_number(bt_document_layer_at(document, i)->name) + 1);
    writer.has_level_name = bt_arena_alloc(&writer.arena, document->layers.count, sizeof(bool));

    batten_status_t status =
        writer.has_level_name ? survey_patches(&writer, document) : BATTEN_ERROR_MEMORY;
    if (!status)
        status = bt_walk_geometry(document, BT_SPACE_CAD, put_node, &writer);
    if (!status && !writer.sections.failed && writer.sections.entity_count == 0)
        status = bt_fail(context, BATTEN_ERROR_INPUT, 0, "there is nothing that IGES can hold");
    if (!status)
        status = bt_iges_finish(context, &writer.sections, document, output);
    bt_iges_release_sections(&writer.sections);
    bt_edge_pool_release(&writer.edges);
    bt_map_release(&writer.definitions);
    bt_arena_release(&writer.arena);
    return status;
}
