/* The units of a representation's context. */
#include "formats/step/read/reader.h"

enum {
    MOST_CONVERSIONS = 8, /* in a chain; a longer one is a cycle */
    MOST_UNITS = 16,      /* in a context */
};

static double
prefix_of(bt_step_value_t prefix)
{
    static const struct {
        const char *name;
        double factor;
    } prefixes[] = {
        {"EXA", 1e18},  {"PETA", 1e15},  {"TERA", 1e12},   {"GIGA", 1e9},
        {"MEGA", 1e6},  {"KILO", 1e3},   {"HECTO", 1e2},   {"DECA", 1e1},
        {"DECI", 1e-1}, {"CENTI", 1e-2}, {"MILLI", 1e-3},  {"MICRO", 1e-6},
        {"NANO", 1e-9}, {"PICO", 1e-12}, {"FEMTO", 1e-15}, {"ATTO", 1e-18},
    };
    for (size_t i = 0; i < BT_COUNT(prefixes); i++)
        if (bt_step_spells(prefix, prefixes[i].name))
            return prefixes[i].factor;
    return 1;
}

/* Follows @unit to the SI unit that defines it. The name of a converted unit is no guide. */
static void
read_unit(const bt_step_t *reader, const bt_step_entity_t *unit, bt_step_units_t *units)
{
    double factor = 1;
    for (int i = 0; i < MOST_CONVERSIONS; i++) {
        bt_step_value_t conversion = bt_step_record(unit, BT_STEP_CONVERSION_BASED_UNIT);
        bt_step_value_t measure = bt_step_record(
            bt_step_find(&reader->file, bt_step_item(conversion, 1)), BT_STEP_MEASURE_WITH_UNIT);
        if (bt_step_item(measure, 0).kind != BT_STEP_NUMBER)
            break;
        factor *= measure.items[0].number;
        unit = bt_step_find(&reader->file, bt_step_item(measure, 1));
    }
    bt_step_value_t si = bt_step_record(unit, BT_STEP_SI_UNIT);
    double prefix = prefix_of(bt_step_item(si, 0));
    if (!(factor > 1e-30 && factor < 1e30))
        return;
    if (bt_step_spells(bt_step_item(si, 1), "METRE"))
        units->length = factor * (1000 * prefix);
    else if (bt_step_spells(bt_step_item(si, 1), "RADIAN"))
        units->angle = factor * prefix;
}

static const char *
name_of(double length)
{
    for (bt_unit_t unit = BT_UNIT_MM; unit <= BT_UNIT_YD; unit++)
        if (fabs(bt_length_in((bt_length_t){1, unit}, BT_UNIT_MM) / length - 1) < 1e-6)
            return bt_unit_name(unit);
    return NULL;
}

/* The option "unit" overrides the file's. The first unit that is met is the document's. */
bt_step_units_t
bt_step_units(bt_step_t *reader, const bt_step_entity_t *representation)
{
    const bt_step_entity_t *context = bt_step_peek(reader, representation, 2, BT_STEP_ANY);
    bt_step_value_t list =
        bt_step_item(bt_step_record(context, BT_STEP_GLOBAL_UNIT_ASSIGNED_CONTEXT), 0);
    bt_step_units_t units = {0, 1};
    for (size_t i = 0; i < bt_step_count(list) && i < MOST_UNITS; i++)
        read_unit(reader, bt_step_find(&reader->file, list.items[i]), &units);

    /* A degree may be given to so few digits that 360 of them fall short of a turn. */
    if (fabs(units.angle / bt_radians(1) - 1) < 1e-3)
        units.angle = bt_radians(1);
    if (reader->context->options->unit != BT_UNIT_NONE)
        units.length = bt_length_in((bt_length_t){1, reader->context->options->unit}, BT_UNIT_MM);
    if (units.length == 0) {
        bt_warn(reader->context, representation->line,
                "the unit is unknown and is taken as mm; --unit sets it");
        units.length = 1;
    } else if (!reader->document->source_unit) {
        reader->document->source_unit = name_of(units.length);
    }
    return units;
}
