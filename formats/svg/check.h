/* The checksum that ties exact splines in an SVG file to the path data that shows them. */
#ifndef BT_SVG_CHECK_H
#define BT_SVG_CHECK_H

#include "base/ascii.h"

#include <stdint.h>

/* FNV-1a, leaving out blanks and commas, which editors rearrange. */
static inline uint64_t
bt_svg_check(const char *text, size_t length)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < length; i++)
        if (!bt_is_space(text[i]) && text[i] != ',')
            hash = (hash ^ (unsigned char)text[i]) * 0x100000001b3U;
    return hash;
}

#endif
