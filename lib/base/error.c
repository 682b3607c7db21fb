#include "base/error.h"

#include "base/encoding.h"

#include <stdarg.h>
#include <stdio.h>

const char *
batten_version(void)
{
    return PACKAGE_VERSION;
}

void
bt_error_format(batten_error_t *error, batten_status_t status, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    bt_make_printable(error->message);
    error->status = status;
}

batten_status_t
bt_error_plain(batten_error_t *error, batten_status_t status)
{
    static const char *const meanings[] = {
        [BATTEN_ERROR_ARGUMENT] = "a value is out of range",
        [BATTEN_ERROR_MEMORY] = "out of memory",
        [BATTEN_ERROR_IO] = "reading or writing failed",
        [BATTEN_ERROR_INPUT] = "the input is malformed",
        [BATTEN_ERROR_UNSUPPORTED] = "this is not supported",
        [BATTEN_ERROR_LIMIT] = "a limit was passed",
        [BATTEN_ERROR_CANCELLED] = "cancelled",
    };
    if (status != BATTEN_OK)
        bt_error_format(error, status, "%s",
                        (size_t)status < BT_COUNT(meanings) ? meanings[status] : "failed");
    return status;
}
