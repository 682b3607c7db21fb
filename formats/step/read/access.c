/* Following references, and what is done when one leads nowhere. */
#include "formats/step/read/reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Squares of lengths must not overflow. */
#define LARGEST_NUMBER 1e100

/* So many values take about as long to read as a simple element takes to copy. */
enum {
    VALUES_PER_COPY = 8
};

batten_status_t
bt_step_fault(bt_step_t *reader, const bt_step_entity_t *entity, const char *cause)
{
    if (!reader->faulty) {
        reader->faulty = entity;
        reader->cause = cause;
    }
    return BT_STEP_FAULT;
}

int
bt_step_keyword_length(const bt_step_entity_t *entity)
{
    int length = 0;
    while (length < 64 && !strchr("() \t/", entity->keyword[length]))
        length++;
    return length;
}

void
bt_step_skip(bt_step_t *reader, long line, const char *format, ...)
{
    batten_error_t skip = {0};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(skip.message, sizeof skip.message, format, arguments);
    va_end(arguments);
    bt_warn(reader->context, line, "skipped %s", skip.message);
    if (reader->first_skip_line == 0) {
        reader->first_skip = skip;
        reader->first_skip_line = line;
    }
}

batten_status_t
bt_step_recover(bt_step_t *reader, batten_status_t status, const char *what)
{
    const bt_step_entity_t *faulty = reader->faulty;
    reader->faulty = NULL;
    if (!faulty || reader->context->error.status || (status && status != BT_STEP_FAULT))
        return reader->context->error.status ? reader->context->error.status : status;
    bt_step_skip(reader, faulty->line, "%s: %.*s %s", what, bt_step_keyword_length(faulty),
                 faulty->keyword, reader->cause);
    return BATTEN_OK;
}

bt_step_entity_t *
bt_step_require(bt_step_t *reader, const bt_step_entity_t *owner, bt_step_value_t value,
                bt_step_type_t type)
{
    bt_step_entity_t *entity = bt_step_find(&reader->file, value);
    if (bt_step_is(entity, type))
        return entity;
    if (reader->faulty)
        return NULL;
    if (entity)
        bt_error_format(&reader->detail, BATTEN_ERROR_INPUT, "has %.*s where batten needs %s",
                        bt_step_keyword_length(entity), entity->keyword, bt_step_schema[type].name);
    bt_step_fault(reader, owner,
                  entity                            ? reader->detail.message
                  : value.kind == BT_STEP_REFERENCE ? "refers to an entity that is not in the file"
                                                    : "lacks a reference");
    return NULL;
}

double
bt_step_number(bt_step_t *reader, const bt_step_entity_t *owner, bt_step_value_t value)
{
    if (value.kind == BT_STEP_NUMBER && fabs(value.number) <= LARGEST_NUMBER)
        return value.number;
    bt_step_fault(reader, owner,
                  value.kind == BT_STEP_NUMBER ? "has a number that is too large"
                                               : "lacks a number");
    return 0;
}

const bt_step_facts_t *
bt_step_facts(const bt_step_entity_t *entity)
{
    static const bt_step_facts_t blank;
    return entity && entity->facts ? entity->facts : &blank;
}

bt_step_facts_t *
bt_step_learn(bt_step_t *reader, bt_step_entity_t *entity)
{
    if (!entity->facts)
        entity->facts = bt_arena_alloc(&reader->arena, 1, sizeof *entity->facts);
    return entity->facts;
}

batten_status_t
bt_step_link(bt_step_t *reader, bt_step_link_t **list, bt_step_entity_t *entity)
{
    bt_step_link_t *link =
        bt_arena_copy(&reader->arena, &(bt_step_link_t){entity, *list}, 1, sizeof *link);
    *list = link ? link : *list;
    return link ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_step_spend(bt_step_t *reader, const bt_step_entity_t *entity, double count)
{
    return bt_spend(reader->context, BT_ON_COPIES, count / VALUES_PER_COPY, entity->line);
}

batten_status_t
bt_step_open(bt_step_t *reader, bt_step_entity_t *entity)
{
    if (!entity)
        return BT_STEP_FAULT;
    if (entity->is_open)
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, entity->line,
                       "%.*s #%llu contains itself", bt_step_keyword_length(entity),
                       entity->keyword, (unsigned long long)entity->id);
    batten_status_t status;
    if ((status = bt_check_limit(reader->context, BT_ON_DEPTH, reader->depth + 1, entity->line)) ||
        (status = bt_step_spend(reader, entity, VALUES_PER_COPY)))
        return status;
    entity->is_open = entity->is_drawn = true;
    reader->depth++;
    reader->deepest = reader->depth > reader->deepest ? reader->depth : reader->deepest;
    return BATTEN_OK;
}

batten_status_t
bt_step_close(bt_step_t *reader, bt_step_entity_t *entity, batten_status_t status)
{
    entity->is_open = false;
    reader->depth--;
    return status;
}
