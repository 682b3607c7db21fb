/* An IGES file as data: its global parameters, and its entities with theirs. */
#ifndef BT_IGES_FILE_H
#define BT_IGES_FILE_H

#include "base/input.h"
#include "base/vector.h"

enum {
    BT_IGES_ARC = 100,
    BT_IGES_COMPOSITE = 102,
    BT_IGES_CONIC = 104,
    BT_IGES_POINTS = 106,
    BT_IGES_PLANE = 108,
    BT_IGES_LINE = 110,
    BT_IGES_SPLINE = 112,
    BT_IGES_SPLINE_SURFACE = 114,
    BT_IGES_POINT = 116,
    BT_IGES_RULED = 118,
    BT_IGES_REVOLVED = 120,
    BT_IGES_EXTRUDED = 122,
    BT_IGES_DIRECTION = 123,
    BT_IGES_MATRIX = 124,
    BT_IGES_NURBS = 126,
    BT_IGES_NURBS_SURFACE = 128,
    BT_IGES_OFFSET = 130,
    BT_IGES_CONNECT_POINT = 132,
    BT_IGES_OFFSET_SURFACE = 140,
    BT_IGES_BOUNDARY = 141,
    BT_IGES_CURVE_ON_SURFACE = 142,
    BT_IGES_BOUNDED = 143,
    BT_IGES_TRIMMED = 144,
    BT_IGES_ASSEMBLY = 184,
    BT_IGES_SOLID = 186,
    BT_IGES_PLANE_SURFACE = 190,
    BT_IGES_CYLINDER = 192,
    BT_IGES_CONE = 194,
    BT_IGES_SPHERE = 196,
    BT_IGES_TORUS = 198,
    BT_IGES_ANGULAR_DIMENSION = 202,
    BT_IGES_CURVE_DIMENSION = 204,
    BT_IGES_DIAMETER_DIMENSION = 206,
    BT_IGES_FLAG_NOTE = 208,
    BT_IGES_LABEL = 210,
    BT_IGES_NOTE = 212,
    BT_IGES_NEW_NOTE = 213,
    BT_IGES_LEADER = 214,
    BT_IGES_LINEAR_DIMENSION = 216,
    BT_IGES_ORDINATE_DIMENSION = 218,
    BT_IGES_POINT_DIMENSION = 220,
    BT_IGES_RADIUS_DIMENSION = 222,
    BT_IGES_SYMBOL = 228,
    BT_IGES_HATCH = 230,
    BT_IGES_LINE_FONT = 304,
    BT_IGES_SUBFIGURE = 308,
    BT_IGES_COLOR = 314,
    BT_IGES_NETWORK = 320,
    BT_IGES_ASSOCIATION = 402,
    BT_IGES_DRAWING = 404,
    BT_IGES_PROPERTY = 406,
    BT_IGES_INSTANCE = 408,
    BT_IGES_VIEW = 410,
    BT_IGES_GRID = 412,
    BT_IGES_RING = 414,
    BT_IGES_NETWORK_INSTANCE = 420,
    BT_IGES_SOLID_INSTANCE = 430,
    BT_IGES_VERTICES = 502,
    BT_IGES_EDGES = 504,
    BT_IGES_LOOP = 508,
    BT_IGES_FACE = 510,
    BT_IGES_SHELL = 514,
};

/* The columns of a record, counted from 0. */
enum {
    BT_IGES_FIELD_WIDTH = 8,
    BT_IGES_PARAMETER_WIDTH = 64,
    BT_IGES_DATA_WIDTH = 72,
    BT_IGES_RECORD_WIDTH = 80,
};

/* The label of a curve that closes the loop of a face but is not to be drawn, such as a seam. IGES
 * has no word for that, and other programs pass labels over. */
#define BT_IGES_NO_EDGE " NO_EDGE"

typedef struct {
    size_t index;     /* of the parameter */
    const char *text; /* in the file's own encoding, followed by a NUL */
    size_t length;
} bt_iges_string_t;

/* Parameters are numbered as in the standard: from 1, with an entity's type as number 0. */
typedef struct {
    const double *values; /* not a number where the parameter is empty or a string */
    size_t count;
    const bt_iges_string_t *strings; /* by rising index */
    size_t string_count;
} bt_iges_list_t;

typedef enum {
    BT_IGES_USE_GEOMETRY,
    BT_IGES_USE_ANNOTATION,
    BT_IGES_USE_DEFINITION,
    BT_IGES_USE_PARAMETRIC = 5,
} bt_iges_use_t;

typedef struct {
    int type, form;
    int font, level, color; /* negative: a pointer to a definition */
    int view, matrix, weight;
    bool blanked, is_no_edge;
    int use, hierarchy;
    int first_record;
    long line; /* of its parameters */
    bt_iges_list_t list;

    /* Notes that the reader makes. */
    bool is_part;     /* of another entity, and drawn only through it */
    bool is_on_sheet; /* listed by a drawing, and not in model space */
    bool is_open;     /* being read: to meet it again is a cycle */
    bool was_drawn;
    const struct bt_iges_figure *figure; /* kept from its second drawing on */
} bt_iges_entity_t;

enum {
    BT_IGES_GLOBAL_PRODUCT = 3,
    BT_IGES_GLOBAL_SCALE = 13,
    BT_IGES_GLOBAL_UNIT = 14,
    BT_IGES_GLOBAL_UNIT_NAME = 15,
    BT_IGES_GLOBAL_WEIGHT_STEPS = 16,
    BT_IGES_GLOBAL_HEAVIEST = 17,
    BT_IGES_GLOBAL_RESOLUTION = 19,
    BT_IGES_GLOBAL_AUTHOR = 21,
};

typedef struct {
    bt_iges_list_t global;
    bt_iges_entity_t *entities;
    size_t count;
} bt_iges_file_t;

/* Makes @file in @arena. Fails if the records are damaged or cut off. */
batten_status_t bt_iges_parse(bt_context_t *context, bt_arena_t *arena, const bt_input_t *input,
                              bt_iges_file_t *file);

/* What splits the joined records of one list. It starts with the first four members set. */
typedef struct {
    bt_context_t *context;
    bt_arena_t *arena;
    char separator, terminator;
    bt_array_t values, strings;
} bt_iges_splitter_t;

/* Splits @text, which ends in a NUL and was joined from records of @width starting at @line. The
 * Global section, known by its width, sets the splitter's delimiters. */
batten_status_t bt_iges_split(bt_iges_splitter_t *splitter, const char *text, size_t length,
                              size_t width, long line, bt_iges_list_t *list);

/* A string parameter; empty if there is none. */
bt_iges_string_t bt_iges_string(const bt_iges_list_t *list, size_t index);

static inline double
bt_iges_value(const bt_iges_list_t *list, size_t index, double standard)
{
    return index < list->count && !isnan(list->values[index]) ? list->values[index] : standard;
}

static inline double
bt_iges_real(const bt_iges_entity_t *entity, size_t index)
{
    return bt_iges_value(&entity->list, index, 0);
}

static inline int
bt_iges_integer(const bt_iges_entity_t *entity, size_t index)
{
    return (int)bt_clamp(bt_iges_real(entity, index), -1e9, 1e9);
}

static inline bt_point_t
bt_iges_xy(const bt_iges_entity_t *entity, size_t index, double z)
{
    return (bt_point_t){bt_iges_real(entity, index), bt_iges_real(entity, index + 1), z};
}

static inline bt_point_t
bt_iges_xyz(const bt_iges_entity_t *entity, size_t index)
{
    return bt_iges_xy(entity, index, bt_iges_real(entity, index + 2));
}

/* The count at @index, of items of @stride parameters that follow it: no more than have begun. */
static inline size_t
bt_iges_count(const bt_iges_entity_t *entity, size_t index, size_t stride)
{
    size_t left = entity->list.count > index ? entity->list.count - index - 1 : 0;
    size_t most = (left + stride - 1) / stride;
    return (size_t)bt_clamp(bt_iges_real(entity, index), 0, (double)most);
}

/* The entity that @pointer names, or NULL. */
static inline bt_iges_entity_t *
bt_iges_entity(const bt_iges_file_t *file, int pointer)
{
    bool is_valid = pointer > 0 && pointer % 2 == 1 && (size_t)pointer / 2 < file->count;
    return is_valid ? &file->entities[pointer / 2] : NULL;
}

#endif
