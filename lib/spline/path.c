#include "spline/path.h"

#include "spline/knots.h"

#include <float.h>

static batten_status_t
copy_curve(bt_arena_t *arena, const bt_curve_t *curve, const bt_affine_t *map, bt_curve_t *copy)
{
    *copy = *curve;
    batten_status_t status = bt_curve_detach(arena, copy);
    for (size_t i = 0; !status && i < copy->count; i++)
        copy->points[i] = bt_affine_apply(map, copy->points[i]);
    return status;
}

batten_status_t
bt_contour_copy(bt_arena_t *arena, const bt_curve_t *const *curves, size_t count, bool closed,
                bt_matrix_t matrix, bt_contour_t *contour)
{
    *contour = (bt_contour_t){bt_arena_alloc(arena, count + 1, sizeof(bt_curve_t)), count, closed};
    batten_status_t status = contour->curves ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    bt_affine_t map = bt_affine_from_matrix(matrix);
    for (size_t i = 0; !status && i < count; i++)
        status = copy_curve(arena, curves[i], &map, &contour->curves[i]);
    if (status || !closed)
        return status;

    bt_point_t gap[] = {bt_curve_end(&contour->curves[count - 1]), bt_curve_start(contour->curves)};
    if (bt_distance(gap[0], gap[1]) <= 1e-9 * (1 + bt_norm(gap[0])))
        return BATTEN_OK;
    return bt_curve_from_points(arena, gap, 2, &contour->curves[contour->count++]);
}

batten_status_t
bt_path_from_curves(bt_arena_t *arena, const bt_curve_t *curves, size_t count, bool closed,
                    bt_path_t *path)
{
    bt_contour_t contour = {bt_arena_copy(arena, curves, count, sizeof *curves), count, closed};
    *path = (bt_path_t){bt_arena_copy(arena, &contour, 1, sizeof contour), 1};
    return contour.curves && path->contours ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_path_from_rect(bt_arena_t *arena, bt_rect_t rect, bt_path_t *path)
{
    double left = rect.x, right = left + rect.width, top = rect.y, bottom = top + rect.height;
    bt_point_t corners[] = {bt_xy(left, top), bt_xy(right, top), bt_xy(right, bottom),
                            bt_xy(left, bottom), bt_xy(left, top)};
    bt_curve_t curve;
    batten_status_t status = bt_curve_from_points(arena, corners, BT_COUNT(corners), &curve);
    return status ? status : bt_path_from_curves(arena, &curve, 1, true, path);
}

static batten_status_t
transform_contour(bt_arena_t *arena, const bt_affine_t *map, bt_contour_t *contour)
{
    contour->curves = bt_arena_copy(arena, contour->curves, contour->count, sizeof(bt_curve_t));
    batten_status_t status = contour->curves ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < contour->count; i++)
        status = bt_curve_transform(arena, &contour->curves[i], map, &contour->curves[i]);
    return status;
}

batten_status_t
bt_path_transform(bt_arena_t *arena, const bt_path_t *path, const bt_affine_t *map,
                  bt_path_t *result)
{
    *result = (bt_path_t){bt_arena_copy(arena, path->contours, path->count, sizeof(bt_contour_t)),
                          path->count};
    batten_status_t status = result->contours ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < result->count; i++)
        status = transform_contour(arena, map, &result->contours[i]);
    return status;
}

batten_status_t
bt_contour_reverse(bt_arena_t *arena, const bt_contour_t *contour, bt_contour_t *result)
{
    bt_contour_t given = *contour;
    *result = (bt_contour_t){bt_arena_alloc(arena, given.count, sizeof(bt_curve_t)), given.count,
                             given.closed};
    batten_status_t status = result->curves ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < given.count; i++)
        status = bt_curve_reverse(arena, &given.curves[given.count - 1 - i], &result->curves[i]);
    return status;
}

double
bt_contour_area(const bt_contour_t *contour)
{
    bt_point_t origin = bt_curve_start(contour->curves), last = {0};
    double area = 0;
    for (const bt_curve_t *curve = contour->curves; curve < contour->curves + contour->count;
         curve++) {
        size_t steps = (curve->count - 1) * (curve->degree > 1 ? 4 : 1);
        for (size_t i = 0; i <= steps; i++) {
            bt_point_t point = curve->degree > 1
                                   ? bt_curve_point_at_share(curve, (double)i / (double)steps)
                                   : curve->points[i];
            point = bt_sub(point, origin);
            area += bt_cross(last, point).z / 2;
            last = point;
        }
    }
    return area;
}

bt_box_t
bt_path_control_box(const bt_path_t *path)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < path->count; i++)
        bt_box_add_box(&box,
                       bt_curves_control_box(path->contours[i].curves, path->contours[i].count));
    return box;
}

void
bt_path_add_bounds(const bt_path_t *path, const bt_matrix_t *matrix, bt_box_t *box)
{
    for (size_t i = 0; i < path->count; i++)
        for (size_t j = 0; j < path->contours[i].count; j++)
            bt_curve_add_bounds(&path->contours[i].curves[j], matrix, box);
}

/* Moves the items of @array to the arena. */
static void *
take(bt_builder_t *builder, bt_array_t *array, size_t size)
{
    void *items = bt_arena_copy(builder->arena, array->items, array->count, size);
    builder->failed |= !items;
    array->count = 0;
    return items;
}

static void
end_chain(bt_builder_t *builder)
{
    if (builder->chain.count == 0)
        return;
    bt_curve_t curve = {.degree = builder->chain_degree, .count = builder->chain.count};
    curve.points = take(builder, &builder->chain, sizeof(bt_point_t));
    builder->failed |= !bt_array_append(&builder->curves, &curve, 1, sizeof curve);
}

static void
end_contour(bt_builder_t *builder, bool closed)
{
    end_chain(builder);
    if (builder->curves.count == 0)
        return;
    bt_contour_t contour = {.count = builder->curves.count, .closed = closed};
    contour.curves = take(builder, &builder->curves, sizeof(bt_curve_t));
    builder->failed |= !bt_array_append(&builder->contours, &contour, 1, sizeof contour);
}

/* @points are the @degree that follow the pen. */
static inline void
add_piece(bt_builder_t *builder, int degree, const bt_point_t *points)
{
    bt_array_t *chain = &builder->chain;
    if (degree != builder->chain_degree)
        end_chain(builder);
    builder->chain_degree = degree;

    if (chain->capacity - chain->count > 3 || bt_array_reserve(chain, 4, sizeof *points)) {
        bt_point_t *items = chain->items;
        if (chain->count == 0)
            items[chain->count++] = builder->current;
        for (int i = 0; i < degree; i++)
            items[chain->count++] = points[i];
    } else {
        builder->failed = true;
    }
    builder->current = points[degree - 1];
}

void
bt_builder_move(bt_builder_t *builder, bt_point_t to)
{
    end_contour(builder, false);
    builder->start = builder->current = to;
}

void
bt_builder_line(bt_builder_t *builder, bt_point_t to)
{
    add_piece(builder, 1, &to);
}

void
bt_builder_quadratic(bt_builder_t *builder, bt_point_t control, bt_point_t to)
{
    add_piece(builder, 2, (bt_point_t[]){control, to});
}

void
bt_builder_cubic(bt_builder_t *builder, bt_point_t first, bt_point_t second, bt_point_t to)
{
    add_piece(builder, 3, (bt_point_t[]){first, second, to});
}

void
bt_builder_arc(bt_builder_t *builder, const bt_arc_t *arc, bt_point_t to)
{
    bt_curve_t curve;
    if (bt_curve_from_arc(builder->arena, arc, &curve) != BATTEN_OK) {
        builder->failed = true;
        return;
    }
    curve.points[0] = builder->current;
    curve.points[curve.count - 1] = to;
    bt_builder_curve(builder, &curve);
}

void
bt_builder_curve(bt_builder_t *builder, const bt_curve_t *curve)
{
    end_chain(builder);
    if (builder->curves.count == 0)
        builder->start = bt_curve_start(curve);
    builder->current = bt_curve_end(curve);
    builder->failed |= !bt_array_append(&builder->curves, curve, 1, sizeof *curve);
}

/* Relative coordinates that should sum to nothing leave a gap of rounding errors. A line across it
 * would have an arbitrary direction, and spoil the join. */
void
bt_builder_close(bt_builder_t *builder)
{
    bool is_empty = builder->chain.count == 0 && builder->curves.count == 0;
    double rounding = 4096 * DBL_EPSILON * bt_norm(builder->start) + 1e-14;
    if (is_empty || bt_distance(builder->current, builder->start) > rounding)
        bt_builder_line(builder, builder->start);
    else if (builder->chain.count > 0)
        ((bt_point_t *)builder->chain.items)[builder->chain.count - 1] = builder->start;
    end_contour(builder, true);
    builder->current = builder->start;
}

batten_status_t
bt_builder_finish(bt_builder_t *builder, bt_path_t *path)
{
    bt_builder_move(builder, bt_xy(0, 0));
    path->count = builder->contours.count;
    path->contours = take(builder, &builder->contours, sizeof(bt_contour_t));
    return builder->failed ? BATTEN_ERROR_MEMORY : BATTEN_OK;
}

void
bt_builder_release(bt_builder_t *builder)
{
    bt_array_release(&builder->chain);
    bt_array_release(&builder->curves);
    bt_array_release(&builder->contours);
}

void
bt_builder_rect(bt_builder_t *builder, bt_rect_t rect)
{
    bt_builder_move(builder, bt_xy(rect.x, rect.y));
    bt_builder_line(builder, bt_xy(rect.x + rect.width, rect.y));
    bt_builder_line(builder, bt_xy(rect.x + rect.width, rect.y + rect.height));
    bt_builder_line(builder, bt_xy(rect.x, rect.y + rect.height));
    bt_builder_close(builder);
}
