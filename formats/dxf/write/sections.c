/* All of the file but its entities: what AutoCAD needs before it will open one. */
#include "formats/dxf/write/writer.h"

#include "formats/cad/cad.h"

#include <string.h>

enum {
    /* The handles that the fixed part of the file takes, with room to spare. */
    FIXED_HANDLES = 64,
    FONT_IS_ITALIC = 1 << 24,
    FONT_IS_BOLD = 1 << 25,
};

static void
put_header(bt_dxf_writer_t *writer, bt_box_t extent)
{
    bt_dxf_put_tags(writer, "0 SECTION|2 HEADER|9 $ACADVER");
    bt_dxf_put_string(writer, 1, writer->is_r12 ? "AC1009" : "AC1015");
    bt_dxf_put_tags(writer, "9 $DWGCODEPAGE");
    bt_dxf_put_string(writer, 3, writer->code_page);
    bt_dxf_put_tags(writer, "9 $INSBASE|10 0.0|20 0.0|30 0.0|9 $EXTMIN");
    bt_dxf_put_point(writer, 10, extent.low);
    bt_dxf_put_tags(writer, "9 $EXTMAX");
    bt_dxf_put_point(writer, 10, extent.high);
    bt_dxf_put_tags(writer, "9 $LTSCALE|40 1.0|9 $INSUNITS|70 4");
    bt_dxf_put_modern_tags(writer, "9 $MEASUREMENT|70 1|9 $HANDSEED");
    bt_dxf_put_handle(writer, 5,
                      writer->next_handle + FIXED_HANDLES + writer->document->layers.count +
                          writer->patterns.count + writer->fonts.count);
    bt_dxf_put_tags(writer, "0 ENDSEC");
}

/* Tables */

typedef struct {
    const char *name, *class; /* of its entries */
    unsigned long handle;
} table_t;

static table_t
start_table(bt_dxf_writer_t *writer, const char *name, const char *class, size_t count)
{
    table_t table = {name, class, writer->next_handle++};
    bt_dxf_put_tags(writer, "0 TABLE");
    bt_dxf_put_string(writer, 2, name);
    bt_dxf_put_handle(writer, 5, table.handle);
    bt_dxf_put_modern_tags(writer, "330 0|100 AcDbSymbolTable");
    bt_dxf_put_int(writer, 70, (long)bt_min((double)count, INT16_MAX));
    return table;
}

static void
start_entry_as(bt_dxf_writer_t *writer, const table_t *table, const char *name,
               unsigned long handle)
{
    bt_dxf_put_string(writer, 0, table->name);
    bt_dxf_put_handle(writer, strcmp(table->name, "DIMSTYLE") == 0 ? 105 : 5, handle);
    bt_dxf_put_handle(writer, 330, table->handle);
    bt_dxf_put_class(writer, "AcDbSymbolTableRecord");
    bt_dxf_put_class(writer, table->class);
    bt_dxf_put_string(writer, 2, name);
}

static void
start_entry(bt_dxf_writer_t *writer, const table_t *table, const char *name)
{
    start_entry_as(writer, table, name, writer->next_handle++);
    bt_dxf_put_int(writer, 70, 0);
}

static void
end_table(bt_dxf_writer_t *writer)
{
    bt_dxf_put_tags(writer, "0 ENDTAB");
}

/* The drawing opens with all of it in view. */
static void
put_viewport(bt_dxf_writer_t *writer, bt_box_t extent)
{
    bt_rect_t rect = bt_box_rect(extent);
    double height = 1.1 * bt_max(rect.height, rect.width / 1.5);
    table_t table = start_table(writer, "VPORT", "AcDbViewportTableRecord", 1);
    start_entry(writer, &table, "*ACTIVE");
    bt_dxf_put_tags(writer, "10 0.0|20 0.0|11 1.0|21 1.0");
    bt_dxf_put_xy(writer, 12, bt_lerp(extent.low, extent.high, 0.5));
    bt_dxf_put_tags(writer, "13 0.0|23 0.0|14 1.0|24 1.0|15 10.0|25 10.0|16 0.0|26 0.0|36 1.0|"
                            "17 0.0|27 0.0|37 0.0");
    bt_dxf_put_real(writer, 40, height > 0 ? height : 1);
    bt_dxf_put_tags(writer, "41 1.5|42 50.0|43 0.0|44 0.0|50 0.0|51 0.0|71 0|72 1000|73 1|74 3|"
                            "75 0|76 0|77 0|78 0");
    end_table(writer);
}

static void
put_line_type(bt_dxf_writer_t *writer, const table_t *table, const bt_dxf_pattern_t *pattern)
{
    double period = 0;
    for (size_t i = 0; i < pattern->count; i++)
        period += fabs(pattern->lengths[i]);
    start_entry(writer, table, pattern->name);
    bt_dxf_put_tags(writer, pattern->count ? "3 Dashed line|72 65" : "3 Solid line|72 65");
    bt_dxf_put_int(writer, 73, (long)pattern->count);
    bt_dxf_put_real(writer, 40, period);
    for (size_t i = 0; i < pattern->count; i++) {
        bt_dxf_put_real(writer, 49, pattern->lengths[i]);
        bt_dxf_put_modern_tags(writer, "74 0");
    }
}

static void
put_line_types(bt_dxf_writer_t *writer)
{
    static const bt_dxf_pattern_t standard[] = {
        {.name = "ByBlock"}, {.name = "ByLayer"}, {.name = "CONTINUOUS"}};
    table_t table =
        start_table(writer, "LTYPE", "AcDbLinetypeTableRecord", writer->patterns.count + 1);
    for (size_t i = writer->is_r12 ? 2 : 0; i < BT_COUNT(standard); i++)
        put_line_type(writer, &table, &standard[i]);
    for (size_t i = 0; i < writer->patterns.count; i++)
        put_line_type(writer, &table, ((bt_dxf_pattern_t **)writer->patterns.items)[i]);
    end_table(writer);
}

static void
put_layer(bt_dxf_writer_t *writer, const table_t *table, const char *name, const bt_layer_t *layer)
{
    start_entry(writer, table, name);
    bt_dxf_put_color(writer, layer && layer->has_color ? bt_solid(layer->color) : BT_CAD_INK);
    bt_dxf_put_tags(writer, "6 CONTINUOUS");
    bt_dxf_put_modern_tags(writer, "370 -3");
    bt_dxf_put_handle(writer, 390, BT_DXF_NORMAL_PLOT_STYLE);
}

static void
put_layers(bt_dxf_writer_t *writer)
{
    size_t count = writer->document->layers.count;
    table_t table =
        start_table(writer, "LAYER", "AcDbLayerTableRecord", count + !writer->layer_zero);
    put_layer(writer, &table, "0", writer->layer_zero);
    for (size_t i = 0; i < count; i++) {
        const bt_layer_t *layer = bt_document_layer_at(writer->document, i);
        if (layer != writer->layer_zero)
            put_layer(writer, &table, writer->layer_names[i], layer);
    }
    end_table(writer);
}

/* Liberation Sans has the widths of Arial, which is what CAD programs have. */
static void
put_font(bt_dxf_writer_t *writer, const bt_font_t *font)
{
    bool is_arial = strcmp(font->family, "Liberation Sans") == 0;
    const char *file = font->file ? font->file : "", *slash = strrchr(file, '/');
    bt_dxf_put_string(writer, 3,
                      writer->is_r12 ? "txt"
                      : is_arial     ? "arial.ttf"
                      : slash        ? slash + 1
                                     : file);
    bt_dxf_put_tags(writer, "4 ");
    if (writer->is_r12)
        return;
    bt_dxf_put_tags(writer, "1001 ACAD");
    bt_dxf_put_string(writer, 1000, is_arial ? "Arial" : font->family);
    bt_dxf_put_int(writer, 1071,
                   (font->weight >= 600 ? FONT_IS_BOLD : 0) | (font->italic ? FONT_IS_ITALIC : 0));
}

static void
put_styles(bt_dxf_writer_t *writer)
{
    static const char plain[] = "40 0.0|41 1.0|50 0.0|71 0|42 2.5";
    table_t table =
        start_table(writer, "STYLE", "AcDbTextStyleTableRecord", writer->fonts.count + 1);
    start_entry(writer, &table, "STANDARD");
    bt_dxf_put_tags(writer, plain);
    bt_dxf_put_tags(writer, "3 txt|4 ");
    for (size_t i = 0; i < writer->fonts.count; i++) {
        const bt_dxf_font_t *style = ((bt_dxf_font_t **)writer->fonts.items)[i];
        start_entry(writer, &table, style->name);
        bt_dxf_put_tags(writer, plain);
        put_font(writer, style->font);
    }
    end_table(writer);
}

static void
put_modern_tables(bt_dxf_writer_t *writer)
{
    start_table(writer, "VIEW", NULL, 0);
    end_table(writer);
    start_table(writer, "UCS", NULL, 0);
    end_table(writer);

    table_t table = start_table(writer, "APPID", "AcDbRegAppTableRecord", 1);
    start_entry(writer, &table, "ACAD");
    end_table(writer);

    table = start_table(writer, "DIMSTYLE", "AcDbDimStyleTableRecord", 1);
    bt_dxf_put_class(writer, "AcDbDimStyleTable");
    start_entry(writer, &table, "STANDARD");
    bt_dxf_put_tags(writer, "40 1.0|41 2.5|42 0.625|44 1.25|140 2.5|147 0.625|271 2");
    end_table(writer);

    table = start_table(writer, "BLOCK_RECORD", "AcDbBlockTableRecord", 2);
    start_entry_as(writer, &table, "*Model_Space", BT_DXF_MODEL_SPACE);
    bt_dxf_put_handle(writer, 340, BT_DXF_MODEL_LAYOUT);
    start_entry_as(writer, &table, "*Paper_Space", BT_DXF_PAPER_SPACE);
    bt_dxf_put_handle(writer, 340, BT_DXF_PAPER_LAYOUT);
    end_table(writer);
}

/* Blocks and objects */

static void
put_space(bt_dxf_writer_t *writer, const char *name, unsigned long record)
{
    writer->look.layer = NULL;
    bt_dxf_start_part(writer, "BLOCK", record);
    bt_dxf_put_class(writer, "AcDbBlockBegin");
    bt_dxf_put_string(writer, 2, name);
    bt_dxf_put_tags(writer, "70 0|10 0.0|20 0.0|30 0.0");
    bt_dxf_put_string(writer, 3, name);
    bt_dxf_put_tags(writer, "1 ");
    bt_dxf_start_part(writer, "ENDBLK", record);
    bt_dxf_put_class(writer, "AcDbBlockEnd");
}

static void
start_object(bt_dxf_writer_t *writer, const char *type, unsigned long handle, unsigned long owner)
{
    bt_dxf_put_string(writer, 0, type);
    bt_dxf_put_handle(writer, 5, handle);
    bt_dxf_put_handle(writer, 330, owner);
}

static void
start_dictionary(bt_dxf_writer_t *writer, const char *type, unsigned long handle)
{
    start_object(writer, type, handle,
                 handle == BT_DXF_ROOT_DICTIONARY ? 0 : BT_DXF_ROOT_DICTIONARY);
    bt_dxf_put_tags(writer, "100 AcDbDictionary|281 1");
}

static void
put_entry(bt_dxf_writer_t *writer, const char *name, unsigned long handle)
{
    bt_dxf_put_string(writer, 3, name);
    bt_dxf_put_handle(writer, 350, handle);
}

static void
put_layout(bt_dxf_writer_t *writer, bool is_model)
{
    start_object(writer, "LAYOUT", is_model ? BT_DXF_MODEL_LAYOUT : BT_DXF_PAPER_LAYOUT,
                 BT_DXF_LAYOUTS);
    bt_dxf_put_tags(writer,
                    "100 AcDbPlotSettings|1 |2 none_device|4 |6 |40 0.0|41 0.0|42 0.0|43 0.0|"
                    "44 297.0|45 210.0|46 0.0|47 0.0|48 0.0|49 0.0|140 0.0|141 0.0|142 1.0|"
                    "143 1.0");
    bt_dxf_put_tags(writer, is_model ? "70 1712" : "70 688");
    bt_dxf_put_tags(writer, "72 1|73 0|74 1|7 |75 0|147 1.0|148 0.0|149 0.0|100 AcDbLayout");
    bt_dxf_put_tags(writer, is_model ? "1 Model|70 1|71 0" : "1 Layout1|70 1|71 1");
    bt_dxf_put_tags(writer,
                    "10 0.0|20 0.0|11 297.0|21 210.0|12 0.0|22 0.0|32 0.0|14 0.0|24 0.0|"
                    "34 0.0|15 0.0|25 0.0|35 0.0|146 0.0|13 0.0|23 0.0|33 0.0|16 1.0|26 0.0|"
                    "36 0.0|17 0.0|27 1.0|37 0.0|76 0");
    bt_dxf_put_handle(writer, 330, is_model ? BT_DXF_MODEL_SPACE : BT_DXF_PAPER_SPACE);
}

static void
put_objects(bt_dxf_writer_t *writer)
{
    bt_dxf_put_tags(writer, "0 SECTION|2 OBJECTS");
    start_dictionary(writer, "DICTIONARY", BT_DXF_ROOT_DICTIONARY);
    put_entry(writer, "ACAD_GROUP", BT_DXF_GROUPS);
    put_entry(writer, "ACAD_LAYOUT", BT_DXF_LAYOUTS);
    put_entry(writer, "ACAD_PLOTSTYLENAME", BT_DXF_PLOT_STYLES);
    start_dictionary(writer, "DICTIONARY", BT_DXF_GROUPS);
    start_dictionary(writer, "DICTIONARY", BT_DXF_LAYOUTS);
    put_entry(writer, "Layout1", BT_DXF_PAPER_LAYOUT);
    put_entry(writer, "Model", BT_DXF_MODEL_LAYOUT);
    start_dictionary(writer, "ACDBDICTIONARYWDFLT", BT_DXF_PLOT_STYLES);
    put_entry(writer, "Normal", BT_DXF_NORMAL_PLOT_STYLE);
    bt_dxf_put_class(writer, "AcDbDictionaryWithDefault");
    bt_dxf_put_handle(writer, 340, BT_DXF_NORMAL_PLOT_STYLE);
    start_object(writer, "ACDBPLACEHOLDER", BT_DXF_NORMAL_PLOT_STYLE, BT_DXF_PLOT_STYLES);
    put_layout(writer, true);
    put_layout(writer, false);
    bt_dxf_put_tags(writer, "0 ENDSEC");
}

void
bt_dxf_put_file(bt_dxf_writer_t *writer, const bt_array_t *entities)
{
    bt_box_t extent = bt_box_is_empty(writer->extent) ? (bt_box_t){0} : writer->extent;
    put_header(writer, extent);
    bt_dxf_put_modern_tags(
        writer, "0 SECTION|2 CLASSES|"
                "0 CLASS|1 ACDBDICTIONARYWDFLT|2 AcDbDictionaryWithDefault|3 ObjectDBX Classes|"
                "90 0|280 0|281 0|"
                "0 CLASS|1 ACDBPLACEHOLDER|2 AcDbPlaceHolder|3 ObjectDBX Classes|90 0|280 0|281 0|"
                "0 CLASS|1 LAYOUT|2 AcDbLayout|3 ObjectDBX Classes|90 0|280 0|281 0|0 ENDSEC");

    bt_dxf_put_tags(writer, "0 SECTION|2 TABLES");
    put_viewport(writer, extent);
    put_line_types(writer);
    put_layers(writer);
    put_styles(writer);
    if (!writer->is_r12)
        put_modern_tables(writer);
    bt_dxf_put_tags(writer, "0 ENDSEC|0 SECTION|2 BLOCKS");
    if (!writer->is_r12) {
        put_space(writer, "*Model_Space", BT_DXF_MODEL_SPACE);
        put_space(writer, "*Paper_Space", BT_DXF_PAPER_SPACE);
    }

    bt_dxf_put_tags(writer, "0 ENDSEC|0 SECTION|2 ENTITIES");
    if (entities->count > 0)
        bt_output_bytes(writer->output, entities->items, entities->count);
    bt_dxf_put_tags(writer, "0 ENDSEC");
    if (!writer->is_r12)
        put_objects(writer);
    bt_dxf_put_tags(writer, "0 EOF");
}
