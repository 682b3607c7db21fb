/* Filling in a batten_error_t. */
#ifndef BT_ERROR_H
#define BT_ERROR_H

#include <batten/core.h>

#define BT_PRINTF(string, first) __attribute__((format(printf, string, first)))

void bt_error_format(batten_error_t *error, batten_status_t status, const char *format, ...)
    BT_PRINTF(3, 4);

static inline batten_status_t
bt_status(batten_status_t status)
{
    return status;
}

/* Fills @error, if it is not NULL, and gives @status. It is a macro so that a static analyser,
 * which does not follow a variadic call, still sees the result. */
#define bt_error(error, status, ...)                                                               \
    (bt_error_format(error, status, __VA_ARGS__), bt_status(status))

/* Fills @error with the general meaning of @status, unless that is BATTEN_OK, and returns it. */
batten_status_t bt_error_plain(batten_error_t *error, batten_status_t status);

#endif
