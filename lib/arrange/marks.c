#include "arrange/marks.h"

#include <stdio.h>

/* Draws in mm from the top left corner of the sheet. */
typedef struct {
    bt_builder_t builder;
    bt_group_t *group;
} marker_t;

static const bt_style_t hairline = {
    .stroke = {.paint = {BT_PAINT_COLOR, .color = {.alpha = 1}}, .width = 0.15, .miter_limit = 4}};
static const bt_style_t lettering = {.fill = {BT_PAINT_COLOR, .color = {.alpha = 1}}};

const char *
bt_tile_name(int column, int row, char name[BT_TILE_NAME_SIZE])
{
    char letters[8] = "";
    size_t first = sizeof letters - 1;
    for (; column >= 0; column = column / 26 - 1)
        letters[--first] = (char)('A' + column % 26);
    snprintf(name, BT_TILE_NAME_SIZE, "%s%d", &letters[first], row + 1);
    return name;
}

static bool
start_marking(bt_arena_t *arena, const bt_layout_t *layout, bt_group_t *parent, marker_t *marker)
{
    *marker = (marker_t){{.arena = arena}, bt_group_add_group(arena, parent)};
    if (marker->group)
        marker->group->transform = bt_scaling(layout->mm, layout->mm);
    return marker->group;
}

static batten_status_t
finish_marking(marker_t *marker)
{
    bt_path_t path;
    batten_status_t status = bt_builder_finish(&marker->builder, &path);
    if (!status && !bt_group_add_shape(marker->builder.arena, marker->group, path, &hairline))
        status = BATTEN_ERROR_MEMORY;
    bt_builder_release(&marker->builder);
    return status;
}

static bt_box_t
in_mm(const bt_layout_t *layout, bt_rect_t rect)
{
    return bt_matrix_box(bt_scaling(1 / layout->mm, 1 / layout->mm), rect);
}

static void
draw_line(marker_t *marker, bt_point_t from, double dx, double dy)
{
    bt_builder_move(&marker->builder, from);
    bt_builder_line(&marker->builder, bt_add(from, bt_xy(dx, dy)));
}

/* Short lines that continue the sides of @box, from @gap outside it. */
static void
draw_corners(marker_t *marker, bt_box_t box, double gap, double length)
{
    for (int i = 0; i < 4; i++) {
        bt_point_t corner = bt_xy(i % 2 ? box.high.x : box.low.x, i / 2 ? box.high.y : box.low.y);
        double out_x = i % 2 ? 1 : -1, out_y = i / 2 ? 1 : -1;
        draw_line(marker, bt_add(corner, bt_xy(out_x * gap, 0)), out_x * length, 0);
        draw_line(marker, bt_add(corner, bt_xy(0, out_y * gap)), 0, out_y * length);
    }
}

batten_status_t
bt_add_crop_marks(bt_arena_t *arena, const bt_layout_t *layout, bt_group_t *group)
{
    marker_t marker;
    if (!start_marking(arena, layout, group, &marker))
        return BATTEN_ERROR_MEMORY;
    draw_corners(&marker, in_mm(layout, layout->trim), layout->bleed / layout->mm + 2, 6);
    return finish_marking(&marker);
}

static void
draw_target(marker_t *marker, bt_point_t center)
{
    draw_line(marker, bt_add(center, bt_xy(-2.5, 0)), 5, 0);
    draw_line(marker, bt_add(center, bt_xy(0, -2.5)), 0, 5);
    bt_arc_t ring = {center, bt_xy(1.5, 0), bt_xy(0, 1.5), 0, 2 * M_PI};
    bt_builder_move(&marker->builder, bt_arc_point(&ring, 0));
    bt_builder_arc(&marker->builder, &ring, bt_arc_point(&ring, 0));
}

/* Two targets in the middle of each overlap, which the neighbour has in the same places. */
static void
draw_targets(marker_t *marker, const bt_layout_t *layout, int column, int row)
{
    bt_box_t window = in_mm(layout, layout->window);
    double half = (layout->window.width - layout->step.x) / layout->mm / 2;
    for (int i = 0; i < 2; i++) {
        bt_point_t along = bt_lerp(window.low, window.high, i ? 0.85 : 0.15);
        if (column > 0)
            draw_target(marker, bt_xy(window.low.x + half, along.y));
        if (column < layout->columns - 1)
            draw_target(marker, bt_xy(window.high.x - half, along.y));
        if (row > 0)
            draw_target(marker, bt_xy(along.x, window.low.y + half));
        if (row < layout->rows - 1)
            draw_target(marker, bt_xy(along.x, window.high.y - half));
    }
}

/* @length mm, ending at @end, with a tick for each centimetre. */
static void
draw_ruler(marker_t *marker, bt_point_t end, int length)
{
    draw_line(marker, end, -length, 0);
    for (int at = 0; at <= length; at += 10)
        draw_line(marker, bt_add(end, bt_xy(-at, 0)), 0,
                  at % 50 == 0 || at == length ? -2.5 : -1.5);
}

/* @align is the share of the text's width that lies left of @at. */
static batten_status_t
write_label(const marker_t *marker, bt_fonts_t *fonts, const char *text, bt_point_t at,
            double align)
{
    bt_group_t *group = bt_group_add_group(marker->builder.arena, marker->group);
    if (!group)
        return BATTEN_ERROR_MEMORY;
    bt_label_metrics_t metrics = {0};
    batten_status_t status =
        bt_label_add(fonts, &(bt_label_t){text, .size = 2.8, .style = &lettering}, group, &metrics);
    group->transform = bt_translation(at.x - align * metrics.advance, at.y);
    return status;
}

batten_status_t
bt_add_tile_marks(bt_arena_t *arena, bt_fonts_t *fonts, const bt_layout_t *layout, int column,
                  int row, bt_group_t *group)
{
    marker_t marker;
    if (!start_marking(arena, layout, group, &marker))
        return BATTEN_ERROR_MEMORY;
    bt_box_t window = in_mm(layout, layout->window);
    double baseline = bt_min(window.high.y + 4.5, in_mm(layout, layout->trim).high.y - 3);
    int length = 10 * (int)bt_clamp((window.high.x - window.low.x - 70) / 10, 1, 10);
    bt_point_t ruler_end = bt_xy(window.high.x - 4, baseline);

    draw_corners(&marker, window, 1, 4);
    draw_targets(&marker, layout, column, row);
    draw_ruler(&marker, ruler_end, length);
    batten_status_t status = finish_marking(&marker);

    char text[96], name[BT_TILE_NAME_SIZE];
    snprintf(text, sizeof text, "Sheet %s (%d of %d)", bt_tile_name(column, row, name),
             row * layout->columns + column + 1, layout->rows * layout->columns);
    if (!status)
        status = write_label(&marker, fonts, text, bt_xy(window.low.x + 4, baseline), 0);
    snprintf(text, sizeof text, "%d mm", length);
    return status ? status
                  : write_label(&marker, fonts, text, bt_add(ruler_end, bt_xy(-length - 2, 0)), 1);
}
