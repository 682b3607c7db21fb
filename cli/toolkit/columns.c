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

/* A column that is headed as a coordinate is never passed over. */
static int
check_coordinates(const call_t *call, const columns_t *columns)
{
    const batten_table_t *table = columns->table;
    for (size_t column = 0; column < batten_table_columns(table); column++)
        for (int role = ROLE_X; role <= ROLE_Z; role++)
            if (!holds_numbers(table, column) && !columns->has[role] &&
                starts_with_word(batten_table_heading(table, column), role_names[role]))
                return fail(
                    "%s: the column \"%s\" does not hold plain numbers; --columns can leave it out",
                    call->inputs[0], batten_table_heading(table, column));
    return EXIT_DONE;
}

static int
assign_roles(const call_t *call, const batten_table_t *table, columns_t *columns)
{
    *columns = (columns_t){.table = table};
    if (call_value(call, "columns"))
        return assign_as_told(call, call_value(call, "columns"), columns);
    for (size_t column = 0; column < batten_table_columns(table); column++)
        if (holds_numbers(table, column))
            assign_by_name(columns, batten_table_heading(table, column), column);
    if (check_coordinates(call, columns))
        return EXIT_FAILED;
    if (columns->has[ROLE_X] && columns->has[ROLE_Y])
        return EXIT_DONE;
    *columns = (columns_t){.table = table};
    return assign_in_order(call, columns);
}

static double
unit_of(const columns_t *columns, role_t role)
{
    return columns->has[role] ? batten_table_unit(columns->table, columns->index[role]) : 0;
}

/* A coordinate that names no unit has that of the first which does, and a velocity has that of its
 * coordinate. */
static int
find_units(const call_t *call, columns_t *columns)
{
    columns->unit = 1;
    for (int role = ROLE_Z; role >= ROLE_X; role--)
        columns->unit = unit_of(columns, role) > 0 ? unit_of(columns, role) : columns->unit;
    for (int role = 0; role < ROLE_COUNT; role++) {
        double unit = role <= ROLE_DZ ? unit_of(columns, role % ROLE_DX) : 1;
        columns->factors[role] = unit > 0 ? unit : columns->unit;
    }
    for (int role = ROLE_X; role <= ROLE_Z; role++)
        if (isnan(unit_of(columns, role)))
            return warn(call,
                        "the unit of the column \"%s\" is no length that batten knows, so 1 counts "
                        "as %g mm; --unit sets it",
                        batten_table_heading(columns->table, columns->index[role]), columns->unit);
    return EXIT_DONE;
}

int
find_columns(const call_t *call, const batten_table_t *table, columns_t *columns)
{
    int status = assign_roles(call, table, columns);
    return status == EXIT_DONE ? find_units(call, columns) : status;
}

double
value_at(const columns_t *columns, size_t row, role_t role)
{
    if (!columns->has[role])
        return 0;
    return columns->factors[role] * batten_table_value(columns->table, row, columns->index[role]);
}
