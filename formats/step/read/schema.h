/* The entity types that the reader knows, from ISO 10303 parts 41 to 46. */
#ifndef BT_STEP_SCHEMA_H
#define BT_STEP_SCHEMA_H

#include "base/map.h"

#include <stdbool.h>

/* Each row has a type, its supertype from an earlier row, and the number of attributes that it adds
 * to that. A supertype that adds none may be left out of the chain. */
#define BT_STEP_TYPES(X)                                                                           \
    X(REPRESENTATION_ITEM, ANY, 1)                                                                 \
    X(CARTESIAN_POINT, REPRESENTATION_ITEM, 1)                                                     \
    X(POINT_REPLICA, REPRESENTATION_ITEM, 2)                                                       \
    X(DIRECTION, REPRESENTATION_ITEM, 1)                                                           \
    X(VECTOR, REPRESENTATION_ITEM, 2)                                                              \
    X(PLACEMENT, REPRESENTATION_ITEM, 1)                                                           \
    X(AXIS1_PLACEMENT, PLACEMENT, 1)                                                               \
    X(AXIS2_PLACEMENT_2D, PLACEMENT, 1)                                                            \
    X(AXIS2_PLACEMENT_3D, PLACEMENT, 2)                                                            \
    X(CARTESIAN_TRANSFORMATION_OPERATOR, REPRESENTATION_ITEM, 4)                                   \
    X(CARTESIAN_TRANSFORMATION_OPERATOR_3D, CARTESIAN_TRANSFORMATION_OPERATOR, 1)                  \
    X(CURVE, REPRESENTATION_ITEM, 0)                                                               \
    X(LINE, CURVE, 2)                                                                              \
    X(CONIC, CURVE, 1)                                                                             \
    X(CIRCLE, CONIC, 1)                                                                            \
    X(ELLIPSE, CONIC, 2)                                                                           \
    X(HYPERBOLA, CONIC, 2)                                                                         \
    X(PARABOLA, CONIC, 1)                                                                          \
    X(POLYLINE, CURVE, 1)                                                                          \
    X(B_SPLINE_CURVE, CURVE, 5)                                                                    \
    X(B_SPLINE_CURVE_WITH_KNOTS, B_SPLINE_CURVE, 3)                                                \
    X(BEZIER_CURVE, B_SPLINE_CURVE, 0)                                                             \
    X(UNIFORM_CURVE, B_SPLINE_CURVE, 0)                                                            \
    X(RATIONAL_B_SPLINE_CURVE, B_SPLINE_CURVE, 1)                                                  \
    X(TRIMMED_CURVE, CURVE, 5)                                                                     \
    X(COMPOSITE_CURVE, CURVE, 2)                                                                   \
    X(COMPOSITE_CURVE_SEGMENT, ANY, 3)                                                             \
    X(SURFACE_CURVE, CURVE, 3)                                                                     \
    X(PCURVE, CURVE, 2)                                                                            \
    X(OFFSET_CURVE_2D, CURVE, 3)                                                                   \
    X(OFFSET_CURVE_3D, CURVE, 4)                                                                   \
    X(CURVE_REPLICA, CURVE, 2)                                                                     \
    X(SURFACE, REPRESENTATION_ITEM, 0)                                                             \
    X(ELEMENTARY_SURFACE, SURFACE, 1)                                                              \
    X(PLANE, ELEMENTARY_SURFACE, 0)                                                                \
    X(CYLINDRICAL_SURFACE, ELEMENTARY_SURFACE, 1)                                                  \
    X(CONICAL_SURFACE, ELEMENTARY_SURFACE, 2)                                                      \
    X(SPHERICAL_SURFACE, ELEMENTARY_SURFACE, 1)                                                    \
    X(TOROIDAL_SURFACE, ELEMENTARY_SURFACE, 2)                                                     \
    X(DEGENERATE_TOROIDAL_SURFACE, TOROIDAL_SURFACE, 1)                                            \
    X(SWEPT_SURFACE, SURFACE, 1)                                                                   \
    X(SURFACE_OF_LINEAR_EXTRUSION, SWEPT_SURFACE, 1)                                               \
    X(SURFACE_OF_REVOLUTION, SWEPT_SURFACE, 1)                                                     \
    X(B_SPLINE_SURFACE, SURFACE, 7)                                                                \
    X(B_SPLINE_SURFACE_WITH_KNOTS, B_SPLINE_SURFACE, 5)                                            \
    X(BEZIER_SURFACE, B_SPLINE_SURFACE, 0)                                                         \
    X(UNIFORM_SURFACE, B_SPLINE_SURFACE, 0)                                                        \
    X(RATIONAL_B_SPLINE_SURFACE, B_SPLINE_SURFACE, 1)                                              \
    X(RECTANGULAR_TRIMMED_SURFACE, SURFACE, 7)                                                     \
    X(CURVE_BOUNDED_SURFACE, SURFACE, 3)                                                           \
    X(RECTANGULAR_COMPOSITE_SURFACE, SURFACE, 1)                                                   \
    X(SURFACE_PATCH, ANY, 5)                                                                       \
    X(OFFSET_SURFACE, SURFACE, 3)                                                                  \
    X(SURFACE_REPLICA, SURFACE, 2)                                                                 \
    X(VERTEX_POINT, REPRESENTATION_ITEM, 1)                                                        \
    X(EDGE, REPRESENTATION_ITEM, 2)                                                                \
    X(EDGE_CURVE, EDGE, 2)                                                                         \
    X(ORIENTED_EDGE, EDGE, 2)                                                                      \
    X(SUBEDGE, EDGE, 1)                                                                            \
    X(PATH, REPRESENTATION_ITEM, 1)                                                                \
    X(POLY_LOOP, REPRESENTATION_ITEM, 1)                                                           \
    X(VERTEX_LOOP, REPRESENTATION_ITEM, 1)                                                         \
    X(FACE_BOUND, REPRESENTATION_ITEM, 2)                                                          \
    X(FACE, REPRESENTATION_ITEM, 1)                                                                \
    X(FACE_SURFACE, FACE, 2)                                                                       \
    X(ORIENTED_FACE, FACE, 2)                                                                      \
    X(CONNECTED_FACE_SET, REPRESENTATION_ITEM, 1)                                                  \
    X(CLOSED_SHELL, CONNECTED_FACE_SET, 0)                                                         \
    X(ORIENTED_OPEN_SHELL, CONNECTED_FACE_SET, 2)                                                  \
    X(ORIENTED_CLOSED_SHELL, CLOSED_SHELL, 2)                                                      \
    X(MANIFOLD_SOLID_BREP, REPRESENTATION_ITEM, 1)                                                 \
    X(BREP_WITH_VOIDS, MANIFOLD_SOLID_BREP, 1)                                                     \
    X(SOLID_REPLICA, REPRESENTATION_ITEM, 2)                                                       \
    X(GEOMETRIC_SET, REPRESENTATION_ITEM, 1)                                                       \
    X(COORDINATES_LIST, REPRESENTATION_ITEM, 2)                                                    \
    X(TESSELLATED_SOLID, REPRESENTATION_ITEM, 2)                                                   \
    X(TESSELLATED_GEOMETRIC_SET, REPRESENTATION_ITEM, 1)                                           \
    X(REPOSITIONED_TESSELLATED_ITEM, ANY, 1)                                                       \
    X(TESSELLATED_FACE, REPRESENTATION_ITEM, 4)                                                    \
    X(TRIANGULATED_FACE, TESSELLATED_FACE, 2)                                                      \
    X(COMPLEX_TRIANGULATED_FACE, TESSELLATED_FACE, 3)                                              \
    X(TESSELLATED_SURFACE_SET, REPRESENTATION_ITEM, 3)                                             \
    X(TRIANGULATED_SURFACE_SET, TESSELLATED_SURFACE_SET, 2)                                        \
    X(COMPLEX_TRIANGULATED_SURFACE_SET, TESSELLATED_SURFACE_SET, 3)                                \
    X(TESSELLATED_CURVE_SET, REPRESENTATION_ITEM, 2)                                               \
    X(TESSELLATED_EDGE, REPRESENTATION_ITEM, 3)                                                    \
    X(TESSELLATED_VERTEX, REPRESENTATION_ITEM, 3)                                                  \
    X(MAPPED_ITEM, REPRESENTATION_ITEM, 2)                                                         \
    X(REPRESENTATION_MAP, ANY, 2)                                                                  \
    X(REPRESENTATION, ANY, 3)                                                                      \
    X(SHAPE_REPRESENTATION, REPRESENTATION, 0)                                                     \
    X(CONSTRUCTIVE_GEOMETRY_REPRESENTATION, REPRESENTATION, 0)                                     \
    X(REPRESENTATION_RELATIONSHIP, ANY, 4)                                                         \
    X(REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION, REPRESENTATION_RELATIONSHIP, 1)             \
    X(ITEM_DEFINED_TRANSFORMATION, ANY, 4)                                                         \
    X(REPRESENTATION_CONTEXT, ANY, 2)                                                              \
    X(GLOBAL_UNIT_ASSIGNED_CONTEXT, REPRESENTATION_CONTEXT, 1)                                     \
    X(NAMED_UNIT, ANY, 1)                                                                          \
    X(SI_UNIT, NAMED_UNIT, 2)                                                                      \
    X(CONVERSION_BASED_UNIT, NAMED_UNIT, 2)                                                        \
    X(MEASURE_WITH_UNIT, ANY, 2)                                                                   \
    X(PRODUCT, ANY, 4)                                                                             \
    X(PRODUCT_DEFINITION_FORMATION, ANY, 3)                                                        \
    X(PRODUCT_DEFINITION, ANY, 4)                                                                  \
    X(PROPERTY_DEFINITION, ANY, 3)                                                                 \
    X(PRODUCT_DEFINITION_SHAPE, PROPERTY_DEFINITION, 0)                                            \
    X(SHAPE_DEFINITION_REPRESENTATION, ANY, 2)                                                     \
    X(PRODUCT_DEFINITION_RELATIONSHIP, ANY, 5)                                                     \
    X(NEXT_ASSEMBLY_USAGE_OCCURRENCE, PRODUCT_DEFINITION_RELATIONSHIP, 0)                          \
    X(CONTEXT_DEPENDENT_SHAPE_REPRESENTATION, ANY, 2)                                              \
    X(DOCUMENT_FILE, ANY, 6)                                                                       \
    X(STYLED_ITEM, REPRESENTATION_ITEM, 2)                                                         \
    X(OVER_RIDING_STYLED_ITEM, STYLED_ITEM, 1)                                                     \
    X(CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM, OVER_RIDING_STYLED_ITEM, 1)                       \
    X(ANNOTATION_OCCURRENCE, STYLED_ITEM, 0)                                                       \
    X(DIMENSIONAL_SIZE, ANY, 2)                                                                    \
    X(PRESENTATION_STYLE_ASSIGNMENT, ANY, 1)                                                       \
    X(PRESENTATION_STYLE_BY_CONTEXT, PRESENTATION_STYLE_ASSIGNMENT, 1)                             \
    X(SURFACE_STYLE_USAGE, ANY, 2)                                                                 \
    X(SURFACE_SIDE_STYLE, ANY, 2)                                                                  \
    X(SURFACE_STYLE_FILL_AREA, ANY, 1)                                                             \
    X(SURFACE_STYLE_RENDERING, ANY, 2)                                                             \
    X(SURFACE_STYLE_TRANSPARENT, ANY, 1)                                                           \
    X(FILL_AREA_STYLE, ANY, 2)                                                                     \
    X(FILL_AREA_STYLE_COLOUR, ANY, 2)                                                              \
    X(CURVE_STYLE, ANY, 4)                                                                         \
    X(POINT_STYLE, ANY, 4)                                                                         \
    X(COLOUR_SPECIFICATION, ANY, 1)                                                                \
    X(COLOUR_RGB, COLOUR_SPECIFICATION, 3)                                                         \
    X(PRE_DEFINED_ITEM, ANY, 1)                                                                    \
    X(PRESENTATION_LAYER_ASSIGNMENT, ANY, 3)                                                       \
    X(INVISIBILITY, ANY, 1)

typedef enum {
    BT_STEP_ANY, /* the root of all types, and the type of an entity that is not known */
#define BT_STEP_ENUMERATOR(name, supertype, count) BT_STEP_##name,
    BT_STEP_TYPES(BT_STEP_ENUMERATOR)
#undef BT_STEP_ENUMERATOR
} bt_step_type_t;

typedef struct {
    const char *name;
    bt_step_type_t type, supertype;
    unsigned count;
} bt_step_declaration_t;

extern const bt_step_declaration_t bt_step_schema[];

/* Fills a map for bt_step_find_type(). Returns false if memory runs out. */
bool bt_step_index_schema(bt_map_t *names);

/* The type that the @length capitals of @name stand for. */
bt_step_type_t bt_step_find_type(const bt_map_t *names, const char *name, size_t length);

bool bt_step_is_subtype(bt_step_type_t type, bt_step_type_t supertype);

/* The number of attributes that come before those that @type adds. */
unsigned bt_step_inherited_count(bt_step_type_t type);

#endif
