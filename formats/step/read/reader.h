/* What the parts of the STEP reader share.
 *
 * Geometry is read in the unit of its representation, and scaled to mm as it is added. A faulty
 * entity is skipped, with a warning; only bad syntax, a cycle or a limit ends the reading. */
#ifndef BT_STEP_READER_H
#define BT_STEP_READER_H

#include "brep/basis_surface.h"
#include "formats/cad/cad.h"
#include "formats/step/read/file.h"

/* The status of work that has met a fault. bt_step_recover() ends it. */
#define BT_STEP_FAULT BATTEN_ERROR_UNSUPPORTED

typedef struct bt_step_link {
    bt_step_entity_t *entity;
    struct bt_step_link *next;
} bt_step_link_t;

/* A paint of kind BT_PAINT_NONE is inherited. */
typedef struct {
    bt_paint_t face, curve;
    bt_dash_pattern_t dashes;
} bt_step_look_t;

/* References lead from a relation to the things that it relates. These are the ways back. */
typedef struct bt_step_facts {
    /* Of any item */
    const bt_step_look_t *look;
    const char *layer;
    bool is_overridden, is_invisible;

    /* Of an edge */
    bt_curve_t curve; /* it has no points if the edge has no length */
    double sweep;     /* as in a piece */
    bool has_curve;

    /* Of a product definition, a representation or an occurrence */
    bool is_used;                 /* by an assembly or a map */
    bool is_tied;                 /* a representation has its owner only through a tie to another */
    bt_step_link_t *shapes;       /* representations that it has, or that are tied to it */
    bt_step_link_t *children;     /* occurrences, or relationships that place others in it */
    bt_step_link_t *styles;       /* styled items that hold from this occurrence down */
    bt_step_entity_t *owner;      /* the product definition that a representation belongs to */
    bt_step_entity_t *placer;     /* the relationship that places an occurrence */
    bt_step_entity_t *occurrence; /* that this entity stands for in the context of a style */
} bt_step_facts_t;

typedef struct {
    double length, angle; /* in mm and radians */
} bt_step_units_t;

typedef struct {
    bt_context_t *context;
    bt_document_t *document;
    bt_arena_t arena; /* lasts as long as the reading */
    bt_step_file_t file;
    bt_cad_t cad;
    bt_brep_t brep;
    bt_step_units_t units; /* of the representation that is being read */
    int depth;             /* of the entities that are open */
    size_t serial;
    bool has_drawn, has_hidden;
    bt_step_link_t *structure; /* products, representations, and what relates them */

    bt_map_t parts;      /* that have been built */
    bt_map_t placings;   /* how each product is placed in each assembly */
    bt_map_t sides;      /* the edges of polygons, by their ends */
    bt_map_t mesh_sides; /* that have been drawn of the tessellated item that is being read */
    double copied_bytes, copied_groups; /* that the parts which have been placed again stand for */
    int deepest;                        /* level that the part which is being built reaches */
    double stretch; /* the most that the placements in that part enlarge anything */

    const bt_step_entity_t *faulty; /* the entity with the fault that is pending, or NULL */
    const char *cause;
    batten_error_t detail;     /* room for a cause that is not a constant */
    batten_error_t first_skip; /* is the failure, if nothing is drawn */
    long first_skip_line;
} bt_step_t;

/* A style that holds in one occurrence only. It has no padding, so that its bytes can be a key. */
typedef struct {
    const bt_step_entity_t *style, *item;
    size_t levels; /* of the occurrences of its context, how many are still to be entered */
} bt_step_override_t;

/* Where an item goes, and what it inherits. */
typedef struct {
    bt_cad_place_t place;
    bt_paint_t face;
    bool is_forced; /* @face is that of an occurrence, and only a face's own colour replaces it */
    bool is_exact;  /* the product has a B-rep, so a tessellation of it is not needed */
    const bt_step_override_t *overrides;
    size_t override_count;
    const bt_step_entity_t *product; /* that is being built, or NULL */
} bt_step_state_t;

/* access.c. The functions that take an @owner note a fault in it if @value is not what they want,
 * and return something harmless; so several may be called before one bt_step_verdict(). */

batten_status_t bt_step_fault(bt_step_t *reader, const bt_step_entity_t *entity, const char *cause);

static inline batten_status_t
bt_step_verdict(const bt_step_t *reader)
{
    return reader->faulty ? BT_STEP_FAULT : BATTEN_OK;
}

/* Passes on @status, unless it is a fault: then it warns that @what was skipped. */
batten_status_t bt_step_recover(bt_step_t *reader, batten_status_t status, const char *what);
/* Warns of something that was left out. */
void bt_step_skip(bt_step_t *reader, long line, const char *format, ...) BT_PRINTF(3, 4);
/* The length of the keyword of @entity. */
int bt_step_keyword_length(const bt_step_entity_t *entity);

/* The entity of @type that @value refers to, or NULL. @owner may be NULL after a fault. */
bt_step_entity_t *bt_step_require(bt_step_t *reader, const bt_step_entity_t *owner,
                                  bt_step_value_t value, bt_step_type_t type);
double bt_step_number(bt_step_t *reader, const bt_step_entity_t *owner, bt_step_value_t value);

static inline bt_step_entity_t *
bt_step_follow(bt_step_t *reader, const bt_step_entity_t *owner, size_t index, bt_step_type_t type)
{
    return bt_step_require(reader, owner, bt_step_attribute(owner, index), type);
}

static inline double
bt_step_real(bt_step_t *reader, const bt_step_entity_t *owner, size_t index)
{
    return bt_step_number(reader, owner, bt_step_attribute(owner, index));
}

/* What attribute @index refers to, if it is of @type; otherwise NULL, and no fault. */
static inline bt_step_entity_t *
bt_step_peek(const bt_step_t *reader, const bt_step_entity_t *owner, size_t index,
             bt_step_type_t type)
{
    bt_step_entity_t *entity = bt_step_find(&reader->file, bt_step_attribute(owner, index));
    return bt_step_is(entity, type) ? entity : NULL;
}

static inline bool
bt_step_is_false(const bt_step_entity_t *entity, size_t index)
{
    return bt_step_spells(bt_step_attribute(entity, index), "F");
}

static inline bt_step_entity_t *
bt_step_entity_at(const bt_step_t *reader, size_t index)
{
    return (bt_step_entity_t *)reader->file.entities.items + index;
}

/* The facts of @entity: to read, which are blank if it has none or is NULL; and to write, which are
 * NULL if memory runs out. */
const bt_step_facts_t *bt_step_facts(const bt_step_entity_t *entity);
bt_step_facts_t *bt_step_learn(bt_step_t *reader, bt_step_entity_t *entity);
/* Puts @entity at the head of @list. */
batten_status_t bt_step_link(bt_step_t *reader, bt_step_link_t **list, bt_step_entity_t *entity);

/* These go around the reading of an entity that may lead to others of its kind, to guard against
 * cycles and depth. A NULL @entity is the pending fault. The second returns @status. */
batten_status_t bt_step_open(bt_step_t *reader, bt_step_entity_t *entity);
batten_status_t bt_step_close(bt_step_t *reader, bt_step_entity_t *entity, batten_status_t status);
/* Pays for going through @count values, which many entities may share. */
batten_status_t bt_step_spend(bt_step_t *reader, const bt_step_entity_t *entity, double count);

/* placements.c */

bt_point_t bt_step_triple(bt_step_t *reader, const bt_step_entity_t *owner, bt_step_value_t list);
/* A point or a vertex. */
bt_point_t bt_step_point(bt_step_t *reader, const bt_step_entity_t *owner, bt_step_value_t value);
bt_point_t bt_step_direction(bt_step_t *reader, const bt_step_entity_t *owner, size_t index);
bt_point_t bt_step_vector(bt_step_t *reader, const bt_step_entity_t *owner, size_t index);
/* A placement or a transformation operator. */
bt_affine_t bt_step_frame(bt_step_t *reader, const bt_step_entity_t *owner, size_t index);

/* units.c */

bt_step_units_t bt_step_units(bt_step_t *reader, const bt_step_entity_t *representation);

/* splines.c */

batten_status_t bt_step_read_spline(bt_step_t *reader, const bt_step_entity_t *entity,
                                    bt_curve_t *curve);
batten_status_t bt_step_read_spline_surface(bt_step_t *reader, const bt_step_entity_t *entity,
                                            bt_surface_t *surface);

/* curves.c. Results are in the scratch arena. */

typedef struct {
    bt_basis_curve_t basis;
    bool is_trimmed, is_reversed;
    double from, to; /* forwards along the basis, if it is trimmed */
} bt_step_curve_t;

batten_status_t bt_step_read_curve(bt_step_t *reader, bt_step_entity_t *entity,
                                   bt_step_curve_t *curve);
/* A curve that has ends, in its own direction. A composite one gives a piece for each segment. */
batten_status_t bt_step_read_wire(bt_step_t *reader, bt_step_entity_t *entity, bt_wire_t *wire);
/* An edge of any kind. The piece names the edge that has the geometry, whose facts keep its curve,
 * and has no points if it has no length. */
batten_status_t bt_step_read_edge(bt_step_t *reader, bt_step_entity_t *entity, bool is_reversed,
                                  bt_piece_t *piece);

/* surfaces.c */

typedef struct {
    bt_basis_surface_t basis;
    bt_affine_t to_rails; /* from the file's parameters, if the extent was not given by loops */
    bool is_reversed;     /* the file's normal is opposite to that of the NURBS */
} bt_step_surface_t;

batten_status_t bt_step_read_surface(bt_step_t *reader, bt_step_entity_t *entity,
                                     bt_extent_t extent, bt_step_surface_t *surface);

/* faces.c */

/* The faces of one solid or shell, and their edges. */
typedef struct {
    bt_body_builder_t builder;
    size_t serial; /* marks the edges that are in its group already */
} bt_step_body_t;

/* A face, or a surface that has bounds of its own. */
batten_status_t bt_step_draw_face(bt_step_t *reader, bt_step_entity_t *entity, bt_step_body_t *body,
                                  bool is_reversed, const bt_step_state_t *state);

/* loops.c */

/* The bounds of a face or of a curve-bounded surface, the other way round if @is_reversed. */
batten_status_t bt_step_read_bounds(bt_step_t *reader, const bt_step_entity_t *entity,
                                    bool is_reversed, bt_face_bounds_t *bounds);

/* meshes.c */

/* A tessellated face, surface, edge or set of curves. */
batten_status_t bt_step_draw_tessellated(bt_step_t *reader, const bt_step_entity_t *entity,
                                         const bt_step_state_t *state);

/* styles.c */

/* Gives items their colours, layers and visibility. The occurrences must be known. */
batten_status_t bt_step_note_styles(bt_step_t *reader);
/* Applies what is known of @entity. Returns false, with a warning, if it is invisible. */
bool bt_step_apply_style(bt_step_t *reader, const bt_step_entity_t *entity, bt_step_state_t *state);
/* Gives @state the overrides that hold inside @occurrence. */
batten_status_t bt_step_enter_overrides(bt_step_t *reader, const bt_step_entity_t *occurrence,
                                        bt_step_state_t *state);

/* items.c */

/* Draws the items of a representation. */
batten_status_t bt_step_draw_items(bt_step_t *reader, const bt_step_entity_t *shape,
                                   bt_step_state_t state);
/* Whether a representation lists a solid or a shell that is not tessellated. */
bool bt_step_has_brep(const bt_step_t *reader, const bt_step_entity_t *shape);
/* The text of @value in the document's arena; NULL if it is blank or a placeholder. */
batten_status_t bt_step_name(bt_step_t *reader, bt_step_value_t value, const char **name);

/* structure.c */

/* Ties products, occurrences and representations to each other. */
batten_status_t bt_step_note_structure(bt_step_t *reader);
/* Appends to an array the representations of a product definition, or a representation itself, and
 * all that are tied to those. */
batten_status_t bt_step_gather_shapes(bt_step_t *reader, bt_step_entity_t *entity,
                                      bt_array_t *shapes);

/* assemblies.c */

batten_status_t bt_step_draw_roots(bt_step_t *reader, bt_group_t *model);
batten_status_t bt_step_draw_mapped(bt_step_t *reader, const bt_step_entity_t *item,
                                    bt_step_state_t state);

#endif
