/* Centre marks on circles, the axes of round features, and the line of a section. */
#include "arrange/views/sheet.h"

#include <stdlib.h>

static const double overshoot = 2.5;    /* of a centre line past its feature */
static const double least_radius = 0.5; /* of a circle that gets one */
static const double cross_arm = 1.5, cross_gap = 0.9;
static const double same_place = 0.02;

/* The end of a slot is marked too, and a rounded corner is not. */
static const double least_share = 0.48;

/* A circle that is seen square on has its centre for keys and its radius as @high. An axis has its
 * angle and its offset, and runs from @low to @high. */
typedef struct {
    double keys[2];
    double low, high;
} mark_t;

static int
compare_marks(const void *first, const void *second)
{
    const mark_t *a = first, *b = second;
    int i = a->keys[0] == b->keys[0];
    return (a->keys[i] > b->keys[i]) - (a->keys[i] < b->keys[i]);
}

/* Makes one of the marks that have the same keys. */
static void
merge_marks(bt_array_t *all, double first_tolerance)
{
    if (all->count < 2)
        return;
    mark_t *marks = all->items, *last = marks;
    bt_array_sort(all, sizeof *marks);
    for (size_t i = 1; i < all->count; i++)
        if (marks[i].keys[0] - marks[i - 1].keys[0] <= first_tolerance)
            marks[i].keys[0] = marks[i - 1].keys[0];
    qsort(marks, all->count, sizeof *marks, compare_marks);
    for (const mark_t *mark = marks + 1; mark < marks + all->count; mark++)
        if (mark->keys[0] == last->keys[0] && mark->keys[1] - last->keys[1] <= same_place) {
            last->low = bt_min(last->low, mark->low);
            last->high = bt_max(last->high, mark->high);
        } else {
            *++last = *mark;
        }
    all->count = (size_t)(last - marks) + 1;
}

static void
draw_center_mark(bt_drafter_t *drafter, bt_point_t center, double radius)
{
    double reach = radius + bt_min(overshoot, radius + 0.5);
    bool is_small = radius < 2 * (cross_arm + cross_gap);
    for (int i = 0; i < 4; i++) {
        bt_point_t out = bt_xy(i % 2 ? 0 : 1 - i, i % 2 ? 2 - i : 0);
        double arm = is_small ? reach : cross_arm;
        if (i < 2)
            bt_draft_line(drafter, bt_add_scaled(center, out, -arm),
                          bt_add_scaled(center, out, arm));
        if (!is_small)
            bt_draft_chain_line(drafter, bt_add_scaled(center, out, cross_arm + cross_gap),
                                bt_add_scaled(center, out, reach));
    }
}

/* Only what the view has drawn is marked. */
static batten_status_t
draw_center_marks(bt_drafter_t *drafter, const bt_sheet_view_t *view, bt_array_t *marks)
{
    bt_array_t found = {0};
    batten_status_t status = bt_find_circles(view->group, same_place, &found);
    const bt_circle_t *circles = found.items;
    marks->count = 0;
    for (size_t i = 0; !status && i < found.count; i++) {
        mark_t mark = {{circles[i].center.x, circles[i].center.y}, .high = circles[i].radius};
        if (circles[i].share >= least_share && circles[i].radius >= least_radius &&
            !bt_array_append(marks, &mark, 1, sizeof mark))
            status = BATTEN_ERROR_MEMORY;
    }
    bt_array_release(&found);
    merge_marks(marks, same_place);
    for (size_t i = 0; i < marks->count; i++) {
        const mark_t *mark = (mark_t *)marks->items + i;
        draw_center_mark(drafter, bt_xy(mark->keys[0], mark->keys[1]), mark->high);
    }
    return status;
}

/* Whether @view shows the whole circle @circle edge on. A cut view shows those that it cuts. */
static bool
has_axis(const bt_sheet_t *sheet, const bt_sheet_view_t *view, const bt_circle_t *circle)
{
    return circle->share == 1 && circle->radius * sheet->scale >= least_radius &&
           fabs(bt_dot(circle->axis, view->camera.toward_eye)) < 1e-5 &&
           (view->is_cut ? fabs(bt_plane_height(&sheet->cut, circle->center)) < circle->radius
                         : view->is_dashed);
}

/* The angle is kept clear of the ends of its range, where few axes lie. */
static mark_t
axis_mark(const bt_sheet_view_t *view, const bt_circle_t *circle)
{
    bt_point_t center = bt_on_paper(view, circle->center);
    double angle =
        atan2(-bt_dot(circle->axis, view->camera.up), bt_dot(circle->axis, view->camera.right));
    angle -= M_PI * floor((angle + 0.1) / M_PI);
    bt_point_t along = bt_xy(cos(angle), sin(angle));
    return (mark_t){
        {angle, bt_cross(along, center).z}, bt_dot(along, center), bt_dot(along, center)};
}

static batten_status_t
draw_axes(bt_drafter_t *drafter, const bt_sheet_view_t *view, bt_array_t *marks)
{
    const bt_sheet_t *sheet = drafter->sheet;
    const bt_circle_t *circles = sheet->circles.items;
    marks->count = 0;
    for (size_t i = 0; i < sheet->circles.count; i++) {
        if (!has_axis(sheet, view, &circles[i]))
            continue;
        mark_t mark = axis_mark(view, &circles[i]);
        if (!bt_array_append(marks, &mark, 1, sizeof mark))
            return BATTEN_ERROR_MEMORY;
    }
    merge_marks(marks, 1e-5);
    for (size_t i = 0; i < marks->count; i++) {
        const mark_t *mark = (mark_t *)marks->items + i;
        bt_point_t along = bt_xy(cos(mark->keys[0]), sin(mark->keys[0]));
        bt_point_t base = bt_scale(bt_xy(-along.y, along.x), mark->keys[1]);
        if (mark->high - mark->low > same_place)
            bt_draft_chain_line(drafter, bt_add_scaled(base, along, mark->low - overshoot),
                                bt_add_scaled(base, along, mark->high + overshoot));
    }
    return BATTEN_OK;
}

/* The arrows at its ends point the way that the section is seen. */
static void
draw_cutting_line(bt_drafter_t *drafter, const bt_sheet_view_t *view)
{
    const bt_plane_t *cut = &drafter->sheet->cut;
    bt_point_t point = bt_on_paper(view, bt_scale(cut->normal, cut->offset));
    bt_point_t sight =
        bt_xy(-bt_dot(cut->normal, view->camera.right), bt_dot(cut->normal, view->camera.up));
    bt_point_t along = bt_xy(-sight.y, sight.x);
    bt_box_t box = bt_box_on_paper(view);
    bt_point_t size = bt_sub(box.high, box.low);
    point =
        bt_add_scaled(point, along, bt_dot(bt_sub(bt_lerp(box.low, box.high, 0.5), point), along));
    double half = (fabs(size.x * along.x) + fabs(size.y * along.y)) / 2 + overshoot;
    bt_draft_chain_line(drafter, bt_add_scaled(point, along, -half),
                        bt_add_scaled(point, along, half));
    bt_draft_shape(drafter, BT_DRAFT_THIN);
    for (int out = -1; out <= 1; out += 2) {
        bt_point_t start = bt_add_scaled(point, along, out * half);
        bt_point_t tip = bt_add_scaled(start, along, out * 3.5),
                   tail = bt_add_scaled(tip, sight, -8);
        bt_draft_line(drafter, start, bt_add_scaled(start, along, out * 5));
        bt_draft_shape(drafter, BT_DRAFT_BORDER);
        bt_draft_line(drafter, tail, bt_add_scaled(tip, sight, -2));
        bt_draft_shape(drafter, BT_DRAFT_THICK);
        bt_draft_arrowhead(drafter, tip, sight);
        bt_draft_shape(drafter, BT_DRAFT_SOLID);
        bt_point_t letter = bt_add_scaled(bt_lerp(tip, tail, 0.7), along, out * 4);
        bt_draft_text(drafter, bt_add(letter, bt_xy(0, 2.5)),
                      (bt_lettering_t){"A", 5, .align = 0.5});
    }
}

static batten_status_t
draw_section_marks(const bt_sheet_t *sheet, const bt_sheet_view_t *view)
{
    bt_drafter_t drafter = bt_begin_drafting(sheet, "SECTION");
    bt_box_t box = bt_box_on_paper(view);
    if (view->is_cut)
        bt_draft_text(&drafter, bt_xy((box.low.x + box.high.x) / 2, box.low.y - BT_CLEARANCE - 1),
                      (bt_lettering_t){"A-A", 5, .align = 0.5});
    else
        draw_cutting_line(&drafter, view);
    return bt_end_drafting(&drafter);
}

batten_status_t
bt_draw_center_lines(const bt_sheet_t *sheet)
{
    bt_drafter_t drafter = bt_begin_drafting(sheet, "CENTER");
    bt_array_t marks = {0};
    batten_status_t status = BATTEN_OK;
    for (const bt_sheet_view_t *view = sheet->views; !status && view < sheet->views + sheet->count;
         view++) {
        if (view->name != BT_VIEW_ISO && !(status = draw_center_marks(&drafter, view, &marks)))
            status = draw_axes(&drafter, view, &marks);
        if (!status && (view->is_cut || view->shows_cutting_line))
            status = draw_section_marks(sheet, view);
    }
    bt_draft_shape(&drafter, BT_DRAFT_THIN);
    bt_array_release(&marks);
    return bt_end_drafting(&drafter) ? drafter.status : status;
}
