/* The first frame of a GIF. */
#include "formats/image/decoders.h"

#ifdef HAVE_GIF

#include <gif_lib.h>

static int
read_bytes(GifFileType *gif, GifByteType *buffer, int size)
{
    return (int)bt_decoding_read(gif->UserData, buffer, size);
}

/* Reads up to the pixels of the first frame, noting which colour is @transparent. */
static bool
find_frame(GifFileType *gif, int *transparent)
{
    GifRecordType record;
    while (DGifGetRecordType(gif, &record) && record != TERMINATE_RECORD_TYPE) {
        if (record == IMAGE_DESC_RECORD_TYPE)
            return DGifGetImageDesc(gif);

        int code;
        GifByteType *block;
        GraphicsControlBlock control;
        if (!DGifGetExtension(gif, &code, &block))
            return false;
        if (code == GRAPHICS_EXT_FUNC_CODE && block &&
            DGifExtensionToGCB(block[0], block + 1, &control))
            *transparent = control.TransparentColor;
        while (block)
            if (!DGifGetExtensionNext(gif, &block))
                return false;
    }
    return false;
}

/* The indices are read into the start of the row, and widened from its end. */
static bool
read_row(GifFileType *gif, const ColorMapObject *colors, int transparent, uint32_t *pixels)
{
    GifPixelType *indices = (GifPixelType *)pixels;
    if (!DGifGetLine(gif, indices, gif->Image.Width))
        return false;
    for (int x = gif->Image.Width - 1; x >= 0; x--) {
        int index = indices[x];
        GifColorType c = index < colors->ColorCount ? colors->Colors[index] : (GifColorType){0};
        pixels[x] = index == transparent ? 0 : 0xff000000U | c.Red << 16 | c.Green << 8 | c.Blue;
    }
    return true;
}

static batten_status_t
read_frame(bt_decoding_t *decoding, GifFileType *gif)
{
    static const struct {
        int first, step;
    } passes[] = {{0, 1}, {0, 8}, {4, 8}, {2, 4}, {1, 2}}; /* plain, then the four interlaced */

    int transparent = NO_TRANSPARENT_COLOR;
    const GifImageDesc *frame = &gif->Image;
    if (!find_frame(gif, &transparent))
        return BATTEN_ERROR_INPUT;
    const ColorMapObject *colors = frame->ColorMap ? frame->ColorMap : gif->SColorMap;
    if (!colors || frame->Width < 1)
        return BATTEN_ERROR_INPUT;

    size_t width = (size_t)bt_max(gif->SWidth, frame->Left + frame->Width);
    size_t height = (size_t)bt_max(gif->SHeight, frame->Top + frame->Height);
    batten_status_t status = bt_decoding_begin(decoding, width, height);
    if (status)
        return status;
    uint32_t *corner = decoding->bitmap.pixels + frame->Top * width + frame->Left;
    for (int pass = frame->Interlace ? 1 : 0; pass <= (frame->Interlace ? 4 : 0); pass++)
        for (int y = passes[pass].first; y < frame->Height; y += passes[pass].step)
            if (!read_row(gif, colors, transparent, corner + y * width))
                return BATTEN_ERROR_INPUT;
    return BATTEN_OK;
}

batten_status_t
bt_decode_gif(bt_decoding_t *decoding)
{
    int error = 0;
    batten_status_t status = BATTEN_ERROR_INPUT;
    GifFileType *gif = DGifOpen(decoding, read_bytes, &error);
    if (gif) {
        status = read_frame(decoding, gif);
        error = gif->Error;
        DGifCloseFile(gif, NULL);
    }
    return error == D_GIF_ERR_NOT_ENOUGH_MEM ? BATTEN_ERROR_MEMORY : status;
}

#else

batten_status_t
bt_decode_gif(bt_decoding_t *decoding)
{
    (void)decoding;
    return BATTEN_ERROR_UNSUPPORTED;
}

#endif
