/* An exchange file of ISO 10303-21, as a table of entities. */
#ifndef BT_STEP_FILE_H
#define BT_STEP_FILE_H

#include "base/input.h"
#include "formats/step/read/schema.h"

#include <stdint.h>

typedef enum {
    BT_STEP_UNSET, /* "$", "*", or past the end of a list */
    BT_STEP_NUMBER,
    BT_STEP_STRING,
    BT_STEP_ENUMERATION,
    BT_STEP_REFERENCE,
    BT_STEP_LIST,
} bt_step_kind_t;

/* A typed value, such as LENGTH_MEASURE(1.), is stored as what it holds. Text stays in the input,
 * without its delimiters and still escaped. */
typedef struct bt_step_value {
    uint16_t kind;  /* bt_step_kind_t */
    uint16_t type;  /* bt_step_type_t, of a list that is one record of a complex instance */
    uint32_t count; /* of items or of bytes */
    union {
        double number;
        const char *text;
        uint64_t id;
        const struct bt_step_value *items;
    };
} bt_step_value_t;

/* A complex instance gets the most derived of its types, and the attributes that a simple instance
 * of that type would have. */
typedef struct bt_step_entity {
    uint64_t id;
    long line;
    const char *keyword; /* its type as the file spells it; it ends at the first bracket or blank */
    bt_step_type_t type;
    bool is_open, is_drawn;
    size_t visit; /* the serial number of the last group or search that met it */
    bt_step_value_t attributes;
    const bt_step_value_t *records; /* the list of them, if it is complex */
    struct bt_step_entity *next;    /* in its bucket */
    struct bt_step_facts *facts;    /* what the reader has learnt of it, or NULL */
} bt_step_entity_t;

typedef struct {
    bt_array_t entities; /* in the order of the file */
    bt_step_entity_t **buckets;
    int bucket_bits;
} bt_step_file_t;

/* Parses @input, which it changes and must outlast @file. The caller releases the array of
 * entities, even after a failure. */
batten_status_t bt_step_parse(bt_context_t *context, bt_arena_t *arena, bt_input_t *input,
                              bt_step_file_t *file);

/* The entity that @value refers to; NULL if it is no reference, or the file has none such. */
bt_step_entity_t *bt_step_find(const bt_step_file_t *file, bt_step_value_t value);

/* The number of items in @value, which is 0 unless it is a list. */
static inline size_t
bt_step_count(bt_step_value_t value)
{
    return value.kind == BT_STEP_LIST ? value.count : 0;
}

static inline bt_step_value_t
bt_step_item(bt_step_value_t list, size_t index)
{
    return index < bt_step_count(list) ? list.items[index] : (bt_step_value_t){0};
}

/* Attributes count from 0, which for most types is the name. A NULL @entity has none. */
static inline bt_step_value_t
bt_step_attribute(const bt_step_entity_t *entity, size_t index)
{
    return entity ? bt_step_item(entity->attributes, index) : (bt_step_value_t){0};
}

static inline bool
bt_step_is(const bt_step_entity_t *entity, bt_step_type_t type)
{
    return entity && bt_step_is_subtype(entity->type, type);
}

/* The list of the attributes that @type adds, in a simple or a complex instance. It is unset if
 * @entity is not of that type. */
bt_step_value_t bt_step_record(const bt_step_entity_t *entity, bt_step_type_t type);

/* Whether @value is a string or an enumeration that spells @word, in any case. */
bool bt_step_spells(bt_step_value_t value, const char *word);

/* @value as UTF-8, which is empty unless it is a string; or NULL if memory runs out. */
char *bt_step_text(bt_arena_t *arena, bt_step_value_t value);

#endif
