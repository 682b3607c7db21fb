/* Indexing all that entities refer to, and listing the entities of each space and block. */
#include "formats/dxf/read/reader.h"

#include "base/ascii.h"
#include "formats/dxf/read/text.h"

#include <stdlib.h>

enum {
    USUAL_WEIGHT = 6, /* of a table entry or an object: it is free up to this */
};

/* An entry is kept under its name, decoded and in small letters; and, once it has been found, under
 * that spelling too, which spares the decoding. */
static const char *
key_of(bt_dxf_reader_t *reader, const char *name)
{
    char *key = bt_dxf_decode(reader, &reader->cad.scratch, name);
    reader->failed |= !key;
    for (char *letter = key; key && *letter; letter++)
        *letter = bt_lower(*letter);
    return key ? key : "";
}

/* The first entry of a name stands. */
static void
store(bt_dxf_reader_t *reader, bt_dxf_table_t table, const char *key, const void *entry)
{
    void **slot = entry ? bt_map_slot(&reader->tables[table], key, strlen(key)) : NULL;
    reader->failed |= !slot;
    if (slot && !*slot)
        *slot = (void *)entry;
}

static void
enter(bt_dxf_reader_t *reader, bt_dxf_table_t table, const char *name, const void *entry)
{
    store(reader, table, key_of(reader, name), entry);
}

void *
bt_dxf_look_up(bt_dxf_reader_t *reader, bt_dxf_table_t table, const char *name)
{
    void *entry = bt_map_get(&reader->tables[table], name, strlen(name));
    if (entry || !*name || reader->tables[table].count == 0)
        return entry;
    const char *key = key_of(reader, name);
    entry = bt_map_get(&reader->tables[table], key, strlen(key));
    if (entry)
        store(reader, table, name, entry);
    return entry;
}

bt_dxf_tags_t
bt_dxf_consult(bt_dxf_reader_t *reader, const bt_dxf_record_t *record)
{
    static const bt_dxf_tag_t none[1];
    double weight = record ? bt_dxf_weight(record) : 0;
    if (weight > USUAL_WEIGHT)
        bt_spend(reader->context, BT_ON_COPIES, weight, record->line);
    return record ? record->tags : (bt_dxf_tags_t){none, none};
}

bt_dxf_tags_t
bt_dxf_variable(bt_dxf_reader_t *reader, const char *name)
{
    return bt_dxf_consult(reader, bt_dxf_look_up(reader, BT_DXF_VARIABLES, name));
}

bt_dxf_tags_t
bt_dxf_object(bt_dxf_reader_t *reader, const char *handle)
{
    return bt_dxf_consult(reader, bt_dxf_look_up(reader, BT_DXF_HANDLES, handle));
}

bt_dxf_tags_t
bt_dxf_entry(bt_dxf_reader_t *reader, bt_dxf_tags_t dictionary, const char *name)
{
    bt_dxf_tags_t entry = bt_dxf_before(bt_dxf_after(dictionary, 3, name), 3, NULL);
    return bt_dxf_object(reader, bt_dxf_string(entry, bt_dxf_find(entry, 360) ? 360 : 350));
}

/* Tables */

static bt_dxf_layer_t *
add_layer(bt_dxf_reader_t *reader, const char *name, const bt_dxf_record_t *record)
{
    bt_dxf_layer_t fresh = {.name = bt_dxf_decode_name(reader, &reader->arena, name),
                            .record = record};
    bt_dxf_describe_layer(reader, &fresh);
    bt_dxf_layer_t *layer =
        fresh.name ? bt_arena_copy(&reader->arena, &fresh, 1, sizeof fresh) : NULL;
    enter(reader, BT_DXF_LAYERS, name, layer);
    return layer;
}

bt_dxf_layer_t *
bt_dxf_layer(bt_dxf_reader_t *reader, const char *name)
{
    name = *name ? name : "0";
    bt_dxf_layer_t *layer = bt_dxf_look_up(reader, BT_DXF_LAYERS, name);
    return layer ? layer : add_layer(reader, name, NULL);
}

static bt_dxf_line_type_t *
make_line_type(bt_arena_t *arena, bt_dxf_tags_t tags)
{
    bt_dxf_line_type_t type = {0};
    type.dashes.lengths = bt_dxf_numbers(arena, tags, 49, &type.dashes.count);
    for (bt_dxf_tags_t element; bt_dxf_next(&tags, 49, &element);)
        type.has_symbols |= (bt_dxf_int(element, 74, 0) & 6) != 0;
    return type.dashes.lengths ? bt_arena_copy(arena, &type, 1, sizeof type) : NULL;
}

/* Lists */

typedef struct {
    uint64_t key;
    const bt_dxf_record_t *record;
} ranked_t;

static int
compare_ranks(const void *first, const void *second)
{
    const ranked_t *a = first, *b = second;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->record > b->record) - (a->record < b->record);
}

/* If any entity of @list has a sort key, all are drawn in the order of their keys or handles. */
static void
apply_draw_order(bt_dxf_reader_t *reader, bt_dxf_list_t list)
{
    if (reader->tables[BT_DXF_SORT_KEYS].count == 0)
        return;
    bt_array_t ranks = {0};
    bool has_keys = false;
    for (size_t i = 0; !reader->failed && i < list.count; i++) {
        const char *handle = bt_dxf_string(list.records[i]->tags, 5);
        const char *key = bt_dxf_look_up(reader, BT_DXF_SORT_KEYS, handle);
        has_keys |= key != NULL;
        ranked_t rank = {strtoull(key ? key : handle, NULL, 16), list.records[i]};
        rank.key -= key != NULL && rank.key == 0; /* a key of 0 is last */
        reader->failed |= !bt_array_append(&ranks, &rank, 1, sizeof rank);
        bt_cad_sweep(&reader->cad);
    }
    if (has_keys && !reader->failed) {
        qsort(ranks.items, ranks.count, sizeof(ranked_t), compare_ranks);
        for (size_t i = 0; i < ranks.count; i++)
            list.records[i] = ((ranked_t *)ranks.items)[i].record;
    }
    bt_array_release(&ranks);
}

static bool
is_listed(const bt_dxf_record_t *record)
{
    if (bt_dxf_is(record, "ATTRIB"))
        return !bt_dxf_is(record - 1, "INSERT") && !bt_dxf_is(record - 1, "ATTRIB");
    return !bt_dxf_is(record, "VERTEX") && !bt_dxf_is(record, "SEQEND") &&
           !bt_dxf_is(record, "VIEWPORT");
}

static bool
ends_list(const bt_dxf_record_t *record)
{
    return bt_dxf_is(record, "ENDBLK") || bt_dxf_is(record, "BLOCK") ||
           bt_dxf_is(record, "ENDSEC") || bt_dxf_is(record, "SECTION") || bt_dxf_is(record, "EOF");
}

typedef enum {
    MODEL_SPACE,
    PAPER_SPACE,
    ANY_SPACE,
} space_t;

/* Adds the entities that follow @head, and are in @space, to those of @list. */
static void
extend_list(bt_dxf_reader_t *reader, const bt_dxf_record_t *head, space_t space, bt_array_t *list)
{
    for (const bt_dxf_record_t *record = head + 1; !ends_list(record); record++)
        if (is_listed(record) && (space == ANY_SPACE ||
                                  (bt_dxf_int(record->tags, 67, 0) == 1) == (space == PAPER_SPACE)))
            reader->failed |= !bt_array_append(list, &record, 1, sizeof(void *));
}

static bt_dxf_list_t
finish_list(bt_dxf_reader_t *reader, bt_array_t *array)
{
    bt_dxf_list_t list = {bt_arena_copy(&reader->arena, array->items, array->count, sizeof(void *)),
                          array->count};
    bt_array_release(array);
    reader->failed |= !list.records;
    list.count = list.records ? list.count : 0;
    apply_draw_order(reader, list);
    return list;
}

static void
add_layout(bt_dxf_reader_t *reader, bt_dxf_list_t list)
{
    if (list.count > 0)
        reader->failed |= !bt_array_append(&reader->layouts, &list, 1, sizeof list);
}

static bool
names_space(const char *name, const char *space)
{
    return (*name == '*' || *name == '$') &&
           bt_text_is_caseless(name + 1, strnlen(name + 1, strlen(space)), space);
}

static void
add_block(bt_dxf_reader_t *reader, const bt_dxf_record_t *record)
{
    const char *name = bt_dxf_string(record->tags, bt_dxf_find(record->tags, 2) ? 2 : 3);
    bt_array_t entities = {0};
    extend_list(reader, record, ANY_SPACE, &entities);
    bt_dxf_block_t block = {.name = bt_dxf_decode_name(reader, &reader->cad.document->arena, name),
                            .record = record,
                            .entities = finish_list(reader, &entities)};
    enter(reader, BT_DXF_BLOCKS, name,
          block.name ? bt_arena_copy(&reader->arena, &block, 1, sizeof block) : NULL);
    if (names_space(name, "Paper_Space"))
        add_layout(reader, block.entities);
    if (names_space(name, "Model_Space") && reader->model.count == 0)
        reader->model = block.entities;
}

/* Each pass over the records needs what the ones before it found. */

static void
index_variable(bt_dxf_reader_t *reader, const bt_dxf_record_t *record)
{
    if (*record->type == '$')
        enter(reader, BT_DXF_VARIABLES, record->type, record);
}

static void
index_sort_keys(bt_dxf_reader_t *reader, bt_dxf_tags_t tags)
{
    for (bt_dxf_tags_t pair; bt_dxf_next(&tags, 331, &pair);)
        if (bt_dxf_find(pair, 5))
            enter(reader, BT_DXF_SORT_KEYS, pair.first->string, bt_dxf_string(pair, 5));
}

static void
index_definition(bt_dxf_reader_t *reader, const bt_dxf_record_t *record)
{
    static const char *const referred_to[] = {"DICTIONARY",    "BLOCK_RECORD", "STYLE",
                                              "ATTDEF",        "MLINESTYLE",   "IMAGEDEF",
                                              "SPATIAL_FILTER"};
    for (size_t i = 0; i < BT_COUNT(referred_to); i++)
        if (bt_dxf_is(record, referred_to[i]) && bt_dxf_find(record->tags, 5))
            enter(reader, BT_DXF_HANDLES, bt_dxf_string(record->tags, 5), record);

    if (bt_dxf_is(record, "LTYPE"))
        enter(reader, BT_DXF_LINE_TYPES, bt_dxf_string(record->tags, 2),
              make_line_type(&reader->arena, record->tags));
    else if (bt_dxf_is(record, "STYLE"))
        enter(reader, BT_DXF_STYLES, bt_dxf_string(record->tags, 2),
              bt_dxf_make_style(reader, record));
    else if (bt_dxf_is(record, "DIMSTYLE"))
        enter(reader, BT_DXF_DIMENSION_STYLES, bt_dxf_string(record->tags, 2), record);
    else if (bt_dxf_is(record, "SORTENTSTABLE"))
        index_sort_keys(reader, record->tags);
}

static void
index_layer_or_block(bt_dxf_reader_t *reader, const bt_dxf_record_t *record)
{
    if (bt_dxf_is(record, "LAYER"))
        add_layer(reader, bt_dxf_string(record->tags, 2), record);
    else if (bt_dxf_is(record, "BLOCK"))
        add_block(reader, record);
}

static void
index_each(bt_dxf_reader_t *reader, void (*index)(bt_dxf_reader_t *, const bt_dxf_record_t *))
{
    const bt_dxf_record_t *records = reader->file.records.items;
    for (size_t i = 0; !reader->failed && i < reader->file.records.count; i++) {
        index(reader, &records[i]);
        bt_cad_sweep(&reader->cad);
    }
}

static bt_dxf_list_t
list_space(bt_dxf_reader_t *reader, space_t space)
{
    const bt_dxf_record_t *records = reader->file.records.items;
    bt_array_t entities = {0};
    for (size_t i = 0; i < reader->file.records.count; i++)
        if (bt_dxf_is(&records[i], "SECTION") &&
            bt_equal_caseless(bt_dxf_string(records[i].tags, 2), "ENTITIES"))
            extend_list(reader, &records[i], space, &entities);
    return finish_list(reader, &entities);
}

batten_status_t
bt_dxf_index(bt_dxf_reader_t *reader)
{
    bt_dxf_choose_encoding(reader); /* a default, for the names of the variables */
    index_each(reader, index_variable);
    bt_dxf_choose_encoding(reader);
    index_each(reader, index_definition);
    reader->model = list_space(reader, MODEL_SPACE);
    add_layout(reader, list_space(reader, PAPER_SPACE));
    index_each(reader, index_layer_or_block);
    return reader->failed ? BATTEN_ERROR_MEMORY : BATTEN_OK;
}
