/* The sides that the triangles of a mesh share. */
#ifndef BT_FOLDS_H
#define BT_FOLDS_H

#include "brep/face_index.h"

/* Each member is the index of a point. */
typedef struct {
    size_t ends[2];
    size_t tips[2]; /* the third corners of the two triangles */
} bt_fold_t;

typedef struct {
    bt_fold_t *items;
    size_t count;
} bt_folds_t;

/* Corners that are in the same place count as one, whatever their indices. */
batten_status_t bt_find_folds(bt_arena_t *arena, const bt_face_index_t *mesh, bt_folds_t *folds);

/* Whether @fold is on the silhouette of @mesh, for an eye that lies in the direction @toward. */
bool bt_fold_is_outline(const bt_face_index_t *mesh, const bt_fold_t *fold, bt_point_t toward);

#endif
