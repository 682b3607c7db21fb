/* The syntax of ISO 10303-21. */
#include "formats/step/read/file.h"

#include "base/ascii.h"
#include "base/number.h"
#include "base/vector.h"
#include "formats/format.h"

#define MAGIC "ISO-10303-21"

enum {
    USUAL_DEPTH = 4,      /* of brackets, which is not checked against the limit */
    VALUES_AT_ONCE = 4096 /* are charged to the budget */
};

typedef struct {
    bt_context_t *context;
    bt_arena_t *arena;
    char *start, *at, *end;
    bt_array_t breaks; /* of size_t: where in the text each line end was */
    size_t passed;     /* the number of those before the cursor, when last counted */
    bt_array_t stack;  /* the values of the lists that are open */
    size_t value_count;
    bt_map_t names;
} parser_t;

/* Line ends mean nothing, even inside a token, so they are taken out first. */
static batten_status_t
join_lines(parser_t *p)
{
    char *to = p->start;
    for (const char *from = to; from < p->end;) {
        size_t length = strcspn(from, "\r\n");
        memmove(to, from, length);
        to += length;
        from += length;
        if (!*from)
            break;
        from += from[0] == '\r' && from[1] == '\n' ? 2 : 1;
        size_t offset = (size_t)(to - p->start);
        if (p->breaks.count % VALUES_AT_ONCE == 0 &&
            bt_check_limit(p->context, BT_ON_VALUES, (double)p->breaks.count, 0))
            return BATTEN_ERROR_LIMIT;
        if (from < p->end && !bt_array_append(&p->breaks, &offset, 1, sizeof offset))
            return BATTEN_ERROR_MEMORY;
    }
    *to = '\0';
    p->end = to;
    return BATTEN_OK;
}

static long
current_line(parser_t *p)
{
    const size_t *breaks = p->breaks.items;
    while (p->passed < p->breaks.count && breaks[p->passed] <= (size_t)(p->at - p->start))
        p->passed++;
    return (long)p->passed + 1;
}

static batten_status_t
complain(parser_t *p, const char *wanted)
{
    long line = current_line(p);
    if (!p->at[strcspn(p->at, ";")])
        return bt_fail(p->context, BATTEN_ERROR_INPUT, line,
                       "the file is cut off where %s should be", wanted);
    return bt_fail(p->context, BATTEN_ERROR_INPUT, line, "expected %s, but found \"%.*s\"", wanted,
                   (int)bt_min(20, (double)strcspn(p->at + 1, ",;()") + 1), p->at);
}

/* The length of the blanks and comments at @text. A comment with no end takes all that is left. */
static size_t
blank_length(const char *text)
{
    const char *at = bt_skip_space(text);
    while (at[0] == '/' && at[1] == '*') {
        const char *end = strstr(at + 2, "*/");
        at = end ? bt_skip_space(end + 2) : strchr(at, '\0');
    }
    return (size_t)(at - text);
}

static inline char
peek(parser_t *p)
{
    if (*p->at <= ' ' || *p->at == '/')
        p->at += blank_length(p->at);
    return *p->at;
}

static inline bool
accept(parser_t *p, char c)
{
    bool is_there = peek(p) == c;
    p->at += is_there;
    return is_there;
}

static bool
accept_word(parser_t *p, const char *word)
{
    bool is_there = peek(p) && bt_text_is_caseless(p->at, strlen(word), word);
    p->at += is_there ? strlen(word) : 0;
    return is_there;
}

/* Passes a keyword, which it puts in capitals, and returns its length. */
static size_t
read_keyword(parser_t *p)
{
    char *start = p->at, *at = start + (*start == '!');
    for (; bt_is_letter(*at) || *at == '_' || (at > start && bt_is_digit(*at)); at++)
        *at = (char)(*at >= 'a' ? *at - 'a' + 'A' : *at);
    p->at = at;
    return (size_t)(at - start);
}

static bool
read_id(parser_t *p, uint64_t *id)
{
    const char *start = p->at;
    for (*id = 0; bt_is_digit(*p->at) && *id < UINT64_MAX / 16; p->at++)
        *id = 10 * *id + (uint64_t)(*p->at - '0');
    return p->at > start;
}

/* Some writers do not double a quote, so one ends a string only where a value can end. */
static batten_status_t
read_string(parser_t *p, bt_step_value_t *value)
{
    char quote = *p->at, *text = p->at + 1, *end = text;
    for (; (end = strchr(end, quote)); end += end[1] == quote ? 2 : 1) {
        const char *next = bt_skip_space(end + 1);
        if (*next == ',' || *next == ')' || (next[0] == '/' && next[1] == '*'))
            break;
    }
    if (!end || end - text > UINT32_MAX)
        return bt_fail(p->context, BATTEN_ERROR_INPUT, current_line(p),
                       "the file is cut off inside a string");
    *value = (bt_step_value_t){BT_STEP_STRING, .count = (uint32_t)(end - text), .text = text};
    p->at = end + 1;
    return BATTEN_OK;
}

static batten_status_t read_list(parser_t *p, int depth, bt_step_value_t *list);

static batten_status_t
read_value(parser_t *p, int depth, bt_step_value_t *value)
{
    char c = peek(p);
    *value = (bt_step_value_t){0};
    if (c == '(')
        return read_list(p, depth + 1, value);
    if (c == '\'' || c == '"')
        return read_string(p, value);
    if (accept(p, '$') || accept(p, '*') || c == ',')
        return BATTEN_OK;
    if (accept(p, '#')) {
        value->kind = BT_STEP_REFERENCE;
        return read_id(p, &value->id) ? BATTEN_OK : complain(p, "the number of an entity");
    }
    if (c == '.' && !bt_is_digit(p->at[1])) {
        *value = (bt_step_value_t){BT_STEP_ENUMERATION, .text = ++p->at};
        value->count = (uint32_t)read_keyword(p);
        return accept(p, '.') ? BATTEN_OK : complain(p, "the dot that ends an enumeration");
    }
    if (read_keyword(p) > 0) {
        batten_status_t status = read_list(p, depth + 1, value);
        *value = bt_step_item(*value, 0);
        return status;
    }
    const char *cursor = p->at;
    if (!bt_parse_number(&cursor, &value->number))
        return complain(p, "a value");
    value->kind = BT_STEP_NUMBER;
    p->at += cursor - p->at;
    return BATTEN_OK;
}

static batten_status_t
push(parser_t *p, bt_step_value_t value)
{
    bt_step_value_t *top = bt_array_push(&p->stack, sizeof value);
    if (!top)
        return BATTEN_ERROR_MEMORY;
    *top = value;
    return ++p->value_count % VALUES_AT_ONCE
               ? BATTEN_OK
               : bt_spend(p->context, BT_ON_VALUES, VALUES_AT_ONCE, current_line(p));
}

/* Makes a list of the values that have been pushed since the stack had @base of them. */
static batten_status_t
pop_list(parser_t *p, size_t base, bt_step_value_t *list)
{
    size_t count = p->stack.count - base;
    const bt_step_value_t *items = count ? (bt_step_value_t *)p->stack.items + base : NULL;
    *list = (bt_step_value_t){BT_STEP_LIST, .count = (uint32_t)count,
                              .items = bt_arena_copy(p->arena, items, count, sizeof *items)};
    p->stack.count = base;
    return list->items && count <= UINT32_MAX ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
read_list(parser_t *p, int depth, bt_step_value_t *list)
{
    if (!accept(p, '('))
        return complain(p, "an opening bracket");
    batten_status_t status = BATTEN_OK;
    if (depth > USUAL_DEPTH &&
        (status = bt_check_limit(p->context, BT_ON_DEPTH, depth, current_line(p))))
        return status;
    size_t base = p->stack.count;
    while (!accept(p, ')')) {
        bt_step_value_t value;
        if ((status = read_value(p, depth, &value)) || (status = push(p, value)))
            return status;
        if (!accept(p, ',') && *p->at != ')')
            return complain(p, "a comma or a closing bracket");
    }
    return pop_list(p, base, list);
}

static batten_status_t
read_record(parser_t *p, bt_step_value_t *record)
{
    const char *name = peek(p) ? p->at : "";
    size_t length = read_keyword(p);
    batten_status_t status =
        length ? read_list(p, 1, record) : complain(p, "the type of an entity");
    record->type = bt_step_find_type(&p->names, name, length);
    return status;
}

static int
depth_of(bt_step_type_t type)
{
    return type == BT_STEP_ANY ? 0 : 1 + depth_of(bt_step_schema[type].supertype);
}

/* Pushes the attributes of @type, after those of its supertypes. */
static batten_status_t
push_attributes(parser_t *p, const bt_step_entity_t *entity, bt_step_type_t type)
{
    if (type == BT_STEP_ANY)
        return BATTEN_OK;
    batten_status_t status = push_attributes(p, entity, bt_step_schema[type].supertype);
    bt_step_value_t record = bt_step_record(entity, type);
    for (size_t i = 0; !status && i < bt_step_schema[type].count; i++)
        status = push(p, bt_step_item(record, i));
    return status;
}

static batten_status_t
read_complex(parser_t *p, bt_step_entity_t *entity)
{
    bt_step_value_t record = {0}, *records = bt_arena_alloc(p->arena, 1, sizeof *records);
    batten_status_t status = records ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    while (!status && !accept(p, ')')) {
        const char *keyword = p->at;
        if (!(status = read_record(p, &record)))
            status = push(p, record);
        if (depth_of(record.type) > depth_of(entity->type)) {
            entity->type = record.type;
            entity->keyword = keyword;
        }
    }
    entity->records = records;
    if (status || (status = pop_list(p, 0, records)) ||
        (status = push_attributes(p, entity, entity->type)))
        return status;
    return pop_list(p, 0, &entity->attributes);
}

static batten_status_t
read_instance(parser_t *p, bt_step_file_t *file)
{
    bt_step_entity_t entity = {.line = current_line(p)};
    if (!accept(p, '#') || !read_id(p, &entity.id))
        return complain(p, "an entity or ENDSEC");
    if (!accept(p, '='))
        return complain(p, "an equals sign");
    bool is_complex = accept(p, '(');
    entity.keyword = p->at + blank_length(p->at);
    batten_status_t status =
        is_complex ? read_complex(p, &entity) : read_record(p, &entity.attributes);
    if (status)
        return status;
    if (!accept(p, ';'))
        return complain(p, "a semicolon");
    entity.type = is_complex ? entity.type : entity.attributes.type;
    if (!bt_array_append(&file->entities, &entity, 1, sizeof entity))
        return BATTEN_ERROR_MEMORY;
    return bt_spend(p->context, BT_ON_ELEMENTS, 1, entity.line);
}

static batten_status_t
read_data(parser_t *p, bt_step_file_t *file)
{
    bt_step_value_t ignored;
    batten_status_t status = peek(p) == '(' ? read_list(p, 1, &ignored) : BATTEN_OK;
    if (!status && !accept(p, ';'))
        return complain(p, "a semicolon");
    while (!status && (peek(p) == '#' || !accept_word(p, "ENDSEC")))
        status = read_instance(p, file);
    return status;
}

/* Nothing in a header affects the geometry, and many are malformed, so only its end is sought. */
static batten_status_t
skip_section(parser_t *p)
{
    bt_step_value_t ignored;
    batten_status_t status = BATTEN_OK;
    while (!status && !accept_word(p, "ENDSEC")) {
        if (!*p->at)
            return complain(p, "ENDSEC");
        if (*p->at == '\'')
            status = read_string(p, &ignored);
        else
            p->at++;
    }
    return status;
}

static batten_status_t
read_sections(parser_t *p, bt_step_file_t *file)
{
    if (!accept_word(p, MAGIC) || !accept(p, ';'))
        return complain(p, MAGIC ";");
    while (!accept_word(p, "END-" MAGIC)) {
        batten_status_t status;
        if (accept_word(p, "DATA")) {
            status = read_data(p, file);
        } else if (accept_word(p, "HEADER") || accept_word(p, "ANCHOR")) {
            status = skip_section(p);
        } else if (accept_word(p, "REFERENCE")) {
            bt_warn(p->context, current_line(p), "skipped the references to other files");
            status = skip_section(p);
        } else {
            return complain(p, file->entities.count ? "END-" MAGIC : "a DATA section");
        }
        if (status)
            return status;
        accept(p, ';');
    }
    return BATTEN_OK;
}

/* Consecutive numbers fill consecutive buckets. Higher bits are scattered by an address, which the
 * loader chooses at random, so a file cannot be made of numbers that collide. */
static bt_step_entity_t **
bucket_of(const bt_step_file_t *file, uint64_t id)
{
    uint64_t scatter =
        ((uintptr_t)bt_step_schema * 0x9e3779b97f4a7c15U | 1) * (id >> file->bucket_bits);
    return &file->buckets[(id + (scatter >> (64 - file->bucket_bits))) &
                          (((uint64_t)1 << file->bucket_bits) - 1)];
}

bt_step_entity_t *
bt_step_find(const bt_step_file_t *file, bt_step_value_t value)
{
    bt_step_entity_t *entity = value.kind == BT_STEP_REFERENCE ? *bucket_of(file, value.id) : NULL;
    while (entity && entity->id != value.id)
        entity = entity->next;
    return entity;
}

static batten_status_t
index_entities(parser_t *p, bt_step_file_t *file)
{
    for (file->bucket_bits = 1; file->entities.count >> file->bucket_bits;)
        file->bucket_bits++;
    file->buckets =
        bt_arena_alloc(p->arena, (size_t)1 << file->bucket_bits, sizeof(bt_step_entity_t *));
    if (!file->buckets)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < file->entities.count; i++) {
        bt_step_entity_t *entity = (bt_step_entity_t *)file->entities.items + i;
        if (bt_step_find(file, (bt_step_value_t){BT_STEP_REFERENCE, .id = entity->id})) {
            bt_warn(p->context, entity->line, "skipped an entity whose number is in use already");
            entity->type = BT_STEP_ANY;
            continue;
        }
        entity->next = *bucket_of(file, entity->id);
        *bucket_of(file, entity->id) = entity;
    }
    return BATTEN_OK;
}

batten_status_t
bt_step_parse(bt_context_t *context, bt_arena_t *arena, bt_input_t *input, bt_step_file_t *file)
{
    parser_t p = {context, arena, input->data, input->data, .end = input->data + input->size};
    batten_status_t status = bt_step_index_schema(&p.names) ? join_lines(&p) : BATTEN_ERROR_MEMORY;
    if (!status && !(status = read_sections(&p, file)))
        status = index_entities(&p, file);
    bt_array_release(&p.breaks);
    bt_array_release(&p.stack);
    bt_map_release(&p.names);
    return status;
}

bool
bt_step_sniff(const bt_input_t *input)
{
    return bt_text_is_caseless(input->data + blank_length(input->data), strlen(MAGIC), MAGIC);
}
