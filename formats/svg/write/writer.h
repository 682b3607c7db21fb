/* The SVG writer, which also writes all that batten XML has in common with SVG.
 *
 * A tree is written in two passes. The first fills <defs> with whatever is referred to, each thing
 * after those that it needs. The second writes the nodes. Failures stick in the XML writer.
 */
#ifndef BT_SVG_WRITER_H
#define BT_SVG_WRITER_H

#include "base/context.h"
#include "formats/xml/writer.h"
#include "model/document.h"
#include "model/text.h"

enum {
    BT_SVG_ALL_DECIMALS = 17 /* as many as it takes to read back the same number */
};

typedef struct bt_svg_writer bt_svg_writer_t;

/* Begins the element for a shape, a patch or a diffusion, or writes what follows the attributes
 * that all nodes share. */
typedef void bt_svg_geometry_func_t(bt_svg_writer_t *writer, const bt_node_t *node);

/* How SVG and batten XML differ. */
typedef struct {
    bool exact;       /* batten XML: no number is rounded, and inks, pens and layers are kept */
    const char *href; /* the name of that attribute */
    bt_svg_geometry_func_t *begin, *finish;
} bt_svg_dialect_t;

struct bt_svg_writer {
    bt_xml_writer_t xml;
    bt_context_t *context;
    const bt_svg_dialect_t *dialect;
    double tolerance; /* in the current user space */
    int decimals;     /* of a coordinate there */

    const bt_style_t *inherited; /* what an enclosing group has already said, or NULL */
    const bt_layer_t *layer;
    bool in_defs, clipping;
    size_t last_id;
    bt_array_t path_data; /* of char: kept to save allocating */
    bt_map_t ids;         /* of what has been defined */
    bt_map_t names;       /* that groups have taken */
    bt_arena_t arena;
};

/* writer.c */

/* The writer is to be closed whatever happens. Closing returns the first failure. */
void bt_svg_writer_open(bt_svg_writer_t *writer, bt_context_t *context,
                        const bt_svg_dialect_t *dialect, bt_output_t *output);
batten_status_t bt_svg_writer_close(bt_svg_writer_t *writer);

void bt_svg_put_page_size(bt_svg_writer_t *writer, const bt_page_t *page);
/* @title may be NULL. */
void bt_svg_write_title(bt_svg_writer_t *writer, const char *title);
void bt_svg_write_layer_list(bt_svg_writer_t *writer, const bt_document_t *document,
                             const char *element);
/* Writes the definitions that the tree needs, and then the tree. */
void bt_svg_write_tree(bt_svg_writer_t *writer, const bt_group_t *root);

/* values.c: attributes of the open element. Numbers are as precise as the dialect needs. */

void bt_svg_set_tolerance(bt_svg_writer_t *writer, double tolerance);
/* Entering the space that @transform maps returns what leaving it needs. */
double bt_svg_enter_space(bt_svg_writer_t *writer, bt_matrix_t transform);
void bt_svg_leave_space(bt_svg_writer_t *writer, double outer);

void bt_svg_add_number(bt_svg_writer_t *writer, double value);
void bt_svg_add_color(bt_svg_writer_t *writer, bt_color_t color); /* without its alpha */
void bt_svg_put_number(bt_svg_writer_t *writer, const char *name, double value);
void bt_svg_put_numbers(bt_svg_writer_t *writer, const char *name, const double *values,
                        size_t count);
/* Puts @rect as the attributes x, y, width and height. */
void bt_svg_put_rect(bt_svg_writer_t *writer, bt_rect_t rect);
/* Writes nothing for the identity. */
void bt_svg_put_matrix(bt_svg_writer_t *writer, const char *name, bt_matrix_t matrix);
/* The alpha goes in the attribute @opacity_name, unless that is NULL or the alpha is 1. */
void bt_svg_put_color(bt_svg_writer_t *writer, const char *name, const char *opacity_name,
                      bt_color_t color);
/* The id of definition number @id; and references to it, as "url(#id)" and as a link. */
void bt_svg_put_id(bt_svg_writer_t *writer, size_t id);
void bt_svg_put_url(bt_svg_writer_t *writer, const char *name, size_t id);
void bt_svg_put_href(bt_svg_writer_t *writer, size_t id);

/* The number of coordinates that @points need: 2 or 3. */
int bt_svg_dimension(const bt_point_t *points, size_t count);

/* style.c: fill and stroke, unless they are inherited. The "style" attribute is left free. */
void bt_svg_put_style(bt_svg_writer_t *writer, const bt_style_t *style);
void bt_svg_put_inheritable_style(bt_svg_writer_t *writer, const bt_style_t *style);
bool bt_svg_same_style(const bt_style_t *a, const bt_style_t *b);

/* path_data.c: the attribute "d". Returns its checksum, if splines are to be kept. */
uint64_t bt_svg_put_path(bt_svg_writer_t *writer, const bt_path_t *path);

/* clip.c: the <clipPath> numbered @id, after any others that it needs. */
void bt_svg_write_flat_clip(bt_svg_writer_t *writer, const bt_group_t *content, size_t id);

/* layers.c: a tree that draws @page, with each layer's nodes gathered in a group. */
batten_status_t bt_svg_gather_layers(bt_svg_writer_t *writer, const bt_document_t *document,
                                     const bt_page_t *page, const bt_group_t **root);

/* defs.c: each writes a definition, in the first pass, and returns its number, in either. */

void bt_svg_define_all(bt_svg_writer_t *writer, const bt_group_t *group);
size_t bt_svg_define_paint(bt_svg_writer_t *writer, const bt_paint_t *paint); /* 0 if plain */
size_t bt_svg_define_clip(bt_svg_writer_t *writer, const bt_clip_t *clip);
size_t bt_svg_define_mask(bt_svg_writer_t *writer, const bt_mask_t *mask);
size_t bt_svg_define_filter(bt_svg_writer_t *writer, const bt_filter_t *filter);
/* 0 unless @bitmap is used more than once. */
size_t bt_svg_bitmap_id(bt_svg_writer_t *writer, const bt_bitmap_t *bitmap);
/* A <g> that holds @group. The first call for a group must come while no element is open. */
size_t bt_svg_define_group(bt_svg_writer_t *writer, const bt_group_t *group);

/* nodes.c */

/* Writes @group as an element, or only its children if it has nothing of its own to say. */
void bt_svg_write_group(bt_svg_writer_t *writer, const bt_group_t *group);
/* The glyphs of @text as one shape. */
void bt_svg_write_outlines(bt_svg_writer_t *writer, const bt_text_t *text);
/* The attributes of an <image>. */
void bt_svg_put_bitmap(bt_svg_writer_t *writer, const bt_bitmap_t *bitmap, bt_rect_t place);

/* text.c: one run, as an element. Its paints are defined already. */
void bt_svg_write_text(bt_svg_writer_t *writer, const bt_text_t *text);

/* filter.c: the <filter> numbered @id for @filter alone, without those that follow it. */
void bt_svg_write_filter(bt_svg_writer_t *writer, const bt_filter_t *filter, size_t id);

#endif
