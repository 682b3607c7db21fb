/* The files that a command has read, so that it replaces none of them. */
#include "cli/cli.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

bool
identify_file(const char *path, file_id_t *id)
{
    struct stat facts;
    if ((is_standard_stream(path) ? fstat(STDIN_FILENO, &facts) : stat(path, &facts)) != 0)
        return false;
    *id = (file_id_t){facts.st_dev, facts.st_ino};
    return S_ISREG(facts.st_mode);
}

static bool
is_same_file(file_id_t a, file_id_t b)
{
    return a.inode == b.inode && a.device == b.device;
}

batten_status_t
add_source(sources_t *sources, file_id_t id)
{
    if (sources->count == sources->capacity) {
        size_t capacity = 2 * sources->capacity + 8;
        file_id_t *files =
            capacity < SIZE_MAX / sizeof id ? realloc(sources->files, capacity * sizeof id) : NULL;
        if (!files)
            return BATTEN_ERROR_MEMORY;
        sources->files = files;
        sources->capacity = capacity;
    }
    sources->files[sources->count++] = id;
    return BATTEN_OK;
}

bool
is_source(const sources_t *sources, const char *path)
{
    file_id_t id;
    if (is_standard_stream(path) || !identify_file(path, &id))
        return false;
    for (size_t i = 0; i < sources->count; i++)
        if (is_same_file(sources->files[i], id))
            return true;
    return false;
}

void
forget_source(sources_t *sources, const char *path)
{
    file_id_t id;
    if (!identify_file(path, &id))
        return;
    for (size_t i = sources->count; i-- > 0;)
        if (is_same_file(sources->files[i], id))
            sources->files[i] = sources->files[--sources->count];
}

batten_status_t
note_source(void *closure, const char *path)
{
    file_id_t id;
    return identify_file(path, &id) ? add_source(closure, id) : BATTEN_OK;
}

batten_status_t
spare_sources(void *closure, const char *path)
{
    if (!is_source(closure, path))
        return BATTEN_OK;
    fail("%s: the output would replace this input", path);
    return BATTEN_ERROR_CANCELLED;
}
