/* From a grid that is slanting or coarse to the output's pixels. */
#ifndef BT_RESAMPLE_H
#define BT_RESAMPLE_H

#include "render/filters/image.h"

/* Fills @target from @source, which is in planes, by linear interpolation. @to_source maps the
 * pixels of the one to those of the other. The edge of @bounds stays sharp however coarse it is. */
void bt_resample(const bt_filter_image_t *source, bt_box_t bounds, bt_matrix_t to_source,
                 bt_pool_t *pool, bt_filter_image_t *target);

#endif
