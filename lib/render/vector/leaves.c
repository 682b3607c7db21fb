/* Shapes, text and images. */
#include "render/layout.h"
#include "render/vector/cairo_backend.h"
#include "render/vector/plotter.h"

/* These are in the device's units. Anything larger is cut to the window here, as a plain area. */
#define WIDEST_REACH 4000.0
#define LARGEST_TILE 8000.0
#define FURTHEST_TEXT 1e5
#define SMALLEST_TEXT 1e-3
#define LARGEST_TEXT 3000.0 /* px */

static void
add_hull(const bt_path_t *path, const bt_matrix_t *matrix, bt_box_t *hull)
{
    for (const bt_contour_t *contour = path->contours; contour < path->contours + path->count;
         contour++)
        for (size_t i = 0; i < contour->count; i++)
            for (size_t j = 0; j < contour->curves[i].count; j++)
                bt_box_add(hull, bt_matrix_apply(matrix, contour->curves[i].points[j]));
}

static size_t
count_parts(const bt_leaf_t *leaf)
{
    return leaf->text ? leaf->text->glyph_count : 1;
}

static const bt_path_t *
leaf_part(const bt_leaf_t *leaf, size_t index, bt_matrix_t *matrix)
{
    *matrix = leaf->matrix;
    if (!leaf->text)
        return leaf->path;
    const bt_glyph_t *glyph = &leaf->text->glyphs[index];
    *matrix = bt_matrix_multiply(leaf->matrix, bt_glyph_matrix(leaf->text, glyph));
    return glyph->outline;
}

bool
bt_leaf_init(bt_leaf_t *leaf, const bt_node_t *node, bt_matrix_t matrix)
{
    *leaf = (bt_leaf_t){.matrix = matrix, .hull = BT_EMPTY_BOX};
    if (node->kind == BT_NODE_SHAPE) {
        leaf->path = &((const bt_shape_t *)node)->path;
        leaf->style = ((const bt_shape_t *)node)->style;
    } else if (node->kind == BT_NODE_TEXT) {
        leaf->text = (const bt_text_t *)node;
        leaf->style = leaf->text->style;
    } else {
        return false;
    }
    for (size_t i = 0; i < count_parts(leaf); i++) {
        const bt_path_t *path = leaf_part(leaf, i, &matrix);
        add_hull(path, &matrix, &leaf->hull);
    }
    return true;
}

static bool
is_even_odd(const bt_leaf_t *leaf)
{
    return !leaf->text && leaf->style->even_odd;
}

/* A leaf that reaches only a little way out of the window is passed on uncut. */
static bool
is_whole(const bt_leaf_t *leaf, const bt_state_t *state)
{
    bt_box_t near = bt_box_grow(state->window, BT_CLIP_MARGIN);
    return bt_box_holds_box(&near, &leaf->hull);
}

/* The device may draw a tile before it uses an outline, so each has the memory to itself. */
static bt_outline_t
begin_outline(const bt_state_t *state, double reach)
{
    bt_outline_t outline = bt_vector_of(state)->outline;
    bt_vector_of(state)->outline = (bt_outline_t){0};
    bt_outline_begin(&outline, state->device->context,
                     bt_box_grow(state->window, reach + 2 * BT_CLIP_MARGIN));
    return outline;
}

static void
return_outline(const bt_state_t *state, const bt_outline_t *outline)
{
    bt_outline_release(&bt_vector_of(state)->outline);
    bt_vector_of(state)->outline = *outline;
}

/* Adds the area of @leaf, or with a @pen the line that it follows, cut into any dashes. */
static void
trace(bt_outline_t *outline, const bt_leaf_t *leaf, const bt_state_t *state, const bt_pen_t *pen,
      bool flatten)
{
    double reach = pen ? pen->reach : 0;
    bool uncut = is_whole(leaf, state) && !(pen && pen->period > 0);
    bt_tracing_t tracing = {
        .window = uncut ? bt_box_grow(leaf->hull, 1) : bt_box_grow(state->window, reach + 1),
        .tolerance = bt_vector_of(state)->placement.tolerance,
        .flatten = flatten || state->device->context->options->flatten,
    };
    for (size_t i = 0; i < count_parts(leaf); i++) {
        const bt_path_t *path = leaf_part(leaf, i, &tracing.matrix);
        bt_outline_add_path(outline, path, &tracing, pen);
    }
}

static batten_status_t
finish_clip(bt_outline_t *outline, bool even_odd, const bt_state_t *state, bt_content_t content)
{
    bt_vector_device_t *device = bt_vector_of(state);
    batten_status_t status = bt_outline_end(outline);
    if (!status && outline->vertices.count > 0)
        status = bt_mark_clip(device, outline, even_odd, content);
    return_outline(state, outline);
    return status;
}

batten_status_t
bt_plot_clipped(const bt_leaf_t *leaves, size_t count, const bt_state_t *state,
                bt_content_t content)
{
    bt_outline_t outline = begin_outline(state, 0);
    for (size_t i = 0; i < count; i++)
        trace(&outline, &leaves[i], state, NULL, false);
    return finish_clip(&outline, is_even_odd(leaves), state, content);
}

batten_status_t
bt_plot_in_rect(bt_rect_t rect, const bt_state_t *state, bt_content_t content)
{
    bt_outline_t outline = begin_outline(state, 0);
    bt_outline_add_rect(&outline, rect, &state->matrix);
    return finish_clip(&outline, false, state, content);
}

/* A paint made ready for the device. It points into itself, so it is not to be copied. */
typedef struct {
    bt_brush_t brush;
    bt_tile_t tile;
    const bt_pattern_t *pattern;
    bt_tiling_t tiling;
    const bt_state_t *outer; /* of what is painted */
    bt_state_t state;        /* of the pattern's content */
    bool in_place;           /* the pattern is drawn tile by tile, within a clip */
} ink_t;

static batten_status_t
draw_tile(const void *closure)
{
    const ink_t *ink = closure;
    batten_status_t status = bt_spend_on_nesting(ink->outer);
    return status ? status : bt_render_group(ink->pattern->content, ink->state);
}

static bool
prepare_pattern(ink_t *ink, bt_matrix_t m)
{
    bt_rect_t tile = ink->pattern->tile;
    if (!bt_find_tiling(ink->pattern, m, ink->brush.box, &ink->tiling))
        return false;
    double x_scale = hypot(m.a, m.b), y_scale = hypot(m.c, m.d);
    ink->tile = (bt_tile_t){tile.width * x_scale, tile.height * y_scale, {draw_tile, ink}};
    ink->state.is_copy = true;
    ink->in_place = ink->tiling.columns * ink->tiling.rows == 1 ||
                    bt_max(ink->tile.width, ink->tile.height) > LARGEST_TILE;
    if (ink->in_place) {
        ink->state.matrix = m;
        ink->state.window = ink->brush.box;
        return true;
    }

    /* A tile far smaller than the device's unit would lose its shape to rounding. */
    double boost = bt_max(16 / bt_min(ink->tile.width, ink->tile.height), 1);
    boost = bt_min(boost, LARGEST_TILE / bt_max(ink->tile.width, ink->tile.height));
    ink->tile.width = ceil(ink->tile.width * boost);
    ink->tile.height = ceil(ink->tile.height * boost);
    x_scale = ink->tile.width / tile.width;
    y_scale = ink->tile.height / tile.height;
    ink->state.matrix = bt_scaling(x_scale, y_scale);
    ink->state.window = (bt_box_t){.high = bt_xy(ink->tile.width, ink->tile.height)};
    ink->state.group_box = ink->state.window;
    ink->brush.tile = &ink->tile;
    ink->brush.matrix = bt_matrix_multiply(bt_tile_matrix(ink->pattern, m, &ink->tiling, 0),
                                           bt_scaling(1 / x_scale, 1 / y_scale));
    return bt_matrix_invert(ink->brush.matrix, &m);
}

/* Returns false if @paint leaves no mark within @reach of @leaf. */
static bool
prepare_ink(ink_t *ink, bt_paint_t paint, const bt_leaf_t *leaf, double reach,
            const bt_state_t *state)
{
    bt_box_t box = bt_box_intersect(bt_box_grow(leaf->hull, reach), state->window);
    ink->brush = (bt_brush_t){.color = paint.color, .as_luminance = state->as_luminance};
    ink->brush.box = box;
    ink->in_place = false;
    if (paint.kind == BT_PAINT_NONE || !(paint.color.alpha > 0) || bt_box_is_empty(box))
        return false;
    if (paint.kind == BT_PAINT_PATTERN) {
        ink->pattern = paint.pattern;
        ink->outer = state;
        ink->state = *state;
        return prepare_pattern(ink, bt_matrix_multiply(leaf->matrix, paint.pattern->transform));
    }
    if (paint.kind != BT_PAINT_GRADIENT)
        return true;
    bt_matrix_t inverse;
    ink->brush.gradient = paint.gradient;
    ink->brush.matrix = bt_matrix_multiply(leaf->matrix, paint.gradient->transform);
    return bt_matrix_invert(ink->brush.matrix, &inverse);
}

static batten_status_t
draw_tiles(const void *closure)
{
    const ink_t *ink = closure;
    double count = ink->tiling.columns * ink->tiling.rows;
    batten_status_t status = bt_spend(ink->state.device->context, BT_ON_COPIES, count, 0);
    ink_t one = {.pattern = ink->pattern, .outer = ink->outer, .state = ink->state};
    bt_rect_t frame = {0, 0, ink->pattern->tile.width, ink->pattern->tile.height};
    for (size_t i = 0; !status && i < (size_t)count; i++) {
        one.state.matrix = bt_tile_matrix(ink->pattern, ink->state.matrix, &ink->tiling, i);
        status = bt_plot_in_rect(frame, &one.state, (bt_content_t){draw_tile, &one});
    }
    return status;
}

static batten_status_t
draw_faded_tiles(const void *closure)
{
    const ink_t *ink = closure;
    bt_vector_device_t *device = bt_vector_of(&ink->state);
    if (ink->brush.color.alpha >= 1)
        return draw_tiles(ink);
    return bt_mark_group(device, ink->brush.box, ink->brush.color.alpha, BT_BLEND_NORMAL,
                         (bt_content_t){draw_tiles, ink});
}

/* Hands @plot over with @outline, which it then returns. An @ink in place stands for the fill. */
static batten_status_t
finish_plot(bt_plot_t plot, bt_outline_t *outline, const ink_t *ink, const bt_state_t *state)
{
    if (ink->in_place)
        return finish_clip(outline, plot.even_odd, state, (bt_content_t){draw_faded_tiles, ink});
    bt_vector_device_t *device = bt_vector_of(state);
    batten_status_t status = bt_outline_end(outline);
    plot.outline = outline;
    if (!status && outline->vertices.count > 0)
        status = bt_mark_plot(device, &plot);
    return_outline(state, outline);
    return status;
}

/* Whether @leaf can be set in its font. */
static bool
keeps_words(const bt_leaf_t *leaf, const bt_state_t *state)
{
    const batten_options_t *options = state->device->context->options;
    bt_vector_device_t *device = bt_vector_of(state);
    bt_matrix_t inverse;
    if (!leaf->text || device->medium == BT_MEDIUM_PIXELS || options->text_as_paths ||
        options->flatten || state->is_copy || !bt_matrix_invert(leaf->matrix, &inverse))
        return false;
    bt_box_t range = bt_box_grow(state->window, FURTHEST_TEXT);
    double size = leaf->text->size;
    return size * bt_matrix_stretch(leaf->matrix) <= LARGEST_TEXT * state->device->px &&
           size / bt_matrix_stretch(inverse) >= SMALLEST_TEXT &&
           bt_box_meets(&state->window, &leaf->hull) && bt_box_holds_box(&range, &leaf->hull) &&
           bt_can_embed(leaf->text->font);
}

static batten_status_t
plot_fill(const bt_leaf_t *leaf, const bt_state_t *state, bt_paint_t paint)
{
    bt_vector_device_t *device = bt_vector_of(state);
    ink_t ink;
    bool paints = prepare_ink(&ink, paint, leaf, 0, state);
    bool shows = paints && !ink.in_place && bt_can_fill_text(&ink.brush);
    if ((shows || bt_vector_of(state)->medium == BT_MEDIUM_PDF) && keeps_words(leaf, state)) {
        batten_status_t status =
            bt_mark_text(device, leaf->text, leaf->matrix, shows ? &ink.brush : NULL);
        if (status || shows)
            return status;
    }
    if (!paints)
        return BATTEN_OK;

    bt_outline_t outline = begin_outline(state, 0);
    trace(&outline, leaf, state, NULL, false);
    bt_plot_t plot = {.fill = &ink.brush, .even_odd = is_even_odd(leaf)};
    plot.crisp = leaf->style->crisp;
    return finish_plot(plot, &outline, &ink, state);
}

static batten_status_t
plot_stroke_as_area(const bt_leaf_t *leaf, const bt_state_t *state, const bt_pen_t *pen,
                    const ink_t *ink)
{
    bt_outline_t line = begin_outline(state, pen->reach), area = begin_outline(state, 0);
    trace(&line, leaf, state, pen, true);
    area.status = bt_outline_end(&line);
    bt_outline_add_stroke(&area, &line, pen, bt_vector_of(state)->placement.tolerance);
    bt_outline_release(&line);
    bt_plot_t plot = {.fill = &ink->brush, .crisp = leaf->style->crisp};
    return finish_plot(plot, &area, ink, state);
}

/* Counts the dashes that Cairo will make of @outline, by the length of its control polygon. */
static void
spend_dashes(bt_outline_t *outline, const bt_pen_t *pen)
{
    const bt_vertex_t *vertices = bt_outline_vertices(outline);
    double length = 0;
    for (size_t i = 1; i < outline->vertices.count; i++)
        if (vertices[i].verb != BT_VERB_MOVE)
            length += bt_pen_length(
                pen, bt_sub(bt_vertex_point(vertices[i]), bt_vertex_point(vertices[i - 1])));
    double count = length / pen->period * pen->stroke->dash_count / 2;
    if (!outline->status)
        outline->status = bt_spend(outline->context, BT_ON_DASHES, count * bt_dash_cost(pen), 0);
}

/* A @fill is given only if the leaf needs no cutting and the stroke is a plain colour. */
static batten_status_t
plot_stroke(const bt_leaf_t *leaf, const bt_state_t *state, bt_pen_t pen, const bt_brush_t *fill)
{
    ink_t ink;
    if (!prepare_ink(&ink, bt_pen_paint(&pen), leaf, pen.reach, state))
        return BATTEN_OK;
    if (ink.in_place || pen.radius > WIDEST_REACH)
        return plot_stroke_as_area(leaf, state, &pen, &ink);

    /* Dashes are left to Cairo if it gets the whole line, and so can keep their phase. */
    bt_pen_t solid = pen;
    solid.period = 0;
    solid.reach = pen.reach = bt_min(pen.reach, 2 * WIDEST_REACH);
    bool whole = is_whole(leaf, state);
    bt_outline_t outline = begin_outline(state, pen.reach);
    trace(&outline, leaf, state, whole ? &solid : &pen, false);
    if (whole && pen.period > 0)
        spend_dashes(&outline, &pen);
    bt_plot_t plot = {.fill = fill, .even_odd = is_even_odd(leaf), .crisp = leaf->style->crisp};
    plot.stroke = &ink.brush;
    plot.pen = whole ? &pen : &solid;
    return finish_plot(plot, &outline, &ink, state);
}

static bool
is_one_plot(const bt_leaf_t *leaf, const bt_state_t *state, const bt_pen_t *pen)
{
    const bt_style_t *style = leaf->style;
    return !leaf->text && style->fill.kind == BT_PAINT_COLOR &&
           style->stroke.paint.kind == BT_PAINT_COLOR &&
           style->stroke.paint.color.alpha * pen->cover >= 1 && pen->radius <= WIDEST_REACH &&
           is_whole(leaf, state);
}

batten_status_t
bt_plot_painted(const bt_state_t *state, const bt_node_t *node, const bt_paint_t *fill,
                const bt_pen_t *pen)
{
    bt_leaf_t leaf;
    batten_status_t status = bt_dry_run_if_heavy(bt_vector_of(state));
    if (status || !bt_leaf_init(&leaf, node, state->matrix))
        return status;
    if (fill && pen && is_one_plot(&leaf, state, pen))
        return plot_stroke(&leaf, state, *pen,
                           &(bt_brush_t){.color = fill->color,
                                         .box = leaf.hull,
                                         .as_luminance = state->as_luminance});
    status = fill ? plot_fill(&leaf, state, *fill) : BATTEN_OK;
    return status || !pen ? status : plot_stroke(&leaf, state, *pen, NULL);
}

batten_status_t
bt_plot_image(const bt_state_t *state, const bt_image_t *image, bt_matrix_t matrix)
{
    bt_box_t box =
        bt_box_intersect(bt_matrix_box(state->matrix, image->place), bt_box_grow(state->window, 1));
    bt_picture_t picture = {image->bitmap, matrix, box, image->pixelated, .lasting = true};
    batten_status_t status = bt_dry_run_if_heavy(bt_vector_of(state));
    return status || bt_box_is_empty(box) ? status : bt_mark_picture(bt_vector_of(state), &picture);
}
