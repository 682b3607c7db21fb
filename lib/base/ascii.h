/* ASCII character classes and comparisons, which unlike <ctype.h> ignore the locale. */
#ifndef BT_ASCII_H
#define BT_ASCII_H

#include <stdbool.h>
#include <string.h>

static inline bool
bt_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool
bt_is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool
bt_is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline char
bt_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* The value of a hexadecimal digit, or -1. */
static inline int
bt_hex_digit(char c)
{
    c = bt_lower(c);
    return bt_is_digit(c) ? c - '0' : c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

static inline const char *
bt_skip_space(const char *text)
{
    while (bt_is_space(*text))
        text++;
    return text;
}

/* Whether the @length bytes of @text spell @word, in any case. */
static inline bool
bt_text_is_caseless(const char *text, size_t length, const char *word)
{
    for (size_t i = 0; i < length; i++)
        if (!word[i] || bt_lower(text[i]) != bt_lower(word[i]))
            return false;
    return !word[length];
}

static inline bool
bt_equal_caseless(const char *a, const char *b)
{
    return bt_text_is_caseless(a, strlen(a), b);
}

#endif
