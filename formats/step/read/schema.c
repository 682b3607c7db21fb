#include "formats/step/read/schema.h"

#include <string.h>

#define DECLARATION(name, supertype, count) {#name, BT_STEP_##name, BT_STEP_##supertype, count},

const bt_step_declaration_t bt_step_schema[] = {{"entity", BT_STEP_ANY, BT_STEP_ANY, 0},
                                                BT_STEP_TYPES(DECLARATION)};

/* Types that are read as another, whose attributes they start with. */
static const struct {
    const char *name;
    bt_step_type_t type;
} aliases[] = {
    {"QUASI_UNIFORM_CURVE", BT_STEP_B_SPLINE_CURVE},
    {"QUASI_UNIFORM_SURFACE", BT_STEP_B_SPLINE_SURFACE},
    {"SEAM_CURVE", BT_STEP_SURFACE_CURVE},
    {"INTERSECTION_CURVE", BT_STEP_SURFACE_CURVE},
    {"BOUNDED_SURFACE_CURVE", BT_STEP_SURFACE_CURVE},
    {"BOUNDED_PCURVE", BT_STEP_PCURVE},
    {"COMPOSITE_CURVE_ON_SURFACE", BT_STEP_COMPOSITE_CURVE},
    {"BOUNDARY_CURVE", BT_STEP_COMPOSITE_CURVE},
    {"OUTER_BOUNDARY_CURVE", BT_STEP_COMPOSITE_CURVE},
    {"REPARAMETRISED_COMPOSITE_CURVE_SEGMENT", BT_STEP_COMPOSITE_CURVE_SEGMENT},
    {"SEAM_EDGE", BT_STEP_ORIENTED_EDGE},
    {"EDGE_LOOP", BT_STEP_PATH},
    {"FACE_OUTER_BOUND", BT_STEP_FACE_BOUND},
    {"ADVANCED_FACE", BT_STEP_FACE_SURFACE},
    {"OPEN_SHELL", BT_STEP_CONNECTED_FACE_SET},
    {"FACETED_BREP", BT_STEP_MANIFOLD_SOLID_BREP},
    {"GEOMETRIC_CURVE_SET", BT_STEP_GEOMETRIC_SET},
    {"SHELL_BASED_SURFACE_MODEL", BT_STEP_GEOMETRIC_SET},
    {"FACE_BASED_SURFACE_MODEL", BT_STEP_GEOMETRIC_SET},
    {"EDGE_BASED_WIREFRAME_MODEL", BT_STEP_GEOMETRIC_SET},
    {"SHELL_BASED_WIREFRAME_MODEL", BT_STEP_GEOMETRIC_SET},
    {"CONNECTED_EDGE_SET", BT_STEP_GEOMETRIC_SET},
    {"WIRE_SHELL", BT_STEP_GEOMETRIC_SET},
    {"TESSELLATED_SHELL", BT_STEP_TESSELLATED_SOLID},
    {"TESSELLATED_WIRE", BT_STEP_TESSELLATED_SOLID},
    {"TESSELLATED_CONNECTING_EDGE", BT_STEP_TESSELLATED_EDGE},
    {"DEFINITIONAL_REPRESENTATION", BT_STEP_REPRESENTATION},
    {"SHAPE_REPRESENTATION_RELATIONSHIP", BT_STEP_REPRESENTATION_RELATIONSHIP},
    {"PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE", BT_STEP_PRODUCT_DEFINITION_FORMATION},
    {"PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS", BT_STEP_PRODUCT_DEFINITION},
    {"ASSEMBLY_COMPONENT_USAGE", BT_STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE},
    {"QUANTIFIED_ASSEMBLY_COMPONENT_USAGE", BT_STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE},
    {"SURFACE_STYLE_RENDERING_WITH_PROPERTIES", BT_STEP_SURFACE_STYLE_RENDERING},
    {"DRAUGHTING_PRE_DEFINED_COLOUR", BT_STEP_PRE_DEFINED_ITEM},
    {"DRAUGHTING_PRE_DEFINED_CURVE_FONT", BT_STEP_PRE_DEFINED_ITEM},
    {"ANNOTATION_CURVE_OCCURRENCE", BT_STEP_ANNOTATION_OCCURRENCE},
    {"ANNOTATION_FILL_AREA_OCCURRENCE", BT_STEP_ANNOTATION_OCCURRENCE},
    {"ANNOTATION_SYMBOL_OCCURRENCE", BT_STEP_ANNOTATION_OCCURRENCE},
    {"ANNOTATION_TEXT_OCCURRENCE", BT_STEP_ANNOTATION_OCCURRENCE},
    {"DIMENSIONAL_LOCATION", BT_STEP_DIMENSIONAL_SIZE},
    {"ANGULAR_LOCATION", BT_STEP_DIMENSIONAL_SIZE},
    {"ANGULAR_SIZE", BT_STEP_DIMENSIONAL_SIZE},
    /* These stand for every other name that ends so. */
    {"_SHAPE_REPRESENTATION", BT_STEP_SHAPE_REPRESENTATION},
    {"_MEASURE_WITH_UNIT", BT_STEP_MEASURE_WITH_UNIT},
    {"_ANNOTATION_OCCURRENCE", BT_STEP_ANNOTATION_OCCURRENCE},
    {"_TOLERANCE", BT_STEP_DIMENSIONAL_SIZE},
};

static bool
add_name(bt_map_t *names, const char *name, bt_step_type_t type)
{
    void **slot = bt_map_slot(names, name, strlen(name));
    if (slot)
        *slot = (void *)&bt_step_schema[type];
    return slot;
}

bool
bt_step_index_schema(bt_map_t *names)
{
    bool has_room = true;
    for (size_t i = 0; has_room && i < BT_COUNT(bt_step_schema); i++)
        has_room = add_name(names, bt_step_schema[i].name, bt_step_schema[i].type);
    for (size_t i = 0; has_room && i < BT_COUNT(aliases); i++)
        has_room = add_name(names, aliases[i].name, aliases[i].type);
    return has_room;
}

bt_step_type_t
bt_step_find_type(const bt_map_t *names, const char *name, size_t length)
{
    enum {
        LONGEST_ENDING = 24
    };
    const bt_step_declaration_t *found = bt_map_get(names, name, length);
    for (size_t left = 1; !found && left < length && left < LONGEST_ENDING; left++)
        if (name[length - left] == '_')
            found = bt_map_get(names, name + length - left, left);
    return found ? found->type : BT_STEP_ANY;
}

bool
bt_step_is_subtype(bt_step_type_t type, bt_step_type_t supertype)
{
    while (type > supertype)
        type = bt_step_schema[type].supertype;
    return type == supertype;
}

unsigned
bt_step_inherited_count(bt_step_type_t type)
{
    unsigned count = 0;
    while ((type = bt_step_schema[type].supertype) != BT_STEP_ANY)
        count += bt_step_schema[type].count;
    return count;
}
