/* The tree of things to draw.
 *
 * Readers leave nothing to resolve: every number is finite, every curve is valid, there are no
 * cycles, and the depth, counting clips, masks and patterns, is within the limit. All of it lives
 * in the document's arena. A node has one parent, but whatever it points to may be shared.
 */
#ifndef BT_NODE_H
#define BT_NODE_H

#include "brep/body.h"
#include "model/style.h"
#include "spline/path.h"
#include "spline/surface.h"

#include <stdint.h>

typedef enum {
    BT_NODE_GROUP,
    BT_NODE_SHAPE,
    BT_NODE_TEXT, /* model/text.h */
    BT_NODE_IMAGE,
    BT_NODE_PATCH,
    BT_NODE_MESH,
    BT_NODE_DIFFUSION, /* model/diffusion.h */
    BT_NODE_VIEWPORT,  /* model/viewport.h */
} bt_node_kind_t;

#define BT_NODE_KIND_COUNT (BT_NODE_VIEWPORT + 1)

typedef struct bt_layer {
    const char *name;
    size_t index; /* in the document's list */
    bool has_color;
    bt_color_t color; /* that a CAD program shows for the layer; nodes carry their own */
} bt_layer_t;

/* The first member of every kind of node. */
typedef struct bt_node {
    bt_node_kind_t kind;
    const bt_layer_t *layer; /* NULL: that of the enclosing group, if any */
    struct bt_node *next;
} bt_node_t;

/* Leaves visible only what @content would cover if each shape and text in it were filled by its
 * style's fill rule, whatever its paint. Groups in it bring their transforms and their own clips.
 */
typedef struct bt_clip {
    const bt_group_t *content;
    const struct bt_clip *next; /* a further clip, in the same space */
} bt_clip_t;

typedef struct bt_mask {
    const bt_group_t *content;
    bt_rect_t region;           /* nothing shows outside it */
    bool by_alpha;              /* otherwise by luminance times alpha */
    const struct bt_mask *next; /* a further mask, in the same space */
} bt_mask_t;

typedef struct bt_filter {
    bt_rect_t region;                      /* holds all of the result */
    const struct bt_primitive *primitives; /* model/filter.h */
    size_t count;
    const struct bt_filter *next; /* is applied to this one's result */
} bt_filter_t;

typedef enum {
    BT_BLEND_NORMAL,
    BT_BLEND_MULTIPLY,
    BT_BLEND_SCREEN,
    BT_BLEND_OVERLAY,
    BT_BLEND_DARKEN,
    BT_BLEND_LIGHTEN,
    BT_BLEND_COLOR_DODGE,
    BT_BLEND_COLOR_BURN,
    BT_BLEND_HARD_LIGHT,
    BT_BLEND_SOFT_LIGHT,
    BT_BLEND_DIFFERENCE,
    BT_BLEND_EXCLUSION,
    BT_BLEND_HUE,
    BT_BLEND_SATURATION,
    BT_BLEND_COLOR,
    BT_BLEND_LUMINOSITY,
    BT_BLEND_COUNT,
} bt_blend_t;

/* The names are spelled as in CSS. */
extern const char *const bt_blend_names[BT_BLEND_COUNT];

typedef struct bt_visibility bt_visibility_t;

/* Only a group has a transform or an effect. The children are filtered, clipped, masked, faded and
 * blended, in that order; filter, clip and mask are in the children's space. */
struct bt_group {
    bt_node_t node;
    bt_node_t *first, *last;
    bt_matrix_t transform; /* from the children's space to the parent's */
    double opacity;
    bt_blend_t blend;
    bool isolated; /* the children blend with each other alone */
    const bt_filter_t *filter;
    const bt_clip_t *clip;
    const bt_mask_t *mask;
    const char *name; /* an id or a block's name, or NULL; it need not be unique */
    const char *link; /* a URI, or NULL */
    /* In model space, a copy of a part: where in space the children, which other groups may share,
     * are put. Neither it nor a group around it has a transform. See model/parts.h. */
    const bt_affine_t *placement;
    const bt_visibility_t *visibility; /* in model space; NULL if every viewport shows it */
};

typedef enum {
    BT_ROLE_CURVE,      /* free-standing */
    BT_ROLE_EDGE,       /* of a face or a surface */
    BT_ROLE_ISOLINE,    /* across a surface */
    BT_ROLE_ANNOTATION, /* dimensions, leaders, hatches, solid fills */
    BT_ROLE_POINT,      /* a CAD point: a line of no length, drawn as a dot */
    BT_ROLE_COUNT,
} bt_role_t;

/* The dot of a CAD point is this many times as wide as its pen. */
#define BT_DOT_SIZE 3.5

extern const char *const bt_role_names[BT_ROLE_COUNT];

typedef struct {
    bt_node_t node;
    bt_path_t path;
    const bt_style_t *style;
    bt_role_t role;
} bt_shape_t;

typedef struct {
    int width, height;
    uint32_t *pixels; /* row by row: sRGB as 0xAARRGGBB, multiplied by alpha */
    /* The file that it was decoded from, if that shows the same picture; otherwise NULL. */
    const char *media_type; /* "image/jpeg" */
    const unsigned char *file;
    size_t file_size;
} bt_bitmap_t;

typedef struct {
    bt_node_t node;
    const bt_bitmap_t *bitmap;
    bt_rect_t place; /* the bitmap is stretched over it */
    bool pixelated;
} bt_image_t;

/* A surface, cut to the inside of its trim loops by the even-odd rule. */
typedef struct {
    bt_node_t node;
    bt_surface_t surface;
    bt_path_t trim; /* closed contours with u as x and v as y; none keeps the whole domain */
    bt_path_t
        boundary; /* the same loops in space, if a reader had them; for writers of CAD files */
    const bt_face_t *face;   /* its place in a body, or NULL */
    const bt_style_t *style; /* the stroke draws its lines; the fill, if any, colours its face */
    bool has_edges;          /* its boundary is in the document already, as shapes of role "edge" */
    bool has_seams; /* those edges run along all of its trim loops, even where it meets itself */
} bt_patch_t;

/* Flat faces, which show only by hiding what is behind them or by being shaded. Their edges are
 * shapes of their own. */
typedef struct {
    bt_node_t node;
    bt_point_t *points;
    size_t point_count;
    const size_t *corners; /* indices of points, three for each triangle */
    size_t triangle_count;
    const bt_style_t *style; /* its fill colours the faces */
} bt_mesh_t;

static inline bool
bt_is_face(const bt_node_t *node)
{
    return node->kind == BT_NODE_PATCH || node->kind == BT_NODE_MESH;
}

/* An empty group with no effect, or NULL if memory runs out. */
bt_group_t *bt_group_create(bt_arena_t *arena);

void bt_group_append(bt_group_t *group, bt_node_t *node);

/* Each appends a new node to @parent and returns it, or NULL if memory runs out. */
void *bt_group_add(bt_arena_t *arena, bt_group_t *parent, bt_node_kind_t kind); /* zeroed */
bt_group_t *bt_group_add_group(bt_arena_t *arena, bt_group_t *parent);
bt_shape_t *bt_group_add_shape(bt_arena_t *arena, bt_group_t *parent, bt_path_t path,
                               const bt_style_t *style);
/* The copy shares all that @node points to, except that a group's has no children. */
void *bt_group_add_copy(bt_arena_t *arena, bt_group_t *parent, const bt_node_t *node);

/* Where @node keeps its style, and that style; NULL for the kinds that have none. */
const bt_style_t **bt_node_style(bt_node_t *node);
const bt_style_t *bt_style_of(const bt_node_t *node);

/* Lets @group show the children of @other too. Neither may be added to afterwards. */
static inline void
bt_group_share_children(bt_group_t *group, const bt_group_t *other)
{
    group->first = other->first;
    group->last = other->last;
}

/* Whether the children must be drawn apart and then composited. A clip alone does not need it. */
bool bt_group_needs_layer(const bt_group_t *group);

/* A clip to @rect, or NULL if memory runs out. */
bt_clip_t *bt_clip_from_rect(bt_arena_t *arena, bt_rect_t rect);

#endif
