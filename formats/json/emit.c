#include "formats/json/emit.h"

#include "base/encoding.h"

void
bt_json_string(bt_output_t *output, const char *text)
{
    if (!text) {
        bt_output_string(output, "null");
        return;
    }
    bt_output_string(output, "\"");
    while (*text) {
        uint32_t character = bt_utf8_next(&text);
        char bytes[4];
        if (character == '"' || character == '\\')
            bt_output_format(output, "\\%c", (int)character);
        else if (character < ' ' || (character >= 0x7f && character < 0xa0))
            bt_output_format(output, "\\u%04x", (unsigned)character);
        else
            bt_output_bytes(output, bytes, bt_utf8_put(bytes, character));
    }
    bt_output_string(output, "\"");
}

void
bt_json_number(bt_output_t *output, double value)
{
    if (isfinite(value))
        bt_output_exact(output, value);
    else
        bt_output_string(output, "null");
}

void
bt_json_numbers(bt_output_t *output, const double *values, size_t count)
{
    bt_output_string(output, "[");
    for (size_t i = 0; i < count; i++) {
        bt_output_string(output, i > 0 ? ", " : "");
        bt_json_number(output, values[i]);
    }
    bt_output_string(output, "]");
}

void
bt_json_point(bt_output_t *output, bt_point_t point)
{
    bt_json_numbers(output, (double[]){point.x, point.y, point.z}, 3);
}
