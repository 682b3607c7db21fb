/* Separable operations: one pass along the rows and one along the columns. */
#ifndef BT_SWEEP_H
#define BT_SWEEP_H

#include "render/filters/image.h"

enum {
    BT_LANES = 16
};

/* One place along several neighbouring rows or columns, which are worked on together. */
typedef struct {
    int32_t lanes[BT_LANES];
} bt_slice_t;

typedef struct {
    int reach;
    /* @line has @count slices with @reach more at each end. Returns the @count results, having
     * used @line and @spare, which is as long, as it likes. */
    const bt_slice_t *(*run)(const void *closure, bt_slice_t *line, bt_slice_t *spare, int count);
    const void *closure;
} bt_sweep_pass_t;

/* Sets each plane of @output from that of @input. Returns false if memory runs out. */
bool bt_sweep(const bt_filter_image_t *input, bt_filter_image_t *output, bt_pool_t *pool,
              const bt_sweep_pass_t *across, const bt_sweep_pass_t *down);

#endif
