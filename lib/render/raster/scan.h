/* Scan conversion: from polygons to runs of pixels, by the area that their fill rule covers. */
#ifndef BT_SCAN_H
#define BT_SCAN_H

#include "render/raster/polygon.h"

typedef struct {
    int start, end;
    unsigned cover; /* 1 to 255 */
} bt_cover_run_t;

/* Receives the runs of row @y, from left to right. */
typedef void (*bt_runs_func_t)(void *closure, int y, const bt_cover_run_t *runs, size_t count);

/* Working memory for polygons that are at most @width from the origin along x. */
typedef struct {
    uint32_t *cells; /* by how much each pixel's cover exceeds that of the one before it */
    uint64_t *marks; /* a bit for each cell that may not be zero */
    bt_cover_run_t *runs;
    bt_array_t waiting, active; /* of edges: those of a strip of rows, and those of one row */
    bt_array_t samples;         /* all zeros between uses; see supersample.c */
} bt_scanner_t;

bool bt_scanner_init(bt_scanner_t *scanner, int width);
void bt_scanner_release(bt_scanner_t *scanner);

/* Reports the part of @polygon, which has these @bounds, that is in @window. Returns false if
 * memory runs out, and the scanner is then only fit to be released. */
bool bt_scan(bt_scanner_t *scanner, const bt_polygon_t *polygon, bt_pixel_box_t bounds,
             bt_pixel_box_t window, bt_runs_func_t emit, void *closure);

#endif
