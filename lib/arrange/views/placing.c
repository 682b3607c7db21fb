/* The paper, the scale, and the place of each view.
 *
 * The square views stand in a grid. Those of a column share their x and those of a row their y, so
 * they are in line. The pictorial view takes a free cell, or a column of its own. */
#include "arrange/views/sheet.h"

#include <stdlib.h>

enum {
    COLUMNS = 5, /* the last is for the pictorial view alone */
    ROWS = 3,
    MOST_SCALES = 30, /* that are tried, from the largest that could fit */
};

static const double border_width = 10, title_width = 130, title_height = 24;

typedef struct {
    int at[2]; /* column and row */
} cell_t;

/* In third angle each view is on the side that it is seen from; in first angle, across from it. */
static const cell_t third_angle[] = {
    [BT_VIEW_TOP] = {{1, 0}},  [BT_VIEW_BOTTOM] = {{1, 2}}, [BT_VIEW_FRONT] = {{1, 1}},
    [BT_VIEW_BACK] = {{3, 1}}, [BT_VIEW_RIGHT] = {{2, 1}},  [BT_VIEW_LEFT] = {{0, 1}}};

/* A column or a row. */
typedef struct {
    bool is_used;
    double low, high;     /* the true coordinates that its square views span */
    double before, after; /* the room for their marks */
    double least;         /* the true size of the pictorial view, if that is in it */
    double start, size;
} track_t;

typedef struct {
    bt_sheet_t *sheet;
    bt_sheet_view_t *pictorial; /* or NULL */
    cell_t corner;              /* that it is in */
    track_t tracks[2][COLUMNS];
} grid_t;

/* With "tile", the options for paper are those of the tiles. */
batten_status_t
bt_choose_paper(bt_sheet_t *sheet)
{
    const batten_options_t *options = sheet->arranger->options;
    const bt_page_option_t *page = &options->page;
    bool is_given = page->size[0].value > 0 && !options->tile;
    bt_point_t size = is_given
                          ? bt_xy(bt_length_in_mm(page->size[0]), bt_length_in_mm(page->size[1]))
                          : bt_xy(420, 297);
    bool is_portrait = options->portrait && !options->landscape && !options->tile;
    if (is_portrait ? size.x > size.y : size.x < size.y && (page->is_named || options->landscape))
        size = bt_xy(size.y, size.x);

    double margin = options->margin.given && !options->tile
                        ? bt_length_in_mm(options->margin.length)
                        : border_width;
    sheet->paper = (bt_rect_t){0, 0, size.x, size.y};
    bt_rect_t border = sheet->border = bt_rect_grow(sheet->paper, -margin, -margin);
    if (!(border.width >= title_width / 2 && border.height >= 2 * title_height))
        return bt_fail(sheet->arranger->context, BATTEN_ERROR_ARGUMENT, 0,
                       "the page is too small for a sheet of views");
    double width = bt_min(title_width, border.width);
    sheet->title_block = (bt_rect_t){border.x + border.width - width,
                                     border.y + border.height - title_height, width, title_height};
    return BATTEN_OK;
}

static cell_t
cell_of(const bt_sheet_t *sheet, const bt_sheet_view_t *view)
{
    cell_t cell = third_angle[view->name];
    return sheet->is_first_angle && view->name != BT_VIEW_BACK
               ? (cell_t){{2 - cell.at[0], 2 - cell.at[1]}}
               : cell;
}

/* The room for marks to the left of @view and above it, and then to the right and below. */
static bt_box_t
room_round(const bt_sheet_view_t *view)
{
    double all = BT_CLEARANCE + view->shows_cutting_line * BT_CUTTING_LINE_ROOM;
    return (bt_box_t){bt_xy(all + view->has_dimension[1] * BT_DIMENSION_ROOM,
                            all + view->is_cut * 2.5 * BT_LETTER_HEIGHT),
                      bt_xy(all, all + view->has_dimension[0] * BT_DIMENSION_ROOM)};
}

static double
along(bt_point_t point, int direction)
{
    return direction ? point.y : point.x;
}

static void
add_to_tracks(grid_t *grid, const bt_sheet_view_t *view, cell_t cell)
{
    bt_box_t room = room_round(view);
    for (int d = 0; d < 2; d++) {
        track_t *track = &grid->tracks[d][cell.at[d]];
        double low = along(view->box.low, d), high = along(view->box.high, d);
        if (view == grid->pictorial) {
            track->least = high - low;
        } else {
            track->low = track->is_used ? bt_min(track->low, low) : low;
            track->high = track->is_used ? bt_max(track->high, high) : high;
            track->before = bt_max(track->before, along(room.low, d));
            track->after = bt_max(track->after, along(room.high, d));
        }
        track->is_used = true;
    }
}

/* Shares @length out among @count tracks and the gaps round them. Returns false if it is short. */
static bool
spread(track_t *tracks, int count, double scale, double start, double length)
{
    int used = 0;
    for (track_t *t = tracks; t < tracks + count; t++) {
        t->size = bt_max(t->before + scale * (t->high - t->low) + t->after,
                         t->least > 0 ? scale * t->least + 2 * BT_CLEARANCE : 0);
        length -= t->size;
        used += t->is_used;
    }
    double gap = length / (used + 1);
    for (track_t *t = tracks; t < tracks + count; t++) {
        t->start = start + gap;
        start += t->is_used ? gap + t->size : 0;
    }
    return length >= 0;
}

/* Where the true coordinate 0 of a square view in @track is on paper. */
static double
origin_in(const track_t *track, double scale)
{
    return track->start +
           (track->size + track->before - track->after - scale * (track->low + track->high)) / 2;
}

static void
place_view(const grid_t *grid, bt_sheet_view_t *view, double height)
{
    const bt_sheet_t *sheet = grid->sheet;
    double scale = sheet->scale;
    cell_t cell = view == grid->pictorial ? grid->corner : cell_of(sheet, view);
    const track_t *column = &grid->tracks[0][cell.at[0]], *row = &grid->tracks[1][cell.at[1]];
    bt_point_t origin = bt_xy(origin_in(column, scale), origin_in(row, scale));
    if (view == grid->pictorial) {
        bt_point_t middle =
            bt_xy(column->start + column->size / 2,
                  cell.at[1] < ROWS ? row->start + row->size / 2 : sheet->border.y + height / 2);
        origin = bt_add_scaled(middle, bt_lerp(view->box.low, view->box.high, 0.5), -scale);
    }
    view->group->transform = (bt_matrix_t){scale, 0, 0, scale, origin.x, origin.y};
}

static bool
is_clear(const bt_sheet_t *sheet, const bt_sheet_view_t *view)
{
    bt_box_t box = bt_box_on_paper(view), room = room_round(view);
    box = (bt_box_t){bt_sub(box.low, room.low), bt_add(box.high, room.high)};
    bt_box_t inside = bt_box_grow(bt_matrix_box(BT_IDENTITY, sheet->border), 1e-6);
    bt_box_t title = bt_box_grow(bt_matrix_box(BT_IDENTITY, sheet->title_block), -1e-6);
    return bt_box_holds_box(&inside, &box) && !bt_box_meets(&title, &box);
}

/* Places the views in the top @height of the border, and returns whether they fit. */
static bool
try_layout(grid_t grid, cell_t corner, double height)
{
    bt_sheet_t *sheet = grid.sheet;
    grid.corner = corner;
    if (grid.pictorial)
        add_to_tracks(&grid, grid.pictorial, corner);
    bool fits = spread(grid.tracks[0], COLUMNS, sheet->scale, sheet->border.x, sheet->border.width);
    fits &= spread(grid.tracks[1], ROWS, sheet->scale, sheet->border.y, height);
    for (size_t i = 0; i < sheet->count; i++) {
        place_view(&grid, &sheet->views[i], height);
        fits &= is_clear(sheet, &sheet->views[i]);
    }
    return fits;
}

static bool
try_corner(const grid_t *grid, cell_t corner)
{
    double height = grid->sheet->border.height;
    return try_layout(*grid, corner, height - title_height) || try_layout(*grid, corner, height);
}

/* A cell off the middle row and the front view's column is always free. Those whose tracks are in
 * use are tried first, from the top right; and last of all a row beyond the grid, which stands for
 * its whole height. */
static bool
try_scale(const grid_t *grid, double scale)
{
    grid->sheet->scale = scale;
    for (int used = 2; grid->pictorial && used >= 1; used--)
        for (int column = COLUMNS - 2; column >= 0; column--)
            for (int row = 0; row < ROWS; row += 2)
                if (column != 1 && grid->tracks[0][column].is_used &&
                    1 + grid->tracks[1][row].is_used == used &&
                    try_corner(grid, (cell_t){{column, row}}))
                    return true;
    return try_corner(grid, (cell_t){{COLUMNS - 1, ROWS}});
}

/* The series 1, 2, 5, 10 and so on, both ways from @index 0. */
static double
standard_scale(int index)
{
    static const double steps[] = {1, 2, 5};
    int size = abs(index), decade = size / 3;
    double ratio = steps[size % 3] * pow(10, decade);
    return index < 0 ? 1 / ratio : ratio;
}

batten_status_t
bt_place_views(bt_sheet_t *sheet)
{
    grid_t grid = {.sheet = sheet};
    double largest = 0, given = sheet->arranger->options->scale.ratio;
    for (bt_sheet_view_t *view = sheet->views; view < sheet->views + sheet->count; view++) {
        if (view->name == BT_VIEW_ISO)
            grid.pictorial = view;
        else
            add_to_tracks(&grid, view, cell_of(sheet, view));
        largest = bt_max(largest, bt_box_size(view->box));
    }
    if (given > 0) {
        if (!try_scale(&grid, given))
            bt_warn(sheet->arranger->context, 0,
                    "the views do not fit on the sheet at this --scale");
        return BATTEN_OK;
    }
    double most = hypot(sheet->border.width, sheet->border.height) / largest;
    int first = (int)bt_clamp(ceil(3 * log10(most)) + 1, -300, 300);
    for (int index = first; index > first - MOST_SCALES; index--)
        if (try_scale(&grid, standard_scale(index)))
            return BATTEN_OK;
    return bt_fail(sheet->arranger->context, BATTEN_ERROR_ARGUMENT, 0,
                   "the page is too small for these views");
}
