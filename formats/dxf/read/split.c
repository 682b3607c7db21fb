/* Splitting the text and the binary form into tags, and the tags into records. */
#include "formats/dxf/read/tags.h"

#include "base/ascii.h"
#include "base/encoding.h"
#include "base/number.h"
#include "formats/format.h"

static const char binary_mark[] = "AutoCAD Binary DXF\r\n\x1a"; /* with its NUL */

enum {
    COMMENT = 999,
    GREATEST_CODE = 9999,
    RECORD_WEIGHT = 12, /* in values */
};

typedef enum {
    STRING,
    BYTES,
    REAL,
    INT8,
    INT16,
    INT32,
    INT64,
} value_type_t;

typedef enum {
    TAG_READ,
    TAG_INFINITE,
    TAG_NOT_A_NUMBER,
    TAG_BAD_CODE,
    TAG_MISSING, /* the file ends before it, or in it */
} outcome_t;

typedef struct {
    bt_context_t *context;
    bt_dxf_file_t *file;
    char *cursor, *end;
    bool is_binary, has_short_codes;
    char line_end;
    long line;        /* the last that was read */
    const char *text; /* of that line */

    bool in_section, in_header;
    bool in_drawing; /* in BLOCKS or ENTITIES, where a wrong number would be a wrong drawing */
    bool has_entities;
} splitter_t;

static value_type_t
type_of(int code)
{
    static const struct {
        int below;
        value_type_t type;
    } ranges[] = {
        {10, STRING},   {60, REAL},    {90, INT16},   {100, INT32},  {110, STRING},  {160, REAL},
        {170, INT64},   {210, INT16},  {270, REAL},   {290, INT16},  {300, INT8},    {310, STRING},
        {320, BYTES},   {370, STRING}, {390, INT16},  {400, STRING}, {410, INT16},   {420, STRING},
        {430, INT32},   {440, STRING}, {460, INT32},  {470, REAL},   {1004, STRING}, {1005, BYTES},
        {1010, STRING}, {1060, REAL},  {1071, INT16}, {1072, INT32},
    };
    for (size_t i = 0; i < BT_COUNT(ranges); i++)
        if (code < ranges[i].below)
            return ranges[i].type;
    return STRING;
}

static bool
is_binary(const bt_input_t *input)
{
    return input->size >= sizeof binary_mark &&
           memcmp(input->data, binary_mark, sizeof binary_mark) == 0;
}

/* Whether the line at *@cursor is @word between blanks; if so, moves past it. */
static bool
accept_line(const char **cursor, const char *word)
{
    const char *text = bt_skip_space(*cursor);
    size_t length = strcspn(text, " \t\r\n");
    if (!bt_text_is_caseless(text, length, word))
        return false;
    text += length + strspn(text + length, " \t");
    if (*text && *text != '\r' && *text != '\n')
        return false;
    *cursor = text;
    return true;
}

bool
bt_dxf_sniff(const bt_input_t *input)
{
    const char *text = input->data;
    bool has_comment = false;
    while (accept_line(&text, "999")) {
        has_comment = true;
        size_t returns = strspn(text, "\r");
        text += text[returns] == '\n' ? returns + 1 : returns > 0;
        text += strcspn(text, "\r\n");
    }
    if (accept_line(&text, "0") || accept_line(&text, "000"))
        return has_comment || accept_line(&text, "SECTION") || accept_line(&text, "EOF");
    return is_binary(input);
}

static bt_dxf_record_t *
last_record(const splitter_t *splitter)
{
    const bt_array_t *records = &splitter->file->records;
    return records->count ? (bt_dxf_record_t *)records->items + records->count - 1 : NULL;
}

/* The text form */

/* Ends the next line with a NUL and returns it; or NULL at the end of the file. */
static char *
next_line(splitter_t *splitter)
{
    char *start = splitter->cursor;
    if (start >= splitter->end)
        return NULL;
    char *end = memchr(start, splitter->line_end, (size_t)(splitter->end - start));
    end = end ? end : splitter->end;
    splitter->cursor = end + (end < splitter->end);
    while (end > start && end[-1] == '\r')
        end--;
    *end = '\0';
    splitter->line++;
    splitter->text = start;
    return start;
}

static char *
trim(char *text)
{
    char *end = text + strlen(text);
    while (end > text && (bt_is_space(end[-1]) || end[-1] == '\x1a'))
        *--end = '\0';
    return text + (bt_skip_space(text) - text);
}

static bool
spells_infinity(const char *text)
{
    text += *text == '-' || *text == '+';
    return bt_text_is_caseless(text, strnlen(text, 3), "inf") ||
           bt_text_is_caseless(text, strnlen(text, 3), "nan") || strncmp(text, "1.#", 3) == 0;
}

/* A writer that followed its locale leaves a decimal comma, which can mean nothing else. */
static outcome_t
parse_number(char *text, double *number)
{
    const char *start = bt_skip_space(text), *cursor = start;
    *number = 0;
    bt_parse_fortran_number(&cursor, number);
    if (*cursor == ',' && !memchr(start, '.', (size_t)(cursor - start))) {
        char *comma = text + (cursor - text);
        *comma = '.';
        cursor = start;
        bt_parse_fortran_number(&cursor, number);
        *comma = ',';
    }
    if (!*bt_skip_space(cursor))
        return TAG_READ;
    return spells_infinity(start) ? TAG_INFINITE : TAG_NOT_A_NUMBER;
}

static uint32_t
unpack_hex(char *text)
{
    uint32_t size = 0;
    for (const char *pair = text; pair[0] && pair[1]; pair += 2) {
        int high = (pair[0] & 15) + (pair[0] > '9' ? 9 : 0);
        int low = (pair[1] & 15) + (pair[1] > '9' ? 9 : 0);
        text[size++] = (char)(high << 4 | low);
    }
    return size;
}

/* Blanks count in what a drawing says, but not in names. */
static bool
is_wording(const splitter_t *splitter, int code)
{
    const bt_dxf_record_t *record = last_record(splitter);
    bool has_chunks =
        code == 3 && record && (bt_dxf_is(record, "MTEXT") || bt_dxf_is(record, "ATTRIB"));
    return splitter->in_drawing && (code == 1 || code == 304 || has_chunks);
}

static outcome_t
read_text_tag(splitter_t *splitter, bt_dxf_tag_t *tag)
{
    const char *code = "";
    while (!*code) {
        code = next_line(splitter);
        if (!code)
            return TAG_MISSING;
        code = bt_skip_space(code);
    }
    const char *digit = code;
    for (; bt_is_digit(*digit) && tag->code <= GREATEST_CODE; digit++)
        tag->code = 10 * tag->code + (*digit - '0');
    if (*bt_skip_space(digit) || tag->code > GREATEST_CODE)
        return *code == '\x1a' ? TAG_MISSING : TAG_BAD_CODE;

    char *value = next_line(splitter);
    if (!value)
        return TAG_MISSING;
    value_type_t type = type_of(tag->code);
    if (type != STRING && type != BYTES)
        return parse_number(value, &tag->number);
    if (!is_wording(splitter, tag->code)) {
        char *trimmed = trim(value);
        value = tag->code == 3 ? value : trimmed; /* a dimension's suffix may start with a blank */
    }
    tag->size = type == BYTES ? unpack_hex(value) : 0;
    tag->string = value;
    return TAG_READ;
}

/* The binary form */

uint64_t
bt_dxf_little_endian(const char *bytes, size_t size)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value |= (uint64_t)(unsigned char)bytes[i] << 8 * i;
    return value;
}

static bool
take_integer(splitter_t *splitter, size_t size, uint64_t *value)
{
    if ((size_t)(splitter->end - splitter->cursor) < size)
        return false;
    *value = bt_dxf_little_endian(splitter->cursor, size);
    splitter->cursor += size;
    return true;
}

static outcome_t
read_binary_number(splitter_t *splitter, value_type_t type, double *number)
{
    size_t size = type == INT8 ? 1 : type == INT16 ? 2 : type == INT32 ? 4 : 8;
    uint64_t bits;
    if (!take_integer(splitter, size, &bits))
        return TAG_MISSING;
    if (type == REAL)
        memcpy(number, &bits, sizeof *number);
    else
        *number = (double)bits - (bits >> (8 * size - 1) ? ldexp(1, 8 * (int)size) : 0);
    return isfinite(*number) ? TAG_READ : TAG_INFINITE;
}

static outcome_t
read_binary_tag(splitter_t *splitter, bt_dxf_tag_t *tag)
{
    uint64_t code, size;
    if (!take_integer(splitter, splitter->has_short_codes ? 1 : 2, &code) ||
        (splitter->has_short_codes && code == 255 && !take_integer(splitter, 2, &code)))
        return TAG_MISSING;
    if (code > GREATEST_CODE)
        return TAG_BAD_CODE;
    tag->code = (int)code;

    value_type_t type = type_of(tag->code);
    if (type == STRING)
        size = strlen(splitter->cursor) + 1;
    else if (type != BYTES)
        return read_binary_number(splitter, type, &tag->number);
    else if (!take_integer(splitter, 1, &size))
        return TAG_MISSING;
    if (size > (size_t)(splitter->end - splitter->cursor))
        return TAG_MISSING;
    tag->string = splitter->cursor;
    tag->size = (uint32_t)size;
    splitter->cursor += size;
    return TAG_READ;
}

/* Records */

static bool
add_tag(splitter_t *splitter, bt_dxf_tag_t tag)
{
    bt_dxf_tag_t *slot = bt_array_push(&splitter->file->tags, sizeof tag);
    if (slot)
        *slot = tag;
    return slot;
}

/* The tag of code 0 stays in the list, to mark the start until the list has stopped moving. */
static bool
start_record(splitter_t *splitter, const char *type)
{
    bt_dxf_record_t record = {.type = type, .line = splitter->line};
    if (bt_dxf_is(&record, "SECTION"))
        splitter->in_section = true;
    else if (bt_dxf_is(&record, "ENDSEC"))
        splitter->in_section = splitter->in_header = splitter->in_drawing = false;
    return add_tag(splitter, (bt_dxf_tag_t){.string = type}) &&
           bt_array_append(&splitter->file->records, &record, 1, sizeof record);
}

static void
name_section(splitter_t *splitter, const char *name)
{
    bool is_entities = bt_equal_caseless(name, "ENTITIES");
    splitter->in_header = bt_equal_caseless(name, "HEADER");
    splitter->in_drawing = is_entities || bt_equal_caseless(name, "BLOCKS");
    splitter->has_entities |= is_entities;
}

static bool
file_tag(splitter_t *splitter, bt_dxf_tag_t tag)
{
    const bt_dxf_record_t *record = last_record(splitter);
    if (tag.code == 0 || (tag.code == 9 && splitter->in_header))
        return start_record(splitter, tag.string);
    if (tag.code == COMMENT || !record)
        return true;
    if (tag.code == 2 && bt_dxf_is(record, "SECTION"))
        name_section(splitter, tag.string);
    return add_tag(splitter, tag);
}

static batten_status_t
end_early(splitter_t *splitter)
{
    if (splitter->in_section || !splitter->has_entities)
        return bt_fail(splitter->context, BATTEN_ERROR_INPUT, splitter->line,
                       "the file is cut off: it ends %s",
                       splitter->in_section ? "in the middle of a section" : "before its entities");
    bt_warn(splitter->context, splitter->line, "there is no EOF mark, so the file may be cut off");
    return start_record(splitter, "EOF") ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
refuse_code(const splitter_t *splitter)
{
    if (splitter->is_binary)
        return bt_fail(splitter->context, BATTEN_ERROR_INPUT, 0,
                       "the binary data is damaged, %zu bytes before its end",
                       (size_t)(splitter->end - splitter->cursor));
    return bt_fail(splitter->context, BATTEN_ERROR_INPUT, splitter->line,
                   "expected a group code, but found \"%.40s\"", splitter->text);
}

static batten_status_t
warn_of_second_drawing(const splitter_t *splitter)
{
    static const char word[] = "SECTION";
    for (const char *at = splitter->cursor; splitter->end - at >= (ptrdiff_t)strlen(word); at++) {
        if (bt_text_is_caseless(at, strlen(word), word)) {
            bt_warn(splitter->context, splitter->is_binary ? 0 : splitter->line,
                    "skipped a second drawing, which follows the EOF mark; save it as a file of "
                    "its own");
            break;
        }
    }
    return BATTEN_OK;
}

static batten_status_t
read_tags(splitter_t *splitter)
{
    for (;;) {
        bt_dxf_tag_t tag = {0};
        const char *start = splitter->cursor;
        outcome_t outcome =
            splitter->is_binary ? read_binary_tag(splitter, &tag) : read_text_tag(splitter, &tag);
        if (outcome == TAG_BAD_CODE)
            return refuse_code(splitter);
        if (outcome == TAG_MISSING ||
            (outcome == TAG_NOT_A_NUMBER && splitter->cursor == splitter->end))
            return end_early(splitter);
        if (outcome == TAG_NOT_A_NUMBER && splitter->in_drawing && tag.code < 1000)
            return bt_fail(splitter->context, BATTEN_ERROR_INPUT, splitter->line,
                           "group code %d needs a finite number, but has \"%.40s\"", tag.code,
                           bt_skip_space(splitter->text));
        if (outcome == TAG_INFINITE && splitter->in_drawing && tag.code < 1000)
            last_record(splitter)->is_infinite = true;
        if (outcome != TAG_READ)
            continue;
        if (!file_tag(splitter, tag))
            return BATTEN_ERROR_MEMORY;
        bt_dxf_record_t *record = last_record(splitter);
        if (!record)
            continue;
        if (bt_spend(splitter->context, BT_ON_VALUES, record->size ? 1 : RECORD_WEIGHT, 0))
            return BATTEN_ERROR_LIMIT;
        record->size += (size_t)(splitter->cursor - start);
        if (tag.code == 0 && bt_dxf_is(record, "EOF"))
            return warn_of_second_drawing(splitter);
    }
}

static void
give_records_their_tags(bt_dxf_file_t *file)
{
    const bt_dxf_tag_t *tag = file->tags.items, *end = tag + file->tags.count;
    bt_dxf_record_t *records = file->records.items;
    for (size_t i = 0; i < file->records.count; i++) {
        records[i].tags.first = ++tag;
        while (tag < end && tag->code != 0 && tag->code != 101 && tag->code != 1001)
            tag++;
        records[i].tags.end = records[i].extra.first = tag;
        while (tag < end && tag->code != 0)
            tag++;
        records[i].extra.end = tag;
    }
}

batten_status_t
bt_dxf_split(bt_context_t *context, bt_input_t *input, bt_dxf_file_t *file)
{
    splitter_t splitter = {.context = context,
                           .file = file,
                           .cursor = input->data,
                           .end = input->data + input->size,
                           .is_binary = is_binary(input)};
    *file = (bt_dxf_file_t){0};
    if (splitter.is_binary) {
        /* Up to R12 a code is one byte, and the first, 0, is followed at once by SECTION. */
        splitter.cursor += sizeof binary_mark;
        splitter.has_short_codes = splitter.end - splitter.cursor > 1 &&
                                   (splitter.cursor[1] == 'S' || splitter.cursor[0] == '\xff');
    } else {
        const char *start = bt_skip_space(input->data);
        splitter.line_end = memchr(start, '\n', strnlen(start, 4096)) ? '\n' : '\r';
        file->is_utf8 = bt_is_utf8(input->data, input->size);
    }
    batten_status_t status = read_tags(&splitter);
    if (!status)
        give_records_their_tags(file);
    return status;
}

void
bt_dxf_file_release(bt_dxf_file_t *file)
{
    bt_array_release(&file->tags);
    bt_array_release(&file->records);
}
