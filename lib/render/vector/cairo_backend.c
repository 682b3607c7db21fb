/* Marks as calls to Cairo. */
#include "render/vector/cairo_backend.h"

#include "render/layout.h"

#include <stdlib.h>
#include <string.h>

void
bt_vector_device_release(bt_vector_device_t *device)
{
    for (size_t i = 0; i < device->surfaces.count; i++)
        cairo_surface_destroy(((void **)device->surfaces.items)[i]);
    for (size_t i = 0; i < device->faces.count; i++)
        cairo_font_face_destroy(((void **)device->faces.items)[i]);
    bt_array_release(&device->surfaces);
    bt_array_release(&device->faces);
    bt_array_release(&device->links);
    bt_map_release(&device->known);
}

static void
set_path(cairo_t *cairo, const bt_outline_t *outline, bool even_odd)
{
    const bt_vertex_t *v = bt_outline_vertices(outline), *end = v + outline->vertices.count;
    for (; v < end; v += v->verb == BT_VERB_CUBIC ? 3 : 1) {
        if (v->verb == BT_VERB_MOVE)
            cairo_move_to(cairo, v->x, v->y);
        else if (v->verb == BT_VERB_CUBIC)
            cairo_curve_to(cairo, v[0].x, v[0].y, v[1].x, v[1].y, v[2].x, v[2].y);
        else if (v->verb == BT_VERB_CLOSE)
            cairo_close_path(cairo);
        else
            cairo_line_to(cairo, v->x, v->y);
    }
    cairo_set_fill_rule(cairo, even_odd ? CAIRO_FILL_RULE_EVEN_ODD : CAIRO_FILL_RULE_WINDING);
}

static cairo_rectangle_t
extent_of(bt_box_t box)
{
    box = bt_round_outwards(box);
    return (cairo_rectangle_t){box.low.x, box.low.y, box.high.x - box.low.x,
                               box.high.y - box.low.y};
}

static void
clip_to_box(cairo_t *cairo, bt_box_t box)
{
    cairo_rectangle_t extent = extent_of(box);
    cairo_rectangle(cairo, extent.x, extent.y, extent.width, extent.height);
    cairo_clip(cairo);
}

/* Leaves a group of @content as Cairo's source. The group is a surface with a region of its own.
 *
 * Cairo adds the offset of a pushed group twice, and so fills the page's region with pieces that
 * are out of the reach of bt_simplify_region(). A crowded page gets recordings with no offset. */
static batten_status_t
draw_to_source(bt_vector_device_t *device, bt_box_t box, bt_content_t content)
{
    cairo_t *outer = device->cairo;
    size_t crowd = device->crowd;
    device->crowd = 0;
    if (device->medium == BT_MEDIUM_PDF && device->tally.marks > BT_MANY_PLOTS) {
        cairo_rectangle_t extent = extent_of(box);
        cairo_surface_t *surface =
            cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &extent);
        device->cairo = cairo_create(surface);
        cairo_surface_destroy(surface);
    } else {
        cairo_push_group(outer);
    }
    batten_status_t status = bt_backend_verdict(device, bt_content_draw(content));
    if (device->cairo == outer) {
        cairo_pop_group_to_source(outer);
    } else {
        cairo_set_source_surface(outer, cairo_get_target(device->cairo), 0, 0);
        cairo_destroy(device->cairo);
    }
    device->cairo = outer;
    device->crowd = crowd;
    return status;
}

static batten_status_t
draw_group(bt_vector_device_t *device, bt_box_t box, double opacity, bt_blend_t blend,
           bt_content_t content)
{
    cairo_t *cairo = device->cairo;
    bt_simplify_region(device);
    cairo_save(cairo);
    clip_to_box(cairo, box);
    batten_status_t status = draw_to_source(device, box, content);
    cairo_set_operator(cairo, bt_cairo_operator(blend));
    cairo_paint_with_alpha(cairo, opacity);
    cairo_restore(cairo);
    return bt_backend_verdict(device, status);
}

static void
set_source(cairo_t *cairo, cairo_pattern_t *pattern)
{
    cairo_set_source(cairo, pattern);
    cairo_pattern_destroy(pattern);
}

static batten_status_t
set_tile(bt_vector_device_t *device, const bt_brush_t *brush)
{
    const bt_tile_t *tile = brush->tile;
    cairo_t *outer = device->cairo;
    cairo_surface_t *surface = cairo_recording_surface_create(
        CAIRO_CONTENT_COLOR_ALPHA, &(cairo_rectangle_t){0, 0, tile->width, tile->height});
    device->cairo = cairo_create(surface);
    bt_box_t box = {.high = bt_xy(tile->width, tile->height)};
    batten_status_t status =
        brush->color.alpha < 1
            ? bt_mark_group(device, box, brush->color.alpha, BT_BLEND_NORMAL, tile->content)
            : bt_backend_verdict(device, bt_content_draw(tile->content));
    cairo_destroy(device->cairo);
    device->cairo = outer;
    set_source(outer, bt_cairo_pattern(surface, brush->matrix, CAIRO_EXTEND_REPEAT));
    cairo_surface_destroy(surface);
    return status;
}

batten_status_t
bt_cairo_set_brush(bt_vector_device_t *device, const bt_brush_t *brush)
{
    bt_color_t color = brush->as_luminance ? bt_luminance_as_alpha(brush->color) : brush->color;
    if (brush->tile)
        return set_tile(device, brush);
    if (brush->gradient)
        set_source(device->cairo, bt_cairo_gradient(*brush->gradient, brush->matrix, brush->box,
                                                    brush->color.alpha, brush->as_luminance));
    else
        cairo_set_source_rgba(device->cairo, color.red, color.green, color.blue, color.alpha);
    return BATTEN_OK;
}

static batten_status_t
set_dashes(cairo_t *cairo, const bt_pen_t *pen)
{
    const bt_stroke_t *stroke = pen->stroke;
    double *dashes = calloc(stroke->dash_count, sizeof *dashes);
    if (!dashes)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < stroke->dash_count; i++)
        dashes[i] = stroke->dashes[i] * pen->scale;
    cairo_set_dash(cairo, dashes, (int)stroke->dash_count, bt_pen_phase(pen));
    free(dashes);
    return BATTEN_OK;
}

static batten_status_t
set_pen(cairo_t *cairo, const bt_pen_t *pen)
{
    static const cairo_line_cap_t caps[] = {
        [BT_CAP_BUTT] = CAIRO_LINE_CAP_BUTT,
        [BT_CAP_ROUND] = CAIRO_LINE_CAP_ROUND,
        [BT_CAP_SQUARE] = CAIRO_LINE_CAP_SQUARE,
    };
    static const cairo_line_join_t joins[] = {
        [BT_JOIN_MITER] = CAIRO_LINE_JOIN_MITER,
        [BT_JOIN_ROUND] = CAIRO_LINE_JOIN_ROUND,
        [BT_JOIN_BEVEL] = CAIRO_LINE_JOIN_BEVEL,
    };
    cairo_matrix_t shape = bt_cairo_matrix(pen->to_device);
    if (!bt_pen_is_round(pen))
        cairo_set_matrix(cairo, &shape);
    cairo_set_line_width(cairo, 2 * pen->radius);
    cairo_set_line_cap(cairo, caps[pen->stroke->cap]);
    cairo_set_line_join(cairo, joins[pen->stroke->join]);
    cairo_set_miter_limit(cairo, pen->stroke->miter_limit);
    cairo_set_dash(cairo, NULL, 0, 0);
    return pen->period > 0 ? set_dashes(cairo, pen) : BATTEN_OK;
}

static batten_status_t
draw_plot(bt_vector_device_t *device, const bt_plot_t *plot)
{
    cairo_t *cairo = device->cairo;
    batten_status_t status = BATTEN_OK;
    bt_simplify_region(device);
    cairo_save(cairo);
    if (plot->crisp)
        cairo_set_antialias(cairo, CAIRO_ANTIALIAS_NONE);
    set_path(cairo, plot->outline, plot->even_odd);
    if (plot->fill) {
        status = bt_cairo_set_brush(device, plot->fill);
        cairo_fill_preserve(cairo);
    }
    if (plot->stroke && !status) {
        if (plot->pen->stroke->cap != BT_CAP_BUTT && plot->pen->period == 0)
            bt_lengthen_dots(cairo, plot->outline);
        status = bt_cairo_set_brush(device, plot->stroke);
        if (!status)
            status = set_pen(cairo, plot->pen);
        cairo_stroke(cairo);
    }
    cairo_new_path(cairo);
    cairo_restore(cairo);
    return bt_backend_verdict(device, status);
}

/* PDF and PostScript take a JPEG file as it is. Returns false if memory runs out. */
static bool
attach_jpeg(cairo_surface_t *surface, const bt_bitmap_t *bitmap)
{
    if (!bitmap->file || strcmp(bitmap->media_type, CAIRO_MIME_TYPE_JPEG) != 0)
        return true;
    size_t size = bitmap->file_size;
    unsigned char *file = malloc(size);
    if (file && !cairo_surface_set_mime_data(surface, CAIRO_MIME_TYPE_JPEG,
                                             memcpy(file, bitmap->file, size), size, free, file))
        return true;
    free(file);
    return false;
}

/* The surface is a copy, since Cairo may use it after the bitmap has gone. Even after a failure it
 * is to be destroyed. */
static batten_status_t
copy_bitmap(bt_context_t *context, const bt_bitmap_t *bitmap, cairo_surface_t **copy)
{
    *copy = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, bitmap->width, bitmap->height);
    batten_status_t status = bt_cairo_verdict(context, cairo_surface_status(*copy));
    if (status)
        return status;
    memcpy(cairo_image_surface_get_data(*copy), bitmap->pixels,
           (size_t)bitmap->width * bitmap->height * sizeof *bitmap->pixels);
    cairo_surface_mark_dirty(*copy);
    return attach_jpeg(*copy, bitmap) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static bt_box_t
seen_part(cairo_t *cairo, const bt_picture_t *picture)
{
    bt_box_t seen = BT_EMPTY_BOX;
    cairo_clip_extents(cairo, &seen.low.x, &seen.low.y, &seen.high.x, &seen.high.y);
    return bt_box_intersect(seen, picture->box);
}

/* On pixels, an enlarged image would fade out over its last half pixel unless it were padded and
 * then cut. Elsewhere padding would make Cairo encode it afresh. */
static batten_status_t
fill_frame(bt_vector_device_t *device, const bt_picture_t *picture, bt_box_t seen)
{
    bt_outline_t frame = {0};
    bt_rect_t rect = {0, 0, picture->bitmap->width, picture->bitmap->height};
    bt_outline_begin(&frame, device->base.context, bt_box_grow(seen, 1));
    bt_outline_add_rect(&frame, rect, &picture->matrix);
    cairo_pattern_set_extend(cairo_get_source(device->cairo), CAIRO_EXTEND_PAD);
    set_path(device->cairo, &frame, false);
    cairo_fill(device->cairo);
    bt_outline_release(&frame);
    return frame.status;
}

/* Cairo 1.16 lists an image among a page's resources once for each use, and a dictionary may not
 * repeat a key. A group has resources of its own. */
static void
paint_apart(cairo_t *cairo, bt_box_t seen)
{
    clip_to_box(cairo, seen);
    cairo_push_group(cairo);
    cairo_paint(cairo);
    cairo_pop_group_to_source(cairo);
    cairo_paint(cairo);
}

static batten_status_t
paint_picture(bt_vector_device_t *device, const bt_picture_t *picture, cairo_surface_t *surface,
              bool again)
{
    bt_box_t seen = seen_part(device->cairo, picture);
    if (bt_box_is_empty(seen))
        return BATTEN_OK;

    batten_status_t status = BATTEN_OK;
    cairo_pattern_t *pattern = bt_cairo_pattern(surface, picture->matrix, CAIRO_EXTEND_NONE);
    cairo_pattern_set_filter(pattern,
                             picture->pixelated ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_GOOD);
    cairo_save(device->cairo);
    set_source(device->cairo, pattern);
    if (device->medium == BT_MEDIUM_PIXELS)
        status = fill_frame(device, picture, seen);
    else if (again && device->medium == BT_MEDIUM_PDF)
        paint_apart(device->cairo, seen);
    else
        cairo_paint(device->cairo);
    cairo_restore(device->cairo);
    return bt_backend_verdict(device, status);
}

static batten_status_t
draw_picture(bt_vector_device_t *device, const bt_picture_t *picture, void **slot)
{
    if (!bt_array_reserve(&device->surfaces, 1, sizeof *slot))
        return BATTEN_ERROR_MEMORY;
    if (*slot)
        return paint_picture(device, picture, *slot, true);

    cairo_surface_t *surface;
    batten_status_t status = copy_bitmap(device->base.context, picture->bitmap, &surface);
    if (!status)
        status = paint_picture(device, picture, surface, false);
    *slot = surface;
    if (picture->lasting)
        ((void **)device->surfaces.items)[device->surfaces.count++] = surface;
    else
        cairo_surface_destroy(surface);
    return status;
}

static batten_status_t
draw_clip(bt_vector_device_t *device, const bt_outline_t *outline, bool even_odd,
          bt_content_t content)
{
    cairo_t *cairo = device->cairo;
    cairo_save(cairo);
    set_path(cairo, outline, even_odd);
    cairo_clip(cairo);
    batten_status_t status = bt_content_draw(content);
    cairo_restore(cairo);
    return bt_backend_verdict(device, status);
}

static batten_status_t
draw_mask(bt_vector_device_t *device, bt_box_t box, bt_content_t mask, bt_content_t content)
{
    cairo_t *cairo = device->cairo;
    bt_simplify_region(device);
    cairo_save(cairo);
    clip_to_box(cairo, box);
    batten_status_t status = draw_to_source(device, box, mask);
    cairo_pattern_t *alpha = cairo_pattern_reference(cairo_get_source(cairo));
    if (!status)
        status = draw_to_source(device, box, content);
    cairo_mask(cairo, alpha);
    cairo_pattern_destroy(alpha);
    cairo_restore(cairo);
    return bt_backend_verdict(device, status);
}

const bt_backend_t bt_cairo_backend = {
    draw_plot, draw_picture, bt_cairo_text, draw_clip, draw_group, draw_mask, .needs_pixels = true,
};
