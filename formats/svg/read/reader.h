/* The state of the reader of SVG and batten XML, and what its parts offer each other. */
#ifndef BT_SVG_READER_H
#define BT_SVG_READER_H

#include "formats/svg/namespaces.h"
#include "formats/svg/read/properties.h"
#include "formats/svg/read/values.h"
#include "formats/xml/xml.h"
#include "model/document.h"

/* The tag of a node. */
typedef enum {
    BT_SVG_FOREIGN, /* characters, or an element of another namespace */
    BT_SVG_UNKNOWN,
    BT_SVG_INERT,     /* known, and draws nothing: defs, title, metadata */
    BT_SVG_PRIMITIVE, /* any whose name starts with "fe" */
    BT_SVG_CLIP_PATH,
    BT_SVG_FILTER,
    BT_SVG_LINEAR_GRADIENT,
    BT_SVG_MARKER,
    BT_SVG_MASK,
    BT_SVG_PATTERN,
    BT_SVG_RADIAL_GRADIENT,
    BT_SVG_STOP,
    BT_SVG_STYLE,
    BT_SVG_SYMBOL,
    BT_SVG_TEXT_PATH,
    BT_SVG_TREF,
    BT_SVG_TSPAN,

    BT_SVG_A, /* from here on they draw where they stand */
    BT_SVG_G,
    BT_SVG_SVG,
    BT_SVG_SWITCH,
    BT_SVG_USE,
    BT_SVG_IMAGE,
    BT_SVG_TEXT,
    BT_SVG_DIFFUSION,
    BT_SVG_SURFACE,
    BT_SVG_MESH,
    BT_SVG_VIEWPORT,

    BT_SVG_CIRCLE, /* from here on they have a path */
    BT_SVG_ELLIPSE,
    BT_SVG_LINE,
    BT_SVG_PATH,
    BT_SVG_POLYGON,
    BT_SVG_POLYLINE,
    BT_SVG_RECT,
    BT_SVG_SPLINE, /* batten's: shape, bezier, nurbs and the other curves */
} bt_svg_tag_t;

/* An element in the place where it is drawn, with the value of each property. */
typedef struct {
    const bt_xml_node_t *element;
    /* Trimmed, with "inherit" and var() resolved; NULL for the initial value. */
    const char *values[BT_CSS_COUNT];
    double font_size;
    int font_weight;    /* with "bolder" and "lighter" resolved */
    bt_rect_t viewport; /* that percentages refer to */
    bt_matrix_t matrix; /* from its user space to the page's */
    bool clipping;      /* only its geometry matters */
    bool measured;      /* an effect on it or above it may ask for its bounding box */
    double excess;      /* bytes of long inherited values, which each element reads again */
    const struct bt_svg_variables *variables;
    const struct bt_svg_context_paint *context_paint;
} bt_svg_scope_t;

/* An element that is being converted. It lives on the stack. */
typedef struct bt_svg_frame {
    const bt_svg_scope_t *scope;
    const bt_group_t *group; /* what it has drawn so far, with its transform and opacity */
    struct bt_svg_frame *outer;
    double nodes_before; /* the reader's count when it began */
    int backgrounds;     /* how often filters have read what it has drawn */
} bt_svg_frame_t;

typedef struct bt_svg_reader {
    bt_context_t *context;
    const bt_input_t *input;
    bt_document_t *document;
    bt_arena_t *arena;  /* the document's */
    bt_arena_t scratch; /* lasts as long as the reader */
    bt_builder_t builder;
    struct bt_fonts *fonts; /* NULL until there is text; destroyed with the reader */
    bt_array_t side_colors; /* for the diffusion reader; released with the reader */

    bt_xml_t xml;
    bool is_batten; /* the input is batten XML */
    bool has_context_paint;
    double root_font_size;
    bt_rect_t root_viewport;
    struct bt_svg_file *files; /* those that <use> has opened */
    bt_map_t ids;
    bt_map_t shared; /* each distinct style, gradient and pattern, by its bytes */
    bt_map_t cache;  /* what has been made of referenced elements */
    const bt_style_t *last_style;
    const struct bt_svg_visit *visits; /* the references that are being followed */
    bt_svg_frame_t *frames;            /* the innermost first */
    int depth, deepest;
    int file_depth;     /* how many files have led to this one */
    double work;        /* steps of searching that bt_svg_work() has yet to spend */
    double nodes;       /* made so far, counting what is shared each time that it is used */
    double copy_memory; /* bytes taken by copies; during a visit, less bt_svg_memory() */
} bt_svg_reader_t;

/* --- Scopes. These cannot fail, but may record a failure in the context. --- */

/* Makes @scope that of @element as a child of @parent. The two scopes may be one. */
void bt_svg_enter(bt_svg_reader_t *reader, const bt_svg_scope_t *parent,
                  const bt_xml_node_t *element, bt_svg_scope_t *scope);

/* Makes @scope that of @element where it stands in the file, with the viewport of @user. */
void bt_svg_enter_definition(bt_svg_reader_t *reader, const bt_svg_scope_t *user,
                             const bt_xml_node_t *element, bt_svg_scope_t *scope);

/* The value that @element itself gives @property, which may be "inherit"; or NULL. */
const char *bt_svg_declared(const bt_xml_node_t *element, bt_css_property_t property);

/* False for "display: none" and for a failed condition such as systemLanguage. */
bool bt_svg_is_displayed(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope);
bool bt_svg_is_visible(const bt_svg_scope_t *scope);

/* --- Values that depend on a scope. --- */

/* What a percentage is taken of: the viewport's width, height or normalised diagonal; the font
 * size; or 1, as bounding-box units need. */
typedef enum {
    BT_AXIS_X,
    BT_AXIS_Y,
    BT_AXIS_DIAGONAL,
    BT_AXIS_FONT,
    BT_AXIS_UNIT,
} bt_svg_axis_t;

/* Reads a length in user units, with any blanks before it and any separator after it. */
bool bt_svg_next_length(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                        const char **cursor, bt_svg_axis_t axis, double *length);

/* The length that is all of @text, or @fallback if that is NULL or anything else. */
double bt_svg_length(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *text,
                     bt_svg_axis_t axis, double fallback);

/* Reads a colour, which may be "currentColor". */
bool bt_svg_parse_color(const bt_svg_scope_t *scope, const char **cursor, bt_color_t *color);

/* The element's own transform, about its origin. @box is its bounding box. */
bt_matrix_t bt_svg_transform(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_rect_t box);

/* --- References. --- */

/* The href or xlink:href of @element, or NULL. */
const char *bt_svg_href(const bt_xml_node_t *element);

/* The element that the @length bytes of @address, "#id", name; or NULL. */
const bt_xml_node_t *bt_svg_find(const bt_svg_reader_t *reader, const char *address, size_t length);

/* The element that the href of @element names, or NULL. */
const bt_xml_node_t *bt_svg_linked(const bt_svg_reader_t *reader, const bt_xml_node_t *element);

/* One of batten's own attributes: in its namespace, or bare in batten XML or on its elements. */
const char *bt_svg_own_attribute(const bt_svg_reader_t *reader, const bt_xml_node_t *element,
                                 const char *name);

/* --- Converting. --- */

/* Appends to @parent what @element draws as a child of @outer, with its transform and effects. */
batten_status_t bt_svg_add_element(bt_svg_reader_t *reader, const bt_svg_scope_t *outer,
                                   const bt_xml_node_t *element, bt_group_t *parent);

/* The same for an @element that @user refers to, and that inherits from where it stands. A cycle
 * is cut with a warning, and the copy counts towards the limit. */
batten_status_t bt_svg_add_referenced(bt_svg_reader_t *reader, const bt_svg_scope_t *user,
                                      const bt_xml_node_t *element, bt_group_t *parent);

/* Whether @scope has a filter, clip, mask, opacity or blending. */
bool bt_svg_has_effects(const bt_svg_scope_t *scope);

/* Gives them to @group, whose bounding box is @box. Sets @hidden if nothing of it can show. */
batten_status_t bt_svg_add_effects(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                   bt_rect_t box, bt_group_t *group, bool *hidden);

/* The outline of a shape or spline, without its transform. Anything else has no contours. */
batten_status_t bt_svg_shape_path(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                  bt_path_t *path);

/* Path data, up to its first error, which is a warning. */
batten_status_t bt_svg_parse_path(bt_svg_reader_t *reader, const char *data, long line,
                                  bt_path_t *path);

/* Whether bt_svg_style() will look at its @box. */
bool bt_svg_style_needs_box(const bt_svg_scope_t *scope);

/* How @scope paints something whose bounding box is @box. The style is shared. */
batten_status_t bt_svg_style(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_rect_t box,
                             const bt_style_t **style);

/* Loads the picture at @href, raster or SVG, as @content that covers 0, 0 to the width and height
 * in @size. If it cannot be had, that is a warning and @content is NULL. */
batten_status_t bt_svg_load_image(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                  const char *href, bt_group_t **content, bt_rect_t *size);

/* --- The parts with folders or files of their own. --- */

/* Appends the runs and decorations of a <text>. The caller sees to its transform and effects. */
batten_status_t bt_svg_add_text(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                bt_group_t *parent);

/* Makes the chain for the "filter" of @scope, whose bounding box is @box, and gives it to @group,
 * which has its children. @hidden is set if the element is not to be drawn at all. */
batten_status_t bt_svg_filter(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_rect_t box,
                              bt_group_t *group, bool *hidden);

/* Appends a <diffusion>. The caller sees to its transform and effects. */
batten_status_t bt_svg_add_diffusion(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                     bt_group_t *parent);

/* Sees each shape that has an attribute in batten's namespace. If it has side colours, it is kept
 * in the reader's side_colors and @taken is set, so that it is not drawn. */
batten_status_t bt_svg_take_side_colors(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                        const bt_path_t *path, bool *taken);

/* Ends a @page on which some were taken. */
batten_status_t bt_svg_finish_side_colors(bt_svg_reader_t *reader, bt_page_t *page);

#endif
