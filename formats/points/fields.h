/* The fields of one line of a table, and the numbers in them. */
#ifndef BT_FIELDS_H
#define BT_FIELDS_H

#include "base/array.h"

/* They are listed in order of preference, for where several would do. */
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

/* Reads @field as a number whose decimal mark is @mark, '.' or ','. The other, a blank or an
 * apostrophe may stand between thousands. */
bool bt_field_number(bt_field_t field, char mark, double *value);

/* Whether it is a number with either mark. */
bool bt_field_is_number(bt_field_t field);

/* Whether it is written as accounts write a negative number: "(15.5)". */
bool bt_field_is_debit(bt_field_t field);

/* Whether it may be meant as a number, as "12 mm" is. */
bool bt_field_starts_like_number(bt_field_t field);

#endif
