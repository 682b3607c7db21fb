/* Reading STEP: the order of the work, and what is left out. */
#include "formats/step/read/reader.h"

#include "formats/format.h"

enum {
    /* What the size of a file explains: shared geometry is read once for each use. */
    BYTES_PER_COPY = 4,
    STEPS_PER_BYTE = 2000,
};

static batten_status_t
warn_of_file(bt_step_t *reader, const bt_step_entity_t *file)
{
    const char *name = bt_step_text(&reader->arena, bt_step_attribute(file, 0));
    if (name)
        bt_step_skip(reader, file->line, "what is kept in the file \"%.100s\"", name);
    return name ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
warn_of_omissions(bt_step_t *reader)
{
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < reader->file.entities.count; i++) {
        const bt_step_entity_t *entity = bt_step_entity_at(reader, i);
        if (entity->type == BT_STEP_DOCUMENT_FILE)
            status = warn_of_file(reader, entity);
        else if (entity->type == BT_STEP_ANNOTATION_OCCURRENCE ||
                 entity->type == BT_STEP_DIMENSIONAL_SIZE)
            bt_step_skip(reader, entity->line, "dimensions, tolerances and notes (PMI)");
        else if (entity->type == BT_STEP_CONSTRUCTIVE_GEOMETRY_REPRESENTATION)
            bt_step_skip(reader, entity->line, "construction geometry");
        else if (!entity->is_drawn && !reader->has_hidden &&
                 bt_step_is(entity, BT_STEP_MANIFOLD_SOLID_BREP))
            bt_step_skip(reader, entity->line, "a solid that is in no product");
    }
    return status;
}

static batten_status_t
read_entities(bt_step_t *reader)
{
    bt_group_t *model = bt_document_model(reader->document);
    if (!model)
        return BATTEN_ERROR_MEMORY;
    reader->document->has_nested_layers = true;
    batten_status_t status;
    if ((status = bt_step_note_structure(reader)) || (status = bt_step_note_styles(reader)) ||
        (status = bt_step_draw_roots(reader, model)) || (status = warn_of_omissions(reader)) ||
        (status = reader->context->error.status) || reader->has_drawn)
        return status;
    return bt_fail(reader->context, BATTEN_ERROR_INPUT, reader->first_skip_line,
                   "there is nothing to draw%s%s", reader->first_skip_line ? "; skipped " : "",
                   reader->first_skip.message);
}

batten_status_t
bt_step_read(bt_context_t *context, bt_input_t *input, bt_document_t *document)
{
    bt_step_t reader = {.context = context, .document = document, .units = {1, 1}};
    context->budget.granted[BT_ON_COPIES] = (double)input->size / BYTES_PER_COPY;
    context->budget.granted[BT_ON_FITTING] = STEPS_PER_BYTE * (double)input->size;
    bt_cad_init(&reader.cad, context, document);
    reader.brep = (bt_brep_t){context, &reader.cad.scratch, &reader.cad.builder};
    batten_status_t status = bt_step_parse(context, &reader.arena, input, &reader.file);
    if (!status)
        status = read_entities(&reader);
    bt_cad_release(&reader.cad);
    bt_map_release(&reader.parts);
    bt_map_release(&reader.placings);
    bt_map_release(&reader.sides);
    bt_map_release(&reader.mesh_sides);
    bt_array_release(&reader.file.entities);
    bt_arena_release(&reader.arena);
    return status;
}
