/* What a directory entry says of an entity's looks: colour, line font, weight, level and view. */
#include "formats/iges/read/reader.h"

#include "base/ascii.h"
#include "model/viewport.h"

#include <stdio.h>

/* These bits are in the order of the fields of a hierarchy property. */
enum {
    RULES_FONT = 1 << 0,
    RULES_LEVEL = 1 << 2,
    RULES_WEIGHT = 1 << 4,
    RULES_COLOR = 1 << 5,
    RULES_ALL = (1 << 6) - 1,
};

enum {
    PROPERTY_LEVEL_NAME = 3,
    PROPERTY_HIERARCHY = 10,
    VIEWS_WITH_STYLES = 4,
    VIEWS_SEGMENTED = 19,
    FONT_PATTERN = 2,
};

/* In mm: a wider pen than any standard has comes of a careless Global section. */
static const double widest_pen = 2.2;

void
bt_iges_apply_color(const bt_iges_t *reader, int color, bt_iges_state_t *state)
{
    static const bt_color_t named[] = {{0, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}, {0, 0, 1, 1},
                                       {1, 1, 0, 1}, {1, 0, 1, 1}, {0, 1, 1, 1}, {1, 1, 1, 1}};
    const bt_iges_entity_t *definition = bt_iges_entity(&reader->file, -color);
    bt_color_t rgb;
    if (color >= 1 && color <= (int)BT_COUNT(named)) {
        rgb = named[color - 1];
    } else if (definition && definition->type == BT_IGES_COLOR) {
        bt_point_t percent = bt_iges_xyz(definition, 1);
        rgb = (bt_color_t){bt_clamp(percent.x / 100, 0, 1), bt_clamp(percent.y / 100, 0, 1),
                           bt_clamp(percent.z / 100, 0, 1), 1};
    } else {
        return;
    }
    /* White was chosen to show on a black screen. */
    bool is_white = bt_min(rgb.red, bt_min(rgb.green, rgb.blue)) > 0.95;
    state->face = bt_solid(rgb);
    state->place.pen.paint = is_white ? BT_CAD_INK : state->face;
}

/* Whether the bit is set for the length that has @following others after it. */
static bool
is_dash(bt_iges_string_t bits, size_t following)
{
    if (following / 4 >= bits.length)
        return false;
    char c = bt_lower(bits.text[bits.length - 1 - following / 4]);
    return (unsigned)(bt_is_digit(c) ? c - '0' : c - 'a' + 10) >> following % 4 & 1;
}

static const bt_dash_pattern_t *
read_pattern(bt_iges_t *reader, const bt_iges_entity_t *font)
{
    size_t index = (size_t)(font - reader->file.entities);
    void **slot = bt_map_slot(&reader->patterns, &index, sizeof index);
    if (!slot || *slot)
        return slot ? *slot : NULL;
    size_t count = bt_iges_count(font, 1, 1);
    double *lengths = bt_arena_alloc(&reader->arena, count, sizeof *lengths);
    if (!lengths)
        return NULL;
    bt_iges_string_t bits = bt_iges_string(&font->list, 2 + count);
    for (size_t i = 0; i < count; i++)
        lengths[i] = fabs(bt_iges_real(font, 2 + i)) * (is_dash(bits, count - 1 - i) ? 1 : -1);
    bt_dash_pattern_t dashes = {lengths, count};
    return *slot = bt_arena_copy(&reader->arena, &dashes, 1, sizeof dashes);
}

/* Lengths are in mm on paper. */
static bt_dash_pattern_t
standard_font(int font)
{
    static const double dashed[] = {3, -1.5}, phantom[] = {12, -1.5, 2, -1.5, 2, -1.5};
    static const double center[] = {12, -1.5, 2, -1.5}, dotted[] = {0, -1};
    static const bt_dash_pattern_t fonts[] = {{dashed, BT_COUNT(dashed)},
                                              {phantom, BT_COUNT(phantom)},
                                              {center, BT_COUNT(center)},
                                              {dotted, BT_COUNT(dotted)}};
    return font >= 2 && font <= 5 ? fonts[font - 2] : (bt_dash_pattern_t){0};
}

static batten_status_t
apply_font(bt_iges_t *reader, int font, bt_iges_state_t *state)
{
    const bt_iges_entity_t *definition = bt_iges_entity(&reader->file, -font);
    if (definition && definition->type == BT_IGES_LINE_FONT) {
        if (definition->form == FONT_PATTERN) {
            const bt_dash_pattern_t *dashes = read_pattern(reader, definition);
            if (!dashes)
                return BATTEN_ERROR_MEMORY;
            state->place.pen.dashes = *dashes;
            state->custom_font = true;
            return BATTEN_OK;
        }
        bt_warn(reader->context, definition->line,
                "a line font of figures is drawn as a plain one");
        font = definition->font;
    }
    state->place.pen.dashes = standard_font(font);
    state->custom_font = false;
    return BATTEN_OK;
}

static void
apply_weight(const bt_iges_t *reader, int weight, bt_iges_state_t *state)
{
    const bt_iges_list_t *global = &reader->file.global;
    double steps = bt_max(bt_iges_value(global, BT_IGES_GLOBAL_WEIGHT_STEPS, 1), 1);
    double heaviest = bt_iges_value(global, BT_IGES_GLOBAL_HEAVIEST, 0) * reader->unit;
    double width = heaviest * bt_min(weight / steps, 1);
    state->place.pen.weight = width > 0 && width <= widest_pen ? width : 0;
}

/* Makes a layer for @level, unless it has one. A NULL @name is its number. */
static const bt_layer_t *
level_layer(bt_iges_t *reader, int level, const char *name)
{
    void **slot = bt_map_slot(&reader->layers, &level, sizeof level);
    if (!slot || *slot)
        return slot ? *slot : NULL;
    char number[16];
    snprintf(number, sizeof number, "%d", level);
    return *slot = bt_document_layer(reader->document, name ? name : number);
}

batten_status_t
bt_iges_name_levels(bt_iges_t *reader)
{
    for (size_t i = 0; i < reader->file.count; i++) {
        const bt_iges_entity_t *entity = &reader->file.entities[i];
        const char *name;
        if (entity->type != BT_IGES_PROPERTY || entity->form != PROPERTY_LEVEL_NAME)
            continue;
        batten_status_t status = bt_iges_name(reader, &entity->list, 3, &name);
        if (status)
            return status;
        if (name &&
            !level_layer(reader, entity->level > 0 ? entity->level : bt_iges_integer(entity, 2),
                         name))
            return BATTEN_ERROR_MEMORY;
    }
    return BATTEN_OK;
}

/* An entity on several levels goes on the first. */
static batten_status_t
apply_level(bt_iges_t *reader, int level, bt_iges_state_t *state)
{
    const bt_iges_entity_t *levels = bt_iges_entity(&reader->file, -level);
    if (level < 0)
        level = levels ? bt_iges_integer(levels, 2) : 0;
    state->place.layer = level_layer(reader, level, NULL);
    return state->place.layer ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* The look that the five parameters from @at of a 402 form 4 give to one view. */
static batten_status_t
read_overrides(bt_iges_t *reader, const bt_iges_entity_t *views, size_t at, bt_appearance_t *look)
{
    int font = bt_iges_integer(views, at + 1), color = bt_iges_integer(views, at + 3);
    int weight = bt_iges_integer(views, at + 4);
    font = font ? font : -bt_iges_integer(views, at + 2);
    look->overrides = (color ? BT_OVERRIDE_COLOR : 0) | (weight ? BT_OVERRIDE_WIDTH : 0) |
                      (font ? BT_OVERRIDE_DASHES : 0);
    bt_iges_state_t state = bt_iges_root_state(NULL, bt_affine_scaling(reader->model_unit));
    bt_iges_entity_t pen = {.font = font, .color = color, .weight = weight, .line = views->line};
    state.place.layer = &(bt_layer_t){0};
    batten_status_t status = bt_iges_apply_attributes(reader, &pen, &state);
    look->pen = status ? NULL : bt_cad_stroke_style(&reader->cad, &state.place.pen);
    return status || look->pen ? status : BATTEN_ERROR_MEMORY;
}

/* A viewport has the number of the pointer to its 410. @views is such an entity, or a 402. */
static batten_status_t
read_visibility(bt_iges_t *reader, const bt_iges_entity_t *views, int pointer,
                bt_visibility_t *visibility)
{
    bool is_list = views->type == BT_IGES_ASSOCIATION;
    size_t stride = views->form == VIEWS_WITH_STYLES ? 5 : views->form == VIEWS_SEGMENTED ? 6 : 1;
    size_t at = views->form == VIEWS_SEGMENTED ? 2 : 3,
           count = is_list ? bt_iges_count(views, 1, stride) : 1;
    bt_appearance_t *looks = bt_arena_alloc(&reader->document->arena, count, sizeof *looks);
    *visibility = (bt_visibility_t){looks, count};
    batten_status_t status = looks ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < count; i++, at += stride) {
        looks[i].viewport = is_list ? bt_iges_integer(views, at) : pointer;
        if (is_list && views->form == VIEWS_WITH_STYLES)
            status = read_overrides(reader, views, at, &looks[i]);
    }
    return status;
}

batten_status_t
bt_iges_enter_views(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_iges_state_t *state)
{
    const bt_iges_entity_t *views = bt_iges_entity(&reader->file, entity->view);
    if (!reader->has_drawings || reader->is_on_sheet || !views ||
        (views->type != BT_IGES_VIEW && views->type != BT_IGES_ASSOCIATION))
        return BATTEN_OK;
    bt_arena_t *arena = &reader->document->arena;
    void **slot = bt_map_slot(&reader->views, &entity->view, sizeof entity->view);
    batten_status_t status = slot ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    if (slot && !*slot)
        status = (*slot = bt_arena_alloc(arena, 1, sizeof(bt_visibility_t)))
                     ? read_visibility(reader, views, entity->view, *slot)
                     : BATTEN_ERROR_MEMORY;
    bt_group_t *parent = state->place.parent, *last = (bt_group_t *)parent->last;
    if (status || parent->visibility == *slot)
        return status;

    /* Entities that follow each other share a group. */
    if (!last || last->node.kind != BT_NODE_GROUP || last->visibility != *slot)
        last = bt_group_add_group(arena, parent);
    if (!last)
        return BATTEN_ERROR_MEMORY;
    last->visibility = *slot;
    state->place.parent = last;
    return BATTEN_OK;
}

/* The attributes in which @entity overrules its parts, if it has them itself. */
static unsigned
rules_of(const bt_iges_t *reader, const bt_iges_entity_t *entity)
{
    if (entity->hierarchy != 2)
        return entity->hierarchy == 0 ? RULES_ALL : 0;
    size_t end = entity->type == BT_IGES_SUBFIGURE   ? 4 + bt_iges_count(entity, 3, 1)
                 : entity->type == BT_IGES_COMPOSITE ? 2 + bt_iges_count(entity, 1, 1)
                 : entity->type == BT_IGES_INSTANCE  ? 6
                                                     : entity->list.count;
    const bt_iges_entity_t *property = bt_iges_property(reader, entity, end, PROPERTY_HIERARCHY);
    unsigned rules = 0;
    for (size_t i = 0; property && i < 6; i++)
        rules |= (unsigned)(bt_iges_integer(property, 2 + i) == 0) << i;
    return rules;
}

batten_status_t
bt_iges_apply_attributes(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_iges_state_t *state)
{
    unsigned given = (entity->font ? RULES_FONT : 0) | (entity->level ? RULES_LEVEL : 0) |
                     (entity->weight ? RULES_WEIGHT : 0) | (entity->color ? RULES_COLOR : 0);
    unsigned applied = given & ~state->ruled;
    state->ruled |= given & rules_of(reader, entity);
    state->place.line = entity->line;
    if (entity->use == BT_IGES_USE_ANNOTATION)
        state->place.role = BT_ROLE_ANNOTATION;

    if (applied & RULES_COLOR)
        bt_iges_apply_color(reader, entity->color, state);
    if (applied & RULES_WEIGHT)
        apply_weight(reader, entity->weight, state);
    batten_status_t status =
        applied & RULES_FONT ? apply_font(reader, entity->font, state) : BATTEN_OK;
    if (!status && (applied & RULES_LEVEL || !state->place.layer))
        status = apply_level(reader, entity->level, state);
    state->place.pen.dash_scale =
        state->custom_font ? bt_norm(state->place.map.x) : reader->dash_unit;
    state->place.pen.is_nominal =
        !state->custom_font && reader->has_drawings && !reader->is_on_sheet;
    return status;
}

bt_iges_state_t
bt_iges_root_state(bt_group_t *group, bt_affine_t map)
{
    return (bt_iges_state_t){
        .place = {.parent = group, .instance = group, .map = map, .pen.paint = BT_CAD_INK}};
}
