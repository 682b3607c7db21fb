/* LINE, CIRCLE, ARC, ELLIPSE, SPLINE and HELIX. */
#include "formats/dxf/read/reader.h"

#include "spline/toolkit/construct.h"

enum {
    SPLINE_CLOSED = 1,
    SPLINE_PERIODIC = 2,
};

/* Angles that differ from a turn by this share of it were a turn before they were rounded. */
#define TURN_ROUNDING 1e-6

/* Before R11 a plane entity had no z, but an elevation. */
static double
elevation_of(const bt_dxf_entity_t *entity)
{
    return bt_dxf_find(entity->tags, 30) ? 0 : bt_dxf_number(entity->tags, 38, 0);
}

batten_status_t
bt_dxf_draw_line(const bt_dxf_entity_t *entity)
{
    bt_point_t lift = {0, 0, elevation_of(entity)};
    return bt_cad_add_line(entity->cad, &entity->place,
                           bt_add(bt_dxf_point(entity->tags, 10), lift),
                           bt_add(bt_dxf_point(entity->tags, 11), lift));
}

double
bt_dxf_sweep(double start, double end, double turn)
{
    double sweep = end - start;
    if (fabs(sweep) > turn / 2 && fabs(remainder(sweep, turn)) < TURN_ROUNDING * turn)
        return turn;
    sweep = fmod(sweep, turn);
    return sweep < 0 ? sweep + turn : sweep;
}

static batten_status_t
add_circular(const bt_dxf_entity_t *entity, double start, double sweep)
{
    double radius = fabs(bt_dxf_number(entity->tags, 40, 0));
    if (radius == 0 || !(sweep > 0))
        return BATTEN_OK;
    bt_cad_place_t place = bt_dxf_object_place(entity, elevation_of(entity));
    bt_arc_t arc = {bt_dxf_point(entity->tags, 10), bt_xy(radius, 0), bt_xy(0, radius),
                    bt_radians(fmod(start, 360)), bt_radians(sweep)};
    return bt_cad_add_arc(entity->cad, &place, &arc);
}

batten_status_t
bt_dxf_draw_circle(const bt_dxf_entity_t *entity)
{
    return add_circular(entity, 0, 360);
}

batten_status_t
bt_dxf_draw_arc(const bt_dxf_entity_t *entity)
{
    double start = bt_dxf_number(entity->tags, 50, 0), end = bt_dxf_number(entity->tags, 51, 360);
    return add_circular(entity, start, bt_dxf_sweep(start, end, 360));
}

batten_status_t
bt_dxf_draw_ellipse(const bt_dxf_entity_t *entity)
{
    bt_dxf_tags_t tags = entity->tags;
    bt_arc_t arc = {.center = bt_dxf_point(tags, 10),
                    .x_axis = bt_dxf_point(tags, 11),
                    .start = bt_dxf_number(tags, 41, 0)};
    arc.y_axis = bt_scale(bt_cross(bt_dxf_frame(tags).z, arc.x_axis), bt_dxf_number(tags, 40, 1));
    arc.sweep = bt_dxf_sweep(arc.start, bt_dxf_number(tags, 42, 2 * M_PI), 2 * M_PI);
    if (!(arc.sweep > 1e-12))
        arc.sweep = 2 * M_PI;
    return bt_norm(arc.x_axis) > 0 ? bt_cad_add_arc(entity->cad, &entity->place, &arc) : BATTEN_OK;
}

/* Splines */

batten_status_t
bt_dxf_fit(bt_arena_t *arena, bt_point_t *points, size_t count, bool closed,
           const bt_point_t tangents[2], bt_curve_t *curve)
{
    size_t kept = count > 0;
    for (size_t i = 1; i < count; i++)
        if (!bt_same_point(points[i], points[kept - 1]))
            points[kept++] = points[i];

    bt_point_t start = bt_normalize(tangents[0]), end = bt_normalize(tangents[1]);
    bt_interpolation_t how = {.closed = closed && kept > 2};
    how.start_tangent = !how.closed && bt_norm(start) > 0 ? &start : NULL;
    how.end_tangent = !how.closed && bt_norm(end) > 0 ? &end : NULL;
    batten_status_t status = bt_curve_interpolate(arena, &how, points, kept, curve, NULL);
    if (status)
        *curve = (bt_curve_t){0};
    return status == BATTEN_ERROR_MEMORY ? status : BATTEN_OK;
}

/* Knots that were equal may fall a little once they are rounded. */
static void
level_knots(double *knots, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (knots[i] < knots[i - 1] && knots[i - 1] - knots[i] < 1e-9 * fabs(knots[i]))
            knots[i] = knots[i - 1];
}

/* Gives @curve, which has its points, the @count @knots that the file has. Short lists come from
 * programs that leave out the two outer knots, or give one period, or none. */
static batten_status_t
set_knots(bt_arena_t *arena, double *knots, size_t count, bool closed, bt_curve_t *curve,
          batten_error_t *error)
{
    size_t full = curve->count + (size_t)curve->degree + 1;
    level_knots(knots, count);
    if (closed && (count == 0 || (count == curve->count + 1 && knots[0] < knots[1])))
        return bt_curve_periodic(arena, curve->degree, curve->points, curve->count, curve->weights,
                                 count ? knots : NULL, curve, error);
    if (curve->count <= (size_t)curve->degree)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "it has too few points for its degree");
    if (count != full && count != full - 2 && count != 0)
        return bt_error(error, BATTEN_ERROR_ARGUMENT,
                        "its knots do not match its points in number");

    curve->knots = count == full ? knots : bt_arena_alloc(arena, full, sizeof *knots);
    if (!curve->knots)
        return BATTEN_ERROR_MEMORY;
    if (count == 0)
        bt_clamped_knots(curve->degree, curve->count, curve->knots);
    else if (count < full)
        for (size_t i = 0; i < full; i++)
            curve->knots[i] = knots[i == 0 ? 0 : i > count ? count - 1 : i - 1];
    return bt_curve_validate(curve, error);
}

static batten_status_t
make_from_control_points(bt_arena_t *arena, const bt_dxf_spline_t *spline, bt_curve_t *curve,
                         batten_error_t *error)
{
    size_t knot_count, weight_count;
    double *knots = bt_dxf_numbers(arena, spline->tags, 40, &knot_count);
    double *weights = bt_dxf_numbers(arena, spline->tags, spline->weight_code, &weight_count);
    *curve = (bt_curve_t){.degree = spline->degree};
    curve->points = bt_dxf_points(arena, spline->tags, 10, &curve->count);
    if (!knots || !weights || !curve->points)
        return BATTEN_ERROR_MEMORY;
    if (curve->count == 0)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "it has too few points");
    if (curve->degree < 1)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "its degree is not positive");

    /* Equal weights say nothing, even the 0 or -1 that some programs write for none. */
    for (size_t i = 1; i < weight_count; i++)
        if (weights[i] != weights[0])
            curve->weights = weights;
    if (curve->weights && weight_count != curve->count)
        return bt_error(error, BATTEN_ERROR_ARGUMENT,
                        "its weights do not match its points in number");
    return set_knots(arena, knots, knot_count, spline->closed, curve, error);
}

batten_status_t
bt_dxf_make_spline(const bt_dxf_entity_t *entity, const bt_dxf_spline_t *spline, bt_curve_t *curve)
{
    bt_context_t *context = entity->reader->context;
    batten_error_t error;
    batten_status_t status =
        bt_check_limit(context, BT_ON_DEGREE, spline->degree, entity->place.line);
    if (!status)
        status = make_from_control_points(entity->scratch, spline, curve, &error);
    if (status != BATTEN_ERROR_ARGUMENT)
        return status;

    size_t count;
    bt_point_t *points = bt_dxf_points(entity->scratch, spline->tags, 11, &count);
    bt_point_t tangents[] = {bt_dxf_point(spline->tags, 12), bt_dxf_point(spline->tags, 13)};
    status = points ? bt_dxf_fit(entity->scratch, points, count, spline->closed, tangents, curve)
                    : BATTEN_ERROR_MEMORY;
    if (!status && curve->count == 0)
        bt_warn(context, entity->place.line, "a spline is skipped: %.200s", error.message);
    return status;
}

/* A helix is a spline followed by the figures that it was made from. */
batten_status_t
bt_dxf_draw_spline(const bt_dxf_entity_t *entity)
{
    bt_dxf_tags_t tags = bt_dxf_before(entity->tags, 100, "AcDbHelix");
    bt_dxf_spline_t spline = {
        .tags = tags,
        .degree = bt_dxf_int(tags, 71, 3),
        .weight_code = 41,
        .closed = bt_dxf_int(tags, 70, 0) & (SPLINE_CLOSED | SPLINE_PERIODIC),
    };
    bt_curve_t curve;
    batten_status_t status = bt_dxf_make_spline(entity, &spline, &curve);
    if (status || curve.count == 0)
        return status;
    return bt_cad_add_curve(entity->cad, &entity->place, &curve);
}
