/* The walk over the elements, which gives each its transform and effects. */
#include "formats/svg/read/parts.h"

#include "base/ascii.h"
#include "formats/svg/read/css/css.h"
#include "model/text.h"

enum {
    LONGEST_LAYER_NAME = 1024 /* some formats repeat it for each curve */
};

batten_status_t
bt_svg_add_children(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_group_t *parent)
{
    batten_status_t status = BATTEN_OK;
    for (const bt_xml_node_t *child = scope->element->first; child && !status; child = child->next)
        status = bt_svg_add_element(reader, scope, child, parent);
    return status;
}

/* What cannot be drawn, such as <foreignObject>, gives way to the next choice. */
static batten_status_t
add_choice(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_group_t *parent)
{
    for (const bt_xml_node_t *child = scope->element->first; child; child = child->next) {
        if (bt_svg_work(reader, 4 + bt_svg_reading_steps(child), child->line))
            return BATTEN_ERROR_LIMIT;
        if (child->tag >= BT_SVG_A && bt_svg_meets_conditions(reader, child))
            return bt_svg_add_element(reader, scope, child, parent);
    }
    return BATTEN_OK;
}

batten_status_t
bt_svg_add_copy(bt_svg_reader_t *reader, const bt_svg_scope_t *outer, const bt_xml_node_t *element,
                bt_group_t *parent)
{
    bt_svg_visit_t visit;
    if (!bt_svg_begin_visit(reader, element, &visit))
        return reader->context->error.status;
    batten_status_t status = bt_svg_add_element(reader, outer, element, parent);
    bt_svg_end_visit(reader, &visit);
    return status;
}

batten_status_t
bt_svg_add_referenced(bt_svg_reader_t *reader, const bt_svg_scope_t *user,
                      const bt_xml_node_t *element, bt_group_t *parent)
{
    if (!element->parent) {
        bt_warn(reader->context, element->line, "cut a cycle of references to <%s>", element->name);
        return BATTEN_OK;
    }
    bt_svg_scope_t outer;
    bt_svg_enter_definition(reader, user, element->parent, &outer);
    return bt_svg_add_copy(reader, &outer, element, parent);
}

static bool
is_being_drawn(bt_svg_reader_t *reader, const bt_xml_node_t *use, const bt_xml_node_t *element)
{
    for (const bt_xml_node_t *node = use; node; node = node->parent, reader->work += 0.25)
        if (node == element)
            return true;
    return false;
}

static batten_status_t
add_use(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_group_t *parent)
{
    const bt_xml_node_t *use = scope->element, *target = bt_svg_linked(reader, use);
    const char *href = target ? NULL : bt_svg_href(use);
    if (href && *href && *bt_skip_space(href) != '#')
        return bt_svg_add_external(reader, scope, href, parent);
    if (!target || is_being_drawn(reader, use, target)) {
        bt_warn(reader->context, use->line, "skipped a <use> of %s",
                target ? "itself" : "a missing element");
        return BATTEN_OK;
    }
    if (!reader->has_context_paint)
        return bt_svg_add_copy(reader, scope, target, parent);

    /* A gradient that is handed down needs the box of all that it is handed to. */
    bt_svg_context_paint_t context = {.scope = scope};
    bt_svg_scope_t inside = *scope;
    inside.context_paint = &context;
    if (bt_svg_style_needs_box(scope)) {
        bt_group_t trial = {0};
        batten_status_t status = bt_svg_add_copy(reader, &inside, target, &trial);
        if (status)
            return status;
        context.box = bt_svg_measure(reader, &(bt_svg_bounds_t){.group = &trial});
    }
    return bt_svg_add_copy(reader, &inside, target, parent);
}

static bool
has_own_attributes(const bt_svg_reader_t *reader, const bt_xml_node_t *element)
{
    for (uint32_t i = 0; i < element->attribute_count; i++)
        if (element->attributes[i].space &&
            strcmp(element->attributes[i].space, BT_BATTEN_NAMESPACE) == 0)
            return true;
    return reader->is_batten || element->tag == BT_SVG_SPLINE;
}

static batten_status_t
add_outline(bt_svg_reader_t *reader, bt_svg_scope_t *scope, bt_svg_bounds_t *bounds,
            bt_group_t *parent)
{
    if (!bounds->path || bounds->path->count == 0)
        return BATTEN_OK;
    bool taken = false;
    batten_status_t status = BATTEN_OK;
    if (!scope->clipping && has_own_attributes(reader, scope->element))
        status = bt_svg_take_side_colors(reader, scope, bounds->path, &taken);
    return status || taken ? status : bt_svg_add_shape(reader, scope, bounds->path, bounds, parent);
}

static bool
is_outermost(const bt_svg_reader_t *reader, const bt_xml_node_t *element)
{
    return !reader->visits && (!element->parent || (reader->is_batten && !element->parent->parent));
}

/* In model space, "lift" gives the plane that the text lies in. */
static batten_status_t
add_text(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_group_t *group)
{
    batten_status_t status = bt_svg_add_text(reader, scope, group);
    double lift[3];
    if (bt_svg_numbers(bt_svg_own_attribute(reader, scope->element, "lift"), lift, 3) < 3)
        return status;
    for (bt_node_t *node = group->first; node; node = node->next)
        if (node->kind == BT_NODE_TEXT)
            ((bt_text_t *)node)->lift = (bt_point_t){lift[0], lift[1], lift[2]};
    return status;
}

static batten_status_t
add_content(bt_svg_reader_t *reader, const bt_svg_scope_t *outer, bt_svg_scope_t *scope,
            bt_svg_bounds_t *bounds, bt_group_t *group)
{
    switch (scope->element->tag) {
    case BT_SVG_A:
    case BT_SVG_G:
        return !scope->clipping &&
                       bt_svg_is(bt_svg_own_attribute(reader, scope->element, "diffusion"), "true")
                   ? bt_svg_add_diffusion(reader, scope, group)
                   : bt_svg_add_children(reader, scope, group);
    case BT_SVG_SVG:
    case BT_SVG_SYMBOL:
        return is_outermost(reader, scope->element)
                   ? bt_svg_add_children(reader, scope, group)
                   : bt_svg_add_nested(reader, outer, scope, group);
    case BT_SVG_SWITCH:
        return add_choice(reader, scope, group);
    case BT_SVG_USE:
        return add_use(reader, scope, group);
    case BT_SVG_IMAGE:
        return bt_svg_add_image(reader, scope, bounds, group);
    case BT_SVG_TEXT:
        return add_text(reader, scope, group);
    case BT_SVG_DIFFUSION:
        return bt_svg_add_diffusion(reader, scope, group);
    case BT_SVG_MESH:
        return bt_svg_add_mesh(reader, scope, group);
    case BT_SVG_SURFACE:
        return bt_svg_add_surface(reader, scope, group);
    case BT_SVG_VIEWPORT:
        return bt_svg_add_model_view(reader, scope, group);
    default:
        return add_outline(reader, scope, bounds, group);
    }
}

static bool
transform_needs_box(const bt_svg_scope_t *scope)
{
    const char *box = scope->values[BT_CSS_TRANSFORM_BOX];
    return box && scope->values[BT_CSS_TRANSFORM] && !bt_svg_is(box, "view-box");
}

static bool
is_in_model(const bt_svg_reader_t *reader, const bt_xml_node_t *element)
{
    while (element->parent && element->parent->parent)
        element = element->parent;
    return reader->is_batten && bt_xml_is(element, "model");
}

/* Returns false if the transform leaves nothing to see. */
static bool
place(bt_svg_reader_t *reader, const bt_svg_scope_t *outer, bt_svg_scope_t *scope, bt_rect_t box,
      bt_group_t *group)
{
    int tag = scope->element->tag;
    if (tag == BT_SVG_SYMBOL || (!scope->values[BT_CSS_TRANSFORM] && tag != BT_SVG_USE))
        return true;
    group->transform = bt_svg_transform(reader, scope, box);
    if (tag == BT_SVG_USE) {
        double x = bt_svg_length(reader, scope, scope->values[BT_CSS_X], BT_AXIS_X, 0);
        double y = bt_svg_length(reader, scope, scope->values[BT_CSS_Y], BT_AXIS_Y, 0);
        group->transform = bt_matrix_multiply(group->transform, bt_translation(x, y));
    }
    bt_matrix_t inverse;
    scope->matrix = bt_matrix_multiply(outer->matrix, group->transform);
    /* Text that stands upright in model space is flat only when seen from above. */
    return bt_matrix_invert(scope->matrix, &inverse) ||
           (isfinite(bt_matrix_stretch(scope->matrix)) && is_in_model(reader, scope->element));
}

static const char *
layer_name(const bt_svg_reader_t *reader, const bt_xml_node_t *element)
{
    const char *own = bt_svg_own_attribute(reader, element, "layer");
    if (own || element->tag != BT_SVG_G ||
        !bt_svg_is(bt_xml_attribute_in(element, BT_INKSCAPE_NAMESPACE, "groupmode"), "layer"))
        return own;
    const char *label = bt_xml_attribute_in(element, BT_INKSCAPE_NAMESPACE, "label");
    return label ? label : bt_xml_attribute(element, "id");
}

/* Returns false if memory runs out. */
static bool
label(bt_svg_reader_t *reader, const bt_xml_node_t *element, bt_group_t *group)
{
    const char *layer = reader->file_depth == 0 ? layer_name(reader, element) : NULL;
    if (layer && strnlen(layer, LONGEST_LAYER_NAME + 1) > LONGEST_LAYER_NAME) {
        bt_warn(reader->context, element->line, "skipped a layer name of over %d bytes",
                LONGEST_LAYER_NAME);
        layer = NULL;
    }
    if (layer && !(group->node.layer = bt_document_layer(reader->document, layer)))
        return false;
    if (element->tag != BT_SVG_G && element->tag != BT_SVG_A)
        return true;
    const char *name = bt_svg_own_attribute(reader, element, "name");
    name = name || reader->visits || reader->is_batten ? name : bt_xml_attribute(element, "id");
    const char *link = element->tag == BT_SVG_A ? bt_svg_href(element) : NULL;
    return (!name || (group->name = bt_svg_share(reader, name, strlen(name) + 1))) &&
           (!link || (group->link = bt_svg_share(reader, link, strlen(link) + 1)));
}

/* A group that would do nothing gives its children to @parent instead. */
static batten_status_t
attach(bt_svg_reader_t *reader, const bt_xml_node_t *element, bt_group_t *group, bt_group_t *parent)
{
    if (!group->first && !group->filter)
        return BATTEN_OK;
    if (!label(reader, element, group))
        return BATTEN_ERROR_MEMORY;
    bool is_container = element->tag == BT_SVG_G && !is_outermost(reader, element);
    if (group->node.layer && group->first && !is_container && group->first == group->last &&
        !group->first->layer) {
        group->first->layer = group->node.layer;
        group->node.layer = NULL;
    }
    if (group->clip || group->visibility || group->name || group->link || group->node.layer ||
        bt_group_needs_layer(group) || !bt_matrix_is_identity(group->transform)) {
        bt_group_t *kept = bt_arena_copy(reader->arena, group, 1, sizeof *group);
        if (kept)
            bt_group_append(parent, &kept->node);
        return kept ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    }
    *(parent->last ? &parent->last->next : &parent->first) = group->first;
    parent->last = group->last;
    return BATTEN_OK;
}

static batten_status_t
convert(bt_svg_reader_t *reader, const bt_svg_scope_t *outer, bt_svg_scope_t *scope,
        bt_group_t *parent)
{
    const char *const *values = scope->values;
    bt_group_t group = {.node.kind = BT_NODE_GROUP, .transform = BT_IDENTITY, .opacity = 1};
    bt_path_t path;
    bt_svg_bounds_t bounds = {.group = &group,
                              .path = scope->element->tag >= BT_SVG_CIRCLE ? &path : NULL};
    batten_status_t status = bounds.path ? bt_svg_shape_path(reader, scope, &path) : BATTEN_OK;
    if (status || !place(reader, outer, scope, (bt_rect_t){0}, &group))
        return status;
    if (!bounds.path) {
        scope->measured |= values[BT_CSS_FILTER] || values[BT_CSS_MASK] || values[BT_CSS_CLIP_PATH];
        group.opacity = scope->clipping ? 1 : bt_svg_fraction(values[BT_CSS_OPACITY], 1);
    }

    bt_svg_frame_t frame = {scope, &group, reader->frames, reader->nodes, 0};
    reader->frames = &frame;
    double nodes = reader->nodes;
    status = add_content(reader, outer, scope, &bounds, &group);
    bounds.nodes = reader->nodes - nodes;
    if (!status && reader->is_batten && scope->element->tag == BT_SVG_G)
        status = bt_svg_read_visibility(reader, scope, &group);
    bool hidden = !status && transform_needs_box(scope) &&
                  !place(reader, outer, scope, bt_svg_measure(reader, &bounds), &group);
    if (!status && !hidden && (group.first || values[BT_CSS_FILTER]) && bt_svg_has_effects(scope))
        status = bt_svg_apply_effects(reader, scope, &bounds, &group, &hidden);
    reader->frames = frame.outer;
    return status || hidden ? status : attach(reader, scope->element, &group, parent);
}

static bool
draws(bt_svg_reader_t *reader, const bt_svg_scope_t *outer, const bt_xml_node_t *element)
{
    int tag = element->tag;
    if (tag == BT_SVG_UNKNOWN)
        bt_warn(reader->context, element->line, "skipped <%s>", element->name);
    if (outer->clipping)
        return tag >= BT_SVG_CIRCLE || tag == BT_SVG_TEXT || tag == BT_SVG_USE ||
               (tag == BT_SVG_G && reader->is_batten);
    return tag >= BT_SVG_A || (tag == BT_SVG_SYMBOL && outer->element->tag == BT_SVG_USE);
}

/* Whatever is inside a shape or a text is read again with it. A glyph counts for half a shape. */
static double
copy_weight(const bt_xml_node_t *element)
{
    if (element->tag < BT_SVG_A)
        return element->tag == BT_SVG_UNKNOWN ? 1 : 1.0 / 16;
    if (element->tag < BT_SVG_TEXT)
        return bt_svg_element(element)->weight;
    double weight = 0;
    for (const bt_xml_node_t *node = element; node; node = bt_xml_following(node, element)) {
        if (node->name)
            weight += bt_max(bt_svg_element(node)->weight, 1.0 / 16);
        else
            weight += element->tag == BT_SVG_TEXT ? (double)strlen(node->text) / 2 : 0;
    }
    return weight;
}

batten_status_t
bt_svg_add_element(bt_svg_reader_t *reader, const bt_svg_scope_t *outer,
                   const bt_xml_node_t *element, bt_group_t *parent)
{
    bt_context_t *context = reader->context;
    double weight = reader->visits ? copy_weight(element) : 1;
    /* Copies multiply where one is within another; side by side they count for half. */
    if (reader->visits &&
        bt_svg_spend_on_copy(reader, reader->visits->outer ? weight : weight / 2, element->line))
        return BATTEN_ERROR_LIMIT;
    if (!draws(reader, outer, element))
        return context->error.status;

    bt_svg_scope_t scope;
    bt_svg_enter(reader, outer, element, &scope);
    if (element->tag != BT_SVG_SYMBOL && !bt_svg_is_displayed(reader, &scope))
        return context->error.status;
    reader->nodes += weight;
    if (++reader->depth > reader->deepest)
        reader->deepest = reader->depth;
    batten_status_t status = bt_check_limit(context, BT_ON_DEPTH, reader->depth, element->line);
    if (!status)
        status = convert(reader, outer, &scope, parent);
    reader->depth--;
    return status ? status : context->error.status;
}
