#include "model/contours.h"

#include "base/error.h"
#include "base/number.h"
#include "model/parts.h"

#include <stdio.h>
#include <string.h>

/* Collects the new contours of one shape. */
typedef struct bt_editor {
    bt_document_t *document;
    batten_edit_func_t edit;
    void *closure;
    bt_matrix_t to_shape;
    bt_array_t contours;
    bool replaced;
} editor_t;

typedef struct {
    batten_visit_func_t visit;
    void *closure;
} visitor_t;

size_t
batten_contour_count(const batten_contour_t *contour)
{
    return contour->chain.count;
}

const batten_curve_t *
batten_contour_curve(const batten_contour_t *contour, size_t index)
{
    return &contour->chain.curves[index];
}

bool
batten_contour_is_closed(const batten_contour_t *contour)
{
    return contour->chain.closed;
}

const char *
batten_contour_layer(const batten_contour_t *contour)
{
    return contour->place.layer ? contour->place.layer->name : NULL;
}

const char *
batten_contour_role(const batten_contour_t *contour)
{
    return bt_role_names[contour->role];
}

size_t
batten_contour_page(const batten_contour_t *contour)
{
    return contour->place.page_index;
}

double
batten_contour_unit(const batten_contour_t *contour)
{
    const bt_page_t *page = contour->place.page;
    return page ? 1 / bt_page_length(page, (bt_length_t){1, BT_UNIT_MM}) : 1;
}

static void
describe_paint(const bt_paint_t *paint, char *text, size_t size)
{
    static const char *const names[] = {"none", NULL, "ink", "gradient", "pattern"};
    bt_color_t c = paint->color;
    if (names[paint->kind])
        snprintf(text, size, "%s", names[paint->kind]);
    else
        snprintf(text, size, c.alpha < 1 ? "#%02lx%02lx%02lx%02lx" : "#%02lx%02lx%02lx",
                 lrint(255 * c.red), lrint(255 * c.green), lrint(255 * c.blue),
                 lrint(255 * c.alpha));
}

static void
describe_lengths(const double *lengths, size_t count, double scale, char *text, size_t size)
{
    size_t used = (size_t)snprintf(text, size, "%s", count ? "" : "none");
    for (size_t i = 0; i < count && used < size; i++) {
        char number[BT_NUMBER_SIZE];
        bt_format_fixed(number, scale * lengths[i], 6);
        used += (size_t)snprintf(text + used, size - used, "%s%s", i > 0 ? " " : "", number);
    }
}

batten_status_t
batten_contour_style(const batten_contour_t *contour, const char *name, char *value, size_t size)
{
    const bt_stroke_t *stroke = &contour->style->stroke;
    double scale = bt_matrix_stretch(contour->place.matrix);
    if (strcmp(name, "stroke") == 0 || strcmp(name, "fill") == 0)
        describe_paint(*name == 'f' ? &contour->style->fill : &stroke->paint, value, size);
    else if (strcmp(name, "stroke-width") == 0)
        describe_lengths(&stroke->width, 1, stroke->width_kind == BT_WIDTH_USER ? scale : 1, value,
                         size);
    else if (strcmp(name, "stroke-dasharray") == 0)
        describe_lengths(stroke->dashes, stroke->dash_count, scale, value, size);
    else
        return BATTEN_ERROR_ARGUMENT;
    return BATTEN_OK;
}

static batten_status_t
place_path(bt_arena_t *scratch, const bt_shape_t *shape, bt_matrix_t matrix, bt_path_t *path)
{
    *path = shape->path;
    bt_affine_t map = bt_affine_from_matrix(matrix);
    return bt_matrix_is_identity(matrix) ? BATTEN_OK : bt_path_transform(scratch, path, &map, path);
}

static batten_contour_t
describe(const bt_shape_t *shape, const bt_place_t *place, bt_contour_t chain)
{
    bt_role_t role = shape->role == BT_ROLE_POINT ? BT_ROLE_ANNOTATION : shape->role;
    return (batten_contour_t){chain, *place, shape->style, .role = role};
}

static batten_status_t
visit_node(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    if (node->kind != BT_NODE_SHAPE)
        return BATTEN_OK;
    const visitor_t *visitor = closure;
    const bt_shape_t *shape = (const bt_shape_t *)node;
    bt_arena_t scratch = {0};
    bt_path_t path;
    batten_status_t status = place_path(&scratch, shape, place->matrix, &path);
    for (size_t i = 0; !status && i < path.count; i++) {
        batten_contour_t contour = describe(shape, place, path.contours[i]);
        status = visitor->visit(visitor->closure, &contour);
    }
    bt_arena_release(&scratch);
    return status;
}

batten_status_t
bt_visit_contours(const bt_document_t *document, batten_visit_func_t visit, void *closure)
{
    return bt_walk_geometry(document, BT_SPACE_OWN, visit_node, &(visitor_t){visit, closure});
}

batten_status_t
batten_document_visit(const batten_document_t *document, batten_visit_func_t visit, void *closure,
                      batten_error_t *error)
{
    return bt_error_plain(error, bt_visit_contours(document, visit, closure));
}

typedef struct {
    batten_surface_func_t visit;
    void *closure;
} surface_visitor_t;

static batten_status_t
visit_patch(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    if (node->kind != BT_NODE_PATCH)
        return BATTEN_OK;
    const surface_visitor_t *visitor = closure;
    bt_affine_t map = bt_affine_from_matrix(place->matrix);
    bt_arena_t scratch = {0};
    bt_surface_t placed;
    batten_status_t status =
        bt_surface_transform(&scratch, &((const bt_patch_t *)node)->surface, &map, &placed);
    if (!status)
        status = visitor->visit(visitor->closure, &placed);
    bt_arena_release(&scratch);
    return status;
}

batten_status_t
batten_document_visit_surfaces(const batten_document_t *document, batten_surface_func_t visit,
                               void *closure, batten_error_t *error)
{
    surface_visitor_t visitor = {visit, closure};
    return bt_error_plain(error, bt_walk_geometry(document, BT_SPACE_OWN, visit_patch, &visitor));
}

batten_status_t
batten_contour_replace(batten_contour_t *contour, const batten_curve_t *const *curves, size_t count,
                       bool closed)
{
    editor_t *editor = contour->editor;
    editor->replaced = editor->document->is_edited = true;
    editor->document->has_edited_edges |= contour->role == BT_ROLE_EDGE;
    if (count == 0)
        return BATTEN_OK;
    bt_contour_t *made = bt_array_push(&editor->contours, sizeof *made);
    return made ? bt_contour_copy(&editor->document->arena, curves, count, closed, editor->to_shape,
                                  made)
                : BATTEN_ERROR_MEMORY;
}

static batten_status_t
edit_shape(editor_t *editor, bt_shape_t *shape, const bt_place_t *place, const bt_path_t *placed)
{
    editor->contours.count = 0;
    for (size_t i = 0; i < placed->count; i++) {
        batten_contour_t contour = describe(shape, place, placed->contours[i]);
        contour.editor = editor;
        editor->replaced = false;
        batten_status_t status = editor->edit(editor->closure, &contour);
        if (status)
            return status;
        if (!editor->replaced &&
            !bt_array_append(&editor->contours, &shape->path.contours[i], 1, sizeof(bt_contour_t)))
            return BATTEN_ERROR_MEMORY;
    }
    bt_contour_t *contours = bt_arena_copy(&editor->document->arena, editor->contours.items,
                                           editor->contours.count, sizeof *contours);
    if (contours)
        shape->path = (bt_path_t){contours, editor->contours.count};
    return contours ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* A shape that its transform squashes flat cannot be seen. It is shown to the editor, so that the
 * curves count as they do elsewhere, but stays as it is. */
static batten_status_t
edit_node(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    editor_t *editor = closure;
    if (node->kind != BT_NODE_SHAPE)
        return BATTEN_OK;
    bt_shape_t spare = *(const bt_shape_t *)node, *shape = (bt_shape_t *)node;
    if (!bt_matrix_invert(place->matrix, &editor->to_shape)) {
        editor->to_shape = BT_IDENTITY;
        shape = &spare;
    }
    bt_arena_t scratch = {0};
    bt_path_t placed;
    batten_status_t status = place_path(&scratch, shape, place->matrix, &placed);
    if (!status)
        status = edit_shape(editor, shape, place, &placed);
    bt_arena_release(&scratch);
    return status;
}

batten_status_t
batten_document_edit(batten_document_t *document, batten_edit_func_t edit, void *closure,
                     batten_error_t *error)
{
    editor_t editor = {document, edit, .closure = closure};
    bt_group_t *model = document->model;
    batten_status_t status = model ? bt_place_parts(&document->arena, model, &model) : BATTEN_OK;
    if (!status) {
        document->model = model;
        status = bt_walk_geometry(document, BT_SPACE_OWN, edit_node, &editor);
    }
    bt_array_release(&editor.contours);
    return bt_error_plain(error, status);
}

bt_page_t
bt_geometry_page(const bt_document_t *document)
{
    if (!document->model && document->pages.count > 0)
        return *bt_document_page(document, 0);
    return (bt_page_t){{1, BT_UNIT_MM}, {1, BT_UNIT_MM}, {0, 0, 1, 1}, .root = document->model};
}

batten_status_t
batten_document_parse_length(const batten_document_t *document, const char *length, double *value,
                             batten_error_t *error)
{
    const char *cursor = length;
    bt_length_t parsed;
    if (!bt_parse_length(&cursor, &parsed) || *cursor)
        return bt_error(error, BATTEN_ERROR_ARGUMENT, "\"%s\" is not a length, such as 2 or 0.5mm",
                        length);
    bt_page_t page = bt_geometry_page(document);
    *value = bt_page_length(&page, parsed);
    return BATTEN_OK;
}

static batten_status_t
warn_of_image(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    (void)place;
    if (node->kind == BT_NODE_IMAGE)
        bt_warn(closure, 0, "skipped an image: this format holds only curves");
    return BATTEN_OK;
}

batten_status_t
bt_warn_of_losses(bt_context_t *context, const bt_document_t *document)
{
    if (!document->model && document->pages.count > 1)
        bt_warn(context, 0, "the curves of %zu pages follow each other: this format has no pages",
                document->pages.count);
    return bt_walk_geometry(document, BT_SPACE_OWN, warn_of_image, context);
}
