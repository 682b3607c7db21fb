/* Clip paths, masks, opacity and blending. */
#include "formats/svg/read/parts.h"

#include "model/bounds.h"

#include <string.h>

enum {
    STEPS_PER_NODE = 24,
    STEPS_PER_POINT = 6,
};

bt_rect_t
bt_svg_measure(bt_svg_reader_t *reader, bt_svg_bounds_t *bounds)
{
    bounds->uses++;
    if (bounds->known)
        return bounds->rect;
    bt_box_t box = BT_EMPTY_BOX;
    double steps = bounds->path ? STEPS_PER_POINT * bt_svg_path_size(bounds->path)
                                : STEPS_PER_NODE * bounds->nodes;
    if (bt_svg_work(reader, steps, 0) != BATTEN_OK)
        return bounds->rect;
    if (bounds->path)
        bt_path_add_bounds(bounds->path, &BT_IDENTITY, &box);
    else
        box = bt_children_bounds(bounds->group, BT_IDENTITY, BT_BOUNDS_OBJECT);
    bounds->known = true;
    return bounds->rect = bt_box_rect(box);
}

/* Makes the clip or mask of the element of @scope. It stays NULL if nothing can show. */
typedef batten_status_t make_func_t(bt_svg_reader_t *reader, bt_svg_scope_t *scope,
                                    bt_svg_bounds_t *bounds, const void **effect);

/* An effect that did not look at the bounding box serves for every element that refers to it. */
static batten_status_t
find_effect(bt_svg_reader_t *reader, const bt_svg_scope_t *user, const bt_xml_node_t *element,
            make_func_t *make, bt_svg_bounds_t *bounds, const void **effect, bool *hidden)
{
    if (!element)
        return BATTEN_OK;
    bt_svg_key_t key = bt_svg_key(BT_CACHED_CONTENT, element, user);
    const bt_svg_content_t *known = bt_svg_recall(reader, key);
    if (known) {
        *effect = known->value;
        *hidden |= !*effect;
        return bt_svg_reuse_content(reader, known, user->element->line);
    }

    bt_svg_visit_t visit;
    if (!bt_svg_begin_visit(reader, element, &visit))
        return reader->context->error.status;
    bt_svg_scope_t scope;
    bt_svg_enter_definition(reader, user, element, &scope);
    scope.matrix = BT_IDENTITY;
    unsigned uses = bounds->uses;
    bt_svg_content_t content = bt_svg_begin_content(reader);
    batten_status_t status = bt_spend(reader->context, BT_ON_EFFECTS, 1, element->line);
    if (!status)
        status = make(reader, &scope, bounds, &content.value);
    bt_svg_end_content(reader, &content);
    bt_svg_end_visit(reader, &visit);

    *effect = content.value;
    *hidden |= !*effect;
    if (!status && bounds->uses == uses && !bt_svg_remember(reader, key, &content, sizeof content))
        return BATTEN_ERROR_MEMORY;
    return status;
}

/* The children of @scope under @matrix; NULL if that leaves nothing. */
static batten_status_t
make_content(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_matrix_t matrix,
             const bt_group_t **content)
{
    bt_matrix_t inverse;
    if (!bt_matrix_invert(matrix, &inverse))
        return BATTEN_OK;
    bt_group_t *group = bt_group_create(reader->arena);
    if (!group)
        return BATTEN_ERROR_MEMORY;
    group->transform = matrix;
    batten_status_t status = bt_svg_add_children(reader, scope, group);
    *content = group->first ? group : NULL;
    return status;
}

static bt_matrix_t
units_matrix(bt_svg_reader_t *reader, const bt_xml_node_t *element, const char *attribute,
             bt_svg_bounds_t *bounds)
{
    bool in_box = bt_svg_is(bt_xml_attribute(element, attribute), "objectBoundingBox");
    return in_box ? bt_svg_box_matrix(bt_svg_measure(reader, bounds)) : BT_IDENTITY;
}

static batten_status_t
make_shape_clip(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *text,
                bt_svg_bounds_t *bounds, const bt_clip_t **clip)
{
    static const bt_style_t styles[] = {
        {.fill = {.kind = BT_PAINT_COLOR, .color = {.alpha = 1}}},
        {.fill = {.kind = BT_PAINT_COLOR, .color = {.alpha = 1}}, .even_odd = true},
    };
    bt_path_t path;
    batten_status_t status = bt_svg_basic_shape(reader, scope, text, bounds, &path);
    if (status || path.count == 0)
        return status;
    bt_group_t *group = bt_group_create(reader->arena);
    if (group &&
        bt_group_add_shape(reader->arena, group, path, &styles[strstr(text, "evenodd") != NULL]))
        *clip = bt_arena_copy(reader->arena, &(bt_clip_t){.content = group}, 1, sizeof **clip);
    return *clip ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static make_func_t make_clip, make_mask;

static batten_status_t
find_clip(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_svg_bounds_t *bounds,
          const bt_clip_t **clip, bool *hidden)
{
    const char *text = scope->values[BT_CSS_CLIP_PATH];
    if (text && !bt_svg_starts(text, "url(") && (strchr(text, '(') || strstr(text, "-box"))) {
        batten_status_t status = make_shape_clip(reader, scope, text, bounds, clip);
        *hidden |= !*clip;
        return status;
    }
    const void *effect = NULL;
    const bt_xml_node_t *element = bt_svg_target(reader, scope, text, BT_SVG_CLIP_PATH);
    batten_status_t status =
        find_effect(reader, scope, element, make_clip, bounds, &effect, hidden);
    *clip = effect;
    return status;
}

static batten_status_t
make_clip(bt_svg_reader_t *reader, bt_svg_scope_t *scope, bt_svg_bounds_t *bounds,
          const void **effect)
{
    bt_matrix_t matrix =
        bt_matrix_multiply(bt_svg_transform(reader, scope, scope->viewport),
                           units_matrix(reader, scope->element, "clipPathUnits", bounds));
    bt_clip_t clip = {0};
    bool hidden = false;
    scope->clipping = true;
    batten_status_t status = make_content(reader, scope, matrix, &clip.content);
    if (!status)
        status = find_clip(reader, scope, bounds, &clip.next, &hidden);
    if (status || hidden || !clip.content)
        return status;
    *effect = bt_arena_copy(reader->arena, &clip, 1, sizeof clip);
    return *effect ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
find_mask(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_svg_bounds_t *bounds,
          const bt_mask_t **mask, bool *hidden)
{
    const void *effect = NULL;
    const bt_xml_node_t *element =
        bt_svg_target(reader, scope, scope->values[BT_CSS_MASK], BT_SVG_MASK);
    batten_status_t status =
        find_effect(reader, scope, element, make_mask, bounds, &effect, hidden);
    *mask = effect;
    return status;
}

static bt_rect_t
mask_region(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_svg_bounds_t *bounds)
{
    static const bt_css_property_t properties[] = {BT_CSS_X, BT_CSS_Y, BT_CSS_WIDTH, BT_CSS_HEIGHT};
    const char *texts[] = {"-10%", "-10%", "120%", "120%"};
    for (size_t i = 0; i < BT_COUNT(texts); i++)
        if (scope->values[properties[i]])
            texts[i] = scope->values[properties[i]];
    if (bt_svg_is(bt_xml_attribute(scope->element, "maskUnits"), "userSpaceOnUse"))
        return bt_svg_rect(reader, scope, texts, NULL);
    bt_rect_t box = bt_svg_measure(reader, bounds);
    return bt_svg_rect(reader, scope, texts, &box);
}

static batten_status_t
make_mask(bt_svg_reader_t *reader, bt_svg_scope_t *scope, bt_svg_bounds_t *bounds,
          const void **effect)
{
    bt_mask_t mask = {.region = mask_region(reader, scope, bounds),
                      .by_alpha = bt_svg_is(scope->values[BT_CSS_MASK_TYPE], "alpha")};
    bool hidden = !bt_svg_has_area(mask.region);
    bt_matrix_t matrix = units_matrix(reader, scope->element, "maskContentUnits", bounds);
    batten_status_t status = make_content(reader, scope, matrix, &mask.content);
    if (!status)
        status = find_mask(reader, scope, bounds, &mask.next, &hidden);
    if (status || hidden || !mask.content)
        return status;
    *effect = bt_arena_copy(reader->arena, &mask, 1, sizeof mask);
    return *effect ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static bool
is_set(const char *value)
{
    return value && !bt_svg_is(value, "none");
}

static bt_blend_t
blend_mode(const char *name)
{
    for (int i = 0; name && i < BT_BLEND_COUNT; i++)
        if (bt_svg_is(name, bt_blend_names[i]))
            return i;
    return BT_BLEND_NORMAL;
}

bool
bt_svg_has_effects(const bt_svg_scope_t *scope)
{
    const char *const *values = scope->values;
    if (scope->clipping)
        return is_set(values[BT_CSS_CLIP_PATH]);
    return is_set(values[BT_CSS_CLIP_PATH]) || is_set(values[BT_CSS_MASK]) ||
           is_set(values[BT_CSS_FILTER]) || bt_svg_fraction(values[BT_CSS_OPACITY], 1) < 1 ||
           blend_mode(values[BT_CSS_MIX_BLEND_MODE]) != BT_BLEND_NORMAL ||
           bt_svg_is(values[BT_CSS_ISOLATION], "isolate");
}

batten_status_t
bt_svg_apply_effects(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_svg_bounds_t *bounds,
                     bt_group_t *group, bool *hidden)
{
    const char *const *values = scope->values;
    *hidden = false;
    batten_status_t status = BATTEN_OK;
    if (!scope->clipping && is_set(values[BT_CSS_FILTER]))
        status = bt_svg_filter(reader, scope, bt_svg_measure(reader, bounds), group, hidden);
    if (!status)
        status = find_clip(reader, scope, bounds, &group->clip, hidden);
    if (status || scope->clipping)
        return status;
    group->opacity = bt_svg_fraction(values[BT_CSS_OPACITY], 1);
    group->blend = blend_mode(values[BT_CSS_MIX_BLEND_MODE]);
    group->isolated = bt_svg_is(values[BT_CSS_ISOLATION], "isolate");
    return find_mask(reader, scope, bounds, &group->mask, hidden);
}

batten_status_t
bt_svg_add_effects(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_rect_t box,
                   bt_group_t *group, bool *hidden)
{
    return bt_svg_apply_effects(reader, scope, &(bt_svg_bounds_t){.rect = box, .known = true},
                                group, hidden);
}
