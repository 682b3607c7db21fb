/* Which representations belong to each product, and how products are placed in each other. */
#include "formats/step/read/reader.h"

static bt_step_entity_t *
shape_at(const bt_step_t *reader, const bt_step_entity_t *owner, size_t index)
{
    return bt_step_peek(reader, owner, index, BT_STEP_SHAPE_REPRESENTATION);
}

/* The representation that a mapped item shows, or NULL. */
static bt_step_entity_t *
mapped_shape(const bt_step_t *reader, const bt_step_entity_t *item)
{
    return bt_step_peek(reader, bt_step_peek(reader, item, 1, BT_STEP_REPRESENTATION_MAP), 1,
                        BT_STEP_REPRESENTATION);
}

/* What the PRODUCT_DEFINITION_SHAPE in attribute @index is the shape of, or NULL. */
static bt_step_entity_t *
subject_of(const bt_step_t *reader, const bt_step_entity_t *owner, size_t index)
{
    return bt_step_peek(reader,
                        bt_step_peek(reader, owner, index, BT_STEP_PRODUCT_DEFINITION_SHAPE), 2,
                        BT_STEP_ANY);
}

/* Makes sure that both have facts. */
static bool
learn_both(bt_step_t *reader, bt_step_entity_t *a, bt_step_entity_t *b)
{
    return bt_step_learn(reader, a) && bt_step_learn(reader, b);
}

/* A representation of anything but a product is a datum, a check value or the context of a style.
 */
static batten_status_t
note_definition(bt_step_t *reader, const bt_step_entity_t *entity)
{
    bt_step_entity_t *subject = subject_of(reader, entity, 0),
                     *shape = bt_step_peek(reader, entity, 1, BT_STEP_REPRESENTATION);
    if (!subject || !shape)
        return BATTEN_OK;
    if (!learn_both(reader, subject, shape))
        return BATTEN_ERROR_MEMORY;
    if (subject->type == BT_STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE)
        shape->facts->occurrence = subject;
    if (subject->type != BT_STEP_PRODUCT_DEFINITION)
        return BATTEN_OK;
    shape->facts->owner = subject;
    return bt_step_link(reader, &subject->facts->shapes, shape);
}

static batten_status_t
note_occurrence(bt_step_t *reader, bt_step_entity_t *entity)
{
    bt_step_entity_t *parent = bt_step_follow(reader, entity, 3, BT_STEP_PRODUCT_DEFINITION);
    bt_step_entity_t *child = bt_step_follow(reader, entity, 4, BT_STEP_PRODUCT_DEFINITION);
    if (!parent || !child)
        return bt_step_recover(reader, BT_STEP_FAULT, "a part");
    if (!learn_both(reader, parent, child))
        return BATTEN_ERROR_MEMORY;
    child->facts->is_used = true;
    return bt_step_link(reader, &parent->facts->children, entity);
}

static batten_status_t
note_placer(bt_step_t *reader, bt_step_entity_t *entity)
{
    bt_step_entity_t *relation =
        bt_step_peek(reader, entity, 0, BT_STEP_REPRESENTATION_RELATIONSHIP);
    bt_step_entity_t *occurrence = subject_of(reader, entity, 1);
    if (!relation || !bt_step_is(occurrence, BT_STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE))
        return BATTEN_OK;
    if (!learn_both(reader, relation, occurrence) || !bt_step_learn(reader, entity))
        return BATTEN_ERROR_MEMORY;
    occurrence->facts->placer = relation;
    relation->facts->occurrence = entity->facts->occurrence = occurrence;
    return BATTEN_OK;
}

/* A relationship that no occurrence uses ties two representations together or, if it has a
 * transformation, places the first in the second. */
static batten_status_t
note_relation(bt_step_t *reader, bt_step_entity_t *entity)
{
    bt_step_entity_t *a = shape_at(reader, entity, 2), *b = shape_at(reader, entity, 3);
    if (!a || !b || bt_step_facts(entity)->occurrence)
        return BATTEN_OK;
    if (!learn_both(reader, a, b))
        return BATTEN_ERROR_MEMORY;
    if (entity->type == BT_STEP_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION)
        return bt_step_link(reader, &b->facts->children, entity);
    batten_status_t status = bt_step_link(reader, &a->facts->shapes, b);
    return status ? status : bt_step_link(reader, &b->facts->shapes, a);
}

static batten_status_t
add_shape(bt_step_t *reader, bt_step_entity_t *shape, bt_array_t *shapes)
{
    shape->visit = reader->serial;
    if (!bt_array_append(shapes, &shape, 1, sizeof(bt_step_entity_t *)))
        return BATTEN_ERROR_MEMORY;
    return bt_step_spend(reader, shape, (double)bt_step_count(bt_step_attribute(shape, 1)));
}

/* A tie to the representation of another product is not followed. */
static batten_status_t
add_tied(bt_step_t *reader, const bt_step_entity_t *entity, const bt_step_entity_t *owner,
         bt_array_t *shapes)
{
    batten_status_t status = BATTEN_OK;
    for (const bt_step_link_t *link = bt_step_facts(entity)->shapes; !status && link;
         link = link->next) {
        const bt_step_facts_t *facts = link->entity->facts;
        bool is_foreign =
            entity != owner && facts->owner && facts->owner != owner && !facts->is_tied;
        if (!(status = bt_step_spend(reader, entity, 1)) && link->entity->visit != reader->serial &&
            !is_foreign)
            status = add_shape(reader, link->entity, shapes);
    }
    return status;
}

batten_status_t
bt_step_gather_shapes(bt_step_t *reader, bt_step_entity_t *entity, bt_array_t *shapes)
{
    bool is_product = entity->type == BT_STEP_PRODUCT_DEFINITION;
    const bt_step_entity_t *owner = is_product ? entity : bt_step_facts(entity)->owner;
    reader->serial++;
    batten_status_t status =
        is_product ? add_tied(reader, entity, owner, shapes) : add_shape(reader, entity, shapes);
    for (size_t i = 0; !status && i < shapes->count; i++)
        status = add_tied(reader, ((bt_step_entity_t **)shapes->items)[i], owner, shapes);
    return status;
}

static batten_status_t
claim_shapes(bt_step_t *reader, bt_step_entity_t *product)
{
    bt_array_t shapes = {0};
    batten_status_t status = bt_step_gather_shapes(reader, product, &shapes);
    for (size_t i = 0; i < shapes.count; i++) {
        bt_step_facts_t *facts = ((bt_step_entity_t **)shapes.items)[i]->facts;
        facts->is_tied |= !facts->owner;
        facts->owner = facts->owner ? facts->owner : product;
    }
    bt_array_release(&shapes);
    return status;
}

static batten_status_t
mark_used(bt_step_t *reader, bt_step_entity_t *shape, const bt_step_entity_t *user)
{
    bt_step_facts_t *facts = bt_step_learn(reader, shape);
    if (!facts)
        return BATTEN_ERROR_MEMORY;
    facts->is_used = true;
    if (facts->owner && bt_step_facts(user)->owner && facts->owner != user->facts->owner)
        facts->owner->facts->is_used = true;
    return BATTEN_OK;
}

/* What a shape places inside itself is no root. */
static batten_status_t
note_uses(bt_step_t *reader, const bt_step_entity_t *shape)
{
    bt_step_value_t items = bt_step_attribute(shape, 1);
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < bt_step_count(items); i++) {
        const bt_step_entity_t *item = bt_step_find(&reader->file, items.items[i]);
        if (bt_step_is(item, BT_STEP_MAPPED_ITEM) && mapped_shape(reader, item))
            status = mark_used(reader, mapped_shape(reader, item), shape);
    }
    for (const bt_step_link_t *link = bt_step_facts(shape)->children; !status && link;
         link = link->next)
        status = mark_used(reader, shape_at(reader, link->entity, 2), shape);
    return status;
}

/* Each stage needs the ones before it to be complete. */
static batten_status_t
note_entity(bt_step_t *reader, bt_step_entity_t *entity, int stage)
{
    switch (entity->type) {
    case BT_STEP_SHAPE_DEFINITION_REPRESENTATION:
        return stage == 0 ? note_definition(reader, entity) : BATTEN_OK;
    case BT_STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE:
        return stage == 0 ? note_occurrence(reader, entity) : BATTEN_OK;
    case BT_STEP_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION:
        return stage == 0 ? note_placer(reader, entity) : BATTEN_OK;
    case BT_STEP_REPRESENTATION_RELATIONSHIP:
    case BT_STEP_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION:
        return stage == 1 ? note_relation(reader, entity) : BATTEN_OK;
    case BT_STEP_PRODUCT_DEFINITION:
        return stage == 2 ? claim_shapes(reader, entity) : BATTEN_OK;
    default:
        return stage == 3 ? note_uses(reader, entity) : BATTEN_OK;
    }
}

static bool
is_structural(bt_step_type_t type)
{
    return type == BT_STEP_SHAPE_DEFINITION_REPRESENTATION ||
           type == BT_STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE ||
           type == BT_STEP_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION ||
           type == BT_STEP_PRODUCT_DEFINITION || type == BT_STEP_SHAPE_REPRESENTATION ||
           bt_step_is_subtype(type, BT_STEP_REPRESENTATION_RELATIONSHIP);
}

/* Going backwards leaves each list in the order of the file. */
batten_status_t
bt_step_note_structure(bt_step_t *reader)
{
    batten_status_t status = BATTEN_OK;
    for (size_t i = reader->file.entities.count; !status && i-- > 0;)
        if (is_structural(bt_step_entity_at(reader, i)->type))
            status = bt_step_link(reader, &reader->structure, bt_step_entity_at(reader, i));
    bt_step_link_t *backwards = NULL;
    for (const bt_step_link_t *link = reader->structure; !status && link; link = link->next)
        status = bt_step_link(reader, &backwards, link->entity);
    for (int stage = 0; stage < 4; stage++)
        for (const bt_step_link_t *link = backwards; !status && link; link = link->next)
            status = note_entity(reader, link->entity, stage);
    return status;
}
