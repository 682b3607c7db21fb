/* From a loop in space to a polygon in the parameters of its surface.
 *
 * Each edge is halved until its pcurve is nearly straight between samples. That is judged from the
 * feet of the samples alone, so an edge that strays from the surface costs no more. */
#include "brep/inversion.h"

#include "spline/cost.h"

/* As shares of the loop's size. */
#define TOLERANCE 6e-5
#define NOISE 1e-5
#define POLE_RADIUS 5e-5

/* How far an edge may turn in one step, in radians: where each foot is sought from the last, and
 * where it only has to be clear which way round the surface the edge has gone. */
#define MOST_TURN 0.8
#define MOST_ANALYTIC_TURN 1.6

enum {
    MOST_HALVINGS = 16,
    MOST_RETREATS = 4, /* from a step that is too long to follow the surface */
};

/* A side of the domain that is one point, where the parameter @along means nothing. */
typedef struct {
    int along, side;
} pole_t;

typedef struct {
    double t;
    bt_point_t tangent; /* of the edge */
    bt_foot_t foot;
    bool is_pole;
    pole_t pole;
} sample_t;

typedef struct {
    bt_projector_t *projector;
    double size;
    const bt_curve_t *edge;
    bt_array_t samples;
    bt_point_t last; /* the parameters of the latest sample that is at no pole */
    bool has_last, has_jumped;
} sampler_t;

static bool
find_pole(const bt_projector_t *projector, bt_point_t point, double size, pole_t *pole)
{
    for (int i = 0; i < 4; i++)
        if (projector->has_pole[i / 2][i % 2] &&
            bt_distance(point, projector->poles[i / 2][i % 2]) <= POLE_RADIUS * size) {
            *pole = (pole_t){i / 2, i % 2};
            return true;
        }
    return false;
}

static bt_point_t
unwrap(const bt_projector_t *projector, bt_point_t at, bt_point_t last)
{
    for (int d = 0; d < 2; d++) {
        double step = *bt_coordinate(&last, d) - *bt_coordinate(&at, d);
        if (projector->is_closed[d] && fabs(step) > projector->length[d] / 2)
            *bt_coordinate(&at, d) += projector->length[d] * round(step / projector->length[d]);
    }
    return at;
}

static sample_t
take_sample(sampler_t *sampler, double t, const bt_point_t *guess)
{
    sample_t sample = {.t = t};
    bt_point_t derivatives[2];
    bt_curve_derivatives(sampler->edge, t, 1, derivatives);
    bt_point_t point = derivatives[0];
    sample.tangent = derivatives[1];
    sampler->projector->steps += 2 * bt_curve_cost(sampler->edge);
    sample.is_pole = find_pole(sampler->projector, point, sampler->size, &sample.pole);
    if (!sample.is_pole)
        sample.foot = bt_invert(sampler->projector, point, sampler->size, guess);
    return sample;
}

/* The step in the parameters from @from, which is at no pole, to @to. A pole is reached along an
 * isoline. */
static bt_point_t
step_to(const bt_projector_t *projector, const sample_t *from, const sample_t *to)
{
    bt_point_t at = from->foot.at;
    int across = !to->pole.along;
    if (to->is_pole)
        *bt_coordinate(&at, across) =
            projector->low[across] + to->pole.side * projector->length[across];
    else
        at = unwrap(projector, to->foot.at, at);
    return bt_sub(at, from->foot.at);
}

static bt_point_t
in_space(const sample_t *sample, bt_point_t step)
{
    return bt_add_scaled(bt_scale(sample->foot.slopes[BT_U], step.x), sample->foot.slopes[BT_V],
                         step.y);
}

/* A step of much of a period could have gone either way round. */
static bool
is_long(const bt_projector_t *projector, bt_point_t step)
{
    return (projector->is_closed[BT_U] && fabs(step.x) > 0.3 * projector->length[BT_U]) ||
           (projector->is_closed[BT_V] && fabs(step.y) > 0.3 * projector->length[BT_V]);
}

/* Takes the pcurve for a cubic. Its even part is left with a quarter of its sag once @middle is a
 * vertex. Its odd part has no sag there, but strays by a fifth of the chord's slant to the tangent.
 */
static bool
is_straight(const sampler_t *sampler, const sample_t *a, const sample_t *middle, const sample_t *b)
{
    if (middle->is_pole || (a->is_pole && b->is_pole))
        return middle->is_pole && (a->is_pole || b->is_pole);
    const bt_projector_t *projector = sampler->projector;
    bt_point_t back = step_to(projector, middle, a), on = step_to(projector, middle, b);
    if (is_long(projector, back) || is_long(projector, on))
        return false;
    bt_point_t start = in_space(middle, back), end = in_space(middle, on);
    bt_point_t normal = bt_cross(middle->foot.slopes[BT_U], middle->foot.slopes[BT_V]);
    double sag = sqrt(bt_segment_distance2((bt_point_t){0}, start, end));
    double slant = bt_dot(bt_sub(end, start), bt_normalize(bt_cross(normal, middle->tangent)));
    return !(sag / 4 + fabs(slant) / 5 > TOLERANCE * sampler->size);
}

static batten_status_t
keep(sampler_t *sampler, const sample_t *sample)
{
    sample_t *kept = bt_array_push(&sampler->samples, sizeof *kept);
    if (!kept)
        return BATTEN_ERROR_MEMORY;
    *kept = *sample;
    sampler->last = sample->is_pole ? sampler->last : sample->foot.at;
    sampler->has_last = !sample->is_pole;
    sampler->has_jumped |= sample->foot.has_jumped;
    if (sampler->samples.count % 64)
        return BATTEN_OK;
    batten_status_t status = bt_spend(sampler->projector->brep->context, BT_ON_COPIES, 16, 0);
    return status ? status : bt_projector_settle(sampler->projector);
}

/* Adds the samples that are needed between @a and @b. */
static batten_status_t
refine(sampler_t *sampler, const sample_t *a, const sample_t *b, int depth)
{
    bool has_guess = !a->is_pole || !b->is_pole;
    const sample_t *from = a->is_pole ? b : a;
    bt_point_t guess =
        bt_add_scaled(from->foot.at, step_to(sampler->projector, from, from == a ? b : a), 0.5);
    sample_t middle = take_sample(sampler, (a->t + b->t) / 2, has_guess ? &guess : NULL);
    if (depth == 0 || is_straight(sampler, a, &middle, b))
        return keep(sampler, &middle);
    batten_status_t status;
    if ((status = refine(sampler, a, &middle, depth - 1)) || (status = keep(sampler, &middle)))
        return status;
    return refine(sampler, &middle, b, depth - 1);
}

/* Samples on from the last sample, which is on the same edge, to @t. */
static batten_status_t
advance(sampler_t *sampler, double t, int depth)
{
    sample_t from = ((const sample_t *)sampler->samples.items)[sampler->samples.count - 1];
    sample_t to = take_sample(sampler, t, from.is_pole ? NULL : &from.foot.at);
    batten_status_t status;
    if (depth > 0 && to.foot.has_jumped) {
        status = advance(sampler, (from.t + t) / 2, depth - 1);
        return status ? status : advance(sampler, t, depth - 1);
    }
    status = refine(sampler, &from, &to, MOST_HALVINGS);
    return status ? status : keep(sampler, &to);
}

/* How far the control polygon turns between two of its points. The curve turns no more. */
static double
turning(const bt_point_t *point, const bt_point_t *last)
{
    double sum = 0;
    for (bt_point_t in = {0}; point < last; point++) {
        bt_point_t out = bt_sub(point[1], point[0]);
        double product = sqrt(bt_dot(in, in) * bt_dot(out, out));
        sum += product > 0 ? acos(bt_clamp(bt_dot(in, out) / product, -1, 1)) : 0;
        in = bt_dot(out, out) > 0 ? out : in;
    }
    return sum;
}

/* Starts from the knots, where an edge may have corners and where it has its detail. */
static batten_status_t
sample_edge(sampler_t *sampler, const bt_curve_t *edge)
{
    double from = bt_curve_first_parameter(edge);
    double most_turn = sampler->projector->surface->analytic ? MOST_ANALYTIC_TURN : MOST_TURN;
    sampler->edge = edge;
    sample_t start = take_sample(sampler, from, sampler->has_last ? &sampler->last : NULL);
    size_t degree = (size_t)edge->degree, fewest = degree > 1 && edge->count <= 2 * degree ? 2 : 1;
    batten_status_t status = keep(sampler, &start);
    for (size_t i = degree; !status && i < edge->count; i += degree) {
        size_t end = i + degree < edge->count ? i + degree : edge->count;
        double to = bt_curve_knot(edge, end),
               turn = turning(&edge->points[i - degree], &edge->points[end - 1]);
        size_t cuts = (size_t)bt_max(ceil(turn / most_turn), (double)fewest);
        for (size_t k = 1; !status && to > from && k <= cuts; k++)
            status =
                advance(sampler, k == cuts ? to : from + (to - from) * (double)k / (double)cuts,
                        MOST_RETREATS);
        from = to;
    }
    return status;
}

static bool
is_near(const sampler_t *sampler, const sample_t *sample, int d, double value)
{
    bt_point_t at = sample->foot.at, wanted = at;
    *bt_coordinate(&wanted, d) = value;
    bt_point_t step = bt_sub(unwrap(sampler->projector, wanted, at), at);
    return sample->is_pole || bt_norm(in_space(sample, step)) <= NOISE * sampler->size;
}

/* If @count @samples share their parameter in direction @d, makes that exact. */
static void
snap_to_isoline(const sampler_t *sampler, sample_t *samples, size_t count, int d)
{
    const bt_projector_t *projector = sampler->projector;
    sample_t *middle = &samples[count / 2];
    double value = *bt_coordinate(&middle->foot.at, d);
    for (int side = 0; side < 2; side++) {
        double limit = projector->low[d] + side * projector->length[d];
        value = fabs(value - limit) <= NOISE * projector->length[d] &&
                        is_near(sampler, middle, d, limit)
                    ? limit
                    : value;
    }
    for (size_t i = 0; i < count; i++)
        if (middle->is_pole || !is_near(sampler, &samples[i], d, value))
            return;
    for (size_t i = 0; i < count; i++)
        *bt_coordinate(&samples[i].foot.at, d) = value;
}

static batten_status_t
sample_loop(sampler_t *sampler, const bt_contour_t *loop)
{
    for (size_t i = 0; i < loop->count; i++) {
        size_t first = sampler->samples.count;
        batten_status_t status = sample_edge(sampler, &loop->curves[i]);
        if (status)
            return status;
        for (int d = BT_U; d <= BT_V; d++)
            snap_to_isoline(sampler, (sample_t *)sampler->samples.items + first,
                            sampler->samples.count - first, d);
    }
    return bt_projector_settle(sampler->projector);
}

/* Goes from @last along the side of a pole to *@at, the way that keeps the domain on the left. */
static bool
cross_pole(const bt_projector_t *projector, pole_t pole, bt_point_t last, bt_point_t *at,
           bt_array_t *parameters)
{
    int d = pole.along;
    double forwards = (d == BT_U) == (pole.side == 0) ? 1 : -1;
    if (projector->is_closed[d] && forwards * (*bt_coordinate(at, d) - *bt_coordinate(&last, d)) <=
                                       1e-4 * projector->length[d])
        *bt_coordinate(at, d) += forwards * projector->length[d];
    bt_point_t ends[] = {last, *at};
    for (int i = 0; i < 2; i++)
        *bt_coordinate(&ends[i], !d) = projector->low[!d] + pole.side * projector->length[!d];
    return bt_array_append(parameters, ends, 2, sizeof *ends);
}

/* A loop through a pole does not go around the surface; if it seems to, it was crossed the wrong
 * way. Points from @crossed on come after that. */
static void
cancel_winding(const bt_projector_t *projector, int d, bt_point_t *points, size_t crossed,
               size_t count)
{
    double period = projector->length[d];
    double excess =
        period *
        round((*bt_coordinate(&points[count - 1], d) - *bt_coordinate(points, d)) / period);
    for (size_t i = crossed; projector->is_closed[d] && i < count; i++)
        *bt_coordinate(&points[i], d) -= excess;
}

/* Joins the samples into one polygon, across seams and along the sides that are poles. */
static bool
join_samples(const bt_projector_t *projector, const sample_t *samples, size_t count,
             bt_array_t *parameters)
{
    size_t start = 0, first = parameters->count, crossed = 0;
    while (start < count && samples[start].is_pole)
        start++;
    pole_t pole = {0};
    bt_point_t last = {0};
    bool is_at_pole = false;
    for (size_t i = 0; start < count && i <= count; i++) {
        const sample_t *sample = &samples[(start + i) % count];
        if (sample->is_pole) {
            pole = sample->pole;
            is_at_pole = true;
            continue;
        }
        bt_point_t at = i == 0 ? sample->foot.at : unwrap(projector, sample->foot.at, last);
        if (is_at_pole) {
            crossed = parameters->count - first + 1;
            if (!cross_pole(projector, pole, last, &at, parameters))
                return false;
        }
        if (!bt_array_append(parameters, &at, 1, sizeof at))
            return false;
        last = at;
        is_at_pole = false;
    }
    if (crossed)
        cancel_winding(projector, pole.along, (bt_point_t *)parameters->items + first, crossed,
                       parameters->count - first);
    return true;
}

size_t
bt_drop_needless_vertices(const bt_projector_t *projector, bt_point_t *points, size_t count)
{
    double u = 1e-11 * projector->length[BT_U], v = 1e-11 * projector->length[BT_V];
    size_t kept = count > 0;
    for (size_t i = 1; i < count; i++) {
        bt_point_t in = bt_sub(points[i], points[kept - 1]);
        bt_point_t out =
            i + 1 < count ? bt_sub(points[i + 1], points[i]) : bt_xy(INFINITY, INFINITY);
        bool keeps_u = fabs(in.x) <= u, keeps_v = fabs(in.y) <= v;
        if (!(keeps_u && keeps_v) && !(keeps_u && fabs(out.x) <= u && fabs(out.y) > v) &&
            !(keeps_v && fabs(out.y) <= v && fabs(out.x) > u))
            points[kept++] = points[i];
    }
    return kept;
}

batten_status_t
bt_project_loop(bt_projector_t *projector, const bt_contour_t *loop, bt_array_t *parameters)
{
    bt_box_t box = bt_curves_control_box(loop->curves, loop->count);
    sampler_t sampler = {.projector = projector, .size = bt_box_size(box)};
    parameters->count = 0;
    batten_status_t status = sample_loop(&sampler, loop);
    /* A surface may overlap itself, as the flank of a thread does. A loop that has started on the
     * wrong sheet is forced onto the right one, and can start again from where it has ended. */
    if (!status && sampler.has_jumped) {
        sampler.samples.count = 0;
        status = sample_loop(&sampler, loop);
    }
    if (!status &&
        !join_samples(projector, sampler.samples.items, sampler.samples.count, parameters))
        status = BATTEN_ERROR_MEMORY;
    parameters->count = bt_drop_needless_vertices(projector, parameters->items, parameters->count);
    bt_array_release(&sampler.samples);
    return status;
}
