/* Finished pages: background, drawing and marks. Each keeps the user space of its drawing. */
#include "arrange/drawing.h"

#include "arrange/marks.h"
#include "base/encoding.h"
#include "model/walk.h"

#include <stdio.h>

/* How far, in mm, a line that lies on the edge of a view's window may still show outside it. */
static const double pen_room = 0.5;

static const double piece_cost = 50; /* in steps of work */

typedef struct {
    const bt_arranger_t *arranger;
    const bt_drawing_t *drawing;
    const bt_layout_t *layout;
    bt_fonts_t *fonts;
    int column, row;
    bt_matrix_t to_user; /* from the px of this sheet */
    bt_page_t *page;
} sheet_t;

static bt_rect_t
in_user_space(const sheet_t *sheet, bt_rect_t rect)
{
    return bt_box_rect(bt_matrix_box(sheet->to_user, rect));
}

static bt_rect_t
whole_sheet(const bt_layout_t *layout)
{
    return (bt_rect_t){0, 0, bt_length_in(layout->width, BT_UNIT_PX),
                       bt_length_in(layout->height, BT_UNIT_PX)};
}

/* Whether @inner is inside @outer, or out of it by no more than @slack. */
static bool
holds(bt_rect_t outer, bt_rect_t inner, double slack)
{
    return inner.x >= outer.x - slack && inner.y >= outer.y - slack &&
           inner.x + inner.width <= outer.x + outer.width + slack &&
           inner.y + inner.height <= outer.y + outer.height + slack;
}

static batten_status_t
fill(const sheet_t *sheet, bt_rect_t rect, bt_color_t color)
{
    bt_arena_t *arena = sheet->arranger->arena;
    const bt_style_t *style =
        bt_arena_copy(arena, &(bt_style_t){.fill = bt_solid(color)}, 1, sizeof *style);
    bt_path_t path;
    if (!style || bt_path_from_rect(arena, in_user_space(sheet, rect), &path) ||
        !bt_group_add_shape(arena, sheet->page->root, path, style))
        return BATTEN_ERROR_MEMORY;
    return BATTEN_OK;
}

/* A picture of CAD work or of paper is white underneath. Marks keep a white ground. */
static batten_status_t
add_background(const sheet_t *sheet)
{
    const batten_options_t *options = sheet->arranger->options;
    const bt_layout_t *layout = sheet->layout;
    bt_color_t color = options->background.color;
    bt_rect_t all = bt_rect_grow(whole_sheet(layout), 1, 1);
    if (!options->background.given && sheet->arranger->target == BT_TARGET_RASTER &&
        (sheet->drawing->page.is_sheet || options->page.size[0].value > 0 || options->tile))
        return fill(sheet, all, (bt_color_t){1, 1, 1, 1});
    if (color.alpha == 0)
        return BATTEN_OK;
    if (options->tile || options->marks)
        return fill(sheet,
                    options->tile ? layout->window
                                  : bt_rect_grow(layout->trim, layout->bleed, layout->bleed),
                    color);
    return fill(sheet, sheet->arranger->target == BT_TARGET_RASTER ? all : whole_sheet(layout),
                color);
}

/* The part of the sheet that the drawing may cover. */
static bt_rect_t
visible_part(const sheet_t *sheet, bt_matrix_t to_sheet)
{
    const bt_layout_t *layout = sheet->layout;
    bt_box_t window = bt_matrix_box(BT_IDENTITY, layout->window);
    if (sheet->drawing->has_frame) {
        bt_rect_t frame = bt_box_rect(bt_matrix_box(to_sheet, sheet->drawing->page.view));
        frame = bt_rect_grow(frame, layout->bleed, layout->bleed);
        return bt_box_rect(bt_box_intersect(window, bt_matrix_box(BT_IDENTITY, frame)));
    }
    double room = pen_room * layout->mm;
    window.low.x -= sheet->column == 0 ? room : 0;
    window.low.y -= sheet->row == 0 ? room : 0;
    window.high.x += sheet->column == layout->columns - 1 ? room : 0;
    window.high.y += sheet->row == layout->rows - 1 ? room : 0;
    return bt_box_rect(window);
}

static batten_status_t
add_drawing(const sheet_t *sheet, bt_matrix_t to_sheet)
{
    bt_arena_t *arena = sheet->arranger->arena;
    bt_group_t *parent = sheet->page->root, *root = sheet->drawing->page.root;
    bt_rect_t visible = visible_part(sheet, to_sheet);
    double slack = sheet->arranger->target == BT_TARGET_RASTER ? 1 : 1e-6;
    if (!holds(visible, whole_sheet(sheet->layout), slack)) {
        parent = bt_group_add_group(arena, parent);
        if (parent)
            parent->clip = bt_clip_from_rect(arena, in_user_space(sheet, visible));
        if (!parent || !parent->clip)
            return BATTEN_ERROR_MEMORY;
    } else if (!parent->first && !sheet->arranger->options->tile &&
               !sheet->arranger->options->marks) {
        sheet->page->root = root;
        return BATTEN_OK;
    }

    bt_group_t *copy = bt_group_add_copy(arena, parent, &root->node);
    if (!copy)
        return BATTEN_ERROR_MEMORY;
    bt_group_share_children(copy, root);
    return BATTEN_OK;
}

static batten_status_t
add_marks(const sheet_t *sheet)
{
    const batten_options_t *options = sheet->arranger->options;
    bt_arena_t *arena = sheet->arranger->arena;
    if (!options->marks && !options->tile)
        return BATTEN_OK;
    bt_group_t *group = bt_group_add_group(arena, sheet->page->root);
    if (!group)
        return BATTEN_ERROR_MEMORY;
    group->transform = sheet->to_user;
    group->name = "marks";

    batten_status_t status = BATTEN_OK;
    if (options->marks)
        status = bt_add_crop_marks(arena, sheet->layout, group);
    if (!status && options->tile)
        status =
            bt_add_tile_marks(arena, sheet->fonts, sheet->layout, sheet->column, sheet->row, group);
    return status;
}

static batten_status_t
name_tile(const sheet_t *sheet)
{
    char title[256], place[BT_TILE_NAME_SIZE];
    const char *whole = sheet->drawing->page.title;
    snprintf(title, sizeof title, "%.200s%sSheet %s", whole ? whole : "", whole ? ": " : "",
             bt_tile_name(sheet->column, sheet->row, place));
    bt_make_printable(title);
    sheet->page->title = bt_arena_string(sheet->arranger->arena, title);
    return sheet->page->title ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* The drawing's own view, without rounding errors, if that is what the sheet shows. */
static bt_rect_t
sheet_view(const sheet_t *sheet)
{
    bt_rect_t own = sheet->drawing->page.view,
              view = in_user_space(sheet, whole_sheet(sheet->layout));
    double slack = 1e-12 * (own.width + own.height);
    return holds(own, view, slack) && holds(view, own, slack) ? own : view;
}

static batten_status_t
add_sheet(sheet_t *sheet)
{
    const bt_arranger_t *a = sheet->arranger;
    const bt_layout_t *layout = sheet->layout;
    bt_matrix_t to_sheet = bt_matrix_multiply(
        bt_translation(-sheet->column * layout->step.x, -sheet->row * layout->step.y),
        layout->matrix);
    if (bt_spend(a->context, BT_ON_PAGES, 1, 0))
        return BATTEN_ERROR_LIMIT;
    bt_matrix_invert(to_sheet, &sheet->to_user);
    bt_rect_t view = sheet_view(sheet);
    if (!(view.width > 0 && view.height > 0))
        return bt_fail(a->context, BATTEN_ERROR_INPUT, 0,
                       "the drawing is too small for its distance from the origin");
    sheet->page = bt_document_add_page(a->result, layout->width, layout->height, view);
    if (!sheet->page)
        return BATTEN_ERROR_MEMORY;
    sheet->page->title = sheet->drawing->page.title;
    sheet->page->is_sheet = sheet->drawing->page.is_sheet;
    sheet->page->to_model = sheet->drawing->page.to_model;
    sheet->page->dpi = layout->mm * 25.4 * layout->true_scale;

    batten_status_t status = a->options->tile ? name_tile(sheet) : BATTEN_OK;
    if (!status)
        status = add_background(sheet);
    if (!status)
        status = add_drawing(sheet, to_sheet);
    return status ? status : add_marks(sheet);
}

/* Each tile goes through the whole drawing. */
static batten_status_t
check_tiles(bt_context_t *context, const bt_drawing_t *drawing, const bt_layout_t *layout)
{
    double tiles = (double)layout->columns * layout->rows;
    batten_status_t status = bt_check_limit(context, BT_ON_PAGES, tiles, 0);
    double pieces = bt_count_pieces(drawing->page.root, INFINITY);
    return status ? status : bt_spend(context, BT_ON_WORK, tiles * pieces * piece_cost, 0);
}

batten_status_t
bt_add_sheets(const bt_arranger_t *a, const bt_drawing_t *drawing, const bt_layout_t *layout)
{
    sheet_t sheet = {a, drawing, .layout = layout};
    if (a->options->tile) {
        if (check_tiles(a->context, drawing, layout))
            return BATTEN_ERROR_LIMIT;
        sheet.fonts = bt_fonts_create(a->context, a->arena);
        if (!sheet.fonts)
            return BATTEN_ERROR_MEMORY;
    }
    batten_status_t status = BATTEN_OK;
    for (sheet.row = 0; !status && sheet.row < layout->rows; sheet.row++)
        for (sheet.column = 0; !status && sheet.column < layout->columns; sheet.column++)
            status = add_sheet(&sheet);
    bt_fonts_destroy(sheet.fonts);
    return status;
}
