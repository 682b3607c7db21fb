/* Hidden lines. Curves are cut, never replaced, so what is left of a circle is an exact arc. */
#ifndef BT_HIDDEN_H
#define BT_HIDDEN_H

#include "view/assembly.h"
#include "view/projection.h"

typedef struct {
    bt_projection_t projection; /* its arena gets the result */
    bool keeps_faces;
    bool shows_all;  /* faces hide nothing */
    double thin_pen; /* in mm; 0 leaves it to the plotter to halve the pen */

    /* If not NULL, hidden lines are kept on this layer. Their styles point to @dashes, which is a
     * dash and a gap. */
    const bt_layer_t *dashed_layer;
    const double *dashes;

    /* If not NULL, what is in front of this plane is cut away, and @caps close the cut. */
    const bt_plane_t *cut;
    const bt_assembly_t *caps;
} bt_hiding_t;

/* Copies the tree of @assembly with only what can be seen of its lines, and with the silhouettes of
 * its faces. The result is not projected, and has each part in its place. */
batten_status_t bt_hide_lines(const bt_assembly_t *assembly, const bt_hiding_t *hiding,
                              bt_group_t **result);

#endif
