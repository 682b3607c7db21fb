/* Reading a table. Its separator and its layout are those that suit most of its first lines, and
 * then every row is held to them. */
#include "formats/points/reader.h"

#include "base/ascii.h"
#include "formats/format.h"

#include <math.h>
#include <stdlib.h>

enum {
    SAMPLED_LINES = 400,
    LONGEST_LINE = 1000000, /* in bytes: more than the widest spreadsheet needs */
};

/* A spreadsheet's error in the first column must not pass for a comment. */
static bool
is_error_cell(const char *text)
{
    static const char *const errors[] = {"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NUM!", "#NAME?"};
    for (size_t i = 0; i < BT_COUNT(errors); i++)
        if (strncmp(text, errors[i], strlen(errors[i])) == 0)
            return true;
    return false;
}

/* Ends each line with a NUL, and lists those that hold more than separators. */
static batten_status_t
find_lines(bt_table_reader_t *reader, bt_input_t *input)
{
    if (memchr(input->data, '\0', input->size))
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, 0,
                       "this is not a table in text; save it as CSV");
    long number = 1;
    for (char *text = input->data; *text; number++) {
        char *end = text + strcspn(text, "\r\n\x1a");
        char *next = !*end ? end : end[0] == '\r' && end[1] == '\n' ? end + 2 : end + 1;
        if (end - text > LONGEST_LINE)
            return bt_fail(reader->context, BATTEN_ERROR_INPUT, number,
                           "this line is over %d bytes long; a table has one point on each line",
                           LONGEST_LINE);
        if (bt_spend(reader->context, BT_ON_ELEMENTS, 1, number))
            return BATTEN_ERROR_LIMIT;
        *end = '\0';
        bt_table_line_t line = {bt_skip_space(text), number, .length = (size_t)(end - text)};
        while (line.length > 0 && bt_is_space(text[line.length - 1]))
            line.length--;
        line.follows_gap = reader->lines.count > 0 &&
                           bt_table_line(reader, reader->lines.count - 1)->number + 1 < number;
        size_t marks = is_error_cell(line.text) ? 0 : strspn(line.text, "#%!/");
        line.is_comment = marks > 0;
        line.text += marks;
        if (line.text[strspn(line.text, " \t,;\"[]")] &&
            !bt_array_append(&reader->lines, &line, 1, sizeof line))
            return BATTEN_ERROR_MEMORY;
        text = next;
    }
    return BATTEN_OK;
}

batten_status_t
bt_table_split_line(bt_table_reader_t *reader, size_t index, size_t *numbers)
{
    const bt_table_line_t *line = bt_table_line(reader, index);
    if (!bt_split_fields(line->text, reader->separator, &reader->fields))
        return BATTEN_ERROR_MEMORY;
    *numbers = 0;
    for (size_t i = 0; i < reader->fields.count && !line->is_comment; i++)
        *numbers += bt_field_is_number(bt_table_field(reader, i));
    return BATTEN_OK;
}

/* Chooses the separator that finds two numbers or more in the most lines, and of those a line that
 * has as many numbers as most do, by Boyer and Moore's vote. */
static batten_status_t
choose_separator(bt_table_reader_t *reader)
{
    size_t most = 0;
    bt_separator_t best = BT_SEPARATOR_COMMA;
    for (int separator = 0; separator < BT_SEPARATOR_COUNT; separator++) {
        size_t count = 0, numbers, leader = 0, leading_numbers = 0, lead = 0;
        reader->separator = separator;
        for (size_t i = 0, tried = 0; i < reader->lines.count && tried < SAMPLED_LINES; i++) {
            if (bt_table_split_line(reader, i, &numbers))
                return BATTEN_ERROR_MEMORY;
            tried += !bt_table_line(reader, i)->is_comment;
            if (numbers < 2)
                continue;
            count++;
            if (lead == 0 || numbers == leading_numbers) {
                leader = i;
                leading_numbers = numbers;
                lead++;
            } else {
                lead--;
            }
        }
        if (count > most) {
            most = count;
            best = separator;
            reader->typical = leader;
        }
    }
    reader->separator = best;
    if (most == 0)
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, 0, "%s",
                       reader->lines.count ? "no line has the two numbers that a point needs"
                                           : "the file is empty");
    return BATTEN_OK;
}

/* A column holds numbers if it does in half of the rows, so that one bad cell is not taken for a
 * column of text. */
static batten_status_t
choose_layout(bt_table_reader_t *reader)
{
    batten_table_t *table = reader->table;
    size_t numbers;
    if (bt_table_split_line(reader, reader->typical, &numbers))
        return BATTEN_ERROR_MEMORY;
    table->columns = reader->fields.count;
    table->headings = bt_arena_alloc(&table->arena, table->columns, sizeof *table->headings);
    table->places = bt_arena_alloc(&table->arena, table->columns, sizeof *table->places);
    table->units = bt_arena_alloc(&table->arena, table->columns, sizeof *table->units);
    reader->numeric = bt_arena_alloc(&table->arena, table->columns, sizeof *reader->numeric);
    size_t rows = 0, *counts = bt_arena_alloc(&table->arena, table->columns, sizeof *counts);
    if (!table->headings || !table->places || !table->units || !reader->numeric || !counts)
        return BATTEN_ERROR_MEMORY;
    for (size_t line = 0; line < reader->lines.count && rows < SAMPLED_LINES; line++) {
        if (bt_table_split_line(reader, line, &numbers))
            return BATTEN_ERROR_MEMORY;
        rows += numbers >= 2;
        for (size_t i = 0; numbers >= 2 && i < table->columns && i < reader->fields.count; i++)
            counts[i] += bt_field_is_number(bt_table_field(reader, i));
    }
    for (size_t i = 0; i < table->columns; i++) {
        table->headings[i] = "";
        if (2 * counts[i] >= rows) {
            reader->numeric[table->width++] = i;
            table->places[i] = table->width;
        }
    }
    return BATTEN_OK;
}

/* A number that can be read only one way, such as 0,5 or 1,234.5, settles the decimal mark. */
static batten_status_t
choose_mark(bt_table_reader_t *reader)
{
    bt_field_t doubtful = {0};
    long doubtful_line = 0;
    bool has_point = false;
    for (size_t row = reader->first_row; row < reader->end; row++) {
        size_t numbers;
        if (bt_table_split_line(reader, row, &numbers))
            return BATTEN_ERROR_MEMORY;
        for (size_t i = 0; numbers && i < reader->table->columns && i < reader->fields.count; i++) {
            bt_field_t field = bt_table_field(reader, i);
            double value;
            bool by_point = bt_field_number(field, '.', &value);
            bool by_comma = bt_field_number(field, ',', &value);
            if (reader->table->places[i] && by_point != by_comma) {
                reader->mark = by_point ? '.' : ',';
                return BATTEN_OK;
            }
            has_point = has_point || (by_point && memchr(field.text, '.', field.length));
            if (by_comma && !doubtful_line && memchr(field.text, ',', field.length)) {
                doubtful = field;
                doubtful_line = bt_table_line(reader, row)->number;
            }
        }
    }
    reader->mark = doubtful_line ? ',' : '.';
    if (doubtful_line && has_point)
        return bt_fail(
            reader->context, BATTEN_ERROR_INPUT, doubtful_line,
            "the comma in \"%.*s\" may mark decimals or thousands, and so may the points "
            "in other numbers; save the table without separators of thousands",
            bt_quoted_length(doubtful), doubtful.text);
    if (doubtful_line && reader->separator != BT_SEPARATOR_SEMICOLON)
        bt_warn(reader->context, doubtful_line,
                "the comma in \"%.*s\" may mark decimals or thousands; it was read as decimals",
                bt_quoted_length(doubtful), doubtful.text);
    return BATTEN_OK;
}

static batten_status_t
refuse_field(const bt_table_reader_t *reader, long line, size_t column)
{
    bt_field_t field = bt_table_field(reader, column);
    if (field.length == 0)
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, line,
                       "column %zu is empty, where other rows have a number", column + 1);
    if (bt_field_is_number(field))
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, line,
                       "\"%.*s\" has a decimal %s, where other numbers have a %s",
                       bt_quoted_length(field), field.text, reader->mark == '.' ? "comma" : "point",
                       reader->mark == '.' ? "point" : "comma");
    bool may_touch = reader->separator == BT_SEPARATOR_BLANK &&
                     strspn(field.text, "0123456789.+-") >= field.length;
    return bt_fail(reader->context, BATTEN_ERROR_INPUT, line,
                   "\"%.*s\" in column %zu is not a number%s", bt_quoted_length(field), field.text,
                   column + 1,
                   may_touch ? "; if columns touch there, put a blank between them" : "");
}

/* What the cells of a column have been. */
typedef struct {
    size_t debits;   /* in a column of numbers */
    size_t numerals; /* in a column of text: cells that start like a number */
    bt_field_t example;
    long line;
} census_t;

/* A date or a time of day, which has the same mark twice. */
static bool
is_date(bt_field_t field)
{
    const char *mark = field.text + strspn(field.text, "0123456789");
    size_t digits = *mark ? strspn(mark + 1, "0123456789") : 0;
    return mark > field.text && mark - field.text <= 4 && digits > 0 && digits <= 2 &&
           strchr("-/.:", *mark) && (*mark == ':' || mark[1 + digits] == *mark);
}

static void
count_cells(const bt_table_reader_t *reader, long line, census_t *census)
{
    for (size_t i = 0; i < reader->table->columns && i < reader->fields.count; i++) {
        bt_field_t field = bt_table_field(reader, i);
        bool is_numeric = reader->table->places[i];
        if (is_numeric ? !bt_field_is_debit(field)
                       : !bt_field_starts_like_number(field) || is_date(field))
            continue;
        ++*(is_numeric ? &census[i].debits : &census[i].numerals);
        if (!census[i].line || (!is_numeric && bt_field_is_number(census[i].example))) {
            census[i].example = field;
            census[i].line = line;
        }
    }
}

/* Brackets mean a minus only beside numbers that have none. */
static batten_status_t
judge_column(const bt_table_reader_t *reader, size_t column, const census_t *census)
{
    bt_field_t field = census->example;
    if (census->debits == reader->table->rows)
        return bt_fail(
            reader->context, BATTEN_ERROR_INPUT, census->line,
            "the brackets of \"%.*s\" may or may not mean a minus; write column %zu without them",
            bt_quoted_length(field), field.text, column + 1);
    if (census->numerals > 0 &&
        (2 * census->numerals >= reader->table->rows || bt_field_is_number(field)))
        bt_warn(reader->context, census->line,
                "column %zu is not all numbers, and was passed over as text though it has \"%.*s\"",
                column + 1, bt_quoted_length(field), field.text);
    return BATTEN_OK;
}

static batten_status_t
read_row(bt_table_reader_t *reader, long line, census_t *census)
{
    batten_table_t *table = reader->table;
    for (size_t i = table->columns; i < reader->fields.count; i++)
        if (table->places[table->columns - 1] && bt_field_is_number(bt_table_field(reader, i)))
            return bt_fail(reader->context, BATTEN_ERROR_INPUT, line,
                           "this row has %zu columns, where others have %zu%s",
                           reader->fields.count, table->columns,
                           reader->separator == BT_SEPARATOR_COMMA
                               ? "; if commas mark decimals too, separate the columns by semicolons"
                               : "");
    for (size_t i = 0; i < table->width; i++) {
        double value;
        if (!bt_field_number(bt_table_field(reader, reader->numeric[i]), reader->mark, &value))
            return refuse_field(reader, line, reader->numeric[i]);
        if (!bt_array_append(&table->values, &value, 1, sizeof value))
            return BATTEN_ERROR_MEMORY;
    }
    table->rows++;
    count_cells(reader, line, census);
    return bt_spend(reader->context, BT_ON_VALUES, (double)table->width, line);
}

static batten_status_t
read_rows(bt_table_reader_t *reader)
{
    census_t *census =
        bt_arena_alloc(&reader->context->arena, reader->table->columns, sizeof *census);
    batten_status_t status = census ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = reader->first_row; i < reader->end && status == BATTEN_OK; i++) {
        const bt_table_line_t *line = bt_table_line(reader, i);
        if (line->is_comment)
            continue;
        if (!bt_split_fields(line->text, reader->separator, &reader->fields))
            return BATTEN_ERROR_MEMORY;
        status = read_row(reader, line->number, census);
    }
    for (size_t i = 0; i < reader->table->columns && status == BATTEN_OK; i++)
        status = judge_column(reader, i, &census[i]);
    return status;
}

/* Lednicer's layout gives the numbers of points on the upper and the lower side of an aerofoil, and
 * then each side from the leading edge. It becomes one loop over the top. */
static void
reorder_aerofoil(batten_table_t *table)
{
    size_t rows = batten_table_rows(table);
    double(*points)[2] = table->values.items;
    if (table->columns != 2 || table->width != 2 || rows < 7 ||
        !(points[0][0] >= 3 && points[0][1] >= 3) || points[0][0] != floor(points[0][0]) ||
        points[0][0] + points[0][1] != (double)(rows - 1))
        return;
    size_t upper = (size_t)points[0][0];
    for (size_t i = 2; i < rows; i++)
        if ((points[i][0] < points[i - 1][0]) != (i == upper + 1))
            return;

    for (size_t i = 0; i < upper - i; i++) {
        double first[2] = {points[i][0], points[i][1]};
        memcpy(points[i], points[upper - i], sizeof first);
        memcpy(points[upper - i], first, sizeof first);
    }
    bool shared = points[upper - 1][0] == points[upper + 1][0] &&
                  points[upper - 1][1] == points[upper + 1][1];
    size_t lower = upper + 1 + shared;
    memmove(points[upper], points[lower], (rows - lower) * sizeof *points);
    table->rows = upper + rows - lower;
}

static batten_status_t
read_table(bt_table_reader_t *reader, bt_input_t *input)
{
    batten_status_t status = find_lines(reader, input);
    if (status == BATTEN_OK)
        status = choose_separator(reader);
    if (status == BATTEN_OK)
        status = choose_layout(reader);
    if (status == BATTEN_OK)
        status = bt_table_find_rows(reader);
    if (status == BATTEN_OK)
        status = choose_mark(reader);
    if (status == BATTEN_OK)
        status = read_rows(reader);
    bt_warn_of_idle_input_options(reader->context, "table");
    if (status == BATTEN_OK)
        reorder_aerofoil(reader->table);
    return status;
}

/* Ends a call whose loading of @input came to @status. */
static batten_status_t
finish(bt_context_t *context, batten_status_t status, bt_input_t *input, batten_table_t **table,
       batten_error_t *error)
{
    bt_table_reader_t reader = {context, .table = calloc(1, sizeof *reader.table)};
    if (status == BATTEN_OK)
        status = reader.table ? read_table(&reader, input) : BATTEN_ERROR_MEMORY;
    bt_input_release(input);
    bt_array_release(&reader.lines);
    bt_array_release(&reader.fields);

    status = bt_context_finish(context, status, error);
    if (status != BATTEN_OK)
        batten_table_destroy(reader.table);
    *table = status == BATTEN_OK ? reader.table : NULL;
    return status;
}

batten_status_t
batten_table_read_file(const char *path, const batten_options_t *options, batten_table_t **table,
                       batten_error_t *error)
{
    bt_context_t context;
    bt_input_t input;
    bt_context_init(&context, options, path);
    return finish(&context, bt_input_from_file(&context, path, &input), &input, table, error);
}

batten_status_t
batten_table_read_memory(const void *data, size_t size, const char *name,
                         const batten_options_t *options, batten_table_t **table,
                         batten_error_t *error)
{
    bt_context_t context;
    bt_input_t input;
    bt_context_init(&context, options, name);
    return finish(&context, bt_input_from_memory(&context, data, size, &input), &input, table,
                  error);
}

batten_status_t
batten_table_read_descriptor(int descriptor, const char *name, const batten_options_t *options,
                             batten_table_t **table, batten_error_t *error)
{
    bt_context_t context;
    bt_input_t input;
    bt_context_init(&context, options, name);
    return finish(&context, bt_input_from_descriptor(&context, descriptor, &input), &input, table,
                  error);
}

void
batten_table_destroy(batten_table_t *table)
{
    if (!table)
        return;
    bt_array_release(&table->values);
    bt_arena_release(&table->arena);
    free(table);
}

size_t
batten_table_rows(const batten_table_t *table)
{
    return table->rows;
}

size_t
batten_table_columns(const batten_table_t *table)
{
    return table->columns;
}

const char *
batten_table_heading(const batten_table_t *table, size_t column)
{
    return table->headings[column];
}

double
batten_table_unit(const batten_table_t *table, size_t column)
{
    return table->units[column];
}

double
batten_table_value(const batten_table_t *table, size_t row, size_t column)
{
    size_t place = table->places[column];
    return place ? ((const double *)table->values.items)[row * table->width + place - 1] : NAN;
}
