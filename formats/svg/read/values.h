/* The notations of SVG's attribute values. Each function that takes a cursor moves it past what it
 * has read, and returns false, moving nothing, if that is not there. */
#ifndef BT_SVG_VALUES_H
#define BT_SVG_VALUES_H

#include "base/array.h"
#include "base/vector.h"

/* A larger number is an error, so that sums and short products of numbers stay finite. */
#define BT_SVG_LARGEST 1e60

/* Returns the place after any blanks and at most one comma. */
const char *bt_svg_skip_separator(const char *text);

/* A number, with any blanks before it and any separator after it. */
bool bt_svg_next_number(const char **cursor, double *value);

/* Reads up to @most numbers from the start of @text, which may be NULL, and returns how many. */
size_t bt_svg_numbers(const char *text, double *values, size_t most);

/* Appends the numbers of @text, which may be NULL, to an array of doubles.
 * Returns BATTEN_ERROR_INPUT, having kept those before it, if there is anything else. */
batten_status_t bt_svg_number_list(const char *text, bt_array_t *values);

/* A number or a percentage held to 0..1; or @fallback if @text is NULL or anything else. */
double bt_svg_fraction(const char *text, double fallback);

/* An angle with a CSS unit, or a bare number of degrees. */
bool bt_svg_parse_angle(const char **cursor, double *radians);

/* The place of @text, in any case, among the blank-separated @words; or @fallback. */
int bt_svg_keyword(const char *text, const char *words, int fallback);

/* Whether @text, which may be NULL, is @word in any case. */
bool bt_svg_is(const char *text, const char *word);

/* Whether @text starts with @prefix in any case. */
bool bt_svg_starts(const char *text, const char *prefix);

/* Cuts the blanks off both ends of @text. */
char *bt_svg_trim(char *text);

/* Copies @length bytes with each "%xx" decoded, and returns how many that makes. */
size_t bt_svg_unescape(const char *text, size_t length, char *result);

/* "url(...)", giving what is inside it without blanks or quotes. */
bool bt_svg_parse_url(const char **cursor, const char **address, size_t *length);

/* A list of transforms, as an attribute or as CSS, with percentages taken of @box. */
bool bt_svg_parse_transform(const char *text, bt_rect_t box, bt_matrix_t *matrix);

/* Four numbers, of which the last two are positive. @text may be NULL. */
bool bt_svg_parse_view_box(const char *text, bt_rect_t *box);

/* The map that fits @content into @frame as the preserveAspectRatio @aspect, or NULL, says. */
bt_matrix_t bt_svg_fit(bt_rect_t content, bt_rect_t frame, const char *aspect);

#endif
