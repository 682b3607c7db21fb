/* Strings as UTF-8. The standard allows only ASCII, and gives other signs through font codes. */
#include "formats/iges/read/reader.h"

#include "base/ascii.h"
#include "base/encoding.h"

enum {
    FONT_KANJI = 2001,
    FONT_LATIN_1 = 3001,
};

/* Each of @letters stands for the sign in the same place. */
static const struct {
    int font;
    const char *letters, *signs;
} symbol_fonts[] = {
    {1001, "abcdefghijklmnopqrstuvwxyz", "∠⌖▱⌓○∥⌭↗⌯⌖⌒⊥Ⓜ⌀□Ⓟ℄◎Ⓢ⊡⊙△◇⧫⧗Y"},
    {1002, "#$bcdefghijklmnopqrstuvwxyz", "±°÷≤≥Δ√×≡≠∫⊃∨∧≈∑↑↓→←φθγψωλα"},
    {1003, "`~abcdefghijklmnopqrstuvwxyz", "±°∠⊥▱⌓○∥⌭↗⌯⌖⌒ⓁⓂ⌀□Ⓟ℄◎Ⓢ⌰—⌴⌵↧⌲⌳"},
};

static uint32_t
symbol_for(int font, uint32_t character)
{
    for (size_t i = 0; i < BT_COUNT(symbol_fonts); i++) {
        const char *signs = symbol_fonts[i].signs;
        for (const char *at = symbol_fonts[i].letters; font == symbol_fonts[i].font && *at; at++) {
            uint32_t sign = bt_utf8_next(&signs);
            if ((uint32_t)*at == character)
                return sign;
        }
    }
    return character;
}

static int
hex_digit(char c)
{
    return (bt_is_digit(c) ? c - '0' : bt_lower(c) - 'a' + 10) & 15;
}

/* Latin-1 comes as two bytes a character, the first a full stop for the upper half. Kanji comes as
 * the four hexadecimal digits of its JIS code, which with the high bits set is EUC. */
static size_t
unpack(bt_iges_string_t string, int font, char *bytes)
{
    for (size_t i = 0; i < string.length / 2; i++) {
        const char *pair = string.text + 2 * i;
        bytes[i] = (char)(font == FONT_KANJI ? 0x80 | hex_digit(pair[0]) << 4 | hex_digit(pair[1])
                                             : (pair[0] == '.' ? 0x80 : 0) | pair[1]);
    }
    return string.length / 2;
}

batten_status_t
bt_iges_decode(bt_iges_t *reader, bt_iges_string_t string, int font, char **text)
{
    bt_arena_t *arena = &reader->cad.scratch;
    const char *encoding = bt_is_utf8(string.text, string.length) ? NULL : "CP1252";
    if (font == FONT_KANJI || font == FONT_LATIN_1) {
        char *bytes = bt_arena_alloc(arena, string.length + 1, 1);
        if (!bytes)
            return BATTEN_ERROR_MEMORY;
        string.length = unpack(string, font, bytes);
        string.text = bytes;
        encoding = font == FONT_KANJI ? "EUC-JP" : "CP1252";
    }
    char *converted = NULL;
    batten_status_t status =
        encoding ? bt_to_utf8(arena, encoding, string.text, string.length, &converted, NULL)
                 : BATTEN_OK;
    if (status)
        return status;

    const char *from = converted ? converted : string.text;
    char *to = *text = bt_arena_alloc(arena, strlen(from) + 1, 4);
    while (to && *from) {
        uint32_t character = symbol_for(font, bt_utf8_next(&from));
        to += bt_utf8_put(to, character < ' ' || character == 0x7f ? ' ' : character);
    }
    return to ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_iges_name(bt_iges_t *reader, const bt_iges_list_t *list, size_t index, const char **name)
{
    enum {
        LONGEST_NAME = 255
    };
    bt_iges_string_t string = bt_iges_string(list, index);
    char *text;
    *name = NULL;
    if (string.length > LONGEST_NAME) {
        for (string.length = LONGEST_NAME;
             string.length > 0 && (string.text[string.length] & 0xc0) == 0x80;)
            string.length--;
        if (!(string.text = bt_arena_text(&reader->cad.scratch, string.text, string.length)))
            return BATTEN_ERROR_MEMORY;
    }
    batten_status_t status = bt_iges_decode(reader, string, 1, &text);
    if (status)
        return status;
    const char *start = bt_skip_space(text);
    size_t length = strlen(start);
    while (length > 0 && start[length - 1] == ' ')
        length--;
    if (length > 0 && !(*name = bt_arena_text(&reader->document->arena, start, length)))
        return BATTEN_ERROR_MEMORY;
    return BATTEN_OK;
}
