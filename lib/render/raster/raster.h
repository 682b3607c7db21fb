/* Drawing on pixels.
 *
 * A tree is first turned into a scene: a flat list of polygons in device space, each with its
 * bounds. Any window of a scene can then be painted, by any number of threads at once, at a cost
 * that depends on what the window holds. The pixels do not depend on the threads.
 */
#ifndef BT_RASTER_H
#define BT_RASTER_H

#include "render/filters/filters.h"
#include "render/raster/scan.h"

typedef struct {
    bt_context_t *context;
    bt_pool_t *pool;  /* NULL when called from one of its tasks */
    double tolerance; /* in pixels */
    double px;        /* the size in pixels of a px on the page */
    double held;      /* pixels that the drawings around this one keep in memory */
} bt_rasteriser_t;

/* Pixels as in bt_bitmap_t. The first is at the top left corner of @window. */
typedef struct {
    uint32_t *pixels;
    size_t stride; /* in pixels */
    bt_pixel_box_t window;
} bt_canvas_t;

typedef struct bt_scene bt_scene_t;

/* The scene of @group on a device of this size; @matrix maps the space that it stands in. The scene
 * points into the tree. Even after a failure, *@scene is to be destroyed. */
batten_status_t bt_scene_create(const bt_rasteriser_t *raster, const bt_group_t *group,
                                bt_matrix_t matrix, int width, int height, bt_scene_t **scene);
void bt_scene_destroy(bt_scene_t *scene);

/* How many pixels beyond a window the filters of @scene may look; possibly infinite. */
double bt_scene_reach(const bt_scene_t *scene);

/* The steps of work that each window takes, whatever it holds. The rest are spent with the scene.
 */
double bt_scene_skimming_cost(const bt_scene_t *scene);

/* What a thread keeps from one window of a scene to the next. It starts as all zeros. */
typedef struct {
    bt_scanner_t scanner;
    bt_array_t layers; /* of bt_array_t of pixels, one for each depth */
} bt_workspace_t;

void bt_workspace_release(bt_workspace_t *workspace);

/* Paints @scene over @canvas. */
batten_status_t bt_scene_paint(const bt_rasteriser_t *raster, const bt_scene_t *scene,
                               bt_workspace_t *workspace, bt_canvas_t canvas);

/* Makes the scene of @group, and paints it over @target. */
batten_status_t bt_raster_draw(const bt_rasteriser_t *raster, const bt_group_t *group,
                               bt_matrix_t matrix, bt_pixels_t target);

/* Draws @group through its filter, as bt_filter_draw() describes. */
batten_status_t bt_raster_draw_filtered(const bt_rasteriser_t *raster, const bt_group_t *group,
                                        bt_matrix_t matrix, bt_pixels_t target);

#endif
