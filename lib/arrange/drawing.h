/* The steps from a page or a model space to finished pages. */
#ifndef BT_DRAWING_H
#define BT_DRAWING_H

#include "arrange/arrange.h"
#include "arrange/stages.h"
#include "view/camera.h"

/* What one arrangement works with. New nodes are made in the result's arena. */
typedef struct {
    bt_context_t *context;
    const batten_options_t *options;
    bt_target_t target;
    const bt_document_t *source;
    bt_document_t *result;
    bt_arena_t *arena;
} bt_arranger_t;

/* A flat drawing, before it is given a size. */
typedef struct {
    bt_page_t page; /* its true size, and the part of user space that is to be seen */
    bool is_view; /* of a model space: the page just fits the geometry, and has no room for pens */
    bool has_frame; /* whatever lies outside the page's view is meant to be cut off */
    bool is_turned; /* it is seen through a camera, and not as it is drawn */
    bool has_camera;
    bt_camera_t camera; /* once that is chosen */
    bool is_cut;
    bt_plane_t cut; /* if so, faces in front of it are not to be shaded */
    bool has_paper; /* its page is the paper already, with the model to scale on it */
    double pen;     /* in mm, in place of the default one; or 0 */
} bt_drawing_t;

/* Where a drawing goes. Lengths are in px: 1/96 in, or for a raster its pixels. */
typedef struct {
    bt_length_t width, height; /* of each page */
    bt_matrix_t matrix;        /* from the drawing's user space to the first page */
    bt_rect_t window;          /* the part of each page that the drawing may cover */
    bt_rect_t trim;            /* the part of each page that is kept when it is cut */
    double bleed;
    int columns, rows; /* of tiles; 1 and 1 without them */
    bt_point_t step;   /* from one tile to the next */
    double mm;         /* the length of a millimetre of paper */
    double true_scale; /* how much a raster that was sized in pixels is enlarged; otherwise 1 */
    double pen_mm;     /* the same for line weights, which on a screen follow the picture */
    double default_pen, least_pen;
} bt_layout_t;

/* layers.c: applies "layers". With @nested, a layer inside a chosen one is chosen too. */
batten_status_t bt_select_layers(const bt_arranger_t *arranger, bt_group_t *root, bool nested,
                                 bt_group_t **result);
/* Warns of each name in "layers" that matches no layer. */
void bt_check_layer_names(const bt_arranger_t *arranger);
/* A layer for what arranging adds. *@layer is NULL if "layers" names it as one to leave out. */
batten_status_t bt_make_layer(const bt_arranger_t *arranger, const char *name,
                              const bt_layer_t **layer);

/* solids.c: adds the lines of @drawing's faces, cuts them as "section" asks, and hides as "hidden"
 * does. Each part is put in its place, and faces are kept only where the target has a use for them.
 */
batten_status_t bt_draw_solids(const bt_arranger_t *arranger, bt_drawing_t *drawing);

/* project.c: the camera of @drawing, which is chosen at the first call. */
const bt_camera_t *bt_drawing_camera(const bt_arranger_t *arranger, bt_drawing_t *drawing);
/* Fails, saying that the drawing is empty. */
batten_status_t bt_fail_as_empty(const bt_arranger_t *arranger);
/* Puts the view in the plane z = 0, with y up, and the origin where that of the model is seen. */
batten_status_t bt_flatten_view(const bt_arranger_t *arranger, bt_drawing_t *drawing);
/* Turns @drawing, whose root is in three dimensions with z up, into the view that the
 * options ask for. Its page gives only the physical size of a unit. */
batten_status_t bt_project_drawing(const bt_arranger_t *arranger, bt_drawing_t *drawing);

/* layout.c: also warns if part of the drawing will be cut off. */
batten_status_t bt_plan_layout(const bt_arranger_t *arranger, const bt_drawing_t *drawing,
                               bt_layout_t *layout);

/* pens.c: gives ink a colour and pens a width, and applies "monochrome" and "line-width". Patches
 * are dropped unless they are to be shaded. */
batten_status_t bt_resolve_pens(const bt_arranger_t *arranger, const bt_layout_t *layout,
                                bt_drawing_t *drawing);

/* sheets.c: adds the finished pages to the result. */
batten_status_t bt_add_sheets(const bt_arranger_t *arranger, const bt_drawing_t *drawing,
                              const bt_layout_t *layout);

#endif
