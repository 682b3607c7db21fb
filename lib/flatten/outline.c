#include "flatten/outline.h"

#define FARTHEST 1e150 /* products of coordinates stay finite */

void
bt_outline_begin(bt_outline_t *outline, bt_context_t *context, bt_box_t fence)
{
    outline->vertices.count = 0;
    outline->fence = fence;
    outline->context = context;
    outline->status = BATTEN_OK;
}

void
bt_outline_release(bt_outline_t *outline)
{
    bt_array_release(&outline->vertices);
}

batten_status_t
bt_outline_end(bt_outline_t *outline)
{
    if (outline->status)
        return outline->status;
    return bt_spend(outline->context, BT_ON_SEGMENTS, outline->vertices.count, 0);
}

static bool
grow(bt_outline_t *outline)
{
    if (!outline->status)
        outline->status =
            bt_check_limit(outline->context, BT_ON_SEGMENTS, outline->vertices.count, 0);
    if (!outline->status && !bt_array_reserve(&outline->vertices, 1, sizeof(bt_vertex_t)))
        outline->status = BATTEN_ERROR_MEMORY;
    return !outline->status;
}

static inline void
append(bt_outline_t *outline, bt_point_t point, bt_verb_t verb)
{
    bt_array_t *vertices = &outline->vertices;
    if (vertices->count < vertices->capacity || grow(outline))
        ((bt_vertex_t *)vertices->items)[vertices->count++] = (bt_vertex_t){point.x, point.y, verb};
}

static bt_point_t
pressed(const bt_box_t *box, bt_point_t point)
{
    return bt_xy(bt_clamp(point.x, box->low.x, box->high.x),
                 bt_clamp(point.y, box->low.y, box->high.y));
}

static bool
on_one_side(const bt_box_t *box, bt_vertex_t a, bt_vertex_t b, bt_point_t c)
{
    return (a.x == c.x && b.x == c.x && (c.x == box->low.x || c.x == box->high.x)) ||
           (a.y == c.y && b.y == c.y && (c.y == box->low.y || c.y == box->high.y));
}

/* Lines that follow each other along a side of the fence become one. */
static void
append_pressed(bt_outline_t *outline, bt_point_t point, bt_verb_t verb)
{
    const bt_vertex_t *vertices = bt_outline_vertices(outline);
    size_t count = outline->vertices.count;
    point = pressed(&outline->fence, point);
    if (count >= 2 &&
        (vertices[count - 1].verb == BT_VERB_LINE || vertices[count - 1].verb == BT_VERB_CHORD) &&
        on_one_side(&outline->fence, vertices[count - 2], vertices[count - 1], point))
        outline->vertices.count--;
    append(outline, point, verb);
}

typedef struct {
    double t;
    bt_point_t point;
} crossing_t;

/* Inserts, in order, the place where a line meets x = @side, or y = @side if that is @horizontal.
 * It is measured from the nearer end, which may be the only one with enough precision. */
static int
add_crossing(crossing_t *crossings, int count, bt_point_t from, bt_point_t to, double side,
             bool horizontal)
{
    double before = (horizontal ? from.y : from.x) - side,
           after = (horizontal ? to.y : to.x) - side;
    if ((before < 0) == (after < 0))
        return count;
    crossing_t crossing = {.t = before / (before - after)};
    crossing.point = crossing.t < 0.5
                         ? bt_add_scaled(from, bt_sub(to, from), crossing.t)
                         : bt_add_scaled(to, bt_sub(from, to), after / (after - before));
    *(horizontal ? &crossing.point.y : &crossing.point.x) = side;

    int place = count;
    for (; place > 0 && crossings[place - 1].t > crossing.t; place--)
        crossings[place] = crossings[place - 1];
    crossings[place] = crossing;
    return count + 1;
}

/* Pressing is linear between the lines that the fence's sides lie on, so it is enough to press the
 * points where those are crossed. */
static void
append_across_fence(bt_outline_t *outline, bt_point_t from, bt_point_t to, bt_verb_t verb)
{
    const bt_box_t *fence = &outline->fence,
                   finite = {{-FARTHEST, -FARTHEST, 0}, {FARTHEST, FARTHEST, 0}};
    from = pressed(&finite, from);
    to = pressed(&finite, to);

    crossing_t crossings[4];
    int count = add_crossing(crossings, 0, from, to, fence->low.x, false);
    count = add_crossing(crossings, count, from, to, fence->high.x, false);
    count = add_crossing(crossings, count, from, to, fence->low.y, true);
    count = add_crossing(crossings, count, from, to, fence->high.y, true);
    for (int i = 0; i < count; i++)
        append_pressed(outline, crossings[i].point, BT_VERB_LINE);
    append_pressed(outline, to, verb);
}

void
bt_outline_move(bt_outline_t *outline, bt_point_t to)
{
    outline->start = outline->pen = to;
    outline->pen_is_inside = bt_box_holds(&outline->fence, to);
    append(outline, pressed(&outline->fence, to), BT_VERB_MOVE);
}

void
bt_outline_line(bt_outline_t *outline, bt_point_t to, bt_verb_t verb)
{
    bool inside = bt_box_holds(&outline->fence, to);
    if (inside && outline->pen_is_inside)
        append(outline, to, verb);
    else
        append_across_fence(outline, outline->pen, to, verb);
    outline->pen = to;
    outline->pen_is_inside = inside;
}

void
bt_outline_close(bt_outline_t *outline)
{
    if (outline->pen.x != outline->start.x || outline->pen.y != outline->start.y)
        bt_outline_line(outline, outline->start, BT_VERB_LINE);
    if (outline->status)
        return;

    bt_vertex_t *last = (bt_vertex_t *)outline->vertices.items + outline->vertices.count - 1;
    if (last->verb == BT_VERB_LINE || last->verb == BT_VERB_CHORD)
        last->verb = BT_VERB_CLOSE;
    else
        append(outline, pressed(&outline->fence, outline->start), BT_VERB_CLOSE);
}

void
bt_outline_add_rect(bt_outline_t *outline, bt_rect_t rect, const bt_matrix_t *matrix)
{
    double right = rect.x + rect.width, bottom = rect.y + rect.height;
    bt_outline_move(outline, bt_matrix_apply(matrix, bt_xy(rect.x, rect.y)));
    bt_outline_line(outline, bt_matrix_apply(matrix, bt_xy(right, rect.y)), BT_VERB_LINE);
    bt_outline_line(outline, bt_matrix_apply(matrix, bt_xy(right, bottom)), BT_VERB_LINE);
    bt_outline_line(outline, bt_matrix_apply(matrix, bt_xy(rect.x, bottom)), BT_VERB_LINE);
    bt_outline_close(outline);
}

void
bt_outline_cubic(bt_outline_t *outline, const bt_point_t points[3])
{
    for (int i = 0; i < 3; i++)
        append(outline, points[i], BT_VERB_CUBIC);
    outline->pen = points[2];
    outline->pen_is_inside = true;
}
