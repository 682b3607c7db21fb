#include "cli/toolkit/values.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char separators[] = ", \t";

/* Reads one number and moves past it. */
static bool
scan_number(const char **cursor, number_t *number)
{
    char *end;
    number->value = strtod(*cursor, &end);
    if (end == *cursor)
        return false;
    if (*end == '/')
        number->value /= strtod(end + 1, &end);
    number->is_percentage = *end == '%';
    *cursor = end + number->is_percentage;
    return isfinite(number->value) && (!**cursor || strchr(separators, **cursor));
}

int
parse_parameters(const call_t *call, const char *flag, const char *text, size_t least, size_t most,
                 numbers_t *numbers)
{
    if (!text)
        return EXIT_DONE;
    *numbers = (numbers_t){.items = calloc(strlen(text) / 2 + 1, sizeof(number_t))};
    if (!numbers->items)
        return fail("out of memory");
    for (const char *cursor = text; *(cursor += strspn(cursor, separators));)
        if (!scan_number(&cursor, &numbers->items[numbers->count++]))
            return fail_usage(call, "--%s takes %s, not \"%s\"", flag,
                              most == 1 ? "a number" : "numbers", text);
    if (numbers->count < least || numbers->count > most)
        return fail_usage(call, "--%s takes %s%zu number%s, not \"%s\"", flag,
                          least == most            ? ""
                          : numbers->count < least ? "at least "
                                                   : "at most ",
                          numbers->count < least ? least : most,
                          (numbers->count < least ? least : most) == 1 ? "" : "s", text);
    return EXIT_DONE;
}

int
parse_numbers(const call_t *call, const char *flag, const char *text, size_t least, size_t most,
              numbers_t *numbers)
{
    if (text && strchr(text, '%'))
        return fail_usage(call, "--%s takes no percentage", flag);
    return parse_parameters(call, flag, text, least, most, numbers);
}

int
parse_number(const call_t *call, const char *flag, const char *text, double *value)
{
    numbers_t numbers = {0};
    int status = parse_numbers(call, flag, text, 1, 1, &numbers);
    if (status == EXIT_DONE && numbers.count)
        *value = numbers.items[0].value;
    free(numbers.items);
    return status;
}

int
parse_count(const call_t *call, const char *flag, const char *text, size_t least, size_t most,
            size_t *count)
{
    double value = 0;
    int status = parse_number(call, flag, text, &value);
    if (status != EXIT_DONE || !text)
        return status;
    if (value != floor(value) || value < (double)least || value > (double)most)
        return fail_usage(call, "--%s takes a whole number from %zu to %zu, not \"%s\"", flag,
                          least, most, text);
    *count = (size_t)value;
    return EXIT_DONE;
}

int
parse_point(const call_t *call, const char *flag, const char *text, batten_point_t *point)
{
    numbers_t numbers = {0};
    int status = parse_numbers(call, flag, text, 2, 3, &numbers);
    if (status == EXIT_DONE && numbers.count)
        *point = (batten_point_t){numbers.items[0].value, numbers.items[1].value,
                                  numbers.count == 3 ? numbers.items[2].value : 0};
    free(numbers.items);
    return status;
}

int
parse_choice(const call_t *call, const char *flag, const char *text, const char *const *choices,
             int *choice)
{
    if (!text)
        return EXIT_DONE;
    char list[256] = "";
    for (int i = 0; choices[i]; i++) {
        if (strcasecmp(text, choices[i]) == 0) {
            *choice = i;
            return EXIT_DONE;
        }
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s",
                 !i               ? ""
                 : choices[i + 1] ? ", "
                                  : " or ",
                 choices[i]);
    }
    return fail_usage(call, "--%s takes %s, not \"%s\"", flag, list, text);
}

int
parse_length(const call_t *call, const char *flag, const char *text,
             const batten_document_t *document, double *length)
{
    if (text && batten_document_parse_length(document, text, length, NULL) != BATTEN_OK)
        return fail_usage(call, "--%s takes a length such as 2 or 0.5mm, not \"%s\"", flag, text);
    return EXIT_DONE;
}

bool
has_unit(const char *length)
{
    return *length && isalpha((unsigned char)length[strlen(length) - 1]);
}

int
parse_corner_angle(const call_t *call, double *angle)
{
    double degrees = 40;
    int status = parse_number(call, "corner-angle", call_value(call, "corner-angle"), &degrees);
    if (status == EXIT_DONE && (degrees < 0 || degrees > 180))
        return fail_usage(call, "--corner-angle takes degrees from 0 to 180");
    *angle = degrees * M_PI / 180;
    return status;
}

int
load_input(const call_t *call, batten_document_t **document)
{
    if (call->input_count != 1)
        return fail_usage(call, "%s takes one input, not %zu", call->command->name,
                          call->input_count);
    batten_error_t error;
    return load_document(call, call->inputs[0], document, &error) ? fail_with(&error) : EXIT_DONE;
}

double
parameter_on(const batten_curve_t *curve, number_t number)
{
    if (!number.is_percentage)
        return number.value;
    double start, end, share = number.value / 100;
    batten_curve_domain(curve, &start, &end);
    return share == 1 ? end : start + share * (end - start);
}

bool
is_chosen(const numbers_t *chosen, size_t index)
{
    for (size_t i = 0; i < chosen->count; i++)
        if (chosen->items[i].value == (double)index)
            return true;
    return chosen->count == 0;
}

int
check_chosen(const call_t *call, const numbers_t *chosen, size_t count)
{
    if (count == 0)
        return fail("%s: there are no curves", call->inputs[0]);
    for (size_t i = 0; i < chosen->count; i++) {
        double index = chosen->items[i].value;
        if (index < 0 || index >= (double)count || index != floor(index))
            return fail("%s: there is no curve %g; they are numbered from 0 to %zu",
                        call->inputs[0], index, count - 1);
    }
    return EXIT_DONE;
}

double
distance_between(batten_point_t a, batten_point_t b)
{
    return hypot(hypot(a.x - b.x, a.y - b.y), a.z - b.z);
}
