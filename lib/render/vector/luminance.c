/* Cairo masks by alpha alone. Turning each paint's luminance into alpha gives the same mask as long
 * as nothing darker is painted over something lighter: so if all is white, or nothing overlaps. */
#include "render/vector/plotter.h"

enum {
    MOST_MARKS = 32, /* that are tested, each against each, for being apart */
};

typedef struct {
    double px;
    bool white, apart;
    bt_box_t boxes[MOST_MARKS];
    size_t count;
} survey_t;

static bool
is_white(bt_color_t color)
{
    return color.red >= 1 && color.green >= 1 && color.blue >= 1;
}

static void
survey_mark(survey_t *survey, const bt_paint_t *paint, bt_box_t box)
{
    if (paint->kind == BT_PAINT_NONE)
        return;
    if (paint->kind == BT_PAINT_PATTERN)
        survey->white = survey->apart = false;
    else if (paint->kind != BT_PAINT_GRADIENT)
        survey->white &= is_white(paint->color);
    for (size_t i = 0; paint->kind == BT_PAINT_GRADIENT && i < paint->gradient->stop_count; i++)
        survey->white &= is_white(paint->gradient->stops[i].color);

    survey->apart &= survey->count < MOST_MARKS;
    for (size_t i = 0; i < survey->count; i++)
        survey->apart &= !bt_box_meets(&survey->boxes[i], &box);
    if (survey->apart)
        survey->boxes[survey->count++] = box;
}

static bool
survey_group(survey_t *survey, const bt_group_t *group, bt_matrix_t matrix)
{
    if (group->filter || group->blend != BT_BLEND_NORMAL)
        return false;
    matrix = bt_matrix_multiply(matrix, group->transform);
    for (const bt_node_t *node = group->first; node; node = node->next) {
        bt_leaf_t leaf;
        bt_pen_t pen;
        if (node->kind == BT_NODE_GROUP) {
            if (!survey_group(survey, (const bt_group_t *)node, matrix))
                return false;
            continue;
        }
        if (!bt_leaf_init(&leaf, node, matrix))
            return false;
        survey_mark(survey, &leaf.style->fill, leaf.hull);
        if (bt_pen_init(&pen, &leaf.style->stroke, matrix, survey->px))
            survey_mark(survey, &leaf.style->stroke.paint, bt_box_grow(leaf.hull, pen.reach));
    }
    return survey->white || survey->apart;
}

bool
bt_luminance_can_be_alpha(const bt_group_t *content, const bt_state_t *state)
{
    survey_t survey = {state->device->px, .white = true, .apart = true};
    return survey_group(&survey, content, state->matrix);
}
