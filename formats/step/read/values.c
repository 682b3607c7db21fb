/* Records and strings. */
#include "formats/step/read/file.h"

#include "base/ascii.h"
#include "base/encoding.h"

#include <stdio.h>

/* No real instance has nearly so many. The bound keeps each look-up short. */
enum {
    MOST_RECORDS = 64
};

bt_step_value_t
bt_step_record(const bt_step_entity_t *entity, bt_step_type_t type)
{
    bt_step_value_t found = {0};
    if (entity && entity->records) {
        /* An alias has a record too, which is empty. */
        for (size_t i = 0; i < entity->records->count && i < MOST_RECORDS; i++)
            if (entity->records->items[i].type == type &&
                entity->records->items[i].count >= found.count)
                found = entity->records->items[i];
    } else if (bt_step_is(entity, type)) {
        found = entity->attributes;
        uint32_t inherited = bt_step_inherited_count(type);
        inherited = inherited < found.count ? inherited : found.count;
        found.items += inherited;
        found.count -= inherited;
    }
    return found;
}

bool
bt_step_spells(bt_step_value_t value, const char *word)
{
    return (value.kind == BT_STEP_STRING || value.kind == BT_STEP_ENUMERATION) &&
           bt_text_is_caseless(value.text, value.count, word);
}

static bool
skip(const char **at, const char *prefix)
{
    bool is_there = strncmp(*at, prefix, strlen(prefix)) == 0;
    *at += is_there ? strlen(prefix) : 0;
    return is_there;
}

static bool
read_hex(const char **at, int digits, uint32_t *code)
{
    *code = 0;
    for (int i = 0; i < digits; i++) {
        int digit = bt_hex_digit((*at)[i]);
        if (digit < 0)
            return false;
        *code = *code << 4 | (uint32_t)digit;
    }
    *at += digits;
    return true;
}

static char *
put(char *to, uint32_t code)
{
    bool is_valid = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    return to + bt_utf8_put(to, !is_valid ? BT_REPLACEMENT_CHARACTER : code < ' ' ? ' ' : code);
}

/* Characters of so many @digits each, up to "\X0\". Writers use surrogate pairs in the short form.
 */
static char *
put_wide(const char **at, int digits, char *to)
{
    for (uint32_t code, low; read_hex(at, digits, &code);) {
        const char *next = *at;
        if (code >> 10 == 0xd800 >> 10 && read_hex(&next, digits, &low) &&
            low >> 10 == 0xdc00 >> 10) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
            *at = next;
        }
        to = put(to, code);
    }
    skip(at, "\\X0\\");
    return to;
}

/* The upper half of the @part of ISO 8859. */
static char *
put_upper(bt_arena_t *arena, int part, char lower, char *to)
{
    char encoding[24], byte = (char)(lower | 0x80), *text;
    snprintf(encoding, sizeof encoding, "ISO-8859-%d", part);
    if (part == 1 || bt_to_utf8(arena, encoding, &byte, 1, &text, NULL))
        return put(to, (unsigned char)byte);
    return put(to, bt_utf8_next((const char **)&text));
}

/* Bytes above 127 are not allowed, but common. They are UTF-8 if they can be, and else Latin-1. */
char *
bt_step_text(bt_arena_t *arena, bt_step_value_t value)
{
    enum {
        LONGEST = 4096
    };
    size_t size = value.kind != BT_STEP_STRING ? 0 : value.count < LONGEST ? value.count : LONGEST;
    const char *at = bt_arena_text(arena, value.text, size);
    char *text = bt_arena_alloc(arena, size + 1, 2), *to = text;
    if (!at || !text)
        return NULL;
    bool is_utf8 = bt_is_utf8(at, size);
    int part = 1;
    for (uint32_t code; *at;) {
        if (skip(&at, "''") || skip(&at, "\\\\"))
            *to++ = at[-1];
        else if (skip(&at, "\\X2\\") || skip(&at, "\\X4\\"))
            to = put_wide(&at, at[-2] == '2' ? 4 : 8, to);
        else if (skip(&at, "\\X\\"))
            to = read_hex(&at, 2, &code) ? put(to, code) : to;
        else if (skip(&at, "\\S\\"))
            to = *at ? put_upper(arena, part, skip(&at, "''") ? '\'' : *at++, to) : to;
        else if (at[0] == '\\' && at[1] == 'P' && at[2] >= 'A' && at[2] <= 'I' && at[3] == '\\')
            part = (at += 4)[-2] - 'A' + 1;
        else
            to = put(to, is_utf8 ? bt_utf8_next(&at) : (unsigned char)*at++);
    }
    return text;
}
