/* A trimmed surface as lines: its edges, and isolines or dots across it. */
#ifndef BT_ISOLINES_H
#define BT_ISOLINES_H

#include "base/context.h"
#include "spline/path.h"
#include "spline/surface.h"

/* About how many points of a surface it takes to choose its isolines. */
#define BT_ISOLINE_SURVEY 120

/* The lines are added to @builder. It and @ends are the caller's to release. */
typedef struct {
    bt_context_t *context;
    bt_surfaces_t mode;
    double model_size; /* which sets the spacing */
    bt_builder_t builder;
    bt_array_t ends;
} bt_liner_t;

/* A face that @lacks_seams was cut open to fit its domain, and gets an isoline along the cut. */
batten_status_t bt_build_across(bt_liner_t *liner, const bt_surface_t *surface,
                                const bt_path_t *trim, bool lacks_seams);
batten_status_t bt_build_edges(bt_liner_t *liner, const bt_surface_t *surface,
                               const bt_path_t *trim);

#endif
