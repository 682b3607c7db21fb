/* Patches as one lit image, under the lines.
 *
 * A group with a clip, such as a view on a drawing sheet, is a scene of its own. */
#include "view/shade.h"

#include "model/bounds.h"
#include "model/walk.h"
#include "view/shading.h"

/* An edge in its face's colour would not show on it. */
static const double edge_darkness = 0.3;

typedef struct {
    bt_context_t *context;
    bt_arena_t *arena;
    const bt_pixel_grid_t *device;
    const bt_plane_t *cut; /* on the device */
    bt_arena_t scratch;
    bt_array_t meshes;
    bt_depth_buffer_t frame; /* it has no pixels if the patches show nothing */
    const bt_style_t *last_style, *last_darkened;
} scene_t;

static batten_status_t shade_scene(const scene_t *outer, const bt_group_t *group,
                                   bt_matrix_t matrix, bt_group_t *copy);

static bool
is_scene(const bt_group_t *group)
{
    return group->clip || group->mask || group->filter;
}

/* Here and below, @matrix maps the space of @group's children. */
static batten_status_t
collect_meshes(scene_t *scene, const bt_group_t *group, bt_matrix_t matrix)
{
    bt_box_t window = {.high = bt_xy(scene->device->width, scene->device->height)};
    batten_status_t status = BATTEN_OK;
    for (const bt_node_t *node = group->first; !status && node; node = node->next) {
        const bt_group_t *inner = (const bt_group_t *)node;
        if (node->kind == BT_NODE_GROUP && !is_scene(inner)) {
            status = collect_meshes(scene, inner, bt_matrix_multiply(matrix, inner->transform));
        } else if (bt_is_face(node)) {
            bt_lit_grid_t *mesh = bt_array_push(&scene->meshes, sizeof *mesh);
            status = mesh ? bt_light_node(scene->context, &scene->scratch, node, matrix, mesh)
                          : BATTEN_ERROR_MEMORY;
            if (!status)
                status = bt_spend(scene->context, BT_ON_WORK, bt_mesh_cost(mesh, window), 0);
        }
    }
    return status;
}

/* Sizes the frame to what the meshes cover of the device, and a little more. */
static batten_status_t
make_frame(scene_t *scene)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < scene->meshes.count; i++)
        bt_box_add_box(&box, ((bt_lit_grid_t *)scene->meshes.items)[i].grid.box);
    double left = bt_max(floor(box.low.x), -1) - 1, top = bt_max(floor(box.low.y), -1) - 1;
    double width = ceil(bt_min(box.high.x, scene->device->width + 1)) + 1 - left;
    double height = ceil(bt_min(box.high.y, scene->device->height + 1)) + 1 - top;
    if (!(width > 0 && height > 0))
        return BATTEN_OK;
    batten_status_t status;
    if ((status = bt_check_limit(scene->context, BT_ON_AREA,
                                 bt_max(width, 64) * bt_max(height, 256), 0)) ||
        (status = bt_spend(scene->context, BT_ON_SHADING, width * height, 0)))
        return status;

    size_t count = (size_t)(width * height);
    scene->frame = (bt_depth_buffer_t){
        .left = (int)left,
        .top = (int)top,
        .bitmap = {.width = (int)width,
                   .height = (int)height,
                   .pixels = bt_arena_alloc(scene->arena, count, sizeof(uint32_t))},
        .z_origin = (box.low.z + box.high.z) / 2,
        .cut = scene->cut,
    };
    if (!scene->frame.bitmap.pixels)
        return BATTEN_ERROR_MEMORY;
    return bt_draw_meshes(scene->context, scene->meshes.items, scene->meshes.count, &scene->frame);
}

static batten_status_t
add_image(scene_t *scene, bt_matrix_t matrix, bt_group_t *parent)
{
    const bt_depth_buffer_t *frame = &scene->frame;
    bt_matrix_t inverse;
    if (!frame->bitmap.pixels || !bt_matrix_invert(matrix, &inverse))
        return BATTEN_OK;
    bt_group_t *group = bt_group_add_group(scene->arena, parent);
    bt_image_t *image = group ? bt_group_add(scene->arena, group, BT_NODE_IMAGE) : NULL;
    if (!image)
        return BATTEN_ERROR_MEMORY;
    group->transform = inverse;
    image->place = (bt_rect_t){frame->left, frame->top, frame->bitmap.width, frame->bitmap.height};
    image->pixelated = scene->device->is_raster;
    image->bitmap = bt_arena_copy(scene->arena, &frame->bitmap, 1, sizeof frame->bitmap);
    return image->bitmap ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static const bt_style_t *
darkened(scene_t *scene, const bt_style_t *style)
{
    if (style != scene->last_style) {
        bt_style_t dark = *style;
        bt_color_t *color = &dark.stroke.paint.color;
        *color = (bt_color_t){edge_darkness * color->red, edge_darkness * color->green,
                              edge_darkness * color->blue, color->alpha};
        scene->last_style = style;
        scene->last_darkened = bt_arena_copy(scene->arena, &dark, 1, sizeof dark);
    }
    return scene->last_darkened;
}

static batten_status_t
copy_shape(scene_t *scene, const bt_shape_t *shape, bt_group_t *parent)
{
    bt_shape_t seen = *shape;
    if (scene->frame.bitmap.pixels && shape->role == BT_ROLE_EDGE)
        seen.style = darkened(scene, shape->style);
    return seen.style && bt_group_add_copy(scene->arena, parent, &seen.node) ? BATTEN_OK
                                                                             : BATTEN_ERROR_MEMORY;
}

static batten_status_t
copy_children(scene_t *scene, const bt_group_t *group, bt_matrix_t matrix, bt_group_t *parent)
{
    batten_status_t status = BATTEN_OK;
    for (const bt_node_t *node = group->first; !status && node; node = node->next) {
        if (bt_is_face(node))
            continue;
        if (node->kind == BT_NODE_SHAPE) {
            status = copy_shape(scene, (const bt_shape_t *)node, parent);
            continue;
        }
        bt_group_t *copy = bt_group_add_copy(scene->arena, parent, node);
        if (!copy)
            return BATTEN_ERROR_MEMORY;
        if (node->kind != BT_NODE_GROUP)
            continue;
        const bt_group_t *inner = (const bt_group_t *)node;
        bt_matrix_t within = bt_matrix_multiply(matrix, inner->transform);
        status = is_scene(inner) ? shade_scene(scene, inner, within, copy)
                                 : copy_children(scene, inner, within, copy);
    }
    return status;
}

static batten_status_t
shade_scene(const scene_t *outer, const bt_group_t *group, bt_matrix_t matrix, bt_group_t *copy)
{
    scene_t scene = {outer->context, outer->arena, outer->device, .cut = outer->cut};
    batten_status_t status;
    if (!(status = collect_meshes(&scene, group, matrix)) && !(status = make_frame(&scene)) &&
        !(status = add_image(&scene, matrix, copy)))
        status = copy_children(&scene, group, matrix, copy);
    bt_arena_release(&scene.scratch);
    bt_array_release(&scene.meshes);
    return status;
}

static batten_status_t
add_patch_bounds(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    if (bt_is_face(node))
        bt_box_add_box(closure, bt_node_bounds(node, place->matrix, BT_BOUNDS_OBJECT));
    return BATTEN_OK;
}

/* An image that would be over the limit on area is made coarser. The lines over it stay sharp. */
static bt_pixel_grid_t
fit_device(bt_context_t *context, const bt_group_t *root, bt_pixel_grid_t device)
{
    bt_box_t box = BT_EMPTY_BOX;
    bt_walk(root, device.matrix, add_patch_bounds, &box);
    bt_rect_t seen =
        bt_box_rect(bt_box_intersect(box, (bt_box_t){.high = bt_xy(device.width, device.height)}));
    double scale = sqrt(0.99 * bt_limit(context, BT_ON_AREA) / (seen.width * seen.height));
    if (!(scale < 1))
        return device;
    if (device.is_raster || context->options->dpi > 0)
        bt_warn(context, 0, "shaded surfaces at a lower resolution, to save memory (--max-area)");
    return (bt_pixel_grid_t){bt_matrix_multiply(bt_scaling(scale, scale), device.matrix),
                             scale * device.width, scale * device.height, .is_raster = false};
}

batten_status_t
bt_shade_patches(bt_context_t *context, bt_arena_t *arena, bt_group_t *root,
                 const bt_pixel_grid_t *device, const bt_plane_t *cut, bt_group_t **result)
{
    *result = root;
    if (!bt_group_holds(root, BT_NODE_PATCH) && !bt_group_holds(root, BT_NODE_MESH))
        return BATTEN_OK;
    bt_group_t holder = {0};
    if (!(*result = bt_group_add_copy(arena, &holder, &root->node)))
        return BATTEN_ERROR_MEMORY;
    bt_pixel_grid_t fitted = fit_device(context, root, *device);
    bt_affine_t map = bt_device_map(fitted.matrix);
    bt_plane_t seen = cut ? bt_plane_transform(cut, &map) : (bt_plane_t){0};
    return shade_scene(&(scene_t){context, arena, &fitted, .cut = cut ? &seen : NULL}, root,
                       bt_matrix_multiply(fitted.matrix, root->transform), *result);
}
