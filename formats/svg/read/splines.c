/* batten's own elements for curves and surfaces. Unlike SVG's, a fault in one is a failure. */
#include "formats/svg/read/parts.h"

#include "base/ascii.h"
#include "spline/toolkit/construct.h"

/* The first failure sticks: later calls give nothing, and it is in the context. */
typedef struct {
    bt_svg_reader_t *reader;
    const bt_xml_node_t *element;
    batten_status_t status;
} source_t;

typedef struct {
    double *items; /* NULL if the attribute is missing */
    size_t count;
} numbers_t;

static void
refuse(source_t *source, const char *name, const char *fault)
{
    if (!source->status)
        source->status = bt_fail(source->reader->context, BATTEN_ERROR_INPUT, source->element->line,
                                 "<%s>: \"%s\" %s", source->element->name, name, fault);
}

/* Takes over the result of a call to the mathematics. */
static void
check(source_t *source, batten_status_t status, const batten_error_t *error)
{
    source->status = status;
    if (status && status != BATTEN_ERROR_MEMORY)
        source->status = bt_fail(source->reader->context, BATTEN_ERROR_INPUT, source->element->line,
                                 "<%s>: %s", source->element->name, error->message);
}

static void *
allocate(source_t *source, size_t count, size_t size)
{
    void *items = source->status ? NULL : bt_arena_alloc(source->reader->arena, count, size);
    if (!items && !source->status)
        source->status = BATTEN_ERROR_MEMORY;
    return items;
}

static numbers_t
read_numbers(source_t *source, const char *name, bt_arena_t *arena)
{
    const char *text = bt_xml_attribute(source->element, name);
    if (!text || source->status)
        return (numbers_t){0};
    bt_array_t list = {0};
    batten_status_t status = bt_svg_number_list(text, &list);
    numbers_t numbers = {bt_arena_copy(arena, list.items, list.count, sizeof(double)), list.count};
    bt_array_release(&list);
    if (status == BATTEN_ERROR_INPUT)
        refuse(source, name, "holds something that is not a number");
    else if (status || !numbers.items)
        source->status = BATTEN_ERROR_MEMORY;
    return source->status ? (numbers_t){0} : numbers;
}

/* NULL if the attribute is missing. */
static double *
read_exactly(source_t *source, const char *name, size_t count)
{
    numbers_t numbers = read_numbers(source, name, source->reader->arena);
    if (numbers.items && numbers.count != count)
        source->status = bt_fail(source->reader->context, BATTEN_ERROR_INPUT, source->element->line,
                                 "<%s>: \"%s\" has %zu numbers, not %zu", source->element->name,
                                 name, numbers.count, count);
    return source->status ? NULL : numbers.items;
}

static double
read_number(source_t *source, const char *name, double fallback)
{
    const double *value = read_exactly(source, name, 1);
    return value ? *value : fallback;
}

static bool
read_flag(source_t *source, const char *name)
{
    const char *text = bt_xml_attribute(source->element, name);
    if (text && bt_svg_keyword(text, "true false", -1) < 0)
        refuse(source, name, "is neither true nor false");
    return bt_svg_is(text, "true");
}

/* The place of the attribute's value among @names, which end in NULL; 0 if it is missing. */
static int
read_choice(source_t *source, const char *name, const char *const *names)
{
    const char *text = bt_xml_attribute(source->element, name);
    for (int i = 0; text && names[i]; i++)
        if (strcmp(text, names[i]) == 0)
            return i;
    if (text)
        refuse(source, name, "has a value that is not known");
    return 0;
}

static bt_point_t *
read_points(source_t *source, const char *name, size_t *count)
{
    bool is_face = source->element->tag == BT_SVG_SURFACE || source->element->tag == BT_SVG_MESH;
    double given = read_number(source, "dimension", is_face ? 3 : 2);
    if (given != 2 && given != 3)
        refuse(source, "dimension", "is neither 2 nor 3");
    size_t dimension = given == 3 ? 3 : 2;
    numbers_t numbers = read_numbers(source, name, &source->reader->scratch);
    if (numbers.count == 0 || numbers.count % dimension != 0)
        refuse(source, name, numbers.count ? "ends in part of a point" : "is missing or empty");

    *count = numbers.count / dimension;
    bt_point_t *points = allocate(source, *count, sizeof *points);
    for (size_t i = 0; points && i < *count; i++) {
        const double *v = &numbers.items[i * dimension];
        points[i] = (bt_point_t){v[0], v[1], dimension == 3 ? v[2] : 0};
    }
    return points;
}

/* @count vectors, or NULL if the attribute is missing. */
static const bt_point_t *
read_vectors(source_t *source, const char *name, size_t count)
{
    if (!bt_xml_attribute(source->element, name))
        return NULL;
    size_t found;
    const bt_point_t *vectors = read_points(source, name, &found);
    if (found != count)
        refuse(source, name, "has the wrong number of vectors");
    return vectors;
}

static int
to_degree(source_t *source, double degree)
{
    if (degree < 1 || degree != floor(degree))
        refuse(source, "degree", "is not a whole number from 1 up");
    if (!source->status)
        source->status =
            bt_check_limit(source->reader->context, BT_ON_DEGREE, degree, source->element->line);
    return source->status ? 1 : (int)bt_min(degree, BATTEN_MAX_DEGREE + 1);
}

/* Clamped and uniform if the attribute is missing. */
static double *
read_knots(source_t *source, const char *name, int degree, size_t count)
{
    if (count <= (size_t)degree)
        refuse(source, "points", "has too few for the degree");
    size_t total = count + (size_t)degree + 1;
    const char *text = bt_xml_attribute(source->element, name);
    if (text && !bt_svg_is(text, "uniform"))
        return read_exactly(source, name, total);
    double *knots = allocate(source, total, sizeof *knots);
    if (knots && !text)
        bt_clamped_knots(degree, count, knots);
    for (size_t i = 0; knots && text && i < total; i++)
        knots[i] = ((double)i - degree) / (double)(count - (size_t)degree);
    return knots;
}

/* Each of these finds the points in @curve, and replaces it. */
typedef batten_status_t make_func_t(source_t *source, bt_curve_t *curve, batten_error_t *error);

static batten_status_t
make_bezier(source_t *source, bt_curve_t *curve, batten_error_t *error)
{
    if (curve->count < 2)
        refuse(source, "points", "has fewer than two");
    curve->degree = to_degree(source, read_number(source, "degree", (double)curve->count - 1));
    curve->weights = read_exactly(source, "weights", curve->count);
    return source->status ? source->status : bt_curve_validate(curve, error);
}

static batten_status_t
make_bspline(source_t *source, bt_curve_t *curve, batten_error_t *error)
{
    curve->degree =
        to_degree(source, read_number(source, "degree", bt_clamp((double)curve->count - 1, 1, 3)));
    curve->weights = read_exactly(source, "weights", curve->count);
    if (!read_flag(source, "periodic")) {
        curve->knots = read_knots(source, "knots", curve->degree, curve->count);
        return source->status ? source->status : bt_curve_validate(curve, error);
    }
    bool is_uniform = bt_svg_is(bt_xml_attribute(source->element, "knots"), "uniform");
    const double *breaks = is_uniform ? NULL : read_exactly(source, "knots", curve->count + 1);
    return source->status ? source->status
                          : bt_curve_periodic(source->reader->arena, curve->degree, curve->points,
                                              curve->count, curve->weights, breaks, curve, error);
}

static batten_status_t
make_hermite(source_t *source, bt_curve_t *curve, batten_error_t *error)
{
    const bt_point_t *tangents = read_vectors(source, "tangents", curve->count);
    const double *parameters = read_exactly(source, "parameters", curve->count);
    if (!tangents)
        refuse(source, "tangents", "is missing");
    return source->status ? source->status
                          : bt_curve_hermite(source->reader->arena, curve->points, tangents,
                                             parameters, curve->count, curve, error);
}

static batten_status_t
make_interpolant(source_t *source, bt_curve_t *curve, batten_error_t *error)
{
    bt_interpolation_t how = {0};
    how.method = read_choice(source, "method", bt_method_names);
    how.closed = read_flag(source, "closed");
    how.start_tangent = read_vectors(source, "start-tangent", 1);
    how.end_tangent = read_vectors(source, "end-tangent", 1);
    const char *parameters = bt_xml_attribute(source->element, "parameters");
    if (parameters && !bt_is_letter(*parameters))
        how.parameters = read_exactly(source, "parameters", curve->count);
    else
        how.step = read_choice(source, "parameters", bt_step_names);
    return source->status ? source->status
                          : bt_curve_interpolate(source->reader->arena, &how, curve->points,
                                                 curve->count, curve, error);
}

static batten_status_t
make_beta_spline(source_t *source, bt_curve_t *curve, batten_error_t *error)
{
    double bias = read_number(source, "bias", 1), tension = read_number(source, "tension", 0);
    bool closed = read_flag(source, "closed") || read_flag(source, "periodic");
    return source->status ? source->status
                          : bt_curve_beta_spline(source->reader->arena, curve->points, curve->count,
                                                 bias, tension, closed, curve, error);
}

static batten_status_t
make_conic(source_t *source, bt_curve_t *curve, batten_error_t *error)
{
    if (curve->count != 3)
        refuse(source, "points", "does not have three");
    double weight = read_number(source, "weight", 1);
    double rho = read_number(source, "rho", weight / (1 + weight));
    return source->status ? source->status
                          : bt_curve_conic(source->reader->arena, curve->points, rho, curve, error);
}

static batten_status_t
add_curve(bt_svg_reader_t *reader, const bt_xml_node_t *element)
{
    static const struct {
        const char *name;
        make_func_t *make;
    } kinds[] = {
        {"bezier", make_bezier},
        {"bspline", make_bspline},
        {"nurbs", make_bspline},
        {"hermite", make_hermite},
        {"interpolate", make_interpolant},
        {"beta-spline", make_beta_spline},
        {"conic", make_conic},
    };
    size_t kind = 0;
    while (kind < BT_COUNT(kinds) && !bt_xml_is(element, kinds[kind].name))
        kind++;
    if (kind == BT_COUNT(kinds))
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, element->line, "<%s> is not a curve",
                       element->name);

    source_t source = {reader, element, BATTEN_OK};
    bt_curve_t curve = {0};
    batten_error_t error = {0};
    curve.points = read_points(&source, "points", &curve.count);
    if (!source.status)
        check(&source, kinds[kind].make(&source, &curve, &error), &error);
    if (!source.status)
        bt_builder_curve(&reader->builder, &curve);
    return source.status;
}

/* Adds the curves of a <contour>, or one lone curve. */
static batten_status_t
read_contour(bt_svg_reader_t *reader, const bt_xml_node_t *element, bt_contour_t *contour)
{
    bool is_lone = !bt_xml_is(element, "contour");
    batten_status_t status = is_lone ? add_curve(reader, element) : BATTEN_OK;
    for (const bt_xml_node_t *child = element->first; child && !is_lone && !status;
         child = child->next)
        if (child->tag != BT_SVG_FOREIGN && child->tag != BT_SVG_INERT)
            status = add_curve(reader, child);

    const char *closed = bt_xml_attribute(element, "closed");
    bool is_periodic = bt_svg_is(bt_xml_attribute(element, "periodic"), "true") ||
                       bt_svg_is(bt_xml_attribute(element, "method"), "periodic");
    if (bt_svg_is(closed, "true") && reader->builder.curves.count > 0)
        bt_builder_close(&reader->builder);
    bt_path_t path;
    if (bt_builder_finish(&reader->builder, &path) || status)
        return status ? status : BATTEN_ERROR_MEMORY;
    *contour = path.count > 0 ? path.contours[0] : (bt_contour_t){0};
    contour->closed |= is_periodic || bt_svg_is(closed, "loosely");
    return BATTEN_OK;
}

static bool
is_contour(const bt_xml_node_t *node)
{
    return node->tag == BT_SVG_SPLINE ||
           (node->tag == BT_SVG_UNKNOWN && bt_xml_is(node, "contour"));
}

static batten_status_t
read_contours(bt_svg_reader_t *reader, const bt_xml_node_t *element, bt_path_t *path)
{
    size_t count = 0;
    for (const bt_xml_node_t *child = element->first; child; child = child->next) {
        count += is_contour(child);
        if (!is_contour(child) && (child->tag == BT_SVG_UNKNOWN || child->tag >= BT_SVG_A))
            bt_warn(reader->context, child->line, "skipped <%s> inside <%s>", child->name,
                    element->name);
    }
    *path = (bt_path_t){bt_arena_alloc(reader->arena, count, sizeof(bt_contour_t)), 0};
    batten_status_t status = path->contours ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (const bt_xml_node_t *child = element->first; child && !status; child = child->next) {
        if (is_contour(child)) {
            status = read_contour(reader, child, &path->contours[path->count]);
            path->count += path->contours[path->count].count > 0;
        }
    }
    return status;
}

batten_status_t
bt_svg_spline_path(bt_svg_reader_t *reader, const bt_xml_node_t *element, bt_path_t *path)
{
    if (bt_xml_is(element, "shape"))
        return read_contours(reader, element, path);
    *path = (bt_path_t){bt_arena_alloc(reader->arena, 1, sizeof(bt_contour_t)), 1};
    return path->contours ? read_contour(reader, element, path->contours) : BATTEN_ERROR_MEMORY;
}

static void
read_surface(source_t *source, bt_surface_t *surface)
{
    size_t total;
    surface->points = read_points(source, "points", &total);
    surface->weights = read_exactly(source, "weights", total);
    const double *degrees = read_exactly(source, "degree", 2),
                 *counts = read_exactly(source, "count", 2);
    if (!counts || counts[0] < 2 || counts[0] != floor(counts[0]) ||
        counts[1] != floor(counts[1]) || counts[0] * counts[1] != (double)total) {
        refuse(source, "count", "is not two whole numbers whose product is the number of points");
        return;
    }
    for (int i = BT_U; i <= BT_V; i++) {
        surface->count[i] = (size_t)counts[i];
        surface->degree[i] =
            to_degree(source, degrees ? degrees[i] : bt_clamp(counts[i] - 1, 1, 3));
        surface->knots[i] = read_knots(source, i == BT_U ? "knots-u" : "knots-v",
                                       surface->degree[i], surface->count[i]);
    }
    batten_error_t error = {0};
    if (!source->status)
        check(source, bt_surface_validate(surface, &error), &error);
}

batten_status_t
bt_svg_add_surface(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_group_t *parent)
{
    if (!bt_svg_is_visible(scope))
        return BATTEN_OK;
    bt_patch_t *patch = bt_group_add(reader->arena, parent, BT_NODE_PATCH);
    if (!patch)
        return BATTEN_ERROR_MEMORY;
    source_t source = {reader, scope->element, BATTEN_OK};
    read_surface(&source, &patch->surface);
    patch->has_edges = bt_svg_is(bt_xml_attribute(scope->element, "edges"), "drawn");
    patch->has_seams = bt_svg_is(bt_xml_attribute(scope->element, "seams"), "drawn");
    batten_status_t status =
        source.status ? source.status : read_contours(reader, scope->element, &patch->trim);
    for (size_t i = 0; !status && i < patch->trim.count; i++)
        patch->trim.contours[i].closed = true;
    return status ? status : bt_svg_style(reader, scope, (bt_rect_t){0}, &patch->style);
}

batten_status_t
bt_svg_add_mesh(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_group_t *parent)
{
    if (!bt_svg_is_visible(scope))
        return BATTEN_OK;
    bt_mesh_t *mesh = bt_group_add(reader->arena, parent, BT_NODE_MESH);
    if (!mesh)
        return BATTEN_ERROR_MEMORY;
    source_t source = {reader, scope->element, BATTEN_OK};
    mesh->points = read_points(&source, "points", &mesh->point_count);
    numbers_t given = read_numbers(&source, "triangles", &reader->scratch);
    size_t *corners = allocate(&source, given.count, sizeof *corners);
    bool is_sound = given.count > 0 && given.count % 3 == 0;
    for (size_t i = 0; corners && is_sound && i < given.count; i++) {
        corners[i] = (size_t)bt_clamp(given.items[i], 0, (double)mesh->point_count - 1);
        is_sound = (double)corners[i] == given.items[i];
    }
    if (!is_sound)
        refuse(&source, "triangles", "is not three indices of points for each triangle");
    mesh->corners = corners;
    mesh->triangle_count = given.count / 3;
    return source.status ? source.status
                         : bt_svg_style(reader, scope, (bt_rect_t){0}, &mesh->style);
}
