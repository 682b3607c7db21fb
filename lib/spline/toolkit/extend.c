/* Carrying a curve on past its ends. */
#include "spline/toolkit/edit.h"

#include "base/error.h"
#include "spline/knots.h"
#include "spline/toolkit/measure.h"

enum {
    SEARCH_STEPS = 200
};

/* Makes @beyond the continuation of @span from its parameter 1 to 1 + @extra, by de Casteljau's
 * algorithm. Returns false if that has a weight that is not positive. */
static bool
extrapolate(const bt_span_t *span, double extra, bt_span_t *beyond)
{
    bt_span_t work = *span;
    *beyond = *span;
    beyond->start = span->end;
    beyond->end = span->end + extra * (span->end - span->start);
    for (int level = 0; level <= span->degree; level++) {
        int last = span->degree - level;
        beyond->points[level] = work.points[last];
        if (!span->rational)
            beyond->points[level].w = 1;
        if (!(beyond->points[level].w > 1e-6 * span->points[span->degree].w))
            return false;
        for (int i = 0; i < last; i++)
            work.points[i] = bt_weighted_lerp(work.points[i], work.points[i + 1], 1 + extra);
    }
    return true;
}

/* Finds the continuation of this @length by doubling and then by bisection. */
static bool
continue_span(const bt_span_t *span, double length, bt_span_t *beyond)
{
    double low = 0, high = INFINITY, extra = 1;
    for (int step = 0; step < SEARCH_STEPS; step++) {
        double found = extrapolate(span, extra, beyond) ? bt_span_length(beyond) : INFINITY;
        if (fabs(found - length) <= 1e-12 * length)
            return true;
        *(found < length ? &low : &high) = extra;
        extra = isinf(high) ? 2 * low : (low + high) / 2;
    }
    return extrapolate(span, low, beyond) && bt_span_length(beyond) > length * (1 - 1e-6);
}

static void
continue_straight(const bt_span_t *span, double length, bt_span_t *beyond)
{
    bt_point_t derivatives[2];
    bt_span_derivatives(span, 1, 1, derivatives);
    double speed = bt_span_is_at_rest(span, 1) ? bt_span_length(span) : bt_norm(derivatives[1]);
    bt_point_t end = bt_add_scaled(derivatives[0], bt_span_frame(span, 1).tangent, length);
    *beyond = (bt_span_t){.degree = 1,
                          .start = span->end,
                          .end = span->end + length / speed * (span->end - span->start),
                          .points = {bt_weighted(derivatives[0], 1), bt_weighted(end, 1)}};
}

/* Finds the last span that has any length. Returns false if the curve is a point. */
static bool
find_last_move(const bt_curve_t *curve, bt_span_t *span)
{
    span->start = INFINITY;
    while (span->start > bt_curve_first_parameter(curve)) {
        bt_curve_span(curve, bt_curve_find_span(curve, nextafter(span->start, -INFINITY)), span);
        if (bt_span_polygon_length(span) > 0)
            return true;
    }
    return false;
}

static batten_status_t
extend_end(bt_arena_t *arena, bt_curve_t *curve, double length, bool straight,
           batten_error_t *error)
{
    bt_span_t last, beyond;
    if (!find_last_move(curve, &last))
        return BATTEN_OK;
    if (bt_curve_trim(arena, curve, -INFINITY, last.end, curve))
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);
    if (straight)
        continue_straight(&last, length, &beyond);
    else if (!continue_span(&last, length, &beyond))
        return bt_error(error, BATTEN_ERROR_ARGUMENT,
                        "the end span of this rational curve does not reach so far; extend it in "
                        "shorter steps, or straight");

    bt_curve_t pieces[2] = {*curve};
    batten_status_t status = bt_curve_from_span(arena, &beyond, &pieces[1]);
    if (status == BATTEN_OK)
        status = bt_curve_concatenate(arena, pieces, 2, curve);
    for (int i = 0; i < last.degree && status == BATTEN_OK; i++)
        status = bt_curve_remove_knots(arena, curve, &last.end, 0, curve);
    return bt_error_plain(error, status);
}

static batten_status_t
extend_start(bt_arena_t *arena, bt_curve_t *curve, double length, bool straight,
             batten_error_t *error)
{
    double start = bt_curve_first_parameter(curve), end = bt_curve_last_parameter(curve);
    batten_status_t status = bt_error_plain(error, bt_curve_reverse(arena, curve, curve));
    if (status == BATTEN_OK)
        status = extend_end(arena, curve, length, straight, error);
    if (status != BATTEN_OK)
        return status;
    start -= bt_curve_last_parameter(curve) - end;
    status = bt_curve_reverse(arena, curve, curve);
    if (status == BATTEN_OK)
        status = bt_curve_set_domain(arena, curve, start, end, curve);
    return bt_error_plain(error, status);
}

batten_status_t
bt_curve_extend(bt_arena_t *arena, const bt_curve_t *curve, double before, double after,
                bool straight, bt_curve_t *result, batten_error_t *error)
{
    if (!(before >= 0 && after >= 0 && isfinite(before + after)))
        return bt_error(error, BATTEN_ERROR_ARGUMENT,
                        "a length to extend by must be finite and not negative");
    *result = *curve;
    batten_status_t status = BATTEN_OK;
    if (after > 0)
        status = extend_end(arena, result, after, straight, error);
    if (status == BATTEN_OK && before > 0)
        status = extend_start(arena, result, before, straight, error);
    return status;
}

batten_status_t
bt_curve_from_span(bt_arena_t *arena, const bt_span_t *span, bt_curve_t *curve)
{
    size_t count = (size_t)span->degree + 1;
    if (bt_curve_alloc(arena, span->degree, count, span->rational, true, curve))
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++) {
        curve->points[i] = bt_span_control_point(span, (int)i);
        if (span->rational)
            curve->weights[i] = span->points[i].w;
        curve->knots[i] = span->start;
        curve->knots[count + i] = span->end;
    }
    return BATTEN_OK;
}
