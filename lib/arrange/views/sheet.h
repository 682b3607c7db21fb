/* What the files that draw a sheet of views share. The conventions are those of ISO 128, 129, 5455
 * and 5456. Lengths are mm on paper, from its top left corner, unless they are said to be true. */
#ifndef BT_VIEWS_SHEET_H
#define BT_VIEWS_SHEET_H

#include "arrange/solids.h"
#include "text/label.h"
#include "view/circles.h"

/* The room that the marks round a view take. */
#define BT_CLEARANCE 4.0
#define BT_DIMENSION_ROOM 13.0
#define BT_CUTTING_LINE_ROOM 10.0

#define BT_LETTER_HEIGHT 3.5

typedef struct {
    bt_view_name_t name;
    bt_camera_t camera;
    bt_group_t *group; /* its lines, at their true size with y down; its transform places them */
    bt_box_t box;      /* around them */
    bool is_cut, shows_cutting_line, is_dashed;
    bool has_dimension[2]; /* of its width, below it; and of its height, on its left */
} bt_sheet_view_t;

typedef struct {
    const bt_arranger_t *arranger;
    bt_sheet_view_t views[BT_VIEW_COUNT];
    size_t count;
    bt_plane_t cut; /* if a view is cut */
    bool is_first_angle, is_in_inches;
    bt_rect_t paper, border, title_block;
    double scale;
    double tolerance;   /* the true length within which two things are one */
    bt_array_t circles; /* of the model */
    bt_group_t *root;
    bt_fonts_t *fonts;
} bt_sheet_t;

/* drafter.c: draws on one layer of a sheet. A failure sticks, and bt_end_drafting() reports it. */
typedef struct {
    const bt_sheet_t *sheet;
    bt_group_t *group;
    bt_builder_t builder;
    batten_status_t status;
} bt_drafter_t;

typedef enum {
    BT_DRAFT_THIN,
    BT_DRAFT_THICK,
    BT_DRAFT_BORDER,
    BT_DRAFT_SOLID, /* filled */
} bt_draft_style_t;

typedef struct {
    const char *text;
    double height;
    double align;    /* the share of the width that comes before the anchor */
    double room;     /* if positive, wider text is made smaller */
    bool is_upright; /* it is read from the right */
} bt_lettering_t;

bt_drafter_t bt_begin_drafting(const bt_sheet_t *sheet, const char *layer);
batten_status_t bt_end_drafting(bt_drafter_t *drafter);
/* These four add to a path, which bt_draft_shape() then draws. */
void bt_draft_line(bt_drafter_t *drafter, bt_point_t from, bt_point_t to);
void bt_draft_chain_line(bt_drafter_t *drafter, bt_point_t from, bt_point_t to);
void bt_draft_circle(bt_drafter_t *drafter, bt_point_t center, double radius);
void bt_draft_arrowhead(bt_drafter_t *drafter, bt_point_t tip, bt_point_t direction);
void bt_draft_shape(bt_drafter_t *drafter, bt_draft_style_t style);
/* @anchor is on the baseline. */
void bt_draft_text(bt_drafter_t *drafter, bt_point_t anchor, bt_lettering_t lettering);

/* Where @view shows the point @point of the model. */
static inline bt_point_t
bt_on_paper(const bt_sheet_view_t *view, bt_point_t point)
{
    return bt_matrix_apply(&view->group->transform, bt_xy(bt_dot(point, view->camera.right),
                                                          -bt_dot(point, view->camera.up)));
}

static inline bt_box_t
bt_box_on_paper(const bt_sheet_view_t *view)
{
    return bt_matrix_box(view->group->transform, bt_box_rect(view->box));
}

/* placing.c: sizes the paper, its border and its title block. */
batten_status_t bt_choose_paper(bt_sheet_t *sheet);
/* Chooses the scale, and gives each view its place. */
batten_status_t bt_place_views(bt_sheet_t *sheet);

/* dimensions.c: tells each view which overall dimensions it is to have. */
void bt_choose_dimensions(bt_sheet_t *sheet);
batten_status_t bt_draw_dimensions(const bt_sheet_t *sheet);

/* center_lines.c: also draws the line where a section is taken. */
batten_status_t bt_draw_center_lines(const bt_sheet_t *sheet);

/* title_block.c: also draws the border. */
batten_status_t bt_draw_title_block(const bt_sheet_t *sheet);

#endif
