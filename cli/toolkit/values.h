/* Reading the values of the spline commands' flags. */
#ifndef CLI_VALUES_H
#define CLI_VALUES_H

#include "cli/cli.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* The most rows or knots that one flag may ask for. */
enum {
    MAX_ASKED = 100000000
};

/* A number; for a parameter it may be a percentage of the domain. */
typedef struct {
    double value;
    bool is_percentage;
} number_t;

/* All zeros is an empty list. The owner frees @items. */
typedef struct {
    number_t *items;
    size_t count;
} numbers_t;

/* Each reads the @text given to --@flag, reports a mistake itself, and returns the exit status. If
 * @text is NULL the result is left as it is. */

/* Numbers such as 2, 1e-3 or 1/3, separated by commas or blanks. */
int parse_numbers(const call_t *call, const char *flag, const char *text, size_t least, size_t most,
                  numbers_t *numbers);
/* The same, where 50% is allowed too. */
int parse_parameters(const call_t *call, const char *flag, const char *text, size_t least,
                     size_t most, numbers_t *numbers);
int parse_number(const call_t *call, const char *flag, const char *text, double *value);
int parse_count(const call_t *call, const char *flag, const char *text, size_t least, size_t most,
                size_t *count);
/* X,Y or X,Y,Z. */
int parse_point(const call_t *call, const char *flag, const char *text, batten_point_t *point);
/* The index of @text, in any case, among @choices, which end with NULL. */
int parse_choice(const call_t *call, const char *flag, const char *text, const char *const *choices,
                 int *choice);
/* A length such as 2 or 0.5mm, in the coordinates of @document. */
int parse_length(const call_t *call, const char *flag, const char *text,
                 const batten_document_t *document, double *length);
/* Whether such a length is more than a bare number. */
bool has_unit(const char *length);
/* --corner-angle, in radians. */
int parse_corner_angle(const call_t *call, double *angle);

/* Reads the one input of @call, and returns the exit status. */
int load_input(const call_t *call, batten_document_t **document);

/* The parameter of @curve that @number stands for. */
double parameter_on(const batten_curve_t *curve, number_t number);

/* Whether --curve, which gave @chosen, takes in the curve at @index. */
bool is_chosen(const numbers_t *chosen, size_t index);
/* Fails unless each curve in @chosen is among the @count that the input has, and there is one. */
int check_chosen(const call_t *call, const numbers_t *chosen, size_t count);

double distance_between(batten_point_t a, batten_point_t b);

#endif
