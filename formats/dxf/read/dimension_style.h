/* The variables that dimensions, leaders and tolerance frames are drawn by. */
#ifndef BT_DXF_DIMENSION_STYLE_H
#define BT_DXF_DIMENSION_STYLE_H

#include "formats/dxf/read/text.h"

/* Lengths are multiplied by DIMSCALE already. */
typedef struct {
    double arrow_size, tick_size;
    const char *arrows[2], *leader_arrow; /* undecoded names of blocks; "" is the filled triangle */
    double extension_offset, extension_overshoot;
    bool has_extension[2];
    bt_paint_t line_paint, extension_paint, text_paint;

    const bt_dxf_style_t *text_style;
    double text_height, text_gap;
    bool text_is_above, text_is_level;

    const char *pattern; /* undecoded; "<>" stands for the number, or else it is a suffix */
    double factor, rounding;
    int decimals, angle_decimals;
    bool drops_leading_zero, drops_trailing_zeros, in_feet_and_inches;
    char separator;
    bool has_tolerance;
    double plus, minus;
} bt_dxf_dimension_style_t;

/* Each variable comes from the entity's overrides, else its DIMSTYLE, else the header. */
bt_dxf_dimension_style_t bt_dxf_dimension_style(const bt_dxf_entity_t *entity);

/* Markup for the undecoded @wording, in which "<>", or nothing at all, stands for @value: a length,
 * or degrees if it @is_angle. Returns NULL if memory runs out. */
const char *bt_dxf_dimension_text(const bt_dxf_entity_t *entity,
                                  const bt_dxf_dimension_style_t *style, const char *wording,
                                  const char *prefix, double value, bool is_angle);

/* Draws the arrowhead called @name at @tip, for a line from @tail. This ends the life of what is in
 * the scratch arena. */
batten_status_t bt_dxf_add_arrow(const bt_dxf_entity_t *entity, const bt_cad_place_t *place,
                                 const char *name, double size, bt_point_t tip, bt_point_t tail);

#endif
