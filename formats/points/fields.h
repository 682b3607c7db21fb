/* The fields of one line of a table, and the numbers in them. */
#ifndef BT_FIELDS_H
#define BT_FIELDS_H

#include "base/array.h"

/* In the order in which they are preferred, where several would do. */
typedef enum {
    BT_SEPARATOR_SEMICOLON,
    BT_SEPARATOR_TAB,
    BT_SEPARATOR_COMMA_BLANK, /* a comma that is followed by a blank, as in "1,5, 2,5" */
    BT_SEPARATOR_BLANK,
    BT_SEPARATOR_COMMA,
    BT_SEPARATOR_COUNT,
} bt_separator_t;

typedef struct {
    const char *text; /* without blanks or quotes around it, and not terminated */
    size_t length;
} bt_field_t;

/* Replaces the contents of @fields by those of the NUL-terminated @line, less any empty ones at its
 * end. Returns false if memory runs out. */
bool bt_split_fields(const char *line, bt_separator_t separator, bt_array_t *fields);

/* Reads @field as a number whose decimal mark is @mark, '.' or ','. The other may stand between
 * thousands. */
bool bt_field_number(bt_field_t field, char mark, double *value);

/* Whether it is a number with either mark. */
bool bt_field_is_number(bt_field_t field);

#endif
