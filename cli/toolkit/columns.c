#include "cli/toolkit/columns.h"

#include "cli/toolkit/values.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static const char *const role_names[ROLE_COUNT] = {"x",  "y", "z", "dx",   "dy",
                                                   "dz", "t", "w", "curve"};

/* Whether the first word of @text is @word, as in "X (mm)" or "x/c". */
static bool
starts_with_word(const char *text, const char *word)
{
    size_t length = strlen(word);
    return strncasecmp(text, word, length) == 0 && !isalnum((unsigned char)text[length]);
}

static bool
holds_numbers(const batten_table_t *table, size_t column)
{
    return !isnan(batten_table_value(table, 0, column));
}

static void
assign(columns_t *columns, role_t role, size_t column)
{
    columns->has[role] = true;
    columns->index[role] = column;
}

/* Returns false if @name is no role's, or that of one which is taken. */
static bool
assign_by_name(columns_t *columns, const char *name, size_t column)
{
    for (int role = 0; role < ROLE_COUNT; role++) {
        if (!columns->has[role] && starts_with_word(name, role_names[role])) {
            assign(columns, role, column);
            return true;
        }
    }
    return false;
}

static int
assign_as_told(const call_t *call, const char *list, columns_t *columns)
{
    const char *name = list;
    for (size_t column = 0; *name; column++) {
        bool skipped = strchr(",-_", *name);
        if (!skipped && !assign_by_name(columns, name, column))
            return fail_usage(call,
                              "--columns takes x, y, z, dx, dy, dz, t, w and curve once each, and "
                              "_ to skip a column, not \"%s\"",
                              list);
        if (!skipped && (column >= batten_table_columns(columns->table) ||
                         !holds_numbers(columns->table, column)))
            return fail("%s: there are no numbers in column %zu", call->inputs[0], column + 1);
        name += strcspn(name, ",");
        name += *name == ',';
    }
    if (!columns->has[ROLE_X] || !columns->has[ROLE_Y])
        return fail_usage(call, "--columns must name x and y");
    return EXIT_DONE;
}

static bool
counts_rows(const batten_table_t *table, size_t column)
{
    double first = batten_table_value(table, 0, column);
    for (size_t row = 1; row < batten_table_rows(table); row++)
        if (batten_table_value(table, row, column) != first + (double)row)
            return false;
    return (first == 0 || first == 1) && batten_table_rows(table) > 3;
}

static bool
is_label(const char *heading)
{
    static const char *const words[] = {"id", "no", "nr", "index", "number", "point", "pt", "#"};
    for (size_t i = 0; i < COUNT(words); i++)
        if (starts_with_word(heading, words[i]))
            return true;
    return false;
}

static int
assign_in_order(const call_t *call, columns_t *columns)
{
    const batten_table_t *table = columns->table;
    const char *name = call->inputs[0];
    size_t found = 0;
    for (size_t column = 0; column < batten_table_columns(table); column++)
        if (holds_numbers(table, column) && !is_label(batten_table_heading(table, column)) &&
            found++ <= ROLE_Z)
            assign(columns, (role_t)(found - 1), column);

    if (found < 2 || found > 3)
        return fail(
            "%s: the table has %zu columns of numbers, where a point has 2 or 3; say which "
            "are which, as in --columns _,x,y, or if commas mark decimals too, separate the "
            "columns by semicolons",
            name, found);
    if (found == 3 && counts_rows(table, columns->index[ROLE_X]))
        return warn(call, "the first column may only number the rows, but is read as x; --columns "
                          "_,x,y skips it and --columns x,y,z keeps it");
    return EXIT_DONE;
}

int
find_columns(const call_t *call, const batten_table_t *table, columns_t *columns)
{
    *columns = (columns_t){.table = table};
    if (call_value(call, "columns"))
        return assign_as_told(call, call_value(call, "columns"), columns);
    for (size_t column = 0; column < batten_table_columns(table); column++)
        if (holds_numbers(table, column))
            assign_by_name(columns, batten_table_heading(table, column), column);
    if (columns->has[ROLE_X] && columns->has[ROLE_Y])
        return EXIT_DONE;
    *columns = (columns_t){.table = table};
    return assign_in_order(call, columns);
}

double
value_at(const columns_t *columns, size_t row, role_t role)
{
    return columns->has[role] ? batten_table_value(columns->table, row, columns->index[role]) : 0;
}
