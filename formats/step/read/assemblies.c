/* Products as named groups. A part is built once, in mm, for each look that it is given. */
#include "formats/step/read/reader.h"

/* A copy of a part needs no trims or topology of its own, which are most of its memory. */
#define COPIED_SHARE 0.25
/* Nested placements must leave every coordinate finite. */
#define MOST_STRETCH 1e30

typedef struct {
    bt_group_t group;     /* its name, its layer and its children */
    double bytes, groups; /* what it would take with nothing shared */
    double stretch;       /* the most that the placements inside it enlarge anything */
    int height;           /* in levels of nesting */
} part_t;

/* How a product is placed in an assembly. A file may say it in two ways at once. */
typedef struct {
    bool by_relationship, by_map;
} placing_t;

/* It has no padding, so that its bytes can be a key. The overrides follow it. */
typedef struct {
    const bt_step_entity_t *entity;
    const double *dashes;
    bt_color_t face, curve;
    double face_kind, curve_kind, is_forced;
} part_key_t;

static batten_status_t place_part(bt_step_t *reader, bt_step_entity_t *entity,
                                  const bt_affine_t *placement, bt_step_state_t state);

/* Returns NULL if memory runs out. */
static placing_t *
placing_of(bt_step_t *reader, const bt_step_entity_t *parent, const bt_step_entity_t *child)
{
    const bt_step_entity_t *key[] = {parent, child};
    void **slot = bt_map_slot(&reader->placings, key, sizeof key);
    if (slot && !*slot)
        *slot = bt_arena_alloc(&reader->arena, 1, sizeof(placing_t));
    return slot ? *slot : NULL;
}

/* The frame in attribute @index, with its origin in mm. */
static bt_affine_t
frame_in(bt_step_t *reader, const bt_step_entity_t *owner, size_t index,
         const bt_step_entity_t *shape)
{
    bt_affine_t frame = bt_step_frame(reader, owner, index);
    frame.origin = bt_scale(frame.origin, shape ? bt_step_units(reader, shape).length : 1);
    return frame;
}

/* The map that takes the frame @from onto @to. */
static bt_affine_t
map_between(bt_step_t *reader, const bt_step_entity_t *owner, bt_affine_t from, bt_affine_t to)
{
    bt_affine_t inverse = BT_AFFINE_IDENTITY;
    if (!bt_affine_invert(&from, &inverse))
        bt_step_fault(reader, owner, "has a placement that cannot be undone");
    return bt_affine_multiply(&to, &inverse);
}

static bool
lists(bt_step_t *reader, const bt_step_entity_t *shape, bt_step_value_t item)
{
    bt_step_value_t items = bt_step_attribute(shape, 1);
    size_t i = 0;
    while (i < bt_step_count(items) &&
           !(items.items[i].kind == BT_STEP_REFERENCE && items.items[i].id == item.id))
        i++;
    return !bt_spend(reader->context, BT_ON_WORK, (double)i, 0) && i < bt_step_count(items);
}

/* The child should come first, both among the representations and among their placements. Writers
 * swap either, so the products tell the first, and the lists of items the second. */
static bt_affine_t
read_placement(bt_step_t *reader, const bt_step_entity_t *relation, const bt_step_entity_t *parent,
               const bt_step_entity_t *child)
{
    if (!bt_step_is(relation, BT_STEP_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION))
        return BT_AFFINE_IDENTITY;
    const bt_step_entity_t *first = bt_step_follow(reader, relation, 2, BT_STEP_REPRESENTATION);
    const bt_step_entity_t *second = bt_step_follow(reader, relation, 3, BT_STEP_REPRESENTATION);
    bool is_swapped =
        child && (bt_step_facts(first)->owner == parent || bt_step_facts(second)->owner == child) &&
        bt_step_facts(first)->owner != child;
    const bt_step_entity_t *inner = is_swapped ? second : first,
                           *outer = is_swapped ? first : second;
    if (bt_step_peek(reader, relation, 4, BT_STEP_CARTESIAN_TRANSFORMATION_OPERATOR_3D)) {
        bt_affine_t map = frame_in(reader, relation, 4, second);
        return is_swapped ? map_between(reader, relation, map, BT_AFFINE_IDENTITY) : map;
    }
    const bt_step_entity_t *pair =
        bt_step_follow(reader, relation, 4, BT_STEP_ITEM_DEFINED_TRANSFORMATION);
    size_t own = 2 + is_swapped, other = 3 - is_swapped;
    if (!lists(reader, inner, bt_step_attribute(pair, own)) &&
        (lists(reader, inner, bt_step_attribute(pair, other)) &&
         (lists(reader, outer, bt_step_attribute(pair, own)) ||
          !lists(reader, outer, bt_step_attribute(pair, other))))) {
        own = other;
        other = 2 + is_swapped;
    }
    bt_affine_t from = frame_in(reader, pair, own, inner);
    return map_between(reader, relation, from, frame_in(reader, pair, other, outer));
}

/* A representation that stands for another product is drawn as all of that product. */
static bt_step_entity_t *
part_for(bt_step_entity_t *shape, const bt_step_state_t *state)
{
    bt_step_entity_t *owner = bt_step_facts(shape)->owner;
    return owner && owner != state->product ? owner : shape;
}

batten_status_t
bt_step_draw_mapped(bt_step_t *reader, const bt_step_entity_t *item, bt_step_state_t state)
{
    const bt_step_entity_t *map = bt_step_follow(reader, item, 1, BT_STEP_REPRESENTATION_MAP);
    bt_step_entity_t *shape = bt_step_follow(reader, map, 1, BT_STEP_REPRESENTATION);
    bt_affine_t from = frame_in(reader, map, 0, shape), to = bt_step_frame(reader, item, 2);
    to.origin = bt_scale(to.origin, reader->units.length);
    bt_affine_t placement = map_between(reader, item, from, to);
    if (reader->faulty)
        return BT_STEP_FAULT;
    placing_t *placing = placing_of(reader, state.product, part_for(shape, &state));
    if (!placing || placing->by_relationship)
        return placing ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    placing->by_map = true;
    batten_status_t status = bt_step_enter_overrides(reader, item, &state);
    return status ? status : place_part(reader, part_for(shape, &state), &placement, state);
}

static batten_status_t
draw_shape(bt_step_t *reader, const bt_step_entity_t *shape, const bt_step_state_t *state)
{
    batten_status_t status = bt_step_draw_items(reader, shape, *state);
    for (const bt_step_link_t *link = bt_step_facts(shape)->children; !status && link;
         link = link->next) {
        bt_affine_t placement = read_placement(reader, link->entity, NULL, NULL);
        bt_step_entity_t *part =
            part_for(bt_step_peek(reader, link->entity, 2, BT_STEP_REPRESENTATION), state);
        placing_t *placing = placing_of(reader, state->product, part);
        if (!placing)
            return BATTEN_ERROR_MEMORY;
        placing->by_map = true;
        status = bt_step_recover(
            reader, reader->faulty ? BT_STEP_FAULT : place_part(reader, part, &placement, *state),
            "a part");
    }
    return status;
}

/* Draws the occurrences in a product that a relationship places, or else the others. */
static batten_status_t
draw_occurrences(bt_step_t *reader, bool are_placed, const bt_step_state_t *outer)
{
    batten_status_t status = BATTEN_OK;
    for (const bt_step_link_t *link = bt_step_facts(outer->product)->children; !status && link;
         link = link->next) {
        const bt_step_entity_t *placer = bt_step_facts(link->entity)->placer;
        bt_step_entity_t *child = bt_step_peek(reader, link->entity, 4, BT_STEP_PRODUCT_DEFINITION);
        placing_t *placing = placing_of(reader, outer->product, child);
        if (!placing || bt_step_spend(reader, link->entity, 1))
            return placing ? BATTEN_ERROR_LIMIT : BATTEN_ERROR_MEMORY;
        if (are_placed != (placer != NULL) || (!placer && placing->by_map))
            continue;
        placing->by_relationship |= are_placed;
        bt_step_state_t state = *outer;
        bt_affine_t placement = read_placement(reader, placer, outer->product, child);
        if (!(status = bt_step_verdict(reader)) &&
            !(status = bt_step_enter_overrides(reader, link->entity, &state)))
            status = place_part(reader, child, &placement, state);
        status = bt_step_recover(reader, status, "a part");
    }
    return status;
}

/* A representation that is placed inside its own product is drawn there, and not again here. */
static batten_status_t
draw_shapes(bt_step_t *reader, bt_step_entity_t *entity, bt_step_state_t state)
{
    bt_array_t list = {0};
    batten_status_t status = bt_step_gather_shapes(reader, entity, &list);
    bt_step_entity_t **shapes = list.items;
    state.is_exact = false;
    for (size_t i = 0; !status && i < list.count; i++)
        state.is_exact |= bt_step_has_brep(reader, shapes[i]);
    for (size_t i = 0; !status && i < list.count; i++) {
        shapes[i]->is_drawn = true;
        if (i == 0 || !bt_step_facts(shapes[i])->is_used || !bt_step_facts(shapes[i])->is_tied ||
            bt_step_facts(entity)->is_used)
            status = draw_shape(reader, shapes[i], &state);
    }
    bt_array_release(&list);
    return status;
}

/* A product is known by its name or, if it has none, by its number. */
static batten_status_t
name_part(bt_step_t *reader, const bt_step_entity_t *entity, bt_group_t *group)
{
    if (entity->type != BT_STEP_PRODUCT_DEFINITION)
        return bt_step_name(reader, bt_step_attribute(entity, 0), &group->name);
    const bt_step_entity_t *product =
        bt_step_peek(reader, bt_step_peek(reader, entity, 2, BT_STEP_PRODUCT_DEFINITION_FORMATION),
                     2, BT_STEP_PRODUCT);
    batten_status_t status = bt_step_name(reader, bt_step_attribute(product, 1), &group->name);
    if (!status && !group->name)
        status = bt_step_name(reader, bt_step_attribute(product, 0), &group->name);
    if (!status && group->name &&
        !(group->node.layer = bt_document_layer(reader->document, group->name)))
        return BATTEN_ERROR_MEMORY;
    return status;
}

static batten_status_t
fill_part(bt_step_t *reader, bt_step_entity_t *entity, bt_step_state_t state, bt_group_t *group)
{
    bool is_product = entity->type == BT_STEP_PRODUCT_DEFINITION;
    state.place.parent = group;
    state.place.layer = NULL;
    state.product = is_product ? entity : state.product;
    batten_status_t status = is_product ? draw_occurrences(reader, true, &state) : BATTEN_OK;
    if (status || (status = draw_shapes(reader, entity, state)) ||
        (is_product && (status = draw_occurrences(reader, false, &state))))
        return status;
    return group->first ? name_part(reader, entity, group) : BATTEN_OK;
}

/* What the document would take with nothing shared. The arena grows in large steps, so the room
 * that it has left is not counted. */
static double
bytes_so_far(const bt_step_t *reader)
{
    const bt_arena_t *arena = &reader->document->arena;
    return reader->copied_bytes + (double)(arena->total - arena->room);
}

static batten_status_t
build_part(bt_step_t *reader, bt_step_entity_t *entity, const bt_step_state_t *state, part_t *part)
{
    double bytes = bytes_so_far(reader), groups = reader->copied_groups;
    int deepest = reader->deepest;
    double stretch = reader->stretch;
    reader->deepest = reader->depth;
    reader->stretch = 1;
    batten_status_t status = bt_step_open(reader, entity);
    if (!status)
        status = bt_step_close(reader, entity, fill_part(reader, entity, *state, &part->group));
    part->bytes = bytes_so_far(reader) - bytes;
    part->groups = reader->copied_groups - groups;
    part->stretch = reader->stretch;
    reader->stretch = stretch;
    part->height = reader->deepest - reader->depth;
    reader->deepest = deepest > reader->deepest ? deepest : reader->deepest;
    return status;
}

/* Every writer goes through each copy, so each is paid for as if it were made. */
static batten_status_t
pay_for_copy(bt_step_t *reader, const part_t *part, long line)
{
    reader->copied_bytes += part->bytes;
    reader->copied_groups += part->groups;
    int depth = reader->depth + part->height;
    reader->deepest = depth > reader->deepest ? depth : reader->deepest;
    batten_status_t status;
    if ((status = bt_check_limit(reader->context, BT_ON_DEPTH, depth, line)) ||
        (status = bt_spend(reader->context, BT_ON_COPIES, 1 + part->groups, line)))
        return status;
    return bt_spend(reader->context, BT_ON_COPIED_BYTES, COPIED_SHARE * part->bytes, line);
}

static batten_status_t
find_part(bt_step_t *reader, bt_step_entity_t *entity, const bt_step_state_t *state,
          const part_t **result)
{
    const bt_cad_pen_t *pen = &state->place.pen;
    part_key_t head = {entity,           pen->dashes.lengths, state->face.color, pen->paint.color,
                       state->face.kind, pen->paint.kind,     state->is_forced};
    bt_array_t key = {0};
    bool has_key = bt_array_append(&key, &head, sizeof head, 1) &&
                   bt_array_append(&key, state->overrides,
                                   state->override_count * sizeof *state->overrides, 1);
    part_t *part = has_key ? bt_map_get(&reader->parts, key.items, key.count) : NULL;
    batten_status_t status = BATTEN_ERROR_MEMORY;
    if (part) {
        status = pay_for_copy(reader, part, entity->line);
    } else if (has_key && (part = bt_arena_alloc(&reader->arena, 1, sizeof *part)) &&
               !(status = build_part(reader, entity, state, part))) {
        void **slot = bt_map_slot(&reader->parts, key.items, key.count);
        status = slot ? BATTEN_OK : BATTEN_ERROR_MEMORY;
        if (slot)
            *slot = part;
    }
    bt_array_release(&key);
    *result = part;
    return status;
}

/* Adds a group that shows a product definition or a representation. A root has no @placement. */
static batten_status_t
place_part(bt_step_t *reader, bt_step_entity_t *entity, const bt_affine_t *placement,
           bt_step_state_t state)
{
    const part_t *part;
    batten_status_t status = find_part(reader, entity, &state, &part);
    if (status || !part->group.first)
        return status;
    reader->stretch =
        bt_max(reader->stretch, part->stretch * (placement ? bt_norm(placement->x) : 1));
    if (!(reader->stretch <= MOST_STRETCH))
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, entity->line,
                       "a part is scaled too far");
    bt_arena_t *arena = &reader->document->arena;
    bt_group_t *group = bt_group_add_group(arena, state.place.parent);
    if (!group ||
        (placement && !(group->placement = bt_arena_copy(arena, placement, 1, sizeof *placement))))
        return BATTEN_ERROR_MEMORY;
    reader->copied_groups++;
    group->name = part->group.name;
    group->node.layer = part->group.node.layer ? part->group.node.layer : state.place.layer;
    bt_group_share_children(group, &part->group);
    if (!placement && !reader->document->title)
        reader->document->title = group->name;
    return BATTEN_OK;
}

/* The roots are the products that no other uses. Any that are left out after those contain each
 * other, and drawing them reports it. A file with no products has its representations as roots. */
batten_status_t
bt_step_draw_roots(bt_step_t *reader, bt_group_t *model)
{
    bt_step_state_t state = {
        .place = {.parent = model, .map = BT_AFFINE_IDENTITY, .pen.paint = BT_CAD_INK}};
    batten_status_t status = BATTEN_OK;
    for (int pass = 0; pass < 4 && !reader->has_drawn; pass++)
        for (const bt_step_link_t *link = reader->structure; !status && link; link = link->next) {
            bt_step_entity_t *entity = link->entity;
            if (entity->type ==
                    (pass < 2 ? BT_STEP_PRODUCT_DEFINITION : BT_STEP_SHAPE_REPRESENTATION) &&
                !entity->is_drawn && (pass % 2 || !bt_step_facts(entity)->is_used))
                status = place_part(reader, entity, NULL, state);
        }
    return status;
}
