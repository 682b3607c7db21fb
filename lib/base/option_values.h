/* The notations of option values. */
#ifndef BT_OPTION_VALUES_H
#define BT_OPTION_VALUES_H

#include "base/options.h"

/* Stores the meaning of @text in @field and returns NULL; or returns what is expected instead, as
 * "a positive number", and leaves @field alone. */
typedef const char *bt_value_parser_t(const char *text, void *field);

bt_value_parser_t bt_value_background, bt_value_count, bt_value_dxf_version, bt_value_gap,
    bt_value_hidden, bt_value_length, bt_value_limit, bt_value_number, bt_value_page,
    bt_value_projection, bt_value_region, bt_value_scale, bt_value_section, bt_value_show,
    bt_value_surfaces, bt_value_switch, bt_value_unit, bt_value_view, bt_value_views;

#endif
