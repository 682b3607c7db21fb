/* The raw offset: every point moved along its normal. */
#include "planar/offset.h"

#include "base/error.h"
#include "spline/recognize.h"
#include "spline/toolkit/edit.h"
#include "spline/toolkit/measure.h"
#include "spline/toolkit/squares.h"

enum {
    CUSP_SAMPLES = 8, /* for each degree */
    BISECTIONS = 52,
};

typedef struct {
    bt_arena_t *arena;
    const bt_offset_t *offset;
    bt_array_t *pieces;
    batten_error_t *error;
    bt_span_t span;           /* that is being offset; it has no cusp inside */
    size_t first_piece;       /* of this chain */
    batten_frame_t departure; /* at the start of the chain */
    batten_frame_t arrival;   /* at the end of the span before */
    double excess;            /* for bt_check_growth() */
} offsetting_t;

static bt_point_t
sideways(const bt_offset_t *offset, bt_point_t tangent)
{
    return bt_scale(bt_normalize(bt_cross(offset->axis, tangent)), offset->distance);
}

static bt_point_t
offset_point(const void *closure, double t)
{
    const offsetting_t *work = closure;
    batten_frame_t frame = bt_span_frame(&work->span, t);
    return bt_add(frame.point, sideways(work->offset, frame.tangent));
}

/* The derivative of offset_point(), by that of a unit vector u / |u|, with u = axis x C'. */
static bt_point_t
offset_velocity(const offsetting_t *work, double t)
{
    bt_point_t d[3];
    bt_span_derivatives(&work->span, t, 2, d);
    bt_point_t side = bt_cross(work->offset->axis, d[1]), rate = bt_cross(work->offset->axis, d[2]);
    bt_point_t unit = bt_normalize(side);
    return bt_add_scaled(d[1], bt_add_scaled(rate, unit, -bt_dot(rate, unit)),
                         work->offset->distance / bt_norm(side));
}

static bt_offset_piece_t *
last_piece(const offsetting_t *work)
{
    return (bt_offset_piece_t *)work->pieces->items + work->pieces->count - 1;
}

static batten_status_t
add_piece(offsetting_t *work, bt_offset_piece_t piece)
{
    if (work->pieces->count > work->first_piece)
        piece.curve.points[0] = bt_curve_end(&last_piece(work)->curve);
    if (bt_curve_set_domain(work->arena, &piece.curve, 0, 1, &piece.curve) ||
        !bt_array_append(work->pieces, &piece, 1, sizeof piece))
        return bt_error_plain(work->error, BATTEN_ERROR_MEMORY);
    return BATTEN_OK;
}

/* Swings round the corner before @departure, unless the two offsets all but meet. */
static batten_status_t
add_corner(offsetting_t *work, const batten_frame_t *departure)
{
    const bt_offset_t *offset = work->offset;
    bt_point_t from = sideways(offset, work->arrival.tangent);
    bt_point_t to = sideways(offset, departure->tangent);
    if (bt_distance(from, to) <= bt_min(offset->tolerance / 16, 1e-4 * fabs(offset->distance)))
        return BATTEN_OK;

    double sweep = atan2(bt_dot(bt_cross(from, to), offset->axis), bt_dot(from, to));
    /* Where the chain turns right back, the way round is in front of it. */
    if (fabs(sweep) > M_PI - 1e-7)
        sweep = copysign(M_PI, -offset->distance);
    bt_arc_t arc = {departure->point, from, bt_cross(offset->axis, from), 0, sweep};
    bt_offset_piece_t piece = {.is_exact = true, .is_inner = sweep * offset->distance > 0};
    if (bt_curve_from_arc(work->arena, &arc, &piece.curve))
        return bt_error_plain(work->error, BATTEN_ERROR_MEMORY);
    return add_piece(work, piece);
}

/* A line is moved, and a circle about the axis is scaled. Returns false for anything else. */
static bool
offset_exactly(const offsetting_t *work, bt_span_t *moved)
{
    const bt_span_t *span = &work->span;
    bt_arc_t arc;
    bt_form_t form = bt_span_recognize(span, 0, &arc);
    bt_point_t start = bt_span_control_point(span, 0);
    *moved = *span;
    if (form == BT_FORM_LINE) {
        bt_point_t end = bt_span_control_point(span, span->degree);
        bt_point_t shift = sideways(work->offset, bt_sub(end, start));
        *moved =
            (bt_span_t){1,
                        false,
                        span->start,
                        span->end,
                        {bt_weighted(bt_add(start, shift), 1), bt_weighted(bt_add(end, shift), 1)}};
        return true;
    }
    if (form != BT_FORM_CIRCLE)
        return false;
    double facing = bt_dot(bt_normalize(bt_cross(arc.x_axis, arc.y_axis)), work->offset->axis);
    double scale = 1 - facing * work->offset->distance / bt_norm(arc.x_axis);
    for (int i = 0; i <= span->degree; i++)
        moved->points[i] = bt_weighted(
            bt_add_scaled(arc.center, bt_sub(bt_span_control_point(span, i), arc.center), scale),
            span->points[i].w);
    return fabs(facing) > 1 - 1e-14;
}

static batten_status_t
offset_by_fitting(offsetting_t *work, bt_curve_t *curve)
{
    const bt_sample_t ends[2] = {{offset_point(work, 0), 0, .t = 0},
                                 {offset_point(work, 1), 1, .t = 1}};
    const bt_point_t tangents[2] = {offset_velocity(work, 0), offset_velocity(work, 1)};
    bool moving = !bt_span_is_at_rest(&work->span, 0) && !bt_span_is_at_rest(&work->span, 1) &&
                  bt_is_finite(tangents[0]) && bt_is_finite(tangents[1]);
    bt_squares_t problem = {.point = offset_point,
                            .closure = work,
                            .samples = ends,
                            .sample_count = 2,
                            .degree = 3,
                            .tolerance = work->offset->tolerance,
                            .tangents = moving ? tangents : NULL};
    batten_status_t status = bt_least_squares(work->arena, &problem, curve, work->error);
    return status ? status : bt_check_growth(&work->excess, &problem, curve, work->error);
}

static batten_status_t
add_part(offsetting_t *work, const bt_span_t *span, double from, double to)
{
    bt_span_part(span, from, to, &work->span);
    if (bt_span_polygon_length(&work->span) <= 1e-14 * bt_norm(bt_span_control_point(span, 0)))
        return BATTEN_OK;
    work->span.start = 0;
    work->span.end = 1;

    batten_status_t status = BATTEN_OK;
    batten_frame_t departure = bt_span_frame(&work->span, 0);
    if (work->pieces->count > work->first_piece)
        status = add_corner(work, &departure);
    else
        work->departure = departure;
    work->arrival = bt_span_frame(&work->span, 1);
    if (status != BATTEN_OK)
        return status;

    bt_span_t moved;
    bt_offset_piece_t piece = {.is_exact = offset_exactly(work, &moved)};
    if (piece.is_exact)
        status = bt_error_plain(work->error, bt_curve_from_span(work->arena, &moved, &piece.curve));
    else
        status = offset_by_fitting(work, &piece.curve);
    return status == BATTEN_OK ? add_piece(work, piece) : status;
}

static bool
is_slowing(const bt_span_t *span, double t)
{
    bt_point_t d[3];
    bt_span_derivatives(span, t, 2, d);
    return bt_dot(d[1], d[2]) < 0;
}

static double
slowest_between(const bt_span_t *span, double low, double high)
{
    for (int i = 0; i < BISECTIONS; i++)
        *(is_slowing(span, (low + high) / 2) ? &low : &high) = (low + high) / 2;
    return high;
}

/* The normal flips at a cusp, so a span is cut there and the cusp passed as a corner. */
static batten_status_t
add_span(offsetting_t *work, const bt_span_t *span)
{
    int samples = span->degree > 1 ? CUSP_SAMPLES * span->degree : 0;
    double from = 0;
    for (int i = 0; i < samples; i++) {
        double low = (double)i / samples, high = (double)(i + 1) / samples;
        if (!is_slowing(span, low) || is_slowing(span, high))
            continue;
        double cusp = slowest_between(span, low, high);
        if (cusp < from + 1e-4 || cusp > 1 - 1e-4 || !bt_span_is_at_rest(span, cusp))
            continue;
        batten_status_t status = add_part(work, span, from, cusp);
        if (status != BATTEN_OK)
            return status;
        from = cusp;
    }
    return add_part(work, span, from, 1);
}

batten_status_t
bt_offset_raw(bt_arena_t *arena, const bt_offset_t *offset, bt_array_t *pieces,
              batten_error_t *error)
{
    if (!isfinite(offset->distance))
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "the distance must be a finite number");
    offsetting_t work = {arena, offset, pieces, error, .first_piece = pieces->count};
    batten_status_t status = bt_check_tolerance(offset->tolerance, error);
    bt_span_t span;
    for (size_t i = 0; i < offset->count; i++)
        for (size_t cursor = 0;
             status == BATTEN_OK && bt_curve_next_span(&offset->curves[i], &cursor, &span);)
            status = add_span(&work, &span);
    if (status != BATTEN_OK || !offset->closed || pieces->count == work.first_piece)
        return status;

    status = add_corner(&work, &work.departure);
    bt_curve_t *last = &last_piece(&work)->curve;
    last->points[last->count - 1] =
        ((bt_offset_piece_t *)pieces->items)[work.first_piece].curve.points[0];
    return status;
}

static batten_status_t
concatenate_pieces(bt_arena_t *arena, bt_arena_t *scratch, const bt_array_t *pieces,
                   bt_curve_t *result)
{
    bt_curve_t *curves = bt_arena_alloc(scratch, pieces->count, sizeof *curves);
    if (!curves)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < pieces->count; i++)
        curves[i] = ((const bt_offset_piece_t *)pieces->items)[i].curve;
    return bt_curve_concatenate(arena, curves, pieces->count, result);
}

batten_status_t
bt_curve_offset(bt_arena_t *arena, const bt_curve_t *curve, bt_point_t axis, double distance,
                double tolerance, bt_curve_t *result, batten_error_t *error)
{
    bt_arena_t scratch = {0};
    bt_array_t pieces = {0};
    bt_offset_t offset = {curve, 1, false, axis, distance, tolerance};
    batten_status_t status = bt_offset_raw(&scratch, &offset, &pieces, error);
    if (status == BATTEN_OK && pieces.count == 0)
        status = bt_error(error, BATTEN_ERROR_ARGUMENT, "a curve of no length has no offset");
    if (status == BATTEN_OK)
        status = bt_error_plain(error, concatenate_pieces(arena, &scratch, &pieces, result));
    bt_array_release(&pieces);
    bt_arena_release(&scratch);
    return status;
}
