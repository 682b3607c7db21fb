/* The overall dimensions: one for each axis of the model. */
#include "arrange/views/sheet.h"

#include "base/number.h"
#include "model/walk.h"

#include <stdio.h>

/* An extension line starts a little way from the part, and ends a little past the dimension. */
static const double standoff = 1, overshoot = 2;
static const double least_span = 9; /* that holds both arrowheads */
static const double arrow_tail = 6; /* of those that stand outside */

/* A bound that is found at this slant tells where a straight bound is touched. */
static const double slant = 1e-3;

static const bt_view_name_t preferred[] = {BT_VIEW_FRONT, BT_VIEW_TOP,    BT_VIEW_RIGHT,
                                           BT_VIEW_LEFT,  BT_VIEW_BOTTOM, BT_VIEW_BACK};

/* The unit vector of the model that @view shows across the paper, or for @side 1 down it. */
static bt_point_t
direction_of(const bt_sheet_view_t *view, int side)
{
    return side ? bt_scale(view->camera.up, -1) : view->camera.right;
}

static int
axis_of(bt_point_t direction)
{
    return fabs(direction.x) > 0.5 ? 0 : fabs(direction.y) > 0.5 ? 1 : 2;
}

typedef struct {
    bt_box_t edges, curves;
} survey_t;

static batten_status_t
survey_shape(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    survey_t *survey = closure;
    const bt_shape_t *shape = (const bt_shape_t *)node;
    if (node->kind == BT_NODE_SHAPE &&
        (shape->role == BT_ROLE_EDGE || shape->role == BT_ROLE_CURVE))
        bt_path_add_bounds(&shape->path, &place->matrix,
                           shape->role == BT_ROLE_EDGE ? &survey->edges : &survey->curves);
    return BATTEN_OK;
}

/* Curves, which may be lines of construction, count only in a model with no faces. */
static bt_box_t
measure(const bt_sheet_view_t *view, bt_matrix_t matrix)
{
    survey_t survey = {.edges = BT_EMPTY_BOX, .curves = BT_EMPTY_BOX};
    bt_walk(view->group, matrix, survey_shape, &survey);
    return bt_box_is_empty(survey.edges) ? survey.curves : survey.edges;
}

/* Takes paper to the space of a dimension, where x is measured and y leads away from the view. It
 * is a quarter turn for the height. */
static bt_matrix_t
to_dimension(int side)
{
    return side ? (bt_matrix_t){0, -1, 1, 0, 0, 0} : BT_IDENTITY;
}

static bt_point_t
from_dimension(int side, double x, double y)
{
    return side ? bt_xy(-y, x) : bt_xy(x, y);
}

/* The whole circle whose diameter is @box, the extent of @view along @side; or NULL. */
static const bt_circle_t *
find_diameter(const bt_sheet_t *sheet, const bt_sheet_view_t *view, int side, bt_box_t box)
{
    bt_point_t direction = direction_of(view, side);
    double scale = view->group->transform.a, near = sheet->tolerance * scale;
    const bt_circle_t *circles = sheet->circles.items;
    for (size_t i = 0; i < sheet->circles.count; i++) {
        bt_point_t center = bt_on_paper(view, circles[i].center);
        double middle = side ? center.y : center.x, radius = scale * circles[i].radius;
        if (circles[i].share == 1 && fabs(bt_dot(circles[i].axis, direction)) < 1e-6 &&
            fabs(middle - radius - box.low.x) <= near && fabs(middle + radius - box.high.x) <= near)
            return &circles[i];
    }
    return NULL;
}

/* One diameter serves for both axes across a round part. */
static void
give_dimensions(const bt_sheet_t *sheet, bt_sheet_view_t *view, bool is_given[3],
                const bt_circle_t **round)
{
    for (int side = 0; side < 2; side++) {
        int axis = axis_of(direction_of(view, side));
        if (is_given[axis])
            continue;
        bt_box_t box = measure(view, to_dimension(side));
        if (!(box.high.x - box.low.x > sheet->tolerance))
            continue;
        const bt_circle_t *circle = find_diameter(sheet, view, side, box);
        is_given[axis] = true;
        view->has_dimension[side] = !circle || circle != *round;
        *round = circle ? circle : *round;
    }
}

/* A view that is cut may not show the whole extent, so it comes last. */
void
bt_choose_dimensions(bt_sheet_t *sheet)
{
    bool is_given[3] = {false};
    const bt_circle_t *round = NULL;
    for (size_t k = 0; k < 2 * BT_COUNT(preferred); k++)
        for (bt_sheet_view_t *view = sheet->views; view < sheet->views + sheet->count; view++)
            if (view->name == preferred[k % BT_COUNT(preferred)] &&
                view->is_cut == (k >= BT_COUNT(preferred)))
                give_dimensions(sheet, view, is_given, &round);
}

static void
draw_figure(bt_drafter_t *drafter, const bt_sheet_view_t *view, int side, bt_box_t span,
            double level)
{
    const bt_sheet_t *sheet = drafter->sheet;
    double width = span.high.x - span.low.x,
           length = width / sheet->scale / (sheet->is_in_inches ? 25.4 : 1);
    char number[BT_NUMBER_SIZE], text[BT_NUMBER_SIZE + 4];
    int decimals = (int)bt_max(sheet->is_in_inches ? 3 : 2, 2 - floor(log10(length)));
    size_t digits = bt_format_fixed(number, length, decimals < 17 ? decimals : 17);
    bool is_round = find_diameter(sheet, view, side, span);
    snprintf(text, sizeof text, "%s%s", is_round ? "\xc3\x98" : "", number);

    /* Upright text has its top towards the left, and so away from the view. */
    bt_lettering_t lettering = {text, BT_LETTER_HEIGHT, 0.5, .is_upright = side};
    double x = (span.low.x + span.high.x) / 2;
    if (width < bt_max(0.85 * BT_LETTER_HEIGHT * (double)(digits + is_round), least_span)) {
        x = side ? span.low.x - overshoot : span.high.x + overshoot;
        lettering.align = 0;
    }
    bt_draft_text(drafter, from_dimension(side, x, level + (side ? 1 : -1)), lettering);
}

static void
draw_dimension(bt_drafter_t *drafter, const bt_sheet_view_t *view, int side)
{
    bt_matrix_t turn = to_dimension(side);
    bt_box_t span = measure(view, turn), paper = bt_box_on_paper(view);
    double level = (side ? -paper.low.x - BT_LETTER_HEIGHT : paper.high.y) + BT_DIMENSION_ROOM +
                   view->shows_cutting_line * BT_CUTTING_LINE_ROOM;
    bool is_narrow = span.high.x - span.low.x < least_span;
    const double ends[] = {span.low.x, span.high.x};
    for (int i = 0; i < 2; i++) {
        double out = i ? 1 : -1;
        bt_box_t leaning =
            measure(view, bt_matrix_multiply((bt_matrix_t){1, 0, out * slant, 1, 0, 0}, turn));
        double touch = ((i ? leaning.high.x : leaning.low.x) - ends[i]) / (out * slant);
        bt_draft_line(drafter, from_dimension(side, ends[i], touch + standoff),
                      from_dimension(side, ends[i], level + overshoot));
    }
    bt_draft_line(drafter, from_dimension(side, ends[0] - is_narrow * arrow_tail, level),
                  from_dimension(side, ends[1] + is_narrow * arrow_tail, level));
    bt_draft_shape(drafter, BT_DRAFT_THIN);
    for (int i = 0; i < 2; i++)
        bt_draft_arrowhead(drafter, from_dimension(side, ends[i], level),
                           from_dimension(side, i == is_narrow ? -1 : 1, 0));
    bt_draft_shape(drafter, BT_DRAFT_SOLID);
    draw_figure(drafter, view, side, span, level);
}

batten_status_t
bt_draw_dimensions(const bt_sheet_t *sheet)
{
    bt_drafter_t drafter = bt_begin_drafting(sheet, "DIMENSIONS");
    for (const bt_sheet_view_t *view = sheet->views; view < sheet->views + sheet->count; view++)
        for (int side = 0; side < 2; side++)
            if (view->has_dimension[side])
                draw_dimension(&drafter, view, side);
    return bt_end_drafting(&drafter);
}
