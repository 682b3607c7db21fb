#include "formats/image/decoders.h"

#include <limits.h>
#include <string.h>

typedef struct {
    const char *name, *media_type;
    const char *signature; /* "?" is any byte */
    batten_status_t (*decode)(bt_decoding_t *decoding);
} image_format_t;

static const image_format_t formats[] = {
    {"PNG", "image/png", "\x89PNG\r\n\x1a\n", bt_decode_png},
    {"JPEG", "image/jpeg", "\xff\xd8\xff", bt_decode_jpeg},
    {"GIF", "image/gif", "GIF8?a", bt_decode_gif},
    {"WebP", "image/webp", "RIFF????WEBP", bt_decode_webp},
};

static const image_format_t *
find_format(const char *data, size_t size)
{
    for (size_t i = 0; i < BT_COUNT(formats); i++) {
        const char *signature = formats[i].signature;
        size_t n = 0;
        while (signature[n] && n < size && (signature[n] == '?' || signature[n] == data[n]))
            n++;
        if (!signature[n])
            return &formats[i];
    }
    return NULL;
}

batten_status_t
bt_decoding_begin(bt_decoding_t *decoding, size_t width, size_t height)
{
    if (width == 0 || height == 0 || width > INT_MAX / 4 || height > INT_MAX / 4)
        return BATTEN_ERROR_INPUT;
    batten_status_t status =
        bt_spend(decoding->context, BT_ON_AREA, (double)width * (double)height, decoding->line);
    if (status)
        return status;
    decoding->bitmap.width = (int)width;
    decoding->bitmap.height = (int)height;
    decoding->bitmap.pixels = bt_arena_alloc(&decoding->arena, height, width * sizeof(uint32_t));
    return decoding->bitmap.pixels ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

size_t
bt_decoding_read(bt_decoding_t *decoding, void *buffer, size_t size)
{
    if (size > decoding->size - decoding->used)
        size = decoding->size - decoding->used;
    memcpy(buffer, decoding->data + decoding->used, size);
    decoding->used += size;
    return size;
}

void
bt_decoding_premultiply(bt_decoding_t *decoding)
{
    uint32_t *pixel = decoding->bitmap.pixels;
    for (size_t n = (size_t)decoding->bitmap.width * decoding->bitmap.height; n > 0; n--) {
        const unsigned char *bytes = (const unsigned char *)pixel;
        uint32_t red = bytes[0], green = bytes[1], blue = bytes[2], alpha = bytes[3];
        if (alpha != 255) {
            red = (red * alpha + 127) / 255;
            green = (green * alpha + 127) / 255;
            blue = (blue * alpha + 127) / 255;
        }
        *pixel++ = alpha << 24 | red << 16 | green << 8 | blue;
    }
}

static batten_status_t
keep(bt_decoding_t *decoding, const image_format_t *format, bt_arena_t *arena,
     const bt_bitmap_t **bitmap)
{
    if (!decoding->altered) {
        decoding->bitmap.media_type = format->media_type;
        decoding->bitmap.file_size = decoding->size;
        decoding->bitmap.file = bt_arena_copy(arena, decoding->data, decoding->size, 1);
        if (!decoding->bitmap.file)
            return BATTEN_ERROR_MEMORY;
    }
    bt_arena_adopt(arena, &decoding->arena);
    *bitmap = bt_arena_copy(arena, &decoding->bitmap, 1, sizeof decoding->bitmap);
    return *bitmap ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_image_decode(bt_context_t *context, bt_arena_t *arena, const void *data, size_t size, long line,
                const bt_bitmap_t **bitmap)
{
    *bitmap = NULL;
    const image_format_t *format = find_format(data, size);
    if (!format) {
        bt_warn(context, line, "an image that is not PNG, JPEG, GIF or WebP is left out");
        return BATTEN_OK;
    }

    bt_decoding_t decoding = {.context = context, .line = line, .data = data, .size = size};
    batten_status_t status = format->decode(&decoding);
    if (!status)
        status = keep(&decoding, format, arena, bitmap);
    bt_arena_release(&decoding.arena);

    if (status == BATTEN_ERROR_INPUT)
        bt_warn(context, line, "a %s image is damaged or cut off, and is left out", format->name);
    else if (status == BATTEN_ERROR_UNSUPPORTED)
        bt_warn(context, line, "a %s image of a kind that cannot be decoded is left out",
                format->name);
    else
        return status;
    return BATTEN_OK;
}
