/* From a path of the model to an outline. */
#include "flatten/pen.h"
#include "spline/flatten.h"

enum {
    MOST_END_CHORDS = 10,
};

typedef struct {
    bt_outline_t *outline;
    const bt_tracing_t *tracing;
    const bt_pen_t *pen; /* that is to follow the chords, or NULL */
    double levers[2];    /* at the ends of the span: see lever_at() */
    const bt_span_t *piece;
    double reached; /* the piece's own parameter at the pen */
} tracer_t;

/* The direction in which @span leaves its start, or its end. */
static bt_point_t
tangent_from(const bt_span_t *span, bool end)
{
    bt_point_t tip = bt_span_control_point(span, end ? span->degree : 0), step = {0};
    for (int i = 1; i <= span->degree && fabs(step.x) + fabs(step.y) <= BT_SAME_PLACE; i++)
        step = bt_sub(bt_span_control_point(span, end ? span->degree - i : i), tip);
    return bt_normalize(step);
}

/* A cap or a corner takes its direction from the chord next to it. This is how far its edge moves
 * for each radian by which that is off. A span is NULL where the contour ends. */
static double
lever_at(const bt_pen_t *pen, const bt_span_t *before, const bt_span_t *after)
{
    if (!before || !after)
        return pen->stroke->cap == BT_CAP_ROUND ? 0 : pen->radius;
    if (pen->stroke->join == BT_JOIN_ROUND || (before->degree == 1 && after->degree == 1))
        return 0;
    double cos = -bt_dot(tangent_from(before, true), tangent_from(after, false));
    if (cos > 0.999)
        return 0;

    /* A mitre is 1 / cos(turn / 2) radii long. Near its limit, it may come or go altogether. */
    double limit = pen->stroke->join == BT_JOIN_MITER ? pen->stroke->miter_limit : 1;
    return pen->radius * bt_min(2 / (1 + cos + 1e-12), 4 * limit * limit);
}

/* Finds the points that halve the chord from @inner to an @end, again and again, until the lever
 * there moves by no more than about the tolerance. Returns how many. */
static int
approach_end(const tracer_t *tracer, double inner, bt_point_t point, int end,
             bt_point_t points[MOST_END_CHORDS])
{
    double allowed = 2 * tracer->tracing->tolerance / tracer->levers[end];
    if (!(allowed < 1))
        return 0;
    bt_point_t tip = bt_span_control_point(tracer->piece, end * tracer->piece->degree);
    bt_point_t tangent = tangent_from(tracer->piece, end);
    int count = 0;
    while (count < MOST_END_CHORDS &&
           bt_distance(bt_normalize(bt_sub(point, tip)), tangent) > allowed) {
        inner = (inner + end) / 2;
        points[count++] = point = bt_span_point(tracer->piece, inner);
    }
    return count;
}

static void
add_end_chords(const tracer_t *tracer, bt_point_t to, double t)
{
    bt_outline_t *outline = tracer->outline;
    bt_point_t points[MOST_END_CHORDS];
    double from = tracer->reached;
    int count = from == 0 ? approach_end(tracer, t, to, 0, points) : 0;
    if (count > 0)
        from = t / 2;
    while (count > 0)
        bt_outline_line(outline, points[--count], BT_VERB_CHORD);
    count = t == 1 ? approach_end(tracer, from, outline->pen, 1, points) : 0;
    for (int i = 0; i < count; i++)
        bt_outline_line(outline, points[i], BT_VERB_CHORD);
}

static batten_status_t
add_chord(void *closure, bt_point_t to, double t)
{
    tracer_t *tracer = closure;
    if (tracer->pen && (tracer->reached == 0 || t == 1))
        add_end_chords(tracer, to, t);
    tracer->reached = t;
    bt_outline_line(tracer->outline, to, t < 1 ? BT_VERB_CHORD : BT_VERB_LINE);
    return tracer->outline->status;
}

static batten_status_t
add_cubic(void *closure, const bt_point_t points[4])
{
    bt_outline_t *outline = closure;
    bt_outline_cubic(outline, points + 1);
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

static bool
is_polyline(const bt_contour_t *contour)
{
    for (size_t i = 0; i < contour->count; i++)
        if (contour->curves[i].degree != 1 || contour->curves[i].knots)
            return false;
    return true;
}

static void
add_polyline(bt_outline_t *outline, const bt_contour_t *contour, const bt_matrix_t *matrix)
{
    for (const bt_curve_t *curve = contour->curves; curve < contour->curves + contour->count;
         curve++) {
        reach_start(outline, on_device(matrix, curve->points[0]), curve == contour->curves);
        for (size_t i = 1; i < curve->count; i++)
            bt_outline_line(outline, on_device(matrix, curve->points[i]), BT_VERB_LINE);
    }
}

/* Walks the spans of a contour, on the device. */
typedef struct {
    const bt_curve_t *curve, *end;
    size_t cursor;
} spans_t;

/* Returns @span, or NULL after the last. */
static bt_span_t *
next_span(spans_t *spans, const bt_matrix_t *matrix, bt_span_t *span)
{
    for (; spans->curve < spans->end; spans->curve++, spans->cursor = 0) {
        if (bt_curve_next_span(spans->curve, &spans->cursor, span)) {
            bt_span_to_device(span, matrix);
            return span;
        }
    }
    return NULL;
}

/* The lever where a contour starts and ends; @first is its first span. */
static double
outer_lever(const tracer_t *tracer, const bt_contour_t *contour, const bt_span_t *first)
{
    if (!contour->closed)
        return lever_at(tracer->pen, NULL, NULL);
    const bt_curve_t *curve = &contour->curves[contour->count - 1];
    bt_span_t last;
    bt_curve_span(curve, bt_curve_find_span(curve, bt_curve_last_parameter(curve)), &last);
    bt_span_to_device(&last, &tracer->tracing->matrix);
    return lever_at(tracer->pen, &last, first);
}

static void
add_spans(tracer_t *tracer, const bt_contour_t *contour)
{
    bt_outline_t *outline = tracer->outline;
    const bt_tracing_t *tracing = tracer->tracing;
    spans_t spans = {contour->curves, contour->curves + contour->count, 0};
    bt_span_t room[2], *span = next_span(&spans, &tracing->matrix, room);
    double outer = tracer->pen && span ? outer_lever(tracer, contour, span) : 0;
    tracer->levers[1] = outer;
    for (size_t i = 0; span && !outline->status; i++) {
        bt_span_t *next = next_span(&spans, &tracing->matrix, &room[(i + 1) % 2]);
        tracer->levers[0] = tracer->levers[1];
        tracer->levers[1] = tracer->pen && next ? lever_at(tracer->pen, span, next) : outer;
        reach_start(outline, bt_span_control_point(span, 0), i == 0);
        batten_status_t status = span->degree == 1
                                     ? add_piece(tracer, span, true)
                                     : bt_clip_span(&tracing->window, span, add_piece, tracer);
        if (status)
            outline->status = status;
        span = next;
    }
}

void
bt_outline_add_path(bt_outline_t *outline, const bt_path_t *path, const bt_tracing_t *tracing,
                    const bt_pen_t *pen)
{
    if (pen && pen->period > 0) {
        bt_outline_add_dashes(outline, path, tracing, pen);
        return;
    }
    tracer_t tracer = {
        .outline = outline, .tracing = tracing, .pen = tracing->flatten ? pen : NULL};
    for (size_t i = 0; i < path->count && !outline->status; i++) {
        const bt_contour_t *contour = &path->contours[i];
        if (is_polyline(contour))
            add_polyline(outline, contour, &tracing->matrix);
        else
            add_spans(&tracer, contour);
        if (contour->count > 0 && (contour->closed || !pen))
            bt_outline_close(outline);
    }
}
