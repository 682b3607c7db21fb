/* Filters, masks, clips, transparency groups and links on a vector device. */
#include "model/bounds.h"
#include "render/filters/filters.h"
#include "render/layout.h"
#include "render/raster/pixels.h"
#include "render/raster/raster.h"
#include "render/vector/plotter.h"

#include <stdlib.h>

enum {
    MOST_MEASURED = 8, /* layers, or links, within each other: each takes a walk over its content */
    MOST_CLIP_LEAVES = 32, /* that are tested, each against each, for being apart */
};

/* The content of an effect, or of a clip or a mask itself, and where it is drawn. */
typedef struct {
    bt_effects_t effects;
    bt_state_t state;
    const bt_mask_t *mask; /* that is about to be applied */
} inner_t;

static batten_status_t
draw_effects(const void *closure)
{
    const inner_t *inner = closure;
    return bt_render_effects(&inner->effects, &inner->state);
}

static batten_status_t
draw_cover(const void *closure)
{
    const inner_t *cover = closure;
    return bt_render_group(cover->effects.group, cover->state);
}

/* A fallback image: pixels for a part of the page that Cairo cannot express. */
typedef struct {
    bt_bitmap_t bitmap;
    bt_matrix_t from_device, to_device;
    bt_rasteriser_t raster;
} fallback_t;

/* Once a page's images have taken their share of memory, further ones are made coarser. */
static double
thrift(const bt_vector_device_t *device)
{
    double share =
        bt_clamp(2 - device->tally.images / bt_limit(device->base.context, BT_ON_AREA), 0.25, 1);
    if (share < 1)
        bt_warn(device->base.context, 0,
                "drew a filter or a mask at a lower resolution, to save memory (--max-area)");
    return share;
}

/* The pixels are on one grid from the device's origin, so on a raster device they are its own.
 * A dry run gets none. */
static batten_status_t
begin_fallback(fallback_t *image, bt_vector_device_t *device, bt_box_t box)
{
    double scale =
        thrift(device) * bt_fallback_resolution(device->base.context, &device->placement, box);
    double left = floor(box.low.x * scale), top = floor(box.low.y * scale);
    bool is_real = device->backend->needs_pixels;
    if (is_real && !device->pool)
        device->pool = bt_pool_create(device->base.context->options->threads);

    *image = (fallback_t){
        .bitmap.width = (int)bt_clamp(ceil(box.high.x * scale) - left, 1, INT16_MAX),
        .bitmap.height = (int)bt_clamp(ceil(box.high.y * scale) - top, 1, INT16_MAX),
        .from_device = {scale, 0, 0, scale, -left, -top},
        .to_device = {1 / scale, 0, 0, 1 / scale, left / scale, top / scale},
        .raster = {device->base.context, device->pool, 0.1, device->base.px * scale, 0},
    };
    if (device->medium != BT_MEDIUM_PIXELS)
        device->tally.images += (double)image->bitmap.width * image->bitmap.height;
    batten_status_t status =
        bt_check_limit(device->base.context, BT_ON_AREA, device->tally.images / 3, 0);
    if (status || !is_real)
        return status;
    image->bitmap.pixels = calloc((size_t)image->bitmap.width * image->bitmap.height, 4);
    return image->bitmap.pixels ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static bt_pixels_t
pixels_of(const fallback_t *image)
{
    return (bt_pixels_t){image->bitmap.pixels, image->bitmap.width, image->bitmap.height};
}

static batten_status_t
end_fallback(fallback_t *image, const bt_state_t *state, batten_status_t status)
{
    bt_vector_device_t *device = bt_vector_of(state);
    bt_rect_t rect = {0, 0, image->bitmap.width, image->bitmap.height};
    bt_picture_t picture = {&image->bitmap, image->to_device,
                            .box = bt_matrix_box(image->to_device, rect)};
    if (!status)
        status = bt_mark_picture(device, &picture);
    free(image->bitmap.pixels);
    return status;
}

static batten_status_t
plot_filtered(const bt_state_t *outer, const bt_group_t *group)
{
    bt_state_t state = *outer;
    if (bt_dry_run_if_heavy(bt_vector_of(outer)))
        return outer->device->context->error.status;
    bt_box_t box = bt_filtered_bounds(group, state.matrix, state.device->px);
    box = bt_box_intersect(box, state.window);
    if (bt_box_is_empty(box))
        return BATTEN_OK;

    fallback_t image;
    batten_status_t status = begin_fallback(&image, bt_vector_of(&state), box);
    bt_matrix_t matrix = bt_matrix_multiply(image.from_device, state.matrix);
    if (!status && image.bitmap.pixels)
        status = bt_raster_draw_filtered(&image.raster, group, matrix, pixels_of(&image));
    else if (!status)
        status = bt_spend(
            state.device->context, BT_ON_WORK,
            bt_filter_cost(group->filter, matrix) * image.bitmap.width * image.bitmap.height, 0);
    status = end_fallback(&image, &state, status);
    state.pass = BT_PASS_WORDS;
    return status || state.is_copy ? status
                                   : bt_render_effects(&(bt_effects_t){.group = group}, &state);
}

static batten_status_t
draw_luminance_as_alpha(const void *closure)
{
    const inner_t *cover = closure;
    fallback_t image;
    batten_status_t status =
        begin_fallback(&image, bt_vector_of(&cover->state), cover->state.window);
    if (!status && image.bitmap.pixels)
        status = bt_raster_draw(&image.raster, cover->effects.group,
                                bt_matrix_multiply(image.from_device, cover->state.matrix),
                                pixels_of(&image));
    if (!status && image.bitmap.pixels)
        bt_luminance_to_alpha(image.bitmap.pixels,
                              (size_t)image.bitmap.width * image.bitmap.height);
    return end_fallback(&image, &cover->state, status);
}

static batten_status_t
draw_masked(const void *closure)
{
    const inner_t *inner = closure;
    const bt_mask_t *mask = inner->mask;
    inner_t cover = {{.group = mask->content},
                     .state = bt_cover_state(inner->state, BT_PASS_PAINT)};
    cover.state.as_luminance = !mask->by_alpha;
    bt_content_t alpha = {draw_cover, &cover};
    if (!mask->by_alpha && !bt_luminance_can_be_alpha(mask->content, &inner->state))
        alpha.draw = draw_luminance_as_alpha;
    return bt_mark_mask(bt_vector_of(&inner->state), inner->state.window, alpha,
                        (bt_content_t){draw_effects, inner});
}

static batten_status_t
plot_masked(const bt_state_t *state, const bt_mask_t *mask, const bt_effects_t *rest)
{
    inner_t inner = {*rest, *state, mask};
    batten_status_t status = bt_spend_on_nesting(state);
    inner.state.window =
        bt_box_intersect(state->window, bt_matrix_box(state->matrix, mask->region));
    if (status || bt_box_is_empty(inner.state.window))
        return status;
    return bt_plot_in_rect(mask->region, state, (bt_content_t){draw_masked, &inner});
}

typedef struct {
    bt_leaf_t leaves[MOST_CLIP_LEAVES];
    size_t count;
} clip_path_t;

static bool
can_add(const clip_path_t *path, const bt_leaf_t *leaf)
{
    for (const bt_leaf_t *other = path->leaves; other < path->leaves + path->count; other++)
        if (bt_box_meets(&other->hull, &leaf->hull) || !other->text != !leaf->text ||
            other->style->even_odd != leaf->style->even_odd)
            return false;
    return path->count < MOST_CLIP_LEAVES;
}

/* Returns false unless all that is in @group can be one path. */
static bool
gather(clip_path_t *path, const bt_group_t *group, bt_matrix_t matrix)
{
    matrix = bt_matrix_multiply(matrix, group->transform);
    for (const bt_node_t *node = group->first; node && !group->clip; node = node->next) {
        bt_leaf_t leaf;
        if (node->kind == BT_NODE_GROUP && !gather(path, (const bt_group_t *)node, matrix))
            return false;
        if (!bt_leaf_init(&leaf, node, matrix))
            continue;
        if (!can_add(path, &leaf))
            return false;
        path->leaves[path->count++] = leaf;
    }
    return !group->clip;
}

static batten_status_t
clip_to_path(const clip_path_t *path, const bt_state_t *state, inner_t *inner)
{
    bt_box_t hull = BT_EMPTY_BOX;
    for (size_t i = 0; i < path->count; i++)
        bt_box_add_box(&hull, path->leaves[i].hull);
    inner->state.window = bt_box_intersect(state->window, hull);
    if (bt_box_is_empty(inner->state.window))
        return BATTEN_OK;
    return bt_plot_clipped(path->leaves, path->count, state, (bt_content_t){draw_effects, inner});
}

static batten_status_t
clip_by_mask(const bt_clip_t *clip, const bt_state_t *state, const inner_t *inner)
{
    inner_t cover = {{.group = clip->content}, .state = bt_cover_state(*state, BT_PASS_CLIP)};
    batten_status_t status = bt_spend_on_nesting(state);
    return status ? status
                  : bt_mark_mask(bt_vector_of(state), state->window,
                                 (bt_content_t){draw_cover, &cover},
                                 (bt_content_t){draw_effects, inner});
}

/* Cairo clips to one path. The union of shapes that overlap takes a mask. */
static batten_status_t
plot_clipped(const bt_state_t *state, const bt_clip_t *clip, const bt_effects_t *rest)
{
    inner_t inner = {*rest, .state = *state};
    clip_path_t *path = malloc(sizeof *path); /* too large for each level of a deep tree's stack */
    if (!path)
        return BATTEN_ERROR_MEMORY;
    path->count = 0;
    batten_status_t status = gather(path, clip->content, state->matrix)
                                 ? clip_to_path(path, state, &inner)
                                 : clip_by_mask(clip, state, &inner);
    free(path);
    return status;
}

static batten_status_t
add_link(bt_state_t *state, const bt_group_t *group)
{
    if (bt_vector_of(state)->medium != BT_MEDIUM_PDF)
        return BATTEN_OK;
    if (++state->links > MOST_MEASURED) {
        bt_warn(state->device->context, 0, "skipped a link that is within %d others",
                MOST_MEASURED);
        return BATTEN_OK;
    }
    bt_link_t link = {group->link, bt_node_bounds(&group->node, state->matrix, BT_BOUNDS_PAINTED)};
    link.box = bt_box_intersect(link.box, state->window);
    return bt_box_is_empty(link.box) ||
                   bt_array_append(&bt_vector_of(state)->links, &link, 1, sizeof link)
               ? BATTEN_OK
               : BATTEN_ERROR_MEMORY;
}

/* A viewer keeps a layer as pixels, so its box should be no larger than need be. */
static bt_box_t
find_group_box(const bt_group_t *group, const bt_state_t *state)
{
    if (state->groups >= MOST_MEASURED)
        return bt_box_intersect(state->group_box, state->window);
    bt_box_t box = group->filter ? bt_filtered_bounds(group, state->matrix, state->device->px)
                                 : bt_painted_bounds(group, state->matrix, state->device->px);
    return bt_box_intersect(bt_box_grow(box, 1), state->window);
}

static batten_status_t
plot_composite(const bt_state_t *state, const bt_effects_t *rest)
{
    inner_t inner = {*rest, .state = *state};
    bt_box_t box = inner.state.group_box = find_group_box(rest->group, state);
    inner.state.groups++;
    if (bt_box_is_empty(box))
        return BATTEN_OK;
    return bt_mark_group(bt_vector_of(state), box, rest->group->opacity, rest->group->blend,
                         (bt_content_t){draw_effects, &inner});
}

const bt_device_ops_t bt_vector_ops = {
    .paint = bt_plot_painted,
    .image = bt_plot_image,
    .filter = plot_filtered,
    .clip = plot_clipped,
    .mask = plot_masked,
    .composite = plot_composite,
    .link = add_link,
};
