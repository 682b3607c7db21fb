/* What the parts of the IGES reader share.
 *
 * An entity that makes no sense is a fault: it is skipped with a warning, and BT_IGES_FAULT passes
 * up to bt_iges_draw_always(), which goes on with the next. Any other failure ends the reading. */
#ifndef BT_IGES_READER_H
#define BT_IGES_READER_H

#include "brep/edge_set.h"
#include "formats/cad/cad.h"
#include "formats/iges/file.h"

#define BT_IGES_FAULT BATTEN_ERROR_ARGUMENT

typedef struct {
    bt_context_t *context;
    bt_document_t *document;
    bt_cad_t cad;
    bt_brep_t brep;     /* builds in the scratch arena */
    bt_arena_t arena;   /* lasts until the reading ends */
    bt_arena_t figures; /* stands in for the scratch arena while a figure is made to be kept */
    bt_iges_file_t file;

    double unit;       /* in mm */
    double resolution; /* in the file's unit */
    double dash_unit;  /* mm to a unit of the standard line fonts */
    double model_unit; /* mm to a unit of model space, with its scale */
    bool has_drawings;
    bool is_on_sheet; /* the model has been read, and what is drawn now belongs to a sheet */

    bt_map_t layers;   /* by level */
    bt_map_t patterns; /* bt_dash_pattern_t, by the index of a line font entity */
    bt_map_t views;    /* bt_visibility_t, by the pointer to a 410 or a 402 */
    bt_edge_set_t edges;
    bt_array_t pieces; /* a stack, of the chains that are being read */

    int depth;
    batten_error_t first_fault;
    long first_fault_line;
} bt_iges_t;

/* Where an entity goes and how it looks. */
typedef struct {
    bt_cad_place_t place;
    bt_affine_t outer; /* the map before the entity's own matrix */
    bt_paint_t face;   /* the colour of a surface, which unlike that of a line may be white */
    bool custom_font;  /* its dashes are in the file's unit */
    bool head_only;    /* of a leader: its tail only tells which way it points */
    int turning;       /* of a leader: 1 for an arc anticlockwise about @vertex, -1 for clockwise */
    bt_point_t vertex;
    bt_body_builder_t *body; /* of the shell that a face is in, or NULL */
    bool is_reversed;        /* the face, or the shell, is turned inside out */
    unsigned ruled;          /* the attributes that a parent has settled */
} bt_iges_state_t;

void bt_iges_note_fault(bt_iges_t *reader, const bt_iges_entity_t *entity, const char *cause);

static inline batten_status_t
bt_iges_fault(bt_iges_t *reader, const bt_iges_entity_t *entity, const char *cause)
{
    bt_iges_note_fault(reader, entity, cause);
    return BT_IGES_FAULT;
}

/* Guards against cycles, depth and endless reuse. Unless it fails, bt_iges_close() must follow,
 * which passes on @status. */
batten_status_t bt_iges_open(bt_iges_t *reader, bt_iges_entity_t *entity);
batten_status_t bt_iges_close(bt_iges_t *reader, bt_iges_entity_t *entity, batten_status_t status);

/* The entity that parameter @index points to, if it is of @type or that is 0; otherwise NULL. */
static inline bt_iges_entity_t *
bt_iges_find(const bt_iges_t *reader, const bt_iges_entity_t *owner, size_t index, int type)
{
    bt_iges_entity_t *entity = bt_iges_entity(&reader->file, bt_iges_integer(owner, index));
    return entity && (type == 0 || entity->type == type) ? entity : NULL;
}

/* The same, where it is a fault to find none. */
static inline batten_status_t
bt_iges_require(bt_iges_t *reader, const bt_iges_entity_t *owner, size_t index, int type,
                bt_iges_entity_t **entity)
{
    *entity = bt_iges_find(reader, owner, index, type);
    return *entity ? BATTEN_OK
                   : bt_iges_fault(reader, owner, "it points to a missing or unsuitable entity");
}

/* The property of @form that is attached to @entity, whose own parameters end before @index. */
const bt_iges_entity_t *bt_iges_property(const bt_iges_t *reader, const bt_iges_entity_t *entity,
                                         size_t index, int form);

/* The map of @entity's matrix, and of those that it points to in turn. */
batten_status_t bt_iges_matrix(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_affine_t *map);

/* The mm in the unit that a flag and a name stand for, or 0. @name may be NULL. */
double bt_iges_unit(int flag, bt_iges_string_t text, const char **name);

/* A string parameter as UTF-8 without outer blanks, in the document; NULL if that leaves none. */
batten_status_t bt_iges_name(bt_iges_t *reader, const bt_iges_list_t *list, size_t index,
                             const char **name);
/* A string as UTF-8 in the scratch arena, with the signs that it stands for in @font. */
batten_status_t bt_iges_decode(bt_iges_t *reader, bt_iges_string_t string, int font, char **text);

/* Sets is_part and is_on_sheet. */
void bt_iges_mark_parts(bt_iges_t *reader);
/* How many parameters, from the first, point to the parts of a dimension other than a 202. */
size_t bt_iges_dimension_parts(const bt_iges_entity_t *entity);
/* The parameter of a 404 that counts the entities on its sheet. */
size_t bt_iges_sheet_list(const bt_iges_entity_t *drawing);

/* Makes the layers that properties give names to. */
batten_status_t bt_iges_name_levels(bt_iges_t *reader);
/* Changes @state from that of a parent to that of @entity, leaving the map alone. */
batten_status_t bt_iges_apply_attributes(bt_iges_t *reader, const bt_iges_entity_t *entity,
                                         bt_iges_state_t *state);
/* Sets the colour that a directory entry calls @color, unless that is none. */
void bt_iges_apply_color(const bt_iges_t *reader, int color, bt_iges_state_t *state);
/* If only some views show @entity, moves @state into a group that says which. */
batten_status_t bt_iges_enter_views(bt_iges_t *reader, const bt_iges_entity_t *entity,
                                    bt_iges_state_t *state);

/* The state of what has no parent entity. */
bt_iges_state_t bt_iges_root_state(bt_group_t *group, bt_affine_t map);

/* Draws @entity, and sweeps the scratch arena. The second leaves out one that is hidden. */
batten_status_t bt_iges_draw_always(bt_iges_t *reader, bt_iges_entity_t *entity,
                                    const bt_iges_state_t *parent);
batten_status_t bt_iges_draw(bt_iges_t *reader, bt_iges_entity_t *entity,
                             const bt_iges_state_t *parent);
/* Draws what @count parameters of @owner, from @index on, point to. */
batten_status_t bt_iges_draw_parts(bt_iges_t *reader, const bt_iges_entity_t *owner, size_t index,
                                   size_t count, const bt_iges_state_t *state);
/* Makes a page of a 404. */
batten_status_t bt_iges_draw_sheet(bt_iges_t *reader, const bt_iges_entity_t *drawing);

/* Draws one kind of entity, which is open. Its attributes and matrix are in @state. */
typedef batten_status_t bt_iges_draw_func_t(bt_iges_t *reader, const bt_iges_entity_t *entity,
                                            const bt_iges_state_t *state);

bt_iges_draw_func_t bt_iges_draw_instance, bt_iges_draw_array, bt_iges_draw_assembly,
    bt_iges_draw_point;
bt_iges_draw_func_t bt_iges_draw_body; /* a solid or a shell */
bt_iges_draw_func_t bt_iges_draw_note, bt_iges_draw_leader, bt_iges_draw_dimension,
    bt_iges_draw_angular, bt_iges_draw_flag, bt_iges_draw_symbol, bt_iges_draw_hatch;

#endif
