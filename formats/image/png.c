#include "formats/image/decoders.h"

#include <png.h>
#include <stdlib.h>

typedef struct {
    bt_decoding_t *decoding;
    bool out_of_memory;
} source_t;

static void
read_bytes(png_structp png, png_bytep buffer, size_t size)
{
    source_t *source = png_get_io_ptr(png);
    if (bt_decoding_read(source->decoding, buffer, size) != size)
        png_error(png, "cut off");
}

static png_voidp
allocate(png_structp png, png_alloc_size_t size)
{
    void *memory = malloc(size);
    ((source_t *)png_get_mem_ptr(png))->out_of_memory |= !memory;
    return memory;
}

static void
release(png_structp png, png_voidp memory)
{
    (void)png;
    free(memory);
}

static void
give_up(png_structp png, png_const_charp message)
{
    (void)message;
    png_longjmp(png, 1);
}

static void
stay_quiet(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

/* Samples are taken as sRGB: gamma and colour profiles are not applied. */
static batten_status_t
read_pixels(bt_decoding_t *decoding, png_structp png, png_infop info)
{
    /* Skips all that is not needed, such as compressed text, which may expand without end. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(png, info);
    batten_status_t status = bt_decoding_begin(decoding, png_get_image_width(png, info),
                                               png_get_image_height(png, info));
    if (status)
        return status;

    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);

    const bt_bitmap_t *bitmap = &decoding->bitmap;
    for (int pass = 0; pass < passes; pass++)
        for (int y = 0; y < bitmap->height; y++)
            png_read_row(png, (png_bytep)(bitmap->pixels + (size_t)y * bitmap->width), NULL);
    bt_decoding_premultiply(decoding);
    return BATTEN_OK;
}

static batten_status_t
read_or_give_up(bt_decoding_t *decoding, png_structp png, png_infop info)
{
    if (setjmp(png_jmpbuf(png)))
        return BATTEN_ERROR_INPUT;
    return read_pixels(decoding, png, info);
}

batten_status_t
bt_decode_png(bt_decoding_t *decoding)
{
    source_t source = {decoding, false};
    png_structp png = png_create_read_struct_2(PNG_LIBPNG_VER_STRING, NULL, give_up, stay_quiet,
                                               &source, allocate, release);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    batten_status_t status = BATTEN_ERROR_MEMORY;
    if (info) {
        png_set_read_fn(png, &source, read_bytes);
        status = read_or_give_up(decoding, png, info);
    }
    png_destroy_read_struct(&png, &info, NULL);
    return source.out_of_memory ? BATTEN_ERROR_MEMORY : status;
}
