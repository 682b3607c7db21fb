/* Still WebP images, lossy or lossless. */
#include "formats/image/decoders.h"

#ifdef HAVE_WEBP

#include <webp/decode.h>

batten_status_t
bt_decode_webp(bt_decoding_t *decoding)
{
    WebPDecoderConfig config;
    if (!WebPInitDecoderConfig(&config) ||
        WebPGetFeatures(decoding->data, decoding->size, &config.input) != VP8_STATUS_OK)
        return BATTEN_ERROR_INPUT;
    if (config.input.has_animation)
        return BATTEN_ERROR_UNSUPPORTED;
    batten_status_t status = bt_decoding_begin(decoding, config.input.width, config.input.height);
    if (status)
        return status;

    int stride = config.input.width * 4;
    config.output.colorspace = MODE_RGBA;
    config.output.is_external_memory = 1;
    config.output.u.RGBA = (WebPRGBABuffer){(uint8_t *)decoding->bitmap.pixels, stride,
                                            (size_t)stride * config.input.height};
    VP8StatusCode result = WebPDecode(decoding->data, decoding->size, &config);
    if (result != VP8_STATUS_OK)
        return result == VP8_STATUS_OUT_OF_MEMORY ? BATTEN_ERROR_MEMORY : BATTEN_ERROR_INPUT;
    bt_decoding_premultiply(decoding);
    return BATTEN_OK;
}

#else

batten_status_t
bt_decode_webp(bt_decoding_t *decoding)
{
    (void)decoding;
    return BATTEN_ERROR_UNSUPPORTED;
}

#endif
