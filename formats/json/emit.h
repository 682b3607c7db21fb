/* JSON's notation for values. */
#ifndef BT_JSON_EMIT_H
#define BT_JSON_EMIT_H

#include "base/output.h"
#include "base/vector.h"

/* NULL is null. Bytes that are not UTF-8 become replacement characters. */
void bt_json_string(bt_output_t *output, const char *text);
/* Exact; null if it is not finite. */
void bt_json_number(bt_output_t *output, double value);
void bt_json_numbers(bt_output_t *output, const double *values, size_t count);
void bt_json_point(bt_output_t *output, bt_point_t point);

#endif
