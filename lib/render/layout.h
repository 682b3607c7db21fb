/* Where things fall on a device: pages, tiles, clips and what a group paints. */
#ifndef BT_RENDER_LAYOUT_H
#define BT_RENDER_LAYOUT_H

#include "model/document.h"

/* The tiles of a pattern that a window needs, counted from the one at the pattern's own place. */
typedef struct {
    double first_column, first_row;
    double columns, rows;
} bt_tiling_t;

/* @matrix maps the pattern's space to that of @window. Returns false if it is singular. */
bool bt_find_tiling(const bt_pattern_t *pattern, bt_matrix_t matrix, bt_box_t window,
                    bt_tiling_t *tiling);

/* From the content of the tile at @index, counting row by row, to the space that @matrix leads to.
 */
bt_matrix_t bt_tile_matrix(const bt_pattern_t *pattern, bt_matrix_t matrix,
                           const bt_tiling_t *tiling, size_t index);

/* If @path is a rectangle whose sides @matrix leaves along the axes, stores its image. */
bool bt_path_is_box(const bt_path_t *path, const bt_matrix_t *matrix, bt_box_t *box);

/* The one shape in @content, or NULL if there is more to it, such as a clip of its own. The
 * transforms on the way to it are multiplied into @matrix. */
const bt_shape_t *bt_only_shape(const bt_group_t *content, bt_matrix_t *matrix);

/* The least box around @box whose sides are at whole numbers. */
static inline bt_box_t
bt_round_outwards(bt_box_t box)
{
    return (bt_box_t){bt_xy(floor(box.low.x), floor(box.low.y)),
                      bt_xy(ceil(box.high.x), ceil(box.high.y))};
}

/* The page in px. */
bt_rect_t bt_page_rect(const bt_page_t *page);

/* Boxes that hold all that the children of @group paint, as they are and through its filters.
 * @matrix maps their space, and @px is the size there of a px on the page. */
bt_box_t bt_painted_bounds(const bt_group_t *group, bt_matrix_t matrix, double px);
bt_box_t bt_filtered_bounds(const bt_group_t *group, bt_matrix_t matrix, double px);

#endif
