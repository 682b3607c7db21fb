#include "base/number.h"

#include "base/ascii.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXACT_POWERS = 22,     /* 10^22 is the last power of ten that a double holds exactly */
    DECISIVE_DIGITS = 780, /* no double, nor any midpoint of two, has more significant digits */
    HUGE_EXPONENT = 100000,
};

static const double powers_of_ten[EXACT_POWERS + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
};

static const char *
read_exponent(const char *text, bool fortran, long *exponent)
{
    char mark = *text;
    if (mark != 'e' && mark != 'E' && !(fortran && (mark == 'd' || mark == 'D')))
        return text;
    const char *p = text + 1 + (text[1] == '+' || text[1] == '-');
    if (!bt_is_digit(*p))
        return text;

    long size = 0;
    for (; bt_is_digit(*p); p++)
        if (size < HUGE_EXPONENT)
            size = size * 10 + (*p - '0');
    *exponent += text[1] == '-' ? -size : size;
    return p;
}

/* The digits from @start to @end, as a whole number, times 10^@exponent. strtod() is given no
 * decimal point, which is all that a locale changes. */
static double
convert_slowly(const char *start, const char *end, long exponent)
{
    char text[DECISIVE_DIGITS + BT_NUMBER_SIZE] = "0";
    size_t length = 1;
    for (const char *p = start; p < end; p++) {
        if (*p == '.' || (*p == '0' && length == 1))
            continue;
        if (length < DECISIVE_DIGITS)
            text[length++] = *p;
        else
            exponent++;
    }
    text[length++] = 'e';
    bt_format_fixed(text + length, (double)exponent, 0);
    return strtod(text, NULL);
}

/* A whole number below 2^53 and a small power of ten are both exact, so their product or quotient
 * is rounded once, correctly (Clinger, "How to read floating point numbers accurately"). */
static inline bool
parse(const char **cursor, bool fortran, double *value)
{
    bool negative = **cursor == '-';
    const char *start = *cursor + (negative || **cursor == '+');
    const char *p = start;
    uint64_t whole = 0;
    long exponent = 0;

    for (; bt_is_digit(*p); p++)
        whole = whole * 10 + (uint64_t)(*p - '0');
    ptrdiff_t digits = p - start;
    if (*p == '.')
        for (p++; bt_is_digit(*p); p++, digits++, exponent--)
            whole = whole * 10 + (uint64_t)(*p - '0');
    if (digits == 0)
        return false;
    const char *end = read_exponent(p, fortran, &exponent);

    double size;
    if (digits > 19 || whole > (uint64_t)1 << 53 || labs(exponent) > EXACT_POWERS)
        size = convert_slowly(start, p, exponent);
    else if (exponent < 0)
        size = (double)whole / powers_of_ten[-exponent];
    else
        size = (double)whole * powers_of_ten[exponent];
    if (isinf(size))
        return false;

    *value = negative ? -size : size;
    *cursor = end;
    return true;
}

bool
bt_parse_number(const char **cursor, double *value)
{
    return parse(cursor, false, value);
}

bool
bt_parse_fortran_number(const char **cursor, double *value)
{
    return parse(cursor, true, value);
}

/* Writes @whole / 10^@decimals. */
static size_t
format_scaled(char *text, bool negative, uint64_t whole, int decimals)
{
    for (; decimals > 0 && whole % 10 == 0; decimals--)
        whole /= 10;

    char reversed[BT_NUMBER_SIZE];
    int count = 0;
    size_t length = 0;
    if (negative && whole)
        text[length++] = '-';
    do {
        reversed[count++] = (char)('0' + whole % 10);
        whole /= 10;
    } while (whole || count <= decimals);
    while (count > 0) {
        if (count == decimals)
            text[length++] = '.';
        text[length++] = reversed[--count];
    }
    text[length] = '\0';
    return length;
}

/* As "%.*g" in the C locale. Another locale's decimal point may be several bytes long. */
static size_t
format_significant(char *text, double value, int digits)
{
    char local[BT_NUMBER_SIZE];
    snprintf(local, sizeof local, "%.*g", digits, value);
    size_t length = 0;
    for (const char *p = local; *p; p++) {
        if (bt_is_digit(*p) || strchr("+-einfa", *p))
            text[length++] = *p;
        else if (length > 0 && text[length - 1] != '.')
            text[length++] = '.';
    }
    text[length] = '\0';
    return length;
}

size_t
bt_format_fixed(char text[BT_NUMBER_SIZE], double value, int decimals)
{
    double scaled = fabs(value) * powers_of_ten[decimals];
    if (!(scaled < 0x1p53))
        return bt_format_exact(text, value);
    return format_scaled(text, value < 0, (uint64_t)rint(scaled), decimals);
}

/* Writes @value with the fewest digits, from 15 up, that lie within half a step of it; or returns 0
 * if it is outside the range where that can be found exactly in 128 bits. */
static size_t
format_in_integers(char *text, double value)
{
#ifdef __SIZEOF_INT128__
    __extension__ typedef unsigned __int128 wide_t;
    if (!(fabs(value) >= 1e-4 && fabs(value) < 1e14))
        return 0;
    int exponent;
    uint64_t mantissa = (uint64_t)ldexp(frexp(fabs(value), &exponent), 53);
    /* The gap to the next double below a power of two is half as long as that above. */
    int closeness = mantissa == (uint64_t)1 << 52 ? 4 : 2;

    /* value 10^decimals is mantissa × step / 2^shift, where step is 5^decimals. */
    int decimals = 14 - (int)floor(log10(fabs(value)));
    wide_t step = 1;
    for (int i = 0; i < decimals; i++)
        step *= 5;
    for (int shift = 53 - exponent - decimals; shift > 0; shift--, decimals++, step *= 5) {
        wide_t exact = mantissa * step, whole = (exact + ((wide_t)1 << (shift - 1))) >> shift;
        wide_t rounded = whole << shift;
        if ((rounded > exact ? rounded - exact : exact - rounded) * closeness < step)
            return format_scaled(text, value < 0, (uint64_t)whole, decimals);
    }
#else
    (void)text, (void)value;
#endif
    return 0;
}

size_t
bt_format_exact(char text[BT_NUMBER_SIZE], double value)
{
    /* Most numbers in drawings have few decimals. The test repeats the parser's own division. */
    for (int decimals = 0; decimals <= 15; decimals += 3) {
        double whole = rint(fabs(value) * powers_of_ten[decimals]);
        if (!(whole < 1e15))
            break;
        if (whole / powers_of_ten[decimals] == fabs(value))
            return format_scaled(text, value < 0, (uint64_t)whole, decimals);
    }
    size_t length = format_in_integers(text, value);
    if (length > 0)
        return length;
    for (int digits = 15; digits < 17; digits++) {
        length = format_significant(text, value, digits);
        const char *cursor = text;
        double back;
        if (bt_parse_number(&cursor, &back) && back == value)
            return length;
    }
    return format_significant(text, value, 17);
}
