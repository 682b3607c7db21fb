#include "render/filters/plan.h"

#include "render/filters/filters.h"
#include "render/filters/primitives.h"

/* Sums of a few coordinates of this size still fit in an int. */
#define FAR 268435456.0

static const bt_box_t everywhere = {{-INFINITY, -INFINITY, 0}, {INFINITY, INFINITY, 0}};

/* Boxes and areas */

static bt_box_t
grow(bt_box_t box, bt_point_t margin)
{
    if (bt_box_is_empty(box))
        return box;
    margin = bt_xy(bt_min(margin.x, 1e300), bt_min(margin.y, 1e300));
    return (bt_box_t){bt_sub(box.low, margin), bt_add(box.high, margin)};
}

static bt_box_t
move(bt_box_t box, bt_point_t offset)
{
    return (bt_box_t){bt_add(box.low, offset), bt_add(box.high, offset)};
}

static bt_box_t
hull(bt_box_t a, bt_box_t b)
{
    if (bt_box_is_empty(a))
        return b;
    if (!bt_box_is_empty(b))
        bt_box_add_box(&a, b);
    return a;
}

static bt_box_t
rect_box(const bt_grid_t *grid, bt_rect_t rect)
{
    if (!(rect.width > 0 && rect.height > 0))
        return BT_EMPTY_BOX;
    return bt_matrix_box(bt_grid_matrix(grid), rect);
}

static bt_box_t
area_box(bt_area_t area)
{
    if (bt_area_size(area) == 0)
        return BT_EMPTY_BOX;
    return (bt_box_t){bt_xy(area.left, area.top), bt_xy(area.right, area.bottom)};
}

bt_area_t
bt_area_around(bt_box_t box)
{
    const double slack = 1.0 / 1024; /* an edge that rounding has moved gains no pixel */
    if (bt_box_is_empty(box))
        return (bt_area_t){0};
    bt_area_t area = {(int)floor(bt_clamp(box.low.x + slack, -FAR, FAR)),
                      (int)floor(bt_clamp(box.low.y + slack, -FAR, FAR)),
                      (int)ceil(bt_clamp(box.high.x - slack, -FAR, FAR)),
                      (int)ceil(bt_clamp(box.high.y - slack, -FAR, FAR))};
    return area.left < area.right && area.top < area.bottom ? area : (bt_area_t){0};
}

static bt_area_t
area_within(bt_box_t box, bt_area_t limit)
{
    return bt_area_around(bt_box_intersect(box, area_box(limit)));
}

/* The grid */

bt_point_t
bt_grid_offset(const bt_grid_t *grid, bt_point_t offset)
{
    bt_point_t exact = bt_grid_length(grid, offset);
    return bt_xy(round(bt_clamp(exact.x, -FAR, FAR)), round(bt_clamp(exact.y, -FAR, FAR)));
}

/* Lowers @scale where a blur is so wide that fine pixels would be wasted. A blur that is all the
 * filter does leaves no detail to keep. Otherwise detail is given up only to bound the memory. */
static double
coarsen(double scale, double deviation, double side, bool only_blur)
{
    double needed = only_blur ? 24 / deviation : 512 / deviation;
    double fewest_pixels = only_blur ? 128 : 1024;
    return bt_min(bt_max(needed, fewest_pixels / side), scale);
}

bt_grid_t
bt_choose_grid(const bt_filter_t *filter, bt_matrix_t matrix)
{
    bt_point_t full = bt_xy(hypot(matrix.a, matrix.b), hypot(matrix.c, matrix.d));
    bt_grid_t grid = {.scale = full};
    bool only_blur = !filter->next && filter->count == 1 && filter->primitives->kind == BT_FE_BLUR;
    for (; filter; filter = filter->next)
        for (size_t i = 0; i < filter->count; i++) {
            const bt_primitive_t *blur = &filter->primitives[i];
            if (blur->kind != BT_FE_BLUR && blur->kind != BT_FE_DROP_SHADOW)
                continue;
            grid.scale.x = coarsen(grid.scale.x, blur->radius.x, filter->region.width, only_blur);
            grid.scale.y = coarsen(grid.scale.y, blur->radius.y, filter->region.height, only_blur);
        }

    /* Upright, mirrored or turned by a right angle, the output's own pixels serve. */
    bool square = fabs(matrix.a * matrix.b) <= 1e-12 * full.x * full.x &&
                  fabs(matrix.c * matrix.d) <= 1e-12 * full.y * full.y;
    if (square && bt_same_point(grid.scale, full))
        grid.shift = bt_xy(matrix.a / full.x * matrix.e + matrix.b / full.x * matrix.f,
                           matrix.c / full.y * matrix.e + matrix.d / full.y * matrix.f);
    return grid;
}

/* How far primitives look. With no @grid, lengths are in user space. */

static bt_point_t
margin_of(const bt_primitive_t *primitive, const bt_grid_t *grid)
{
    bt_point_t radius = grid ? bt_grid_length(grid, primitive->radius) : primitive->radius;
    switch (primitive->kind) {
    case BT_FE_BLUR:
    case BT_FE_DROP_SHADOW:
        return grid ? bt_xy(bt_blur_reach(radius.x), bt_blur_reach(radius.y)) : bt_scale(radius, 3);
    case BT_FE_MORPHOLOGY:
        return grid ? bt_xy(ceil(radius.x), ceil(radius.y)) : radius;
    case BT_FE_DISPLACE: {
        double most = fabs(primitive->displacement.scale) / 2;
        return grid ? bt_xy(most * grid->scale.x + 1, most * grid->scale.y + 1) : bt_xy(most, most);
    }
    case BT_FE_CONVOLVE:
        if (primitive->convolution.edge == BT_EDGE_WRAP)
            return everywhere.high;
        return bt_xy(primitive->convolution.columns, primitive->convolution.rows);
    case BT_FE_DIFFUSE:
    case BT_FE_SPECULAR:
        return bt_xy(1, 1);
    case BT_FE_TILE:
        return everywhere.high;
    default:
        return bt_xy(0, 0);
    }
}

/* What @box of the input affects, if @direction is 1; what @box of the result depends on, if -1. */
static bt_box_t
spread(const bt_primitive_t *primitive, const bt_grid_t *grid, bt_box_t box, double direction)
{
    bt_box_t result = grow(box, margin_of(primitive, grid));
    if (primitive->kind != BT_FE_OFFSET && primitive->kind != BT_FE_DROP_SHADOW)
        return result;
    bt_point_t offset = grid ? bt_grid_offset(grid, primitive->offset) : primitive->offset;
    result = move(result, bt_scale(offset, direction));
    return primitive->kind == BT_FE_OFFSET ? result : hull(result, box);
}

static bool
lifts_zero(const bt_transfer_t *transfer)
{
    if (transfer->kind == BT_TRANSFER_TABLE || transfer->kind == BT_TRANSFER_DISCRETE)
        return transfer->values[0] > 0;
    return transfer->kind != BT_TRANSFER_IDENTITY &&
           (transfer->offset > 0 ||
            (transfer->kind == BT_TRANSFER_GAMMA && transfer->exponent <= 0));
}

/* Whether the result may show however far away its inputs are. */
static bool
fills_region(const bt_primitive_t *primitive)
{
    switch (primitive->kind) {
    case BT_FE_COLOR_MATRIX:
        return primitive->matrix[19] > 0;
    case BT_FE_TRANSFER:
        return lifts_zero(&primitive->transfer[BT_ALPHA]);
    case BT_FE_COMPOSITE:
        return primitive->composite.kind == BT_COMPOSITE_ARITHMETIC &&
               primitive->composite.k[3] > 0;
    case BT_FE_FLOOD:
        return primitive->color.alpha > 0;
    case BT_FE_CONVOLVE:
    case BT_FE_DIFFUSE:
    case BT_FE_IMAGE:
    case BT_FE_SPECULAR:
    case BT_FE_TILE:
    case BT_FE_TURBULENCE:
        return true;
    default:
        return false;
    }
}

/* Where the result may show, if the inputs show within @all, and the last of them within @last. */
static bt_box_t
shown_by(const bt_primitive_t *primitive, const bt_grid_t *grid, bt_box_t all, bt_box_t last)
{
    if (fills_region(primitive))
        return everywhere;
    if (primitive->kind == BT_FE_COMPOSITE && primitive->composite.kind == BT_COMPOSITE_IN)
        return last;
    return spread(primitive, grid, all, 1);
}

bt_box_t
bt_filter_bounds(const bt_filter_t *filter, bt_box_t painted)
{
    const bt_grid_t user = {.scale = {1, 1, 0}};
    for (; filter; filter = filter->next) {
        /* The latest results have their own boxes; one around them all stands for older ones. */
        bt_box_t recent[32], any = painted, result = BT_EMPTY_BOX;
        for (size_t i = 0; i < filter->count; i++) {
            const bt_primitive_t *primitive = &filter->primitives[i];
            bt_box_t all = BT_EMPTY_BOX, last = BT_EMPTY_BOX;
            for (size_t k = 0; k < primitive->input_count; k++) {
                int input = primitive->inputs[k];
                if (input < 0)
                    last = input == BT_INPUT_NOTHING ? BT_EMPTY_BOX : painted;
                else
                    last = i - input <= BT_COUNT(recent) ? recent[input % BT_COUNT(recent)] : any;
                all = hull(all, last);
            }
            result = bt_box_intersect(shown_by(primitive, NULL, all, last),
                                      rect_box(&user, primitive->region));
            recent[i % BT_COUNT(recent)] = result;
            any = hull(any, result);
        }
        painted = bt_box_intersect(result, rect_box(&user, filter->region));
    }
    return bt_box_is_empty(painted) ? BT_EMPTY_BOX : painted;
}

double
bt_filter_reach(const bt_filter_t *filter, bt_matrix_t matrix)
{
    bt_grid_t grid = {.scale = {hypot(matrix.a, matrix.b), hypot(matrix.c, matrix.d), 0}};
    bt_box_t box = {{0, 0, 0}, {0, 0, 0}};
    for (; filter; filter = filter->next)
        for (size_t i = 0; i < filter->count; i++)
            box = hull(box, spread(&filter->primitives[i], &grid, box, -1));
    double reach = bt_max(bt_max(-box.low.x, -box.low.y), bt_max(box.high.x, box.high.y));

    /* On a slanting grid, the box around a thin band is far larger than the band. */
    bool slants = matrix.a * matrix.b != 0 || matrix.c * matrix.d != 0;
    return slants ? reach + 256 : reach;
}

/* The steps */

static bt_filter_step_t *
add_step(bt_plan_t *plan, bt_filter_step_kind_t kind, bt_box_t bounds, size_t input_count)
{
    bt_filter_step_t *step = &plan->steps[plan->count++];
    step->kind = kind;
    step->bounds = bounds;
    step->region = step->extent = bt_area_around(bounds);
    step->input_count = input_count;
    step->inputs = bt_arena_alloc(&plan->arena, input_count, sizeof(bt_filter_step_t *));
    return step->inputs ? step : NULL;
}

static bt_filter_step_t *
add_copy(bt_plan_t *plan, bt_filter_step_kind_t kind, bt_box_t bounds, bt_filter_step_t *source)
{
    bt_filter_step_t *step = add_step(plan, kind, bounds, 1);
    if (step) {
        step->inputs[0] = source;
        step->extent = area_within(area_box(source->extent), step->region);
    }
    return step;
}

/* Adds the standard inputs, in the order that lets their numbers count back from the first
 * primitive, and then the primitives. */
static bool
add_filter(bt_plan_t *plan, const bt_filter_t *filter)
{
    bt_box_t bounds = rect_box(&plan->grid, filter->region);
    bt_filter_step_t *source = &plan->steps[plan->count - 1];
    if (!add_step(plan, BT_STEP_NOTHING, BT_EMPTY_BOX, 0) ||
        !add_copy(plan, BT_STEP_ALPHA, bounds, source) ||
        !add_copy(plan, BT_STEP_GRAPHIC, bounds, source))
        return false;
    if (filter->count == 0)
        return add_step(plan, BT_STEP_NOTHING, BT_EMPTY_BOX, 0);

    bt_filter_step_t *first = &plan->steps[plan->count];
    for (size_t i = 0; i < filter->count; i++) {
        const bt_primitive_t *primitive = &filter->primitives[i];
        bt_box_t own = bt_box_intersect(rect_box(&plan->grid, primitive->region), bounds);
        bt_filter_step_t *step = add_step(plan, BT_STEP_PRIMITIVE, own, primitive->input_count);
        if (!step)
            return false;
        step->primitive = primitive;
        bt_box_t all = BT_EMPTY_BOX, last = BT_EMPTY_BOX;
        for (size_t k = 0; k < step->input_count; k++) {
            step->inputs[k] = first + primitive->inputs[k];
            last = area_box(step->inputs[k]->extent);
            all = hull(all, last);
        }
        step->extent = area_within(shown_by(primitive, &plan->grid, all, last), step->region);
    }
    return true;
}

static void
pass_need_to_inputs(const bt_plan_t *plan, const bt_filter_step_t *step)
{
    bt_box_t own = area_box(step->needed);
    bt_box_t wide = step->primitive ? spread(step->primitive, &plan->grid, own, -1) : own;
    for (size_t k = 0; k < step->input_count; k++) {
        bt_filter_step_t *input = step->inputs[k];
        bt_box_t part = area_box(area_within(k == 0 ? wide : own, input->extent));
        input->needed = bt_area_around(hull(area_box(input->needed), part));
        input->readers++;
    }
}

batten_status_t
bt_plan_filters(const bt_filter_t *filter, bt_box_t window, bt_plan_t *plan)
{
    size_t most = 1;
    for (const bt_filter_t *link = filter; link; link = link->next)
        most += link->count + 4;
    plan->steps = bt_arena_alloc(&plan->arena, most, sizeof *plan->steps);
    if (!plan->steps || !add_step(plan, BT_STEP_CHILDREN, everywhere, 0))
        return BATTEN_ERROR_MEMORY;
    for (; filter; filter = filter->next)
        if (!add_filter(plan, filter))
            return BATTEN_ERROR_MEMORY;

    bt_filter_step_t *last = &plan->steps[plan->count - 1];
    last->needed = area_within(window, last->extent);
    for (size_t i = plan->count; i-- > 0;)
        if (bt_area_size(plan->steps[i].needed) > 0)
            pass_need_to_inputs(plan, &plan->steps[i]);
    return BATTEN_OK;
}
