/* Spline JSON in. Curves in a physical unit make a model space; those in px make a page. */
#include "base/ascii.h"
#include "formats/format.h"
#include "model/bounds.h"

#include <jansson.h>
#include <stdio.h>

typedef struct {
    bt_context_t *context;
    bt_document_t *document;
    bt_group_t *root;
    double scale;   /* to mm, or 1 for px */
    char place[48]; /* "curve 3": a parsed value has no line */
} reader_t;

bool
bt_json_sniff(const bt_input_t *input)
{
    const char *start = bt_skip_space(input->data);
    return *start == '{' && *bt_skip_space(start + 1) != '\\';
}

static batten_status_t
refuse(const reader_t *r, const char *cause)
{
    return bt_fail(r->context, BATTEN_ERROR_INPUT, 0, "%s: %s", r->place, cause);
}

/* @known has a blank before and after each key. */
static void
warn_of_unknown_keys(const reader_t *r, json_t *object, const char *known)
{
    for (void *entry = json_object_iter(object); entry;
         entry = json_object_iter_next(object, entry)) {
        char word[40];
        snprintf(word, sizeof word, " %s ", json_object_iter_key(entry));
        if (!strstr(known, word))
            bt_warn(r->context, 0, "skipped the unknown key \"%s\"", json_object_iter_key(entry));
    }
}

static batten_status_t
read_numbers(const reader_t *r, const json_t *list, const char *key, size_t count, double *values)
{
    if (json_array_size(list) != count)
        return bt_fail(r->context, BATTEN_ERROR_INPUT, 0, "%s: \"%s\" needs %zu numbers, not %zu",
                       r->place, key, count, json_array_size(list));
    for (size_t i = 0; i < count; i++) {
        if (!json_is_number(json_array_get(list, i)))
            return bt_fail(r->context, BATTEN_ERROR_INPUT, 0,
                           "%s: \"%s\" holds something that is not a number", r->place, key);
        values[i] = json_number_value(json_array_get(list, i));
    }
    return BATTEN_OK;
}

static batten_status_t
read_points(const reader_t *r, const json_t *list, double scale, bt_point_t *points)
{
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < json_array_size(list); i++) {
        const json_t *point = json_array_get(list, i);
        double xyz[3] = {0};
        if (json_array_size(point) != 2 && json_array_size(point) != 3)
            return refuse(r, "each of the \"points\" must be [x, y] or [x, y, z]");
        status = read_numbers(r, point, "points", json_array_size(point), xyz);
        points[i] = bt_scale((bt_point_t){xyz[0], xyz[1], xyz[2]}, scale);
    }
    return status;
}

/* Also checks that @count points are enough for it. */
static batten_status_t
read_degree(const reader_t *r, const json_t *value, size_t count, int *degree)
{
    double number = json_number_value(value);
    if (number < 1 || number != floor(number))
        return refuse(r, "\"degree\" must be a whole number, 1 or more");
    if (bt_check_limit(r->context, BT_LIMIT_DEGREE, number, 0))
        return BATTEN_ERROR_LIMIT;
    *degree = (int)bt_min(number, 1e6);
    batten_error_t cause;
    return bt_validate_knots(*degree, count, NULL, &cause) ? refuse(r, cause.message) : BATTEN_OK;
}

/* Without a @list they are clamped and uniform. */
static batten_status_t
read_knots(const reader_t *r, const json_t *list, int degree, size_t count, double *knots)
{
    bt_clamped_knots(degree, count, knots);
    return list ? read_numbers(r, list, "knots", count + (size_t)degree + 1, knots) : BATTEN_OK;
}

/* The value at @key; NULL if it is absent or null. */
static json_t *
member(const json_t *object, const char *key)
{
    json_t *value = json_object_get(object, key);
    return json_is_null(value) ? NULL : value;
}

static batten_status_t
read_curve(const reader_t *r, json_t *object, double scale, bt_curve_t *curve)
{
    const json_t *points = member(object, "points"), *weights = member(object, "weights");
    size_t count = json_array_size(points);
    if (!json_is_array(points))
        return refuse(r, "there is no list of \"points\"");
    warn_of_unknown_keys(r, object, " degree knots points weights layer role ");

    int degree = 0;
    batten_status_t status = read_degree(r, member(object, "degree"), count, &degree);
    if (!status)
        status = bt_curve_alloc(&r->document->arena, degree, count, weights, true, curve);
    if (!status)
        status = read_points(r, points, scale, curve->points);
    if (!status)
        status = read_knots(r, member(object, "knots"), degree, count, curve->knots);
    if (!status && weights)
        status = read_numbers(r, weights, "weights", count, curve->weights);
    batten_error_t cause;
    return !status && bt_curve_validate(curve, &cause) ? refuse(r, cause.message) : status;
}

static batten_status_t
read_layer(const reader_t *r, const json_t *object, bt_node_t *node)
{
    const json_t *name = member(object, "layer");
    if (!name)
        return BATTEN_OK;
    if (!json_is_string(name))
        return refuse(r, "\"layer\" must be a string");
    node->layer = bt_document_layer(r->document, json_string_value(name));
    return node->layer ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
read_role(const reader_t *r, const json_t *name, bt_role_t *role)
{
    if (!name)
        return BATTEN_OK;
    for (*role = 0; json_is_string(name) && *role < BT_ROLE_POINT; ++*role)
        if (strcmp(json_string_value(name), bt_role_names[*role]) == 0)
            return BATTEN_OK;
    return refuse(r, "\"role\" must be curve, edge, isoline or annotation");
}

static batten_status_t
add_curve(const reader_t *r, json_t *object)
{
    bt_arena_t *arena = &r->document->arena;
    bt_curve_t curve;
    bt_path_t path;
    batten_status_t status = read_curve(r, object, r->scale, &curve);
    if (status)
        return status;
    bool closed = curve.count > 2 && bt_same_point(bt_curve_start(&curve), bt_curve_end(&curve));
    bt_shape_t *shape = bt_path_from_curves(arena, &curve, 1, closed, &path)
                            ? NULL
                            : bt_group_add_shape(arena, r->root, path, &bt_default_pen);
    status = shape ? read_layer(r, object, &shape->node) : BATTEN_ERROR_MEMORY;
    return status ? status : read_role(r, member(object, "role"), &shape->role);
}

static batten_status_t
read_net(const reader_t *r, const json_t *object, bt_surface_t *surface)
{
    const json_t *rows = member(object, "points"), *weights = member(object, "weights");
    const json_t *knots = member(object, "knots");
    size_t width = surface->count[BT_U] = json_array_size(json_array_get(rows, 0));
    size_t height = surface->count[BT_V] = json_array_size(rows);
    if (json_array_size(member(object, "degree")) != 2 || (knots && json_array_size(knots) != 2))
        return refuse(r, "\"degree\" and \"knots\" must each have two entries, for u and v");
    for (size_t j = 0; j < height; j++)
        if (json_array_size(json_array_get(rows, j)) != width)
            return refuse(r, "the rows of \"points\" differ in length");

    batten_status_t status = BATTEN_OK;
    for (size_t d = BT_U; !status && d <= BT_V; d++)
        status = read_degree(r, json_array_get(member(object, "degree"), d), surface->count[d],
                             &surface->degree[d]);
    if (!status)
        status = bt_surface_alloc(&r->document->arena, surface, weights);
    for (size_t d = BT_U; !status && d <= BT_V; d++)
        status = read_knots(r, json_array_get(knots, d), surface->degree[d], surface->count[d],
                            surface->knots[d]);
    for (size_t j = 0; !status && j < height; j++)
        status = read_points(r, json_array_get(rows, j), r->scale, &surface->points[j * width]);
    for (size_t j = 0; !status && weights && j < height; j++)
        status = read_numbers(r, json_array_get(weights, j), "weights", width,
                              &surface->weights[j * width]);
    batten_error_t cause;
    return !status && bt_surface_validate(surface, &cause) ? refuse(r, cause.message) : status;
}

static batten_status_t
read_loop(const reader_t *r, const json_t *list, bt_contour_t *loop)
{
    size_t count = json_array_size(list);
    if (count == 0)
        return refuse(r, "each loop of \"trim\" must be a list of curves");
    *loop =
        (bt_contour_t){bt_arena_alloc(&r->document->arena, count, sizeof(bt_curve_t)), count, true};
    batten_status_t status = loop->curves ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < count; i++)
        status = read_curve(r, json_array_get(list, i), 1, &loop->curves[i]);
    return status;
}

static batten_status_t
add_surface(const reader_t *r, json_t *object)
{
    bt_arena_t *arena = &r->document->arena;
    const json_t *trim = member(object, "trim");
    if (trim && !json_is_array(trim))
        return refuse(r, "\"trim\" must be a list of loops");
    warn_of_unknown_keys(r, object, " degree knots points weights trim layer edges_listed ");
    bt_patch_t *patch = bt_group_add(arena, r->root, BT_NODE_PATCH);
    bt_contour_t *loops = bt_arena_alloc(arena, json_array_size(trim), sizeof *loops);
    if (!patch || !loops)
        return BATTEN_ERROR_MEMORY;
    patch->style = &bt_default_pen;
    patch->trim = (bt_path_t){loops, json_array_size(trim)};
    patch->has_edges = json_is_true(member(object, "edges_listed"));

    batten_status_t status = read_net(r, object, &patch->surface);
    for (size_t i = 0; !status && i < patch->trim.count; i++)
        status = read_loop(r, json_array_get(trim, i), &loops[i]);
    return status ? status : read_layer(r, object, &patch->node);
}

static batten_status_t
add_all(reader_t *r, const json_t *list, const char *kind,
        batten_status_t (*add)(const reader_t *, json_t *))
{
    if (list && !json_is_array(list))
        return bt_fail(r->context, BATTEN_ERROR_INPUT, 0, "\"%ss\" must be a list", kind);
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < json_array_size(list); i++) {
        snprintf(r->place, sizeof r->place, "%s %zu", kind, i);
        status = add(r, json_array_get(list, i));
    }
    return status;
}

static batten_status_t
read_header(bt_context_t *context, const json_t *top, bt_unit_t *unit)
{
    const char *format = json_string_value(member(top, "format"));
    if (!format || strcmp(format, "batten-splines") != 0)
        return bt_fail(context, BATTEN_ERROR_UNSUPPORTED, 0,
                       "this is JSON, but its \"format\" is not \"batten-splines\"");
    if (json_number_value(member(top, "version")) != 1)
        return bt_fail(context, BATTEN_ERROR_UNSUPPORTED, 0,
                       "this batten reads spline JSON of \"version\" 1 only");

    const char *name = member(top, "unit") ? json_string_value(member(top, "unit")) : "mm";
    if (!name || !bt_parse_unit(&name, unit) || *name || *unit == BT_UNIT_NONE)
        return bt_fail(context, BATTEN_ERROR_INPUT, 0, "\"unit\" must be mm, px, in or the like");
    if (context->options->unit != BT_UNIT_NONE)
        *unit = context->options->unit;
    return BATTEN_OK;
}

/* The file gives no page, so one is made around the curves. */
static batten_status_t
add_page_around(bt_document_t *document, bt_group_t *root)
{
    bt_rect_t view = bt_box_rect(bt_node_bounds(&root->node, BT_IDENTITY, BT_BOUNDS_OBJECT));
    double margin = bt_max(bt_max(view.width, view.height) / 50, 1);
    view = bt_rect_grow(view, margin, margin);
    bt_page_t page = {{view.width, BT_UNIT_PX}, {view.height, BT_UNIT_PX}, view, .root = root};
    return bt_document_add_copy_of_page(document, &page) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
read_top(bt_context_t *context, json_t *top, bt_document_t *document)
{
    bt_unit_t unit = BT_UNIT_MM;
    batten_status_t status = read_header(context, top, &unit);
    if (status)
        return status;
    reader_t r = {context, document, bt_group_create(&document->arena),
                  .scale =
                      unit == BT_UNIT_PX ? 1 : bt_length_in((bt_length_t){1, unit}, BT_UNIT_MM)};
    warn_of_unknown_keys(&r, top, " format version unit curves surfaces ");
    status = r.root ? add_all(&r, member(top, "curves"), "curve", add_curve) : BATTEN_ERROR_MEMORY;
    if (!status)
        status = add_all(&r, member(top, "surfaces"), "surface", add_surface);
    if (status || unit == BT_UNIT_PX)
        return status ? status : add_page_around(document, r.root);
    document->model = r.root;
    document->source_unit = bt_unit_name(unit);
    return BATTEN_OK;
}

batten_status_t
bt_json_read(bt_context_t *context, bt_input_t *input, bt_document_t *document)
{
    json_error_t error;
    json_t *top = json_loadb(input->data, input->size,
                             JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &error);
    if (!top && (json_error_code(&error) == json_error_out_of_memory || !error.text[0]))
        return BATTEN_ERROR_MEMORY;
    if (!top)
        return bt_fail(context, BATTEN_ERROR_INPUT, error.line, "%s", error.text);
    batten_status_t status = read_top(context, top, document);
    json_decref(top);
    return status;
}
