/* Making a document in memory. */
#include <batten/content.h>

#include "base/ascii.h"
#include "base/encoding.h"
#include "base/option_values.h"
#include "model/contours.h"
#include "model/viewport.h"
#include "text/label.h"

/* What is added next gets these. Nodes point to @style, so a change makes a new brush. */
typedef struct bt_brush {
    bt_style_t style;
    const bt_layer_t *layer;
    const char *font_family;
    double font_size; /* 0 for 12 pt */
} brush_t;

batten_status_t
batten_document_add_page(batten_document_t *document, double width, double height, const char *unit,
                         batten_error_t *error)
{
    const char *cursor = unit;
    bt_unit_t parsed;
    if (!bt_parse_unit(&cursor, &parsed) || *cursor)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "\"%s\" is not a unit, such as mm", unit);
    if (!(width > 0 && height > 0 && isfinite(width + height)))
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "a page's sides must be finite and positive");
    bt_page_t *page =
        bt_document_add_page(document, (bt_length_t){width, parsed}, (bt_length_t){height, parsed},
                             (bt_rect_t){0, 0, width, height});
    return bt_error_plain(error, page ? BATTEN_OK : BATTEN_ERROR_MEMORY);
}

static brush_t
current_brush(const bt_document_t *document)
{
    return document->brush ? *document->brush : (brush_t){.style = bt_default_pen};
}

/* The brush's style, at an address that a node may keep. */
static const bt_style_t *
current_style(const bt_document_t *document)
{
    return document->brush ? &document->brush->style : &bt_default_pen;
}

static batten_status_t
parse_paint(const char *text, bt_paint_t *paint)
{
    *paint = (bt_paint_t){.kind = bt_equal_caseless(text, "none") ? BT_PAINT_NONE : BT_PAINT_COLOR};
    bool good = paint->kind == BT_PAINT_NONE || (bt_parse_color(&text, &paint->color) && !*text);
    return good ? BATTEN_OK : BATTEN_ERROR_ARGUMENT;
}

static batten_status_t
parse_size(const char *text, double *size)
{
    return bt_value_number(text, size) ? BATTEN_ERROR_ARGUMENT : BATTEN_OK;
}

static batten_status_t
set_property(bt_document_t *document, const char *name, const char *value, brush_t *brush)
{
    if (strcmp(name, "stroke") == 0)
        return parse_paint(value, &brush->style.stroke.paint);
    if (strcmp(name, "fill") == 0)
        return parse_paint(value, &brush->style.fill);
    if (strcmp(name, "font-size") == 0)
        return parse_size(value, &brush->font_size);
    if (strcmp(name, "stroke-width") == 0) {
        brush->style.stroke.width_kind = BT_WIDTH_USER;
        return parse_size(value, &brush->style.stroke.width);
    }
    if (strcmp(name, "layer") == 0) {
        brush->layer = bt_document_layer(document, value);
        return brush->layer ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    }
    if (strcmp(name, "font-family") == 0) {
        brush->font_family = bt_arena_string(&document->arena, value);
        return brush->font_family ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    }
    return BATTEN_ERROR_ARGUMENT;
}

batten_status_t
batten_document_set_style(batten_document_t *document, const char *name, const char *value,
                          batten_error_t *error)
{
    brush_t brush = current_brush(document);
    batten_status_t status = set_property(document, name, value, &brush);
    if (status == BATTEN_ERROR_ARGUMENT)
        return bt_error(error, status, "\"%s: %s\" is not a style that can be set", name, value);
    brush_t *kept = status ? NULL : bt_arena_copy(&document->arena, &brush, 1, sizeof brush);
    if (!kept)
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);
    document->brush = kept;
    return BATTEN_OK;
}

/* The last page, or what stands for the model space; its root is NULL if memory runs out. */
static bt_page_t
current_page(bt_document_t *document)
{
    if (document->pages.count > 0)
        return *bt_document_page(document, document->pages.count - 1);
    bt_document_model(document);
    return bt_geometry_page(document);
}

/* Once a node has been added to a page, gives a model space its own copy. Returns that, or @node if
 * there is to be none; NULL if memory runs out. */
static bt_node_t *
add_to_model_too(bt_document_t *document, bt_node_t *node)
{
    static const bt_visibility_t nowhere;
    if (!node || !document->model || !document->model->first || document->pages.count == 0)
        return node;
    bt_group_t *group = bt_group_add_group(&document->arena, document->model);
    bt_node_t *copy = group ? bt_group_add_copy(&document->arena, group, node) : NULL;
    if (group)
        group->visibility = &nowhere;
    if (copy && node->kind == BT_NODE_GROUP)
        bt_group_share_children((bt_group_t *)copy, (const bt_group_t *)node);
    return copy;
}

batten_status_t
batten_document_add_contour(batten_document_t *document, const batten_curve_t *const *curves,
                            size_t count, bool closed, batten_error_t *error)
{
    if (count == 0)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "a contour needs at least one curve");
    bt_arena_t *arena = &document->arena;
    bt_group_t *root = current_page(document).root;
    bt_path_t path = {bt_arena_alloc(arena, 1, sizeof(bt_contour_t)), 1};
    bt_shape_t *shape = NULL;
    if (root && path.contours &&
        !bt_contour_copy(arena, curves, count, closed, BT_IDENTITY, path.contours))
        shape = bt_group_add_shape(arena, root, path, current_style(document));
    if (shape)
        shape->node.layer = current_brush(document).layer;
    return bt_error_plain(
        error, add_to_model_too(document, (bt_node_t *)shape) ? BATTEN_OK : BATTEN_ERROR_MEMORY);
}

batten_status_t
batten_document_add_surface(batten_document_t *document, const batten_surface_t *surface,
                            batten_error_t *error)
{
    bt_group_t *root = current_page(document).root;
    bt_surface_t copy;
    bt_patch_t *patch = NULL;
    if (root && !bt_surface_copy(&document->arena, surface, &copy))
        patch = bt_group_add(&document->arena, root, BT_NODE_PATCH);
    if (!patch)
        return bt_error_plain(error, BATTEN_ERROR_MEMORY);
    patch->node.layer = current_brush(document).layer;
    patch->surface = copy;
    patch->style = current_style(document);
    return bt_error_plain(error, add_to_model_too(document, &patch->node) ? BATTEN_OK
                                                                          : BATTEN_ERROR_MEMORY);
}

static batten_status_t
add_text(bt_context_t *context, bt_document_t *document, bt_point_t at, const char *text)
{
    bt_arena_t *arena = &document->arena;
    brush_t brush = current_brush(document);
    bt_page_t page = current_page(document);
    bt_style_t style = {.fill = brush.style.fill.kind != BT_PAINT_NONE ? brush.style.fill
                                                                       : brush.style.stroke.paint};
    bt_label_t label = {text, brush.font_family, .size = brush.font_size,
                        .style = bt_arena_copy(arena, &style, 1, sizeof style)};
    if (label.size == 0)
        label.size = bt_page_length(&page, (bt_length_t){12, BT_UNIT_PT});

    bt_group_t *group = bt_group_create(arena);
    bt_fonts_t *fonts = page.root && label.style && group ? bt_fonts_create(context, arena) : NULL;
    batten_status_t status = fonts ? bt_label_add(fonts, &label, group, NULL) : BATTEN_ERROR_MEMORY;
    bt_fonts_destroy(fonts);
    if (!fonts || status)
        return status;
    group->transform = (bt_matrix_t){1, 0, 0, document->pages.count > 0 ? 1 : -1, at.x, at.y};
    group->node.layer = brush.layer;
    bt_group_append(page.root, &group->node);
    bt_group_t *copy = (bt_group_t *)add_to_model_too(document, &group->node);
    if (copy && copy != group)
        copy->transform.d = -1;
    return copy ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

batten_status_t
batten_document_add_text(batten_document_t *document, double x, double y, const char *text,
                         const batten_options_t *options, batten_error_t *error)
{
    if (!isfinite(x) || !isfinite(y) || !bt_is_utf8(text, strlen(text)))
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "text must be UTF-8, at a finite place");
    bt_context_t context;
    bt_context_init(&context, options, NULL);
    return bt_context_finish(&context, add_text(&context, document, bt_xy(x, y), text), error);
}
