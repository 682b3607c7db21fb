/* The records of an IGES file, and the directory that they hold. */
#include "formats/iges/file.h"

#include "base/ascii.h"
#include "formats/format.h"

enum {
    SEQUENCE_WIDTH = 7,
    SNIFFED_RECORDS = 8,
    CONTROL_Z = 26,
};

typedef struct {
    const char *data;
    size_t length; /* of what stands before the section's letter */
    char section;  /* 0 if it is not a record */
    long line;
} record_t;

typedef struct {
    const char *at, *end;
    long line;
} lines_t;

typedef struct {
    bt_context_t *context;
    bt_array_t global, directory, parameters; /* of record_t */
    bool is_terminated;
    long last_line;
    bt_array_t text;
    bt_iges_splitter_t splitter;
} parser_t;

static bool
is_section(char c)
{
    return c && strchr("SGDPTCB", c);
}

/* The section's letter is found from the right, so that it does not matter if an editor has changed
 * the length of a line or the encoding of its text. */
static record_t
identify(const char *data, size_t length, long line)
{
    size_t end = length;
    while (end > 0 && (bt_is_digit(data[end - 1]) || data[end - 1] == ' '))
        end--;
    size_t numbered = length - end;
    if (end > 0 && is_section(data[end - 1]) &&
        (numbered == SEQUENCE_WIDTH || end == BT_IGES_DATA_WIDTH + 1))
        return (record_t){data, end - 1, data[end - 1], line};
    if (length >= BT_IGES_RECORD_WIDTH && is_section(data[BT_IGES_DATA_WIDTH]))
        return (record_t){data, BT_IGES_DATA_WIDTH, data[BT_IGES_DATA_WIDTH], line};
    return (record_t){data, length, 0, line};
}

/* The length of the next line. One that has room for two records is many, with no line ends. */
static size_t
line_length(const lines_t *lines)
{
    size_t most = 2 * (size_t)BT_IGES_RECORD_WIDTH, left = (size_t)(lines->end - lines->at);
    size_t length = left < most ? left : most;
    const char *end = memchr(lines->at, '\n', length);
    length = end ? (size_t)(end - lines->at) : length;
    end = memchr(lines->at, '\r', length);
    length = end ? (size_t)(end - lines->at) : length;
    return length == most ? BT_IGES_RECORD_WIDTH : length;
}

/* Passes over blank lines. Returns false at the end. */
static bool
next_record(lines_t *lines, record_t *record)
{
    while (lines->at < lines->end) {
        const char *data = lines->at;
        size_t length = line_length(lines);
        lines->at += length;
        lines->at += *lines->at == '\r';
        lines->at += *lines->at == '\n';
        lines->line++;
        while (length > 0 && (bt_is_space(data[length - 1]) || data[length - 1] == CONTROL_Z))
            length--;
        if (length > 0) {
            *record = identify(data, length, lines->line);
            return true;
        }
    }
    return false;
}

bool
bt_iges_sniff(const bt_input_t *input)
{
    lines_t lines = {input->data, input->data + input->size, 0};
    record_t record;
    for (int i = 0; i < SNIFFED_RECORDS && next_record(&lines, &record); i++) {
        if (!record.section || record.length < BT_IGES_PARAMETER_WIDTH)
            continue;
        const char *number = record.data + record.length + 1;
        if (strspn(number, " 0") == SEQUENCE_WIDTH - 1 && number[SEQUENCE_WIDTH - 1] == '1')
            return true;
    }
    return false;
}

static batten_status_t
file_record(parser_t *parser, const record_t *record, bool is_last)
{
    bt_array_t *section = NULL;
    switch (record->section) {
    case 'G':
        section = &parser->global;
        break;
    case 'D':
        section = &parser->directory;
        break;
    case 'P':
        section = &parser->parameters;
        break;
    case 'T':
        parser->is_terminated = true;
        return BATTEN_OK;
    case 'B':
    case 'C':
        return bt_fail(parser->context, BATTEN_ERROR_UNSUPPORTED, record->line,
                       "this is %s IGES; save it in the usual form, with 80 columns",
                       record->section == 'B' ? "binary" : "compressed");
    default:
        /* Before the Global section, anything is a comment. */
        if (record->section || parser->global.count == 0)
            return BATTEN_OK;
        return bt_fail(parser->context, BATTEN_ERROR_INPUT, record->line,
                       is_last ? "the file is cut off in the middle of a record"
                               : "this is not an IGES record: column 73 names no section");
    }
    return bt_array_append(section, record, 1, sizeof *record) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
sort_records(parser_t *parser, const bt_input_t *input)
{
    lines_t lines = {input->data, input->data + input->size, 0};
    batten_status_t status = BATTEN_OK;
    record_t record = {0};
    while (!status && !parser->is_terminated && next_record(&lines, &record)) {
        parser->last_line = record.line;
        status = file_record(parser, &record, lines.at == lines.end);
    }
    if (status)
        return status;
    if (!parser->is_terminated)
        return bt_fail(parser->context, BATTEN_ERROR_INPUT, parser->last_line,
                       "the file is cut off: it has no Terminate record");
    while (next_record(&lines, &record) && !record.section)
        continue;
    if (record.line > parser->last_line && record.section)
        bt_warn(parser->context, record.line,
                "skipped a second drawing, which follows the Terminate record; save it as a file "
                "of its own");
    if (parser->global.count == 0)
        return bt_fail(parser->context, BATTEN_ERROR_INPUT, 1, "there is no Global section");
    if (parser->directory.count % 2)
        return bt_fail(parser->context, BATTEN_ERROR_INPUT,
                       ((record_t *)parser->directory.items)[parser->directory.count - 1].line,
                       "the Directory section has an odd number of records");
    return BATTEN_OK;
}

/* Joins @count records and splits them into @list. A Parameter record ends in a pointer, which is
 * left out. */
static batten_status_t
read_list(parser_t *parser, const record_t *records, size_t count, size_t width,
          bt_iges_list_t *list)
{
    bt_array_t *text = &parser->text;
    size_t tail = BT_IGES_DATA_WIDTH - width;
    text->count = 0;
    for (size_t i = 0; i < count; i++) {
        size_t length = records[i].length > tail ? records[i].length - tail : 0;
        if (!bt_array_append(text, records[i].data, length, 1))
            return BATTEN_ERROR_MEMORY;
    }
    if (!bt_array_append(text, "", 1, 1))
        return BATTEN_ERROR_MEMORY;
    return bt_iges_split(&parser->splitter, text->items, text->count - 1, width, records->line,
                         list);
}

/* Field @number, from 1, of a Directory record. Blanks count for nothing, unless they are @digits.
 * Clears *@is_valid if there is anything else than a whole number. */
static int
field(const record_t *record, size_t number, bool digits, bool *is_valid)
{
    int value = 0, sign = 1;
    size_t end = number * BT_IGES_FIELD_WIDTH;
    for (size_t i = end - BT_IGES_FIELD_WIDTH; i < end && i < record->length; i++) {
        char c = record->data[i];
        if (bt_is_digit(c))
            value = 10 * value + (c - '0');
        else if (c == '-')
            sign = -1;
        else if (c == ' ')
            value *= digits ? 10 : 1;
        else if (c != '+')
            *is_valid = false;
    }
    return sign * value;
}

static batten_status_t
read_entry(parser_t *parser, const record_t pair[2], bt_iges_entity_t *entity)
{
    bool is_valid = pair[0].length >= BT_IGES_DATA_WIDTH;
    int status = field(pair, 9, true, &is_valid);
    *entity = (bt_iges_entity_t){
        .type = field(pair, 1, false, &is_valid),
        .first_record = field(pair, 2, false, &is_valid),
        .font = field(pair, 4, false, &is_valid),
        .level = field(pair, 5, false, &is_valid),
        .view = field(pair, 6, false, &is_valid),
        .matrix = field(pair, 7, false, &is_valid),
        .blanked = status / 1000000 == 1,
        .use = status / 100 % 100,
        .hierarchy = status % 100,
        .weight = field(pair + 1, 2, false, &is_valid),
        .color = field(pair + 1, 3, false, &is_valid),
        .form = field(pair + 1, 5, false, &is_valid),
        .is_no_edge = pair[1].length >= 8 * BT_IGES_FIELD_WIDTH &&
                      memcmp(pair[1].data + 7 * BT_IGES_FIELD_WIDTH, BT_IGES_NO_EDGE,
                             BT_IGES_FIELD_WIDTH) == 0,
        .line = pair->line,
    };
    if (!is_valid)
        return bt_fail(parser->context, BATTEN_ERROR_INPUT, pair->line,
                       "a directory entry has a field that is not a whole number");
    size_t first = (size_t)entity->first_record;
    if (entity->type != 0 && (first < 1 || first > parser->parameters.count))
        return bt_fail(parser->context, BATTEN_ERROR_INPUT, pair->line,
                       "the parameters of entity %d are missing: there is no record P%d",
                       entity->type, entity->first_record);
    return BATTEN_OK;
}

/* Macros are programs, and types from 5000 are their writer's own; neither need be a plain list. */
static bool
has_plain_parameters(int type)
{
    return type != 0 && type != 306 && type < 5000;
}

/* An entity's records run up to the next that starts one: the count in its entry is often wrong. */
static batten_status_t
read_parameters(parser_t *parser, const bool *starts, bt_iges_entity_t *entity)
{
    const record_t *records = parser->parameters.items;
    size_t first = (size_t)entity->first_record - 1, end = first + 1;
    while (end < parser->parameters.count && !starts[end])
        end++;
    entity->line = records[first].line;
    batten_status_t status =
        read_list(parser, records + first, end - first, BT_IGES_PARAMETER_WIDTH, &entity->list);
    if (!status && bt_iges_real(entity, 0) != entity->type)
        return bt_fail(parser->context, BATTEN_ERROR_INPUT, entity->line,
                       "the directory expects the parameters of entity %d here", entity->type);
    return status;
}

static batten_status_t
read_entities(parser_t *parser, bt_arena_t *arena, bt_iges_file_t *file)
{
    const record_t *directory = parser->directory.items;
    file->count = parser->directory.count / 2;
    file->entities = bt_arena_alloc(arena, file->count, sizeof *file->entities);
    bool *starts = bt_arena_alloc(arena, parser->parameters.count, sizeof *starts);
    if (!file->entities || !starts)
        return BATTEN_ERROR_MEMORY;

    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < file->count; i++) {
        bt_iges_entity_t *entity = &file->entities[i];
        status = read_entry(parser, directory + 2 * i, entity);
        if (status || entity->type == 0)
            continue;
        if (starts[entity->first_record - 1])
            return bt_fail(parser->context, BATTEN_ERROR_INPUT, entity->line,
                           "two entities claim the parameters in record P%d", entity->first_record);
        starts[entity->first_record - 1] = true;
    }
    for (size_t i = 0; !status && i < file->count; i++)
        if (has_plain_parameters(file->entities[i].type))
            status = read_parameters(parser, starts, &file->entities[i]);
    return status;
}

batten_status_t
bt_iges_parse(bt_context_t *context, bt_arena_t *arena, const bt_input_t *input,
              bt_iges_file_t *file)
{
    parser_t parser = {
        .context = context,
        .splitter = {.context = context, .arena = arena, .separator = ',', .terminator = ';'},
    };
    batten_status_t status = sort_records(&parser, input);
    if (!status)
        status = read_list(&parser, parser.global.items, parser.global.count, BT_IGES_DATA_WIDTH,
                           &file->global);
    if (!status)
        status = read_entities(&parser, arena, file);

    bt_array_release(&parser.global);
    bt_array_release(&parser.directory);
    bt_array_release(&parser.parameters);
    bt_array_release(&parser.text);
    bt_array_release(&parser.splitter.values);
    bt_array_release(&parser.splitter.strings);
    return status;
}
