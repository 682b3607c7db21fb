/* Spline JSON in. Curves in a physical unit make a model space; those in px make a page. */
#include "base/ascii.h"
#include "formats/format.h"
#include "formats/json/parse.h"
#include "model/bounds.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    WORD_SIZE = 48 /* room for any word that means something here */
};

typedef struct {
    bt_context_t *context;
    const bt_input_t *input;
    bt_document_t *document;
    bt_group_t *root;
    double scale; /* to mm, or 1 for px */

    /* The curve or surface that is being read. */
    const char *item, *kind;
    size_t index;
} reader_t;

/* The values of a curve's or a surface's keys. */
typedef struct {
    const char *degree, *knots, *points, *weights, *layer, *role, *trim, *edges_listed;
} spline_t;

typedef struct {
    const char *key;
    const char **value; /* which stays NULL if it is absent or null */
} member_t;

bool
bt_json_sniff(const bt_input_t *input)
{
    const char *start = bt_skip_space(input->data);
    return *start == '{' && *bt_skip_space(start + 1) != '\\';
}

static batten_status_t
refuse(const reader_t *r, const char *cause)
{
    return bt_fail(r->context, BATTEN_ERROR_INPUT, bt_json_line(r->input, r->item), "%s %zu: %s",
                   r->kind, r->index, cause);
}

/* Warns of any other key, unless it @is_quiet. */
static batten_status_t
read_members(const reader_t *r, const char *object, const member_t *members, size_t count,
             bool is_quiet)
{
    unsigned seen = 0;
    for (const char *key = bt_json_first(object, BT_JSON_OBJECT), *value; key;
         key = bt_json_next(value)) {
        char word[WORD_SIZE];
        bt_json_as_text(key, word, sizeof word);
        value = bt_json_next(key);
        size_t i = 0;
        while (i < count && strcmp(members[i].key, word) != 0)
            i++;
        if (i == count) {
            if (!is_quiet)
                bt_warn(r->context, 0, "skipped the unknown key \"%s\"", word);
            continue;
        }
        if (seen & 1U << i)
            return bt_fail(r->context, BATTEN_ERROR_INPUT, bt_json_line(r->input, key),
                           "duplicate key \"%s\"", word);
        seen |= 1U << i;
        *members[i].value = bt_json_is(value, BT_JSON_NULL) ? NULL : value;
    }
    return BATTEN_OK;
}

static batten_status_t
read_numbers(const reader_t *r, const char *list, const char *key, size_t count, double *values)
{
    char cause[96];
    size_t found = 0;
    for (const char *item = bt_json_first(list, BT_JSON_LIST); item; item = bt_json_next(item)) {
        double value = bt_json_as_number(item);
        if (isnan(value)) {
            snprintf(cause, sizeof cause, "\"%s\" holds something that is not a number", key);
            return refuse(r, cause);
        }
        if (found++ < count)
            values[found - 1] = value;
    }
    if (found == count)
        return BATTEN_OK;
    snprintf(cause, sizeof cause, "\"%s\" needs %zu numbers, not %zu", key, count, found);
    return refuse(r, cause);
}

static batten_status_t
read_points(const reader_t *r, const char *list, double scale, bt_point_t *points)
{
    batten_status_t status = BATTEN_OK;
    for (const char *point = bt_json_first(list, BT_JSON_LIST); point && !status;
         point = bt_json_next(point)) {
        double xyz[3] = {0};
        size_t count = bt_json_count(point);
        if (count != 2 && count != 3)
            return refuse(r, "each of the \"points\" must be [x, y] or [x, y, z]");
        status = read_numbers(r, point, "points", count, xyz);
        *points++ = bt_scale((bt_point_t){xyz[0], xyz[1], xyz[2]}, scale);
    }
    return status;
}

/* Also checks that @count points are enough for it. */
static batten_status_t
read_degree(const reader_t *r, const char *value, size_t count, int *degree)
{
    double number = bt_json_as_number(value);
    if (number < 1 || number != floor(number))
        return refuse(r, "\"degree\" must be a whole number, 1 or more");
    if (bt_check_limit(r->context, BT_ON_DEGREE, number, 0))
        return BATTEN_ERROR_LIMIT;
    *degree = (int)bt_min(number, 1e6);
    batten_error_t cause;
    return bt_validate_knots(*degree, count, NULL, &cause) ? refuse(r, cause.message) : BATTEN_OK;
}

/* Without a @list they are clamped and uniform. */
static batten_status_t
read_knots(const reader_t *r, const char *list, int degree, size_t count, double *knots)
{
    if (list)
        return read_numbers(r, list, "knots", count + (size_t)degree + 1, knots);
    bt_clamped_knots(degree, count, knots);
    return BATTEN_OK;
}

static batten_status_t
read_curve(const reader_t *r, const char *object, double scale, spline_t *s, bt_curve_t *curve)
{
    *s = (spline_t){0};
    const member_t members[] = {{"degree", &s->degree}, {"knots", &s->knots},
                                {"points", &s->points}, {"weights", &s->weights},
                                {"layer", &s->layer},   {"role", &s->role}};
    if (read_members(r, object, members, BT_COUNT(members), false))
        return BATTEN_ERROR_INPUT;
    if (!bt_json_is(s->points, BT_JSON_LIST))
        return refuse(r, "there is no list of \"points\"");

    int degree = 0;
    size_t count = bt_json_count(s->points);
    batten_status_t status = read_degree(r, s->degree, count, &degree);
    if (!status)
        status = bt_curve_alloc(&r->document->arena, degree, count, s->weights, true, curve);
    if (!status)
        status = read_points(r, s->points, scale, curve->points);
    if (!status)
        status = read_knots(r, s->knots, degree, count, curve->knots);
    if (!status && s->weights)
        status = read_numbers(r, s->weights, "weights", count, curve->weights);
    batten_error_t cause;
    return !status && bt_curve_validate(curve, &cause) ? refuse(r, cause.message) : status;
}

static batten_status_t
read_layer(const reader_t *r, const char *name, bt_node_t *node)
{
    if (!name)
        return BATTEN_OK;
    if (!bt_json_is(name, BT_JSON_STRING))
        return refuse(r, "\"layer\" must be a string");
    size_t size = bt_json_length(name);
    char *text = malloc(size);
    node->layer = text ? bt_document_layer(r->document, bt_json_as_text(name, text, size)) : NULL;
    free(text);
    return node->layer ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
read_role(const reader_t *r, const char *name, bt_role_t *role)
{
    if (!name)
        return BATTEN_OK;
    char word[WORD_SIZE];
    bt_json_as_text(name, word, sizeof word);
    for (*role = 0; *role < BT_ROLE_POINT; ++*role)
        if (strcmp(word, bt_role_names[*role]) == 0)
            return BATTEN_OK;
    return refuse(r, "\"role\" must be curve, edge, isoline or annotation");
}

static batten_status_t
add_curve(const reader_t *r)
{
    bt_arena_t *arena = &r->document->arena;
    spline_t s;
    bt_curve_t curve;
    bt_path_t path;
    batten_status_t status = read_curve(r, r->item, r->scale, &s, &curve);
    if (status)
        return status;
    bool closed = curve.count > 2 && bt_same_point(bt_curve_start(&curve), bt_curve_end(&curve));
    bt_shape_t *shape = bt_path_from_curves(arena, &curve, 1, closed, &path)
                            ? NULL
                            : bt_group_add_shape(arena, r->root, path, &bt_default_pen);
    status = shape ? read_layer(r, s.layer, &shape->node) : BATTEN_ERROR_MEMORY;
    return status ? status : read_role(r, s.role, &shape->role);
}

/* Sets the counts and the degrees of @surface. */
static batten_status_t
measure_net(const reader_t *r, const spline_t *s, bt_surface_t *surface)
{
    if (bt_json_count(s->degree) != 2 || (s->knots && bt_json_count(s->knots) != 2))
        return refuse(r, "\"degree\" and \"knots\" must each have two entries, for u and v");
    const char *row = bt_json_first(s->points, BT_JSON_LIST);
    surface->count[BT_U] = bt_json_count(row);
    for (surface->count[BT_V] = 0; row; row = bt_json_next(row), surface->count[BT_V]++)
        if (bt_json_count(row) != surface->count[BT_U])
            return refuse(r, "the rows of \"points\" differ in length");
    if (s->weights && bt_json_count(s->weights) != surface->count[BT_V])
        return refuse(r, "\"weights\" and \"points\" differ in their number of rows");

    batten_status_t status = BATTEN_OK;
    const char *degree = bt_json_first(s->degree, BT_JSON_LIST);
    for (int d = BT_U; !status && d <= BT_V; d++, degree = bt_json_next(degree))
        status = read_degree(r, degree, surface->count[d], &surface->degree[d]);
    return status;
}

static batten_status_t
read_net(const reader_t *r, const spline_t *s, bt_surface_t *surface)
{
    batten_status_t status = measure_net(r, s, surface);
    if (!status)
        status = bt_surface_alloc(&r->document->arena, surface, s->weights);
    const char *knots = bt_json_first(s->knots, BT_JSON_LIST);
    for (int d = BT_U; !status && d <= BT_V; d++, knots = bt_json_next(knots))
        status = read_knots(r, knots, surface->degree[d], surface->count[d], surface->knots[d]);

    size_t width = surface->count[BT_U];
    const char *row = bt_json_first(s->points, BT_JSON_LIST);
    for (size_t j = 0; !status && row; j++, row = bt_json_next(row))
        status = read_points(r, row, r->scale, &surface->points[j * width]);
    row = bt_json_first(s->weights, BT_JSON_LIST);
    for (size_t j = 0; !status && row; j++, row = bt_json_next(row))
        status = read_numbers(r, row, "weights", width, &surface->weights[j * width]);
    batten_error_t cause;
    return !status && bt_surface_validate(surface, &cause) ? refuse(r, cause.message) : status;
}

static batten_status_t
read_loop(const reader_t *r, const char *list, bt_contour_t *loop)
{
    size_t count = bt_json_count(list);
    if (count == 0)
        return refuse(r, "each loop of \"trim\" must be a list of curves");
    *loop =
        (bt_contour_t){bt_arena_alloc(&r->document->arena, count, sizeof(bt_curve_t)), count, true};
    batten_status_t status = loop->curves ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    const char *curve = bt_json_first(list, BT_JSON_LIST);
    for (size_t i = 0; !status && curve; i++, curve = bt_json_next(curve))
        status = read_curve(r, curve, 1, &(spline_t){0}, &loop->curves[i]);
    return status;
}

static batten_status_t
add_surface(const reader_t *r)
{
    spline_t s = {0};
    const member_t members[] = {{"degree", &s.degree},
                                {"knots", &s.knots},
                                {"points", &s.points},
                                {"weights", &s.weights},
                                {"layer", &s.layer},
                                {"trim", &s.trim},
                                {"edges_listed", &s.edges_listed}};
    if (read_members(r, r->item, members, BT_COUNT(members), false))
        return BATTEN_ERROR_INPUT;
    if (s.trim && !bt_json_is(s.trim, BT_JSON_LIST))
        return refuse(r, "\"trim\" must be a list of loops");

    bt_arena_t *arena = &r->document->arena;
    size_t count = bt_json_count(s.trim);
    bt_patch_t *patch = bt_group_add(arena, r->root, BT_NODE_PATCH);
    bt_contour_t *loops = bt_arena_alloc(arena, count, sizeof *loops);
    if (!patch || !loops)
        return BATTEN_ERROR_MEMORY;
    patch->style = &bt_default_pen;
    patch->trim = (bt_path_t){loops, count};
    patch->has_edges = bt_json_is(s.edges_listed, BT_JSON_TRUE);

    batten_status_t status = read_net(r, &s, &patch->surface);
    const char *loop = bt_json_first(s.trim, BT_JSON_LIST);
    for (size_t i = 0; !status && loop; i++, loop = bt_json_next(loop))
        status = read_loop(r, loop, &loops[i]);
    return status ? status : read_layer(r, s.layer, &patch->node);
}

static batten_status_t
add_all(reader_t *r, const char *list, const char *kind, batten_status_t (*add)(const reader_t *))
{
    if (list && !bt_json_is(list, BT_JSON_LIST))
        return bt_fail(r->context, BATTEN_ERROR_INPUT, bt_json_line(r->input, list),
                       "\"%ss\" must be a list", kind);
    batten_status_t status = BATTEN_OK;
    r->kind = kind;
    r->item = bt_json_first(list, BT_JSON_LIST);
    for (r->index = 0; !status && r->item; r->index++, r->item = bt_json_next(r->item))
        status = add(r);
    return status;
}

/* The values of the keys at the top. */
typedef struct {
    const char *format, *version, *unit, *curves, *surfaces;
} top_t;

/* The keys of some other JSON are not worth a warning each. */
static batten_status_t
read_top(const reader_t *r, top_t *top)
{
    const char *object = bt_skip_space(r->input->data);
    const member_t members[] = {{"format", &top->format},
                                {"version", &top->version},
                                {"unit", &top->unit},
                                {"curves", &top->curves},
                                {"surfaces", &top->surfaces}};
    if (read_members(r, object, members, BT_COUNT(members), true))
        return BATTEN_ERROR_INPUT;
    char word[WORD_SIZE];
    if (strcmp(bt_json_as_text(top->format, word, sizeof word), "batten-splines") != 0)
        return bt_fail(r->context, BATTEN_ERROR_UNSUPPORTED, 0,
                       "this is JSON, but its \"format\" is not \"batten-splines\"");
    if (bt_json_as_number(top->version) != 1)
        return bt_fail(r->context, BATTEN_ERROR_UNSUPPORTED, 0,
                       "this batten reads spline JSON of \"version\" 1 only");
    return read_members(r, object, members, BT_COUNT(members), false);
}

static batten_status_t
read_unit(bt_context_t *context, const char *value, bt_unit_t *unit)
{
    char word[WORD_SIZE];
    const char *name = value ? bt_json_as_text(value, word, sizeof word) : "mm";
    if (!bt_parse_unit(&name, unit) || *name || *unit == BT_UNIT_NONE)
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

batten_status_t
bt_json_read(bt_context_t *context, bt_input_t *input, bt_document_t *document)
{
    reader_t r = {context, input, document, .root = bt_group_create(&document->arena)};
    top_t top = {0};
    bt_unit_t unit = BT_UNIT_MM;
    batten_status_t status = r.root ? bt_json_check(context, input) : BATTEN_ERROR_MEMORY;
    if (!status)
        status = read_top(&r, &top);
    if (!status)
        status = read_unit(context, top.unit, &unit);
    if (status)
        return status;

    r.scale = unit == BT_UNIT_PX ? 1 : bt_length_in((bt_length_t){1, unit}, BT_UNIT_MM);
    status = add_all(&r, top.curves, "curve", add_curve);
    if (!status)
        status = add_all(&r, top.surfaces, "surface", add_surface);
    if (status || unit == BT_UNIT_PX)
        return status ? status : add_page_around(document, r.root);
    document->model = r.root;
    document->source_unit = bt_unit_name(unit);
    return BATTEN_OK;
}
