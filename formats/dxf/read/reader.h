/* What the parts of the DXF reader share.
 *
 * The file is split into records, its tables, blocks and objects are indexed, and then each entity
 * of the model space is drawn through formats/cad. */
#ifndef BT_DXF_READER_H
#define BT_DXF_READER_H

#include "formats/cad/cad.h"
#include "formats/dxf/read/tags.h"

#include <iconv.h>

typedef enum {
    BT_DXF_VARIABLES, /* of the header */
    BT_DXF_HANDLES,   /* of table entries, attribute definitions and objects */
    BT_DXF_LAYERS,
    BT_DXF_LINE_TYPES,
    BT_DXF_STYLES,
    BT_DXF_DIMENSION_STYLES,
    BT_DXF_BLOCKS,
    BT_DXF_SORT_KEYS, /* by an entity's handle, the handle that it is drawn in the order of */
    BT_DXF_TABLE_COUNT,
} bt_dxf_table_t;

typedef struct {
    bt_dash_pattern_t dashes;
    bool has_symbols;
} bt_dxf_line_type_t;

typedef struct {
    const char *name;              /* decoded */
    const bt_dxf_record_t *record; /* NULL if the table does not list it */
    bool is_off, is_frozen;
    bt_paint_t paint;
    double weight;
    const bt_dxf_line_type_t *line_type; /* NULL is solid */
    bt_layer_t *layer;                   /* once something is drawn on it */
} bt_dxf_layer_t;

/* Entities in the order in which they are drawn. A POLYLINE's vertices and an INSERT's attributes
 * are not listed: they are the records that follow it. */
typedef struct {
    const bt_dxf_record_t **records;
    size_t count;
} bt_dxf_list_t;

typedef struct {
    const char *name; /* decoded, in the document */
    const bt_dxf_record_t *record;
    bt_dxf_list_t entities;
    bool is_open;
} bt_dxf_block_t;

typedef struct {
    const char *family; /* a CSS list */
    const char *font;   /* the TrueType font that it starts with, if that may be missing; or NULL */
    bool bold, italic;
    bool is_gdt; /* its small letters stand for the symbols of geometric tolerances */
    bool is_vertical;
    double height;  /* 0 unless it is fixed */
    double stretch; /* the width factor */
    double slant;   /* radians */
} bt_dxf_style_t;

typedef struct {
    bt_cad_t cad;
    bt_context_t *context;
    const bt_input_t *input;
    bt_dxf_file_t file;
    bt_arena_t arena;
    bool failed; /* memory ran out in a look-up, which then found nothing */

    const char *encoding; /* of the code page, for iconv */
    bool prefers_utf8;
    iconv_t double_byte[5]; /* for each kind of \M+ escape, once it has been met */
    double unit;            /* mm */
    double dash_scale;

    bt_map_t tables[BT_DXF_TABLE_COUNT];
    bt_map_t bitmaps; /* by path; one that cannot be had is the reader itself */
    bt_dxf_list_t model;
    bt_array_t layouts;  /* of bt_dxf_list_t */
    bt_array_t deferred; /* what needs the size of the drawing: see extent.c */
} bt_dxf_reader_t;

/* An entity that is being drawn, with all that it inherits resolved. */
typedef struct {
    bt_dxf_reader_t *reader;
    bt_cad_t *cad;
    bt_arena_t *scratch; /* lasts until another entity is drawn */
    const bt_dxf_record_t *record;
    bt_dxf_tags_t tags;
    bt_dxf_layer_t *layer;
    bt_cad_place_t place; /* for world coordinates, or those of the block that it is in */
} bt_dxf_entity_t;

typedef batten_status_t bt_dxf_draw_func_t(const bt_dxf_entity_t *entity);

/* strings.c */

/* Sets the encoding from the header. */
void bt_dxf_choose_encoding(bt_dxf_reader_t *reader);
void bt_dxf_close_encodings(bt_dxf_reader_t *reader);
/* @raw as UTF-8 in @arena, with \U+ and \M+ escapes resolved; or NULL if memory runs out. */
char *bt_dxf_decode(bt_dxf_reader_t *reader, bt_arena_t *arena, const char *raw);
/* The same for a name, which is cut to the length that DXF allows. */
char *bt_dxf_decode_name(bt_dxf_reader_t *reader, bt_arena_t *arena, const char *raw);

/* tables.c */

batten_status_t bt_dxf_index(bt_dxf_reader_t *reader);
/* The entry called @name, undecoded and in any case; or NULL. */
void *bt_dxf_look_up(bt_dxf_reader_t *reader, bt_dxf_table_t table, const char *name);
/* The tags of @record, which may be NULL, for an entity that refers to it. A huge one
 * counts against the expansion limit each time, and a failure stays in the context. */
bt_dxf_tags_t bt_dxf_consult(bt_dxf_reader_t *reader, const bt_dxf_record_t *record);
/* The tags of a header variable, of a record with a handle, or of an entry in a dictionary; none
 * if there is no such thing. */
bt_dxf_tags_t bt_dxf_variable(bt_dxf_reader_t *reader, const char *name);
bt_dxf_tags_t bt_dxf_object(bt_dxf_reader_t *reader, const char *handle);
bt_dxf_tags_t bt_dxf_entry(bt_dxf_reader_t *reader, bt_dxf_tags_t dictionary, const char *name);
/* Made if the table does not list it. Returns NULL if memory runs out. */
bt_dxf_layer_t *bt_dxf_layer(bt_dxf_reader_t *reader, const char *name);

/* pens.c */

/* Fills in the look of @layer from its record. */
void bt_dxf_describe_layer(bt_dxf_reader_t *reader, bt_dxf_layer_t *layer);
/* Gives @entity, whose place is still that of its block, its own pen. */
void bt_dxf_choose_pen(bt_dxf_entity_t *entity);
/* The paint of a colour @index for a part of @entity; "by block" is the entity's own. */
bt_paint_t bt_dxf_indexed_paint(const bt_dxf_entity_t *entity, int index);
/* The same for a colour whose top byte says what the rest means. */
bt_paint_t bt_dxf_packed_paint(const bt_dxf_entity_t *entity, int packed);
/* The paint of a mask: the background. */
bt_paint_t bt_dxf_paper(const bt_dxf_entity_t *entity);
/* The dashes of the line type @name for a part of @entity. */
bt_dash_pattern_t bt_dxf_named_dashes(const bt_dxf_entity_t *entity, const char *name);

/* entities.c */

batten_status_t bt_dxf_draw_list(const bt_dxf_entity_t *parent, bt_dxf_list_t list);
batten_status_t bt_dxf_draw(const bt_dxf_entity_t *parent, const bt_dxf_record_t *record);
/* What it takes to read @record, in units of one simple entity. */
double bt_dxf_weight(const bt_dxf_record_t *record);
/* Counts that against the expansion limit, if it is in a block. */
batten_status_t bt_dxf_spend_on(bt_cad_t *cad, const bt_dxf_record_t *record);
/* The object coordinate system that the extrusion in @tags defines. */
bt_affine_t bt_dxf_frame(bt_dxf_tags_t tags);
/* The place for coordinates in that system, raised by @elevation. */
bt_cad_place_t bt_dxf_object_place(const bt_dxf_entity_t *entity, double elevation);
/* Warns that @entity is skipped, and gives BATTEN_OK unless a limit is passed. @reason goes on from
 * "LINE entities". */
batten_status_t bt_dxf_skip(const bt_dxf_entity_t *entity, const char *reason);

/* blocks.c */

/* Moves the origin to @origin after scaling by @scale and turning by @angle radians. */
bt_affine_t bt_dxf_placement(bt_point_t origin, bt_point_t scale, double angle);
/* The map whose matrix is three rows of four. */
bt_affine_t bt_dxf_matrix(const double m[12]);
/* Draws @block as a part of @entity, with its base point at the origin of @place. This ends the
 * life of what is in the scratch arena. */
batten_status_t bt_dxf_add_block(const bt_dxf_entity_t *entity, const bt_cad_place_t *place,
                                 bt_dxf_block_t *block);
/* The block whose BLOCK_RECORD has @handle, or NULL. */
bt_dxf_block_t *bt_dxf_block_by_handle(bt_dxf_reader_t *reader, const char *handle);
bt_dxf_draw_func_t bt_dxf_draw_insert, bt_dxf_draw_table;

/* curves.c */

/* The codes of a spline's parts differ between the entity and the edge of a hatch. */
typedef struct {
    bt_dxf_tags_t tags;
    int degree;
    int weight_code;
    bool closed;
} bt_dxf_spline_t;

/* Makes @curve in the scratch arena. If it cannot, it warns and leaves the curve no points. */
batten_status_t bt_dxf_make_spline(const bt_dxf_entity_t *entity, const bt_dxf_spline_t *spline,
                                   bt_curve_t *curve);
/* The curve that AutoCAD puts through @points, which it may change. A zero tangent is free. Fewer
 * than two distinct points leave the curve none. */
batten_status_t bt_dxf_fit(bt_arena_t *arena, bt_point_t *points, size_t count, bool closed,
                           const bt_point_t tangents[2], bt_curve_t *curve);
/* The anticlockwise sweep from @start to @end, in a @turn of 360 or 2 pi. Ends that are a turn
 * apart give a turn, and equal ones 0. */
double bt_dxf_sweep(double start, double end, double turn);
bt_dxf_draw_func_t bt_dxf_draw_line, bt_dxf_draw_circle, bt_dxf_draw_arc, bt_dxf_draw_ellipse,
    bt_dxf_draw_spline;

/* polylines.c */

/* The arc from @from to @to in a plane of constant z; or false if @bulge makes it straight. */
bool bt_dxf_bulge_arc(bt_point_t from, bt_point_t to, double bulge, bt_arc_t *arc);
/* Adds a contour from a list of vertices (10, 20) and bulges (42) to the builder. */
batten_status_t bt_dxf_build_polyline(const bt_dxf_entity_t *entity, bt_dxf_tags_t tags,
                                      bool closed);
bt_dxf_draw_func_t bt_dxf_draw_lwpolyline, bt_dxf_draw_polyline;

/* faces.c */

/* Each draws a POLYLINE that @count VERTEX records follow. */
batten_status_t bt_dxf_add_polyface(const bt_dxf_entity_t *entity, size_t count);
batten_status_t bt_dxf_add_polygon_mesh(const bt_dxf_entity_t *entity, size_t count);
bt_dxf_draw_func_t bt_dxf_draw_solid, bt_dxf_draw_face, bt_dxf_draw_mesh;

/* extent.c */

/* Narrows @range to the t for which start + t step is in @box. It ends up reversed if none is. */
void bt_dxf_clip_line(bt_point_t start, bt_point_t step, bt_box_t box, double range[2]);
/* Draws what had to wait until the size of the drawing in @root was known. */
batten_status_t bt_dxf_draw_deferred(bt_dxf_reader_t *reader, const bt_group_t *root);
bt_dxf_draw_func_t bt_dxf_draw_point, bt_dxf_draw_xline, bt_dxf_draw_ray;

/* A file each */

bt_dxf_draw_func_t bt_dxf_draw_proxy, bt_dxf_draw_hatch, bt_dxf_draw_mline, bt_dxf_draw_image,
    bt_dxf_draw_wipeout, bt_dxf_draw_dimension, bt_dxf_draw_leader, bt_dxf_draw_multileader,
    bt_dxf_draw_tolerance, bt_dxf_draw_text, bt_dxf_draw_attribute,
    bt_dxf_draw_attribute_definition, bt_dxf_draw_mtext;

#endif
