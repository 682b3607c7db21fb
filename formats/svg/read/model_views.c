/* Reading batten XML's viewports, and the viewports that a group of the model is kept to. */
#include "formats/svg/read/parts.h"
#include "model/viewport.h"

#include <limits.h>
#include <string.h>

static double
number_of(const bt_xml_node_t *element, const char *name, double standard)
{
    bt_svg_numbers(bt_xml_attribute(element, name), &standard, 1);
    return standard;
}

static int
viewport_number(double value)
{
    return (int)bt_clamp(value, 0, INT_MAX);
}

batten_status_t
bt_svg_add_model_view(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_group_t *parent)
{
    const bt_xml_node_t *element = scope->element, *top = element;
    while (top->parent && top->parent->parent && (top == element || top->tag == BT_SVG_G))
        top = top->parent;
    double m[12];
    if (!reader->is_batten || reader->visits || !bt_xml_is(top, "page"))
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, element->line,
                       "a <viewport> must stand in a <page>, or in its groups");
    if (bt_svg_numbers(bt_xml_attribute(element, "camera"), m, BT_COUNT(m)) != BT_COUNT(m))
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, element->line,
                       "a <viewport> needs a camera of 12 numbers");
    bt_viewport_t *viewport = bt_group_add(reader->arena, parent, BT_NODE_VIEWPORT);
    if (!viewport)
        return BATTEN_ERROR_MEMORY;
    viewport->camera = (bt_affine_t){
        {m[0], m[1], m[2]}, {m[3], m[4], m[5]}, {m[6], m[7], m[8]}, {m[9], m[10], m[11]}};
    viewport->window = (bt_box_t){
        bt_xy(number_of(element, "min-x", -INFINITY), number_of(element, "min-y", -INFINITY)),
        bt_xy(number_of(element, "max-x", INFINITY), number_of(element, "max-y", INFINITY))};
    viewport->number = viewport_number(number_of(element, "number", 0));
    return BATTEN_OK;
}

static batten_status_t
read_appearance(bt_svg_reader_t *reader, const bt_svg_scope_t *outer, const bt_xml_node_t *element,
                bt_appearance_t *look)
{
    const char *list = bt_xml_attribute(element, "overrides");
    look->viewport = viewport_number(number_of(element, "viewport", 0));
    for (unsigned i = 0; list && i < BT_OVERRIDE_COUNT; i++)
        look->overrides |= (unsigned)(strstr(list, bt_override_names[i]) != NULL) << i;
    bt_svg_scope_t scope;
    bt_svg_enter(reader, outer, element, &scope);
    return look->overrides ? bt_svg_style(reader, &scope, (bt_rect_t){0}, &look->pen) : BATTEN_OK;
}

batten_status_t
bt_svg_read_visibility(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_group_t *group)
{
    if (!bt_svg_is(bt_xml_attribute(scope->element, "viewports"), "listed"))
        return BATTEN_OK;
    size_t count = 0;
    for (const bt_xml_node_t *child = scope->element->first; child; child = child->next)
        count += bt_xml_is(child, "shown-in");
    bt_appearance_t *looks = bt_arena_alloc(reader->arena, count, sizeof *looks);
    group->visibility =
        bt_arena_copy(reader->arena, &(bt_visibility_t){looks, count}, 1, sizeof(bt_visibility_t));
    batten_status_t status = looks && group->visibility ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (const bt_xml_node_t *child = scope->element->first; child && !status; child = child->next)
        if (bt_xml_is(child, "shown-in"))
            status = read_appearance(reader, scope, child, looks++);
    return status;
}
