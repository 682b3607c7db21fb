/* A hatch pattern as a shape, or as a tint if it is too dense. */
#include "formats/cad/cad.h"

#define TINT_OPACITY 0.3

static batten_status_t
add_strokes(bt_cad_t *cad, bt_cad_place_t place, const bt_array_t *strokes)
{
    const bt_segment_t *items = strokes->items;
    for (size_t i = 0; i < strokes->count; i++) {
        bt_builder_move(&cad->builder, items[i].from);
        bt_builder_line(&cad->builder, items[i].to);
    }
    place.role = BT_ROLE_ANNOTATION;
    place.pen = (bt_cad_pen_t){.paint = place.pen.paint, .weight = place.pen.weight};
    return bt_cad_add_built(cad, &place);
}

static batten_status_t
add_tint(bt_cad_t *cad, bt_cad_place_t place, const bt_path_t *loops)
{
    bt_warn(cad->context, place.line,
            "a hatch pattern too dense to draw is shown as a tint (--max-expansion)");
    place.pen.paint.color.alpha *= TINT_OPACITY;
    return bt_cad_add_fill(cad, &place, loops);
}

batten_status_t
bt_cad_add_hatch(bt_cad_t *cad, const bt_cad_place_t *place, const bt_path_t *loops,
                 const bt_hatch_family_t *families, size_t count)
{
    bt_array_t strokes = {0};
    bool is_too_dense;
    batten_status_t status =
        bt_hatch(cad->context, loops, families, count, place->line, &strokes, &is_too_dense);
    if (!status)
        status = is_too_dense ? add_tint(cad, *place, loops) : add_strokes(cad, *place, &strokes);
    bt_array_release(&strokes);
    return status;
}
