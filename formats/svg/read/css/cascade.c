/* Choosing among the declarations that apply to an element. This is done once for each element,
 * however often it is used. */
#include "formats/svg/read/css/css.h"

#include "base/ascii.h"
#include "formats/svg/read/parts.h"

#include <stdlib.h>

enum {
    NAME_SLOTS = 251,
    STEPS_PER_VARIABLE = 8,
    STEPS_PER_SHARED_BYTE = 8,
};

/* A rank holds importance, origin, specificity and order, from its high bits down. */
#define RANK_ATTRIBUTE ((uint64_t)1)
#define RANK_STYLE ((uint64_t)1 << 62)
#define RANK_IMPORTANT ((uint64_t)1 << 63)

typedef struct {
    bt_css_declaration_t declaration;
    uint64_t rank;
} candidate_t;

typedef struct {
    bt_svg_reader_t *reader;
    const bt_css_rules_t *rules;
    bt_map_t blocks; /* each distinct style attribute, parsed */
    struct {
        const char *name; /* the parser keeps one copy of each, so the pointer tells them apart */
        bt_css_property_t property;
    } names[NAME_SLOTS];

    /* For the element at hand: */
    candidate_t winners[BT_CSS_COUNT];
    size_t count;
    uint8_t places[BT_CSS_COUNT]; /* in the winners, from 1 */
    bt_array_t variables;         /* of candidate_t */
    bool failed;
} cascade_t;

static void
offer(cascade_t *cascade, const bt_css_declaration_t *declaration, uint64_t rank)
{
    candidate_t candidate = {*declaration, rank | (declaration->important ? RANK_IMPORTANT : 0)};
    if (declaration->kind == BT_VALUE_CUSTOM) {
        cascade->reader->work += STEPS_PER_VARIABLE;
        cascade->failed |= !bt_array_append(&cascade->variables, &candidate, 1, sizeof candidate);
        return;
    }
    uint8_t *place = &cascade->places[declaration->property];
    if (!*place)
        *place = (uint8_t)++cascade->count;
    else if (cascade->winners[*place - 1].rank > candidate.rank)
        return;
    cascade->winners[*place - 1] = candidate;
}

static void
offer_block(cascade_t *cascade, const bt_css_block_t *block, uint64_t rank)
{
    for (size_t i = 0; i < block->count; i++)
        offer(cascade, &block->items[i], rank);
}

static void
offer_rules(cascade_t *cascade, const bt_css_rule_t *rule, const bt_xml_node_t *element)
{
    for (; rule && !bt_svg_work(cascade->reader, 1, element->line); rule = rule->next) {
        if (!bt_css_matches(cascade->reader, &rule->selector, element))
            continue;
        cascade->reader->work += (double)rule->block.count;
        offer_block(cascade, &rule->block,
                    (uint64_t)rule->selector.specificity << 32 | (RANK_ATTRIBUTE + rule->order));
    }
}

static void
offer_sheets(cascade_t *cascade, const bt_xml_node_t *element)
{
    const bt_css_rules_t *rules = cascade->rules;
    offer_rules(cascade, rules->universal, element);
    offer_rules(cascade, bt_map_get(&rules->by_name, element->name, strlen(element->name)),
                element);
    const char *id = bt_xml_attribute(element, "id");
    if (id)
        offer_rules(cascade, bt_map_get(&rules->by_id, id, strlen(id)), element);
    for (const char *p = bt_xml_attribute(element, "class"); p && *(p = bt_skip_space(p));) {
        size_t length = strcspn(p, " \t\r\n");
        offer_rules(cascade, bt_map_get(&rules->by_class, p, length), element);
        p += length;
    }
}

static void
offer_style(cascade_t *cascade, const char *style, long line)
{
    bt_arena_t *arena = &cascade->reader->scratch;
    void **slot = bt_map_slot(&cascade->blocks, style, strlen(style));
    if (slot && !*slot) {
        bt_css_block_t block;
        char *text = bt_arena_string(arena, style);
        if (text)
            bt_css_blank_comments(text);
        if (text && bt_css_parse_block(cascade->reader, text, line, &block) == BATTEN_OK)
            *slot = bt_arena_copy(arena, &block, 1, sizeof block);
    }
    if (slot && *slot)
        offer_block(cascade, *slot, RANK_STYLE);
    else
        cascade->failed = true;
}

static bt_css_property_t
attribute_property(cascade_t *cascade, const char *name)
{
    size_t slot = (uintptr_t)name % NAME_SLOTS;
    if (cascade->names[slot].name != name) {
        bt_css_property_t property = bt_css_property(name, strlen(name));
        bool counts = cascade->reader->is_batten || bt_css_is_attribute(property);
        cascade->names[slot].name = name;
        cascade->names[slot].property = counts ? property : BT_CSS_COUNT;
    }
    return cascade->names[slot].property;
}

static void
offer_attributes(cascade_t *cascade, const bt_xml_node_t *element)
{
    for (uint32_t i = 0; i < element->attribute_count; i++) {
        const bt_xml_attribute_t *attribute = &element->attributes[i];
        if (attribute->space)
            continue;
        bt_css_property_t property = attribute_property(cascade, attribute->name);
        bt_css_declaration_t declaration;
        if (property == BT_CSS_COUNT && strcmp(attribute->name, "style") == 0)
            offer_style(cascade, attribute->value, element->line);
        if (property == BT_CSS_COUNT)
            continue;
        const char *value = bt_svg_trim(attribute->value);
        if (!bt_css_declare(property, value, &declaration))
            bt_css_warn_of_value(cascade->reader, property, value, element->line);
        else if (declaration.kind != BT_VALUE_INHERIT || !bt_css_is_geometry(property))
            offer(cascade, &declaration, RANK_ATTRIBUTE);
    }
}

/* Equal ranks are of one block, whose text is in order in memory. */
static int
compare_ranks(const void *first, const void *second)
{
    const candidate_t *a = first, *b = second;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (a->declaration.value > b->declaration.value) -
           (a->declaration.value < b->declaration.value);
}

void
bt_css_count_shared(bt_svg_reader_t *reader, const char *value, const bt_xml_node_t *element)
{
    bt_svg_work(reader, STEPS_PER_SHARED_BYTE * bt_svg_excess(value), element->line);
}

static void
keep_winners(cascade_t *cascade, const bt_xml_node_t *node)
{
    bt_svg_element_t *element = bt_svg_element(node);
    size_t count = cascade->count + cascade->variables.count;
    bt_css_declaration_t *items = bt_arena_alloc(&cascade->reader->scratch, count, sizeof *items);
    if (!items) {
        cascade->failed = true;
        return;
    }
    candidate_t *variables = cascade->variables.items;
    if (cascade->variables.count > 1)
        qsort(variables, cascade->variables.count, sizeof *variables, compare_ranks);
    for (size_t i = 0; i < cascade->variables.count; i++)
        items[cascade->count + i] = variables[i].declaration;
    for (size_t i = 0; i < cascade->count; i++) {
        items[i] = cascade->winners[i].declaration;
        cascade->places[items[i].property] = 0;
        if (items[i].property == BT_CSS_FILL || items[i].property == BT_CSS_STROKE)
            cascade->reader->has_context_paint |= bt_svg_starts(items[i].value, "context-");
        uint64_t rank = cascade->winners[i].rank;
        if (rank != RANK_ATTRIBUTE && !(rank & RANK_STYLE) &&
            items[i].property >= BT_CSS_INHERITED_COUNT) {
            bt_css_count_shared(cascade->reader, items[i].value, node);
            element->weight += (float)strlen(items[i].value) / BT_SVG_BYTES_PER_COPY;
        }
    }
    element->declared = (bt_css_block_t){items, count};
    cascade->count = cascade->variables.count = 0;
}

batten_status_t
bt_css_cascade(bt_svg_reader_t *reader, const bt_css_rules_t *rules)
{
    cascade_t cascade = {.reader = reader, .rules = rules};
    const bt_xml_node_t *root = reader->xml.root;
    batten_status_t status = BATTEN_OK;
    for (const bt_xml_node_t *node = root; node && !status; node = bt_xml_following(node, root)) {
        if (node->tag == BT_SVG_FOREIGN)
            continue;
        offer_attributes(&cascade, node);
        if (rules->count > 0)
            offer_sheets(&cascade, node);
        keep_winners(&cascade, node);
        status = cascade.failed ? BATTEN_ERROR_MEMORY : reader->context->error.status;
    }
    bt_map_release(&cascade.blocks);
    bt_array_release(&cascade.variables);
    return status;
}
