/* What the columns of a table of points stand for. */
#ifndef CLI_COLUMNS_H
#define CLI_COLUMNS_H

#include "cli/cli.h"

typedef enum {
    ROLE_X,
    ROLE_Y,
    ROLE_Z,
    ROLE_DX,
    ROLE_DY,
    ROLE_DZ,
    ROLE_T,
    ROLE_WEIGHT,
    ROLE_CURVE,
    ROLE_COUNT,
} role_t;

typedef struct {
    const batten_table_t *table;
    bool has[ROLE_COUNT];
    size_t index[ROLE_COUNT];
    double unit;                /* of x, in mm */
    double factors[ROLE_COUNT]; /* that bring each column of lengths to mm */
} columns_t;

/* Takes the roles from --columns, or else from the header, or else from the order of the numbers.
 * Reports a failure itself, and returns the exit status. */
int find_columns(const call_t *call, const batten_table_t *table, columns_t *columns);

/* A length is in mm. The value is 0 if there is no such column. */
double value_at(const columns_t *columns, size_t row, role_t role);

#endif
