#include "flatten/outline.h"

#include "flatten/flatten.h"

#define FARTHEST 1e150 /* products of coordinates stay finite */

enum {
    MOST_END_CHORDS = 10,
};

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
    return bt_spend(outline->context, BT_LIMIT_SEGMENTS, outline->vertices.count, 0);
}

bt_box_t
bt_outline_bounds(const bt_outline_t *outline)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < outline->vertices.count; i++)
        bt_box_add(&box, bt_vertex_point(bt_outline_vertices(outline)[i]));
    return box;
}

static bool
grow(bt_outline_t *outline)
{
    if (!outline->status)
        outline->status =
            bt_check_limit(outline->context, BT_LIMIT_SEGMENTS, outline->vertices.count, 0);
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

typedef struct {
    bt_outline_t *outline;
    const bt_tracing_t *tracing;
    const bt_span_t *piece;
    double reached; /* the piece's own parameter at the pen */
} tracer_t;

/* A cap or a corner takes its direction from the last chord before it. This finds the points that
 * halve that chord, from @inner towards @end, until the pen's edge is turned by no more than the
 * tolerance. Returns how many. */
static int
approach_end(const tracer_t *tracer, double inner, double end, bt_point_t points[MOST_END_CHORDS])
{
    bt_point_t tip = bt_span_point(tracer->piece, end);
    bt_point_t chord = bt_normalize(bt_sub(bt_span_point(tracer->piece, inner), tip));
    int count = 0;
    while (count < MOST_END_CHORDS) {
        inner = (inner + end) / 2;
        points[count] = bt_span_point(tracer->piece, inner);
        bt_point_t half = bt_normalize(bt_sub(points[count], tip));
        if (bt_distance(chord, half) * tracer->tracing->radius <= tracer->tracing->tolerance)
            break;
        chord = half;
        count++;
    }
    return count;
}

static void
add_end_chords(const tracer_t *tracer, double from, double to)
{
    bt_point_t points[MOST_END_CHORDS];
    if (from == 0)
        for (int i = approach_end(tracer, to, 0, points) - 1; i >= 0; i--)
            bt_outline_line(tracer->outline, points[i], BT_VERB_CHORD);
    if (to == 1)
        for (int i = 0, count = approach_end(tracer, from, 1, points); i < count; i++)
            bt_outline_line(tracer->outline, points[i], BT_VERB_CHORD);
}

static batten_status_t
add_chord(void *closure, bt_point_t to, double t)
{
    tracer_t *tracer = closure;
    /* Under a thin pen the turn of a cap cannot be seen. */
    if (tracer->tracing->radius > 10 * tracer->tracing->tolerance)
        add_end_chords(tracer, tracer->reached, t);
    tracer->reached = t;
    bt_outline_line(tracer->outline, to, t < 1 ? BT_VERB_CHORD : BT_VERB_LINE);
    return tracer->outline->status;
}

static batten_status_t
add_cubic(void *closure, const bt_point_t points[4])
{
    bt_outline_t *outline = closure;
    for (int i = 1; i < 4; i++)
        append(outline, points[i], BT_VERB_CUBIC);
    outline->pen = points[3];
    outline->pen_is_inside = true;
    return outline->status;
}

/* A hidden piece and its chord lie to the same side of the window, so either will do. */
static batten_status_t
add_piece(void *closure, const bt_span_t *piece, bool visible)
{
    tracer_t *tracer = closure;
    if (!visible || piece->degree == 1) {
        bt_outline_line(tracer->outline, bt_span_control_point(piece, piece->degree), BT_VERB_LINE);
        return tracer->outline->status;
    }
    if (!tracer->tracing->flatten)
        return bt_span_to_cubics(piece, tracer->tracing->tolerance, add_cubic, tracer->outline);
    tracer->piece = piece;
    tracer->reached = 0;
    return bt_flatten_span(piece, tracer->tracing->tolerance, add_chord, tracer);
}

static bt_point_t
on_device(const bt_matrix_t *matrix, bt_point_t point)
{
    return bt_matrix_apply(matrix, bt_xy(point.x, point.y));
}

static void
reach_start(bt_outline_t *outline, bt_point_t start, bool is_first)
{
    if (is_first)
        bt_outline_move(outline, start);
    else if (fabs(start.x - outline->pen.x) + fabs(start.y - outline->pen.y) > BT_SAME_PLACE)
        bt_outline_line(outline, start, BT_VERB_LINE);
}

static void
add_curve(tracer_t *tracer, const bt_curve_t *curve, bool is_first)
{
    bt_outline_t *outline = tracer->outline;
    const bt_matrix_t *matrix = &tracer->tracing->matrix;
    if (curve->degree == 1 && !curve->knots) {
        reach_start(outline, on_device(matrix, curve->points[0]), is_first);
        for (size_t i = 1; i < curve->count; i++)
            bt_outline_line(outline, on_device(matrix, curve->points[i]), BT_VERB_LINE);
        return;
    }

    bt_span_t span;
    for (size_t cursor = 0; !outline->status && bt_curve_next_span(curve, &cursor, &span);) {
        bt_span_to_device(&span, matrix);
        reach_start(outline, bt_span_control_point(&span, 0), is_first);
        is_first = false;
        batten_status_t status = bt_clip_span(&tracer->tracing->window, &span, add_piece, tracer);
        if (status)
            outline->status = status;
    }
}

static void
add_path(bt_outline_t *outline, const bt_path_t *path, const bt_tracing_t *tracing, bool close_all)
{
    tracer_t tracer = {.outline = outline, .tracing = tracing};
    for (size_t i = 0; i < path->count && !outline->status; i++) {
        const bt_contour_t *contour = &path->contours[i];
        for (size_t j = 0; j < contour->count; j++)
            add_curve(&tracer, &contour->curves[j], j == 0);
        if (contour->count > 0 && (contour->closed || close_all))
            bt_outline_close(outline);
    }
}

void
bt_outline_add_fill(bt_outline_t *outline, const bt_path_t *path, const bt_tracing_t *tracing)
{
    add_path(outline, path, tracing, true);
}

void
bt_outline_add_line(bt_outline_t *outline, const bt_path_t *path, const bt_tracing_t *tracing)
{
    add_path(outline, path, tracing, false);
}
