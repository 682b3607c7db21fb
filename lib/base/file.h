/* Saving files so that a failure harms nothing that was there. */
#ifndef BT_FILE_H
#define BT_FILE_H

#include "base/context.h"

typedef struct {
    const char *path;
    const void *data;
    size_t size;
} bt_file_t;

/* Writes each file under a temporary name and, once all are whole, renames them. Signals that would
 * end the program wait until then. A symbolic link is followed, a file that is replaced keeps its
 * permissions, and a device or a pipe is simply written to. */
batten_status_t bt_save_files(bt_context_t *context, const bt_file_t *files, size_t count);

/* Whether @path is one of the system's names for a file that is already open, as /dev/stdout is. */
bool bt_is_descriptor(const char *path);

/* Fails with "@what: " and the meaning of errno, about the file at @path unless that is NULL. */
batten_status_t bt_fail_errno(bt_context_t *context, const char *path, const char *what);

#endif
