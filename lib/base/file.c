#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40
};

typedef struct {
    char *target;    /* the path with its links followed */
    char *temporary; /* NULL while there is no such file */
} draft_t;

batten_status_t
bt_fail_errno(bt_context_t *context, const char *path, const char *what)
{
    char meaning[128] = "unknown error";
    strerror_r(errno, meaning, sizeof meaning);
    const char *name = context->name;
    context->name = path ? path : name;
    bt_fail(context, BATTEN_ERROR_IO, 0, "%s: %s", what, meaning);
    context->name = name;
    return BATTEN_ERROR_IO;
}

bool
bt_is_descriptor(const char *path)
{
    static const char *const starts[] = {"/dev/std", "/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < BT_COUNT(starts); i++)
        if (strncmp(path, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

static bool
is_written_in_place(const char *path)
{
    struct stat facts;
    return bt_is_descriptor(path) || (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode));
}

static batten_status_t
write_and_close(bt_context_t *context, int descriptor, const bt_file_t *file)
{
    batten_status_t status = BATTEN_OK;
    for (size_t done = 0; !status && done < file->size;) {
        ssize_t written = write(descriptor, (const char *)file->data + done, file->size - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            status = bt_fail_errno(context, file->path, "cannot write it");
    }
    if (close(descriptor) != 0)
        status = bt_fail_errno(context, file->path, "cannot write it");
    return status;
}

static batten_status_t
write_in_place(bt_context_t *context, const bt_file_t *file)
{
    int flags = O_WRONLY | O_CLOEXEC | (bt_is_descriptor(file->path) ? O_APPEND : 0);
    int descriptor = open(file->path, flags);
    return descriptor < 0 ? bt_fail_errno(context, file->path, "cannot write it")
                          : write_and_close(context, descriptor, file);
}

/* @name, in the folder of @path unless it is absolute. Returns NULL if memory runs out. */
static char *
beside(bt_arena_t *arena, const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    int folder = slash && name[0] != '/' ? (int)(slash - path) + 1 : 0;
    size_t size = (size_t)folder + strlen(name) + 1;
    char *joined = bt_arena_alloc(arena, size, 1);
    if (joined)
        snprintf(joined, size, "%.*s%s", folder, path, name);
    return joined;
}

/* Unlike realpath(), this follows a link to a file that does not exist yet. */
static batten_status_t
follow_links(bt_context_t *context, const char *path, char **target)
{
    *target = bt_arena_string(&context->arena, path);
    for (int links = 0; *target && links < MOST_LINKS; links++) {
        char link[PATH_MAX];
        ssize_t length = readlink(*target, link, sizeof link - 1);
        if (length < 0)
            return BATTEN_OK;
        link[length] = '\0';
        *target = beside(&context->arena, *target, link);
    }
    errno = ELOOP;
    return *target ? bt_fail_errno(context, path, "cannot write it") : BATTEN_ERROR_MEMORY;
}

/* *@serial numbers the names that have been tried. */
static batten_status_t
write_draft(bt_context_t *context, const bt_file_t *file, unsigned long *serial, draft_t *draft)
{
    struct stat old;
    bool replaces = stat(draft->target, &old) == 0;
    if (replaces && access(draft->target, W_OK) != 0)
        return bt_fail_errno(context, file->path, "cannot write it");

    int descriptor = -1;
    while (!draft->temporary) {
        char name[64];
        snprintf(name, sizeof name, ".batten-%ld-%lu", (long)getpid(), (*serial)++);
        char *path = beside(&context->arena, draft->target, name);
        if (!path)
            return BATTEN_ERROR_MEMORY;
        descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && errno != EEXIST)
            return bt_fail_errno(context, file->path, "cannot write in its folder");
        draft->temporary = descriptor < 0 ? NULL : path;
    }
    if (replaces)
        fchmod(descriptor, old.st_mode & 0777);
    return write_and_close(context, descriptor, file);
}

/* Replaces the files whose drafts have a target. */
static batten_status_t
replace_all(bt_context_t *context, const bt_file_t *files, draft_t *drafts, size_t count)
{
    batten_status_t status = BATTEN_OK;
    unsigned long serial = 0;
    for (size_t i = 0; !status && i < count; i++)
        if (drafts[i].target)
            status = write_draft(context, &files[i], &serial, &drafts[i]);
    for (size_t i = 0; i < count; i++) {
        if (!drafts[i].temporary)
            continue;
        if (!status && rename(drafts[i].temporary, drafts[i].target) != 0)
            status = bt_fail_errno(context, files[i].path, "cannot replace it");
        if (status)
            unlink(drafts[i].temporary);
    }
    return status;
}

batten_status_t
bt_save_files(bt_context_t *context, const bt_file_t *files, size_t count)
{
    draft_t *drafts = bt_arena_alloc(&context->arena, count, sizeof *drafts);
    batten_status_t status = drafts ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < count; i++)
        status = is_written_in_place(files[i].path)
                     ? write_in_place(context, &files[i])
                     : follow_links(context, files[i].path, &drafts[i].target);
    if (status)
        return status;

    static const int endings[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGXCPU, SIGXFSZ};
    sigset_t held, before;
    sigemptyset(&held);
    for (size_t i = 0; i < BT_COUNT(endings); i++)
        sigaddset(&held, endings[i]);
    pthread_sigmask(SIG_BLOCK, &held, &before);
    status = replace_all(context, files, drafts, count);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return status;
}
