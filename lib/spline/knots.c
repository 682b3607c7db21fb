#include "spline/knots.h"

#include <string.h>

/* Lengthens @made, a growing copy of @curve, by the point at @index and the knot that comes with
 * it. */
static void
copy_point(const bt_curve_t *curve, size_t index, bt_curve_t *made)
{
    size_t degree = (size_t)curve->degree;
    made->points[made->count] = curve->points[index];
    if (made->weights)
        made->weights[made->count] = curve->weights[index];
    made->knots[++made->count + degree] = bt_curve_knot(curve, index + degree + 1);
}

/* Sets point @to of @curve a fraction @t of the way from point @from to the next, in weighted
 * coordinates. The ends are exact. */
static void
blend(bt_curve_t *curve, size_t to, size_t from, double t)
{
    if (curve->weights) {
        double share = t * curve->weights[from + 1];
        curve->weights[to] = (1 - t) * curve->weights[from] + share;
        t = share / curve->weights[to];
    }
    curve->points[to] = bt_lerp(curve->points[from], curve->points[from + 1], t);
}

/* Boehm's insertion of @knot, which lies in the last span of @curve; there is room for it. */
static void
insert_in_last_span(bt_curve_t *curve, double knot)
{
    size_t degree = (size_t)curve->degree, last = curve->count - 1, repeats = 0;
    double *knots = curve->knots;
    for (size_t i = last + 1 - degree; i <= last + degree; i++)
        repeats += knots[i] == knot;
    if (repeats >= degree)
        return;

    blend(curve, last + 1, last - 1, 1);
    for (size_t i = last; i > last - degree; i--)
        blend(curve, i, i - 1, (knot - knots[i]) / (knots[i + degree] - knots[i]));
    memmove(&knots[last + 2], &knots[last + 1], (degree + 1) * sizeof *knots);
    knots[last + 1] = knot;
    curve->count++;
}

/* Copies the spans from @first to @last of @curve, inserting @knots on the way. Each goes in while
 * its span is the last, so the time is linear. */
static batten_status_t
copy_inserting(bt_arena_t *arena, const bt_curve_t *curve, size_t first, size_t last,
               const double *knots, size_t count, bt_curve_t *result)
{
    size_t degree = (size_t)curve->degree, next = first - degree;
    bt_curve_t made;
    if (bt_curve_alloc(arena, curve->degree, last + 1 - next + count, curve->weights, true, &made))
        return BATTEN_ERROR_MEMORY;

    made.count = 0;
    for (size_t i = 0; i <= degree; i++)
        made.knots[i] = bt_curve_knot(curve, next + i);
    while (next <= first)
        copy_point(curve, next++, &made);
    for (size_t i = 0; i < count; i++) {
        while (next <= last && made.knots[made.count] <= knots[i])
            copy_point(curve, next++, &made);
        insert_in_last_span(&made, knots[i]);
    }
    while (next <= last)
        copy_point(curve, next++, &made);
    *result = made;
    return BATTEN_OK;
}

batten_status_t
bt_curve_insert_knots(bt_arena_t *arena, const bt_curve_t *curve, const double *knots, size_t count,
                      bt_curve_t *result)
{
    return copy_inserting(arena, curve, (size_t)curve->degree, curve->count - 1, knots, count,
                          result);
}

/* Drops what lies outside @from..@to, both of which are knots repeated at least degree times. */
static void
cut_at_knots(bt_curve_t *curve, double from, double to)
{
    size_t degree = (size_t)curve->degree, first = bt_curve_find_span(curve, from) - degree;
    while (curve->knots[curve->count - 1] >= to)
        curve->count--;
    curve->count -= first;
    curve->points += first;
    curve->knots += first;
    if (curve->weights)
        curve->weights += first;
    curve->knots[0] = from;
    curve->knots[curve->count + degree] = to;
}

batten_status_t
bt_curve_trim(bt_arena_t *arena, const bt_curve_t *curve, double from, double to,
              bt_curve_t *result)
{
    from = bt_max(bt_curve_first_parameter(curve), from);
    to = bt_min(bt_curve_last_parameter(curve), to);
    if (!(from < to))
        return BATTEN_ERROR_ARGUMENT;

    size_t degree = (size_t)curve->degree;
    double ends[2 * BATTEN_MAX_DEGREE];
    for (size_t i = 0; i < 2 * degree; i++)
        ends[i] = i < degree ? from : to;
    batten_status_t status =
        copy_inserting(arena, curve, bt_curve_find_span(curve, from), bt_curve_find_span(curve, to),
                       ends, 2 * degree, result);
    if (!status)
        cut_at_knots(result, from, to);
    return status;
}

batten_status_t
bt_curve_clamp(bt_arena_t *arena, const bt_curve_t *curve, bt_curve_t *result)
{
    if (!curve->knots || !bt_curve_is_clamped(curve))
        return bt_curve_trim(arena, curve, -INFINITY, INFINITY, result);
    *result = *curve;
    return BATTEN_OK;
}

batten_status_t
bt_curve_to_bezier(bt_arena_t *arena, const bt_curve_t *curve, bt_curve_t *result)
{
    bt_curve_t clamped;
    bt_arena_t scratch = {0};
    if (bt_curve_clamp(arena, curve, &clamped))
        return BATTEN_ERROR_MEMORY;
    size_t degree = (size_t)clamped.degree, count = 0;
    double *knots = bt_arena_alloc(&scratch, clamped.count, degree * sizeof *knots);
    if (!knots)
        return BATTEN_ERROR_MEMORY;

    for (size_t i = degree + 1, repeats = 1; i < clamped.count; i++, repeats++) {
        if (clamped.knots[i] == clamped.knots[i + 1])
            continue;
        for (; repeats < degree; repeats++)
            knots[count++] = clamped.knots[i];
        repeats = 0;
    }
    batten_status_t status = bt_curve_insert_knots(arena, &clamped, knots, count, result);
    bt_arena_release(&scratch);
    return status;
}

/* Rounding must move neither end of the domain, nor a knot past one. */
static double
mirror_knot(double knot, double start, double end)
{
    if (knot <= start)
        return end + (start - knot);
    if (knot >= end)
        return start - (knot - end);
    return bt_clamp(start + (end - knot), start, end);
}

batten_status_t
bt_curve_reverse(bt_arena_t *arena, const bt_curve_t *curve, bt_curve_t *result)
{
    bt_curve_t made;
    size_t count = curve->count, last_knot = count + (size_t)curve->degree;
    if (bt_curve_alloc(arena, curve->degree, count, curve->weights, curve->knots, &made))
        return BATTEN_ERROR_MEMORY;

    for (size_t i = 0; i < count; i++)
        made.points[i] = curve->points[count - 1 - i];
    for (size_t i = 0; curve->weights && i < count; i++)
        made.weights[i] = curve->weights[count - 1 - i];
    for (size_t i = 0; curve->knots && i <= last_knot; i++)
        made.knots[i] = mirror_knot(curve->knots[last_knot - i], curve->knots[curve->degree],
                                    curve->knots[count]);
    *result = made;
    return BATTEN_OK;
}

batten_status_t
bt_curve_transform(bt_arena_t *arena, const bt_curve_t *curve, const bt_affine_t *map,
                   bt_curve_t *result)
{
    bt_point_t *points = bt_arena_alloc(arena, curve->count, sizeof *points);
    if (!points)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < curve->count; i++)
        points[i] = bt_affine_apply(map, curve->points[i]);
    *result = *curve;
    result->points = points;
    return BATTEN_OK;
}
