/* Replacing diffusions by images, wherever they stand: in masks, patterns and filters too.
 *
 * A diffusion is solved in its own user space, so a transform stretches its picture as it would any
 * other. Only what leads to a diffusion is copied.
 */
#include "arrange/stages.h"

#include "diffusion/diffusion.h"
#include "diffusion/window.h"
#include "model/filter.h"
#include "model/text.h"

#define LARGEST_ZOOM 1e12     /* samples across a canvas that a double can still tell apart */
#define UNCROPPED_SIDE 4096.0 /* the most samples across a canvas that is needed whole */
#define SQUARENESS 0.02       /* by which a page that is rounded to whole pixels may stretch */
#define PIXEL_SLACK 1e-3
#define SURROUNDINGS 5e5 /* samples, roughly, that a window needs solved around it */
#define LEAST_SIDE 48.0  /* a thinner grid costs as much, for its borders and its setting up */

/* The first failure sticks. */
typedef struct {
    bt_context_t *context;
    bt_arena_t *arena;
    const bt_pixel_grid_t *device;
    bt_pool_t *pool;
    bool is_counting; /* a first pass, which solves nothing, so that too much is refused at once */
    bool has_found;
    double area, cost;
    bt_map_t shared; /* what each mask's or pattern's content has become */
    batten_status_t status;
} solver_t;

typedef struct {
    bt_matrix_t matrix; /* to the device */
    bool is_cropped;    /* what is off the device cannot show */
} view_t;

static const bt_group_t *solve_group(solver_t *solver, const bt_group_t *group, view_t view);

static void *
checked(solver_t *solver, void *memory)
{
    if (!memory && !solver->status)
        solver->status = BATTEN_ERROR_MEMORY;
    return memory;
}

#define COPY(solver, item, count)                                                                  \
    checked(solver, bt_arena_copy((solver)->arena, item, count, sizeof *(item)))

/* One sample in each pixel that @area touches. */
static bt_sample_grid_t
grid_of_pixels(bt_rect_t area, bt_matrix_t matrix, bt_matrix_t inverse)
{
    bt_box_t box = bt_matrix_box(matrix, area);
    bt_rect_t pixels = {.x = floor(box.low.x + PIXEL_SLACK), .y = floor(box.low.y + PIXEL_SLACK)};
    pixels.width = bt_clamp(ceil(box.high.x - PIXEL_SLACK) - pixels.x, 1, 1e9);
    pixels.height = bt_clamp(ceil(box.high.y - PIXEL_SLACK) - pixels.y, 1, 1e9);
    return (bt_sample_grid_t){bt_box_rect(bt_matrix_box(inverse, pixels)), (int)pixels.width,
                              (int)pixels.height};
}

/* Returns false if nothing of @canvas shows. */
static bool
choose_grid(const solver_t *solver, bt_rect_t canvas, view_t view, bt_sample_grid_t *grid)
{
    bt_matrix_t m = view.matrix, inverse;
    if (!bt_matrix_invert(m, &inverse))
        return false;
    double scale = bt_matrix_stretch(m);
    bt_rect_t area = canvas, device = {0, 0, solver->device->width, solver->device->height};
    if (view.is_cropped)
        area = bt_box_rect(
            bt_box_intersect(bt_matrix_box(BT_IDENTITY, canvas), bt_matrix_box(inverse, device)));
    if (!(area.width > 0 && area.height > 0))
        return false;

    if (view.is_cropped && solver->device->is_raster && m.b == 0 && m.c == 0 &&
        fabs(fabs(m.a / m.d) - 1) < SQUARENESS) {
        *grid = grid_of_pixels(area, m, inverse);
        return true;
    }
    /* A squeezed picture is never given far more samples than the device has pixels. */
    double most = view.is_cropped ? 2 * hypot(device.width, device.height) : UNCROPPED_SIDE;
    scale = bt_min(scale, most / bt_max(area.width, area.height));
    *grid = (bt_sample_grid_t){area, (int)bt_clamp(ceil(area.width * scale - PIXEL_SLACK), 1, 1e9),
                               (int)bt_clamp(ceil(area.height * scale - PIXEL_SLACK), 1, 1e9)};
    return true;
}

static bool
overhangs(const bt_sample_grid_t *grid, bt_rect_t canvas)
{
    bt_rect_t area = grid->area;
    double slack = 2 * PIXEL_SLACK * area.width / grid->width;
    return area.x < canvas.x - slack || area.x + area.width > canvas.x + canvas.width + slack ||
           area.y < canvas.y - slack || area.y + area.height > canvas.y + canvas.height + slack;
}

/* All the images of a page are held at once. A window counts for its surroundings too. */
static void
count_area(solver_t *solver, const bt_sample_grid_t *grid, bt_rect_t canvas)
{
    double spacing = bt_grid_spacing(grid);
    double samples = bt_max(grid->width, LEAST_SIDE) * bt_max(grid->height, LEAST_SIDE);
    double whole = (canvas.width / spacing) * (canvas.height / spacing);
    solver->area += bt_clamp(whole, samples, samples + SURROUNDINGS);
    solver->status = bt_check_limit(solver->context, BT_ON_AREA, solver->area, 0);

    double extent = fabs(canvas.x) + fabs(canvas.y) + canvas.width + canvas.height;
    if (!solver->status && !(extent < LARGEST_ZOOM * spacing))
        solver->status = bt_fail(solver->context, BATTEN_ERROR_UNSUPPORTED, 0,
                                 "the canvas of a diffusion is over 1e12 pixels across");

    solver->cost += bt_window_cost(grid, canvas);
    if (!solver->status)
        solver->status = bt_check_limit(solver->context, BT_ON_WORK, solver->cost, 0);
}

static const bt_node_t *
solve_diffusion(solver_t *solver, const bt_diffusion_t *diffusion, view_t view)
{
    bt_sample_grid_t grid;
    bool shows = choose_grid(solver, diffusion->canvas, view, &grid);
    solver->has_found = true;
    if (shows && solver->is_counting)
        count_area(solver, &grid, diffusion->canvas);
    if (solver->is_counting)
        return &diffusion->node;
    if (!shows)
        return NULL;

    bt_group_t *group = checked(solver, bt_group_create(solver->arena));
    bt_bitmap_t *bitmap = checked(solver, bt_arena_alloc(solver->arena, 1, sizeof *bitmap));
    bt_image_t *image =
        group ? checked(solver, bt_group_add(solver->arena, group, BT_NODE_IMAGE)) : NULL;
    if (!image || !bitmap)
        return NULL;
    solver->status =
        bt_diffusion_render(solver->context, solver->pool, solver->arena, diffusion, &grid, bitmap);
    image->bitmap = bitmap;
    image->place = grid.area;
    group->node.layer = diffusion->node.layer;
    if (overhangs(&grid, diffusion->canvas))
        group->clip = checked(solver, bt_clip_from_rect(solver->arena, diffusion->canvas));
    return &group->node;
}

/* Content may be shared, and seen anywhere. It is solved whole, once for each doubling of scale. */
static const bt_group_t *
solve_content(solver_t *solver, const bt_group_t *content, bt_matrix_t matrix)
{
    double octave = bt_clamp(ceil(log2(bt_matrix_stretch(matrix)) - PIXEL_SLACK), -1000, 1000);
    intptr_t key[] = {(intptr_t)content, (intptr_t)octave};
    const bt_group_t *result = bt_map_get(&solver->shared, key, sizeof key);
    if (result)
        return result;
    result = solve_group(solver, content, (view_t){bt_scaling(exp2(octave), exp2(octave)), false});
    void **slot = checked(solver, bt_map_slot(&solver->shared, key, sizeof key));
    if (slot)
        *slot = (void *)result;
    return result;
}

/* Each of the following returns its argument if that holds no diffusion. */

static const bt_pattern_t *
solve_pattern(solver_t *solver, const bt_paint_t *paint, bt_matrix_t matrix)
{
    if (paint->kind != BT_PAINT_PATTERN)
        return paint->pattern;
    bt_pattern_t pattern = *paint->pattern;
    pattern.content =
        solve_content(solver, pattern.content, bt_matrix_multiply(matrix, pattern.transform));
    return pattern.content == paint->pattern->content ? paint->pattern : COPY(solver, &pattern, 1);
}

static const bt_style_t *
solve_style(solver_t *solver, const bt_style_t *style, bt_matrix_t matrix)
{
    const bt_pattern_t *fill = solve_pattern(solver, &style->fill, matrix);
    const bt_pattern_t *stroke = solve_pattern(solver, &style->stroke.paint, matrix);
    if (fill == style->fill.pattern && stroke == style->stroke.paint.pattern)
        return style;
    bt_style_t solved = *style;
    solved.fill.pattern = fill;
    solved.stroke.paint.pattern = stroke;
    return COPY(solver, &solved, 1);
}

static const bt_mask_t *
solve_masks(solver_t *solver, const bt_mask_t *mask, bt_matrix_t matrix)
{
    if (!mask)
        return NULL;
    bt_mask_t solved = *mask;
    solved.content = solve_content(solver, mask->content, matrix);
    solved.next = solve_masks(solver, mask->next, matrix);
    return solved.content == mask->content && solved.next == mask->next ? mask
                                                                        : COPY(solver, &solved, 1);
}

static const bt_primitive_t *
solve_primitives(solver_t *solver, const bt_filter_t *filter, bt_matrix_t matrix)
{
    bt_primitive_t *copies = NULL;
    for (size_t i = 0; i < filter->count; i++) {
        const bt_primitive_t *primitive = &filter->primitives[i];
        if (primitive->kind != BT_FE_IMAGE || !primitive->image)
            continue;
        const bt_group_t *image = solve_content(solver, primitive->image, matrix);
        if (image != primitive->image && !copies)
            copies = COPY(solver, filter->primitives, filter->count);
        if (copies)
            copies[i].image = image;
    }
    return copies ? copies : filter->primitives;
}

static const bt_filter_t *
solve_filters(solver_t *solver, const bt_filter_t *first, bt_matrix_t matrix)
{
    bool changes = false;
    for (const bt_filter_t *filter = first; filter && !changes; filter = filter->next)
        changes = solve_primitives(solver, filter, matrix) != filter->primitives;
    if (!changes)
        return first;

    bt_filter_t head = {.next = first};
    for (bt_filter_t *last = &head, *copy; last->next; last = copy) {
        if (!(copy = COPY(solver, last->next, 1)))
            return first;
        copy->primitives = solve_primitives(solver, copy, matrix);
        last->next = copy;
    }
    return head.next;
}

static const bt_node_t *
solve_node(solver_t *solver, const bt_node_t *node, view_t view)
{
    if (node->kind == BT_NODE_GROUP)
        return (const bt_node_t *)solve_group(solver, (const bt_group_t *)node, view);
    if (node->kind == BT_NODE_DIFFUSION)
        return solve_diffusion(solver, (const bt_diffusion_t *)node, view);
    if (node->kind == BT_NODE_SHAPE) {
        bt_shape_t shape = *(const bt_shape_t *)node;
        shape.style = solve_style(solver, shape.style, view.matrix);
        return shape.style == ((const bt_shape_t *)node)->style ? node : COPY(solver, &shape, 1);
    }
    if (node->kind == BT_NODE_TEXT) {
        bt_text_t text = *(const bt_text_t *)node;
        text.style = solve_style(solver, text.style, view.matrix);
        return text.style == ((const bt_text_t *)node)->style ? node : COPY(solver, &text, 1);
    }
    return node;
}

static void
append_copy(solver_t *solver, bt_group_t *parent, const bt_node_t *node)
{
    bt_group_t *copy = checked(solver, bt_group_add_copy(solver->arena, parent, node));
    if (copy && node->kind == BT_NODE_GROUP)
        bt_group_share_children(copy, (const bt_group_t *)node);
}

static const bt_group_t *
solve_group(solver_t *solver, const bt_group_t *group, view_t view)
{
    view.matrix = bt_matrix_multiply(view.matrix, group->transform);
    view.is_cropped &= !group->filter;
    bt_group_t solved = *group;
    solved.mask = solve_masks(solver, group->mask, view.matrix);
    solved.filter = solve_filters(solver, group->filter, view.matrix);

    bool has_new_children = false;
    for (const bt_node_t *node = group->first; node && !solver->status; node = node->next) {
        const bt_node_t *result = solve_node(solver, node, view);
        if (result != node && !has_new_children) {
            has_new_children = true;
            solved.first = solved.last = NULL;
            for (const bt_node_t *earlier = group->first; earlier != node; earlier = earlier->next)
                append_copy(solver, &solved, earlier);
        }
        if (result && has_new_children)
            append_copy(solver, &solved, result);
    }
    bool changes = has_new_children || solved.mask != group->mask || solved.filter != group->filter;
    return changes ? COPY(solver, &solved, 1) : group;
}

batten_status_t
bt_solve_diffusions(bt_context_t *context, bt_arena_t *arena, bt_group_t *root,
                    const bt_pixel_grid_t *device, bt_group_t **result)
{
    solver_t solver = {.context = context, .arena = arena, .device = device, .is_counting = true};
    view_t view = {device->matrix, true};
    *result = root;
    solve_group(&solver, root, view);
    bt_map_release(&solver.shared);
    if (solver.status || !solver.has_found)
        return solver.status;

    solver.is_counting = false;
    solver.shared = (bt_map_t){0};
    solver.pool = bt_pool_create(context->options->threads);
    const bt_group_t *solved = solve_group(&solver, root, view);
    if (!solver.status)
        *result = (bt_group_t *)solved;
    bt_pool_destroy(solver.pool);
    bt_map_release(&solver.shared);
    return solver.status;
}
