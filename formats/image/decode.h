/* Raster images that a drawing embeds: PNG, JPEG, GIF and WebP. */
#ifndef BT_IMAGE_DECODE_H
#define BT_IMAGE_DECODE_H

#include "base/context.h"
#include "model/node.h"

/* Makes *@bitmap in @arena, upright, from the file in @data, which is copied if it is kept.
 *
 * An image that is damaged or of an unknown kind gets a warning at @line, and leaves *@bitmap NULL
 * without failing. Its pixels count against BT_ON_AREA. */
batten_status_t bt_image_decode(bt_context_t *context, bt_arena_t *arena, const void *data,
                                size_t size, long line, const bt_bitmap_t **bitmap);

#endif
