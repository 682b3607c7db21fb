/* batten basis: the basis functions of a curve or of a list of knots, as a plot or a table. */
#include "cli/toolkit/csv.h"
#include "cli/toolkit/plot.h"
#include "cli/toolkit/values.h"

#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_SAMPLES = 101
};

typedef struct {
    numbers_t chosen, knots, at;
    size_t degree, samples;
    size_t count; /* of the curves that have been passed */
    batten_curve_t *curve;
} request_t;

/* Unless one is chosen, it is the first curve that is more than a polyline, or else the first. */
static bool
is_wanted(const request_t *request, const batten_curve_t *curve)
{
    if (request->chosen.count)
        return is_chosen(&request->chosen, request->count);
    return !request->curve ||
           (batten_curve_degree(request->curve) == 1 && batten_curve_degree(curve) > 1);
}

static batten_status_t
pick_curve(void *closure, const batten_contour_t *contour)
{
    request_t *request = closure;
    for (size_t i = 0; i < batten_contour_count(contour); i++, request->count++) {
        const batten_curve_t *curve = batten_contour_curve(contour, i);
        if (!is_wanted(request, curve))
            continue;
        batten_curve_destroy(request->curve);
        request->curve = batten_curve_copy(curve);
        if (!request->curve)
            return BATTEN_ERROR_MEMORY;
    }
    return BATTEN_OK;
}

static int
take_from_input(const call_t *call, request_t *request)
{
    batten_document_t *document = NULL;
    batten_error_t error;
    int status = load_input(call, &document);
    if (status == EXIT_DONE && batten_document_visit(document, pick_curve, request, &error))
        status = fail_with(&error);
    batten_document_destroy(document);
    return status == EXIT_DONE ? check_chosen(call, &request->chosen, request->count) : status;
}

/* Without knots the functions are Bernstein's polynomials. */
static int
take_from_knots(const call_t *call, request_t *request)
{
    size_t order = request->degree + 1, given = request->knots.count;
    if (given && given < 2 * order)
        return fail_usage(call, "degree %zu needs at least %zu knots, not %zu", request->degree,
                          2 * order, given);
    size_t count = given ? given - order : order;
    batten_point_t *points = calloc(count, sizeof *points);
    double *knots = calloc(count + order, sizeof *knots);
    for (size_t i = 0; knots && i < given; i++)
        knots[i] = request->knots.items[i].value;

    batten_error_t error = {BATTEN_ERROR_MEMORY, "out of memory"};
    if (points && knots)
        batten_curve_create((int)request->degree, points, count, NULL, given ? knots : NULL,
                            &request->curve, &error);
    free(points);
    free(knots);
    return request->curve ? EXIT_DONE : fail_with(&error);
}

static int
write_table(const call_t *call, const request_t *request)
{
    FILE *stream;
    if (open_table(call, &stream))
        return EXIT_FAILED;
    size_t count = batten_curve_count(request->curve);
    fputc('t', stream);
    for (size_t i = 0; i < count; i++)
        fprintf(stream, ",N%zu", i);
    fputc('\n', stream);

    double start, end;
    find_basis_range(request->curve, &start, &end);
    for (size_t row = 0; row < (request->at.count ? request->at.count : request->samples); row++) {
        double share = (double)row / (double)(request->samples - 1);
        double t = request->at.count ? parameter_on(request->curve, request->at.items[row])
                                     : (1 - share) * start + share * end;
        print_number(stream, "", t);
        for (size_t i = 0; i < count; i++)
            print_number(stream, ",",
                         t < start || t > end ? 0
                                              : batten_curve_basis_function(request->curve, i, t));
        fputc('\n', stream);
    }
    return close_table(call, stream, EXIT_DONE);
}

static int
write_plot(const call_t *call, const batten_curve_t *curve)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return fail("out of memory");
    plot_basis(stream, curve);
    bool damaged = ferror(stream);

    batten_document_t *plot = NULL;
    batten_error_t error = {BATTEN_ERROR_MEMORY, "out of memory"};
    if (fclose(stream) == 0 && !damaged && text &&
        batten_options_set(call->options, "from", "svg", &error) == BATTEN_OK)
        batten_document_read_memory(text, size, "the plot", call->options, &plot, &error);
    free(text);
    int status =
        plot ? save_documents(call, (const batten_document_t *const *)&plot, 1) : fail_with(&error);
    batten_document_destroy(plot);
    return status;
}

static int
read_flags(const call_t *call, request_t *request)
{
    if (parse_numbers(call, "curve", call_value(call, "curve"), 1, 1, &request->chosen) ||
        parse_numbers(call, "knots", call_value(call, "knots"), 4, MAX_ASKED, &request->knots) ||
        parse_parameters(call, "at", call_value(call, "at"), 1, MAX_ASKED, &request->at) ||
        parse_count(call, "degree", call_value(call, "degree"), 1, BATTEN_MAX_DEGREE,
                    &request->degree) ||
        parse_count(call, "samples", call_value(call, "samples"), 2, MAX_ASKED, &request->samples))
        return EXIT_USAGE;
    if ((call_value(call, "degree") || call_value(call, "knots")) == (call->input_count > 0))
        return fail_usage(call, "give either an input, or --degree and perhaps --knots");
    if (call_value(call, "curve") && call->input_count == 0)
        return warn(call, "--curve has no effect without an input");
    if (call_value(call, "at") && call_value(call, "samples"))
        return warn(call, "--samples has no effect with --at");
    return EXIT_DONE;
}

static int
show_basis(const call_t *call, request_t *request)
{
    const batten_format_info_t *format = NULL;
    bool wants_values = call_value(call, "at") || call_value(call, "samples");
    int status = read_flags(call, request);
    if (status == EXIT_DONE && (call_value(call, "output") || !wants_values))
        status = find_output_format(call, &format);
    bool is_table = !format || strcmp(format->name, "csv") == 0;
    if (status == EXIT_DONE && wants_values && !is_table)
        status = fail_usage(call, "--at and --samples make a table, so the output must be CSV");
    if (status == EXIT_DONE)
        status =
            call->input_count ? take_from_input(call, request) : take_from_knots(call, request);
    if (status != EXIT_DONE)
        return status;
    return is_table ? write_table(call, request) : write_plot(call, request->curve);
}

static int
run(const call_t *call)
{
    request_t request = {.degree = 3, .samples = DEFAULT_SAMPLES};
    int status = show_basis(call, &request);
    batten_curve_destroy(request.curve);
    free(request.chosen.items);
    free(request.knots.items);
    free(request.at.items);
    return status;
}

static const flag_t flags[] = {
    OUTPUT_FLAG,
    {"curve", "N", "which curve of the input, counting from 0 (the first that bends)", 0},
    {"degree", "N", "in place of an input (3)", 0},
    {"knots", "T,...", "in place of an input (those of a Bézier curve)", 0},
    {"at", "T,...", "print the values at these parameters, as CSV", 0},
    {"samples", "N", "print the values at N even steps, as CSV", 0},
    {0},
};

const command_t basis_command = {
    .name = "basis",
    .summary = "plot a curve's basis functions",
    .usage = "batten basis IN -o OUT\n"
             "batten basis --degree N [--knots T,...] -o OUT\n",
    .description =
        "Under the axis there is a triangle for each knot. Where the knots reach past the\n"
        "curve's domain, that is shaded. CSV output is a table of the values.\n",
    .examples = "batten basis curve.xml -o basis.svg\n"
                "batten basis --degree 3 --knots 0,0,0,0,1,2,2,3,3,3,3 -o basis.pdf\n"
                "batten basis --degree 2 --knots 0,1,2,3,4,5 --at 1.5\n",
    .flags = flags,
    .groups = "Output Size",
    .run = run,
};
