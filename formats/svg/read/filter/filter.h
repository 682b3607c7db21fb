/* What the parts of the filter reader share. Running out of memory is recorded in the context. */
#ifndef BT_SVG_FILTER_H
#define BT_SVG_FILTER_H

#include "formats/svg/read/parts.h"
#include "model/filter.h"

/* The element that is filtered. */
typedef struct {
    bt_svg_reader_t *reader;
    const bt_svg_scope_t *scope;
    bt_rect_t box;
} bt_svg_filtered_t;

/* A primitive's element, as it is being read. */
typedef struct {
    const bt_svg_filtered_t *filtered;
    const bt_svg_scope_t *scope;
    bt_matrix_t units; /* from primitive units to user space */
} bt_svg_primitive_t;

/* Returns @done. If that is false and no failure is recorded yet, memory has run out. */
bool bt_svg_filter_check(bt_svg_reader_t *reader, bool done);

/* A copy in the document, or NULL. */
void *bt_svg_filter_keep(bt_svg_reader_t *reader, const void *items, size_t count, size_t size);

/* The place of @text, which may be NULL, among @count @names; or @fallback. */
int bt_svg_filter_choice(const char *text, const char *const *names, int count, int fallback);

/* element.c: makes @filter from a <filter>. It has no primitives if nothing is to show. */
void bt_svg_read_filter(const bt_svg_filtered_t *filtered, const bt_xml_node_t *element,
                        bt_filter_t *filter);

/* primitives.c: sets what is particular to the kind of @primitive, which has its region. Returns
 * false if its attributes are in error, so that its result is transparent. */
bool bt_svg_read_primitive(const bt_svg_primitive_t *source, bt_primitive_t *primitive);

/* background.c: what "BackgroundImage" shows, or NULL if it is transparent. */
const bt_group_t *bt_svg_background(const bt_svg_filtered_t *filtered);

/* functions.c: reads a CSS function such as "blur(2px)" as a @primitive without region or input. */
bool bt_svg_parse_filter_function(const bt_svg_filtered_t *filtered, const char **cursor,
                                  bt_primitive_t *primitive);

/* matrices.c: each fills in the 4 rows of 5 of a colour matrix. */
void bt_saturation_matrix(double saturation, double matrix[20]);
void bt_hue_rotation_matrix(double radians, double matrix[20]);
void bt_sepia_matrix(double amount, double matrix[20]);
extern const double bt_identity_color_matrix[20];
extern const double bt_luminance_to_alpha_matrix[20];
extern const double bt_alpha_only_matrix[20];

#endif
