/* Reading a DXF file: its unit, and the space that holds the drawing. */
#include "formats/dxf/read/reader.h"

#include "formats/format.h"

/* The units, indexed by $INSUNITS. */
static const struct {
    const char *name;
    double mm;
} units[] = {
    {NULL, 1},
    {"in", 25.4},
    {"ft", 304.8},
    {"mi", 1609344},
    {"mm", 1},
    {"cm", 10},
    {"m", 1e3},
    {"km", 1e6},
    {"microinch", 25.4e-6},
    {"mil", 25.4e-3},
    {"yd", 914.4},
    {"angstrom", 1e-7},
    {"nm", 1e-6},
    {"um", 1e-3},
    {"dm", 100},
    {"dam", 1e4},
    {"hm", 1e5},
    {"Gm", 1e12},
    {"au", 149597870700e3},
    {"light year", 9460730472580800e3},
    {"parsec", 3.0856775814913673e19},
    {"US survey ft", 1200e3 / 3937},
    {"US survey in", 100e3 / 3937},
    {"US survey yd", 3600e3 / 3937},
    {"US survey mi", 6336000e3 / 3937},
};

static void
choose_unit(bt_dxf_reader_t *reader)
{
    bt_unit_t given = reader->context->options->unit;
    int code = bt_dxf_int(bt_dxf_variable(reader, "$INSUNITS"), 70, 0);
    if (code < 0 || code >= (int)BT_COUNT(units)) {
        if (!given)
            bt_warn(reader->context, 0, "$INSUNITS %d is no unit, so mm is assumed (--unit)", code);
        code = 0;
    }
    reader->unit = given ? bt_length_in((bt_length_t){1, given}, BT_UNIT_MM) : units[code].mm;
    reader->cad.document->source_unit = given ? bt_unit_name(given) : units[code].name;

    double scale = bt_dxf_number(bt_dxf_variable(reader, "$LTSCALE"), 40, 1);
    reader->dash_scale = reader->unit * (scale > 0 ? scale : 1);
}

static batten_status_t
draw_space(bt_dxf_reader_t *reader, bt_group_t *root, bt_dxf_list_t list)
{
    double unit = reader->unit;
    bt_dxf_entity_t space = {
        .reader = reader,
        .cad = &reader->cad,
        .scratch = &reader->cad.scratch,
        .layer = bt_dxf_layer(reader, "0"),
        .place = {.parent = root,
                  .map = bt_dxf_placement(bt_xy(0, 0), (bt_point_t){unit, unit, unit}, 0),
                  .pen.paint = BT_CAD_INK},
    };
    batten_status_t status = space.layer ? bt_dxf_draw_list(&space, list) : BATTEN_ERROR_MEMORY;
    return status ? status : bt_dxf_draw_deferred(reader, root);
}

/* Some programs put the whole drawing on a layout, and leave the model space empty. */
static batten_status_t
draw(bt_dxf_reader_t *reader)
{
    bt_group_t *root = bt_document_model(reader->cad.document);
    batten_status_t status = root ? draw_space(reader, root, reader->model) : BATTEN_ERROR_MEMORY;
    const bt_dxf_list_t *layouts = reader->layouts.items;
    for (size_t i = 0; !status && i < reader->layouts.count; i++) {
        if (root->first)
            bt_warn(reader->context, layouts[i].records[0]->line,
                    "a paper-space layout is left out");
        else
            status = draw_space(reader, root, layouts[i]);
    }
    return status;
}

batten_status_t
bt_dxf_read(bt_context_t *context, bt_input_t *input, bt_document_t *document)
{
    bt_dxf_reader_t reader = {.context = context, .input = input};
    bt_cad_init(&reader.cad, context, document);
    batten_status_t status = bt_dxf_split(context, input, &reader.file);
    if (!status)
        status = bt_dxf_index(&reader);
    if (!status) {
        choose_unit(&reader);
        status = draw(&reader);
    }

    for (int table = 0; table < BT_DXF_TABLE_COUNT; table++)
        bt_map_release(&reader.tables[table]);
    bt_dxf_close_encodings(&reader);
    bt_map_release(&reader.bitmaps);
    bt_array_release(&reader.layouts);
    bt_array_release(&reader.deferred);
    bt_arena_release(&reader.arena);
    bt_dxf_file_release(&reader.file);
    bt_cad_release(&reader.cad);
    return !status && reader.failed ? BATTEN_ERROR_MEMORY : status;
}
