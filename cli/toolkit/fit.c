/* batten fit: a spline through, near or on a table of points. */
#include "cli/toolkit/columns.h"
#include "cli/toolkit/values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* These carry on from batten_method_t. */
enum {
    METHOD_HERMITE = BATTEN_METHOD_FOUR_POINT + 1,
    METHOD_LEAST_SQUARES,
    METHOD_BEZIER,
    METHOD_BSPLINE,
    METHOD_UNIFORM,
    METHOD_BETA_SPLINE,
    METHOD_CONIC,
};

static const char *const method_names[] = {
    "natural",       "clamped", "periodic", "catmull-rom", "lagrange",    "four-point", "hermite",
    "least-squares", "bezier",  "bspline",  "uniform",     "beta-spline", "conic",      NULL};

#define ONLY(method) (1u << (method))
#define WITH_TANGENTS                                                                              \
    (ONLY(BATTEN_METHOD_NATURAL) | ONLY(BATTEN_METHOD_CLAMPED) | ONLY(BATTEN_METHOD_CATMULL_ROM))

/* The flags that only some methods take. */
static const struct {
    const char *flag;
    unsigned methods;
} special_flags[] = {
    {"parameters", ONLY(METHOD_LEAST_SQUARES) - 1},
    {"start-tangent", WITH_TANGENTS},
    {"end-tangent", WITH_TANGENTS},
    {"tolerance", ONLY(METHOD_LEAST_SQUARES)},
    {"corner-angle", ONLY(METHOD_LEAST_SQUARES)},
    {"degree", ONLY(METHOD_BSPLINE) | ONLY(METHOD_UNIFORM)},
    {"knots", ONLY(METHOD_BSPLINE)},
    {"bias", ONLY(METHOD_BETA_SPLINE)},
    {"tension", ONLY(METHOD_BETA_SPLINE)},
    {"rho", ONLY(METHOD_CONIC)},
    {"closed", ONLY(METHOD_CONIC) - 1},
};

typedef struct {
    int method, step;
    bool closed, has_step;
    batten_point_t tangents[2];
    bool has_tangent[2];
    double tolerance, corner_angle, bias, tension, rho;
    size_t degree;
    numbers_t knots;
} recipe_t;

/* The rows of one curve, with room for the first again. */
typedef struct {
    const columns_t *columns;
    size_t count;
    batten_point_t *points, *tangents;
    double *parameters, *weights;
} rows_t;

static int
read_flags(const call_t *call, recipe_t *recipe)
{
    static const char *const steps[] = {"chord", "centripetal", "uniform", NULL};
    *recipe = (recipe_t){
        .method = call_value(call, "tolerance") ? METHOD_LEAST_SQUARES : BATTEN_METHOD_NATURAL,
        .closed = call_value(call, "closed"),
        .has_step = call_value(call, "parameters"),
        .has_tangent = {call_value(call, "start-tangent"), call_value(call, "end-tangent")},
        .bias = 1,
        .rho = 0.5,
        .degree = 3,
    };
    if (parse_choice(call, "method", call_value(call, "method"), method_names, &recipe->method) ||
        parse_choice(call, "parameters", call_value(call, "parameters"), steps, &recipe->step) ||
        parse_point(call, "start-tangent", call_value(call, "start-tangent"),
                    &recipe->tangents[0]) ||
        parse_point(call, "end-tangent", call_value(call, "end-tangent"), &recipe->tangents[1]) ||
        parse_corner_angle(call, &recipe->corner_angle) ||
        parse_count(call, "degree", call_value(call, "degree"), 1, BATTEN_MAX_DEGREE,
                    &recipe->degree) ||
        parse_numbers(call, "knots", call_value(call, "knots"), 4, MAX_ASKED, &recipe->knots) ||
        parse_number(call, "bias", call_value(call, "bias"), &recipe->bias) ||
        parse_number(call, "tension", call_value(call, "tension"), &recipe->tension) ||
        parse_number(call, "rho", call_value(call, "rho"), &recipe->rho))
        return EXIT_USAGE;

    for (size_t i = 0; i < COUNT(special_flags); i++)
        if (call_value(call, special_flags[i].flag) &&
            !(special_flags[i].methods & ONLY(recipe->method)))
            return fail_usage(call, "the method %s takes no --%s", method_names[recipe->method],
                              special_flags[i].flag);
    if (recipe->closed && recipe->knots.count)
        return fail_usage(call, "--closed and --knots cannot be used together");
    if (recipe->closed && recipe->method <= BATTEN_METHOD_CLAMPED && !recipe->has_tangent[0] &&
        !recipe->has_tangent[1])
        recipe->method = BATTEN_METHOD_PERIODIC;
    recipe->closed = recipe->closed || recipe->method == BATTEN_METHOD_PERIODIC;
    return EXIT_DONE;
}

static double
extent_of(const rows_t *rows)
{
    double extent = 0;
    for (size_t i = 1; i < rows->count; i++)
        extent = fmax(extent, distance_between(rows->points[0], rows->points[i]));
    return extent;
}

static bool
returns_to_start(const rows_t *rows)
{
    return rows->count > 2 && distance_between(rows->points[0], rows->points[rows->count - 1]) <=
                                  1e-12 * extent_of(rows);
}

static batten_status_t
refuse(batten_error_t *error, const char *reason)
{
    snprintf(error->message, sizeof error->message, "%s", reason);
    return error->status = BATTEN_ERROR_ARGUMENT;
}

/* The parameters are those of the column t, unless --parameters is given. */
static batten_status_t
pass_through(const recipe_t *recipe, rows_t *rows, bool lengthened, batten_curve_t **curve,
             batten_error_t *error)
{
    bool is_hermite = recipe->method == METHOD_HERMITE;
    if (recipe->has_step || !rows->columns->has[ROLE_T])
        batten_points_parameters(
            rows->points, rows->count,
            is_hermite && !recipe->has_step ? BATTEN_STEP_UNIFORM : recipe->step, rows->parameters);
    else if (lengthened)
        return refuse(error,
                      "a closed curve with a column t needs the first point again as its last row");

    if (!is_hermite)
        return batten_curve_interpolate(recipe->method, rows->points, rows->parameters, rows->count,
                                        recipe->has_tangent[0] ? &recipe->tangents[0] : NULL,
                                        recipe->has_tangent[1] ? &recipe->tangents[1] : NULL, curve,
                                        error);
    if (!rows->columns->has[ROLE_DX] || !rows->columns->has[ROLE_DY])
        return refuse(error, "a Hermite curve needs the columns dx and dy");
    return batten_curve_hermite(rows->points, rows->tangents, rows->parameters, rows->count, curve,
                                error);
}

static batten_status_t
make_bspline(const recipe_t *recipe, const rows_t *rows, const double *weights,
             batten_curve_t **curve, batten_error_t *error)
{
    size_t count = recipe->knots.count;
    if (count && count != rows->count + recipe->degree + 1)
        return refuse(error, "--knots must have degree + 1 more numbers than there are points");
    double *knots = calloc(count + 1, sizeof *knots);
    if (!knots)
        return refuse(error, "out of memory");
    for (size_t i = 0; i < count; i++)
        knots[i] = recipe->knots.items[i].value;
    batten_status_t status = batten_curve_create((int)recipe->degree, rows->points, rows->count,
                                                 weights, count ? knots : NULL, curve, error);
    free(knots);
    return status;
}

static batten_status_t
make_curve(const recipe_t *recipe, rows_t *rows, batten_curve_t **curve, batten_error_t *error)
{
    const batten_point_t *points = rows->points;
    const double *weights = rows->columns->has[ROLE_WEIGHT] ? rows->weights : NULL;
    bool wraps = recipe->method >= METHOD_BSPLINE;
    bool lengthened = recipe->closed && !wraps && !returns_to_start(rows);
    if (lengthened) {
        rows->points[rows->count] = rows->points[0];
        rows->tangents[rows->count] = rows->tangents[0];
        rows->weights[rows->count++] = rows->weights[0];
    }
    size_t count = rows->count - (recipe->closed && wraps && returns_to_start(rows));

    switch (recipe->method) {
    case METHOD_LEAST_SQUARES:
        return batten_curve_approximate(
            points, count, recipe->tolerance > 0 ? recipe->tolerance : extent_of(rows) / 1000,
            recipe->corner_angle, curve, error);
    case METHOD_BEZIER:
        if (count < 2 || count > BATTEN_MAX_DEGREE + 1)
            return refuse(error, "a Bézier curve has from 2 to 65 points");
        return batten_curve_create((int)count - 1, points, count, weights, NULL, curve, error);
    case METHOD_BSPLINE:
    case METHOD_UNIFORM:
        if (recipe->method == METHOD_BSPLINE && !recipe->closed)
            return make_bspline(recipe, rows, weights, curve, error);
        return batten_curve_uniform((int)recipe->degree, points, count, weights, recipe->closed,
                                    curve, error);
    case METHOD_BETA_SPLINE:
        return batten_curve_beta_spline(points, count, recipe->bias, recipe->tension,
                                        recipe->closed, curve, error);
    case METHOD_CONIC:
        if (count != 3)
            return refuse(error, "a conic has 3 points: its start, its apex and its end");
        return batten_curve_conic(points[0], points[1], points[2], recipe->rho, curve, error);
    default:
        return pass_through(recipe, rows, lengthened, curve, error);
    }
}

/* The three columns from the role @x on, in mm. */
static batten_point_t
point_at(const columns_t *columns, size_t row, role_t x)
{
    return (batten_point_t){value_at(columns, row, x), value_at(columns, row, x + 1),
                            value_at(columns, row, x + 2)};
}

/* Takes the rows from @first that belong to one curve, and returns the one after them. */
static size_t
take_rows(rows_t *rows, size_t first)
{
    const columns_t *columns = rows->columns;
    size_t row = first, end = batten_table_rows(columns->table);
    for (; row < end && value_at(columns, row, ROLE_CURVE) == value_at(columns, first, ROLE_CURVE);
         row++) {
        rows->points[row - first] = point_at(columns, row, ROLE_X);
        rows->tangents[row - first] = point_at(columns, row, ROLE_DX);
        rows->parameters[row - first] = value_at(columns, row, ROLE_T);
        rows->weights[row - first] = value_at(columns, row, ROLE_WEIGHT);
    }
    rows->count = row - first;
    return row;
}

static int
add_curves(const call_t *call, const recipe_t *recipe, rows_t *rows, batten_document_t *document)
{
    for (size_t row = 0; row < batten_table_rows(rows->columns->table);) {
        batten_curve_t *curve = NULL;
        batten_error_t error;
        row = take_rows(rows, row);
        batten_status_t status = make_curve(recipe, rows, &curve, &error);
        if (status == BATTEN_OK) {
            double gap = distance_between(batten_curve_point(curve, -INFINITY),
                                          batten_curve_point(curve, INFINITY));
            status = batten_document_add_contour(document, (const batten_curve_t *const *)&curve, 1,
                                                 gap <= 1e-12 * extent_of(rows), &error);
        }
        batten_curve_destroy(curve);
        if (status != BATTEN_OK && rows->columns->has[ROLE_CURVE])
            return fail("%s: curve %g: %s", call->inputs[0],
                        value_at(rows->columns, row - 1, ROLE_CURVE), error.message);
        if (status != BATTEN_OK)
            return fail("%s: %s", call->inputs[0], error.message);
    }
    return EXIT_DONE;
}

/* A bare tolerance is in the table's unit. So are the end tangents, and they are converted unless
 * the parameter is a length too. */
static void
convert_lengths(const call_t *call, const columns_t *columns, recipe_t *recipe)
{
    const char *tolerance = call_value(call, "tolerance");
    if (tolerance && !has_unit(tolerance))
        recipe->tolerance *= columns->unit;
    bool is_timed = columns->has[ROLE_T] && !recipe->has_step;
    double factor = is_timed || recipe->step == BATTEN_STEP_UNIFORM ? columns->unit
                    : recipe->step == BATTEN_STEP_CENTRIPETAL       ? sqrt(columns->unit)
                                                                    : 1;
    for (batten_point_t *t = recipe->tangents; t < recipe->tangents + 2; t++)
        *t = (batten_point_t){factor * t->x, factor * t->y, factor * t->z};
}

static int
warn_of_idle_columns(const call_t *call, const columns_t *columns, int method)
{
    bool takes_weights = method >= METHOD_BEZIER && method <= METHOD_UNIFORM;
    if (columns->has[ROLE_WEIGHT] && !takes_weights)
        return warn(call, "the method %s has no use for the column w", method_names[method]);
    return EXIT_DONE;
}

static int
fit_table(const call_t *call, recipe_t *recipe, const batten_table_t *table,
          batten_document_t *document)
{
    columns_t columns;
    int status = find_columns(call, table, &columns);
    if (status == EXIT_DONE)
        status = warn_of_idle_columns(call, &columns, recipe->method);
    if (status != EXIT_DONE)
        return status;
    convert_lengths(call, &columns, recipe);
    size_t room = batten_table_rows(table) + 1;
    rows_t rows = {&columns,
                   0,
                   calloc(room, sizeof(batten_point_t)),
                   calloc(room, sizeof(batten_point_t)),
                   calloc(room, sizeof(double)),
                   calloc(room, sizeof(double))};
    if (rows.points && rows.tangents && rows.parameters && rows.weights)
        status = add_curves(call, recipe, &rows, document);
    else
        status = fail("out of memory");
    free(rows.points);
    free(rows.tangents);
    free(rows.parameters);
    free(rows.weights);
    return status;
}

static int
load_table(const call_t *call, batten_table_t **table)
{
    if (call->input_count != 1)
        return fail_usage(call, "fit takes one table of points, not %zu", call->input_count);
    const char *path = call->inputs[0];
    batten_error_t error;
    batten_status_t status = is_standard_stream(path)
                                 ? batten_table_read_descriptor(STDIN_FILENO, "standard input",
                                                                call->options, table, &error)
                                 : batten_table_read_file(path, call->options, table, &error);
    return status == BATTEN_OK ? EXIT_DONE : fail_with(&error);
}

static int
fit(const call_t *call, recipe_t *recipe, batten_document_t *document)
{
    const batten_format_info_t *format;
    const char *tolerance = call_value(call, "tolerance");
    if (parse_length(call, "tolerance", tolerance, document, &recipe->tolerance))
        return EXIT_USAGE;
    if (tolerance && !(recipe->tolerance > 0))
        return fail_usage(call, "--tolerance must be more than 0");

    batten_table_t *table = NULL;
    int status = check_output(call, &format);
    if (status == EXIT_DONE)
        status = load_table(call, &table);
    if (status == EXIT_DONE)
        status = fit_table(call, recipe, table, document);
    batten_table_destroy(table);
    if (status != EXIT_DONE)
        return status;
    return save_documents(call, (const batten_document_t *const *)&document, 1);
}

static int
run(const call_t *call)
{
    recipe_t recipe;
    batten_document_t *document = batten_document_create();
    int status = read_flags(call, &recipe);
    if (status == EXIT_DONE)
        status = document ? fit(call, &recipe, document) : fail("out of memory");
    batten_document_destroy(document);
    free(recipe.knots.items);
    return status;
}

static const flag_t flags[] = {
    OUTPUT_FLAG,
    {"method", "NAME", "one of those above (natural)", 0},
    {"parameters", "KIND", "chord (the default), centripetal or uniform", 0},
    {"closed", NULL, "return smoothly to the first point", 0},
    {"start-tangent", "X,Y[,Z]", "the derivative at the first point", 0},
    {"end-tangent", "X,Y[,Z]", "the derivative at the last point", 0},
    {"tolerance", "LENGTH", "fit by least squares, this near to every point", 0},
    {"corner-angle", "DEGREES", "least squares keeps turns sharper than this (40)", 0},
    {"degree", "N", "of a B-spline (3)", 0},
    {"knots", "T,...", "of a B-spline (clamped and uniform)", 0},
    {"bias", "NUMBER", "of a beta-spline (1)", 0},
    {"tension", "NUMBER", "of a beta-spline (0)", 0},
    {"rho", "NUMBER", "of a conic: ellipse below 0.5, hyperbola above", 0},
    {"columns", "LIST", "what each column is: x y z t dx dy dz w curve, or _", 0},
    {0},
};

const command_t fit_command = {
    .name = "fit",
    .summary = "a spline through or near a table of points",
    .usage = "batten fit POINTS -o OUT [--method NAME] [--parameters KIND]\n",
    .description =
        "POINTS has x, y and perhaps z on each row, as a spreadsheet or an aerofoil .dat file\n"
        "has them. They are in mm, unless the header or --unit says otherwise. The methods:\n"
        "\n"
        "  through the points   natural, clamped, periodic (C2 cubics); catmull-rom; hermite\n"
        "                       (with dx and dy); lagrange (one polynomial); four-point\n"
        "  near the points      least-squares\n"
        "  as control points    bezier, bspline, uniform, beta-spline, conic\n",
    .examples = "batten fit naca2412.dat -o wing.dxf\n"
                "batten fit outline.csv --closed --parameters centripetal -o outline.svg\n"
                "batten fit scan.txt --tolerance 0.05 -o scan.igs\n"
                "batten fit polygon.csv --method bspline --show control,comb -o spline.png\n",
    .flags = flags,
    .groups = "Input Output Size Effects Limits",
    .run = run,
};
