#include "cli/cli.h"

static int
describe(const call_t *call, const char *path)
{
    batten_document_t *document;
    batten_error_t error;
    if (load_document(call, path, &document, &error))
        return fail_with(&error);
    batten_status_t status = batten_document_describe(
        document, call_value(call, "json") ? "json" : "text", write_to_stream, stdout, &error);
    batten_document_destroy(document);
    return status && !ferror(stdout) ? fail_with(&error) : EXIT_DONE;
}

static int
run_info(const call_t *call)
{
    if (call->input_count == 0)
        return fail_usage(call, "name a file to describe");
    if (warn_of_output_options(call))
        return EXIT_FAILED;
    /* The description lists what was skipped. */
    if (!call_value(call, "strict"))
        batten_options_on_warning(call->options, NULL, NULL);

    int status = EXIT_DONE;
    for (size_t i = 0; i < call->input_count; i++) {
        if (i > 0 && !call_value(call, "json"))
            putchar('\n');
        int result = describe(call, call->inputs[i]);
        status = result > status ? result : status;
    }
    return finish_output() == EXIT_DONE ? status : EXIT_FAILED;
}

static const flag_t flags[] = {
    {"json", NULL, "write one line of JSON for each file", 0},
    {0},
};

const command_t info_command = {
    .name = "info",
    .summary = "tell a file's size, units, layers and curves",
    .usage = "batten info IN... [--json]\n",
    .description = "Tells each file's size, units, layers and curves, how smoothly they join, and\n"
                   "what reading it skipped.\n",
    .examples = "batten info part.igs\n"
                "batten info plan.dxf --json | jq -r '.layers[].name'\n",
    .flags = flags,
    .groups = "Input",
    .run = run_info,
};
