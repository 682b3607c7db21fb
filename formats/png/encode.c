#include "formats/png/encode.h"

#include "formats/png/deflate.h"
#include "formats/png/rows.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define PIXEL_COST 3.0 /* in steps of work */

enum {
    BANDS_PER_THREAD = 32,   /* in one round; they wait, compressed, for its end */
    PIXELS_AT_ONCE = 1 << 18 /* are filtered and compressed while they are in the cache */
};

typedef struct {
    bt_context_t context;
    bt_deflater_t *deflater;
    unsigned char *rows;
    uint32_t *scratch;
    batten_status_t status;
} worker_t;

typedef struct {
    bt_array_t bytes;
    uint32_t crc;
    uint32_t adler; /* of the rows that the bytes stand for */
    size_t size;    /* of those rows */
} band_t;

typedef struct {
    const bt_png_source_t *source;
    int rows_at_once;
    worker_t *workers;
    band_t *bands;
    size_t first_band; /* of the round */
    uint32_t adler;    /* of all that is written */
} encoder_t;

static unsigned char *
put_word(unsigned char *bytes, uint32_t word)
{
    for (int i = 0; i < 4; i++)
        *bytes++ = (unsigned char)(word >> (24 - 8 * i));
    return bytes;
}

static uint32_t
chunk_crc(const char *type, const void *data, size_t size)
{
    uLong crc = crc32(0, (const Bytef *)type, 4);
    return (uint32_t)(size ? crc32_z(crc, data, size) : crc);
}

static void
write_checked_chunk(bt_output_t *output, const char *type, const void *data, size_t size,
                    uint32_t crc)
{
    unsigned char word[4];
    put_word(word, (uint32_t)size);
    bt_output_bytes(output, word, 4);
    bt_output_bytes(output, type, 4);
    bt_output_bytes(output, data, size);
    put_word(word, crc);
    bt_output_bytes(output, word, 4);
}

static void
write_chunk(bt_output_t *output, const char *type, const void *data, size_t size)
{
    write_checked_chunk(output, type, data, size, chunk_crc(type, data, size));
}

static void
write_start(bt_output_t *output, const bt_png_source_t *source)
{
    unsigned char header[13] = {[8] = 8 /* bits */, [9] = 6 /* RGBA */};
    put_word(put_word(header, source->width), source->height);
    bt_output_string(output, "\x89PNG\r\n\x1a\n");
    write_chunk(output, "IHDR", header, sizeof header);
    if (source->dpi > 0) {
        unsigned char density[9] = {[8] = 1 /* to the metre */};
        uint32_t pixels = (uint32_t)bt_clamp(round(source->dpi / 0.0254), 1, INT32_MAX);
        put_word(put_word(density, pixels), pixels);
        write_chunk(output, "pHYs", density, sizeof density);
    }
    write_chunk(output, "IDAT", "\x78\x01", 2); /* the zlib header */
}

static void
write_end(bt_output_t *output, uint32_t adler)
{
    unsigned char end[6] = {3, 0}; /* an empty last block */
    put_word(end + 2, adler);
    write_chunk(output, "IDAT", end, sizeof end);
    write_chunk(output, "IEND", "", 0);
}

static bool
prepare(const encoder_t *encoder, worker_t *worker)
{
    size_t width = encoder->source->width;
    if (!worker->deflater) {
        worker->rows = calloc(encoder->rows_at_once, bt_png_row_size(width));
        worker->scratch = calloc(width, 2 * sizeof *worker->scratch);
        worker->deflater = bt_deflater_create();
    }
    return worker->rows && worker->scratch && worker->deflater;
}

static batten_status_t
compress_band(const encoder_t *encoder, worker_t *worker, const uint32_t *pixels, int count,
              band_t *band)
{
    size_t width = encoder->source->width;
    *band = (band_t){.bytes = band->bytes, .adler = 1};
    band->bytes.count = 0;
    for (int y = 0; y < count; y += encoder->rows_at_once) {
        size_t rows = count - y < encoder->rows_at_once ? count - y : encoder->rows_at_once;
        size_t size = rows * bt_png_row_size(width);
        bt_png_filter_rows(pixels + y * width, width, rows, worker->scratch, worker->rows);
        if (!bt_deflate(worker->deflater, worker->rows, size, &band->bytes))
            return BATTEN_ERROR_MEMORY;
        band->adler = adler32_combine(band->adler, bt_adler32(worker->rows, size), (z_off_t)size);
        band->size += size;
    }
    band->crc = chunk_crc("IDAT", band->bytes.items, band->bytes.count);
    return BATTEN_OK;
}

static void
make_band(void *closure, size_t index, int number)
{
    const encoder_t *encoder = closure;
    const bt_png_source_t *source = encoder->source;
    worker_t *worker = &encoder->workers[number];
    int top = (int)(encoder->first_band + index) * source->band_height;
    int count =
        source->height - top < source->band_height ? source->height - top : source->band_height;
    const uint32_t *pixels = NULL;
    if (worker->status)
        return;
    if (!prepare(encoder, worker)) {
        worker->status = BATTEN_ERROR_MEMORY;
        return;
    }

    worker->status = source->rows(source->closure, &worker->context, number, top, count, &pixels);
    /* What a band spends is its own, so that no limit depends on how the bands are shared out. */
    memset(worker->context.budget.spent, 0, sizeof worker->context.budget.spent);
    if (!worker->status)
        worker->status = compress_band(encoder, worker, pixels, count, &encoder->bands[index]);
}

static batten_status_t
write_round(bt_pool_t *pool, encoder_t *encoder, size_t count, bt_output_t *output)
{
    bt_pool_run(pool, count, make_band, encoder);
    for (int i = 0; i < bt_pool_size(pool); i++)
        if (encoder->workers[i].status)
            return encoder->workers[i].status;
    for (const band_t *band = encoder->bands; band < encoder->bands + count; band++) {
        write_checked_chunk(output, "IDAT", band->bytes.items, band->bytes.count, band->crc);
        encoder->adler = adler32_combine(encoder->adler, band->adler, (z_off_t)band->size);
    }
    return output->status;
}

static batten_status_t
write_bands(bt_context_t *context, bt_pool_t *pool, encoder_t *encoder, size_t in_round,
            bt_output_t *output)
{
    const bt_png_source_t *source = encoder->source;
    size_t total = ((size_t)source->height + source->band_height - 1) / source->band_height;
    batten_status_t status = BATTEN_OK;
    write_start(output, source);
    while (encoder->first_band < total && !status) {
        size_t left = total - encoder->first_band, count = left < in_round ? left : in_round;
        status = write_round(pool, encoder, count, output);
        encoder->first_band += count;
        if (!status)
            status = bt_progress(context, "drawing", (double)encoder->first_band / total);
    }
    if (!status)
        write_end(output, encoder->adler);
    return status;
}

batten_status_t
bt_png_encode(bt_context_t *context, bt_pool_t *pool, const bt_png_source_t *source,
              bt_output_t *output)
{
    if (bt_spend(context, BT_ON_WORK, PIXEL_COST * source->width * source->height, 0))
        return BATTEN_ERROR_LIMIT;
    size_t threads = bt_pool_size(pool), in_round = threads * BANDS_PER_THREAD;
    encoder_t encoder = {
        .source = source,
        .rows_at_once =
            (int)bt_clamp(PIXELS_AT_ONCE / (double)source->width, 1, source->band_height),
        .workers = calloc(threads, sizeof *encoder.workers),
        .bands = calloc(in_round, sizeof *encoder.bands),
        .adler = 1,
    };
    batten_status_t status = BATTEN_ERROR_MEMORY;
    if (encoder.workers && encoder.bands) {
        for (size_t i = 0; i < threads; i++)
            bt_context_fork(context, &encoder.workers[i].context);
        status = write_bands(context, pool, &encoder, in_round, output);
        for (worker_t *worker = encoder.workers; worker < encoder.workers + threads; worker++) {
            bt_context_join(context, &worker->context);
            bt_deflater_destroy(worker->deflater);
            free(worker->rows);
            free(worker->scratch);
        }
        for (size_t i = 0; i < in_round; i++)
            bt_array_release(&encoder.bands[i].bytes);
    }
    free(encoder.workers);
    free(encoder.bands);
    return status;
}

static batten_status_t
bitmap_rows(void *closure, bt_context_t *context, int worker, int top, int count,
            const uint32_t **pixels)
{
    (void)context, (void)worker, (void)count;
    const bt_bitmap_t *bitmap = closure;
    *pixels = bitmap->pixels + (size_t)top * bitmap->width;
    return BATTEN_OK;
}

batten_status_t
bt_png_encode_bitmap(bt_context_t *context, const bt_bitmap_t *bitmap, bt_array_t *bytes)
{
    bt_bitmap_t copy = *bitmap;
    bt_png_source_t source = {bitmap->width, bitmap->height, 256, 0, bitmap_rows, &copy};
    bt_output_t output;
    bt_output_init(&output, bt_write_to_array, bytes);
    batten_status_t status = bt_png_encode(context, NULL, &source, &output);
    return status ? status : bt_output_flush(&output);
}
