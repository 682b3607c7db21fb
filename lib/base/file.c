#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for O_TMPFILE */

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40,
    MOST_IN_MEMORY = 4 << 20,
};

/* Whether the first @length bytes of @path name the folder of this process's open files. */
static bool
is_descriptor_folder(const char *path, size_t length)
{
    static const char *const names[] = {"/dev/fd/", "/proc/self/fd/"};
    char folder[PATH_MAX], real[PATH_MAX], own[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s", (int)length, path);
    for (size_t i = 0; i < BT_COUNT(names); i++)
        if (strcmp(folder, names[i]) == 0 ||
            (realpath(folder, real) && realpath(names[i], own) && strcmp(real, own) == 0))
            return true;
    return false;
}

int
bt_named_descriptor(const char *path)
{
    static const char *const standard[] = {"/dev/stdin", "/dev/stdout", "/dev/stderr"};
    for (size_t i = 0; i < BT_COUNT(standard); i++)
        if (strcmp(path, standard[i]) == 0)
            return (int)i;
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    size_t digits = strspn(name, "0123456789");
    bool is_number = digits > 0 && digits < 10 && !name[digits];
    return is_number && is_descriptor_folder(path, (size_t)(name - path)) ? atoi(name) : -1;
}

static bool
is_device_or_pipe(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && !S_ISREG(facts.st_mode);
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

/* Unlike realpath(), this follows a link to a file that does not exist yet, and it stops at the
 * name of an open file. */
static batten_status_t
follow_links(bt_context_t *context, const char *path, char **target)
{
    *target = bt_arena_string(&context->arena, path);
    for (int links = 0; *target && links < MOST_LINKS; links++) {
        char link[PATH_MAX];
        ssize_t length = readlink(*target, link, sizeof link - 1);
        if (length < 0 || bt_named_descriptor(*target) >= 0)
            return BATTEN_OK;
        link[length] = '\0';
        *target = beside(&context->arena, *target, link);
    }
    errno = ELOOP;
    return *target ? bt_fail_errno(context, path, "cannot write it") : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_file_begin(bt_context_t *context, const char *path, bt_file_t *file)
{
    *file = (bt_file_t){context, path, .spool = -1};
    batten_status_t status = follow_links(context, path, &file->target);
    if (status)
        return status;
    file->descriptor = bt_named_descriptor(file->target);
    file->may_spool = file->descriptor < 0 && !is_device_or_pipe(path);
    if (!file->may_spool)
        file->target = NULL;
    return BATTEN_OK;
}

void
bt_file_release(bt_file_t *file)
{
    bt_array_release(&file->bytes);
    if (file->spool >= 0)
        close(file->spool);
}

static batten_status_t
fail_to_write(const bt_file_t *file)
{
    return bt_fail_errno(file->context, file->path, "cannot write it");
}

static batten_status_t
write_all(const bt_file_t *file, int descriptor, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t written = write(descriptor, (const char *)data + done, size - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno == EAGAIN)
            poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1);
        else if (errno != EINTR)
            return fail_to_write(file);
    }
    return BATTEN_OK;
}

/* Where the system or the disk has no anonymous files, the output stays in memory. */
static batten_status_t
start_spooling(bt_file_t *file)
{
    file->may_spool = false;
#ifdef O_TMPFILE
    const char *folder = beside(&file->context->arena, file->target, ".");
    if (!folder)
        return BATTEN_ERROR_MEMORY;
    if (access("/proc/self/fd", X_OK) == 0)
        file->spool = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
#endif
    if (file->spool < 0)
        return BATTEN_OK;
    batten_status_t status = write_all(file, file->spool, file->bytes.items, file->bytes.count);
    bt_array_release(&file->bytes);
    return status;
}

batten_status_t
bt_file_write(void *closure, const void *data, size_t size)
{
    bt_file_t *file = closure;
    batten_status_t status = BATTEN_OK;
    if (file->may_spool && file->bytes.count + size > MOST_IN_MEMORY)
        status = start_spooling(file);
    if (status || file->spool >= 0)
        return status ? status : write_all(file, file->spool, data, size);
    return bt_array_append(&file->bytes, data, size, 1) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* Writes what is in memory to @descriptor, and closes it. */
static batten_status_t
finish_writing(const bt_file_t *file, int descriptor)
{
    batten_status_t status = write_all(file, descriptor, file->bytes.items, file->bytes.count);
    return close(descriptor) == 0 ? status : fail_to_write(file);
}

/* Opening a descriptor by its name would give a new one, with a position of its own. */
static batten_status_t
write_in_place(const bt_file_t *file)
{
    if (file->descriptor >= 0)
        return write_all(file, file->descriptor, file->bytes.items, file->bytes.count);
    int descriptor = open(file->path, O_WRONLY | O_CLOEXEC);
    return descriptor < 0 ? fail_to_write(file) : finish_writing(file, descriptor);
}

/* Makes the new file @path, from the spool if there is one. Returns its descriptor, or -1. */
static int
create(bt_file_t *file, const char *path)
{
    if (file->spool < 0)
        return open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    char spool_path[32];
    snprintf(spool_path, sizeof spool_path, "/proc/self/fd/%d", file->spool);
    if (linkat(AT_FDCWD, spool_path, AT_FDCWD, path, AT_SYMLINK_FOLLOW) != 0)
        return -1;
    int descriptor = file->spool;
    file->spool = -1;
    return descriptor;
}

/* *@serial numbers the names that have been tried. */
static batten_status_t
write_temporary(bt_file_t *file, unsigned long *serial)
{
    struct stat old;
    bool replaces = stat(file->target, &old) == 0;
    if (replaces && access(file->target, W_OK) != 0)
        return fail_to_write(file);

    int descriptor = -1;
    while (descriptor < 0) {
        char name[64];
        snprintf(name, sizeof name, ".batten-%ld-%lu", (long)getpid(), (*serial)++);
        char *path = beside(&file->context->arena, file->target, name);
        if (!path)
            return BATTEN_ERROR_MEMORY;
        descriptor = create(file, path);
        if (descriptor < 0 && errno != EEXIST)
            return bt_fail_errno(file->context, file->path, "cannot write in its folder");
        file->temporary = descriptor < 0 ? NULL : path;
    }
    if (replaces)
        fchmod(descriptor, old.st_mode & 0777);
    return finish_writing(file, descriptor);
}

static batten_status_t
replace_targets(bt_file_t *files, size_t count)
{
    batten_status_t status = BATTEN_OK;
    unsigned long serial = 0;
    for (size_t i = 0; !status && i < count; i++)
        if (files[i].target)
            status = write_temporary(&files[i], &serial);
    for (const bt_file_t *file = files; file < files + count; file++) {
        if (!file->temporary)
            continue;
        if (!status && rename(file->temporary, file->target) != 0)
            status = bt_fail_errno(file->context, file->path, "cannot replace it");
        if (status)
            unlink(file->temporary);
    }
    return status;
}

batten_status_t
bt_save_files(bt_file_t *files, size_t count)
{
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < count; i++)
        if (!files[i].target)
            status = write_in_place(&files[i]);
    if (status)
        return status;

    static const int endings[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGXCPU, SIGXFSZ};
    sigset_t held, before;
    sigemptyset(&held);
    for (size_t i = 0; i < BT_COUNT(endings); i++)
        sigaddset(&held, endings[i]);
    pthread_sigmask(SIG_BLOCK, &held, &before);
    status = replace_targets(files, count);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return status;
}

batten_status_t
batten_save_file(const char *path, batten_source_func_t source, void *closure,
                 batten_error_t *error)
{
    bt_context_t context;
    bt_file_t file;
    bt_context_init(&context, NULL, path);
    batten_status_t status = bt_file_begin(&context, path, &file);
    if (!status)
        status = source(closure, bt_file_write, &file);
    if (!status)
        status = bt_save_files(&file, 1);
    bt_file_release(&file);
    return bt_context_finish(&context, status, error);
}
