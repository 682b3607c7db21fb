#include "cli/batch.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char **paths;
    size_t count;
    char *text; /* of --files-from, which the paths point into */
} inputs_t;

/* Names end in a newline or, as find -print0 writes them, in a NUL. */
static void
split_names(char *text, size_t size, inputs_t *inputs)
{
    const char *separators = memchr(text, '\0', size) ? "" : "\r\n";
    char *end = text + size;
    if (strncmp(text, "\xef\xbb\xbf", 3) == 0)
        text += 3;
    while (text < end) {
        size_t length = strcspn(text, separators);
        text[length] = '\0';
        if (length > 0)
            inputs->paths[inputs->count++] = text;
        text += length + 1;
    }
}

static int
list_inputs(const call_t *call, inputs_t *inputs)
{
    const char *list = call_value(call, "files-from");
    size_t size = 0;
    batten_error_t error;
    if (list && load_bytes(list, &inputs->text, &size, &error))
        return fail_with(&error);
    if (list && note_source(call->sources, list))
        return fail("out of memory");

    inputs->paths = calloc(call->input_count + size / 2 + 1, sizeof *inputs->paths);
    if (!inputs->paths)
        return fail("out of memory");
    while (inputs->count < call->input_count) {
        inputs->paths[inputs->count] = call->inputs[inputs->count];
        inputs->count++;
    }
    if (inputs->text)
        split_names(inputs->text, size, inputs);
    if (inputs->count == 0 && !(list && call_value(call, "out-dir")))
        return fail_usage(call, "name a file to convert");
    return EXIT_DONE;
}

static int
check_single_output(const call_t *call)
{
    if (call_value(call, "report") || call_value(call, "jobs"))
        return fail_usage(call, "--report and --jobs are for batches, which need --out-dir");
    const batten_format_info_t *format;
    return check_output(call, &format);
}

/* Every input is read, so that each bad one is named, but a document is written only whole. */
static int
convert_together(const call_t *call, inputs_t *inputs)
{
    int status = check_single_output(call);
    if (status != EXIT_DONE ||
        (call_value(call, "skip-existing") && output_exists(call_value(call, "output"))))
        return status;
    batten_document_t **documents = calloc(inputs->count + 1, sizeof(void *));
    if (!documents)
        return fail("out of memory");

    for (size_t i = 0; i < inputs->count; i++) {
        batten_error_t error;
        if (load_document(call, inputs->paths[i], &documents[i], &error))
            status = fail_with(&error);
    }
    if (status == EXIT_DONE)
        status = save_documents(call, (const batten_document_t *const *)documents, inputs->count);
    for (size_t i = 0; i < inputs->count; i++)
        batten_document_destroy(documents[i]);
    free(documents);
    return status;
}

static int
run_convert(const call_t *call)
{
    if (call_value(call, "output") && call_value(call, "out-dir"))
        return fail_usage(call, "give -o or --out-dir, not both");
    inputs_t inputs = {0};
    int status = list_inputs(call, &inputs);
    if (status == EXIT_DONE)
        status = call_value(call, "out-dir") ? run_batch(call, inputs.paths, inputs.count)
                                             : convert_together(call, &inputs);
    free(inputs.paths);
    free(inputs.text);
    return status;
}

static const flag_t flags[] = {
    OUTPUT_FLAG,
    {"out-dir", "DIR", "a batch: write one output for each input, here", 0},
    {"files-from", "FILE", "take inputs from a list, one on each line", 0},
    {"jobs", "N", "files of a batch to convert at once (one for each processor)", 'j'},
    {"skip-existing", NULL, "leave outputs that are there already", 0},
    {"report", "FILE", "record what became of each file of a batch, as JSON Lines", 0},
    {0},
};

const command_t convert_command = {
    .name = "convert",
    .summary = "turn any format into any other",
    .usage = "batten convert IN... -o OUT [OPTION...]\n"
             "batten convert IN... --out-dir DIR -f FORMAT [OPTION...]\n",
    .description = "Reads SVG, IGES, STEP, DXF, batten XML, spline JSON and curve sets. With no\n"
                   "options a drawing keeps its true size. Several inputs make several pages, or\n"
                   "numbered files. Lengths take units: 10mm, 2in, 300px.\n",
    .examples = "batten convert part.igs -o part.pdf\n"
                "batten convert part.step -o sheet.pdf --views front,top,right,iso --page A3\n"
                "batten convert part.step -o cut.svg --section y=0\n"
                "batten convert logo.svg -o logo.png --width 1024\n"
                "batten convert plan.dxf -o plan.pdf --page A3 --landscape --scale 1:50\n"
                "batten convert pattern.svg -o sheets.pdf --page A4 --tile\n"
                "batten convert panel.svg -o panel.dxf --layers cut --join 0.05mm\n"
                "batten convert *.dxf --out-dir previews -f png\n",
    .flags = flags,
    .run = run_convert,
};
