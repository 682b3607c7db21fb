/* Making one curve of several. */
#include "spline/toolkit/edit.h"

#include "spline/knots.h"
#include "spline/toolkit/measure.h"

static double
domain_length(const bt_curve_t *curve)
{
    return bt_curve_last_parameter(curve) - bt_curve_first_parameter(curve);
}

static bt_point_t
half_way(bt_point_t a, bt_point_t b)
{
    return bt_add_scaled(a, bt_sub(b, a), 0.5);
}

/* Adds the clamped @piece to @made, which has its degree and room for it. */
static void
append(bt_curve_t *made, const bt_curve_t *piece)
{
    size_t degree = (size_t)piece->degree, base = made->count ? made->count - 1 : 0;
    double shift = made->count ? made->knots[made->count] - piece->knots[0] : 0;
    double scale = made->weights && base ? made->weights[base] / bt_curve_weight(piece, 0) : 1;
    for (size_t i = 0; i < piece->count; i++) {
        made->points[base + i] =
            base && !i ? half_way(made->points[base], piece->points[0]) : piece->points[i];
        if (made->weights)
            made->weights[base + i] = scale * bt_curve_weight(piece, i);
    }
    for (size_t i = base ? degree + 1 : 0; i <= piece->count + degree; i++) {
        double knot = piece->knots[i] + shift;
        made->knots[base + i] = base ? bt_max(knot, made->knots[base + i - 1]) : knot;
    }
    made->count = base + piece->count;
}

static batten_status_t
concatenate(bt_arena_t *arena, bt_arena_t *scratch, const bt_curve_t *curves, size_t count,
            bt_curve_t *result)
{
    bt_curve_t *pieces = bt_arena_alloc(scratch, count, sizeof *pieces);
    if (!pieces)
        return BATTEN_ERROR_MEMORY;
    int degree = 1;
    bool rational = false;
    for (size_t i = 0; i < count; i++) {
        degree = curves[i].degree > degree ? curves[i].degree : degree;
        rational = rational || curves[i].weights;
    }
    size_t total = 1;
    for (size_t i = 0; i < count; i++) {
        if (bt_curve_elevate(scratch, &curves[i], degree, &pieces[i]))
            return BATTEN_ERROR_MEMORY;
        total += pieces[i].count - 1;
    }
    if (bt_curve_alloc(arena, degree, total, rational, true, result))
        return BATTEN_ERROR_MEMORY;
    result->count = 0;
    for (size_t i = 0; i < count; i++)
        append(result, &pieces[i]);
    return BATTEN_OK;
}

batten_status_t
bt_curve_concatenate(bt_arena_t *arena, const bt_curve_t *curves, size_t count, bt_curve_t *result)
{
    bt_arena_t scratch = {0};
    batten_status_t status = concatenate(arena, &scratch, curves, count, result);
    bt_arena_release(&scratch);
    return status;
}

/* Below, a piece is clamped and has control points of its own, which may be moved. */

static bt_point_t
end_derivative(const bt_curve_t *piece, bool at_end, int order)
{
    bt_point_t derivatives[3];
    bt_curve_derivatives(piece, at_end ? INFINITY : -INFINITY, order, derivatives);
    return derivatives[order];
}

/* Moves the control point @order places in from an end. The lower derivatives do not depend on it,
 * and this one does linearly. */
static void
set_end_derivative(bt_curve_t *piece, bool at_end, int order, bt_point_t derivative)
{
    size_t last = piece->count - 1, index = at_end ? last - order : (size_t)order;
    double effect = bt_curve_weight(piece, index) / bt_curve_weight(piece, at_end ? last : 0);
    for (int i = 1; i <= order; i++)
        effect *=
            (piece->degree + 1 - i) / (at_end ? piece->knots[last + 1 - i] - piece->knots[last + 1]
                                              : piece->knots[piece->degree + i] - piece->knots[0]);
    bt_point_t change = bt_sub(derivative, end_derivative(piece, at_end, order));
    piece->points[index] = bt_add_scaled(piece->points[index], change, 1 / effect);
}

static double
mean_speed(const bt_curve_t *piece)
{
    double length = 0;
    for (size_t i = 1; i < piece->count; i++)
        length += bt_distance(piece->points[i - 1], piece->points[i]);
    return length / domain_length(piece);
}

/* Scales the domain of @after so that it starts as fast as @before ends, which changes no shape.
 * Its mean speed stays near @pace, lest a long chain run out of digits. */
static batten_status_t
match_speed(bt_arena_t *arena, const bt_curve_t *before, bt_curve_t *after, double pace)
{
    double usual = mean_speed(after) / pace;
    double factor =
        bt_norm(end_derivative(after, false, 1)) / bt_norm(end_derivative(before, true, 1));
    if (!(factor > usual / 1000 && factor < usual * 1000))
        factor = usual;
    if (!(factor > 0 && isfinite(factor)) || fabs(factor - 1) < 1e-12)
        return BATTEN_OK;
    return bt_curve_set_domain(arena, after, 0, factor * domain_length(after), after);
}

/* Gives @piece so many control points that derivatives up to @order can be set at either end
 * without disturbing the other. */
static batten_status_t
make_pliable(bt_arena_t *arena, bt_curve_t *piece, int order)
{
    if (piece->degree < 3 && bt_curve_elevate(arena, piece, 3, piece))
        return BATTEN_ERROR_MEMORY;
    if (piece->count >= 2 * ((size_t)order + 1))
        return BATTEN_OK;
    if (piece->count > (size_t)piece->degree + 1)
        return bt_curve_refine(arena, piece, piece);
    double third = domain_length(piece) / 3;
    const double knots[2] = {piece->knots[0] + third, piece->knots[0] + 2 * third};
    return bt_curve_insert_knots(arena, piece, knots, 2, piece);
}

static void
align_tangents(bt_curve_t *before, bt_curve_t *after, bool same_speed)
{
    batten_frame_t arriving = batten_curve_frame(before, INFINITY);
    bt_point_t direction = bt_add(arriving.tangent, batten_curve_frame(after, -INFINITY).tangent);
    direction = bt_norm(direction) > 1e-9 ? bt_normalize(direction) : arriving.normal;

    bt_curve_t *pieces[2] = {before, after};
    double speeds[2];
    for (int i = 0; i < 2; i++) {
        speeds[i] = bt_norm(end_derivative(pieces[i], i == 0, 1));
        if (speeds[i] <= 1e-9 * mean_speed(pieces[i]))
            speeds[i] = mean_speed(pieces[i]) / 2;
    }
    for (int i = 0; i < 2; i++)
        set_end_derivative(
            pieces[i], i == 0, 1,
            bt_scale(direction, same_speed ? (speeds[0] + speeds[1]) / 2 : speeds[i]));
}

/* The longer span has the say, since a change would move it further. */
static void
align_accelerations(bt_curve_t *before, bt_curve_t *after)
{
    double behind = before->knots[before->count] - before->knots[before->count - 1];
    double ahead = after->knots[after->degree + 1] - after->knots[0];
    bt_point_t shared = bt_lerp(end_derivative(before, true, 2), end_derivative(after, false, 2),
                                ahead / (behind + ahead));
    set_end_derivative(before, true, 2, shared);
    set_end_derivative(after, false, 2, shared);
}

static bool
derivatives_match(const bt_curve_t *before, const bt_curve_t *after, int order)
{
    bt_point_t a = end_derivative(before, true, order), b = end_derivative(after, false, order);
    return bt_distance(a, b) <= 1e-11 * (bt_norm(a) + bt_norm(b));
}

/* The reported continuity allows for rounding in files; a joint that is made must be exact. */
static bool
is_smooth_enough(const bt_curve_t *before, const bt_curve_t *after, batten_continuity_t wanted)
{
    batten_continuity_t found = batten_joint_continuity(before, after);
    if (wanted == BATTEN_CONTINUITY_C1 || wanted == BATTEN_CONTINUITY_C2)
        return found >= wanted && derivatives_match(before, after, 1) &&
               (wanted == BATTEN_CONTINUITY_C1 || derivatives_match(before, after, 2));
    return found >= wanted;
}

static batten_status_t
smooth_joint(bt_arena_t *arena, bt_curve_t *before, bt_curve_t *after, batten_continuity_t wanted)
{
    if (wanted <= BATTEN_CONTINUITY_C0 || is_smooth_enough(before, after, wanted))
        return BATTEN_OK;
    int order = wanted >= BATTEN_CONTINUITY_G2 ? 2 : 1;
    if (make_pliable(arena, before, order) || make_pliable(arena, after, order))
        return BATTEN_ERROR_MEMORY;
    align_tangents(before, after, wanted >= BATTEN_CONTINUITY_C1);
    if (order == 2)
        align_accelerations(before, after);
    return BATTEN_OK;
}

/* Makes pieces of the @curves that meet exactly, leaving out those that are only a point. */
static batten_status_t
make_pieces(bt_arena_t *arena, const bt_curve_t *curves, size_t *count, bool closed,
            bt_curve_t *pieces)
{
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        bt_curve_t *piece = &pieces[kept];
        if (bt_curve_trim(arena, &curves[i], -INFINITY, INFINITY, piece))
            return BATTEN_ERROR_MEMORY;
        kept += mean_speed(piece) > 0 || (!kept && i + 1 == *count);
    }
    for (size_t i = 0; i + !closed < kept; i++) {
        bt_point_t *end = &pieces[i].points[pieces[i].count - 1];
        bt_point_t *start = &pieces[(i + 1) % kept].points[0];
        *start = *end = half_way(*end, *start);
    }
    *count = kept;
    return BATTEN_OK;
}

static batten_status_t
join(bt_arena_t *arena, bt_arena_t *scratch, const bt_curve_t *curves, size_t count, bool closed,
     batten_continuity_t continuity, bt_curve_t *result)
{
    bt_curve_t *pieces = bt_arena_alloc(scratch, count, sizeof *pieces);
    if (!pieces || make_pieces(scratch, curves, &count, closed, pieces))
        return BATTEN_ERROR_MEMORY;
    bool parametric = continuity >= BATTEN_CONTINUITY_C1;
    double pace = mean_speed(&pieces[0]);
    for (size_t i = 1; parametric && i < count; i++)
        if (match_speed(scratch, &pieces[i - 1], &pieces[i], pace))
            return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i + !closed < count; i++)
        if (smooth_joint(scratch, &pieces[i], &pieces[(i + 1) % count], continuity))
            return BATTEN_ERROR_MEMORY;

    if (bt_curve_concatenate(parametric ? scratch : arena, pieces, count, result))
        return BATTEN_ERROR_MEMORY;
    return parametric ? bt_curve_remove_knots(arena, result, NULL, 0, result) : BATTEN_OK;
}

batten_status_t
bt_curve_join(bt_arena_t *arena, const bt_curve_t *curves, size_t count, bool closed,
              batten_continuity_t continuity, bt_curve_t *result)
{
    bt_arena_t scratch = {0};
    batten_status_t status = join(arena, &scratch, curves, count, closed, continuity, result);
    bt_arena_release(&scratch);
    return status;
}
