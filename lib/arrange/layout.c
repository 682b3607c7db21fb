/* The size of the pages, and the size and place of the drawing on them. */
#include "arrange/drawing.h"

#include "base/number.h"
#include "model/bounds.h"
#include "model/walk.h"

enum {
    SCREEN_PIXELS = 1600, /* along a CAD picture that is given no size */
    SCREEN_PAPER = 320,   /* the mm of paper that its line weights are drawn as if on */
    LARGEST_PAPER = 1189, /* A0, in mm */
    SMALLEST_PAPER = 75,
    MARGIN = 10, /* these are mm */
    OVERLAP = 10,
    MARK_ROOM = 10,
};

static const double default_pen_mm = 0.25;

/* A layout in the making. Sizes have the width as x and the height as y. */
typedef struct {
    const bt_arranger_t *arranger;
    const batten_options_t *options;
    const bt_drawing_t *drawing;
    bool is_raster;
    bt_layout_t *layout;
} planner_t;

/* A length on paper. A bare number is in mm. */
static double
paper_length(const planner_t *p, bt_length_t length)
{
    if (length.unit == BT_UNIT_PX)
        return length.value;
    return bt_length_in_mm(length) * p->layout->mm;
}

/* A side of the picture. A bare number is in px. */
static double
picture_length(const planner_t *p, bt_length_t length)
{
    return length.unit == BT_UNIT_NONE ? length.value : paper_length(p, length);
}

static double
longer_side(bt_point_t size)
{
    return bt_max(size.x, size.y);
}

static bt_point_t
inset(bt_point_t size, double margin)
{
    return bt_xy(size.x - 2 * margin, size.y - 2 * margin);
}

/* The factor that makes @size just fit in @room, where a side of 0 sets no bound. */
static double
fitting_factor(bt_point_t size, bt_point_t room)
{
    return bt_min(room.x != 0 ? room.x / size.x : INFINITY,
                  room.y != 0 ? room.y / size.y : INFINITY);
}

/* The drawing's size at "scale". */
static bt_point_t
scaled_size(const planner_t *p)
{
    const bt_page_t *page = &p->drawing->page;
    bt_point_t size =
        bt_xy(bt_length_in(page->width, BT_UNIT_PX), bt_length_in(page->height, BT_UNIT_PX));
    double density = p->is_raster && p->options->dpi > 0 ? p->options->dpi / 96 : 1;
    return bt_scale(size, density * (p->options->scale.ratio > 0 ? p->options->scale.ratio : 1));
}

static bt_point_t
requested_size(const planner_t *p)
{
    return bt_xy(picture_length(p, p->options->width), picture_length(p, p->options->height));
}

static double
zoom(const planner_t *p)
{
    return p->options->zoom > 0 ? p->options->zoom : 1;
}

static void
place_drawing(const planner_t *p, bt_point_t corner, bt_point_t size)
{
    p->layout->matrix =
        bt_matrix_between(p->drawing->page.view, (bt_rect_t){corner.x, corner.y, size.x, size.y});
}

static void
center_drawing(const planner_t *p, bt_point_t page, bt_point_t size)
{
    p->layout->trim = p->layout->window = (bt_rect_t){0, 0, page.x, page.y};
    place_drawing(p, bt_scale(bt_sub(page, size), 0.5), size);
}

static batten_status_t
fail_for_margin(const planner_t *p)
{
    return bt_fail(p->arranger->context, BATTEN_ERROR_ARGUMENT, 0,
                   "the margin%s leaves no room on the page",
                   p->options->tile ? " or overlap" : "");
}

/* The room around a drawing of @size that has no paper. A view needs some for its pens. */
static double
free_margin(const planner_t *p, bt_point_t size, bool for_screen)
{
    if (p->options->margin.given)
        return paper_length(p, p->options->margin.length);
    if (p->drawing->has_frame)
        return 0;
    double side = longer_side(size), mm = p->layout->mm;
    double room = for_screen ? side / 40 : bt_min(side / 20, bt_max(mm, side / 500));
    return bt_max(room, paper_length(p, p->options->line_width));
}

/* The page follows the drawing, or "width" and "height". */
static batten_status_t
plan_free_page(const planner_t *p)
{
    const batten_options_t *options = p->options;
    bt_point_t size = scaled_size(p), page = requested_size(p);
    bool for_screen =
        p->is_raster && p->drawing->page.is_sheet && options->dpi == 0 && options->scale.ratio == 0;
    if (for_screen && longer_side(page) == 0)
        page = size.x >= size.y ? bt_xy(SCREEN_PIXELS, 0) : bt_xy(0, SCREEN_PIXELS);
    page = bt_scale(page, zoom(p));

    double factor = longer_side(page) > 0 ? fitting_factor(size, page) : zoom(p);
    double margin = free_margin(p, bt_scale(size, factor), for_screen);
    bt_point_t room =
        bt_xy(page.x > 0 ? page.x - 2 * margin : 0, page.y > 0 ? page.y - 2 * margin : 0);
    if ((page.x > 0 && room.x <= 0) || (page.y > 0 && room.y <= 0))
        return fail_for_margin(p);
    if (longer_side(page) > 0)
        factor = fitting_factor(size, room);

    size = bt_scale(size, factor);
    page =
        bt_xy(page.x > 0 ? page.x : size.x + 2 * margin, page.y > 0 ? page.y : size.y + 2 * margin);
    center_drawing(p, page, size);
    if (p->is_raster && options->dpi == 0 && options->width.unit <= BT_UNIT_PX &&
        options->height.unit <= BT_UNIT_PX)
        p->layout->true_scale = factor;
    if (for_screen)
        p->layout->pen_mm =
            p->drawing->is_view ? longer_side(page) / SCREEN_PAPER : p->layout->mm * factor;
    return BATTEN_OK;
}

static bt_point_t
turned(bt_point_t size)
{
    return bt_xy(size.y, size.x);
}

static bt_point_t
paper_size(const planner_t *p)
{
    const batten_options_t *options = p->options;
    bt_point_t paper = bt_xy(210 * p->layout->mm, 297 * p->layout->mm);
    if (options->page.size[0].value > 0)
        paper =
            bt_xy(paper_length(p, options->page.size[0]), paper_length(p, options->page.size[1]));
    bool turns = options->landscape ? paper.x < paper.y : options->portrait && paper.x > paper.y;
    return turns ? turned(paper) : paper;
}

static double
paper_margin(const planner_t *p, bt_point_t paper)
{
    if (p->options->margin.given)
        return paper_length(p, p->options->margin.length);
    return bt_min(MARGIN * p->layout->mm, bt_min(paper.x, paper.y) / 20);
}

/* The drawing's size on paper whose margins leave @room. */
static bt_point_t
size_on_paper(const planner_t *p, bt_point_t room)
{
    bt_point_t size = scaled_size(p), bound = p->options->scale.fit ? room : requested_size(p);
    return bt_scale(size, zoom(p) * (longer_side(bound) > 0 ? fitting_factor(size, bound) : 1));
}

static void
warn_if_cut_off(const planner_t *p, bt_point_t size)
{
    const bt_layout_t *layout = p->layout;
    bt_rect_t room = bt_rect_grow(layout->window, 0.01 * layout->mm, 0.01 * layout->mm);
    if (size.x <= room.width && size.y <= room.height)
        return;

    /* A page that is larger than the paper may still have all its content in the middle. */
    const bt_page_t *page = &p->drawing->page;
    bt_box_t ink =
        bt_box_intersect(bt_node_bounds(&page->root->node, layout->matrix, BT_BOUNDS_PAINTED),
                         bt_matrix_box(layout->matrix, page->view));
    double slack = paper_length(p, p->options->bleed);
    if (ink.low.x >= room.x - slack && ink.high.x <= room.x + room.width + slack &&
        ink.low.y >= room.y - slack && ink.high.y <= room.y + room.height + slack)
        return;

    char width[BT_NUMBER_SIZE], height[BT_NUMBER_SIZE];
    bt_format_fixed(width, size.x / layout->mm, 1);
    bt_format_fixed(height, size.y / layout->mm, 1);
    bool fits_turned = size.y <= room.width && size.x <= room.height;
    bt_warn(p->arranger->context, 0,
            "the drawing is %s x %s mm and is cut off by the page; try %s--scale fit or --tile",
            width, height,
            !fits_turned      ? ""
            : size.x > size.y ? "--landscape, "
                              : "--portrait, ");
}

/* The drawing is centred on one sheet. Only a margin that was asked for cuts it. */
static batten_status_t
plan_sheet(const planner_t *p)
{
    bt_point_t paper = paper_size(p);
    double margin = paper_margin(p, paper);
    bt_point_t room = inset(paper, margin);
    if (room.x <= 0 || room.y <= 0)
        return fail_for_margin(p);

    bt_point_t size = size_on_paper(p, room);
    center_drawing(p, paper, size);
    if (p->options->margin.given)
        p->layout->window = bt_rect_grow(p->layout->window, -margin, -margin);
    warn_if_cut_off(p, size);
    return BATTEN_OK;
}

/* The columns and rows of windows of @room that cover @size. */
static bt_point_t
count_tiles(bt_point_t size, bt_point_t room, double overlap)
{
    return bt_xy(bt_max(ceil((size.x - overlap) / (room.x - overlap) - 1e-6), 1),
                 bt_max(ceil((size.y - overlap) / (room.y - overlap) - 1e-6), 1));
}

/* The drawing starts at the top left of the first tile. The paper is turned if that saves sheets.
 */
static batten_status_t
plan_tiles(const planner_t *p)
{
    const batten_options_t *options = p->options;
    bt_layout_t *layout = p->layout;
    bt_point_t paper = paper_size(p);
    double margin = paper_margin(p, paper);
    double overlap =
        options->overlap.given ? paper_length(p, options->overlap.length) : OVERLAP * layout->mm;
    bt_point_t room = inset(paper, margin);
    if (room.x <= overlap || room.y <= overlap)
        return fail_for_margin(p);

    bt_point_t size = size_on_paper(p, room), tiles = count_tiles(size, room, overlap);
    bt_point_t other = count_tiles(size, turned(room), overlap);
    if (!options->landscape && !options->portrait && other.x * other.y < tiles.x * tiles.y) {
        paper = turned(paper);
        room = turned(room);
        tiles = other;
    }
    if (bt_check_limit(p->arranger->context, BT_ON_PAGES, bt_min(tiles.x * tiles.y, 1e9), 0))
        return BATTEN_ERROR_LIMIT;

    layout->columns = (int)bt_min(tiles.x, 3e4);
    layout->rows = (int)bt_min(tiles.y, 3e4);
    layout->step = inset(room, overlap / 2);
    layout->trim = (bt_rect_t){0, 0, paper.x, paper.y};
    layout->window = (bt_rect_t){margin, margin, room.x, room.y};
    place_drawing(p, bt_xy(margin, margin), size);
    return BATTEN_OK;
}

/* Grows the page beyond its trim. Returns its size. */
static bt_point_t
add_bleed_and_mark_room(const planner_t *p)
{
    bt_layout_t *layout = p->layout;
    layout->bleed = paper_length(p, p->options->bleed);
    double extra = layout->bleed + (p->options->marks ? MARK_ROOM * layout->mm : 0);
    if (layout->window.x == 0)
        layout->window = bt_rect_grow(layout->window, layout->bleed, layout->bleed);
    layout->matrix = bt_matrix_multiply(bt_translation(extra, extra), layout->matrix);
    layout->window.x += extra;
    layout->window.y += extra;
    layout->trim.x = layout->trim.y = extra;
    return inset(bt_xy(layout->trim.width, layout->trim.height), -extra);
}

/* @px in the unit of the drawing's own side, and exactly that side if it has not changed. */
static bt_length_t
page_side(double px, bt_length_t own, bool on_paper)
{
    bt_unit_t unit = on_paper ? BT_UNIT_MM : own.unit;
    double value = bt_length_in((bt_length_t){px, BT_UNIT_PX}, unit);
    return unit == own.unit && fabs(value - own.value) < 1e-12 * value ? own
                                                                       : (bt_length_t){value, unit};
}

static batten_status_t
set_page_size(const planner_t *p, bt_point_t size, bool on_paper)
{
    bt_layout_t *layout = p->layout;
    bt_context_t *context = p->arranger->context;
    bt_matrix_t inverse;
    if (!(size.x > 0 && size.y > 0 && size.x + size.y < 1e30) ||
        !bt_matrix_invert(layout->matrix, &inverse))
        return bt_fail(context, BATTEN_ERROR_INPUT, 0, "the drawing is too large or too small");
    if (!p->is_raster) {
        on_paper |= p->options->width.unit > BT_UNIT_PX || p->options->height.unit > BT_UNIT_PX;
        layout->width = page_side(size.x, p->drawing->page.width, on_paper);
        layout->height = page_side(size.y, p->drawing->page.height, on_paper);
        return BATTEN_OK;
    }
    layout->width = (bt_length_t){bt_max(round(size.x), 1), BT_UNIT_PX};
    layout->height = (bt_length_t){bt_max(round(size.y), 1), BT_UNIT_PX};
    return bt_check_limit(context, BT_ON_PIXELS, layout->width.value * layout->height.value, 0);
}

/* A page larger than any paper will be seen reduced, and a very small one enlarged, so there the
 * default pen keeps its share of the page. */
static void
choose_pens(const planner_t *p, bt_point_t page, bool on_paper)
{
    bt_layout_t *layout = p->layout;
    double side = longer_side(page) / layout->pen_mm;
    double seen_as = on_paper ? side : bt_clamp(side, SMALLEST_PAPER, LARGEST_PAPER);
    double pen = p->drawing->pen > 0 ? p->drawing->pen : default_pen_mm;
    layout->default_pen = pen * layout->pen_mm * side / seen_as;
    layout->least_pen = side > seen_as ? layout->default_pen : 0;
    if (p->is_raster)
        layout->least_pen = bt_max(layout->least_pen, 1);
}

typedef struct {
    bt_box_t view;
    bool has_content;
} search_t;

/* Ends the walk at the first node that may show. */
static batten_status_t
find_visible(void *closure, const bt_node_t *node, const bt_place_t *place)
{
    search_t *search = closure;
    bt_box_t box = bt_node_bounds(node, place->matrix, BT_BOUNDS_PAINTED);
    search->has_content |= !bt_box_is_empty(box);
    bool may_show = place->has_effects || !bt_box_is_empty(bt_box_intersect(box, search->view));
    return may_show ? BATTEN_ERROR_CANCELLED : BATTEN_OK;
}

static void
warn_if_blank(const planner_t *p)
{
    search_t search = {.view = bt_matrix_box(BT_IDENTITY, p->drawing->page.view)};
    if (!bt_walk(p->drawing->page.root, BT_IDENTITY, find_visible, &search) && search.has_content)
        bt_warn(p->arranger->context, 0, "all of the drawing misses the %s",
                p->options->region[2].value > 0 ? "region" : "page");
}

/* A drawing that has its paper has used the options for that, unless they are meant for tiles. */
static batten_options_t
options_left(const batten_options_t *given, const bt_drawing_t *drawing)
{
    batten_options_t left = *given;
    if (drawing->has_paper)
        left.scale = (bt_scale_option_t){0};
    if (drawing->has_paper && !given->tile) {
        left.page = (bt_page_option_t){0};
        left.landscape = left.portrait = left.margin.given = false;
    }
    return left;
}

batten_status_t
bt_plan_layout(const bt_arranger_t *a, const bt_drawing_t *drawing, bt_layout_t *layout)
{
    const batten_options_t left = options_left(a->options, drawing), *options = &left;
    planner_t p = {a, options, drawing, a->target == BT_TARGET_RASTER, layout};
    double mm = (p.is_raster && options->dpi > 0 ? options->dpi : 96) / 25.4;
    *layout = (bt_layout_t){.columns = 1, .rows = 1, .mm = mm, .pen_mm = mm, .true_scale = 1};

    bool on_paper = options->page.size[0].value > 0 || options->tile || options->landscape ||
                    options->portrait ||
                    (options->scale.fit && longer_side(requested_size(&p)) == 0);
    batten_status_t status = options->tile ? plan_tiles(&p)
                             : on_paper    ? plan_sheet(&p)
                                           : plan_free_page(&p);
    if (status)
        return status;
    warn_if_blank(&p);
    bt_point_t page = add_bleed_and_mark_room(&p);
    choose_pens(&p, page, on_paper);
    return set_page_size(&p, page, on_paper);
}
