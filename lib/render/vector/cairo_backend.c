#include "render/vector/cairo_backend.h"

#include "render/common.h"

#include <stdlib.h>

typedef struct {
    bt_backend_t base;
    cairo_t *cairo; /* between calls its matrix is the identity and it has no path */
} backend_t;

static cairo_t *
cairo_of(bt_backend_t *backend)
{
    return ((backend_t *)backend)->cairo;
}

static batten_status_t
verdict(bt_backend_t *backend, batten_status_t status)
{
    return status ? status : bt_cairo_verdict(backend->context, cairo_status(cairo_of(backend)));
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

static void
clip_to_box(cairo_t *cairo, bt_box_t box)
{
    double left = floor(box.low.x), top = floor(box.low.y);
    cairo_rectangle(cairo, left, top, ceil(box.high.x) - left, ceil(box.high.y) - top);
    cairo_clip(cairo);
}

/* Makes @pattern, whose space @matrix maps to the device, the source; and lets go of it. */
static void
set_source(cairo_t *cairo, cairo_pattern_t *pattern, bt_matrix_t matrix, cairo_extend_t extend)
{
    bt_matrix_t inverse = BT_IDENTITY;
    bt_matrix_invert(matrix, &inverse);
    cairo_matrix_t to_pattern = bt_cairo_matrix(inverse);
    cairo_pattern_set_matrix(pattern, &to_pattern);
    cairo_pattern_set_extend(pattern, extend);
    cairo_set_source(cairo, pattern);
    cairo_pattern_destroy(pattern);
}

static void
set_gradient(cairo_t *cairo, const bt_brush_t *brush)
{
    static const cairo_extend_t extends[] = {
        [BT_SPREAD_PAD] = CAIRO_EXTEND_PAD,
        [BT_SPREAD_REFLECT] = CAIRO_EXTEND_REFLECT,
        [BT_SPREAD_REPEAT] = CAIRO_EXTEND_REPEAT,
    };
    bt_gradient_t g = *brush->gradient;
    bt_matrix_t matrix = bt_normalize_gradient(&g, brush->matrix);
    cairo_pattern_t *pattern =
        g.radial ? cairo_pattern_create_radial(0, 0, g.from_radius, g.to.x, g.to.y, g.to_radius)
                 : cairo_pattern_create_linear(0, 0, g.to.x, g.to.y);
    for (const bt_stop_t *stop = g.stops; stop < g.stops + g.stop_count; stop++)
        cairo_pattern_add_color_stop_rgba(pattern, stop->offset, stop->color.red, stop->color.green,
                                          stop->color.blue, stop->color.alpha * brush->color.alpha);
    set_source(cairo, pattern, matrix, extends[g.spread]);
}

static batten_status_t
draw_layer(bt_backend_t *backend, bt_box_t box, double opacity, bt_blend_t blend,
           bt_content_t content)
{
    cairo_t *cairo = cairo_of(backend);
    cairo_save(cairo);
    clip_to_box(cairo, box);
    cairo_push_group(cairo);
    batten_status_t status = bt_content_draw(content);
    cairo_pop_group_to_source(cairo);
    cairo_set_operator(cairo, bt_cairo_operator(blend));
    cairo_paint_with_alpha(cairo, opacity);
    cairo_restore(cairo);
    return verdict(backend, status);
}

static batten_status_t
set_tile(bt_backend_t *base, const bt_brush_t *brush)
{
    backend_t *backend = (backend_t *)base;
    const bt_tile_t *tile = brush->tile;
    cairo_t *outer = backend->cairo;
    cairo_surface_t *surface = cairo_recording_surface_create(
        CAIRO_CONTENT_COLOR_ALPHA, &(cairo_rectangle_t){0, 0, tile->width, tile->height});
    backend->cairo = cairo_create(surface);
    bt_box_t box = {.high = bt_xy(tile->width, tile->height)};
    batten_status_t status = brush->color.alpha < 1 ? draw_layer(base, box, brush->color.alpha,
                                                                 BT_BLEND_NORMAL, tile->content)
                                                    : verdict(base, bt_content_draw(tile->content));
    cairo_destroy(backend->cairo);
    backend->cairo = outer;
    set_source(outer, cairo_pattern_create_for_surface(surface), brush->matrix,
               CAIRO_EXTEND_REPEAT);
    cairo_surface_destroy(surface);
    return status;
}

static batten_status_t
set_brush(bt_backend_t *backend, const bt_brush_t *brush)
{
    bt_color_t color = brush->color;
    if (brush->tile)
        return set_tile(backend, brush);
    if (brush->gradient)
        set_gradient(cairo_of(backend), brush);
    else
        cairo_set_source_rgba(cairo_of(backend), color.red, color.green, color.blue, color.alpha);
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
draw_plot(bt_backend_t *backend, const bt_plot_t *plot)
{
    cairo_t *cairo = cairo_of(backend);
    batten_status_t status = BATTEN_OK;
    cairo_save(cairo);
    if (plot->crisp)
        cairo_set_antialias(cairo, CAIRO_ANTIALIAS_NONE);
    set_path(cairo, plot->outline, plot->even_odd);
    if (plot->fill) {
        status = set_brush(backend, plot->fill);
        cairo_fill_preserve(cairo);
    }
    if (plot->stroke && !status) {
        status = set_brush(backend, plot->stroke);
        if (!status)
            status = set_pen(cairo, plot->pen);
        cairo_stroke(cairo);
    }
    cairo_new_path(cairo);
    cairo_restore(cairo);
    return verdict(backend, status);
}

/* The surface is a copy, since Cairo may use it after the bitmap has gone. */
static cairo_surface_t *
copy_bitmap(const bt_bitmap_t *bitmap)
{
    cairo_surface_t *view =
        bt_cairo_surface(bitmap->pixels, bitmap->width, bitmap->height, bitmap->width);
    cairo_surface_t *copy =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, bitmap->width, bitmap->height);
    cairo_t *cairo = cairo_create(copy);
    cairo_set_source_surface(cairo, view, 0, 0);
    cairo_paint(cairo);
    cairo_destroy(cairo);
    cairo_surface_destroy(view);
    return copy;
}

static batten_status_t
draw_picture(bt_backend_t *backend, const bt_picture_t *picture)
{
    cairo_t *cairo = cairo_of(backend);
    const bt_bitmap_t *bitmap = picture->bitmap;
    cairo_surface_t *surface = copy_bitmap(bitmap);
    cairo_pattern_t *pattern = cairo_pattern_create_for_surface(surface);
    cairo_surface_destroy(surface);
    cairo_pattern_set_filter(pattern,
                             picture->pixelated ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_GOOD);

    bt_outline_t frame = {0};
    bt_box_t seen = BT_EMPTY_BOX;
    cairo_clip_extents(cairo, &seen.low.x, &seen.low.y, &seen.high.x, &seen.high.y);
    bt_outline_begin(&frame, backend->context, bt_box_grow(seen, 1));
    bt_outline_add_rect(&frame, (bt_rect_t){0, 0, bitmap->width, bitmap->height}, &picture->matrix);

    cairo_save(cairo);
    set_source(cairo, pattern, picture->matrix, CAIRO_EXTEND_PAD);
    set_path(cairo, &frame, false);
    cairo_fill(cairo);
    cairo_restore(cairo);
    bt_outline_release(&frame);
    return verdict(backend, frame.status);
}

static batten_status_t
draw_clipped(bt_backend_t *backend, const bt_outline_t *outline, bool even_odd,
             bt_content_t content)
{
    cairo_t *cairo = cairo_of(backend);
    cairo_save(cairo);
    set_path(cairo, outline, even_odd);
    cairo_clip(cairo);
    batten_status_t status = bt_content_draw(content);
    cairo_restore(cairo);
    return verdict(backend, status);
}

static batten_status_t
draw_masked(bt_backend_t *backend, bt_box_t box, bt_content_t mask, bool by_alpha,
            bt_content_t content)
{
    (void)by_alpha;
    cairo_t *cairo = cairo_of(backend);
    cairo_save(cairo);
    clip_to_box(cairo, box);
    cairo_push_group(cairo);
    batten_status_t status = bt_content_draw(mask);
    cairo_pattern_t *alpha = cairo_pop_group(cairo);
    cairo_push_group(cairo);
    if (!status)
        status = bt_content_draw(content);
    cairo_pop_group_to_source(cairo);
    cairo_mask(cairo, alpha);
    cairo_pattern_destroy(alpha);
    cairo_restore(cairo);
    return verdict(backend, status);
}

static const bt_backend_class_t cairo_class = {
    .plot = draw_plot,
    .picture = draw_picture,
    .clip = draw_clipped,
    .layer = draw_layer,
    .mask = draw_masked,
};

batten_status_t
bt_cairo_draw(bt_context_t *context, cairo_t *cairo, const bt_page_t *page,
              const bt_placement_t *placement)
{
    backend_t backend = {{.class = &cairo_class, .context = context}, cairo};
    bt_outline_t frame = {0};
    bt_outline_begin(&frame, context, placement->window);
    bt_outline_add_rect(&frame, bt_page_rect(page), &placement->matrix);

    cairo_save(cairo);
    cairo_identity_matrix(cairo);
    cairo_set_operator(cairo, CAIRO_OPERATOR_OVER);
    cairo_new_path(cairo);
    set_path(cairo, &frame, false);
    cairo_clip(cairo);
    batten_status_t status = frame.status;
    bt_outline_release(&frame);
    if (!status)
        status = bt_vector_draw(&backend.base, page, placement);
    cairo_restore(cairo);
    return verdict(&backend.base, status);
}
