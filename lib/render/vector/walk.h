/* What the parts of the walk over the tree share. */
#ifndef BT_VECTOR_WALK_H
#define BT_VECTOR_WALK_H

#include "base/pool.h"
#include "render/vector/easel.h"

typedef struct {
    bt_easel_t *easel;
    bt_context_t *context;
    const bt_page_t *page;
    bt_placement_t placement;
    double px;            /* on the page, in the device's units */
    bt_outline_t outline; /* the memory for the next one */
    double held;          /* pixels of the images made so far, which Cairo keeps */
    bt_pool_t *pool;      /* made for the first filter */
    double rehearse_at;   /* steps of work */
} bt_plotter_t;

/* Once a page has proved heavy, walks it all on an easel that only counts. That is far quicker than
 * drawing, so a page that would pass a limit is refused early. */
batten_status_t bt_rehearse_if_heavy(bt_plotter_t *plotter);

typedef enum {
    BT_PASS_PAINT,
    BT_PASS_CLIP,  /* shapes and text are filled in black, whatever their paint */
    BT_PASS_WORDS, /* the paint is there as an image: only text, unseen, and links are added */
} bt_pass_t;

/* Where the walk stands. */
typedef struct {
    bt_plotter_t *plotter;
    bt_matrix_t matrix;
    bt_box_t window;
    bt_pass_t pass;
    int layers, links;  /* around it */
    bt_box_t layer_box; /* of the innermost layer */
    bool as_luminance;  /* as in bt_brush_t */
    bool is_copy; /* in a clip, mask or pattern, which may be shared and holds no words or links */
} bt_stand_t;

/* Counts a mask or a tile against the expansion limit, if it is within another: those multiply. */
static inline batten_status_t
bt_spend_on_nesting(const bt_stand_t *stand)
{
    return bt_spend(stand->plotter->context, BT_ON_COPIES, stand->is_copy ? 200 : 0, 0);
}

batten_status_t bt_plot_group(const bt_group_t *group, bt_stand_t stand);
batten_status_t bt_plot_leaf(const bt_node_t *node, const bt_stand_t *stand);

/* The path of a shape, or all the glyphs of a text. */
typedef struct {
    const bt_path_t *path;
    const bt_text_t *text;
    const bt_style_t *style;
    bt_matrix_t matrix;
    bt_box_t hull; /* on the device */
} bt_leaf_t;

/* Returns false unless @node is a shape or a text. */
bool bt_leaf_init(bt_leaf_t *leaf, const bt_node_t *node, bt_matrix_t matrix);

/* Draws @content within the area of @count @leaves, which do not overlap and share a fill rule. */
batten_status_t bt_plot_clipped(const bt_leaf_t *leaves, size_t count, const bt_stand_t *stand,
                                bt_content_t content);

/* The same for a rectangle in the space that @stand maps. */
batten_status_t bt_plot_in_rect(bt_rect_t rect, const bt_stand_t *stand, bt_content_t content);

/* Whether drawing @content with as_luminance gives its luminance as alpha. */
bool bt_luminance_can_be_alpha(const bt_group_t *content, const bt_stand_t *stand);

#endif
