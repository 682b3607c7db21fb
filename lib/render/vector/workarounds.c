/* Ways round faults in Cairo, and in the programs that read its files. */
#include "render/vector/cairo_backend.h"

#define LEAST_STEP (1.0 / 128) /* that Cairo's rounding is sure to keep */

enum {
    PLOTS_IN_REGION = 500,
};

static bool
is_dot(const bt_vertex_t *move, const bt_vertex_t *end)
{
    for (const bt_vertex_t *v = move + 1; v < end && v->verb != BT_VERB_MOVE; v++)
        if (fabs(v->x - move->x) + fabs(v->y - move->y) >= LEAST_STEP)
            return false;
    return true;
}

/* Devices differ on the caps of a line that has no length, so each is drawn again with a little. */
void
bt_lengthen_dots(cairo_t *cairo, const bt_outline_t *outline)
{
    const bt_vertex_t *v = bt_outline_vertices(outline), *end = v + outline->vertices.count;
    for (; v < end; v++) {
        if (v->verb == BT_VERB_MOVE && is_dot(v, end)) {
            cairo_move_to(cairo, v->x, v->y);
            cairo_line_to(cairo, v->x + LEAST_STEP, v->y);
        }
    }
}

/* Before it writes a page, Cairo adds the box of each operation to a region, in time that grows
 * with the region's pieces. Filling two specks, just beyond opposite corners of the clip, marks
 * nothing but makes it one piece again. */
void
bt_simplify_region(bt_vector_device_t *device)
{
    cairo_t *cairo = device->cairo;
    if (++device->crowd < PLOTS_IN_REGION || device->tally.marks <= BT_MANY_PLOTS ||
        device->medium == BT_MEDIUM_PIXELS)
        return;
    device->crowd = 0;
    double left, top, right, bottom;
    cairo_clip_extents(cairo, &left, &top, &right, &bottom);
    cairo_rectangle(cairo, left - 1, top - 1, -LEAST_STEP, -LEAST_STEP);
    cairo_rectangle(cairo, right + 1, bottom + 1, LEAST_STEP, LEAST_STEP);
    cairo_save(cairo);
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_fill(cairo);
    cairo_restore(cairo);
}

/* Of a variable font, Cairo would embed the default instance in place of the one that is named. */
bool
bt_can_embed(const bt_font_t *font)
{
    return font->file && font->file_index >> 16 == 0;
}

/* Cairo 1.18 makes an image of text that is filled with a tile, and of all that is near it. */
bool
bt_can_fill_text(const bt_brush_t *brush)
{
    return !brush->tile || cairo_version() < CAIRO_VERSION_ENCODE(1, 17, 0);
}
