/* Writing documents, whatever the format: arranging them, and sharing their pages among files. */
#include "base/file.h"
#include "formats/format.h"
#include "model/merge.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    bt_context_t context;
    const bt_format_t *format;
    bt_array_t documents; /* of bt_document_t *: all that were made here, oldest first */
    bt_array_t parts;     /* of part_t */
    bt_array_t files;     /* of bt_file_t */
} job_t;

/* What goes in one file. */
typedef struct {
    const bt_document_t *document;
    bt_page_t **page; /* the only page to write; NULL for all */
} part_t;

static bt_document_t *
document_at(const job_t *job, size_t index)
{
    return ((bt_document_t **)job->documents.items)[index];
}

static batten_status_t
keep(job_t *job, bt_document_t *document)
{
    if (document && bt_array_append(&job->documents, &document, 1, sizeof(void *)))
        return BATTEN_OK;
    batten_document_destroy(document);
    return BATTEN_ERROR_MEMORY;
}

/* Each source has a context of its own, so that warnings name it. */
static batten_status_t
arrange(job_t *job, const bt_document_t *source)
{
    bt_context_t context;
    bt_document_t *arranged = NULL;
    bt_context_init(&context, job->context.options, source->name);
    context.budget.stored_size = source->stored_size;
    job->context.budget.stored_size += source->stored_size;
    batten_status_t status = bt_arrange(&context, source, job->format->target, &arranged);
    if (!status)
        status = keep(job, arranged);
    return bt_context_finish(&context, status, &job->context.error);
}

static batten_status_t
add_parts(job_t *job, const bt_document_t *document)
{
    bool by_page = job->format->one_page && document->pages.count > 1;
    for (size_t i = 0; i < (by_page ? document->pages.count : 1); i++) {
        part_t part = {document, by_page ? (bt_page_t **)document->pages.items + i : NULL};
        if (!bt_array_append(&job->parts, &part, 1, sizeof part))
            return BATTEN_ERROR_MEMORY;
    }
    return BATTEN_OK;
}

/* One file has one model space, and one unit for its bare geometry. */
static bool
can_gather(const job_t *job)
{
    for (size_t i = 0; i < job->documents.count; i++)
        if (document_at(job, i)->model)
            return false;
    return !job->format->one_page && job->format->target != BT_TARGET_GEOMETRY;
}

static batten_status_t
gather(job_t *job)
{
    size_t count = job->documents.count;
    batten_status_t status = keep(job, batten_document_create());
    if (status)
        return status;
    bt_document_t *book = document_at(job, count);
    book->title = job->context.options->title;
    book->author = job->context.options->author;
    for (size_t i = 0; !status && i < count; i++)
        status = bt_document_append_pages(book, document_at(job, i));
    return status ? status : add_parts(job, book);
}

static batten_status_t
plan(job_t *job, const bt_document_t *const *sources, size_t count, const char *format)
{
    batten_status_t status = bt_format_for_output(&job->context, format, &job->format);
    if (!status && count == 0)
        status = bt_fail(&job->context, BATTEN_ERROR_ARGUMENT, 0, "there is no document to write");
    for (size_t i = 0; !status && i < count; i++)
        status = arrange(job, sources[i]);
    if (!status && count == 1)
        job->context.name = sources[0]->name;
    if (!status)
        bt_warn_of_idle_output_options(&job->context, job->format);
    if (!status && count > 1 && can_gather(job))
        return gather(job);
    for (size_t i = 0; !status && i < count; i++)
        status = add_parts(job, document_at(job, i));
    return status;
}

static batten_status_t
write_part(job_t *job, size_t index, batten_write_func_t write, void *closure)
{
    const part_t *part = (const part_t *)job->parts.items + index;
    bt_document_t view = *part->document;
    if (part->page)
        view.pages = (bt_array_t){part->page, 1, 1};

    bt_output_t output;
    bt_output_init(&output, write, closure);
    batten_status_t status = BATTEN_OK;
    if (bt_next_stage(&job->context, "writing", &status))
        status = job->format->write(&job->context, &view, &output);
    status = bt_context_verdict(&job->context, output.status ? output.status : status);
    return status ? status : bt_output_flush(&output);
}

static batten_status_t
finish(job_t *job, batten_status_t status, batten_error_t *error)
{
    for (size_t i = 0; i < job->files.count; i++)
        bt_file_release((bt_file_t *)job->files.items + i);
    for (size_t i = job->documents.count; i-- > 0;)
        batten_document_destroy(document_at(job, i));
    bt_array_release(&job->files);
    bt_array_release(&job->parts);
    bt_array_release(&job->documents);
    return bt_context_finish(&job->context, status, error);
}

batten_status_t
batten_documents_write(const batten_document_t *const *documents, size_t count, const char *format,
                       const batten_options_t *options, batten_write_func_t write, void *closure,
                       batten_error_t *error)
{
    job_t job = {0};
    bt_context_init(&job.context, options, NULL);
    batten_status_t status = plan(&job, documents, count, format);
    if (!status && job.parts.count > 1)
        status = bt_fail(&job.context, BATTEN_ERROR_UNSUPPORTED, 0,
                         "as %s this makes %zu files, which cannot go to one stream",
                         job.format->info.name, job.parts.count);
    if (!status)
        status = write_part(&job, 0, write, closure);
    return finish(&job, status, error);
}

/* The last dot of the file's name, or the end of @path. */
static const char *
find_extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot : path + strlen(path);
}

/* "NAME-7.EXT", padded with zeros so that the names sort in order. */
static const char *
numbered_path(job_t *job, const char *path, size_t number)
{
    const char *extension = find_extension(path);
    int digits = snprintf(NULL, 0, "%zu", job->parts.count);
    size_t size = strlen(path) + (size_t)digits + 2;
    char *numbered = bt_arena_alloc(&job->context.arena, size, 1);
    if (numbered)
        snprintf(numbered, size, "%.*s-%0*zu%s", (int)(extension - path), path, digits, number,
                 extension);
    return numbered;
}

static batten_status_t
make_file(job_t *job, size_t index, const char *path)
{
    const batten_options_t *options = job->context.options;
    path = job->parts.count > 1 ? numbered_path(job, path, index + 1) : path;
    bt_file_t *file = path ? bt_array_push(&job->files, sizeof *file) : NULL;
    if (!file)
        return BATTEN_ERROR_MEMORY;
    batten_status_t status = bt_file_begin(&job->context, path, file);
    if (!status && options->approve)
        status = options->approve(options->approve_closure, path);
    return status ? status : write_part(job, index, bt_file_write, file);
}

batten_status_t
batten_documents_write_file(const batten_document_t *const *documents, size_t count,
                            const char *path, const batten_options_t *options,
                            batten_error_t *error)
{
    job_t job = {0};
    bt_context_init(&job.context, options, NULL);
    const char *format = job.context.options->format, *extension = find_extension(path);
    batten_status_t status =
        format || *extension
            ? plan(&job, documents, count, format ? format : extension + 1)
            : bt_fail(&job.context, BATTEN_ERROR_ARGUMENT, 0,
                      "%s has no extension to tell the format by; give --format", path);
    for (size_t i = 0; !status && i < job.parts.count; i++)
        status = make_file(&job, i, path);
    if (!status)
        status = bt_save_files(job.files.items, job.files.count);
    return finish(&job, status, error);
}

batten_status_t
batten_document_write(const batten_document_t *document, const char *format,
                      const batten_options_t *options, batten_write_func_t write, void *closure,
                      batten_error_t *error)
{
    return batten_documents_write(&document, 1, format, options, write, closure, error);
}

batten_status_t
batten_document_write_file(const batten_document_t *document, const char *path,
                           const batten_options_t *options, batten_error_t *error)
{
    return batten_documents_write_file(&document, 1, path, options, error);
}
