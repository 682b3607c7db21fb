/* Groups and their effects. */
#include "model/bounds.h"
#include "render/filters/filters.h"
#include "render/layout.h"
#include "render/raster/pixels.h"
#include "render/raster/raster.h"
#include "render/vector/walk.h"

#include <stdlib.h>

enum {
    MOST_MERGED = 64,
    MOST_MEASURED = 8, /* layers, or links, within each other: each takes a walk over its content */
    MOST_CLIP_LEAVES = 32, /* that are tested, each against each, for being apart */
};

/* A group, and those of its effects that are still to be applied, the outermost first. */
typedef struct {
    const bt_group_t *group;
    bt_stand_t stand; /* in its children's space */
    const bt_mask_t *mask;
    const bt_clip_t *clip;
} effects_t;

static batten_status_t draw_effects(const void *closure);

/* Whether @node looks the same as part of one path with other lines like it. */
static bool
is_plain_line(const bt_node_t *node)
{
    const bt_style_t *style =
        node->kind == BT_NODE_SHAPE ? ((const bt_shape_t *)node)->style : NULL;
    return style && style->fill.kind == BT_PAINT_NONE &&
           style->stroke.paint.kind == BT_PAINT_COLOR && style->stroke.paint.color.alpha >= 1;
}

/* Cairo keeps a kilobyte or two for each path until the page ends. This plots the shape at *@node
 * together with those after it that have its style, and moves to the last of them. */
static batten_status_t
plot_merged(const bt_node_t **node, const bt_stand_t *stand)
{
    const bt_shape_t *shape = (const bt_shape_t *)*node;
    bt_contour_t contours[MOST_MERGED];
    bt_shape_t merged = {.node.kind = BT_NODE_SHAPE, .path = {contours, 0}, .style = shape->style};
    while (shape && shape->node.kind == BT_NODE_SHAPE && shape->style == merged.style &&
           shape->path.count <= MOST_MERGED - merged.path.count) {
        for (size_t i = 0; i < shape->path.count; i++)
            contours[merged.path.count++] = shape->path.contours[i];
        *node = &shape->node;
        shape = (const bt_shape_t *)shape->node.next;
    }
    return bt_plot_leaf(merged.path.count > 0 ? &merged.node : *node, stand);
}

static batten_status_t
plot_children(const bt_group_t *group, const bt_stand_t *stand)
{
    batten_status_t status = BATTEN_OK;
    for (const bt_node_t *node = group->first; node && !status; node = node->next) {
        status = bt_rehearse_if_heavy(stand->plotter);
        if (!status && stand->is_copy)
            status = bt_spend(stand->plotter->context, BT_ON_COPIES, 1, 0);
        if (status)
            break;
        if (node->kind == BT_NODE_GROUP)
            status = bt_plot_group((const bt_group_t *)node, *stand);
        else if (stand->plotter->easel->plots > BT_MANY_PLOTS && !stand->is_copy &&
                 is_plain_line(node))
            status = plot_merged(&node, stand);
        else
            status = bt_plot_leaf(node, stand);
    }
    return status;
}

/* Pixels that stand in for a part of the device. */
typedef struct {
    bt_bitmap_t bitmap;
    bt_matrix_t from_device, to_device;
    bt_raster_t raster;
} stand_in_t;

/* Once a page's images have taken their share of memory, further ones are made coarser. */
static double
thrift(const bt_plotter_t *plotter)
{
    double share = bt_clamp(2 - plotter->held / bt_limit(plotter->context, BT_ON_AREA), 0.25, 1);
    if (share < 1)
        bt_warn(plotter->context, 0,
                "drew a filter or a mask at a lower resolution, to save memory (--max-area)");
    return share;
}

/* The pixels are on one grid from the device's origin, so on a raster device they are its own.
 * A rehearsal gets none. */
static batten_status_t
begin_stand_in(stand_in_t *image, bt_plotter_t *plotter, bt_box_t box)
{
    double scale =
        thrift(plotter) * bt_stand_in_resolution(plotter->context, &plotter->placement, box);
    double left = floor(box.low.x * scale), top = floor(box.low.y * scale);
    bool is_real = plotter->easel->cairo;
    if (is_real && !plotter->pool)
        plotter->pool = bt_pool_create(plotter->context->options->threads);

    *image = (stand_in_t){
        .bitmap.width = (int)bt_clamp(ceil(box.high.x * scale) - left, 1, INT16_MAX),
        .bitmap.height = (int)bt_clamp(ceil(box.high.y * scale) - top, 1, INT16_MAX),
        .from_device = {scale, 0, 0, scale, -left, -top},
        .to_device = {1 / scale, 0, 0, 1 / scale, left / scale, top / scale},
        .raster = {plotter->context, plotter->pool, 0.1, plotter->px * scale, 0},
    };
    if (plotter->easel->medium != BT_MEDIUM_PIXELS)
        plotter->held += (double)image->bitmap.width * image->bitmap.height;
    batten_status_t status = bt_check_limit(plotter->context, BT_ON_AREA, plotter->held / 3, 0);
    if (status || !is_real)
        return status;
    image->bitmap.pixels = calloc((size_t)image->bitmap.width * image->bitmap.height, 4);
    return image->bitmap.pixels ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static bt_pixels_t
pixels_of(const stand_in_t *image)
{
    return (bt_pixels_t){image->bitmap.pixels, image->bitmap.width, image->bitmap.height};
}

static batten_status_t
end_stand_in(stand_in_t *image, const bt_stand_t *stand, batten_status_t status)
{
    bt_easel_t *easel = stand->plotter->easel;
    bt_rect_t rect = {0, 0, image->bitmap.width, image->bitmap.height};
    bt_picture_t picture = {&image->bitmap, image->to_device,
                            .box = bt_matrix_box(image->to_device, rect)};
    if (!status)
        status = bt_easel_picture(easel, &picture);
    free(image->bitmap.pixels);
    return status;
}

static batten_status_t
plot_filtered(const bt_group_t *group, bt_stand_t stand)
{
    bt_box_t box = bt_filtered_bounds(group, stand.matrix, stand.plotter->px);
    box = bt_box_intersect(box, stand.window);
    if (bt_box_is_empty(box))
        return BATTEN_OK;

    stand_in_t image;
    batten_status_t status = begin_stand_in(&image, stand.plotter, box);
    bt_matrix_t matrix = bt_matrix_multiply(image.from_device, stand.matrix);
    if (!status && image.bitmap.pixels)
        status = bt_raster_draw_filtered(&image.raster, group, matrix, pixels_of(&image));
    else if (!status)
        status = bt_spend(
            stand.plotter->context, BT_ON_WORK,
            bt_filter_cost(group->filter, matrix) * image.bitmap.width * image.bitmap.height, 0);
    status = end_stand_in(&image, &stand, status);
    stand.pass = BT_PASS_WORDS;
    return status || stand.is_copy ? status : plot_children(group, &stand);
}

/* The content of a clip or a mask. */
typedef struct {
    const bt_group_t *group;
    bt_stand_t stand;
} cover_t;

static cover_t
cover_of(const bt_group_t *content, bt_stand_t stand, bt_pass_t pass)
{
    stand.pass = pass;
    stand.is_copy = true;
    stand.as_luminance = false;
    return (cover_t){content, stand};
}

static batten_status_t
draw_cover(const void *closure)
{
    const cover_t *cover = closure;
    return bt_plot_group(cover->group, cover->stand);
}

static batten_status_t
draw_luminance_as_alpha(const void *closure)
{
    const cover_t *cover = closure;
    stand_in_t image;
    batten_status_t status = begin_stand_in(&image, cover->stand.plotter, cover->stand.window);
    if (!status && image.bitmap.pixels)
        status = bt_raster_draw(&image.raster, cover->group,
                                bt_matrix_multiply(image.from_device, cover->stand.matrix),
                                pixels_of(&image));
    if (!status && image.bitmap.pixels)
        bt_luminance_to_alpha(image.bitmap.pixels,
                              (size_t)image.bitmap.width * image.bitmap.height);
    return end_stand_in(&image, &cover->stand, status);
}

static batten_status_t
draw_masked(const void *closure)
{
    effects_t inner = *(const effects_t *)closure;
    const bt_mask_t *mask = inner.mask;
    cover_t cover = cover_of(mask->content, inner.stand, BT_PASS_PAINT);
    cover.stand.as_luminance = !mask->by_alpha;
    bt_content_t alpha = {draw_cover, &cover};
    if (!mask->by_alpha && !bt_luminance_can_be_alpha(mask->content, &inner.stand))
        alpha.draw = draw_luminance_as_alpha;
    inner.mask = mask->next;
    return bt_easel_mask(inner.stand.plotter->easel, inner.stand.window, alpha,
                         (bt_content_t){draw_effects, &inner});
}

static batten_status_t
apply_mask(effects_t effects)
{
    bt_stand_t outer = effects.stand;
    bt_rect_t region = effects.mask->region;
    batten_status_t status = bt_spend_on_nesting(&outer);
    effects.stand.window = bt_box_intersect(outer.window, bt_matrix_box(outer.matrix, region));
    if (status || bt_box_is_empty(effects.stand.window))
        return status;
    return bt_plot_in_rect(region, &outer, (bt_content_t){draw_masked, &effects});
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
clip_to_path(const clip_path_t *path, effects_t inner)
{
    bt_stand_t outer = inner.stand;
    bt_box_t hull = BT_EMPTY_BOX;
    for (size_t i = 0; i < path->count; i++)
        bt_box_add_box(&hull, path->leaves[i].hull);
    inner.stand.window = bt_box_intersect(outer.window, hull);
    if (bt_box_is_empty(inner.stand.window))
        return BATTEN_OK;
    return bt_plot_clipped(path->leaves, path->count, &outer, (bt_content_t){draw_effects, &inner});
}

static batten_status_t
clip_by_mask(const cover_t *cover, const effects_t *inner)
{
    batten_status_t status = bt_spend_on_nesting(&inner->stand);
    if (status)
        return status;
    return bt_easel_mask(inner->stand.plotter->easel, inner->stand.window,
                         (bt_content_t){draw_cover, cover}, (bt_content_t){draw_effects, inner});
}

/* A device clips to one path. The union of shapes that overlap takes a mask. */
static batten_status_t
apply_clip(effects_t inner)
{
    cover_t cover = cover_of(inner.clip->content, inner.stand, BT_PASS_CLIP);
    inner.clip = inner.clip->next;
    clip_path_t *path = malloc(sizeof *path); /* too large for each level of a deep tree's stack */
    if (!path)
        return BATTEN_ERROR_MEMORY;
    path->count = 0;
    batten_status_t status = gather(path, cover.group, inner.stand.matrix)
                                 ? clip_to_path(path, inner)
                                 : clip_by_mask(&cover, &inner);
    free(path);
    return status;
}

static batten_status_t
draw_effects(const void *closure)
{
    const effects_t *effects = closure;
    if (effects->clip)
        return apply_clip(*effects);
    if (effects->mask)
        return apply_mask(*effects);
    if (effects->group->filter && effects->stand.pass == BT_PASS_PAINT)
        return plot_filtered(effects->group, effects->stand);
    return plot_children(effects->group, &effects->stand);
}

static batten_status_t
add_link(const bt_group_t *group, bt_stand_t *stand)
{
    if (!group->link || stand->is_copy || stand->plotter->easel->medium != BT_MEDIUM_PDF)
        return BATTEN_OK;
    if (++stand->links > MOST_MEASURED) {
        bt_warn(stand->plotter->context, 0, "skipped a link that is within %d others",
                MOST_MEASURED);
        return BATTEN_OK;
    }
    bt_link_t link = {group->link, bt_node_bounds(&group->node, stand->matrix, BT_BOUNDS_PAINTED)};
    link.box = bt_box_intersect(link.box, stand->window);
    return bt_box_is_empty(link.box) ||
                   bt_array_append(&stand->plotter->easel->links, &link, 1, sizeof link)
               ? BATTEN_OK
               : BATTEN_ERROR_MEMORY;
}

/* A viewer keeps a layer as pixels, so its box should be no larger than need be. */
static bt_box_t
find_layer_box(const bt_group_t *group, const bt_stand_t *stand)
{
    if (stand->layers >= MOST_MEASURED)
        return bt_box_intersect(stand->layer_box, stand->window);
    bt_box_t box = group->filter ? bt_filtered_bounds(group, stand->matrix, stand->plotter->px)
                                 : bt_painted_bounds(group, stand->matrix, stand->plotter->px);
    return bt_box_intersect(bt_box_grow(box, 1), stand->window);
}

batten_status_t
bt_plot_group(const bt_group_t *group, bt_stand_t stand)
{
    batten_status_t status = add_link(group, &stand);
    if (status)
        return status;
    stand.matrix = bt_matrix_multiply(stand.matrix, group->transform);
    effects_t effects = {.group = group, .stand = stand};
    effects.clip = stand.pass == BT_PASS_WORDS ? NULL : group->clip;
    if (stand.pass != BT_PASS_PAINT)
        return draw_effects(&effects);
    effects.mask = group->mask;
    if (group->opacity >= 1 && group->blend == BT_BLEND_NORMAL && !group->isolated)
        return draw_effects(&effects);
    if (!(group->opacity > 0))
        return BATTEN_OK;

    bt_box_t box = effects.stand.layer_box = find_layer_box(group, &stand);
    effects.stand.layers++;
    if (bt_box_is_empty(box))
        return BATTEN_OK;
    return bt_easel_layer(stand.plotter->easel, box, group->opacity, group->blend,
                          (bt_content_t){draw_effects, &effects});
}
