/* Which entities are parts of others. The subordinate flag should say, but is often wrong. */
#include "formats/iges/read/reader.h"

/* Pointers at @first and every @stride after it: @fixed of them, and as many more as parameter
 * @counted says, if that is not 0. A type may have several rows. */
static const struct {
    int type;
    size_t first, stride, fixed, counted;
} layouts[] = {
    {BT_IGES_COMPOSITE, 2, 1, 0, 1},
    {BT_IGES_PLANE, 5, 1, 1, 0},
    {BT_IGES_RULED, 1, 1, 2, 0},
    {BT_IGES_REVOLVED, 1, 1, 2, 0},
    {BT_IGES_EXTRUDED, 1, 1, 1, 0},
    {BT_IGES_OFFSET, 1, 2, 2, 0},
    {BT_IGES_OFFSET_SURFACE, 5, 1, 1, 0},
    {BT_IGES_BOUNDARY, 3, 1, 1, 0},
    {BT_IGES_CURVE_ON_SURFACE, 2, 1, 3, 0},
    {BT_IGES_BOUNDED, 2, 1, 1, 0},
    {BT_IGES_BOUNDED, 4, 1, 0, 3},
    {BT_IGES_TRIMMED, 1, 1, 1, 0},
    {BT_IGES_TRIMMED, 4, 1, 1, 3},
    {BT_IGES_ASSEMBLY, 2, 1, 0, 1},
    {BT_IGES_SOLID, 1, 1, 1, 0},
    {BT_IGES_SOLID, 4, 2, 0, 3},
    {BT_IGES_PLANE_SURFACE, 1, 1, 1, 0},
    {BT_IGES_CYLINDER, 1, 1, 1, 0},
    {BT_IGES_CONE, 1, 1, 1, 0},
    {BT_IGES_SPHERE, 1, 1, 1, 0},
    {BT_IGES_TORUS, 1, 1, 1, 0},
    {BT_IGES_ANGULAR_DIMENSION, 1, 1, 3, 0},
    {BT_IGES_ANGULAR_DIMENSION, 7, 1, 2, 0},
    {BT_IGES_FLAG_NOTE, 5, 1, 1, 0},
    {BT_IGES_FLAG_NOTE, 7, 1, 0, 6},
    {BT_IGES_LABEL, 1, 1, 1, 0},
    {BT_IGES_LABEL, 3, 1, 0, 2},
    {BT_IGES_SYMBOL, 1, 1, 1, 0},
    {BT_IGES_SYMBOL, 3, 1, 0, 2},
    {BT_IGES_HATCH, 1, 1, 1, 0},
    {BT_IGES_HATCH, 9, 1, 0, 8},
    {BT_IGES_SUBFIGURE, 4, 1, 0, 3},
    {BT_IGES_NETWORK, 4, 1, 0, 3},
    {BT_IGES_VIEW, 3, 1, 6, 0},
    {BT_IGES_GRID, 1, 1, 1, 0},
    {BT_IGES_RING, 1, 1, 1, 0},
    {BT_IGES_SOLID_INSTANCE, 1, 1, 1, 0},
    {BT_IGES_EDGES, 2, 5, 0, 1},
    {BT_IGES_FACE, 1, 1, 1, 0},
    {BT_IGES_SHELL, 2, 2, 0, 1},
};

static void
mark(bt_iges_t *reader, const bt_iges_entity_t *owner, size_t first, size_t stride, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        bt_iges_entity_t *part = bt_iges_find(reader, owner, first + i * stride, 0);
        if (part && part != owner)
            part->is_part = true;
    }
}

size_t
bt_iges_dimension_parts(const bt_iges_entity_t *entity)
{
    switch (entity->type) {
    case BT_IGES_CURVE_DIMENSION:
        return 7;
    case BT_IGES_LINEAR_DIMENSION:
        return 5;
    case BT_IGES_DIAMETER_DIMENSION:
    case BT_IGES_POINT_DIMENSION:
        return 3;
    case BT_IGES_ORDINATE_DIMENSION:
        return entity->form == 1 ? 3 : 2;
    case BT_IGES_RADIUS_DIMENSION:
        return 2;
    default:
        return 0;
    }
}

size_t
bt_iges_sheet_list(const bt_iges_entity_t *drawing)
{
    size_t stride = drawing->form == 1 ? 4 : 3;
    return 2 + stride * bt_iges_count(drawing, 1, stride);
}

/* The lists whose place depends on what comes before them. */
static void
mark_irregular(bt_iges_t *reader, const bt_iges_entity_t *entity)
{
    if (entity->type == BT_IGES_BOUNDARY) {
        for (size_t left = bt_iges_count(entity, 4, 3), at = 5; left > 0; left--) {
            size_t count = bt_iges_count(entity, at + 2, 1);
            mark(reader, entity, at, 1, 1);
            mark(reader, entity, at + 3, 1, count);
            at += 3 + count;
        }
    } else if (entity->type == BT_IGES_LOOP) {
        for (size_t left = bt_iges_count(entity, 1, 5), at = 2; left > 0; left--) {
            size_t count = bt_iges_count(entity, at + 4, 2);
            mark(reader, entity, at + 6, 2, count);
            at += 5 + 2 * count;
        }
    } else if (entity->type == BT_IGES_SYMBOL) {
        size_t at = 3 + bt_iges_count(entity, 2, 1);
        mark(reader, entity, at + 1, 1, bt_iges_count(entity, at, 1));
    } else if (entity->type == BT_IGES_RADIUS_DIMENSION) {
        mark(reader, entity, 5, 1, entity->form == 1);
    } else if (entity->type == BT_IGES_DRAWING) {
        size_t at = bt_iges_sheet_list(entity);
        for (size_t i = bt_iges_count(entity, at, 1); i > 0; i--) {
            bt_iges_entity_t *listed = bt_iges_find(reader, entity, at + i, 0);
            if (listed)
                listed->is_on_sheet = true;
        }
    }
}

void
bt_iges_mark_parts(bt_iges_t *reader)
{
    for (size_t i = 0; i < reader->file.count; i++) {
        const bt_iges_entity_t *entity = &reader->file.entities[i];
        bool is_perspective = entity->type == BT_IGES_VIEW && entity->form == 1;
        for (size_t k = 0; !is_perspective && k < BT_COUNT(layouts); k++) {
            if (layouts[k].type != entity->type)
                continue;
            size_t counted = layouts[k].counted, stride = layouts[k].stride;
            mark(reader, entity, layouts[k].first, stride,
                 layouts[k].fixed + (counted ? bt_iges_count(entity, counted, stride) : 0));
        }
        mark(reader, entity, 1, 1, bt_iges_dimension_parts(entity));
        mark_irregular(reader, entity);
    }
}

const bt_iges_entity_t *
bt_iges_property(const bt_iges_t *reader, const bt_iges_entity_t *entity, size_t index, int form)
{
    enum {
        MOST_PROPERTIES = 64
    };
    index += 1 + bt_iges_count(entity, index, 1);
    for (size_t i = 1; i <= bt_iges_count(entity, index, 1) && i <= MOST_PROPERTIES; i++) {
        const bt_iges_entity_t *property =
            bt_iges_find(reader, entity, index + i, BT_IGES_PROPERTY);
        if (property && property->form == form)
            return property;
    }
    return NULL;
}
