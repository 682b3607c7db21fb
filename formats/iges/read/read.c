/* Reading IGES: units, guards, and the order of the work. */
#include "formats/iges/read/reader.h"

#include "base/ascii.h"
#include "formats/format.h"

enum {
    UNIT_BY_NAME = 3,
    PARAMETERS_PER_WORK = 16,
    FREE_READINGS = 12, /* of the whole file: for subfigures, shared edges and shared surfaces */
    STEPS_PER_BYTE = 2000,
};

double
bt_iges_unit(int flag, bt_iges_string_t text, const char **name)
{
    static const struct {
        int flag;
        const char *name;
        double mm;
    } units[] = {
        {1, "in", 25.4},    {1, "inch", 25.4},  {1, "inches", 25.4}, {2, "mm", 1},
        {4, "ft", 304.8},   {5, "mi", 1609344}, {6, "m", 1000},      {7, "km", 1e6},
        {8, "mil", 0.0254}, {9, "um", 0.001},   {10, "cm", 10},      {11, "uin", 2.54e-5},
        {0, "yd", 914.4},   {0, "dm", 100},     {0, "nm", 1e-6},
    };
    const char *word = bt_skip_space(text.text);
    for (size_t i = 0; i < BT_COUNT(units); i++)
        if (flag == UNIT_BY_NAME || flag == 0
                ? bt_text_is_caseless(word, strcspn(word, " "), units[i].name)
                : flag == units[i].flag) {
            if (name)
                *name = units[i].name;
            return units[i].mm;
        }
    return 0;
}

void
bt_iges_note_fault(bt_iges_t *reader, const bt_iges_entity_t *entity, const char *cause)
{
    bt_warn(reader->context, entity->line, "skipped entity %d: %s", entity->type, cause);
    if (reader->first_fault_line == 0) {
        reader->first_fault_line = entity->line;
        bt_error_format(&reader->first_fault, BATTEN_ERROR_INPUT, "entity %d: %s", entity->type,
                        cause);
    }
}

static double
work_of(const bt_iges_entity_t *entity)
{
    return 1 + (double)entity->list.count / PARAMETERS_PER_WORK;
}

batten_status_t
bt_iges_open(bt_iges_t *reader, bt_iges_entity_t *entity)
{
    if (entity->is_open)
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, entity->line,
                       "entity %d is a part of itself", entity->type);
    batten_status_t status;
    if ((status = bt_check_limit(reader->context, BT_ON_DEPTH, reader->depth + 1, entity->line)) ||
        (status = bt_spend(reader->context, BT_ON_COPIES, work_of(entity), entity->line)))
        return status;
    entity->is_open = true;
    reader->depth++;
    return BATTEN_OK;
}

batten_status_t
bt_iges_close(bt_iges_t *reader, bt_iges_entity_t *entity, batten_status_t status)
{
    entity->is_open = false;
    reader->depth--;
    return status;
}

batten_status_t
bt_iges_matrix(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_affine_t *map)
{
    *map = BT_AFFINE_IDENTITY;
    for (size_t depth = 1; entity->matrix != 0; depth++) {
        const bt_iges_entity_t *matrix = bt_iges_entity(&reader->file, entity->matrix);
        if (!matrix || matrix->type != BT_IGES_MATRIX)
            return bt_iges_fault(reader, entity, "its matrix is missing");
        if (depth > reader->file.count)
            return bt_fail(reader->context, BATTEN_ERROR_INPUT, matrix->line,
                           "a matrix is applied to itself");
        batten_status_t status;
        if ((status = bt_check_limit(reader->context, BT_ON_DEPTH, (double)depth, matrix->line)) ||
            (status = bt_spend(reader->context, BT_ON_COPIES, 0.25, matrix->line)))
            return status;
        bt_point_t columns[4];
        for (size_t i = 0; i < 4; i++)
            columns[i] = (bt_point_t){bt_iges_real(matrix, 1 + i), bt_iges_real(matrix, 5 + i),
                                      bt_iges_real(matrix, 9 + i)};
        *map =
            bt_affine_multiply(&(bt_affine_t){columns[0], columns[1], columns[2], columns[3]}, map);
        entity = matrix;
    }
    return BATTEN_OK;
}

/* The option "unit" overrides the file's. */
static void
read_unit(bt_iges_t *reader)
{
    const bt_iges_list_t *global = &reader->file.global;
    bt_unit_t forced = reader->context->options->unit;
    bt_iges_string_t name = bt_iges_string(global, BT_IGES_GLOBAL_UNIT_NAME);
    int flag =
        (int)bt_clamp(bt_iges_value(global, BT_IGES_GLOBAL_UNIT, name.length ? 0 : 1), -1, 99);
    reader->resolution = bt_max(bt_iges_value(global, BT_IGES_GLOBAL_RESOLUTION, 0), 0);
    if (forced != BT_UNIT_NONE) {
        reader->document->source_unit = bt_unit_name(forced);
        reader->unit = bt_length_in((bt_length_t){1, forced}, BT_UNIT_MM);
        return;
    }
    reader->unit = bt_iges_unit(flag, name, &reader->document->source_unit);
    if (reader->unit == 0)
        reader->unit = bt_iges_unit(UNIT_BY_NAME, name, &reader->document->source_unit);
    if (reader->unit == 0) {
        bt_warn(reader->context, 0, "the unit is unknown and is taken as mm; --unit sets it");
        reader->unit = 1;
    }
}

/* The standard line fonts have no size. In model space they are sized as if the model, judged by
 * its lines, arcs and splines, were on a sheet of ordinary size. */
static double
model_dash_unit(const bt_iges_t *reader, double unit)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < reader->file.count; i++) {
        const bt_iges_entity_t *entity = &reader->file.entities[i];
        if (entity->blanked || entity->use == BT_IGES_USE_PARAMETRIC)
            continue;
        if (entity->type == BT_IGES_LINE) {
            bt_box_add(&box, bt_iges_xyz(entity, 1));
            bt_box_add(&box, bt_iges_xyz(entity, 4));
        } else if (entity->type == BT_IGES_ARC) {
            bt_box_add(&box, bt_iges_xy(entity, 2, 0));
            bt_box_add(&box, bt_iges_xy(entity, 4, 0));
        } else if (entity->type == BT_IGES_NURBS) {
            size_t count = bt_iges_count(entity, 1, 5) + 1;
            size_t first = 8 + 2 * count + bt_iges_count(entity, 2, 5);
            for (size_t k = 0; k < count; k++)
                bt_box_add(&box, bt_iges_xyz(entity, first + 3 * k));
        }
    }
    double size = unit * bt_box_size(box);
    return size > 0 && isfinite(size) ? size / bt_clamp(size, 100, 1000) : 1;
}

static batten_status_t
read_model(bt_iges_t *reader)
{
    double scale = bt_iges_value(&reader->file.global, BT_IGES_GLOBAL_SCALE, 1);
    double unit = reader->unit / (scale > 0 ? scale : 1);
    bt_group_t *model = bt_document_model(reader->document);
    if (!model)
        return BATTEN_ERROR_MEMORY;
    bt_iges_state_t state = bt_iges_root_state(model, bt_affine_scaling(unit));
    reader->dash_unit = model_dash_unit(reader, unit);
    reader->model_unit = unit;
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < reader->file.count; i++) {
        bt_iges_entity_t *entity = &reader->file.entities[i];
        if (!entity->is_part && !entity->is_on_sheet && entity->use != BT_IGES_USE_DEFINITION &&
            entity->use != BT_IGES_USE_PARAMETRIC)
            status = bt_iges_draw(reader, entity, &state);
    }
    if (!model->first)
        reader->document->model = NULL;
    return status;
}

static batten_status_t
read_entities(bt_iges_t *reader)
{
    bt_document_t *document = reader->document;
    const bt_iges_list_t *global = &reader->file.global;
    for (size_t i = 0; i < reader->file.count; i++) {
        reader->context->budget.granted[BT_ON_COPIES] +=
            FREE_READINGS * work_of(&reader->file.entities[i]);
        reader->has_drawings |= reader->file.entities[i].type == BT_IGES_DRAWING;
    }
    read_unit(reader);
    bt_iges_mark_parts(reader);

    batten_status_t status;
    if ((status = bt_iges_name(reader, global, BT_IGES_GLOBAL_PRODUCT, &document->title)) ||
        (status = bt_iges_name(reader, global, BT_IGES_GLOBAL_AUTHOR, &document->author)) ||
        (status = bt_iges_name_levels(reader)) || (status = read_model(reader)))
        return status;
    reader->dash_unit = 1;
    reader->is_on_sheet = true;
    reader->context->budget.granted[BT_ON_COPIED_BYTES] =
        4 * FREE_READINGS * (double)document->arena.total;
    for (size_t i = 0; !status && i < reader->file.count; i++)
        if (reader->file.entities[i].type == BT_IGES_DRAWING)
            status = bt_iges_draw_sheet(reader, &reader->file.entities[i]);

    if (status || document->model || document->pages.count > 0)
        return status;
    return bt_fail(reader->context, BATTEN_ERROR_INPUT, reader->first_fault_line, "%s",
                   reader->first_fault_line ? reader->first_fault.message
                                            : "there is nothing visible to draw");
}

batten_status_t
bt_iges_read(bt_context_t *context, bt_input_t *input, bt_document_t *document)
{
    bt_iges_t reader = {.context = context, .document = document};
    context->budget.granted[BT_ON_FITTING] = STEPS_PER_BYTE * (double)input->size;
    bt_cad_init(&reader.cad, context, document);
    reader.brep = (bt_brep_t){context, &reader.cad.scratch, &reader.cad.builder};
    batten_status_t status = bt_iges_parse(context, &reader.arena, input, &reader.file);
    if (!status)
        status = read_entities(&reader);
    bt_cad_release(&reader.cad);
    bt_map_release(&reader.layers);
    bt_map_release(&reader.patterns);
    bt_map_release(&reader.views);
    bt_edge_set_release(&reader.edges);
    bt_array_release(&reader.pieces);
    bt_arena_release(&reader.figures);
    bt_arena_release(&reader.arena);
    return status;
}
