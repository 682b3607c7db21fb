/* The faces on either side of an edge, found from the geometry alone, so that loose faces do as
 * well as those of a solid. */
#ifndef BT_WINGS_H
#define BT_WINGS_H

#include "brep/face_index.h"

/* Faces that belong together. */
typedef struct {
    bt_face_index_t *faces;
    size_t count;
    bt_box_tree_t tree; /* of their boxes */
    bt_box_t box;
    double size; /* of the box */
} bt_shell_t;

/* Makes the tree, once each face is indexed. */
batten_status_t bt_shell_index(bt_shell_t *shell);
void bt_shell_release(bt_shell_t *shell);

/* A face as it leaves a point of an edge. */
typedef struct {
    const bt_face_index_t *face;
    double gap;                   /* between the edge and the surface */
    bt_point_t normal, direction; /* unit vectors: of the surface, and into the face */
    bt_point_t bend;              /* the face's curvature in that direction, times its normal */
} bt_wing_t;

enum {
    BT_MOST_WINGS = 6
};

typedef struct {
    bt_wing_t wings[BT_MOST_WINGS];
    size_t count;
    double gap; /* the larger of those to the two nearest faces */
} bt_wings_t;

/* Finds the wings of @edge at its parameter @t, and adds the work to *@steps. */
void bt_find_wings(const bt_shell_t *shell, const bt_curve_t *edge, double t, bt_wings_t *wings,
                   double *steps);

/* In rising order of how much they show. */
typedef enum {
    BT_EDGE_SEAM,   /* a face meets itself, or goes on with the same curvature */
    BT_EDGE_SMOOTH, /* two faces are tangent */
    BT_EDGE_SHARP,  /* any other, such as the free edge of a sheet */
} bt_edge_kind_t;

enum {
    BT_EDGE_SAMPLES = 3
};

typedef struct {
    bt_edge_kind_t kind;
    bool is_free; /* it has fewer than two faces */
    double gap;   /* about how far it strays from its faces */
    bt_point_t points[BT_EDGE_SAMPLES], normals[BT_EDGE_SAMPLES]; /* unless it is sharp */
} bt_edge_survey_t;

bt_edge_survey_t bt_survey_edge(const bt_shell_t *shell, const bt_curve_t *edge, double *steps);

#endif
