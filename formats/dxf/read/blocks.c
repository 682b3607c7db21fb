/* Block references: single, arrayed and clipped. */
#include "formats/dxf/read/reader.h"

#include "base/ascii.h"
#include "formats/dxf/read/text.h"

enum {
    BLOCK_IS_EXTERNAL = 4,
};

bt_affine_t
bt_dxf_placement(bt_point_t origin, bt_point_t scale, double angle)
{
    /* Right angles are common, and should leave no rounding behind. */
    double cosine = cos(angle), sine = sin(angle);
    cosine = fabs(cosine) < 1e-15 ? 0 : cosine;
    sine = fabs(sine) < 1e-15 ? 0 : sine;
    return (bt_affine_t){bt_scale(bt_xy(cosine, sine), scale.x),
                         bt_scale(bt_xy(-sine, cosine), scale.y),
                         {0, 0, scale.z},
                         origin};
}

bt_affine_t
bt_dxf_matrix(const double m[12])
{
    return (bt_affine_t){
        {m[0], m[4], m[8]}, {m[1], m[5], m[9]}, {m[2], m[6], m[10]}, {m[3], m[7], m[11]}};
}

bt_dxf_block_t *
bt_dxf_block_by_handle(bt_dxf_reader_t *reader, const char *handle)
{
    return bt_dxf_look_up(reader, BT_DXF_BLOCKS, bt_dxf_string(bt_dxf_object(reader, handle), 2));
}

/* Up to R12 the pictures of hatches (*X) and dimensions (*D) were inserted like any block. */
static bool
is_annotation(const bt_dxf_block_t *block)
{
    const char *name = block->name;
    return name[0] == '*' && (bt_lower(name[1]) == 'x' || bt_lower(name[1]) == 'd');
}

/* Fills @inner, the parent of the block's entities. Unless it fails, bt_cad_leave() must follow. */
static batten_status_t
open_block(const bt_dxf_entity_t *entity, const bt_cad_place_t *place, bt_dxf_block_t *block,
           bt_dxf_entity_t *inner)
{
    bt_affine_t to_base = BT_AFFINE_IDENTITY;
    to_base.origin = bt_scale(bt_dxf_point(bt_dxf_consult(entity->reader, block->record), 10), -1);
    *inner = *entity;
    inner->place = bt_cad_within(place, &to_base);
    if (is_annotation(block))
        inner->place.role = BT_ROLE_ANNOTATION;
    return bt_cad_enter(entity->cad, &inner->place, block->name, &block->is_open);
}

batten_status_t
bt_dxf_add_block(const bt_dxf_entity_t *entity, const bt_cad_place_t *place, bt_dxf_block_t *block)
{
    bt_dxf_entity_t inner;
    batten_status_t status = open_block(entity, place, block, &inner);
    if (status)
        return status;
    status = bt_dxf_draw_list(&inner, block->entities);
    bt_cad_leave(entity->cad, &block->is_open);
    return status;
}

/* The SPATIAL_FILTER that XCLIP left with a reference; no tags if there is none or it is off. */
static bt_dxf_tags_t
find_filter(const bt_dxf_entity_t *entity)
{
    bt_dxf_reader_t *reader = entity->reader;
    bt_dxf_tags_t dictionary = bt_dxf_object(reader, bt_dxf_string(entity->tags, 360));
    bt_dxf_tags_t filter =
        bt_dxf_entry(reader, bt_dxf_entry(reader, dictionary, "ACAD_FILTER"), "SPATIAL");
    bool is_on = bt_dxf_int(filter, 71, 0) && bt_dxf_count(filter, 10) >= 2 &&
                 bt_dxf_count(filter, 40) >= 24;
    return (bt_dxf_tags_t){is_on ? filter.first : filter.end, filter.end};
}

/* The boundary in @filter is in a system of its own, in the world as it was then. The first of its
 * two matrices, three rows of four, leads from there into the block. */
static batten_status_t
clip_block(const bt_dxf_entity_t *inner, bt_dxf_tags_t filter)
{
    if (filter.first == filter.end)
        return BATTEN_OK;
    bt_cad_sweep(inner->cad);
    batten_status_t status =
        bt_cad_spend(inner->cad, (double)(filter.end - filter.first) / 32, inner->place.line);
    if (status)
        return status;

    size_t count, number_count;
    bt_point_t *corners = bt_dxf_points(inner->scratch, filter, 10, &count);
    const double *m = bt_dxf_numbers(inner->scratch, filter, 40, &number_count);
    bt_group_t *content = bt_group_create(&inner->cad->document->arena);
    bt_clip_t *clip = bt_arena_alloc(&inner->cad->document->arena, 1, sizeof *clip);
    if (!corners || !m || !content || !clip)
        return BATTEN_ERROR_MEMORY;

    bt_affine_t to_block = bt_dxf_matrix(m + number_count - 24);
    bt_affine_t frame = bt_dxf_frame(filter);
    frame.origin = bt_dxf_point(filter, 11);
    frame = bt_affine_multiply(&to_block, &frame);
    bt_cad_place_t place = bt_cad_within(&inner->place, &frame);
    place.parent = content;
    clip->content = content;
    inner->place.parent->clip = clip;

    bt_point_t a = corners[0], b = corners[1], box[] = {a, bt_xy(b.x, a.y), b, bt_xy(a.x, b.y)};
    return bt_cad_add_polygon(inner->cad, &place, count == 2 ? box : corners,
                              count == 2 ? 4 : count);
}

/* Attributes are already where they belong in the first cell, which is @offset from this one. */
static batten_status_t
draw_attributes(const bt_dxf_entity_t *entity, bt_group_t *group, bt_point_t offset)
{
    bt_affine_t shift = BT_AFFINE_IDENTITY;
    shift.origin = offset;
    bt_dxf_entity_t owner = *entity;
    owner.place = bt_cad_within(&entity->place, &shift);
    owner.place.parent = group;
    batten_status_t status = BATTEN_OK;
    for (const bt_dxf_record_t *next = entity->record + 1; !status && bt_dxf_is(next, "ATTRIB");
         next++)
        status = bt_dxf_draw(&owner, next);
    return status;
}

static batten_status_t
draw_cell(const bt_dxf_entity_t *entity, bt_dxf_block_t *block, bt_dxf_tags_t filter,
          bt_affine_t map, bt_point_t offset)
{
    map.origin = bt_add(map.origin, offset);
    bt_cad_place_t place = bt_cad_within(&entity->place, &map);
    bt_dxf_entity_t inner;
    batten_status_t status = open_block(entity, &place, block, &inner);
    if (status)
        return status;
    status = clip_block(&inner, filter);
    if (!status)
        status = bt_dxf_draw_list(&inner, block->entities);
    if (!status)
        status = draw_attributes(entity, inner.place.parent, offset);
    bt_cad_leave(entity->cad, &block->is_open);
    return status;
}

/* A scale of 0 is not allowed, and is written by programs that mean "none". */
static double
scale_of(bt_dxf_tags_t tags, int code)
{
    double scale = bt_dxf_number(tags, code, 1);
    return scale == 0 ? 1 : scale;
}

/* Cells with no spacing would lie on top of each other. */
static int
cell_count(bt_dxf_tags_t tags, int code, double spacing)
{
    int count = bt_dxf_int(tags, code, 1);
    return count < 1 || spacing == 0 ? 1 : count;
}

static batten_status_t
draw_array(const bt_dxf_entity_t *entity, bt_dxf_block_t *block)
{
    bt_dxf_tags_t tags = entity->tags, filter = find_filter(entity);
    double angle = bt_radians(bt_dxf_number(tags, 50, 0));
    bt_point_t scale = {scale_of(tags, 41), scale_of(tags, 42), scale_of(tags, 43)};
    bt_point_t spacing = bt_xy(bt_dxf_number(tags, 44, 0), bt_dxf_number(tags, 45, 0));
    int columns = cell_count(tags, 70, spacing.x), rows = cell_count(tags, 71, spacing.y);

    bt_affine_t frame = bt_dxf_frame(tags);
    bt_affine_t map = bt_dxf_placement(bt_dxf_point(tags, 10), scale, angle);
    bt_affine_t grid = bt_dxf_placement(bt_xy(0, 0), spacing, angle);
    map = bt_affine_multiply(&frame, &map);
    grid = bt_affine_multiply(&frame, &grid);

    batten_status_t status = bt_check_limit(entity->reader->context, BT_ON_COPIES,
                                            (double)columns * rows, entity->place.line);
    for (int row = 0; !status && row < rows; row++)
        for (int column = 0; !status && column < columns; column++)
            status =
                draw_cell(entity, block, filter, map, bt_affine_vector(&grid, bt_xy(column, row)));
    return status;
}

batten_status_t
bt_dxf_draw_insert(const bt_dxf_entity_t *entity)
{
    const char *name = bt_dxf_string(entity->tags, 2);
    bt_dxf_block_t *block = bt_dxf_look_up(entity->reader, BT_DXF_BLOCKS, name);
    if (!block) {
        name = bt_dxf_decode(entity->reader, entity->scratch, name);
        if (!name)
            return BATTEN_ERROR_MEMORY;
        bt_warn(entity->reader->context, entity->place.line,
                "the block \"%.80s\" is not defined, and is skipped", name);
        batten_status_t status = bt_cad_spend(entity->cad, 1, entity->place.line);
        return status ? status : draw_attributes(entity, entity->place.parent, bt_xy(0, 0));
    }
    if (block->entities.count == 0 &&
        bt_dxf_int(bt_dxf_consult(entity->reader, block->record), 70, 0) & BLOCK_IS_EXTERNAL)
        return bt_dxf_skip(entity, "that refer to another file");
    return draw_array(entity, block);
}

/* Like a dimension, a table keeps its picture in a block. */
batten_status_t
bt_dxf_draw_table(const bt_dxf_entity_t *entity)
{
    bt_dxf_block_t *block =
        bt_dxf_look_up(entity->reader, BT_DXF_BLOCKS, bt_dxf_string(entity->tags, 2));
    if (!block)
        return bt_dxf_skip(entity, "without a block");
    bt_dxf_tags_t tags = entity->tags;
    bt_affine_t map =
        bt_dxf_text_frame(bt_dxf_point(tags, 10), bt_dxf_point(tags, 11), bt_dxf_point(tags, 210));
    bt_cad_place_t place = bt_cad_within(&entity->place, &map);
    return bt_dxf_add_block(entity, &place, block);
}
