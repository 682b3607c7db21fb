/* From solutions to pixels. */
#ifndef BT_DIFFUSION_PAINT_H
#define BT_DIFFUSION_PAINT_H

#include "diffusion/window.h"

/* Paints the window of @solution on @bitmap, whose pixels are zero. If @is_opaque, so is every
 * sample that colour reaches. */
batten_status_t bt_paint_solution(bt_pool_t *pool, const bt_solution_t *solution, bool is_opaque,
                                  const bt_bitmap_t *bitmap);

typedef struct {
    const bt_bitmap_t *sharp;
    int left, top; /* where the result starts in it */
    /* The first lane of @map, times @unit, is the deviation in pixels, and never above @largest. */
    const bt_color_field_t *map;
    bt_matrix_t to_map; /* from the result's pixels; it only scales and moves */
    double unit, largest;
} bt_reblur_t;

/* Makes each pixel of @result the Gaussian mean of the sharp ones around it, with its own
 * deviation, at a cost that does not depend on that. */
batten_status_t bt_reblur(bt_pool_t *pool, const bt_reblur_t *reblur, const bt_bitmap_t *result);

#endif
