/* What stands around the rows of a table: titles, the header with its units, and notes. */
#include "formats/points/reader.h"

#include "base/ascii.h"
#include "base/encoding.h"
#include "base/vector.h"

/* The mm in the unit that @word names, or NaN. A px has no one size in a table of measurements. */
static double
unit_named(bt_field_t word)
{
    static const struct {
        const char *name;
        double mm;
    } words[] = {
        {"inch", 25.4},      {"inches", 25.4},    {"zoll", 25.4},      {"foot", 304.8},
        {"feet", 304.8},     {"yards", 914.4},    {"thou", 0.0254},    {"mils", 0.0254},
        {"metre", 1000},     {"metres", 1000},    {"meter", 1000},     {"meters", 1000},
        {"dm", 100},         {"centimetres", 10}, {"centimeters", 10}, {"millimetres", 1},
        {"millimeters", 1},  {"millimeter", 1},   {"microns", 1e-3},   {"\xc2\xb5m", 1e-3},
        {"\xce\xbcm", 1e-3}, {"\xb5m", 1e-3},     {"nm", 1e-6},
    };
    for (size_t i = 0; i < BT_COUNT(words); i++)
        if (bt_text_is_caseless(word.text, word.length, words[i].name))
            return words[i].mm;
    for (bt_unit_t unit = BT_UNIT_MM; unit <= BT_UNIT_YD; unit++)
        if (bt_text_is_caseless(word.text, word.length, bt_unit_name(unit)))
            return bt_length_in((bt_length_t){1, unit}, BT_UNIT_MM);
    return NAN;
}

static bt_field_t
last_word(bt_field_t field)
{
    const char *end = field.text + field.length;
    while (end > field.text && strchr(" \t.,;\")]}", end[-1]))
        end--;
    const char *start = end;
    while (start > field.text && !strchr(" \t_/:=,;([{", start[-1]))
        start--;
    return (bt_field_t){start, (size_t)(end - start)};
}

/* The unit that ends a heading such as "x (in)", "x_mm" or "x in feet"; otherwise 0. Whatever is in
 * brackets is meant as one, known or not. */
static double
unit_of_heading(bt_field_t heading)
{
    bt_field_t word = last_word(heading);
    double unit = word.text > heading.text ? unit_named(word) : NAN;
    bool has_brackets = heading.length > 0 && strchr(")]", heading.text[heading.length - 1]);
    return isnan(unit) && !has_brackets ? 0 : unit;
}

/* Splits a header. Where blanks separate the columns, "x (in)" is still one heading. */
static batten_status_t
split_header(bt_table_reader_t *reader, const bt_table_line_t *header)
{
    if (!bt_split_fields(header->text, reader->separator, &reader->fields))
        return BATTEN_ERROR_MEMORY;
    if (reader->separator != BT_SEPARATOR_BLANK || reader->fields.count <= reader->table->columns)
        return BATTEN_OK;
    bt_field_t *fields = reader->fields.items;
    size_t kept = 0;
    for (size_t i = 0; i < reader->fields.count; i++) {
        if (kept > 0 && (strchr("([/", *fields[i].text) || !isnan(unit_named(fields[i]))))
            fields[kept - 1].length =
                (size_t)(fields[i].text - fields[kept - 1].text) + fields[i].length;
        else
            fields[kept++] = fields[i];
    }
    reader->fields.count = kept;
    return BATTEN_OK;
}

static bool
names_x(const bt_table_reader_t *reader)
{
    for (size_t i = 0; i < reader->fields.count; i++)
        if (bt_text_is_caseless(bt_table_field(reader, i).text,
                                bt_min(strcspn(bt_table_field(reader, i).text, " ([/"),
                                       bt_table_field(reader, i).length),
                                "x"))
            return true;
    return false;
}

static batten_status_t
take_headings(bt_table_reader_t *reader, const bt_table_line_t *header)
{
    batten_table_t *table = reader->table;
    if (split_header(reader, header))
        return BATTEN_ERROR_MEMORY;
    /* A title may end in anything, so one unit alone counts only beside a column x. */
    size_t units = names_x(reader);
    for (size_t i = 0; i < table->columns; i++)
        units += unit_of_heading(bt_table_field(reader, i)) != 0;
    for (size_t i = 0; i < table->columns; i++) {
        bt_field_t field = bt_table_field(reader, i);
        char *heading = bt_arena_text(&table->arena, field.text, field.length);
        if (!heading)
            return BATTEN_ERROR_MEMORY;
        bt_make_printable(heading);
        table->headings[i] = heading;
        if (units >= 2 && unit_of_heading(field) != 0)
            table->units[i] = unit_of_heading(field);
    }
    return BATTEN_OK;
}

/* Takes a title such as "Units: inches", or a row with a unit under each of two headings or more.
 * Returns whether @line, which has been split, is one of those. */
static bool
take_units(const bt_table_reader_t *reader, const bt_table_line_t *line)
{
    batten_table_t *table = reader->table;
    const char *text = bt_skip_space(line->text);
    double for_all = unit_named(last_word((bt_field_t){text, strlen(text)}));
    bool is_statement = false;
    for (const char *word = text; !isnan(for_all) && *word; word++)
        is_statement |=
            bt_text_is_caseless(word, 4, "unit") || bt_text_is_caseless(word, 7, "einheit");

    size_t known = 0;
    for (size_t i = 0; i < table->columns; i++) {
        bt_field_t field = bt_table_field(reader, i), word = last_word(field);
        known += word.text <= field.text + 1 && !isnan(unit_named(word));
    }
    for (size_t i = 0; (known >= 2 || is_statement) && i < table->columns; i++) {
        bt_field_t word = last_word(bt_table_field(reader, i));
        table->units[i] = known < 2 ? for_all : word.length > 0 ? unit_named(word) : 0;
    }
    return known >= 2 || is_statement;
}

/* A line of figures that is as long as the rows of a fixed-width table is one of them. */
static bool
has_width_of_row(const bt_table_reader_t *reader, const bt_table_line_t *line)
{
    return reader->separator == BT_SEPARATOR_BLANK && !line->is_comment &&
           line->length == bt_table_line(reader, reader->typical)->length &&
           !line->text[strspn(line->text, " 0123456789.+-")] &&
           !bt_field_is_number(bt_table_field(reader, 0));
}

/* Whether the fields, which hold @numbers, are meant as a row, though they may be a faulty one. A
 * title such as "NACA 63 412" is not. */
static bool
looks_like_row(const bt_table_reader_t *reader, size_t numbers, bool is_after_header)
{
    size_t columns = reader->table->columns;
    if (is_after_header && numbers > 0 && reader->fields.count == columns)
        return true;
    return numbers >= 2 && bt_field_is_number(bt_table_field(reader, reader->numeric[0]));
}

/* Passes over the titles. Of those with a word for every column, the header is the one that names
 * x, or else the last; a row of units may follow it. */
static batten_status_t
read_head(bt_table_reader_t *reader)
{
    size_t numbers, columns = reader->table->columns;
    const bt_table_line_t *header = NULL;
    for (bool is_settled = false; reader->first_row < reader->lines.count; reader->first_row++) {
        const bt_table_line_t *line = bt_table_line(reader, reader->first_row);
        if (bt_table_split_line(reader, reader->first_row, &numbers))
            return BATTEN_ERROR_MEMORY;
        if (looks_like_row(reader, numbers, is_settled) || has_width_of_row(reader, line))
            return header ? take_headings(reader, header) : BATTEN_OK;
        if (numbers && reader->fields.count > 1 &&
            (bt_field_starts_like_number(bt_table_field(reader, 0)) ||
             (reader->fields.count == columns && numbers > 1)))
            bt_warn(reader->context, line->number, "a line with numbers was taken for a title");
        if (split_header(reader, line))
            return BATTEN_ERROR_MEMORY;
        bool has_x = names_x(reader) && reader->fields.count == columns;
        if ((has_x || !take_units(reader, line)) && !numbers && !is_settled &&
            reader->fields.count >= columns) {
            header = line;
            is_settled = has_x;
        }
    }
    return bt_fail(reader->context, BATTEN_ERROR_INPUT, 0, "the rows have no columns in common");
}

static bool
is_whole_row(const bt_table_reader_t *reader, size_t numbers)
{
    size_t found = 0;
    for (size_t i = 0; i < reader->table->width; i++)
        found += bt_field_is_number(bt_table_field(reader, reader->numeric[i]));
    return numbers > 0 && found == reader->table->width;
}

/* Whether a line after the last whole row is prose, and not a row with a fault. */
static bool
is_note(const bt_table_reader_t *reader, const bt_table_line_t *line, size_t numbers)
{
    static const char *const gaps[] = {"", "n/a", "na", "nan", "inf", "null", "none", "-", "?"};
    bt_field_t first = bt_table_field(reader, reader->numeric[0]);
    if (has_width_of_row(reader, line))
        return false;
    if (numbers == 0 || (line->follows_gap && reader->fields.count != reader->table->columns &&
                         numbers < reader->fields.count))
        return true;
    for (size_t i = 0; i < BT_COUNT(gaps); i++)
        if (bt_text_is_caseless(first.text, first.length, gaps[i]))
            return false;
    return !bt_field_starts_like_number(first) && *first.text != '#';
}

/* The rows end at the first note that no whole row follows. */
static batten_status_t
read_foot(bt_table_reader_t *reader)
{
    size_t numbers;
    reader->end = reader->lines.count;
    for (size_t i = reader->end - 1; i > reader->first_row; i--) {
        const bt_table_line_t *line = bt_table_line(reader, i);
        if (bt_table_split_line(reader, i, &numbers))
            return BATTEN_ERROR_MEMORY;
        if (is_whole_row(reader, numbers))
            break;
        if (!line->is_comment && is_note(reader, line, numbers))
            reader->end = i;
    }
    if (reader->end < reader->lines.count)
        bt_warn(reader->context, bt_table_line(reader, reader->end)->number,
                "text after the last row was skipped");
    return BATTEN_OK;
}

batten_status_t
bt_table_find_rows(bt_table_reader_t *reader)
{
    batten_table_t *table = reader->table;
    bt_unit_t forced = reader->context->options->unit;
    batten_status_t status = read_head(reader);
    for (size_t i = 0; forced != BT_UNIT_NONE && i < table->columns; i++)
        table->units[i] = bt_length_in((bt_length_t){1, forced}, BT_UNIT_MM);
    return status ? status : read_foot(reader);
}
