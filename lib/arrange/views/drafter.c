/* The lines, arrows and letters of a sheet. */
#include "arrange/views/sheet.h"

#define INK                                                                                        \
    {                                                                                              \
        BT_PAINT_INK, .color = {.alpha = 1 }                                                       \
    }
#define PEN .paint = INK, .width_kind = BT_WIDTH_PEN, .miter_limit = 4

static const bt_style_t styles[] = {
    [BT_DRAFT_THIN] = {.stroke = {PEN, .width = 0.18}},
    [BT_DRAFT_THICK] = {.stroke = {PEN, .width = 0.35}},
    [BT_DRAFT_BORDER] = {.stroke = {PEN, .width = 0.7}},
    [BT_DRAFT_SOLID] = {.fill = INK},
};

static const double arrow_length = 3, arrow_width = 1;

/* A chain line has a long dash, a gap, a dot and a gap in each link. */
static const double link_length = 12, chain_gap = 0.9, chain_dot = 0.6;

/* What is drawn on a layer that is left out goes to a group that nothing holds. */
bt_drafter_t
bt_begin_drafting(const bt_sheet_t *sheet, const char *layer)
{
    const bt_arranger_t *a = sheet->arranger;
    bt_drafter_t drafter = {sheet, bt_group_create(a->arena), .builder.arena = a->arena};
    drafter.status =
        drafter.group ? bt_make_layer(a, layer, &drafter.group->node.layer) : BATTEN_ERROR_MEMORY;
    if (!drafter.status && drafter.group->node.layer)
        bt_group_append(sheet->root, &drafter.group->node);
    return drafter;
}

batten_status_t
bt_end_drafting(bt_drafter_t *drafter)
{
    bt_builder_release(&drafter->builder);
    return drafter->status;
}

void
bt_draft_line(bt_drafter_t *drafter, bt_point_t from, bt_point_t to)
{
    bt_builder_move(&drafter->builder, from);
    bt_builder_line(&drafter->builder, to);
}

/* The links are stretched so that the line ends in a long dash, as it starts. */
void
bt_draft_chain_line(bt_drafter_t *drafter, bt_point_t from, bt_point_t to)
{
    double length = bt_distance(from, to), pause = 2 * chain_gap + chain_dot;
    int links = (int)bt_clamp(round(length / link_length), 1, 1000);
    double step = (length + pause) / links;
    bt_point_t along = bt_normalize(bt_sub(to, from));
    for (int i = 0; i < links; i++) {
        bt_point_t start = bt_add_scaled(from, along, i * step);
        bt_draft_line(drafter, start, bt_add_scaled(start, along, step - pause));
        if (i > 0)
            bt_draft_line(drafter, bt_add_scaled(start, along, -chain_gap - chain_dot),
                          bt_add_scaled(start, along, -chain_gap));
    }
}

void
bt_draft_circle(bt_drafter_t *drafter, bt_point_t center, double radius)
{
    bt_arc_t ring = {center, bt_xy(radius, 0), bt_xy(0, radius), 0, 2 * M_PI};
    bt_builder_move(&drafter->builder, bt_arc_point(&ring, 0));
    bt_builder_arc(&drafter->builder, &ring, bt_arc_point(&ring, 0));
    bt_builder_close(&drafter->builder);
}

void
bt_draft_arrowhead(bt_drafter_t *drafter, bt_point_t tip, bt_point_t direction)
{
    bt_point_t base = bt_add_scaled(tip, direction, -arrow_length);
    bt_point_t side = bt_scale(bt_xy(-direction.y, direction.x), arrow_width / 2);
    bt_draft_line(drafter, tip, bt_add(base, side));
    bt_builder_line(&drafter->builder, bt_sub(base, side));
    bt_builder_close(&drafter->builder);
}

void
bt_draft_shape(bt_drafter_t *drafter, bt_draft_style_t style)
{
    bt_path_t path;
    if (drafter->status || (drafter->status = bt_builder_finish(&drafter->builder, &path)) ||
        path.count == 0)
        return;
    bt_shape_t *shape =
        bt_group_add_shape(drafter->builder.arena, drafter->group, path, &styles[style]);
    if (shape)
        shape->role = BT_ROLE_ANNOTATION;
    else
        drafter->status = BATTEN_ERROR_MEMORY;
}

void
bt_draft_text(bt_drafter_t *drafter, bt_point_t anchor, bt_lettering_t lettering)
{
    if (drafter->status)
        return;
    bt_label_t label = {lettering.text, .size = lettering.height, .size_is_cap_height = true,
                        .style = &styles[BT_DRAFT_SOLID]};
    bt_label_metrics_t metrics;
    bt_group_t *group = bt_group_add_group(drafter->builder.arena, drafter->group);
    drafter->status =
        group ? bt_label_add(drafter->sheet->fonts, &label, group, &metrics) : BATTEN_ERROR_MEMORY;
    if (drafter->status)
        return;
    double size = lettering.room > 0 ? bt_min(lettering.room / metrics.advance, 1) : 1;
    bt_point_t along = lettering.is_upright ? bt_xy(0, -size) : bt_xy(size, 0);
    anchor = bt_add_scaled(anchor, along, -lettering.align * metrics.advance);
    group->transform = (bt_matrix_t){along.x, along.y, -along.y, along.x, anchor.x, anchor.y};
}
