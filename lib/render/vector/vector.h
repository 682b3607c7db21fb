/* Drawing on any Cairo context, with paths, text and gradients kept as what they are.
 *
 * Everything is brought to the device's space, and cut to its range, before Cairo sees it. What
 * Cairo cannot express, a filter above all, reaches it as an image.
 */
#ifndef BT_VECTOR_DRAW_H
#define BT_VECTOR_DRAW_H

#include "base/pool.h"
#include "model/document.h"
#include "render/device.h"

#include <cairo.h>

/* Where a page lies on a device. */
typedef struct {
    bt_matrix_t matrix; /* from px on the page */
    bt_box_t window;    /* what can be seen */
    bool is_cut;        /* the device ends where the page does, so there is no need to clip */
    double tolerance;
    double resolution; /* pixels to the device's unit, for what must be an image */
} bt_placement_t;

/* The placement on paper or the like, given its @matrix. */
bt_placement_t bt_place_on_paper(const batten_options_t *options, const bt_page_t *page,
                                 bt_matrix_t matrix);

/* The resolution of a fallback image of @box: the placement's, unless that is too large. */
double bt_fallback_resolution(const bt_context_t *context, const bt_placement_t *placement,
                              bt_box_t box);

typedef enum {
    BT_MEDIUM_PIXELS,     /* text is drawn as outlines */
    BT_MEDIUM_VECTORS,    /* text is set in its font */
    BT_MEDIUM_POSTSCRIPT, /* the same, but whatever is translucent becomes pixels */
    BT_MEDIUM_PDF,        /* text is there to be found even where it is drawn in some other way */
} bt_medium_t;

typedef struct {
    const char *uri;
    bt_box_t box; /* on the device */
} bt_link_t;

/* The account of a page: see marks.c. */
typedef struct {
    double resolution; /* pixels to the device's unit, wherever the page becomes pixels */
    double weight;     /* of what Cairo keeps, in copies */
    double unspent;    /* steps of painting, that are due once anything is translucent */
    double images;     /* pixels of fallback images, which Cairo keeps */
    size_t marks;
    bool is_translucent;
    int levels;  /* of clips and layers around the next mark */
    int layers;  /* among those */
    double held; /* pixels in those layers */
} bt_tally_t;

/* It starts as all zeros but for its context and medium. It lasts from one page to the next, so
 * that each font and image is embedded once. */
typedef struct {
    bt_device_t base;
    bt_medium_t medium;
    const struct bt_backend *backend; /* Cairo, or a dry run */
    cairo_t *cairo;             /* between marks, its matrix is the identity and it has no path */
    bt_map_t known;             /* Cairo's object for a bitmap or a font */
    bt_array_t surfaces, faces; /* all of those */

    /* The rest is of the latest page. */
    const bt_page_t *page;
    bt_placement_t placement;
    bt_array_t links; /* of bt_link_t, for the caller to use or not */
    bt_tally_t tally;
    size_t crowd;         /* marks on the current surface since its region was last simplified */
    bt_outline_t outline; /* the memory for the next one */
    bt_pool_t *pool;      /* made for the first filter */
    double dry_run_at;    /* steps of work */
} bt_vector_device_t;

void bt_vector_device_release(bt_vector_device_t *device);

/* Draws @page on @cairo, whose own matrix is set aside for that of @placement and whose state is
 * left as it was. */
batten_status_t bt_vector_draw(bt_vector_device_t *device, cairo_t *cairo, const bt_page_t *page,
                               const bt_placement_t *placement);

#endif
