/* B-spline curves and surfaces, in all their forms. */
#include "formats/step/read/reader.h"

#include "spline/cost.h"

typedef struct {
    bt_step_value_t multiplicities, values; /* unset if the knots are implied */
    bool is_uniform, is_bezier;             /* otherwise implied knots are clamped and uniform */
} knots_t;

static double
implied_knot(knots_t form, int degree, size_t count, size_t index)
{
    double place = (double)index - degree;
    if (form.is_uniform)
        return place;
    place = bt_clamp(place, 0, (double)count - degree);
    return form.is_bezier ? ceil(place / degree) : place;
}

static batten_status_t
read_knots(bt_step_t *reader, const bt_step_entity_t *entity, knots_t form, int degree,
           size_t count, double *knots)
{
    size_t filled = 0, total = count + (size_t)degree + 1;
    for (; form.values.kind == BT_STEP_UNSET && filled < total; filled++)
        knots[filled] = implied_knot(form, degree, count, filled);
    for (size_t i = 0; i < bt_step_count(form.values); i++) {
        double value = bt_step_number(reader, entity, form.values.items[i]);
        double repeats = bt_step_number(reader, entity, bt_step_item(form.multiplicities, i));
        if (!(repeats >= 1 && repeats <= (double)(total - filled)))
            return bt_step_fault(reader, entity, "has the wrong number of knots");
        for (size_t k = 0; k < (size_t)repeats; k++)
            knots[filled++] = value;
    }
    return filled == total ? bt_step_verdict(reader)
                           : bt_step_fault(reader, entity, "has the wrong number of knots");
}

static batten_status_t
read_degree(bt_step_t *reader, const bt_step_entity_t *entity, size_t index, size_t count,
            int *degree)
{
    double given = bt_step_real(reader, entity, index);
    if (!(given >= 1 && given < (double)count))
        return bt_step_fault(reader, entity, "needs a degree from 1 to its points less one");
    *degree = (int)bt_min(given, BATTEN_MAX_DEGREE + 1);
    return bt_check_limit(reader->context, BT_ON_DEGREE, given, entity->line);
}

static batten_status_t
invalid(bt_step_t *reader, const bt_step_entity_t *entity, const batten_error_t *error)
{
    bt_error_format(&reader->detail, BATTEN_ERROR_INPUT, "is not valid: %s", error->message);
    return bt_step_fault(reader, entity, reader->detail.message);
}

static bool
has(const bt_step_entity_t *entity, bt_step_type_t type)
{
    return bt_step_record(entity, type).kind == BT_STEP_LIST;
}

batten_status_t
bt_step_read_spline(bt_step_t *reader, const bt_step_entity_t *entity, bt_curve_t *curve)
{
    bool is_polyline = entity->type == BT_STEP_POLYLINE;
    bt_step_value_t points = bt_step_attribute(entity, is_polyline ? 1 : 2);
    bt_step_value_t weights =
        bt_step_item(bt_step_record(entity, BT_STEP_RATIONAL_B_SPLINE_CURVE), 0);
    bt_step_value_t given = bt_step_record(entity, BT_STEP_B_SPLINE_CURVE_WITH_KNOTS);
    knots_t form = {bt_step_item(given, 0), bt_step_item(given, 1),
                    has(entity, BT_STEP_UNIFORM_CURVE), has(entity, BT_STEP_BEZIER_CURVE)};
    size_t count = bt_step_count(points);
    int degree = 1;
    batten_status_t status = count < 2     ? bt_step_fault(reader, entity, "has too few points")
                             : is_polyline ? BATTEN_OK
                                           : read_degree(reader, entity, 1, count, &degree);
    if (status ||
        (status = bt_step_spend(reader, entity, (double)count * bt_degree_weight(degree))) ||
        (status = bt_curve_alloc(&reader->cad.scratch, degree, count, weights.kind, true, curve)))
        return status;
    for (size_t i = 0; i < count; i++) {
        curve->points[i] = bt_step_point(reader, entity, points.items[i]);
        if (curve->weights)
            curve->weights[i] = bt_step_number(reader, entity, bt_step_item(weights, i));
    }
    if (!bt_is_rational(curve->weights, count))
        curve->weights = NULL;
    batten_error_t error;
    status = read_knots(reader, entity, form, degree, count, curve->knots);
    return !status && bt_curve_validate(curve, &error) ? invalid(reader, entity, &error) : status;
}

/* The file lists a row along v for each u. */
static void
read_net(bt_step_t *reader, const bt_step_entity_t *entity, bt_step_value_t points,
         bt_step_value_t weights, bt_surface_t *surface)
{
    for (size_t i = 0; i < surface->count[BT_U]; i++)
        for (size_t j = 0; j < surface->count[BT_V]; j++) {
            size_t at = i + j * surface->count[BT_U];
            surface->points[at] = bt_step_point(reader, entity, points.items[i].items[j]);
            if (surface->weights)
                surface->weights[at] =
                    bt_step_number(reader, entity, bt_step_item(bt_step_item(weights, i), j));
        }
    if (!bt_is_rational(surface->weights, surface->count[BT_U] * surface->count[BT_V]))
        surface->weights = NULL;
}

batten_status_t
bt_step_read_spline_surface(bt_step_t *reader, const bt_step_entity_t *entity,
                            bt_surface_t *surface)
{
    bt_step_value_t points = bt_step_attribute(entity, 3);
    bt_step_value_t weights =
        bt_step_item(bt_step_record(entity, BT_STEP_RATIONAL_B_SPLINE_SURFACE), 0);
    bt_step_value_t given = bt_step_record(entity, BT_STEP_B_SPLINE_SURFACE_WITH_KNOTS);
    *surface =
        (bt_surface_t){.count = {bt_step_count(points), bt_step_count(bt_step_item(points, 0))}};
    size_t *count = surface->count;
    batten_status_t status;
    if ((status = bt_step_spend(reader, entity, (double)count[BT_U] * (1 + (double)count[BT_V]))))
        return status;
    for (size_t i = 0; i < count[BT_U]; i++)
        if (bt_step_count(points.items[i]) != count[BT_V])
            return bt_step_fault(reader, entity, "has rows of different lengths");
    if ((status = read_degree(reader, entity, 1, count[BT_U], &surface->degree[BT_U])) ||
        (status = read_degree(reader, entity, 2, count[BT_V], &surface->degree[BT_V])) ||
        (status = bt_surface_alloc(&reader->cad.scratch, surface, weights.kind)))
        return status;
    read_net(reader, entity, points, weights, surface);
    for (size_t d = BT_U; !status && d <= BT_V; d++) {
        knots_t form = {bt_step_item(given, d), bt_step_item(given, 2 + d),
                        has(entity, BT_STEP_UNIFORM_SURFACE), has(entity, BT_STEP_BEZIER_SURFACE)};
        status = read_knots(reader, entity, form, surface->degree[d], count[d], surface->knots[d]);
    }
    batten_error_t error;
    return !status && bt_surface_validate(surface, &error) ? invalid(reader, entity, &error)
                                                           : status;
}
