/* batten eval: measures along curves and across surfaces, as CSV. */
#include "cli/toolkit/csv.h"
#include "cli/toolkit/values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_SAMPLES = 11
};

typedef struct evaluation evaluation_t;

/* A kind of table, and the flag that asks for it. */
typedef struct {
    const char *flag;
    const char *header;
    batten_status_t (*print)(evaluation_t *work, const batten_contour_t *contour, size_t index);
} report_t;

struct evaluation {
    const report_t *report;
    FILE *stream;
    numbers_t chosen, at, uv;
    size_t samples;
    double spacing;
    batten_point_t target;
    int steady;

    size_t count;         /* of the curves or surfaces before this one */
    double length;        /* of the contour before this curve */
    batten_frame_t frame; /* the steady one at the end of the curve before */
    size_t rows, outside; /* printed, and left out for being outside a domain */
    bool is_too_many;
};

static double
dot(batten_point_t a, batten_point_t b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static batten_point_t
combine(batten_point_t a, double a_share, batten_point_t b, double b_share)
{
    return (batten_point_t){a.x * a_share + b.x * b_share, a.y * a_share + b.y * b_share,
                            a.z * a_share + b.z * b_share};
}

static void
print_point(FILE *stream, batten_point_t point)
{
    print_number(stream, ",", point.x);
    print_number(stream, ",", point.y);
    print_number(stream, ",", point.z);
}

static void
start_row(evaluation_t *work)
{
    if (work->rows++ == 0)
        fprintf(work->stream, "%s\n", work->report->header);
    fprintf(work->stream, "%zu", work->count);
}

static void
print_place(evaluation_t *work, const batten_curve_t *curve, double t)
{
    start_row(work);
    print_number(work->stream, ",", t);
    print_point(work->stream, batten_curve_point(curve, t));
}

/* Turns steady @frames about their tangents so that the first carries on from @before, whose normal
 * comes round the joint by the least rotation. */
static void
continue_frames(const batten_frame_t *before, batten_frame_t *frames, size_t count)
{
    double alignment = 1 + dot(before->tangent, frames[0].tangent);
    batten_point_t normal =
        combine(before->normal, 1, combine(before->tangent, 1, frames[0].tangent, 1),
                alignment > 1e-9 ? -dot(before->normal, frames[0].tangent) / alignment : 0);
    double cosine = dot(normal, frames[0].normal), sine = dot(normal, frames[0].binormal);
    for (size_t i = 0; i < count; i++) {
        normal = frames[i].normal;
        frames[i].normal = combine(normal, cosine, frames[i].binormal, sine);
        frames[i].binormal = combine(normal, -sine, frames[i].binormal, cosine);
    }
}

static void
print_measures(evaluation_t *work, const batten_curve_t *curve, double t, double length,
               const batten_frame_t *frame)
{
    batten_point_t derivatives[3];
    batten_curve_derivatives(curve, t, 2, derivatives);
    print_place(work, curve, t);
    print_number(work->stream, ",", length);
    const batten_point_t vectors[] = {derivatives[1], derivatives[2], frame->tangent, frame->normal,
                                      frame->binormal};
    for (size_t i = 0; i < COUNT(vectors); i++)
        print_point(work->stream, vectors[i]);
    print_number(work->stream, ",", frame->curvature);
    print_number(work->stream, ",", frame->torsion);
    fputc('\n', work->stream);
}

/* Prints the curve at @parameters 1 to @count, and frees them. There is room for one more each
 * side, for the ends of the curve. */
static batten_status_t
print_rows(evaluation_t *work, const batten_contour_t *contour, size_t index, double *parameters,
           size_t count)
{
    const batten_curve_t *curve = batten_contour_curve(contour, index);
    batten_frame_t *frames = calloc(work->steady ? count + 2 : 1, sizeof *frames);
    if (!frames) {
        free(parameters);
        return BATTEN_ERROR_MEMORY;
    }
    batten_curve_domain(curve, &parameters[0], &parameters[count + 1]);
    if (work->steady) {
        batten_curve_steady_frames(curve, parameters, count + 2, frames);
        if (index > 0 && is_chosen(&work->chosen, work->count - 1))
            continue_frames(&work->frame, frames, count + 2);
        work->frame = frames[count + 1];
    }

    double length = work->length;
    for (size_t i = 1; i <= count; i++) {
        double t = parameters[i], last = parameters[i - 1];
        length = t >= last ? length + batten_curve_length(curve, last, t)
                           : work->length + batten_curve_length(curve, parameters[0], t);
        batten_frame_t frame = work->steady ? frames[i] : batten_curve_frame(curve, t);
        print_measures(work, curve, t, length, &frame);
    }
    free(frames);
    free(parameters);
    return BATTEN_OK;
}

static number_t
sample_at(const evaluation_t *work, size_t index, double start, double end)
{
    double share = (double)index / (double)(work->samples - 1);
    return (number_t){.value = share == 1 ? end : start + (end - start) * share};
}

static batten_status_t
print_samples(evaluation_t *work, const batten_contour_t *contour, size_t index)
{
    const batten_curve_t *curve = batten_contour_curve(contour, index);
    size_t asked = work->at.count ? work->at.count : work->samples, count = 0;
    double start, end, *parameters = calloc(asked + 2, sizeof *parameters);
    if (!parameters)
        return BATTEN_ERROR_MEMORY;
    batten_curve_domain(curve, &start, &end);
    for (size_t i = 0; i < asked; i++) {
        double t = parameter_on(curve, work->at.count ? work->at.items[i]
                                                      : sample_at(work, i, start, end));
        if (t >= start - 1e-12 * (end - start) && t <= end + 1e-12 * (end - start))
            parameters[++count] = t;
    }
    work->outside += asked - count;
    return print_rows(work, contour, index, parameters, count);
}

/* The steps run on from one curve of a contour to the next. One that falls on a joint, to within
 * rounding, belongs to the curve before it. */
static batten_status_t
print_spaced(evaluation_t *work, const batten_contour_t *contour, size_t index)
{
    const batten_curve_t *curve = batten_contour_curve(contour, index);
    double end = work->length + batten_curve_length(curve, -INFINITY, INFINITY);
    double first = index ? floor(work->length / work->spacing * (1 + 1e-11)) + 1 : 0;
    double last = floor(end / work->spacing * (1 + 1e-11));
    work->is_too_many = !(last - first + (double)work->rows < MAX_ASKED);
    if (work->is_too_many)
        return BATTEN_ERROR_LIMIT;

    size_t count = (size_t)(last - first + 1);
    double *parameters = calloc(count + 2, sizeof *parameters);
    for (size_t i = 0; parameters && i < count; i++)
        parameters[i + 1] = (first + (double)i) * work->spacing - work->length;
    if (parameters &&
        batten_curve_locate(curve, parameters + 1, count, parameters + 1, NULL) == BATTEN_OK)
        return print_rows(work, contour, index, parameters, count);
    free(parameters);
    return BATTEN_ERROR_MEMORY;
}

static batten_status_t
print_nearest(evaluation_t *work, const batten_contour_t *contour, size_t index)
{
    const batten_curve_t *curve = batten_contour_curve(contour, index);
    double t = batten_curve_nearest(curve, work->target);
    print_place(work, curve, t);
    print_number(work->stream, ",", distance_between(batten_curve_point(curve, t), work->target));
    fputc('\n', work->stream);
    return BATTEN_OK;
}

static batten_status_t
print_joints(evaluation_t *work, const batten_contour_t *contour, size_t index)
{
    const batten_curve_t *curve = batten_contour_curve(contour, index);
    double t, end;
    batten_curve_domain(curve, &t, &end);
    for (size_t i = 0; i < batten_curve_count(curve); i++) {
        double knot = batten_curve_knot(curve, i);
        if (knot <= t || knot >= end)
            continue;
        t = knot;
        print_place(work, curve, t);
        fprintf(work->stream, ",%s\n", batten_continuity_name(batten_curve_continuity(curve, t)));
    }
    size_t next = (index + 1) % batten_contour_count(contour);
    if (next > 0 || batten_contour_is_closed(contour)) {
        batten_continuity_t joint =
            batten_joint_continuity(curve, batten_contour_curve(contour, next));
        print_place(work, curve, end);
        fprintf(work->stream, ",%s\n", batten_continuity_name(joint));
    }
    return BATTEN_OK;
}

static batten_status_t
print_hull(evaluation_t *work, const batten_contour_t *contour, size_t index)
{
    const batten_curve_t *curve = batten_contour_curve(contour, index);
    size_t count = 0;
    batten_point_t *corners = calloc(batten_curve_count(curve), sizeof *corners);
    if (!corners)
        return BATTEN_ERROR_MEMORY;
    batten_status_t status = batten_curve_hull(curve, corners, &count, NULL);
    for (size_t i = 0; i < count; i++) {
        start_row(work);
        print_point(work->stream, corners[i]);
        fputc('\n', work->stream);
    }
    free(corners);
    return status;
}

static batten_status_t
visit_contour(void *closure, const batten_contour_t *contour)
{
    evaluation_t *work = closure;
    size_t count = batten_contour_count(contour);
    work->length = 0;
    for (size_t i = 0; i < count; i++, work->count++) {
        const batten_curve_t *curve = batten_contour_curve(contour, i);
        batten_status_t status = BATTEN_OK;
        if (is_chosen(&work->chosen, work->count))
            status = work->report->print(work, contour, i);
        if (status != BATTEN_OK)
            return status;
        if (i + 1 < count)
            work->length += batten_curve_length(curve, -INFINITY, INFINITY);
    }
    return BATTEN_OK;
}

static void
print_surface_point(evaluation_t *work, const batten_surface_t *surface, const number_t uv[2])
{
    double at[2];
    for (int d = BATTEN_U; d <= BATTEN_V; d++) {
        double start, end;
        batten_surface_domain(surface, d, &start, &end);
        at[d] = uv[d].is_percentage ? start + (end - start) * uv[d].value / 100 : uv[d].value;
        if (at[d] < start - 1e-12 * (end - start) || at[d] > end + 1e-12 * (end - start)) {
            work->outside++;
            return;
        }
    }
    batten_point_t partials[2];
    start_row(work);
    print_number(work->stream, ",", at[BATTEN_U]);
    print_number(work->stream, ",", at[BATTEN_V]);
    print_point(work->stream, batten_surface_point(surface, at[BATTEN_U], at[BATTEN_V], partials));
    print_point(work->stream, partials[BATTEN_U]);
    print_point(work->stream, partials[BATTEN_V]);
    print_point(work->stream, batten_surface_normal(surface, at[BATTEN_U], at[BATTEN_V]));
    fputc('\n', work->stream);
}

static batten_status_t
visit_surface(void *closure, const batten_surface_t *surface)
{
    evaluation_t *work = closure;
    for (size_t i = 0; i + 1 < work->uv.count; i += 2)
        print_surface_point(work, surface, &work->uv.items[i]);
    for (size_t j = 0; !work->uv.count && j < work->samples; j++) {
        for (size_t i = 0; i < work->samples; i++) {
            number_t uv[2] = {sample_at(work, i, 0, 100), sample_at(work, j, 0, 100)};
            uv[0].is_percentage = uv[1].is_percentage = true;
            print_surface_point(work, surface, uv);
        }
    }
    work->count++;
    return BATTEN_OK;
}

#define MEASURES "curve,t,x,y,z,s,dx,dy,dz,ddx,ddy,ddz,tx,ty,tz,nx,ny,nz,bx,by,bz,curvature,torsion"
#define SURFACE_MEASURES "surface,u,v,x,y,z,xu,yu,zu,xv,yv,zv,nx,ny,nz"

/* The first is the default. Those without a function are of surfaces. */
static const report_t reports[] = {
    {"samples", MEASURES, print_samples},
    {"at", MEASURES, print_samples},
    {"spacing", MEASURES, print_spaced},
    {"nearest", "curve,t,x,y,z,distance", print_nearest},
    {"joints", "curve,t,x,y,z,continuity", print_joints},
    {"hull", "curve,x,y,z", print_hull},
    {"uv", SURFACE_MEASURES, NULL},
    {"grid", SURFACE_MEASURES, NULL},
};

static int
choose_report(const call_t *call, evaluation_t *work)
{
    for (size_t i = 0; i < COUNT(reports); i++) {
        if (!call_value(call, reports[i].flag))
            continue;
        if (work->report)
            return fail_usage(call, "--%s and --%s cannot be used together", work->report->flag,
                              reports[i].flag);
        work->report = &reports[i];
    }
    if (!work->report)
        work->report = &reports[0];
    return EXIT_DONE;
}

static int
read_flags(const call_t *call, evaluation_t *work)
{
    static const char *const kinds[] = {"frenet", "steady", NULL};
    if (choose_report(call, work) ||
        parse_numbers(call, "curve", call_value(call, "curve"), 1, MAX_ASKED, &work->chosen) ||
        parse_parameters(call, "at", call_value(call, "at"), 1, MAX_ASKED, &work->at) ||
        parse_parameters(call, "uv", call_value(call, "uv"), 2, MAX_ASKED, &work->uv) ||
        parse_count(call, "samples", call_value(call, "samples"), 2, MAX_ASKED, &work->samples) ||
        parse_count(call, "grid", call_value(call, "grid"), 2, 10000, &work->samples) ||
        parse_point(call, "nearest", call_value(call, "nearest"), &work->target) ||
        parse_choice(call, "frames", call_value(call, "frames"), kinds, &work->steady))
        return EXIT_USAGE;
    if (work->uv.count % 2)
        return fail_usage(call, "--uv takes pairs of numbers");
    const char *flag = work->report->flag;
    if (call_value(call, "frames") && !strstr("samples at spacing", flag))
        return warn(call, "--frames has no effect with --%s", flag);
    if (call_value(call, "curve") && strstr("uv grid", flag))
        return warn(call, "--curve has no effect with --%s", flag);
    return EXIT_DONE;
}

static int
print_table(const call_t *call, const batten_document_t *document, evaluation_t *work)
{
    batten_error_t error;
    batten_status_t status =
        work->report->print ? batten_document_visit(document, visit_contour, work, &error)
                            : batten_document_visit_surfaces(document, visit_surface, work, &error);
    const char *name = call->inputs[0];
    if (work->is_too_many)
        return fail("%s: that spacing makes more than %d rows", name, MAX_ASKED);
    if (status != BATTEN_OK)
        return fail_with(&error);
    if (!work->report->print && work->count == 0)
        return fail("%s: there are no surfaces", name);
    if (work->report->print && check_chosen(call, &work->chosen, work->count))
        return EXIT_FAILED;

    if (work->outside && work->rows == 0)
        return fail("%s: a parameter is outside the domain; 0%% to 100%% runs over any", name);
    if (work->outside)
        return warn(call, "%zu rows were left out, whose parameters are outside the domain",
                    work->outside);
    if (work->rows == 0)
        fprintf(work->stream, "%s\n", work->report->header);
    return EXIT_DONE;
}

static int
evaluate(const call_t *call, const batten_document_t *document, evaluation_t *work)
{
    int status =
        parse_length(call, "spacing", call_value(call, "spacing"), document, &work->spacing);
    if (status == EXIT_DONE && !(work->spacing > 0))
        status = fail_usage(call, "--spacing must be more than 0");
    if (status == EXIT_DONE)
        status = open_table(call, &work->stream);
    if (status != EXIT_DONE)
        return status;
    return close_table(call, work->stream, print_table(call, document, work));
}

static int
run(const call_t *call)
{
    evaluation_t work = {.samples = DEFAULT_SAMPLES, .spacing = 1};
    batten_document_t *document = NULL;
    int status = read_flags(call, &work);
    if (status == EXIT_DONE)
        status = load_input(call, &document);
    if (status == EXIT_DONE)
        status = evaluate(call, document, &work);
    batten_document_destroy(document);
    free(work.chosen.items);
    free(work.at.items);
    free(work.uv.items);
    return status;
}

static const flag_t flags[] = {
    {"at", "T,...", "at these parameters; 50% is the middle of the domain", 0},
    {"samples", "N", "at N even steps of each curve's parameter (11)", 0},
    {"spacing", "LENGTH", "at equal distances along each contour", 0},
    {"frames", "KIND", "frenet, or steady for rotation-minimising frames", 0},
    {"nearest", "X,Y[,Z]", "each curve's nearest point, and its distance", 0},
    {"joints", NULL, "the continuity of each joint: C0, G1, C1, G2 or C2", 0},
    {"hull", NULL, "the corners of each control polygon's convex hull", 0},
    {"curve", "N,...", "only these curves, counting from 0", 0},
    {"uv", "U,V,...", "each surface at these pairs of parameters", 0},
    {"grid", "N", "each surface at N by N even steps", 0},
    OUTPUT_FLAG,
    {0},
};

const command_t eval_command = {
    .name = "eval",
    .summary = "points, derivatives, curvature and frames along curves, as CSV",
    .usage = "batten eval IN [--at T,... | --samples N | --spacing LENGTH] [-o OUT.csv]\n",
    .description =
        "Each row has the curve's number, the parameter t, the point, the length s along\n"
        "the contour, two derivatives, the unit tangent, normal and binormal, the curvature\n"
        "and the torsion. Numbers and coordinates are those of `batten convert -o OUT.json`.\n",
    .examples = "batten eval wing.igs --at 0,50%,100%\n"
                "batten eval track.svg --spacing 5mm --frames steady -o poses.csv\n"
                "batten eval logo.svg --joints\n"
                "batten eval hull.igs --grid 20\n",
    .flags = flags,
    .groups = "Input Limits",
    .run = run,
};
