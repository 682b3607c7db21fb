/* The border, and the block in its corner that names the drawing. */
#include "arrange/views/sheet.h"

#include "base/number.h"

#include <stdio.h>
#include <string.h>

static const double padding = 1.5, caption_height = 1.8;

/* Draws a box with a caption at its top and a value at its foot. */
static void
draw_field(bt_drafter_t *drafter, bt_rect_t box, const char *caption, const char *value,
           double height)
{
    double room = box.width - 2 * padding;
    bt_builder_rect(&drafter->builder, box);
    bt_draft_shape(drafter, BT_DRAFT_THICK);
    bt_draft_text(drafter, bt_xy(box.x + padding, box.y + padding + caption_height),
                  (bt_lettering_t){caption, caption_height, .room = room});
    if (*value)
        bt_draft_text(drafter, bt_xy(box.x + padding, box.y + box.height - 1.5 * padding),
                      (bt_lettering_t){value, height, .room = room});
}

/* A cone with its narrow end to the left, and its view from the left where the method puts that. */
static void
draw_projection_symbol(bt_drafter_t *drafter, bt_point_t middle, double radius)
{
    double side = drafter->sheet->is_first_angle ? 1 : -1;
    bt_point_t end_view = bt_add(middle, bt_xy(side * 1.3 * radius, 0));
    bt_point_t cone = bt_sub(middle, bt_xy(side * 1.3 * radius, 0));
    bt_draft_circle(drafter, end_view, radius);
    bt_draft_circle(drafter, end_view, radius / 2);
    bt_draft_line(drafter, bt_add(cone, bt_xy(-radius, -radius / 2)),
                  bt_add(cone, bt_xy(radius, -radius)));
    bt_builder_line(&drafter->builder, bt_add(cone, bt_xy(radius, radius)));
    bt_builder_line(&drafter->builder, bt_add(cone, bt_xy(-radius, radius / 2)));
    bt_builder_close(&drafter->builder);
    bt_draft_shape(drafter, BT_DRAFT_THICK);
    bt_draft_line(drafter, bt_sub(middle, bt_xy(2.7 * radius, 0)),
                  bt_add(middle, bt_xy(2.7 * radius, 0)));
    bt_draft_line(drafter, bt_sub(end_view, bt_xy(0, 1.35 * radius)),
                  bt_add(end_view, bt_xy(0, 1.35 * radius)));
    bt_draft_shape(drafter, BT_DRAFT_THIN);
}

/* The document's title, or else its file's name with no folder or extension; NULL if memory runs
 * out. */
static const char *
find_name(const bt_arranger_t *a)
{
    const char *title = a->result->title, *path = a->source->name ? a->source->name : "";
    if (title && *title)
        return title;
    const char *slash = strrchr(path, '/');
    char *name = bt_arena_string(a->arena, slash ? slash + 1 : path),
         *dot = name ? strrchr(name, '.') : NULL;
    if (dot && dot > name)
        *dot = '\0';
    return name;
}

static void
format_scale(double scale, char *text, size_t size)
{
    char number[BT_NUMBER_SIZE];
    bt_format_fixed(number, scale < 1 ? 1 / scale : scale, 4);
    snprintf(text, size, "%s:%s", scale < 1 ? "1" : number, scale < 1 ? number : "1");
}

/* The part of a row of the title block between the shares @from and @to of its width. */
static bt_rect_t
field_at(const bt_sheet_t *sheet, int row, double from, double to)
{
    bt_rect_t block = sheet->title_block;
    double first = 0.54 * block.height;
    return (bt_rect_t){block.x + from * block.width, block.y + row * first,
                       (to - from) * block.width, row ? block.height - first : first};
}

batten_status_t
bt_draw_title_block(const bt_sheet_t *sheet)
{
    const char *name = find_name(sheet->arranger), *author = sheet->arranger->options->author;
    if (!name)
        return BATTEN_ERROR_MEMORY;
    bt_drafter_t drafter = bt_begin_drafting(sheet, "BORDER");
    bt_builder_rect(&drafter.builder, sheet->border);
    bt_draft_shape(&drafter, BT_DRAFT_BORDER);

    char scale[2 * BT_NUMBER_SIZE];
    format_scale(sheet->scale, scale, sizeof scale);
    draw_field(&drafter, field_at(sheet, 0, 0, author ? 0.7 : 1), "NAME", name, 5);
    if (author)
        draw_field(&drafter, field_at(sheet, 0, 0.7, 1), "DRAWN BY", author, BT_LETTER_HEIGHT);
    draw_field(&drafter, field_at(sheet, 1, 0, 0.25), "SCALE", scale, BT_LETTER_HEIGHT);
    draw_field(&drafter, field_at(sheet, 1, 0.25, 0.45), "UNIT",
               sheet->is_in_inches ? "inch" : "mm", BT_LETTER_HEIGHT);
    draw_field(&drafter, field_at(sheet, 1, 0.45, 0.78), "PROJECTION",
               sheet->is_first_angle ? "First angle" : "Third angle", BT_LETTER_HEIGHT);
    bt_rect_t last = field_at(sheet, 1, 0.78, 1);
    draw_projection_symbol(&drafter, bt_xy(last.x + last.width / 2, last.y + last.height / 2),
                           bt_min(0.3 * last.height, last.width / 6));
    bt_builder_rect(&drafter.builder, last);
    bt_draft_shape(&drafter, BT_DRAFT_THICK);
    return bt_end_drafting(&drafter);
}
