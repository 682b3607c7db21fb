/* Buffered output. The first failure sticks, and later calls do nothing. */
#ifndef BT_OUTPUT_H
#define BT_OUTPUT_H

#include "base/error.h"

typedef struct {
    batten_write_func_t write;
    void *closure;
    batten_status_t status;
    size_t used;
    char buffer[32 << 10];
} bt_output_t;

void bt_output_init(bt_output_t *output, batten_write_func_t write, void *closure);

void bt_output_bytes(bt_output_t *output, const void *data, size_t size);
void bt_output_string(bt_output_t *output, const char *string);
/* For integers and strings only: "%g" and "%f" follow the locale. */
void bt_output_format(bt_output_t *output, const char *format, ...) BT_PRINTF(2, 3);
/* As bt_format_fixed() and bt_format_exact(). */
void bt_output_fixed(bt_output_t *output, double value, int decimals);
void bt_output_exact(bt_output_t *output, double value);

/* Passes on what is buffered, and returns the first failure. */
batten_status_t bt_output_flush(bt_output_t *output);

/* A write function whose closure is a bt_array_t of bytes. */
batten_status_t bt_write_to_array(void *closure, const void *data, size_t size);

#endif
