/* Knot removal, after Piegl and Tiller, The NURBS Book, section 5.4. */
#include "spline/toolkit/edit.h"

#include "spline/knots.h"
#include "spline/span.h"

#include <float.h>
#include <string.h>

/* A clamped curve that is being thinned in place. */
typedef struct {
    size_t degree, count;
    bt_weighted_t *points; /* about @origin */
    double *knots;
    double *errors; /* how far the part from each knot to the next may have moved so far */
    bt_point_t origin;
    double radius;       /* of the points about the origin */
    double least_weight; /* or 0 if the curve is not rational */
} thinning_t;

/* The most that the curve moves if a control point changes from @a to @b. */
static double
movement(const thinning_t *work, bt_weighted_t a, bt_weighted_t b)
{
    double shift = bt_norm((bt_point_t){a.x - b.x, a.y - b.y, a.z - b.z});
    if (work->least_weight == 0)
        return shift;
    return (shift + work->radius * fabs(a.w - b.w)) / work->least_weight;
}

/* Undoes the insertion of the knot at @index, the last of @repeats, from both sides. The points
 * from index - degree on go to @solved, which starts with the one before. Returns the one old point
 * that is left over, and stores how far it is from where the others would put it. */
static size_t
undo_insertion(const thinning_t *work, size_t index, size_t repeats, bt_weighted_t *solved,
               double *gap)
{
    size_t first = index - work->degree, count = work->degree - repeats + 1, middle = 0;
    const double *knots = &work->knots[first];
    const bt_weighted_t *points = &work->points[first];
    double shares[BATTEN_MAX_DEGREE] = {0};
    for (size_t i = 0; i < count; i++)
        shares[i] = (work->knots[index] - knots[i]) / (knots[i + work->degree + 1] - knots[i]);

    solved[0] = points[-1];
    solved[count] = points[count];
    for (; middle + 1 < count && shares[middle] >= 0.5; middle++)
        solved[middle + 1] = bt_weighted_lerp(solved[middle], points[middle], 1 / shares[middle]);
    for (size_t i = count - 1; i > middle; i--)
        solved[i] = bt_weighted_lerp(solved[i + 1], points[i], 1 / (1 - shares[i]));
    *gap = movement(work, points[middle],
                    bt_weighted_lerp(solved[middle], solved[middle + 1], shares[middle]));
    for (size_t i = 1; i < count; i++)
        if (!(solved[i].w >= work->least_weight / 1000))
            *gap = INFINITY;
    return first + middle;
}

/* Removes the knot that starts the last span, if the curve stays within @tolerance. */
static bool
remove_last_knot(thinning_t *work, double tolerance)
{
    size_t degree = work->degree, index = work->count - 1, repeats = 1;
    if (index <= degree || work->knots[index] == work->knots[index + 1])
        return false;
    while (work->knots[index - repeats] == work->knots[index])
        repeats++;
    if (repeats > degree)
        return false;

    bt_weighted_t solved[BATTEN_MAX_DEGREE + 1];
    double gap;
    double *errors = &work->errors[undo_insertion(work, index, repeats, solved, &gap)];
    for (size_t i = 0; i <= degree; i++)
        if (!(errors[i] + gap <= tolerance))
            return false;
    for (size_t i = 0; i <= degree; i++)
        errors[i] += gap;

    memcpy(&work->points[index - degree], solved + 1, (degree - repeats) * sizeof *solved);
    memmove(&work->points[index - repeats], &work->points[index - repeats + 1],
            repeats * sizeof *solved);
    work->errors[index - 1] = bt_max(work->errors[index - 1], work->errors[index]);
    memmove(&work->knots[index], &work->knots[index + 1], (degree + 1) * sizeof(double));
    memmove(&work->errors[index], &work->errors[index + 1], (degree + 1) * sizeof(double));
    work->count--;
    return true;
}

/* Copies the curve over itself a point at a time. Each knot goes while its span is the last, so the
 * time is linear. */
static void
thin(thinning_t *work, const double *only, double tolerance)
{
    size_t count = work->count, reach = work->degree + 1;
    work->count = reach;
    for (size_t next = reach; next < count; next++) {
        work->points[work->count] = work->points[next];
        work->knots[work->count + reach] = work->knots[next + reach];
        work->errors[work->count + reach] = work->errors[next + reach];
        double knot = work->knots[work->count++];
        if (only && knot == *only)
            remove_last_knot(work, tolerance);
        while (!only && work->knots[work->count - 1] == knot && remove_last_knot(work, tolerance))
            continue;
    }
}

static batten_status_t
start_thinning(bt_arena_t *scratch, const bt_curve_t *curve, thinning_t *work)
{
    size_t knot_count = curve->count + (size_t)curve->degree + 1;
    *work = (thinning_t){
        .degree = (size_t)curve->degree,
        .count = curve->count,
        .points = bt_arena_alloc(scratch, curve->count, sizeof *work->points),
        .knots = bt_arena_copy(scratch, curve->knots, knot_count, sizeof(double)),
        .errors = bt_arena_alloc(scratch, knot_count, sizeof(double)),
        .least_weight = curve->weights ? INFINITY : 0,
    };
    if (!work->points || !work->knots || !work->errors)
        return BATTEN_ERROR_MEMORY;
    if (curve->weights)
        work->origin = curve->points[0];
    for (size_t i = 0; i < curve->count; i++) {
        double weight = bt_curve_weight(curve, i);
        work->points[i] = bt_weighted(bt_sub(curve->points[i], work->origin), weight);
        work->radius = bt_max(work->radius, bt_distance(curve->points[i], curve->points[0]));
        work->least_weight = bt_min(work->least_weight, weight);
    }
    return BATTEN_OK;
}

static batten_status_t
finish_thinning(bt_arena_t *arena, const thinning_t *work, bt_curve_t *result)
{
    if (bt_curve_alloc(arena, (int)work->degree, work->count, work->least_weight > 0, true, result))
        return BATTEN_ERROR_MEMORY;
    memcpy(result->knots, work->knots, (work->count + work->degree + 1) * sizeof(double));
    for (size_t i = 0; i < work->count; i++) {
        result->points[i] = bt_add(bt_unweighted(work->points[i]), work->origin);
        if (result->weights)
            result->weights[i] = work->points[i].w;
    }
    return BATTEN_OK;
}

batten_status_t
bt_curve_remove_knots(bt_arena_t *arena, const bt_curve_t *curve, const double *only,
                      double tolerance, bt_curve_t *result)
{
    /* The cheapest knots go first, or the first ones met would use up the tolerance. */
    static const double shares[] = {0, 1.0 / 256, 1.0 / 64, 1.0 / 16, 0.25, 0.5, 1, 1};
    bt_arena_t scratch = {0};
    bt_curve_t clamped;
    thinning_t work;
    batten_status_t status = bt_curve_clamp(&scratch, curve, &clamped);
    if (status == BATTEN_OK)
        status = start_thinning(&scratch, &clamped, &work);
    if (status == BATTEN_OK) {
        double rounding = 1e-10 * work.radius + 64 * DBL_EPSILON * bt_norm(clamped.points[0]);
        for (size_t i = only || tolerance == 0 ? BT_COUNT(shares) - 1 : 0; i < BT_COUNT(shares);
             i++)
            thin(&work, only, bt_max(shares[i] * tolerance, rounding));
        status = finish_thinning(arena, &work, result);
    }
    bt_arena_release(&scratch);
    return status;
}
