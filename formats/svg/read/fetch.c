/* What a file refers to outside its elements: data URIs, and files under the resource root. */
#include "formats/svg/read/parts.h"

#include "base/ascii.h"

#include <stdlib.h>

/* Decodes in place, passing over blanks, and returns the size. */
static size_t
decode_base64(char *text, size_t length)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    signed char values[256];
    memset(values, -1, sizeof values);
    for (int i = 0; digits[i]; i++)
        values[(unsigned char)digits[i]] = (signed char)i;
    values['-'] = values['+'];
    values['_'] = values['/'];

    size_t size = 0;
    uint32_t bits = 0, count = 0;
    for (size_t i = 0; i < length; i++) {
        if (values[(unsigned char)text[i]] < 0)
            continue;
        bits = bits << 6 | (uint32_t)values[(unsigned char)text[i]];
        if ((count += 6) >= 8)
            text[size++] = (char)(bits >> (count -= 8));
    }
    return size;
}

/* RFC 2397. The media type is not trusted: the content tells what it is. */
static batten_status_t
fetch_data(bt_context_t *context, const char *uri, long line, bt_input_t *input)
{
    const char *comma = strchr(uri, ',');
    if (!comma) {
        bt_warn(context, line, "skipped a data URI that has no data");
        return BATTEN_OK;
    }
    size_t size = strlen(comma + 1);
    char *data = malloc(size + 1);
    if (!data)
        return BATTEN_ERROR_MEMORY;
    size = bt_svg_unescape(comma + 1, size, data);
    while (bt_is_space(comma[-1]))
        comma--;
    if (comma - uri > 6 && bt_svg_starts(comma - 6, "base64"))
        size = decode_base64(data, size);
    batten_status_t status = bt_input_from_memory(context, data, size, input);
    input->folder = input->root = NULL;
    free(data);
    return status ? status
                  : bt_spend(context, BT_ON_INPUT, bt_max((double)input->size - (double)size, 0),
                             line);
}

/* One letter before a colon is a drive, not a scheme. */
static bool
is_remote(const char *href)
{
    size_t length = 0;
    while (bt_is_letter(href[length]) ||
           (length > 0 && href[length] && strchr("0123456789+-.", href[length])))
        length++;
    return (length > 1 && href[length] == ':') || bt_svg_starts(href, "//");
}

batten_status_t
bt_svg_fetch(bt_svg_reader_t *reader, const bt_input_t *parent, const char *href, long line,
             bt_input_t *input)
{
    *input = (bt_input_t){0};
    href = bt_skip_space(href);
    if (bt_svg_starts(href, "data:"))
        return fetch_data(reader->context, href, line, input);
    if (bt_svg_starts(href, "file:"))
        href += bt_svg_starts(href, "file:///") ? 7 : 5;
    if (is_remote(href)) {
        bt_warn(reader->context, line,
                "skipped a reference to the network, from which nothing is loaded");
        return BATTEN_OK;
    }

    size_t length = strcspn(href, "?#");
    char *path = bt_arena_alloc(&reader->scratch, length + 1, 1);
    if (!path)
        return BATTEN_ERROR_MEMORY;
    bt_svg_unescape(href, length, path);
    return bt_input_from_reference(reader->context, parent, bt_svg_trim(path), line, input);
}
