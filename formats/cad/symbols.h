/* The symbols of geometric tolerances that ordinary fonts lack, drawn with the pen. */
#ifndef BT_CAD_SYMBOLS_H
#define BT_CAD_SYMBOLS_H

#include "model/text.h"

/* @text with a wide space in the place of each symbol: a copy in @arena, or @text itself if it has
 * none. Returns NULL if memory runs out. */
const char *bt_cad_blank_symbols(bt_arena_t *arena, const char *text);

/* Builds the symbols of @text over the spaces that stand for them in the runs of @shaped, whose
 * capitals are @height high. */
void bt_cad_build_symbols(bt_builder_t *builder, const char *text, const bt_group_t *shaped,
                          double height);

#endif
