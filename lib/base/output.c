#include "base/output.h"

#include "base/array.h"
#include "base/number.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void
bt_output_init(bt_output_t *output, batten_write_func_t write, void *closure)
{
    output->write = write;
    output->closure = closure;
    output->status = BATTEN_OK;
    output->used = 0;
}

static void
pass_on(bt_output_t *output, const void *data, size_t size)
{
    if (output->status == BATTEN_OK && size > 0)
        output->status = output->write(output->closure, data, size);
}

batten_status_t
bt_output_flush(bt_output_t *output)
{
    pass_on(output, output->buffer, output->used);
    output->used = 0;
    return output->status;
}

void
bt_output_bytes(bt_output_t *output, const void *data, size_t size)
{
    if (size > sizeof output->buffer - output->used)
        bt_output_flush(output);
    if (size > sizeof output->buffer) {
        pass_on(output, data, size);
    } else if (size > 0) {
        memcpy(output->buffer + output->used, data, size);
        output->used += size;
    }
}

void
bt_output_string(bt_output_t *output, const char *string)
{
    bt_output_bytes(output, string, strlen(string));
}

void
bt_output_format(bt_output_t *output, const char *format, ...)
{
    char small[256];
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    int length = vsnprintf(small, sizeof small, format, arguments);

    char *text = length < 0                   ? NULL
                 : length < (int)sizeof small ? small
                                              : malloc((size_t)length + 1);
    if (text && text != small)
        vsnprintf(text, (size_t)length + 1, format, again);
    if (text)
        bt_output_bytes(output, text, (size_t)length);
    else if (output->status == BATTEN_OK)
        output->status = BATTEN_ERROR_MEMORY;
    if (text != small)
        free(text);
    va_end(again);
    va_end(arguments);
}

void
bt_output_fixed(bt_output_t *output, double value, int decimals)
{
    char text[BT_NUMBER_SIZE];
    bt_output_bytes(output, text, bt_format_fixed(text, value, decimals));
}

void
bt_output_exact(bt_output_t *output, double value)
{
    char text[BT_NUMBER_SIZE];
    bt_output_bytes(output, text, bt_format_exact(text, value));
}

batten_status_t
bt_write_to_array(void *closure, const void *data, size_t size)
{
    return bt_array_append(closure, data, size, 1) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}
