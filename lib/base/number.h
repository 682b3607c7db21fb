/* Numbers as text, whatever the locale. */
#ifndef BT_NUMBER_H
#define BT_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* Room for any number that is formatted here, with its NUL. */
enum {
    BT_NUMBER_SIZE = 40
};

/* Reads "-12.5e3", ".5" or "5." at *@cursor, correctly rounded, and moves past it. Blanks are not
 * skipped, and an "e" with no digits after it, as in "2em", is left unread. The text must end in
 * some byte that cannot continue a number, such as a NUL.
 *
 * Returns false, and moves nothing, if there is no number or it is too large for a double. */
bool bt_parse_number(const char **cursor, double *value);

/* The same, but "D" may stand for "E", as Fortran writes it. */
bool bt_parse_fortran_number(const char **cursor, double *value);

/* Each writes a NUL-terminated number without trailing zeros, and returns its length. */

/* Rounded to @decimals places, 0 to 17, or to fewer where a double has no more digits. */
size_t bt_format_fixed(char text[BT_NUMBER_SIZE], double value, int decimals);
/* Short, yet read back as the same double. It may have an exponent, as in "1e-07". */
size_t bt_format_exact(char text[BT_NUMBER_SIZE], double value);

#endif
