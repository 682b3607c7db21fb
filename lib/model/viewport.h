/* A window on the model space, placed on a page. Arranging replaces it by what it shows. */
#ifndef BT_MODEL_VIEWPORT_H
#define BT_MODEL_VIEWPORT_H

#include "model/node.h"

typedef struct {
    bt_node_t node;
    bt_affine_t camera; /* from model space to the parent's, with z towards the eye */
    bt_box_t window;    /* what is outside it in x or y is cut off; its sides may be infinite */
    int number;         /* by which groups name it; a viewport numbered 0 shows every group */
} bt_viewport_t;

typedef enum {
    BT_OVERRIDE_COLOR = 1 << 0,
    BT_OVERRIDE_WIDTH = 1 << 1,
    BT_OVERRIDE_DASHES = 1 << 2,
} bt_override_t;

#define BT_OVERRIDE_COUNT 3

/* The names are indexed by the number of the bit. */
extern const char *const bt_override_names[BT_OVERRIDE_COUNT];

/* How a group of the model looks in one viewport. */
typedef struct {
    int viewport;
    unsigned overrides; /* the bt_override_t that its lines take from @pen */
    const bt_style_t *pen;
} bt_appearance_t;

/* The only viewports that show a group. */
struct bt_visibility {
    const bt_appearance_t *appearances;
    size_t count;
};

#endif
