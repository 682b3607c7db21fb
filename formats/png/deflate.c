/* ISA-L compresses drawings several times faster than zlib, and nearly as well. */
#include "formats/png/deflate.h"

#include <stdlib.h>

#ifdef HAVE_ISAL
#include <isa-l/igzip_lib.h>
#else
#define ZLIB_CONST
#include <zlib.h>
#endif

enum {
    OUTPUT_STEP = 64 << 10,
};

#ifdef HAVE_ISAL

struct bt_deflater {
    struct isal_zstream stream;
    uint8_t memory[ISAL_DEF_LVL2_DEFAULT];
};

bt_deflater_t *
bt_deflater_create(void)
{
    return calloc(1, sizeof(bt_deflater_t));
}

void
bt_deflater_destroy(bt_deflater_t *deflater)
{
    free(deflater);
}

bool
bt_deflate(bt_deflater_t *deflater, const unsigned char *data, size_t size, bt_array_t *bytes)
{
    struct isal_zstream *stream = &deflater->stream;
    isal_deflate_init(stream);
    stream->level = 2;
    stream->level_buf = deflater->memory;
    stream->level_buf_size = sizeof deflater->memory;
    stream->flush = FULL_FLUSH;
    stream->next_in = (uint8_t *)data;
    stream->avail_in = (uint32_t)size;
    do {
        if (!bt_array_reserve(bytes, OUTPUT_STEP, 1))
            return false;
        stream->next_out = (uint8_t *)bytes->items + bytes->count;
        stream->avail_out = OUTPUT_STEP;
        if (isal_deflate(stream) != COMP_OK)
            return false;
        bytes->count += OUTPUT_STEP - stream->avail_out;
    } while (stream->avail_out == 0);
    return true;
}

uint32_t
bt_adler32(const unsigned char *data, size_t size)
{
    return isal_adler32(1, data, size);
}

#else

struct bt_deflater {
    z_stream stream;
};

bt_deflater_t *
bt_deflater_create(void)
{
    bt_deflater_t *deflater = calloc(1, sizeof *deflater);
    if (deflater &&
        deflateInit2(&deflater->stream, 4, Z_DEFLATED, -MAX_WBITS, 8, Z_DEFAULT_STRATEGY) == Z_OK)
        return deflater;
    free(deflater);
    return NULL;
}

void
bt_deflater_destroy(bt_deflater_t *deflater)
{
    if (deflater)
        deflateEnd(&deflater->stream);
    free(deflater);
}

bool
bt_deflate(bt_deflater_t *deflater, const unsigned char *data, size_t size, bt_array_t *bytes)
{
    z_stream *stream = &deflater->stream;
    deflateReset(stream);
    stream->next_in = data;
    stream->avail_in = (uInt)size;
    do {
        if (!bt_array_reserve(bytes, OUTPUT_STEP, 1))
            return false;
        stream->next_out = (Bytef *)bytes->items + bytes->count;
        stream->avail_out = OUTPUT_STEP;
        deflate(stream, Z_SYNC_FLUSH);
        bytes->count += OUTPUT_STEP - stream->avail_out;
    } while (stream->avail_out == 0);
    return true;
}

uint32_t
bt_adler32(const unsigned char *data, size_t size)
{
    return (uint32_t)adler32_z(1, data, size);
}

#endif
