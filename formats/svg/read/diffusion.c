/* Diffusion curves in SVG and batten XML: any shape that has colours for its sides.
 *
 * Such shapes are set aside as they are met. A <diffusion>, or a group that is marked as one,
 * claims those that were met inside it, and the page claims the rest.
 */
#include "formats/svg/read/parts.h"

#include "base/ascii.h"
#include "base/number.h"
#include "model/diffusion.h"

typedef struct {
    bt_diffusion_curve_t curve;
    bt_matrix_t matrix; /* to the page */
} taken_t;

/* The attributes that are lists of stops: those of a curve's ramps, and two more. */
enum {
    INSIDE = BT_RAMP_COUNT,
    OUTSIDE,
    LIST_COUNT,
};

static const char *
list_name(int list)
{
    return list == INSIDE ? "inside" : list == OUTSIDE ? "outside" : bt_ramp_names[list];
}

/* A value and perhaps its offset, which is otherwise NaN. */
static bool
parse_stop(const bt_svg_scope_t *scope, const char **cursor, bool is_blur, bt_stop_t *stop)
{
    const char *p = bt_skip_space(*cursor);
    *stop = (bt_stop_t){.offset = NAN, .color.alpha = 1};
    if (is_blur ? !bt_parse_number(&p, &stop->color.red) || stop->color.red < 0
                : !bt_svg_parse_color(scope, &p, &stop->color))
        return false;
    p = bt_skip_space(p);
    if (bt_parse_number(&p, &stop->offset)) {
        stop->offset = bt_clamp(*p == '%' ? stop->offset / 100 : stop->offset, 0, 1);
        p = bt_skip_space(p + (*p == '%'));
    }
    *cursor = p;
    return *p == ',' || *p == '\0';
}

/* As in a CSS gradient: offsets never fall, and those that are missing are spread evenly. */
static void
settle_offsets(bt_stop_t *stops, size_t count)
{
    if (isnan(stops[0].offset))
        stops[0].offset = 0;
    if (isnan(stops[count - 1].offset))
        stops[count - 1].offset = 1;
    for (size_t known = 0, next = 1; next < count; next++) {
        if (isnan(stops[next].offset))
            continue;
        double from = stops[known].offset, to = bt_max(stops[next].offset, from);
        for (size_t i = known + 1; i < next; i++)
            stops[i].offset = from + (to - from) * (double)(i - known) / (double)(next - known);
        stops[known = next].offset = to;
    }
}

static batten_status_t
parse_ramp(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, int list, const char *text,
           bt_ramp_t *ramp)
{
    *ramp = (bt_ramp_t){0};
    if (!text || bt_svg_is(text, "none") || (list != BT_RAMP_BLUR && bt_svg_is(text, "barrier")))
        return BATTEN_OK;

    bt_array_t stops = {0};
    batten_status_t status = BATTEN_OK;
    do {
        bt_stop_t stop;
        if (!parse_stop(scope, &text, list == BT_RAMP_BLUR, &stop))
            status = bt_fail(reader->context, BATTEN_ERROR_INPUT, scope->element->line,
                             "<%s>: stop %zu of \"%s\" is not %s with an optional offset",
                             scope->element->name, stops.count + 1, list_name(list),
                             list == BT_RAMP_BLUR ? "a number from 0 up" : "a colour");
        else if (!bt_array_append(&stops, &stop, 1, sizeof stop))
            status = BATTEN_ERROR_MEMORY;
    } while (!status && *text++ == ',');

    if (!status) {
        settle_offsets(stops.items, stops.count);
        *ramp = (bt_ramp_t){
            bt_arena_copy(reader->arena, stops.items, stops.count, sizeof(bt_stop_t)), stops.count};
        status = ramp->stops ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    }
    bt_array_release(&stops);
    return status;
}

static bool
set_aside(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const bt_contour_t *contour,
          const bt_ramp_t ramps[LIST_COUNT], bool by_spans)
{
    taken_t taken = {{.contour = *contour, .by_spans = by_spans}, scope->matrix};
    memcpy(taken.curve.ramps, ramps, sizeof taken.curve.ramps);
    if (ramps[INSIDE].count > 0 || ramps[OUTSIDE].count > 0) {
        bt_ramp_kind_t inner = bt_contour_turning_area(contour) < 0 ? BT_RAMP_LEFT : BT_RAMP_RIGHT;
        for (bt_ramp_kind_t side = BT_RAMP_LEFT; side <= BT_RAMP_RIGHT; side++)
            if (ramps[side].count == 0)
                taken.curve.ramps[side] = ramps[side == inner ? INSIDE : OUTSIDE];
    }
    return bt_array_append(&reader->side_colors, &taken, 1, sizeof taken);
}

batten_status_t
bt_svg_take_side_colors(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const bt_path_t *path,
                        bool *taken)
{
    const char *texts[LIST_COUNT];
    *taken = false;
    for (int list = 0; list < LIST_COUNT; list++) {
        texts[list] = bt_svg_own_attribute(reader, scope->element, list_name(list));
        *taken |= texts[list] && list != BT_RAMP_BLUR;
    }
    if (!*taken || !bt_svg_is_visible(scope))
        return BATTEN_OK;

    const char *along = bt_svg_own_attribute(reader, scope->element, "along");
    if (along && bt_svg_keyword(along, "length spans", -1) < 0)
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, scope->element->line,
                       "<%s>: \"along\" is neither length nor spans", scope->element->name);

    bt_ramp_t ramps[LIST_COUNT];
    batten_status_t status = BATTEN_OK;
    for (int list = 0; !status && list < LIST_COUNT; list++) {
        status = parse_ramp(reader, scope, list, texts[list], &ramps[list]);
        if (!status)
            status = bt_svg_spend_on_list(reader, ramps[list].count, (double)path->count,
                                          scope->element->line);
    }
    if (!status && reader->visits) /* each copy gets points of its own when it is claimed */
        status = bt_spend(reader->context, BT_ON_COPIES, bt_svg_path_size(path) / 4,
                          scope->element->line);
    for (size_t i = 0; !status && i < path->count; i++)
        if (!set_aside(reader, scope, &path->contours[i], ramps, bt_svg_is(along, "spans")))
            status = BATTEN_ERROR_MEMORY;
    return status;
}

static bool
same_matrix(bt_matrix_t m, bt_matrix_t n)
{
    return m.a == n.a && m.b == n.b && m.c == n.c && m.d == n.d && m.e == n.e && m.f == n.f;
}

/* Gives @diffusion, whose space @matrix maps to the page, the curves from number @first on. */
static batten_status_t
claim(bt_svg_reader_t *reader, size_t first, bt_matrix_t matrix, bt_diffusion_t *diffusion)
{
    size_t count = reader->side_colors.count - first;
    reader->side_colors.count = first;
    bt_diffusion_curve_t *curves = bt_arena_alloc(reader->arena, count, sizeof *curves);
    if (!curves)
        return BATTEN_ERROR_MEMORY;
    diffusion->curves = curves;
    bt_matrix_t inverse;
    if (!bt_matrix_invert(matrix, &inverse))
        return BATTEN_OK;

    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < count; i++) {
        const taken_t *taken = (const taken_t *)reader->side_colors.items + first + i;
        curves[diffusion->count++] = taken->curve;
        if (!same_matrix(taken->matrix, matrix))
            status = bt_diffusion_curve_transform(reader->arena, &taken->curve,
                                                  bt_matrix_multiply(inverse, taken->matrix),
                                                  &curves[i]);
    }
    return status;
}

/* An editor moves a group by its transform, so a group's canvas is the page wherever that is. */
static bt_rect_t
read_canvas(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope)
{
    const bt_xml_node_t *element = scope->element;
    bt_matrix_t inverse;
    if (element->tag != BT_SVG_DIFFUSION && bt_matrix_invert(scope->matrix, &inverse))
        return bt_box_rect(bt_matrix_box(inverse, reader->root_viewport));

    static const char *const names[] = {"x", "y", "width", "height"};
    bt_rect_t view = scope->viewport;
    double values[] = {view.x, view.y, view.width, view.height};
    for (int i = 0; i < 4; i++)
        values[i] = bt_svg_length(reader, scope, bt_xml_attribute(element, names[i]),
                                  i % 2 ? BT_AXIS_Y : BT_AXIS_X, values[i]);
    return (bt_rect_t){values[0], values[1], values[2], values[3]};
}

batten_status_t
bt_svg_add_diffusion(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_group_t *parent)
{
    bt_diffusion_t *diffusion = bt_group_add(reader->arena, parent, BT_NODE_DIFFUSION);
    if (!diffusion)
        return BATTEN_ERROR_MEMORY;
    diffusion->canvas = read_canvas(reader, scope);
    if (!bt_svg_has_area(diffusion->canvas))
        return bt_fail(reader->context, BATTEN_ERROR_INPUT, scope->element->line,
                       "<%s>: the canvas has no area", scope->element->name);
    size_t first = reader->side_colors.count;
    batten_status_t status = bt_svg_add_children(reader, scope, parent);
    return status ? status : claim(reader, first, scope->matrix, diffusion);
}

batten_status_t
bt_svg_finish_side_colors(bt_svg_reader_t *reader, bt_page_t *page)
{
    bt_group_t *root = bt_group_create(reader->arena);
    bt_diffusion_t *diffusion = root ? bt_group_add(reader->arena, root, BT_NODE_DIFFUSION) : NULL;
    if (!diffusion)
        return BATTEN_ERROR_MEMORY;
    diffusion->canvas = page->view;
    bt_group_append(root, &page->root->node);
    page->root = root;
    return claim(reader, 0, BT_IDENTITY, diffusion);
}
