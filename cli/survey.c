/* Finding the files that the inputs of a batch link, before any of its outputs is written.
 *
 * Each worker spares what it has read itself, but the output of one may be an image that another
 * needs. So if the folder holds pictures that could be replaced and that an input may link, that
 * input is read once beforehand.
 */
#include "cli/batch.h"
#include "cli/workers.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const call_t *call;
    const plan_t *plan;
    char folder[PATH_MAX]; /* of the outputs, with its links followed */
    bool has_pictures;
    bool has_links; /* some picture there is a link, and may lie anywhere */
    FILE *found;    /* of file_id_t, which the workers append to */
} survey_t;

static void
look_for_pictures(survey_t *survey, const char *extension)
{
    DIR *folder = opendir(survey->folder);
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        const char *dot = strrchr(entry->d_name, '.');
        struct stat facts;
        if (!dot || strcasecmp(dot + 1, extension) != 0)
            continue;
        survey->has_pictures = true;
        survey->has_links |= fstatat(dirfd(folder), entry->d_name, &facts, AT_SYMLINK_NOFOLLOW) ||
                             S_ISLNK(facts.st_mode);
    }
    if (folder)
        closedir(folder);
}

/* A pipe cannot be read twice. */
static bool
may_link_outputs(void *closure, size_t index)
{
    const survey_t *survey = closure;
    const char *input = survey->plan->tasks[index].input;
    const char *given = call_value(survey->call, "resource-root");
    char path[PATH_MAX], root[PATH_MAX];
    snprintf(path, sizeof path, "%s", input);
    if (!output_exists(input) || !realpath(given ? given : dirname(path), root))
        return false;
    return survey->has_links || strncmp(survey->folder, root, strlen(root)) == 0;
}

static batten_status_t
pass_to_parent(void *closure, const char *path)
{
    file_id_t id;
    bool is_lost = identify_file(path, &id) && write(fileno(closure), &id, sizeof id) != sizeof id;
    return is_lost ? BATTEN_ERROR_IO : BATTEN_OK;
}

/* Whatever is wrong with the input is told when it is converted. */
static int
read_quietly(void *closure, size_t index)
{
    const survey_t *survey = closure;
    batten_options_t *options = survey->call->options;
    batten_options_on_warning(options, NULL, NULL);
    batten_options_on_progress(options, NULL, NULL);
    batten_options_on_input(options, pass_to_parent, survey->found);
    batten_document_t *document = NULL;
    load_document(survey->call, survey->plan->tasks[index].input, &document, NULL);
    batten_document_destroy(document);
    return EXIT_DONE;
}

int
survey_links(const call_t *call, const plan_t *plan, const batten_format_info_t *format, long jobs)
{
    survey_t survey = {call, plan, .found = NULL};
    bool is_linkable = strcmp(format->name, "png") == 0 || strcmp(format->name, "svg") == 0;
    if (is_linkable && plan->count > 1 && !call_value(call, "skip-existing") &&
        realpath(call_value(call, "out-dir"), survey.folder))
        look_for_pictures(&survey, format->extension);
    if (!survey.has_pictures)
        return EXIT_DONE;
    survey.found = tmpfile();
    if (!survey.found)
        return fail("cannot make a temporary file: %s", strerror(errno));

    fcntl(fileno(survey.found), F_SETFL, O_APPEND);
    run_workers(&(work_t){plan->count, &survey, may_link_outputs, read_quietly, NULL}, jobs);
    rewind(survey.found);
    int status = EXIT_DONE;
    for (file_id_t id; status == EXIT_DONE && fread(&id, sizeof id, 1, survey.found) == 1;)
        if (add_source(call->sources, id))
            status = fail("out of memory");
    fclose(survey.found);
    return status;
}
