/* batten edit: changes to the curves of a document, in the order of their flags. */
#include "cli/toolkit/steps.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What lengths are measured by. Those of a document are of its first page. */
typedef struct {
    const batten_document_t *document;
    const page_t *page;
} ruler_t;

static int
measure(const call_t *call, const char *flag, const char *text, ruler_t ruler, double *length)
{
    double mm = 1;
    if (parse_length(call, flag, text, ruler.document, length) ||
        parse_length(call, flag, "1mm", ruler.document, &mm))
        return EXIT_USAGE;
    if (text && has_unit(text) && ruler.page->index > 0)
        *length /= mm * ruler.page->unit;
    return EXIT_DONE;
}

static int
parse_end_lengths(const call_t *call, const setting_t *setting, ruler_t ruler, double lengths[2])
{
    char first[64];
    const char *comma = strchr(setting->value, ',');
    snprintf(first, sizeof first, "%.*s", (int)strcspn(setting->value, ","), setting->value);
    if (measure(call, setting->name, first, ruler, &lengths[0]) ||
        measure(call, setting->name, comma ? comma + 1 : first, ruler, &lengths[1]))
        return EXIT_USAGE;
    if (lengths[0] < 0 || lengths[1] < 0)
        return fail_usage(call, "--%s takes no negative length; --trim shortens a curve",
                          setting->name);
    return EXIT_DONE;
}

static int
parse_value(const call_t *call, const setting_t *setting, value_kind_t kind, ruler_t ruler,
            step_t *step)
{
    static const char *const continuities[] = {"C0", "G1", "C1", "G2", "C2", NULL};
    const char *flag = setting->name, *text = setting->value;
    switch (kind) {
    case TAKES_PARAMETERS:
        return parse_parameters(call, flag, text, 1, MAX_ASKED, &step->numbers);
    case TAKES_RANGE:
        return parse_parameters(call, flag, text, 2, 2, &step->numbers);
    case TAKES_COUNT:
        return parse_count(call, flag, text, 0, BATTEN_MAX_DEGREE, &step->count);
    case TAKES_DOMAIN:
        return parse_numbers(call, flag, strcmp(text, "length") != 0 ? text : NULL, 2, 2,
                             &step->numbers);
    case TAKES_CONTINUITY:
        return parse_choice(call, flag, text, continuities, &step->choice);
    case TAKES_LENGTH:
        return measure(call, flag, text, ruler, &step->lengths[0]);
    case TAKES_LENGTHS:
        return parse_end_lengths(call, setting, ruler, step->lengths);
    default:
        return EXIT_DONE;
    }
}

/* Without --tolerance it is 0.01 mm, or less for a drawing so small that this would show. */
static int
read_settings(const call_t *call, ruler_t ruler, double size, step_t *step)
{
    if (measure(call, "tolerance", "0.01mm", ruler, &step->tolerance))
        return EXIT_USAGE;
    if (size > 0)
        step->tolerance = fmin(step->tolerance, size / 10000);
    if (measure(call, "tolerance", call_value(call, "tolerance"), ruler, &step->tolerance))
        return EXIT_USAGE;
    if (!(step->tolerance > 0))
        return fail_usage(call, "--tolerance must be more than 0");
    step->gap = step->tolerance;
    step->straight = call_value(call, "straight");
    if (measure(call, "gap", call_value(call, "gap"), ruler, &step->gap))
        return EXIT_USAGE;
    return parse_corner_angle(call, &step->corner_angle);
}

static int
report_step(const call_t *call, const char *flag, const step_t *step, batten_status_t status)
{
    const char *name = call->inputs[0];
    if (status == BATTEN_ERROR_MEMORY)
        return fail("%s: out of memory", name);
    if (status != BATTEN_OK)
        return fail("%s: --%s, curve %zu: %s", name, flag, step->curve, step->error.message);
    if (step->vanished &&
        warn(call, "--%s left nothing of a contour that is too small for it (%zu in all)", flag,
             step->vanished))
        return EXIT_FAILED;
    if (step->uncompensated)
        return warn(call,
                    "--%s left an open contour where it was (%zu in all); `batten convert --join` "
                    "closes outlines",
                    flag, step->uncompensated);
    return EXIT_DONE;
}

/* Pages are edited apart, and a step is reported once for them all. */
static int
take_on_each_page(const call_t *call, const setting_t *setting, const batten_document_t *document,
                  const drawing_t *drawing)
{
    const action_t *action = find_action(setting->name);
    step_t step = {0};
    batten_status_t outcome = BATTEN_OK;
    int status = EXIT_DONE;
    page_t *page = drawing->pages ? drawing->pages : &(page_t){0};
    for (; page && status == EXIT_DONE && !outcome; page = page->next) {
        ruler_t ruler = {document, page};
        status = read_settings(call, ruler, drawing->size, &step);
        if (status == EXIT_DONE && action)
            status = parse_value(call, setting, action->takes, ruler, &step);
        if (status == EXIT_DONE && action)
            outcome = take_step(action, &step, &page->chains);
        free(step.numbers.items);
        step.numbers = (numbers_t){0};
    }
    return status == EXIT_DONE ? report_step(call, setting->name, &step, outcome) : status;
}

static int
edit(const call_t *call, const numbers_t *chosen, batten_document_t *document)
{
    batten_error_t error;
    drawing_t drawing = {.chosen = chosen};
    int status = drawing_load(&drawing, document, &error) ? fail_with(&error) : EXIT_DONE;
    if (status == EXIT_DONE)
        status = check_chosen(call, chosen, drawing.curve_count);
    for (size_t i = 0; i < call->setting_count && status == EXIT_DONE; i++)
        status = take_on_each_page(call, &call->settings[i], document, &drawing);
    if (status == EXIT_DONE && drawing_store(&drawing, document, &error))
        status = fail_with(&error);
    drawing_release(&drawing);
    if (status != EXIT_DONE)
        return status;
    forget_source(call->sources, call->inputs[0]); /* which may be edited in place */
    return save_documents(call, (const batten_document_t *const *)&document, 1);
}

static int
run(const call_t *call)
{
    const batten_format_info_t *format;
    batten_document_t *document = NULL;
    numbers_t chosen = {0};
    int status = find_output_format(call, &format);
    if (status == EXIT_DONE)
        status = parse_numbers(call, "curve", call_value(call, "curve"), 1, MAX_ASKED, &chosen);
    if (status == EXIT_DONE)
        status = warn_unless_given(call, "gap", "join") |
                 warn_unless_given(call, "straight", "extend") |
                 warn_unless_given(call, "corner-angle", "simplify");
    if (status == EXIT_DONE)
        status = load_input(call, &document);
    if (status == EXIT_DONE)
        status = edit(call, &chosen, document);
    batten_document_destroy(document);
    free(chosen.items);
    return status;
}

static const flag_t flags[] = {
    OUTPUT_FLAG,
    {"insert-knot", "T,...", "insert knots", 0},
    {"remove-knot", "T,...", "remove knots, if that stays within the tolerance", 0},
    {"remove-knots", NULL, "remove all the knots that the tolerance allows", 0},
    {"refine", "N", "halve every span, N times", 0},
    {"elevate", "N", "raise the degree by N", 0},
    {"reduce", "N", "lower the degree by N, within the tolerance", 0},
    {"degree", "N", "raise or lower the degree to N", 0},
    {"split", "T,...", "cut each curve at these parameters, in order", 0},
    {"trim", "FROM,TO", "keep the part between two parameters", 0},
    {"reverse", NULL, "run the other way", 0},
    {"reparametrize", "FROM,TO", "give each curve this domain; or `length`, for unit speed", 0},
    {"extend", "LENGTH[,LENGTH]", "carry open contours on at both ends", 0},
    {"straight", NULL, "extend along the tangents", 0},
    {"bezier", NULL, "cut into Bézier pieces", 0},
    {"join", "CONTINUITY", "make one curve of those that follow on: C0 G1 C1 G2 C2", 0},
    {"gap", "LENGTH", "how far apart ends may be to join (the tolerance)", 0},
    {"simplify", NULL, "fit few spans to each contour, within the tolerance", 0},
    {"corner-angle", "DEGREES", "simplifying keeps turns sharper than this (40)", 0},
    {"offset", "LENGTH", "move closed contours outwards, open ones to their left", 0},
    {"kerf", "WIDTH", "allow for a cut this wide: outlines grow, holes shrink", 0},
    {"tolerance", "LENGTH", "how far a curve may move (0.01mm)", 0},
    {"curve", "N,...", "only the contours with these curves, counting from 0", 0},
    {0},
};

const command_t edit_command = {
    .name = "edit",
    .summary = "insert knots, refine, elevate, split, join, simplify, offset",
    .usage = "batten edit IN -o OUT STEP...\n",
    .description =
        "The steps are taken in the order given, on every curve unless --curve says which.\n"
        "A parameter may be a percentage of the domain. Styles and layers are kept.\n",
    .examples = "batten edit curve.xml --insert-knot 0.3 --elevate 1 -o finer.xml\n"
                "batten edit curve.xml --refine 2 --show control -o refined.png\n"
                "batten edit traced.dxf --simplify --tolerance 0.05mm -o smooth.dxf\n"
                "batten edit pieces.json --join C2 -o one.igs\n"
                "batten edit part.svg --kerf 0.2mm -o cut.dxf\n",
    .flags = flags,
    .groups = "Input Output Effects",
    .run = run,
};
