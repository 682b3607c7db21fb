/* Colours follow the parameter, so unlike an outline's chords these must keep the pace of the curve
 * as well as its shape. */
#include "diffusion/chords.h"

#include "diffusion/arc_table.h"
#include "flatten/clip.h"

#define TOLERANCE 0.04 /* in samples, for the control points; the curve itself is nearer */
#define NUDGE_X 1.0e-6 /* keeps round coordinates off the samples */
#define NUDGE_Y 1.7e-6

enum {
    MOST_HALVINGS = 60,
    CHORD_COST = 2,  /* in segments */
    MARK_STEPS = 50, /* of work, for each mark on a table */
};

typedef struct {
    bt_context_t *context;
    bt_array_t *chords;
    bt_matrix_t matrix;
    bt_box_t window, reach;
    const bt_diffusion_curve_t *curve;
    bt_arc_table_t table;
    double crossings;
} tracer_t;

bt_matrix_t
bt_grid_matrix(const bt_sample_grid_t *grid)
{
    return bt_matrix_between(grid->area, (bt_rect_t){-0.5, -0.5, grid->width, grid->height});
}

/* A span is the image of its control points under the same blending that makes a line of evenly
 * spaced ones. Uneven weights shift a point along the chord by less than their spread. */
static bool
is_even_line(const bt_span_t *span)
{
    bt_point_t from = bt_span_control_point(span, 0);
    bt_point_t to = bt_span_control_point(span, span->degree);
    double spread = 0;
    for (int i = 1; i <= span->degree; i++) {
        bt_point_t even = bt_lerp(from, to, (double)i / span->degree);
        bt_point_t gap = bt_sub(bt_span_control_point(span, i), even);
        if (bt_dot(gap, gap) > TOLERANCE * TOLERANCE)
            return false;
        spread = bt_max(spread, fabs(span->points[i].w / span->points[0].w - 1));
    }
    return spread == 0 || spread * bt_distance(from, to) < 4 * TOLERANCE;
}

/* Every crossing is remembered until it is painted, as a pixel would be. */
static batten_status_t
add_chord(tracer_t *tracer, const bt_color_chord_t *chord)
{
    const double size[2] = {tracer->window.high.x, tracer->window.high.y};
    for (int axis = 0; axis < 2; axis++)
        tracer->crossings += fabs(bt_clamp(chord->ends[1][axis], 0, size[axis]) -
                                  bt_clamp(chord->ends[0][axis], 0, size[axis]));
    if (!bt_array_append(tracer->chords, chord, 1, sizeof *chord))
        return BATTEN_ERROR_MEMORY;
    return bt_check_limit(tracer->context, BT_ON_AREA, tracer->crossings, 0);
}

/* @span runs from position span->start to span->end of the table. */
static batten_status_t
trace_span(tracer_t *tracer, const bt_span_t *span, int halvings)
{
    bt_box_t hull = bt_span_hull(span);
    batten_status_t status = bt_spend(tracer->context, BT_ON_SEGMENTS, CHORD_COST, 0);
    if (status || !bt_box_meets(&tracer->window, &hull) || halvings > MOST_HALVINGS)
        return status;

    if (!bt_box_holds_box(&tracer->reach, &hull) || !is_even_line(span)) {
        bt_span_t left, right;
        bt_span_split(span, 0.5, &left, &right);
        status = trace_span(tracer, &left, halvings + 1);
        return status ? status : trace_span(tracer, &right, halvings + 1);
    }

    bt_point_t from = bt_span_control_point(span, 0);
    bt_point_t to = bt_span_control_point(span, span->degree);
    if (!bt_is_finite(from) || !bt_is_finite(to) || bt_same_point(from, to))
        return BATTEN_OK;
    bt_color_chord_t chord = {
        {{from.x + NUDGE_X, from.y + NUDGE_Y}, {to.x + NUDGE_X, to.y + NUDGE_Y}},
        {bt_arc_table_offset(&tracer->table, span->start),
         bt_arc_table_offset(&tracer->table, span->end)},
        tracer->curve,
    };
    return add_chord(tracer, &chord);
}

/* Colour would leak through the smallest gap, even one of rounding. */
static batten_status_t
bridge(tracer_t *tracer, bt_point_t from, bt_point_t to, double position)
{
    if (bt_same_point(from, to))
        return BATTEN_OK;
    bt_span_t line = {1, false, position, position, {bt_weighted(from, 1), bt_weighted(to, 1)}};
    return trace_span(tracer, &line, 0);
}

static batten_status_t
trace_contour(tracer_t *tracer, const bt_contour_t *contour)
{
    batten_status_t status = BATTEN_OK;
    bt_point_t start = {0}, pen = {0};
    double position = 0;
    for (size_t i = 0; i < contour->count; i++) {
        bt_span_t span;
        for (size_t at = 0; !status && bt_curve_next_span(&contour->curves[i], &at, &span);) {
            bt_span_to_device(&span, &tracer->matrix);
            span.start = position;
            span.end = ++position;
            bt_point_t first = bt_span_control_point(&span, 0);
            if (span.start == 0)
                start = pen = first;
            status = bridge(tracer, pen, first, span.start);
            if (!status)
                status = trace_span(tracer, &span, 0);
            pen = bt_span_control_point(&span, span.degree);
        }
    }
    return status || !contour->closed ? status : bridge(tracer, pen, start, position);
}

static bool
varies(const bt_diffusion_curve_t *curve)
{
    for (int kind = 0; kind < BT_RAMP_COUNT; kind++)
        if (curve->ramps[kind].count > 1)
            return true;
    return false;
}

batten_status_t
bt_find_chords(bt_context_t *context, const bt_diffusion_t *diffusion, const bt_sample_grid_t *grid,
               bt_array_t *chords, double *crossings)
{
    bt_box_t window = {bt_xy(-1, -1), bt_xy(grid->width, grid->height)};
    tracer_t tracer = {context, chords, bt_grid_matrix(grid), window,
                       .reach = bt_box_grow(window, BT_CLIP_MARGIN)};
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < diffusion->count; i++) {
        tracer.curve = &diffusion->curves[i];
        status = bt_arc_table_measure(&tracer.table, &tracer.curve->contour,
                                      !tracer.curve->by_spans && varies(tracer.curve));
        if (!status)
            status =
                bt_spend(context, BT_ON_WORK, MARK_STEPS * (double)tracer.table.marks.count, 0);
        if (!status)
            status = trace_contour(&tracer, &tracer.curve->contour);
    }
    bt_arc_table_release(&tracer.table);
    *crossings = tracer.crossings;
    return status;
}
