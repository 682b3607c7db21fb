/* What the decoders of the several formats share. */
#ifndef BT_IMAGE_DECODERS_H
#define BT_IMAGE_DECODERS_H

#include "formats/image/decode.h"

typedef struct {
    bt_context_t *context;
    long line;
    const unsigned char *data;
    size_t size, used;
    bt_arena_t arena; /* of the pixels, which the document adopts if all goes well */
    bt_bitmap_t bitmap;
    bool altered; /* another program might not show the file as these pixels */
} bt_decoding_t;

/* Gives the bitmap its size, within the limit, and transparent pixels. */
batten_status_t bt_decoding_begin(bt_decoding_t *decoding, size_t width, size_t height);

/* Copies the next bytes of the file, and returns how many there were. */
size_t bt_decoding_read(bt_decoding_t *decoding, void *buffer, size_t size);

/* Turns pixels that were filled with the bytes R, G, B, A into the model's. */
void bt_decoding_premultiply(bt_decoding_t *decoding);

/* Each returns BATTEN_ERROR_INPUT, without recording a failure, for a damaged file. */
batten_status_t bt_decode_png(bt_decoding_t *decoding);
batten_status_t bt_decode_jpeg(bt_decoding_t *decoding);
batten_status_t bt_decode_gif(bt_decoding_t *decoding);
batten_status_t bt_decode_webp(bt_decoding_t *decoding);

/* The orientation, 1 to 8, that a block of EXIF data states; or 1. */
int bt_exif_orientation(const unsigned char *tiff, size_t size);

/* Turns and mirrors the bitmap so that one with this @orientation is upright. */
batten_status_t bt_decoding_orient(bt_decoding_t *decoding, int orientation);

#endif
