/* What CAD leaves to the plotter: the colour of ink and the width of pens. */
#include "arrange/drawing.h"

#include "model/text.h"
#include "model/walk.h"

static const double palest_line = 0.72; /* as luma */

typedef struct {
    const bt_arranger_t *arranger;
    const bt_layout_t *layout;
    bt_color_t paper, ink;
    bool is_cad;
    bt_map_t resolved; /* from a use_t to its style */
} plotter_t;

/* All that a resolved style depends on. It has no padding, so it can be a key. */
typedef struct {
    const bt_style_t *style;
    double scale; /* from the node's space to the page */
    int32_t is_dot, is_text;
} use_t;

static double
difference(bt_color_t a, bt_color_t b)
{
    return bt_max(fabs(a.red - b.red), bt_max(fabs(a.green - b.green), fabs(a.blue - b.blue)));
}

/* A CAD @line that has the paper's colour was drawn for another background. An area of that colour
 * is there to hide what is under it. */
static void
resolve_paint(const plotter_t *p, bt_paint_t *paint, bool is_line)
{
    bool is_blank = paint->kind == BT_PAINT_COLOR && difference(paint->color, p->paper) < 0.04;
    bool monochrome = p->arranger->options->monochrome && paint->kind != BT_PAINT_NONE;
    if (paint->kind == BT_PAINT_INK || (is_blank ? is_line && p->is_cad : monochrome))
        *paint = bt_solid((bt_color_t){p->ink.red, p->ink.green, p->ink.blue, paint->color.alpha});
}

/* CAD's yellow was chosen for a black screen, and can hardly be seen on the white of a preview.
 * What is still nearly white by now has a dark ground of its own. */
static void
deepen(bt_color_t *color)
{
    if (difference(*color, (bt_color_t){1, 1, 1, 1}) < 0.1)
        return;
    double factor = bt_min(palest_line / bt_color_luma(*color), 1);
    *color = (bt_color_t){factor * color->red, factor * color->green, factor * color->blue,
                          color->alpha};
}

/* Returns the width of the line in px on the page. */
static double
pen_width(const plotter_t *p, const bt_stroke_t *stroke)
{
    bt_length_t given = p->arranger->options->line_width;
    if (given.unit == BT_UNIT_PX)
        return given.value;
    if (given.value > 0)
        return bt_length_in_mm(given) * p->layout->pen_mm;
    double width = stroke->width > 0 ? stroke->width * p->layout->pen_mm : p->layout->default_pen;
    return bt_max(width, p->layout->least_pen) / (stroke->is_thin ? 2 : 1);
}

/* A gap that the pen's round ends would close is not worth drawing. */
static bool
has_open_gap(const bt_stroke_t *stroke)
{
    for (size_t i = 1; i < stroke->dash_count; i += 2)
        if (stroke->cap == BT_CAP_BUTT || stroke->dashes[i] > stroke->width / 2)
            return true;
    return false;
}

static void
resolve_width(const plotter_t *p, const use_t *use, bt_stroke_t *stroke)
{
    bool is_given = p->arranger->options->line_width.value > 0;
    if (stroke->width_kind == BT_WIDTH_NON_SCALING) {
        stroke->width = is_given ? pen_width(p, stroke) : stroke->width * p->layout->mm * 25.4 / 96;
    } else if ((stroke->width_kind == BT_WIDTH_PEN || is_given) && use->scale > 0) {
        stroke->width = pen_width(p, stroke) * (use->is_dot ? BT_DOT_SIZE : 1) / use->scale;
        stroke->width_kind = BT_WIDTH_USER;
        if (!has_open_gap(stroke))
            stroke->dash_count = 0;
    } else if (stroke->width_kind == BT_WIDTH_PEN) {
        stroke->width_kind = BT_WIDTH_USER;
    } else if (p->is_cad && use->scale > 0) {
        stroke->width = bt_max(stroke->width, p->layout->least_pen / use->scale);
    }
}

static const bt_style_t *
resolve_style(plotter_t *p, const use_t *use)
{
    void **slot = bt_map_slot(&p->resolved, use, sizeof *use);
    if (!slot || *slot)
        return slot ? *slot : NULL;
    bt_style_t style = *use->style;
    resolve_paint(p, &style.fill, use->is_text);
    resolve_paint(p, &style.stroke.paint, true);
    if (p->is_cad && p->arranger->target == BT_TARGET_RASTER &&
        !p->arranger->options->background.given)
        deepen(use->is_text ? &style.fill.color : &style.stroke.paint.color);
    resolve_width(p, use, &style.stroke);
    return *slot = bt_arena_copy(p->arranger->arena, &style, 1, sizeof style);
}

/* The place of @node's style, or NULL if it has none to resolve. */
static const bt_style_t **
style_of(const bt_node_t *node)
{
    if (node->kind == BT_NODE_SHAPE)
        return &((bt_shape_t *)node)->style;
    return node->kind == BT_NODE_TEXT ? &((bt_text_t *)node)->style : NULL;
}

static batten_status_t
resolve_node(void *closure, const bt_node_t *node, const bt_place_t *place, bt_group_t *parent)
{
    plotter_t *p = closure;
    if (node->kind == BT_NODE_PATCH && p->arranger->options->surfaces != BT_SURFACES_SHADED)
        return BATTEN_OK;
    const bt_node_t *copy = bt_group_add_copy(p->arranger->arena, parent, node);
    const bt_style_t **style = copy ? style_of(copy) : NULL;
    if (!style)
        return copy ? BATTEN_OK : BATTEN_ERROR_MEMORY;

    const bt_matrix_t *m = &place->matrix;
    use_t use = {*style, sqrt(fabs(m->a * m->d - m->b * m->c)),
                 node->kind == BT_NODE_SHAPE && ((const bt_shape_t *)node)->role == BT_ROLE_POINT,
                 node->kind == BT_NODE_TEXT};
    *style = resolve_style(p, &use);
    return *style ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* Ends the walk at the first node that has something to resolve. */
static batten_status_t
find_unresolved(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    (void)closure, (void)place;
    const bt_style_t **style = style_of(node);
    bool found = style ? (*style)->fill.kind == BT_PAINT_INK ||
                             (*style)->stroke.paint.kind == BT_PAINT_INK ||
                             (*style)->stroke.width_kind != BT_WIDTH_USER
                       : node->kind == BT_NODE_PATCH;
    return found ? BATTEN_ERROR_CANCELLED : BATTEN_OK;
}

batten_status_t
bt_resolve_pens(const bt_arranger_t *a, const bt_layout_t *layout, bt_drawing_t *drawing)
{
    const batten_options_t *options = a->options;
    bt_group_t **root = &drawing->page.root;
    if (!options->monochrome && options->line_width.value == 0 && !drawing->page.is_sheet &&
        !bt_walk(*root, BT_IDENTITY, find_unresolved, NULL))
        return BATTEN_OK;

    const bt_color_t white = {1, 1, 1, 1}, black = {.alpha = 1};
    bt_color_t paper = options->background.color.alpha >= 0.5 ? options->background.color : white;
    bool is_dark = bt_color_is_dark(paper);
    plotter_t plotter = {a, layout, paper, is_dark ? white : black,
                         .is_cad = drawing->page.is_sheet};
    batten_status_t status =
        bt_rewrite(a->arena, *root, layout->matrix, resolve_node, &plotter, root);
    bt_map_release(&plotter.resolved);
    return status;
}
