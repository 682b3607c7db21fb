/* Tables of numbers, as spreadsheets, instruments and people save them. */
#ifndef BATTEN_TABLE_H
#define BATTEN_TABLE_H

#include <batten/options.h>

typedef struct batten_table batten_table_t;

/**
 * Reads a text file with at least two columns of numbers.
 *
 * Commas, semicolons, tabs or blanks may separate them, and the decimal mark may be a comma.
 * Titles, notes, comments and empty rows are passed over. An aerofoil in Lednicer's layout comes
 * back as one loop from its trailing edge. @options set the limits, and receive a warning of
 * whatever was guessed.
 *
 * Returns BATTEN_ERROR_INPUT, with the line and the cause in @error, if a row does not fit.
 */
BATTEN_API batten_status_t batten_table_read_file(const char *path, const batten_options_t *options,
                                                  batten_table_t **table, batten_error_t *error);

/** The same from @size bytes, or from what is left of an open file. Messages call it @name. */
BATTEN_API batten_status_t batten_table_read_memory(const void *data, size_t size, const char *name,
                                                    const batten_options_t *options,
                                                    batten_table_t **table, batten_error_t *error);
BATTEN_API batten_status_t batten_table_read_descriptor(int descriptor, const char *name,
                                                        const batten_options_t *options,
                                                        batten_table_t **table,
                                                        batten_error_t *error);

/** Frees @table. NULL is allowed. */
BATTEN_API void batten_table_destroy(batten_table_t *table);

BATTEN_API size_t batten_table_rows(const batten_table_t *table);
BATTEN_API size_t batten_table_columns(const batten_table_t *table);

/** The name of a column, or "" if the table has no header. Rows and columns count from 0. */
BATTEN_API const char *batten_table_heading(const batten_table_t *table, size_t column);

/**
 * The mm in the unit of a column: that of the option "unit", or else the one that the header gives,
 * as in "x (in)". It is 0 if there is none, and NaN if it is not a known unit of length. The values
 * are as they were written.
 */
BATTEN_API double batten_table_unit(const batten_table_t *table, size_t column);

/** A finite number; or NaN throughout a column that holds text. */
BATTEN_API double batten_table_value(const batten_table_t *table, size_t row, size_t column);

#endif
