/* What the files of the reader's core offer each other, beyond reader.h. */
#ifndef BT_SVG_PARTS_H
#define BT_SVG_PARTS_H

#include "formats/svg/read/reader.h"

/* --- The file as a whole. --- */

/* Parses @input and works out what each element declares. @reader is to be closed even after a
 * failure. */
batten_status_t bt_svg_open(bt_svg_reader_t *reader, bt_context_t *context, const bt_input_t *input,
                            bt_document_t *document, bool is_batten);
void bt_svg_close(bt_svg_reader_t *reader);

/* Takes the document's title, author and declared layers from the root element. */
batten_status_t bt_svg_read_heading(bt_svg_reader_t *reader);

/* The text of the <title> of @element, or NULL. */
batten_status_t bt_svg_title(bt_svg_reader_t *reader, const bt_xml_node_t *element,
                             const char **title);

/* The scope above the root element. */
bt_svg_scope_t bt_svg_initial_scope(void);

/* Fills in @page, whose root exists, from an outermost <svg> or a <page>. */
batten_status_t bt_svg_read_page(bt_svg_reader_t *reader, const bt_svg_scope_t *outer,
                                 const bt_xml_node_t *element, bt_page_t *page);

/* --- Other SVG files, which share the fonts and the limits of the one that leads to them. --- */

enum {
    BT_SVG_MOST_FILES = 4 /* in a chain */
};

batten_status_t bt_svg_read_image(bt_svg_reader_t *outer, const bt_input_t *input, bt_page_t *page);

/* The element that @href, "file#id", names; or NULL. It belongs to another reader. */
batten_status_t bt_svg_find_external(bt_svg_reader_t *reader, const char *href, long line,
                                     const bt_xml_node_t **element);

/* Appends the element of another file that the <use> of @scope refers to by @href. */
batten_status_t bt_svg_add_external(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                    const char *href, bt_group_t *parent);

/* If @status is a fault in such a file, turns it into a warning and returns true. */
bool bt_svg_excuse_damage(bt_svg_reader_t *reader, batten_status_t status, long line);

void bt_svg_close_files(bt_svg_reader_t *reader);

/* --- References. --- */

/* One of the references that are being followed. It lives on the stack. */
typedef struct bt_svg_visit {
    const bt_xml_node_t *element;
    const struct bt_svg_visit *outer;
} bt_svg_visit_t;

/* Returns false, with a warning, if @element is being visited already; or if the references are
 * nested too deeply, which is recorded as a failure. */
bool bt_svg_begin_visit(bt_svg_reader_t *reader, const bt_xml_node_t *element,
                        bt_svg_visit_t *visit);
void bt_svg_end_visit(bt_svg_reader_t *reader, const bt_svg_visit_t *visit);

/* The element of kind @tag that the "url(...)" in @value names. Otherwise NULL, with a warning
 * unless @value is NULL or "none". */
const bt_xml_node_t *bt_svg_target(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                   const char *value, bt_svg_tag_t tag);

/* Loads a data URI, or a file that @parent may refer to. If it cannot be had, that is a warning and
 * @input has no data. @input is to be released even after a failure. */
batten_status_t bt_svg_fetch(bt_svg_reader_t *reader, const bt_input_t *parent, const char *href,
                             long line, bt_input_t *input);

/* A gradient or pattern, with what it takes from those that its href leads to. */
enum {
    BT_SVG_TEMPLATE_SIZE = 12
};

typedef struct {
    const char *values[BT_SVG_TEMPLATE_SIZE]; /* of the attributes that were asked for */
    const bt_xml_node_t *content;             /* the first in the chain with children, or NULL */
    double excess;                            /* of the values, which each user reads again */
} bt_svg_template_t;

/* @names ends in NULL, and is the same for each call on one element. NULL if memory runs out. */
const bt_svg_template_t *bt_svg_template(bt_svg_reader_t *reader, const bt_xml_node_t *element,
                                         const char *const *names);

/* --- Sharing what has been made. --- */

typedef enum {
    BT_CACHED_CONTENT, /* a clip, a mask or a pattern's tile */
    BT_CACHED_DASHES,
    BT_CACHED_FILE,
    BT_CACHED_IMAGE,
    BT_CACHED_PATH,
    BT_CACHED_RECT,
    BT_CACHED_STOPS,
    BT_CACHED_TEMPLATE,
    BT_CACHED_TRACK,
} bt_svg_cached_t;

/* All that a result depends on. There is no padding. */
typedef struct {
    uintptr_t kind;
    const void *source;
    double numbers[4];
} bt_svg_key_t;

/* @scope is NULL if lengths play no part. */
bt_svg_key_t bt_svg_key(bt_svg_cached_t kind, const void *source, const bt_svg_scope_t *scope);

void *bt_svg_recall(const bt_svg_reader_t *reader, bt_svg_key_t key);

/* Keeps a copy of @value and returns it, or NULL if memory runs out. */
void *bt_svg_remember(bt_svg_reader_t *reader, bt_svg_key_t key, const void *value, size_t size);

/* The one copy in the document of these bytes, or NULL if memory runs out. */
const void *bt_svg_share(bt_svg_reader_t *reader, const void *value, size_t size);

/* --- Views of batten XML's model space. --- */

batten_status_t bt_svg_add_model_view(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                      bt_group_t *parent);
batten_status_t bt_svg_read_visibility(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                       bt_group_t *group);

/* --- Limits. --- */

/* Counts @steps of searching, and fails once there have been too many. */
batten_status_t bt_svg_work(bt_svg_reader_t *reader, double steps, long line);

/* Reading a byte of a value again counts for this many steps. */
#define BT_SVG_STEPS_PER_BYTE 0.5

/* The bytes by which @value, which may be NULL, is longer than an ordinary one. */
double bt_svg_excess(const char *value);

/* Counts @uses of a list of stops or dashes. It is shared, but output spells it out each time. */
batten_status_t bt_svg_spend_on_list(bt_svg_reader_t *reader, size_t count, double uses, long line);

/* Roughly the bytes that the document and the reader hold. */
double bt_svg_memory(const bt_svg_reader_t *reader);

/* Counts a copy of an element, and checks the memory that all the copies so far have taken. */
batten_status_t bt_svg_spend_on_copy(bt_svg_reader_t *reader, double weight, long line);

/* Content that is made once but drawn for each user, so that each use counts towards the limits. */
typedef struct {
    const void *value;
    double nodes;
    int levels;
    int deepest_before;
} bt_svg_content_t;

/* The making of content goes between these two calls. */
bt_svg_content_t bt_svg_begin_content(bt_svg_reader_t *reader);
void bt_svg_end_content(bt_svg_reader_t *reader, bt_svg_content_t *content);

batten_status_t bt_svg_reuse_content(bt_svg_reader_t *reader, const bt_svg_content_t *content,
                                     long line);

/* --- Elements. --- */

bool bt_svg_meets_conditions(const bt_svg_reader_t *reader, const bt_xml_node_t *element);

batten_status_t bt_svg_add_children(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                    bt_group_t *parent);

/* Appends @element as a reference brings it in, as a child of @outer. */
batten_status_t bt_svg_add_copy(bt_svg_reader_t *reader, const bt_svg_scope_t *outer,
                                const bt_xml_node_t *element, bt_group_t *parent);

/* Appends a copy of @tree. */
batten_status_t bt_svg_add_tree(bt_svg_reader_t *reader, const bt_group_t *tree,
                                bt_group_t *parent);

/* Whether the element of @scope, which makes a viewport, is cut to it. */
bool bt_svg_cuts_overflow(const bt_svg_scope_t *scope);

/* A shared clip to @rect, or NULL if memory runs out. */
const bt_clip_t *bt_svg_rect_clip(bt_svg_reader_t *reader, bt_rect_t rect);

/* Appends a group that maps by @fit and is cut to @frame, unless that is NULL. Returns the group
 * for the content, or NULL if memory runs out. */
bt_group_t *bt_svg_add_viewport(bt_svg_reader_t *reader, const bt_rect_t *frame, bt_matrix_t fit,
                                bt_group_t *parent);

/* Appends the children of a nested <svg> or a <symbol>, whose parent's scope is @outer. */
batten_status_t bt_svg_add_nested(bt_svg_reader_t *reader, const bt_svg_scope_t *outer,
                                  const bt_svg_scope_t *scope, bt_group_t *parent);

/* The bounding box of an element, measured when it is first asked for. */
typedef struct {
    const bt_path_t *path;   /* of a shape */
    const bt_group_t *group; /* of anything else */
    double nodes;            /* in the group */
    bt_rect_t rect;
    bool known;
    unsigned uses;
} bt_svg_bounds_t;

bt_rect_t bt_svg_measure(bt_svg_reader_t *reader, bt_svg_bounds_t *bounds);

/* From the unit square to @box. */
static inline bt_matrix_t
bt_svg_box_matrix(bt_rect_t box)
{
    return (bt_matrix_t){box.width, 0, 0, box.height, box.x, box.y};
}

static inline bool
bt_svg_has_area(bt_rect_t box)
{
    return box.width > 0 && box.height > 0;
}

/* A rectangle from the four lengths @texts, in user space or as fractions of @box if that is not
 * NULL. */
bt_rect_t bt_svg_rect(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                      const char *const texts[4], const bt_rect_t *box);

/* The transform @text, which may be NULL, about the transform-origin of @scope. */
bt_matrix_t bt_svg_transform_of(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                const char *text, bt_rect_t box);

/* A CSS position, such as "left 20%", in @box. What is left out is central. */
bool bt_svg_parse_position(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                           const char **cursor, bt_rect_t box, bt_point_t *point);

/* As bt_svg_add_effects(), but measuring only if that is needed. */
batten_status_t bt_svg_apply_effects(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                     bt_svg_bounds_t *bounds, bt_group_t *group, bool *hidden);

/* The outline of a CSS basic shape such as "circle(50%)", or else of the box that @text names. */
batten_status_t bt_svg_basic_shape(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                   const char *text, bt_svg_bounds_t *bounds, bt_path_t *path);

/* The number of control points. */
double bt_svg_path_size(const bt_path_t *path);

/* Appends the shape of @scope, whose outline is @path, and its markers. If its opacity can go into
 * its paint, it does, and is taken out of @scope. */
batten_status_t bt_svg_add_shape(bt_svg_reader_t *reader, bt_svg_scope_t *scope,
                                 const bt_path_t *path, bt_svg_bounds_t *bounds,
                                 bt_group_t *parent);

batten_status_t bt_svg_add_image(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                 bt_svg_bounds_t *bounds, bt_group_t *parent);

bool bt_svg_has_markers(const bt_svg_scope_t *scope);
batten_status_t bt_svg_add_markers(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                   const bt_path_t *path, bt_svg_bounds_t *bounds,
                                   bt_group_t *parent);

/* --- Paint. --- */

/* The element whose paint "context-fill" and "context-stroke" stand for. */
typedef struct bt_svg_context_paint {
    const bt_svg_scope_t *scope;
    bt_rect_t box;
} bt_svg_context_paint_t;

/* What a gradient or pattern is to paint. */
typedef struct {
    const bt_svg_scope_t *scope;
    bt_rect_t box;
    bt_matrix_t matrix; /* from the space of the two to that of the node that is painted */
} bt_svg_canvas_t;

/* Each fills in @paint, which starts as none; or returns BATTEN_ERROR_UNSUPPORTED if the element
 * cannot be applied, so that the fallback is to be used. */
batten_status_t bt_svg_gradient(bt_svg_reader_t *reader, const bt_svg_canvas_t *canvas,
                                const bt_xml_node_t *element, bt_paint_t *paint);
batten_status_t bt_svg_pattern(bt_svg_reader_t *reader, const bt_svg_canvas_t *canvas,
                               const bt_xml_node_t *element, bt_paint_t *paint);

/* --- Exact splines. --- */

/* The path of a <shape> or of a lone curve element. */
batten_status_t bt_svg_spline_path(bt_svg_reader_t *reader, const bt_xml_node_t *element,
                                   bt_path_t *path);

/* The splines that a <path> with the data @data carries. If it has none that can be trusted, @path
 * has no contours. */
batten_status_t bt_svg_kept_splines(bt_svg_reader_t *reader, const bt_xml_node_t *element,
                                    const char *data, bt_path_t *path);

batten_status_t bt_svg_add_mesh(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                bt_group_t *parent);
batten_status_t bt_svg_add_surface(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                                   bt_group_t *parent);

#endif
