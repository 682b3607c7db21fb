/* Text encodings. Inside the library all text is UTF-8. */
#ifndef BT_ENCODING_H
#define BT_ENCODING_H

#include <batten/core.h>

#include "base/arena.h"

#include <stdint.h>

enum {
    BT_REPLACEMENT_CHARACTER = 0xfffd
};

/* Reads one character of NUL-terminated text and moves past it. A byte that starts no valid
 * sequence is passed alone and read as the replacement character. */
uint32_t bt_utf8_next(const char **cursor);

/* Writes one character, without a NUL, and returns its length. */
size_t bt_utf8_put(char text[4], uint32_t character);

bool bt_is_utf8(const char *text, size_t size);

/* Converts @size bytes in the iconv @encoding to NUL-terminated UTF-8. Bytes that mean nothing in
 * it become replacement characters. @result_size may be NULL.
 * Returns BATTEN_ERROR_UNSUPPORTED if the encoding is unknown. */
batten_status_t bt_to_utf8(bt_arena_t *arena, const char *encoding, const char *data, size_t size,
                           char **result, size_t *result_size);

/* Puts "?" for whatever a terminal might obey: control characters and invalid bytes. */
void bt_make_printable(char *text);

#endif
