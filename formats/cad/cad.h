/* What IGES and DXF drawings have in common: pens, placed geometry, instances, text, hatching and
 * arrowheads. A reader describes each thing in its own coordinates, and a bt_cad_place_t says where
 * it goes and how it looks. All coordinates are mapped as they are added, so groups need no
 * transform. */
#ifndef BT_CAD_H
#define BT_CAD_H

#include "brep/wire.h"
#include "model/document.h"
#include "planar/hatch.h"
#include "text/label.h"

typedef struct {
    bt_context_t *context;
    bt_document_t *document;
    /* For geometry on its way to bt_cad_add_path(), which copies it. */
    bt_arena_t scratch;
    bt_builder_t builder; /* builds in @scratch */

    bt_fonts_t *fonts;
    bt_map_t styles;
    int depth;     /* of the instances that are open */
    size_t memory; /* of the document, when bt_cad_spend() last looked */
} bt_cad_t;

/* @cad must not move until it is released. */
void bt_cad_init(bt_cad_t *cad, bt_context_t *context, bt_document_t *document);
void bt_cad_release(bt_cad_t *cad);

/* Says that nothing in the scratch arena is in use, as between two entities. */
void bt_cad_sweep(bt_cad_t *cad);

/* Pens */

typedef struct {
    bt_paint_t paint; /* BT_CAD_INK, or a colour */
    double weight;    /* mm on paper; 0 for the default pen */
    double width;     /* if positive: a true width in mm, with square-cut ends, for the weight */
    bt_dash_pattern_t dashes; /* its lengths stay where they are until the reading ends */
    double dash_scale;        /* mm to a unit of @dashes; they are solid unless it is positive */
    bool is_nominal;          /* @dashes are mm on a sheet, whatever the scale of the view */
} bt_cad_pen_t;

#define BT_CAD_INK ((bt_paint_t){.kind = BT_PAINT_INK, .color = {.alpha = 1}})

/* Equal pens share one style. Each returns NULL if memory runs out or, with the failure
 * recorded, a limit is passed. */
const bt_style_t *bt_cad_stroke_style(bt_cad_t *cad, const bt_cad_pen_t *pen);
const bt_style_t *bt_cad_face_style(bt_cad_t *cad, const bt_cad_pen_t *pen, bt_paint_t fill);
const bt_style_t *bt_cad_fill_style(bt_cad_t *cad, bt_paint_t paint, bool even_odd);

/* Geometry */

typedef struct {
    bt_group_t *parent;
    const bt_group_t *instance; /* the copy of a block, or the space, that the parent is in */
    const bt_layer_t *layer;
    bt_affine_t map; /* from the thing's own coordinates to the parent's, which are mm with y up */
    bt_cad_pen_t pen;
    bt_role_t role; /* of lines; fills, hatching and arrowheads are always annotation */
    long line;      /* for messages */
} bt_cad_place_t;

/* @place, for coordinates that @inner maps to its own. */
bt_cad_place_t bt_cad_within(const bt_cad_place_t *place, const bt_affine_t *inner);

/* Each adds one shape, made of a mapped copy of its geometry, or nothing if that is empty. A
 * coordinate that is not finite once mapped is BATTEN_ERROR_INPUT. */

batten_status_t bt_cad_add_shape(bt_cad_t *cad, const bt_cad_place_t *place, const bt_path_t *path,
                                 const bt_style_t *style);
/* Adds @path, drawn with the pen. */
batten_status_t bt_cad_add_path(bt_cad_t *cad, const bt_cad_place_t *place, const bt_path_t *path);
/* One contour, which is closed if the curve ends where it starts. */
batten_status_t bt_cad_add_curve(bt_cad_t *cad, const bt_cad_place_t *place,
                                 const bt_curve_t *curve);
batten_status_t bt_cad_add_arc(bt_cad_t *cad, const bt_cad_place_t *place, const bt_arc_t *arc);
batten_status_t bt_cad_add_polyline(bt_cad_t *cad, const bt_cad_place_t *place,
                                    const bt_point_t *points, size_t count, bool closed);
batten_status_t bt_cad_add_line(bt_cad_t *cad, const bt_cad_place_t *place, bt_point_t from,
                                bt_point_t to);
/* What is in the builder, drawn with the pen. */
batten_status_t bt_cad_add_built(bt_cad_t *cad, const bt_cad_place_t *place);
/* A dot, of role "point". */
batten_status_t bt_cad_add_point(bt_cad_t *cad, const bt_cad_place_t *place, bt_point_t point);
/* Adds @loops, filled with the pen's paint by the even-odd rule. */
batten_status_t bt_cad_add_fill(bt_cad_t *cad, const bt_cad_place_t *place, const bt_path_t *loops);
batten_status_t bt_cad_add_polygon(bt_cad_t *cad, const bt_cad_place_t *place,
                                   const bt_point_t *corners, size_t count);

/* Adds a copy of @patch, whose style is the pen and, for its face, @fill. */
batten_status_t bt_cad_add_patch(bt_cad_t *cad, const bt_cad_place_t *place,
                                 const bt_patch_t *patch, bt_paint_t fill);

/* Adds a mesh in the pen's colour, from an array of three indices of @points for each triangle. */
batten_status_t bt_cad_add_mesh(bt_cad_t *cad, const bt_cad_place_t *place,
                                const bt_point_t *points, size_t count, const bt_array_t *corners);

/* Instances */

/* Opens one copy of a block or subfigure: adds a group called @name, which is in the document's
 * arena or NULL, and makes it the parent of @place. *@is_open is a flag that the reader keeps with
 * the definition. Fails if the definition is open already, or the depth or the expansion is over
 * its limit; otherwise bt_cad_leave() must follow. */
batten_status_t bt_cad_enter(bt_cad_t *cad, bt_cad_place_t *place, const char *name, bool *is_open);
void bt_cad_leave(bt_cad_t *cad, bool *is_open);

/* Inside an instance, counts @amount of work, in units of one simple entity, and the memory that
 * the document has gained since the last call. A reader calls this between entities. */
batten_status_t bt_cad_spend(bt_cad_t *cad, double amount, long line);

/* Text */

/* One line of text in the xy plane. All zeros but @text and @height is plain, upright text that
 * starts at the origin. */
typedef struct {
    const char *text;   /* UTF-8 */
    const char *family; /* a CSS list; NULL is sans-serif */
    const char *font;   /* that the file asks for, and is warned of if it is missing; or NULL */
    bool bold, italic;
    double height;               /* of a capital */
    double stretch;              /* of the natural width; 0 stands for 1 */
    double width;                /* if positive, the text is stretched to it instead */
    double slant;                /* radians from upright, leaning forwards */
    bool backwards, upside_down; /* mirrored about the anchor */
    bt_point_t anchor;
    double angle; /* of the baseline, in radians */
    double align; /* the share of the width that is left of the anchor */
    double rise;  /* the height of the anchor above the baseline */
    bool underline, overline, strike;
} bt_cad_text_t;

/* The width that bt_cad_add_text() would give @text. */
batten_status_t bt_cad_measure_text(bt_cad_t *cad, const bt_cad_text_t *text, long line,
                                    double *width);
/* Adds @text in the pen's paint. It stays text in any plane. */
batten_status_t bt_cad_add_text(bt_cad_t *cad, const bt_cad_place_t *place,
                                const bt_cad_text_t *text);

/* Hatching */

/* Adds, as one shape, the parts of @count families that are inside @loops by the even-odd rule. The
 * loops lie in one plane of constant z, and are taken as closed. A pattern that is too dense to
 * draw becomes a tint, with a warning. */
batten_status_t bt_cad_add_hatch(bt_cad_t *cad, const bt_cad_place_t *place, const bt_path_t *loops,
                                 const bt_hatch_family_t *families, size_t count);

/* Arrowheads */

typedef enum {
    BT_ARROW_NONE,
    BT_ARROW_OPEN, /* two strokes */
    BT_ARROW_TRIANGLE,
    BT_ARROW_FILLED_TRIANGLE,
    BT_ARROW_CIRCLE, /* this and the rest are centred on the tip */
    BT_ARROW_FILLED_CIRCLE,
    BT_ARROW_BOX,
    BT_ARROW_FILLED_BOX,
    BT_ARROW_SLASH,
    BT_ARROW_INTEGRAL,
} bt_cad_arrow_kind_t;

typedef struct {
    bt_cad_arrow_kind_t kind;
    double length, width; /* along the line and across it; a circle's diameter is the length */
} bt_cad_arrow_t;

/* Adds @arrow at @tip, parallel to the xy plane, for a line that comes from @tail. */
batten_status_t bt_cad_add_arrow(bt_cad_t *cad, const bt_cad_place_t *place,
                                 const bt_cad_arrow_t *arrow, bt_point_t tip, bt_point_t tail);

#endif
