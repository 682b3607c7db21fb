/* What Cairo will make of a page, counted against the limits as the page is drawn.
 *
 * For a vector format Cairo keeps every mark until the page ends, and only then does its work. So
 * the page can be refused before most of its time and memory are taken.
 */
#include "render/vector/marks.h"

#include "render/cost.h"
#include "render/to_cairo.h"

/* What Cairo keeps beyond a plain mark, in copies: the limit on expansion bounds it for a page. */
#define LAYER_WEIGHT 12.0
#define TILE_WEIGHT 12.0
#define GRADIENT_WEIGHT 5.0
#define LEVEL_WEIGHT 0.25 /* of a mark, for each level past SHALLOW: each goes through it again */

#define VERTEX_COST 200.0
#define STROKING_COST 700.0 /* for a vertex: Cairo strokes each path, to find its extent */
#define CHORDING_COST 250.0 /* of that, for the square root of each leg of a cubic */
#define GLYPH_COST 1000.0
#define ENCODING_COST 30.0 /* for each pixel of an image */
#define SCANNING_COST 1.0  /* the same, when it is used again: Cairo looks for transparency */
#define REPEAT_COST 2000.0 /* of a gradient in PDF */
#define REPLAY_COST 5000.0
#define LAYER_AREAS 3.0 /* times the limit on area, that layers within each other may hold */

enum {
    SHALLOW = 16,
};

static batten_status_t
keep(bt_vector_device_t *device, double weight, double steps)
{
    bt_tally_t *tally = &device->tally;
    if (device->medium != BT_MEDIUM_PIXELS)
        tally->weight += weight;
    tally->weight += LEVEL_WEIGHT * bt_max(tally->levels - SHALLOW, 0);
    batten_status_t status =
        bt_check_limit(device->base.context, BT_ON_RECORDING, tally->weight, 0);
    return status ? status : bt_spend(device->base.context, BT_ON_WORK, BT_CALL_COST + steps, 0);
}

/* PostScript has no transparency. Cairo paints the parts of a page that have any as pixels. */
static bool
may_become_pixels(const bt_vector_device_t *device)
{
    return device->medium == BT_MEDIUM_PIXELS || device->medium == BT_MEDIUM_POSTSCRIPT;
}

static batten_status_t
paint(bt_vector_device_t *device, double steps, bool is_translucent)
{
    bt_tally_t *tally = &device->tally;
    if (!may_become_pixels(device))
        return BATTEN_OK;
    tally->unspent += steps;
    tally->is_translucent |= is_translucent;
    if (device->medium == BT_MEDIUM_POSTSCRIPT && !tally->is_translucent)
        return BATTEN_OK;
    steps = tally->unspent;
    tally->unspent = 0;
    return bt_spend(device->base.context, BT_ON_WORK, steps, 0);
}

static double
pixels_in(const bt_vector_device_t *device, bt_box_t box)
{
    bt_rect_t rect = bt_box_rect(box);
    double resolution = device->tally.resolution;
    return bt_box_is_empty(box) ? 0 : rect.width * rect.height * resolution * resolution;
}

static bool
is_translucent(const bt_brush_t *brush)
{
    const bt_gradient_t *gradient = brush->gradient;
    for (size_t i = 0; gradient && i < gradient->stop_count; i++)
        if (gradient->stops[i].color.alpha < 1)
            return true;
    return brush->color.alpha < 1 || brush->tile;
}

static double
brush_cost(const bt_brush_t *brush)
{
    if (brush->gradient)
        return bt_gradient_cost(brush->gradient);
    return brush->tile ? bt_bitmap_cost(BT_IDENTITY) : BT_COLOR_COST;
}

static double
brush_weight(const bt_brush_t *brush)
{
    return !brush ? 0 : brush->gradient ? GRADIENT_WEIGHT : brush->tile ? TILE_WEIGHT : 0;
}

/* Cairo writes out each repeat of a gradient, and a reflection is a repeat. */
static double
writing_cost(const bt_vector_device_t *device, const bt_brush_t *brush)
{
    if (!brush || !brush->gradient || device->medium == BT_MEDIUM_PIXELS)
        return 0;
    return REPEAT_COST * bt_gradient_repeats(*brush->gradient, brush->matrix, brush->box);
}

static double
stroking_cost(const bt_outline_t *outline)
{
    const bt_vertex_t *v = bt_outline_vertices(outline);
    double steps = STROKING_COST * (double)outline->vertices.count;
    for (size_t i = 1; i < outline->vertices.count; i++)
        if (v[i].verb == BT_VERB_CUBIC)
            steps += CHORDING_COST * sqrt(fabs(v[i].x - v[i - 1].x) + fabs(v[i].y - v[i - 1].y));
    return steps;
}

/* Returns the length in pixels, taking any curve as its control polygon. */
static double
length_of(const bt_vector_device_t *device, const bt_outline_t *outline)
{
    const bt_vertex_t *v = bt_outline_vertices(outline);
    double length = 0;
    for (size_t i = 1; i < outline->vertices.count; i++)
        if (v[i].verb != BT_VERB_MOVE)
            length += fabs(v[i].x - v[i - 1].x) + fabs(v[i].y - v[i - 1].y);
    return length * device->tally.resolution;
}

static batten_status_t
paint_plot(bt_vector_device_t *device, const bt_plot_t *plot)
{
    const bt_brush_t *fill = plot->fill, *stroke = plot->stroke;
    double length = length_of(device, plot->outline), steps = BT_EDGE_COST * length;
    if (fill)
        steps += brush_cost(fill) * pixels_in(device, fill->box);
    if (stroke) {
        double width = 2 * plot->pen->radius * device->tally.resolution;
        steps += brush_cost(stroke) * bt_min(length * width, pixels_in(device, stroke->box));
    }
    return paint(device, steps,
                 (fill && is_translucent(fill)) || (stroke && is_translucent(stroke)));
}

batten_status_t
bt_mark_plot(bt_vector_device_t *device, const bt_plot_t *plot)
{
    double steps =
        VERTEX_COST * (double)plot->outline->vertices.count + writing_cost(device, plot->fill);
    if (plot->stroke)
        steps += stroking_cost(plot->outline) + writing_cost(device, plot->stroke);
    batten_status_t status =
        keep(device, brush_weight(plot->fill) + brush_weight(plot->stroke), steps);
    if (!status && may_become_pixels(device))
        status = paint_plot(device, plot);
    device->base.merges_lines = ++device->tally.marks > BT_MANY_PLOTS;
    return status ? status : device->backend->plot(device, plot);
}

batten_status_t
bt_mark_text(bt_vector_device_t *device, const bt_text_t *text, bt_matrix_t matrix,
             const bt_brush_t *fill)
{
    batten_status_t status =
        keep(device, brush_weight(fill),
             (GLYPH_COST + writing_cost(device, fill)) * (double)text->glyph_count);
    if (!status && fill && may_become_pixels(device))
        status =
            paint(device, brush_cost(fill) * pixels_in(device, fill->box), is_translucent(fill));
    device->tally.marks++;
    return status ? status : device->backend->text(device, text, matrix, fill);
}

/* PDF holds an image once, and shows it again as a layer. PostScript holds it for each use. */
batten_status_t
bt_mark_picture(bt_vector_device_t *device, const bt_picture_t *picture)
{
    uintptr_t key = (uintptr_t)picture->bitmap;
    void *unkept = NULL;
    void **slot = picture->lasting ? bt_map_slot(&device->known, &key, sizeof key) : &unkept;
    if (!slot)
        return BATTEN_ERROR_MEMORY;
    bool is_shared = *slot && device->medium != BT_MEDIUM_POSTSCRIPT;
    double pixels = (double)picture->bitmap->width * picture->bitmap->height;
    batten_status_t status = keep(device, is_shared ? LAYER_WEIGHT : 0,
                                  (is_shared ? SCANNING_COST : ENCODING_COST) * pixels);
    double resolution = device->tally.resolution;
    bt_matrix_t matrix = bt_matrix_multiply(bt_scaling(resolution, resolution), picture->matrix);
    if (!status)
        status = paint(device, bt_bitmap_cost(matrix) * pixels_in(device, picture->box), true);
    return status ? status : device->backend->picture(device, picture, slot);
}

batten_status_t
bt_mark_clip(bt_vector_device_t *device, const bt_outline_t *outline, bool even_odd,
             bt_content_t content)
{
    device->tally.levels++;
    batten_status_t status = device->backend->clip(device, outline, even_odd, content);
    device->tally.levels--;
    return status;
}

/* For PostScript, Cairo goes twice through a layer for each time through the one around it. */
static double
replay_cost(const bt_vector_device_t *device)
{
    return device->medium == BT_MEDIUM_POSTSCRIPT ? REPLAY_COST * exp2(device->tally.layers) : 0;
}

/* Pays for @count groups of @box, one after the other, and goes a level deeper. */
static batten_status_t
enter_groups(bt_vector_device_t *device, bt_box_t box, bt_blend_t blend, int count)
{
    bt_tally_t *tally = &device->tally;
    double pixels = may_become_pixels(device) ? pixels_in(device, box) : 0;
    tally->held += pixels;
    batten_status_t status =
        bt_check_limit(device->base.context, BT_ON_AREA, tally->held / LAYER_AREAS, 0);
    for (int i = 0; i < count && !status; i++)
        if (!(status = keep(device, LAYER_WEIGHT, replay_cost(device))))
            status = paint(device, (BT_LAYER_COST + bt_blend_cost(blend)) * pixels, true);
    tally->levels++;
    tally->layers++;
    return status;
}

static batten_status_t
leave_groups(bt_tally_t *tally, double held, batten_status_t status)
{
    tally->levels--;
    tally->layers--;
    tally->held = held;
    return status;
}

batten_status_t
bt_mark_group(bt_vector_device_t *device, bt_box_t box, double opacity, bt_blend_t blend,
              bt_content_t content)
{
    double held = device->tally.held;
    batten_status_t status = enter_groups(device, box, blend, 1);
    return leave_groups(&device->tally, held,
                        status ? status
                               : device->backend->group(device, box, opacity, blend, content));
}

batten_status_t
bt_mark_mask(bt_vector_device_t *device, bt_box_t box, bt_content_t mask, bt_content_t content)
{
    double held = device->tally.held;
    batten_status_t status = enter_groups(device, box, BT_BLEND_NORMAL, 2);
    return leave_groups(&device->tally, held,
                        status ? status : device->backend->mask(device, box, mask, content));
}
