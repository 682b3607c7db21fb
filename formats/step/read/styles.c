/* Colours, line fonts, layers and visibility (ISO 10303-46). */
#include "formats/step/read/reader.h"

/* No real list of styles or of contexts is nearly so long. The bound keeps each look-up short. */
enum {
    MOST_STYLES = 16
};

static size_t
short_count(bt_step_value_t list)
{
    return bt_step_count(list) < MOST_STYLES ? list.count : MOST_STYLES;
}

static bt_step_entity_t *
listed(const bt_step_t *reader, bt_step_value_t list, size_t index)
{
    return bt_step_find(&reader->file, bt_step_item(list, index));
}

/* The first entity of @type in the list that is attribute @index, or NULL. */
static const bt_step_entity_t *
first_listed(const bt_step_t *reader, const bt_step_entity_t *owner, size_t index,
             bt_step_type_t type)
{
    bt_step_value_t list = bt_step_attribute(owner, index);
    for (size_t i = 0; i < short_count(list); i++)
        if (bt_step_is(listed(reader, list, i), type))
            return listed(reader, list, i);
    return NULL;
}

static double
share_at(const bt_step_entity_t *entity, size_t index)
{
    bt_step_value_t value = bt_step_attribute(entity, index);
    return value.kind == BT_STEP_NUMBER ? bt_clamp(value.number, 0, 1) : 0;
}

/* Leaves @paint as it is unless attribute @index is a colour. */
static void
read_color(const bt_step_t *reader, const bt_step_entity_t *owner, size_t index, bt_paint_t *paint)
{
    static const char *const names[] = {"black", "red",     "green", "yellow",
                                        "blue",  "magenta", "cyan",  "white"};
    const bt_step_entity_t *color = bt_step_peek(reader, owner, index, BT_STEP_ANY);
    if (bt_step_is(color, BT_STEP_COLOUR_RGB))
        *paint =
            bt_solid((bt_color_t){share_at(color, 1), share_at(color, 2), share_at(color, 3), 1});
    for (unsigned i = 0; bt_step_is(color, BT_STEP_PRE_DEFINED_ITEM) && i < BT_COUNT(names); i++)
        if (bt_step_spells(bt_step_attribute(color, 0), names[i]))
            *paint = bt_solid((bt_color_t){i & 1, i >> 1 & 1, i >> 2, 1});
}

/* The lengths, in mm, are those that the standard gives the predefined fonts. */
static bt_dash_pattern_t
read_font(const bt_step_entity_t *font)
{
    static const struct {
        const char *name;
        size_t count;
        double lengths[6];
    } fonts[] = {
        {"dashed", 2, {4, -1.5}},
        {"chain", 4, {7, -1, 1, -1}},
        {"chain double dash", 6, {7, -1, 1, -1, 1, -1}},
        {"dotted", 2, {1, -1}},
    };
    for (size_t i = 0; i < BT_COUNT(fonts); i++)
        if (bt_step_spells(bt_step_attribute(font, 0), fonts[i].name))
            return (bt_dash_pattern_t){fonts[i].lengths, fonts[i].count};
    return (bt_dash_pattern_t){0};
}

static void
read_style(const bt_step_t *reader, const bt_step_entity_t *style, bt_step_look_t *look)
{
    if (bt_step_is(style, BT_STEP_CURVE_STYLE) || bt_step_is(style, BT_STEP_POINT_STYLE)) {
        read_color(reader, style, 3, &look->curve);
        look->dashes = read_font(bt_step_peek(reader, style, 1, BT_STEP_PRE_DEFINED_ITEM));
    }
    if (!bt_step_is(style, BT_STEP_SURFACE_STYLE_USAGE) ||
        (look->face.kind && bt_step_spells(bt_step_attribute(style, 0), "NEGATIVE")))
        return;
    const bt_step_entity_t *side = bt_step_peek(reader, style, 1, BT_STEP_SURFACE_SIDE_STYLE);
    const bt_step_entity_t *area =
        bt_step_peek(reader, first_listed(reader, side, 1, BT_STEP_SURFACE_STYLE_FILL_AREA), 0,
                     BT_STEP_FILL_AREA_STYLE);
    read_color(reader, first_listed(reader, side, 1, BT_STEP_SURFACE_STYLE_RENDERING), 1,
               &look->face);
    read_color(reader, first_listed(reader, area, 1, BT_STEP_FILL_AREA_STYLE_COLOUR), 1,
               &look->face);
}

/* Adds to @look what a styled item says. */
static batten_status_t
read_look(bt_step_t *reader, const bt_step_entity_t *styled, bt_step_look_t *look)
{
    bt_step_value_t assignments = bt_step_attribute(styled, 1);
    double count = 0;
    for (size_t i = 0; i < short_count(assignments); i++) {
        bt_step_value_t styles = bt_step_attribute(listed(reader, assignments, i), 0);
        for (size_t k = 0; k < short_count(styles); k++, count++)
            read_style(reader, listed(reader, styles, k), look);
    }
    return bt_step_spend(reader, styled, 4 * count);
}

/* The occurrences that a style is confined to, and how many they are. */
static size_t
find_contexts(const bt_step_t *reader, const bt_step_entity_t *styled,
              bt_step_entity_t *occurrences[MOST_STYLES])
{
    bt_step_value_t list = bt_step_attribute(styled, 4);
    const bt_step_entity_t *by_context =
        first_listed(reader, styled, 1, BT_STEP_PRESENTATION_STYLE_BY_CONTEXT);
    size_t count = 0;
    for (size_t i = 0; i < (short_count(list) ? short_count(list) : 1); i++) {
        bt_step_entity_t *context = short_count(list)
                                        ? listed(reader, list, i)
                                        : bt_step_peek(reader, by_context, 1, BT_STEP_ANY);
        bool is_occurrence = bt_step_is(context, BT_STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE) ||
                             bt_step_is(context, BT_STEP_MAPPED_ITEM);
        if ((occurrences[count] = is_occurrence ? context : bt_step_facts(context)->occurrence))
            count++;
    }
    return count;
}

/* A context is a chain of occurrences, listed from either end. */
static bt_step_entity_t *
outermost(const bt_step_t *reader, bt_step_entity_t *const *occurrences, size_t count)
{
    bool is_upwards = count > 1 &&
                      bt_step_peek(reader, occurrences[0], 3, BT_STEP_PRODUCT_DEFINITION) &&
                      bt_step_peek(reader, occurrences[0], 3, BT_STEP_ANY) ==
                          bt_step_peek(reader, occurrences[1], 4, BT_STEP_ANY);
    return occurrences[is_upwards ? count - 1 : 0];
}

static batten_status_t
note_style(bt_step_t *reader, bt_step_entity_t *styled)
{
    bt_step_entity_t *item = bt_step_peek(reader, styled, 2, BT_STEP_ANY),
                     *occurrences[MOST_STYLES];
    size_t count = find_contexts(reader, styled, occurrences);
    bool overrides = bt_step_is(styled, BT_STEP_OVER_RIDING_STYLED_ITEM);
    if (!item || (count == 0 && bt_step_facts(item)->is_overridden && !overrides))
        return BATTEN_OK;
    bt_step_facts_t *facts = bt_step_learn(reader, count > 0 ? styled : item);
    bt_step_look_t *look = facts ? bt_arena_alloc(&reader->arena, 1, sizeof *look) : NULL;
    if (!look)
        return BATTEN_ERROR_MEMORY;
    *look = facts->look ? *facts->look : *look;
    facts->look = look;
    facts->is_overridden = overrides;
    batten_status_t status = read_look(reader, styled, look);
    if (status || count == 0)
        return status;
    facts = bt_step_learn(reader, outermost(reader, occurrences, count));
    return facts ? bt_step_link(reader, &facts->styles, styled) : BATTEN_ERROR_MEMORY;
}

/* Puts on @layer, or hides if that is NULL, each item of @list. A styled item stands for its own.
 */
static batten_status_t
mark_items(bt_step_t *reader, bt_step_value_t list, const char *layer)
{
    for (size_t i = 0; i < bt_step_count(list); i++) {
        bt_step_entity_t *item = listed(reader, list, i), *occurrences[MOST_STYLES];
        if (bt_step_is(item, BT_STEP_STYLED_ITEM)) {
            size_t count = layer ? 0 : find_contexts(reader, item, occurrences);
            item = count > 0 ? item : bt_step_peek(reader, item, 2, BT_STEP_ANY);
        }
        bt_step_facts_t *facts = item ? bt_step_learn(reader, item) : NULL;
        if (item && !facts)
            return BATTEN_ERROR_MEMORY;
        if (facts && layer)
            facts->layer = facts->layer ? facts->layer : layer;
        else if (facts)
            facts->is_invisible = true;
    }
    return BATTEN_OK;
}

static batten_status_t
note_layer(bt_step_t *reader, const bt_step_entity_t *assignment)
{
    const char *name;
    batten_status_t status = bt_step_name(reader, bt_step_attribute(assignment, 0), &name);
    if (!status && bt_step_facts(assignment)->is_invisible)
        status = mark_items(reader, bt_step_attribute(assignment, 2), NULL);
    return status || !name ? status : mark_items(reader, bt_step_attribute(assignment, 2), name);
}

batten_status_t
bt_step_note_styles(bt_step_t *reader)
{
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < reader->file.entities.count; i++) {
        bt_step_entity_t *entity = bt_step_entity_at(reader, i);
        if (entity->type == BT_STEP_INVISIBILITY)
            status = mark_items(reader, bt_step_attribute(entity, 0), NULL);
        else if (bt_step_is(entity, BT_STEP_STYLED_ITEM) &&
                 entity->type != BT_STEP_ANNOTATION_OCCURRENCE)
            status = note_style(reader, entity);
    }
    for (size_t i = 0; !status && i < reader->file.entities.count; i++)
        if (bt_step_entity_at(reader, i)->type == BT_STEP_PRESENTATION_LAYER_ASSIGNMENT)
            status = note_layer(reader, bt_step_entity_at(reader, i));
    return status;
}

/* White was chosen to show on a dark screen. */
static void
apply_look(const bt_step_look_t *look, bool takes_face, bt_step_state_t *state)
{
    if (look->face.kind && takes_face)
        state->face = look->face;
    if (!look->curve.kind)
        return;
    bt_color_t color = look->curve.color;
    bool is_white = bt_min(color.red, bt_min(color.green, color.blue)) > 0.95;
    state->place.pen = (bt_cad_pen_t){is_white ? BT_CAD_INK : look->curve, .dashes = look->dashes,
                                      .dash_scale = 1, .is_nominal = true};
}

/* Returns false if @override hides its item. */
static bool
apply_override(const bt_step_override_t *override, bt_step_state_t *state)
{
    const bt_step_facts_t *facts = bt_step_facts(override->style);
    apply_look(facts->look, true, state);
    state->is_forced |= facts->look->face.kind != BT_PAINT_NONE;
    return !facts->is_invisible;
}

bool
bt_step_apply_style(bt_step_t *reader, const bt_step_entity_t *entity, bt_step_state_t *state)
{
    const bt_step_facts_t *facts = bt_step_facts(entity);
    bool is_visible = !facts->is_invisible;
    if (facts->look)
        apply_look(facts->look, !state->is_forced || bt_step_is(entity, BT_STEP_FACE), state);
    if (state->override_count > 0 &&
        bt_spend(reader->context, BT_ON_WORK, (double)state->override_count, entity->line))
        return false;
    for (size_t i = 0; i < state->override_count; i++)
        if (state->overrides[i].item == entity && state->overrides[i].levels == 0)
            is_visible &= apply_override(&state->overrides[i], state);
    reader->has_hidden |= !is_visible;
    if (!is_visible)
        bt_step_skip(reader, entity->line, "an item that the file marks as invisible");
    else if (facts->layer &&
             !(state->place.layer = bt_document_layer(reader->document, facts->layer)))
        return !bt_fail(reader->context, BATTEN_ERROR_MEMORY, 0, "out of memory");
    return is_visible;
}

/* Returns false if @override does not hold inside @occurrence. */
static bool
enter(const bt_step_t *reader, const bt_step_entity_t *occurrence, bt_step_override_t *override)
{
    bt_step_entity_t *occurrences[MOST_STYLES];
    for (size_t i = override->levels > 0 ? find_contexts(reader, override->style, occurrences) : 0;
         i-- > 0;)
        if (occurrences[i] == occurrence) {
            override->levels--;
            return true;
        }
    return override->levels == 0;
}

batten_status_t
bt_step_enter_overrides(bt_step_t *reader, const bt_step_entity_t *occurrence,
                        bt_step_state_t *state)
{
    size_t count = state->override_count, kept = 0;
    for (const bt_step_link_t *link = bt_step_facts(occurrence)->styles; link; link = link->next)
        count++;
    if (count == 0)
        return BATTEN_OK;
    bt_step_override_t *all = bt_arena_alloc(&reader->arena, count, sizeof *all);
    batten_status_t status =
        all ? bt_step_spend(reader, occurrence, 2 * (double)count) : BATTEN_ERROR_MEMORY;
    const bt_step_link_t *link = bt_step_facts(occurrence)->styles;
    for (size_t i = 0; !status && i < count; i++) {
        bt_step_entity_t *occurrences[MOST_STYLES];
        if (i < state->override_count) {
            all[kept] = state->overrides[i];
        } else {
            all[kept] = (bt_step_override_t){link->entity,
                                             bt_step_peek(reader, link->entity, 2, BT_STEP_ANY),
                                             find_contexts(reader, link->entity, occurrences)};
            link = link->next;
        }
        if (!enter(reader, occurrence, &all[kept]))
            continue;
        /* A style on the placement of an occurrence is one on all of it. */
        if (all[kept].levels == 0 &&
            (all[kept].item == occurrence || bt_step_is(all[kept].item, BT_STEP_PLACEMENT)))
            apply_override(&all[kept], state);
        else
            kept++;
    }
    state->overrides = all;
    state->override_count = kept;
    return status;
}
