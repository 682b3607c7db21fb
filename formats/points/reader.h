/* What the parts of the table reader share. */
#ifndef BT_POINTS_READER_H
#define BT_POINTS_READER_H

#include <batten/table.h>

#include "base/context.h"
#include "formats/points/fields.h"

enum {
    BT_QUOTED_LENGTH = 40
};

/* Only numbers are stored. A row may leave out its columns of text, so those could take far more
 * room than the file. */
struct batten_table {
    size_t rows, columns;
    size_t width;      /* the columns that hold numbers */
    size_t *places;    /* for each column, 1 + its place among those; 0 for text */
    bt_array_t values; /* of double, row by row */
    const char **headings;
    double *units; /* as batten_table_unit() gives them */
    bt_arena_t arena;
};

typedef struct {
    const char *text; /* of a comment, after its mark */
    long number;
    bool is_comment;
    bool follows_gap; /* the line before it is empty */
    size_t length;    /* with the blanks before it, but not those after */
} bt_table_line_t;

typedef struct {
    bt_context_t *context;
    batten_table_t *table;
    bt_array_t lines, fields;
    bt_separator_t separator;
    size_t *numeric;       /* the columns that hold numbers */
    size_t typical;        /* the index of a line that is a row */
    size_t first_row, end; /* of the lines that are rows or comments */
    char mark;
} bt_table_reader_t;

static inline const bt_table_line_t *
bt_table_line(const bt_table_reader_t *reader, size_t index)
{
    return (const bt_table_line_t *)reader->lines.items + index;
}

static inline bt_field_t
bt_table_field(const bt_table_reader_t *reader, size_t index)
{
    if (index >= reader->fields.count)
        return (bt_field_t){"", 0};
    return ((const bt_field_t *)reader->fields.items)[index];
}

static inline int
bt_quoted_length(bt_field_t field)
{
    return field.length < BT_QUOTED_LENGTH ? (int)field.length : BT_QUOTED_LENGTH;
}

/* Splits a line into the reader's fields, and counts the numbers among them. */
batten_status_t bt_table_split_line(bt_table_reader_t *reader, size_t index, size_t *numbers);

/* Finds the first row and the end of the last, and reads the headings and their units. */
batten_status_t bt_table_find_rows(bt_table_reader_t *reader);

#endif
