/* From chains of spans to the curves that are on the face.
 *
 * A place on a chain is the number of its span plus its share of that. */
#include "brep/tracer.h"

#include "spline/conic_fit.h"
#include "spline/cost.h"
#include "spline/knots.h"

#include <batten/measure.h>

enum {
    CHORDS_PER_SPAN = 8, /* against which the trim loops are crossed */
    BISECTIONS = 24,
};

/* Points are on a conic if they are within this share of the face's size. */
static const double conic_precision = 1e-8;

typedef struct {
    bt_tracer_t *tracer;
    const bt_level_span_t *spans;
    size_t count;
    bt_curve_t curve; /* the whole of it, once a part is needed */
    bool is_conic;
} chain_t;

static const bt_level_span_t *
span_at(const chain_t *chain, double place, double *share)
{
    double index = bt_clamp(floor(place), 0, (double)chain->count - 1);
    *share = place - index;
    return &chain->spans[(size_t)index];
}

static bt_point_t
point_at(const chain_t *chain, double place)
{
    double share;
    const bt_level_span_t *span = span_at(chain, place, &share);
    return share == 1 ? span->points[3] : bt_cubic_through(span->points, share);
}

static bool
is_on_face(const chain_t *chain, double place)
{
    double share;
    const bt_level_span_t *span = span_at(chain, place, &share);
    const bt_region_t *region = &chain->tracer->face->grid.region;
    bt_point_t at = bt_cubic_through(span->at, share);
    return !span->is_cut ||
           bt_face_holds(chain->tracer->face,
                         bt_xy(bt_clamp(at.x, region->low[BT_U], region->high[BT_U]),
                               bt_clamp(at.y, region->low[BT_V], region->high[BT_V])));
}

/* Lists, in order, the ends of the spans and about where the trim loops cross them. */
static bool
list_crossings(const chain_t *chain, bt_array_t *places)
{
    const bt_region_t *region = &chain->tracer->face->grid.region;
    places->count = 0;
    for (size_t i = 0; i <= chain->count; i++) {
        if (!bt_array_append(places, &(double){(double)i}, 1, sizeof(double)))
            return false;
        for (int k = 0; i < chain->count && chain->spans[i].is_cut && k < CHORDS_PER_SPAN; k++) {
            size_t first = places->count;
            const bt_point_t *at = chain->spans[i].at;
            if (!bt_region_cross(region, bt_cubic_through(at, (double)k / CHORDS_PER_SPAN),
                                 bt_cubic_through(at, (k + 1.) / CHORDS_PER_SPAN), places))
                return false;
            for (double *place = places->items; first < places->count; first++)
                place[first] = (double)i + (k + place[first]) / CHORDS_PER_SPAN;
        }
    }
    bt_sort_numbers(places->items, places->count);
    return true;
}

/* The place between @inside and @outside where the chain leaves the face. */
static double
find_border(const chain_t *chain, double inside, double outside)
{
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (inside + outside) / 2;
        *(is_on_face(chain, middle) ? &inside : &outside) = middle;
    }
    return inside;
}

static batten_status_t
make_cubics(chain_t *chain)
{
    bt_curve_t *curve = &chain->curve;
    if (bt_curve_alloc(chain->tracer->arena, 3, 3 * chain->count + 1, false, false, curve))
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < chain->count; i++) {
        for (size_t k = 0; k < 4; k++)
            curve->points[3 * i + k] = chain->spans[i].points[k];
        bt_values_to_bezier(curve->points + 3 * i, 1);
    }
    return BATTEN_OK;
}

static batten_status_t
make_curve(chain_t *chain)
{
    bt_tracer_t *tracer = chain->tracer;
    bt_array_t *points = &tracer->points;
    points->count = 0;
    for (size_t i = 0; i < chain->count; i++)
        if (!bt_array_append(points, chain->spans[i].points, i + 1 < chain->count ? 3 : 4,
                             sizeof(bt_point_t)))
            return BATTEN_ERROR_MEMORY;
    double tolerance =
        bt_min(conic_precision * bt_box_size(tracer->face->box), tracer->level->tolerance);
    if (tracer->level->kind != BT_LEVEL_PLANE && points->count > 4)
        tolerance = bt_max(tolerance, 0.01 * tracer->level->tolerance);
    batten_status_t status =
        bt_fit_conic(tracer->arena, points->items, points->count, tolerance, &chain->curve);
    chain->is_conic = chain->curve.count > 0;
    return status || chain->is_conic ? status : make_cubics(chain);
}

/* The curve's parameter for @place, or for the point that the level settles it to. On a closed
 * curve, an end that is close to the joint must not pass to the other side of it. */
static double
parameter_for(const chain_t *chain, double place, bt_point_t *end)
{
    const bt_level_set_t *level = chain->tracer->level;
    bt_point_t point = point_at(chain, place);
    *end = level->settle ? level->settle(level->closure, point) : point;
    double last = bt_curve_last_parameter(&chain->curve);
    double guess = last * place / (double)chain->count;
    if (bt_distance(*end, point) <= 0.01 * level->tolerance &&
        (!chain->is_conic || guess == 0 || guess == last))
        return guess;
    double t = batten_curve_nearest(&chain->curve, *end);
    bool has_wrapped =
        fabs(t - guess) > 0.9 * last &&
        bt_distance(bt_curve_start(&chain->curve), bt_curve_end(&chain->curve)) <= level->tolerance;
    return has_wrapped ? (t < guess ? last : 0) : t;
}

static batten_status_t
add_part(chain_t *chain, double from, double to)
{
    bt_tracer_t *tracer = chain->tracer;
    batten_status_t status = chain->curve.count > 0 ? BATTEN_OK : make_curve(chain);
    if (status)
        return status;
    bt_point_t ends[2];
    from = parameter_for(chain, from, &ends[0]);
    to = parameter_for(chain, to, &ends[1]);
    bt_curve_t part = chain->curve;
    if (!(from < to) ||
        bt_distance(ends[0], bt_curve_point(&part, (from + to) / 2)) < tracer->level->tolerance)
        return BATTEN_OK;
    if (part.degree == 1)
        status = bt_curve_from_points(tracer->arena, ends, 2, &part);
    else if (from > 0 || to < bt_curve_last_parameter(&part))
        status = bt_curve_trim(tracer->arena, &part, from, to, &part);
    if (status)
        return status;
    if (!chain->is_conic) {
        part.points[0] = ends[0];
        part.points[part.count - 1] = ends[1];
    }
    return bt_array_append(tracer->curves, &part, 1, sizeof part) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_end_chain(bt_tracer_t *tracer)
{
    chain_t chain = {tracer, tracer->spans.items, .count = tracer->spans.count};
    tracer->spans.count = 0;
    if (chain.count == 0)
        return BATTEN_OK;
    if (!list_crossings(&chain, &tracer->shares))
        return BATTEN_ERROR_MEMORY;
    batten_status_t status =
        bt_spend(tracer->context, BT_ON_SURFACES, 4 * (double)tracer->shares.count, 0);

    const double *places = tracer->shares.items;
    double start = 0, before = -1;
    bool was_inside = false;
    for (size_t i = 1; !status && i < tracer->shares.count; i++) {
        if (places[i] - places[i - 1] < 1e-6)
            continue;
        double middle = (places[i - 1] + places[i]) / 2;
        bool is_inside = is_on_face(&chain, middle);
        if (is_inside && !was_inside && before >= 0)
            start = find_border(&chain, middle, before);
        else if (was_inside && !is_inside)
            status = add_part(&chain, start, find_border(&chain, before, middle));
        was_inside = is_inside;
        before = middle;
    }
    return status || !was_inside ? status : add_part(&chain, start, (double)chain.count);
}

/* A seam or a pole breaks a circle into arcs. This joins those from index @first on again. */
static batten_status_t
unite_arcs(const bt_tracer_t *tracer, size_t first)
{
    bt_curve_t *curves = tracer->curves->items;
    size_t *count = &tracer->curves->count;
    batten_status_t status = BATTEN_OK;
    for (size_t i = first; i < *count && *count - first <= 16; i++)
        for (size_t j = first; !status && j < *count && i < *count; j++) {
            bool is_united = false;
            if (i != j)
                status = bt_unite_conics(tracer->arena, &curves[i], &curves[j],
                                         tracer->level->tolerance, &is_united);
            if (is_united) {
                curves[j] = curves[--*count];
                i = first;
                j = first - 1;
            }
        }
    return status;
}

batten_status_t
bt_trace_level(bt_context_t *context, bt_arena_t *arena, bt_arena_t *scratch,
               const bt_face_index_t *face, const bt_level_set_t *level, bt_array_t *curves)
{
    if (face->count == 0 || (face->is_flat && level->kind != BT_LEVEL_PLANE))
        return BATTEN_OK;
    bt_tracer_t tracer = {context, arena, scratch, face, level, .curves = curves};
    size_t first = curves->count;
    batten_status_t status = bt_march(&tracer);
    /* The arcs of a section are united once it is known which of them are edges too. */
    if (!status && level->kind != BT_LEVEL_PLANE)
        status = unite_arcs(&tracer, first);
    bt_array_release(&tracer.spans);
    bt_array_release(&tracer.shares);
    bt_array_release(&tracer.points);
    return status ? status
                  : bt_spend(context, BT_ON_WORK,
                             tracer.evaluations * bt_surface_cost(face->surface), 0);
}
