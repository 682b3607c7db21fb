/* Elements that make a viewport: the page, nested <svg> and <symbol>. */
#include "formats/svg/read/parts.h"

#include "model/bounds.h"

#include <string.h>

enum {
    DEFAULT_SIZE = 100
};

bool
bt_svg_cuts_overflow(const bt_svg_scope_t *scope)
{
    const char *overflow = scope->values[BT_CSS_OVERFLOW];
    if (!overflow) /* the initial value is "visible", but these elements are hidden by default */
        return !bt_svg_declared(scope->element, BT_CSS_OVERFLOW);
    return bt_svg_keyword(overflow, "visible auto", -1) < 0;
}

const bt_clip_t *
bt_svg_rect_clip(bt_svg_reader_t *reader, bt_rect_t rect)
{
    bt_svg_key_t key = {BT_CACHED_RECT, NULL, {rect.x, rect.y, rect.width, rect.height}};
    const void *const *known = bt_svg_recall(reader, key);
    if (known)
        return *known;
    const void *clip = bt_clip_from_rect(reader->arena, rect);
    return clip && bt_svg_remember(reader, key, &clip, sizeof clip) ? clip : NULL;
}

bt_group_t *
bt_svg_add_viewport(bt_svg_reader_t *reader, const bt_rect_t *frame, bt_matrix_t fit,
                    bt_group_t *parent)
{
    if (frame) {
        parent = bt_group_add_group(reader->arena, parent);
        if (!parent || !(parent->clip = bt_svg_rect_clip(reader, *frame)))
            return NULL;
    }
    if (bt_matrix_is_identity(fit))
        return parent;
    bt_group_t *group = bt_group_add_group(reader->arena, parent);
    if (group)
        group->transform = fit;
    return group;
}

/* A <use> sets the size of what it refers to. */
static double
nested_side(bt_svg_reader_t *reader, const bt_svg_scope_t *outer, const bt_svg_scope_t *scope,
            bt_css_property_t property, bt_svg_axis_t axis)
{
    double side = bt_svg_length(reader, scope, scope->values[property], axis,
                                bt_svg_length(reader, scope, "100%", axis, 0));
    bool is_used = outer->element->tag == BT_SVG_USE;
    return is_used ? bt_svg_length(reader, outer, outer->values[property], axis, side) : side;
}

batten_status_t
bt_svg_add_nested(bt_svg_reader_t *reader, const bt_svg_scope_t *outer, const bt_svg_scope_t *scope,
                  bt_group_t *parent)
{
    bt_rect_t frame = {bt_svg_length(reader, scope, scope->values[BT_CSS_X], BT_AXIS_X, 0),
                       bt_svg_length(reader, scope, scope->values[BT_CSS_Y], BT_AXIS_Y, 0),
                       nested_side(reader, outer, scope, BT_CSS_WIDTH, BT_AXIS_X),
                       nested_side(reader, outer, scope, BT_CSS_HEIGHT, BT_AXIS_Y)};
    if (!bt_svg_has_area(frame))
        return BATTEN_OK;
    bt_svg_scope_t inside = *scope;
    inside.viewport = (bt_rect_t){0, 0, frame.width, frame.height};
    bt_svg_parse_view_box(bt_xml_attribute(scope->element, "viewBox"), &inside.viewport);
    bt_matrix_t fit =
        bt_svg_fit(inside.viewport, frame, bt_xml_attribute(scope->element, "preserveAspectRatio"));
    inside.matrix = bt_matrix_multiply(scope->matrix, fit);

    bt_group_t *group =
        bt_svg_add_viewport(reader, bt_svg_cuts_overflow(scope) ? &frame : NULL, fit, parent);
    return group ? bt_svg_add_children(reader, &inside, group) : BATTEN_ERROR_MEMORY;
}

/* A side of the page, in its own unit; 0 if it is left to the content. */
static batten_status_t
page_side(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_css_property_t property,
          bt_length_t *side)
{
    const char *text = scope->values[property], *end = text;
    double size = bt_svg_length(reader, scope, text, BT_AXIS_UNIT, NAN);
    *side = (bt_length_t){0, BT_UNIT_PX};
    if (isnan(size) || strpbrk(text, "%v"))
        return BATTEN_OK;
    if (size < 1 / BT_SVG_LARGEST)
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, scope->element->line,
                       "the %s of the page is not positive", bt_css_property_name(property));
    if (!bt_parse_length(&end, side))
        *side = (bt_length_t){size, BT_UNIT_PX};
    return BATTEN_OK;
}

static bt_rect_t
paper(const bt_page_t *page)
{
    return (bt_rect_t){0, 0, bt_length_in(page->width, BT_UNIT_PX),
                       bt_length_in(page->height, BT_UNIT_PX)};
}

/* A missing side follows from the shape of the view box, and the view grows or shrinks to the
 * shape of the page. */
static void
fit_view_box(bt_page_t *page, bt_rect_t view, const char *aspect)
{
    page->view = view;
    if (page->width.value == 0 && page->height.value == 0) {
        page->width.value = view.width;
        page->height.value = view.height;
    } else if (page->width.value == 0) {
        page->width =
            (bt_length_t){page->height.value * view.width / view.height, page->height.unit};
    } else if (page->height.value == 0) {
        page->height =
            (bt_length_t){page->width.value * view.height / view.width, page->width.unit};
    }
    bt_rect_t frame = paper(page);
    bt_matrix_t fit = bt_svg_fit(view, frame, aspect);
    bool is_alike = fabs(frame.width * view.height / (frame.height * view.width) - 1) < 1e-14;
    if (!is_alike && fit.a == fit.d)
        page->view =
            (bt_rect_t){-fit.e / fit.a, -fit.f / fit.d, frame.width / fit.a, frame.height / fit.d};
}

/* With nothing else to go by, the page reaches from the origin to the far side of the content. */
static void
fit_content(bt_page_t *page)
{
    bt_box_t box = bt_children_bounds(page->root, BT_IDENTITY, BT_BOUNDS_PAINTED);
    if (page->width.value == 0)
        page->width.value = box.high.x > 0 ? bt_min(box.high.x, BT_SVG_LARGEST) : DEFAULT_SIZE;
    if (page->height.value == 0)
        page->height.value = box.high.y > 0 ? bt_min(box.high.y, BT_SVG_LARGEST) : DEFAULT_SIZE;
    page->view = paper(page);
}

static batten_status_t
add_background(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_page_t *page)
{
    const char *text = scope->values[BT_CSS_BACKGROUND_COLOR];
    bt_style_t style = {.fill.kind = BT_PAINT_COLOR};
    if (!text || !bt_svg_parse_color(scope, &text, &style.fill.color) ||
        style.fill.color.alpha == 0)
        return BATTEN_OK;
    bt_path_t path;
    const bt_style_t *kept = bt_arena_copy(reader->arena, &style, 1, sizeof style);
    bt_group_t *root = bt_group_create(reader->arena);
    if (!kept || !root || bt_path_from_rect(reader->arena, page->view, &path) ||
        !bt_group_add_shape(reader->arena, root, path, kept))
        return BATTEN_ERROR_MEMORY;
    bt_group_append(root, &page->root->node);
    page->root = root;
    return BATTEN_OK;
}

batten_status_t
bt_svg_read_page(bt_svg_reader_t *reader, const bt_svg_scope_t *outer, const bt_xml_node_t *element,
                 bt_page_t *page)
{
    bt_svg_scope_t scope, above = *outer;
    bt_svg_enter(reader, outer, element, &scope);
    reader->root_font_size = scope.font_size;
    if (page_side(reader, &scope, BT_CSS_WIDTH, &page->width) ||
        page_side(reader, &scope, BT_CSS_HEIGHT, &page->height))
        return BATTEN_ERROR_INPUT;

    if (bt_svg_parse_view_box(bt_xml_attribute(element, "viewBox"), &above.viewport)) {
        fit_view_box(page, above.viewport, bt_xml_attribute(element, "preserveAspectRatio"));
    } else {
        page->view = paper(page);
        above.viewport = (bt_rect_t){0, 0, page->view.width > 0 ? page->view.width : DEFAULT_SIZE,
                                     page->view.height > 0 ? page->view.height : DEFAULT_SIZE};
    }
    reader->root_viewport = above.viewport;
    page->is_sheet = bt_svg_is(bt_svg_own_attribute(reader, element, "sheet"), "true");

    batten_status_t status = bt_svg_add_element(reader, &above, element, page->root);
    if (!status && !bt_svg_has_area(page->view))
        fit_content(page);
    if (!status && reader->side_colors.count > 0)
        status = bt_svg_finish_side_colors(reader, page);
    return status ? status : add_background(reader, &scope, page);
}
