/* Reading a document, whatever its format. */
#include "formats/format.h"
#include "model/walk.h"

/* Keeps the warnings in the document, so that a description can tell what was skipped. */
static batten_status_t
keep_warnings(const bt_context_t *context, bt_document_t *document)
{
    bt_warning_t *const *warnings = context->warnings.items;
    for (size_t i = 0; i < context->warnings.count; i++) {
        bt_warning_t kept = *warnings[i];
        kept.text = bt_arena_string(&document->arena, kept.text);
        if (!kept.text || !bt_array_append(&document->skipped, &kept, 1, sizeof kept))
            return BATTEN_ERROR_MEMORY;
    }
    return BATTEN_OK;
}

/* Copies of a path share its memory, but every writer goes through each of them. */
static batten_status_t
check_size(bt_context_t *context, const bt_document_t *document)
{
    double most = bt_limit(context, BT_ON_SEGMENTS);
    double pieces = document->model ? bt_count_pieces(document->model, most) : 0;
    for (size_t i = 0; i < document->pages.count && pieces <= most; i++)
        pieces += bt_count_pieces(bt_document_page(document, i)->root, most - pieces);
    return bt_check_limit(context, BT_ON_SEGMENTS, pieces, 0);
}

static batten_status_t
read_input(bt_context_t *context, bt_input_t *input, bt_document_t *document)
{
    const bt_format_t *format;
    batten_status_t status = bt_format_for_input(context, input, &format);
    if (!bt_next_stage(context, "reading", &status))
        return status;
    document->format = format->info.name;
    if (context->name) {
        document->name = bt_arena_string(&document->arena, context->name);
        if (!document->name)
            return BATTEN_ERROR_MEMORY;
    }
    /* A value that the mathematics refuses is the file's fault, not the caller's. */
    status = format->read(context, input, document);
    if (status == BATTEN_ERROR_ARGUMENT)
        status = BATTEN_ERROR_INPUT;
    if (context->error.status == BATTEN_ERROR_ARGUMENT)
        context->error.status = BATTEN_ERROR_INPUT;
    document->stored_size = context->budget.stored_size;
    document->depth = context->budget.depth;
    if (bt_next_stage(context, "reading", &status))
        status = check_size(context, document);
    bt_warn_of_idle_input_options(context, format->info.name);
    return status ? status : keep_warnings(context, document);
}

/* Ends a call whose loading of @input came to @status. */
static batten_status_t
finish(bt_context_t *context, batten_status_t status, bt_input_t *input, bt_document_t **result,
       batten_error_t *error)
{
    bt_document_t *document = status ? NULL : batten_document_create();
    if (!status)
        status = document ? read_input(context, input, document) : BATTEN_ERROR_MEMORY;
    bt_input_release(input);
    status = bt_context_finish(context, status, error);
    if (status)
        batten_document_destroy(document);
    *result = status ? NULL : document;
    return status;
}

batten_status_t
batten_document_read_file(const char *path, const batten_options_t *options,
                          batten_document_t **document, batten_error_t *error)
{
    bt_context_t context;
    bt_input_t input;
    bt_context_init(&context, options, path);
    return finish(&context, bt_input_from_file(&context, path, &input), &input, document, error);
}

batten_status_t
batten_document_read_memory(const void *data, size_t size, const char *name,
                            const batten_options_t *options, batten_document_t **document,
                            batten_error_t *error)
{
    bt_context_t context;
    bt_input_t input;
    bt_context_init(&context, options, name);
    return finish(&context, bt_input_from_memory(&context, data, size, &input), &input, document,
                  error);
}

batten_status_t
batten_document_read_descriptor(int descriptor, const char *name, const batten_options_t *options,
                                batten_document_t **document, batten_error_t *error)
{
    bt_context_t context;
    bt_input_t input;
    bt_context_init(&context, options, name);
    return finish(&context, bt_input_from_descriptor(&context, descriptor, &input), &input,
                  document, error);
}
