/* Saving files so that a failure harms nothing that was there. */
#ifndef BT_FILE_H
#define BT_FILE_H

#include "base/context.h"

/* An output on its way to @path. Until it is saved it has no name, so nothing is left of it if the
 * program is ended: it is in memory, or once it is large, in an anonymous file in the same folder.
 */
typedef struct {
    bt_context_t *context;
    const char *path;
    char *target;    /* the path with its links followed; NULL for a device or a pipe */
    char *temporary; /* its name just before it replaces the target, or NULL */
    bt_array_t bytes;
    int descriptor; /* that the path names, as /dev/stdout does, or -1 */
    int spool;      /* the anonymous file, or -1 */
    bool may_spool;
} bt_file_t;

/* @file is to be released even after a failure. */
batten_status_t bt_file_begin(bt_context_t *context, const char *path, bt_file_t *file);
void bt_file_release(bt_file_t *file);

/* A write function whose closure is a bt_file_t. */
batten_status_t bt_file_write(void *closure, const void *data, size_t size);

/* Gives each file a temporary name and, once all are whole, renames them. Signals that would end
 * the program wait until then. A file that is replaced keeps its permissions, and a device or a
 * pipe is simply written to. */
batten_status_t bt_save_files(bt_file_t *files, size_t count);

/* The open file that @path is the system's name for, as /dev/stdout is; or -1. */
int bt_named_descriptor(const char *path);

#endif
