#include "render/layout.h"

#include "flatten/pen.h"
#include "model/bounds.h"
#include "model/text.h"
#include "model/walk.h"
#include "render/filters/filters.h"

bool
bt_find_tiling(const bt_pattern_t *pattern, bt_matrix_t matrix, bt_box_t window,
               bt_tiling_t *tiling)
{
    bt_matrix_t inverse;
    bt_rect_t tile = pattern->tile;
    if (bt_box_is_empty(window) || !(tile.width > 0 && tile.height > 0) ||
        !bt_matrix_invert(matrix, &inverse))
        return false;
    bt_box_t box = bt_matrix_box(inverse, bt_box_rect(window));
    tiling->first_column = floor((box.low.x - tile.x) / tile.width + 1e-9);
    tiling->first_row = floor((box.low.y - tile.y) / tile.height + 1e-9);
    tiling->columns = ceil((box.high.x - tile.x) / tile.width - 1e-9) - tiling->first_column;
    tiling->rows = ceil((box.high.y - tile.y) / tile.height - 1e-9) - tiling->first_row;
    tiling->columns = bt_max(tiling->columns, 1);
    tiling->rows = bt_max(tiling->rows, 1);
    return isfinite(tiling->first_column) && isfinite(tiling->first_row);
}

bt_matrix_t
bt_tile_matrix(const bt_pattern_t *pattern, bt_matrix_t matrix, const bt_tiling_t *tiling,
               size_t index)
{
    bt_rect_t tile = pattern->tile;
    double column = tiling->first_column + fmod(index, tiling->columns);
    double row = tiling->first_row + floor(index / tiling->columns);
    return bt_matrix_multiply(
        matrix, bt_translation(tile.x + column * tile.width, tile.y + row * tile.height));
}

/* Stores the vertices of a contour of few lines, without repeats. Returns how many, or 0. */
static size_t
list_corners(const bt_contour_t *contour, const bt_matrix_t *matrix, bt_point_t corners[5])
{
    size_t count = 0;
    for (const bt_curve_t *curve = contour->curves; curve < contour->curves + contour->count;
         curve++) {
        if (curve->degree != 1 || curve->knots)
            return 0;
        for (size_t i = 0; i < curve->count; i++) {
            bt_point_t point =
                bt_matrix_apply(matrix, bt_xy(curve->points[i].x, curve->points[i].y));
            if (count > 0 && bt_distance(point, corners[count - 1]) <= BT_SAME_PLACE)
                continue;
            if (count == 5)
                return 0;
            corners[count++] = point;
        }
    }
    return count == 5 && bt_distance(corners[0], corners[4]) <= BT_SAME_PLACE ? 4 : count;
}

bool
bt_path_is_box(const bt_path_t *path, const bt_matrix_t *matrix, bt_box_t *box)
{
    bt_point_t corners[5];
    if (path->count != 1 || list_corners(path->contours, matrix, corners) != 4)
        return false;
    bool level = fabs(corners[0].y - corners[1].y) <= BT_SAME_PLACE;
    *box = BT_EMPTY_BOX;
    for (int i = 0; i < 4; i++, level = !level) {
        bt_point_t side = bt_sub(corners[(i + 1) % 4], corners[i]);
        if (!(fabs(level ? side.y : side.x) <= BT_SAME_PLACE))
            return false;
        bt_box_add(box, corners[i]);
    }
    return true;
}

const bt_shape_t *
bt_only_shape(const bt_group_t *content, bt_matrix_t *matrix)
{
    const bt_node_t *node = &content->node;
    while (node->kind == BT_NODE_GROUP) {
        const bt_group_t *group = (const bt_group_t *)node;
        if (group->clip || !group->first || group->first->next)
            return NULL;
        *matrix = bt_matrix_multiply(*matrix, group->transform);
        node = group->first;
    }
    return node->kind == BT_NODE_SHAPE ? (const bt_shape_t *)node : NULL;
}

typedef struct {
    double px;
    double reach;
} reach_t;

static batten_status_t
note_reach(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    reach_t *furthest = closure;
    const bt_style_t *style = node->kind == BT_NODE_SHAPE  ? ((const bt_shape_t *)node)->style
                              : node->kind == BT_NODE_TEXT ? ((const bt_text_t *)node)->style
                                                           : NULL;
    bt_pen_t pen;
    if (style && bt_pen_init(&pen, &style->stroke, place->matrix, furthest->px))
        furthest->reach = bt_max(furthest->reach, pen.reach);
    return BATTEN_OK;
}

/* The model's bounds leave out mitres and strokes that do not scale. */
bt_box_t
bt_painted_bounds(const bt_group_t *group, bt_matrix_t matrix, double px)
{
    reach_t furthest = {.px = px};
    bt_group_t children = {.first = group->first, .transform = BT_IDENTITY, .opacity = 1};
    bt_walk(&children, matrix, note_reach, &furthest);
    return bt_box_grow(bt_children_bounds(group, matrix, BT_BOUNDS_PAINTED), furthest.reach);
}

bt_box_t
bt_filtered_bounds(const bt_group_t *group, bt_matrix_t matrix, double px)
{
    bt_matrix_t inverse;
    if (!bt_matrix_invert(matrix, &inverse))
        return BT_EMPTY_BOX;
    double pixel = bt_matrix_stretch(inverse);
    bt_box_t painted = bt_box_grow(bt_painted_bounds(group, BT_IDENTITY, px * pixel), pixel);
    bt_box_t box = bt_filter_bounds(group->filter, painted);
    return bt_box_is_empty(box) ? BT_EMPTY_BOX : bt_matrix_box(matrix, bt_box_rect(box));
}

bt_rect_t
bt_page_rect(const bt_page_t *page)
{
    return (bt_rect_t){0, 0, bt_length_in(page->width, BT_UNIT_PX),
                       bt_length_in(page->height, BT_UNIT_PX)};
}
