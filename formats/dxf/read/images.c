/* IMAGE and WIPEOUT, which are both rectangles of pixels with a boundary. */
#include "formats/dxf/read/reader.h"

#include "formats/image/decode.h"

#include <string.h>

enum {
    IMAGE_IS_SHOWN = 1,
    IMAGE_IS_CLIPPED = 4,
};

/* The place for pixels, counted right and down from the top left corner. */
static bt_cad_place_t
pixel_place(const bt_dxf_entity_t *entity)
{
    bt_dxf_tags_t tags = entity->tags;
    bt_point_t up = bt_dxf_point(tags, 12);
    bt_affine_t map = {.x = bt_dxf_point(tags, 11),
                       .y = bt_scale(up, -1),
                       .origin =
                           bt_add_scaled(bt_dxf_point(tags, 10), up, bt_dxf_number(tags, 23, 1))};
    return bt_cad_within(&entity->place, &map);
}

/* The boundary counts from the middle of the first pixel. Two points are opposite corners. */
static batten_status_t
make_boundary(const bt_dxf_entity_t *entity, bool is_clipped, bt_path_t *path)
{
    size_t count;
    bt_point_t *corners = bt_dxf_points(entity->scratch, entity->tags, 14, &count);
    if (!corners)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++)
        corners[i] = bt_xy(corners[i].x + 0.5, corners[i].y + 0.5);
    if (!is_clipped || count < 3) {
        bt_box_t box = {.high = bt_dxf_point(entity->tags, 13)};
        if (is_clipped && count == 2) {
            box = (bt_box_t){corners[0], corners[0]};
            bt_box_add(&box, corners[1]);
        }
        return bt_path_from_rect(entity->scratch, bt_box_rect(box), path);
    }
    bt_builder_t *builder = &entity->cad->builder;
    bt_builder_move(builder, corners[0]);
    for (size_t i = 1; i < count; i++)
        bt_builder_line(builder, corners[i]);
    bt_builder_close(builder);
    return bt_builder_finish(builder, path);
}

batten_status_t
bt_dxf_draw_wipeout(const bt_dxf_entity_t *entity)
{
    bt_cad_place_t place = pixel_place(entity);
    place.pen.paint = bt_dxf_paper(entity);
    bt_path_t boundary;
    batten_status_t status = make_boundary(entity, true, &boundary);
    return status ? status : bt_cad_add_fill(entity->cad, &place, &boundary);
}

/* A path from the author's machine is of no use here, so its last part is tried, as AutoCAD does.
 */
static batten_status_t
load_bitmap(const bt_dxf_entity_t *entity, const char *raw, const bt_bitmap_t **bitmap)
{
    bt_dxf_reader_t *reader = entity->reader;
    char *path = bt_dxf_decode(reader, entity->scratch, raw);
    if (!path)
        return BATTEN_ERROR_MEMORY;
    for (char *slash = path; (slash = strchr(slash, '\\'));)
        *slash = '/';
    if ((*path == '/' || strchr(path, ':')) && strchr(path, '/'))
        path = strrchr(path, '/') + 1;

    bt_input_t file;
    long line = entity->place.line;
    batten_status_t status =
        bt_input_from_reference(reader->context, reader->input, path, line, &file);
    if (!status && file.data)
        status = bt_image_decode(reader->context, &entity->cad->document->arena, file.data,
                                 file.size, line, bitmap);
    bt_input_release(&file);
    return status;
}

/* Each file is tried once. *@bitmap is NULL if it cannot be had. */
static batten_status_t
find_bitmap(const bt_dxf_entity_t *entity, const bt_bitmap_t **bitmap)
{
    bt_dxf_reader_t *reader = entity->reader;
    const char *path = bt_dxf_string(bt_dxf_object(reader, bt_dxf_string(entity->tags, 340)), 1);
    *bitmap = NULL;
    if (!*path)
        return bt_dxf_skip(entity, "without a file");
    void **slot = bt_map_slot(&reader->bitmaps, path, strlen(path));
    if (!slot)
        return BATTEN_ERROR_MEMORY;
    if (*slot) {
        *bitmap = *slot == reader ? NULL : *slot;
        return BATTEN_OK;
    }
    batten_status_t status = load_bitmap(entity, path, bitmap);
    *slot = *bitmap ? (void *)*bitmap : reader;
    return status;
}

static batten_status_t
add_bitmap(const bt_dxf_entity_t *entity, bt_cad_place_t place, const bt_bitmap_t *bitmap,
           const bt_path_t *boundary)
{
    bt_arena_t *arena = &entity->cad->document->arena;
    bt_point_t size = bt_dxf_point(entity->tags, 13);
    bt_matrix_t matrix = bt_affine_to_matrix(&place.map);
    if (!(size.x > 0 && size.y > 0) || !bt_matrix_invert(matrix, &(bt_matrix_t){0}))
        return bt_dxf_skip(entity, "that have no area from above");
    bt_group_t *group = bt_group_add_group(arena, place.parent), *content = bt_group_create(arena);
    bt_image_t *image = group ? bt_group_add(arena, group, BT_NODE_IMAGE) : NULL;
    bt_clip_t *clip = bt_arena_alloc(arena, 1, sizeof *clip);
    if (!image || !content || !clip)
        return BATTEN_ERROR_MEMORY;
    image->bitmap = bitmap;
    image->place = (bt_rect_t){0, 0, size.x, size.y};
    clip->content = content;
    group->node.layer = place.layer;
    group->transform = matrix;
    group->clip = clip;
    group->opacity = 1 - bt_clamp(bt_dxf_number(entity->tags, 283, 0), 0, 100) / 100;
    place.parent = content;
    place.map = BT_AFFINE_IDENTITY;
    return bt_cad_add_fill(entity->cad, &place, boundary);
}

/* Where the file is missing, its frame shows. */
batten_status_t
bt_dxf_draw_image(const bt_dxf_entity_t *entity)
{
    int flags = bt_dxf_int(entity->tags, 70, IMAGE_IS_SHOWN);
    bool is_clipped = flags & IMAGE_IS_CLIPPED && bt_dxf_int(entity->tags, 280, 0);
    bt_cad_place_t place = pixel_place(entity);
    const bt_bitmap_t *bitmap = NULL;
    bt_path_t boundary;
    batten_status_t status = make_boundary(entity, is_clipped, &boundary);
    if (!status && flags & IMAGE_IS_SHOWN)
        status = find_bitmap(entity, &bitmap);
    if (status)
        return status;
    return bitmap ? add_bitmap(entity, place, bitmap, &boundary)
                  : bt_cad_add_path(entity->cad, &place, &boundary);
}
