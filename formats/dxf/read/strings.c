/* Code pages, and the escapes for what a code page lacks. */
#include "formats/dxf/read/reader.h"

#include "base/ascii.h"
#include "base/encoding.h"

#include <errno.h>
#include <stdio.h>

static const char default_encoding[] = "CP1252";

/* The code pages, in the order in which \M+ escapes number them. */
static const char *const double_byte_pages[] = {"CP932", "CP950", "CP949", "JOHAB", "CP936"};

/* The iconv name for a value of $DWGCODEPAGE, which may be made in @buffer. */
static const char *
encoding_of(const char *page, char buffer[16])
{
    static const char *const names[][2] = {
        {"MAC-ROMAN", "MACINTOSH"}, {"MACINTOSH", "MACINTOSH"}, {"BIG5", "CP950"},
        {"GB2312", "CP936"},        {"GBK", "CP936"},           {"KSC5601", "CP949"},
        {"JOHAB", "JOHAB"},         {"ANSI_1361", "JOHAB"},     {"ANSI_1200", default_encoding},
    };
    for (size_t i = 0; i < BT_COUNT(names); i++)
        if (bt_equal_caseless(page, names[i][0]))
            return names[i][1];

    const char *number = page + strlen(page);
    while (number > page && bt_is_digit(number[-1]))
        number--;
    if (!*number || bt_lower(*page) == 'u') /* UNDEFINED, UTF-8 */
        return default_encoding;
    snprintf(buffer, 16, "%s%.5s", bt_lower(*page) == 'i' ? "ISO-8859-" : "CP", number);
    return buffer;
}

/* A word or two of double-byte text can be valid UTF-8 by chance, but hardly with the three-byte
 * sequences that Chinese, Japanese and Korean have in UTF-8. */
static bool
looks_like_utf8(const bt_dxf_reader_t *reader)
{
    bool is_double_byte = false;
    for (size_t i = 0; i < BT_COUNT(double_byte_pages); i++)
        is_double_byte |= strcmp(reader->encoding, double_byte_pages[i]) == 0;
    if (!is_double_byte || !reader->file.is_utf8)
        return reader->file.is_utf8;
    for (size_t i = 0; i < reader->input->size; i++)
        if ((unsigned char)reader->input->data[i] >= 0xe3)
            return true;
    return false;
}

/* Files are UTF-8 from 2007 on, but programs other than AutoCAD write it in any version. */
void
bt_dxf_choose_encoding(bt_dxf_reader_t *reader)
{
    char buffer[16];
    const char *page = bt_dxf_string(bt_dxf_variable(reader, "$DWGCODEPAGE"), 3);
    const char *version = bt_dxf_string(bt_dxf_variable(reader, "$ACADVER"), 1);
    const char *encoding = bt_arena_string(&reader->arena, encoding_of(page, buffer));
    reader->failed |= !encoding;
    reader->encoding = encoding ? encoding : default_encoding;
    reader->prefers_utf8 = reader->input->is_utf8 || looks_like_utf8(reader) ||
                           (strncmp(version, "AC1", 3) == 0 && strcmp(version, "AC1021") >= 0);
}

static bool
parse_hex4(const char *text, uint32_t *value)
{
    *value = 0;
    for (int i = 0; i < 4; i++) {
        char digit = bt_lower(text[i]);
        if (!bt_is_digit(digit) && !(digit >= 'a' && digit <= 'f'))
            return false;
        *value = *value << 4 | (uint32_t)(bt_is_digit(digit) ? digit - '0' : digit - 'a' + 10);
    }
    return true;
}

static bool
parse_unicode(const char *text, uint32_t *unit)
{
    return text[0] == '\\' && bt_lower(text[1]) == 'u' && text[2] == '+' &&
           parse_hex4(text + 3, unit) && *unit != 0;
}

/* The length of the \U+XXXX at @text, which may be two for a surrogate pair; or 0. */
static size_t
read_unicode(const char *text, uint32_t *character)
{
    uint32_t low;
    if (!parse_unicode(text, character))
        return 0;
    if (*character >> 10 != 0x36 || !parse_unicode(text + 7, &low) || low >> 10 != 0x37)
        return 7;
    *character = 0x10000 + ((*character & 0x3ff) << 10 | (low & 0x3ff));
    return 14;
}

/* Returns NULL if there is none. They are kept open, because to change between them is slow. */
static iconv_t
double_byte_converter(bt_dxf_reader_t *reader, int kind)
{
    if (!reader->double_byte[kind]) {
        iconv_t converter = iconv_open("UTF-8", double_byte_pages[kind]);
        reader->failed |= (intptr_t)converter == -1 && errno != EINVAL;
        reader->double_byte[kind] = (intptr_t)converter == -1 ? NULL : converter;
    }
    return reader->double_byte[kind];
}

void
bt_dxf_close_encodings(bt_dxf_reader_t *reader)
{
    for (size_t i = 0; i < BT_COUNT(reader->double_byte); i++)
        if (reader->double_byte[i])
            iconv_close(reader->double_byte[i]);
}

/* The length of the \M+nXXXX at @text, or 0. */
static size_t
read_double_byte(bt_dxf_reader_t *reader, const char *text, uint32_t *character)
{
    uint32_t code;
    if (text[0] != '\\' || text[1] != 'M' || text[2] != '+' || text[3] < '1' || text[3] > '5' ||
        !parse_hex4(text + 4, &code))
        return 0;
    char bytes[] = {(char)(code >> 8), (char)code}, decoded[8] = "", *in = bytes, *out = decoded;
    size_t size = sizeof bytes, room = sizeof decoded - 1;
    iconv_t converter = double_byte_converter(reader, text[3] - '1');
    if (converter)
        iconv(converter, &in, &size, &out, &room);
    const char *cursor = decoded;
    *character = *decoded ? bt_utf8_next(&cursor) : BT_REPLACEMENT_CHARACTER;
    return 8;
}

/* No escape is shorter than what it stands for. A doubled backslash starts none. */
static void
resolve_escapes(bt_dxf_reader_t *reader, char *text)
{
    char *out = text;
    while (*text) {
        uint32_t character;
        size_t length = read_unicode(text, &character);
        length = length ? length : read_double_byte(reader, text, &character);
        if (length) {
            out += bt_utf8_put(out, character);
            text += length;
            continue;
        }
        if (text[0] == '\\' && text[1] == '\\')
            *out++ = *text++;
        *out++ = *text++;
    }
    *out = '\0';
}

static bool
is_ascii(const char *text)
{
    while (*text && (unsigned char)*text < 0x80)
        text++;
    return !*text;
}

char *
bt_dxf_decode(bt_dxf_reader_t *reader, bt_arena_t *arena, const char *raw)
{
    size_t size = strlen(raw);
    char *text = NULL;
    batten_status_t status = BATTEN_OK;
    if (is_ascii(raw) || (reader->prefers_utf8 && bt_is_utf8(raw, size)))
        text = bt_arena_text(arena, raw, size);
    else
        status = bt_to_utf8(arena, reader->encoding, raw, size, &text, NULL);

    if (status == BATTEN_ERROR_UNSUPPORTED) {
        bt_warn(reader->context, 0, "the code page %s is unknown, so text is read as %s",
                reader->encoding, default_encoding);
        reader->encoding = default_encoding;
        status = bt_to_utf8(arena, reader->encoding, raw, size, &text, NULL);
    }
    if (status || !text)
        return NULL;
    resolve_escapes(reader, text);
    return text;
}

char *
bt_dxf_decode_name(bt_dxf_reader_t *reader, bt_arena_t *arena, const char *raw)
{
    enum {
        LONGEST_NAME = 255
    };
    char *name = bt_dxf_decode(reader, arena, raw);
    const char *end = name;
    for (int i = 0; end && *end && i < LONGEST_NAME; i++)
        bt_utf8_next(&end);
    if (end && *end) {
        bt_warn(reader->context, 0, "a name is cut to %d characters", LONGEST_NAME);
        name[end - name] = '\0';
    }
    return name;
}
