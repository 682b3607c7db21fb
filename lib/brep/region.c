#include "brep/region.h"

#include "spline/cost.h"
#include "spline/flatten.h"

/* This is an average. It keeps the strips' lists linear in the number of chords. */
enum {
    STRIPS_PER_CHORD = 8
};

typedef struct {
    bt_context_t *context;
    bt_array_t chords;
    bt_matrix_t from_square;
    bt_point_t pen;
} tracer_t;

static batten_status_t
trace_to(tracer_t *tracer, bt_point_t to)
{
    bt_trim_chord_t chord = {{tracer->pen.x, tracer->pen.y}, {to.x, to.y}};
    bool is_empty = bt_same_point(tracer->pen, to);
    tracer->pen = to;
    return is_empty || bt_array_append(&tracer->chords, &chord, 1, sizeof chord)
               ? BATTEN_OK
               : BATTEN_ERROR_MEMORY;
}

static batten_status_t
trace_chord(void *closure, bt_point_t to, double t)
{
    (void)t;
    tracer_t *tracer = closure;
    return trace_to(tracer, bt_matrix_apply(&tracer->from_square, to));
}

static batten_status_t
spend_on_chords(const tracer_t *tracer, const bt_curve_t *curve, size_t count)
{
    batten_status_t status = bt_check_limit(
        tracer->context, BT_ON_SURFACES, BT_SEGMENTS_PER_CHORD * (double)tracer->chords.count, 0);
    return status
               ? status
               : bt_spend(tracer->context, BT_ON_WORK, 6 * bt_curve_cost(curve) * (double)count, 0);
}

/* The scales of u and v may be far apart, so the loops are flattened in a unit square. */
static batten_status_t
trace_loop(tracer_t *tracer, const bt_contour_t *loop, const bt_matrix_t *to_square,
           double precision)
{
    bt_point_t start = tracer->pen = bt_curve_start(loop->curves);
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < loop->count; i++) {
        bt_span_t span;
        status = trace_to(tracer, bt_curve_start(&loop->curves[i]));
        for (size_t cursor = 0; !status && bt_curve_next_span(&loop->curves[i], &cursor, &span);) {
            size_t before = tracer->chords.count;
            bt_span_transform(&span, to_square);
            status = bt_flatten_span(&span, precision, trace_chord, tracer);
            if (!status)
                status = spend_on_chords(tracer, &loop->curves[i], tracer->chords.count - before);
        }
    }
    return status ? status : trace_to(tracer, start);
}

static size_t
strip_of(const bt_region_t *region, double v)
{
    double share = (v - region->low[BT_V]) / (region->high[BT_V] - region->low[BT_V]);
    double count = (double)region->strip_count;
    return (size_t)bt_clamp(share * count, 0, count - 1);
}

/* Counts each chord in the strips that it touches or, once there is room, puts it there. */
static void
file_chords(bt_region_t *region)
{
    for (const bt_trim_chord_t *chord = region->chords;
         chord < region->chords + region->chord_count; chord++) {
        size_t last = strip_of(region, bt_max(chord->from[BT_V], chord->to[BT_V]));
        for (size_t i = strip_of(region, bt_min(chord->from[BT_V], chord->to[BT_V])); i <= last;
             i++) {
            if (region->members)
                region->members[--region->starts[i]] = chord;
            else
                region->starts[i]++;
        }
    }
}

static batten_status_t
make_strips(bt_arena_t *arena, bt_region_t *region)
{
    double count = (double)region->chord_count, crossings = 0;
    for (size_t i = 0; i < region->chord_count; i++)
        crossings += bt_min(1, fabs(region->chords[i].to[BT_V] - region->chords[i].from[BT_V]) /
                                   (region->high[BT_V] - region->low[BT_V]));
    region->strip_count = (size_t)bt_clamp(STRIPS_PER_CHORD * count / crossings, 1, count + 1);
    region->starts = bt_arena_alloc(arena, region->strip_count + 1, sizeof *region->starts);
    if (!region->starts)
        return BATTEN_ERROR_MEMORY;
    file_chords(region);
    for (size_t i = 1; i <= region->strip_count; i++)
        region->starts[i] += region->starts[i - 1];
    region->members =
        bt_arena_alloc(arena, region->starts[region->strip_count], sizeof(const bt_trim_chord_t *));
    if (!region->members)
        return BATTEN_ERROR_MEMORY;
    file_chords(region);
    return BATTEN_OK;
}

batten_status_t
bt_region_init(bt_context_t *context, bt_arena_t *arena, const bt_surface_t *surface,
               const bt_path_t *trim, double precision, bt_region_t *region)
{
    bt_rect_t domain = bt_surface_domain(surface);
    bt_box_t box = {bt_xy(domain.x, domain.y),
                    bt_xy(domain.x + domain.width, domain.y + domain.height)};
    bt_box_t loops = BT_EMPTY_BOX;
    bt_path_add_bounds(trim, &BT_IDENTITY, &loops);
    if (trim->count > 0)
        box = bt_box_intersect(box, loops);
    *region = (bt_region_t){.low = {box.low.x, box.low.y}, .high = {box.high.x, box.high.y}};
    if (trim->count == 0 || bt_region_is_empty(region))
        return BATTEN_OK;

    bt_rect_t square = {0, 0, 1, 1};
    bt_matrix_t to_square = bt_matrix_between(bt_box_rect(loops), square);
    tracer_t tracer = {.context = context,
                       .from_square = bt_matrix_between(square, bt_box_rect(loops))};
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < trim->count; i++)
        status = trace_loop(&tracer, &trim->contours[i], &to_square, precision);
    region->chord_count = status ? 0 : tracer.chords.count;
    region->chords =
        bt_arena_copy(arena, tracer.chords.items, region->chord_count, sizeof(bt_trim_chord_t));
    bt_array_release(&tracer.chords);
    return status ? status : region->chords ? make_strips(arena, region) : BATTEN_ERROR_MEMORY;
}

/* Where @chord crosses the isoline. An end that is on the line counts as below it. */
static bool
crosses(const bt_trim_chord_t *chord, int along, double at, double *where)
{
    double from = chord->from[!along] - at, to = chord->to[!along] - at;
    if ((from > 0) == (to > 0))
        return false;
    *where = chord->from[along] + (chord->to[along] - chord->from[along]) * from / (from - to);
    return true;
}

bool
bt_region_contains(const bt_region_t *region, double u, double v)
{
    if (region->chord_count == 0)
        return true;
    bool inside = false;
    size_t strip = strip_of(region, v);
    for (size_t i = region->starts[strip]; i < region->starts[strip + 1]; i++) {
        double where = 0;
        inside ^= crosses(region->members[i], BT_U, v, &where) && where > u;
    }
    return inside;
}

double
bt_region_cost(const bt_region_t *region, double low, double high)
{
    if (region->chord_count == 0)
        return 0;
    size_t first = strip_of(region, low), end = strip_of(region, high) + 1;
    return 3 * (double)(region->starts[end] - region->starts[first]) / (double)(end - first);
}

bool
bt_region_cross(const bt_region_t *region, bt_point_t a, bt_point_t b, bt_array_t *shares)
{
    if (region->chord_count == 0)
        return true;
    bt_point_t along = bt_sub(b, a);
    size_t first = strip_of(region, bt_min(a.y, b.y)), last = strip_of(region, bt_max(a.y, b.y));
    for (size_t strip = first; strip <= last; strip++)
        for (size_t i = region->starts[strip]; i < region->starts[strip + 1]; i++) {
            const bt_trim_chord_t *chord = region->members[i];
            bt_point_t from = bt_xy(chord->from[BT_U] - a.x, chord->from[BT_V] - a.y);
            bt_point_t to = bt_xy(chord->to[BT_U] - a.x, chord->to[BT_V] - a.y);
            double before = bt_cross(along, from).z, after = bt_cross(along, to).z;
            double low = bt_min(chord->from[BT_V], chord->to[BT_V]);
            if ((before > 0) == (after > 0) || (strip > first && strip_of(region, low) < strip))
                continue;
            double share = bt_cross(from, to).z / (after - before);
            /* A crossing at an end may be rounded to either side of it. */
            if (share > -1e-9 && share < 1 + 1e-9 &&
                !bt_array_append(shares, &share, 1, sizeof share))
                return false;
        }
    return true;
}

batten_status_t
bt_region_cut(const bt_region_t *region, bt_direction_t along, double at, bt_array_t *ends)
{
    double low = region->low[along], high = region->high[along];
    ends->count = 0;
    if (!bt_array_reserve(ends, region->chord_count + 2, sizeof(double)))
        return BATTEN_ERROR_MEMORY;
    double *values = ends->items;
    size_t count = 0;
    if (region->chord_count == 0) {
        values[count++] = low;
        values[count++] = high;
    }
    for (size_t i = 0; i < region->chord_count; i++)
        count += crosses(&region->chords[i], along, at, &values[count]);
    bt_sort_numbers(values, count);

    /* Loops may run along each other, leaving stretches and gaps of no length. */
    double least = 1e-9 * (high - low);
    for (size_t i = 0; i + 1 < count; i += 2) {
        double from = bt_max(values[i], low), to = bt_min(values[i + 1], high);
        if (!(to - from > least))
            continue;
        if (ends->count > 0 && from - values[ends->count - 1] <= least)
            ends->count--;
        else
            values[ends->count++] = from;
        values[ends->count++] = to;
    }
    return BATTEN_OK;
}
